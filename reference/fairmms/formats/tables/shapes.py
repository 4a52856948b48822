"""Rules that find a row or column whose numbers are not like those of an agent or an item.

A rule speaks only where chance would seldom give the pattern. Its *odds* are roughly the number of
ways in which the line could have been different; tiny tables and small ratings have low odds.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from math import gcd, prod
from operator import add, gt, sub
from statistics import median_high
from typing import TypeAlias

from fairmms.core.exact import Number

Lines: TypeAlias = Sequence[tuple[int, ...]]
"""Three or more rows or columns, as absolute values times the `unit` that makes them whole."""
Findings: TypeAlias = Iterator[tuple[int, str]]
"""Positions of lines, each with what is odd about it."""

BUDGETS = (100, 1000)
"""The points that people are commonly given to spread."""
_ODDS = 1000


def common_sum(lines: Iterable[Sequence[Number | None]]) -> Number:
    """The size of the sum that all lines have, or 0."""
    sums = (sum(filter(None, line)) for line in lines)
    total = next(sums)
    return max(total, -total) if all(other == total for other in sums) else 0


def _counting(lines: Lines, unit: int) -> Findings:
    """Lines that go 0, 1, 2 or 1, 2, 3 or 101, 102, 103, where values seldom would."""
    length = len(lines[0])
    typical = median_high([cell for line in lines for cell in line if cell] or [0]) // unit
    if length < 3 or min(2 * typical, 100) ** length < _ODDS * len(lines):
        return
    for at, line in enumerate(lines):
        starts = line[0] == 0 or line[0] % (100 * unit) == unit
        if starts and line == tuple(range(line[0], line[0] + length * unit, unit)):
            yield at, "counts upward"


def _far_above(lines: Lines, unit: int) -> Findings:
    """A dear item's price is round. A person's number is not, and is first or near the next."""

    def is_far(at: int, ceiling: int) -> bool:
        line = lines[at]
        low, high = min(filter(None, line), default=0), max(line)
        priced = all(cell % (10 * unit) == 0 or cell // unit % 100 in (95, 99) for cell in line)
        if priced or gcd(*line) % unit or low < 100 * unit:
            return 0 < 1000 * ceiling < low < high
        factor = 100 if low >= 10_000 * unit else 1000
        if 0 < 100 * (high - low) < high and low >= 1000 * unit:
            factor = 20
        elif at == 0 and low < high:
            factor = 50
        return 0 < factor * ceiling < low

    order = sorted(range(len(lines)), key=lambda at: -max(lines[at]))
    for count in range(1, min(4, len(lines) - 1)):
        if all(is_far(at, max(lines[order[count]])) for at in order[:count]):
            yield from ((at, "is far out of scale with the others") for at in order[:count])


def _sums(lines: Lines, _: int) -> Findings:
    """Lines that add up a run of lines next to them, and what these leave of a fixed amount."""
    zero = (0,) * len(lines[0])
    running = list(accumulate(lines, lambda a, b: tuple(map(add, a, b)), initial=zero))
    ends = {sums: at for at, sums in enumerate(running)}
    for at, line in enumerate(lines):
        runs = [range(at + 1, ends.get(tuple(map(add, running[at + 1], line)), at))]
        for stop in (at, max(at - 1, 0)):  # A remainder may stand between.
            runs.append(range(ends.get(tuple(map(sub, running[stop], line)), stop), stop))
        if tuple(map(add, line, line)) == running[-1]:
            runs = [range(len(lines))]
        for run in (run for run in runs if len(run) > 1 and sum(map(bool, line)) > 1):
            parts = [lines[other] for other in run if other != at]
            cases = set(zip(line, *parts, strict=True))
            odds = prod(max(1, total * (sum(map(bool, rest)) - 1)) for total, *rest in cases)
            edge, whole = at in (0, len(lines) - 1), len(parts) == len(lines) - 1
            places = len(lines) ** (1 if edge or run.start == 0 else 2)
            unlikely = len(cases) > 1 and 2 * odds * (len(parts) - 1) ** 3 > _ODDS * places
            if unlikely or (whole and edge):
                yield at, f"is the sum of {'the' if whole else len(parts)} others"
                for other in {max(at - 1, 0), min(at + 1, len(lines) - 1)} - {at, *run}:
                    if len(set(map(add, line, lines[other]))) == 1:
                        yield other, "is the remainder that a sum leaves"


def _statistics(lines: Lines, unit: int) -> Findings:
    """A maximum, minimum or mean: of the lines before it near the end, or of all at the start."""
    found: set[int] = set()
    for at in (*range(max(2, len(lines) - 3), len(lines)), 0):
        line, last = lines[at], at == len(lines) - 1
        parts = [lines[other] for other in range(at or len(lines)) if other not in (at, *found)]
        if len(parts) < 2 or line in parts or len(set(line)) == 1:
            continue
        cases = [(cell, rest) for cell, *rest in set(zip(line, *parts, strict=True))]
        step = gcd(unit, *line)
        errors = [2 * abs(cell * len(parts) - sum(rest)) for cell, rest in cases]
        fits = {
            "maximum": all(cell == max(rest) for cell, rest in cases),
            "minimum": all(cell == min(rest) for cell, rest in cases),
            "mean": max(errors) <= step * len(parts),
        }
        # Round numbers agree more often, but a line of maxima is the commonest summary.
        grain = step if fits["maximum"] and (last or at == 0) else gcd(*line, *parts[0])
        odds = prod(min(max(rest) - min(rest), cell) // grain + 1 for cell, rest in cases)
        needed = 5 * _ODDS if not (last or found) else _ODDS if len(cases) < 3 else _ODDS // 25
        if any(fits.values()) and odds > needed:
            found.add(at)
            yield at, f"is the {next(name for name in fits if fits[name])} of the others"


def _beside_points(lines: Lines, unit: int) -> Findings:
    """An item without which all agents spread the same points."""
    totals = tuple(map(sum, zip(*lines, strict=True)))
    for at, line in enumerate(lines):
        spread = set(map(sub, totals, line))
        if len(lines) > 3 and len(set(line)) > 1 and spread in [{b * unit} for b in BUDGETS]:
            yield at, "the others add up to the same points without it"


def _off_scale(lines: Lines, unit: int) -> Findings:
    """Agents at either end with small counts, with prices, or off the others' fixed points."""
    totals, last = list(map(sum, lines)), len(lines) - 1
    usual = median_high(totals)
    alike = [at for at, total in enumerate(totals) if usual <= 2 * total <= 4 * usual]
    if not usual or len(alike) < max(2, last - 1):
        return
    tops = list(map(max, *(lines[at] for at in alike)))
    for at in {0, 1, last - 1, last}:
        line, total = lines[at], totals[at] or 1
        fixed = {*totals[:at], *totals[at + 1 :]} in [{budget * unit} for budget in BUDGETS]
        off_budget = fixed and 5 * abs(total - usual) > usual and at in (0, last)
        ratio = max(usual // total, total // usual)
        large = all(map(gt, line, tops)) and ratio >= (4 if len(line) > 2 else 10)
        least = at == 0 and ratio >= 3 and max(line) < min(min(lines[other]) for other in alike)
        unlikely = ratio >= 5 and 2 * ratio ** len(line) > _ODDS * (1 if at in (0, last) else 10)
        small = max(line) <= 30 * unit and total < usual and len(line) > 2 and (least or unlikely)
        if all(line) and (off_budget or large or small):
            yield at, "is out of scale with the others, like a price or a quantity"


RULES: Sequence[tuple[str, Callable[[Lines, int], Findings]]] = (
    ("item", _counting),
    ("item", _far_above),
    ("item", _sums),
    ("agent", _sums),
    ("agent", _statistics),
    ("item", _sums),  # A row of maxima may have hidden a column of sums.
    ("item", _statistics),
    ("item", _beside_points),
    ("agent", _off_scale),
)
"""What each rule looks at, in the order in which they are tried."""
