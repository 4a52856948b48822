"""Refute clauses by splitting cases, and keep each case that is ruled out as a new clause."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import z3

from fairmms_proofs.kernel.coq.clauses import Clause, Literal, conflict
from fairmms_proofs.kernel.coq.oracle import NoProof, Oracle
from fairmms_proofs.kernel.coq.polynomials import compared, multiplied_out, polynomial
from fairmms_proofs.kernel.coq.reasons import reasons
from fairmms_proofs.kernel.coq.terms import COMPARISONS, formula, number

_MOST_CASES = 20_000


@dataclass(frozen=True, eq=False)
class Chain:
    """A clause that follows from others: each literal in `forced` holds by its clause, in turn,
    and then all the literals of `last` hold."""

    literals: tuple[Literal, ...]
    forced: Sequence[tuple[Literal, "Clause | Chain"]]
    last: "Clause | Chain"


def refutation(givens: Sequence[Clause]) -> Chain:
    """Derive a contradiction from the clauses, as a chain with no literals. It proves `False`."""
    context = z3.Context()  # A new one, so that a proof does not depend on those before it.
    return _RefutationSearch(reasons(givens, context), context).run()


class _RefutationSearch:
    """A small SAT solver with clause learning, which asks Z3 about the arithmetic."""

    def __init__(self, clauses: Sequence[Clause], context: Any) -> None:
        self._clauses: list[Clause | Chain] = list(clauses)
        self._exact, self._relaxed = Oracle(context), Oracle(context, integers=False)
        self._cases = 0

    def run(self, assumed: Sequence[Literal] = ()) -> Chain:
        """Derive a clause which says that some of the `assumed` literals cannot all hold."""
        holding: dict[Literal, Clause | Chain | None] = dict.fromkeys(assumed)
        while (broken := self._propagate(holding)) is None:
            self._cases += 1
            if self._cases > _MOST_CASES:
                raise NoProof
            found = self._consult(holding)
            self._clauses.insert(
                0, self.run([*holding, found]) if isinstance(found, Literal) else found
            )
        needed, forced = dict.fromkeys(broken.literals), []
        for literal, reason in reversed(holding.items()):
            if reason is not None and literal in needed:
                del needed[literal]
                needed |= dict.fromkeys(each for each in reason.literals if each != ~literal)
                forced.append((literal, reason))
        return Chain(tuple(needed), forced[::-1], broken)

    def _propagate(self, holding: dict[Literal, Clause | Chain | None]) -> Clause | Chain | None:
        """Do unit propagation: add forced literals to `holding`, and return any violated clause."""
        size = -1
        while size < len(holding):
            size = len(holding)
            for clause in self._clauses:
                others = {literal for literal in clause.literals if literal not in holding}
                if not others:
                    return clause
                if len(others) == 1:
                    holding.setdefault(~others.pop(), clause)
        return None

    def _consult(self, holding: dict[Literal, Any]) -> Clause | Literal:
        """Return a conflict in the arithmetic, or else the next literal to split on."""
        comparisons = [each for each in holding if each.formula.head in COMPARISONS]
        if wrong := self._exact.conflict(comparisons):
            return self._explained(wrong, comparisons)
        unsettled = [c for c in self._clauses if not any(~each in holding for each in c.literals)]
        if not unsettled:
            raise NoProof
        clause = min(unsettled, key=lambda c: not any(each in holding for each in c.literals))
        return next(~each for each in clause.literals if each not in holding)

    def _explained(self, wrong: list[Literal], comparisons: list[Literal]) -> Clause | Literal:
        """Turn a contradiction into a clause that Coq can prove, or else into a case split.

        Coq has one tactic for integers and one for reals. Where neither suffices, the split is on a
        bound for an integer.
        """
        values = [compared(*literal)[0] for literal in wrong]
        monomials = (monomial for value in values for monomial in polynomial(value))
        whole = [each for each in monomials if {factor.sort for factor in each} == {"Z"}]
        if not whole or all(value.sort == "Z" for value in values):
            return conflict(wrong)
        if relaxed := self._relaxed.conflict(comparisons):
            return conflict(relaxed)
        for each in map(multiplied_out, whole):
            if (value := self._relaxed.value(each)).denominator > 1:
                return Literal(formula("<=", each, number(math.floor(value), "Z")))
        raise NoProof
