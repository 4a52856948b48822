"""A certificate that a share of additive goods is at most some limit, in O(m log m) time.

Count the goods from 0, best first. Two reductions never lower a share: one bundle leaves with the
best good, or one bundle leaves with the goods n - 1 and n. After any number of these, the share
is at most the average of the bundles that remain. Repeating the second reduction takes the pairs
(n - 1, n), (n - 2, n + 1) and so on. The claim `certificate-goods` proves this bound.

The check is complete for Algorithm 2. Let an agent end with w in the ordered instance. By Claims 1
and 2 of the paper, each bundle that is worth more than 3w/2 to her is one of her best goods alone,
or one of those pairs. Remove these single goods, and all the pairs of goods worth more than w/2.
Her own bundle is among the r that remain, and the others are worth at most 3w/2 each. So their
average is at most w(3r - 1)/(2r), which is at most w(3n - 1)/(2n) and so within the limit. The
check removes the single goods that exceed the limit instead. That choice leaves the least excess
over the limit, and it takes neither a good of hers nor one of a pair, since those are at most w.
"""

from dataclasses import dataclass

from fairmms.core.exact import Number
from fairmms.core.instance import Row


@dataclass(frozen=True)
class Removal:
    """How many bundles leave with a single good, and how many with a pair."""

    singles: int
    pairs: int


def find_removal(row: Row, agents: int, limit: Number) -> Removal | None:
    """A removal after which the average bundle is worth at most `limit`, if there is one.

    >>> find_removal([20, 5, 5, 5, 1], agents=3, limit=6)
    Removal(singles=1, pairs=1)
    >>> find_removal([20, 5, 5, 5, 1], agents=3, limit=5) is None
    True
    """
    values = sorted(row, reverse=True)
    singles = sum(value > limit for value in values[:agents])
    rest = sum(values[singles:])
    for pairs in range(agents - singles):
        if rest <= (agents - singles - pairs) * limit:
            return Removal(singles, pairs)
        if agents + pairs >= len(values):
            break
        rest -= values[agents - 1 - pairs] + values[agents + pairs]
    return None
