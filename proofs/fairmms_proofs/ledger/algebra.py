"""Identities and inequalities in a symbolic n, decided exactly by sympy.

Statements are text, so that they can be hashed and sent to other processes. sympy is slow to
import, so only the functions that decide import it.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import factorial
from typing import Any

from fairmms_proofs.ledger.claim import Argument, Claim, Scope
from fairmms_proofs.ledger.obligation import Computation, Inconclusive, Role
from fairmms_proofs.ledger.verdict import Counterexample

_TERMS = 12


def identity(left: str, right: str, role: Role = "claim") -> Computation:
    """Claim `left = right` as rational functions. Sums over a symbolic range are carried out."""
    return _computation(f"{left} = {right}", partial(_identity, left, right), role)


def exceeds(high: str, low: str, *, strictly: bool = True, role: Role = "claim") -> Computation:
    """Claim `high > low`, or `>=`, for all n >= 1 and other letters >= 0. `e` is Euler's number."""
    statement = f"{high} {'>' if strictly else '>='} {low}"
    return _computation(statement, partial(_exceeds, high, low, strictly), role)


def enclosure_of_e() -> tuple[Fraction, Fraction]:
    """Bound e: below by the start of its series, and above by adding a geometric bound on the rest.

    >>> low, high = enclosure_of_e()
    >>> Fraction("2.71828182") < low < high < Fraction("2.71828183")
    True
    """
    low = sum(Fraction(1, factorial(k)) for k in range(_TERMS + 1))
    return Fraction(low), low + Fraction(1, _TERMS * factorial(_TERMS))


def _computation(statement: str, run: Any, role: Role) -> Computation:
    return Computation(statement, run, statement, role, "sympy")


def _difference(left: str, right: str) -> Any:
    import sympy

    names = {"f": sympy.Function("f"), "T": sympy.Symbol("T", integer=True, positive=True)}
    return sympy.sympify(f"({left}) - ({right})", names, rational=True)


def _identity(left: str, right: str) -> Counterexample | None:
    import sympy

    difference = sympy.simplify(_difference(left, right).doit())
    if difference == 0:
        return None
    for number in (2, 3):
        at = dict.fromkeys(difference.free_symbols, number)
        value = difference.subs(at).doit().replace(sympy.Function("f"), lambda x: x + 1)
        if value.is_Rational and value != 0:
            return Counterexample((f"{left} and {right} differ by {value}{_place(at)}",))
    raise Inconclusive(f"sympy leaves {difference}")


def _exceeds(high: str, low: str, strictly: bool) -> Counterexample | None:
    """Return `None` if the inequality always holds, or else a counterexample.

    It puts n = 1 + k, and writes the difference as a quotient of polynomials. If no coefficient is
    negative, neither is the quotient.
    """
    import sympy

    difference = _difference(high, low)
    n, e = sympy.symbols("n e")
    lower, upper = map(sympy.Rational, enclosure_of_e())
    k, x = sympy.symbols("k_ x_")
    # As x runs from 0 upward, e runs through its enclosure.
    shifted = difference.subs({n: 1 + k, e: (lower + upper * x) / (1 + x)})
    letters = [k, *sorted(shifted.free_symbols - {k}, key=str)]
    top, bottom = (sympy.Poly(part, *letters) for part in sympy.fraction(sympy.cancel(shifted)))
    signs = [min(part.coeffs()) >= 0 for part in (top, bottom)]
    if all(signs) and bottom.coeff_monomial(1) > 0 and (top.coeff_monomial(1) > 0 or not strictly):
        return None
    for number in (1, 2, 10, 1000):
        at = dict.fromkeys(difference.free_symbols - {e}, number)
        # Whatever is tested here is monotone in e, so the two ends decide.
        ends = [difference.subs(at).subs(e, end) for end in (lower, upper)]
        if all(value < 0 or (strictly and value == 0) for value in ends):
            return Counterexample((f"{high} does not exceed {low}{_place(at)}",))
    raise Inconclusive("the coefficients do not settle it")


def _place(at: dict[Any, int]) -> str:
    place = ", ".join(f"{letter} = {at[letter]}" for letter in sorted(at, key=str))
    return f" at {place}" if place else ""


def limit_of_misses(role: Role = "claim", *, bound: str = "-1") -> Computation:
    """Claim `n log(1 - 1/n) < bound` for real n > 1. At -1 this is (1 - 1/n)^n < 1/e."""
    return _computation(f"n log(1 - 1/n) < {bound}", partial(_limit_of_misses, bound), role)


def _limit_of_misses(bound: str) -> Counterexample | None:
    """Check that, with x = 1/n, the gap `bound x - log(1 - x)` starts at 0 and rises on (0, 1)."""
    import sympy

    x, y = sympy.Symbol("x"), sympy.Symbol("y", positive=True)
    gap = sympy.Rational(bound) * x - sympy.log(1 - x)
    slope = sympy.cancel(gap.diff(x).subs(x, y / (1 + y)))  # y > 0 covers 0 < x < 1
    if gap.subs(x, 0) == 0 and slope.is_positive:
        return None
    if gap.subs(x, 0) == 0 and gap.diff(x).subs(x, 0) < 0:
        return Counterexample(("the gap falls below 0 at once, so it fails for large n",))
    raise Inconclusive(f"the slope is {slope}")


def algebra_claim(
    name: str,
    statement: str,
    steps: Sequence[Computation],
    paper: str,
    scope: Scope | None = None,
    trusted: Sequence[str] = (),
) -> Claim:
    """Make a claim whose steps are all algebra, by default for any number of agents."""
    scope = scope or Scope("any")
    return Claim(
        name, statement, lambda _: Argument(steps, (), trusted), {"quick": [scope]}, [paper]
    )
