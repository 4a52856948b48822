"""What the checker cannot follow is never proved, however the function hides it."""

import builtins
import contextlib
import math
import os
import random
import time
from fractions import Fraction

import numpy as np
import pytest
from numpy.random import default_rng

import fairmms
from every_path import FINE, SMALL, always, failing_if, followed
from fairmms_proofs import check, worst_case

GENERATOR = random.Random(0)
OBSTACLES = [
    (lambda a, b: float(a), "float()"),
    (lambda a, b: math.sqrt(a), "float()"),
    (lambda a, b: {a: 1}, "hashing"),
    (lambda a, b: a // 2, "floor"),
    (lambda a, b: a % 2, "remainder"),
    (lambda a, b: a**0.5, "power"),
    (lambda a, b: int(a), "rounding"),
    (lambda a, b: f"{a}" == "7", "text"),
    (lambda a, b: a.denominator, "denominator"),
    (lambda a, b: np.array([a, b], dtype=float), "dtype=object"),
    (lambda a, b: np.random.normal(), "randomness"),
    (lambda a, b: np.random.default_rng().bit_generator, "randomness"),
    (lambda a, b: random.SystemRandom().gauss(), "randomness"),
    (lambda a, b: random.randrange(10**9), "options"),
    (lambda a, b: 2 * random.random(), "randomness"),
    (lambda a, b: GENERATOR.uniform(0, 1), "randomness"),
    (lambda a, b: fairmms.allocate([[a, b]]), "cannot follow"),
]


@pytest.mark.parametrize(("operation", "words"), OBSTACLES)
def test_an_obstacle_is_named_even_if_its_exception_is_caught(operation, words):
    def hiding(values):
        with contextlib.suppress(BaseException):
            operation(*values[0])
        return FINE

    verdict, found = followed(hiding)
    assert verdict == "undecided" and words in found.obstacle
    assert f"test_undecided.py, line {operation.__code__.co_firstlineno}" in found.obstacle


def test_an_obstacle_on_one_rare_path_is_enough():
    def rarely(values):
        return FINE if values[0][0] != 10**9 or float(values[0][1]) >= 0 else None

    assert check(rarely, always, **SMALL).verdict == "undecided"


def test_an_obstacle_in_a_predicate_counts_too():
    assert check(lambda _: FINE, lambda v, _: float(v[0][0]) >= 0, **SMALL).verdict == "undecided"
    result = check(lambda _: FINE, always, assume=lambda v: float(v[0][0]) < 0, **SMALL)
    assert result.verdict == "undecided"


def test_the_random_search_may_refute():
    result = check(lambda v: None if int(v[0][0] * v[1][1]) > 3 else FINE, always, **SMALL)
    (a, _), (_, d) = result.counterexample.values
    assert result.verdict == "refuted" and 3 < a * d <= 6


def test_state_between_calls_is_noticed():
    calls = []

    def counting(values):
        calls.append(None)
        return FINE if len(calls) < 10**6 else None

    assert "keeps state" in check(counting, always, **SMALL).reason


def test_a_result_that_differs_on_real_numbers_is_noticed():
    def peeking(values):
        return FINE if hasattr(values[0][0], "_form") else FINE[::-1]

    assert "another result on real numbers" in check(peeking, always, **SMALL).reason


def spinning(values):
    while True:
        pass


def counting_down(values):
    left = values[0][0]
    while left > 0:
        left -= 1
    return FINE


def halving(values):
    gap = values[0][0] + 1
    while gap > 0:
        gap /= 2


@pytest.mark.parametrize("function", [spinning, counting_down, halving])
@pytest.mark.slow
def test_a_loop_without_end_names_its_line(function):
    result = check(function, always, time_limit=4 if function is counting_down else 1.5, **SMALL)
    first = function.__code__.co_firstlineno
    assert result.verdict == "undecided"
    assert any(f"line {first + offset})" in result.reason for offset in (1, 2, 3))


def test_a_function_that_ends_its_process_proves_nothing():
    assert check(lambda _: os._exit(0), always, **SMALL).verdict == "undecided"


def test_a_time_limit_is_undecided():
    result = check("envy-graph", agents=4, items=9, ordered=True, time_limit=1)
    assert result.verdict == "undecided" and "time limit" in result.reason
    assert not result


@pytest.mark.parametrize(
    "draw",
    [
        random.random,
        np.random.random,
        np.random.default_rng(0).random,
        lambda: default_rng().random(),
    ],
)
def test_a_draw_that_goes_past_the_stand_ins_is_noticed(draw):
    class Algorithm:
        source = staticmethod(draw)

        def __call__(self, values):
            return FINE if self.source() < 2 else None

    def by_default(values, source=draw):
        return FINE if source() < 2 else None

    assert [followed(f)[0] for f in (Algorithm(), by_default)] == ["undecided", "undecided"]


def test_a_branch_that_only_real_numbers_take_is_noticed():
    is_real = failing_if(lambda a, b, c, d: builtins.type(a) is Fraction and a == 12345)
    verdict, found = followed(is_real)
    assert verdict == "undecided" and "another branch on real numbers" in found.obstacle


@pytest.mark.parametrize("make", [random.Random, lambda seed: np.random.default_rng(seed)])
def test_a_seed_that_changes_is_noticed(make):
    def seeding(values):
        return FINE if make(time.time_ns()).random() < 2 else None

    assert "seed changes" in followed(seeding)[1].obstacle


def test_the_time_limit_covers_loading(tmp_path):
    (tmp_path / "script.py").write_text("while True:\n    pass\n")
    result = check(f"{tmp_path}/script.py:f", time_limit=0.5, **SMALL)
    assert result.verdict == "undecided" and "loading" in result.reason


def test_a_worst_case_that_needs_another_best_partition_is_undecided():
    real = fairmms.maximin_share([1, 1], 2).partition

    def trusting(values):
        return FINE if fairmms.maximin_share(values[0], 2).partition == real else [[], [0, 1]]

    result = worst_case(trusting, assume=lambda v: v == [[1, 1], [1, 1]], **SMALL)
    assert (result.verdict, result.lower, result.upper) == ("undecided", 0, 1)


def test_a_failure_that_needs_another_best_partition_is_no_refutation():
    def trusting(values):
        return fairmms.maximin_share(values[0], 2).partition

    def as_it_really_is(values, bundles):
        return bundles == [[0], [1]] or bundles == [[1], [0]]

    result = check(trusting, as_it_really_is, assume=lambda v: v[0][0] == 0 == v[0][1], **SMALL)
    real = [*map(list, fairmms.maximin_share([0, 0], 2).partition)]
    assert result.verdict == ("undecided" if as_it_really_is(None, real) else "refuted")
