"""The search for bad instances. Tests count its steps, so that a loaded machine changes nothing."""

import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import brute_force
from fairmms import maximin_share
from fairmms.algorithms import envy_graph_goods
from fairmms_proofs import check, worst_case
from fairmms_proofs.checker.pacing import Pacing
from fairmms_proofs.checker.plain.replay import Case, judge
from fairmms_proofs.checker.question import ask
from fairmms_proofs.checker.search import portfolio
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.series import Outing, Series
from fairmms_proofs.checker.search.shrinking import shrunk
from fairmms_proofs.checker.search.traced import Tape
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.code.claims import LATER_CODE, PAPER_CODE

fill = runpy.run_path(str(Path(__file__).parents[2] / "docs/examples/bags.py"))["fill"]


def asked(function, agents, items, claim="mms", ratio=None, assume=None, **flags):
    size = {"agents": agents, "items": items}
    return ask(function, **size, flags=flags, assume=assume, claim=claim, ratio=ratio)


def hunted(question, walks, seed=0):
    for number in range(walks):
        outing = portfolio.advanced(Explorer(question, False, 600), Outing(seed, number), 1e6)
        if outing.counterexample:
            return outing.counterexample
    return None


def take_turns(values):
    left, bundles = list(range(len(values[0]))), [[] for _ in values]
    for turn in range(len(left)):
        agent = turn % len(values)
        left.remove(best := max(left, key=values[agent].__getitem__))
        bundles[agent].append(best)
    return bundles


def normalised(values):
    return envy_graph_goods([[value / (sum(row) or 1) for value in row] for row in values])


def unseen(function):
    """The function behind a wall of text, through which nothing can be traced."""
    return lambda values: function([[Fraction(str(value)) for value in row] for row in values])


@pytest.mark.parametrize(
    ("function", "agents", "items", "ratio", "chores"),
    [
        ("envy-graph", 5, 14, "39/50", False),
        ("envy-graph", 10, 21, "259/200", True),
        (normalised, 5, 14, "39/50", False),
        (fill, 9, 26, "4/5", False),
        (unseen(envy_graph_goods), 3, 8, "81/100", False),
    ],
)
def test_a_false_ratio_falls_at_a_large_size(function, agents, items, ratio, chores):
    found = hunted(asked(function, agents, items, ratio=ratio, ordered=True, chores=chores), 30)
    row = found.values[found.agent]
    assert sorted(item for bundle in found.partition for item in bundle) == [*range(items)]
    secured = min(brute_force.worth(row, bundle) for bundle in found.partition)
    assert brute_force.worth(row, found.allocation[found.agent]) < Fraction(ratio) * secured


@pytest.mark.slow
def test_a_ratio_that_only_differing_agents_break():
    found = hunted(asked("envy-graph", 4, 10, ratio="11/14", ordered=True), 60)
    row = found.values[found.agent]
    worth = brute_force.worth(row, found.allocation[found.agent])
    assert Fraction(10, 13) < Fraction(worth) / brute_force.share(row, 4) < Fraction(11, 14)


@pytest.mark.parametrize(
    ("claim", "flags"),
    [
        ("efx", {"binary": True, "identical": True}),
        ("ef1", {"mixed": True, "ordered": True}),
        ("ef1", {"weights": "1,2,3"}),
        ("ef", {"chores": True, "cap": 3}),
        ("pareto", {}),
        ("mms", {"bundles": 2}),
    ],
)
def test_a_find_lies_in_the_setting(claim, flags):
    question = asked(
        lambda values: take_turns(values) if claim != "efx" else [[0, 1, 2], [3, 4], [5, 6]],
        *(3, 7, claim),
        **flags,
    )
    found = shrunk(question, hunted(question, 6), 600)
    assert question.admits(found.values) and question.violation(found.values, found.allocation)


@pytest.mark.parametrize("kind", ["submodular", "subadditive"])
@pytest.mark.parametrize("binary", [False, True])
def test_every_oracle_that_is_tried_lies_in_the_setting(kind, binary):
    tried = []

    def noting(values):
        tried.append([[v(g for g in range(4) if s >> g & 1) for s in range(16)] for v in values])
        return [[0, 1], [2, 3]]

    question = asked(noting, 2, 4, lambda *_: True, binary=binary, **{kind: True})
    assert hunted(question, 2) is None
    assert len({str(rows) for rows in tried}) > 20 and all(map(question.admits, tried))


def test_a_predicate_and_an_assumption_are_hunted_too():
    def is_modest(values, bundles):
        return 40 * sum(values[3][g] for g in bundles[3]) >= sum(values[3])

    question = asked(take_turns, 4, 9, is_modest, assume=lambda v: min(map(min, v)) > 0)
    found = hunted(question, 12)
    assert min(map(min, found.values)) > 0 and not is_modest(found.values, found.allocation)


def test_a_true_claim_stands():
    assert hunted(asked("envy-graph", 4, 9, chores=True, ordered=True), 4) is None


def test_a_proposal_counts_only_if_the_real_function_fails_in_the_setting():
    question, record = asked(lambda _: [[0], [1, 2]], 2, 3, ordered=True), Record(False, None)
    record.submit(question, Case([[1, 1, 1]] * 2))
    record.submit(question, Case([[0, 1, 1]] * 2))
    assert record.counterexample is None
    record.submit(question, Case([[1, 1, 1], [4, 1, 1]]))
    assert record.counterexample is None and record.worst.score == 1
    record.submit(asked(lambda _: [[0], [1, 2]], 2, 3), Case([[0, 1, 1]] * 2))
    assert record.counterexample.agent == 0


def test_a_tape_holds_what_was_compared():
    tape = Tape(np.array([0.53, 0.29, 0.125]), 1)
    a, b, c = tape.row
    assert a > b + c and not 3 * c >= a and a / (a + b) > Fraction(1, 2)
    forms = [form / abs(form[0]) for form in tape.sides.values()]
    assert np.allclose(forms, [[1, -1, -1, 0], [1, 0, -3, 0], [1, -1, 0, 0]]) and not tape.zero
    assert float(c) == 0.125 and len(tape.zero) == 1


def test_a_find_is_shrunk_to_small_whole_numbers():
    question = asked("envy-graph", 2, 5, ratio="9/10", ordered=True)
    row = [Fraction(value, 997) for value in (3011, 3002, 2005, 2003, 1999)]
    assert shrunk(question, judge(question, Case([row] * 2)), 600).values == ((3, 3, 2, 2, 2),) * 2


def test_a_pause_changes_no_walk():
    explorer = Explorer(asked("envy-graph", 4, 10, ordered=True), False, 600)
    outing = portfolio.advanced(explorer, Outing(7, 0), 0)
    while outing.paused:
        outing = portfolio.advanced(explorer, outing, 0)
    assert outing == portfolio.advanced(explorer, Outing(7, 0), 1e6) and outing.worst
    assert outing.worst != portfolio.advanced(explorer, Outing(8, 0), 1e6).worst


def test_the_earliest_walk_wins_however_the_workers_race():
    series, early, late = Series(0), Counterexample(("early",)), Counterexample(("late",))
    series.send(None, True), series.send(None, True)
    series.receive(Outing(0, 1, counterexample=late))
    series.receive(Outing(0, 0, paused=b"more"))
    assert not series.settled and series.send(None, True).number == 0
    assert series.send(None, True) is None
    series.receive(Outing(0, 0, counterexample=early))
    assert series.settled and series.counterexample is early


def test_a_seed_repeats_a_run():
    options = {"agents": 6, "items": 17, "ratio": "4/5", "ordered": True, "jobs": 2}
    first, again = (check(fill, **options, seed=1) for _ in range(2))
    assert first.counterexample == again.counterexample and first.verdict == "refuted"


@pytest.mark.parametrize(("depth", "is_due"), [(10, False), (35, True)])
def test_a_proof_within_reach_keeps_its_time(monkeypatch, depth, is_due):
    clock = iter([0, 5])
    monkeypatch.setattr("time.monotonic", lambda: next(clock))
    pacing = Pacing(18, limited=False, eager=False)
    pacing.see(((0, 0),) * length for length in range(depth))
    pacing.count(hunting=0, following=1)
    monkeypatch.undo()
    assert pacing.hunt_is_due == is_due


def test_a_fruitless_search_gives_the_worst_ratio_seen():
    result = check(unseen(envy_graph_goods), agents=2, items=5, ratio="4/5", ordered=True, jobs=1)
    assert (result.verdict, result.worst_seen) == ("undecided", Fraction(5, 6))
    assert "5/6" in result.reason and result.to_json()["trials"] > 1000


@pytest.mark.slow
def test_the_worst_case_of_a_function_that_cannot_be_followed():
    result = worst_case(unseen(envy_graph_goods), agents=2, items=5, ordered=True, jobs=1)
    assert (result.verdict, result.lower, result.upper) == ("undecided", 0, Fraction(5, 6))
    assert (3, 3, 2, 2, 2) in result.counterexample.values


@pytest.mark.slow
def test_a_cache_of_wrong_shares_refutes_nothing():
    known = {}

    def cautious(values):
        """It breaks for good once it has been told a share that is not exact."""
        row = tuple(Fraction(str(value)) for value in values[0])
        if (told := maximin_share(row, 2).lower) != brute_force.share(row, 2):
            known["wrong"] = told
        return None if known else [[0, 1, 2], []]

    result = check(cautious, agents=2, items=3, ratio=0, jobs=1)
    assert result.verdict == "undecided" and result.trials


def test_a_proof_names_the_code_that_it_did_not_reach():
    result = check(fill, agents=2, items=3, ratio="4/5", ordered=True, jobs=1)
    assert result and result.unreached and result.unreached[0] in str(result)
    assert result.to_json()["unreached"] == [*result.unreached]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "file", "is_covered"),
    [
        ("code-threshold-turns", "threshold_round_robin.py", True),
        ("code-threshold-round-robin", "threshold_round_robin.py", False),
        ("code-local-search", "local_search.py", False),
    ],
)
def test_a_code_claim_reaches_its_main_loop_or_says_so(name, file, is_covered):
    (claim,) = (claim for claim in (*PAPER_CODE, *LATER_CODE) if claim.name == name)
    proof = claim.argue(claim.scopes_at("ci")[0]).obligations[0].run.report(covering=True)
    gaps = [note for note in proof.unreached if note.startswith(file) and "never ran" in note]
    assert proof and bool(gaps) == bool(claim.note) != is_covered
