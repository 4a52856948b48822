"""Epistemic EFX and the AnyPrice share, for the shipped envy-graph code at fixed sizes."""

from dataclasses import replace
from fractions import Fraction

from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.algorithms.paper.envy_goods import goods_guarantee
from fairmms_proofs.ledger.claim import Argument, Claim, Profile, Scope
from fairmms_proofs.ledger.obligation import Computation
from fairmms_proofs.paper.code.claims import code_claim

_BEYOND = Fraction(101, 100)
_ORDERED: dict[Profile, str] = {"quick": "2x4", "ci": "2x6 3x5", "deep": "2x7 3x6"}
_GENERAL: dict[Profile, str] = {"ci": "2x3 3x3", "deep": "2x4"}


def _of_goods(name: str, gives: str, notion: str, *, ordered: bool) -> Claim:
    """Declare that the shipped envy-graph code for goods meets a notion at small sizes.

    Where there are more goods than agents, the negative control is the same notion at a ratio over
    1.
    """
    instances, at = ("ordered", _ORDERED) if ordered else ("any", _GENERAL)
    statement = (
        f"At these small sizes, the shipped envy-graph code gives {gives} on {instances} goods."
    )
    claim = code_claim(name, statement, envy_graph_goods, "goods", notion, at, ordered=ordered)

    def argue(scope: Scope) -> Argument:
        if scope.m <= scope.n:
            return claim.argue(scope)
        asked, beyond = (
            claim.argue(s).obligations[0] for s in (scope, replace(scope, ratio=_BEYOND))
        )
        assert isinstance(beyond, Computation)
        return Argument([asked, replace(beyond, role="control")])

    return replace(claim, argue=argue, ratio=goods_guarantee if notion == "aps" else None)


_EEFX, _APS = "an epistemic EFX allocation", "2n/(3n-1) of the AnyPrice share"

CLAIMS = [
    _of_goods("code-eefx", _EEFX, "eefx", ordered=True),
    _of_goods("code-eefx-pipeline", _EEFX, "eefx", ordered=False),
    _of_goods("code-aps-bound", _APS, "aps", ordered=True),
    _of_goods("code-aps-pipeline", _APS, "aps", ordered=False),
    replace(
        code_claim(
            "code-eefx-chores",
            "The shipped envy-graph code gives an epistemic EFX allocation of ordered chores.",
            envy_graph_chores,
            "chores",
            "eefx",
            {"ci": "3x5"},
            ordered=True,
        ),
        expected="refuted",
        note="The paper does not claim this. It shows that the result for goods has no mirror.",
    ),
]
