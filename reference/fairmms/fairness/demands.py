"""What a notion asks for, as data: comparisons that have been written down but not yet made.

Here they are made on numbers. The proofs hand the same demands to the solver.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from fairmms.core.exact import Number
from fairmms.core.partitions import Partition
from fairmms.core.share import Share


@dataclass(frozen=True)
class Violation:
    """`agent` has `value`, short of `needed`.

    For the envy notions, `other` is the agent whom she envies. `item` is the item left out:
    a good of the other's bundle, or a chore of her own. For `prop1` and `propx` it is the good
    that was added, or the chore left out.
    """

    agent: int
    value: Number
    needed: Number
    other: int | None = None
    item: int | None = None


@dataclass(frozen=True, kw_only=True)
class ShareViolation(Violation):
    """She is short of `share`. With a `group`, that is her share of the items that it holds."""

    share: Share
    group: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Improvement(Violation):
    """She would do better in the allocation `rival`, and nobody would do worse."""

    rival: Partition


@dataclass(frozen=True)
class Excuse:
    """A way to meet a demand: all `numbers` are at least 0, or with `strictly` above 0."""

    numbers: Sequence[Number]
    strictly: bool


@dataclass(frozen=True)
class Jointly:
    """A way that consists of meeting several demands."""

    demands: "Iterable[Demand]"


Way: TypeAlias = Violation | Excuse | Jointly
"""A `Violation` is a way in that it may turn out to be none: `value >= needed`."""
Demand: TypeAlias = Iterable[Way]
"""Ways to satisfy one agent. The demand fails if she falls short in every one of them."""


def first_failure(demands: Iterable[Demand]) -> Violation | None:
    """Return the smallest violation of the first demand that fails, or `None` if all are met."""
    for demand in demands:
        if misses := _misses(demand):
            return max(reversed(misses), key=lambda way: way.value - way.needed)
    return None


def _misses(demand: Demand) -> list[Violation] | None:
    """List the violation of each way to meet a demand, or return `None` if some way meets it.

    Every demand has a way that can be violated, so the list is never empty.
    """
    misses = []
    for way in demand:
        if isinstance(way, Violation):
            if way.value >= way.needed:
                return None
            misses.append(way)
        elif isinstance(way, Jointly):
            if (miss := first_failure(way.demands)) is None:
                return None
            misses.append(miss)
        elif all(number > 0 if way.strictly else number >= 0 for number in way.numbers):
            return None
    return misses
