"""What the real runs of several proofs need: random rows, a partition, and inverse orders."""

import random
from collections.abc import Sequence
from fractions import Fraction

from fairmms.core.exact import Number
from fairmms.core.instance import Row, value_of
from fairmms.core.valuation import Valuation

UNITS: list[Number] = [1, Fraction(1, 7), 1, Fraction(1, 10**30), 10**30 + 1]
"""Factors for a row, on which no algorithm may depend. Floats would lose the last two."""


def partition_of(valuation: Row | Valuation, agents: int) -> tuple[list[int], Number]:
    """Partition the items greedily, and return each item's bundle and the worst bundle's value.

    It need not be a maximin partition, since the proofs cover any.

    >>> partition_of([3, 3, 2, 2, 2], 2)
    ([0, 1, 0, 1, 0], 5)
    """

    def size(*items: int) -> Number:
        value = value_of(valuation, items)
        return max(value, -value)

    bundles: list[list[int]] = [[] for _ in range(agents)]
    places, sizes = [0] * len(valuation), [size() for _ in bundles]
    for item in sorted(range(len(valuation)), key=size, reverse=True):
        places[item] = place = sizes.index(min(sizes))
        bundles[place].append(item)
        sizes[place] = size(*bundles[place])
    return places, min(value_of(valuation, bundle) for bundle in bundles)


def positions(order: Sequence[int]) -> list[int]:
    """Invert a permutation: return the position of each of 0, 1, 2, ... in `order`.

    >>> positions([2, 0, 1])
    [1, 2, 0]
    """
    return sorted(range(len(order)), key=order.__getitem__)


def random_row(source: random.Random, items: int) -> list[Number]:
    """Draw non-negative values, best first, often with ties and zeros."""
    low, high = source.choice([(0, 3), (0, 12), (4, 9), (1, 1000)])
    return sorted((source.randint(low, high) for _ in range(items)), reverse=True)
