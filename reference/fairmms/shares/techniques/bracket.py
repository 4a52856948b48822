"""What every additive search works on: whole sizes, the best partition so far, and a bound."""

from collections.abc import Sequence
from typing import TypeAlias

Sizes: TypeAlias = Sequence[int]
"""Positive whole numbers, largest first: values of goods, or costs of chores."""
Split: TypeAlias = list[list[int]]
"""Bundles that hold sizes, not item numbers, so that equal items are never told apart."""


class Bracket:
    """The share of `sizes` in `parts` bundles lies between `lower` and `upper`.

    A bundle is worth `sign` times its size: 1 for goods and -1 for chores. So both kinds ask
    for the best worst bundle. The worst bundle of `split` is worth `lower`.
    """

    def __init__(self, sizes: Sizes, parts: int, sign: int) -> None:
        self.sizes, self.parts, self.sign = sizes, parts, sign
        self.split = [list(sizes[part::parts]) for part in range(parts)]
        self.lower = self.worst(self.split)
        self.upper = sign * sum(sizes) // parts

    @property
    def closed(self) -> bool:
        return self.lower >= self.upper

    def worst(self, split: Split) -> int:
        sums = map(sum, split)
        return min(sums) if self.sign > 0 else -max(sums)

    def offer(self, split: Split) -> None:
        """Keep this partition if it is the best so far."""
        worst = self.worst(split)
        if worst > self.lower:
            self.split, self.lower = list(split), worst

    def cap(self, upper: int) -> None:
        """Lower the upper bound to `upper`, but not below the lower bound."""
        self.upper = min(self.upper, max(upper, self.lower))
