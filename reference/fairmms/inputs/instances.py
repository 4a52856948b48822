"""Turn the Python objects that people hold into instances."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any, cast

from fairmms.core.decimal_row import DecimalRow
from fairmms.core.errors import InputError
from fairmms.core.exact import Number, exact
from fairmms.core.instance import Instance
from fairmms.core.valuation import Valuation
from fairmms.inputs.unchecked_table import (
    UncheckedTable,
    check_distinct,
    finish,
    numbered,
    place,
    spread,
)

Labels = Sequence[Hashable]
_MANY_CELLS = 20_000


def as_instance(values: Any, *, chores: bool = False, mixed: bool = False) -> Instance:
    """Validate rows, a dict of dicts, a numpy array, a DataFrame, or value oracles.

    With `chores`, positive numbers are costs. Non-positive numbers are chores either way.
    With `mixed`, both signs may occur; if they do, the kind is `"mixed"`.
    `None` or an absent key counts as 0 for goods, with an `InputWarning`.

    >>> as_instance([[1, 0.5]], chores=True).values
    ((-1, Fraction(-1, 2)),)
    """
    if isinstance(values, Instance):
        if not chores or values.kind == "chores":
            return values
        rows_by_agent = dict(zip(values.agents, values.values, strict=True))
        costs = as_instance(rows_by_agent, chores=True, mixed=mixed)
        return replace(values, values=costs.values, kind=costs.kind)
    agents, items, rows = _take_apart(values)
    if any(isinstance(row, Valuation) for row in rows):
        return submodular_instance(rows, agents, items, chores=chores)
    if not mixed and (quick := _from_many_floats(rows, agents, items, chores)):
        return quick
    table = [_exact_row(row, agent, agents, items) for agent, row in enumerate(rows)]
    return finish(UncheckedTable(agents, items, table), chores=chores, mixed=mixed)


def _from_many_floats(
    rows: list[Any], agents: Labels, items: Labels, chores: bool
) -> Instance | None:
    """Build an instance quickly from a large table of floats. Return `None` for any other table."""
    if len(agents) * len(items) < _MANY_CELLS:
        return None
    decimals = []
    for row in rows:
        found = len(row) == len(items) and set(map(type, row)) == {float} and DecimalRow.of(row)
        if not found:
            return None
        decimals.append(found)
    scaled = finish(UncheckedTable(agents, items, [row.wholes for row in decimals]), chores=chores)
    pairs = zip(cast(Sequence[Sequence[int]], scaled.values), decimals, strict=True)
    return replace(
        scaled, values=tuple(DecimalRow(list(signed), row.unit) for signed, row in pairs)
    )


def submodular_instance(
    valuations: Sequence[Any], agents: Labels, items: Labels, *, chores: bool
) -> Instance:
    if chores:
        raise InputError("submodular valuations describe goods, and cannot be read as chores")
    if not agents:
        raise InputError("there are no agents")
    check_distinct(agents, "agent")
    check_distinct(items, "item")
    for agent, valuation in zip(agents, valuations, strict=True):
        if not isinstance(valuation, Valuation):
            raise InputError(f"{agent!r} has a row of numbers, but others have value oracles")
        if len(valuation) != len(items):
            raise InputError(f"{agent!r} values {len(valuation)} items, not {len(items)}")
    return Instance(tuple(valuations), tuple(agents), tuple(items), "submodular")


def _take_apart(values: Any) -> tuple[Labels, Labels, list[Any]]:
    """The agents' labels, the items' labels and the rows."""
    if hasattr(values, "columns") and hasattr(values, "iloc"):
        # Column by column: a row of mixed types would round its integers to floats.
        columns = [_listed(column) for _, column in values.items()]
        rows: list[Any] = list(zip(*columns, strict=True)) or [()] * len(values)
        return list(values.index), list(values.columns), rows
    if not isinstance(values, Mapping) and not _is_sequence(values):
        raise InputError(f"expected a row of values for each agent, got {type(values).__name__}")
    rows = list(values.values()) if isinstance(values, Mapping) else _listed(values)
    agents = list(values) if isinstance(values, Mapping) else numbered("agent", len(rows), 0)
    rows = [_as_row(row, agent) for agent, row in zip(agents, rows, strict=True)]
    keyed = [isinstance(row, Mapping) for row in rows]
    if rows and all(keyed):
        return agents, *spread(rows)
    if any(keyed):
        raise InputError(f"{agents[keyed.index(True)]!r} names the items, but others do not")
    return agents, numbered("item", len(rows[0]) if rows else 0, 0), rows


def _as_row(row: Any, agent: Hashable) -> Any:
    if isinstance(row, Valuation | Mapping):
        return row
    if hasattr(row, "iloc"):
        check_distinct(row.index, "item")
        return dict(zip(row.index, _listed(row), strict=True))
    if _is_sequence(row):
        return _listed(row)
    hint = "; wrap a function in fairmms.valuations.Oracle" if callable(row) else ""
    raise InputError(f"{agent!r} has a {type(row).__name__}, not a row of values{hint}")


def _is_sequence(value: object) -> bool:
    scalar = getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Set) and not scalar


def _listed(cells: Any) -> list[Any]:
    """List an array's cells as Python numbers.

    Floats of other sizes than 64 bits keep their type, so that they are read as they print.
    """
    dtype = getattr(cells, "dtype", None)
    if dtype is None or (dtype.kind == "f" and getattr(dtype, "itemsize", 8) != 8):
        return list(getattr(cells, "array", cells))
    return list(cells.tolist())


def _exact_row(
    cells: Sequence[Any], agent: int, agents: Labels, items: Labels
) -> Sequence[Number | None]:
    if len(cells) != len(items):
        raise InputError(
            f"row {agent + 1} ({agents[agent]!r}) has {len(cells)} values for {len(items)} items"
        )
    if set(map(type, cells)) <= {int}:
        return cells
    row: list[Number | None] = []
    try:
        for cell in cells:
            row.append(None if cell is None else exact(cell))
    except InputError as error:
        raise InputError(f"{place(agent, len(row), agents, items)}: {error}") from None
    return row
