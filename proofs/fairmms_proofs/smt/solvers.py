"""Decide an SMT-LIB script with Z3 or cvc5."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from importlib import metadata
from typing import Any, Literal, TypeAlias

import z3

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, simplest
from fairmms_proofs.smt.terms import is_numeral, read_numeral

Status: TypeAlias = Literal["sat", "unsat", "unknown"]
Model: TypeAlias = dict[str, bool | Number]
"""The values of the Boolean, integer and real constants, by name."""

_DISTRIBUTIONS = {"z3": "z3-solver", "cvc5": "cvc5", "sympy": "sympy", "python": "fairmms"}
_SMALL_SCRIPT = 20_000
_CHECKED_EFFORT = "100000"
"""In cvc5's resource units, which unlike seconds are the same on every machine."""


@dataclass(frozen=True)
class Answer:
    """What a solver said. `note` gives the reason for `unknown`, or how `unsat` was checked."""

    status: Status
    model: Model = field(default_factory=dict)
    note: str = ""


@cache
def version(engine: str) -> str:
    """The name and installed version of a solver, or of whatever else decides an obligation."""
    try:
        return f"{_DISTRIBUTIONS[engine]} {metadata.version(_DISTRIBUTIONS[engine])}"
    except metadata.PackageNotFoundError:
        raise InputError(f"{engine} is not installed; install the extra `{engine}`") from None


@cache
def _shared_context() -> Any:
    return z3.Context()


def solve_with_z3(script: str) -> Answer:
    logic = script.partition("\n")[0].removeprefix("(set-logic ").removesuffix(")")
    # A fresh context makes a search independent of earlier ones, but outweighs a small query.
    context = z3.Context() if len(script) > _SMALL_SCRIPT else _shared_context()
    solver = z3.SolverFor(logic, ctx=context) if logic == "QF_LRA" else z3.Solver(ctx=context)
    solver.from_string(script)
    result = solver.check()
    if result == z3.sat:
        return Answer("sat", read_model(solver.model()))
    if result == z3.unsat:
        return Answer("unsat")
    return Answer("unknown", note=solver.reason_unknown())


def read_model(model: Any) -> Model:
    """The constants of a Z3 model that have Boolean or rational values."""
    values: Model = {}
    for symbol in model.decls():
        value = model[symbol]
        if z3.is_bool(value):
            values[symbol.name()] = z3.is_true(value)
        elif z3.is_expr(value) and is_numeral(value):
            values[symbol.name()] = read_numeral(value)
    return values


def solve_with_cvc5(script: str) -> Answer:
    """Decide an SMT-LIB script with cvc5.

    cvc5 also builds a proof of `unsat`, and raises if its own checker rejects it. That takes up to
    ten times as long, so a long search is run again without.
    """
    checked = {"produce-proofs": "true", "check-proofs": "true", "rlimit-per": _CHECKED_EFFORT}
    answer = _run_cvc5(script, checked, "proof checked by cvc5")
    if answer.status == "unknown":
        return _run_cvc5(script, {}, "proof not checked, since the search was long")
    return answer


def _run_cvc5(script: str, options: dict[str, str], note: str) -> Answer:
    import cvc5

    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    usual = {"produce-models": "true", "incremental": "false", "decision": "internal"}
    for option, setting in (usual | options).items():
        solver.setOption(option, setting)
    symbols = cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    while not (command := parser.nextCommand()).isNull():
        if command.getCommandName() != "check-sat":
            command.invoke(solver, symbols)
    result = solver.checkSat()
    if result.isUnsat():
        return Answer("unsat", note=note)
    if not result.isSat():
        return Answer("unknown", note=str(result))
    model: Model = {}
    for symbol in symbols.getDeclaredTerms():
        value = solver.getValue(symbol)
        if value.isBooleanValue():
            model[symbol.getSymbol()] = value.getBooleanValue()
        elif value.isRealValue():
            model[symbol.getSymbol()] = simplest(Fraction(value.getRealValue()))
    return Answer("sat", model)


SOLVERS: dict[str, Callable[[str], Answer]] = {"z3": solve_with_z3, "cvc5": solve_with_cvc5}
