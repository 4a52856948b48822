"""First fit decreasing for additive chores, after Huang and Lu, and Huang and Segal-Halevi."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import dropwhile

from fairmms.algorithms.blocks.bag_steps import Accept
from fairmms.algorithms.paper.envy_chores import chores_guarantee, envy_graph_chores
from fairmms.algorithms.paper.ordering import Ordering
from fairmms.core.choice import choose
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row, value_of
from fairmms.core.time_limit import caveat, time_left
from fairmms.core.trace import record, tracing
from fairmms.shares import maximin_shares


def first_fit_guarantee(agents: int) -> Fraction:
    """8/7 for two agents, 15/13 for three, 20/17 up to seven, and 13/11 beyond."""
    if agents <= 3:
        return (Fraction(1), Fraction(8, 7), Fraction(15, 13))[agents - 1]
    return Fraction(20, 17) if agents <= 7 else Fraction(13, 11)


def first_fit(values: Sequence[Row]) -> Bundles:
    """Give each agent chores that cost at most 13/11 of her maximin share (arXiv:2302.04581).

    Each agent's cap is the ratio times her exact share, so this is not polynomial. If the time
    limit leaves only bounds, and caps at the ratio times the smallest possible shares leave
    chores over, a caveat gives the ratio that holds instead.

    >>> [sorted(bundle) for bundle in first_fit([[-3, -3, -2, -2, -2]] * 2)]
    [[0, 1], [2, 3, 4]]
    """
    ratio = first_fit_guarantee(len(values))
    ordering = Ordering(values, chores=True)
    ordering.require_sign()
    shares = maximin_shares(values, time_limit=time_left())
    # Scaling both sides of `value >= ratio * share` keeps whole numbers whole, and so fast.
    ordered = [[value * ratio.denominator for value in row] for row in ordering.values]
    unit = Fraction(1, ratio.denominator)
    # Values are negative, so `upper` is the least that a share can cost.
    caps = [share.upper * ratio.numerator for share in shares]
    if all(share.lower == share.upper for share in shares) or _all_fit(ordered, caps):
        return ordering.pick(fill_bags(ordered, caps, unit))

    # Only bounds are known. Loosen the caps or run Algorithm 5, whichever promises more.
    caps = [share.lower * ratio.numerator for share in shares]
    gap = max(Fraction(share.lower, share.upper) for share in shares if share.upper)
    loosened = Fraction(math.ceil(1000 * ratio * gap), 1000)
    fallback = chores_guarantee(len(values))
    late = f"The exact shares ran out of time, so the guarantee is not {ratio} but"
    if loosened < fallback and _all_fit(ordered, caps):
        caveat(f"{late} {loosened}.", loosened)
        return ordering.pick(fill_bags(ordered, caps, unit))
    caveat(f"{late} {fallback}, by envy-graph.", fallback)
    return envy_graph_chores(values)


def fill_bags(ordered: Sequence[Row], caps: Sequence[Number], unit: Number = 1) -> Bundles:
    """Fill a bag for each agent, costliest chores first. Chores may be left if caps are tight.

    A chore goes in if the bag then stays within the cap of some waiting agent. Caps are negative.
    The trace multiplies values and caps by `unit`.
    """

    def step(agent: int, bag: list[int]) -> Accept:
        worth = value_of(ordered[agent], bag)
        return Accept(agent, tuple(bag), worth * unit, caps[agent] * unit, "chore")

    bundles: list[list[int]] = [[] for _ in ordered]
    waiting = list(range(len(ordered)))
    left = list(range(len(ordered[0])))
    while waiting:
        bag, skipped = [], []
        # How much more each agent can bear. Those below 0 are dropped as they are met.
        room = {agent: -caps[agent] for agent in waiting}
        for chore in left:
            willing = dropwhile(partial(_too_costly, ordered, room, chore), room)
            if after := {agent: room[agent] + ordered[agent][chore] for agent in willing}:
                bag.append(chore)
                room = after
            else:
                skipped.append(chore)
        taker = choose(agent for agent in room if room[agent] >= 0)
        bundles[taker], left = bag, skipped
        waiting.remove(taker)
        record(step, taker, bag)
    return bundles


def _too_costly(ordered: Sequence[Row], room: dict[int, Number], chore: int, agent: int) -> bool:
    return -ordered[agent][chore] > room[agent]


def _all_fit(ordered: Sequence[Row], caps: Sequence[Number]) -> bool:
    """Whether first fit places every chore under these caps. Nothing is traced."""
    with tracing(False):
        return sum(map(len, fill_bags(ordered, caps))) == len(ordered[0])
