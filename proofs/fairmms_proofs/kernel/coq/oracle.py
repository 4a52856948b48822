"""Ask Z3 which clauses contradict each other. A wrong answer can only make Coq reject a proof."""

import math
import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from fairmms_proofs.kernel.coq.clauses import Literal
from fairmms_proofs.kernel.coq.polynomials import Monomial, compared, polynomial
from fairmms_proofs.kernel.coq.terms import COMPARISONS, Term
from fairmms_proofs.smt.terms import read_numeral

SIGNS = {"=": operator.eq, "<>": operator.ne, ">=": operator.ge, ">": operator.gt}
_MILLISECONDS = 60_000


class NoProof(Exception):
    """The search gave up."""


class Oracle:
    """A solver for linear arithmetic, which treats each monomial as one unknown, or letter.

    It knows nothing of functions and connectives. If `integers` is false, all that it knows of the
    integers is that `a > b` means `a >= b + 1`.
    """

    def __init__(self, context: Any, *, integers: bool = True) -> None:
        self._context, self._integers = context, integers
        self._solver = z3.SimpleSolver(ctx=context)
        self._solver.set("core.minimize", True, timeout=_MILLISECONDS, ctrl_c=False)
        self._switch, self._formula = cache(self._new_switch), cache(self._new_formula)
        self._truth = cache(lambda _: z3.FreshBool(ctx=context))
        self._values: dict[Monomial, Fraction] = {}
        self.letters: dict[Monomial, Any] = {}

    def core(self, clauses: Iterable[tuple[Literal, ...]]) -> list[tuple[Literal, ...]] | None:
        """Return an unsatisfiable core of the clauses, or else keep a model and return `None`."""
        switches = {clause: self._switch(clause) for clause in clauses}
        answer = self._solver.check(*switches.values())
        if answer == z3.unknown:
            raise NoProof
        if answer == z3.sat:
            self._model, self._values = self._solver.model(), {}
            return None
        needed = {switch.get_id() for switch in self._solver.unsat_core()}
        return [clause for clause, switch in switches.items() if switch.get_id() in needed]

    def conflict(self, literals: Iterable[Literal]) -> list[Literal] | None:
        """Return a few of the literals that contradict each other, or `None` if all can hold."""
        core = self.core((~literal,) for literal in literals)
        return None if core is None else [~literal for (literal,) in core]

    def holds(self, literal: Literal) -> bool:
        """Whether the literal holds in the latest model."""
        if literal.formula.head not in COMPARISONS:
            return bool(z3.is_true(self._model.eval(self._formula(literal), True)))
        difference, sign = compared(*literal)
        return bool(SIGNS[sign](self.value(difference), 0))

    def value(self, number: Term) -> Fraction:
        """Return the value of a term in the latest model."""
        terms = polynomial(number).items()
        return sum((times * self._value(monomial) for monomial, times in terms), Fraction(0))

    def wrong_products(self) -> list[Monomial]:
        """List the monomials whose value in the model is not the product of their factors."""
        return [each for each in self.letters if self._value(each) != self._product(each)]

    def _value(self, monomial: Monomial) -> Fraction:
        if monomial not in self._values:
            if monomial in self.letters:
                value = Fraction(read_numeral(self._model.eval(self.letters[monomial], True)))
            else:
                value = Fraction(0) if len(monomial) == 1 else self._product(monomial)
            self._values[monomial] = value
        return self._values[monomial]

    def _product(self, monomial: Monomial) -> Fraction:
        return math.prod((self._value((factor,)) for factor in monomial), start=Fraction(1))

    def _new_switch(self, clause: tuple[Literal, ...]) -> Any:
        """Give the solver a clause that applies only while the returned Boolean is assumed."""
        switch = z3.FreshBool(ctx=self._context)
        self._solver.add(z3.Or(z3.Not(switch), *(self._formula(~each) for each in clause)))
        return switch

    def _new_formula(self, literal: Literal) -> Any:
        if literal.formula.head not in COMPARISONS:
            truth = self._truth(literal.formula)
            return truth if literal.holds else z3.Not(truth)
        difference, sign = compared(*literal)
        whole = difference.sort == "Z"
        constant = z3.IntVal if whole and self._integers else z3.RealVal
        total = constant(str(polynomial(difference).get((), 0)), self._context)
        for monomial, times in polynomial(difference).items():
            if monomial:
                total += constant(str(times), self._context) * self._letter(monomial)
        return z3.Or(total >= 1, total <= -1) if whole and sign == "<>" else SIGNS[sign](total, 0)

    def _letter(self, monomial: Monomial) -> Any:
        if monomial not in self.letters:
            whole = self._integers and all(factor.sort == "Z" for factor in monomial)
            self.letters[monomial] = (z3.FreshInt if whole else z3.FreshReal)(ctx=self._context)
        return self.letters[monomial]
