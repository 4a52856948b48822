"""The two ways to deduce a fact. Only instances reach the solver, and never a quantifier.

Where the listed instances are not enough, the search proposes others. It is not trusted: all that
is taken from it is a fact that the step may use, and a term for some of that fact's variables.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.definitions import refuse_clashes, unfoldings
from fairmms_proofs.kernel.facts import Fact, Use, Uses, as_formula, flattened
from fairmms_proofs.kernel.search.goal import Goal
from fairmms_proofs.kernel.search.instances import BRIEF, THOROUGH, implies, instances_for
from fairmms_proofs.kernel.search.states import failing_state
from fairmms_proofs.kernel.symbols import VARIABLES, Terms, substituted
from fairmms_proofs.ledger.obligation import Control, Obligation
from fairmms_proofs.smt.terms import Formula, Term

_NO_STATE = (
    "The search found neither the instances that prove it nor a small state in which it fails. "
    "List an instance that it needs, as in FACT(t=m), or prove a part of it as a lemma."
)


def lemma(name: str, formula: Formula, *using: Fact | Use | Uses) -> Fact:
    """Deduce a fact from others, of which it must need at least one.

    The kernel finds the instances. Definitions, recursions and `SIZES` are at hand without being
    named. An instance among the facts, such as `FACT(t=m)`, is a hint for a search that fails.
    """
    return Lemma(name, formula, using)


def induction(
    name: str,
    on: Term,
    formula: Formula,
    *,
    using: Fact | Use | Uses = (),
    base: Uses = (),
    step: Uses = (),
    also_at: Sequence[Terms] = (),
) -> Fact:
    """Deduce `formula` for all `on >= 0`. The kernel finds the instances, as it does for `lemma`.

    The step assumes the formula at `on`, for all values of the other variables. That assumption
    must be needed.

    Args:
        name: What the fact says.
        on: The variable that counts the steps.
        formula: The invariant.
        using: The facts that the base and the step may use.
        base: Facts and instances for the base alone.
        step: Facts and instances for the step alone.
        also_at: Instances of the induction hypothesis, such as `[{"g": t}]`.
    """
    return Induction(name, on, formula, [using, base], [using, step], also_at)


@dataclass(frozen=True)
class _Choice:
    """The instances that a step is checked with. If they are too few, `advice` says why."""

    uses: Sequence[Use]
    advice: str = ""


class Lemma(Fact):
    """A fact that follows from `uses`. Its negative control leaves out the first fact used."""

    def __init__(self, name: str, formula: Formula, using: Uses) -> None:
        super().__init__(name, formula)
        self._using = list(flattened(using))

    @cached_property
    def _choice(self) -> _Choice:
        listed = self._using
        others = [use for use in listed if use.fact is not listed[0].fact]
        goal = Goal(self.formula, listed)
        if _suffice(listed, goal) and not (listed and _suffice(others, goal)):
            return _Choice(listed)
        found = _searched(goal)
        # If it needs none of its facts, it may well be vacuous. The control then reports that.
        return found if found.uses else _Choice(listed, found.advice)

    @cached_property
    def uses(self) -> list[Use]:
        return _unfolded(self._choice.uses, self.formula)

    @property
    def premises(self) -> Sequence[Fact]:
        return _facts(self._using + self.uses)

    @cached_property
    def obligations(self) -> Sequence[Obligation]:
        hypotheses, chosen = _named(self.uses), self._choice.uses
        keyed = zip(hypotheses, chosen, strict=False)
        first = [key for key, use in keyed if use.fact is chosen[0].fact]
        control = Control(without=first) if first else None
        return [_obligation(self.name, hypotheses, self.formula, control, self._choice)]


class Induction(Fact):
    """A fact that is proved by induction: `invariant` holds at 0 by `base`, and goes on by `step`.

    Its negative control leaves out the induction hypothesis, `so_far`.
    """

    def __init__(
        self,
        name: str,
        on: Term,
        formula: Formula,
        base: Uses,
        step: Uses,
        also_at: Sequence[Terms],
    ) -> None:
        is_variable = z3.is_expr(on) and any(on.eq(variable) for variable in VARIABLES.values())
        if not is_variable:
            raise InputError(f"{name}: induct on a variable, and keep it fixed in the hypothesis")
        self.on, self.invariant = on, as_formula(name, formula)
        super().__init__(name, z3.Implies(on >= 0, formula))
        self.at_zero, self.at_next = (substituted(formula, {str(on): at}) for at in (0, on + 1))
        self._hypothesis = Fact("the induction hypothesis", formula)
        self._base, self._step = list(flattened(base)), list(flattened(step))
        self._also = [Use(self._hypothesis, self._with_counter_fixed(at)) for at in also_at]

    def _with_counter_fixed(self, terms: Terms) -> Terms:
        """Copy the terms, and refuse any for the variable of the induction."""
        if str(self.on) in terms:
            raise InputError(
                f"{self.name}: induct on a variable, and keep it fixed in the hypothesis"
            )
        return dict(terms)

    @cached_property
    def _base_choice(self) -> _Choice:
        return _chosen(Goal(self.at_zero, self._base))

    @cached_property
    def _step_choice(self) -> _Choice:
        listed, known = self._also + self._step, [self.on >= 0, self.invariant]
        return _chosen(Goal(self.at_next, listed, known, self._hypothesis, str(self.on)))

    @cached_property
    def assumed_at(self) -> list[Terms]:
        """The instances of the induction hypothesis that the step uses."""
        uses = (use for use in self._step_choice.uses if use.fact is self._hypothesis)
        return [{}, *(self._with_counter_fixed(use.terms) for use in uses)]

    @cached_property
    def so_far(self) -> list[Formula]:
        """The induction hypothesis, as a formula for each of its instances."""
        return [substituted(self.invariant, terms) for terms in self.assumed_at]

    @cached_property
    def base(self) -> list[Use]:
        return _unfolded(self._base_choice.uses, self.at_zero)

    @cached_property
    def step(self) -> list[Use]:
        uses = [use for use in self._step_choice.uses if use.fact is not self._hypothesis]
        return _unfolded(uses, self.at_next, *self.so_far)

    @property
    def premises(self) -> Sequence[Fact]:
        return _facts(self._base + self._step + self.base + self.step)

    @cached_property
    def obligations(self) -> Sequence[Obligation]:
        so_far = {f"induction hypothesis {at}": each for at, each in enumerate(self.so_far)}
        known = {"the counter is not negative": self.on >= 0, **so_far, **_named(self.step)}
        control, name = Control(without=[*so_far]), self.name
        return [
            _obligation(f"{name}: base", _named(self.base), self.at_zero, None, self._base_choice),
            _obligation(f"{name}: step", known, self.at_next, control, self._step_choice),
        ]


def _chosen(goal: Goal) -> _Choice:
    """Choose the listed instances if they suffice, and otherwise search for others."""
    return _Choice(goal.listed) if _suffice(goal.listed, goal) else _searched(goal)


def _suffice(uses: Sequence[Use], goal: Goal) -> bool:
    """Tell whether a bounded effort shows that the instances imply the goal."""
    formulas = (use.formula for use in _unfolded(uses, goal.conclusion, *goal.known))
    return implies([*goal.known, *formulas], goal.conclusion)


def _searched(goal: Goal) -> _Choice:
    """Search for instances. Failing that, choose the listed ones, with advice for the user."""
    refuse_clashes([goal.conclusion, *goal.known, *(use.formula for use in goal.listed)])
    if (found := instances_for(goal, BRIEF)) is not None:
        return _Choice(found)
    if state := failing_state(goal, from_start=True):  # A longer search is then of little use.
        return _Choice(goal.listed, state)
    if (found := instances_for(goal, THOROUGH)) is not None:
        return _Choice(found)
    return _Choice(goal.listed, failing_state(goal, from_start=False) or _NO_STATE)


def _obligation(
    name: str,
    hypotheses: Mapping[str, Formula],
    conclusion: Formula,
    control: Control | None,
    choice: _Choice,
) -> Obligation:
    return Obligation(name, hypotheses, conclusion, control, decisive=False, advice=choice.advice)


def _unfolded(uses: Sequence[Use], *others: Formula) -> list[Use]:
    """Add to the instances the definitions that they or the formulas `others` mention."""
    return [*uses, *unfoldings([*others, *(use.formula for use in uses)])]


def _named(uses: Sequence[Use]) -> dict[str, Formula]:
    return {f"{number}: {use.fact.name}": use.formula for number, use in enumerate(uses, start=1)}


def _facts(uses: Sequence[Use]) -> tuple[Fact, ...]:
    return tuple(dict.fromkeys(use.fact for use in uses))
