"""Partitions of the items: checking one, and listing all."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cache
from itertools import combinations, product
from typing import Any

from fairmms.core.errors import InputError

Partition = tuple[tuple[int, ...], ...]


def as_partition(bundles: Any, agents: int, items: int, *, partial: bool = False) -> Partition:
    """Check what an algorithm returned, and give it as sorted bundles with every item once.

    A dict may leave out an agent who gets nothing. With `partial`, items may be left over.

    >>> as_partition([{2, 0}, [1]], agents=2, items=3)
    ((0, 2), (1,))
    """
    if isinstance(bundles, Mapping) and set(bundles) <= set(range(agents)):
        bundles = [bundles.get(agent, ()) for agent in range(agents)]
    if not isinstance(bundles, Iterable) or isinstance(bundles, Mapping | Set | str):
        raise InputError(f"expected one bundle for each agent, got {type(bundles).__name__}")
    partition = tuple(_indices(bundle, agent) for agent, bundle in enumerate(bundles))
    if len(partition) != agents:
        raise InputError(f"there are {len(partition)} bundles for {agents} agents")
    unseen = set(range(items))
    for bundle in partition:
        for item in bundle:
            if item not in unseen:
                fault = "is given twice" if 0 <= item < items else "does not exist"
                raise InputError(f"item {item} {fault}")
            unseen.remove(item)
    if unseen and not partial:
        raise InputError(f"item {min(unseen)} is given to nobody")
    return partition


def _indices(bundle: Any, agent: int) -> tuple[int, ...]:
    try:
        return tuple(sorted(map(operator.index, bundle)))
    except TypeError:
        raise InputError(f"bundle {agent} is not a collection of item indices") from None


def partitions(items: Sequence[int], parts: int) -> Iterator[Partition]:
    """Every split of the items into `parts` bundles, empty ones allowed, up to their order.

    >>> list(partitions(range(2), 2))
    [((0, 1), ()), ((0,), (1,))]
    """
    if not items:
        yield ((),) * parts
        return
    for smaller in partitions(items[:-1], parts):
        for place, bundle in enumerate(smaller):
            yield (*smaller[:place], (*bundle, items[-1]), *smaller[place + 1 :])
            if not bundle:
                break


def allocations(agents: int, items: int) -> Iterator[Partition]:
    """Every way to give the items to named agents."""
    return splits_of(range(items), agents)


def splits_of(items: Sequence[int], parts: int) -> Iterator[Partition]:
    """Every split of these items into numbered bundles."""
    for owners in product(range(parts), repeat=len(items)):
        placed = list(zip(items, owners, strict=True))
        yield tuple(tuple(g for g, owner in placed if owner == part) for part in range(parts))


def can_divide(
    items: Sequence[int],
    parts: int,
    allows: Callable[[tuple[int, ...]], bool],
    *,
    partial: bool = False,
) -> bool:
    """Whether the items split into `parts` allowed bundles. With `partial`, some may be left over.

    >>> can_divide(range(3), 2, lambda bundle: len(bundle) % 2 == 0)
    False
    """

    @cache
    def divides(rest: tuple[int, ...], parts: int) -> bool:
        if not parts:
            return partial or not rest
        if not rest:
            return allows(())
        first, others = rest[0], rest[1:]
        for size in range(len(others) + 1) if parts > 1 or partial else [len(others)]:
            for companions in combinations(others, size):
                if allows((first, *companions)):
                    left = tuple(item for item in others if item not in companions)
                    if divides(left, parts - 1):
                        return True
        return partial and divides(others, parts)

    return divides(tuple(items), parts)
