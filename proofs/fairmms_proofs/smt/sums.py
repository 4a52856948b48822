"""Weighted sums of terms, kept in Python until they are compared: Z3's operators are slow."""

from dataclasses import dataclass
from typing import Any

import z3

from fairmms.core.exact import Number
from fairmms_proofs.smt.terms import Formula, Term, real, total


@dataclass(frozen=True, slots=True)
class Sum:
    """The coefficient of each term, by its number. The only constant that it meets is 0."""

    parts: dict[int, Number]

    def __add__(self, other: Any) -> "Sum":
        parts = self.parts.copy()
        for number, coefficient in _parts(other).items():
            parts[number] = parts.get(number, 0) + coefficient
        return Sum(parts)

    def __mul__(self, factor: Number) -> "Sum":
        return Sum({number: coefficient * factor for number, coefficient in self.parts.items()})

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: Any) -> "Sum":
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> "Sum":
        return (-self).__add__(other)

    __radd__, __rmul__ = __add__, __mul__


class Sums:
    """Numbers the terms, and makes each inequality between their sums once."""

    def __init__(self) -> None:
        self._terms: list[Term] = []
        self._formulas: dict[object, Formula] = {}

    def of(self, term: Term) -> Any:
        """Register a Z3 term, and return it as a `Sum`."""
        self._terms.append(term)
        return Sum({len(self._terms) - 1: 1})

    def term(self, value: Any) -> Term:
        """Turn a `Sum`, or 0, back into a Z3 term."""
        parts = sorted(_parts(value).items())
        return total(self._terms[n] if c == 1 else real(c) * self._terms[n] for n, c in parts if c)

    def at_least(self, high: Any, low: Any = 0) -> Formula:
        parts = frozenset(part for part in _parts(high - low).items() if part[1])
        if parts not in self._formulas:
            sides = (Sum({n: sign * c for n, c in parts if sign * c > 0}) for sign in (1, -1))
            more, less = map(self.term, sides)
            self._formulas[parts] = more >= less
        return self._formulas[parts]

    def above(self, high: Any, low: Any = 0) -> Formula:
        return z3.Not(self.at_least(low, high))


def _parts(value: Any) -> dict[int, Number]:
    if isinstance(value, Sum):
        return value.parts
    if value != 0:
        raise TypeError(f"a notion compares values with the constant {value}")
    return {}
