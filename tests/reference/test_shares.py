"""`maximin_share` and `maximin_shares` as their callers see them."""

import itertools
import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brute_force
from fairmms import InputError, Share, maximin_share
from fairmms.core.choice import Guide, guided
from fairmms.shares import additive, maximin_shares, schedule
from fairmms.shares.exhaustive import exhaustive_share

numbers = st.sampled_from(
    [
        st.integers(0, 3),
        st.integers(0, 60),
        st.integers(0, 9).map(lambda number: 6 * number),
        st.integers(0, 10**30),
        st.fractions(0, 4, max_denominator=6),
    ]
)
rows = st.builds(
    lambda row, sign: [sign * value for value in row],
    numbers.flatmap(lambda values: st.lists(values, min_size=1, max_size=7)),
    st.sampled_from([1, -1]),
)


def assert_witnessed(share, row, agents):
    assert len(share.partition) == agents
    assert sorted(item for bundle in share.partition for item in bundle) == list(range(len(row)))
    assert share.lower == min(brute_force.worth(row, bundle) for bundle in share.partition)
    assert share.lower <= share.upper


def random_row(seed, items, top, sign=1):
    chance = random.Random(seed)
    return [sign * chance.randint(1, top) for _ in range(items)]


def hard_row(seed):
    """Far too many distinct sums for 12 bundles to be settled."""
    return random_row(seed, 80, 10**20)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves one second whenever it is read. Returns a way to restart it."""

    def restart(interrupt_at=None):
        ticks = itertools.count()

        def monotonic():
            if (now := next(ticks)) == interrupt_at:
                raise KeyboardInterrupt
            return now

        clock = type("Clock", (), {"monotonic": staticmethod(monotonic)})
        monkeypatch.setattr(schedule, "time", clock)
        monkeypatch.setattr("fairmms.core.time_limit.time", clock)
        return ticks

    restart()
    return restart


@settings(max_examples=300)
@given(rows, st.integers(1, 3))
def test_shares_agree_with_brute_force(row, agents):
    share = maximin_share(row, agents)
    assert_witnessed(share, row, agents)
    assert share.exact
    assert share.lower == brute_force.share(row, agents) == exhaustive_share(row, agents).lower


@given(rows, st.integers(4, 9))
def test_many_agents_agree_with_the_definition(row, agents):
    share = maximin_share(row, agents)
    assert_witnessed(share, row, agents)
    assert share.lower == share.upper == exhaustive_share(row, agents).lower


@pytest.mark.parametrize(
    ("row", "agents", "expected"),
    [
        ([4, 3, 0], 2, 3),
        ([0, 0], 4, 0),
        ([0, 2, 0], 2, 0),
        ([9, 6, 11, 11], 2, 17),
        (["1/5"] * 10, 2, 1),
        ([3, 1], 3, 0),
        ([-3, -1], 3, -3),
        ([2, 7, 1], 1, 10),
        ([-6, -6, -4, -4, -4], 2, -12),
        ([0, 0, 0, -4], 2, -4),
        ([2**53 + 1, 2**53 + 3, 2**53 + 1, 5], 2, 2**53 + 8),
        ([0.1, 0.2, 0.3], 2, Fraction(3, 10)),
        ([Decimal("0.1"), Decimal("0.2"), Decimal("0.3")], 2, Fraction(3, 10)),
        ({"desk": 5, "lamp": 3, "rug": 1}, 2, 4),
        (np.array([2**62, 2**62, 2**62, 2**62]), np.int8(2), 2**63),
        (np.array([0.5, 0.25, 0.25]), 2, Fraction(1, 2)),
    ],
)
def test_awkward_rows(row, agents, expected):
    share = maximin_share(row, agents)
    assert share.lower == share.upper == expected
    assert type(share.lower) is type(share.upper) is type(expected)


def test_the_shares_of_feige_sapir_and_tauber():
    goods = [
        [1, 16, 23, 26, 4, 10, 12, 19, 9],
        [1, 16, 22, 26, 4, 9, 13, 20, 9],
        [1, 15, 23, 25, 4, 10, 13, 20, 9],
    ]
    assert [(share.lower, share.upper) for share in maximin_shares(goods)] == [(40, 40)] * 3


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("agents", "each", "top"), [(5, 6, 10**9), (10, 6, 1000), (40, 12, 10**4)])
def test_a_planted_perfect_partition_is_found(agents, each, top, sign):
    chance, row = random.Random(agents), []
    for _ in range(agents):
        cuts = [0, *sorted(chance.sample(range(1, top), each - 1)), top]
        row += [sign * (after - before) for before, after in itertools.pairwise(cuts)]
    chance.shuffle(row)
    share = maximin_share(row, agents)
    assert_witnessed(share, row, agents)
    assert share.lower == share.upper == sign * top


def test_round_values_with_one_odd_one_are_settled():
    # Two of three bundles are multiples of 50, so the average is out of reach.
    row = [50 * value for value in random_row(1, 40, 30)]
    row += [150 - sum(row) % 150, 45]
    share = maximin_share(row, 3)
    assert_witnessed(share, row, 3)
    assert share.lower == share.upper == (sum(row) - 45) // 3


@pytest.mark.parametrize("agents", [0, -1, 2.0, "2", None, True, 10**9])
def test_bad_numbers_of_agents_are_refused(agents):
    with pytest.raises(InputError, match="number of agents"):
        maximin_share([1, 2], agents)


def test_zero_agents_does_not_mean_the_default():
    with pytest.raises(InputError, match="number of agents"):
        maximin_shares([[1, 2]], 0)


@pytest.mark.parametrize("seconds", [-1, math.nan, Decimal("nan"), "1", True, 1j])
def test_bad_time_limits_are_refused(seconds):
    with pytest.raises(InputError, match="time limit"):
        maximin_share([1, 2], 2, time_limit=seconds)


@pytest.mark.parametrize("seconds", [math.inf, 10**400, Fraction(121, 2), Decimal(60)])
def test_long_time_limits_are_accepted(seconds):
    assert maximin_share([5, 4, 1], 2, time_limit=seconds).lower == 5


@pytest.mark.parametrize("row", [[1, -1], [1, math.nan], [1, "x"], 7])
def test_bad_rows_are_refused(row):
    with pytest.raises(InputError):
        maximin_share(row, 2)


@given(rows, st.integers(1, 3))
def test_no_time_at_all_gives_true_bounds(row, agents):
    share = maximin_share(row, agents, time_limit=0)
    assert_witnessed(share, row, agents)
    assert share.lower <= exhaustive_share(row, agents).lower <= share.upper


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("how", ["time limit", "interrupt"])
def test_stopping_at_any_moment_gives_true_bounds(ticking, how, sign):
    values = [random_row(seed, 11, 500, sign) for seed in range(3)]
    values += [values[0][::-1], [sign * 9000, *values[1][1:]]]
    truths = maximin_shares(values, 3)
    exact = set()
    for moment in range(1, 200, 2):
        if how == "interrupt":
            ticking(interrupt_at=moment)
        shares = maximin_shares(values, 3, time_limit=moment if how == "time limit" else None)
        for row, share, truth in zip(values, shares, truths, strict=True):
            assert_witnessed(share, row, 3)
            assert share.lower <= truth.lower <= share.upper
        exact.add(sum(share.exact for share in shares))
    assert {0, len(values)} < exact


@pytest.mark.parametrize("how", ["time limit", "interrupt"])
def test_stopping_leaves_the_remaining_rows_alone(ticking, how):
    ticks = ticking(interrupt_at=20 if how == "interrupt" else None)
    values = [hard_row(seed) for seed in range(100)]
    shares = maximin_shares(values, 12, time_limit=20 if how == "time limit" else None)
    assert next(ticks) < 30
    for row, share in zip(values, shares, strict=True):
        assert_witnessed(share, row, 12)


def test_a_hard_row_holds_up_no_easy_one(ticking):
    easy = random_row(0, 80, 100)
    shares = maximin_shares([hard_row(0), hard_row(1), easy], 12, time_limit=3000)
    assert [share.exact for share in shares] == [False, False, True]
    for share in shares[:2]:
        assert share.upper - share.lower < share.upper / 1000


def test_equal_rows_are_solved_once_in_any_order(monkeypatch):
    opened = []
    original = additive.open_bracket
    monkeypatch.setattr(additive, "open_bracket", lambda it: opened.append(it) or original(it))
    row = random_row(0, 12, 100)
    values = [row, list(row), row[::-1], sorted(row)]
    shares = maximin_shares(values)
    assert len(opened) == 1
    for each, share in zip(values, shares, strict=True):
        assert_witnessed(share, each, 4)
        assert share.exact


def test_progress_counts_up_to_every_row():
    for seconds, expected in (None, [2, 3]), (0, [3]):
        counts = []
        values = [[3, 2, 1], [3, 2, 1], [4, 2, 2]]
        maximin_shares(values, 2, time_limit=seconds, progress=counts.append)
        assert counts == expected


def test_a_guide_stands_in_before_anything_is_read():
    stand_in = Share(1, 1, ())

    class Knowing(Guide):
        def share(self, valuation, agents):
            return stand_in

    with guided(Knowing()):
        assert maximin_share([object()], 2) is stand_in
        assert maximin_shares([[object()], [object()]]) == [stand_in, stand_in]
    with guided(Guide()):
        assert [share.lower for share in maximin_shares([[2, 3], [4, 5]])] == [2, 4]


def test_small_rows_do_not_load_numpy():
    values = [random_row(seed, 18, 1000) for seed in range(4)]
    code = (
        "import sys; from fairmms.shares import maximin_shares;"
        f"assert all(share.exact for share in maximin_shares({values}));"
        "assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, timeout=60)
