"""A claim of your own, with a hand-written encoding."""

from fractions import Fraction

import z3

from fairmms_proofs import Argument, Claim, Control, Obligation, Scope


def argue(scope: Scope) -> Argument:
    bundles = [z3.Real(f"bundle_{b}") for b in range(scope.n)]
    share, total = z3.Reals("share total")
    ratio = z3.RealVal(str(scope.alpha))
    return Argument(
        [
            Obligation(
                "the share is at most that part of the total",
                hypotheses={
                    "the bundles make up the total": z3.Sum(bundles) == total,
                    "each secures the share": z3.And([bundle >= share for bundle in bundles]),
                    "they are goods": share >= 0,
                },
                conclusion=share <= ratio * total,
                control=Control(conclusion=share < total / scope.n),
                whole=[*bundles, share],
            )
        ]
    )


SHARE_IS_PROPORTIONAL = Claim(
    name="share-at-most-proportional",
    statement="No maximin share exceeds 1/n of the total.",
    argue=argue,
    scopes={"quick": [Scope(agents=2), Scope(agents=5)]},
    ratio=lambda n: Fraction(1, n),
)
