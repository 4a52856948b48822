"""CSV, TSV and their relatives."""

import csv
import re
from collections.abc import Iterator

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.formats.cells import Line, Pool, Sheet
from fairmms.formats.pasted.data_frames import read_data_frame

_DECLARED = re.compile(r'\s*"?sep=([^\n])"?[,;\t ]*(?=\n|\Z)', re.IGNORECASE)


def read_delimited(text: str) -> Sheet:
    if declared := _DECLARED.match(text):
        separator = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator(text)
    if separator == " ":
        if frame := read_data_frame(text):
            return frame
        text = re.sub(r"(?m)^ +| +$", "", re.sub(r"[ \t]+", " ", text))
    elif '" ' in text:
        text = re.sub(rf'(?m)" ++(?={re.escape(separator)}|$)', '"', text)
    breaks = text.count("\n")
    size_limits.check_cells(text.count(separator) + breaks, breaks)
    trim = Pool().__getitem__
    lines, number = [], 1
    parted = set()
    try:
        reader = csv.reader(_split(text), delimiter=separator, skipinitialspace=True, strict=True)
        for row in reader:
            cells = list(map(trim, row))
            if not any(cells):
                parted.add(reader.line_num + 1)
            else:
                lines.append(Line(number, cells))
            number = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        if "field limit" in str(error):
            fault = f"a cell is over the limit of {csv.field_size_limit():,} characters"
            raise InputError(f"row {number}: {fault}, or a quote is not closed") from None
        raise InputError(f"row {number}: a quoted cell is not closed properly ({error})") from None
    return Sheet(lines, separator, parted)


def _split(text: str) -> Iterator[str]:
    """Yield the lines one at a time, each with its line end."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _separator(text: str) -> str:
    """Guess the separator: the first of tab, semicolon, bar and comma that most rows have.

    The comma is tried late and the space last, since either may be part of a number.
    """
    sample = re.sub(r'"[^"]*"', "0", text[:2_000_000]).split("\n", 200)[:200]
    rows = [re.sub(r"(?<=[,;])\t", "", row.strip(" ")) for row in sample if row.strip()]
    rows = [row for row in rows if not row.startswith("#")] or rows
    for separator in "\t;|,":
        having = [separator in row.rstrip() for row in rows]
        if 2 * sum(having) > len(rows) or (len(rows) > 2 and all(having[-2:])):
            return separator
    return next((mark for mark in ",;\t " if any(mark in row for row in rows)), ",")
