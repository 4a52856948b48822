"""Read the numbers of a table, and say where one is bad and what to do about it."""

from collections.abc import Iterator, Sequence

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.formats.cells import CUT_SHORT, ELLIPSES, FORBIDDEN, SAMPLE, Line, repeats, sample
from fairmms.formats.heading_words import LONG_FORM
from fairmms.formats.numerals import Numbers, holds_text, is_duration, is_value, numbers_for
from fairmms.formats.options import ReadOptions
from fairmms.formats.selection import ignoring_column, ignoring_row


def read_values(
    header: Line | None,
    body: Sequence[Line],
    columns: Sequence[int],
    options: ReadOptions,
    separator: str,
) -> Iterator[list[Number | None]]:
    """Yield the values of each line in turn. The caller may then clear that line.

    The mark of a forbidden item counts 0.
    """
    numbers = numbers_for(_punctuated(body, columns), options.decimal, separator)
    head = [Line(number, cells[:SAMPLE]) for number, cells in body[:SAMPLE]]
    numbers.update(dict.fromkeys(FORBIDDEN, 0))
    for line in body:
        try:
            yield list(map(numbers.__getitem__, map(line.cells.__getitem__, columns)))
        except InputError:
            _complain(header, head, line, columns, numbers)
            raise

    def place(cell: str) -> str:
        lines = (line for line in (*head, *body) if cell in line.cells)
        found = ((line, at) for line in lines for at in columns if cell in line.cells[at : at + 1])
        return next((f"row {line.number}, column {at + 1}" for line, at in found), "a later cell")

    try:
        numbers.check_units(place)
    except InputError as error:
        timed = [at for at in columns if at < SAMPLE and holds_text(sample(head, at))]
        flags = " ".join(ignoring_column(header, at) for at in timed)
        raise InputError(f"{error}, or pass {flags}" if timed else str(error)) from None


def _punctuated(body: Sequence[Line], columns: Sequence[int]) -> Iterator[tuple[str, str]]:
    """Yield each distinct cell that may show the decimal mark, with its place."""
    seen = set()
    for line in body:
        joined = "".join(line.cells)
        if "." in joined or "," in joined or not joined.isascii():
            for column in columns:
                if not (cell := line.cells[column]).isdigit() and cell not in seen:
                    seen.add(cell)
                    yield cell, f"row {line.number}, column {column + 1}"


def _complain(
    header: Line | None, body: Sequence[Line], line: Line, columns: Sequence[int], numbers: Numbers
) -> None:
    """Raise the error of the row's first bad cell, with its place and a way out."""
    for column in columns:
        try:
            numbers[line.cells[column]]
        except InputError as error:
            hint = ""
            seen = [at for at in columns if at < SAMPLE]
            worded = [at for at in seen if holds_text(sample(body, at), times=False)]
            if line.cells[column] in ELLIPSES:
                hint = f"; {CUT_SHORT}"
            elif len(worded) == len(seen):
                hint = "; words and units are not values, so write a plain number in each cell"
            elif column in worded:
                flags = " ".join(ignoring_column(header, at) for at in worded)
                hint = f"; to leave out what holds only text, pass {flags}"
                if columns[0] == 0 and all(repeats(sample(body, at)) for at in (0, column)):
                    hint = f"; {LONG_FORM}; if not, pass {flags}"
            elif not any(is_value(line.cells[at]) or is_duration(line.cells[at]) for at in columns):
                hint = f"; the row has no numbers: to leave it out, pass {ignoring_row(line)}"
            raise InputError(f"row {line.number}, column {column + 1}: {error}{hint}") from None
