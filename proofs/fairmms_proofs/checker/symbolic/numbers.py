"""A stand-in for a `Fraction` whose value is unknown. Comparing one forks the path."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NoReturn, Protocol

from fairmms.core.exact import Number
from fairmms.user_code.floats import as_read
from fairmms.user_code.patches import Patches, Replacement
from fairmms_proofs.checker.symbolic.forms import CONSTANT, ZERO, Form, combined, scaled
from fairmms_proofs.checker.symbolic.quotients import (
    Denominator,
    Quotient,
    over_one_denominator,
    product,
    quotient,
)
from fairmms_proofs.checker.symbolic.text import is_only_shown

_MAX_EXPONENT = 16


class Steering(Protocol):
    """What a number needs from the path that it is on."""

    def decide(self, high: Form, low: Form, strict: bool) -> bool:
        """Whether `high > low`, or `high >= low`, on this path."""

    def multiply(self, left: Form, right: Form) -> Form:
        """The product of two forms."""

    def give_up(self, what: str) -> NoReturn:
        """End the path, for good: catching the exception does not help."""


def _refusing(what: str) -> Callable[..., Any]:
    """Make a method that ends the path, with `what` as the obstacle."""

    def method(self: "Symbolic", *_: object, **__: object) -> NoReturn:
        self._path.give_up(what)

    return method


def _for_show(placeholder: object, what: str) -> Callable[..., Any]:
    """Make a conversion that gives a placeholder if it is only printed, and else ends the path."""

    def method(self: "Symbolic", *_: object) -> object:
        if not is_only_shown(sys._getframe(1)):
            self._path.give_up(what)
        return placeholder

    return method


class Symbolic:
    """A form over a denominator. Arithmetic and comparisons are exact. All else ends the path."""

    __slots__ = ("_form", "_path", "_under")

    def __init__(self, form: Form, path: Steering, under: Denominator = ()) -> None:
        self._form = form
        self._path = path
        self._under = under

    def __add__(self, other: object) -> Any:
        both = self._aligned(other)
        if both is None:
            return other if _is_endless(other) else NotImplemented
        return Symbolic(combined(both[0], both[1], 1), self._path, both[2])

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        both = self._aligned(other)
        if both is None:
            return -other if _is_endless(other) else NotImplemented
        return Symbolic(combined(both[0], both[1], -1), self._path, both[2])

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        factor = self._operand(other)
        if factor is None:
            return self._sign() * other if _is_endless(other) else NotImplemented
        form, under = product((self._form, self._under), factor, self._path.multiply)
        return Symbolic(form, self._path, under)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        divisor = self._operand(other)
        if divisor is None:
            return self._sign() / other if _is_endless(other) else NotImplemented
        return self._divided((self._form, self._under), divisor)

    def __rtruediv__(self, other: Any) -> Any:
        dividend = self._operand(other)
        if dividend is None:
            return other / self._sign() if _is_endless(other) else NotImplemented
        return self._divided(dividend, (self._form, self._under))

    def __pow__(self, exponent: Any) -> Any:
        if type(exponent) is not int or abs(exponent) > _MAX_EXPONENT:
            self._path.give_up("a power, unless its exponent is a small whole number")
        power = Symbolic({CONSTANT: 1}, self._path)
        for _ in range(abs(exponent)):
            power *= self
        return 1 / power if exponent < 0 else power

    def __neg__(self) -> "Symbolic":
        return Symbolic(scaled(self._form, -1), self._path, self._under)

    def __pos__(self) -> "Symbolic":
        return Symbolic(self._form, self._path, self._under)

    def __abs__(self) -> "Symbolic":
        never_positive = all(c < 0 for c in self._form.values())
        return -self if never_positive or self < 0 else +self

    def __ge__(self, other: object) -> Any:
        return self._exceeds(other, 1, False)

    def __gt__(self, other: object) -> Any:
        return self._exceeds(other, 1, True)

    def __le__(self, other: object) -> Any:
        return self._exceeds(other, -1, False)

    def __lt__(self, other: object) -> Any:
        return self._exceeds(other, -1, True)

    def __eq__(self, other: object) -> Any:
        at_least = self._exceeds(other, 1, False)
        return self._exceeds(other, -1, False) if at_least is True else at_least

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __copy__(self, _memo: object = None) -> "Symbolic":
        return self

    __deepcopy__ = __copy__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """To `isinstance` this is a `Fraction`, except where `Fraction` itself asks."""
        frame = sys._getframe(1)
        while frame.f_globals.get("__name__") == "abc" and frame.f_back:
            frame = frame.f_back
        return Symbolic if frame.f_globals.get("__name__") == "fractions" else Fraction

    def __getattr__(self, name: str) -> Any:
        if hasattr(Fraction, name):
            self._path.give_up(f"the attribute .{name} of a value")
        raise AttributeError(f"'Fraction' object has no attribute {name!r}")

    __str__ = __repr__ = __format__ = _for_show("?", "a value as text that may decide something")
    __float__ = _for_show(
        1.0, "float() of a value, as in math.log or an array without dtype=object"
    )
    __int__ = __round__ = _for_show(1, "rounding a value")
    __hash__ = _refusing("hashing a value, as in a set or a dict key")
    __complex__ = _refusing("complex() of a value")
    __trunc__ = __floor__ = __ceil__ = _refusing("rounding a value")
    __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refusing("floor division")
    __mod__ = __rmod__ = _refusing("a remainder")
    __rpow__ = _refusing("a value as an exponent")
    __reduce__ = __reduce_ex__ = __sizeof__ = _refusing("looking inside a value")

    def _operand(self, other: object) -> Quotient | None:
        """The other side of an arithmetic operation, or `None` if it is no finite number."""
        if type(other) is Symbolic:
            if other._path is not self._path:
                self._path.give_up("a value kept from an earlier call")
            return other._form, other._under
        if isinstance(other, float) and math.isfinite(other):
            if (meant := as_read(other)) is None:
                self._path.give_up(f"arithmetic with the float {other}; write it as a Fraction")
            other = meant
        if isinstance(other, int | Fraction):
            return {CONSTANT: other} if other else ZERO, ()
        if type(other).__module__ == "numpy" or isinstance(other, float):
            return None  # numpy comes back with each entry, as a Python number.
        if hasattr(other, "__float__") or isinstance(other, complex):
            self._path.give_up(f"arithmetic with a {type(other).__name__}")
        return None

    def _aligned(self, other: object) -> tuple[Form, Form, Denominator] | None:
        """Both numerators, and their common denominator."""
        if type(other) is Symbolic and other._path is self._path and other._under == self._under:
            return self._form, other._form, self._under
        operand = self._operand(other)
        if operand is None:
            return None
        if not self._under and not operand[1]:
            return self._form, operand[0], ()
        quotients = [(self._form, self._under), operand]
        (own, theirs), under = over_one_denominator(quotients, self._path.multiply)
        return own, theirs, under

    def _divided(self, top: Quotient, bottom: Quotient) -> "Symbolic":
        """Divide, forking on the sign of the divisor. Where that is 0, raise as Python does."""
        sign = int(Symbolic(bottom[0], self._path)._sign())
        if not sign:
            raise ZeroDivisionError("division by zero")
        form, under = quotient(top, bottom, sign, self._path.multiply)
        return Symbolic(form, self._path, under)

    def _sign(self) -> float:
        return 1.0 if self > 0 else -1.0 if self < 0 else 0.0

    def _exceeds(self, other: object, sign: int, strict: bool) -> Any:
        """Decide `sign * self > sign * other`, or `>=` if it is not `strict`."""
        if type(other) is Symbolic:
            if other._path is self._path and other._under == self._under:  # nearly always
                high, low = (self, other) if sign > 0 else (other, self)
                return self._path.decide(high._form, low._form, strict)
        elif isinstance(other, float):
            if not math.isfinite(other):
                return bool(sign * other < 0)
            other = as_read(other) or Fraction(other)  # Even unread, a float compares exactly.
        both = self._aligned(other)
        if both is None:
            return NotImplemented
        if sign > 0:
            return self._path.decide(both[0], both[1], strict)
        return self._path.decide(both[1], both[0], strict)


def _is_endless(other: object) -> bool:
    """Whether this is infinity or NaN. Arithmetic with those needs a value's sign at most."""
    return isinstance(other, float) and not math.isfinite(other)


def form_of(number: Number | Symbolic) -> Form:
    """The form of a number that is no quotient."""
    form, under = _quotient_of(number)
    assert not under
    return form


def numerators(numbers: Sequence[Any], path: Steering) -> tuple[list[Form], Denominator]:
    """The forms of some numbers over one denominator."""
    quotients = [*map(_quotient_of, numbers)]
    if any(under for _, under in quotients):
        return over_one_denominator(quotients, path.multiply)
    return [form for form, _ in quotients], ()


def _quotient_of(number: Number | Symbolic) -> Quotient:
    if isinstance(number, Symbolic):
        return number._form, number._under
    return {CONSTANT: number} if number else ZERO, ()


def _constructor() -> Iterator[Replacement]:
    original = vars(Fraction)["__new__"]

    def new(cls: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
        if type(numerator) is Symbolic or type(denominator) is Symbolic:
            return numerator / (1 if denominator is None else denominator)
        return original(cls, numerator, denominator, **options)

    yield Fraction, "__new__", staticmethod(new)


FRACTIONS_OF_UNKNOWNS = Patches(_constructor)
"""In this block, `Fraction(value)` and `Fraction(value, 3)` work on unknown values too."""
