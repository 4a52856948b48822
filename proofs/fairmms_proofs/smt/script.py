"""Queries as SMT-LIB 2 text. The text that is exported is the text that the solvers decide."""

import re
from collections.abc import Mapping
from functools import cache

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.smt.terms import Formula

_DECLARATION = re.compile(r"^\(declare-.*(?:\n .*)*", re.MULTILINE)
_FUNCTION = re.compile(r"\(declare-fun\s+(\S+)\s+\(([\w\s]*)\)")
_FRACTION = re.compile(r"(\(-\s+)?\(/\s+(\d+)\.0\s+(\d+)\.0\)(?(1)\))")


class Script:
    """Named assertions, printed once and extended cheaply."""

    def __init__(self, logic: str, declarations: tuple[str, ...] = (), body: str = "") -> None:
        self._logic = logic
        self._declarations = declarations
        self._body = body

    def asserting(self, assertions: Mapping[str, Formula]) -> "Script":
        """This script with more assertions, each under its name as a comment."""
        collector = z3.Solver()
        collector.add(*assertions.values())
        found = list(map(_as_unknown, _DECLARATION.findall(collector.sexpr())))
        body = "".join(
            f"; {' '.join(name.split())}\n(assert {formula.sexpr()})\n"
            for name, formula in assertions.items()
        )
        if self._logic == "QF_LRA":
            body = _FRACTION.sub(_in_numerals, body)
        declarations = tuple(dict.fromkeys((*self._declarations, *found)))
        return Script(self._logic, declarations, self._body + body)

    def __str__(self) -> str:
        declarations = "\n".join(self._declarations)
        return f"(set-logic {self._logic})\n{declarations}\n{self._body}(check-sat)\n"


def _in_numerals(fraction: re.Match[str]) -> str:
    """Rewrite a fraction in the form that SMT-LIB's linear arithmetic allows.

    Z3 prints `(- (/ 1.0 3.0))`, where QF_LRA allows only `(/ (- 1) 3)`.
    """
    minus, top, bottom = fraction.groups()
    return f"(/ (- {top}) {bottom})" if minus else f"(/ {top} {bottom})"


@cache
def _as_unknown(declaration: str) -> str:
    """Return the declaration, or raise `InputError` if the solver has its own use for the name.

    Z3 would read a function named `exp` or `sin` as its own, and it prints terms as `a!1`.
    """
    if found := _FUNCTION.match(declaration):
        name, sorts = found[1], dict(enumerate(found[2].split()))
        if re.fullmatch(r"a!\d+", name) or (sorts and not _stays_unknown(declaration, name, sorts)):
            raise InputError(f"the solver has its own meaning for {name}; choose another name")
    return declaration


def _stays_unknown(declaration: str, name: str, sorts: Mapping[int, str]) -> bool:
    if not {*sorts.values(), declaration.rstrip(")").split()[-1]} <= {"Bool", "Int", "Real"}:
        return True  # No such function is built in.
    arguments = "".join(f"(declare-const x!{at} {sort})" for at, sort in sorts.items())
    call = f"({name} {' '.join(f'x!{at}' for at in sorts)})"
    try:
        (same,) = z3.parse_smt2_string(f"{declaration}{arguments}(assert (= {call} {call}))")
    except z3.Z3Exception:
        return False
    return bool(same.arg(0).decl().kind() == z3.Z3_OP_UNINTERPRETED)
