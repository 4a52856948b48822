"""A result about code is resumed only while all the code that it runs stays the same."""

import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import fairmms
import fairmms_cli
import fairmms_proofs
from fairmms.algorithms import envy_graph_goods
from fairmms.user_code.loading import load_module
from fairmms_proofs.ledger.fingerprint import code_hash
from fairmms_proofs.workers import sources

HASH = """
from fairmms.algorithms import envy_graph_goods
from fairmms_proofs.ledger.fingerprint import code_hash
print(code_hash(envy_graph_goods))
"""
NO_TIE_RULE = """
_with_weights = EnvyGraph.__init__
EnvyGraph.__init__ = lambda self, values, *_, **__: _with_weights(self, values)
"""


@pytest.fixture
def copy(tmp_path):
    """The three packages side by side, as a wheel installs them."""
    for package in (fairmms, fairmms_proofs, fairmms_cli):
        shutil.copytree(Path(package.__file__).parent, tmp_path / package.__name__)
    return tmp_path


def python(folder, *arguments):
    env = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, check=False).stdout


@pytest.mark.slow
def test_the_hash_is_the_same_in_another_place_with_other_line_ends(copy):
    for file in copy.rglob("envy_*.py"):
        file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    with (copy / "fairmms" / "formats" / "__init__.py").open("a") as unrelated:
        unrelated.write("# This is not what the algorithm runs.\n")
    assert python(copy, "-c", HASH).decode().strip() == code_hash(envy_graph_goods)


@pytest.mark.slow
def test_code_that_changed_after_it_was_loaded_is_never_resumed(copy):
    edit = "import fairmms_proofs, os, time; os.utime('fairmms/core/choice.py', (time.time(),) * 2)"
    script = f"{edit}\ntime.sleep(0.05){HASH}print(code_hash(envy_graph_goods))"
    assert len(set(python(copy, "-c", script).split())) == 2


@pytest.mark.slow
def test_resuming_notices_that_the_tie_rule_is_gone(copy):
    def result():
        line = "-m fairmms_cli prove goods-bound --agents 2 --items any --resume j --jobs 1 --json"
        return json.loads(python(copy, *line.split()))["results"][0]

    assert result()["verdict"] == "proved"
    assert all("resumed" in step["note"] for step in result()["obligations"])
    graph = copy / "fairmms" / "algorithms" / "blocks" / "envy_graph.py"
    graph.write_text(graph.read_text("utf-8") + NO_TIE_RULE, "utf-8")
    assert result()["verdict"] != "proved"


@pytest.mark.parametrize(
    ("source", "edited"),
    [
        ("def run():\n    import near_a\n", "near_a.py"),
        ("def run():\n    from near_b.inner import f\n", "near_b/inner.py"),
        ("def run():\n    import near_c.inner\n", "near_c/__init__.py"),
        ("def run():\n    import no_init.inner\n", "no_init/inner.py"),
        ("import through\nclass Run:\n    def go(self): pass\nrun = Run().go\n", "far/away.py"),
        ("import functools\nrun = functools.cache(lambda: 1)\n", "mine.py"),
        (
            "import importlib\nit = importlib.import_module('near_d')\nrun = lambda: it\n",
            "near_d.py",
        ),
    ],
)
def test_the_users_files_count_however_they_are_reached(tmp_path, monkeypatch, source, edited):
    monkeypatch.syspath_prepend(tmp_path)
    files = {edited: "", "mine.py": source, "through.py": "def f():\n    import far\n"}
    for name, text in (files | {"far/__init__.py": "from . import away"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    run = partial(load_module(str(tmp_path / "mine.py")).run)
    before = code_hash(run)
    assert code_hash(run) == before
    (tmp_path / edited).write_text(files[edited] + "LIMIT = 2\n")
    assert code_hash(run) != before


@pytest.mark.slow
def test_the_quick_reading_of_our_imports_misses_none():
    for package in (fairmms, fairmms_proofs):
        for file in Path(package.__file__).parent.rglob("*.py"):
            text = file.read_text("utf-8")
            statements = "\n".join(sources._IMPORT.findall(text))
            assert set(sources._imports(text, "")) <= set(sources._imports(statements, "")), file


def test_code_without_a_file_is_never_resumed():
    run = eval("lambda: None", {"__name__": "notebook"})
    assert code_hash(run) != code_hash(run)
