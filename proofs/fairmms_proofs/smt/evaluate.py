"""Evaluate a formula in exact Python arithmetic, with no solver."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

import z3

from fairmms_proofs.smt.terms import read_numeral

Meaning: TypeAlias = Mapping[str, Any]
"""A value for each constant and a callable for each function, by name. Sets are frozen sets."""
Evaluator: TypeAlias = Callable[[Meaning], Any]


class CannotEvaluate(Exception):
    """The formula has a quantifier, an operator or a symbol that has no exact meaning here."""


_OPERATORS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
    z3.Z3_OP_AND: lambda *parts: all(parts),
    z3.Z3_OP_OR: lambda *parts: any(parts),
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_XOR: operator.ne,
    z3.Z3_OP_IMPLIES: lambda premise, conclusion: conclusion or not premise,
    z3.Z3_OP_ITE: lambda condition, then, otherwise: then if condition else otherwise,
    z3.Z3_OP_EQ: lambda *parts: all(left == right for left, right in pairwise(parts)),
    z3.Z3_OP_DISTINCT: lambda *parts: len(set(parts)) == len(parts),
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: lambda *parts: sum(parts),
    z3.Z3_OP_SUB: lambda first, *rest: first - sum(rest),
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_MUL: lambda *parts: math.prod(parts),
    z3.Z3_OP_DIV: Fraction,
    z3.Z3_OP_TO_REAL: operator.pos,
    z3.Z3_OP_STORE: lambda items, item, member: items | {item} if member else items - {item},
}


def compiled(expression: Any) -> Evaluator:
    """The expression as a function of the meaning of its symbols.

    >>> x = z3.Real("x")
    >>> compiled(z3.If(x > 0, x / 3, 0))({"x": 1})
    Fraction(1, 3)
    """
    program: list[tuple[Callable[..., Any] | str, list[int]]] = []
    places: dict[int, int] = {}
    pending = [expression]
    while pending:
        node = pending.pop()
        if node.get_id() in places:
            continue
        if not z3.is_app(node):
            raise CannotEvaluate("a quantifier cannot be evaluated")
        children = node.children()
        if missing := [child for child in children if child.get_id() not in places]:
            pending += [node, *missing]
        else:
            places[node.get_id()] = len(program)
            program.append((_operation(node), [places[child.get_id()] for child in children]))

    def evaluate(meaning: Meaning) -> Any:
        results: list[Any] = []
        for operation, operands in program:
            arguments = [results[place] for place in operands]
            if not isinstance(operation, str):
                results.append(operation(*arguments))
            elif operands:
                results.append(meaning[operation](*arguments))
            else:
                results.append(meaning[operation])
        return results[-1]

    return evaluate


class Point(dict[str, Any]):
    """A solver's model. It leaves out the constants that do not matter, and these count as 0."""

    def __missing__(self, name: str) -> int:
        return 0

    def of(self, expression: Any) -> Any:
        """The value of an expression, or nested lists of the values of nested lists of them."""
        if isinstance(expression, list | tuple):
            return [self.of(part) for part in expression]
        try:
            return compiled(expression)(self)
        except (TypeError, ZeroDivisionError) as error:
            raise CannotEvaluate("the model does not give every term a rational value") from error


def _operation(node: Any) -> Callable[..., Any] | str:
    kind = node.decl().kind()
    if kind == z3.Z3_OP_UNINTERPRETED:
        return str(node.decl().name())
    if kind == z3.Z3_OP_ANUM:
        number = read_numeral(node)
        return lambda: number
    if kind not in _OPERATORS:
        raise CannotEvaluate(f"the operator {node.decl().name()} cannot be evaluated")
    return _OPERATORS[kind]
