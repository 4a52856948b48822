"""The solver that a search consults, and its models as Python functions."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeAlias

import z3

from fairmms_proofs.kernel.search.schemas import Expression, expression
from fairmms_proofs.kernel.symbols import VARIABLES
from fairmms_proofs.smt.terms import Formula, Term, is_numeral, read_numeral

Called: TypeAlias = tuple[str, tuple[Any, ...]]
"""The name of a symbol, and the values of its arguments."""

_EFFORT = 2_000_000
"""For one query, in resource units of Z3, which unlike seconds are the same on every machine."""
_MILLISECONDS = 60_000
"""A last resort, since Z3 does not count all its work on products."""


class GaveUp(Exception):
    """A search reached one of its limits."""


def bounded_solver(context: Any = None) -> Any:
    solver = z3.SimpleSolver(ctx=context)
    solver.set(rlimit=_EFFORT, timeout=_MILLISECONDS, ctrl_c=False)
    return solver


class Workspace:
    """A solver in a Z3 context of its own, so that its answers do not depend on earlier work.

    The terms that its methods return belong to that context.
    """

    def __init__(self, symbols: Sequence[Any]) -> None:
        self.context = context = z3.Context()
        self.solver = bounded_solver(context)
        self.variables = {name: each.translate(context) for name, each in VARIABLES.items()}
        symbols = [*symbols, *(variable.decl() for variable in VARIABLES.values())]
        self.symbols = {symbol.name(): symbol.translate(context) for symbol in symbols}
        self._copies: dict[Expression, Any] = {}
        self._calls: dict[Called, Term] = {}

    def copy(self, formula: Formula) -> Formula:
        """Translate a formula into this context."""
        return self.instance(expression(formula), {})

    def instance(self, general: Expression, terms: Mapping[str, Term]) -> Any:
        """Translate an expression into this context, with these terms for these variables."""
        if general not in self._copies:
            self._copies[general] = general.term.translate(self.context)
        pairs = [(self.variables[name], term) for name, term in terms.items()]
        return z3.substitute(self._copies[general], *pairs)

    def call(self, name: str, arguments: tuple[Any, ...]) -> Term:
        """Apply the named symbol to these numbers."""
        if (name, arguments) not in self._calls:
            symbol = self.symbols[name]
            terms = (symbol.domain(place).cast(each) for place, each in enumerate(arguments))
            self._calls[name, arguments] = symbol(*terms)
        return self._calls[name, arguments]

    def model(self, *assumptions: Formula) -> "Model | None":
        """Return a model of what the solver was told, or `None` if there is none."""
        answer = self.solver.check(*assumptions)
        if answer == z3.unknown:
            raise GaveUp
        return Model(self) if answer == z3.sat else None


class Model:
    """The solver's present model. `meaning` has a value or a function for each symbol, by name."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._model = workspace, workspace.solver.model()
        self.functions: dict[str, Callable[..., Any]] = {}
        self.constants: dict[str, Any] = {}
        for name, symbol in workspace.symbols.items():
            if symbol.arity():
                self.functions[name] = cache(partial(self._applied, name))
            else:
                self.constants[name] = self._applied(name)
        self.meaning = self.constants | self.functions

    def value(self, term: Term) -> Any:
        """Evaluate a term to a Python number or truth value. An irrational number is rounded."""
        value = self._model.eval(term, model_completion=True)
        if z3.is_bool(value):
            return z3.is_true(value)
        if z3.is_algebraic_value(value):
            value = value.approx()
        if not is_numeral(value):
            raise GaveUp
        return read_numeral(value)

    def recording(self, calls: set[Called]) -> dict[str, Any]:
        """Return `meaning` with functions that add each of their calls to `calls`."""

        def recorded(name: str, *arguments: Any) -> Any:
            calls.add((name, arguments))
            return self.functions[name](*arguments)

        return self.constants | {name: partial(recorded, name) for name in self.functions}

    def _applied(self, name: str, *arguments: Any) -> Any:
        return self.value(self._workspace.call(name, arguments))
