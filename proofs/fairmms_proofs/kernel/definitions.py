"""New symbols, defined outright or by recursion. A definition assumes nothing.

That is so because its symbol is new. The symbol's full name ends in a hash of the definition, so it
cannot occur in its own term, nor stand for two things.
"""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

import z3

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.facts import Fact, Use
from fairmms_proofs.kernel.symbols import VARIABLES, applications, m, n, substituted, variables_of
from fairmms_proofs.smt.terms import Term

_DEFINED: dict[str, "Defined"] = {}


class Defined:
    """A function of the variables that occur in its `bodies`, the terms that define it."""

    equations: Sequence[Fact]

    def __init__(self, name: str, parameters: Sequence[Term], bodies: Sequence[Term]) -> None:
        symbols = symbols_in(*bodies)
        if name in map(plain_name, symbols):
            raise InputError(f"the definition of {name} is circular: {name} occurs in its own term")
        if any("!" in plain_name(symbol) for symbol in symbols):
            raise InputError(f"{name} uses a name with '!', which is kept for earlier definitions")
        if name in (*VARIABLES, "n", "m") or not name.isidentifier():
            raise InputError(f"a definition needs a new name that is one word, not {name!r}")
        self.name, self.parameters, self.bodies = name, parameters, bodies
        used = (symbol.sexpr() for symbol in symbols)
        self._text = " ".join([*(term.sexpr() for term in (*parameters, *bodies)), *used])
        self.full_name = f"{name}!{hashlib.sha256(self._text.encode()).hexdigest()[:6]}"
        if _DEFINED.setdefault(self.full_name, self)._text != self._text:
            raise InputError(f"{name} clashes with another definition; choose another name")
        sorts = [term.sort() for term in (*parameters, bodies[0])]
        self.function = z3.Function(self.full_name, *sorts)

    def __call__(self, **terms: Term | int) -> Term:
        """Return its value, with these terms in place of these variables."""
        return substituted(self.function(*self.parameters), terms)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r})"


class Definition(Defined):
    """A name for `term`. Every step that mentions the name may use the term."""

    def __init__(self, name: str, term: Term) -> None:
        self.term = term = _as_term(name, term)
        super().__init__(name, variables_of(term), [term])
        self.equations = [Fact(f"the definition of {name}", self() == term)]


class Recursion(Defined):
    """A value that is `first` where the variable `over` is 0, and `then(value)` one step later.

    The facts `start` and `step` say so, and every step that mentions the name may use them.
    """

    def __init__(self, name: str, over: Term, first: Term, then: Callable[[Term], Term]) -> None:
        if not any(variable.eq(over) for variable in VARIABLES.values() if z3.is_expr(over)):
            raise InputError(f"{name} must run over a variable, and {over} is none")
        self.over, self.first = over, substituted(_as_term(name, first), {str(over): 0})
        self.previous = z3.Const("previous!", self.first.sort())
        self.following = _as_term(name, then(self.previous))
        if self.following.sort() != self.first.sort():
            raise InputError(f"{name} starts as {self.first.sort()}, and must remain so")
        bodies = [self.first, self.following]
        others = [variable for variable in variables_of(*bodies) if not variable.eq(over)]
        super().__init__(name, [over, *others], bodies)
        later = z3.substitute(self.following, (self.previous, self()))
        at_zero, at_next = (self(**{str(over): term}) for term in (0, over + 1))
        self.start = Fact(f"{name} starts", at_zero == self.first)
        self.step = Fact(f"{name} goes on", z3.Implies(over >= 0, at_next == later))
        self.equations = [self.start, self.step]


class Summation(Recursion):
    """The sum of `term` as the variable `over` runs from 0 up to, but not including, its value."""

    def __init__(self, name: str, over: Term, term: Term) -> None:
        self.term = _as_term(name, term)
        if not z3.is_arith(self.term):
            raise InputError(f"{name} must add up numbers; count with z3.If(condition, 1, 0)")
        super().__init__(name, over, self.term.sort().cast(0), lambda so_far: so_far + self.term)


def definition_of(symbol: Any) -> Defined | None:
    """Return the definition of a Z3 declaration, or `None` if it is an unknown."""
    defined = _DEFINED.get(symbol.name())
    return defined if defined is not None and defined.function.eq(symbol) else None


def plain_name(symbol: Any) -> str:
    """Return a declaration's name, without the hash of a definition."""
    defined = definition_of(symbol)
    return defined.name if defined else str(symbol.name())


def symbols_in(*expressions: Any) -> list[Any]:
    """List the declarations that the expressions depend on, each after those in its definition."""
    found: dict[int, Any] = {}

    def visit(expression: Any) -> None:
        for symbol in (term.decl() for term in applications(expression)):
            if symbol.get_id() not in found and symbol.name() != "previous!":
                if defined := definition_of(symbol):
                    for body in defined.bodies:
                        visit(body)
                found[symbol.get_id()] = symbol

    for expression in expressions:
        visit(expression)
    return list(found.values())


def refuse_clashes(formulas: Sequence[Any]) -> None:
    """Raise `InputError` if two different symbols in the formulas have the same name.

    Otherwise the statement that is read would not be the one that is proved.
    """
    named: dict[str, Any] = {}
    for symbol in symbols_in(n, m, *VARIABLES.values(), *formulas):
        if not named.setdefault(name := plain_name(symbol), symbol).eq(symbol):
            raise InputError(f"two different symbols have the same name, {name}")


def unfoldings(formulas: Sequence[Any]) -> list[Use]:
    """List the instances that say what each `Definition` in the formulas stands for."""
    found: dict[int, Use] = {}
    pending = list(formulas)
    for formula in pending:
        for term in applications(formula):
            defined = definition_of(term.decl())
            if isinstance(defined, Definition) and term.get_id() not in found:
                names = (variable.decl().name() for variable in defined.parameters)
                terms = dict(zip(names, term.children(), strict=True))
                found[term.get_id()] = use = Use(defined.equations[0], terms)
                pending.append(use.formula)
    return list(found.values())


def defined_by(fact: Fact) -> Defined | None:
    """Return the symbol that has this fact's formula as a defining equation, if there is one."""
    used = filter(None, (definition_of(term.decl()) for term in applications(fact.formula)))
    return next((d for d in used if any(e.formula.eq(fact.formula) for e in d.equations)), None)


def _as_term(name: str, term: object) -> Term:
    if type(term) is int:
        return z3.IntVal(term)
    if not z3.is_expr(term):
        raise InputError(f"{name} must be defined by a Z3 term, not {term!r}")
    return term
