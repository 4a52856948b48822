"""Majorization through levels, and Proposition 1, for lists of any length n.

`upper` majorizes `lower` if their totals agree, and any k entries of `lower` add up to at most the
k largest of `upper`. Here `chosen` marks the former and `top` the latter, and `level` separates the
top from the rest. It is enough that cutting every entry off at that level leaves less of `upper`.
"""

import z3

from fairmms_proofs.kernel import SIZES, Summation, assume, induction, lemma
from fairmms_proofs.kernel.symbols import agent, b, given, n
from fairmms_proofs.smt.terms import Term, greatest, least, predicate, real_function, when

level, top, chosen = z3.Real("level"), predicate("top", 1), predicate("chosen", 1)


def capped(amount: Term) -> Term:
    return least(amount, level)


_more_on_top = Summation("more_on_top", b, z3.If(top(b), 1, 0) - z3.If(chosen(b), 1, 0))
AS_MANY = assume("equally many entries are marked in the two lists", _more_on_top(b=n) == 0)


class Levels:
    """The test by levels for two lists, which are given as terms in `b`.

    The fact `by_levels` says that `passes` implies `majorizes`.
    """

    def __init__(self, upper: Term, lower: Term) -> None:
        largest = assume(
            "the level separates the marked entries of the majorizing list from its other entries",
            given(agent(b), z3.If(top(b), upper >= level, upper <= level)),
        )
        self.surplus = surplus = Summation("surplus", b, upper - lower)
        self.cut = cut = Summation("surplus_below_level", b, capped(upper) - capped(lower))
        on_top = Summation("on_top", b, when(top(b), upper))
        taken = Summation("sum_chosen", b, when(chosen(b), lower))
        sums = (surplus, cut, on_top, taken, _more_on_top)
        above = induction(
            "the marked entries of the majorizing list hold all of its excess over the level",
            b,
            given(b <= n, on_top() - taken() >= surplus() - cut() + _more_on_top() * level),
            base=[each.start for each in sums],
            step=[[each.step for each in sums], largest],
        )
        self.passes = z3.And(surplus(b=n) == 0, cut(b=n) <= 0)
        self.majorizes = z3.And(surplus(b=n) == 0, on_top(b=n) >= taken(b=n))
        self.by_levels = lemma(
            "it is enough for majorization to compare the two lists capped at the level",
            given(self.passes, self.majorizes),
            [above(b=n), AS_MANY, SIZES],
        )


old, new = real_function("old", 1), real_function("new", 1)
one, other = z3.Ints("one other")
_gap = [greatest(each(one) - each(other), each(other) - each(one)) for each in (old, new)]
CLOSER = assume(
    "two entries keep their sum and come no further apart, and the others stay",
    z3.And(
        z3.And(agent(one), agent(other), one != other),
        old(one) + old(other) == new(one) + new(other),
        _gap[1] <= _gap[0],
        given(agent(b), b != one, b != other, new(b) == old(b)),
    ),
)
_TRANSFER = Levels(old(b), new(b))


def _at_the_two(total: Summation) -> Term:
    return total() == sum(when(at < b, z3.substitute(total.term, (b, at))) for at in (one, other))


_ONLY_TWO = induction(
    "the sums of the two lists differ only through the two changed entries",
    b,
    given(b <= n, z3.And(_at_the_two(_TRANSFER.surplus), _at_the_two(_TRANSFER.cut))),
    base=[_TRANSFER.surplus.start, _TRANSFER.cut.start, CLOSER],
    step=[_TRANSFER.surplus.step, _TRANSFER.cut.step, CLOSER],
)
PROPOSITION_1 = lemma(
    "bringing two entries closer gives a majorized list",
    _TRANSFER.majorizes,
    [_ONLY_TWO(b=n), _TRANSFER.by_levels, CLOSER],
)
