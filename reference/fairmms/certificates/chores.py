"""A cost that some bundle of every partition of the chores reaches, in O(m log m) time.

Count the chores from 0, costliest first. Some bundle costs at least the average, and some holds
chore 0. For any rank r from n on, some bundle holds three of the chores up to r, or else two that
cost at least as much as r and its partner 2n - 1 - r (Lemma 6 of the paper). The claim
`certificate-chores` proves these bounds.

The check is complete for Algorithm 5. Let B be the greatest of the bounds, and r the last chore
that an agent takes. Her bundle was then the cheapest, and she only gains afterwards. If r costs at
most B/3, she ends with at most the average and 1 - 1/n of r, which is within (4n - 1)/(3n) of B.
If it costs more, then r < 2n, and her bundle was empty or cost at most the partner of r (the claim
`cheapest-slot`). She then ends with at most B.
"""

from fractions import Fraction

from fairmms.core.exact import Number
from fairmms.core.instance import Row


def unavoidable_cost(row: Row, agents: int) -> Number:
    """A lower bound on the cost of the share. The values are non-positive, and the cost is not.

    >>> unavoidable_cost([-5, -5, -4, -1], agents=2)
    9
    """
    costs = [-value for value in sorted(row)]
    bounds: list[Number] = [Fraction(sum(costs), agents), *costs[:1]]
    for rank in range(agents, min(2 * agents, len(costs))):
        partner = 2 * agents - 1 - rank
        bounds.append(min(3 * costs[rank], costs[partner] + costs[rank]))
    if len(costs) > 2 * agents:
        bounds.append(3 * costs[2 * agents])
    return max(bounds)
