"""The share of an additive row: scale it to whole sizes, search, and map the result back."""

import math
from collections.abc import Sequence

from fairmms.core.instance import Row
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms.shares.scaling import scaled, unscaled
from fairmms.shares.techniques.bracket import Bracket
from fairmms.shares.techniques.peeling import peel
from fairmms.shares.techniques.portfolio import close_bracket, open_bracket
from fairmms.shares.work import Steps


class AdditiveSearch:
    """The search for every row that scales and sorts to `ascending`.

    `items` lists the item numbers, so that the partitions of many rows can share them.
    """

    def __init__(self, ascending: Sequence[int], parts: int, items: list[int]) -> None:
        self._parts, self._items = parts, items
        self._sign = sign = -1 if ascending and ascending[0] < 0 else 1
        sizes = [abs(value) for value in ascending[::-sign] if value]
        self._alone = sizes[: peel(sizes, parts)]
        sizes = sizes[len(self._alone) :]
        self._unit = unit = math.gcd(*sizes) or 1
        # If no item is left, one empty bundle stands for all the others.
        left = parts - len(self._alone) if sizes else 1
        self._bracket = Bracket([size // unit for size in sizes] if unit > 1 else sizes, left, sign)
        # Once the other bundles cost no more than a peeled chore, it settles the share.
        self._enough = None
        if self._alone and self._sign < 0:
            self._enough = -(self._alone[0] // self._unit)
            self._bracket.cap(self._enough)

    @property
    def closed(self) -> bool:
        return self._bracket.closed

    def opening(self) -> Steps:
        return open_bracket(self._bracket)

    def closing(self) -> Steps:
        return close_bracket(self._bracket)

    def share(self, row: Row) -> Share:
        bracket, sign = self._bracket, self._sign
        lower = bracket.worst(bracket.split)
        upper = max(lower, bracket.upper)
        ceiling = [sign * size for size in self._alone]
        low, high = (min([bound * self._unit, *ceiling]) for bound in (lower, upper))
        if upper == self._enough:
            high = ceiling[0]
        whole, scale = scaled(row)
        return Share(unscaled(low, scale), unscaled(high, scale), self._partition(whole))

    def _partition(self, row: Sequence[int]) -> Partition:
        """The bracket's split in item numbers, with the peeled items and those worth nothing."""
        bracket = self._bracket
        ranked = sorted(self._items, key=row.__getitem__, reverse=self._sign > 0)
        bundles = [[item] for item in ranked[: len(self._alone)]]
        del ranked[: len(self._alone)]
        # Equal sizes are neighbours in `ranked`: find the last of each, and count back.
        last = {size: place for place, size in enumerate(bracket.sizes)}
        for bundle in bracket.split:
            items = []
            for size in bundle:
                items.append(ranked[last[size]])
                last[size] -= 1
            bundles.append(items)
        bundles[-1] += ranked[len(bracket.sizes) :]
        partition = sorted(tuple(sorted(bundle)) for bundle in bundles if bundle)
        return tuple(partition + [()] * (self._parts - len(partition)))
