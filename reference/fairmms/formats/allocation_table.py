"""An allocation in a table: a grid of marks, columns of agents and items, or a row per bundle."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import product, zip_longest
from typing import TypeAlias

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.core.instance import Instance
from fairmms.core.partitions import Partition
from fairmms.formats import heading_words
from fairmms.formats.cells import Line, clean_name
from fairmms.formats.numerals import Numbers
from fairmms.inputs.unchecked_table import warn
from fairmms.render.spreadsheet import HEADINGS, from_text

Names: TypeAlias = dict[str, int]
_MARKS = dict.fromkeys(("x", "\xd7", "\u2713", "\u2714", "*", "y", "yes", "true"), True)
_MARKS |= dict.fromkeys(("n", "no", "false"), False)


def read_bundles(lines: list[Line], instance: Instance) -> Partition:
    """Read each agent's items from a grid of marks, or else from rows that list them."""
    if not lines:
        raise InputError("the file is empty")
    agents = {str(name): position for position, name in enumerate(instance.agents)}
    items = {str(name): position for position, name in enumerate(instance.items)}
    bundles: list[list[int]] = [[] for _ in agents]
    pairs = _marked(lines, agents, items)
    if pairs is None:
        pairs = _listed(lines, agents, items)
    else:
        warn("the allocation is read as a matrix, with a mark for each item that an agent gets")
    for agent, item in pairs:
        bundles[agent].append(item)
    return tuple(tuple(sorted(bundle)) for bundle in bundles)


def _marked(lines: list[Line], agents: Names, items: Names) -> list[tuple[int, int]] | None:
    """The pairs of agent and item in a grid of marks, either way round; `None` if it is no grid."""
    while len(lines) > 2 and lines[0].filled == 1 and _position(lines[0].cells[0], agents) is None:
        lines = lines[1:]
    if len(lines) > len(agents) + len(items) + 5 or tuple(lines[0].cells) == HEADINGS:
        return None
    columns = list(filter(any, zip_longest(*(line.cells for line in lines), fillvalue="")))
    rows = list(zip(*columns, strict=True))
    by_item = heading_words.plain(rows[0][0]) in heading_words.ITEM
    grids = (columns, rows) if by_item else (rows, columns)
    for named, headed, grid in product((1, 0), (1, 0), grids):
        if (pairs := _grid(grid, agents, items, headed=headed, named=named)) is not None:
            return pairs
    return None


def _grid(
    grid: Sequence[Sequence[str]], agents: Names, items: Names, *, headed: int, named: int
) -> list[tuple[int, int]] | None:
    """Read the grid as marks with a row for each agent, or return `None` if it does not fit.

    `headed` and `named`, each 0 or 1, count the rows and the columns that hold names.
    """
    labelled = headed and named
    top = [_position(cell, items) for cell in grid[0][named:]] if headed else [*items.values()]
    side = [_position(row[0], agents) for row in grid[headed:]] if named else [*agents.values()]
    if (len(top), len(side)) != (len(grid[0]) - named, len(grid) - headed):
        return None
    fits = _position(grid[0][0], agents | items) is None if labelled else None not in [*top, *side]
    if not (fits and _are_names(top, items)):
        return None
    if not _are_names(side, agents):
        unknown = [row[0] for row in grid[1:] if _position(row[0], agents) is None]
        if labelled and 0 < len(unknown) < len(side) and len(top) == len(items) > 1:
            raise InputError(f"there is no agent {quoted(unknown[0])}")
        return None
    marks = {
        (agent, item): cell
        for agent, row in zip(side, grid[headed:], strict=True)
        for item, cell in zip(top, row[named:], strict=True)
        if agent is not None and item is not None
    }
    held = {cell: _mark(cell) for cell in set(marks.values())}
    pairs = [pair for pair, cell in marks.items() if held[cell]]
    # Names may be 0, 1 or x. Then the grid must be one that no list would give.
    known = items if labelled else agents | items
    listing = all(_position(name, known) is not None for at in held for name in _split(at, known))
    if odd := [cell for cell in held if held[cell] is None]:
        if labelled and len(top) > 1 and not listing:
            raise InputError(f"the matrix holds {quoted(min(odd))}; a mark is 1 or 0")
        return None
    once = sorted(item for _, item in pairs) == [*items.values()]
    signs = named + once + (len(items) > 2)
    full = signs > 1 and (len(top) >= len(items) if labelled else all(map(str.isdecimal, held)))
    return pairs if full or not listing else None


def _mark(cell: str) -> bool | None:
    """Whether the cell gives the item to the agent; `None` if it is no mark."""
    for decimal in ("point", "comma"):
        with suppress(InputError):
            if (value := Numbers(decimal)[cell]) in (None, 0, 1):
                return bool(value)
    return _MARKS.get(cell.casefold())


def _are_names(positions: Sequence[int | None], names: Names) -> bool:
    """Whether the cells are distinct known names, and either all are known or none is missing.

    A total beside all the names does no harm, and a misspelt name would.
    """
    known = [position for position in positions if position is not None]
    return 0 < len(known) == len(set(known)) and len(known) in (len(positions), len(names))


def _listed(lines: list[Line], agents: Names, items: Names) -> list[tuple[int, int]]:
    """Read the pairs of agent and item from rows that name an agent and her items."""
    owner, columns, lines = _layout(lines, agents, items)
    pairs = []
    for line in lines:
        if not any(line.cells[owner : owner + 1]):
            continue  # Its items go to nobody, which the audit reports.
        agent = _find(line.cells[owner], agents, "agent", line, owner)
        for at, cell in enumerate(line.cells):
            if at != owner and (columns is None or at in columns):
                pairs += [
                    (agent, _find(name, items, "item", line, at)) for name in _split(cell, items)
                ]
    return pairs


def _layout(
    lines: list[Line], agents: Names, items: Names
) -> tuple[int, list[int] | None, list[Line]]:
    """The agents' column, the items' columns (`None` for all others), and the rows of data."""
    if tuple(lines[0].cells) == HEADINGS:
        return 0, [1], lines[1:]
    for start, line in enumerate(lines[:20]):
        if any(_position(cell, agents) is not None for cell in line.cells):
            break
        headings = [heading_words.plain(cell) for cell in line.cells]
        owners = [at for at, heading in enumerate(headings) if heading in heading_words.AGENT]
        columns = [
            at
            for at, heading in enumerate(headings)
            if heading.rstrip(" 0123456789") in heading_words.ITEM or heading == "bundle"
        ]
        if owners and columns:
            spills = line.span == 2 and columns == [1]
            return owners[0], None if spills else columns, lines[start + 1 :]
    known = agents | items
    naming = [any(_position(cell, known) is not None for cell in row.cells) for row in lines[:20]]
    start = naming.index(True) if any(naming) else 0
    if start and lines[start - 1].cells[0]:
        return _by_content(lines[start - 1], lines[start:], agents, items)
    top = lines[0].cells
    item_first = _position(top[0], items) is not None and _position(top[0], agents) is None
    return int(item_first and len(top) > 1), None, lines


def _by_content(
    header: Line, body: list[Line], agents: Names, items: Names
) -> tuple[int, list[int] | None, list[Line]]:
    """Find the agents' column and the items' columns from what most of their cells name."""

    def naming(names: Names) -> list[int]:
        columns = zip_longest(*(line.cells for line in body), fillvalue="")
        known = (
            [_position(name, names) for cell in cells for name in _split(cell, names)]
            for cells in columns
        )
        return [at for at, found in enumerate(known) if 2 * found.count(None) < len(found)]

    columns = naming(items)
    owners = naming(agents)
    owners = [at for at in owners if at not in columns] or owners
    columns = [at for at in columns if at not in owners]
    if len(owners) != 1 or not columns:
        raise InputError(
            f"row {header.number}: cannot tell which columns name the instance's agents and items; "
            "head them agent and item"
        )
    warn(f"row {header.number} is read as headings, with the agents in column {owners[0] + 1}")
    return owners[0], None if header.span == 2 else columns, body


def _split(cell: str, names: Names) -> list[str]:
    """Split a cell into names, unless the whole cell is a known name."""
    parts = [cell] if _position(cell, names) is not None else re.split(r"[,;|\n]", cell)
    return [part for part in parts if part.strip()]


def _position(cell: str, names: Names) -> int | None:
    return names.get(clean_name(from_text(cell)), names.get(clean_name(cell)))


def _find(cell: str, names: Names, noun: str, line: Line, column: int) -> int:
    if (position := _position(cell, names)) is None:
        raise InputError(
            f"row {line.number}, column {column + 1}: there is no {noun} {quoted(cell.strip())}; "
            "an allocation has the columns agent and item, or is a matrix of 0 and 1, "
            "with the names of the instance"
        )
    return position
