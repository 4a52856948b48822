"""A Markdown table, and others that are drawn with `|` and rules."""

import re

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.formats.cells import Line, Pool, Sheet
from fairmms.formats.pasted.latex import plain_text

_RULE = re.compile(r"^(?=.*[|+])(?=.*(?:--|:-|-:|==)|\|-)[-=:|+ \t]+$", re.MULTILINE)
_EMPHASIS = re.compile(r"(\*\*|__|[*_`])(.+)\1")


def looks_like_markdown(text: str) -> bool:
    return "|" in text[:100_000] and bool(_RULE.search(text[:100_000]))


def read_markdown(text: str) -> Sheet:
    """The cells of the rows. A line of prose is one cell, and so a title or a note."""
    size_limits.check_cells(text.count("|"), text.count("\n"))
    lines: list[Line] = []
    parted, trim = set(), Pool().__getitem__
    for number, row in enumerate(text.split("\n"), start=1):
        if _RULE.fullmatch(row):
            if lines and lines[-1].number in parted and any(line.filled > 1 for line in lines[:-1]):
                raise InputError(f"row {lines[-1].number} starts a second table; keep only one")
            continue
        cells = re.split(r"(?<!\\)\|", row)
        if any(cells := [trim(_plain(cell.strip())) for cell in cells]):
            lines.append(Line(number, cells))
        else:
            parted.add(number + 1)
    return Sheet(lines, "|", parted)


def _plain(cell: str) -> str:
    """The cell without emphasis, escapes, or the dollar signs of a formula."""
    if cell.isalnum():
        return cell
    while emphasis := _EMPHASIS.fullmatch(cell):
        cell = emphasis[2]
    if len(cell) > 2 and cell[0] == cell[-1] == "$":
        return plain_text(cell)
    return re.sub(r"\\([|*_$])", r"\1", cell)
