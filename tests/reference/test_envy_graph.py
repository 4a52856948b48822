"""The incremental graph against one recomputed from the bundles, and Algorithms 1, 2 and 5."""

from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import permutations
from random import Random

import pytest

from brute_force import share, worth
from fairmms.algorithms import (
    EnvyGraph,
    Ordering,
    envy_graph_chores,
    envy_graph_goods,
    pick_by_rank,
    tracing,
)
from fairmms.algorithms.paper.envy_chores import chores_guarantee
from fairmms.algorithms.paper.envy_goods import goods_guarantee, rank_weights
from seeded import additive
from steering import steered


def naive_edges(values, weights, bundles):
    def key(agent, bundle):
        return worth(values[agent], bundle), worth(weights, bundle) if weights else 0

    pairs = permutations(range(len(values)), 2)
    return {(i, j) for i, j in pairs if key(i, bundles[j]) > key(i, bundles[i])}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("weighted", [False, True])
def test_the_graph_matches_a_naive_one_whoever_receives(sign, weighted):
    for seed, values in enumerate(additive(14, sign)):
        compare_with_a_naive_graph([row[:12] for row in values], weighted, Random(seed))


def compare_with_a_naive_graph(values, weighted, random):
    agents, items = range(len(values)), len(values[0])
    weights = rank_weights(items) if weighted else None
    graph = EnvyGraph(values, weights)

    def checked_edges():
        bundles = graph.bundles()
        edges = naive_edges(values, weights, bundles)
        assert {(i, j) for i in agents for j in agents if graph.envies(i, j)} == edges
        assert list(graph.unenvied()) == sorted(set(agents) - {j for _, j in edges})
        assert list(graph.unenvious()) == sorted(set(agents) - {i for i, _ in edges})
        for i, row in enumerate(values):
            assert worth(row, bundles[graph.favourite(i)]) == max(worth(row, b) for b in bundles)
        return edges

    for item in range(items):
        graph.give(item, to=random.choice(agents))
        edges, bundles = checked_edges(), graph.bundles()
        if random.random() < 0.4:
            continue  # Cycles may pile up over several items.
        with tracing() as rotations:
            graph.remove_cycles()
        for rotation in rotations:
            after = dict(zip(rotation.cycle, rotation.cycle[1:] + rotation.cycle[:1], strict=True))
            assert len(after) == len(rotation.cycle)
            assert set(after.items()) <= edges
            bundles = tuple(bundles[after.get(agent, agent)] for agent in agents)
            edges = naive_edges(values, weights, bundles)
            assert (rotation.bundles, set(rotation.envy)) == (bundles, edges)
        assert checked_edges() == edges
        # This raises on a cycle.
        TopologicalSorter({i: [j for k, j in edges if k == i] for i in agents}).prepare()


@pytest.mark.parametrize("agents", range(2, 10))
def test_a_cycle_of_any_length_is_removed(agents):
    """Each agent values only the good that the next one receives."""
    values = [[int(good == (i + 1) % agents) for good in range(agents)] for i in range(agents)]
    graph = EnvyGraph(values)
    for agent in range(agents):
        graph.give(agent, to=agent)
    graph.remove_cycles()
    assert graph.bundles() == tuple(((agent + 1) % agents,) for agent in range(agents))


@pytest.mark.parametrize("chores", [False, True])
def test_the_holder_of_each_rank_picks_her_favourite_and_loses_nothing(chores):
    random = Random(0)
    for values in additive(30, -1 if chores else 1):
        ordered = [sorted(row, key=abs, reverse=True) for row in values]
        assert Ordering(values, chores=chores).values == ordered
        left = list(range(len(values[0])))
        holders = [random.randrange(len(values)) for _ in left]
        ranks = [[rank for rank in left if holders[rank] == i] for i in range(len(values))]
        expected = [[] for _ in values]
        left = left[::-1] if chores else left  # Among equal chores, the last is picked first.
        for agent in holders[::-1] if chores else holders:
            expected[agent].append(max(left, key=values[agent].__getitem__))
            left.remove(expected[agent][-1])
        assert pick_by_rank(values, ranks, chores=chores) == expected
        for row, by_rank, bundle, held in zip(values, ordered, expected, ranks, strict=True):
            assert worth(row, bundle) >= worth(by_rank, held)
    assert pick_by_rank([[1, 2], [1, 2]], [[0], [1]]) == [[1], [0]]


def test_every_partial_allocation_of_ordered_goods_is_efx():
    for seed, rows in enumerate(additive(25)):
        values = [sorted(row[:16], reverse=True) for row in rows]
        with steered(Random(seed)), tracing() as steps:
            envy_graph_goods(values)
        for bundles in (step.bundles for step in steps if hasattr(step, "bundles")):
            for row, own in zip(values, bundles, strict=True):
                mine = worth(row, own)
                assert all(worth(row, b) - row[max(b)] <= mine for b in bundles if b)


def test_the_weights_are_positive_and_fall_strictly():
    assert list(rank_weights(4)) == [4, 3, 2, 1]


def test_the_tie_rule_saves_the_instance_that_breaks_the_printed_theorem():
    values = [[7, 7, 7, 4, 4, 4], [7, 7, 7, 4, 4, 4], [1, 0, 0, 0, 0, 0]]
    needed = Fraction(3, 4) * share(values[0], 3)
    for seed in range(200):
        with steered(Random(seed)):
            bundles = envy_graph_goods(values)
        assert min(worth(values[agent], bundles[agent]) for agent in (0, 1)) >= needed


def test_the_known_worst_cases():
    goods, chores = [3, 3, 2, 2, 2], [-5, -5, -4, -4, -3, -3, -3]
    assert min(worth(goods, b) for b in envy_graph_goods([goods] * 2)) == 5
    assert min(worth(chores, b) for b in envy_graph_chores([chores] * 3)) == -11
    assert (share(goods, 2), share(chores, 3)) == (6, -9)
    assert (goods_guarantee(2), chores_guarantee(3)) == (Fraction(4, 5), Fraction(11, 9))


def test_rows_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match=r"^one agent.s row is shorter than another.s$"):
        EnvyGraph([[1, 2], [1]])
