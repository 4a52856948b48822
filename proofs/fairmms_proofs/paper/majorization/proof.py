"""Claim 3 for every number of agents, by prices that the pairing meets exactly.

Take her best `count` goods, and pad them with zeros to 2n. Cut values off at any level. There are a
`fee` for a bundle and a `price` for each good, such that each pair is worth just its fee and
prices, and no bundle is worth more. All partitions pay the same, so the pairing keeps most below
the level.

From one good to the next the price falls by what the partner of the first would lose in the
exchange.
"""

import z3

from fairmms_proofs.kernel import SIZES, Definition, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import Heaps
from fairmms_proofs.kernel.symbols import agent, b, g, given, in_order, item, m, n, r, t, u
from fairmms_proofs.paper.envy_graph.efx_proof import ORDERED
from fairmms_proofs.paper.envy_graph.model import worth
from fairmms_proofs.paper.goods.pairing_proof import (
    FEW_LARGE,
    LARGE,
    OUTER_PAIR,
    PAIRING,
    UNENVIED,
    large,
    partner,
)
from fairmms_proofs.paper.majorization.levels_proof import Levels, capped, level
from fairmms_proofs.paper.reduction.proof import ME, me, value
from fairmms_proofs.smt.terms import Term, integer_function

count, rival = z3.Int("count"), integer_function("rival", 1)
RIVAL = assume("the rival partition puts each good in a bundle", given(item(t), agent(rival(t))))
LEVEL = assume("the level at which values are capped is not negative", level >= 0)
_padded = Definition("padded", z3.If(in_order(0, t, count - 1), value(me, t), 0))


def v(good: Term | int) -> Term:
    return _padded(t=good)


_fits, _outer = z3.And(in_order(0, count, m), count <= 2 * n), v(2 * n - count)
_large_enough = z3.And(_fits, _outer <= 2 * v(count - 1))
"""The larger good of the outermost pair is worth at most twice the smallest good."""

_fall = capped(v(t) + v(partner(t))) - capped(v(t + 1) + v(partner(t)))
fallen = Summation("fallen", t, _fall)


def price(good: Term | int) -> Term:
    return fallen(t=2 * n) - fallen(t=good)


fee = capped(v(0)) - price(0)

FALLING = lemma(
    "the values, padded with zeros, never rise and are not negative",
    given(_fits, in_order(0, g, u), in_order(0, v(u), v(g))),
    [ORDERED(i=me), ORDERED(i=me, u=g), ME],
)
_fell, _loss = fallen(t=u) - fallen(t=g), capped(v(g) + v(r)) - capped(v(u) + v(r))
FALLS_FAST = induction(
    "down to the partner of good r, prices fall at least as fast as the capped value "
    "together with r",
    u,
    given(_fits, r >= 0, in_order(0, g, u, 2 * n - r), _fell >= _loss),
    step=[fallen.step(t=u), FALLING(g=u, u=u + 1), FALLING(g=r, u=partner(u))],
)
FALLS_SLOWLY = induction(
    "beyond the partner of good r, prices fall at most as fast as the capped value together with r",
    u,
    given(_fits, in_order(0, g, u, 2 * n), partner(r) <= g, _fell <= _loss),
    step=[fallen.step(t=u), FALLING(g=u, u=u + 1), FALLING(g=partner(u), u=r)],
)
EXACT = induction(
    "the capped value of each bundle of the pairing equals the fee plus its prices",
    t,
    given(_fits, t < 2 * n, fee + price(t) + price(partner(t)) == capped(v(t) + v(partner(t)))),
    base=[fallen.step(t=2 * n - 1), FALLING(g=0, u=2 * n)],
    step=[fallen.step, fallen.step(t=partner(t + 1))],
)
TWO_GOODS = lemma(
    "the capped value of any two goods is at most the fee plus their prices",
    given(_fits, in_order(0, r, g, count - 1), fee + price(g) + price(r) >= capped(v(g) + v(r))),
    [EXACT(t=r), FALLS_FAST(u=partner(r)), FALLS_SLOWLY(g=partner(r), u=g)],
)
ONE_GOOD = lemma(
    "the capped value of one good, or of none, is at most the fee plus its price",
    given(_fits, in_order(0, g, 2 * n), fee + price(g) >= capped(v(g))),
    FALLS_SLOWLY(g=0, u=g, r=2 * n),
)
FREE = lemma(
    "the padding costs nothing",
    given(_fits, in_order(count, g, 2 * n), price(g) == 0),
    [FALLS_FAST(u=2 * n, r=0), FALLS_SLOWLY(u=2 * n, r=2 * n)],
)
FURTHER_GOOD = lemma(
    "a good costs at least what it adds to the capped value of the best paired good",
    given(_fits, in_order(0, g, count), price(g) >= capped(v(g) + _outer) - capped(_outer)),
    [FALLS_FAST(u=count, r=2 * n - count), FREE(g=count)],
)

_values, _prices = Summation("all_values", t, v(t)), Summation("all_prices", t, price(t))
VALUES = Heaps("rival_value", rival(t), [RIVAL], _values)
PRICES = Heaps("rival_price", rival(t), [RIVAL], _prices)
_value, _price = VALUES.heap, PRICES.heap
ANY_BUNDLE = induction(
    "a rival bundle's capped value is at most the fee plus its prices, also with one more good",
    t,
    given(
        _large_enough,
        t <= count,
        z3.And(
            z3.Or(z3.And(_value() == 0, _price() == 0), _value() >= v(count - 1)),
            fee + _price() >= capped(_value()),
            given(in_order(t, g, count - 1), fee + _price() + price(g) >= capped(_value() + v(g))),
        ),
    ),
    base=[_value.start, _price.start, ONE_GOOD, ONE_GOOD(g=2 * n), LEVEL],
    step=[
        [_value.step, _price.step, TWO_GOODS(r=t), FURTHER_GOOD],
        [FALLING(g=t, u=count - 1), FALLING(u=count - 1)],
    ],
    also_at=[{"g": t}],
)

_pair = v(b) + v(partner(b))
LEVELS = Levels(_value(t=count), _pair)
_PADDING = induction(
    "the padding adds nothing to the total value or the total price",
    t,
    given(
        _fits,
        in_order(count, t, 2 * n),
        z3.And(_values() == _values(t=count), _prices() == _prices(t=count)),
    ),
    step=[_values.step, _prices.step, FREE(g=t)],
)


def _in_pairs(total: Summation) -> Term:
    return total(t=b) + total(t=2 * n) - total(t=2 * n - b)


COMPARED = induction(
    "in capped value, b rival bundles exceed b pairs by at most their difference in price",
    b,
    given(
        _large_enough,
        b <= n,
        z3.And(
            LEVELS.surplus() == VALUES.across(t=count) - _in_pairs(_values),
            LEVELS.cut() <= PRICES.across(t=count) - _in_pairs(_prices),
        ),
    ),
    using=[EXACT, ANY_BUNDLE],
)
PAIRING_IS_EVEN = lemma(
    "every partition of up to 2n goods majorizes their pairing, if they are large enough",
    given(_large_enough, LEVELS.majorizes),
    [COMPARED(b=n), LEVELS.by_levels, _PADDING(t=2 * n), SIZES],
    [VALUES.conserved(t=count), PRICES.conserved(t=count)],
)
CLAIM_3 = lemma(
    "the slots hold the pairing of her large goods, which every partition of them majorizes",
    given(count == large, z3.And(given(agent(b), worth(t=large, i=me) == _pair), LEVELS.majorizes)),
    [PAIRING_IS_EVEN, PAIRING(t=large, i=me), FEW_LARGE, OUTER_PAIR, UNENVIED],
    [LARGE(g=large - 1), ME],
)
