"""Every notion in every setting is a way to prove too much: compare them all with brute force."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest

from fairmms import InputError
from fairmms.fairness.notions import NOTIONS
from fairmms.valuations import Table
from fairmms_proofs import check, exists, implies
from fairmms_proofs.paper.code.faults import sink_for_source
from fairmms_proofs.relations.inquiry import inquire
from fairmms_proofs.relations.instances import Instances
from fairmms_proofs.smt.terms import pinned, real
from plain_notions import Judge, any_price

KINDS = ["goods", "chores", "mixed", "submodular", "subadditive"]
GRID = 40


class Trial:
    """A random setting, and a sample from a grid of its instances."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.kind = KINDS[seed % len(KINDS)]
        self.has_oracles = self.kind.startswith("sub")
        self.agents, self.items = chance.choice([(2, 2), (2, 3), (2, 3), (3, 2), (3, 3)])
        self.rules = {
            "weights": chance.choice([None, [chance.randint(1, 3) for _ in range(self.agents)]]),
            "cap": chance.choice([None, None, -(-self.items // self.agents)]),
            "partial": chance.random() < 0.2,
        }
        self.flags = {name: chance.random() < 0.3 for name in ("identical", "binary", "ordered")}
        self.flags["ordered"] &= not self.has_oracles
        self.flags |= self.rules | ({} if self.kind == "goods" else {self.kind: True})
        self.size = {"agents": self.agents, "items": self.items, "jobs": 1, **self.flags}

    def notion(self):
        name = self.chance.choice([*NOTIONS])
        ratio = self.chance.choice([None, None, Fraction(1, 2), Fraction(3, 2)])
        return name, None if name == "pareto" else ratio

    def admits(self, row):
        if not self.has_oracles:
            signed = [-value for value in row] if self.kind == "chores" else list(row)
            return (
                (self.kind == "mixed" or min(signed) >= 0)
                and (not self.flags["ordered"] or signed == sorted(signed, reverse=True))
                and (not self.flags["binary"] or set(row) <= {-1, 0, 1})
            )
        sets = range(len(row))
        steps = {row[s | 1 << g] - row[s] for s in sets for g in range(self.items)}
        overlap = self.kind == "submodular"
        return (
            row[0] == 0 <= min(steps)
            and (not self.flags["binary"] or steps <= {0, 1})
            and all(
                row[a] + row[b] >= row[a | b] + overlap * row[a & b]
                for a, b in combinations(sets, 2)
            )
        )

    def grid(self):
        if self.has_oracles:
            rows = [(0, *row) for row in product(range(3), repeat=(1 << self.items) - 1)]
        else:
            rows = list(product(range(-3, 4), repeat=self.items))
        rows = list(filter(self.admits, rows))
        for _ in range(GRID):
            drawn = self.chance.choices(rows, k=self.agents)
            yield drawn[:1] * self.agents if self.flags["identical"] else drawn

    def judge(self, rows):
        assert all(map(self.admits, rows))
        assert not self.flags["identical"] or len(set(rows)) == 1
        return Judge([*map(Table, rows)] if self.has_oracles else rows, **self.rules)


def meaningful(compare):
    def test(seed):
        try:
            compare(Trial(seed))
        except InputError as error:
            assert "aps has no meaning with --cap" in str(error)

    return test


@meaningful
def formulas_mean_what_the_notions_do(trial):
    for (name, ratio), rows in zip((trial.notion() for _ in range(6)), trial.grid(), strict=False):
        inquiry = inquire([name], trial.agents, trial.items, ratio, None, trial.flags)
        instances, judge = Instances(inquiry), trial.judge(rows)
        bundles = tuple(map(tuple, trial.chance.choice([*judge.allocations()])))
        agent = trial.chance.choice(judge.agents)
        condition = instances.unknowns.condition(NOTIONS[name], bundles, agent, ratio or 1)
        these = [*map(pinned, instances.rows, rows)]
        holds = getattr(judge, name)(bundles, agent, ratio or 1)
        assert bool(instances.solve([*these, condition.formula], condition.shares)) is holds
        assert bool(instances.solve([*these, instances.unknowns.failure(condition)])) is not holds


@meaningful
def a_share_is_secured_and_no_more(trial):
    for name, rows in zip(["mms", "aps"] * 3, trial.grid(), strict=False):
        instances = Instances(inquire([name], trial.agents, trial.items, None, None, trial.flags))
        judge, unknowns = trial.judge(rows), instances.unknowns
        [share] = unknowns.condition(NOTIONS[name], [()] * trial.agents, 0, 1).shares
        truth = (
            judge.share(0) if name == "mms" else any_price(judge.values[0], judge.w[0], judge.cap)
        )
        these, variable = [*map(pinned, instances.rows, rows)], unknowns.sums.term(share.value)
        assert instances.solve([*these, share.secured, variable == real(truth)], [share])
        assert not instances.solve([*these, share.secured, variable > real(truth)])
        assert not instances.solve([*these, variable < real(truth)], [share])


@meaningful
def implies_agrees(trial):
    (premise, _), (conclusion, ratio) = trial.notion(), trial.notion()
    result = implies(premise, conclusion, ratio=ratio, **trial.size)

    def fails(judge, bundles):
        return judge.holds(premise, bundles) and not judge.holds(conclusion, bundles, ratio or 1)

    if found := result.counterexample:
        judge = trial.judge(found.values)
        assert [*map(list, found.allocation)] in judge.allocations()
        assert fails(judge, found.allocation)
        return
    assert result, result
    assert not any(fails(j, b) for j in map(trial.judge, trial.grid()) for b in j.allocations())
    assert implies(premise, conclusion, ratio=ratio, assume=lambda _: True, **trial.size)


@meaningful
def exists_agrees(trial):
    first, (last, ratio) = [trial.notion()[0]] * trial.chance.randint(0, 1), trial.notion()
    result = exists([*first, last], ratio=ratio, **trial.size)

    def has_one(judge):
        fair = (b for b in judge.allocations() if judge.holds(last, b, ratio or 1))
        return any(all(judge.holds(name, bundles) for name in first) for bundles in fair)

    if found := result.counterexample:
        assert not has_one(trial.judge(found.values))
        return
    assert result, result
    assert all(map(has_one, map(trial.judge, trial.grid())))
    assert exists([*first, last], ratio=ratio, assume=lambda _: True, **trial.size)


def take_turns(values):
    def worth(agent, item):
        return values[agent]([item]) if callable(values[agent]) else values[agent][item]

    left, bundles = list(range(len(values[0]))), [[] for _ in values]
    for turn in range(len(left)):
        agent = turn % len(values)
        bundles[agent].append(max(left, key=lambda item: worth(agent, item)))
        left.remove(bundles[agent][-1])
    return bundles


@meaningful
def check_agrees(trial):
    name, ratio = trial.notion()
    result = check(take_turns, name, ratio=ratio, **trial.size)

    def is_fair(judge):
        return judge.holds(name, take_turns(judge.values), ratio or 1)

    if found := result.counterexample:
        assert not is_fair(trial.judge(found.values))
        return
    assert result, result
    assert all(map(is_fair, map(trial.judge, trial.grid())))


COMPARISONS = {
    "formulas": formulas_mean_what_the_notions_do,
    "shares": a_share_is_secured_and_no_more,
    "implies": implies_agrees,
    "exists": exists_agrees,
    "check": check_agrees,
}


@pytest.mark.parametrize("comparison", COMPARISONS)
@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 25))]
)
def test_against_brute_force(comparison, seed):
    COMPARISONS[comparison](seed)


@pytest.mark.slow
def test_a_cap_and_leftover_items_are_enforced():
    def all_to_one(values):
        return {0: range(len(values[0]))}

    def one_each(values):
        return [[0], [1]]

    size = {"agents": 2, "items": 3, "jobs": 1}
    assert "the cap is 2" in check(all_to_one, lambda *_: True, cap=2, **size).reason
    assert check(one_each, "efx", **size).verdict == "refuted"
    assert check(one_each, "efx", partial=True, cap=1, **size)


def test_the_one_out_of_d_share():
    size = {"agents": 2, "items": 4, "jobs": 1}
    assert not implies("ef1", "mms", **size)
    assert implies("ef1", "mms", bundles=3, **size)


def test_a_built_in_algorithm_says_that_it_ignores_weights():
    result = check("round-robin", "ef1", agents=2, items=4, weights="1,3", jobs=1)
    assert result.verdict == "refuted" and "takes no account of the weights" in str(result)


@pytest.mark.parametrize(("notion", "ratio"), [("eefx", None), ("aps", "4/5")])
def test_the_later_guarantees_are_lost_with_broken_code(notion, ratio):
    size = {"agents": 2, "items": 4, "ordered": True, "jobs": 1}
    assert check(sink_for_source, notion, ratio=ratio, **size).verdict == "refuted"
