"""What the three checks have in common. None of their proofs assumes anything of an algorithm.

A check is asked whether an agent's bundle is worth `ratio` times her share. It divides her value
by the ratio to get a `limit`, and has `accepted` if it finds a certificate that her share is at
most that limit.
"""

import z3

from fairmms_proofs.kernel import Fact, assume, given, lemma
from fairmms_proofs.kernel.sums import product
from fairmms_proofs.paper.reduction.proof import share
from fairmms_proofs.smt.terms import Term

accepted, ratio, limit = z3.Bool("accepted"), z3.Real("ratio"), z3.Real("limit")


def soundness(within_limit: Fact, her_value: Term) -> Fact:
    """Deduce that a check is sound, from the fact that it accepts only a share within the limit."""
    asked = assume(
        "the limit is her value divided by the ratio, which is positive",
        z3.And(ratio > 0, ratio * limit == her_value),
    )
    return lemma(
        "if the check accepts, her bundle is worth at least the ratio times her share",
        given(accepted, her_value >= ratio * share),
        within_limit,
        asked,
        product(ratio, limit - share),
    )
