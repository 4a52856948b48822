"""The check for additive goods is sound, for any number of agents and goods.

The certificate removes her `lone` best goods, and the `pairs` pairs that lie on both sides of rank
n. The proof gives each good a price. Each bundle of her partition costs at least a target, and so
does each single good or pair that is removed. What is left of the total price bounds her share.
"""

import z3

from fairmms_proofs.kernel import SIZES, Definition, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import Heaps, product
from fairmms_proofs.kernel.symbols import agent, b, given, in_order, m, n, t, u
from fairmms_proofs.paper.certificates.model import accepted, limit, soundness
from fairmms_proofs.paper.envy_graph.efx_proof import ORDERED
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

lone, pairs = z3.Ints("lone pairs")
_remaining, _first_paired, _after_pairs = n - lone - pairs, n - pairs, n + pairs
_removed = z3.Or(t < lone, in_order(_first_paired, t, _after_pairs - 1))
rest = Summation("rest", t, z3.If(_removed, 0, value(me, t)))

ACCEPTS = assume(
    "the check accepts only if some bundles remain, whose average is within the limit",
    given(
        accepted,
        z3.And(
            in_order(0, lone, m),
            z3.Or(pairs == 0, z3.And(pairs > 0, _after_pairs <= m)),
            _remaining >= 1,
            rest(t=m) <= _remaining * limit,
        ),
    ),
)

# The prices. A good that ranks between the lone goods and the pairs is cheaper by `rebate`, which
# is what two goods as good as the best paired one would have above her share.

_best_paired = z3.If(pairs > 0, value(me, _first_paired), 0)
rebate = Definition("rebate", greatest(least(2 * _best_paired - share, share), 0))()
_target = share - rebate
markup = Summation(
    "markup",
    t,
    z3.If(
        t < lone,
        _target,
        z3.If(t < _first_paired, -rebate, z3.If(t < _after_pairs, _target / 2, 0)),
    ),
)
prices = Summation("prices", t, rest.term + markup.term)
_PRICED = Heaps("bundle_price", part(), [SPLITS], prices)
_price, _positive = _PRICED.heap, z3.And(accepted, share > 0)

_ONE_REBATE = induction(
    "a bundle of her partition costs at least the target, or at least its value less one rebate",
    t,
    given(
        _positive,
        t <= m,
        z3.Or(
            _price() >= _target,
            z3.And(
                _price() >= greatest(heap() - rebate, 0),
                given(rebate > 0, t <= _after_pairs, heap() > 0, 2 * _price() >= _target),
            ),
        ),
    ),
    base=[_price.start, heap.start],
    step=[
        [_price.step, heap.step, ACCEPTS, ME, ORDERED(i=me, g=t, u=t)],
        [ORDERED(i=me, g=t, u=_first_paired), ORDERED(i=me, g=_first_paired, u=t)],
    ],
)
EACH_BUNDLE = lemma(
    "each bundle of her partition costs at least the target",
    given(_positive, agent(b), _price(t=m) >= _target),
    [SECURES, _ONE_REBATE(t=m), SIZES],
)
_ALL_BUNDLES = induction(
    "b bundles of her partition cost at least b targets",
    b,
    given(_positive, b <= n, _PRICED.across(t=m) >= b * _target),
    base=[_PRICED.across.start(t=m)],
    step=[_PRICED.across.step(t=m), EACH_BUNDLE],
)

# The total price, added up over the four ranges of ranks.

_PRICES = induction(
    "the total price is the value of the goods that remain, plus the markups",
    t,
    given(t <= m, z3.And(prices() == rest() + markup(), rest() >= 0)),
    base=[prices.start, rest.start, markup.start],
    step=[prices.step, rest.step, markup.step, ORDERED(i=me, g=t, u=t), ME],
)
_LONE = induction(
    "each lone good costs the target",
    t,
    given(t <= lone, markup() == t * _target),
    base=[markup.start],
    step=[markup.step],
)
_BETWEEN = induction(
    "each good between the lone goods and the pairs gets the rebate",
    u,
    given(accepted, u <= _remaining, markup(t=lone + u) == markup(t=lone) - u * rebate),
    step=[markup.step(t=lone + u), ACCEPTS],
)
_PAIRED = induction(
    "each paired good costs half of the target",
    u,
    given(
        accepted,
        u <= 2 * pairs,
        2 * markup(t=_first_paired + u) == 2 * markup(t=_first_paired) + u * _target,
    ),
    step=[markup.step(t=_first_paired + u), ACCEPTS],
)
_last_markup = z3.If(pairs > 0, _after_pairs, lone)
_LATER = induction(
    "each later good costs its value",
    t,
    given(_positive, t >= _last_markup, markup() == markup(t=_last_markup)),
    base=[ACCEPTS],
    step=[markup.step, ACCEPTS],
)
MARKUPS = lemma(
    "the markups are a target for each bundle that is removed, less a rebate for each other one",
    given(_positive, markup(t=m) == (lone + pairs) * _target - _remaining * rebate),
    [_LONE(t=lone), _BETWEEN(u=_remaining), _PAIRED(u=2 * pairs)],
    [_LATER(t=m), _LATER(t=_after_pairs), ACCEPTS],
)

AVERAGE = lemma(
    "her share is at most the average of the bundles that remain",
    given(accepted, _remaining * share <= rest(t=m)),
    [_ALL_BUNDLES(b=n), _PRICED.conserved(t=m), _PRICES(t=m), MARKUPS, ACCEPTS, SIZES],
    product(_remaining, -share),
)
WITHIN_LIMIT = lemma(
    "if the check accepts, her share of the goods is at most the limit",
    given(accepted, share <= limit),
    [AVERAGE, ACCEPTS, product(_remaining - 1, share - limit)],
)
SOUND = soundness(WITHIN_LIMIT, received(t=m))
