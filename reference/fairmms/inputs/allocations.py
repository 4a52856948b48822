"""Match an allocation from any source to an instance's agents and items."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Integral, Real
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.core.instance import Instance
from fairmms.core.partitions import Partition
from fairmms.inputs.unchecked_table import warn


def as_bundles(allocation: Any, instance: Instance) -> Partition:
    """Sorted item indices for each agent. They may overlap, and may leave items out.

    A list holds a bundle for each agent in turn; a mapping may leave agents out. Items are
    labels, or indices from 0.
    """
    named = isinstance(allocation, Mapping)
    if not named and not _is_collection(allocation, ordered=True):
        raise InputError(f"expected a bundle for each agent, got {type(allocation).__name__}")
    given = list(allocation.values() if named else allocation)
    if named:
        owners = _positions(list(allocation), instance.agents, "agent", labels_first=True)
    elif len(given) != len(instance.agents):
        raise InputError(f"there are {len(given)} bundles for {len(instance.agents)} agents")
    else:
        owners = list(range(len(given)))
    for owner, bundle in zip(owners, given, strict=True):
        if not _is_collection(bundle, ordered=False):
            raise InputError(f"the bundle of {instance.agents[owner]!r} is not a list of items")
    given = list(map(list, given))
    if _is_matrix(given, len(instance.items)):
        warn("the allocation is read as a matrix, with a 1 for each item that an agent gets")
        given, named = [[item for item, mark in enumerate(row) if mark] for row in given], False
    items = iter(_positions(list(chain(*given)), instance.items, "item", labels_first=named))
    bundles: list[list[int]] = [[] for _ in instance.agents]
    for owner, bundle in zip(owners, given, strict=True):
        bundles[owner] += [next(items) for _ in bundle]
    return tuple(tuple(sorted(bundle)) for bundle in bundles)


def _is_collection(value: object, *, ordered: bool) -> bool:
    if isinstance(value, str | bytes | Mapping) or (ordered and isinstance(value, Set)):
        return False
    return isinstance(value, Iterable)


def _is_matrix(rows: Sequence[Sequence[object]], items: int) -> bool:
    """Whether the rows are a matrix of 0 and 1, with a column for each of three or more items.

    They cannot be lists of items, since each would name some item twice.
    """
    full = items > 2 and bool(rows) and all(len(row) == items for row in rows)
    return full and all(isinstance(mark, Real) and mark in (0, 1) for row in rows for mark in row)


def _positions(
    given: Sequence[Any], labels: Sequence[Hashable], noun: str, *, labels_first: bool
) -> list[int]:
    """Read all of `given` as labels, or all as indices: never some of each."""
    known = {str(label): position for position, label in enumerate(labels)}
    by_label = [known.get(str(name)) for name in given]
    by_index = [_index(name, len(labels)) for name in given]
    if labels_first or any(isinstance(name, str) for name in given):
        first, second, reading = by_label, by_index, "names"
    else:
        first, second, reading = by_index, by_label, "positions from 0"
    for positions in (first, second):
        if None not in positions:
            numbers = not any(isinstance(name, str) for name in given)
            if numbers and None not in first + second and first != second:
                warn(f"the {noun}s could be names or positions, and are read as {reading}")
            return [position for position in positions if position is not None]
    closest = min(first, second, key=lambda positions: positions.count(None))
    stranger = given[closest.index(None)]
    hint = f"; the {noun}s are {', '.join(map(quoted, labels[:5]))}{', ...' * (len(labels) > 5)}"
    if isinstance(stranger, Integral) and closest is by_index:
        hint = f"; positions run from 0 to {len(labels) - 1}"
    raise InputError(f"there is no {noun} {quoted(stranger)}{hint}")


def _index(name: object, count: int) -> int | None:
    text = str(name) if isinstance(name, str | Integral) else ""
    return int(text) if text.isdecimal() and len(text) < 10 and int(text) < count else None
