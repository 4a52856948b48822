"""Shares and notions under a feasibility rule and forbidden pairs, against brute force."""

import pickle
import random
from fractions import Fraction
from itertools import combinations

import pytest

import plain_notions
from brute_force import worth
from fairmms import InputError, allocate, any_price_shares, as_instance, audit, maximin_shares
from fairmms.core.setting import Setting
from fairmms.fairness.notions import NOTIONS
from fairmms.inputs.flags import as_setting
from fairmms.shares import prospects
from fairmms.valuations import Coverage
from fairmms.valuations.membership import admits

RANGES = {"goods": range(7), "chores": range(-6, 1), "mixed": range(-4, 5), "oracles": None}
CYCLE = [[1, 4, 4, 1, 3, 2, 2, 3]] * 2 + [[4, 4, 1, 3, 2, 2, 3, 1]] * 2


def is_an_arc(bundle):
    return sum((item + 1) % 8 not in bundle for item in bundle) <= 1


def is_an_interval(bundle):
    return not bundle or max(bundle) - min(bundle) == len(bundle) - 1


def random_judge(kind, chance):
    """An arbitrary family of bundles, which need not hold the empty one or any part of a member."""
    agents, items = chance.choice([(1, 2), (2, 3), (2, 5), (3, 4), (3, 5)])
    family = {frozenset(s) for s in plain_notions.subsets(range(items)) if chance.random() < 0.7}
    rules = chance.choice(
        [{}, {}, {"weights": [chance.randint(1, 3) for _ in range(agents)]}, {"cap": items - 1}]
    )
    if chance.random() < 0.8:
        rules["feasible"] = family.__contains__
    if kind == "oracles":
        covers = [[chance.sample(range(5), 2) for _ in range(items)] for _ in range(agents)]
        return plain_notions.Judge(
            [Coverage(cover, [1, 2, 3, 1, 2]) for cover in covers], **rules
        ), rules
    values = [chance.choices(RANGES[kind], k=items) for _ in range(agents)]
    if chance.random() < 0.4:
        rules["forbid"] = [(chance.randrange(agents), chance.randrange(items)) for _ in range(3)]
        for agent, item in rules["forbid"]:
            values[agent][item] = 0
    return plain_notions.Judge(values, **rules), rules


def compare_with_brute_force(kind, seed):
    chance = random.Random(seed)
    judge, rules = random_judge(kind, chance)
    instance = as_instance(judge.values, mixed=True)
    if not any(
        plain_notions.splits(judge.items, len(judge.agents), judge.cap, False, judge.feasible)
    ):
        with pytest.raises(InputError, match=r"no division|cannot hold"):
            maximin_shares(instance, cap=judge.cap, feasible=judge.feasible)
        return
    if not (allocations := list(judge.allocations())):
        return
    bundles = chance.choice(allocations)
    for notion in ("mms", "pmms", "gmms", "eefx", "pareto", "aps"):
        ratio = chance.choice([1, Fraction(2, 3), Fraction(3, 2)]) if notion != "pareto" else 1
        try:
            result = audit(instance, bundles, notions=notion, ratio=ratio, **rules)
        except InputError as error:
            assert notion == "aps" and judge.weights and "aps has no meaning" in str(error)
            continue
        if notion == "aps" and not all(any(row) for row in judge.values if isinstance(row, list)):
            continue  # The brute force takes a row of zeros for chores.
        assert result.findings[notion].holds is judge.holds(notion, bundles, ratio), (notion, seed)
        assert all(result.findings[name].holds for name in {*result.findings} - {*NOTIONS})
    for agent, share in enumerate(result.shares):
        assert share.lower == share.upper == judge.share(agent)
        assert all(plain_notions.allowed(bundle, *judge.limits) for bundle in share.partition)


@pytest.mark.parametrize("kind", RANGES)
def test_audit_agrees_with_brute_force(kind):
    for seed in range(10):
        compare_with_brute_force(kind, seed)


@pytest.mark.parametrize("kind", RANGES)
def test_so_does_the_search_for_too_many_items_to_list(kind, monkeypatch):
    monkeypatch.setattr(prospects, "MAX_LISTED", 0)
    for seed in range(10, 14):
        compare_with_brute_force(kind, seed)


def test_on_a_cycle_the_best_ratio_is_four_fifths():
    """Bouveret, Cechlárová, Elkind, Igarashi and Peters."""
    assert [share.lower for share in maximin_shares(CYCLE, feasible=is_an_arc)] == [5] * 4
    best = allocate(CYCLE, feasible=is_an_arc)
    assert (best.algorithm, best.guarantee, best.caveats) == ("optimal", None, ())
    result = audit(CYCLE, best, feasible=is_an_arc)
    assert result.worst_ratio == Fraction(4, 5)
    assert result.findings["feasible"].holds and not result.findings["mms"].holds


def test_with_conflicts_no_allocation_is_ef1():
    """Hummel and Hetland."""
    values = [[2, 2, 2, 3, 3, 3]] * 4
    setting = as_setting(4, 6, feasible=lambda bundle: len({item < 3 for item in bundle}) < 2)
    distinct = {tuple(sorted(bundles)) for bundles in setting.allocations(4, 6)}
    assert len(distinct) == 1 + 3 + 3 + 1 + 9 + 1  # By how many bundles each kind is split into.
    for bundles in distinct:
        findings = audit(values, bundles, feasible=setting.feasible).findings
        assert findings["feasible"].holds and not findings["ef1"].holds


def test_a_lottery_draws_feasible_bundles():
    for row, share in zip(CYCLE, any_price_shares(CYCLE, feasible=is_an_arc), strict=True):
        assert share.lower == share.upper == min(worth(row, b) for b in share.partition) == 5
        assert all(map(is_an_arc, share.partition)) and sum(share.probabilities) == 1
    with pytest.raises(InputError, match="no lottery gives an agent of weight 1/4"):
        any_price_shares([[1, 1]] * 2, weights=[1, 3], feasible=bool)
    with pytest.raises(InputError, match="at most 16 items"):
        any_price_shares([[1] * 17] * 2, feasible=bool)


def test_broken_constraints_are_findings_with_witnesses():
    values = {"Ann": {"x": 1, "y": 2, "z": 3}, "Bo": {"x": 1, "y": 2, "z": 3}}
    result = audit(values, [[0, 2], [1]], feasible=is_an_interval, forbid=[("Bo", "y")])
    feasible, forbidden = result.findings["feasible"], result.findings["forbidden"]
    assert (feasible.holds, feasible.items) == (False, (0, 2))
    assert feasible.reason == "is_an_interval rejects the bundle of Ann: x, z"
    assert (forbidden.holds, forbidden.reason) == (False, "forbidden to Bo, but given to her: y")
    assert result.values == (4, 0)


def test_a_group_with_no_feasible_partition_has_no_share():
    bundles = [[0, 2, 4], [], [1, 3]]
    found = audit([[0, 1, 0, 1, 0]] * 3, bundles, feasible=is_an_interval, notions="pmms").findings
    assert found["pmms"].violation.group == (0, 2)


def test_a_predicate_may_be_called_feasible():
    def feasible(values, bundles):
        return False

    assert not audit([[1]], [[0]], notions=feasible).findings["feasible"].holds
    findings = audit([[1]], [[0]], notions=feasible, feasible=bool).findings
    assert (findings["feasible"].holds, findings["feasible'"].holds) == (True, False)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda bundle: 1 / 0, r"failed with ZeroDivisionError.*test_feasibility.py, line"),
        (len, "returned 1, not True or False"),
        (lambda bundle: len(bundle) % 2 == 0, "no division of the 3 items into 2 bundles"),
        (5, "must be a function"),
        ("nowhere.py:f", "cannot read nowhere.py"),
    ],
)
def test_a_bad_rule_is_refused_by_name(rule, message):
    with pytest.raises(InputError, match=message):
        maximin_shares([[1, 2, 3]] * 2, feasible=rule)


def test_a_rule_that_nothing_meets_is_found_out_on_many_items():
    with pytest.raises(InputError, match="no division of the 13 items"):
        allocate([[1] * 13] * 2, feasible=lambda bundle: len(bundle) % 2 == 0)


def test_a_rule_is_asked_once_and_travels_without_its_answers():
    asked = []
    setting = as_setting(2, 4, feasible=lambda bundle: asked.append(bundle) is None)
    assert len([*setting.allocations(2, 4)]) == len(asked) == 16
    rule = pickle.loads(pickle.dumps(as_setting(2, 4, feasible=is_an_interval))).feasible
    assert rule.function is is_an_interval and not rule([0, 2])


def test_out_of_time_the_bounds_are_true():
    row = random.Random(0).choices(range(100), k=24)
    best = max(
        min(sum(row[:one]), sum(row[one:other]), sum(row[other:]))
        for one, other in combinations(range(25), 2)
    )
    for limit in 0, 0.05:
        (share,) = maximin_shares([row], 3, feasible=is_an_interval, time_limit=limit)
        assert share.lower <= best <= share.upper and all(map(is_an_interval, share.partition))


def test_bivalued_is_about_all_the_agents_together():
    assert admits(Setting(bivalued=True), [[1, 3], [3, 3]])
    assert not admits(Setting(bivalued=True), [[1, 3], [2, 3]])
    with pytest.raises(InputError, match="--bivalued and --submodular"):
        as_setting(2, 2, bivalued=True, submodular=True)
