"""Whether a search may rely on an oracle's being submodular."""

import random
from collections.abc import Generator, Iterator
from itertools import combinations

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation
from fairmms.valuations.families import BudgetAdditive, Coverage, FacilityLocation, Table
from fairmms.valuations.matroids import MatroidRank
from fairmms.valuations.oracle import Oracle
from fairmms.valuations.subsets import members
from fairmms.valuations.wrappers import unwrapped

MAX_TESTED = 16
"""The most items for which a callable is tested on every set. A table always is."""
SAMPLES = 4000
"""About how many sets a larger one is tested on."""

_SUBMODULAR = (BudgetAdditive, Coverage, FacilityLocation, MatroidRank)


def has_complements(valuation: Valuation) -> Generator[int, None, bool]:
    """Whether an item adds more to a set than to a part of it. Yields the work done as it goes.

    A valuation that is seen not to be monotone is refused.
    """
    inner = unwrapped(valuation)
    if type(inner) in _SUBMODULAR:
        return False
    found = False
    for rises in (_on_every_set if _is_small(valuation) else _on_samples)(valuation):
        found |= rises
        yield 10
    return found


def is_only_sampled(valuation: Valuation) -> bool:
    """Whether it may have complements that `has_complements` misses, and nobody vouches for it."""
    inner = unwrapped(valuation)
    is_vouched_for = type(inner) in _SUBMODULAR or (isinstance(inner, Oracle) and inner.submodular)
    return not is_vouched_for and not _is_small(valuation)


def _is_small(valuation: Valuation) -> bool:
    return isinstance(unwrapped(valuation), Table) or len(valuation) <= MAX_TESTED


def _on_every_set(valuation: Valuation) -> Iterator[bool]:
    """Yield, for each set of items, whether two of its items are complements within it."""
    table: list[Number] = []
    for mask in range(1 << len(valuation)):
        items = members(mask)
        table.append(worth := valuation(items))
        smaller = [mask ^ (1 << item) for item in items]
        for item, less in zip(items, smaller, strict=True):
            _margin(table[less], worth, item)
        yield any(worth + table[a & b] > table[a] + table[b] for a, b in combinations(smaller, 2))


def _on_samples(valuation: Valuation) -> Iterator[bool]:
    """Yield, for each of a sample of sets, whether it shows complements.

    Along random orders, an item must add no more than it does alone, and no less than it does last
    of all.
    """
    items, chance = list(range(len(valuation))), random.Random(0)
    empty, whole = valuation(()), valuation(items)
    first, last = [], []
    for item in items:
        first.append(_margin(empty, valuation([item]), item))
        last.append(_margin(valuation(items[:item] + items[item + 1 :]), whole, item))
        yield last[item] > first[item]
    for one, two in combinations(items, 2) if len(items) ** 2 < 2 * SAMPLES else ():
        yield valuation([one, two]) - empty > first[one] + first[two]
    for _ in range(max(1, SAMPLES // len(items))):
        chance.shuffle(items)
        before = empty
        for count, item in enumerate(items, 1):
            after = valuation(items[:count])
            yield not last[item] <= _margin(before, after, item) <= first[item]
            before = after


def _margin(before: Number, after: Number, item: int) -> Number:
    """Return an item's marginal value, and refuse a negative one."""
    if after < before:
        raise InputError(
            f"a share needs a monotone valuation, but adding item {item} to a set "
            f"lowers its value from {before} to {after}"
        )
    return after - before
