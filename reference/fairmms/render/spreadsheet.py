"""An allocation as CSV that a spreadsheet program opens without changing or running anything."""

import csv
import io
import re
from collections.abc import Sequence
from fractions import Fraction

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance, value_of
from fairmms.core.phrases import number
from fairmms.shares import Share

HEADINGS = ("agent", "item", "bundle value", "share lower", "share upper")

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# A formula, our own guard, and what would turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"\s*[=+\-@'\uff1d\uff0b\uff0d\uff20]|(?![1-9]\d{0,10}$|0$)"
    rf"(?:[\d\W]*\d[\d\W]*(?:e[+-]?\d+|[ap]m|{_MONTH}[\d\W]*)?|{_MONTH}\W*\d[\d\W]*|true|false)$",
    re.IGNORECASE,
)


def allocation_csv(instance: Instance, bundles: Bundles, shares: Sequence[Share]) -> str:
    """A line for each item, and one for each agent who gets nothing."""
    sheet = io.StringIO()
    writer = csv.writer(sheet, lineterminator="\r\n")
    writer.writerow(HEADINGS)
    for agent, row, bundle, share in zip(
        instance.agents, instance.values, bundles, shares, strict=True
    ):
        figures = list(map(_figure, (value_of(row, bundle), share.lower, share.upper)))
        for item in [instance.items[item] for item in bundle] or [""]:
            writer.writerow([as_text(str(agent)), as_text(str(item)), *figures])
    text = sheet.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark.
    return text if text.isascii() else f"\ufeff{text}"


def as_text(name: str) -> str:
    """The name, behind an apostrophe if a spreadsheet would not take it for text.

    >>> as_text("=1+1"), as_text("007"), as_text("Ann")
    ("'=1+1", "'007", 'Ann')
    """
    return f"'{name}" if _NOT_TEXT.match(name[:100]) else name


def from_text(cell: str) -> str:
    """The inverse of `as_text`."""
    return cell[1:] if as_text(cell[1:]) == cell else cell


def _figure(value: Number) -> str:
    """Write a number for a spreadsheet: as a decimal, or else as a mixed fraction.

    A spreadsheet reads 8/11 as a date, and 0 8/11 as the fraction.
    """
    if "/" not in (text := number(value)):
        return text
    whole, part = divmod(abs(Fraction(value)), 1)
    return f"{'-' * (value < 0)}{whole} {part}"
