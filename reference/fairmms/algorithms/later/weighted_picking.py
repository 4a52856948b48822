"""Weighted EF1 for additive goods or chores, by a picking sequence."""

import heapq
from collections.abc import Sequence
from fractions import Fraction

from fairmms.algorithms.blocks.signs import require_sign
from fairmms.algorithms.later.round_robin import pick_in_turn
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row


def weighted_picking_goods(
    values: Sequence[Row], weights: Sequence[Number] | None = None
) -> Bundles:
    """Let the agents pick goods in turn, each time one with the fewest picks for her weight.

    The result is weighted EF1 (Chakraborty, Igarashi, Suksompong and Zick, arXiv:1909.10502).

    >>> weighted_picking_goods([[4, 3, 2, 1]] * 2, weights=[1, 3])
    [[0], [1, 2, 3]]
    """
    for agent, row in enumerate(values):
        require_sign(agent, row, range(len(row)), chores=False)
    return pick_in_turn(values, _turns(values, weights))


def weighted_picking_chores(
    values: Sequence[Row], weights: Sequence[Number] | None = None
) -> Bundles:
    """Let the agents pick their cheapest chores, in the reverse of the turns for goods.

    The result is weighted EF1 (Wu, Zhang and Zhou).

    >>> weighted_picking_chores([[-4, -3, -2, -1]] * 2, weights=[1, 3])
    [[0], [3, 2, 1]]
    """
    for agent, row in enumerate(values):
        require_sign(agent, row, range(len(row)), chores=True)
    return pick_in_turn(values, _turns(values, weights)[::-1])


def _turns(values: Sequence[Row], weights: Sequence[Number] | None) -> list[int]:
    """Return the picking sequence: next is always an agent with the fewest picks for her weight.

    Ties go to the first agent.
    """
    weights = [1] * len(values) if weights is None else weights
    if len(weights) != len(values) or min(weights) <= 0:
        raise InputError(f"give a positive weight for each of the {len(values)} agents")
    queue, turns = [(Fraction(0), agent) for agent in range(len(values))], []
    for _ in values[0]:
        picks_for_weight, agent = queue[0]
        turns.append(agent)
        heapq.heapreplace(queue, (picks_for_weight + 1 / Fraction(weights[agent]), agent))
    return turns
