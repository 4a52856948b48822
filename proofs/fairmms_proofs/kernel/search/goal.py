"""What one step of a proof has to show, and what it may use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fairmms_proofs.kernel.definitions import Recursion, definition_of, symbols_in
from fairmms_proofs.kernel.facts import SIZES, Fact, Use
from fairmms_proofs.smt.terms import Formula


@dataclass(frozen=True, eq=False)
class Goal:
    """A lemma, or the base or the step of an induction.

    Attributes:
        conclusion: What has to follow.
        listed: The facts and instances that the user gave.
        known: Formulas that hold as they are written.
        hypothesis: The induction hypothesis, if there is one.
        counter: The variable of the induction, which the hypothesis keeps fixed.
    """

    conclusion: Formula
    listed: Sequence[Use]
    known: Sequence[Formula] = ()
    hypothesis: Fact | None = None
    counter: str = ""

    @cached_property
    def symbols(self) -> list[Any]:
        """The declarations that the goal and the listed facts depend on."""
        general = (use.fact.formula for use in self.listed)
        instances = (use.formula for use in self.listed)
        return symbols_in(self.conclusion, *self.known, SIZES.formula, *general, *instances)

    @cached_property
    def recursions(self) -> list[Recursion]:
        return [each for each in map(definition_of, self.symbols) if isinstance(each, Recursion)]

    @cached_property
    def facts(self) -> list[Fact]:
        """The facts that it may use, besides the equations of the recursions."""
        equations = {fact.formula.get_id() for each in self.recursions for fact in each.equations}
        facts = [*(use.fact for use in self.listed), *filter(None, [self.hypothesis]), SIZES]
        return [fact for fact in dict.fromkeys(facts) if fact.formula.get_id() not in equations]

    def fixed_in(self, fact: Fact) -> tuple[str, ...]:
        """Return the variables that an instance of the fact must leave as they are."""
        return (self.counter,) if fact is self.hypothesis else ()
