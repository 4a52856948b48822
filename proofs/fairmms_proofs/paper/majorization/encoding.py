"""Proposition 1 and Claim 3.

Majorization is tested through levels: `upper` majorizes `lower` if their totals agree and, above
every level, `upper` has at least as much in excess. `level_test` proves that this test is right.
"""

import random
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import z3

from fairmms.core.errors import InputError
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.majorization import majorization_violation
from fairmms_proofs.ledger.obligation import Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample, braces
from fairmms_proofs.paper.envy_graph.history import run_of
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.partition import Placement
from fairmms_proofs.smt.terms import (
    Formula,
    Term,
    all_of,
    falling,
    pinned,
    real,
    reals,
    total,
    when,
)

LEVEL = z3.Real("level")
OUTER_PAIR = "the larger good of the outermost pair is at most twice the smallest good"


def spread_out(upper: Sequence[Term], lower: Sequence[Term], level: Term = LEVEL) -> Formula:
    """State that the totals agree, and that `upper` has at least as much above the level."""
    high, low = (total(when(x > level, x - level) for x in side) for side in (upper, lower))
    return z3.And(total(upper) == total(lower), high >= low)


def level_test(count: int) -> Obligation:
    """State that a list which passes the test by levels majorizes the other.

    The test does not depend on the order of the elements, so they are taken as sorted.
    """
    upper, lower = reals("upper", count), reals("lower", count)
    prefixes = zip(accumulate(upper), accumulate(lower), strict=True)
    passes = "the level test passes"
    return Obligation(
        "the level test implies majorization",
        {
            "both are sorted": z3.And(falling(upper), falling(lower)),
            passes: all_of(spread_out(upper, lower, level) for level in upper),
        },
        all_of(high >= low for high, low in prefixes),
        Control(without=[passes]),
        decisive=False,
        logic="QF_LRA",
    )


def pairing(agents: int, goods: int) -> Partition:
    """Return the bundles of Claim 2, in which good `b` is paired with good `2n - 1 - b`.

    >>> pairing(3, 5)
    ((0,), (1, 4), (2, 3))
    """
    if goods > 2 * agents:
        raise InputError("the pairing is for at most twice as many goods as agents")
    return tuple(tuple(g for g in (b, 2 * agents - 1 - b) if g < goods) for b in range(agents))


def pairing_is_majorized(agents: int, goods: int, *, outer_pair: bool = True) -> Obligation:
    """State Claim 3: every partition of the large goods majorizes the pairing."""
    row, rival = reals("value", goods), Placement("part", goods, agents)
    sums = rival.sums(row)
    bundles = pairing(agents, goods)
    paired = [total(row[g] for g in bundle) for bundle in bundles]
    hypotheses = {
        "the goods are ordered": falling([*row, real(0)]),
        "a partition": z3.And(rival.valid(), total(sums) == total(row)),
    }
    if outer_pair and goods > agents:
        hypotheses[OUTER_PAIR] = row[2 * agents - goods] <= 2 * row[-1]

    def replay(point: Point) -> Counterexample:
        values, found = point.of(row), rival.read(point)
        gap = majorization_violation(*([value_of(values, b) for b in p] for p in (found, bundles)))
        confirm(gap, "majorization fails")
        assert gap is not None
        line = (
            f"prefix sum {gap.count} is {gap.upper} for the bundles {braces(*found)}, "
            f"and {gap.lower} for the pairing {braces(*bundles)}"
        )
        return Counterexample((line,), (tuple(values),), allocation=bundles, partition=found)

    return Obligation(
        f"every partition of {goods} large goods majorizes their pairing",
        hypotheses,
        spread_out(sums, paired),
        Control(all_of(value > paired[0] for value in sums)),
        samples=[_sample(agents, row, rival)],
        replay=replay,
        whole=row,
        logic="QF_LRA",
    )


def _sample(agents: int, row: list[Any], rival: Placement) -> Formula:
    """Encode a run of the code on goods that are all large. It must end in the pairing."""
    source = random.Random(len(row))
    values = sorted(source.sample(range(100, 200), len(row)), reverse=True)
    bundles = run_of([values] * agents, chores=False).bundles(len(row))
    is_pairing = sorted(bundles) == sorted(pairing(agents, len(row)))
    return all_of([pinned(row, values), rival.pinned(bundles), z3.BoolVal(is_pairing)])
