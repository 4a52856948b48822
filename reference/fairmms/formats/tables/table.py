"""From a sheet of text to an unchecked table: a row for each agent, or a line for each value.

One rule governs this folder. A table that has a plain reading (a header, names, and numbers under
them) is read that way. A guess from its shape or its wording may add a warning, but it never
refuses the table and never drops a line of values.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.formats.cells import FORBIDDEN, SAMPLE, Line, Sheet, clean_name
from fairmms.formats.numerals import is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.selection import Ignored, ignoring_row
from fairmms.formats.tables.choices import lists_choices, read_choices
from fairmms.formats.tables.header import has_header
from fairmms.formats.tables.layout import question_layout
from fairmms.formats.tables.long_form import long_columns, read_long
from fairmms.formats.tables.margins import without_notes, without_sizes, without_title
from fairmms.formats.tables.names import split_columns
from fairmms.formats.tables.values import read_values
from fairmms.formats.workbook import check_read
from fairmms.inputs.unchecked_table import UncheckedTable, check_size, numbered


def read_table(sheet: Sheet, options: ReadOptions, ignored: Ignored) -> UncheckedTable:
    """Find the names and the values in a sheet of cells.

    This consumes the sheet's lines, to keep a large file from being in memory twice.
    """
    if sheet.bare:
        options = replace(options, header=bool(options.header), names=bool(options.names))
    if not sheet.lines:
        raise InputError("the file is empty: row 1, column 1 holds nothing")
    if not (lines := ignored.numbered_rows(sheet.lines)):
        raise InputError("--ignore leaves no row")
    lines, options = without_sizes(lines, sheet.separator, options)
    lines, columns = _extent(lines, sheet.parted, options, ignored)
    if long := long_columns(lines, columns, options):
        check_read(sheet, None, lines, long[:3], as_is=options.keep_totals)
        return read_long(lines, long, options, sheet.separator)
    headed = has_header(lines, columns, options.names) if options.header is None else options.header
    header, body = (lines[0], lines[1:]) if headed else (None, lines)
    if not body:
        raise InputError(f"row {lines[0].number} holds names, and no row of values follows")
    names, columns = split_columns(header, body, columns, options)
    if not columns:
        raise InputError(f"row {body[0].number} has no values: there is only a column of names")
    size_limits.check_names(len(body), len(columns))
    check_size(len(body), len(columns))
    check_read(sheet, header, body, [*names, *columns], as_is=options.keep_totals)

    across = options.layout == "columns"
    numbers = [line.number for line in body]
    down_noun, across_noun = ("item", "agent") if across else ("agent", "item")
    down: Sequence[str] = [clean_name(" ".join([line.cells[at] for at in names])) for line in body]
    corner = None if not any(down) else header.cells[names[0]] if header else ""
    down = down if any(down) else numbered(down_noun, len(body), 1)
    headings = [clean_name(header.cells[column]) for column in columns] if header else []
    if lists_choices(headings, body, columns, options):
        return read_choices(down, headings, body, columns)
    headings = headings or list(numbered(across_noun, len(columns), 1))
    forbidden = {
        (name, heading)
        for name, line in zip(down, body, strict=True)
        if not FORBIDDEN.isdisjoint(line.cells)
        for heading, column in zip(headings, columns, strict=True)
        if line.cells[column] in FORBIDDEN
    }
    rows = []
    values = read_values(header, body, columns, options, sheet.separator)
    for line, row in zip(body, values, strict=True):
        rows.append(row)
        line.cells.clear()
    if forbidden and sum(len(row) - row.count(None) for row in rows) == len(forbidden):
        raise InputError("the table has marks and no numbers; x forbids an item, and 1 approves it")
    table = UncheckedTable(
        down,
        headings,
        rows,
        lambda row, column: f"row {numbers[row]}, column {columns[column] + 1}",
        forbidden=forbidden,
    )
    if not options.layout and not options.keep_totals:
        question_layout(table, corner, is_headed=headed)
    return table.transposed() if across else table


def _extent(
    lines: list[Line], parted: Set[int], options: ReadOptions, ignored: Ignored
) -> tuple[list[Line], list[int]]:
    """The lines and columns of the table, without its margins and what `--ignore` names."""
    if options.header is not False:
        lines = without_title(lines)
    lines = lines[:1] + ignored.named_rows(lines[1:])
    lines = without_notes(lines, parted, as_is=options.keep_totals)
    if options.layout == "choices":
        width = max(line.span for line in lines)
        check_size(len(lines), width)
        lines = [Line(number, cells + [""] * (width - len(cells))) for number, cells in lines]
    unwanted = ignored.columns(lines, options.header)
    columns = [column for column in _columns(lines) if column not in unwanted]
    if not columns:
        raise InputError("--ignore leaves no column")
    return lines, columns


def _columns(lines: Sequence[Line]) -> list[int]:
    """The columns that are not empty. Every row must reach the last of them."""
    top = lines[0]
    width = top.span
    for line in lines:
        if len(line.cells) > width and (width := max(width, line.span)) > len(top.cells):
            shifted = all(len(row.cells) == len(top.cells) + 1 for row in lines[1:SAMPLE])
            hint = "; if the names have no heading, start that row with a separator"
            if is_value(top.cells[-1]) and len(top.cells) < 3 and len(lines) > 2:
                hint = f"; if row {top.number} is no part of the table, pass {ignoring_row(top)}"
            elif not shifted or is_value(top.cells[-1]):
                hint = ""
            raise InputError(
                f"row {line.number}, column {len(top.cells) + 1}: the row has {line.span} cells, "
                f"but row {top.number} has {len(top.cells)}{hint}"
            )
    for line in lines:
        if len(line.cells) < width:
            raise InputError(
                f"row {line.number}, column {len(line.cells) + 1}: the row ends early, with "
                f"{len(line.cells)} of {width} cells; if it is a remark, pass {ignoring_row(line)}"
            )
    size_limits.check_names(0, width)
    return [column for column in range(width) if any(line.cells[column] for line in lines)]
