"""Lists of choices: a row for each agent that names her items, best first."""

import re
from collections.abc import Sequence

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats import heading_words as words
from fairmms.formats.cells import SAMPLE, Line, clean_name, repeats
from fairmms.formats.numerals import is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.tables.shapes import BUDGETS
from fairmms.inputs.unchecked_table import UncheckedTable, spread, warn

_FLAG = "ranked choices, best first; pass --layout choices to score them"


def read_choices(
    agents: Sequence[str], headings: Sequence[str], body: Sequence[Line], columns: Sequence[int]
) -> UncheckedTable:
    """The rank that each agent gives each item that anyone chose."""
    ranks: list[dict[str, int]] = []
    for line in body:
        chosen = [clean_name(line.cells[at]) for at in columns if line.cells[at]]
        ranks.append({item: rank for rank, item in enumerate(chosen, start=1)})
        if len(ranks[-1]) < len(chosen):
            twice = next(item for item in chosen if chosen.count(item) > 1)
            raise InputError(f"row {line.number}: {quoted(twice)} is chosen twice")
    items, rows = spread(ranks)
    if not set(headings).isdisjoint(items):
        warn("the first row is read as headings, but names items; --no-header makes it an agent")
    if any(not name.isdecimal() for name in set(items).intersection(agents)):
        warn("the first column is read as names, but names items; --no-names makes it a choice")
    return UncheckedTable(agents, items, rows, lambda a, g: f"row {body[a].number}, {items[g]!r}")


def lists_choices(
    headings: Sequence[str], body: Sequence[Line], columns: Sequence[int], options: ReadOptions
) -> bool:
    """Decide whether the table is to be read as ranked choices.

    That needs `--layout choices` or `--scoring`. Without them, a table that looks like choices gets
    an error or a warning that suggests the flag.
    """
    if options.layout or options.keep_totals or not 1 < len(columns) < 50:
        return options.layout == "choices"
    rows = [[line.cells[at] for at in columns if line.cells[at]] for line in body[:SAMPLE]]
    cells = {cell.casefold() for row in rows for cell in row}
    # An item recurs in other columns, and never in one row.
    if not cells or sum(map(repeats, rows)) > len(rows) // 10 or not words.ANSWER.isdisjoint(cells):
        return False
    recurs = len(cells) < len({pair for row in rows for pair in enumerate(row)})
    is_titled = bool(headings) and all(map(_heads_choice, headings))
    if not any(is_value(cell) or re.match(r"\W*\d", cell) for cell in cells):
        if options.scoring:
            return True
        if is_titled:
            raise InputError(f"row {body[0].number} and those below look like {_FLAG}")
    elif is_titled and recurs and all(re.fullmatch(r"[1-9]\d{0,8}", cell) for cell in cells):
        if {sum(map(int, row)) for row in rows} in ({budget} for budget in BUDGETS):
            return False
        if options.scoring:
            return True
        warn(f"the numbers are read as values, but look like {_FLAG}, or --layout rows if not")
    return False


def _heads_choice(heading: str) -> bool:
    """Whether this is like `2nd choice`, `Preference 2` or a bare `2nd`, and unlike `2nd floor`."""
    stem = words.stem(heading)
    is_ordinal = re.fullmatch(r"(?i)\d+(st|nd|rd|th)|first|second|third|fourth|fifth", heading)
    return bool(is_ordinal) or not words.CHOICE.isdisjoint([stem, *stem.split()])
