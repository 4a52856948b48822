"""Limits on a file, far above real use, so that a broken one is refused early and cheaply."""

from collections.abc import Hashable, Iterable

from fairmms.core.errors import InputError
from fairmms.core.exact import MAX_DIGITS, Number, common_denominator
from fairmms.inputs.unchecked_table import MAX_CELLS

MAX_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
"""A workbook spends about 50 bytes on a cell."""
MAX_ROWS = 12_000_000
"""Lines of a table; lists and objects of a JSON file."""
MAX_NAMES = 1_000_000
"""Agents, and items."""
MAX_NESTING = 32
MAX_LONG_NUMBERS = 100_000
"""How many numbers may exceed `LONG_DIGITS`: a short `1e999` is a long number in memory."""
LONG_DIGITS = 100
MAX_DENOMINATOR_DIGITS = 2 * MAX_DIGITS
"""The common denominator of one agent's values, which each of her sums carries."""

_MAX_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS


def check_count(count: int, limit: int, noun: str) -> None:
    if count > limit:
        raise InputError(f"the file is over the limit of {limit:,} {noun}")


def check_cells(cells: int, rows: int) -> None:
    check_count(cells, MAX_CELLS, "cells")
    check_count(rows, MAX_ROWS, "rows")


def check_names(agents: int, items: int) -> None:
    check_count(agents, MAX_NAMES, "agents")
    check_count(items, MAX_NAMES, "items")


def check_denominators(values: Iterable[Number], agent: Hashable) -> None:
    if common_denominator(values, stop_above=_MAX_DENOMINATOR) > _MAX_DENOMINATOR:
        raise InputError(
            f"the fractions of {agent!r} are over the limit of {MAX_DENOMINATOR_DIGITS:,} "
            "digits in their common denominator"
        )
