"""The check for submodular goods is sound, for any number of agents and goods, and any base.

Suppose that her share is above the limit, and so lacks more from the base than the limit does.
Charge a large good all that her share lacks, and any other good what it adds to the base. Each
bundle of her partition is then charged all that her share lacks, which comes to more than the
certificate allows.
"""

import z3

from fairmms_proofs.kernel import SIZES, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import Heaps, product
from fairmms_proofs.kernel.symbols import b, given, m, n, t
from fairmms_proofs.paper.certificates.model import accepted, limit, soundness
from fairmms_proofs.paper.reduction.proof import ME, bundle_of, me, share
from fairmms_proofs.paper.submodular.model import (
    ADDING_TO_BOTH,
    MONOTONE,
    PARTITION,
    SETS,
    SUBMODULAR,
    f,
    gain,
    gathered,
    piece,
    within,
)

base, her_goods = z3.Ints("base her_goods")
_gap, _lacking = limit - f(me, base), share - f(me, base)
_is_large = gain(base, t) > _gap
large_goods = Summation("large_goods", t, z3.If(_is_large, 1, 0))
small_gains = Summation("small_gains", t, z3.If(_is_large, 0, gain(base, t)))
_without_large_good = n - large_goods(t=m)

ACCEPTS = assume(
    "the check accepts only if the goods add too little to the base for n bundles above the limit",
    given(
        accepted,
        z3.And(_gap >= 0, _without_large_good >= 1, small_gains(t=m) <= _without_large_good * _gap),
    ),
)

fees = Summation("fees", t, z3.If(_is_large, _lacking, gain(base, t)))
_CHARGED = Heaps("bundle_fee", bundle_of(t), [PARTITION], fees)
_fee, _joined = _CHARGED.heap, gathered("joined", bundle_of(t) == b, base)
EACH_BUNDLE = induction(
    "a bundle of her partition is charged what her share lacks, or all that it adds to the base",
    t,
    given(
        _lacking > 0,
        t <= m,
        z3.And(
            z3.And(within(base, _joined()), within(piece(), _joined())),
            z3.Or(_fee() >= _lacking, _fee() >= f(me, _joined()) - f(me, base)),
            _fee() >= 0,
        ),
    ),
    base=[_joined.start, piece.start, _fee.start, SETS(q=base)],
    step=[
        [_joined.step, piece.step, _fee.step, ME, MONOTONE(i=me, q=base, g=t)],
        [ADDING_TO_BOTH(q=held, r=_joined(), g=t) for held in (base, piece())],
        SUBMODULAR(i=me, q=base, r=_joined(), g=t),
    ],
)
_ALL_BUNDLES = induction(
    "b bundles of her partition are charged b times what her share lacks",
    b,
    given(_lacking > 0, b <= n, _CHARGED.across(t=m) >= b * _lacking),
    base=[_CHARGED.across.start(t=m)],
    step=[
        [_CHARGED.across.step(t=m), EACH_BUNDLE(t=m), PARTITION, SIZES, ME],
        SUBMODULAR(i=me, q=piece(t=m), r=_joined(t=m)),
    ],
)
_more = large_goods(t=t + 1) - large_goods()
_FEES = induction(
    "the charges are those of the large goods, and what the others add",
    t,
    given(_lacking > 0, fees() <= large_goods() * _lacking + small_gains()),
    base=[fees.start, large_goods.start, small_gains.start, product(large_goods(t=0), _lacking)],
    step=[
        [fees.step, large_goods.step, small_gains.step],
        [product(_more, _lacking), product(_more - 1, _lacking)],
    ],
)
WITHIN_LIMIT = lemma(
    "if the check accepts, her submodular share is at most the limit",
    given(accepted, share <= limit),
    [ACCEPTS, _ALL_BUNDLES(b=n), _CHARGED.conserved(t=m), _FEES(t=m), SIZES],
    product(_without_large_good - 1, share - limit),
)
SOUND = soundness(WITHIN_LIMIT, f(me, her_goods))
