"""The language of facts: integer variables, the two sizes, and formulas without quantifiers."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.smt.terms import Formula, Term

VARIABLES: dict[str, Term] = {name: z3.Int(name) for name in "tugkqribj"}
"""A fact holds for all integers in their places. Any other symbol is one fixed unknown."""
t, u, g, k, q, r, i, b, j = VARIABLES.values()
n, m = z3.Ints("n m")

Terms: TypeAlias = Mapping[str, Term | int]
"""A term for each of some variables, by name."""


def agent(index: Term) -> Formula:
    """State that the index is that of an agent or a bundle: from 0 to `n - 1`."""
    return z3.And(index >= 0, index < n)


def item(index: Term) -> Formula:
    """State that the index is that of an item: from 0 to `m - 1`."""
    return z3.And(index >= 0, index < m)


def given(*formulas: Formula) -> Formula:
    """State that the last formula holds if all the others do."""
    *conditions, conclusion = formulas
    if not conditions:
        return conclusion
    return z3.Implies(z3.And(conditions) if len(conditions) > 1 else conditions[0], conclusion)


def in_order(*terms: Term | int) -> Formula:
    """State that each term is at most the next."""
    steps = [low <= high for low, high in pairwise(terms)]
    return z3.And(steps) if len(steps) > 1 else steps[0]


def substituted(expression: Any, terms: Terms) -> Any:
    """Replace the named variables of an expression by these terms, all at once."""
    pairs = []
    for name, term in terms.items():
        if name not in VARIABLES:
            raise InputError(f"{name} is not a variable; they are {', '.join(VARIABLES)}")
        if type(term) is not int and not z3.is_int(term):
            raise InputError(f"the variable {name} stands for an integer, and {term} is none")
        pairs.append((VARIABLES[name], z3.IntVal(term) if type(term) is int else term))
    return z3.substitute(expression, *pairs) if pairs else expression


def variables_of(*expressions: Any) -> list[Term]:
    """List the variables that occur in the expressions, in the order of `VARIABLES`."""
    present = {term.get_id() for each in expressions for term in applications(each)}
    return [variable for variable in VARIABLES.values() if variable.get_id() in present]


def remembered(visit: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Cache a function of a Z3 term. `functools.cache` cannot, since `==` builds a formula."""
    known: dict[int, tuple[Any, Any]] = {}  # It keeps each term, so that no id is used again.

    def visited(term: Any) -> Any:
        if (key := term.get_id()) not in known:
            known[key] = term, visit(term)
        return known[key][1]

    return visited


@remembered
def applications(expression: Any) -> list[Any]:
    """List each variable, constant and function application that occurs, inner ones first."""
    return list({term.get_id(): term for term in _applications(expression)}.values())


def _applications(expression: Any) -> Iterator[Any]:
    if not z3.is_app(expression):
        raise InputError("a fact has no quantifier: it holds for all values of its variables")
    for child in expression.children():
        yield from applications(child)
    if expression.decl().kind() == z3.Z3_OP_UNINTERPRETED:
        yield expression
