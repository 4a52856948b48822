"""Read numbers exactly, as integers and fractions, so that no rounding decides a result."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from fairmms.core.errors import InputError

Number: TypeAlias = int | Fraction
"""An exact number. Under the checker, solver-backed numbers stand in for these."""

MAX_DIGITS = 1000
"""The most digits in a number given as text, and its largest decimal exponent."""

_NUMERAL = re.compile(r"[+-]?(?:\d++/\d+|(?:\d++\.?\d*+|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)


def exact(value: object) -> Number:
    """Read a number exactly. A float means the decimal that it prints as.

    >>> exact(0.1), exact("2/4"), exact(3.0)
    (Fraction(1, 10), Fraction(1, 2), 3)
    """
    if type(value) is int:
        return value
    if type(value) is float:
        return _parse(repr(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Fraction):
        return simplest(value)
    if isinstance(value, str | numbers.Real | Decimal):
        return _parse(str(value).strip())
    raise InputError(f"{quoted(value)} is not a number")


def simplest(value: Fraction) -> Number:
    """The fraction as an `int` if it is whole."""
    return value.numerator if value.denominator == 1 else value


def common_denominator(values: Iterable[Number], *, stop_above: float = math.inf) -> int:
    """Return the least common denominator of the values.

    That number can be huge. So the work stops once it is known to exceed `stop_above`, and the
    result is then just some number above that limit.

    >>> common_denominator([Fraction(1, 4), Fraction(5, 6), 7])
    12
    """
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common > stop_above:
            break
    return common


def whole_multiples(values: Iterable[Number], factor: int) -> list[int]:
    """Multiply the values by `factor`, which must be a multiple of each one's denominator.

    >>> whole_multiples([Fraction(1, 4), Fraction(5, 6), 7], 12)
    [3, 10, 84]
    """
    return [value.numerator * (factor // value.denominator) for value in values]


def _parse(text: str) -> Number:
    whole, _, decimals = text.partition(".")
    if whole.isdigit() and decimals.isdigit() and text.isascii() and len(text) <= MAX_DIGITS:
        # Nearly every float ends here, several times sooner than by the pattern.
        return simplest(Fraction(int(whole + decimals), 10 ** len(decimals)))
    shown = quoted(text)
    numeral = _NUMERAL.fullmatch(text)
    if numeral is None:
        if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
            raise InputError(f"{shown} is not a finite number")
        raise InputError(f"{shown} is not a number")
    if len(text) > MAX_DIGITS or abs(int(numeral[1] or 0)) > MAX_DIGITS:
        raise InputError(f"{shown} has more than {MAX_DIGITS} digits")
    try:
        return simplest(Fraction(text))
    except ZeroDivisionError:
        raise InputError(f"{shown} divides by zero") from None


def quoted(value: object) -> str:
    """A value for a message: escaped, and cut short if it is long."""
    text = repr(value[:40] if isinstance(value, str) else value)
    return text if len(text) <= 40 else f"{text[:37]}..."
