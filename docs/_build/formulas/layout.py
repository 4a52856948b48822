"""A formula on several lines, one for each "if", "then", "and" and "or"; and a definition."""

from collections.abc import Iterable, Sequence

import z3

from _build.formulas.chains import Chain, chained
from _build.formulas.terms import (
    MINUS,
    Binding,
    Line,
    as_html,
    chain_line,
    conjuncts,
    infix,
    is_connective,
    line,
    name,
    word,
)
from fairmms_proofs.kernel.definitions import Defined, Definition, Recursion, Summation
from fairmms_proofs.smt.terms import Formula

_SUM = (
    '<munderover displaystyle="true"><mo>∑</mo>'
    "<mrow><mi>s</mi><mo>=</mo><mn>0</mn></mrow><mrow>{last}</mrow></munderover>"
)


def statement(formula: Formula) -> str:
    """Lay out a formula as HTML, with a row for each part of its outer connectives."""
    conditions = []
    while z3.is_implies(formula):
        condition, formula = formula.children()
        conditions.append(condition)
    if conditions:
        return _rows([("if", _in_a_row(conditions)), ("then", statement(formula))])
    if z3.is_and(formula):
        parts = [
            _whole(chain_line(part)) if isinstance(part, Chain) else statement(part)
            for part in chained([formula])
        ]
        return _listed("", "and", parts)
    if z3.is_or(formula):
        return _listed("either", "or", list(map(statement, formula.children())))
    if z3.is_app_of(formula, z3.Z3_OP_ITE):
        condition, then, otherwise = formula.children()
        cases = [("then", statement(then)), ("else", statement(otherwise))]
        return _rows([("if", _in_a_row([condition])), *cases])
    return _whole(line(formula))


def definition(defined: Defined) -> str:
    """Lay out what a symbol stands for: a term, a sum, or the two lines of a recursion."""
    if isinstance(defined, Summation):
        index = z3.Int("s")
        sign = _SUM.format(last=f"{name(str(defined.over))}<mo>{MINUS}</mo><mn>1</mn>")
        term = line(z3.substitute(defined.term, (defined.over, index)), Binding.PRODUCT)
        return _whole([*line(defined()), *infix("="), sign, *term])
    if isinstance(defined, Recursion):
        return statement(z3.And(defined.start.formula, defined.step.formula))
    assert isinstance(defined, Definition)
    if z3.is_bool(defined.term):
        return _whole([*line(defined()), word("means"), *line(defined.term)])
    return _whole([*line(defined()), *infix("="), *line(defined.term)])


def _in_a_row(conditions: Sequence[Formula]) -> str:
    """Put conditions on one line, which wraps between them before it wraps within one."""
    if len(conditions) == 1 and is_connective(conditions[0]) and not z3.is_and(conditions[0]):
        return _whole(line(conditions[0]))
    parts = (f'<span class="part">{as_html(part)}</span>' for part in conjuncts(conditions))
    return f"<div>{word('and').join(parts)}</div>"


def _whole(pieces: Line) -> str:
    return f"<div>{as_html(pieces)}</div>"


def _listed(first: str, later: str, parts: Sequence[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    return _rows((later if place else first, part) for place, part in enumerate(parts))


def _rows(rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(f"{word(keyword)}{content}" for keyword, content in rows)
    return f'<div class="rows">{cells}</div>'
