"""Facts and their instances. An instance is made by substitution, so nothing is typed twice."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.symbols import Terms, m, n, substituted
from fairmms_proofs.ledger.obligation import Obligation
from fairmms_proofs.smt.terms import Formula, Term


class Fact:
    """A formula that holds for all integer values of its variables.

    It comes from `assume`, `lemma`, `induction` or a definition. Call it to get an instance:
    `fact(t=t + 1)`.
    """

    def __init__(self, name: str, formula: Formula) -> None:
        self.name, self.formula = name, as_formula(name, formula)
        self.claim: str | None = None

    def __call__(self, **terms: Term | int) -> "Use":
        return Use(self, terms)

    def stated_by(self, claim: str) -> Self:
        """Name the ledger entry that states this fact, so that results can refer to it."""
        self.claim = claim
        return self

    @property
    def premises(self) -> Sequence["Fact"]:
        """The facts that it is deduced from."""
        return ()

    @property
    def obligations(self) -> Sequence[Obligation]:
        """What a solver has to confirm for that deduction."""
        return ()


@dataclass(frozen=True, eq=False)
class Use:
    """A fact with `terms` in place of some of its variables."""

    fact: Fact
    terms: Terms

    @cached_property
    def formula(self) -> Formula:
        return substituted(self.fact.formula, self.terms)


Uses: TypeAlias = Iterable["Fact | Use | Uses"]
"""Facts and instances, in lists of any depth."""


def assume(name: str, formula: Formula) -> Fact:
    """State a hypothesis of the theorem. It is listed with the result, and tested on real runs."""
    return Fact(name, formula)


def as_formula(name: str, formula: object) -> Formula:
    if not z3.is_bool(formula):
        raise InputError(f"'{name}' must be a Z3 formula, not {formula!r}")
    return formula


SIZES = assume("there is an agent", z3.And(n >= 1, m >= 0))


def flattened(using: Uses) -> Iterator[Use]:
    """Yield the entries of nested lists as instances. A bare fact is an instance of itself."""
    for entry in using:
        if isinstance(entry, Fact | Use):
            yield entry() if isinstance(entry, Fact) else entry
        elif isinstance(entry, Iterable) and not isinstance(entry, str):
            yield from flattened(entry)
        else:
            raise InputError(
                f"a step can use only facts and their instances, not {entry}; "
                "definitions and recursions are at hand without being named"
            )


def tree_of(facts: Iterable[Fact]) -> list[Fact]:
    """List the facts and all that they rest on, premises first."""
    found: dict[Fact, None] = {}

    def visit(fact: Fact) -> None:
        if fact not in found:
            for premise in fact.premises:
                visit(premise)
            found[fact] = None

    for fact in facts:
        visit(fact)
    return list(found)
