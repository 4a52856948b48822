"""allocate, shares, audit and compare, run as a user runs them."""

import json
import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from fairmms.fairness.notions import NOTIONS

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
COMMAND = [sys.executable, "-m", "fairmms_cli"]
SMALL = "agent,x,y,z\nA,3,2,2\nB,3,2,2\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("small.csv").write_text(SMALL)

    def run(*arguments, status=0, **options):
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=60, **options
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


def write_hard():
    """Forty-digit values: no search closes these shares, and the two agents agree on them."""
    draw = random.Random(0).randrange
    row = ",".join(str(draw(10**40)) for _ in range(150))
    Path("hard.csv").write_text(f"{row}\n{row}\n")


def test_the_json_of_allocate(run):
    done = run("allocate", "-", "--json", input=SMALL)
    share = {"lower": "3", "upper": "3"}
    assert done.stderr == ""
    assert json.loads(done.stdout) == {
        "format": 1,
        "kind": "goods",
        "algorithm": "envy-graph",
        "guarantee": "4/5",
        "certified": True,
        "agents": [
            {"name": "A", "items": ["x"], "value": "3", "share": share},
            {"name": "B", "items": ["y", "z"], "value": "4", "share": share},
        ],
    }


def test_the_json_of_shares(run):
    done = run("shares", "-", "--json", "--chores", "--agents", 1, input="a,x,y\nA,0.1,0.2\n")
    share = {"lower": "-3/10", "upper": "-3/10"}
    assert json.loads(done.stdout) == {
        "format": 1,
        "agents": [{"name": "A", "share": share, "partition": [["x", "y"]]}],
    }


def test_the_table_and_the_steps(run):
    lines = run("allocate", "small.csv", "--explain").stdout.splitlines()
    assert lines[1].endswith("at least 4/5 of her maximin share. Certified.")
    assert lines[3].startswith("1. ")
    assert lines[-1].split() == ["B", "y,", "z", "4", "3", "1.333"]


@pytest.mark.parametrize(
    ("example", "flags", "output"),
    [
        ("estate.csv", [], "a.json"),
        ("housework.csv", ["--chores"], "a.csv"),
        ("equipment.json", [], "a.html"),
    ],
)
@pytest.mark.slow
def test_audit_reads_what_allocate_writes(run, example, flags, output):
    file = EXAMPLES / example
    made = json.loads(run("allocate", file, *flags, "--json", "--output", output).stdout)
    demands = ["--require", "complete,mms", "--ratio", made["guarantee"]]
    judged = json.loads(run("audit", file, output, *flags, *demands, "--json").stdout)
    assert [a["items"] for a in judged["agents"]] == [a["items"] for a in made["agents"]]


@pytest.mark.slow
def test_require_sets_the_status(run):
    Path("unfair.json").write_text('{"A": ["x", "y"], "B": ["z"]}')
    Path("greedy.json").write_text('{"A": ["x", "y", "z"], "B": ["x", "y", "z"]}')
    audit = ["audit", "small.csv", "unfair.json"]
    assert "B has 2, short of her share of 3" in run(*audit).stdout
    run(*audit, "--require", "EF1", "--require", "mms", "--ratio", "n/3")
    judged = json.loads(run(*audit, "--require", "efx", "--json", status=1).stdout)
    witness = {"agent": "B", "other": "A", "item": "y", "value": "2", "needed": "3"}
    assert judged["properties"]["efx"]["witness"] == witness
    done = run("audit", "small.csv", "greedy.json", "--require", "ef", status=1)
    assert done.stderr.startswith("disjoint fails")


def test_every_notion_can_be_required_in_the_spelling_of_check(run):
    Path("even.csv").write_text("agent,x,y\nA,2,1\nB,1,2\n")
    Path("a.json").write_text('{"A": ["x"], "B": ["y"]}')
    required = ",".join(["complete", "Envy-Free", *NOTIONS])
    found = json.loads(run("audit", "even.csv", "a.json", "--require", required, "--json").stdout)
    assert found["properties"].keys() == {"complete", "disjoint", *NOTIONS}


@pytest.mark.slow
def test_weights_reach_the_audit_and_the_shares(run):
    Path("a.json").write_text('{"A": ["x"], "B": ["y", "z"]}')
    flags = ["--weights", "2,1", "--json"]
    done = run("audit", "small.csv", "a.json", "--require", "aps", *flags, status=1)
    witness = json.loads(done.stdout)["properties"]["aps"]["witness"]
    share = json.loads(run("shares", "small.csv", "--share", "aps", *flags).stdout)["agents"][0]
    assert witness["needed"] == share["share"]["lower"] == "4"
    assert witness["lottery"] == share["lottery"]


@pytest.mark.slow
def test_a_time_limit_gives_bounds_that_decide_nothing(run):
    write_hard()
    limit = ["--time-limit", 0.2]
    shown = run("allocate", "hard.csv", *limit, "--output", "a.json").stdout
    assert "share (bounds)" in shown and "at least 0." in shown and "stopped early" in shown
    worst = min(json.loads(Path("a.json").read_text())["agents"], key=lambda a: int(a["value"]))
    ratio = f"{worst['value']}/{int(worst['share']['upper']) - 1}"
    done = run(
        "audit", "hard.csv", "a.json", *limit, "--require", "mms", "--ratio", ratio, status=3
    )
    assert "undecided" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal_and_bounds_after_ctrl_c(run):
    write_hard()
    ours, theirs = os.openpty()
    command = [*COMMAND, "shares", "hard.csv", "--json", "--time-limit", "600"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        try:
            shown = b""
            while b"0 of 2 shares found" not in shown:
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            share = json.loads(process.communicate(timeout=30)[0])["agents"][0]["share"]
        finally:
            process.kill()
            os.close(ours)
    assert process.returncode == 0
    assert 0 < int(share["lower"]) < int(share["upper"])


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_narrow_terminal_gets_wrapped_text_and_no_markup(run):
    Path("wide.csv").write_text("agent,[red]piano,:smile:,a long name for a lamp\nA,1,2,5\n")
    ours, theirs = os.openpty()
    narrow = os.environ | {"COLUMNS": "40", "TERM": "xterm"}
    subprocess.run([*COMMAND, "shares", "wide.csv"], stdout=theirs, env=narrow, check=True)
    shown = b""
    while b"lamp" not in shown:
        shown += os.read(ours, 1000)
    os.close(ours)
    os.close(theirs)
    assert b"[red]piano" in shown and b":smile:" in shown
    assert max(map(len, shown.splitlines())) <= 40


def test_a_pipe_shows_no_progress(run):
    write_hard()
    assert run("shares", "hard.csv", "--time-limit", 0.8).stderr == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["allocate", "-"], "standard input: row 2, column 2: 'nan' is not a finite number"),
        (["shares", "absent.csv"], "absent.csv: cannot read it"),
        (["allocate", "small.csv", "--algorithm", "magic"], "no algorithm 'magic'"),
        (["allocate", "small.csv", "--output", "a.pdf"], "must end in"),
        (["allocate", "small.csv", "--output", "absent/a.csv"], "no folder absent"),
        (["audit", "small.csv", "a.json", "--require", "nice"], "cannot require 'nice'"),
        (["audit", "small.csv", "a.json", "--ratio", "exit(0)"], "cannot use the ratio"),
    ],
)
def test_bad_input_is_one_line(run, arguments, message):
    done = run(*arguments, input="1,2\n3,nan\n", status=2)
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)
    assert message in done.stderr


def test_the_input_is_never_replaced(run):
    os.link("small.csv", "alias.csv")
    run("allocate", "small.csv", "--output", "alias.csv", status=2)
    with Path("small.csv").open() as stdin:
        run("allocate", "-", "--output", "small.csv", status=2, stdin=stdin)
    assert Path("small.csv").read_text() == Path("alias.csv").read_text() == SMALL


def test_names_are_text_even_on_an_ascii_terminal(run):
    Path("names.csv").write_bytes("agent,[bold]x,é\n\x1b[2JA,1,\n".encode())
    done = run("allocate", "names.csv", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert r"\x1b[2JA  [bold]x, \xe9" in done.stdout
    assert done.stderr == "warning: 1 empty cell counts as 0, at row 2, column 3\n"


MINE = """import os, fairmms
def draft(values):
    print("thinking"); os.write(1, b"aloud")
    first = fairmms.choose([0, 1])
    return [[first], [1 - first]]
def crash(values):
    return values[9]
"""


def test_a_counterexample_is_replayed(run):
    Path("mine.py").write_text(MINE)
    saved = {
        "format": 1,
        "kind": "goods",
        "values": [["3", "1"]] * 2,
        "items": ["item 0", "item 1"],
    }
    Path("saved.json").write_text(json.dumps(saved | {"choices": [1], "allocation": [[1], [0]]}))
    done = run("allocate", "saved.json", "--algorithm", "mine.py:draft", "--json")
    assert json.loads(done.stdout)["agents"][0]["items"] == ["item 1"]
    assert "thinking" in done.stderr and "aloud" in done.stderr
    judged = json.loads(run("audit", "saved.json", "saved.json", "--json").stdout)
    assert [agent["value"] for agent in judged["agents"]] == ["1", "3"]


def test_a_crash_names_the_line(run):
    Path("mine.py").write_text(MINE)
    done = run("allocate", "small.csv", "--algorithm", "mine.py:crash", status=2)
    assert done.stderr.endswith("IndexError: list index out of range (mine.py, line 7)\n")


def test_compare(run):
    Path("mine.py").write_text(MINE)
    arguments = ["compare", "small.csv", "--algorithm", "mine.py:crash"]
    first, *_, last = json.loads(run(*arguments, "--json").stdout)["results"]
    measures = [first[key] for key in ("algorithm", "worst_ratio", "ef1", "efx", "total")]
    assert measures == ["envy-graph", "1", True, True, "7"]
    assert "line 7" in last["error"]
    assert "no result" in run(*arguments).stdout


def test_allocate_loads_nothing_heavy(run):
    imports = run("allocate", "small.csv", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "fairmms" in loaded
    assert not loaded & {"z3", "sympy", "numpy", "pandas", "openpyxl", "charset_normalizer"}


@pytest.mark.slow
def test_a_result_under_constraints_is_audited_under_them(run):
    Path("rule.py").write_text(
        "def joined(bundle):\n    print('asked')\n    return bundle != {0, 2}\n"
    )
    rules = "--feasible", "rule.py:joined", "--cap", "2", "--forbid", "A:y"
    stored = json.loads(run("allocate", "small.csv", *rules, "--json", "-o", "r.html").stdout)
    assert [agent["items"] for agent in stored["agents"]] == [["x"], ["y", "z"]]
    assert (stored["algorithm"], stored["guarantee"]) == ("optimal", None)
    kept = stored["cap"], stored["feasible"], stored["forbidden"]
    assert kept == (2, "rule.py:joined", [["A", "y"]])
    assert "warning" not in run("audit", "small.csv", "r.html", *rules, "--require", "mms").stderr
    Path("other.json").write_text("[[0, 2], [1]]")
    failed = run("audit", "small.csv", "other.json", *rules, "--require", "complete", status=1)
    assert "feasible fails: joined rejects the bundle of A: x, z" in failed.stderr
