"""7/9 of the maximin share for additive goods, after Huang and Zhou (arXiv:2511.13056)."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import cycle

from fairmms.algorithms.blocks.bag_steps import Accept, Restart
from fairmms.algorithms.paper.envy_goods import envy_graph_goods, goods_guarantee
from fairmms.algorithms.paper.ordering import Ordering
from fairmms.core.choice import choose
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms.core.time_limit import caveat, time_left
from fairmms.core.trace import record

GUARANTEE = Fraction(7, 9)


def seven_ninths_guarantee(agents: int) -> Fraction:
    """7/9, for any number of agents."""
    return GUARANTEE


def seven_ninths(values: Sequence[Row]) -> Bundles:
    """Give each agent goods worth at least 7/9 of her maximin share, with no share computed.

    Thresholds start at upper bounds on the shares and remain so. An agent who fails would fail in
    the same way at any threshold above 9/7 of the best set that she rejected, so her share is at
    most that. Thresholds fall through a finite set, but no polynomial bound on restarts is
    claimed: after the time limit, Algorithm 2 takes the place of a restart.

    >>> seven_ninths([[3, 3, 2, 2, 2], [3, 3, 2, 2, 2]])
    [[1, 2, 4], [0, 3]]
    """
    ordering = Ordering(values)
    ordering.require_sign()
    thresholds = [_share_bound(row, len(values)) for row in ordering.values]
    while (rounds := _Rounds(ordering.values, thresholds)).waiting:
        if time_left() == 0:
            ratio = goods_guarantee(len(values))
            caveat(f"Time ran out, so the guarantee is {ratio}, by envy-graph.", ratio)
            return envy_graph_goods(values)
        for agent in rounds.waiting:
            thresholds[agent] = rounds.best_rejected(agent) * (1 / GUARANTEE)
        record(Restart, tuple(rounds.waiting), tuple(thresholds))
    return ordering.pick(rounds.with_spares())


def seven_ninths_rounds(values: Sequence[Row], thresholds: Sequence[Number]) -> Bundles:
    """Run one pass, which gives 7/9 of her threshold to each agent whose share is at least that."""
    ordering = Ordering(values)
    return ordering.pick(_Rounds(ordering.values, thresholds).with_spares())


def _share_bound(row: Row, agents: int) -> Number:
    """Return an upper bound on the share: the average bundle, once some goods are dropped.

    Each good above the average is dropped together with one agent. That never lowers a share.
    Starting from plain total/n takes thousands of restarts when a few goods hold most of the value.
    """
    total = sum(row)
    for value in row[: agents - 1]:
        if value * agents <= total:
            break
        total, agents = total - value, agents - 1
    return total * Fraction(1, agents)


class _Rounds:
    """One pass over an ordered instance. Those still `waiting` after it have failed."""

    def __init__(self, ordered: Sequence[Row], thresholds: Sequence[Number]) -> None:
        self._ordered = ordered
        self._enough = [threshold * GUARANTEE for threshold in thresholds]
        self._left = list(range(len(ordered[0])))
        self._given: dict[int, list[int]] = {}
        self._shown: list[list[int]] = []
        self.waiting = list(range(len(ordered)))
        while self.waiting and (places := self._next_set()) is not None:
            ranks = self._ranks(places)
            taker = choose(self._takers(ranks))
            self._given[taker] = ranks
            self.waiting.remove(taker)
            for rank in ranks:
                self._left.remove(rank)

    def _next_set(self) -> Sequence[int] | None:
        """The set to give away, where j stands for the j-th best remaining good."""
        k, last = len(self.waiting), len(self._left)
        worst_first = range(max(last, k + 1), k, -1)
        triple = [2 * k - 1, 2 * k, 2 * k + 1]
        if self._accepted([1, k + 1]):
            return self._first([1], [k, k + 1], triple) or self._least(
                lambda j: [1, j], worst_first
            )
        if self._accepted([1, k + 1, 2 * k + 1]):
            return self._first(triple) or self._least(
                lambda j: [1, j, max(j + 1, 2 * k + 1)], worst_first
            )
        return self._first(range(3 * k - 2, 3 * k + 2)) or self._least(
            lambda j: [1, k + 1, 2 * k + 1, *range(3 * k + 1, j + 1)], range(3 * k + 1, last + 1)
        )

    def _first(self, *sets: Sequence[int]) -> Sequence[int] | None:
        return next(filter(self._accepted, sets), None)

    def _least(self, shape: Callable[[int], list[int]], js: range) -> list[int] | None:
        """The first accepted `shape(j)`, by bisection: the sets rise in value along `js`."""
        at = bisect_left(js, True, key=lambda j: self._accepted(shape(j)))
        return shape(js[at]) if at < len(js) else None

    def _accepted(self, places: Sequence[int]) -> bool:
        """Whether some waiting agent accepts this set. It is noted for `best_rejected`."""
        self._shown.append(self._ranks(places))
        return next(self._takers(self._shown[-1]), None) is not None

    def _ranks(self, places: Sequence[int]) -> list[int]:
        """Turn places among the remaining goods, counted from 1, into ranks."""
        return [self._left[place - 1] for place in places if place <= len(self._left)]

    def _takers(self, ranks: list[int]) -> Iterator[int]:
        return (agent for agent in self.waiting if self._worth(agent, ranks) >= self._enough[agent])

    def _worth(self, agent: int, ranks: list[int]) -> Number:
        return sum(map(self._ordered[agent].__getitem__, ranks))

    def best_rejected(self, agent: int) -> Number:
        """The value of the best set that was shown and was not enough for a failed agent."""
        worths = (self._worth(agent, ranks) for ranks in self._shown)
        return max(worth for worth in worths if worth < self._enough[agent])

    def with_spares(self) -> Bundles:
        """The bundles, with the goods that nobody needed dealt out in turn."""
        for agent, ranks in self._given.items():
            record(self._step, agent, ranks, self._enough[agent])
        bundles = [list(self._given.get(agent, [])) for agent in range(len(self._ordered))]
        for agent, rank in zip(cycle(range(len(bundles))), self._left):
            bundles[agent].append(rank)
            record(self._step, agent, [rank], None)
        return bundles

    def _step(self, agent: int, ranks: list[int], enough: Number | None) -> Accept:
        return Accept(agent, tuple(ranks), self._worth(agent, ranks), enough)
