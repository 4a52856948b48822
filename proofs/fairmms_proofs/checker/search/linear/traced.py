"""Numbers that have a value, and know it as a linear form too. Comparing them writes a tape."""

import math
import numbers
import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairmms.core.floats import read_float
from fairmms.user_code.patches import Patches, Replacement

Array: TypeAlias = NDArray[Any]

_GRID = 2.0**40
"""Sums of multiples of its reciprocal are exact, so that equal forms have equal values."""


class Tape:
    """What one run learned about a row. A form has a coefficient for each item, then a constant.

    The row is in general position, so a value identifies the sum or the comparison that gave it.

    Attributes:
        sides: The forms that came out positive, in order. Under a negative key, 0 would have done.
        zero: The forms that have to stay 0, because a number was pinned.
        one: The form of the number 1. After a division it is the divisor over its present value,
            which keeps a comparison between the quotient and a constant linear.
    """

    def __init__(self, point: Array, unit: int) -> None:
        axes = np.eye(len(point) + 1)
        values = (np.round(point * _GRID) / _GRID * unit).tolist()
        self.row = [Traced(value, axes[item] * unit, self) for item, value in enumerate(values)]
        self.sides: dict[float, Array] = {}
        self.zero: dict[float, Array] = {}
        self.sums: dict[float, Traced] = {}
        self.one = axes[-1]

    def traced(self, number: Any) -> "Traced":
        if type(number) is Traced:
            return number
        value = float(number)
        return Traced(value, self.one * value if math.isfinite(value) else self.one, self)

    def pinned(self, number: "Traced") -> Fraction:
        """Return a number's present value, and constrain the row to keep it at that value."""
        if number.form[:-1].any():
            self.zero[number.value] = number.form - self.one * number.value
        return read_float(number.value)


def _linear(method: Callable[["Traced", "Traced"], Any]) -> Callable[["Traced", Any], Any]:
    """Wrap a method on two traced numbers, so that it takes any real number as the second."""

    def with_any_number(self: "Traced", other: Any) -> Any:
        if type(other) is Traced:
            return method(self, other)
        if isinstance(other, int | Fraction | numbers.Real):
            return method(self, self.tape.traced(other))
        return NotImplemented

    return with_any_number


def _pinning(operation: Callable[..., Any], swap: bool = False) -> Callable[..., Any]:
    """Make a method that pins the number to its value, and applies `operation` to that."""

    def method(self: "Traced", *others: Any) -> Any:
        constant = self.tape.pinned(self)
        return operation(*others, constant) if swap else operation(constant, *others)

    return method


class Traced:
    """Sums, constant multiples and quotients are followed. All else pins it to its value."""

    __slots__ = ("form", "tape", "value")

    def __init__(self, value: float, form: Array, tape: Tape) -> None:
        self.value = value
        self.form = form
        self.tape = tape

    def __add__(self, other: Any) -> Any:
        if type(other) is Traced:
            value, sums = self.value + other.value, self.tape.sums
            if value not in sums:
                sums[value] = Traced(value, self.form + other.form, self.tape)
            return sums[value]
        return self if type(other) is int and not other else self - -other

    @_linear
    def __sub__(self, other: "Traced") -> "Traced":
        return Traced(self.value - other.value, self.form - other.form, self.tape)

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if type(other) is int and other == 1:
            return self
        if type(other) is Traced:
            if not self.form[:-1].any():
                return other * self.value
            other = self.tape.pinned(other)
        if not isinstance(other, int | Fraction | numbers.Real):
            return NotImplemented
        factor = float(other)
        return Traced(self.value * factor, self.form * factor, self.tape)

    @_linear
    def __truediv__(self, other: "Traced") -> Any:
        quotient = self * (1 / other.value)
        if other.form[:-1].any():
            self.tape.one = other.form / other.value
        return quotient

    def __neg__(self) -> "Traced":
        return Traced(-self.value, -self.form, self.tape)

    def __pos__(self, _memo: object = None) -> "Traced":
        return self

    def __abs__(self) -> "Traced":
        return self if self >= 0 else -self

    def exceeds(self, other: "Traced", strictly: bool) -> bool:
        """Compare two numbers, and record the outcome on the tape unless they are equal."""
        gap, tape = self.value - other.value, self.tape
        if not gap:
            return not strictly
        key = abs(gap) if (gap > 0) == strictly else -abs(gap)
        if key not in tape.sides and math.isfinite(gap):
            tape.sides[key] = self.form - other.form if gap > 0 else other.form - self.form
        return gap > 0

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __hash__(self) -> int:
        return hash(self.value)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification)

    __radd__, __rmul__, __copy__, __deepcopy__ = __add__, __mul__, __pos__, __pos__
    __gt__ = _linear(lambda self, other: self.exceeds(other, True))
    __ge__ = _linear(lambda self, other: self.exceeds(other, False))
    __lt__ = _linear(lambda self, other: other.exceeds(self, True))
    __le__ = _linear(lambda self, other: other.exceeds(self, False))
    __eq__ = _linear(lambda self, other: self >= other and self <= other)
    __float__, __int__, __round__ = _pinning(float), _pinning(int), _pinning(round)
    __floor__, __ceil__, __pow__ = _pinning(math.floor), _pinning(math.ceil), _pinning(pow)
    __floordiv__, __mod__ = _pinning(operator.floordiv), _pinning(operator.mod)
    __rtruediv__ = _pinning(operator.truediv, swap=True)


def value_now(number: Any) -> float:
    """The value of a number, without pinning it."""
    return number.value if type(number) is Traced else float(number)


def _constructor() -> Iterator[Replacement]:
    original = vars(Fraction)["__new__"]

    def new(cls: type, top: Any = 0, bottom: Any = None, **options: Any) -> Any:
        if Traced in (type(top), type(bottom)):
            return top if bottom is None else top / bottom
        return original(cls, top, bottom, **options)

    yield Fraction, "__new__", staticmethod(new)


FRACTIONS_OF_TRACED = Patches(_constructor)
"""In this block, `Fraction(value)` and `Fraction(value, 3)` take traced numbers too."""
