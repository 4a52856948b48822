"""Algorithms 3 and 4 and the local search, on instances large enough to need their analysis."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings

import fairmms
from brute_force import share
from fairmms.algorithms import take_turns, threshold_search_skipping
from fairmms.algorithms.later import local_search as local
from fairmms.algorithms.later.threshold_third import third_constant
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, threshold_round_robin
from fairmms.valuations import BudgetAdditive, Coverage, Oracle, Table, multilinear_extension
from fairmms_proofs.strategies import submodular_instances
from plain_threshold_search import plain_search
from seeded import submodular


def planted_coverage(random, agents, size):
    """Each of n hidden bundles covers all 60 elements, so the share is 60."""
    covers = []
    for _ in range(agents):
        bundle = [set() for _ in range(size)]
        for element in range(60):
            for cover in random.sample(bundle, random.choice([1, 1, 1, 2])):
                cover.add(element)
        covers += bundle
    random.shuffle(covers)
    return Coverage(covers)


def planted(count):
    random = Random(0)
    for _ in range(count):
        agents, size = random.randint(2, 5), random.randint(3, 12)
        common = planted_coverage(random, agents, size)
        others = [planted_coverage(random, agents, size) for _ in range(agents)]
        yield random, [random.choice([common, other]) for other in others]


@pytest.fixture
def worst_start(monkeypatch):
    """The local search may start anywhere. Giving all to one agent makes it move goods."""

    def all_to_one(valuations, bundles, agents):
        rest = set(range(len(valuations[0]))).difference(*bundles)
        return [[*bundle, *rest] if i == agents[0] else bundle for i, bundle in enumerate(bundles)]

    monkeypatch.setattr(local, "take_turns", all_to_one)


@settings(max_examples=40)
@given(submodular_instances((1, 4), (0, 9)))
def test_the_search_is_the_plain_search(values):
    assert list(map(sorted, threshold_search_skipping(values))) == plain_search(values)[0]


@given(submodular_instances((2, 3), (1, 7)))
def test_the_inequalities_that_carry_lemma_3(values):
    agents, goods = len(values), range(len(values[0]))
    bundles = threshold_round_robin(values, [10**6] * agents)
    for value, bundle in zip(values, bundles, strict=True):
        uniform = multilinear_extension(value, [Fraction(1, agents) for _ in goods])
        assert 2 * value(bundle) + max(value([good]) for good in goods) >= uniform
    assert uniform >= (1 - (1 - Fraction(1, agents)) ** agents) * share(value, agents)


@pytest.mark.usefixtures("worst_start")
def test_each_threshold_up_to_the_share_is_served_whatever_the_others():
    for random, values in planted(60):
        thresholds = [random.choice([60, 60, random.randint(0, 400)]) for _ in values]
        third = third_constant(len(values))
        for bundles, ratio in [
            (threshold_round_robin(values, thresholds), THRESHOLD),
            (threshold_round_robin(values, thresholds, constant=third), third),
            (local._LocalSearch(values, thresholds).bundles, Fraction(1, 3)),
        ]:
            for value, bundle, threshold in zip(values, bundles, thresholds, strict=True):
                assert threshold > 60 or value(bundle) >= ratio * threshold


def test_after_round_robin_the_goods_of_the_others_add_little():
    """The lemma behind `threshold-third`, and behind the local search without its moves."""
    for values in submodular(60):
        k, goods = len(values), range(len(values[0]))
        bundles = take_turns(values, [[] for _ in values], range(k))
        for value, own in zip(values, bundles, strict=True):
            top = max((value([good]) for good in goods), default=0)
            added = sum(value({*own, good}) - value(own) for good in goods)
            assert added <= (k - 1) * (top + value(own))


def test_threshold_third_reaches_a_third_where_the_default_does_not():
    for _, values in planted(40):
        assert min(fairmms.allocate(values, algorithm="threshold-third").values) >= 20
    values = [BudgetAdditive([22, *[1] * 178], 100)] * 2  # Each share is 100.
    assert min(fairmms.allocate(values).values) == 22
    assert min(fairmms.allocate(values, algorithm="threshold-third").values) == 89


@pytest.mark.usefixtures("worst_start")
def test_local_search_reaches_a_third_by_moves():
    moved = 0
    for _, values in planted(60):
        result = fairmms.allocate(values, algorithm="local-search", trace=True)
        moved += any(isinstance(step, local.Move) for step in result.steps)
        assert min(result.values) >= 20
        assert all(result.explain())
    assert moved > 20


@pytest.mark.parametrize(("moves", "fall"), [(True, Fraction(1, 3)), (False, Fraction(2, 3))])
def test_local_search_thresholds_fall_fast_and_never_below_the_share(monkeypatch, moves, fall):
    history = []

    class Watched(local._LocalSearch):
        def __init__(self, valuations, thresholds):
            history.append(list(thresholds))
            super().__init__(valuations, thresholds)

        def _help(self, agent):
            return super()._help(agent) if moves else 0

    monkeypatch.setattr(local, "_LocalSearch", Watched)
    random, restarts = Random(0), 0
    for _ in range(60):
        agents, goods = 2, random.randint(7, 9)
        # Many goods that cover the same heavy elements make the first bound loose.
        covers = [{0, 1 + random.randrange(5)} for _ in range(goods)]
        values = [Coverage(covers, [40, *random.choices([0, 1, 3, 9], k=5)]) for _ in range(agents)]
        history.clear()
        bundles = local.local_search(values)
        restarts += len(history) - 1
        for agent, value in enumerate(values):
            thresholds = list(dict.fromkeys(each[agent] for each in history))
            assert 3 * value(bundles[agent]) >= thresholds[-1] >= share(value, agents)
            for before, after in pairwise(thresholds):
                assert after < before * (1 - fall / agents)
    assert restarts >= 20


def test_an_agent_who_values_nothing_takes_nothing_from_one_who_does():
    values = [BudgetAdditive([0, 0], 9), BudgetAdditive([2, 0], 9)]
    assert fairmms.allocate(values).values == (0, 2)


@pytest.mark.parametrize("algorithm", ["threshold-search", "local-search"])
@pytest.mark.parametrize("value", [Table([0, 0, 0, 1]), Oracle(lambda s: len(s) // 2, 2)])
def test_a_small_valuation_that_is_not_submodular_is_refused(algorithm, value):
    with pytest.raises(fairmms.InputError, match=r"agent 0 is not submodular: item 1 adds 0"):
        fairmms.allocate([value], algorithm=algorithm)


def test_a_large_oracle_that_breaks_the_rules_cannot_make_the_local_search_loop():
    broken = Oracle(lambda bundle: {1: 1, 20: 100}.get(len(bundle), 0), 20)
    assert sum(map(len, fairmms.allocate([broken] * 2, algorithm="local-search").bundles)) == 20
