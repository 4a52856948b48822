"""Steps of the proof of Theorem 4, and the picking sequence run from the wrong end."""

from collections.abc import Sequence
from itertools import combinations, product

import z3

from fairmms.core.instance import Row, value_of
from fairmms.shares import maximin_share
from fairmms_proofs.ledger.obligation import Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample, braces
from fairmms_proofs.paper.envy_graph.history import History
from fairmms_proofs.paper.envy_graph.run_encoding import EnvyRun
from fairmms_proofs.paper.errata.runs import about_runs
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.partition import Placement, secures
from fairmms_proofs.smt.terms import all_of, any_of, exactly_one, falling, real, reals, total


def first_chores_spread(run: EnvyRun) -> Obligation:
    """State the step of Case II in the proof of Theorem 4 that her other chore is an early one.

    The last chore of agent 0 is taken to be the last of all.
    """
    row, last = run.values[0], run.items - 1
    partition = Placement("part", run.items, run.agents)
    *earlier, takes = (any_of(map(z3.And, at, run.holds[last][0])) for at in run.joins.at)
    costly = all_of([partition.valid(), *(3 * row[last] < part for part in partition.sums(row))])

    def fault(numbers: Row, history: History) -> str:
        held, share = history.bundles(last)[0], maximin_share(numbers, run.agents).lower
        confirm(history.joins[last] == history.holds[last][0], "she takes the last chore")
        confirm(len(held) == 1 and 3 * numbers[last] < share, "this is Case II")
        confirm(held[0] >= run.agents, "her other chore is a late one")
        return (
            f"this is Case II: agent 0 adds item {last}, over a third of her share of {share}, "
            f"to item {held[0]}, which is not among the first {run.agents}"
        )

    case_two = z3.And(takes, costly, exactly_one(earlier))
    early = any_of(earlier[: run.agents])
    return about_runs(run, "her other chore is an early one", z3.Implies(case_two, early), fault)


def last_chore_exists(run: EnvyRun) -> Obligation:
    """State that agent 0 is given some chore, as the proof of Theorem 4 assumes."""

    def fault(_numbers: Row, history: History) -> str:
        takers = [history.holds[chore].index(slot) for chore, slot in enumerate(history.joins)]
        confirm(0 not in takers, "she is given no chore")
        return "agent 0 is never given a chore, so there is no last one"

    takes = (
        z3.And(joins, run.holds[chore][0][slot])
        for chore, slots in enumerate(run.joins.at)
        for slot, joins in enumerate(slots)
    )
    return about_runs(run, "she is given a chore", any_of(takes), fault)


def picking_costliest_first(agents: int, items: int) -> Obligation:
    """State that nobody loses if the holder of the costliest rank picks first.

    The agents are identical. Turn `t` is for the holder of chore `t`, who takes the cheapest.
    """
    row, holders = reals("value", items), Placement("holds", items, agents)

    def replay(point: Point) -> Counterexample:
        numbers, ranks = point.of(row), holders.read(point)
        left, bundles = list(range(items)), [list[int]() for _ in ranks]
        for turn, agent in product(range(items), range(agents)):
            if turn in ranks[agent]:
                bundles[agent].append(max(reversed(left), key=numbers.__getitem__))
                left.remove(bundles[agent][-1])
        held, got = ([value_of(numbers, b) for b in side] for side in (ranks, bundles))
        agent = min(range(agents), key=lambda i: got[i] - held[i])
        confirm(got[agent] < held[agent], "someone ends worse off")
        lines = (
            f"the ranks are divided as {braces(*ranks)}; picking gives {braces(*bundles)}",
            f"agent {agent} held {held[agent]}, and ends with {got[agent]}",
        )
        values = (tuple(numbers),) * agents
        return Counterexample(lines, values, "chores", tuple(map(tuple, bundles)), agent)

    pairs = zip(holders.sums(row[::-1]), holders.sums(row), strict=True)
    return Obligation(
        "nobody ends worse off",
        {"the chores are ordered": falling([real(0), *row[::-1]]), "holders": holders.valid()},
        all_of(got >= held for got, held in pairs),
        replay=replay,
        whole=row,
        logic="QF_LRA",
    )


def costly_pair_is_split(agents: int, items: int) -> Obligation:
    """State that a maximin partition splits any pair that costs at least the share.

    This is a step in the proof of Lemma 6. The share is pinned down by the average.
    """
    row, best, share = reals("value", items), Placement("part", items, agents), z3.Real("share")
    pairs: Sequence[tuple[int, int]] = list(combinations(range(items), 2))
    together = [any_of(map(z3.And, best.at[g], best.at[h])) for g, h in pairs]

    def replay(point: Point) -> Counterexample:
        numbers, split = point.of(row), best.read(point)
        true_share = maximin_share(numbers, agents).lower
        confirm(min(value_of(numbers, b) for b in split) == true_share, "the partition is maximin")
        found = [p for b in split for p in combinations(b, 2) if value_of(numbers, p) <= true_share]
        confirm(found and 3 * max(numbers) < true_share, "a costly pair lies in one bundle")
        line = f"{braces(*split)} is maximin, and {braces(found[0])} costs the whole share"
        return Counterexample((line,), (tuple(numbers),), "chores", None, 0, true_share, split)

    return Obligation(
        "a pair that costs the share is split",
        {
            "each chore costs over a third of the share": all_of(3 * cost < share for cost in row),
            "a maximin partition": z3.And(best.valid(), secures(best.sums(row), share)),
            "no share beats the average": z3.And(share < 0, total(row) == agents * share),
        },
        all_of(
            z3.Implies(one, row[g] + row[h] > share)
            for one, (g, h) in zip(together, pairs, strict=True)
        ),
        replay=replay,
        whole=row,
        logic="QF_LRA",
    )


def above_absolute_share() -> Obligation:
    """State the last line of the proof of Theorem 4 as printed, with the share's absolute value."""
    value, share = z3.Reals("value share")
    within = {"she has a costly chore, within her share": z3.And(share <= value, 3 * value < share)}
    name = "her value is at least the absolute value of her share"
    return Obligation(name, within, value >= -share, whole=[value, share], logic="QF_LRA")
