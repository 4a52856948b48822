"""Pitfalls: tempting ways to read or implement the paper that go wrong, with no error in it."""

from dataclasses import replace
from functools import partial

from fairmms.algorithms.paper.envy_goods import goods_guarantee
from fairmms_proofs.ledger.algebra import exceeds
from fairmms_proofs.ledger.claim import sizes
from fairmms_proofs.paper.errata import chores_encoding as chores
from fairmms_proofs.paper.errata import goods_encoding as goods
from fairmms_proofs.paper.errata import submodular_encoding as submodular
from fairmms_proofs.paper.errata.entry import erratum
from fairmms_proofs.paper.majorization.encoding import pairing_is_majorized

pitfall = partial(erratum, "pitfall")

_LOWEST_INDEX = pitfall(
    "goods-bound-lowest-index",
    "Giving each good to the first source in a fixed order of the agents is enough of a tie rule "
    "for 2n/(3n-1) of the share.",
    goods.bound_with_first_source,
    where="implementing Algorithm 2",
    stands="The paper does not propose this rule.",
    repair="goods-bound",
)

CLAIMS = [
    replace(_LOWEST_INDEX, scopes={"ci": sizes("4x8")}, ratio=goods_guarantee),
    pitfall(
        "majorization-of-any-goods",
        "Every partition of up to 2n goods majorizes their pairing, even if they are not large.",
        lambda scope: replace(
            pairing_is_majorized(scope.n, scope.m, outer_pair=False),
            name=f"every partition of any {scope.m} goods, large or not, majorizes their pairing",
        ),
        "2x4",
        where="misreading Claim 3",
        stands="Claim 3 is true as printed, for distinct values or under the tie rule: it speaks "
        "of the large goods of a run only.",
        repair="majorization",
        formerly="majorization-as-printed",
    ),
    pitfall(
        "chores-picked-costliest-first",
        "Code may keep the labels of Algorithm 5 and let the holder of the costliest chore pick "
        "first: nobody ends worse off than in the ordered instance.",
        lambda scope: chores.picking_costliest_first(scope.n, scope.m),
        "2x2",
        where="implementing Algorithm 5",
        stands="The paper indexes chores costliest first where it invokes the reduction, and does "
        "not say in which order to pick. Best first, as for goods, is right.",
        repair="reduction",
        formerly="chores-picking-as-printed",
    ),
    pitfall(
        "round-robin-without-dummy-goods",
        "Code may leave out the dummy goods: in every round of Algorithm 3, each agent still finds "
        "a good to pick.",
        lambda scope: submodular.second_loop(scope.n, scope.m, fault="runs dry"),
        "2x3",
        where="implementing Algorithm 3",
        stands="A footnote to the proof of Lemma 3 fills the last round with goods worth 0.",
        repair="code-threshold-round-robin",
        formerly="round-robin-picks-as-printed",
    ),
    pitfall(
        "threshold-search-zero-share",
        "Code may keep the agents whose share is 0 in the search of Algorithm 4, and still stop.",
        lambda scope: submodular.everyone_can_be_served(scope.n, scope.m),
        "2x1",
        where="implementing Algorithm 4",
        stands="Algorithm 4 sets these agents aside in its first line.",
        repair="positive-share",
    ),
    pitfall(
        "threshold-search-large-delta",
        "Code may take 1/297 for the small enough delta: one such step below (1 - 1/e)/3 is still "
        "0.21.",
        lambda _: exceeds("(1 - 1/e) / 3 / (1 + 1/297)", "21/100", strictly=False),
        where="implementing Algorithm 4",
        stands="The paper asks for a small enough delta and names none; 1/298 will do.",
        repair="submodular-constant",
    ),
]
