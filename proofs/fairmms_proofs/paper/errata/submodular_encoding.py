"""The loops of Algorithms 3 and 4, and the last step of the proof of Theorem 3.

Additive valuations are submodular, and are enough to show each fault.
"""

from fractions import Fraction
from typing import Literal

import z3

from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, threshold_round_robin
from fairmms.algorithms.paper.threshold_search import DELTA, GUARANTEE
from fairmms.core.instance import value_of
from fairmms.core.partitions import allocations
from fairmms.valuations import BudgetAdditive
from fairmms_proofs.ledger.obligation import Computation, Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.terms import all_of, any_of, falling, real, reals, total


def second_loop(agents: int, items: int, fault: Literal["spins", "runs dry"]) -> Obligation:
    """State that the second loop of Algorithm 3, as printed, does not have this fault.

    The agents are identical, with one threshold. Good `g` is taken alone if it is large and
    `g < n`.
    """
    row, threshold = reals("value", items), z3.Real("threshold")
    large = [value >= real(THRESHOLD) * threshold for value in row[:agents]]
    # With `served` agents gone, the others take whole rounds from the goods that are left.
    faulty = [
        served
        for served in range(min(agents, items - 1) + 1)
        if (
            served == agents
            if fault == "spins"
            else served < agents and (items - served) % (agents - served)
        )
    ]
    exactly = (all_of([*large[:served], *map(z3.Not, large[served:])]) for served in faulty)

    def replay(point: Point) -> Counterexample:
        numbers, level = point.of(row), point.of(threshold)
        waiting, left = agents, sorted(numbers)
        while waiting and left and left[-1] >= THRESHOLD * level:
            waiting -= 1
            left.pop()
        runs_dry = waiting > 0 and len(left) % waiting != 0
        confirm(left and (runs_dry if fault == "runs dry" else not waiting), f"it {fault}")
        lines = (
            f"at the threshold {level}, the first loop leaves {len(left)} of the goods "
            f"and {waiting} of the agents",
            f"so the second loop {fault}" + (" within a round" if waiting else " for ever"),
        )
        return Counterexample(lines, (tuple(numbers),) * agents)

    return Obligation(
        f"the second loop never {fault}",
        {"the goods are positive": z3.And(falling(row), row[-1] > 0, threshold > 0)},
        z3.Not(any_of(exactly)),
        replay=replay,
        whole=[*row, threshold],
        logic="QF_LRA",
    )


def everyone_can_be_served(agents: int, items: int) -> Obligation:
    """State that some allocation gives every agent a positive value.

    Algorithm 4 needs that to stop, since a threshold that starts above 0 stays above 0.
    """
    rows = [reals(f"value_{i}", items) for i in range(agents)]
    splits = list(allocations(agents, items))

    def replay(point: Point) -> Counterexample:
        values = point.of(rows)
        confirm(not any(all(map(value_of, values, split)) for split in splits), "someone has 0")
        line = "every allocation leaves someone with 0, below any positive threshold"
        return Counterexample((line,), tuple(map(tuple, values)))

    served = (
        all_of(total(r[g] for g in b) > 0 for r, b in zip(rows, s, strict=True)) for s in splits
    )
    return Obligation(
        "some allocation gives everyone a positive value",
        {"the values are positive": all_of(value > 0 for row in rows for value in row)},
        any_of(served),
        replay=replay,
        whole=[value for row in rows for value in row],
        logic="QF_LRA",
    )


def constant_at_the_stop() -> Computation:
    """Test whether each agent has (1 - 1/e)/3 of her threshold when Algorithm 4 stops.

    The proof says so, though the loop only tests for 0.21 of it.
    """
    name = "at the stop, she has (1 - 1/e)/3 of her threshold"
    return Computation(name, _short_at_the_stop, name)


def _short_at_the_stop(agents: int = 5) -> Counterexample | None:
    """Run Algorithm 4 with its printed test, on as many goods worth 1 as there are agents.

    `THRESHOLD` is below (1 - 1/e)/3. So if a good stays below that much of the threshold, the
    paper's first loop takes no good either, and this is its run.
    """
    row = (1,) * agents
    valuations = [BudgetAdditive(row, sum(row))] * agents
    threshold, steps, least = Fraction(agents), 0, 0
    while least < GUARANTEE * threshold:
        threshold, steps = threshold / (1 + DELTA), steps + 1
        bundles = threshold_round_robin(valuations, [threshold] * agents)
        least = min(map(len, bundles))
    if least >= THRESHOLD * threshold:
        return None
    lines = (
        f"with delta = {DELTA}, the search stops after {steps} steps, at thresholds of about "
        f"{float(threshold):.4f}",
        f"each agent has {least}, her full share, but only about {float(least / threshold):.4f} of "
        f"her threshold, where (1 - 1/e)/3 exceeds {float(THRESHOLD)}",
    )
    return Counterexample(lines, (row,) * agents, allocation=tuple(map(tuple, bundles)), agent=0)


def stopping_test_suffices() -> Obligation:
    """State that the printed stopping test gives 0.21 of the share.

    Lemma 3 serves for a threshold up to her share, and the printed test for a higher one.
    """
    value, threshold, share = z3.Reals("value threshold share")
    return Obligation(
        "stopping at 0.21 of the threshold gives 0.21 of the share",
        {
            "her share is positive": share > 0,
            "the threshold is within one step": real(1 + DELTA) * threshold >= share,
            "she passes the printed test": value >= real(GUARANTEE) * threshold,
            "Lemma 3": z3.Implies(threshold <= share, value >= real(THRESHOLD) * threshold),
        },
        value >= real(GUARANTEE) * share,
        Control(without=["Lemma 3"]),
        logic="QF_LRA",
    )
