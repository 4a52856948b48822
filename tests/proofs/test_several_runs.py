"""Joint claims, lotteries and truthfulness, against brute force and published results."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import fairmms
from brute_force import worth
from every_path import FINE, LOST, SMALL, followed
from fairmms import InputError, Lottery
from fairmms.core.choice import Guide, guided
from fairmms.user_code.calling import as_meant
from fairmms_proofs import Counterexample, check, exists
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.claims.outcomes import outcomes_of

slow = pytest.mark.slow


def picking(values, order):
    left, bundles = list(range(len(values[0]))), [[] for _ in values]
    for agent in itertools.islice(itertools.cycle(order), len(left)):
        bundles[agent].append(max(left, key=values[agent].__getitem__))
        left.remove(bundles[agent][-1])
    return bundles


def in_random_order(values):
    return picking(values, random.sample(range(len(values)), len(values)))


def last_takes_the_rest(values):
    return picking(values, [*range(len(values)), *[len(values) - 1] * len(values[0])])


def eating(values):
    """The PS-Lottery of Aziz for two agents and three goods, with a fourth good that is worthless.

    Both eat their favourite good at the same speed. What each eats in each unit of time forms a
    doubly stochastic matrix, which is split into matchings.
    """
    left, half = dict.fromkeys(range(4), 2), Fraction(1, 2)
    eaten = [Counter() for _ in range(4)]
    for step in range(4):
        open_goods = [good for good in range(3) if left[good]] or [3]
        for agent, row in enumerate(values):
            good = max(open_goods, key=[*row, 0].__getitem__)
            good = (
                good
                if left[good]
                else max((g for g in range(4) if left[g]), key=[*row, -1].__getitem__)
            )
            left[good] -= 1
            eaten[2 * (step // 2) + agent][good] += 1
    first = next(p for p in itertools.permutations(range(4)) if all(map(Counter.get, eaten, p)))
    second = [
        next((each - Counter([good])).elements()) for each, good in zip(eaten, first, strict=True)
    ]
    return Lottery(
        (half, [[good for good in matching[agent::2] if good < 3] for agent in range(2)])
        for matching in (first, second)
    )


def expected(rule, values, row, agent):
    """By brute force, for a rule that lists its outcomes after their probabilities."""
    return sum(odds * worth(row, bundles[agent]) for odds, bundles in rule(values))


def test_round_robin_in_a_random_order_is_not_ex_ante_envy_free():
    result = check(in_random_order, "ex-ante-ef", agents=3, items=4, jobs=1)
    found = Counterexample.from_json(result.to_json()["counterexample"])
    assert found == result.counterexample and "it returns the lottery" in str(result)

    def every_order(values):
        return [
            (Fraction(1, 6), picking(values, order)) for order in itertools.permutations(range(3))
        ]

    row = found.values[found.agent]
    worths = [expected(every_order, found.values, row, agent) for agent in range(3)]
    assert worths == [expected(lambda _: found.lottery, None, row, agent) for agent in range(3)]
    assert worths[found.agent] < max(worths)


@pytest.mark.parametrize("items", [2, pytest.param(3, marks=slow)])
def test_round_robin_in_a_random_order_is_ex_ante_proportional(items):
    assert followed(in_random_order, "ex-ante-proportional", agents=3, items=items)[0] == "proved"


def test_the_eating_lottery_is_the_best_of_both_worlds():
    result = check(eating, "ex-ante-ef+ef1", agents=2, items=3, jobs=1)
    assert result and result.claim == "ex-ante envy-freeness and EF1"
    assert followed(eating, "ef", items=3)[0] == "refuted"


def rule_of(seed):
    """A lottery over picking sequences, as a list of outcomes and as a function that draws."""
    rng = random.Random(seed)
    orders = [rng.choices(range(2), k=2) for _ in range(2)]
    weights = [rng.randint(1, 2), rng.randint(1, 2)]
    if rng.random() < 0.5:
        orders[1] = [1 - agent for agent in orders[0]]

    def listing(values):
        return [
            (Fraction(w, sum(weights)), picking(values, o))
            for w, o in zip(weights, orders, strict=True)
        ]

    def drawing(values):
        return picking(values, random.choices(orders, weights)[0])

    return listing, rng.choice([drawing, lambda values: Lottery(listing(values))])


@pytest.mark.parametrize("chores", [False, True])
@pytest.mark.parametrize("claim", ["ex-ante-ef", "ex-ante-proportional", "truthful"])
def test_each_verdict_agrees_with_brute_force(claim, chores):
    rows = [*itertools.product(range(0, -3, -1) if chores else range(3), repeat=2)]

    def fails(rule, values, lies):
        for agent, row in enumerate(values):
            own = expected(rule, values, row, agent)
            reports = ([lie if i == agent else values[i] for i in range(2)] for lie in lies)
            rivals = {
                "ex-ante-ef": [expected(rule, values, row, 1 - agent)],
                "ex-ante-proportional": [Fraction(sum(row), 2)],
                "truthful": (expected(rule, report, row, agent) for report in reports),
            }
            if own < max(rivals[claim]):
                return True
        return False

    verdicts = set()
    for seed in range(8):
        rule, function = rule_of(seed)
        verdict, found = followed(function, claim, chores=chores)
        verdicts.add(verdict)
        if found := found.counterexample:
            assert fails(rule, found.values[:2], found.values[2:]), seed
        else:
            assert not any(fails(rule, each, rows) for each in itertools.product(rows, repeat=2))
    assert "proved" in verdicts and "undecided" not in verdicts


@pytest.mark.parametrize(
    "draw",
    [
        lambda: random.choices(range(3), [1, 2, 5])[0],
        lambda: int(random.random() < 0.2) + int(np.random.rand() > 0.3),
        lambda: int(np.random.default_rng().choice(3, 2, False, [0.1, 0.3, 0.6])[1]),
        lambda: min(random.sample(range(4), 2)),
    ],
)
def test_the_probabilities_are_those_of_the_real_generators(draw):
    def function(values):
        return {draw(): [0]}

    question = ask(function, claim="ex-ante-ef", agents=3, items=1, flags={}, assume=None)
    with guided(Guide()), as_meant({}):
        odds = outcomes_of(question, [[1]] * 3).odds
    seen = Counter(question.allocation(function(None)) for _ in range(4000))
    assert sum(odds.values()) == 1 and seen.keys() == odds.keys()
    assert all(abs(seen[bundles] / 4000 - odds[bundles]) < 0.045 for bundles in odds)  # 5.7 sigma


def test_a_free_choice_is_no_draw():
    both = [[[0, 1], []], [[], [0, 1]]]
    assert followed(lambda _: random.choice(both), "ex-ante-ef")[0] == "proved"
    assert followed(lambda _: fairmms.choose(both), "ex-ante-ef")[0] == "refuted"

    def choosing_after_the_draw(values):
        return both[0] if random.random() < 0.5 else fairmms.choose(both[::-1])

    assert followed(choosing_after_the_draw, "ex-ante-ef")[0] == "refuted"


def test_probabilities_may_depend_on_the_values_and_weights_count():
    def by_bids(values):
        bids = [1 + row[0] for row in values]
        return Lottery([(bids[0] / sum(bids), [[0], []]), (bids[1] / sum(bids), [[], [0]])])

    assert followed(by_bids, "truthful", items=1)[0] == "refuted"
    assert followed(by_bids, "ex-ante-ef", items=1, identical=True)[0] == "proved"
    biased = Lottery([(1 / 3, [[0], []]), (2 / 3, [[], [0]])])
    assert followed(lambda _: biased, "ex-ante-ef", items=1, weights="1,2")[0] == "proved"
    assert followed(lambda _: biased, "ex-ante-proportional", items=1)[0] == "refuted"


def test_an_outcome_counts_if_its_probability_is_positive():
    assert followed(lambda _: Lottery([(1, FINE), (0, LOST)]), "ef1")[0] == "proved"
    rare = Lottery([(1 - Fraction(1, 10**9), FINE), (Fraction(1, 10**9), LOST)])
    assert [followed(lambda _: rare, c)[0] for c in ("ef1", "ex-ante-ef")] == ["refuted"] * 2
    assert fairmms.allocate([[1, 1]] * 2, algorithm=lambda _: Lottery([(1, FINE)])).values == (1, 1)


@slow
def test_a_lottery_that_is_drawn_out_of_sight_is_neither_proved_nor_refuted():
    generator, both = np.random.default_rng(0), [[[0], []], [[], [0]]]
    options = {"agents": 2, "items": 1, "time_limit": 3}
    for function in (lambda _: both[generator.integers(2)], lambda _: both[random.gauss() > 0]):
        assert check(function, "ex-ante-ef", **options).verdict == "undecided"


def test_round_robin_is_not_truthful():
    result = check("round-robin", "truthful", agents=2, items=3, jobs=1)
    found = result.counterexample
    reports = [found.lie if agent == found.agent else row for agent, row in enumerate(found.values)]
    honest, lying = (
        fairmms.allocate(v, algorithm="round-robin").bundles for v in (found.values, reports)
    )
    assert (honest, lying) == (found.allocation, found.lottery_after_lie[0][1])
    row = found.values[found.agent]
    assert worth(row, lying[found.agent]) > worth(row, honest[found.agent])
    assert "her true row" in str(result) and "2 agents x 3 items" in result.scope


def test_picking_once_is_truthful():
    assert followed(last_takes_the_rest, "truthful", agents=3, items=3)[0] == "proved"


def test_a_lie_has_to_stay_in_the_setting():
    def dictator(values):
        return FINE if values[0][1] <= values[0][0] else [[0, 1], []]

    assert followed(dictator, "truthful")[0] == "refuted"
    assert followed(dictator, "truthful", ordered=True)[0] == "proved"
    assert check(dictator, "truthful", assume=lambda v: v[0][0] >= v[0][1], **SMALL)


def test_a_joint_claim_fails_with_any_part_and_the_ratio_is_for_the_last():
    size = {"agents": 2, "items": 3, "jobs": 1}
    assert str(check("round-robin", "ef1+pareto", **size)).startswith("refuted: Pareto")
    assert (
        check("round-robin", ["ef1", "mms"], ratio="1/2", **size).claim
        == "EF1 and 1/2 of the share"
    )


@slow
def test_a_hard_part_holds_up_no_false_one():
    assert check("round-robin", "ef1+efx", agents=5, items=12, jobs=1).verdict == "refuted"


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Lottery([(0.5, FINE), (0.4, FINE)]), "add up to 1, not '9/10'"),
        (lambda: Lottery([(2, FINE), (-1, FINE)]), "at least 0"),
        (lambda: Lottery([0.5, 0.5]), "list of pairs"),
        (lambda: exists("truthful", **SMALL), "only check takes it"),
        (lambda: check("round-robin", "truthful", identical=True, **SMALL), "no other report"),
    ],
)
def test_bad_input_is_named(ask, words):
    with pytest.raises(InputError, match=words):
        ask()
