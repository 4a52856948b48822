"""Coq terms, and the translation from Z3's. Equal terms are one object, so they compare quickly."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from typing import Any, Literal, TypeAlias

import z3

from fairmms_proofs.kernel.coq.names import Names
from fairmms_proofs.kernel.symbols import remembered
from fairmms_proofs.smt.terms import read_numeral

Sort: TypeAlias = Literal["Z", "R", "Prop"]
AND, OR, IMPLIES, IFF, NOT, MINUS, IF, TO_REAL = "/\\", "\\/", "->", "<->", "~", "(-)", "If", "IZR"
COMPARISONS = ("=", "<=", "<", ">=", ">")
_CONNECTIVES = (AND, OR, IMPLIES, IFF, NOT, "True", "False")
_SORTS: dict[int, Sort] = {z3.Z3_INT_SORT: "Z", z3.Z3_REAL_SORT: "R", z3.Z3_BOOL_SORT: "Prop"}
_TO_THE_RIGHT = {z3.Z3_OP_AND: AND, z3.Z3_OP_OR: OR, z3.Z3_OP_IMPLIES: IMPLIES}
_TO_THE_LEFT = {z3.Z3_OP_ADD: "+", z3.Z3_OP_SUB: "-", z3.Z3_OP_MUL: "*", z3.Z3_OP_DIV: "/"}
_AS_THEY_ARE = {
    z3.Z3_OP_TRUE: "True",
    z3.Z3_OP_FALSE: "False",
    z3.Z3_OP_NOT: NOT,
    z3.Z3_OP_ITE: IF,
    z3.Z3_OP_UMINUS: MINUS,
    z3.Z3_OP_TO_REAL: TO_REAL,
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
}


@dataclass(frozen=True, eq=False)
class Term:
    """An operator, a numeral or a symbol, applied to `parts`. Make one with `term`."""

    head: str
    sort: Sort
    parts: tuple["Term", ...]

    @property
    def is_symbol(self) -> bool:
        """Whether it is a variable, a constant, or a function's value."""
        return self.head.isidentifier() and self.head not in (IF, TO_REAL, *_CONNECTIVES)

    @property
    def is_opaque(self) -> bool:
        """Whether it is a number that arithmetic treats as an unknown: a symbol or an `If`."""
        return self.sort != "Prop" and (self.is_symbol or self.head == IF)


@cache
def term(head: str, sort: Sort, *parts: Term) -> Term:
    """Make a term. Equal arguments give the same object, so `is` compares terms."""
    return Term(head, sort, parts)


def formula(head: str, *parts: Term) -> Term:
    return term(head, "Prop", *parts)


def equal(left: Term, right: Term) -> Term:
    return formula(IFF if left.sort == "Prop" else "=", left, right)


def number(value: Fraction | int, sort: Sort) -> Term:
    if value < 0:
        return term(MINUS, sort, number(-value, sort))
    if value.denominator > 1:
        return term("/", sort, number(value.numerator, sort), number(value.denominator, sort))
    return term(str(value), sort)


def subterms(*terms: Term) -> list[Term]:
    """List the terms and all their parts, each once and after its own parts."""
    found: dict[Term, None] = {}

    def visit(each: Term) -> None:
        if each not in found:
            for part in each.parts:
                visit(part)
            found[each] = None

    for each in terms:
        visit(each)
    return list(found)


def sort_of(z3_sort: Any) -> Sort:
    return _SORTS[z3_sort.kind()]


class Translation:
    """Translates Z3 terms to Coq's. It simplifies nothing, so an instance stays an instance."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._translated = remembered(self._translate)

    def __call__(self, expression: Any) -> Term:
        translated: Term = self._translated(expression)
        return translated

    def _translate(self, expression: Any) -> Term:
        symbol, sort = expression.decl(), sort_of(expression.sort())
        kind, parts = symbol.kind(), [self(child) for child in expression.children()]
        if kind == z3.Z3_OP_UNINTERPRETED:
            return term(self.names.of_symbol(symbol), sort, *map(_as_argument, parts))
        if kind == z3.Z3_OP_ANUM:
            return number(read_numeral(expression), sort)
        if kind in (z3.Z3_OP_EQ, z3.Z3_OP_DISTINCT):
            return equal(*parts) if kind == z3.Z3_OP_EQ else formula(NOT, equal(*parts))
        if kind in _TO_THE_RIGHT:
            return reduce(lambda rest, part: formula(_TO_THE_RIGHT[kind], part, rest), parts[::-1])
        if kind in _TO_THE_LEFT:
            return reduce(lambda rest, part: term(_TO_THE_LEFT[kind], sort, rest, part), parts)
        return term(_AS_THEY_ARE[kind], sort, *parts)


def _as_argument(part: Term) -> Term:
    """Turn a truth value into 1 or 0, so that a function can take it as an argument.

    In Coq, equivalent propositions need not be equal.
    """
    return term(IF, "Z", part, number(1, "Z"), number(0, "Z")) if part.sort == "Prop" else part
