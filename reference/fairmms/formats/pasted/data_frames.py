"""What pandas prints: an index on the left, and columns that align to the right."""

import re
from itertools import pairwise

from fairmms.core.errors import InputError
from fairmms.formats.cells import CUT_SHORT, Line, Sheet, counts
from fairmms.formats.numerals import is_value
from fairmms.inputs.unchecked_table import MAX_CELLS

_SHAPE = re.compile(r"^ {0,8}\[(\d{1,9}) rows x (\d{1,9}) columns\]\s*\Z", re.MULTILINE)


def read_data_frame(text: str) -> Sheet | None:
    """The frame's cells, or `None` if the text is not aligned so. Names may contain spaces."""
    if ".." in text and len(re.findall(r"(?<!\S)\.\.\.?(?!\S)", text)) > 1:
        raise InputError(CUT_SHORT)
    if len(text) > MAX_CELLS // 2:
        return None  # Nobody pastes so much, and the plain reader checks the limits.
    # A wide frame comes in blocks, each with the index, and with a backslash if another follows.
    blocks = re.split(r"\n *\n", _SHAPE.sub("", text).rstrip().lstrip("\n"))
    rows: list[list[str]] = []
    for at, block in enumerate(blocks):
        header, *body = (line.rstrip() for line in block.split("\n"))
        is_continued = header.endswith(" \\")
        cells = _split(header.removesuffix("\\").rstrip(), body)
        if cells is None or (at + 1 < len(blocks) and not is_continued):
            return None
        if is_continued and at + 1 == len(blocks):
            raise InputError("the table was cut short: its header ends in \\, and nothing follows")
        if rows and [row[0] for row in rows] != [row[0] for row in cells]:
            return None
        rows = [[*old, *new[1:]] for old, new in zip(rows, cells, strict=True)] if rows else cells
    shape = _SHAPE.search(text)
    if shape and (int(shape[1]), int(shape[2])) != (len(rows) - 1, len(rows[0]) - 1):
        raise InputError(f"the table was cut short: it does not have its {shape[0].strip()}")
    return Sheet([Line(number, row) for number, row in enumerate(rows, start=1)], ",")


def _split(header: str, body: list[str]) -> list[list[str]] | None:
    """The cells of one block, or `None` if it is no block of a frame."""
    corner = ""
    if (
        len(body) > 1
        and len(body[0]) < len(body[1])
        and not any(map(is_value, body[0].split()[1:]))
    ):
        # The name of the index has a line of its own, below that of the columns, if they have one.
        corner, *body = body
        header = re.sub(r"^\S+(?: \S+)*(?=  )", lambda name: " " * len(name[0]), header)
    if not body or is_value(corner) or "  " in corner:
        return None
    titles, is_indented = header.split(), header.startswith("  ")
    is_numbered = all(map(str.isdecimal, titles))  # Such headings do not align with their columns.
    if len(titles) > 1 and not (corner or is_numbered) and "  " in header:
        header = header.rjust(len(body[0]))  # Pasting may have lost the spaces before it.
    rows = None if is_numbered else _by_alignment(header, body)
    # Two numbers above the rest may give the size of a plain matrix.
    may_be_size = is_numbered and len(titles) == 2 and str(len(body)) in titles
    is_default = titles[:1] == ["0"] and counts(titles, 2)
    if not rows and (is_default or (is_indented and not may_be_size)):
        most = len(titles) if is_numbered else -1
        rows = [["", *titles], *(line.strip().rsplit(None, most) for line in body)]
        if any(" " in row[0] and is_value(row[0].split()[0]) for row in rows if row):
            return None
    if not rows or any(len(row) != len(rows[0]) or "  " in row[0] for row in rows):
        return None
    rows[0][0] = corner
    return rows


def _by_alignment(header: str, body: list[str]) -> list[list[str]] | None:
    """Cut the lines of a printed frame into cells by their alignment, or return `None`.

    The index ends before the header begins, and a column where a word ends in every line.
    """
    indent = len(header) - len(header.lstrip())
    if any(len(line) != len(header) for line in body) or "  " not in body[0] + header:
        return None
    gaps = [at for at in range(1, indent) if all(line[at] == " " for line in body)]
    if not gaps:
        return None
    ends = [word.end() for word in re.finditer(r"\S+", header)]
    edges = [end for end in ends if all(_ends_word(line, end) for line in body)]
    spans = list(pairwise([0, gaps[-1], *edges]))
    rows = [[line[start:end].strip() for start, end in spans] for line in (header, *body)]
    for index, *cells in rows[1:]:
        if not index or any(" " in cell and is_value(cell.split()[-1]) for cell in cells):
            return None
    return rows


def _ends_word(line: str, end: int) -> bool:
    return line[end - 1] != " " and line[end : end + 1] in ("", " ")
