"""The instance in whole numbers, with the best allocation so far."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms.shares.scaling import scaled


class Contest:
    """The instance scaled to whole numbers, and the best allocation found so far.

    An agent's *score* is her value over her `unit`, the size of her share.

    Chores have negative values, so both kinds ask for the highest least score. An agent whose
    unit is 0 has no score. `owners[g]` holds item `g` in the best allocation so far.
    """

    def __init__(self, start: Bundles, chores: bool) -> None:
        self.chores, self.agents = chores, len(start)
        self.owners = self.owners_in(start)
        self.rows: list[list[int]] = []
        self.units: list[int] = []

    def enter(self, values: Sequence[Row], shares: Sequence[Number]) -> Iterator[None]:
        """Scale each row and its share to the least whole numbers."""
        for row, share in zip(values, shares, strict=True):
            whole, _ = scaled([*row, max(share, -share)])
            common = math.gcd(*whole) or 1
            self.units.append(whole[-1] // common)
            self.rows.append([number // common for number in whole[:-1]])
            yield

    @staticmethod
    def owners_in(bundles: Bundles) -> list[int]:
        owner = {item: agent for agent, bundle in enumerate(bundles) for item in bundle}
        return [owner[item] for item in range(len(owner))]

    def bundles(self) -> list[list[int]]:
        bundles: list[list[int]] = [[] for _ in range(self.agents)]
        for item, owner in enumerate(self.owners):
            bundles[owner].append(item)
        return bundles

    def worths(self, owners: Sequence[int]) -> list[int]:
        """Return each agent's value for her own bundle in an allocation."""
        worths = [0] * self.agents
        for item, owner in enumerate(owners):
            worths[owner] += self.rows[owner][item]
        return worths

    def score(self, owners: Sequence[int]) -> Fraction:
        """Return the least score of any agent in an allocation."""
        pairs = zip(self.worths(owners), self.units, strict=True)
        return min(Fraction(worth, unit) for worth, unit in pairs if unit)

    def offer(self, owners: Sequence[int]) -> None:
        """Keep this allocation if it is the best so far."""
        if self.score(owners) > self.score(self.owners):
            self.owners = list(owners)

    def needs(self, margin: Number = 0) -> list[int]:
        """The least value that each agent has in any allocation that is better by over `margin`."""
        score = self.score(self.owners) + margin
        return [math.floor(score * unit) + 1 if unit else 0 for unit in self.units]
