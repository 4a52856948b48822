"""The check for additive chores is sound, for any number of agents and chores.

Each of its bounds is a lemma of the proof of Theorem 4, from the part about her own partition.
Values are negative, so a share that is at most the limit costs at least as much as the limit.
Among the chores up to the rank `crowded`, some bundle holds three, or a pair.
"""

import z3

from fairmms_proofs.kernel import SIZES, assume, lemma
from fairmms_proofs.kernel.sums import product
from fairmms_proofs.kernel.symbols import given, in_order, m, n
from fairmms_proofs.paper.certificates.model import accepted, limit, soundness
from fairmms_proofs.paper.chores.proof import PAIR, SINGLE, TOTAL_CAP
from fairmms_proofs.paper.reduction.proof import PARTS, me, received, share, total, value

crowded = z3.Int("crowded")
_chore, _partner = value(me, crowded), value(me, 2 * n - 1 - crowded)

ACCEPTS = assume(
    "the check accepts only if the average, one chore, "
    "or chores that share a bundle reach the limit",
    given(
        accepted,
        z3.Or(
            total(t=m) <= n * limit,
            z3.And(m >= 1, value(me, 0) <= limit),
            z3.And(
                in_order(n, crowded, m - 1),
                3 * _chore <= limit,
                given(crowded < 2 * n, _chore + _partner <= limit),
            ),
        ),
    ),
)
WITHIN_LIMIT = lemma(
    "if the check accepts, her share of the chores is at most the limit",
    given(accepted, share <= limit),
    [ACCEPTS, PAIR(r=crowded), SINGLE(t=0), TOTAL_CAP(b=n, t=m), PARTS.conserved(t=m), SIZES],
    product(n - 1, share - limit),
)
SOUND = soundness(WITHIN_LIMIT, received(t=m))
