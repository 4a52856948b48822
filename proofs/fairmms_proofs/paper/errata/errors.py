"""Errors that matter: an algorithm or an example has to change. Every theorem stands."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from fairmms.algorithms.paper.envy_goods import goods_guarantee
from fairmms_proofs.ledger.claim import Argument, Claim, sizes
from fairmms_proofs.paper.envy_graph.run_encoding import SYMMETRY, EnvyRun
from fairmms_proofs.paper.errata import goods_encoding as goods
from fairmms_proofs.paper.errata import submodular_encoding as submodular
from fairmms_proofs.paper.errata.entry import erratum
from fairmms_proofs.paper.examples.claims import example_b2, has_best_ratio

error = partial(erratum, "error")

_ANY_TIES = error(
    "goods-bound-any-ties",
    "However it breaks ties, Algorithm 2 gives each agent 2n/(3n-1) of her share.",
    goods.bound_with_any_ties,
    "3x6",
    where="ties in Algorithm 2",
    stands="Theorem 1 stands. Its proof takes the values to be distinct, and where they are not, "
    "the algorithm needs a tie rule.",
    repair="goods-bound",
    formerly="goods-bound-as-printed",
)

CLAIMS = [
    # This encoding covers every run, so at sizes where ties do no harm it is a proof.
    replace(
        _ANY_TIES,
        argue=lambda scope: Argument([goods.bound_with_any_ties(scope)]),
        ratio=goods_guarantee,
    ),
    error(
        "large-goods-pair-any-ties",
        "However Algorithm 2 breaks ties, the large goods end up with the values of the pairing.",
        lambda scope: goods.large_goods_pair(EnvyRun(scope.n, scope.m)),
        "3x4",
        where="ties in Algorithm 2",
        stands="Claim 2 is true for distinct values, which its proof assumes, and under the tie "
        "rule.",
        repair="large-goods-pair",
        formerly="large-goods-pair-as-printed",
    ),
    error(
        "majorization-any-ties",
        "However Algorithm 2 breaks ties, every partition of the large goods majorizes the bundles "
        "that the run makes of them.",
        lambda scope: goods.large_goods_are_even(EnvyRun(scope.n, scope.m)),
        "3x4",
        where="ties in Algorithm 2",
        stands="Claim 3 rests on Claim 2. It too is true for distinct values, and under the tie "
        "rule.",
        repair="majorization",
    ),
    Claim(
        "goods-bound-distinct-values",
        "If no agent values two goods alike, as the paper assumes, every run of Algorithm 2 on an "
        "ordered instance gives each agent 2n/(3n-1) of her share, with no tie rule.",
        lambda scope: Argument([goods.bound_with_distinct_values(scope)], trusted=[SYMMETRY]),
        {"quick": sizes("3x6"), "ci": sizes("4x8")},
        ["Theorem 1"],
        ratio=goods_guarantee,
    ),
    error(
        "round-robin-stops-as-printed",
        "If goods are left after the first loop of Algorithm 3, so is an agent to take them.",
        lambda scope: submodular.second_loop(scope.n, scope.m, fault="spins"),
        "2x3",
        where="second loop of Algorithm 3",
        stands="Lemma 3 and Theorem 3 stand: everyone is served by then, and the goods that are "
        "left may go to anyone.",
        repair="code-threshold-round-robin",
    ),
    error(
        "submodular-example-as-printed",
        "The valuations of Example B.2 are submodular.",
        lambda _: replace(
            has_best_ratio(example_b2(repaired=False), Fraction(3, 4)),
            name="the valuations are submodular",
        ),
        where="values in Example B.2",
        stands="The example's conclusion stands, with other values for three and four goods.",
        repair="submodular-example",
    ),
]
