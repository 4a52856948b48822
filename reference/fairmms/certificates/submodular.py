"""A certificate that a share of submodular goods is at most some limit, from m + 1 value queries.

The certificate is a set of goods, the *base*, whose value is some gap below the limit. A bundle
that is worth more than the limit must add more than the gap to the base. So either it holds a
large good, one that adds more than the gap alone, or the marginal values of its goods add up to
more than the gap. If there are too few large goods and too little marginal value for n such
bundles, the share is at most the limit. The claim `certificate-submodular` proves this.

The result alone does not show a base: an agent who took one large good has no other bundle to
point to. So Algorithm 4 leaves a hint, the bundle with which she last fell short, and the check
tests it like any other set.

The check is complete for Algorithm 4. An agent who never fell short has her ratio of all the
goods, which then serve as the base, or has fewer than n goods of positive value, and the empty set
serves. Otherwise she last fell short of some bar b, with a bundle P, and her final value puts the
limit at b(3n - 2)/n or above. In that run, let k agents have taken turns. At most n - k goods went
singly, and the picks of each rival add less than 2b to P: the first less than b, and each later one
at most what her own pick before it added. The gap is more than b(2n - 2)/n, so k gaps exceed the
2b(k - 1) of all her rivals.
"""

from collections.abc import Iterable, Sequence

from fairmms.core.exact import Number
from fairmms.core.valuation import Valuation
from fairmms.valuations.submodularity import SubmodularityViolation


def find_base(
    valuation: Valuation, agents: int, limit: Number, hint: Iterable[int]
) -> frozenset[int] | None:
    """A base that shows the share to be at most `limit`: all the goods, the hint, or none of them.

    >>> from fairmms.valuations import MatroidRank
    >>> forests = MatroidRank.graphic([(0, 1)] * 6 + [(1, 2), (2, 3)])
    >>> find_base(forests, agents=2, limit=2, hint=[0])
    frozenset({0})
    """
    goods = frozenset(range(len(valuation)))
    for base in (goods, goods.intersection(hint), frozenset[int]()):
        worth = valuation(base)
        gap = limit - worth
        if gap < 0:
            continue
        marginal_values = [valuation(base | {good}) - worth for good in goods - base]
        small = [value for value in marginal_values if value <= gap]
        without_large_good = agents - (len(marginal_values) - len(small))
        if without_large_good > 0 and sum(small) <= without_large_good * gap:
            return base
    return None


def violation_along(valuation: Valuation, picks: Sequence[int]) -> SubmodularityViolation | None:
    """Look along `picks` for proof that the valuation is not normalised, monotone and submodular.

    It follows each good's marginal value as a bundle grows by `picks`. The argument for
    completeness uses the three properties on these sets alone.
    """
    if (nothing := valuation(())) != 0:
        return SubmodularityViolation("normalisation", (), (), None, (nothing, nothing))
    earlier: dict[int, Number] = {}
    for size in range(len(picks) + 1):
        held = tuple(picks[:size])
        worth = valuation(held)
        for good in sorted(set(range(len(valuation))).difference(held)):
            grown = (*held, good)
            added = valuation(grown) - worth
            if added < 0:
                values = (worth, worth + added)
                return SubmodularityViolation("monotonicity", held, grown, good, values)
            if added > earlier.get(good, added):
                values = (earlier[good], added)
                return SubmodularityViolation("submodularity", held[:-1], held, good, values)
            earlier[good] = added
    return None
