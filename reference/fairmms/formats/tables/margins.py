"""Leave out what stands around a table: a title or a line of sizes above, and notes below."""

from collections.abc import Set
from dataclasses import replace

from fairmms.core.exact import quoted
from fairmms.formats import heading_words
from fairmms.formats.cells import FORBIDDEN, SAMPLE, Line, repeats
from fairmms.formats.numerals import holds_text, is_duration, is_numeral, is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.selection import ignoring_row, is_total, suspect
from fairmms.inputs.unchecked_table import warn


def without_title(lines: list[Line]) -> list[Line]:
    """Drop what stands above the table. A row with a number goes only if a header follows."""
    head = lines[:SAMPLE]
    width = max(line.span for line in head)
    margin = min(next(at for at, cell in enumerate(line.cells) if cell) for line in head)
    start = 0
    while start < len(head) - 1 and width - margin > 1 and _is_title(head[start], width - margin):
        start += 1
    for at, line in enumerate(head[:-1]):
        if at >= start and line.span == width and line.filled >= width - margin - 1:
            if not any(map(is_value, line.cells[:SAMPLE])) and line.filled > 1:
                # A row of names above this one is the header, however short it is.
                above = head[start:at]
                if all(2 * other.filled <= line.filled + 1 for other in above):
                    start = at
            break
    if start + 2 < len(head) and _groups_columns(*head[start : start + 3]):
        start += 1
    if start:
        warn(f"left out {_rows(lines[:start], 'above')}")
    return lines[start:]


def _is_title(line: Line, width: int) -> bool:
    first = next(filter(None, line.cells))
    if first.startswith("# ") and line.filled < width:
        return True
    # Over two columns, one name after an empty corner is a header.
    return line.filled == 1 and not is_value(first) and not (width == 2 and not line.cells[0])


def _groups_columns(line: Line, below: Line, first: Line) -> bool:
    """Whether this row of text stands over the real header, with a name for a group of columns."""
    corner, names = below.cells[0], below.cells[1 : below.span]
    if below.span < line.span or not all(names) or any(map(is_value, line.cells[:SAMPLE])):
        return False
    if corner == line.cells[0] != "" and heading_words.heads_names(corner):
        return True
    merged = corner == line.cells[0] or not all(line.cells[1 : below.span])
    titled = heading_words.heads_names(corner) and not heading_words.heads_names(line.cells[0])
    distinct = len(set(names)) == len(names) > 0 and _numbers(first) > 0
    return (titled or (merged and distinct)) and not any(map(is_value, below.cells[:SAMPLE]))


def without_sizes(
    lines: list[Line], separator: str, options: ReadOptions
) -> tuple[list[Line], ReadOptions]:
    """Drop a first line that counts the agents and the items, as in many benchmark files."""
    top, height, width = lines[0], len(lines) - 1, lines[:2][-1].span
    if top.span != 2 or sorted(top.cells[:2]) != sorted([str(height), str(width)]):
        return lines, options
    if len(top.cells) >= width:
        if separator == " ":
            warn(f"row {top.number} is read as values; if it is the size, pass {ignoring_row(top)}")
        return lines, options
    warn(f"left out row {top.number}, which gives the size of the table")
    if not options.layout and top.cells[0] != str(height):
        warn(f"by that size, the {width} agents are in columns; pass --layout rows if not")
        options = replace(options, layout="columns")
    return lines[1:], options


def without_notes(lines: list[Line], parted: Set[int], *, as_is: bool) -> list[Line]:
    """Drop the notes below the table: the last rows after a blank one, unless they hold values.

    If only a few rows of values stand below a blank row, they are kept with a warning.
    """
    # A blank row under the header, or between all rows, parts nothing from the table.
    gaps = [at for at, line in enumerate(lines) if at > 1 and line.number in parted]
    if not gaps or len(gaps) == len(lines) - 2 > 1 or (gaps == [2] and lines[1].number in parted):
        return lines
    model, end = max(lines[: gaps[0]][-20:], key=_numbers), len(lines)
    if not _numbers(model):
        return lines
    while end > gaps[0] and _is_note(lines[end - 1], model):
        end -= 1
    end = next((at for at in gaps if at >= end), len(lines))
    if end < len(lines):
        warn(f"left out {_rows(lines[end:], 'below')}, after a blank row")
    below = lines[gaps[0] : end]
    names = [line.cells[0] for line in below]  # In long form, they repeat.
    few = 0 < len(below) < min(5, gaps[0]) and not repeats(names)
    if few and not as_is and not any(map(is_total, names)):
        rows = [f"row {line.number}" for line in below]
        suspect(rows, "part of the table", "is below a blank row")
    return lines[:end]


def _is_note(line: Line, model: Line) -> bool:
    """Whether the line has no number, or has few and does not fit `model`, a row of values."""
    pairs = zip(line.cells[1:SAMPLE], model.cells[1:SAMPLE], strict=False)
    has_text = any(
        is_numeral(above) and holds_text([cell], times=False) and cell not in FORBIDDEN
        for cell, above in pairs
    )
    misfit = has_text or len(line.cells) < model.span
    return not _numbers(line) or (misfit and 2 * _numbers(line) <= _numbers(model))


def _numbers(line: Line) -> int:
    """Count the numbers and durations in a line."""
    cells = filter(None, line.cells[:SAMPLE])
    return sum(is_numeral(cell) or is_duration(cell) for cell in cells)


def _rows(lines: list[Line], side: str) -> str:
    first, last = lines[0], lines[-1]
    rows = f"row {first.number}" if first is last else f"rows {first.number} to {last.number}"
    return f"{rows} {side} the table: {quoted(next(filter(None, first.cells)))}"
