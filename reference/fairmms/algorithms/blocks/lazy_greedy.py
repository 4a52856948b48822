"""Lazy greedy picks, after Minoux.

A marginal value can only fall as the bundle grows, so an old one bounds the present one.
"""

import heapq
from collections.abc import Iterator, Set
from dataclasses import dataclass

from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation


@dataclass(slots=True)
class _Bound:
    """`good` added `gain` to the bundle when that held `size` goods."""

    good: int
    gain: Number
    size: int

    def __lt__(self, other: "_Bound") -> bool:
        """The larger gain first, then the lower good, in one comparison of values."""
        return self.gain >= other.gain if self.good < other.good else self.gain > other.gain


def greedy_picks(
    valuation: Valuation, bundle: list[int], left: Set[int]
) -> Iterator[tuple[int, Number]]:
    """Yield, pick by pick, the good of `left` with the greatest marginal value, and that value.

    Of several such goods, the one with the lowest index is taken.

    Between picks the caller adds to `bundle` and removes from `left`. For a submodular valuation
    the picks are those of a scan over all the goods left, with far fewer oracle calls.
    """

    def bound(good: int, worth: Number) -> _Bound:
        return _Bound(good, valuation([*bundle, good]) - worth, len(bundle))

    worth = valuation(bundle)
    heap = [bound(good, worth) for good in sorted(left)]
    heapq.heapify(heap)
    while left:
        top = heap[0]
        if top.good not in left:
            heapq.heappop(heap)
        elif top.size < len(bundle):
            heapq.heapreplace(heap, bound(top.good, worth))
        else:
            yield top.good, top.gain
            worth = valuation(bundle)
