"""Find the instances that a step needs.

Ask the solver for a model in which the conclusion fails, add the cheapest instances that this model
does not satisfy, and ask again, until there is no model. Then drop the instances that are not
needed. The solver never sees a quantifier.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.facts import Use
from fairmms_proofs.kernel.search.goal import Goal
from fairmms_proofs.kernel.search.matching import Instance, Match, Matcher, Pattern
from fairmms_proofs.kernel.search.schemas import Schema, parts_of, schema, unfolded
from fairmms_proofs.kernel.search.workspace import GaveUp, Workspace, bounded_solver
from fairmms_proofs.kernel.symbols import substituted
from fairmms_proofs.smt.terms import Formula

_PER_ROUND = 20
_HIGHEST_COST = 16


class Budget(NamedTuple):
    """The limits of a search. They count work and not time, so they are alike on all machines."""

    instances: int
    matches: int


BRIEF, THOROUGH = Budget(100, 12_000), Budget(400, 150_000)


def instances_for(goal: Goal, budget: Budget) -> list[Use] | None:
    """Find instances that imply the conclusion, with none to spare, or return `None`."""
    try:
        search = _InstanceSearch(goal, budget)
        found = search.needed(goal.listed)
        return search.needed(search.run()) if found is None else found
    except (GaveUp, InputError):  # What is outside the language is reported with its fact.
        return None


def implies(hypotheses: Sequence[Formula], conclusion: Formula) -> bool:
    """Whether a bounded effort shows that the conclusion follows."""
    solver = _shared_solver()
    solver.push()
    try:
        solver.append(z3.And(*hypotheses, z3.Not(conclusion)))
        return bool(solver.check() == z3.unsat)
    finally:
        solver.pop()


_shared_solver = cache(bounded_solver)  # Making a solver takes longer than most of these queries.


class _InstanceSearch:
    def __init__(self, goal: Goal, budget: Budget) -> None:
        self._goal, self._budget = goal, budget
        self._space = Workspace(goal.symbols)
        self._instances: list[Instance] = []
        self._limit = self._work = 0

    def run(self) -> list[Use]:
        """Collect instances until they imply the conclusion. Most of them will not be needed."""
        goal = self._goal
        uses = [use for use in goal.listed if use.terms]
        for formula in (z3.Not(goal.conclusion), *goal.known, *(use.formula for use in uses)):
            self._tell_as_written(schema(formula))
        patterns = list(self._patterns())
        for pattern in patterns:
            if not pattern.free:
                self._tell_as_written(pattern.schema)
                uses.append(pattern.fact())
        patterns = [pattern for pattern in patterns if pattern.free]
        while (model := self._space.model()) is not None:
            for pattern, match in self._cheapest(patterns, Matcher(model, self._instances)):
                terms = self._tell(self._instance(pattern, match)).terms
                home = {name: terms[name].translate(z3.main_ctx()) for name in pattern.free}
                uses.append(pattern.fact(**home))
        return uses

    def needed(self, uses: Sequence[Use]) -> list[Use] | None:
        """Drop the needless instances. Return `None` unless the instances are shown to suffice."""
        space, goal = self._space, self._goal
        solver = bounded_solver(space.context)
        solver.add(*(space.copy(unfolded(f)) for f in (z3.Not(goal.conclusion), *goal.known)))
        switches = {use: z3.FreshBool(ctx=space.context) for use in uses}
        for use, switch in switches.items():
            solver.add(z3.Implies(switch, space.copy(_unfolded_instance(use))))

        def core(tried: Sequence[Use]) -> list[Use] | None:
            if solver.check(*(switches[use] for use in tried)) != z3.unsat:
                return None
            used = {switch.get_id() for switch in solver.unsat_core()}
            return [use for use in tried if switches[use].get_id() in used]

        if (kept := core(uses)) is None:
            return None
        for use in kept[::-1]:
            if (
                use in kept
                and (fewer := core([each for each in kept if each is not use])) is not None
            ):
                kept = fewer
        return kept

    def _patterns(self) -> Iterator[Pattern]:
        for fact in self._goal.facts:
            for part in parts_of(fact.formula):
                yield Pattern(fact, part, self._goal.fixed_in(fact))
        for recursion in self._goal.recursions:
            for fact in recursion.equations:
                yield Pattern(fact, schema(fact.formula), recursion=recursion.full_name)

    def _cheapest(self, patterns: list[Pattern], matcher: Matcher) -> list[tuple[Pattern, Match]]:
        """Choose the next instances to add, raising the cost limit while there are none."""
        while self._limit <= _HIGHEST_COST and len(self._instances) <= self._budget.instances:
            found = []
            for pattern in patterns:
                found += [(pattern, match) for match in matcher.proposals(pattern, self._limit)]
                if self._work + matcher.work > self._budget.matches:
                    raise GaveUp
            if found:
                self._work += matcher.work
                return sorted(found, key=lambda each: each[1].cost)[:_PER_ROUND]
            self._limit += 1
        raise GaveUp

    def _instance(self, pattern: Pattern, match: Match) -> Instance:
        """Build a match's instance, by solving its equations with terms in place of values."""
        space, depth = self._space, 0
        terms = {name: space.variables[name] for name in pattern.fixed}
        zero = z3.IntVal(0, space.context)
        for variable, side, target in match.equations:
            wanted = zero
            if target is not None:
                wanted = space.instance(target.term, target.instance.terms)
                depth = max(depth, target.instance.depth)
            rest = space.instance(side, {**terms, variable: zero})
            terms[variable] = z3.simplify(
                wanted - rest if side.signs[variable] > 0 else rest - wanted
            )
        return Instance(pattern.schema, terms, depth + 1)

    def _tell_as_written(self, written: Schema) -> None:
        terms = {name: self._space.variables[name] for name in written.formula.variables}
        self._tell(Instance(written, terms, 0))

    def _tell(self, instance: Instance) -> Instance:
        self._instances.append(instance)
        self._space.solver.add(self._space.instance(instance.schema.formula, instance.terms))
        return instance


def _unfolded_instance(use: Use) -> Formula:
    """Compute `unfolded(use.formula)` without walking through the whole of each instance."""
    terms = {name: unfolded(term) if z3.is_expr(term) else term for name, term in use.terms.items()}
    return substituted(unfolded(use.fact.formula), terms)
