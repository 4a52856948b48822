"""Lemmas 3 and 4, Proposition 2 and Theorem 3."""

from collections.abc import Iterable
from functools import partial

from fairmms.algorithms.later.threshold_third import threshold_third_guarantee
from fairmms.algorithms.paper.threshold_search import threshold_search_guarantee
from fairmms.core.errors import InputError
from fairmms_proofs.kernel import Fact, argument_for, for_all_sizes
from fairmms_proofs.ledger.claim import ALL_SIZES, Argument, Claim, Profile, Scope, sizes
from fairmms_proofs.ledger.obligation import Obligation
from fairmms_proofs.paper.corners import with_corners
from fairmms_proofs.paper.other_ratios import at_ratio
from fairmms_proofs.paper.submodular import encoding, search_proof
from fairmms_proofs.paper.submodular.algebra import SUBMODULAR_ALGEBRA, SUBMODULAR_CONSTANT
from fairmms_proofs.paper.submodular.corners import submodular_replays
from fairmms_proofs.paper.submodular.encoding import covered
from fairmms_proofs.paper.submodular.multilinear_proof import MARGINAL, real_extensions
from fairmms_proofs.paper.submodular.round_robin_proof import ALLOCATES, LEMMA_3
from fairmms_proofs.paper.submodular.runs import real_searches
from fairmms_proofs.paper.submodular.zero_share_proof import ENOUGH, TOO_FEW

_SIZES: dict[Profile, list[Scope]] = {
    "quick": sizes("2x5"),
    "ci": sizes("3x6 2x7 3x7"),
    "deep": sizes("4x7"),
}
"""For the paper's own steps, which the proof for all sizes does without."""
_FEW_RUNS = partial(real_searches, "threshold-third", 4)


def _search(algorithm: str, theorem: Fact, scope: Scope) -> Argument:
    facts = [at_ratio(theorem, search_proof.got, scope), search_proof.ENDS, ALLOCATES]
    argument = argument_for(facts, partial(real_searches, algorithm))
    return with_corners(argument, algorithm, partial(submodular_replays, algorithm))


def _per_set(obligations: Iterable[Obligation]) -> Argument:
    renaming = "at a fixed size: the goods can be renamed, since the valuation is arbitrary"
    return Argument(list(obligations), trusted=[renaming])


def _removal(scope: Scope) -> Argument:
    if scope.n < 2:
        raise InputError("it needs at least 2 agents")
    return _per_set(encoding.removal(scope.n, scope.m))


CLAIMS = [
    Claim(
        "submodular-proportionality",
        "A random bundle that holds each good with probability 1/n is worth at least "
        "1 - (1 - 1/n)^n of the share on average, which is more than 1 - 1/e.",
        lambda scope: _per_set(encoding.proportionality(scope.n, scope.m, scope.alpha)),
        _SIZES,
        ["Lemma 4"],
        ratio=covered,
    ),
    Claim(
        "marginal-extension",
        "Taking a good lowers the multilinear extension of the marginal function by at most that "
        "good's marginal value.",
        lambda _: argument_for([MARGINAL], real_extensions),
        {"quick": [Scope("any", "any")]},
        ["Proposition 2"],
    ),
    Claim(
        "round-robin-value",
        "In greedy round robin, twice an agent's value plus her best single good is at least the "
        "mean value of that random bundle, whatever the others pick.",
        lambda scope: _per_set(encoding.telescoping(scope.n, scope.m)),
        _SIZES,
        ["Lemma 3"],
    ),
    Claim(
        "share-after-removal",
        "Removing one agent and any one good does not lower a share.",
        _removal,
        _SIZES,
        ["Lemma 3"],
    ),
    for_all_sizes(
        "threshold-guarantee",
        "With any constant up to n/(3n-2), and so with the paper's (1 - 1/e)/3, Algorithm 3 gives "
        "that part of her threshold to each agent whose share is at least that threshold.",
        [LEMMA_3],
        _FEW_RUNS,
        "Lemma 3",
    ),
    for_all_sizes(
        "positive-share",
        "A share is positive exactly when at least n goods have a positive value on their own.",
        [TOO_FEW, ENOUGH],
        _FEW_RUNS,
    ),
    SUBMODULAR_ALGEBRA,
    SUBMODULAR_CONSTANT,
    Claim(
        "submodular-bound",
        "With the constant and delta of the code, Algorithm 4 ends with a partition of the goods "
        "that gives each agent at least 0.21 of her share.",
        partial(_search, "threshold-search", search_proof.THEOREM_3),
        {"quick": [ALL_SIZES]},
        ["Theorem 3"],
        ratio=threshold_search_guarantee,
        headline="submodular: 0.21 of the share",
    ),
    Claim(
        "submodular-third",
        "With the constant n/(3n-2) and a delta of 2/(3n-2), as in threshold-third, Algorithm 4 "
        "ends with a partition of the goods that gives each agent at least 1/3 of her share.",
        partial(_search, "threshold-third", search_proof.ONE_THIRD),
        {"quick": [ALL_SIZES]},
        ratio=threshold_third_guarantee,
        headline="submodular: 1/3 (threshold-third)",
    ),
]
