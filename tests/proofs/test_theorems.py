"""The proofs for all sizes need their assumptions, and fail when the shipped code is broken."""

import os
import shutil
import signal
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
import z3

import brute_force
import fairmms
from fairmms_proofs import Scope, prove
from fairmms_proofs.paper import CLAIMS, corners
from fairmms_proofs.paper.envy_graph.runs import MANY, real_runs
from fairmms_proofs.paper.goods import pairing_proof
from fairmms_proofs.paper.majorization import proof as majorization
from fairmms_proofs.paper.submodular.runs import real_searches

ALL_SIZES = {claim.name: lambda claim=claim: claim.argue(Scope("any", "any")) for claim in CLAIMS}


def follows(obligation, *, without):
    solver = z3.Solver()
    solver.add(*(f for name, f in obligation.hypotheses.items() if without not in name))
    return solver.check(z3.Not(obligation.conclusion)) == z3.unsat


def test_the_pairing_needs_the_tie_rule():
    step = pairing_proof.PAIRING.obligations[-1]
    assert follows(step, without="nothing at all")
    assert not follows(step, without=pairing_proof.TIE_RULE.name)


def test_majorization_needs_large_goods():
    assert not follows(
        majorization.ANY_BUNDLE.obligations[-1], without=majorization.FURTHER_GOOD.name
    )


@pytest.mark.parametrize("name", ["goods-bound", "chores-bound"])
def test_an_additive_theorem_speaks_of_the_original_items(name):
    argument = ALL_SIZES[name]()
    assert "received" in str(argument.facts[0].formula)
    assumed = " ".join(str(fact.formula) for fact in argument.assumptions)
    assert "original(" in assumed and "agent 0" not in " ".join(argument.trusted)


@pytest.mark.parametrize("chores", [False, True])
def test_the_runs_are_large_and_have_long_cycles_and_fractions(chores):
    runs = list(real_runs(MANY, chores=chores))
    cycles = {
        sum(run["seat"](t, k, i) != run["seat"](t, k + 1, i) for i in range(run["n"]))
        for run in runs
        for t in range(run["m"])
        for k in range(run["rotations"](t))
    }
    assert cycles == set(range(2, 9)) and max(run["m"] for run in runs) == 30
    assert any(Fraction(run["original"](0, 0)).denominator > 1 for run in runs)


@pytest.mark.parametrize("algorithm", ["threshold-search", "threshold-third"])
def test_the_round_robin_matters_in_the_submodular_runs(algorithm):
    runs = list(real_searches(algorithm))
    waiting = [run for run in runs if run["waits"](run["me"], run["last"])]
    assert sum(run["waiting"](run["last"]) >= 3 for run in waiting) >= 3
    assert any(run["singles"](run["last"]) and run["last"] for run in waiting)
    assert any(run["bar"](agent, 0) == 0 for run in runs for agent in range(run["n"]))


def test_the_pairing_is_majorized_by_brute_force():
    """The statement of Claim 3, against prefix sums, so that the proof is of the right thing."""
    for row in [(6, 5, 5, 4, 3, 3), (20, 8, 7, 5, 4), (9, 9, 2, 1)]:
        padded = [*row, 0, 0]
        pairs = sorted((padded[b] + padded[5 - b] for b in range(3)), reverse=True)
        for places in product(range(3), repeat=len(row)):
            bundles = ([g for g, at in enumerate(places) if at == b] for b in range(3))
            sums = sorted((brute_force.worth(row, bundle) for bundle in bundles), reverse=True)
            assert all(sum(sums[:k]) >= sum(pairs[:k]) for k in (1, 2, 3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "ratio", "verdict"),
    [
        ("goods-bound", "2/3", "proved"),
        ("goods-bound", "67/100", "undecided"),
        ("goods-bound", "9/10", "refuted"),
        ("chores-bound", "4/3", "proved"),
        ("chores-bound", "133/100", "undecided"),
        ("submodular-third", "34/100", "undecided"),
    ],
)
def test_one_ratio_for_every_number_of_agents(name, ratio, verdict):
    assert prove(name, agents="any", ratio=ratio)[0].verdict == verdict


FAULTS = {
    "ranks sorted as text": (
        "chores-bound",
        "paper/ordering.py",
        "sorted(holder,",
        "sorted(holder, key=str,",
    ),
    "only short cycles": (
        "goods-bound",
        "blocks/envy_graph.py",
        "            reached |= new\n",
        "            reached |= new if len(layers) < 3 else -1\n",
    ),
    "no tie rule": (
        "goods-bound",
        "blocks/envy_graph.py",
        "self._weights = weights",
        "self._weights = None",
    ),
    "all to one, plain": (
        "submodular-bound",
        "paper/threshold_search.py",
        "    return bundles\n",
        "    return [sum(bundles, [])] + [[] for _ in bundles[1:]]\n",
    ),
    "all to one, skipping": (
        "submodular-third",
        "paper/threshold_search_skipping.py",
        "return threshold_round_robin(valuations, thresholds, constant=constant)",
        "return [range(len(valuations[0]))] + [[] for _ in tops[1:]]",
    ),
    "no greedy picks": (
        "submodular-bound",
        "paper/threshold_round_robin.py",
        "pile.adds_most(agent)",
        "min(pile.left), 0",
    ),
    "two steps at once": (
        "submodular-third",
        "paper/threshold_search.py",
        "/= 1 + delta",
        "/= (1 + delta) ** 2",
    ),
}
CORNER_FAULTS = {
    "cycles of up to 8": (
        "goods-bound",
        "blocks/envy_graph.py",
        "            reached |= new\n",
        "            reached |= new if len(layers) < 8 else -1\n",
    ),
    "a mask of 64 bits": (
        "chores-bound",
        "blocks/envy_graph.py",
        "self._changed |= bundle.bit",
        "self._changed |= bundle.bit % 2**64",
    ),
    "late goods in turn": (
        "goods-bound",
        "paper/envy_goods.py",
        "choose(graph.unenvied())",
        "choose(graph.unenvied()) if good < 5 * len(values) else good % len(values)",
    ),
    "late chores in turn": (
        "chores-bound",
        "paper/envy_chores.py",
        "choose(graph.unenvious())",
        "choose(graph.unenvious()) if chore < 5 * len(values) else chore % len(values)",
    ),
    "positive as at least 1": (
        "submodular-bound",
        "paper/threshold_search.py",
        "valuation([good]) > 0",
        "valuation([good]) >= 1",
    ),
    "skips past a large good": (
        "submodular-bound",
        "paper/threshold_search_skipping.py",
        "max(passed)",
        "min(passed)",
    ),
    "skips too far": (
        "submodular-third",
        "paper/threshold_search_skipping.py",
        "min(steps, first)",
        "first",
    ),
    "misses a good that just meets the bar": (
        "submodular-bound",
        "paper/threshold_search_skipping.py",
        "then <= value",
        "then < value",
    ),
}
EVALUATE = """
import sys
from fairmms_proofs import Scope
from fairmms_proofs.paper import CLAIMS
(claim,) = (claim for claim in CLAIMS if claim.name == sys.argv[1])
(step,) = (s for s in claim.argue(Scope("any", "any")).obligations if sys.argv[2] in s.name)
print(step.run())
"""


def with_fault(fault, step, folder):
    """What one step of a claim says about a copy of the code that has the fault."""
    claim, file, old, new = fault
    copy = shutil.copytree(Path(fairmms.__file__).parent, folder / "fairmms")
    source = copy / "algorithms" / file
    assert source.read_text().count(old) == 1
    source.write_text(source.read_text().replace(old, new))
    paths = os.pathsep.join([str(folder), *sys.path])
    command = [sys.executable, "-c", EVALUATE, claim, step]
    return subprocess.run(
        command, env={**os.environ, "PYTHONPATH": paths}, capture_output=True, text=True
    )


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_code_breaks_an_assumption(fault, tmp_path):
    done = with_fault(FAULTS[fault], "holds on real runs", tmp_path)
    stopped = "nothing to choose from" in done.stderr or "CertificationError" in done.stderr
    assert "fails on run" in done.stdout or stopped


@pytest.mark.slow
@pytest.mark.parametrize("fault", CORNER_FAULTS)
def test_a_fault_that_needs_an_extreme_instance_fails_its_theorem(fault, tmp_path):
    done = with_fault(CORNER_FAULTS[fault], "extreme shape", tmp_path)
    assert done.stdout.startswith("with "), done.stdout + done.stderr


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer signal")
def test_a_replay_that_never_ends_is_a_fault(monkeypatch):
    def endless():
        while True:
            pass

    monkeypatch.setattr(corners, "_CPU_SECONDS", 0.05)
    assert "did not end" in corners.first_fault(lambda: [("a loop", endless)]).explanation[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("goods", "values[agents + pairs]", "values[agents - 1]"),
        ("chores", "min(3 * costs[rank], ", "max(3 * costs[rank], "),
        ("submodular", "without_large_good * gap", "agents * gap"),
    ],
)
def test_a_check_that_accepts_too_much_fails_its_claim(kind, old, new, tmp_path):
    fault = (f"certificate-{kind}", f"../certificates/{kind}.py", old, new)
    assert "fails on run" in with_fault(fault, "holds on real runs", tmp_path).stdout


def test_the_guide_proves_round_robin_ef1():
    example = Path(__file__).parents[2] / "docs" / "examples" / "round_robin_ef1.py"
    (result,) = prove(str(example), jobs=1)
    assert (result.verdict, str(result.scope)) == ("proved", "all sizes")
