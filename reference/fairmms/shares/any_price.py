"""The AnyPrice share of Babaioff, Ezra and Feige, by the simplex method in whole numbers.

Any prices bound the share from above, by the best bundle that the agent's weight can buy. The
method looks for a lottery over bundles that reach the bound. While it has none, its dual values
are prices, which lower the bound or name a bundle to add.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, simplest
from fairmms.core.instance import Row, value_of
from fairmms.core.setting import Setting
from fairmms.core.share import Share
from fairmms.core.time_limit import Deadline, TimeUp
from fairmms.core.valuation import Valuation
from fairmms.shares.prospects import feasibility_table
from fairmms.shares.scaling import scaled
from fairmms.valuations.subsets import every_value, members

MAX_OFFERS = 2_000_000
"""The most bundles that are kept while pricing. Beyond that the share stays within bounds."""
MAX_ITEMS = 1000
"""The most items for the simplex method, whose table is square."""
MAX_ITEMS_WITH_RULE = 16
"""The most items under a feasibility rule, where every step looks at every feasible bundle."""

Offer: TypeAlias = tuple[int, Number, int]
"""A bundle's price, minus its value, and its bit mask."""


@dataclass(frozen=True)
class AnyPriceShare(Share):
    """`partition` holds the bundles of a lottery, each worth `lower` or more, and they overlap."""

    probabilities: tuple[Fraction, ...] = ()


def check_lottery(setting: Setting, agents: int, items: int) -> None:
    """Refuse constraints under which, for some agent and values, no lottery is allowed."""
    weights = {setting.weight(agent, agents) for agent in range(agents)}
    if setting.cap and setting.kind in ("chores", "mixed") and items * max(weights) > setting.cap:
        raise InputError(
            f"aps has no meaning with --cap {setting.cap} here: "
            f"an agent's part of the chores is {items * max(weights)} items"
        )
    if setting.feasible:
        sign = {"chores": -1, "mixed": 0}.get(setting.kind, 1)
        for weight in sorted(weights):
            _feasible_lottery([sign] * items, weight, setting)


def any_price_share(
    row: Row | Valuation, weight: Fraction, setting: Setting, deadline: Deadline
) -> AnyPriceShare:
    """The share, or bounds on it at the deadline. The setting must pass `check_lottery`.

    >>> any_price_share([2, 1, 1, 1, 0], Fraction(2, 5), Setting(), Deadline()).lower
    2
    """
    signs = _signs(row, setting)
    if setting.feasible:
        lottery = _feasible_lottery(signs, weight, setting)
    else:
        lottery = _round_the_circle(row, weight, setting.cap)
    lower = min(value_of(row, bundle) for bundle in lottery)
    whole = value_of(row, range(len(row)))
    is_oracle = isinstance(row, Valuation)
    upper = whole if is_oracle else weight * whole
    with deadline.settling():
        deadline.check()
        if lower < upper and len(row) <= MAX_ITEMS:
            offers, unit = _market(row, setting, deadline)
            program = _Program(signs, weight)
            while lower < upper and (prices := program.prices()):
                deadline.check()
                on_offer, budget = offers(prices), math.floor(weight * sum(prices))
                best = max(-loss for price, loss, _ in on_offer if price <= budget)
                upper = min(upper, Fraction(best, unit))
                enough = simplest(Fraction(upper * unit))
                program.add(min(offer for offer in on_offer if -offer[1] >= enough)[2])
            if lower < upper:
                lottery = program.lottery()
                lower = min(value_of(row, bundle) for bundle in lottery)
    bounds = simplest(Fraction(lower)), simplest(Fraction(upper))
    return AnyPriceShare(*bounds, tuple(lottery), tuple(lottery.values()))


def _signs(row: Row | Valuation, setting: Setting) -> list[int]:
    """1 for each good and -1 for each chore. An item worth 0 is a chore if there is no good."""
    if isinstance(row, Valuation):
        return [1] * len(row)
    has_goods = max(row, default=0) > 0 or (setting.kind == "goods" and not any(row))
    return [-1 if value < 0 or not has_goods else 1 for value in row]


def _feasible_lottery(
    signs: list[int], weight: Fraction, setting: Setting
) -> dict[tuple[int, ...], Fraction]:
    """Find some lottery over feasible bundles, whatever they are worth, or raise `InputError`."""
    sets, program = _feasible_sets(len(signs), setting), _Program(signs, weight)
    while (prices := program.prices()) is not None:
        costs = _sums(prices)
        cheapest = min(sets, key=costs.__getitem__, default=None)
        if cheapest is None or costs[cheapest] > weight * sum(prices):
            raise InputError(
                f"aps has no meaning here: with {' and '.join(setting.for_shares().constraints())}"
                f", no lottery gives an agent of weight {weight} her part of each item"
            )
        program.add(cheapest)
    return program.lottery()


def _feasible_sets(items: int, setting: Setting) -> list[int]:
    """Every feasible bundle, as a bit mask."""
    if not setting.feasible:
        return [mask for mask in range(1 << items) if mask.bit_count() <= (setting.cap or items)]
    if items > MAX_ITEMS_WITH_RULE:
        raise InputError(
            f"with --feasible, aps visits every bundle, so it takes at most "
            f"{MAX_ITEMS_WITH_RULE} items, not {items}"
        )
    table = feasibility_table(range(items), setting, Deadline())
    return [mask for mask, is_feasible in enumerate(table) if is_feasible]


def _sums(numbers: Sequence[int]) -> list[int]:
    """The sum of each set of the numbers, by bit mask."""
    sums = [0]
    for number in numbers:
        sums += [without + number for without in sums]
    return sums


def _round_the_circle(
    row: Row | Valuation, weight: Fraction, cap: int | None
) -> dict[tuple[int, ...], Fraction]:
    """Build a first lottery by laying the items round a circle of length 1.

    Best first, each item covers the next arc of length `weight`. A random point of the circle then
    draws the items that cover it, up to the cap.
    """
    ranked = sorted(range(len(row)), key=lambda item: -value_of(row, [item]))
    arc, turn = weight.numerator, weight.denominator
    cuts = sorted({place * arc % turn for place in range(len(ranked) + 1)})
    lottery: dict[tuple[int, ...], Fraction] = {}
    for cut, end in zip(cuts, [*cuts[1:], turn], strict=True):
        hit = [ranked[at // arc] for at in range(cut, len(ranked) * arc, turn)]
        bundle = tuple(sorted(hit[:cap]))
        lottery[bundle] = lottery.get(bundle, 0) + Fraction(end - cut, turn)
    return lottery


def _market(
    row: Row | Valuation, setting: Setting, deadline: Deadline
) -> tuple[Callable[[Sequence[int]], list[Offer]], int]:
    """Return a function from prices to the bundles worth considering, and the scale of values."""
    values, unit = ((), 1) if isinstance(row, Valuation) else scaled(row)
    if isinstance(row, Valuation) or setting.feasible:
        table = every_value(row) if isinstance(row, Valuation) else _sums(values)
        sets = _feasible_sets(len(row), setting)

        def all_sets(prices: Sequence[int]) -> list[Offer]:
            sums = _sums(prices)
            return [(sums[mask], -table[mask], mask) for mask in sets]

        return all_sets, unit
    cap = setting.cap

    def undominated(prices: Sequence[int]) -> list[Offer]:
        by_size: list[list[Offer]] = [[(0, 0, 0)], *([] for _ in range(cap or 0))]
        for item, (price, value) in enumerate(zip(prices, values, strict=True)):
            deadline.check()
            if sum(map(len, by_size)) > MAX_OFFERS:
                raise TimeUp
            for size in range(cap, 0, -1) if cap else [0]:
                fewer = by_size[size - 1]
                grown = [(p + price, loss - value, s | 1 << item) for p, loss, s in fewer]
                by_size[size] = _frontier(by_size[size] + grown)
        return [offer for offers in by_size for offer in offers]

    return undominated, unit


def _frontier(offers: list[Offer]) -> list[Offer]:
    """Keep the offers that no other beats in both price and value."""
    kept: list[Offer] = []
    for offer in sorted(offers):
        if not kept or offer[1] < kept[-1][1]:
            kept.append(offer)
    return kept


class _Program:
    """The linear program that looks for a lottery, by minimising its constraints' shortfall.

    There is a constraint for the use of each item, and one for the sum of the probabilities.

    A row of `_table` is a basic variable's amount and a row of the inverse, times `_determinant`.
    An item of sign 1 is used at most `weight` of the time, -1 at least, and 0 exactly.
    Ties in a pivot are broken by the whole row, so the method cannot cycle.
    """

    def __init__(self, signs: list[int], weight: Fraction) -> None:
        self._signs, self._unit, self._determinant = signs, weight.denominator, 1
        amounts = [weight.numerator] * len(signs) + [weight.denominator]
        places = range(len(amounts))
        self._table = [[amounts[row], *(int(row == at) for at in places)] for row in places]
        self._lacking = [*(sign < 1 for sign in signs), True]
        self._bundles: dict[int, int] = {}

    def prices(self) -> list[int] | None:
        """Return the dual prices, or `None` once there is a lottery.

        They are positive for goods and negative for chores.
        """
        while True:
            rows = [row for row, lacks in zip(self._table, self._lacking, strict=True) if lacks]
            lack, *duals = map(sum, zip(*rows, [0] * len(self._table[0]), strict=True))
            if not lack:
                return None
            signs = self._signs
            wrong = next((g for g, sign in enumerate(signs) if sign * duals[g] > 0), None)
            if wrong is None:
                return [-dual for dual in duals[:-1]]
            self._pivot([signs[wrong] * row[1 + wrong] for row in self._table])

    def add(self, mask: int) -> None:
        """Bring the bundle with this bit mask into the basis."""
        places = [1 + item for item in members(mask)]
        column = [row[-1] + sum(row[at] for at in places) for row in self._table]
        self._bundles[self._pivot(column)] = mask

    def lottery(self) -> dict[tuple[int, ...], Fraction]:
        amounts = {members(mask): self._table[row][0] for row, mask in self._bundles.items()}
        whole = self._unit * self._determinant
        return {bundle: Fraction(part, whole) for bundle, part in sorted(amounts.items()) if part}

    def _pivot(self, column: list[int]) -> int:
        """Bring a column into the basis, and return the row that it takes."""
        table = self._table
        leaving, *rivals = (row for row, entry in enumerate(column) if entry > 0)
        for row in rivals:
            pairs = zip(table[row], table[leaving], strict=True)
            if next(filter(None, (a * column[leaving] - b * column[row] for a, b in pairs))) < 0:
                leaving = row
        pivot, kept = column[leaving], table[leaving]
        for row, entry in enumerate(column):
            if row != leaving:
                pairs = zip(table[row], kept, strict=True)
                table[row] = [(a * pivot - b * entry) // self._determinant for a, b in pairs]
        self._determinant, self._lacking[leaving] = pivot, False
        self._bundles.pop(leaving, None)
        return leaving
