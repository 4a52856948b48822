"""The search for bad instances. Tests count its steps, so that a loaded machine changes nothing."""

import runpy
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random, randrange

import numpy as np
import pytest

import brute_force
from fairmms import fairness, maximin_share
from fairmms.algorithms import envy_graph_goods
from fairmms_proofs import check, worst_case
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.pacing import Pacing
from fairmms_proofs.checker.plain.replay import Case, judge
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.search import portfolio
from fairmms_proofs.checker.search.fuzzing import covering
from fairmms_proofs.checker.search.instances import Generator
from fairmms_proofs.checker.search.linear import polytope
from fairmms_proofs.checker.search.linear.traced import Tape
from fairmms_proofs.checker.search.planting import planted_share
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.runs import Run, advanced
from fairmms_proofs.checker.search.scoring import BranchDistance, slacks
from fairmms_proofs.checker.search.seeding import padded
from fairmms_proofs.checker.search.shrinking import shrunk
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.verifying import verified_check
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.code.claims import LATER_CODE, PAPER_CODE

fill = runpy.run_path(str(Path(__file__).parents[2] / "docs/examples/bags.py"))["fill"]
RARE = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks/rare_faults.py"))


def asked(function, agents, items, claim="mms", ratio=None, assume=None, **flags):
    size = {"agents": agents, "items": items}
    return ask(function, **size, flags=flags, assume=assume, claim=claim, ratio=ratio)


def patient(question):
    return Explorer(question, False, 600)


def first_find(question, method, runs, length, is_smaller=False):
    for number in range(runs):
        run = advanced(patient(question), Run(0, method, is_smaller, number, length), 1e6)
        if run.counterexample:
            return run.counterexample
    return None


def searched(question, effort):
    return verified_check(question, effort).attempt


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
    ("function", "agents", "items", "ratio", "chores", "method"),
    [
        ("envy-graph", 5, 14, "39/50", False, "linear"),
        ("envy-graph", 10, 21, "259/200", True, "linear"),
        (normalised, 5, 14, "39/50", False, "linear"),
        (fill, 9, 26, "4/5", False, "linear"),
        (unseen(envy_graph_goods), 3, 8, "81/100", False, "annealing"),
        pytest.param(
            unseen(partial(fill, ratio=Fraction(9, 10))),
            3,
            8,
            "9/10",
            False,
            "annealing",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_false_ratio_falls_at_a_large_size(function, agents, items, ratio, chores, method):
    question = asked(function, agents, items, ratio=ratio, ordered=True, chores=chores)
    found = first_find(question, method, 30, 100 if method == "linear" else 3000)
    row = found.values[found.agent]
    assert sorted(item for bundle in found.partition for item in bundle) == [*range(items)]
    secured = min(brute_force.worth(row, bundle) for bundle in found.partition)
    assert brute_force.worth(row, found.allocation[found.agent]) < Fraction(ratio) * secured


@pytest.mark.slow
def test_a_ratio_that_only_differing_agents_break():
    found = first_find(asked("envy-graph", 4, 10, ratio="11/14", ordered=True), "linear", 60, 400)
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
        ("efx", {"bivalued": True, "chores": True}),
        ("mms", {"bundles": 2}),
    ],
)
def test_a_find_lies_in_the_setting(claim, flags):
    question = asked(
        lambda values: take_turns(values) if claim != "efx" else [[0, 1, 2], [3, 4], [5, 6]],
        *(3, 7, claim),
        **flags,
    )
    found = shrunk(patient(question), first_find(question, "annealing", 1, 1000))
    assert question.admits(found.values) and question.violation(found.values, found.allocation)


@pytest.mark.parametrize("kind", ["submodular", "subadditive"])
@pytest.mark.parametrize("binary", [False, True])
def test_every_oracle_that_is_tried_lies_in_the_setting(kind, binary):
    tried = []

    def noting(values):
        tried.append([[v(g for g in range(4) if s >> g & 1) for s in range(16)] for v in values])
        return [[0, 1], [2, 3]]

    question = asked(noting, 2, 4, lambda *_: True, binary=binary, **{kind: True})
    assert first_find(question, "annealing", 8, 25) is None
    assert len({str(rows) for rows in tried}) > 20 and all(map(question.admits, tried))


@pytest.mark.parametrize(
    "flags", [{}, {"chores": True, "ordered": True}, {"mixed": True, "identical": True}]
)
def test_mutations_stay_bivalued_and_change_both_values(flags):
    question, pairs = asked(take_turns, 3, 5, "ef1", bivalued=True, **flags), set()
    generator = Generator(question.setting, 3, 5, Random(0))
    candidate = generator.candidate()
    for _ in range(300):
        candidate = generator.mutated(candidate)
        assert question.admits(candidate.rows)
        pairs.add(frozenset(value for row in candidate.rows for value in row))
    assert len(pairs) > 5


def test_the_draws_of_a_function_are_searched_too():
    def gambles(values):
        return [[0, 1, 2], []] if sum(randrange(2) for _ in range(5)) == 5 else take_turns(values)

    found = first_find(asked(gambles, 2, 3, "ef1"), "annealing", 1, 1000)
    assert found.choices == (1,) * 5


def test_a_predicate_and_an_assumption_are_searched_too():
    def is_modest(values, bundles):
        return 40 * sum(values[3][g] for g in bundles[3]) >= sum(values[3])

    question = asked(take_turns, 4, 9, is_modest, assume=lambda v: min(map(min, v)) > 0)
    found = first_find(question, "annealing", 1, 5000)
    assert min(map(min, found.values)) > 0 and not is_modest(found.values, found.allocation)


@pytest.mark.parametrize("method", ["annealing", "linear"])
def test_a_true_claim_stands(method):
    assert first_find(asked("envy-graph", 4, 9, chores=True, ordered=True), method, 2, 50) is None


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
    found = shrunk(patient(question), judge(question, Case([row] * 2)))
    assert found.values == ((3, 3, 2, 2, 2),) * 2


@pytest.mark.parametrize("method", ["annealing", "fuzzing", "linear"])
def test_a_pause_changes_no_run(method):
    explorer, start = patient(asked(take_turns, 3, 7, ratio="1/3")), Run(7, method, False, 0, 70)
    run = advanced(explorer, start, 0)
    while run.paused:
        run = advanced(explorer, run, 0)
    assert run.worst.score == advanced(explorer, start, 1e6).worst.score
    assert run.trials == run.steps == 70


def test_the_find_that_was_due_first_wins_however_the_workers_race():
    runs = portfolio.Portfolio(asked("round-robin", 2, 4, "ef1", binary=True), 0, False)
    first, second = runs.send(None), runs.send(None)
    runs.receive(replace(second, steps=1, counterexample=Counterexample(("late",))))
    runs.receive(replace(first, steps=5, paused=b"more"))
    assert not runs.settled and runs.send(None).number == 0 and runs.send(None) is None
    runs.receive(replace(first, steps=9, counterexample=(early := Counterexample(("early",)))))
    assert runs.settled and runs.counterexample is early


def test_a_slow_strategy_does_not_starve_a_fast_one():
    runs = portfolio.Portfolio(asked(take_turns, 2, 4, "ef1"), 0, False)
    for _ in range(300):
        run = runs.send(None)
        cost = 0.1 if run.method == "annealing" else 2
        runs.receive(replace(run, seconds=run.seconds + cost, paused=b"more"))
    assert sum(run.seconds for run in runs.runs if run.method == "annealing") > runs.seconds / 2


@pytest.mark.parametrize("notion", ["ef", "ef1", "efx", "eefx", "prop1", "propx", "pmms", "pareto"])
@pytest.mark.parametrize("flags", [{}, {"chores": True}, {"mixed": True}, {"weights": "1,2,4"}])
def test_a_slack_is_negative_just_where_the_notion_fails(notion, flags):
    question, random = asked(take_turns, 3, 4, notion, **flags), Random(0)
    generator = Generator(question.setting, 3, 4, random)
    for _ in range(40):
        rows = generator.mutated(generator.candidate()).rows
        bundles = RARE["bundles_of"](random.choices(range(3), k=4), 3)
        fails = min(slacks(question, notion, rows, bundles)) < -1e-12
        assert question.admits(rows) and fails == bool(question.violation(rows, bundles))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_planted_share_is_a_close_lower_bound(sign):
    random = Random(0)
    rows = [[sign * random.randrange(30) for _ in range(7)] for _ in range(40)]
    gaps = [brute_force.share(row, 3) - planted_share(row, 3) for row in rows]
    assert min(gaps) == 0 and gaps.count(0) >= 35


def test_a_predicate_is_scored_by_the_comparison_that_never_turned():
    distance = BranchDistance()
    holds = distance.measuring(lambda values, _: max(values[0]) <= 100)
    assert holds([[1, 50, 49]], None) and holds([[60, 60, 2]], None)
    assert distance.slack == 40 / 160


def test_coverage_tells_one_long_loop_from_several_short_ones():
    def loops(lengths):
        for length in lengths:
            while length:
                length -= 1

    short, long = Counter(), Counter()
    with covering(short):
        loops([2, 2, 2])
    with covering(long):
        loops([6])
    laps = [max(n for (kind, *_), n in each.items() if kind == "laps") for each in (short, long)]
    assert laps[0] < 5 <= laps[1]


@pytest.mark.parametrize(
    ("name", "agents", "items", "flags", "method"),
    [
        ("leximin", 3, 4, {}, "annealing"),
        ("any_cycle", 3, 6, {"chores": True}, "annealing"),
        ("cycles_to_four", 5, 10, {}, "fuzzing"),
    ],
)
def test_a_failure_that_needs_unlike_agents(name, agents, items, flags, method):
    found = first_find(asked(RARE[name], agents, items, "ef1", **flags), method, 5, 3000)
    assert fairness.ef1_violation(found.values, RARE[name](found.values))


@pytest.mark.parametrize("total", [1, 1234])
def test_the_solver_supplies_instances_that_meet_a_narrow_assumption(total):
    def is_normalised(values):
        return all(sum(row) == total and row[0] > row[1] > 0 for row in values)

    question = asked(take_turns, 3, 5, "efx", assume=is_normalised)
    assert is_normalised(first_find(question, "annealing", 1, 3000).values)


def test_only_instances_that_meet_the_assumption_are_counted():
    judged = []
    question = asked(
        lambda values: judged.append(0) or take_turns(values),
        *(2, 4, "ef1"),
        assume=lambda values: values[0][0] > values[1][1],
    )
    run = advanced(patient(question), Run(0, "annealing", False, 0, 300), 1e6)
    assert run.trials == len(judged) < run.steps


def test_a_failure_is_padded_to_a_larger_size():
    small, large = (
        asked("envy-graph", *size, ratio="9/10", ordered=True) for size in ((2, 5), (4, 9))
    )
    found, random = judge(small, Case([[3, 3, 2, 2, 2]] * 2)), Random(0)
    cases = [padded(found, large, random) for _ in range(20)]
    assert all(large.admits(case.rows) and np.shape(case.rows) == (4, 9) for case in cases)
    assert any(judge(large, case) for case in cases)
    assert np.shape(first_find(large, "linear", 9, 50, is_smaller=True).values) == (4, 9)


def test_a_degenerate_failure_does_not_hide_the_next_kind():
    def highest_bid(values):
        bids = [[value / sum(row) for value in row] for row in values]
        return RARE["bundles_of"]([each.index(max(each)) for each in zip(*bids, strict=True)], 2)

    search = searched(asked(highest_bid, 2, 3, "ef1"), Effort(jobs=1, seed=0))
    assert search.findings.counterexample.fault == "a crash"
    assert fairness.ef1_violation(search.further[0].values, search.further[0].allocation)
    assert searched(asked(take_turns, 2, 3, "efx"), Effort(jobs=1, seed=0)).further == ()


def test_without_the_solver_the_other_strategies_go_on(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    search = searched(asked(take_turns, 4, 9, "efx"), Effort(jobs=1, seed=0, following=False))
    assert search.findings.counterexample and "needs highspy" in search.unavailable[0]


def test_an_error_of_the_solver_is_not_taken_for_an_answer(monkeypatch):
    solver = polytope._solver.__wrapped__()
    solver.setOptionValue("simplex_iteration_limit", 0)
    monkeypatch.setattr(polytope, "_solver", lambda: solver)
    with pytest.raises(RuntimeError, match="HiGHS"):
        first_find(asked("envy-graph", 3, 8), "linear", 1, 5)


@pytest.mark.slow
def test_the_caller_may_have_run_the_solver_with_two_threads():
    script = """if True:
        import highspy, fairmms_proofs
        solver = highspy.Highs()
        solver.setOptionValue("threads", 2)
        solver.addVar(0, 1)
        solver.run()
        size = {"agents": 8, "items": 22, "ordered": True, "time_limit": 90, "jobs": 1}
        print(fairmms_proofs.check("docs/examples/bags.py:fill", ratio="4/5", **size).verdict)
    """
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2])
    assert printed.split()[-1] == b"refuted"


@pytest.mark.slow
def test_a_seed_repeats_a_run():
    options = {"agents": 6, "items": 17, "ratio": "4/5", "ordered": True, "jobs": 2}
    first, again = (check(fill, **options, seed=1) for _ in range(2))
    assert first.counterexample == again.counterexample and first.verdict == "refuted"


@pytest.mark.parametrize(
    ("depth", "closed", "paths", "part"),
    [(12, 12, 5000, 0.07), (8, 0, 1, 1), (45, 12, 5000, 8), (35, 30, 60, 0.3)],
    ids=["near", "dear", "far", "deep but narrow"],
)
def test_the_search_gets_its_time_by_the_cost_of_the_proof(monkeypatch, depth, closed, paths, part):
    clock = iter([0, 10])
    monkeypatch.setattr("time.monotonic", lambda: next(clock))
    pacing = Pacing(18, limited=False, eager=False)
    forks = [((0, 0),) * length + ((0, 1),) for length in range(depth)]
    pacing.see(forks, 1)
    pacing.see(forks[: depth - closed], paths)
    pacing.count(searching=0, following=1)
    monkeypatch.undo()
    assert pacing.owed / 10 == pytest.approx(part, rel=0.25)


@pytest.mark.slow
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

    result = check(cautious, agents=2, items=3, ratio=0, jobs=1, time_limit=4)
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
