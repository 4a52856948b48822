"""The counts on which the chapters base their running times hold on runs of the shipped code."""

import importlib
import math
import random

import pytest

import brute_force
from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.algorithms.blocks.envy_steps import Give, Rotate
from fairmms.algorithms.paper.threshold_round_robin import threshold_round_robin
from fairmms.algorithms.paper.threshold_search import DELTA
from fairmms.core.trace import tracing
from fairmms.valuations import BudgetAdditive


@pytest.mark.parametrize(("algorithm", "sign"), [(envy_graph_goods, 1), (envy_graph_chores, -1)])
def test_an_item_adds_fewer_than_n_arrows_and_each_move_removes_one(algorithm, sign):
    source, moves = random.Random(0), 0
    for agents in [2, 3, 4, 6] * 15:
        values = [[sign * source.randrange(9) for _ in range(4 * agents)] for _ in range(agents)]
        with tracing() as steps:
            algorithm(values)
        arrows = 0
        for step in (step for step in steps if isinstance(step, Give | Rotate)):
            moved = len(step.cycle) if isinstance(step, Rotate) else 0
            assert len(step.envy) - arrows <= (-moved if moved else agents - 1)
            arrows, moves = len(step.envy), moves + moved
    assert moves > 0


def runs_of_algorithm_3(monkeypatch, name, rows):
    module, calls = importlib.import_module(f"fairmms.algorithms.paper.{name}"), []

    def counted(*arguments, **options):
        calls.append(arguments)
        return threshold_round_robin(*arguments, **options)

    monkeypatch.setattr(module, "threshold_round_robin", counted)
    getattr(module, name)([BudgetAdditive(row, sum(row)) for row in rows])
    return len(calls)


def test_algorithm_4_keeps_to_its_numbers_of_runs(monkeypatch):
    rows = [[200, 3, 2, 1, 1], [300, 1, 1, 2, 5], [100, 2, 2, 2, 1]]
    steps = sum(math.log(sum(row) / brute_force.share(row, 3), 1 + DELTA) for row in rows)
    plain = runs_of_algorithm_3(monkeypatch, "threshold_search", rows)
    skipping = runs_of_algorithm_3(monkeypatch, "threshold_search_skipping", rows)
    assert 1 < skipping <= 3 * 5 + 2 < plain <= 1 + steps
