"""Additive instances in JSON: rows, dicts of dicts, records, fairpyx's shape and our own."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.formats import heading_words, size_limits
from fairmms.formats.cells import Line, Sheet, clean_name
from fairmms.formats.json_text import holds_containers, members
from fairmms.formats.numerals import Numbers, is_numeral, is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.selection import Ignored
from fairmms.formats.tables.table import read_table
from fairmms.inputs.unchecked_table import UncheckedTable, numbered, place, spread, warn


def unwrap(document: Any) -> dict[str, Any]:
    """The document in our own shape, with the agents' rows under `values`."""
    if isinstance(document, dict) and "verdict" in document and "counterexample" in document:
        document = document["counterexample"]
        if document is None:
            raise InputError("this result holds no counterexample")
    if not isinstance(document, list | dict):
        raise InputError("expected a list or an object, with the values of each agent")
    flat = not holds_containers(members(document))
    if (
        flat
        and document
        and all(isinstance(cell, str) and is_numeral(cell) for cell in members(document))
        and "format" not in document
    ):
        warn("a flat list of numbers is read as the values of one agent")
        return {"values": [document]}
    if isinstance(document, list):
        return {"values": document}
    for key in ("values", "valuations"):
        rows = document.get(key)
        if isinstance(rows, list | dict) and (not rows or holds_containers(members(rows))):
            return {**document, "values": rows}
    if isinstance(document.get("format"), str):
        raise InputError('there is no "values" key: this is a result or a setting, not an instance')
    return {"values": document}


def labels(document: dict[str, Any], key: str, count: int | None = None) -> list[str] | None:
    """The names listed under `agents` or `items`, if any."""
    names = document.get(key)
    if names is None:
        return None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f'"{key}" must be a list of names')
    if count is not None and len(names) != count:
        raise InputError(f'"{key}" lists {len(names)} names, but the values are for {count}')
    return list(map(clean_name, names))


def agent_rows(document: dict[str, Any], noun: str = "agent") -> tuple[Sequence[str], list[Any]]:
    """Return the agents' names, and their rows in the same order."""
    rows = document["values"]
    if isinstance(rows, list):
        return labels(document, "agents", len(rows)) or numbered(noun, len(rows), 1), rows
    listed = labels(document, "agents") or list(rows)
    if odd := set(listed).symmetric_difference(rows):
        raise InputError(f'{min(odd)!r} must be in both "agents" and the values, or in neither')
    return listed, [rows[agent] for agent in listed]


def read_additive(
    document: dict[str, Any], options: ReadOptions, ignored: Ignored
) -> UncheckedTable:
    across = options.layout == "columns"
    agents, rows = agent_rows(document, "item" if across else "agent")
    size_limits.check_names(len(agents), 0)
    for number, (agent, row) in enumerate(zip(agents, rows, strict=True), start=1):
        if not isinstance(row, list | dict):
            raise InputError(f"row {number} ({agent!r}) is not a list or an object of values")
        if type(row) is not type(rows[0]):
            raise InputError(f"row {number} ({agent!r}): the rows must be all lists or all objects")
    bare = rows is document["values"] and document.keys().isdisjoint(("agents", "items"))
    if rows and bare and (options.layout in ("long", "choices") or _has_names(rows)):
        return _read_records(rows, options, ignored)
    items: Sequence[Hashable] | None = labels(document, "items")
    if rows and isinstance(rows[0], dict):
        keys, (_, *rows) = spread([dict.fromkeys(items or ()), *rows])
        if items and len(keys) > len(items):
            raise InputError(f'{keys[len(items)]!r} has a value, but is not among the "items"')
        items = items or keys
    size_limits.check_names(0, len(rows[0]) if rows else 0)
    items = items or numbered("agent" if across else "item", len(rows[0]) if rows else 0, 1)
    numbers = Numbers(options.decimal)
    values = [_read_row(row, agent, agents, items, numbers) for agent, row in enumerate(rows)]
    table = UncheckedTable(agents, items, values)
    return table.transposed() if across else table


def _has_names(rows: Sequence[Any]) -> bool:
    """Whether the rows are a sheet's, with the agents' names among the cells."""
    if isinstance(rows[0], dict):
        return any(heading_words.plain(key) in heading_words.AGENT for key in rows[0])
    for cells in (rows[0], [row[0] if row else None for row in rows]):
        if len(cells) > 1 and all(isinstance(cell, str) and not is_value(cell) for cell in cells):
            return True
    return False


def _read_records(rows: list[Any], options: ReadOptions, ignored: Ignored) -> UncheckedTable:
    """Read JSON rows or objects as the lines of a sheet, with names among the cells."""
    first = 1
    if isinstance(rows[0], dict):
        keys, rows = spread(rows)
        rows, first, options = [keys, *rows], 0, replace(options, header=True)
    lines = [
        Line(number, ["" if cell is None else str(cell).strip() for cell in row])
        for number, row in enumerate(rows, start=first)
    ]
    sheet = Sheet([line for line in lines if line.filled], ",")
    return read_table(sheet, options, ignored)


def _read_row(
    row: list[Any],
    agent: int,
    agents: Sequence[Hashable],
    items: Sequence[Hashable],
    numbers: Numbers,
) -> list[Number | None]:
    if len(row) != len(items):
        raise InputError(
            f"row {agent + 1}, column {min(len(row), len(items)) + 1}: {agents[agent]!r} has "
            f"{len(row)} values for {len(items)} items"
        )
    values: list[Number | None] = []
    try:
        values.extend(map(numbers.__getitem__, row))
    except (InputError, TypeError) as error:
        at = len(values)
        fault = error if isinstance(error, InputError) else f"{quoted(row[at])} is not a number"
        raise InputError(f"{place(agent, at, agents, items)}: {fault}") from None
    return values
