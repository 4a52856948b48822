"""EF1 for additive chores by top-trading cycles, after Bhaskar, Sricharan and Vaish."""

from collections.abc import Sequence

from fairmms.algorithms.blocks.envy_graph import EnvyGraph
from fairmms.algorithms.blocks.signs import require_sign
from fairmms.core.choice import choose
from fairmms.core.instance import Bundles, Row


def top_trading(values: Sequence[Row]) -> Bundles:
    """Give each chore to an agent who envies nobody. The result is EF1 (arXiv:2012.06788).

    If everyone envies someone, bundles first rotate along a cycle in which each agent points at
    her favourite, so that all on it envy nobody. Rotating along any envy cycle, as Algorithm 5
    does, can lose EF1. So can the picking of Algorithm 1: this runs on the instance as given.

    >>> top_trading([[-3, -1, -1], [-1, -3, -1]])
    ((1, 2), (0,))
    """
    for agent, row in enumerate(values):
        require_sign(agent, row, range(len(row)), chores=True)
    graph = EnvyGraph(values, ordered=False)
    for chore in range(len(values[0])):
        if not list(graph.unenvious()):
            graph.rotate(_top_trading_cycle(graph))
        graph.give(chore, to=choose(graph.unenvious()))
    return graph.bundles()


def _top_trading_cycle(graph: EnvyGraph) -> list[int]:
    """Return a cycle in which each agent's favourite bundle is held by the next."""
    path = [0]
    while (favourite := graph.favourite(path[-1])) not in path:
        path.append(favourite)
    return path[path.index(favourite) :]
