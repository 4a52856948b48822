"""Shares of monotone valuations, through the value oracle alone."""

import math
from collections.abc import Iterator
from fractions import Fraction
from heapq import heapify, heappop, heapreplace
from typing import TypeAlias

from fairmms.core.exact import Number, simplest
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation
from fairmms.shares.work import Steps, Working
from fairmms.valuations.complements import has_complements, is_only_sampled

Items: TypeAlias = tuple[int, ...]

MAX_REMEMBERED = 5_000_000
"""The most item numbers, over all the values or all the dead ends that are remembered."""
CALL = 10
"""The work of one oracle call."""
CONFIRMING = 500_000 * CALL
"""The most work spent on confirming a share that was found by presuming submodularity."""


class SubmodularSearch:
    """Tightens the bounds of `start` by lazy greedy picks, then by a search over minimal bundles.

    The bounds that need submodularity are used only if the valuation shows no complements. If it
    was only sampled, they guide the search but settle nothing: a second search, which needs
    monotonicity alone, has to confirm the share. When that takes too long, the bounds stay apart.
    """

    def __init__(self, valuation: Valuation, start: Share) -> None:
        self._valuation, self._parts = valuation, len(start.partition)
        self._best = start
        self._empty: Number = 0
        self._gains: dict[int, Number] = {}
        self._opened = self._submodular = False
        self._presumed_upper = start.upper
        self._work_left: float = math.inf
        self._room = MAX_REMEMBERED // (len(valuation) + 20)

    @property
    def closed(self) -> bool:
        return self._opened and (self._best.exact or self._work_left <= 0)

    def share(self, row: Valuation) -> Share:
        return self._best

    def opening(self) -> Steps:
        self._empty = self._valuation(())
        for item in range(len(self._gains), len(self._valuation)):
            self._gains[item] = self._valuation((item,)) - self._empty
            yield CALL
        yield from self._greedy()
        self._submodular = not (yield from has_complements(self._valuation))
        yield from self._bound()
        self._opened = True

    def closing(self) -> Steps:
        if not self._opened:
            yield from self.opening()
        yield from self._search()
        if self._submodular and not self.closed:
            self._submodular, self._work_left = False, CONFIRMING
            yield from self._search()

    def _search(self) -> Steps:
        """Find better partitions until there is none."""
        values: dict[Items, Number] = {}
        # A dead end stays one, since the value to beat only rises.
        dead_ends: set[tuple[int, Items]] = set()
        while not self.closed:
            if self._submodular and self._best.lower >= self._presumed_upper:
                return
            bundles = yield from self._beat(values, dead_ends)
            if bundles is None:
                self._cap(self._best.lower, presuming=self._submodular)
            else:
                self._offer(bundles)
                self._work_left = math.inf  # If it was confirming, it has found complements.
            yield CALL * self._parts

    def _ranked(self) -> Items:
        return tuple(sorted(self._gains, key=self._gains.__getitem__, reverse=True))

    def _offer(self, bundles: list[Items]) -> None:
        """Keep this partition if it is the best so far."""
        worst = min(map(self._valuation, bundles))
        if worst > self._best.lower:
            partition = tuple(sorted(tuple(sorted(bundle)) for bundle in bundles))
            self._best = Share(worst, max(worst, self._best.upper), partition)

    def _cap(self, upper: Number, presuming: bool = False) -> None:
        """Take note of an upper bound, which with `presuming` rests on submodularity."""
        self._presumed_upper = min(self._presumed_upper, upper)
        if not (presuming and is_only_sampled(self._valuation)):
            best = self._best
            self._best = Share(best.lower, max(best.lower, min(best.upper, upper)), best.partition)

    def _bound(self) -> Steps:
        """Lower the upper bound on the share by counting.

        Some `parts - top` bundles miss the `top` best items, and by submodularity none of them is
        worth more than the sum of its single items.
        """
        ranked = self._ranked()
        total = sum(self._gains.values())
        for top, item in enumerate(ranked[: self._parts] if self._submodular else ()):
            self._cap(self._empty + simplest(Fraction(total, self._parts - top)), presuming=True)
            total -= self._gains[item]
        self._cap(self._valuation(ranked[self._parts - 1 :]))
        yield CALL

    def _greedy(self) -> Steps:
        """Build a partition greedily: the poorest bundle takes the item that adds most to it.

        An old marginal value bounds the present one, so few have to be asked for again.
        """
        bundles: list[Items] = [()] * self._parts
        poorest = [(self._empty, part) for part in range(self._parts)]
        singles = [(-gain, item) for item, gain in self._gains.items()]
        heapify(singles)
        queues: dict[int, list[tuple[Number, int]]] = {}
        free = set(self._gains)
        while free:
            worth, part = poorest[0]
            if part not in queues:
                queues[part] = list(singles)
            queue, fresh = queues[part], set()
            while (item := queue[0][1]) not in fresh:
                if item in free:
                    fresh.add(item)
                    heapreplace(queue, (worth - self._valuation((*bundles[part], item)), item))
                    yield CALL
                else:
                    heappop(queue)
            gain = -heappop(queue)[0]
            free.remove(item)
            bundles[part] += (item,)
            if gain <= 0:
                # Nothing helps the poorest bundle, so the other items cannot matter.
                bundles[part] += tuple(free)
                break
            heapreplace(poorest, (worth + gain, part))
        self._offer(bundles)

    def _beat(
        self, values: dict[Items, Number], dead_ends: set[tuple[int, Items]]
    ) -> Working[list[Items] | None]:
        """Build a partition better than the best so far, bundle by bundle, or return `None`."""
        ranked = self._ranked()
        stack = [(ranked, self._covers(ranked, self._parts, values))]
        bundles: list[Items] = []
        while stack:
            self._work_left -= CALL
            yield CALL
            pool, covers = stack[-1]
            parts = self._parts - len(stack) + 1
            cover = next(covers, None)
            if cover is None:
                if len(dead_ends) > self._room:
                    dead_ends.clear()
                dead_ends.add((parts, pool))
                stack.pop()
            elif cover:
                bundles[len(stack) - 1 :] = [cover]
                left = _without(pool, cover)
                if parts == 2:
                    return [*bundles, left]
                if (parts - 1, left) not in dead_ends:
                    stack.append((left, self._covers(left, parts - 1, values)))
        return None

    def _covers(self, pool: Items, parts: int, values: dict[Items, Number]) -> Iterator[Items]:
        """Yield the candidates for the bundle that holds the first item of `pool`.

        Each is worth more than the lower bound, has no item to spare, and leaves enough for the
        others.

        Each beats the best share so far, has no item to spare, and leaves enough for the others.

        Yields `()` between oracle calls, so that the caller can pause.
        """
        beat = self._best.lower

        def value(bundle: Items) -> Number:
            if bundle not in values:
                if len(values) > self._room:
                    values.clear()
                values[bundle] = self._valuation(bundle)
            return values[bundle]

        # What the single values of the items may add up to, if the other bundles are to succeed.
        spare = sum(map(self._gains.__getitem__, pool)) - (parts - 1) * (beat - self._empty)
        stack: list[tuple[Items, int, Number, Number]] = [((), 0, self._empty, spare)]
        while stack:
            yield ()
            taken, at, worth, spare = stack.pop()
            if at == len(pool) or value(taken + pool[at:]) <= beat:
                continue
            if taken:
                stack.append((taken, at + 1, worth, spare))
            taken, spare = (*taken, pool[at]), spare - self._gains[pool[at]]
            if self._submodular and (spare <= 0 or value(taken) <= worth):
                continue
            if value(_without(pool, taken)) <= beat:
                continue
            if (more := value(taken)) <= beat:
                stack.append((taken, at + 1, more, spare))
                continue
            for place in range(1, len(taken) - 1):
                yield ()
                if value(taken[:place] + taken[place + 1 :]) > beat:
                    break
            else:
                yield taken


def _without(pool: Items, taken: Items) -> Items:
    gone = set(taken)
    return tuple(item for item in pool if item not in gone)
