"""Floats in a user's function, read as the real numbers that they stand for.

`0.75 * share` and `value >= 2 / 3` mean fractions. While the function runs, a float that meets a
`Fraction` is therefore read as one. This is done to `Fraction` itself and not in a subclass, so
that it holds for the fractions that the function makes, too.
"""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, TypeAlias

from fairmms.core.floats import read_float
from fairmms.user_code.patches import Patches, Replacement

Readings: TypeAlias = dict[float, Fraction]

_ARITHMETIC = ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod")
_OPERATORS = (*_ARITHMETIC, *(f"r{name}" for name in _ARITHMETIC), "eq", "lt", "le", "gt", "ge")
_SHOWN_READINGS = 4

_readings: ContextVar[Readings | None] = ContextVar("readings", default=None)


def as_read(number: float) -> Fraction | None:
    """What a float means in this run, or `None` if it stays a float."""
    readings = _readings.get()
    if readings is None or not math.isfinite(number):
        return None
    fraction = readings[float(number)] = read_float(float(number))
    return fraction


@contextmanager
def reading_floats(readings: Readings | None) -> Iterator[None]:
    """Read floats as fractions in the block, and note them. With `None` they stay floats."""
    token = _readings.set(readings)
    try:
        with PATCHED_FRACTIONS:
            yield
    finally:
        _readings.reset(token)


def readings_text(readings: Mapping[float, Fraction]) -> str:
    """Say how floats were read, for the scope of a verdict.

    >>> readings_text({2 / 3: Fraction(2, 3), 0.75: Fraction(3, 4)})
    'over the reals, reading 0.666... as 2/3 and 0.75 as 3/4; rounding is not covered'
    """
    told = [f"{_shortened(number)} as {readings[number]}" for number in sorted(readings)]
    if len(told) > _SHOWN_READINGS:
        told[_SHOWN_READINGS - 1 :] = [f"{len(told) - _SHOWN_READINGS + 1} more floats likewise"]
    listed = " and ".join(filter(None, [", ".join(told[:-1]), told[-1]]))
    return f"over the reals, reading {listed}; rounding is not covered"


def _shortened(number: float) -> str:
    text = repr(number)
    return text if len(text) <= 12 or "e" in text else f"{text[: text.index('.') + 4]}..."


def _reading(operator: Callable[[Fraction, Any], Any]) -> Callable[[Fraction, Any], Any]:
    """Wrap an operator of `Fraction`, so that it reads a float operand as a fraction."""

    def reading(fraction: Fraction, other: Any) -> Any:
        if isinstance(other, float) and (meant := as_read(other)) is not None:
            return operator(fraction, meant)
        return operator(fraction, other)

    return reading


def _formatted(fraction: Fraction, specification: str) -> str:
    return format(float(fraction), specification) if specification else str(fraction)


def _replacements() -> Iterator[Replacement]:
    for name in _OPERATORS:
        yield Fraction, f"__{name}__", _reading(getattr(Fraction, f"__{name}__"))
    if sys.version_info < (3, 12):  # From then on, f"{fraction:.2f}" works by itself.
        yield Fraction, "__format__", _formatted


PATCHED_FRACTIONS = Patches(_replacements)
