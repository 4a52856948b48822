"""Facts in the form that the search matches: split into parts, with their definitions unfolded."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import z3

from fairmms_proofs.kernel.definitions import Definition, definition_of
from fairmms_proofs.kernel.evaluation import as_python
from fairmms_proofs.kernel.symbols import VARIABLES, applications, remembered, variables_of
from fairmms_proofs.smt.evaluate import Meaning
from fairmms_proofs.smt.terms import Formula, Term, all_of

_LAST_DIFFERENCE = {z3.Z3_OP_EQ: 0, z3.Z3_OP_LE: 0, z3.Z3_OP_GE: 0, z3.Z3_OP_LT: -1, z3.Z3_OP_GT: 1}
"""For each comparison of integers, the difference of its sides at which it only just holds."""


@dataclass(frozen=True, eq=False)
class Expression:
    """A term or a formula that can be evaluated quickly, and solved for some of its variables."""

    term: Any

    @cached_property
    def value(self) -> Callable[..., Any]:
        """A function of a meaning and of the variables, by name. A missing variable counts as 0."""
        parameters = ", ".join(f"{name}=0" for name in VARIABLES)
        function: Callable[..., Any] = eval(
            f"lambda meaning, {parameters}: {as_python(self.term)}", {"Fraction": Fraction}
        )
        return function

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(variable.decl().name() for variable in variables_of(self.term))

    @cached_property
    def signs(self) -> dict[str, int]:
        """The variables that it can be solved for, each with its coefficient, which is 1 or -1."""
        found = {name: _coefficient(self.term, VARIABLES[name]) or 0 for name in self.variables}
        return {name: sign for name, sign in found.items() if abs(sign) == 1}


expression = remembered(Expression)


@dataclass(frozen=True, eq=False)
class Call:
    """A function that is applied in a formula."""

    name: str
    arguments: tuple[Expression, ...]

    def at(self, meaning: Meaning, values: Mapping[str, int]) -> tuple[Any, ...]:
        """Evaluate its arguments."""
        return tuple(argument.value(meaning, **values) for argument in self.arguments)


@dataclass(frozen=True, eq=False)
class Schema:
    """A formula without the names of definitions, and the places that suggest instances of it."""

    formula: Expression

    @cached_property
    def calls(self) -> list[Call]:
        """The functions that it applies, inner ones first."""
        return [
            Call(term.decl().name(), tuple(map(expression, term.children())))
            for term in applications(self.formula.term)
            if term.num_args()
        ]

    @cached_property
    def indices(self) -> list[Expression]:
        """The integers that it speaks of: variables, unknowns and the arguments of functions."""
        found = applications(self.formula.term)
        terms = [*found, *(argument for term in found for argument in term.children())]
        return list(dict.fromkeys(expression(term) for term in terms if z3.is_int(term)))

    @cached_property
    def bounds(self) -> list[Expression]:
        """Terms that are 0 where a condition only just holds, as `t - m` is for `t <= m`."""
        return [expression(bound) for bound in _bounds(self.formula.term)]


@remembered
def schema(formula: Formula) -> Schema:
    return Schema(expression(unfolded(formula)))


@remembered
def parts_of(formula: Formula) -> list[Schema]:
    """Split a formula into conjuncts, and group those that have the same variables.

    A part with few variables is easier to match than the whole.
    """
    groups: dict[tuple[str, ...], list[Formula]] = {}
    for conjunct in conjuncts(unfolded(formula)):
        groups.setdefault(expression(conjunct).variables, []).append(conjunct)
    return [schema(all_of(group)) for group in groups.values()]


@remembered
def unfolded(term: Any) -> Any:
    """Replace each `Definition` in a term by what it stands for."""
    children = [unfolded(child) for child in term.children()]
    defined = definition_of(term.decl())
    if isinstance(defined, Definition):
        return z3.substitute(
            unfolded(defined.term), *zip(defined.parameters, children, strict=True)
        )
    changed = [
        (old, new) for old, new in zip(term.children(), children, strict=True) if not old.eq(new)
    ]
    return z3.substitute(term, *changed) if changed else term


def conjuncts(formula: Formula) -> Iterator[Formula]:
    """Split a formula at each `And`. Each part keeps the conditions that it stood under."""
    if z3.is_and(formula):
        for child in formula.children():
            yield from conjuncts(child)
    elif z3.is_implies(formula):
        condition, conclusion = formula.children()
        yield from (z3.Implies(condition, conjunct) for conjunct in conjuncts(conclusion))
    else:
        yield formula


def _bounds(formula: Formula) -> Iterator[Term]:
    if z3.is_implies(formula):
        condition, conclusion = formula.children()
        for each in conjuncts(condition):
            if (kind := each.decl().kind()) in _LAST_DIFFERENCE and z3.is_int(each.arg(0)):
                yield each.arg(0) - each.arg(1) - _LAST_DIFFERENCE[kind]
        yield from _bounds(conclusion)
    elif z3.is_and(formula):
        for child in formula.children():
            yield from _bounds(child)


def _coefficient(term: Any, variable: Term) -> int | None:
    """The variable's coefficient, or `None` if it occurs otherwise than in sums and differences."""
    if term.eq(variable):
        return 1
    if not any(each.eq(variable) for each in variables_of(term)):
        return 0
    if z3.is_add(term):
        signs = [1] * term.num_args()
    elif z3.is_sub(term):
        signs = [1] + [-1] * (term.num_args() - 1)
    elif z3.is_app_of(term, z3.Z3_OP_UMINUS):
        signs = [-1]
    else:
        return None
    total = 0
    for sign, child in zip(signs, term.children(), strict=True):
        if (coefficient := _coefficient(child, variable)) is None:
            return None
        total += sign * coefficient
    return total
