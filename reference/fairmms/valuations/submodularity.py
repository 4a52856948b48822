"""Test that a valuation is normalised, monotone and submodular, on every set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any, Literal

from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation
from fairmms.valuations.subsets import every_value, members


@dataclass(frozen=True)
class SubmodularityViolation:
    """Two sets, `smaller` within `larger`, that break a rule.

    - `normalisation`: both are empty, and `values` are their value, which is not 0.
    - `monotonicity`: `larger` adds `item`, and `values`, those of the two sets, fall.
    - `submodularity`: `values`, what `item` adds to each of the two sets, rise.
    """

    rule: Literal["normalisation", "monotonicity", "submodularity"]
    smaller: tuple[int, ...]
    larger: tuple[int, ...]
    item: int | None
    values: tuple[Number, Number]

    def tell(self, items: Sequence[object] | None = None) -> str:
        """The violation as a sentence, given the names of the items."""

        def name(item: int) -> str:
            return str(item if items is None else items[item])

        smaller, larger = (f"{{{', '.join(map(name, s))}}}" for s in (self.smaller, self.larger))
        first, second = self.values
        if self.item is None:
            return f"not normalised: the empty set is worth {first}"
        if self.rule == "monotonicity":
            return f"not monotone: {smaller} is worth {first} but {larger} only {second}"
        return (
            f"not submodular: {name(self.item)} adds {first} to {smaller} but {second} to {larger}"
        )

    __str__ = tell


def submodularity_violation(valuation: Valuation) -> SubmodularityViolation | None:
    """Sets that break one of the three rules, or `None`. Takes O(m^2 2^m) time, up to 20 items.

    Sets that differ by one item suffice: the other cases follow along a chain.

    >>> from fairmms.valuations import Table
    >>> print(submodularity_violation(Table([0, 1, 1, 3])))
    not submodular: 1 adds 1 to {} but 2 to {0}
    """
    value = every_value(valuation)
    if value[0] != 0:
        return SubmodularityViolation("normalisation", (), (), None, (value[0], value[0]))
    for base, worth in enumerate(value):
        grown = [(g, base | (1 << g)) for g in range(len(valuation)) if not base & (1 << g)]
        for item, larger in grown:
            if value[larger] < worth:
                return SubmodularityViolation(
                    "monotonicity", members(base), members(larger), item, (worth, value[larger])
                )
        for (_, larger), (item, with_item) in combinations(grown, 2):
            early, late = value[with_item] - worth, value[larger | with_item] - value[larger]
            if early < late:
                return SubmodularityViolation(
                    "submodularity", members(base), members(larger), item, (early, late)
                )
    return None


def margins(table: Sequence[Any]) -> Iterator[Any]:
    """Yield every marginal value. `table` has each set's value, by bit mask."""
    for mask, worth in enumerate(table):
        yield from (worth - table[mask ^ (1 << item)] for item in members(mask))


def savings(table: Sequence[Any]) -> Iterator[Any]:
    """Yield, for each two disjoint sets, how much more they are worth apart than together."""
    for union, worth in enumerate(table):
        part = (union - 1) & union  # Subtracting 1 and masking gives the next smaller subset.
        while part > union ^ part:
            yield table[part] + table[union ^ part] - worth
            part = (part - 1) & union


def is_subadditive(table: Sequence[Number]) -> bool:
    """Whether a table of all sets' values is normalised, monotone and subadditive.

    Given monotonicity, it is enough to test disjoint sets.

    >>> is_subadditive([0, 1, 1, 1, 1, 1, 1, 2]), is_subadditive([0, 1, 1, 3])
    (True, False)
    """
    return table[0] == 0 and all(step >= 0 for step in chain(margins(table), savings(table)))
