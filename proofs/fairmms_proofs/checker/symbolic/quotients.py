"""Products and quotients of forms. Denominators are multiplied out, so the solver sees none.

`value / total >= 2/3` becomes `3 * value >= 2 * total`, which is linear. Where two unknowns do meet
in a product, that product is one more unknown, and is not negative either.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from fairmms_proofs.checker.symbolic.forms import CONSTANT, Form, Terms, normalised, scaled

Denominator: TypeAlias = tuple[Terms, ...]
"""Sorted factors, each of which is positive on the path. With none, it is 1."""
Quotient: TypeAlias = tuple[Form, Denominator]
Multiply: TypeAlias = Callable[[Form, Form], Form]


def over_one_denominator(
    quotients: Sequence[Quotient], multiply: Multiply
) -> tuple[list[Form], Denominator]:
    """The numerators over the least common denominator."""
    common: Counter[Terms] = Counter()
    for _, under in quotients:
        common |= Counter(under)
    numerators = []
    for form, under in quotients:
        for factor in (common - Counter(under)).elements():
            form = multiply(form, dict(factor))
        numerators.append(form)
    return numerators, _sorted(common.elements())


def product(left: Quotient, right: Quotient, multiply: Multiply) -> Quotient:
    """Multiply two quotients.

    A numerator that is a multiple of a denominator's factor cancels it, as in `x / total * total`.
    """
    first, under = _cancelled(left[0], _sorted(left[1] + right[1]))
    second, under = _cancelled(right[0], under)
    return multiply(first, second), under


def quotient(top: Quotient, bottom: Quotient, sign: int, multiply: Multiply) -> Quotient:
    """`top / bottom`, where `bottom` has this sign and is not 0."""
    for factor in bottom[1]:
        top = product(top, (dict(factor), ()), multiply)
    form, under = top
    if bottom[0].keys() == {CONSTANT}:
        return scaled(form, Fraction(1, bottom[0][CONSTANT])), under
    size, factor = _split(scaled(bottom[0], sign))
    return _cancelled(scaled(form, sign / size), _sorted([*under, factor]))


def _cancelled(form: Form, under: Denominator) -> Quotient:
    """Cancel a factor of the denominator, if the numerator is a positive multiple of it."""
    if form and under:
        size, factor = _split(form)
        if factor in under:
            place = under.index(factor)
            return {CONSTANT: size}, under[:place] + under[place + 1 :]
    return form, under


def _split(form: Form) -> tuple[Fraction, Terms]:
    """The form as a positive number times its terms."""
    factor = normalised(tuple(form.items()))
    unknown, coefficient = factor[0]
    return Fraction(form[unknown], coefficient), factor


def _sorted(factors: Iterable[Terms]) -> Denominator:
    return tuple(sorted(factors))
