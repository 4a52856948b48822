"""Rules that find a row or column whose numbers are not like those of an agent or an item.

A rule speaks only where chance would seldom give the pattern, so seldom in a tiny table of ratings.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import gcd, prod
from operator import add, sub
from statistics import median_high
from typing import TypeAlias

from fairmms.core.exact import Number

Lines: TypeAlias = Sequence[tuple[int, ...]]
"""Three or more rows or columns, as absolute values times the `unit` that makes them whole."""
Findings: TypeAlias = Iterator[tuple[int, str]]
"""Positions of lines, each with what is odd about it."""

BUDGETS = (100, 1000)
"""The points that people are commonly given to spread."""


def common_sum(lines: Iterable[Sequence[Number | None]]) -> Number:
    """Return the absolute value of the sum that all lines have, or 0 if their sums differ."""
    sums = (sum(filter(None, line)) for line in lines)
    total = next(sums)
    return max(total, -total) if all(other == total for other in sums) else 0


def labels(lines: Lines, unit: int) -> Findings:
    """Find the items whose numbers look like identifiers: they count upward, or are very large.

    Large round numbers are passed over, since they may be the price of an expensive item.
    """
    usual, length = median_high(map(max, lines)), len(lines[0])
    for at, line in enumerate(lines):
        counting = tuple(range(line[0], line[0] + length * unit, unit))
        low, is_whole = min(line), gcd(*line) % unit == 0
        factor = 100 if at == 0 or low > 10_000 * unit else 1000
        factor = 20 if 100 * (max(line) - low) < low else factor  # Years lie close together.
        starts = line[0] // unit % 100 in (0, 1) and (length > 2 or at == 0)
        if line == counting and starts and usual > 10 * unit:
            yield at, "counts upward"
        elif is_whole and low > max(factor * usual, 1000 * unit) and gcd(*line) % (10 * unit):
            yield at, "is far out of scale with the others"


def sums(lines: Lines, unit: int) -> Findings:
    """Find the lines that are the sum of all others or of the first few.

    It also finds a line next to such a sum that holds what the sum leaves of a fixed amount.
    """
    running = list(accumulate(lines, lambda total, line: tuple(map(add, total, line))))
    counts = {total: count for count, total in enumerate(running, start=1)}
    for at, line in enumerate(lines):
        is_whole = tuple(map(add, line, line)) == running[-1] and sum(map(bool, line)) > 1
        is_unlikely = (
            prod(cell // unit + 1 for cell, _ in set(zip(line, lines[0], strict=True))) > 1000
        )
        if (is_whole and at in (0, len(lines) - 1)) or (
            is_unlikely and (is_whole or 1 < counts.get(line, 0) <= at)
        ):
            yield at, "is the sum of others"
            for other in range(max(at - 1, 2), min(at + 2, len(lines))):
                if other != at and len(set(map(add, line, lines[other]))) == 1:
                    yield other, "is the remainder that a sum leaves"


def statistics(lines: Lines, unit: int) -> Findings:
    """Find, among the last three lines, a maximum, minimum or mean of the lines before it."""
    parts = list(lines[: max(2, len(lines) - 3)])
    for at, line in list(enumerate(lines))[len(parts) :]:
        cases, step = list(zip(line, zip(*parts, strict=True), strict=True)), gcd(unit, *line)
        fits = {
            "maximum": all(cell == max(rest) for cell, rest in cases),
            "minimum": all(cell == min(rest) for cell, rest in cases),
            "mean": all(
                2 * abs(cell * len(rest) - sum(rest)) <= step * len(rest) for cell, rest in cases
            ),
        }
        odds = prod(min(max(rest) - min(rest), cell) // step + 1 for cell, rest in set(cases))
        if any(fits.values()) and line not in parts and odds > 500 * (len(lines) - at) ** 2:
            yield at, f"is the {next(name for name in fits if fits[name])} of the others"
        else:
            parts.append(line)


def beside_points(lines: Lines, unit: int) -> Findings:
    """Find an item without which every agent's values add up to the same one of `BUDGETS`."""
    totals = tuple(map(sum, zip(*lines, strict=True)))
    for at, line in enumerate(lines):
        spread = set(map(sub, totals, line))
        if len(lines) > 3 and len(set(line)) > 1 and spread in [{b * unit} for b in BUDGETS]:
            yield at, "the others add up to the same points without it"


def off_scale(lines: Lines, unit: int) -> Findings:
    """Find the first or last agents whose totals are out of scale with those of the others.

    Such a row may hold quantities or prices. A smaller difference is enough if all the other agents
    spread the same budget of points.
    """
    totals, last = list(map(sum, lines)), len(lines) - 1
    usual = median_high(totals)
    if len(lines[0]) < 3 or sum(usual <= 2 * total <= 4 * usual for total in totals) < max(
        2, last - 1
    ):
        return
    for at in sorted({0, 1, last - 1, last}):
        is_fixed = {*totals[:at], *totals[at + 1 :]} in [{budget * unit} for budget in BUDGETS]
        low, high = sorted((usual, totals[at]))
        if all(lines[at]) and (high > 6 * low or (is_fixed and 5 * high > 6 * low)):
            yield at, "is out of scale with the others, like a price or a quantity"
