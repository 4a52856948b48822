"""Write a grid of cells as a file, and follow the flags that a message advises."""

import csv
import io
import re
import shlex

from openpyxl import Workbook

_WORD = r"""(?:'[^']*'|"[^"]*")+"""
_FLAG = (
    rf"--ignore (?:{_WORD}|[\w@%+=:,./-]+)|--forbid (?:{_WORD}|[\w@%+=:,./-]+)"
    r"|--layout \w+|--decimal \w+|--scoring borda"
    r"|--(?:no-)?(?:header|names)|--as-is|--keep-totals|--mixed|--chores|--constraints"
)


def grid(text):
    """Rows are parted by ` / `, and cells by commas."""
    return [row.split(",") for row in text.split(" / ")]


def transposed(rows):
    return list(map(list, zip(*rows, strict=True)))


def as_text(rows, separator=","):
    csv.writer(stream := io.StringIO(), delimiter=separator).writerows(rows)
    return stream.getvalue()


def as_workbook(rows, merged=(), hidden=()):
    """`hidden` has the numbers of rows and the letters of columns."""
    sheet = (book := Workbook()).active
    for row in rows:
        sheet.append([int(cell) if str(cell).isdigit() else cell or None for cell in row])
    for cells in merged:
        sheet.merge_cells(cells)
    for line in hidden:
        lines = sheet.row_dimensions if isinstance(line, int) else sheet.column_dimensions
        lines[line].hidden = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def advice(message):
    """The options for each run of flags in the message."""
    for run in re.finditer(rf"(?<= )(?:{_FLAG})(?: (?:{_FLAG}))*", message):
        words, options = iter(shlex.split(run[0])), {}
        for flag in (word[2:] for word in words):
            if flag in ("ignore", "forbid"):
                options[flag] = [*options.get(flag, ()), next(words)]
            elif flag in ("layout", "decimal", "scoring"):
                options[flag] = next(words)
            elif flag in ("as-is", "keep-totals"):
                options["keep_totals"] = True
            else:
                options[flag.removeprefix("no-")] = not flag.startswith("no-")
        yield options


def combined(options, more):
    return options | more | {"ignore": [*options.get("ignore", ()), *more.get("ignore", ())]}
