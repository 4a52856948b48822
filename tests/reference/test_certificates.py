"""The checks of a result accept no false limit on a share, and reject no legal run."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest

import brute_force
import fairmms
import seeded
from fairmms import CertificationError, InputError, allocate
from fairmms.algorithms import threshold_search
from fairmms.certificates import certify
from fairmms.certificates.chores import unavoidable_cost
from fairmms.certificates.goods import find_removal
from fairmms.certificates.submodular import find_base
from fairmms.running import catalogue
from fairmms.valuations import BudgetAdditive, Coverage, MatroidRank, Oracle
from fairmms_cli.main import run_command
from steering import planted_rows, steered

HAIR = Fraction(1, 10**30)


def test_no_additive_limit_below_the_share_is_accepted():
    random = Random(0)
    for _ in range(150):
        agents = random.randint(1, 4)
        row = random.choices(range(random.choice([0, 4]), 10), k=random.randint(0, 9 - agents))
        assert find_removal(row, agents, brute_force.share(row, agents) - HAIR) is None
        chores = [-value for value in row]
        assert unavoidable_cost(chores, agents) <= -brute_force.share(chores, agents)


def test_no_limit_below_a_planted_share_is_accepted():
    random = Random(0)
    for _ in range(300):
        agents = random.randint(2, 9)
        row = planted_rows(random, agents, random.randint(agents, 3 * agents), 60)[0]
        assert find_removal(row, agents, 60 - HAIR) is None
        assert unavoidable_cost([-value for value in row], agents) == 60


def test_no_hint_gets_a_limit_below_a_submodular_share_accepted():
    random = Random(0)
    for _ in range(40):
        agents, goods = random.randint(1, 3), random.randint(1, 6)
        valuation = Coverage([random.sample(range(8), random.randint(0, 3)) for _ in range(goods)])
        limit = brute_force.share(valuation, agents) - HAIR
        for hint, _ in brute_force.allocations(2, goods):
            assert find_base(valuation, agents, limit, [*hint, *hint, goods]) is None


@pytest.mark.parametrize("chores", [False, True])
def test_every_additive_run_is_certified(chores):
    random = Random(0)
    tables = list(seeded.additive(60))
    for _ in range(300):  # Few items of like size, where the average bounds a share badly.
        agents, low = random.randint(1, 7), random.choice([0, 3, 6])
        items, sizes = random.randint(1, 3 * agents), [*range(low, 11), 40]
        common = random.choices(sizes, k=items)
        tables.append(
            [random.choice([common, random.choices(sizes, k=items)]) for _ in range(agents)]
        )
    tables += [[row] * 3 for row in combinations_with_replacement([0, 3, 4, 5, 7], 7)]
    tables.append([[0.1, 0.25, 7.0, 0.3]] * 3)
    for values in tables:
        with steered(random):
            assert allocate(values, chores=chores).certified is True


@pytest.mark.parametrize("algorithm", ["threshold-search", "threshold-third"])
def test_every_submodular_run_is_certified(algorithm):
    for valuations in (*seeded.submodular(25), *seeded.crowded(10)):
        assert allocate(valuations, algorithm=algorithm).certified is True


def test_the_hint_is_needed_and_both_loops_leave_it():
    # Each takes one good. Many copies of it, and two prizes, hide how low the share is.
    valuations = [Coverage([{0}] * 40 + [{1}, {2}], [1, 4, 4])] * 4
    for algorithm in (None, threshold_search):
        result = allocate(valuations, algorithm=algorithm)
        assert result.certified is True
    with pytest.raises(CertificationError):
        certify(result.instance, result.bundles, result.guarantee, hints={})


def test_other_algorithms_and_untested_oracles_are_not_certified():
    assert allocate([[3, 2, 1]] * 2, algorithm="round-robin").certified is None
    assert allocate([[3, 2, 1]] * 2, algorithm=lambda _: [[0], [1, 2]]).certified is None
    assert allocate([Oracle(len, items=4)] * 2).certified is True
    assert allocate([Oracle(len, items=11)] * 2).certified is None


def test_an_oracle_that_is_not_submodular_is_not_blamed_on_us():
    jumps = Oracle(lambda bundle: min(len(bundle), 1) + 9 * (len(bundle) > 5), items=30)
    with pytest.raises(InputError, match=r"not submodular: item \d+ adds 0 to .* but 9 to"):
        allocate([jumps] * 6)


@pytest.fixture
def break_default(monkeypatch):
    def install(function):
        broken = [replace(each, function=function) for each in catalogue.BUILT_IN[:3]]
        monkeypatch.setattr(catalogue, "BUILT_IN", tuple(broken))

    return install


@pytest.mark.parametrize(
    "values",
    [
        [[1] * 12] * 2,
        [[0.5] * 12] * 2,
        [[-1] * 12] * 2,
        [BudgetAdditive([1] * 12, 12)] * 2,
        [MatroidRank.uniform(12, 6)] * 2,
        [Oracle(len, items=12)] * 2,
    ],
)
@pytest.mark.parametrize("bundles", [[[0], range(1, 12)], [range(6), range(5, 12)]])
def test_a_wrong_result_is_reported_as_our_bug(break_default, values, bundles):
    break_default(lambda _: bundles)
    for run in (allocate, fairmms.compare):
        with pytest.raises(CertificationError, match="bug in fairmms"):
            run(values)


@pytest.mark.parametrize("command", ["allocate", "compare"])
def test_the_command_certifies_or_exits_with_3(break_default, tmp_path, capsys, command):
    table = tmp_path / "values.csv"
    table.write_text("3,3,2,2,2\n3,3,2,2,2\n")
    assert run_command([command, str(table), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document.get("results", [document])[0]["certified"] is True
    break_default(lambda _: [[0], [1, 2, 3, 4]])
    assert run_command([command, str(table)]) == 3
    shown = capsys.readouterr()
    assert not shown.out
    assert "bug in fairmms" in " ".join(shown.err.split())
