"""Rule out a model that gives a product a wrong value, by lemmas on the signs of products."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

from fairmms_proofs.kernel.coq.clauses import Clause, Literal
from fairmms_proofs.kernel.coq.oracle import SIGNS, Oracle
from fairmms_proofs.kernel.coq.polynomials import (
    Sign,
    as_real,
    compared,
    multiplied_out,
    polynomial,
)
from fairmms_proofs.kernel.coq.terms import MINUS, Term, formula, number, term

_ZERO = number(0, "R")


def products(case: Sequence[Literal], model: Oracle) -> list[Clause]:
    """Return the simplest clauses on signs of products that the model violates.

    The comparisons in `case` hold in the model.
    """
    differences = [compared(*literal) for literal in case]
    degree = max((len(each) for value, _ in differences for each in polynomial(value)), default=0)

    def cost(clause: Clause) -> tuple[int, bool, bool]:
        """Rank a clause. Those with no new monomial are best, and then multiples of an equation."""
        result = clause.literals[-1].formula
        new = [each for each in polynomial(result.parts[0]) if each and each not in model.letters]
        return max([degree, *map(len, new)]), bool(new), bool(new) and result.head != "="

    costs = {clause: cost(clause) for clause in _broken(_pairs(differences, model), model)}
    least = min([*costs.values(), (degree + 1, True, True)])
    return [clause for clause in costs if costs[clause] == least]


def _pairs(differences: Sequence[tuple[Term, Sign]], model: Oracle) -> Iterator[tuple[Term, Term]]:
    """Yield the pairs of signed factors that are worth multiplying.

    These are the factors that share a letter with a wrong product, and the sum and the difference
    of two letters, each paired with itself.
    """
    wrong = model.wrong_products()
    letters = dict.fromkeys(letter for monomial in wrong for letter in monomial)
    divisors = (
        d for each in wrong for size in range(1, len(each)) for d in combinations(each, size)
    )
    factors = [_signed(as_real(multiplied_out(each)), model) for each in divisors]
    for value, sign in differences:
        if any(letter in letters for monomial in polynomial(value) for letter in monomial):
            factors.append(_signed(as_real(value), model, sign))
    yield from combinations_with_replacement(dict.fromkeys(factors), 2)
    squared = (as_real(each) for each in letters if (each, each) in model.letters)
    for pair, head in product(combinations(squared, 2), "+-"):
        factor = _signed(term(head, "R", *pair), model)
        yield factor, factor


def _signed(value: Term, model: Oracle, sign: str = "<>") -> Term:
    """State how `value` compares with 0.

    If `sign` is `<>`, the model decides among `value = 0`, `value > 0` and `-value > 0`.
    """
    if sign == "<>":
        sign = ">" if (found := model.value(value)) else "="
        value = term(MINUS, "R", value) if found < 0 else value
    return formula(sign, value, _ZERO)


def _broken(pairs: Iterator[tuple[Term, Term]], model: Oracle) -> Iterator[Clause]:
    """Yield the clause on the sign of each pair's product, if the model violates it."""
    for pair in pairs:
        first, second = sorted(pair, key=lambda signed: signed.head != "=")
        factors = first.parts[0], second.parts[0]
        if first.head == "=":
            sign, rule, needed = "=", "zero", 1
        elif first.head == second.head == ">":
            sign, rule, needed = ">", "strict", 2
        else:
            sign, rule, needed = ">=", "weak", 2
        if not SIGNS[sign](model.value(multiplied := term("*", "R", *factors)), 0):
            conditions = (Literal(formula(sign, factor, _ZERO)) for factor in factors[:needed])
            result = Literal(formula(sign, multiplied, _ZERO), False)
            yield Clause((*conditions, result), f"Rules.{rule}_product", factors)
