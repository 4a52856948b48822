"""Round robin for additive goods or chores: the baseline."""

from collections.abc import Iterator, Sequence, Set
from fractions import Fraction

from fairmms.algorithms.blocks.turns import TakeTurn
from fairmms.core.instance import Bundles, Row
from fairmms.core.trace import record


def ef1_goods_guarantee(agents: int) -> Fraction:
    """1/n: the share ratio that EF1 implies for goods."""
    return Fraction(1, agents)


def ef1_chores_guarantee(agents: int) -> Fraction:
    """(2n-1)/n: the share ratio that EF1 implies for chores."""
    return Fraction(2 * agents - 1, agents)


def round_robin(values: Sequence[Row]) -> Bundles:
    """The agents take turns, each picking her favourite remaining item. The result is EF1.

    Takes O(nm log m) comparisons.

    >>> round_robin([[5, 4, 1], [5, 1, 4]])
    [[0, 1], [2]]
    """
    return pick_in_turn(values, [turn % len(values) for turn in range(len(values[0]))])


def pick_in_turn(values: Sequence[Row], turns: Sequence[int]) -> Bundles:
    """Each agent of `turns` picks her favourite remaining item."""
    left = set(range(len(values[0])))
    wishes = [_favourites(row, left) for row in values]
    bundles: list[list[int]] = [[] for _ in values]
    for agent in turns:
        item = next(wishes[agent])
        left.remove(item)
        bundles[agent].append(item)
        record(TakeTurn, agent, item, values[agent][item])
    return bundles


def _favourites(row: Row, left: Set[int]) -> Iterator[int]:
    """Yield the best item of `left` at each turn. The row is sorted only for a second turn."""
    yield max(sorted(left), key=row.__getitem__)
    ranking = sorted(sorted(left), key=row.__getitem__, reverse=True)
    yield from (item for item in ranking if item in left)
