"""Show a small state in which a step fails.

The sizes and the variables are kept small, and each fact is tried at all values of its variables in
a window around them. What a model gets wrong is told to the solver, until a model gets nothing
wrong. A state in which the recursions have their true values shows a false statement or a missing
fact. One in which they enter the step with other values shows an invariant that is too weak.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import Any, TypeAlias

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.definitions import Recursion, definition_of, plain_name, symbols_in
from fairmms_proofs.kernel.facts import Fact
from fairmms_proofs.kernel.search.goal import Goal
from fairmms_proofs.kernel.search.schemas import Schema, conjuncts, parts_of, schema
from fairmms_proofs.kernel.search.workspace import Called, GaveUp, Model, Workspace
from fairmms_proofs.kernel.symbols import VARIABLES, m, n, variables_of
from fairmms_proofs.smt.evaluate import Meaning
from fairmms_proofs.smt.terms import Formula

_Point: TypeAlias = tuple[Schema, dict[str, int]]
"""A formula, and values for its variables."""

_SIZES = (1, 2, 3, 4)
_PER_ROUND = 20
_MOST_ROUNDS, _MOST_POINTS, _MOST_EQUATIONS = 150, 500_000, 10_000
_MOST_SHOWN = 12
"""Of the values of one function."""
_WIDTH = 76


def failing_state(goal: Goal, *, from_start: bool) -> str:
    """Describe a small state in which the facts hold and the conclusion fails, or return "".

    With `from_start`, each recursion is followed back to 0; without, only within the step.
    """
    with suppress(GaveUp, InputError):
        search = _StateSearch(goal, from_start)
        for size in _SIZES:
            if (model := search.state(size)) is not None:
                return "\n".join(search.described(search.plainer(size) or model, size))
    return ""


def _window(size: int) -> range:
    """Return the values at which the facts are tried. They reach beyond `n + m`."""
    return range(-1, 2 * size + 2)


class _StateSearch:
    def __init__(self, goal: Goal, from_start: bool) -> None:
        self._goal, self._from_start = goal, from_start
        self._rounds = self._points = 0
        self._space = space = Workspace(goal.symbols)
        self._stated = [z3.Not(goal.conclusion), *goal.known]
        for each in (*self._stated, *(use.formula for use in goal.listed if use.terms)):
            space.solver.add(space.instance(schema(each).formula, {}))
        self._size = z3.FreshInt(ctx=space.context)
        self._whole, self._in_range = (z3.FreshBool(ctx=space.context) for _ in range(2))
        self._defined = {symbol.name() for symbol in goal.symbols if definition_of(symbol)}
        self._kept_small: set[Called] = set()
        for each in (space.copy(n), space.copy(m), *space.variables.values()):
            space.solver.add(each >= -1, each <= self._size)
        for name, symbol in space.symbols.items():
            if not symbol.arity():
                self._keep_small(name, ())

    def state(self, size: int, *conditions: Formula) -> Model | None:
        """Find a model of at most that size that satisfies the facts throughout the window."""
        space = self._space
        while (model := space.model(self._size == size, *conditions)) is not None:
            self._rounds += 1
            if self._rounds > _MOST_ROUNDS:
                raise GaveUp
            calls: set[Called] = set()
            wrong = self._mistakes(model, calls, size)
            new = sorted(calls - self._kept_small)
            if not wrong and not new:
                return model
            for name, arguments in new:
                self._keep_small(name, arguments)
            # What is learnt of a recursion in one step must not tie it down in another.
            counter = self._goal.counter or "t"
            this_step = space.variables[counter] == model.constants[counter]
            for general, values in wrong:
                terms = {name: z3.IntVal(at, space.context) for name, at in values.items()}
                instance = space.instance(general.formula, terms)
                space.solver.add(instance if self._from_start else z3.Implies(this_step, instance))
        return None

    def plainer(self, size: int) -> Model | None:
        """Look for a state in whole numbers, and if possible with no index out of range."""
        with suppress(GaveUp):
            return self.state(size, self._whole, self._in_range) or self.state(size, self._whole)
        return None

    def _keep_small(self, name: str, arguments: tuple[Any, ...]) -> None:
        """Tell the solver to keep the value of this call small.

        An unknown integer stays in the window, or it would escape the facts.
        """
        self._kept_small.add((name, arguments))
        space, term = self._space, self._space.call(name, arguments)
        if z3.is_real(term):
            whole = z3.FreshInt(ctx=space.context)
            space.solver.add(z3.Implies(self._whole, term == whole), whole >= -20, whole <= 20)
        elif z3.is_int(term) and name not in self._defined:
            space.solver.add(term >= -1, term <= 2 * self._size + 1)
            highest = self._size - 1 if arguments else self._size
            space.solver.add(z3.Implies(self._in_range, z3.And(term >= 0, term <= highest)))

    def _mistakes(self, model: Model, calls: set[Called], size: int) -> list[_Point]:
        """List the instances that the model violates, and add the calls they need to `calls`."""
        goal, meaning = self._goal, model.recording(calls)
        for formula in self._stated:
            _value(formula, meaning)
        wrong = [*self._broken(goal.hypothesis, meaning, size)] if goal.hypothesis else []
        if not self._from_start:
            wrong += self._broken_equations(model, calls)
        for fact in goal.facts:
            if fact is not goal.hypothesis:
                wrong += self._broken(fact, meaning, size)
        return wrong + self._broken_equations(model, calls) if self._from_start else wrong

    def _broken(self, fact: Fact, meaning: Meaning, size: int) -> Iterator[_Point]:
        """Yield a few of the points in the window at which the fact is false."""
        fixed = {name: meaning[name] for name in self._goal.fixed_in(fact)}
        for part in parts_of(fact.formula):
            free = [name for name in part.formula.variables if name not in fixed]
            self._points += len(_window(size)) ** len(free)
            if self._points > _MOST_POINTS:
                raise GaveUp
            places = product(_window(size), repeat=len(free))
            points = (dict(zip(free, place, strict=True)) for place in places)
            broken = (at for at in points if not part.formula.value(meaning, **fixed, **at))
            yield from ((part, at) for at in islice(broken, _PER_ROUND))

    def _broken_equations(self, model: Model, calls: set[Called]) -> list[_Point]:
        """List the recursions' equations that fail at `calls`, and add their calls to `calls`."""
        meaning, wrong = model.recording(calls), []
        for recursion in self._goal.recursions[::-1]:  # Each calls only those before it.
            called = sorted(at for name, at in calls if name == recursion.full_name)
            for equation, at in self._equations(recursion, called, model):
                if not equation.formula.value(meaning, **at):
                    wrong.append((equation, at))
        return wrong

    def _equations(
        self, recursion: Recursion, called: Sequence[tuple[int, ...]], model: Model
    ) -> Iterator[_Point]:
        """Yield the equation that leads to each call, and with `from_start` all before it."""
        counter, *others = map(str, recursion.parameters)
        if self._from_start:
            if sum(max(steps, 0) for steps, *_ in called) > _MOST_EQUATIONS:
                raise GaveUp
            wanted = {(before, *rest) for steps, *rest in called for before in range(steps + 1)}
        else:
            after = model.constants[self._goal.counter] + 1 if self._goal.counter else 0
            wanted = {
                (steps, *rest)
                for steps, *rest in called
                if steps in (0, after) or (steps > 0 and (steps - 1, *rest) in called)
            }
        for steps, *rest in sorted(wanted):
            equation = recursion.step if steps else recursion.start
            at = {counter: steps - 1, **dict(zip(others, rest, strict=True))}
            yield schema(equation.formula), at

    def described(self, model: Model, size: int) -> Iterator[str]:
        """Yield lines that show the variables, the calls that the step needs, and what is false."""
        goal, window = self._goal, _window(size)
        calls: set[Called] = set()
        meaning = model.recording(calls)
        if not all(_value(formula, meaning) for formula in self._stated):
            raise GaveUp  # An irrational number was rounded.
        self._broken_equations(model, calls)
        holding = "its facts and the induction hypothesis" if goal.hypothesis else "its facts"
        yield f"Here {holding} hold (tried from {window[0]} to {window[-1]}):"
        for line in _values(goal, self._stated, calls, model.meaning):
            yield f"  {line}"
        false = next(each for each in conjuncts(goal.conclusion) if not _value(each, meaning))
        while z3.is_implies(false):
            false = false.arg(1)
        yield f"But this is false: {_text(false)}"
        if false.num_args() == 2 and z3.is_arith(false.arg(0)):
            yield "Its sides are {} and {}.".format(*(_value(x, meaning) for x in false.children()))
        if not self._from_start:
            remedy = "strengthen the invariant" if goal.hypothesis else "prove it by induction"
            yield f"No run need give the recursions these values, so {remedy}."


def _value(term: Any, meaning: Meaning) -> Any:
    return schema(term).formula.value(meaning, **{name: meaning[name] for name in VARIABLES})


def _values(
    goal: Goal, stated: Sequence[Formula], calls: set[Called], meaning: Meaning
) -> Iterator[str]:
    """Yield a line for the constants, and then lines for the values of each function."""
    unknowns = (s for s in symbols_in(*stated) if not s.arity() and s.name() not in VARIABLES)
    constants = [n, m, *variables_of(*stated), *(symbol() for symbol in unknowns)]
    yield ", ".join(dict.fromkeys(f"{_text(each)} = {_value(each, meaning)}" for each in constants))
    for symbol in goal.symbols:
        called = sorted(arguments for name, arguments in calls if name == symbol.name())
        shown = [f"{_call(symbol, at)} = {meaning[symbol.name()](*at)}" for at in called]
        if len(shown) > _MOST_SHOWN:
            shown = ["...", *shown[-_MOST_SHOWN:]]
        per_line = max(1, _WIDTH // max((len(each) + 2 for each in shown), default=1))
        yield from (", ".join(shown[at : at + per_line]) for at in range(0, len(shown), per_line))


def _call(symbol: Any, arguments: tuple[Any, ...]) -> str:
    """Write a call as the user would: by keywords for a recursion, and otherwise by position."""
    defined = definition_of(symbol)
    names = [f"{each}=" for each in defined.parameters] if defined else [""] * len(arguments)
    return f"{plain_name(symbol)}({', '.join(map('{}{}'.format, names, arguments))})"


def _text(term: Any) -> str:
    """Z3's text of a term on one line, without the hashes of definitions."""
    return re.sub(r"![0-9a-f]{6}\b", "", " ".join(str(term).split()))
