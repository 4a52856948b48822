"""Models of polynomial constraints. Z3's may be irrational, and only fractions can be replayed."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from fairmms_proofs.smt.terms import Formula, read_numeral, real

SECONDS = 20
"""The time for one query."""
_LITTLE_EFFORT = 20_000
"""In resource units of Z3, which unlike seconds give the same result each run."""


class SolverGaveUp(Exception):
    """Z3 gave no answer, or a model that exact arithmetic rejects."""


def nonlinear_model(formulas: Sequence[Formula]) -> Any | None:
    """A Z3 model, or `None` if there is none. It is in fractions if a little effort finds such.

    >>> x, y = z3.Reals("x y")
    >>> irrational_in(nonlinear_model([x * x == 2 * y, y > 0]))
    {}
    >>> irrational_in(nonlinear_model([x * x == 2, x > 0])).keys()
    dict_keys([x])
    """
    answer, solver = _tried(formulas)
    if answer == z3.unknown:  # Z3's whole portfolio takes longer to start, and seldom gets stuck.
        solver = z3.Solver()
        solver.set("timeout", 1000 * SECONDS)
        solver.add(*formulas)
        answer = solver.check()
    if answer == z3.unknown:
        raise SolverGaveUp(f"its nonlinear arithmetic has no answer ({solver.reason_unknown()})")
    return _made_rational(formulas, solver.model()) if answer == z3.sat else None


def irrational_in(model: Any) -> dict[Any, Fraction]:
    """The constants whose values are irrational, each with a fraction that is close."""
    values = {symbol(): model[symbol] for symbol in model.decls() if not symbol.arity()}
    return {
        constant: Fraction(read_numeral(value.approx(12))).limit_denominator(1000)
        for constant, value in values.items()
        if z3.is_algebraic_value(value)
    }


def _made_rational(formulas: Sequence[Formula], model: Any) -> Any:
    """Pin one irrational constant after another to a fraction, while a model remains."""
    for constant, near in irrational_in(model).items():
        pinned = [*formulas, constant == real(near)]
        answer, solver = _tried(pinned)
        if answer == z3.sat:
            return _made_rational(pinned, solver.model())
    return model


def _tried(formulas: Sequence[Formula]) -> tuple[Any, Any]:
    """The answer of one decision procedure after a little effort, and the solver."""
    solver = z3.Then("simplify", "solve-eqs", "qfnra-nlsat").solver()
    solver.set("rlimit", _LITTLE_EFFORT)
    for formula in formulas:  # `add` spends longer on its checks than most queries take.
        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.ast)
    return solver.check(), solver
