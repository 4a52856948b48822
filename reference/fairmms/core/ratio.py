"""Ratios written as a fraction or as an expression in `n`. The text is parsed, never run."""

import ast
import operator
import re
from collections.abc import Callable
from fractions import Fraction

from fairmms.core.errors import InputError
from fairmms.core.exact import exact
from fairmms.core.floats import read_factor

MAX_LENGTH = 200
MAX_BITS = 4096
"""The largest numerator or denominator that a power may produce."""

_OPERATORS: dict[type[ast.operator], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_ALPHABET = re.compile(r"[0-9n.+\-*/^() ]+")
_IMPLIED_PRODUCT = re.compile(r"(?<=[0-9n)]) *(?=[n(])")
# 1/2n is 1/(2n) to some readers and n/2 to others.
_AMBIGUOUS = re.compile(r"/ *(?:[0-9.]+ *[n(]|n *\()")


def parse_ratio(ratio: object, agents: int) -> Fraction:
    """A non-negative ratio, with `n` standing for the number of agents.

    >>> parse_ratio("2n/(3n-1)", agents=4), parse_ratio(0.21, agents=4)
    (Fraction(8, 11), Fraction(21, 100))
    """
    try:
        value = (
            _parse(ratio.strip(), agents)
            if isinstance(ratio, str)
            else Fraction(read_factor(ratio))
        )
        if value < 0:
            raise InputError("it is negative")
    except InputError as error:
        raise InputError(f"cannot use the ratio {str(ratio)[:40]!r}: {error}") from None
    return value


def _parse(text: str, agents: int) -> Fraction:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than {MAX_LENGTH} characters")
    if _AMBIGUOUS.search(text):
        raise InputError("put brackets round the denominator, as in 1/(3n) or (1/3)n")
    try:
        if not _ALPHABET.fullmatch(text):
            raise SyntaxError
        source = _IMPLIED_PRODUCT.sub("*", text).replace("^", "**")
        return _evaluate(ast.parse(source, mode="eval").body, source, agents)
    except SyntaxError:
        raise InputError("write a fraction, or an expression in n such as 2n/(3n-1)") from None
    except ZeroDivisionError:
        raise InputError(f"it divides by zero at n = {agents}") from None


def _evaluate(node: ast.expr, source: str, agents: int) -> Fraction:
    match node:
        case ast.Name(id="n"):
            return Fraction(agents)
        case ast.Constant():
            return Fraction(exact(ast.get_source_segment(source, node)))
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_evaluate(operand, source, agents)
        case ast.BinOp(op=op) if isinstance(op, ast.Pow) or type(op) in _OPERATORS:
            left, right = (_evaluate(side, source, agents) for side in (node.left, node.right))
            return _OPERATORS.get(type(op), _power)(left, right)
    raise SyntaxError


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator != 1:
        raise InputError("an exponent must be a whole number")
    if abs(exponent) * max(abs(base.numerator), base.denominator).bit_length() > MAX_BITS:
        raise InputError("a power is too large")
    return base**exponent.numerator
