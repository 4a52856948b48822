"""Linear forms over non-negative unknowns, and inequalities between them."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias, TypeVar

from fairmms.core.exact import Number, common_denominator, whole_multiples

CONSTANT = -1
"""The unknown that always equals 1."""

Form: TypeAlias = dict[int, Number]
"""The coefficient of each unknown. None is 0. A form is never changed once it is made."""
ZERO: Form = {}
Terms: TypeAlias = tuple[tuple[int, int], ...]
"""A form, scaled to coprime whole coefficients and sorted."""
Atom: TypeAlias = tuple[Terms, bool]
"""The terms add up to more than 0 if the flag is set, and to at least 0 if it is not."""


_MAX_REMEMBERED = 50_000
Result = TypeVar("Result")


def _remembered(
    operation: Callable[[Form, Form, int], Result],
) -> Callable[[Form, Form, int], Result]:
    """Cache an operation by the ids of its forms, since paths repeat each other's arithmetic.

    An entry keeps its forms alive, so no other form can come to have their ids.
    """
    known: dict[tuple[int, int, int], tuple[Result, Form, Form]] = {}

    def remembering(left: Form, right: Form, option: int) -> Result:
        key = (id(left), id(right), option)
        entry = known.get(key)
        if entry is None:
            if len(known) > _MAX_REMEMBERED:
                known.clear()
            entry = known[key] = (operation(left, right, option), left, right)
        return entry[0]

    return remembering


@_remembered
def comparison(high: Form, low: Form, strict: int) -> Atom | bool:
    """`high > low` or `high >= low`, as in `inequality`."""
    return inequality(combined(high, low, -1), bool(strict))


@_remembered
def combined(left: Form, right: Form, sign: int) -> Form:
    """`left + sign * right`."""
    if not right:
        return left
    form = left.copy()
    for unknown, coefficient in right.items():
        if value := form.get(unknown, 0) + (coefficient if sign > 0 else -coefficient):
            form[unknown] = value
        else:
            del form[unknown]
    return form


def scaled(form: Form, factor: Number) -> Form:
    if factor.denominator == 1:
        factor = factor.numerator
    return {unknown: c * factor for unknown, c in form.items()} if factor else {}


def inequality(form: Form, strict: bool) -> Atom | bool:
    """`form > 0` or `form >= 0`; or its truth, if the signs of the coefficients settle that.

    >>> inequality({0: 2, 1: 3}, strict=False), inequality({0: 4, 1: -6}, strict=True)
    (True, (((0, 2), (1, -3)), True))
    """
    if not form:
        return not strict
    coefficients = form.values()
    if min(coefficients) > 0 and (not strict or CONSTANT in form):
        return True
    if max(coefficients) < 0 and (strict or CONSTANT in form):
        return False
    return normalised(tuple(form.items())), strict


@lru_cache(maxsize=1 << 16)
def normalised(pairs: tuple[tuple[int, Number], ...]) -> Terms:
    """Scale a form's terms by a positive number to coprime integers, and sort them."""
    form = dict(pairs)
    multiples = whole_multiples(form.values(), common_denominator(form.values()))
    whole = dict(zip(form, multiples, strict=True))
    common = math.gcd(*whole.values())
    return tuple(sorted((unknown, c // common) for unknown, c in whole.items()))


def negated(atom: Atom) -> Atom:
    terms, strict = atom
    return tuple((unknown, -c) for unknown, c in terms), not strict


def satisfied(atom: Atom, value: Callable[[int], Number]) -> bool:
    terms, strict = atom
    total = sum([c * value(unknown) for unknown, c in terms])
    return total > 0 if strict else total >= 0


def evaluated(form: Form, value: Callable[[int], Number]) -> Number:
    return sum([c * value(unknown) for unknown, c in form.items()])
