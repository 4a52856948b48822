"""Claims 1 and 2 at any size: what a run of Algorithm 2 looks like to any one agent.

She ends with `final`. A good is large if it is worth more than half of that to her. The large goods
end up paired, and a slot that takes a small one is worth at most 3/2 of `final`.
"""

import z3

from fairmms_proofs.kernel import SIZES, Definition, Summation, assume, induction, lemma
from fairmms_proofs.kernel.symbols import agent, b, g, given, i, in_order, item, m, n, t, u
from fairmms_proofs.paper.envy_graph.cycles_proof import GAINS
from fairmms_proofs.paper.envy_graph.efx_proof import EFX, ORDERED, SOURCE
from fairmms_proofs.paper.envy_graph.model import (
    HELD,
    HOLDS,
    JOINS,
    has,
    holder,
    own,
    slot,
    slot_weight,
    weight,
    worth,
)
from fairmms_proofs.paper.reduction.proof import ME, me, value
from fairmms_proofs.smt.terms import Term

TIE_RULE = assume(
    "ties go by rank weights, which are positive and strictly fall",
    given(in_order(0, g, u, m - 1), z3.And(weight(u) > 0, given(g < u, weight(g) > weight(u)))),
)
NUMBERED = assume("slots are numbered by their first goods", given(item(t), slot(t) <= t))

final = Definition("final", has(m, me))()
_counted = Summation("counted", t, z3.If(2 * value(me, t) > final, 1, 0))
large = Definition("large", _counted(t=m))()
_PREFIX = induction(
    "of the first t goods, the large ones come first",
    t,
    given(
        t <= m,
        z3.And(
            in_order(0, _counted(), t),
            given(in_order(0, g, t - 1), (g < _counted()) == (2 * value(me, g) > final)),
        ),
    ),
    base=[_counted.start],
    step=[_counted.step, ORDERED(i=me, g=t - 1, u=t), ME],
    also_at=[{"g": t - 1}],
)
LARGE = lemma(
    "the large goods are the first ones",
    z3.And(in_order(0, large, m), given(item(g), (g < large) == (2 * value(me, g) > final))),
    [_PREFIX(t=m), SIZES],
)

NEVER_LOSES = induction(
    "an agent's value for her own slot never falls",
    t,
    given(agent(i), in_order(0, u, t, m), has(u, i) <= has(t, i)),
    step=[GAINS, worth.step(b=own(t, i)), ORDERED(g=t, u=t)],
)
UNENVIED = lemma(
    "just before a slot takes a good, it is worth at most her final value",
    z3.And(final >= 0, given(item(t), worth(i=me, b=slot(t)) <= final)),
    SOURCE(i=me),
    [NEVER_LOSES(i=me, u=t, t=m), NEVER_LOSES(i=me, u=0, t=m), worth.start(i=me, b=own(0, me))],
    [SIZES, ME],
)
SMALL_GOODS = lemma(
    "a slot with a small good is worth at most 3/2 of her final value",
    given(in_order(large, g, m - 1), 2 * worth(t=m, i=me, b=slot(g)) <= 3 * final),
    [EFX(t=m, i=me), LARGE, ME],
).stated_by("small-goods")


def partner(index: Term | int) -> Term:
    """The good that is paired with this one."""
    return 2 * n - 1 - index


def paired(first: Term, second: Term, goods: Term = t) -> Term:
    """What slot `b` holds after that many goods: good `b`, and then its partner."""
    return z3.If(b < goods, first, 0) + z3.If(partner(b) < goods, second, 0)


pair_of = Definition("pair_of", z3.If(t < n, t, partner(t)))
_next = pair_of()
_rival = holder(t, _next)  # She envies every other slot that is not yet a pair.
_early = z3.And(t <= m, t <= 2 * n, z3.Or(t <= n, t <= large))
PAIRING = induction(
    "the first n goods go to different slots, and each further large good joins its partner",
    t,
    given(
        agent(i),
        agent(b),
        _early,
        z3.And(
            worth() == paired(value(i, b), value(i, partner(b))),
            slot_weight() == paired(weight(b), weight(partner(b))),
            given(t >= 1, slot(t - 1) == pair_of(t=t - 1)),
        ),
    ),
    base=[worth.start, slot_weight.start],
    step=[
        [worth.step, slot_weight.step, JOINS, NUMBERED, HELD(b=_next), UNENVIED, ME],
        [SOURCE(i=_rival), LARGE(g=slot(t)), LARGE(g=partner(slot(t)))],
        [ORDERED(i=_rival, g=slot(t), u=last) for last in (slot(t), _next)],
        [TIE_RULE(g=slot(t), u=last) for last in (slot(t), _next)],
    ],
    also_at=[{"i": me, "b": slot(t)}, {"i": _rival, "b": slot(t)}, {"i": _rival, "b": _next}],
).stated_by("large-goods-pair")

_hers = own(2 * n, me)
FEW_LARGE = lemma(
    "fewer than 2n goods are large",
    large < 2 * n,
    PAIRING(t=2 * n, i=me, b=_hers),
    [HOLDS(t=2 * n, i=me), NEVER_LOSES(i=me, u=2 * n, t=m), ME],
    [LARGE(g=_hers), LARGE(g=partner(_hers))],
).stated_by("few-large-goods")

outer = partner(large - 1)
OUTER_PAIR = lemma(
    "the best paired good is worth at most her final value",
    given(large > n, value(me, outer) <= final),
    [PAIRING(t=time, i=me, b=outer) for time in (large - 1, large)],
    [UNENVIED(t=large - 1), LARGE, FEW_LARGE, ME],
)
