"""Propose instances that the solver's model does not yet satisfy.

This is E-matching, with the model in place of the equalities. If a fact mentions `worth(t + 1, i)`
and the step so far mentions `worth(m, j)`, we solve for the variables: `t` is `m - 1` and `i` is
`j`. All of that is done on the values that the terms have in the model, which is quick, and terms
are built only for the instances that are chosen.

Each proposal has a cost, which grows with the depth of the terms that it uses and with each guess.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from fairmms_proofs.kernel.facts import Fact
from fairmms_proofs.kernel.search.schemas import Call, Expression, Schema, expression
from fairmms_proofs.kernel.search.workspace import Called, Model
from fairmms_proofs.kernel.symbols import VARIABLES
from fairmms_proofs.smt.terms import Term

# The cost of taking a variable from...
_UNUSED_CALL = 1  # a call in a case that the model does not take;
_SIMILAR_CALL = 2  # a call that differs in another argument;
_ITSELF = 1  # the conclusion's variable of the same name;
_BOUND = 1  # the end of its range, such as `m` for `t <= m`;
_ANY_INDEX = 2  # any integer term of the step.


@dataclass(frozen=True, eq=False)
class Pattern:
    """A part of a fact, whose variables other than `fixed` are to be found.

    The equation of a recursion is matched only on the calls of that `recursion`.
    """

    fact: Fact
    schema: Schema
    fixed: tuple[str, ...] = ()
    recursion: str = ""

    @cached_property
    def free(self) -> list[str]:
        return [name for name in self.schema.formula.variables if name not in self.fixed]

    @cached_property
    def triggers(self) -> list[Call]:
        return [call for call in self.schema.calls if self.recursion in ("", call.name)]


@dataclass(frozen=True, eq=False)
class Instance:
    """A formula that the solver was told. `depth` counts the instances that led to its terms."""

    schema: Schema
    terms: Mapping[str, Term]
    depth: int


class Occurrence(NamedTuple):
    """A term as it occurs in an instance."""

    term: Expression
    instance: Instance


class Equation(NamedTuple):
    """The `variable` is such that `side` equals `target`, or is 0 if there is no target."""

    variable: str
    side: Expression
    target: Occurrence | None


class Match(NamedTuple):
    """Values for some variables of a pattern, and the equations that gave them, in order."""

    values: dict[str, int]
    equations: tuple[Equation, ...] = ()
    cost: int = 0


class Matcher:
    """Matches patterns against the `instances`, of which the first is the negated conclusion.

    `work` counts the matches that it has tried.
    """

    def __init__(self, model: Model, instances: Sequence[Instance]) -> None:
        self.work = 0
        self._model, self._conclusion = model, instances[0]
        values = {
            instance: {name: model.value(term) for name, term in instance.terms.items()}
            for instance in instances
        }
        used: set[Called] = set()
        recording = model.recording(used)
        for instance in instances:
            instance.schema.formula.value(recording, **values[instance])
        # Of the calls or indices that have the same values, only the cheapest is kept.
        self._calls: dict[str, dict[tuple[Any, ...], tuple[int, Call, Instance]]]
        self._calls = {name: {} for name in model.functions}
        self._indices: dict[int, Occurrence] = {}
        for instance in sorted(instances, key=lambda each: each.depth):
            for call in instance.schema.calls:
                arguments, known = call.at(model.meaning, values[instance]), self._calls[call.name]
                cost = instance.depth + (0 if (call.name, arguments) in used else _UNUSED_CALL)
                if arguments not in known or cost < known[arguments][0]:
                    known[arguments] = cost, call, instance
            for index in instance.schema.indices:
                value = index.value(model.meaning, **values[instance])
                self._indices.setdefault(value, Occurrence(index, instance))
        self._meaning = model.constants | {f: partial(self._if_known, f) for f in model.functions}

    def proposals(self, pattern: Pattern, limit: int) -> Iterator[Match]:
        """Yield the matches costing up to `limit` where the pattern is false or has a new term."""
        matches = [Match({name: self._model.constants[name] for name in pattern.fixed})]
        for variable in pattern.free:
            cheapest: dict[tuple[int | None, ...], Match] = {}
            for match in matches:
                for longer in self._extended(pattern, match, variable, limit):
                    self.work += 1
                    key = tuple(map(longer.values.get, pattern.free))
                    if longer.cost < (cheapest[key].cost if key in cheapest else limit + 1):
                        cheapest[key] = longer
            matches = list(cheapest.values())
        for match in matches:
            holds = self._value(pattern.schema.formula, match)
            cost = match.cost + (self._novelty(pattern, match) if holds is None else 0)
            if not holds and cost <= limit:
                yield match._replace(cost=cost)

    def _extended(
        self, pattern: Pattern, match: Match, variable: str, limit: int
    ) -> Iterator[Match]:
        """Yield each way to give the variable a value. A call can give values to others too."""
        if variable in match.values:
            yield match
            return
        spare = limit - match.cost
        for trigger in pattern.triggers:
            if any(variable in argument.signs for argument in trigger.arguments):
                for arguments, (cost, call, instance) in self._calls[trigger.name].items():
                    if cost <= spare:
                        longer = self._unified(match, trigger, arguments, call, instance)
                        if variable in longer.values:
                            yield longer._replace(cost=longer.cost + cost)
        alone = expression(VARIABLES[variable])
        guesses: list[tuple[int, Expression, int, Occurrence | None]] = []
        if variable in self._conclusion.terms:
            itself = Occurrence(alone, self._conclusion)
            guesses.append((_ITSELF, alone, self._model.constants[variable], itself))
        guesses += [(_BOUND, bound, 0, None) for bound in pattern.schema.bounds]
        for value, index in self._indices.items():
            guesses.append((_ANY_INDEX + index.instance.depth, alone, value, index))
        for cost, side, value, target in guesses:
            worth_trying = cost <= spare and variable in side.signs
            if worth_trying and (solved := self._solved(match, side, value, target)):
                yield solved._replace(cost=solved.cost + cost)

    def _unified(
        self, match: Match, trigger: Call, values: Sequence[Any], call: Call, instance: Instance
    ) -> Match:
        """Solve the trigger's arguments for those of a call, which have these values."""
        unsolved = []
        for side, value, target in zip(trigger.arguments, values, call.arguments, strict=True):
            if solved := self._solved(match, side, value, Occurrence(target, instance)):
                match = solved
            else:
                unsolved.append((side, value))
        same = all(
            all(name in match.values for name in side.variables)
            and self._value(side, match) == value
            for side, value in unsolved
        )
        return match if same else match._replace(cost=match.cost + _SIMILAR_CALL)

    def _solved(
        self, match: Match, side: Expression, value: int, target: Occurrence | None
    ) -> Match | None:
        """Make the side equal to the value, if it has just one variable that is still open."""
        still_open = [name for name in side.variables if name not in match.values]
        if len(still_open) != 1 or (variable := still_open[0]) not in side.signs:
            return None
        if (rest := self._value(side, match)) is None:
            return None
        values = {**match.values, variable: side.signs[variable] * (value - rest)}
        return Match(values, (*match.equations, Equation(variable, side, target)), match.cost)

    def _novelty(self, pattern: Pattern, match: Match) -> int:
        """Return the cost of a match's new terms.

        Each new call of a recursion costs extra, since a recursion can be unrolled without end.
        """
        if not pattern.recursion:
            return 1
        try:
            calls = [call.at(self._meaning, match.values) for call in pattern.triggers]
        except KeyError:
            return 2
        return 1 + sum(arguments not in self._calls[pattern.recursion] for arguments in calls)

    def _value(self, term: Expression, match: Match) -> Any:
        """Evaluate a term, or return `None` if it needs a call that the step does not mention."""
        try:
            return term.value(self._meaning, **match.values)
        except KeyError:
            return None

    def _if_known(self, name: str, *arguments: Any) -> Any:
        if arguments not in self._calls[name]:
            raise KeyError(name)
        return self._model.functions[name](*arguments)
