"""What is claimed of majorization: Proposition 1 and Claim 3."""

from dataclasses import replace

from fairmms_proofs.kernel import argument_for, for_all_sizes
from fairmms_proofs.ledger.claim import ALL_SIZES, Argument, Claim, Scope, sizes
from fairmms_proofs.paper.majorization.encoding import level_test, pairing_is_majorized
from fairmms_proofs.paper.majorization.levels_proof import PROPOSITION_1
from fairmms_proofs.paper.majorization.proof import CLAIM_3, PAIRING_IS_EVEN
from fairmms_proofs.paper.majorization.runs import real_rivals, real_transfers

_ENCODED_AGENTS = 4


def _majorization(scope: Scope) -> Argument:
    """Argue by the proof for all sizes, and at a small size also by trying every partition."""
    argument = argument_for([CLAIM_3, PAIRING_IS_EVEN], real_rivals)
    if "any" in (scope.agents, scope.items) or not scope.m <= 2 * scope.n <= 2 * _ENCODED_AGENTS:
        return argument
    encoded = [pairing_is_majorized(scope.n, scope.m), level_test(scope.n)]
    return replace(argument, obligations=[*argument.obligations, *encoded])


CLAIMS = [
    for_all_sizes(
        "closer-is-majorized",
        "Bringing two elements of a multiset closer, with the same sum, gives a majorized one.",
        [PROPOSITION_1],
        real_transfers,
        "Proposition 1",
    ),
    Claim(
        "majorization",
        "In every instance, every partition of an agent's large goods majorizes the bundles that "
        "Algorithm 2 makes of them, with the tie rule. The same holds of the pairing of any 2n or "
        "fewer goods, if the larger good of its outermost pair is worth at most twice the "
        "smallest good.",
        _majorization,
        {"quick": [ALL_SIZES], "ci": sizes("3x6 4x7 4x8")},
        ["Claim 3"],
        headline="large goods: majorization",
    ),
]
