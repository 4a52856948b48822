"""Theorem 1 for any number of agents and goods, by giving each good a price.

Suppose that she ends below her share. At these prices each bundle of her partition costs at least
`target`. A slot costs at most that, or at most 3/2 of her final value less `discount`, and her own
costs less. Both add up to the same total, and that is the bound.
"""

import z3

from fairmms_proofs.kernel import SIZES, Definition, Summation, induction, lemma
from fairmms_proofs.kernel.sums import Heaps, product
from fairmms_proofs.kernel.symbols import agent, b, given, in_order, m, n, t
from fairmms_proofs.paper.envy_graph.efx_proof import ORDERED
from fairmms_proofs.paper.envy_graph.model import HOLDS, JOINS, PICKED_BACK, own, slot, worth
from fairmms_proofs.paper.goods.pairing_proof import (
    FEW_LARGE,
    LARGE,
    OUTER_PAIR,
    PAIRING,
    SMALL_GOODS,
    UNENVIED,
    final,
    large,
    outer,
    paired,
    partner,
)
from fairmms_proofs.paper.reduction.proof import (
    ME,
    SECURES,
    SPLITS,
    heap,
    me,
    part,
    received,
    share,
    value,
)
from fairmms_proofs.smt.terms import greatest, least

theta = Definition("theta", z3.If(large > n, value(me, outer), 0))()
"""No paired good is worth more, and no large good that stays alone is worth less."""
discount = Definition("discount", greatest(2 * theta - share, 0))()
target = Definition("target", share - discount)()
_worth_t = value(me, t)
price = Definition(
    "price", z3.If(t < large, least(target, greatest(_worth_t, theta) - discount), _worth_t)
)
short = final < share

all_prices = Summation("all_prices", t, price())
PARTS = Heaps("part_price", part(), [SPLITS], all_prices)
SLOTS = Heaps("slot_price", slot(t), [JOINS], all_prices)
part_price, slot_price = PARTS.heap, SLOTS.heap

THETA = lemma(
    "theta is at most her final value",
    in_order(0, theta, final),
    [OUTER_PAIR, UNENVIED, ORDERED, FEW_LARGE, LARGE, ME],
)

_DISCOUNTED_ONCE = induction(
    "a bundle of her partition costs at least the target, or at least its value less one discount",
    t,
    given(
        short,
        t <= m,
        z3.Or(
            part_price() >= target,
            z3.And(
                part_price() >= greatest(heap() - discount, 0),
                given(t <= large, heap() > 0, part_price() >= theta - discount),
            ),
        ),
    ),
    base=[part_price.start, heap.start],
    step=[part_price.step, heap.step, THETA, ORDERED(i=me, g=t, u=t), ME],
)
DEAR_PARTS = lemma(
    "each bundle of her partition costs at least the target",
    given(short, agent(b), part_price(t=m) >= target),
    [SECURES, _DISCOUNTED_ONCE(t=m), SIZES],
)

_LARGE_PRICES = induction(
    "while large goods are given, a slot's price is that of its first good plus that "
    "of the partner",
    t,
    given(agent(b), t <= large, slot_price() == paired(price(t=b), price(t=partner(b)))),
    base=[slot_price.start],
    step=[slot_price.step, PAIRING(t=t + 1, i=me), FEW_LARGE, LARGE, ME],
)
_worth = worth(i=me)
_kinds_of_slot = z3.If(
    partner(b) < large,
    z3.And(slot_price() <= target, _worth > final),
    z3.And(
        slot_price() <= _worth - discount,
        z3.Or(slot_price() <= target, 2 * worth(t=m, i=me) <= 3 * final),
    ),
)
_AFTER_LARGE = lemma(
    "once the large goods are given, no slot costs more than the target",
    given(short, agent(b), t == large, _kinds_of_slot),
    [_LARGE_PRICES, PAIRING, FEW_LARGE, THETA, ME, LARGE, ORDERED],
)
CHEAP_SLOTS = induction(
    "a pair costs at most the target, and any other slot at most its value less the discount",
    t,
    given(short, agent(b), in_order(large, t, m), _kinds_of_slot),
    using=[_AFTER_LARGE, LARGE, UNENVIED, SMALL_GOODS],
)

_hers, _excess = own(m, me), 3 * final / 2 - share
_surplus = SLOTS.across(t=m) - PARTS.across(t=m) + z3.If(_hers < b, share - final, 0)
COMPARED = induction(
    "no other slot's price exceeds the target by more than 3/2 of her value exceeds her share",
    b,
    given(
        short,
        b <= n,
        _surplus <= z3.If(_excess <= 0, 0, b * _excess - z3.If(_hers < b, _excess, 0)),
    ),
    base=[SLOTS.across.start(t=m), PARTS.across.start(t=m), HOLDS(t=m, i=me), SIZES, ME],
    step=[SLOTS.across.step(t=m), PARTS.across.step(t=m), CHEAP_SLOTS(t=m), DEAR_PARTS, LARGE],
)
_IF_SHORT = lemma(
    "if she ends below her share, her last slot is still worth 2n/(3n-1) of it",
    given(short, (3 * n - 1) * final >= 2 * n * share),
    COMPARED(b=n),
    [SLOTS.conserved(t=m), PARTS.conserved(t=m), HOLDS(t=m, i=me), SIZES, ME],
)

_got = received(t=m)
THEOREM_1 = lemma(
    "her items are worth at least 2n/(3n-1) of her share",
    z3.And(_got >= 0, (3 * n - 1) * _got >= 2 * n * share),
    [_IF_SHORT, PICKED_BACK, THETA, SIZES],
    [product(3 * n - 1, _got - final), product(2 * n, final - share), product(n - 1, final)],
)
