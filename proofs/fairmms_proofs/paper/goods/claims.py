"""What is claimed of Theorem 1, and of the steps of its proof."""

from functools import partial

from fairmms.algorithms.paper.envy_goods import goods_guarantee
from fairmms_proofs.kernel import for_all_sizes
from fairmms_proofs.ledger.algebra import algebra_claim, exceeds, identity
from fairmms_proofs.ledger.claim import Claim, sizes
from fairmms_proofs.paper.envy_graph.corners import bound_with_corners
from fairmms_proofs.paper.envy_graph.cycles_proof import LEMMA_1
from fairmms_proofs.paper.envy_graph.runs import FEW, real_runs
from fairmms_proofs.paper.goods import pairing_proof, proof

GOODS_ALGEBRA = algebra_claim(
    "goods-algebra",
    "If n bundles, one worth w and the others 3w/2, cover n shares, then w is 2n/(3n-1) of the "
    "share. That ratio falls as n grows, and stays above 2/3.",
    [
        identity("n / (1 + (n-1) * 3/2)", "2*n / (3*n - 1)"),
        exceeds("2*n / (3*n - 1)", "2*(n+l) / (3*(n+l) - 1)", strictly=False),
        exceeds("2*n / (3*n - 1)", "2/3"),
        exceeds("2*n / (3*n - 1)", "2/3 + 1/1000", role="control"),
    ],
    "Theorem 1",
)
GOODS_BOUND = Claim(
    "goods-bound",
    "With the tie rule, every run of Algorithms 1 and 2 on additive goods gives each agent at "
    "least 2n/(3n-1) of her share.",
    partial(bound_with_corners, chores=False, facts=[proof.THEOREM_1, LEMMA_1]),
    {
        "quick": sizes("anyxany 3x8"),
        "ci": sizes("3xany 4x9 3x12 4x11"),
        "deep": sizes("5x11"),
    },
    ["Theorem 1"],
    ratio=goods_guarantee,
    headline="goods: 2n/(3n-1) of the share",
)


CLAIMS = [
    for_all_sizes(
        "small-goods",
        "Call a good large if it is worth more than half of an agent's final value. A bundle with "
        "any other good is worth at most 3/2 of her own to her.",
        [pairing_proof.SMALL_GOODS],
        partial(real_runs, FEW),
        "Claim 1",
    ),
    for_all_sizes(
        "large-goods-pair",
        "With the tie rule, the first n goods open the bundles, and the other large goods join "
        "them in reverse order.",
        [pairing_proof.PAIRING],
        partial(real_runs, FEW),
        "Claim 2",
    ),
    for_all_sizes(
        "few-large-goods",
        "With the tie rule, fewer than 2n goods are large.",
        [pairing_proof.FEW_LARGE],
        partial(real_runs, FEW),
    ),
    GOODS_BOUND,
    GOODS_ALGEBRA,
]
