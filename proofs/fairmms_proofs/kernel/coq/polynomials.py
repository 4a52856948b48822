"""Write comparisons as signs of polynomials, whose letters (variables) are the opaque terms."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, reduce
from typing import TypeAlias

from fairmms_proofs.kernel.coq.printing import text
from fairmms_proofs.kernel.coq.terms import MINUS, TO_REAL, Term, number, term

Monomial: TypeAlias = tuple[Term, ...]
Polynomial: TypeAlias = dict[Monomial, Fraction]
Sign: TypeAlias = str
"""One of `=`, `<>`, `>=` and `>`."""
_OPPOSITE = {"=": "<>", "<=": ">", "<": ">=", ">=": "<", ">": "<="}
_spelling = cache(text)


@cache
def polynomial(value: Term) -> Polynomial:
    """Expand a term into its monomials, each with its coefficient."""
    if value.is_opaque:
        return {(value,): Fraction(1)}
    if not value.parts:
        return _sum([((), Fraction(value.head))])
    first, last = polynomial(value.parts[0]), polynomial(value.parts[-1])
    if value.head in (MINUS, TO_REAL, "/"):
        factor = 1 / last[()] if value.head == "/" else -1 if value.head == MINUS else 1
        return {monomial: factor * times for monomial, times in first.items()}
    if value.head == "*":
        return _sum(
            (tuple(sorted(one + other, key=_spelling)), first[one] * last[other])
            for one in first
            for other in last
        )
    sign = 1 if value.head == "+" else -1
    return _sum([*first.items(), *((monomial, sign * times) for monomial, times in last.items())])


@cache
def compared(comparison: Term, holds: bool) -> tuple[Term, Sign]:
    """Rewrite a comparison, or its negation, as a term and how that compares with 0.

    Between integers, `a > b` becomes `a - b - 1 >= 0`.
    """
    left, right = comparison.parts
    sign = comparison.head if holds else _OPPOSITE[comparison.head]
    if sign in ("<", "<="):
        left, right, sign = right, left, sign.replace("<", ">")
    difference = term("-", left.sort, left, right)
    if sign == ">" and left.sort == "Z":
        return term("-", "Z", difference, number(1, "Z")), ">="
    return difference, sign


def as_real(value: Term) -> Term:
    return term(TO_REAL, "R", value) if value.sort == "Z" else value


def multiplied_out(monomial: Monomial) -> Term:
    """Write a monomial as the product of its factors, which is an integer if they all are."""
    whole = all(factor.sort == "Z" for factor in monomial)
    factors = monomial if whole else map(as_real, monomial)
    return reduce(lambda rest, factor: term("*", rest.sort, rest, factor), factors)


def _sum(terms: Iterable[tuple[Monomial, Fraction]]) -> Polynomial:
    total: Polynomial = {}
    for monomial, times in terms:
        total[monomial] = total.get(monomial, 0) + times
    return {monomial: times for monomial, times in total.items() if times}
