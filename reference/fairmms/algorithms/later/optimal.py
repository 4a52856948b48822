"""The allocation with the best worst ratio to the maximin shares, by exact search."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fairmms.algorithms.later.best_ratio import Contest, improve
from fairmms.algorithms.paper.envy_chores import chores_guarantee, envy_graph_chores
from fairmms.algorithms.paper.envy_goods import envy_graph_goods, goods_guarantee
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row, value_of
from fairmms.core.time_limit import caveat, time_left
from fairmms.core.trace import record, tracing
from fairmms.shares import Share, maximin_shares


@dataclass(frozen=True)
class Ratio:
    """The worst ratio of value to share in the envy-graph allocation, or in a better one."""

    ratio: Number
    source: str

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        return f"{self.source} has a worst ratio of {self.ratio}"


def optimal(values: Sequence[Row]) -> Bundles:
    """Make the least value over share as large as can be; for chores, the greatest as small.

    An agent whose share is 0 has no ratio. The problem is NP-hard. On a time limit or Ctrl-C
    the result is the best found, is never worse than the envy-graph allocation, and has a caveat.

    >>> optimal([[3, 3, 2, 2, 2], [3, 3, 2, 2, 2]])
    [[0, 1], [2, 3, 4]]
    """
    chores = any(min(row, default=0) < 0 for row in values)
    with tracing(False):
        start = (envy_graph_chores if chores else envy_graph_goods)(values)
    shares, interrupted = _shares(values)
    best, finished = start, False
    if not interrupted and time_left() != 0:
        best, finished = _search(values, shares, start, chores)
    exact = all(share.exact for share in shares)
    if not exact and not _surely_no_worse(values, shares, best, start):
        best = start
    if not (exact and finished):
        missing = "it was proved optimal" if exact else "every share was known"
        caveat(
            f"The search stopped before {missing}: this is the best allocation found, "
            "and its worst ratio is no worse than that of envy-graph.",
            (chores_guarantee if chores else goods_guarantee)(len(values)),
        )
    elif any(share.lower for share in shares):
        for bundles, source in (start, "the envy-graph allocation"), (best, "the best allocation"):
            worst = _worst(values, [share.lower for share in shares], bundles)
            record(Ratio, abs(Fraction(worst)), source)
    return [sorted(bundle) for bundle in best]


def _shares(values: Sequence[Row]) -> tuple[list[Share], bool]:
    """Compute the shares in half of the time left, and say whether Ctrl-C cut them short."""
    seconds = time_left()
    limit = math.inf if seconds is None else seconds / 2
    deadline = time.monotonic() + limit
    shares = maximin_shares(values, time_limit=limit)
    return shares, time.monotonic() < deadline and not all(share.exact for share in shares)


def _search(
    values: Sequence[Row], shares: Sequence[Share], start: Bundles, chores: bool
) -> tuple[Bundles, bool]:
    """Search for the best allocation, and return it with whether it is proved optimal.

    A share that is known only within bounds counts as its upper bound.
    """
    contest = Contest(start, chores)
    # With equal rows, no allocation beats the partition behind the share.
    rivals = [shares[0].partition] if all(row == values[0] for row in values) else []
    if rivals and shares[0].exact and shares[0].lower:
        return rivals[0], True
    try:
        for _ in improve(contest, values, [share.upper for share in shares], rivals):
            if time_left() == 0:
                return contest.bundles(), False
    except KeyboardInterrupt:
        return contest.bundles(), False
    return contest.bundles(), True


def _worst(values: Sequence[Row], shares: Sequence[Number], bundles: Bundles) -> Fraction | float:
    """Return the least value over absolute share. Higher is better, for chores too."""
    scores = (
        value_of(row, bundle) / abs(Fraction(share))
        for row, share, bundle in zip(values, shares, bundles, strict=True)
        if share
    )
    return min(scores, default=math.inf)


def _surely_no_worse(
    values: Sequence[Row], shares: Sequence[Share], found: Bundles, start: Bundles
) -> bool:
    """Whether `found` is no worse than `start`, wherever in their bounds the shares lie."""
    bar = _worst(values, [share.lower for share in shares], start)
    return all(
        value_of(row, new) >= value_of(row, old) or _worst([row], [share.upper], [new]) >= bar
        for row, share, new, old in zip(values, shares, found, start, strict=True)
    )
