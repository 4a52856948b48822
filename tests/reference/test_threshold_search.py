"""Algorithm 3 and both versions of Algorithm 4, against loops that scan every good."""

from fractions import Fraction
from random import Random

import pytest

from fairmms import InputError
from fairmms.algorithms import (
    take_large_goods,
    take_turns,
    threshold_round_robin,
    threshold_search,
    threshold_search_skipping,
    tracing,
)
from fairmms.algorithms.blocks.hints import collecting_hints
from fairmms.algorithms.blocks.turns import TakeRest
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, Attempt
from fairmms.algorithms.paper.threshold_search import DELTA, GUARANTEE, Lower
from fairmms.valuations import BudgetAdditive, Oracle
from plain_threshold_search import plain_round_robin, plain_search
from seeded import crowded, submodular

SEARCHES = [threshold_search, threshold_search_skipping]


def traced(search, values, **constants):
    """The bundles, each agent's steps down, and the thresholds of each run of Algorithm 3."""
    with tracing() as trace:
        bundles = search(values, **constants)
    lowered = [step for step in trace if isinstance(step, Lower)]
    assert [step.worth for step in lowered[: len(values)]] == [0] * len(values)
    steps = [sum(s.steps for s in lowered if s.agent == agent) for agent in range(len(values))]
    return bundles, steps, [step.thresholds for step in trace if isinstance(step, Attempt)]


def test_the_constants_give_the_guarantee():
    assert THRESHOLD / (1 + DELTA) == GUARANTEE == Fraction(21, 100)


def test_algorithm_3_is_the_plain_loop_and_its_two_blocks():
    random = Random(0)
    for values in submodular(60):
        # Some thresholds make a good large by the least margin.
        singles = [[0, *(value([good]) for good in range(len(value)))] for value in values]
        enough = [random.choice([*each, max(each) + 1, max(each) + 1]) for each in singles]
        enough = random.choice([enough, [max(each) + 1 for each in singles]])
        thresholds = [each / THRESHOLD for each in enough]
        with tracing() as steps:
            bundles = threshold_round_robin(values, thresholds)
        assert list(map(sorted, bundles)) == plain_round_robin(values, thresholds)
        with tracing() as in_blocks:
            large, waiting = take_large_goods(values, enough)
            assert take_turns(values, large, waiting or range(len(values))) == bundles
        assert steps == [Attempt(tuple(thresholds), THRESHOLD), *in_blocks]
        taken = [[] for _ in values]
        for step in in_blocks:
            taken[step.agent] += step.rest if isinstance(step, TakeRest) else [step.item]
        assert taken == bundles


def test_both_searches_end_at_the_thresholds_and_bundles_of_the_plain_loop():
    for values in [*submodular(8), *crowded(2)]:
        bundles, steps, _ = traced(threshold_search_skipping, values)
        assert (list(map(sorted, bundles)), steps) == plain_search(values)
    values = [BudgetAdditive([1] * 5, 5)] * 5
    assert traced(threshold_search, values)[:2] == plain_search(values)


@pytest.mark.parametrize(("constant", "delta"), [("1/4", "1/12"), ("2/5", "1/5"), ("1", "1")])
def test_the_two_searches_agree_for_any_constants(constant, delta):
    constants = {"constant": Fraction(constant), "delta": Fraction(delta)}
    for values in [*submodular(12), *crowded(12)]:
        bundles, steps, runs = traced(threshold_search, values, **constants)
        assert traced(threshold_search_skipping, values, **constants) == (bundles, steps, runs[-1:])
        for value, bundle, first, last in zip(values, bundles, runs[0], runs[-1], strict=True):
            assert first in (0, value(range(len(value))) / (1 + Fraction(delta)))
            assert value(bundle) >= Fraction(constant) * last


def test_the_two_searches_agree_where_values_meet_thresholds_exactly():
    halving = {"constant": Fraction(1), "delta": Fraction(1)}
    for rows in [
        [[1, 32, 4, 32, 16, 32], [2, 32, 1, 1, 1, 1], [16, 32, 4, 8, 8, 1]],
        [[4, 2, 32, 1, 1, 1], [1, 8, 1, 8, 32, 1], [2, 1, 32, 2, 4, 2], [8, 1, 16, 2, 16, 4]],
        [
            [1, 16, 4, 1, 8, 8, 32],
            [8, 4, 2, 4, 2, 1, 16],
            [16, 1, 1, 4, 2, 2, 8],
            [4, 1, 1, 4, 16, 8, 16],
        ],
    ]:
        values = [BudgetAdditive(row, 32) for row in rows]
        plain, skipping = (traced(search, values, **halving)[:2] for search in SEARCHES)
        assert plain == skipping


@pytest.mark.parametrize("search", SEARCHES)
def test_an_oracle_that_is_not_monotone_cannot_make_a_search_loop(search):
    broken = Oracle(lambda bundle: {1: 1, 20: 100}.get(len(bundle), 0), 20)
    message = "^a valuation is not monotone: adding goods lowered a set's value$"
    with pytest.raises(InputError, match=message):
        search([broken] * 2)


def test_lazy_picks_ask_about_a_good_again_only_when_it_leads():
    asked = []
    value = Oracle(lambda bundle: asked.append(bundle) or sum(bundle), 100)
    take_turns([value] * 2, [[], []], [0, 1])
    assert len(asked) <= 4 * 100  # A scan of the goods left at each pick would ask 5,050 times.


def test_the_hint_is_the_bundle_with_which_she_last_fell_short():
    with collecting_hints() as hints:
        threshold_search_skipping([BudgetAdditive([30, 1, 1, 1], 33)] * 2)
    threshold_search_skipping([BudgetAdditive([1, 1, 30, 1], 33)] * 2)  # Nobody collects these.
    assert hints == {1: (1, 2, 3)}
