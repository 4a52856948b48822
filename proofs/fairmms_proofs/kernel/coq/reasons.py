"""Find the clauses that bring a step down to propositional logic and linear arithmetic.

It starts from the hypotheses and the negated conclusion. While these have a model, it adds what the
model gets wrong about functions, or else about products.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

from fairmms_proofs.kernel.coq.clauses import Clause, Literal, branches, congruence, meaning
from fairmms_proofs.kernel.coq.oracle import NoProof, Oracle
from fairmms_proofs.kernel.coq.products import products
from fairmms_proofs.kernel.coq.terms import COMPARISONS, IF, Term, subterms

_MOST_CLAUSES = 10_000


def reasons(givens: Sequence[Clause], context: Any) -> list[Clause]:
    """Find clauses, given or valid, that are contradictory in linear arithmetic alone."""
    terms = subterms(*(literal.formula for clause in givens for literal in clause.literals))
    choices = [clause for each in terms if each.head == IF for clause in branches(each)]
    clauses = _with_meanings([*givens, *choices])
    calls = [each for each in terms if each.is_symbol and each.parts]
    linear = Oracle(context)
    unmultiplied = dict(clauses)
    while len(clauses) < _MOST_CLAUSES:
        if (core := linear.core(clauses)) is not None:
            return [clauses[literals] for literals in core]
        more = {clause.literals: clause for clause in _congruences(calls, linear)}
        unmultiplied |= more
        if not more:
            more = {each.literals: each for each in products(_case(unmultiplied, linear), linear)}
        if not more:
            break
        clauses |= more
    raise NoProof


def _with_meanings(clauses: list[Clause]) -> dict[tuple[Literal, ...], Clause]:
    """Add the meaning of each literal that a clause can force."""
    forced = [~literal for clause in clauses for literal in clause.literals]
    opened = set()
    for literal in forced:
        if literal not in opened:
            opened.add(literal)
            for clause in meaning(literal):
                clauses.append(clause)
                forced += [~part for part in clause.literals[1:]]
    return {clause.literals: clause for clause in clauses}


def _congruences(calls: Sequence[Term], model: Oracle) -> Iterator[Clause]:
    """Yield a clause for each two calls with equal arguments and different values in the model."""
    alike: dict[object, list[tuple[Term, object]]] = {}
    value = {part: model.value(part) for part in dict.fromkeys(p for c in calls for p in c.parts)}
    for call in calls:
        result = model.holds(Literal(call)) if call.sort == "Prop" else model.value(call)
        alike.setdefault((call.head, *map(value.get, call.parts)), []).append((call, result))
    for group in alike.values():
        for (one, first), (other, second) in combinations(group, 2):
            if first != second:
                yield congruence(other, one) if second is True else congruence(one, other)


def _case(clauses: Iterable[tuple[Literal, ...]], model: Oracle) -> list[Literal]:
    """List the comparisons by which the model satisfies the clauses."""
    literals = dict.fromkeys(~literal for clause in clauses for literal in clause)
    comparisons = (each for each in literals if each.formula.head in COMPARISONS)
    return [each for each in comparisons if model.holds(each)]
