"""Instances and bundles."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation

Kind: TypeAlias = Literal["goods", "chores", "mixed", "submodular", "subadditive"]
Row: TypeAlias = Sequence[Number]
"""One agent's additive values, by item."""
Values: TypeAlias = Sequence[Row | Valuation]
"""Every agent's row, or every agent's value oracle."""
Bundles: TypeAlias = Sequence[Sequence[int]]
"""Every agent's item indices."""


@dataclass(frozen=True)
class Instance:
    """Validated exact values, with the labels of the agents and the items.

    Goods are non-negative, chores non-positive, and a mixed instance has values of both signs.
    Build one with `fairmms.as_instance`.

    Attributes:
        forbidden: The pairs `(agent, item)`, by index, in which the item may not go to the agent.
            The value of each such pair is 0.
        cap: The most items in a bundle, if the file gave such a limit.
    """

    values: Values
    agents: tuple[Hashable, ...]
    items: tuple[Hashable, ...]
    kind: Kind
    forbidden: frozenset[tuple[int, int]] = frozenset()
    cap: int | None = None


def value_of(valuation: Row | Valuation, bundle: Iterable[int]) -> Number:
    """What a bundle is worth to one agent.

    >>> value_of([5, 3, 1], [0, 2])
    6
    """
    if isinstance(valuation, Valuation):
        return valuation(bundle)
    return sum(valuation[item] for item in bundle)
