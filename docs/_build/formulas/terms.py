"""A Z3 term as a line of MathML that may wrap. Nothing is simplified, only spelled as usual."""

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import groupby
from typing import TypeAlias

import z3
from mkdocs.exceptions import PluginError

from _build.formulas.chains import RELATIONS, Chain, chained
from fairmms_proofs.kernel.definitions import plain_name
from fairmms_proofs.smt.terms import Formula, Term


class Html(str):
    """A piece of a line that is not MathML. Browsers wrap a line only at such pieces."""


class Binding(IntEnum):
    """How tightly an expression holds together."""

    LOGIC, RELATION, SUM, PRODUCT, ATOM = range(5)


Line: TypeAlias = list[str]
BREAK, COMMA, MINUS = Html("<wbr>"), "<mo>,</mo>", "\N{MINUS SIGN}"
_GREEK = {"delta": "\N{GREEK SMALL LETTER DELTA}", "theta": "\N{GREEK SMALL LETTER THETA}"}
_WORDS = {z3.Z3_OP_AND: "and", z3.Z3_OP_OR: "or", z3.Z3_OP_IMPLIES: "implies", z3.Z3_OP_EQ: "iff"}
_SIGNS = {z3.Z3_OP_ADD: "+", z3.Z3_OP_SUB: MINUS}


def as_html(pieces: Iterable[str]) -> str:
    runs = groupby(pieces, key=lambda piece: isinstance(piece, Html))
    return "".join("".join(run) if html else f"<math>{''.join(run)}</math>" for html, run in runs)


def line(term: Term, at_least: Binding = Binding.LOGIC) -> Line:
    """Write a term as MathML, in brackets if it binds less tightly than `at_least`."""
    binding, pieces = _spelled(term)
    return pieces if binding >= at_least else _bracketed(pieces)


def conjuncts(formulas: Iterable[Formula]) -> list[Line]:
    """The parts of a conjunction, with comparisons joined into chains."""
    return [
        chain_line(part) if isinstance(part, Chain) else line(part, Binding.RELATION)
        for part in chained(formulas)
    ]


def chain_line(chain: Chain) -> Line:
    pieces = line(chain.terms[0], Binding.SUM)
    for sign, term in zip(chain.signs, chain.terms[1:], strict=True):
        pieces += [*infix(sign), *line(term, Binding.SUM)]
    return pieces


def infix(sign: str) -> Line:
    return [f'<mo form="infix">{sign}</mo>', BREAK]


def word(text: str) -> Html:
    return Html(f' <span class="word">{text}</span> ')


def name(text: str) -> str:
    return f"<mi>{_GREEK.get(text, text)}</mi>"


def applied(function: str, arguments: Sequence[Line]) -> Line:
    return [name(function), *(_bracketed(joined(arguments, [COMMA, BREAK])) if arguments else [])]


def joined(parts: Iterable[Line], between: Line) -> Line:
    return [piece for part in parts for piece in (*between, *part)][len(between) :]


def is_connective(term: Term) -> bool:
    """Whether it joins formulas. An equation does so only between truth values."""
    return term.decl().kind() in _WORDS and all(map(z3.is_bool, term.children()))


def _spelled(term: Term) -> tuple[Binding, Line]:
    """Write a term without brackets around it, and say how tightly it binds."""
    kind, parts = term.decl().kind(), term.children()
    if kind == z3.Z3_OP_TO_REAL:
        return _spelled(parts[0])
    if kind == z3.Z3_OP_UNINTERPRETED:
        return Binding.ATOM, _unbroken(applied(plain_name(term.decl()), list(map(line, parts))))
    if kind in (z3.Z3_OP_TRUE, z3.Z3_OP_FALSE):
        return Binding.ATOM, [name(str(term).lower())]
    if kind == z3.Z3_OP_ANUM:
        digits = term.as_string()
        binding = Binding.SUM if "-" in digits else Binding.PRODUCT if "/" in digits else None
        return binding or Binding.ATOM, [f"<mn>{digits.replace('-', MINUS)}</mn>"]
    if kind == z3.Z3_OP_ITE:
        return _choice(*parts)
    if kind == z3.Z3_OP_NOT:
        return Binding.RELATION, [word("not"), *line(parts[0], Binding.ATOM)]
    if kind == z3.Z3_OP_AND:
        lines = conjuncts(parts)
        if len(lines) == 1:
            return Binding.RELATION, lines[0]
        return Binding.LOGIC, joined(lines, [word("and")])
    if is_connective(term):
        lines = [line(part, Binding.RELATION) for part in parts]
        return Binding.LOGIC, joined(lines, [word(_WORDS[kind])])
    if kind in RELATIONS and len(parts) == 2:
        return Binding.RELATION, chain_line(Chain.of(term))
    return _arithmetic(term)


def _arithmetic(term: Term) -> tuple[Binding, Line]:
    kind, parts = term.decl().kind(), term.children()
    if kind == z3.Z3_OP_UMINUS:
        return Binding.SUM, [f'<mo form="prefix">{MINUS}</mo>', *line(parts[0], Binding.PRODUCT)]
    if kind in _SIGNS:
        lines = [line(parts[0], Binding.SUM), *(line(p, Binding.PRODUCT) for p in parts[1:])]
        return Binding.SUM, joined(lines, infix(_SIGNS[kind]))
    if kind == z3.Z3_OP_MUL:
        return Binding.PRODUCT, list(_product([line(part, Binding.PRODUCT) for part in parts]))
    if kind == z3.Z3_OP_DIV:
        lines = [line(parts[0], Binding.PRODUCT), line(parts[1], Binding.ATOM)]
        return Binding.PRODUCT, joined(lines, ['<mo lspace="0" rspace="0">/</mo>'])
    raise PluginError(f"the site cannot write {term.decl()} in {term}")


def _product(factors: list[Line]) -> Iterator[str]:
    """Join factors by dots, except between a whole number and `n` or `m`, as in 2n."""
    for before, factor in zip([None, *factors], factors, strict=False):
        whole = before is not None and len(before) == 1 and before[0][4:-5].isdigit()
        if before is not None and not (whole and factor in ([name("n")], [name("m")])):
            yield from infix("\N{DOT OPERATOR}")
        yield from factor


def _choice(condition: Formula, then: Term, otherwise: Term) -> tuple[Binding, Line]:
    """Write an `If` as a minimum, a maximum, an indicator in square brackets, or cases."""
    if z3.is_le(condition) or z3.is_ge(condition):
        sides = list(map(_bare, condition.children()))
        low, high = sides if z3.is_le(condition) else sides[::-1]
        for function, first, second in (("min", low, high), ("max", high, low)):
            if _bare(then).eq(first) and _bare(otherwise).eq(second):
                return Binding.ATOM, applied(function, [line(then), line(otherwise)])
    if _is_number(otherwise, "0"):
        bracket = _unbroken(_bracketed(line(condition), "[]"))
        if _is_number(then, "1"):
            return Binding.ATOM, bracket
        return Binding.PRODUCT, list(_product([bracket, line(then, Binding.PRODUCT)]))
    rows: list[Line] = [line(then), [word("if"), *line(condition)]]
    rows += [line(otherwise), [word("otherwise")]]
    cells = "".join(f"<span>{as_html(cell)}</span>" for cell in rows)
    return Binding.ATOM, [Html(f'<span class="cases">{cells}</span>')]


def _bare(term: Term) -> Term:
    return term.arg(0) if z3.is_to_real(term) else term


def _is_number(term: Term, digits: str) -> bool:
    return bool(z3.is_app_of(_bare(term), z3.Z3_OP_ANUM)) and str(_bare(term)) == digits


def _bracketed(pieces: Line, brackets: str = "()") -> Line:
    opening, closing = (f'<mo stretchy="false" lspace="0" rspace="0">{b}</mo>' for b in brackets)
    return [opening, *pieces, closing]


def _unbroken(pieces: Line) -> Line:
    """Remove the places at which a line may wrap, if the line is short."""
    return [piece for piece in pieces if piece != BREAK] if len(pieces) <= 20 else pieces
