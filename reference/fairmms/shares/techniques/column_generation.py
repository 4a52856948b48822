"""The configuration LP (Gilmore and Gomory), in which bundles may be used in fractions.

Its dual values are good prices for the price bound, and its solution shows which bundles to try.
The simplex method runs in floats, but only proposes: bounds and partitions are computed exactly.
"""

import random
from collections import Counter
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fairmms.shares.techniques.bracket import Bracket, Split
from fairmms.shares.techniques.pricing import frontier
from fairmms.shares.work import Steps, Working, at_most

PRICE_UNIT = 1 << 30
TOLERANCE = 1e-7
FINISH = 3_000
"""The work spent on dividing what is left, after each step of a dive."""

Floats = NDArray[np.float64]
Usage = list[tuple[float, list[int]]]
"""How much of each bundle is used. A bundle is its number of copies of each size."""


class _TooLarge(Exception):
    """The knapsack problems have too many points to be of use."""


def price_and_dive(bracket: Bracket, solve: Callable[[Bracket], Steps]) -> Steps:
    """Lower the bound until the LP meets it, then round LP solutions to partitions.

    Ends early if the knapsack problems are too large. The sizes must add up to less than 2**62.
    """
    program, chance = _Program(bracket), random.Random(0)
    try:
        while not bracket.closed:
            upper = bracket.upper
            yield from program.solve(program.counts, bracket.parts, upper)
            if bracket.upper == upper:
                yield from _dive(program, upper, solve, chance)
            if bracket.lower + 1 < bracket.upper == upper:
                yield from _dive(program, (bracket.lower + upper + 1) // 2, solve, chance)
            yield 100
    except _TooLarge:
        return


def _dive(
    program: "_Program", target: int, solve: Callable[[Bracket], Steps], chance: random.Random
) -> Steps:
    """Fix the bundles that the LP uses most, and solve it again for the items left."""
    bracket, counts = program.bracket, program.counts
    fixed: Split = []
    while bracket.lower < target and (parts := bracket.parts - len(fixed)) > 2:
        usage = yield from program.solve(counts, parts, target)
        if not usage:
            return
        usage.sort(key=lambda used: -used[0] * chance.uniform(0.7, 1))
        whole = [bundle for amount, bundle in usage for _ in range(int(amount + TOLERANCE))]
        for bundle in (whole or [usage[0][1]])[: max(1, parts // 2)]:
            bundle = list(map(min, bundle, counts))
            counts = [count - taken for count, taken in zip(counts, bundle, strict=True)]
            fixed.append(program.expand(bundle))
        rest = Bracket(program.expand(counts), bracket.parts - len(fixed), bracket.sign)
        rest.cap(target)
        yield from at_most(FINISH, solve(rest))
        bracket.offer(fixed + rest.split)


class _Program:
    """The LP: make as many bundles as possible from goods, or as few as possible for chores."""

    def __init__(self, bracket: Bracket) -> None:
        self.bracket = bracket
        tally = Counter(bracket.sizes)
        self.sizes, self.counts = list(tally), list(tally.values())
        self.worths = [bracket.sign * size for size in self.sizes]
        self.known = np.array(
            [[bundle.count(size) for size in self.sizes] for bundle in bracket.split], np.int64
        )

    def expand(self, counts: list[int]) -> list[int]:
        """Turn a number of copies of each size into a list of sizes."""
        return [size for size, count in zip(self.sizes, counts, strict=True) for _ in range(count)]

    def solve(self, counts: list[int], parts: int, target: int) -> Working[Usage]:
        """Find fractions of bundles worth `target` that add up to `parts`; none on failure."""
        sign, kinds = self.bracket.sign, len(counts)
        usable = (self.known @ self.worths >= target) & (self.known <= counts).all(axis=1)
        columns = self.known[usable].astype(float)
        # At first every good is left over, or every chore is a bundle.
        basis, inverse = np.eye(kinds), np.eye(kinds)
        gains = np.full(kinds, min(sign, 0), float)
        # Slightly uneven supplies keep the method from cycling.
        amounts = np.array(counts) + np.linspace(0.1, 1, kinds) * TOLERANCE / kinds
        for _ in range(100 * kinds):
            if gains @ amounts >= sign * parts - 10 * TOLERANCE:
                used = (gains != 0) & (amounts > 10 * TOLERANCE)
                return list(zip(amounts[used], basis[used].astype(int).tolist(), strict=True))
            duals = gains @ inverse
            profits = sign - columns @ duals
            yield 25 + (kinds + len(columns)) * kinds // 1000
            column, gain = np.zeros(kinds), sign
            if (sign * duals).min() < -TOLERANCE:
                column[(sign * duals).argmin()], gain = sign, 0
            elif profits.max(initial=0) > TOLERANCE:
                column = columns[profits.argmax()]
            else:
                bundle = yield from self._price(counts, parts, target, duals)
                if bundle is None or sign - duals @ bundle <= TOLERANCE:
                    break
                column = np.array(bundle, float)
                columns = np.vstack((columns, column))
                self.known = np.vstack((self.known[-30 * kinds :], bundle))
            row = _pivot(inverse, amounts, column)
            if row is None:
                break
            basis[row], gains[row] = column, gain
        return []

    def _price(
        self, counts: list[int], parts: int, target: int, duals: Floats
    ) -> Working[list[int] | None]:
        """Find the cheapest bundle worth `target`, with the dual values as prices.

        If all the items are on offer, the prices may also lower the bracket's upper bound.
        """
        bracket = self.bracket
        prices = [round(dual * PRICE_UNIT) for dual in duals.clip(-2, 2).tolist()]
        found = yield from frontier(self.worths, counts, prices, min(bracket.lower, target), target)
        if found is None:
            raise _TooLarge
        if counts == self.counts and parts == bracket.parts:
            best = found.best_worth(sum(map(int.__mul__, prices, counts)) // parts)
            if best is None or best < target:
                bracket.cap(bracket.lower if best is None else best)
        return found.cheapest(target) if bracket.lower < target <= bracket.upper else None


def _pivot(inverse: Floats, amounts: Floats, column: Floats) -> int | None:
    """Bring the column into the basis, in place, and return the row that it takes."""
    direction = inverse @ column
    rows = (direction > TOLERANCE).nonzero()[0]
    if not len(rows):
        return None
    row = int(rows[(amounts[rows] / direction[rows]).argmin()])
    inverse[row] /= direction[row]
    amounts[row] /= direction[row]
    direction[row] = 0
    inverse -= np.outer(direction, inverse[row])
    amounts -= direction * amounts[row]
    return row
