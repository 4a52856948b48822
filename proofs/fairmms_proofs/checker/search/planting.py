"""Good partitions, quickly. The worst bundle of any partition is a lower bound on the share."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from fairmms.core.choice import Guide
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms_proofs.checker.search.traced import Array, Traced


def balanced(row: Array, parts: int, labels: Array | None = None) -> Array:
    """Each item's bundle, once no swap or move of items brings two bundles closer.

    >>> balanced(np.array([3, 3, 2, 2, 2]), 2).tolist()
    [1, 1, 0, 0, 0]
    """
    items = len(row)
    if labels is None:
        labels = np.argsort(np.argsort(row)) % parts
    # Each bundle gets an item worth nothing. To swap with that is to move.
    row, labels = np.append(row, np.zeros(parts)), np.append(labels, np.arange(parts))
    step, noise = row[:items, None] - row, 1e-12 * float(row @ row)
    while True:
        loads = np.bincount(labels, row)[labels]
        change = step * (loads - loads[:items, None] + step)  # in the sum of squared loads
        one, other = divmod(int(change.argmin()), items + parts)
        if change[one, other] >= -noise:
            return labels[:items]
        labels[one], was = labels[other], labels[one]
        if other < items:
            labels[other] = was


def bundles_of(labels: Array, parts: int) -> Partition:
    bundles: list[list[int]] = [[] for _ in range(parts)]
    for item, label in enumerate(labels.tolist()):
        bundles[label].append(item)
    return tuple(map(tuple, bundles))


@lru_cache(maxsize=4096)
def planted(row: tuple[float, ...], parts: int) -> Partition:
    return bundles_of(balanced(np.array(row), parts), parts)


class Planter(Guide):
    """Follows a script of choices, and answers for a share with the worst planted bundle.

    Attributes:
        inflation: Every share is multiplied by this.
        asked: Whether the run asked for a share.
        chosen: How many choices it made.
    """

    def __init__(self, choices: Sequence[int], inflation: Fraction | int = 1) -> None:
        self._choices = choices
        self.inflation = inflation
        self.asked = False
        self.chosen = 0

    def choose(self, count: int) -> int:
        self.chosen += 1
        return self._choices[self.chosen - 1] % count if self.chosen <= len(self._choices) else 0

    def share(self, valuation: Any, agents: int) -> Share | None:
        if isinstance(valuation, Mapping):
            valuation = list(valuation.values())
        if not isinstance(valuation, list | tuple | np.ndarray) or not len(valuation):
            return None
        self.asked = True
        return self._bound(list(valuation), agents)

    def _bound(self, row: list[Any], parts: int) -> Share:
        partition = planted(tuple(map(value_now, row)), parts)
        worst = min(sum((row[item] for item in bundle), row[0] * 0) for bundle in partition)
        return Share(worst * self.inflation, worst * self.inflation, partition)


def value_now(number: Any) -> float:
    """The value of a number, without pinning it."""
    return number.value if type(number) is Traced else float(number)
