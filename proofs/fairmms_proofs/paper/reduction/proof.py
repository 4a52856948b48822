"""Theorem 2 and Corollary 1 at any size, for goods and chores, as any one agent, `me`, sees them.

The instance is `original(i, g)`. Agent `i` gives rank `t` to the item `ranking(i, t)`, and the
ordered instance is `value(i, t)`. An algorithm gives rank `t` to `assigned(t)`, who trades it for
`picked(t)`.
"""

from functools import partial

import z3

from fairmms_proofs.kernel import SIZES, Definition, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import Heaps, permutes, reordered
from fairmms_proofs.kernel.symbols import agent, b, g, given, i, item, m, r, t, u
from fairmms_proofs.smt.terms import Formula, Term, integer_function, real_function

original, value = real_function("original", 2), real_function("value", 2)
ranking, rank_of = integer_function("ranking", 2), integer_function("rank_of", 2)
assigned, picked = integer_function("assigned", 1), integer_function("picked", 1)
traded_for, owner = integer_function("traded_for", 1), integer_function("owner", 1)
bundle_of = integer_function("bundle_of", 1)
me, share, chores = z3.Int("me"), z3.Real("share"), z3.Bool("chores")


def better(one: Term, other: Term) -> Formula:
    """Say that rank `one` is better than rank `other`.

    Goods are ordered best first, and chores costliest first.
    """
    return z3.If(chores, one > other, one < other)


def _listed(who: Term) -> Formula:
    there, back = partial(ranking, who), partial(rank_of, who)
    return z3.And(value(who, t) == original(who, there(t)), permutes(there, back))


ME = assume("she is any one of the agents", agent(me))
RANKS = assume(
    "the ordered instance lists each agent's values by rank, each item once",
    given(
        agent(i),
        item(t),
        _listed(i),
    ),
)
SORTED = assume(
    "a better rank is worth at least as much",
    given(agent(i), item(g), item(u), better(g, u), value(i, g) >= value(i, u)),
)
TRADES = assume(
    "the holder of each rank trades it for an item, and each item is taken once",
    given(
        item(t),
        z3.And(agent(assigned(t)), owner(picked(t)) == assigned(t), permutes(picked, traded_for)),
    ),
)
GREEDY = assume(
    "the holder of each rank picks her favourite of the items that are left",
    given(
        item(t),
        item(g),
        z3.Not(better(traded_for(g), t)),
        original(assigned(t), picked(t)) >= original(assigned(t), g),
    ),
)

# Theorem 2. If she settled for less at rank r, all her items down to rank r would have gone for
# better ranks, which are one too few.


def _gone_for(rank: Term) -> Term:
    return traded_for(ranking(me, rank))


def _rank_taken(rank: Term) -> Term:
    return rank_of(me, picked(rank))


earlier = Summation("earlier", t, z3.If(better(t, r), 1, 0))
gone = Summation("gone", t, z3.If(better(_gone_for(t), r), 1, 0))
_MATCHED = lemma(
    "her ranking and the order of the picks match the ranks one to one",
    given(item(t), permutes(_gone_for, _rank_taken)),
    [RANKS(i=me), RANKS(i=me, t=picked(t)), TRADES, TRADES(t=ranking(me, t)), ME],
)
_settles = z3.And(item(r), assigned(r) == me, original(me, picked(r)) < value(me, r))
_TOO_MANY = induction(
    "if a pick were worth less than its rank, "
    "more items would be gone than there were earlier turns",
    t,
    given(_settles, t <= m, gone() >= earlier() + z3.If(r < t, 1, 0)),
    base=[gone.start, earlier.start],
    step=[
        [gone.step, earlier.step, GREEDY(t=r, g=ranking(me, t))],
        [RANKS(i=me), SORTED(i=me, g=t, u=r), ME],
    ],
)
GOOD_PICK = lemma(
    "each of her picks is worth at least the rank that she trades for it",
    given(item(r), assigned(r) == me, original(me, picked(r)) >= value(me, r)),
    _TOO_MANY(t=m),
    reordered(earlier, gone, _gone_for, _rank_taken, _MATCHED),
)

held = Summation("held", t, z3.If(assigned(t) == me, value(me, t), 0))
picks = Summation("picks", t, z3.If(assigned(t) == me, original(me, picked(t)), 0))
received = Summation("received", t, z3.If(owner(t) == me, original(me, t), 0))
_PICKS = induction(
    "her picks add up to at least her ranks",
    t,
    given(t <= m, picks() >= held()),
    base=[picks.start, held.start],
    step=[picks.step, held.step, GOOD_PICK(r=t)],
)
REDUCTION = lemma(
    "her items are worth at least her bundle in the ordered instance",
    received(t=m) >= held(t=m),
    _PICKS(t=m),
    [reordered(received, picks, picked, traded_for, TRADES), SIZES],
).stated_by("reduction")

# Corollary 1. Any partition of the items is one of her ranks, with the same values.

piece = Summation("piece", t, z3.If(bundle_of(t) == b, original(me, t), 0))
PARTITION = assume(
    "some partition of the items into n bundles secures her share",
    z3.And(given(item(t), agent(bundle_of(t))), given(agent(b), piece(t=m) >= share)),
)
part = Definition("part", bundle_of(ranking(me, t)))
SPLITS = lemma(
    "each rank lies in a bundle of her partition",
    given(item(t), agent(part())),
    [PARTITION(t=ranking(me, t)), RANKS(i=me), ME],
)
total = Summation("total", t, value(me, t))
PARTS = Heaps("heap", part(), [SPLITS], total)
heap = PARTS.heap
_HER_RANKS = lemma(
    "her ranks are her items in another order",
    given(item(t), _listed(me)),
    [RANKS(i=me), ME],
)
SECURES = lemma(
    "the same partition secures her share in the ordered instance",
    given(agent(b), heap(t=m) >= share),
    PARTITION,
    reordered(piece, heap, partial(ranking, me), partial(rank_of, me), _HER_RANKS),
)
promise = z3.Real("promise")
KEEPS_RATIO = lemma(
    "her share is no lower in the ordered instance, "
    "and the picks keep any value that she gets there",
    z3.And(SECURES.formula, given(held(t=m) >= promise, received(t=m) >= promise)),
    [REDUCTION, SECURES],
)
