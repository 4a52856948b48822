"""Look for a model in small whole numbers."""

from collections.abc import Sequence
from typing import Any

import z3

from fairmms_proofs.smt.terms import Formula, Term, total

_EFFORT = 200_000
"""Z3's resource limit for each attempt. Unlike a time limit, it gives the same result each run."""
_CAPS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 1000, 10**6)


def small_model(assertions: Sequence[Formula], terms: Sequence[Term]) -> Any | None:
    """A Z3 model in which the terms are small whole numbers, if one is found with little effort."""
    solver = z3.Solver()
    solver.set("rlimit", _EFFORT)
    solver.add(*assertions)
    solver.add(*(term == z3.ToReal(z3.Int(f"whole!{place}")) for place, term in enumerate(terms)))
    sizes = [z3.If(term >= 0, term, -term) for term in terms]
    for cap in _CAPS:
        solver.push()
        solver.add(*(z3.And(term <= cap, term >= -cap) for term in terms))
        if solver.check() == z3.sat:
            return _lightest(solver, total(sizes))
        solver.pop()
    return None


def _lightest(solver: Any, weight: Term) -> Any:
    """Return a model of low `weight`, found by bisection."""
    best = solver.model()
    low = 0
    while low < (high := best.eval(weight, model_completion=True).numerator_as_long()):
        middle = (low + high) // 2
        if solver.check(weight <= middle) == z3.sat:
            best = solver.model()
        else:
            low = middle + 1
    return best
