"""Excel workbooks, through openpyxl."""

import datetime
import io
import re
import warnings
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from itertools import islice, pairwise
from typing import Any, cast

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.formats.cells import Line, Pool, Sheet
from fairmms.formats.numerals import is_numeral
from fairmms.formats.selection import ignoring_column, suspect
from fairmms.inputs.unchecked_table import warn

MIDNIGHT = " 00:00:00"
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<]*</[^<>]*>)"
    rb"\s*(?:<(?:\w+:)?v>([^<]*))?"
)
"""A cell's attributes, and the result that is saved with its formula."""
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col) ([^<>]*\bhidden=["'](?:1|true)[^<>]*)>""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def read_workbook(
    content: bytes, name: str | None, is_allocation: Callable[[list[Line]], bool] | None = None
) -> Sheet:
    """One sheet. A formula gives the result that was saved with it.

    Without a `name`, the sheet is the one that `is_allocation`, or else the one with numbers.
    """
    from zipfile import ZipFile

    from openpyxl import load_workbook

    try:
        with ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            stale = _inspect(archive)
            warnings.filterwarnings("ignore", module="openpyxl")
            book = load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            with closing(book):
                chosen = _choose(book, name, is_allocation)
                lines = list(_rows(chosen))
            # Read in this fast way, openpyxl tells nothing of formulas, merged or hidden cells.
            xml = archive.read(chosen._worksheet_path)
            uncalculated = _uncalculated(xml, stale=stale) if b"f>" in xml else []
            _fill(lines, uncalculated, _MERGED.findall(xml))
            hidden = set(_hidden(xml) if b"hidden=" in xml else ())
    except InputError:
        raise
    except Exception as error:  # A damaged workbook raises anything, from any of three parsers.
        raise InputError(f"cannot read it as an xlsx workbook: {error}") from None
    parted = {line.number for above, line in pairwise(lines) if line.number > above.number + 1}
    return Sheet(lines, "", parted, hidden, dict.fromkeys(uncalculated))


def check_read(
    sheet: Sheet, header: Line | None, body: Sequence[Line], columns: Sequence[int], *, as_is: bool
) -> None:
    """Refuse formulas with no saved result, and warn of hidden cells, among those that are read."""
    if not (sheet.uncalculated or sheet.hidden):
        return
    rows, read = dict.fromkeys(line.number for line in body), set(columns)
    for row, column in sheet.uncalculated:
        if column in read and (row in rows or (header and row == header.number)):
            whole = header and all((other, column) in sheet.uncalculated for other in rows)
            hint = f", or pass {ignoring_column(header, column)}" if whole and len(read) > 2 else ""
            raise InputError(
                f"row {row}, column {column + 1}: the formula was never calculated, and has no "
                f"saved result; recalculate and save the workbook in a spreadsheet program{hint}"
            )
    lines = [f"row {row}" for row in rows] + [f"column {at + 1}" for at in columns]
    if not as_is and (hidden := [line for line in lines if line in sheet.hidden]):
        suspect(hidden, "part of the table", "is hidden")


def _inspect(archive: Any) -> bool:
    """Check the size before any parsing, and tell whether the writer left formulas to be run."""
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    size_limits.check_count(unpacked, size_limits.MAX_UNPACKED_BYTES, "bytes unpacked")
    main = next((part for part in parts if part.filename.endswith("workbook.xml")), None)
    if main is None:
        raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
    for part in parts:
        if "worksheets/" in part.filename:
            size_limits.check_cells(archive.read(part).count(b"<c"), 0)
    return bool(re.search(rb"fullCalcOnLoad=.(1|true)", archive.read(main)))


def _choose(
    book: Any, wanted: str | None, is_allocation: Callable[[list[Line]], bool] | None
) -> Any:
    """Return the sheet that is `wanted`, or else the only one that holds suitable data."""
    sheets = book.worksheets
    if wanted is None:
        shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        filled = [sheet for sheet in shown if next(_rows(sheet), None)] or shown[:1]
        found = filled
        if len(found) > 1 and is_allocation:
            found = [sheet for sheet in found if is_allocation(list(_rows(sheet)))] or found
        holds = "an allocation" if len(found) == 1 else "a table of numbers"
        if len(found) > 1:
            found = list(filter(_has_numbers, found)) or found
        if len(found) == 1 < len(filled):
            warn(f"read the sheet {found[0].title!r}, the only one with {holds}")
    else:
        found = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
    if len(found) == 1:
        return found[0]
    titles = ", ".join(repr(sheet.title) for sheet in found or sheets)
    fault = "several sheets hold data" if found else f"there is no sheet {wanted!r}"
    flag = "--allocation-sheet" if is_allocation else "--sheet"
    raise InputError(f"{fault}; pass {flag} with one of {titles}")


def _has_numbers(sheet: Any) -> bool:
    head = islice(_rows(sheet), 50)
    return any(line.filled > 1 and any(map(is_numeral, line.cells[:50])) for line in head)


def _rows(sheet: Any) -> Iterator[Line]:
    sheet.reset_dimensions()  # Some programs store a wrong size, which would cut the table short.
    trim, cells = Pool().__getitem__, 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells += len(row)
        size_limits.check_cells(cells, number)
        if row.count(None) < len(row) and any(texts := [trim(_text(cell)) for cell in row]):
            yield Line(number, texts)


def _text(cell: object) -> str:
    if isinstance(cell, datetime.datetime):
        return str(cell).removesuffix(MIDNIGHT)
    if isinstance(cell, datetime.timedelta) and cell.days >= 0:
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if not isinstance(cell, float):
        return "" if cell is None else str(cell)
    text = repr(cell).removesuffix(".0")
    # A stored 1.234 is not in doubt, as the same text would be; a fourth decimal says so.
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text


def _uncalculated(xml: bytes, *, stale: bool) -> list[tuple[int, int]]:
    """The formulas with no result, and those with the 0 that some writers save in its place."""
    from openpyxl.utils import coordinate_to_tuple

    missing: list[tuple[int, int]] = []
    zeros: list[tuple[int, int]] = []
    calculated = False
    for formula in _FORMULA.finditer(xml):
        cell, result = _attributes(formula[1]), formula[2]
        if cell.get("t", "n") == "n" and (not result or (stale and float(result) == 0)):
            row, column = coordinate_to_tuple(cell["r"])
            (zeros if result else missing).append((row, column - 1))
        else:
            calculated = True
    if zeros and calculated:
        row, column = zeros[0]
        warn(f"row {row}, column {column + 1}: the formula's 0 may never have been calculated")
    return missing if calculated else sorted(missing + zeros)


def _fill(lines: list[Line], uncalculated: list[tuple[int, int]], merges: list[bytes]) -> None:
    """Mark missing results, and repeat a merged cell downward; a number, sideways too."""
    from openpyxl.utils import range_boundaries

    def find(number: int) -> int:
        return bisect_left(lines, number, key=lambda line: line.number)

    for number, _ in uncalculated:
        if find(number) == len(lines) or lines[find(number)].number != number:
            lines.insert(find(number), Line(number, []))
    width = max(
        [column + 1 for _, column in uncalculated] + [line.span for line in lines], default=0
    )
    size_limits.check_cells(width * len(lines), len(lines))
    for line in lines:
        line.cells.extend([""] * (width - len(line.cells)))
    for number, column in uncalculated:
        lines[find(number)].cells[column] = "#N/A"
    shared = []
    for merge in map(bytes.decode, merges):
        left, top, right, bottom = cast(tuple[int, int, int, int], range_boundaries(merge))
        rows = lines[find(top) : find(bottom + 1)]
        if rows and rows[0].number == top and left <= width:
            cell = rows[0].cells[left - 1]
            # What stands alone in its row is a title.
            number_in_table = is_numeral(cell) and rows[0].filled > 1
            if number_in_table:
                shared.append(merge)
            span = min(right, width) - left + 1 if number_in_table else 1
            for line in rows:
                line.cells[left - 1 : left - 1 + span] = [cell] * span
    if shared:
        warn(f"a merged number counts for each of its cells: {', '.join(sorted(shared)[:5])}")


def _hidden(xml: bytes) -> Iterator[str]:
    """Yield the hidden rows and columns of a sheet, as in `row 4` and `column 2`."""
    for tag, text in _HIDDEN.findall(xml):
        given = _attributes(text)
        if tag == b"row":
            yield f"row {given.get('r')}"
        else:
            last = min(int(given["max"]), 1 << 14)
            yield from (f"column {number}" for number in range(int(given["min"]), last + 1))


def _attributes(tag: bytes) -> dict[str, str]:
    return dict(re.findall(r"""(\w+)=["']([^"']*)""", tag.decode()))
