"""Refuse arguments that an algorithm is not made for.

Each comparison is with 0, which the checker settles by the kind of instance, with no new path.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from fairmms.core.errors import InputError
from fairmms.core.instance import Row
from fairmms.core.valuation import Valuation


def require_sign(agent: int, row: Row, items: Iterable[int], *, chores: bool) -> None:
    """Raise `InputError` if one of `items` is a good among chores, or a chore among goods."""
    for item in items:
        if row[item] > 0 if chores else row[item] < 0:
            kind, sign = ("chores", "positive") if chores else ("goods", "negative")
            place = f"agent {agent}'s value for item {item}"
            raise InputError(f"this algorithm divides {kind}, but {place} is {sign}")


def require_oracles_for_goods(valuations: Sequence[Valuation]) -> None:
    for agent, valuation in enumerate(valuations):
        if not isinstance(valuation, Valuation):
            raise InputError(f"this algorithm needs value oracles, but agent {agent} has none")
        if valuation(range(len(valuation))) < 0:
            raise InputError(f"this algorithm divides goods, but agent {agent}'s total is negative")


def require_positive(**numbers: object) -> None:
    for name, number in numbers.items():
        if not isinstance(number, Fraction) or number <= 0:
            raise InputError(f"{name} must be a positive Fraction, not {number!r}")
