"""1/3 of the maximin share for submodular goods, after Ghodsi et al. (arXiv:1704.00222)."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fairmms.algorithms.blocks.bag_steps import Restart
from fairmms.algorithms.blocks.signs import require_oracles_for_goods
from fairmms.algorithms.blocks.turns import take_large_goods, take_turns
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles
from fairmms.core.phrases import number
from fairmms.core.trace import record
from fairmms.valuations import Valuation

GUARANTEE = Fraction(1, 3)
CAP = Fraction(2, 3)
"""The potential is the sum over agents of value/threshold, each term at most this."""


@dataclass(frozen=True)
class Move:
    """`item` moves from `giver`, who has `kept`, to `agent`, whose bundle is then `worth`."""

    agent: int
    giver: int
    item: int
    worth: Number
    kept: Number

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        agent, giver = agents[self.agent], agents[self.giver]
        return (
            f"{agent} has too little, and {items[self.item]} matters more to her than to {giver}, "
            f"so it moves: she now has {number(self.worth)}, and {giver} keeps {number(self.kept)}"
        )


def local_search_guarantee(agents: int) -> Fraction:
    """1/3, for any number of agents."""
    return GUARANTEE


def local_search(valuations: Sequence[Valuation]) -> Bundles:
    """Give each agent at least 1/3 of her maximin share, by value queries alone.

    Unknown shares cost no epsilon, because a threshold only ever drops to a true upper bound on
    the share, `_share_bound`. Let k agents wait after the large goods have gone, and scale the
    thresholds to 1. A stuck agent has under 1/3. Each good would add to her bundle less than its
    holder's loss plus 1/(3m), and one holder's losses sum to at most 2/3. So her bound is under
    1/3 + (2(k-1)/3 + 1/3)/k = 1 - 1/(3k): thresholds fall geometrically.

    The moves are not needed for that. The search starts from Algorithm 3 with the constant 1/3,
    after which the others' goods add to her bundle P at most (k-1)(top + v(P)), as in
    `threshold_third`. Both terms are under 1/3, so her bound is under 1 - 2/(3k) with no move.
    The moves stay because they are the cited algorithm, and they do change some bundles.

    >>> from fairmms.valuations import BudgetAdditive
    >>> local_search([BudgetAdditive([9, 1, 1, 1], 10)] * 2)
    [[0], [1, 2, 3]]
    """
    require_oracles_for_goods(valuations)
    goods = range(len(valuations[0]))
    thresholds = [_share_bound(each, [], goods, len(valuations)) for each in valuations]
    while True:
        search = _LocalSearch(valuations, thresholds)
        stuck = tuple(filter(search.is_poor, search.waiting))
        if not stuck:
            return search.bundles
        for agent in stuck:
            rivals = [other for other in search.waiting if other != agent]
            theirs = [good for other in rivals for good in search.bundles[other]]
            bound = _share_bound(valuations[agent], search.bundles[agent], theirs, len(rivals) + 1)
            if bound >= thresholds[agent]:
                raise InputError(f"valuation {agent} or another is not monotone submodular")
            thresholds[agent] = bound
        record(Restart, stuck, tuple(thresholds))


def _share_bound(valuation: Valuation, own: list[int], rest: Sequence[int], agents: int) -> Number:
    """Return an upper bound on her share, from the marginal values of the other goods.

    Some bundle of her maximin partition has at most 1/n of the sum of their marginal values for
    `own`. By submodularity, that bundle adds no more than this to `own`.
    """
    worth = valuation(own)
    return worth + sum(valuation([*own, good]) - worth for good in rest) * Fraction(1, agents)


class _LocalSearch:
    """One run of the local search, at fixed thresholds.

    Large goods go first and the rest in turns. Then goods move while the potential rises.
    """

    def __init__(self, valuations: Sequence[Valuation], thresholds: Sequence[Number]) -> None:
        self._valuations = valuations
        self._thresholds = thresholds
        large, self.waiting = take_large_goods(valuations, [t * GUARANTEE for t in thresholds])
        self.bundles = take_turns(valuations, large, self.waiting or range(len(valuations)))
        while sum(map(self._help, self.waiting)):
            pass

    def is_poor(self, agent: int) -> bool:
        """Whether the agent has less than 1/3 of her threshold."""
        return self._valuations[agent](self.bundles[agent]) < self._thresholds[agent] * GUARANTEE

    def _help(self, agent: int) -> int:
        """Offer an agent each good of the others, for as long as she is poor. Count the moves."""
        others = [other for other in self.waiting if other != agent]
        offers = [(other, good) for other in others for good in self.bundles[other]]
        moves = 0
        for giver, good in offers:
            if not self.is_poor(agent):
                break
            if self._raises_potential(agent, giver, good):
                self.bundles[giver].remove(good)
                self.bundles[agent].append(good)
                record(self._step, agent, giver, good)
                moves += 1
        return moves

    def _step(self, agent: int, giver: int, good: int) -> Move:
        mine, theirs = (self._valuations[each](self.bundles[each]) for each in (agent, giver))
        return Move(agent, giver, good, mine, theirs)

    def _raises_potential(self, agent: int, giver: int, good: int) -> bool:
        """True if the move adds 1/(3m) to the potential, and false unless it adds 1/(6m).

        The loss is rounded up to whole units of 1/(6m) of a threshold, so that no value is
        divided by another.
        """
        units = 6 * len(self._valuations[agent])
        mine, theirs = self.bundles[agent], self.bundles[giver]
        gain = (self._valuations[agent]([*mine, good]) - self._valuations[agent](mine)) * units
        if gain < self._thresholds[agent]:
            return False
        value, threshold = self._valuations[giver], self._thresholds[giver]
        kept = value([other for other in theirs if other != good])
        loss = (min(value(theirs), threshold * CAP) - kept) * units
        lost = bisect_left(range(units // 3), True, key=lambda whole: loss <= threshold * whole)
        return gain >= self._thresholds[agent] * (lost + 1)
