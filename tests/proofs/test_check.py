"""Verdicts of the checker on functions that it can follow."""

import copy
import heapq
import json
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import brute_force
import fairmms
from every_path import FINE, LOST, SMALL, always, failing_if, followed
from fairmms.algorithms.later.round_robin import round_robin
from fairmms.fairness import ef1_violation
from fairmms.formats import read_instance
from fairmms_proofs import assert_holds, check, worst_case


@pytest.mark.parametrize(
    "condition",
    [
        lambda a, b, c, d: a == 12345 and b == a / 7,
        lambda a, b, c, d: abs(a - d) == 1000 and min(b, c) > max(a, d),
        lambda a, b, c, d: sorted([a, b, c, d])[1] * 3 == 2 * sum([a, d]) > 10**9,
        lambda a, b, c, d: 0 < a < Fraction(1, 10**12),
        lambda a, b, c, d: Fraction(a + b, 3) == 41 and not d and c,
        lambda a, b, c, d: heapq.nlargest(2, [a, b, c])[1] == 977 - d,
        lambda a, b, c, d: (a, b) == (c + 5, d + 6) and isinstance(a, Fraction),
        lambda a, b, c, d: copy.deepcopy([a])[0] == 99 and a < float("inf"),
        lambda a, b, c, d: 99 in [a, b] and (c - c + 2) * d == 14,
    ],
)
def test_a_needle_in_one_path_is_found(condition):
    verdict, result = followed(failing_if(condition))
    assert verdict == "refuted"
    assert condition(*(Fraction(v) for row in result.counterexample.values for v in row))


@pytest.mark.parametrize(
    "condition",
    [
        lambda a, b, c, d: a > b > c > a,
        lambda a, b, c, d: a + b < max(a, b),
        lambda a, b, c, d: abs(a - b) > a + b,
        lambda a, b, c, d: a != a or a == "text" or isinstance(a, int | float),
        lambda a, b, c, d: a > float("inf") or a < float("-inf") or a == float("nan"),
    ],
)
def test_an_impossible_path_is_no_refutation(condition):
    assert followed(failing_if(condition))[0] == "proved"


@settings(max_examples=25)
@given(st.lists(st.tuples(*[st.integers(-1, 1)] * 4, st.booleans()), min_size=1, max_size=4))
def test_feasibility_agrees_with_a_grid(inequalities):
    def condition(*values):
        sums = [(sum(map(lambda c, v: c * v, cs, values)), s) for *cs, s in inequalities]
        return all(total > 0 if strict else total >= 0 for total, strict in sums)

    verdict, result = followed(failing_if(condition))
    if verdict == "refuted":
        assert condition(*(v for row in result.counterexample.values for v in row))
    else:
        assert verdict == "proved"
        assert not any(condition(*point) for point in product(range(6), repeat=4))


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        ([[0], []], "given to nobody"),
        ([[0, 1], [1]], "given twice"),
        ([[0, 1], [2]], "does not exist"),
        ([[0, 1]], "1 bundles for 2 agents"),
        (None, "expected one bundle"),
    ],
)
def test_what_is_no_allocation_refutes(returned, words):
    result = check(lambda values: returned if values[0][0] == 77 else FINE, always, **SMALL)
    assert result.verdict == "refuted" and words in result.reason


@pytest.mark.parametrize("error", [ZeroDivisionError, SystemExit, KeyboardInterrupt])
def test_a_crash_refutes_and_names_the_line(error):
    def crashing(values):
        if values[1][1] == 3 * values[0][0] > 0:
            raise error
        return FINE

    result = check(crashing, always, **SMALL)
    assert result.verdict == "refuted"
    assert f"test_check.py, line {crashing.__code__.co_firstlineno + 2}" in result.reason
    assert result.counterexample.values == ((1, 0), (0, 3))


def test_every_choice_is_followed():
    result = check(lambda _: fairmms.choose([FINE, FINE, LOST, FINE]), always, **SMALL)
    assert result.counterexample.choices == (2,)


@pytest.mark.parametrize("chores", [False, True])
@pytest.mark.parametrize(
    ("claim", "verdict"),
    [("ef1", "proved"), ("efx", "refuted"), ("envy-free", "refuted"), ("proportional", "refuted")],
)
def test_the_notions_on_round_robin(claim, verdict, chores):
    assert check("round-robin", claim, agents=2, items=3, chores=chores).verdict == verdict


def test_a_share_counterexample_holds_up_against_brute_force():
    found = check(round_robin, ratio="3/4", agents=2, items=4).counterexample
    row = found.values[found.agent]
    assert found.share == brute_force.share(row, 2)
    assert brute_force.worth(row, found.allocation[found.agent]) < Fraction(3, 4) * found.share
    assert all(type(value) is int and value <= 3 for row in found.values for value in row)


def test_a_users_claim_may_call_the_fairness_tests():
    assert check(round_robin, lambda v, b: ef1_violation(v, b) is None, agents=2, items=3)


def test_a_function_may_change_its_input():
    def erasing(values):
        values[1][:] = [0, 0]
        return [[0, 1], []]

    assert check(erasing, "ef1", **SMALL).verdict == "refuted"


def test_an_assumption_narrows_the_scope():
    def level(values):
        return all(row[0] == row[1] for row in values)

    assert check(round_robin, "envy-free", **SMALL).verdict == "refuted"
    result = check(round_robin, "envy-free", assume=level, **SMALL)
    assert result.verdict == "proved" and "assuming level" in result.scope


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"assume": lambda values: values[0][0] < 0}, "no instance meets"),
        ({"assume": lambda values: None}, "True or False"),
        ({"claim": lambda values, bundles: bundles[5]}, "IndexError"),
        ({"claim": "fair"}, "no claim 'fair'"),
        ({"claim": "pareto", "ratio": 1}, "not with pareto"),
        ({"agents": 0}, "number of agents"),
        ({"time_limit": -1}, "time limit"),
        ({"submodular": True, "chores": True}, "for goods"),
    ],
)
def test_bad_questions_are_errors(options, words):
    with pytest.raises(fairmms.InputError, match=words):
        check(round_robin, **SMALL | options)


def cut_and_choose(values):
    first, second = fairmms.maximin_share(values[0], 2).partition
    if fairmms.value_of(values[1], first) > fairmms.value_of(values[1], second):
        return [second, first]
    return [first, second]


@pytest.mark.parametrize("chores", [False, True])
def test_a_function_may_ask_for_a_partition(chores):
    assert check(cut_and_choose, agents=2, items=4, chores=chores)


def test_an_unknown_share_is_neither_too_high_nor_too_low():
    def wrong_share(values):
        a, b, c = values[0]
        share = fairmms.maximin_share(values[0], 2).lower
        return [[0, 1, 2], []] if share == min(a, b + c) else None

    assert check(wrong_share, always, agents=2, items=3, ordered=True)
    assert check(wrong_share, always, agents=2, items=3).verdict == "refuted"


def test_dividing_a_share_stays_exact():
    def thirds(values):
        share = fairmms.maximin_share(values[0], 2).lower
        return FINE if isinstance(share / 3, Fraction) else LOST

    assert check(thirds, always, **SMALL)
    assert fairmms.allocate([[1, 1], [1, 1]], algorithm=thirds).bundles == ((0,), (1,))


def test_oracles_are_submodular_and_need_not_be_additive():
    def unless(condition):
        return lambda valuations: LOST if condition(valuations[0]) else FINE

    superadditive = unless(lambda f: f([0, 1]) > f([0]) + f([1]) or f([0, 1]) < f([1]))
    assert check(superadditive, always, submodular=True, **SMALL)
    result = check(unless(lambda f: f([0, 1]) < f([0]) + f([1])), always, submodular=True, **SMALL)
    assert result.counterexample.values[0] == (0, 1, 1, 1)


def test_two_jobs_follow_the_same_paths():
    one, two = (check("envy-graph", agents=2, items=5, ordered=True, jobs=k) for k in (1, 2))
    assert one and two and one.paths == two.paths


def test_the_assertion_helper_shows_the_counterexample():
    assert_holds(round_robin, "ef1", agents=2, items=3)
    with pytest.raises(AssertionError, match=r"(?s)refuted.*agent 1 envies agent 0"):
        assert_holds(round_robin, "efx", agents=2, items=3, jobs=1)


def test_a_saved_counterexample_opens(tmp_path):
    result = check("round-robin", "efx", agents=2, items=3, chores=True)
    result.save(tmp_path / "found.json")
    assert tuple(read_instance(tmp_path / "found.json").values) == result.counterexample.values
    assert json.loads((tmp_path / "found.json").read_text())["format"] == 1


@pytest.mark.parametrize(("chores", "ratio"), [(False, Fraction(5, 6)), (True, Fraction(7, 6))])
@pytest.mark.slow
def test_the_worst_case_of_the_envy_graph_is_that_of_scheduling(chores, ratio):
    result = worst_case("envy-graph", agents=2, items=5, ordered=True, chores=chores)
    assert (result.ratio, result.attained) == (ratio, True)


def test_the_worst_case_under_an_assumption():
    def distinct(values):
        return values[0][0] > values[1][0]

    result = worst_case("envy-graph", agents=2, items=5, ordered=True, assume=distinct)
    found = result.counterexample
    row = found.values[found.agent]
    achieved = Fraction(brute_force.worth(row, found.allocation[found.agent]))
    assert result.ratio == achieved / brute_force.share(row, 2) == Fraction(5, 6)


def test_a_worst_ratio_that_is_only_approached():
    def positive(values):
        return all(value > 0 for row in values for value in row)

    result = worst_case(lambda _: [[2], [0, 1]], agents=2, items=3, assume=positive)
    assert (result.ratio, result.attained) == (0, False)
    row = result.counterexample.values[0]
    assert 0 < Fraction(row[2]) / brute_force.share(row, 2) < Fraction(1, 100)


@pytest.mark.slow
def test_the_worst_case_of_a_function_that_compares_shares():
    result = worst_case("first-fit", agents=2, items=6, ordered=True, chores=True)
    assert result.ratio == Fraction(8, 7)


def test_a_time_limit_leaves_an_interval():
    result = worst_case("envy-graph", agents=4, items=9, ordered=True, time_limit=1)
    assert (result.verdict, result.ratio, result.lower) == ("undecided", None, Fraction(8, 11))
    assert result.upper is None or Fraction(4, 5) <= result.upper <= 1
