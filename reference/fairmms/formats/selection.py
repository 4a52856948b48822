"""Leave out the rows and columns that are neither agents nor items: totals, and `--ignore`."""

import re
import shlex
from collections.abc import Hashable, Sequence
from fractions import Fraction

from fairmms.core.errors import InputError
from fairmms.formats import heading_words
from fairmms.formats.cells import Line, clean_name
from fairmms.formats.numerals import is_numeral, is_value
from fairmms.inputs.unchecked_table import UncheckedTable, warn

_ROUNDING = Fraction(1, 100)
"""How far a total that is called one may be from the sum of the rounded values that are shown."""


class Ignored:
    """Tells whether a name is to be left out, and remembers the names that never came up."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = set(map(clean_name, [names] if isinstance(names, str) else names))
        self._unseen = set(self._names)

    def __call__(self, name: Hashable) -> bool:
        if not self._names or (name := clean_name(str(name))) not in self._names:
            return False
        self._unseen.discard(name)
        return True

    def numbered_rows(self, lines: list[Line]) -> list[Line]:
        """Drop the rows that `--ignore` names by number, as in `row 3`."""
        places = self._places("row", lines)
        return [line for line in lines if line.number not in places] if places else lines

    def named_rows(self, body: list[Line]) -> list[Line]:
        """Drop the rows whose first cell is text that `--ignore` names.

        Such rows must go before they are read as numbers. A row that starts with a number can still
        be dropped later.
        """
        if not self._names:
            return body
        return [row for row in body if is_value(row.cells[0]) or not self(row.cells[0])]

    def columns(self, lines: list[Line], header: bool | None) -> set[int]:
        """Return the columns that `--ignore` names, by number or by their heading."""
        if not self._names:
            return set()
        top, below = lines[0].cells, lines[:2][-1].cells
        texts = [
            at for at, cell in enumerate(top[: len(below)]) if at and cell and not is_value(cell)
        ]
        titled = (is_numeral(below[at]) or heading_words.heads_names(top[at]) for at in texts)
        corner = not top[0] or heading_words.plain(top[0]) in heading_words.ONLY_HEADINGS
        headed = (
            header or not any(map(is_value, top)) or (header is None and (corner or any(titled)))
        )
        named = {
            at
            for at, cell in enumerate(top)
            if headed and (header or not is_value(cell)) and self(cell)
        }
        return named | {number - 1 for number in self._places("column", lines)}

    def _places(self, noun: str, lines: list[Line]) -> set[int]:
        """The numbers of `row 3` or `column 3`, unless that is a name in the file."""
        found = set()
        for name in self._names:
            match = re.fullmatch(rf"{noun} ([1-9]\d{{0,8}})", name)
            if match and not any(name in line.cells for line in lines):
                last = lines[-1].number if noun == "row" else max(len(line.cells) for line in lines)
                if int(match[1]) <= last and self(name):
                    found.add(int(match[1]))
        return found

    def apply(self, table: UncheckedTable) -> UncheckedTable:
        """Drop the ignored agents and items, and refuse a name that matched nothing."""
        agents = [agent for agent, name in enumerate(table.agents) if not self(name)]
        items = [item for item, name in enumerate(table.items) if not self(name)]
        if self._unseen:
            raise InputError(f"--ignore {min(self._unseen)!r} names no row and no column")
        return table.keeping(agents, items)


def ignoring(*names: Hashable) -> str:
    """The flags that leave these out, ready for a shell.

    >>> print(ignoring("Total", "Ann's", "in $"))
    --ignore 'Total' --ignore "Ann's" --ignore 'in $'
    """
    texts = (clean_name(str(name)) for name in names)
    words = (repr(text) if re.fullmatch(r"[\w ']*", text) else shlex.quote(text) for text in texts)
    return " ".join(f"--ignore {word}" for word in words)


def ignoring_row(line: Line) -> str:
    """Return the `--ignore` flag that leaves out this line.

    The flag names the line's text only if that is all that it holds. Otherwise it gives the line's
    number, since in long form a name would take other rows too.
    """
    name = line.cells[0]
    usable = line.filled == 1 and 0 < len(name) < 60 and not (is_value(name) or name[0].isdigit())
    return ignoring(name if usable else f"row {line.number}")


def ignoring_column(header: Line | None, column: int) -> str:
    """Return the `--ignore` flag that leaves out this column."""
    name = header.cells[column] if header else ""
    usable = header and header.cells.count(name) == 1 and not any(map(is_value, header.cells))
    return ignoring(name if usable and 0 < len(name) < 60 else f"column {column + 1}")


def suspect(names: Sequence[Hashable], role: str, reason: str) -> None:
    """Warn that these rows or columns are read in a `role` that they may not have."""
    listed = ", ".join(map(repr, names[:20]))
    if len(names) > 20:
        listed += f" and {len(names) - 20:,} more"
    if len(names) > 1:
        listed = f"each of {listed}"
    warn(
        f"{listed} is read as {role}, but {reason}; "
        f"pass {ignoring(*names[:20])} to leave it out, or --as-is to keep it"
    )


def without_totals(table: UncheckedTable) -> UncheckedTable:
    """Drop each row or column that is the sum of the others and is unnamed or named as a total."""
    agents = [at for at, name in enumerate(table.agents) if not is_total(name)]
    items = [at for at, name in enumerate(table.items) if not is_total(name)]
    return table.keeping(_kept(table, agents, items, "agent"), _kept(table, items, agents, "item"))


def is_total(name: Hashable) -> bool:
    """Whether the name, or the lack of one, suggests a total."""
    heading = heading_words.plain(str(name))
    is_called_so = not heading_words.TOTAL.isdisjoint(heading.split())
    return name == "" or is_called_so or heading in heading_words.AVERAGE


def _kept(table: UncheckedTable, plain: list[int], across: list[int], noun: str) -> list[int]:
    """Return the agents or the items to keep, and warn of those that look like totals.

    `plain` lists those whose names suggest no total, and `across` does so for the other direction.
    """
    names = table.agents if noun == "agent" else table.items

    def cell(at: int, other: int) -> Fraction:
        return Fraction((table.rows[at][other] if noun == "agent" else table.rows[other][at]) or 0)

    def adds_up(at: int, parts: Sequence[int], slack: Fraction | int) -> bool:
        return bool(parts and across) and all(
            abs(cell(at, other) - sum(cell(part, other) for part in parts))
            <= slack * abs(cell(at, other))
            for other in across[:200]
        )

    kept = set(range(len(names)))
    for at in sorted(kept.difference(plain)):
        name = names[at]
        if adds_up(at, plain, _ROUNDING if name else 0):
            kept.remove(at)
            what = repr(name) if name else f"the unnamed {noun} {at + 1}"
            undo = "; --keep-totals keeps it" if name else ""
            warn(f"left out {what}, the total of the other {noun}s{undo}")
        elif not name:
            break
        else:
            suspect([name], f"an {noun}", "is named like a total or an average")
    return sorted(kept)
