"""Algorithm 2: the envy-graph algorithm for additive goods."""

from collections.abc import Sequence
from fractions import Fraction

from fairmms.algorithms.blocks.envy_graph import EnvyGraph
from fairmms.algorithms.paper.ordering import Ordering
from fairmms.core.choice import choose
from fairmms.core.instance import Bundles, Row


def goods_guarantee(agents: int) -> Fraction:
    """2n/(3n-1), the ratio of Theorem 1."""
    return Fraction(2 * agents, 3 * agents - 1)


def rank_weights(goods: int) -> range:
    """Return the weights of the tie rule, which fall from m for the best good to 1."""
    return range(goods, 0, -1)


def envy_graph_goods(values: Sequence[Row]) -> Bundles:
    """Give each agent goods worth at least 2n/(3n-1) of her maximin share (Theorem 1).

    The paper's proof takes the values to be distinct; with ties left to fall either way, the bound
    can fail. Here bundles are compared by value and then by rank weight, as if each good were worth
    an infinitesimal more, the best good most. On an ordered instance the result is EFX (Lemma 2).

    >>> envy_graph_goods([[3, 3, 2, 2, 2], [3, 3, 2, 2, 2]])
    [[0, 3, 4], [1, 2]]
    """
    ordering = Ordering(values)
    ordering.require_sign()
    goods = len(values[0])
    graph = EnvyGraph(ordering.values, rank_weights(goods))
    for good in range(goods):
        graph.give(good, to=choose(graph.unenvied()))
        graph.remove_cycles()
    return ordering.pick(graph.bundles())
