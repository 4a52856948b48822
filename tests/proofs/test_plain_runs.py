"""Plain runs test the claim and the assumption of a proof, in fresh interpreters."""

import asyncio
import json
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest

from every_path import FINE, LOST, SMALL, always
from fairmms_proofs import Counterexample, check, exists, implies
from fairmms_proofs.checker import verifying
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.plain.opinion import Opinion
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.reports.conclusions import as_check, as_worst_case
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.symbolic.claim_on_paths import ClaimOnPaths
from fairmms_proofs.checker.symbolic.explorer import Findings
from fairmms_proofs.checker.symbolic.worst import worst_on
from fairmms_proofs.checker.verifying import verified_check
from fairmms_proofs.relations.instances import Instances

slow = pytest.mark.slow


@pytest.fixture
def program(tmp_path):
    def written(text):
        (tmp_path / "mine.py").write_text(f"FINE, LOST = {FINE}, {LOST}\n{text}")
        return f"{tmp_path}/mine.py:f"

    return written


def test_a_proof_states_its_assumption_and_how_that_was_tested(program):
    text = "import sys, time\ndef f(values):\n    print(time.time(), type(values))\n    return FINE"
    result = check(program(text), "ef1", **SMALL)
    assert result and result.hash_seed is None and result.plain_runs >= 100
    assert "depends only on the values, and on the choices and draws" in result.reason


def test_a_fresh_interpreter_loads_no_solver():
    script = "import sys, fairmms_proofs.relations.brute_force, fairmms_proofs.workers.process;"
    script += "import fairmms_proofs.checker.plain.runs; sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    "text",
    [
        "def f(values):\n    return FINE if {'Zoe', 'Yan'}.pop() == 'Zoe' else LOST",
        pytest.param(
            "f = lambda v: LOST if v[1][1] == 1234 and {'Zoe', 'Yan'}.pop() == 'Zoe' else FINE",
            marks=slow,
        ),
        pytest.param(
            "FIRST, _ = {'Zoe', 'Yan'}\nf = lambda values: FINE if FIRST == 'Yan' else LOST",
            marks=slow,
        ),
    ],
)
def test_a_failure_under_some_hash_seed_refutes_and_records_it(program, text):
    spec = program(text)
    found = Counterexample.from_json(check(spec, always, **SMALL).to_json()["counterexample"])
    values = [[*map(str, row)] for row in found.values]
    script = f"import fairmms; fairmms.allocate({values}, algorithm={spec!r})"
    environment = {**os.environ, "PYTHONHASHSEED": str(found.hash_seed)}
    replay = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert b"given to nobody" in replay.stderr


def test_a_result_that_varies_with_the_hash_seed_is_proved_for_one_seed(program):
    spec = program("def f(values):\n    return [[int(name)] for name in {'0', '1'}]")
    result = check(spec, "ef1", **SMALL)
    assert result and result.scope.endswith(f"with PYTHONHASHSEED={result.hash_seed}")


@slow
def test_the_proof_is_made_under_the_seed_that_it_names(program, monkeypatch):
    """The needle is out of the plain runs' reach, and is there under the named seed only."""
    monkeypatch.setenv("PYTHONHASHSEED", "77")
    there = subprocess.run([sys.executable, "-c", "print(hash('a'))"], capture_output=True).stdout
    spec = program(
        "def f(values):\n"
        f"    if hash('a') == {int(there)} and values[0][0] == 123456:\n        return LOST\n"
        "    return [[int(name)] for name in {'0', '1'}]"
    )
    found = check(spec, "ef1", **SMALL).counterexample
    assert (found.values[0][0], found.hash_seed) == (123456, 77)


HIDING = "import functools, itertools, random\n@functools.cache\ndef hidden():\n    return {}\n"


@pytest.mark.parametrize(
    ("source", "test"),
    [
        ("itertools.cycle([0] * 50 + [1])", "next(hidden())"),
        pytest.param("random.Random(7).random", "hidden()() < 0.05", marks=slow),
    ],
)
def test_hidden_state_that_breaks_the_claim_refutes(program, source, test):
    spec = program(HIDING.format(source) + f"f = lambda values: LOST if {test} else FINE")
    assert check(spec, always, **SMALL).verdict == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        HIDING.format("itertools.cycle([0] * 8 + [1])")
        + "f = lambda values: FINE[::-1] if next(hidden()) else FINE",
        pytest.param(
            "import os\nID = os.getpid()\nf = lambda v: FINE[::-1] if hash((ID, v[0][0] > v[0][1], "
            "v[1][0] > v[1][1], v[0][0] > 0)) % 5 < 2 else FINE",
            marks=slow,
        ),
    ],
)
def test_a_result_that_varies_otherwise_is_undecided(program, text):
    result = check(program(text), "ef1", **SMALL)
    assert result.verdict == "undecided" and "the result varies" in result.reason


@slow
def test_draws_that_are_followed_may_vary_and_others_may_not(program):
    honest = "import random\nSHARED = random.Random()\nf = lambda v: SHARED.sample(FINE, 2)"
    assert check(program(honest), "ef1", **SMALL)
    partly = (
        "import os, random\n"
        "f = lambda v: random.choice([FINE, FINE if os.urandom(1)[0] > 40 else FINE[::-1]])"
    )
    assert check(program(partly), "ef1", **SMALL).verdict == "undecided"


def without_search(claim, items, minimising=False):
    question = ask("round-robin", agents=2, items=items, flags={}, assume=None, claim=claim)
    return verified_check(question, Effort(jobs=1), minimising)


def test_a_fault_in_the_proof_is_caught_by_the_plain_runs(monkeypatch):
    monkeypatch.setattr(ClaimOnPaths, "failing", lambda *_: None)
    found = as_check(without_search("efx", 3)).counterexample
    assert found.random_seed is not None and "a plain run found this" in str(found)


def test_a_worst_ratio_that_a_plain_run_beats_is_undecided(monkeypatch):
    def always_whole(question, path, value, share, worst):
        return worst or worst_on(question, Case([[1, 1, 1, 1]] * 2))

    monkeypatch.setattr("fairmms_proofs.checker.symbolic.explorer.lowered", always_whole)
    result = as_worst_case(without_search("mms", 4, minimising=True))
    assert result.verdict == "undecided" and "a plain run contradicts" in result.reason


def is_proportional(values, bundles):
    return all(
        2 * sum(row[g] for g in own) >= sum(row) for row, own in zip(values, bundles, strict=True)
    )


def test_relations_get_a_second_opinion_by_brute_force(monkeypatch):
    monkeypatch.setattr(Instances, "solve", lambda self, formulas, *_, **__: None)
    for result in (implies("ef1", is_proportional, **SMALL), exists(is_proportional, **SMALL)):
        assert "a plain run found this" in result.reason


@pytest.mark.slow
def test_a_crash_that_needs_fractions_is_undecided_and_the_search_goes_on():
    def taking_logs(values, limit=np.inf):
        return FINE if np.log(1 + values[0][0]) < limit else LOST

    result = check(taking_logs, always, time_limit=2, **SMALL)
    assert result.verdict == "undecided" and "on exact fractions" in result.reason
    assert "called on ints" in check(lambda values: taking_logs(values, 2), always, **SMALL).reason


def test_code_that_cannot_be_sent_is_run_here_and_the_verdict_says_so():
    clock = (time.time() for _ in "tick")
    result = check(lambda values: FINE if clock else LOST, always, **SMALL)
    assert result and "could not be made in fresh interpreters" in result.reason
    assert json.dumps(result.to_json())


@pytest.mark.slow
def test_a_failed_predicate_shows_its_assertion_or_its_line():
    def asserting(values, bundles):
        assert not bundles[0], "the first agent should wait"
        return True

    def returning(values, bundles):
        if bundles[0]:
            return not bundles[1]
        return True

    assert "the first agent should wait" in check(lambda _: FINE, asserting, **SMALL).reason
    line = returning.__code__.co_firstlineno + 2
    assert f"line {line}: return not bundles[1]" in implies("ef", returning, **SMALL).reason


def test_a_find_after_an_early_opinion_and_an_obstacle_is_still_replayed(monkeypatch):
    class LateFind:
        complete = interrupted = timed_out = False
        findings = Findings()

        async def run(self):
            while not self.findings.obstacle:
                await asyncio.sleep(0)
            self.findings.counterexample = Counterexample(("late",), ((1,),), "goods", None)

    async def opinion_during_an_obstacle(*_):
        LateFind.findings.obstacle = "cannot follow this"
        return Opinion(1, (1,), varies_with_seed=True)

    async def never_repeated(*_):
        return None

    monkeypatch.setattr(verifying, "_EARLY_SECONDS", 0)
    monkeypatch.setattr(verifying, "second_opinion", opinion_during_an_obstacle)
    monkeypatch.setattr(verifying, "confirmed", never_repeated)
    subject = SimpleNamespace(functions=[always])
    found = verifying.verified(lambda _: LateFind(), lambda _: subject, Effort()).attempt.findings
    assert found.counterexample is None and "could not be repeated" in found.obstacle
