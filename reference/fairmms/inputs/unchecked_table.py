"""A table of numbers on its way to being an instance: the checks that every source shares."""

import shlex
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import islice
from operator import attrgetter
from types import NoneType
from typing import TypeVar, cast
from unicodedata import normalize

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Instance, Kind

MAX_CELLS = 40_000_000
"""The most cells in a file, and the most agents times items once gaps are filled."""

Key = TypeVar("Key", bound=Hashable)
Cell = TypeVar("Cell")

# Comparing numerators is many times faster than comparing fractions.
_numerator = attrgetter("numerator")


class InputWarning(UserWarning):
    """The input was read, with an assumption or an omission that its owner should know of."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@dataclass(frozen=True)
class UncheckedTable:
    """Rows in which `None` is an empty cell. `locate` finds a cell in the source."""

    agents: Sequence[Hashable]
    items: Sequence[Hashable]
    rows: Sequence[Sequence[Number | None]]
    locate: Callable[[int, int], str] | None = None
    measure: str = ""
    """What the source calls the values, if it has one heading for all."""
    forbidden: Set[tuple[Hashable, Hashable]] = frozenset()
    """The names of each agent and item that may not go together, whatever their cell holds."""

    def place(self, agent: int, item: int) -> str:
        if self.locate:
            return self.locate(agent, item)
        return place(agent, item, self.agents, self.items)

    def transposed(self) -> "UncheckedTable":
        return UncheckedTable(
            self.items,
            self.agents,
            list(zip(*self.rows, strict=True)),
            lambda agent, item: self.place(item, agent),
            forbidden={(item, agent) for agent, item in self.forbidden},
        )

    def keeping(self, agents: Sequence[int], items: Sequence[int]) -> "UncheckedTable":
        """Return the table with only these agents and items."""
        if (len(agents), len(items)) == (len(self.agents), len(self.items)):
            return self
        return replace(
            self,
            agents=[self.agents[agent] for agent in agents],
            items=[self.items[item] for item in items],
            rows=[[self.rows[agent][item] for item in items] for agent in agents],
            locate=lambda agent, item: self.place(agents[agent], items[item]),
        )


def place(agent: int, item: int, agents: Sequence[Hashable], items: Sequence[Hashable]) -> str:
    """Describe a cell's position, for a source that has no row and column numbers of its own."""
    return f"row {agent + 1}, column {item + 1} ({agents[agent]!r}, {items[item]!r})"


def numbered(noun: str, count: int, start: int) -> tuple[str, ...]:
    return tuple(f"{noun} {index}" for index in range(start, start + count))


def check_size(agents: int, items: int) -> None:
    if agents * items > MAX_CELLS:
        raise InputError(
            f"{agents:,} agents by {items:,} items is over the limit of {MAX_CELLS:,} cells"
        )


def check_distinct(names: Iterable[Hashable], noun: str, advice: str = "") -> None:
    seen: dict[Hashable, int] = {}
    for position, name in enumerate(names, start=1):
        if seen.setdefault(name, position) != position:
            raise InputError(
                f"duplicate name: {noun}s {seen[name]} and {position} are both called {name!r}"
                + advice
            )


def spread(rows: Sequence[Mapping[Key, Cell]]) -> tuple[list[Key], list[list[Cell | None]]]:
    """Turn mappings into rows: return all keys in order of appearance, and a row for each mapping.

    An absent key gives `None`.
    """
    keys = list(dict.fromkeys(key for row in rows for key in row))
    check_size(len(rows), len(keys))
    return keys, [list(map(row.get, keys)) for row in rows]


def finish(table: UncheckedTable, *, chores: bool, mixed: bool = False, hint: str = "") -> Instance:
    """Make an instance of a table: check the names and the signs, and fill the empty cells.

    `hint` is appended to the message about empty cells.
    """
    if chores and mixed:
        raise InputError(
            "--chores and --mixed exclude each other: with --mixed, a cost is negative"
        )
    if not table.agents:
        raise InputError("there are no agents")
    check_distinct(table.agents, "agent")
    check_distinct(table.items, "item")
    table, forbidden = _with_forbidden_at_zero(table)
    gappy = [agent for agent, row in enumerate(table.rows) if NoneType in set(map(type, row))]
    rows = cast(list[Sequence[Number]], list(table.rows))
    for agent in gappy:
        rows[agent] = [cell or 0 for cell in table.rows[agent]]
    signs = _kind_by_signs(rows, table, mixed=mixed)
    kind: Kind = "chores" if chores else signs
    if gappy:
        _report_gaps(table, gappy, hint, chores=kind == "chores" and not mixed)
    costs = kind != signs
    values = tuple(tuple([-value for value in row] if costs else row) for row in rows)
    return Instance(values, tuple(table.agents), tuple(table.items), kind, forbidden)


def _with_forbidden_at_zero(
    table: UncheckedTable,
) -> tuple[UncheckedTable, frozenset[tuple[int, int]]]:
    """The table with 0 in each forbidden cell, and the positions of those cells."""
    if not table.forbidden:
        return table, frozenset()
    agents = {name: at for at, name in enumerate(table.agents)}
    items = {name: at for at, name in enumerate(table.items)}
    cells = frozenset(
        (agents[agent], items[item])
        for agent, item in table.forbidden
        if agent in agents and item in items
    )
    rows = list(map(list, table.rows))
    for agent, item in cells:
        rows[agent][item] = 0
    return replace(table, rows=rows), cells


def _kind_by_signs(rows: Sequence[Sequence[Number]], table: UncheckedTable, *, mixed: bool) -> Kind:
    """Tell goods from chores by their signs. Both signs are refused, unless `mixed` is set."""

    def first(sign: int, extreme: Callable[..., int]) -> str | None:
        for agent, row in enumerate(rows):
            if sign * extreme(map(_numerator, row), default=0) > 0:
                return table.place(agent, next(i for i, v in enumerate(row) if sign * v > 0))
        return None

    negative = first(-1, min)
    if negative and (positive := first(1, max)):
        if mixed:
            return "mixed"
        raise InputError(
            f"mixed signs: {positive} is positive and {negative} is negative; "
            "the items must be all goods or all chores, except in shares and audit with --mixed"
        )
    return "chores" if negative else "goods"


def _report_gaps(table: UncheckedTable, gappy: Sequence[int], hint: str, *, chores: bool) -> None:
    """Warn that empty cells count as 0, or for chores refuse them."""
    where = table.place(gappy[0], table.rows[gappy[0]].index(None))
    if chores:
        pairs = (
            f"{table.agents[agent]}:{item}"
            for agent in gappy
            for item, cell in zip(table.items, table.rows[agent], strict=True)
            if cell is None
        )
        flags = " ".join(f"--forbid {shlex.quote(pair)}" for pair in islice(pairs, 10))
        raise InputError(
            f"{where} is empty; a chore needs a cost, so write 0 if it is free; if the agent "
            f"cannot do it, write x in a table, or pass {flags}{hint}"
        )
    gaps = {agent: sum(cell is None for cell in table.rows[agent]) for agent in gappy}
    count = sum(gaps.values())
    message = (
        f"1 empty cell counts as 0, at {where}"
        if count == 1
        else f"{count:,} empty cells count as 0, the first at {where}"
    )
    silent = [table.agents[agent] for agent in gappy if gaps[agent] == len(table.items)]
    if silent:
        message += f"; {silent[0]!r} is an agent with no values at all"
    if twins := _lookalikes(table.agents) or _lookalikes(table.items):
        message += f"; {twins[0]!r} and {twins[1]!r} are taken for different names"
    warn(message + hint)


def _lookalikes(names: Iterable[Hashable]) -> tuple[Hashable, Hashable] | None:
    """Two spellings of one name, which is a common cause of empty cells."""
    seen: dict[str, Hashable] = {}
    for name in names:
        letters = "".join(filter(str.isalnum, normalize("NFKC", str(name)).casefold()))
        if letters and seen.setdefault(letters, name) != name:
            return seen[letters], name
    return None
