"""Evaluate facts on real runs, in exact Python arithmetic. This ties a proof to the code."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.definitions import Defined, Recursion, definition_of, symbols_in
from fairmms_proofs.kernel.facts import Fact
from fairmms_proofs.kernel.symbols import VARIABLES, remembered, variables_of
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.evaluate import Meaning
from fairmms_proofs.smt.terms import read_numeral

Runs: TypeAlias = Callable[[], Iterable[Meaning]]
"""Real runs, each as a value for every constant and a callable for every function, by name."""

_ASSUMPTION_POINTS, _DEDUCTION_POINTS = 1000, 10
"""On each run, a fact is tried at all values of its variables, or at this many drawn at random."""
_INFIX = {
    z3.Z3_OP_AND: "and",
    z3.Z3_OP_OR: "or",
    z3.Z3_OP_EQ: "==",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
    z3.Z3_OP_ADD: "+",
    z3.Z3_OP_SUB: "-",
    z3.Z3_OP_MUL: "*",
}
_PATTERNS = {
    (z3.Z3_OP_TRUE, 0): "True",
    (z3.Z3_OP_FALSE, 0): "False",
    (z3.Z3_OP_NOT, 1): "(not {0})",
    (z3.Z3_OP_UMINUS, 1): "(-{0})",
    (z3.Z3_OP_TO_REAL, 1): "{0}",
    (z3.Z3_OP_IMPLIES, 2): "(not {0} or {1})",
    (z3.Z3_OP_DISTINCT, 2): "({0} != {1})",
    (z3.Z3_OP_ITE, 3): "({1} if {0} else {2})",
}


@dataclass(frozen=True)
class Evaluation:
    """Facts and definitions as Python text, which can be sent to another process."""

    unknowns: tuple[str, ...]
    definitions: tuple[tuple[str, str], ...]
    facts: tuple[tuple[str, str, str, int], ...]
    """A name, the variables, a function of these, and how many points to try."""

    @classmethod
    def of(cls, assumed: Sequence[Fact], deduced: Sequence[Fact]) -> "Evaluation":
        """Translate the facts, and the definitions that they use, into Python text."""
        symbols = symbols_in(*(fact.formula for fact in (*assumed, *deduced)))
        defined = [definition_of(symbol) for symbol in symbols]
        free = (symbol.name() for symbol in symbols if definition_of(symbol) is None)
        return cls(
            tuple(name for name in free if name not in VARIABLES),
            tuple((each.full_name, _defining(each)) for each in defined if each),
            tuple(
                (fact.name, names, f"lambda {', '.join(names)}: {as_python(fact.formula)}", points)
                for facts, points in ((assumed, _ASSUMPTION_POINTS), (deduced, _DEDUCTION_POINTS))
                for fact in facts
                for names in ["".join(map(str, variables_of(fact.formula)))]
            ),
        )

    def run(self, runs: Runs) -> Counterexample | None:
        """Test the facts on each run, and return the first failure, or `None` if there is none."""
        meaning: dict[str, Any] = {}
        scope = {"meaning": meaning, "Fraction": Fraction, "cache": cache, "unrolled": _unrolled}
        definitions = [(name, compile(text, name, "eval")) for name, text in self.definitions]
        tests = [eval(text, scope) for _, _, text, _ in self.facts]
        source, number = random.Random(0), 0
        for number, run in enumerate(runs(), start=1):
            if missing := [name for name in ("n", "m", *self.unknowns) if name not in run]:
                raise Inconclusive(f"run {number} gives no meaning to {', '.join(missing)}")
            meaning.update(run)
            meaning.update((name, eval(code, scope)) for name, code in definitions)
            for (name, variables, _, most), holds in zip(self.facts, tests, strict=True):
                for point in _points(variables, run, most, source):
                    if not holds(*point):
                        place = f"n={run['n']}, m={run['m']}"
                        place += "".join(map(", {}={}".format, variables, point))
                        return Counterexample((f"'{name}' fails on run {number}, at {place}",))
        if not number:
            raise Inconclusive("there is no run to evaluate the assumptions on")
        return None


def lookup(table: Sequence[Any]) -> Callable[..., Any]:
    """Turn nested lists into a function of their indices, which is 0 outside them.

    >>> value = lookup([[5, 3], [4, 6]])
    >>> value(1, 0), value(1, -1)
    (4, 0)
    """

    def entry(*indices: int) -> Any:
        found: Any = table
        for index in indices:
            if not 0 <= index < len(found):
                return 0
            found = found[index]
        return found

    return entry


def _points(
    variables: str, run: Meaning, most: int, source: random.Random
) -> Iterable[tuple[int, ...]]:
    """Choose the values at which to test a fact on a run: all, or `most` of them at random.

    A variable goes one step beyond the agents or the items, unless the run lists its values.
    """
    ranges = [run.get(v, range(-1, run["n" if v in "ibj" else "m"] + 2)) for v in variables]
    if math.prod(map(len, ranges)) <= most:
        return product(*ranges)
    return zip(*(source.choices(values, k=most) for values in ranges), strict=True)


def _unrolled(first: Callable[..., Any], then: Callable[..., Any]) -> Callable[..., Any]:
    """Turn the start and the step of a recursion into a function that remembers its values."""
    known: dict[tuple[int, ...], list[Any]] = {}

    def value(steps: int, *others: int) -> Any:
        values = known.get(others) or known.setdefault(others, [first(0, *others)])
        while len(values) <= steps:
            values.append(then(values[-1], len(values) - 1, *others))
        return values[max(steps, 0)]

    return value


def _defining(defined: Defined) -> str:
    """Write the Python expression for the function that a definition stands for."""
    names = ", ".join(map(str, defined.parameters))
    first, *following = map(as_python, defined.bodies)
    if isinstance(defined, Recursion):
        return f"unrolled(lambda {names}: {first}, lambda previous, {names}: {following[0]})"
    return f"cache(lambda {names}: {first})"


@remembered
def as_python(term: Any) -> str:
    """Write a term as Python text. Raise `InputError` for anything that a fact may not use."""
    symbol, parts = term.decl(), [as_python(child) for child in term.children()]
    kind, name = symbol.kind(), symbol.name()
    if term.sort().kind() not in (z3.Z3_BOOL_SORT, z3.Z3_INT_SORT, z3.Z3_REAL_SORT):
        raise InputError(f"a fact speaks of integers, reals and truth values, not {term.sort()}")
    if kind == z3.Z3_OP_UNINTERPRETED:
        if not parts and (name in VARIABLES or name == "previous!"):
            return str(name).removesuffix("!")
        called = parts or definition_of(symbol)
        return f"meaning[{name!r}]" + (f"({', '.join(parts)})" if called else "")
    if kind == z3.Z3_OP_ANUM:
        number = read_numeral(term)
        return f"({number})" if number.denominator == 1 else repr(number)
    if kind == z3.Z3_OP_DIV and z3.is_rational_value(term.arg(1)) and parts[1] != "(0)":
        return f"Fraction({parts[0]}, {parts[1]})"
    if kind in _INFIX and parts:
        return "(" + f" {_INFIX[kind]} ".join(parts) + ")"
    if (kind, len(parts)) not in _PATTERNS:
        raise InputError(f"a fact cannot use '{name}' as in {term}; multiply out, or define it")
    return _PATTERNS[kind, len(parts)].format(*parts)
