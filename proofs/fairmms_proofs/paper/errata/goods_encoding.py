"""Algorithm 2 with no tie rule, and steps of the proof of Theorem 1.

A step is encoded with what the paper assumes at that place, so that its counterexample lies inside
the case that the paper speaks of.
"""

from dataclasses import replace
from functools import reduce
from itertools import combinations, permutations

import z3

from fairmms.core.instance import Row, value_of
from fairmms.majorization import majorization_violation
from fairmms_proofs.ledger.claim import Scope
from fairmms_proofs.ledger.obligation import Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample, braces
from fairmms_proofs.paper.envy_graph.bound_encoding import SHARE, share_bound
from fairmms_proofs.paper.envy_graph.history import History
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.paper.errata.runs import about_runs
from fairmms_proofs.paper.majorization.encoding import pairing
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import (
    Formula,
    all_of,
    any_of,
    falling,
    greatest,
    real,
    reals,
    total,
    when,
)


def bound_with_any_ties(scope: Scope) -> Obligation:
    return share_bound(EnvyRun(scope.n, scope.m), scope.alpha)


def bound_with_distinct_values(scope: Scope) -> Obligation:
    run = EnvyRun(scope.n, scope.m)
    bound = share_bound(run, scope.alpha)
    hypotheses = {**bound.hypotheses, "the values are distinct": _distinct(run)}
    return replace(bound, hypotheses=hypotheses, control=Control(run.has[run.items][0] > SHARE))


def bound_with_first_source(scope: Scope) -> Obligation:
    """State the bound for runs that always take the first source in a fixed order.

    The bound is stated of agent 0, so the order of the agents is left to the solver.
    """
    run = EnvyRun(scope.n, scope.m)
    bound = share_bound(run, scope.alpha)
    rule = {"the first source takes the good": _first_source_receives(run)}

    def replay(point: Point) -> Counterexample:
        assert bound.replay is not None
        return _confirm_first_source(run, point, bound.replay(point))

    return replace(bound, hypotheses={**bound.hypotheses, **rule}, replay=replay, samples=())


def large_goods_pair(run: EnvyRun) -> Obligation:
    """State Claim 2 for runs with ties. Only the bundles' values are compared.

    Every good is large, except that the last is small if there are more goods than agents.
    """
    large = run.items - (run.items > run.agents)
    row = run.values[0]
    bundles = pairing(run.agents, large)
    paired = [total(row[g] for g in bundle) for bundle in bundles]
    worth = run.worth[large][0]
    alike = any_of(all_of(map(lambda a, b: a == b, worth, each)) for each in permutations(paired))

    def fault(numbers: Row, history: History) -> str:
        hers, found = value_of(numbers, history.bundles(run.items)[0]), history.bundles(large)
        confirm(sum(2 * number > hers for number in numbers) == large, f"{large} goods are large")
        got, due = (sorted(value_of(numbers, b) for b in side) for side in (found, bundles))
        confirm(got != due, "the values differ from those of the pairing")
        return f"the goods that are large for agent 0 form {braces(*found)}, not {braces(*bundles)}"

    conclusion = z3.Implies(_are_large(run, large), alike)
    return about_runs(run, "tied large goods are paired", conclusion, fault)


def large_goods_are_even(run: EnvyRun) -> Obligation:
    """State Claim 3 with ties, for the best bundle alone, and with the pairing as the rival.

    Every good is large, except that the last is small if there are more goods than agents.
    """
    large = run.items - (run.items > run.agents)
    rival = pairing(run.agents, large)
    rival_values = [total(run.values[0][good] for good in bundle) for bundle in rival]
    even = reduce(greatest, run.worth[large][0]) <= reduce(greatest, rival_values)

    def fault(numbers: Row, history: History) -> str:
        hers, found = value_of(numbers, history.bundles(run.items)[0]), history.bundles(large)
        confirm(sum(2 * number > hers for number in numbers) == large, f"{large} goods are large")
        upper, lower = ([value_of(numbers, b) for b in side] for side in (rival, found))
        confirm(majorization_violation(upper, lower) is not None, "the rival does not majorize")
        return (
            f"the goods that are large for agent 0 form {braces(*found)}, "
            f"which {braces(*rival)} does not majorize"
        )

    conclusion = z3.Implies(_are_large(run, large), even)
    return about_runs(run, "tied large goods are spread evenly", conclusion, fault)


def third_good_exists(run: EnvyRun) -> Obligation:
    """State that some bundle takes a third good, as the proof of Theorem 1 assumes."""

    def fault(_numbers: Row, history: History) -> str:
        bundles = history.bundles(run.items)
        confirm(max(map(len, bundles)) <= 2, "no bundle has three goods")
        return f"the run ends with {braces(*bundles)}, so no bundle ever takes a third good"

    # Slots are numbered by their first goods, so no good before good b can join slot b.
    sizes = [total(when(at[b], real(1)) for at in run.joins.at[b:]) for b in range(run.agents)]
    conclusion = z3.Implies(_distinct(run), any_of(size >= 3 for size in sizes))
    return about_runs(run, "some bundle takes a third good", conclusion, fault)


def small_good_exists(run: EnvyRun) -> Obligation:
    """State that some good is small for agent 0, as the proof of Theorem 1 assumes."""

    def fault(numbers: Row, history: History) -> str:
        final = value_of(numbers, history.bundles(run.items)[0])
        confirm(2 * min(numbers) > final, "every good is large")
        return f"agent 0 ends with {final}, and every good is worth more than half of that"

    small = 2 * run.values[0][-1] <= run.has[run.items][0]
    return about_runs(run, "some good is small", z3.Implies(_distinct(run), small), fault)


def average_of_the_last() -> Obligation:
    """State the last step of Theorem 1 at n = 2 and l = 1, with two large goods and a small one.

    The other agent holds the best good alone. If it beats the two others together, it is also the
    last bundle of the only maximin partition.
    """
    run = EnvyRun(2, 3)
    (best, middle, worst), final = run.values[0], run.has[3][0]

    def fault(numbers: Row, history: History) -> str:
        hers, other = (value_of(numbers, bundle) for bundle in history.bundles(3))
        confirm(hers < other == numbers[0], "the other bundle is one large good")
        return f"agent 0 has {hers}; her partition's first bundle is worth {hers}, its last {other}"

    applies = z3.And(_distinct(run), worst > 0, final == middle + worst)
    return about_runs(
        run, "she has the last bundle's value", z3.Implies(applies, final >= best), fault
    )


def uncrossing(*, repaired: bool) -> Obligation:
    """State step 4 of the proof of Claim 3, either repaired or as printed.

    As printed, it is stated of goods whose values lie within a factor of 2.
    """
    row = a, b, c, d = reals("value", 4)
    gaps = [a + c - b - d, z3.If(a + d >= b + c, a + d - b - c, b + c - a - d), a + b - c - d]
    crossed, nested, apart = gaps

    def replay(point: Point) -> Counterexample:
        numbers = w, x, y, z = point.of(row)
        wide, narrow = abs(w + y - x - z), abs(w + z - x - y)
        confirm(wide > narrow, "the crossed pairs are further apart")
        line = f"{{0, 2}} and {{1, 3}} differ by {wide}; {{0, 3}} and {{1, 2}} by {narrow}"
        return Counterexample((line,), (tuple(numbers),))

    ordered = {"the goods are ordered": falling([*row, real(0)], strictly=not repaired)}
    return Obligation(
        "the nested pairs are closest" if repaired else "the crossed pairs are closer",
        ordered if repaired else {**ordered, "they are large": a < 2 * d},
        z3.And(nested <= crossed, nested <= apart) if repaired else crossed <= nested,
        Control(nested < crossed),
        replay=replay,
        whole=row,
        logic="QF_LRA",
    )


def _are_large(run: EnvyRun, count: int) -> Formula:
    """Say that exactly the first `count` goods are large for agent 0."""
    row, final = run.values[0], run.has[run.items][0]
    return all_of([2 * row[count - 1] > final, *(2 * value <= final for value in row[count:])])


def _distinct(run: EnvyRun) -> Formula:
    """Say that no agent values two goods alike, as the footnote to Claim 2 assumes."""
    return all_of(falling(row, strictly=True) for row in run.values)


def _first_source_receives(run: EnvyRun) -> Formula:
    """Say that each agent before the receiver, in the order of `place`, is envied by someone."""
    everyone, place = range(run.agents), reals("place", run.agents)
    rules = [z3.Or(a < b, b < a) for a, b in combinations(place, 2)]
    for t, slots in enumerate(run.joins.at):
        holds = run.holds[t]
        envied = [any_of(run.worth[t][i][b] > run.has[t][i] for i in everyone) for b in everyone]
        for taker, other in permutations(everyone, 2):
            takes = any_of(z3.And(at, holds[taker][b]) for b, at in enumerate(slots))
            skipped = any_of(z3.And(holds[other][b], envied[b]) for b in everyone)
            rules.append(z3.Implies(z3.And(takes, place[other] < place[taker]), skipped))
    return all_of(rules)


def _confirm_first_source(run: EnvyRun, point: Point, found: Counterexample) -> Counterexample:
    history, place = run.read(point), point.of(reals("place", run.agents))
    order = sorted(range(run.agents), key=place.__getitem__)
    for t, slot in enumerate(history.joins):
        worth = [[value_of(row, bundle) for bundle in history.bundles(t)] for row in found.values]
        sources = (j for j in order if all(row[j] <= row[i] for i, row in enumerate(worth)))
        confirm(history.holds[t][next(sources)] == slot, "the first source takes the good")
    line = f"sources are taken in the order {', '.join(map(str, order))}"
    return replace(found, explanation=(line, *found.explanation))
