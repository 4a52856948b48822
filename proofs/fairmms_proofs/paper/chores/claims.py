"""What is claimed of Theorem 4, and of the steps of its proof."""

from functools import partial

from fairmms.algorithms.paper.envy_chores import chores_guarantee
from fairmms_proofs.kernel import for_all_sizes
from fairmms_proofs.ledger.algebra import algebra_claim, exceeds, identity
from fairmms_proofs.ledger.claim import Claim, sizes
from fairmms_proofs.paper.chores import proof
from fairmms_proofs.paper.envy_graph.corners import bound_with_corners
from fairmms_proofs.paper.envy_graph.cycles_proof import LEMMA_5
from fairmms_proofs.paper.envy_graph.runs import FEW, real_runs

CHORES_ALGEBRA = algebra_claim(
    "chores-algebra",
    "A share, and 1 - 1/n of a third of it, come to (4n-1)/(3n) shares, which is less than 4/3.",
    [
        identity("1 + (1 - 1/n) / 3", "(4*n - 1) / (3*n)"),
        exceeds("4/3", "(4*n - 1) / (3*n)"),
        exceeds("4/3 - 1/1000", "(4*n - 1) / (3*n)", role="control"),
    ],
    "Theorem 4",
)
CHORES_BOUND = Claim(
    "chores-bound",
    "Under every tie-break, every run of Algorithms 1 and 5 on additive chores costs each agent "
    "at most (4n-1)/(3n) of her share.",
    partial(bound_with_corners, chores=True, facts=[proof.THEOREM_4, LEMMA_5]),
    {
        "quick": sizes("anyxany 3x8"),
        "ci": sizes("3xany 4x8 3x12 4x11"),
        "deep": sizes("4x14"),
    },
    ["Theorem 4"],
    ratio=chores_guarantee,
    headline="chores: (4n-1)/(3n) of the share",
)


CLAIMS = [
    for_all_sizes(
        "costly-chores-pair",
        "If chores each cost more than a third of the share, there are at most 2n, and pairing "
        "them in reverse order keeps every bundle within the share.",
        [proof.PAIR, proof.SINGLE],
        partial(real_runs, FEW, chores=True),
        "Lemma 6",
    ),
    for_all_sizes(
        "cheapest-slot",
        "An agent who takes one of the first 2n chores holds nothing costlier than that chore's "
        "partner in the pairing.",
        [proof.PARTNER],
        partial(real_runs, FEW, chores=True),
    ),
    CHORES_BOUND,
    CHORES_ALGEBRA,
]
