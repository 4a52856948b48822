"""Every notion and share, in every setting, against brute force and published examples."""

import random
from fractions import Fraction

import pytest

import brute_force
import plain_notions
from fairmms import InputError, any_price_shares, as_instance, audit, maximin_share, maximin_shares
from fairmms.fairness import ef1_violation, efx_violation
from fairmms.fairness.notions import NOTIONS
from fairmms.valuations import Oracle, Table

KINDS = {"goods": range(7), "chores": range(-6, 1), "mixed": range(-4, 5), "oracles": None}


def monotone_table(chance, items):
    table = [0]
    for mask in range(1, 1 << items):
        below = max(table[mask ^ 1 << g] for g in range(items) if mask >> g & 1)
        table.append(below + chance.choice([0, 0, 1, 3]))
    return Table(table)


def random_case(kind, seed):
    chance = random.Random(seed)
    agents, items = chance.choice([(1, 2), (2, 3), (2, 5), (3, 4), (3, 5), (4, 4)])

    def row():
        if kind == "oracles":
            return monotone_table(chance, items)
        return [
            Fraction(chance.choice(KINDS[kind]), chance.choice([1, 1, 2])) for _ in range(items)
        ]

    values = [row()] * agents if chance.random() < 0.3 else [row() for _ in range(agents)]
    rules = chance.choice(
        [{}, {"weights": [chance.randint(1, 3) for _ in values]}, {"bundles": agents + 1}]
    )
    if chance.random() < 0.3:
        rules["cap"] = -(-items // agents) + chance.randint(0, 1)
    judge = plain_notions.Judge(values, **rules)
    return judge, rules, chance.choice([*judge.allocations()]), chance


def compare_with_brute_force(kind, seed):
    judge, rules, bundles, chance = random_case(kind, seed)
    instance = as_instance(judge.values, mixed=True)
    for notion in NOTIONS:
        ratio = 1 if notion == "pareto" else chance.choice([1, 1, Fraction(2, 3), Fraction(3, 2)])
        try:
            result = audit(instance, bundles, notions=notion, ratio=ratio, **rules)
        except InputError as error:
            assert notion == "aps" and "no meaning with --cap" in str(error)
            continue
        found = result.findings[notion]
        assert found.holds is judge.holds(notion, bundles, ratio), (notion, seed)
        if not found.holds:
            assert found.violation.value < found.violation.needed
            assert not getattr(judge, notion)(bundles, found.violation.agent, ratio)
    assert [share.lower for share in result.shares] == [*map(judge.share, judge.agents)]


@pytest.mark.parametrize("kind", KINDS)
def test_audit_agrees_with_brute_force(kind):
    for seed in range(9):
        compare_with_brute_force(kind, seed)


@pytest.mark.parametrize("kind", KINDS)
def test_an_any_price_share_comes_with_its_lottery(kind):
    for seed in range(8):
        judge, rules, _, _ = random_case(kind, seed)
        instance = as_instance(judge.values, mixed=True)
        for limit in None, 0:
            shares = any_price_shares(instance, weights=rules.get("weights"), time_limit=limit)
            for row, weight, share in zip(judge.values, judge.w, shares, strict=True):
                assert share.lower <= plain_notions.any_price(row, weight) <= share.upper
                assert share.exact or limit == 0
                assert min(brute_force.worth(row, b) for b in share.partition) == share.lower
                assert sum(share.probabilities) == 1 and min(share.probabilities) > 0
                draws = list(zip(share.partition, share.probabilities, strict=True))
                for item in judge.items:
                    use = sum(odds for bundle, odds in draws if item in bundle)
                    assert brute_force.worth(row, [item]) * (weight - use) >= 0


def test_the_any_price_share_can_beat_the_maximin_share():
    """The chores of an example in Garg and Sharma, arXiv:2502.02815."""
    row = [-65, -31, -31, -31, -23, -23, -23, -17, -11, -7, -7, -7, -5, -5, -5]
    assert (any_price_shares([row], 3)[0].lower, maximin_share(row, 3).lower) == (-97, -98)


def test_a_costly_notion_is_tested_only_if_asked_for_and_is_undecided_without_time():
    values, bundles = [[9, 1, 8, 7], [1, 9, 7, 8], [5, 5, 5, 5]], [[0], [1], [2, 3]]
    costly = ["pmms", "gmms", "aps", "pareto"]
    assert not audit(values, bundles).findings.keys() & {*costly, "eefx"}
    findings = audit(values, bundles, notions=costly, time_limit=0).findings
    assert [findings[name].holds for name in costly] == [None] * 4


def test_the_ratio_scales_mms_or_else_the_last_notion_too():
    values, bundles = [[2, 3, 1], [2, 3, 1]], [[0], [1, 2]]
    assert audit(values, bundles, notions="efx", ratio="2/3").findings["efx"].holds
    assert not audit(values, bundles, notions=["mms", "efx"], ratio="2/3").findings["efx"].holds


def test_the_quick_tests_read_each_sign():
    assert ef1_violation([[0, 0, 1], [-1, -1, 1]], [[0], [1, 2]]) is None
    assert ef1_violation([[-1, 0, 5], [1, 1, 1]], [[0], [1, 2]]).agent == 0
    assert efx_violation([[-1, 1, -3], [1, 1, 1]], [[0], [1, 2]]) is None


def test_the_share_of_a_valuation_with_complements_is_right():
    for seed in range(60):
        table, agents = monotone_table(random.Random(seed), 5), 2 + seed % 2
        share = maximin_share(table, agents)
        assert share.lower == share.upper == brute_force.share(table, agents)


@pytest.mark.parametrize("items", [4, 18])
def test_complements_are_noticed_in_a_callable(items):
    halves = {*range(items // 2)}, {*range(items // 2, items)}
    share = maximin_share(Oracle(lambda held: int(any(map(held.issuperset, halves))), items), 2)
    assert share.lower == share.upper == 1


@pytest.mark.parametrize("options", [{}, {"weights": [2, 1]}])
def test_a_valuation_that_is_not_monotone_has_no_share(options):
    with pytest.raises(InputError, match="monotone"):
        maximin_shares([Table([0, 2, 2, 1])] * 2, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": "1,2,3"}, "one weight for each agent"),
        ({"weights": "1,0"}, "positive"),
        ({"weights": "1,x"}, "not a number"),
        ({"weights": {"a": 1, "b": 2}}, "must be a list"),
        ({"weights": [1, 2], "bundles": 3}, "no meaning together"),
        ({"cap": 1}, "cannot hold 3 items"),
        ({"cap": 0}, "1 or more"),
        ({"cap": 2, "bundles": 1}, "mms has no meaning"),
        ({"notions": "fair"}, "the notions are"),
        ({"notions": lambda values, bundles: 1}, "True or False"),
    ],
)
def test_bad_settings_are_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        audit([[1, 2, 3], [1, 2, 3]], [[0, 1], [2]], **options)


def test_a_failed_assertion_in_a_predicate_is_a_no_with_its_message():
    def is_balanced(values, bundles):
        assert len(bundles[0]) == len(bundles[1]), "the sizes differ"
        return True

    finding = audit([[1, 2, 3]] * 2, [[0, 1], [2]], notions=is_balanced).findings["is_balanced"]
    assert finding.holds is False and "the sizes differ" in finding.reason


def test_an_oracle_may_value_the_empty_bundle():
    values, weights = [Oracle(lambda bundle: 1 + len(bundle), 1)] * 3, [1, 2, 3]
    judge = plain_notions.Judge(values, weights)
    shares = maximin_shares(values, weights=weights)
    assert [share.lower for share in shares] == [*map(judge.share, judge.agents)]
