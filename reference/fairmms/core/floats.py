"""The fraction that a float stands for."""

import math
from fractions import Fraction
from functools import lru_cache

from fairmms.core.exact import Number, exact


def read_factor(given: object) -> Number:
    """Read a ratio or a weight. A float means the simplest fraction that rounds to it.

    >>> read_factor(5 / 6), read_factor(0.21), read_factor("0.833")
    (Fraction(5, 6), Fraction(21, 100), Fraction(833, 1000))
    """
    if isinstance(given, float) and math.isfinite(given):
        return read_float(float(given))
    return exact(given)


@lru_cache(maxsize=1024)
def read_float(number: float) -> Fraction:
    """The fraction with the least denominator that rounds to a finite float.

    >>> [str(read_float(number)) for number in (2 / 3, -0.1, 1e-9, 3.0)]
    ['2/3', '-1/10', '1/1000000000', '3']
    """
    if number.is_integer():
        return Fraction(int(number))
    below, above = (Fraction(math.nextafter(number, end)) for end in (-math.inf, math.inf))
    return _simplest_between((below + Fraction(number)) / 2, (Fraction(number) + above) / 2)


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """Return the fraction with the least denominator in an interval, by continued fractions.

    For `read_float` it is never an end of the interval, since the float between them is simpler.
    """
    whole = math.ceil(low)
    if whole <= high:
        return Fraction(whole)
    whole -= 1
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))
