"""Algorithm 1: reduce any additive instance to an ordered one, and map an allocation back."""

from collections.abc import Sequence
from dataclasses import dataclass

from fairmms.algorithms.blocks.signs import require_sign
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms.core.phrases import number
from fairmms.core.trace import record


@dataclass(frozen=True)
class Pick:
    """`agent` trades `rank` of the ordered instance, worth `held`, for `item`, worth `value`."""

    agent: int
    rank: int
    item: int
    held: Number
    value: Number
    chores: bool

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        held = f"ordered {'chore' if self.chores else 'good'} {self.rank}"
        return (
            f"{agents[self.agent]} holds {held}, worth {number(self.held)}, "
            f"so she picks the best one left: {items[self.item]}, worth {number(self.value)}"
        )


class Ordering:
    """The ordered instance of `values`. Its method `pick` maps an allocation back.

    `self.values[i]` is agent `i`'s row with the best good, or the costliest chore, first.
    Sorting takes O(nm log m) comparisons and picking none. After Bouveret and Lemaître.

    >>> ordering = Ordering([[1, 5, 3], [4, 6, 2]])
    >>> ordering.values
    [[5, 3, 1], [6, 4, 2]]
    >>> ordering.pick([[0], [1, 2]])
    [[1], [0, 2]]
    """

    def __init__(self, values: Sequence[Row], *, chores: bool = False) -> None:
        self._rows, self._chores = values, chores
        items = list(range(len(values[0])))  # One list, so that the rankings share its numbers.
        self._rankings = [sorted(items, key=row.__getitem__, reverse=not chores) for row in values]
        self.values = [
            [row[item] for item in ranking]
            for row, ranking in zip(values, self._rankings, strict=True)
        ]

    def require_sign(self) -> None:
        """Refuse a chore among goods, or a good among chores.

        If a row has such an item, its last rank is one, so only that rank is tested.
        """
        for agent, ranking in enumerate(self._rankings):
            require_sign(agent, self._rows[agent], ranking[-1:], chores=self._chores)

    def pick(self, ranks: Bundles) -> list[list[int]]:
        """Turn bundles of ranks into bundles of items that are worth at least as much.

        The holder of each rank takes her favourite remaining item, best rank first. For chores
        that is the last rank, because they are kept costliest first, as Algorithm 5 labels them.
        """
        holder = {rank: agent for agent, bundle in enumerate(ranks) for rank in bundle}
        best_first = [reversed(each) if self._chores else iter(each) for each in self._rankings]
        bundles: list[list[int]] = [[] for _ in ranks]
        left = set(range(len(self.values[0])))
        for rank in sorted(holder, reverse=self._chores):
            agent = holder[rank]
            favourite = next(item for item in best_first[agent] if item in left)
            bundles[agent].append(favourite)
            left.remove(favourite)
            record(self._step, agent, rank, favourite)
        return bundles

    def _step(self, agent: int, rank: int, item: int) -> Pick:
        held, value = self.values[agent][rank], self._rows[agent][item]
        return Pick(agent, rank, item, held, value, self._chores)


def pick_by_rank(values: Sequence[Row], ranks: Bundles, *, chores: bool = False) -> Bundles:
    """Algorithm 1: from an allocation of the ordered instance to one of `values`, at no loss.

    >>> pick_by_rank([[1, 5, 3], [4, 6, 2]], [[0], [1, 2]])
    [[1], [0, 2]]
    """
    return Ordering(values, chores=chores).pick(ranks)
