"""2/3 of the share for additive goods under a cap, after Hummel and Hetland."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate

from fairmms.algorithms.blocks.bag_steps import Accept
from fairmms.algorithms.paper.ordering import Ordering
from fairmms.core.choice import choose
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row, value_of
from fairmms.core.trace import record

RATIO = Fraction(2, 3)


def bag_filling_guarantee(agents: int) -> Fraction:
    return RATIO


def bag_filling(values: Sequence[Row], cap: int | None = None) -> Bundles:
    """Give each agent at most `cap` goods, and 2/3 of her capped share (arXiv:2106.07300).

    The capped share ranges over the partitions in which no bundle has more than `cap` goods.
    None is computed. On the ordered instance, agents first leave with one or two large goods,
    and then a bag is filled for each of the others.

    >>> bag_filling([[9, 1, 1, 1], [9, 1, 1, 1]], cap=2)
    [[0, 3], [1, 2]]
    """
    items = len(values[0])
    if cap is not None and cap * len(values) < items:
        raise InputError(f"with a cap of {cap}, {len(values)} bundles cannot hold {items} items")
    ordering = Ordering(values)
    ordering.require_sign()
    division = _Division(ordering.values, items if cap is None else cap)
    division.give_large_goods()
    if len(division.goods) > len(division.waiting):
        division.fill_bags()
    else:
        division.give_one_each()
    return ordering.pick(division.bundles)


class _Division:
    """The `goods` that are left, best first, and what each `waiting` agent needs."""

    def __init__(self, rows: Sequence[Row], cap: int) -> None:
        self.rows, self.cap = rows, cap
        self.goods = list(range(len(rows[0])))
        self.bundles: list[Sequence[int]] = [() for _ in rows]
        self.waiting: Mapping[int, Number] = dict.fromkeys(range(len(rows)), 0)

    def give_large_goods(self) -> None:
        """With n agents waiting, give away the best good, or else the n-th and the next.

        The worst goods go with it, until the rest fit in the other bundles. That lowers no other
        agent's share, so the needs stay high enough. They are renewed only when nobody accepts.
        """
        while len(self.goods) > len(self.waiting):
            self.waiting = {agent: RATIO * self._share_bound(agent) for agent in self.waiting}
            if not self._give_large_bag():
                return
            while len(self.goods) > len(self.waiting) and self._give_large_bag():
                pass

    def fill_bags(self) -> None:
        """Seed a bag with each of the best goods, and fill the bags from the worst seed up."""
        for others in reversed(range(len(self.waiting))):
            seed, pool = self.goods[others], self.goods[:others:-1]
            bag = self._first_acceptable(seed, pool, len(pool) - others * (self.cap - 1))
            self._give(bag, choose(self._takers(bag)))

    def give_one_each(self) -> None:
        """Give each waiting agent one of the goods that are left.

        With no more goods than agents, no share is above the worst good.
        """
        for agent, good in zip(self.waiting, self.goods, strict=False):
            self.bundles[agent] = [good]

    def _share_bound(self, agent: int) -> Number:
        """Return an upper bound on the agent's capped share of the goods that are left.

        In any partition, some n - r bundles avoid the r best goods, and have limited room.
        """
        sums = [*accumulate((self.rows[agent][good] for good in self.goods), initial=0)]
        bounds = []
        for skipped in range(len(self.waiting)):
            bundles = len(self.waiting) - skipped
            end = min(skipped + bundles * self.cap, len(self.goods))
            bounds.append(Fraction(1, bundles) * (sums[end] - sums[skipped]))
        return min(bounds)

    def _give_large_bag(self) -> bool:
        """Give away the best good, or else the n-th and the next. Return whether anyone took it."""
        others = len(self.waiting) - 1
        for bag in self.goods[:1], self.goods[others : others + 2]:
            if self._is_acceptable(bag):
                rest = [good for good in self.goods if good not in bag]
                self._give([*bag, *rest[others * self.cap :]], choose(self._takers(bag)))
                return True
        return False

    def _first_acceptable(self, seed: int, pool: list[int], least: int) -> list[int]:
        """The first bag that someone accepts, among those with `least` goods of the pool or more.

        The bag takes the pool's goods, worst first. Once it is full, its worst good makes way
        for each new one. Its value only rises, so bisection finds the step at which to stop.
        """

        def bag_after(steps: int) -> list[int]:
            return [seed, *pool[max(0, steps - (self.cap - 1)) : steps]]

        steps = range(max(0, least), len(pool) + 1)
        first = bisect_left(steps, True, key=lambda step: self._is_acceptable(bag_after(step)))
        return bag_after(steps[first])

    def _takers(self, bag: Sequence[int]) -> Iterator[int]:
        """Yield the waiting agents who accept this bag."""
        for agent, need in self.waiting.items():
            if value_of(self.rows[agent], bag) >= need:
                yield agent

    def _is_acceptable(self, bag: Sequence[int]) -> bool:
        return next(self._takers(bag), None) is not None

    def _give(self, bag: Sequence[int], agent: int) -> None:
        worth, given = value_of(self.rows[agent], bag), set(bag)
        record(Accept, agent, tuple(sorted(bag)), worth, self.waiting[agent])
        self.bundles[agent] = bag
        self.goods = [good for good in self.goods if good not in given]
        self.waiting = {other: need for other, need in self.waiting.items() if other != agent}
