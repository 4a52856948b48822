"""Scaling: fractions are slow to add, sort and hash, so rows are made whole first."""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from fairmms.core.exact import Number, common_denominator, simplest, whole_multiples
from fairmms.core.instance import Row


def is_whole(row: Row) -> bool:
    return set(map(type, row)) <= {int}


def scaled(row: Row) -> tuple[Sequence[int], int]:
    """The row times its least common denominator, and that denominator.

    >>> scaled([Fraction(1, 2), Fraction(2, 3), 1])
    ([3, 4, 6], 6)
    """
    if is_whole(row):
        return cast(Sequence[int], row), 1
    scale = common_denominator(row)
    return whole_multiples(row, scale), scale


def unscaled(value: int, scale: int) -> Number:
    return simplest(Fraction(value, scale))
