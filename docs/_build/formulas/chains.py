"""Comparisons in a conjunction, joined into ranges such as 0 <= t < m."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import z3

from fairmms_proofs.smt.terms import Formula, Term

RELATIONS = {
    z3.Z3_OP_LE: "≤",
    z3.Z3_OP_LT: "&lt;",
    z3.Z3_OP_GE: "≥",
    z3.Z3_OP_GT: "&gt;",
    z3.Z3_OP_EQ: "=",
    z3.Z3_OP_DISTINCT: "≠",
}
_RISING, _FALLING = ("≤", "&lt;"), ("≥", "&gt;")
_MIRRORED = dict(zip(_RISING + _FALLING, _FALLING + _RISING, strict=True))


@dataclass(frozen=True, eq=False)
class Chain:
    """Terms, with a sign between each and the next."""

    terms: tuple[Term, ...]
    signs: tuple[str, ...]

    @classmethod
    def of(cls, comparison: Formula) -> Self:
        """Make a chain of one comparison, mirrored if it has a number on its left."""
        chain = cls(tuple(comparison.children()), (RELATIONS[comparison.decl().kind()],))
        return chain.mirrored() if chain.terms[0].decl().kind() == z3.Z3_OP_ANUM else chain

    def mirrored(self) -> Self:
        return type(self)(self.terms[::-1], tuple(_MIRRORED.get(s, s) for s in self.signs[::-1]))

    def followed_by(self, other: Self) -> Self | None:
        """Join two chains into a rising one, if this ends at the unknown where the other starts."""
        low, high = (c.mirrored() if c.signs[0] in _FALLING else c for c in (self, other))
        joint = low.terms[-1]
        if not joint.eq(high.terms[0]) or joint.decl().kind() == z3.Z3_OP_ANUM:
            return None
        return type(self)(low.terms + high.terms[1:], low.signs + high.signs)


def chained(formulas: Iterable[Formula]) -> list[Chain | Formula]:
    """List the conjuncts, each once. A comparison extends the latest chain that it can."""
    parts: list[Chain | Formula] = []
    for formula in {each.get_id(): each for each in _conjuncts(formulas)}.values():
        if RELATIONS.get(formula.decl().kind()) not in _MIRRORED:
            parts.append(formula)
            continue
        link = Chain.of(formula)
        for place, part in reversed(list(enumerate(parts))):
            if isinstance(part, Chain) and (longer := part.followed_by(link)):
                parts[place] = longer
                break
        else:
            parts.append(link)
    return parts


def _conjuncts(formulas: Iterable[Formula]) -> Iterator[Formula]:
    for formula in formulas:
        yield from _conjuncts(formula.children()) if z3.is_and(formula) else [formula]
