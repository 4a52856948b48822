"""Small helpers for writing formulas that every SMT-LIB solver reads."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any, TypeAlias

import z3

from fairmms.core.exact import Number, simplest

Term: TypeAlias = Any
"""A Z3 arithmetic expression."""
Formula: TypeAlias = Any
"""A Z3 Boolean expression."""


def real(number: Number) -> Term:
    return z3.RealVal(str(number))


def is_numeral(term: Term) -> bool:
    """Whether a Z3 term is a literal integer or fraction."""
    return bool(z3.is_int_value(term) or z3.is_rational_value(term))


def read_numeral(numeral: Term) -> Number:
    """Return the exact value of a Z3 integer or fraction, as an `int` if it is whole.

    >>> read_numeral(real(Fraction(-2, 6))), read_numeral(real(2))
    (Fraction(-1, 3), 2)
    """
    return simplest(Fraction(numeral.as_string()))


def reals(name: str, count: int) -> list[Term]:
    return [z3.Real(f"{name}_{index}") for index in range(count)]


def integer_function(name: str, indices: int) -> Any:
    """An unknown function of that many integers."""
    return z3.Function(name, *[z3.IntSort()] * indices, z3.IntSort())


def real_function(name: str, indices: int) -> Any:
    return z3.Function(name, *[z3.IntSort()] * indices, z3.RealSort())


def predicate(name: str, indices: int) -> Any:
    return z3.Function(name, *[z3.IntSort()] * indices, z3.BoolSort())


def least(first: Term, second: Term) -> Term:
    return z3.If(first <= second, first, second)


def greatest(first: Term, second: Term) -> Term:
    return z3.If(first >= second, first, second)


def total(terms: Iterable[Term]) -> Term:
    return _joined(z3.Sum, list(terms), real(0))


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(z3.And, list(formulas), z3.BoolVal(True))


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(z3.Or, list(formulas), z3.BoolVal(False))


def when(condition: Formula, term: Term) -> Term:
    """`term` if the condition holds, and 0 otherwise."""
    return z3.If(condition, term, real(0))


def exactly_one(formulas: Sequence[Formula]) -> Formula:
    return all_of([any_of(formulas), *(z3.Not(z3.And(pair)) for pair in combinations(formulas, 2))])


def falling(terms: Iterable[Term], *, strictly: bool = False) -> Formula:
    """Each term is at least, or more than, the next."""
    return all_of(high > low if strictly else high >= low for high, low in pairwise(terms))


def pinned(terms: Iterable[Term], numbers: Iterable[Number]) -> Formula:
    """Each term has the given value."""
    return all_of(term == real(number) for term, number in zip(terms, numbers, strict=True))


def _joined(join: Any, parts: list[Any], empty: Any) -> Any:
    """Apply `join` to any number of parts. SMT-LIB's `and`, `or` and `+` need two or more."""
    if len(parts) > 1:
        return join(parts)
    return parts[0] if parts else empty
