"""Proposition 2 for any number of goods and any probabilities.

A set is an integer, and `adding(q, g)` is the set `q` with good `g`. `expected(k, q)` is the mean
value of `q` together with a random subset of the first `k` goods. So the multilinear extension of
the marginal function of a set P is `expected(m, P) - f(P)`.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

import z3

from fairmms.core.exact import Number
from fairmms.valuations import Coverage, multilinear_extension
from fairmms.valuations.subsets import members
from fairmms_proofs.kernel import assume, induction, lemma, lookup
from fairmms_proofs.kernel.symbols import g, given, in_order, k, m, q
from fairmms_proofs.smt.evaluate import Meaning
from fairmms_proofs.smt.terms import Term

_INT, _REAL = z3.IntSort(), z3.RealSort()
f, chance = z3.Function("f", _INT, _REAL), z3.Function("chance", _INT, _REAL)
adding = z3.Function("adding", _INT, _INT, _INT)
expected = z3.Function("expected", _INT, _INT, _REAL)

MONOTONE = assume("the valuation is monotone", f(adding(q, g)) >= f(q))
SETS = assume(
    "a set does not depend on the order of its goods",
    adding(adding(q, g), k) == adding(adding(q, k), g),
)
CHANCES = assume("probabilities lie between 0 and 1", in_order(0, chance(k), 1))
_drawn = chance(k) * expected(k, adding(q, k)) + (1 - chance(k)) * expected(k, q)
DRAWING = assume(
    "goods are drawn independently",
    z3.And(expected(0, q) == f(q), given(k >= 0, expected(k + 1, q) == _drawn)),
)

_MORE = induction(
    "a further good does not lower the mean value",
    k,
    expected(k, adding(q, g)) >= expected(k, q),
    base=[DRAWING, DRAWING(q=adding(q, g)), MONOTONE],
    step=[DRAWING, DRAWING(q=adding(q, g)), CHANCES, SETS],
    also_at=[{"q": adding(q, k)}],
)


def _marginal_extension(held: Term) -> Term:
    return expected(m, held) - f(held)


MARGINAL = lemma(
    "taking a good lowers the expected gain from a random set by at most the good's marginal value",
    given(
        m >= 0,
        _marginal_extension(adding(q, g)) >= _marginal_extension(q) - (f(adding(q, g)) - f(q)),
    ),
    _MORE(k=m),
)


def real_extensions() -> Iterator[Meaning]:
    """Yield the shipped multilinear extension of a coverage valuation, in the symbols above."""
    valuation = Coverage([{0, 1}, {1, 2}, {2}, {0, 3}, {3, 4}], dict(enumerate([3, 1, 4, 1, 5])))
    chances = [Fraction(1, 2), Fraction(1, 3), Fraction(1), Fraction(0), Fraction(3, 4)]
    goods = range(len(chances))

    @cache
    def mean(drawn: int, held: int) -> Number:
        odds = [1 if held >> good & 1 else chances[good] * (good < drawn) for good in goods]
        return multilinear_extension(valuation, odds)

    yield {
        "m": len(goods),
        "f": lambda held: valuation(good for good in members(held) if good in goods),
        "chance": lookup(chances),
        "n": 1,
        **dict.fromkeys("gk", range(len(goods) + 1)),
        "q": range(1 << len(goods)),
        "adding": lambda held, good: held | 1 << good,
        "expected": mean,
    }
