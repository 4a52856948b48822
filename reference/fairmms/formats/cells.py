"""A sheet of text cells, whether it came from CSV, a workbook or JSON records."""

import unicodedata
from collections.abc import Collection, Sequence, Set
from typing import NamedTuple

SAMPLE = 200
"""How many rows or columns are looked at to tell names from numbers."""
FORBIDDEN = frozenset("xX\xd7")
"""In place of a value, each of these says that the item may not go to the agent."""
ELLIPSES = frozenset(("...", "..", "\u2026", "\u22ee", "\u22ef", "\u22f1"))
CUT_SHORT = (
    "the table was cut short with '...', so values are missing; paste all of it, "
    "as df.to_string() and array.tolist() print it"
)


class Line(NamedTuple):
    """A row that is not empty, with its number in the file. Its cells are trimmed."""

    number: int
    cells: list[str]

    @property
    def span(self) -> int:
        """The length without the empty cells at the end."""
        span = len(self.cells)
        while span and not self.cells[span - 1]:
            span -= 1
        return span

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return len(self.cells) - self.cells.count("")


class Sheet(NamedTuple):
    """Lines, and what else the file shows. Rows go by their numbers, columns count from 0."""

    lines: list[Line]
    separator: str = ""
    parted: Set[int] = frozenset()
    """The rows that stand below a blank one."""
    hidden: Set[str] = frozenset()
    """Such as `row 4` and `column 2`."""
    uncalculated: Collection[tuple[int, int]] = ()
    bare: bool = False
    """Whether the format has no place for names, so that every cell is a value."""


class Pool(dict[str, str]):
    """Trims cells, and keeps one copy of each: a large table repeats a few values."""

    def __missing__(self, cell: str) -> str:
        trimmed = cell.strip().strip("\0\u200b\u200e\u200f\ufeff")
        if len(self) < 1 << 17:
            self[cell] = trimmed
        return trimmed


def clean_name(name: str) -> str:
    """A name as it is stored and matched: composed accents, and single spaces between words."""
    name = " ".join(name.strip("\0").split())
    if name.isascii():
        return name
    return unicodedata.normalize("NFC", name.encode("utf-8", "replace").decode())


def sample(lines: Sequence[Line], column: int) -> list[str]:
    """Return the first `SAMPLE` cells of a column."""
    return [line.cells[column] for line in lines[:SAMPLE]]


def counts(cells: Sequence[str], least: int) -> bool:
    """Whether there are `least` cells or more, and they go up in steps of one."""
    if len(cells) < least or not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    return all(int(cell) == int(cells[0]) + step for step, cell in enumerate(cells))


def repeats(cells: Sequence[object]) -> bool:
    return len(set(cells)) < len(cells)


def without_marks(cells: Sequence[str]) -> list[str]:
    """Drop each `x` that forbids an item. One that stands alone is kept, as it may be a name."""
    if set(cells) <= FORBIDDEN and not repeats(cells):
        return list(cells)
    return [cell for cell in cells if cell not in FORBIDDEN]
