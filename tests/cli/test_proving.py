"""`prove`, `check` and `worst-case`, as a script sees them."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
COMMAND = [sys.executable, "-m", "fairmms_cli"]


@pytest.fixture
def run(tmp_path):
    def run(line, *more):
        arguments = [*COMMAND, *line.split(), *map(str, more)]
        done = subprocess.run(arguments, capture_output=True, text=True, cwd=tmp_path, check=False)
        assert "Traceback" not in done.stderr
        return done

    return run


def test_prove_has_the_fixed_json_shape(run, tmp_path):
    done = run("prove efx-ordered --agents 3 --items any --json --junit out.xml")
    (result,) = json.loads(done.stdout)["results"]
    fixed = {"claim": "efx-ordered", "agents": 3, "items": "any", "counterexample": None}
    assert done.returncode == 0 and result.items() >= fixed.items()
    assert result["verdict"] == result["expected"] == "proved"
    assert 'tests="1"' in (tmp_path / "out.xml").read_text()


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("prove goods-bound-as-printed", 0, "her share is"),
        ("prove goods-bound --agents 2 --items 5 --ratio 6/7", 1, "item 4 goes to agent"),
        ("prove goods-bound --agents 7 --items 20 --time-limit 1", 3, "time limit"),
        ("prove --list", 0, "submodular-constant"),
        ("prove --agents many", 2, "whole number"),
        ("prove goods-bound --ratio __import__('os')", 2, "ratio"),
        ("prove uncrossing --junit nowhere/out.xml", 2, "no folder"),
        ("check round-robin --claim ef1 --agents 2 --items 3", 0, "proved"),
        ("check missing.py:f --agents 2 --items 3", 2, "cannot read"),
        ("check envy-graph --agents 4 --items 9 --time-limit 1", 3, "undecided"),
        ("check envy-graph --agents 2 --items 2 --save mine.py", 2, "will not overwrite"),
    ],
)
def test_exit_statuses(run, line, status, words):
    done = run(line)
    assert done.returncode == status
    assert words in (done.stderr if status == 2 else done.stdout)


@pytest.mark.slow
def test_a_claim_in_a_users_file(run):
    assert run("prove", EXAMPLES / "my_claim.py").returncode == 0
    assert run("prove --ratio 1/(n+1)", EXAMPLES / "my_claim.py").returncode == 1


def test_worst_case_has_the_fixed_json_shape(run):
    result = json.loads(run("worst-case envy-graph --agents 2 --items 5 --ordered --json").stdout)
    assert (result["verdict"], result["ratio"], result["attained"]) == ("proved", "5/6", True)


@pytest.mark.slow
def test_allocate_replays_a_saved_counterexample_with_its_choices(run, tmp_path):
    (tmp_path / "coin.py").write_text(
        "import fairmms\nprint('loading')\n"
        "def f(values):\n"
        "    print(len(values))\n"
        "    return fairmms.choose([[[0], [1]], [[], [0, 1]]])\n"
    )
    done = run("check coin.py:f --claim ef1 --agents 2 --items 2 --json --save found.json")
    found = json.loads(done.stdout)["counterexample"]
    assert (done.returncode, found["allocation"], found["agent"]) == (1, [[], [0, 1]], 0)
    replayed = json.loads(run("allocate found.json --algorithm coin.py:f --json").stdout)
    assert [agent["items"] for agent in replayed["agents"]] == [[], ["item 0", "item 1"]]


@pytest.mark.slow
def test_a_random_search_leaves_no_files(run, tmp_path):
    (tmp_path / "m.py").write_text(
        "def f(v):\n    return [[0], []] if float(v[0][0]) > 2 else [[], [0]]\n"
    )
    assert run("check m.py:f --agents 2 --items 1").returncode == 3
    assert [path.name for path in tmp_path.iterdir()] == ["m.py"]


def processes_marked(mark):
    found = []
    for file in Path("/proc").glob("[0-9]*/environ"):
        try:
            found += [file] * (mark.encode() in file.read_bytes())
        except OSError:
            continue
    return found


def wait_until(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="needs /proc")
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
@pytest.mark.parametrize(
    "line", ["prove code-efx --agents 4 --items 9", "check envy-graph --agents 4 --items 9"]
)
@pytest.mark.slow
def test_an_interruption_leaves_no_process_behind(line, sent, tmp_path):
    mark = str(tmp_path)
    with subprocess.Popen(
        [*COMMAND, *line.split(), "--jobs", "2"],
        env=os.environ | {"MARK": mark},
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_until(lambda: len(processes_marked(f"MARK={mark}")) >= 5)  # each worker has a guard
        process.send_signal(signal.Signals[sent])
        output = process.stdout.read()
    wait_until(lambda: not processes_marked(f"MARK={mark}"))
    assert sent == "SIGKILL" or (process.returncode, "interrupted" in output) == (3, True)


HOLDS_THE_GIL = """
import pathlib, re
from fairmms_proofs import Claim

def argue(scope):
    pathlib.Path("began").touch()
    re.match("(a+)+b", "a" * 99)

CLAIM = Claim("slow", "Like cvc5, it lets no other thread run.", argue)
"""


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="needs /proc")
@pytest.mark.parametrize("method", ["fork", pytest.param("spawn", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_a_worker_that_holds_the_gil_ends_with_its_parent(method, tmp_path):
    (tmp_path / "slow.py").write_text(HOLDS_THE_GIL)
    env = os.environ | {"MARK": str(tmp_path), "FAIRMMS_START_METHOD": method}
    with subprocess.Popen([*COMMAND, "prove", "slow.py"], env=env, cwd=tmp_path) as process:
        wait_until((tmp_path / "began").exists)
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    wait_until(lambda: not processes_marked(f"MARK={tmp_path}"))
