"""Good partitions, quickly. The worst bundle of any partition is a lower bound on the share."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from fairmms.core.choice import Guide
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation


@lru_cache(maxsize=4096)
def planted(row: tuple[float, ...], parts: int) -> Partition:
    """Find a good partition: place the largest items first, then improve it by moves and swaps.

    >>> planted((3, 3, 2, 2, 2), 2)
    ((2, 3, 4), (0, 1))
    """
    sizes, loads = [*map(abs, row)], [0.0] * parts
    bundles: list[list[int]] = [[] for _ in loads]
    for item in sorted(range(len(row)), key=sizes.__getitem__, reverse=True):
        lightest = loads.index(min(loads))
        bundles[lightest].append(item)
        loads[lightest] += sizes[item]
    while _improve_worst(row, bundles):
        pass
    return tuple(tuple(sorted(bundle)) for bundle in bundles)


def _improve_worst(row: Sequence[float], bundles: list[list[int]]) -> bool:
    """Exchange at most one item each way with another bundle, so that both beat the worst."""
    loads = [sum([row[item] for item in bundle]) for bundle in bundles]
    least = min(loads)
    worst, noise = bundles[loads.index(least)], 1e-9 * max(map(abs, loads))
    for other, load in zip(bundles, loads, strict=True):
        for taken in (*other, None) if load > least else ():
            for given in (*worst, None):
                gain = (0 if taken is None else row[taken]) - (0 if given is None else row[given])
                if noise < gain < load - least - noise:
                    for item, source, target in ((taken, other, worst), (given, worst, other)):
                        if item is not None:
                            source.remove(item)
                            target.append(item)
                    return True
    return False


def planted_share(row: Sequence[Any], parts: int) -> Any:
    """A lower bound on the maximin share, which is mostly the share itself."""
    return min(sum([row[item] for item in bundle]) for bundle in planted(tuple(row), parts))


class Planter(Guide):
    """Follows a script of choices, and answers for a share with the worst planted bundle.

    Attributes:
        inflation: Every share is multiplied by this. With `None`, shares are computed exactly.
        asked: Whether the run asked for a share.
        drew: Whether it drew at random.
        choices_made: How many choices it made.
    """

    def __init__(self, choices: Sequence[int], inflation: Fraction | int | None = 1) -> None:
        self._choices = iter(choices)
        self.inflation = inflation
        self.asked = self.drew = False
        self.choices_made = 0

    def choose(self, count: int) -> int:
        self.choices_made += 1
        return next(self._choices, 0) % count

    def draw(self, count: int, weights: Sequence[Any] | None = None) -> int:
        self.drew = True
        return self.choose(count)

    def share(self, valuation: Any, agents: int) -> Share | None:
        if isinstance(valuation, Valuation) or not isinstance(valuation, Iterable):
            return None
        row = list(valuation.values() if isinstance(valuation, Mapping) else valuation)
        self.asked = True
        return self._bound(row, agents) if row and self.inflation else None

    def _bound(self, row: list[Any], parts: int) -> Share:
        partition = planted(tuple(map(self._as_float, row)), parts)
        worst = min(sum((row[item] for item in bundle), row[0] * 0) for bundle in partition)
        return Share(worst * self.inflation, worst * self.inflation, partition)

    def _as_float(self, number: Any) -> float:
        return float(number)
