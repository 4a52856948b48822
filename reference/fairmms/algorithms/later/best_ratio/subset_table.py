"""Dynamic programming over the subsets of the items: O(m 2^m), however alike the agents are.

Serve the agents in order, one item at a time, and lay their needs end to end on a line. Any
order of a set of items then reaches a position on the line. Further is better for goods and
nearer for chores, so each set needs to keep only its best position.
"""

from collections.abc import Generator, Sequence
from itertools import accumulate
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.int64]

CHUNK = 1 << 15


class _Line:
    """The agents' needs, laid end to end.

    Agent `i` is being served at the positions from `starts[i]` to just before the next.
    """

    def __init__(self, rows: Sequence[Sequence[int]], needs: Sequence[int], chores: bool) -> None:
        self.chores = chores
        self.starts = np.array([0, *accumulate(1 - need if chores else need for need in needs)])
        self.end = int(self.starts[-1])
        self.ends = np.append(self.starts[1:], self.end)
        self.sizes = np.abs(np.array([*rows, [0] * len(rows[0])], np.int64)).T.copy()
        # Where a chore leads that does not fit: to the next agent who has room for it.
        self.spills = np.full_like(self.sizes, self.end)
        for agent in reversed(range(1, len(rows))):
            after = self.starts[agent] + self.sizes[:, agent]
            self.spills[:, agent - 1] = np.where(
                after < self.ends[agent], after, self.spills[:, agent]
            )

    def serving(self, positions: Array) -> Array:
        """Return the agent who is being served at each position."""
        return self.starts.searchsorted(positions, "right") - 1

    def advance(self, positions: Array, item: int) -> Array:
        """Return the position that each of `positions` leads to when `item` is given next."""
        agents = self.serving(positions)
        after, ends = positions + self.sizes[item][agents], self.ends[agents]
        advanced: Array = (
            np.where(after < ends, after, self.spills[item][agents])
            if self.chores
            else np.minimum(after, ends)
        )
        return advanced


def meet_by_table(
    rows: Sequence[Sequence[int]], needs: Sequence[int], chores: bool
) -> Generator[None, None, list[int] | None]:
    """Find an owner for each item so that every agent's need is met, or return `None`."""
    if chores and max(needs) > 0:
        return None
    line, items = _Line(rows, needs, chores), len(rows[0])
    best = np.full(1 << items, line.end if chores else 0, np.int64)
    best[0] = 0
    better = np.minimum if chores else np.maximum
    counts = np.zeros(1, np.uint8)
    for _ in range(items):
        counts = np.concatenate((counts, counts + 1))
    for count in range(items):
        layer = (counts == count).nonzero()[0]
        for start in range(0, len(layer), CHUNK):
            for item in range(items):
                sets = layer[start : start + CHUNK]
                sets = sets[(sets & (1 << item)) == 0]  # Those that lack the item.
                larger = sets | (1 << item)
                best[larger] = better(best[larger], line.advance(best[sets], item))
            yield
    if (best[-1] == line.end) == chores:
        return None

    owners, left = [0] * items, (1 << items) - 1
    while left:
        for item in range(items):
            before = best[[left ^ (1 << item)]]
            if left & (1 << item) and line.advance(before, item)[0] == best[left]:
                served = line.serving(best[[left]] if chores else before)
                owners[item] = min(int(served[0]), len(rows) - 1)
                left ^= 1 << item
    return owners
