"""Theorem 4 for any number of agents and chores, under every tie-break, for any one agent.

She takes a chore only while her slot is the cheapest. If the chore costs at most a third of her
share, averaging settles it. If not, two counting arguments do: her slot holds at most the chore's
partner, and her own partition has room for that pair. Both are weighted pigeonhole arguments,
in which an early chore weighs 2 and a later one 1. The symbols call this weight `mass`.
"""

import z3

from fairmms_proofs.kernel import SIZES, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import Heaps, product
from fairmms_proofs.kernel.symbols import agent, b, g, given, i, in_order, item, m, n, q, r, t, u
from fairmms_proofs.paper.envy_graph.cycles_proof import GAINS
from fairmms_proofs.paper.envy_graph.model import JOINS, PICKED_BACK, envies, has, own, slot, worth
from fairmms_proofs.paper.reduction.proof import (
    ME,
    PARTS,
    SECURES,
    SORTED,
    SPLITS,
    chores,
    heap,
    me,
    part,
    received,
    share,
    total,
    value,
)
from fairmms_proofs.smt.terms import Term

CHORES = assume("the items are chores", z3.And(chores, given(agent(i), item(t), value(i, t) <= 0)))
SINK = assume(
    "each chore goes to an agent who envies nobody",
    given(item(t), agent(i), agent(b), own(t, i) == slot(t), z3.Not(envies())),
)
ORDERED = lemma(
    "the chores are ordered, costliest first",
    given(in_order(0, g, u, m - 1), in_order(value(me, g), value(me, u), 0)),
    [SORTED(i=me, g=u, u=g), CHORES(i=me, t=u), ME],
)
SLOTS = Heaps("slot_value", slot(t), [JOINS], total)
_SAME = induction(
    "her value for a slot is the sum of her values for its chores",
    t,
    SLOTS.heap() == worth(i=me),
    base=[SLOTS.heap.start, worth.start(i=me)],
    step=[SLOTS.heap.step, worth.step(i=me)],
)


def cost(chore: Term) -> Term:
    return -value(me, chore)


cap, burden, takes = -share, -has(t, me), z3.And(item(t), own(t, me) == slot(t))

# Her partition.

HEAP_FALLS = induction(
    "the cost of a bundle of her partition never falls as chores are added",
    t,
    given(in_order(0, u, t, m), heap(t=u) >= heap()),
    step=[heap.step, ORDERED(g=t, u=t), SIZES],
)
WITHIN_CAP = lemma(
    "each bundle of her partition stays within her share",
    given(agent(b), in_order(0, t, m), in_order(0, -heap(), cap)),
    SECURES,
    [HEAP_FALLS(u=t, t=m), HEAP_FALLS(u=0), heap.start],
)
SINGLE = lemma(
    "each chore alone is within her share",
    z3.And(cap >= 0, given(item(t), cost(t) <= cap)),
    [WITHIN_CAP(b=part(), t=time) for time in (t, t + 1)],
    [WITHIN_CAP(b=0, t=0), heap.step(b=part()), SPLITS, SIZES],
)

# Averaging.

TOTAL_CAP = induction(
    "b bundles of her partition cost at most b shares",
    b,
    given(b <= n, in_order(0, t, m), -PARTS.across() <= b * cap),
    base=[PARTS.across.start],
    step=[PARTS.across.step, WITHIN_CAP],
)
CHEAPEST = induction(
    "when she takes a chore, b slots cost at least b times hers",
    b,
    given(b <= n, takes, -SLOTS.across() >= b * burden),
    base=[SLOTS.across.start],
    step=[SLOTS.across.step, _SAME, SINK(i=me), ME, SIZES],
)
AVERAGE = lemma(
    "when she takes a chore, n copies of her bundle plus that chore cost at most n shares",
    given(takes, n * burden + cost(t) <= n * cap),
    CHEAPEST(b=n),
    [TOTAL_CAP(b=n, t=t + 1), SLOTS.conserved, PARTS.conserved(t=t + 1)],
    [total.step, SIZES],
)

# The weighted pigeonhole principle: each of the first q chores weighs 2, and each later one 1.

total_mass = Summation("total_mass", t, z3.If(t < q, 2, 1))
SLOT_MASS = Heaps("slot_mass", slot(t), [JOINS], total_mass)
PART_MASS = Heaps("part_mass", part(), [SPLITS], total_mass)
MASS = induction(
    "if the first q chores weigh 2 and the others 1, the first t weigh t + min(t, q)",
    t,
    given(q >= 0, total_mass() == t + z3.If(t < q, t, q)),
    base=[total_mass.start],
    step=[total_mass.step],
)

_mass, _load = PART_MASS.heap(), -heap()
HEAVY_PART = induction(
    "a bundle of weight 3 or more holds three chores, or two of which one weighs 2",
    t,
    given(
        z3.And(in_order(0, q, r), t <= r + 1, item(r)),
        z3.And(
            _load >= 0,
            given(_mass >= 1, _load >= cost(r)),
            *(
                given(
                    _mass >= 2 + more,
                    z3.Or(
                        _load >= (2 + more) * cost(r),
                        z3.And(q >= 1, _load >= cost(q - 1) + more * cost(r)),
                    ),
                )
                for more in (0, 1)
            ),
        ),
    ),
    base=[heap.start, PART_MASS.heap.start],
    step=[
        [heap.step, PART_MASS.heap.step, SIZES],
        [ORDERED(g=t, u=r), ORDERED(g=t, u=q - 1)],
    ],
)

_costly = z3.And(item(r), r >= n, 3 * cost(r) > cap)
_pair_fits = z3.And(r < 2 * n, cost(2 * n - 1 - r) + cost(r) <= cap)
_up_to_r = {"t": r + 1, "q": z3.If(r < 2 * n, 2 * n - r, 0)}
LIGHT_PARTS = induction(
    "if a chore and its partner exceed her share, each bundle of her partition weighs at most 2",
    b,
    given(b <= n, _costly, z3.Not(_pair_fits), PART_MASS.across(**_up_to_r) <= 2 * b),
    base=[PART_MASS.across.start(**_up_to_r)],
    step=[PART_MASS.across.step(**_up_to_r), HEAVY_PART(**_up_to_r), WITHIN_CAP(t=r + 1)],
)
PAIR = lemma(
    "if a chore costs over a third of her share, it and its partner together are within her share",
    given(_costly, _pair_fits),
    LIGHT_PARTS(b=n),
    [PART_MASS.conserved(**_up_to_r), MASS(**_up_to_r), SIZES],
).stated_by("costly-chores-pair")

_mass, _load = SLOT_MASS.heap(), -worth(i=me)
LIGHT_SLOT = induction(
    "a slot of weight at most 1 is empty, or holds one chore of weight 1",
    t,
    given(
        z3.And(q >= 0, t <= m),
        z3.And(
            _mass >= 0,
            given(_mass == 0, _load == 0),
            given(_mass == 1, z3.And(q < t, _load <= cost(q))),
        ),
    ),
    using=[ORDERED, SIZES],
)

_partner = 2 * n - 1 - t
_light = z3.Or(burden <= 0, z3.And(t >= n, burden <= cost(_partner)))
HEAVY_SLOTS = induction(
    "if her slot costs more than the next chore's partner, every slot weighs at least 2",
    b,
    given(b <= n, takes, t < 2 * n, z3.Not(_light), SLOT_MASS.across(q=_partner) >= 2 * b),
    base=[SLOT_MASS.across.start(q=_partner)],
    step=[SLOT_MASS.across.step(q=_partner), LIGHT_SLOT(q=_partner), SINK(i=me), ME, SIZES],
)
PARTNER = lemma(
    "when she takes one of the first 2n chores, her slot costs at most that chore's partner",
    given(takes, t < 2 * n, _light),
    HEAVY_SLOTS(b=n),
    [SLOT_MASS.conserved(q=_partner), MASS(q=_partner), SIZES],
).stated_by("cheapest-slot")
COSTLY = lemma(
    "taking a chore that costs over a third of her share leaves her within her share",
    given(takes, 3 * cost(t) > cap, burden + cost(t) <= cap),
    PARTNER,
    [PAIR(r=t), SINGLE, SIZES],
)


# The bound.


def _within(load: Term) -> Term:
    return 3 * n * load <= (4 * n - 1) * cap


_next = burden + cost(t)
TAKING = lemma(
    "taking a chore leaves her within the bound",
    given(takes, _within(_next)),
    [AVERAGE, COSTLY, SINGLE, SIZES],
    [product(n - 1, cap), product(n - 1, cap - 3 * cost(t)), product(n, cap - _next)],
)
_later = -has(t + 1, me)
_STAYS = induction(
    "after every step her cost is at most (4n-1)/(3n) of her share",
    t,
    given(t <= m, _within(burden)),
    base=[
        [worth.start(i=me, b=own(0, me)), SINGLE, SIZES],
        [product(4 * n - 1, cap), product(n, has(0, me))],
    ],
    step=[
        [TAKING, GAINS(i=me), worth.step(i=me, b=own(t, me)), SIZES, ME],
        [product(n, burden - _later), product(n, _next - _later)],
    ],
)
THEOREM_4 = lemma(
    "her chores cost at most (4n-1)/(3n) of her share",
    z3.And(share <= 0, 3 * n * received(t=m) >= (4 * n - 1) * share),
    [_STAYS(t=m), PICKED_BACK, SINGLE, SIZES, product(n, received(t=m) - has(m, me))],
)
