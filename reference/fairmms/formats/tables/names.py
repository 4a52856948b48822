"""Tell the column of names from the columns of values, and from those that are neither."""

import re
from collections.abc import Sequence
from itertools import takewhile

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats import heading_words as words
from fairmms.formats.cells import SAMPLE, Line, counts, sample, without_marks
from fairmms.formats.numerals import holds_text, is_duration, is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.selection import ignoring
from fairmms.inputs.unchecked_table import warn

_DATE = re.compile(r"\d{1,4}[^\d:,] ?\d{1,2}[^\d:,] ?\d{1,4}")


class _Column:
    """A column's heading and its first cells. Costly tests are computed only on demand."""

    def __init__(self, at: int, header: Line | None, body: Sequence[Line]) -> None:
        self.at, self._body = at, body
        self.title = header.cells[at] if header else None
        self.heading = words.plain(self.title or "")

    def __str__(self) -> str:
        return f"{self.at + 1} ({quoted(self.title)})" if self.title else str(self.at + 1)

    @property
    def cells(self) -> list[str]:
        return sample(self._body, self.at)

    @property
    def is_distinct(self) -> bool:
        return all(self.cells) and len(set(self.cells)) == len(self.cells)

    @property
    def has_dates(self) -> bool:
        return holds_text(self.cells) and all(map(_DATE.match, filter(None, self.cells)))

    @property
    def has_words(self) -> bool:
        return holds_text(self.cells) and _are_words(list(filter(None, self.cells)))

    @property
    def has_labels(self) -> bool:
        """Whether the cells look like identifiers.

        They do if they count upward, or are long numbers of one length that are not all round.
        """
        cells = self.cells
        long = len(set(map(len, cells))) == 1 and len(cells[0]) > 3 and "".join(cells).isdecimal()
        return counts(cells, 2) or (long and any(cell[-1] != "0" for cell in cells))

    @property
    def is_remark(self) -> bool:
        if self.heading in words.REMARK:
            return not any(map(is_value, self.cells))
        return self.heading in words.AGENT and self.at > 0 and not any(self.cells)


def split_columns(
    header: Line | None, body: Sequence[Line], kept: Sequence[int], options: ReadOptions
) -> tuple[list[int], list[int]]:
    """Return the columns that make up a name, and those of values. Warn of any others."""
    columns = [_Column(at, header, body) for at in kept]
    # In a single row, a word is as likely a spoiled value.
    telling = options.names is not False and (len(body) > 1 or columns[0].has_dates)
    lead = _leading_text(columns) if telling else []
    if len(lead) > 1 and not header:
        flags = ignoring(*(f"column {column.at + 1}" for column in lead[:-1]))
        raise InputError(
            f"there are several text columns ({', '.join(map(str, lead))}) and no header; "
            f"pass {flags} if the last has the names"
        )
    if options.names is None:
        name = _name_column(columns, lead, body, across=options.layout == "columns")
    else:
        name = columns[0] if options.names else None
    if options.layout == "choices":
        lead = [column for column in lead if not _could_name(column)]
    names = _distinguishing(name, lead) if name else []
    rest = [column for column in columns if column not in names]
    others = [
        column
        for column in rest
        if column in lead
        or column.is_remark
        or (name and _describes(column, name, rest[-1].at, options))
    ]
    if others:
        warn(f"left out what does not look like values: column {', '.join(map(str, others))}")
    values = [column.at for column in rest if column not in others]
    return [column.at for column in names], values


def _leading_text(columns: Sequence[_Column]) -> list[_Column]:
    """Return the columns of text that stand before the values.

    If the values are text too, the list ends with the first column that could hold names.
    """
    before = takewhile(
        lambda column: (
            column.has_words or column.has_dates or column.has_labels or column.is_remark
        ),
        columns[:SAMPLE],
    )
    lead = [column for column in before if column.has_words or column.has_dates]
    while lead and not any(without_marks(lead[-1].cells)):
        lead.pop()  # It is an item, and forbidden to every agent who has a cell for it.
    after = columns[columns.index(lead[-1]) + 1 :] if lead else []
    if any(is_value(cell) or is_duration(cell) for column in after[:5] for cell in column.cells):
        return lead
    first = next((at for at, column in enumerate(lead) if _could_name(column)), -1)
    return lead[: first + 1] if len(after) + len(lead) > first + 1 else []


def _could_name(column: _Column) -> bool:
    is_filled = any(without_marks(column.cells))
    return column.has_words and is_filled and not column.is_remark and "@" not in column.cells[0]


def _name_column(
    columns: Sequence[_Column], lead: Sequence[_Column], body: Sequence[Line], *, across: bool
) -> _Column | None:
    """Choose the column that holds the names, if there is one."""
    for titles in (words.ITEM, words.AGENT) if across else (words.AGENT,):
        for column in columns:
            if column.heading in titles and holds_text(column.cells):
                return column
    if worded := list(filter(_could_name, lead)):
        # A column with gaps, or with a few words such as groups, gives way to a later one.
        cells = worded[0].cells
        few = 2 * len(set(cells)) <= len(cells) or not all(cells)
        return next((column for column in worded if few and column.is_distinct), worded[0])
    first = next((column for column in columns if not column.is_remark), None)
    if first and (first.title == "" or words.heads_names(first.title or "")):
        return first if _has_names(first, body) else None
    for column in lead:
        if column.is_distinct and (across or column.has_words):
            return column
    if not first or (first in lead and first.has_dates):
        return None
    return first if _has_names(first, body) else None


def _distinguishing(name: _Column, lead: Sequence[_Column]) -> list[_Column]:
    """Return the column of names, and the next one too if that tells repeated names apart."""
    for other in lead:
        if other.at == name.at + 1 and _could_name(other):
            distinct, pairs = len(set(name.cells)), set(zip(name.cells, other.cells, strict=True))
            few = 2 * distinct > len(pairs) or other.heading in words.AGENT
            if few and distinct < len(pairs) == len(name.cells):
                warn(f"a name is made of columns {name} and {other}")
                return [name, other]
    return [name]


def _describes(column: _Column, name: _Column, last: int, options: ReadOptions) -> bool:
    """Whether the column holds a second name or an identifier for each row, and not values."""
    before = column.at < name.at
    if before and (column.title == "" or column.heading in words.AGENT | words.SERIAL):
        return True
    titled = name.heading in words.AGENT
    if column.heading in words.SERIAL and (options.names or (titled and holds_text(name.cells))):
        return True
    if column.heading in words.AGENT and holds_text(column.cells):
        return True
    title = column.title or ""
    personal = column.heading in words.AGENT or words.stem(title).endswith(" id")
    numbering = column.heading in words.SERIAL or (personal and words.heads_numbers(title))
    return (
        not options.keep_totals and (numbering or column.at < name.at < last) and column.has_labels
    )


def _has_names(column: _Column, body: Sequence[Line]) -> bool:
    """Decide whether this column holds names. If that is unclear, raise `InputError`."""
    if column.title == "" or column.heading in words.ONLY_HEADINGS:
        return True
    cells, number = list(filter(None, column.cells)), column.at + 1
    texts = [cell for cell in without_marks(cells) if not is_value(cell) and not is_duration(cell)]
    if column.title and words.heads_names(column.title):
        if cells and all(map(is_value, cells)):
            warn(
                f"column {number} is read as names; --no-names makes {quoted(column.title)} an item"
            )
        return True
    if not texts:
        if column.title and counts(cells, 3):
            warn(f"column {number} counts upward but is read as values; --names makes it names")
        return False
    if _are_words(cells):
        return True
    line = next(line for line in body if line.cells[column.at] == texts[0])
    raise InputError(
        f"row {line.number}, column {number}: {quoted(texts[0])} is not a number; "
        f"pass --names if column {number} holds names"
    )


def _are_words(cells: Sequence[str]) -> bool:
    """Whether most cells are words. One like `12 kg` is taken for a spoiled number."""
    wordy = [cell for cell in cells if not is_value(cell) and not re.match(r"\W*\d", cell)]
    return 2 * len(wordy) > len(cells)
