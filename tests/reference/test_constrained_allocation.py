"""`allocate` and `compare` under weights and constraints: whatever they promise is true."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product

import pytest

import plain_notions
from brute_force import worth
from fairmms import InputError, algorithms, allocate, as_instance, audit, compare, maximin_shares
from fairmms.running.catalogue import BUILT_IN, FOR_RULES
from fairmms.valuations import BudgetAdditive

RULES = ("weights", "cap", "feasible", "forbid")
COMBINATIONS = [
    [rule for rule, is_on in zip(RULES, switches, strict=True) if is_on]
    for switches in product([False, True], repeat=4)
]


def random_case(chance, sign, chosen):
    agents, items = chance.choice([(1, 2), (2, 1), (2, 4), (2, 6), (3, 4), (3, 5)])
    values = [
        [sign * chance.choice([0, 1, 2, 3, 5, 20]) for _ in range(items)] for _ in range(agents)
    ]
    values[0][0] = sign
    family = {frozenset(s) for s in plain_notions.subsets(range(items)) if chance.random() < 0.8}
    every = {
        "weights": chance.sample(range(1, 6), agents),
        "cap": -(-items // agents) + chance.choice([0, 0, 1]),
        "feasible": family.__contains__,
        "forbid": [(chance.randrange(agents), chance.randrange(items)) for _ in range(2)],
    }
    rules = {rule: every[rule] for rule in chosen}
    counted = [
        [0 if (agent, item) in rules.get("forbid", ()) else value for item, value in enumerate(row)]
        for agent, row in enumerate(values)
    ]
    return values, rules, plain_notions.Judge(counted, **rules)


def check_promises(kind, chosen, seed):
    values, rules, judge = random_case(random.Random(seed), -1 if kind == "chores" else 1, chosen)
    if not (allocations := list(judge.allocations())):
        with pytest.raises(InputError, match="meets the constraints"):
            allocate(values, **rules)
        return
    shares = [judge.share(agent) for agent in judge.agents]

    def score(bundles):
        held = zip(judge.values, bundles, shares, strict=True)
        return min((worth(row, b) / abs(share) for row, b, share in held if share), default=0)

    named = [each.name for each in (*BUILT_IN, *FOR_RULES) if each.kind == kind]
    for name in None, *named:
        try:
            result = allocate(values, algorithm=name, **rules)
        except InputError as error:
            assert name not in (None, "optimal") and "takes no account of" in str(error)
            continue
        bundles = [*map(list, result.bundles)]
        assert bundles in allocations
        if result.guarantee:
            assert all(judge.v(i, bundles[i]) >= result.guarantee * shares[i] for i in judge.agents)
        assert result.guarantee or not result.certified
        assert not result.ensures or judge.holds(result.ensures, bundles)
        if result.algorithm == "optimal":
            assert score(bundles) == max(map(score, allocations)) and not result.caveats


@pytest.mark.parametrize("kind", ["goods", "chores"])
@pytest.mark.parametrize("chosen", COMBINATIONS[1:], ids="+".join)
def test_every_promise_holds_by_brute_force(kind, chosen):
    for seed in range(4):
        check_promises(kind, chosen, f"{seed} {chosen}")


@pytest.mark.parametrize(
    ("rules", "for_goods", "for_chores"),
    [
        ({"cap": 2}, ("bag-filling", Fraction(2, 3)), ("round-robin", Fraction(3, 2))),
        ({"weights": [1, 2]}, ("weighted-picking", None), ("weighted-picking", None)),
        ({"weights": [1, 1]}, ("weighted-picking", None), ("weighted-picking", None)),
        ({"forbid": [(0, 0)]}, ("envy-graph", Fraction(4, 5)), ("optimal", None)),
        ({"forbid": {0: [0]}, "cap": 2}, ("optimal", None), ("optimal", None)),
        ({"forbid": [(0, 0)], "weights": [1, 2]}, ("optimal", None), ("optimal", None)),
        ({"weights": [1, 2], "cap": 2}, ("optimal", None), ("optimal", None)),
        ({"feasible": bool}, ("optimal", None), ("optimal", None)),
    ],
)
def test_the_default_and_its_guarantee(rules, for_goods, for_chores):
    for chores, expected in (False, for_goods), (True, for_chores):
        result = allocate([[4, 3, 2, 1], [1, 2, 3, 5]], chores=chores, trace=True, **rules)
        assert (result.algorithm, result.guarantee) == expected
        assert result.ensures == ("ef1" if result.algorithm == "weighted-picking" else None)
        assert result.certified == (result.algorithm == "envy-graph" or None)
        assert result.explain()


def check_bag_filling(seed):
    chance = random.Random(seed)
    agents, cap = chance.randint(2, 4), chance.randint(2, 5)
    items = chance.randint(agents * cap - agents, agents * cap)
    pool = chance.choice([range(30), range(8, 12), [0, 1, 1, 1, 9], [2, 3, 7]])
    values = [chance.choices(pool, k=items) for _ in range(agents)]
    bundles = algorithms.bag_filling(values, cap)
    assert sorted(chain(*bundles)) == [*range(items)] and max(map(len, bundles)) <= cap
    for row, bundle, share in zip(values, bundles, maximin_shares(values, cap=cap), strict=True):
        assert 3 * worth(row, bundle) >= 2 * share.upper


def test_bag_filling_where_there_are_bags_to_fill():
    for seed in range(60):
        check_bag_filling(seed)


def test_weighted_picking_on_more_items():
    chance = random.Random(0)
    for sign in [1, -1] * 30:
        weights, items = chance.choices(range(1, 8), k=chance.randint(2, 4)), chance.randint(1, 14)
        values = [[sign * chance.choice([1, 1, 2, 9]) for _ in range(items)] for _ in weights]
        bundles = allocate(values, weights=weights).bundles
        assert plain_notions.Judge(values, weights).holds("ef1", bundles)


def test_a_forbidden_good_is_passed_on_and_the_steps_say_so():
    values = {"Ann": {"x": 5, "y": 1, "z": 1}, "Bo": {"x": 1, "y": 5, "z": 1}}
    result = allocate(values, algorithm="round-robin", forbid=[("Ann", "z")], trace=True)
    assert result.named() == {"Ann": ["x"], "Bo": ["y", "z"]}
    assert result.explain()[-1] == "z is forbidden to Ann, so she passes it on to Bo"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forbid": [(0, 1), (1, 1)]}, "item 1 is forbidden to every agent"),
        ({"forbid": [(0, 1), (1, 1)], "chores": True}, "item 1 is forbidden to every agent"),
        (
            {"forbid": {0: [0, 1, 2]}, "cap": 2},
            r"3 items \(.*\) may go only to agent 1, and the cap",
        ),
        ({"cap": 1}, "2 bundles cannot hold 4 items"),
        ({"forbid": [(0, 9)]}, "there is no item 9"),
        ({"forbid": (0, 1)}, "a list of pairs"),
        ({"forbid": "0:1"}, "a list of pairs"),
        ({"cap": 2, "algorithm": "optimal", "weights": [1]}, "one weight for each agent"),
        ({"cap": 2, "algorithm": "envy-graph"}, "no account of the cap; use bag-filling or"),
        (
            {"cap": 2, "algorithm": lambda _: [[0, 1, 2], [3]]},
            r"<lambda> breaks a constraint \(more than 2",
        ),
        ({"forbid": [(1, 3)], "algorithm": lambda _: [[0, 1, 2], [3]]}, "forbidden to agent 1"),
        ({"feasible": bool, "algorithm": lambda _: [range(4), []]}, "bool rejects the bundle"),
    ],
)
def test_what_cannot_be_met_is_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        allocate([[9, 1, 1, 1]] * 2, **options)


def test_an_algorithm_that_ignores_the_weights_promises_nothing():
    result = allocate([[1] * 6] * 2, algorithm="envy-graph", weights=[5, 1])
    assert (result.guarantee, result.certified) == (None, None)
    assert result.caveats == ("envy-graph takes no account of the weights.",)


def test_an_instance_brings_its_own_constraints():
    instance = replace(as_instance([[9, 1, 1, 1]] * 2), cap=2)
    result = allocate(instance, cap=3)
    assert (result.algorithm, result.setting.cap) == ("bag-filling", 2)
    assert [share.lower for share in maximin_shares(instance)] == [2, 2]
    assert not audit(instance, [[0], [1, 2, 3]]).findings["cap"].holds


def test_oracles_go_to_the_search():
    values = [BudgetAdditive([9, 1, 1, 1], 9), BudgetAdditive([1, 2, 3, 4], 6)]
    result = allocate(values, cap=2)
    assert (result.algorithm, result.guarantee, result.values) == ("optimal", None, (9, 6))
    with pytest.raises(InputError, match="need additive values"):
        allocate(values, forbid=[(0, 0)])


def test_out_of_time_the_result_is_feasible_and_has_a_caveat():
    chance = random.Random(0)
    values = [chance.choices(range(1000), k=30) for _ in range(5)]

    def has_one_of_each_kind(bundle):
        return len({item // 5 for item in bundle} | {-1}) > len(bundle)

    forbid = [(item % 5, item) for item in range(0, 30, 4)]
    result = allocate(values, feasible=has_one_of_each_kind, forbid=forbid, time_limit=0)
    assert all(map(has_one_of_each_kind, result.bundles)) and result.guarantee is None
    assert not any(item in result.bundles[agent] for agent, item in forbid)
    assert "The search stopped" in result.caveats[0]


def test_compare_runs_what_heeds_the_rules():
    values = [[9, 1, 1, 1]] * 2
    capped = compare(values, cap=2, also="envy-graph").entries
    assert [each.algorithm for each in capped[:3]] == ["bag-filling", "round-robin", "optimal"]
    assert [each.worst_ratio for each in capped] == [1, 1, 1, None]
    assert "no account of the cap" in capped[-1].error
    picking, best = compare([[1] * 4] * 2, weights=[3, 1]).entries
    assert (picking.algorithm, picking.ef1, best.worst_ratio) == ("weighted-picking", True, 1)
