"""The steps as sentences: each gives its reason, and values in the user's own units."""

from dataclasses import replace
from fractions import Fraction

import pytest

import fairmms
from fairmms import allocate
from fairmms.algorithms import EnvyGraph, record, threshold_search, tracing
from fairmms.algorithms.blocks.bag_steps import Restart
from fairmms.algorithms.blocks.passing_on import pass_on_forbidden
from fairmms.valuations import BudgetAdditive


def told(values, algorithm=None, **options):
    rows = dict(zip("ABC", values, strict=False))
    if isinstance(values[0], list):
        rows = {agent: dict(zip("uvwxyz", row, strict=False)) for agent, row in rows.items()}
    return allocate(rows, algorithm=algorithm, trace=True, **options).explain()


def test_steps_are_recorded_only_on_request():
    assert allocate([[1, 2], [2, 1]]).steps == ()


def test_goods():
    assert told([[0.5, 4, 1, 0], [2, 2, "7/3", 0]]) == [
        "nobody envies A, so she receives ordered good 0, worth 4; she now has 4",
        "nobody envies B, so she receives ordered good 1, worth 2; she now has 2",
        "nobody envies B, so she receives ordered good 2, worth 2; she now has 4",
        "nobody envies A and A envies nobody, so she receives ordered item 3, worth 0; she "
        "now has 4",
        "A holds ordered good 0, worth 4, so she picks the best one left: v, worth 4",
        "B holds ordered good 1, worth 2, so she picks the best one left: w, worth 7/3",
        "B holds ordered good 2, worth 2, so she picks the best one left: u, worth 2",
        "A holds ordered good 3, worth 0, so she picks the best one left: x, worth 0",
    ]


def test_chores():
    assert told([[3, 1, 1, 0], [2, 2, 2, 0]], chores=True) == [
        "A envies nobody, so she receives ordered chore 0, worth -3; she now has -3",
        "B envies nobody, so she receives ordered chore 1, worth -2; she now has -2",
        "B envies nobody, so she receives ordered chore 2, worth -2; she now has -4",
        "envy cycle B -> A -> B, so each takes the bundle that she envies: B from -4 to -2, A "
        "from -3 to -2",
        "nobody envies A and A envies nobody, so she receives ordered item 3, worth 0; she "
        "now has -2",
        "A holds ordered chore 3, worth 0, so she picks the best one left: x, worth 0",
        "A holds ordered chore 2, worth -1, so she picks the best one left: w, worth -1",
        "A holds ordered chore 1, worth -1, so she picks the best one left: v, worth -1",
        "B holds ordered chore 0, worth -2, so she picks the best one left: u, worth -2",
    ]


def test_a_cycle_of_ties_names_the_tie_rule():
    assert [step for step in told([[2, 1, 1, 0], [5, 1, 1, 0]]) if "cycle" in step] == [
        "envy cycle B -> A -> B, so each takes the bundle that she envies: B from 2 to 5, A "
        "from 2 to 2 (by the tie rule)",
    ]


def test_top_trading_names_the_chores():
    assert told([[3, 1, 1], [1, 3, 1]], "top-trading", chores=True) == [
        "A envies nobody, so she receives u, worth -3; she now has -3",
        "B envies nobody, so she receives v, worth -3; she now has -3",
        "envy cycle A -> B -> A, so each takes the bundle that she envies: A from -3 to -1, B "
        "from -3 to -1",
        "A envies nobody, so she receives w, worth -1; she now has -2",
    ]


def test_thresholds():
    values = [BudgetAdditive(row, 99) for row in ([1] * 9, [9, *[0] * 8], [2] * 9)]
    assert told(values) == [
        "A's threshold starts a step below her value for all goods, at about 8.97",
        "B values fewer goods than there are agents, so her threshold is 0",
        "C's threshold starts a step below her value for all goods, at about 17.94",
        "each agent needs 0.2107 of her threshold: 1.89 for A, 0 for B, 3.78 for C",
        "B needs 0, so she takes just item 0, worth 9",
        "on her turn A picks item 1, which adds most to her bundle: 1",
        "on her turn C picks item 2, which adds most to her bundle: 2",
        "on her turn A picks item 3, which adds most to her bundle: 1",
        "on her turn C picks item 4, which adds most to her bundle: 2",
        "on her turn A picks item 5, which adds most to her bundle: 1",
        "on her turn C picks item 6, which adds most to her bundle: 2",
        "on her turn A picks item 7, which adds most to her bundle: 1",
        "on her turn C picks item 8, which adds most to her bundle: 2",
    ]


def test_a_threshold_that_drops():
    values = [BudgetAdditive([1] * 5, 99)] * 5
    skipping, plain = (allocate(values, algorithm=a, trace=True) for a in (None, threshold_search))
    assert [skipping.explain()[5], plain.explain()[11]] == [
        "agent 0 got only 1 in the last run, so her threshold drops 15 steps to about 4.74",
        "agent 0 got only 1 in the last run, so her threshold drops 1 step to about 4.97",
    ]


def test_a_lone_agent_takes_the_rest():
    assert told([BudgetAdditive([9, *[1] * 6], 99), BudgetAdditive([1] * 7, 5.5)])[-1:] == [
        "only B takes turns, so she takes the rest: item 1, item 2, item 3, item 4, item 5, "
        "item 6; she now has 5.5",
    ]


@pytest.mark.parametrize(
    ("algorithm", "chores", "first"),
    [
        (
            "seven-ninths",
            False,
            "A needs about 0.544 or more, so she accepts ordered good 0, worth 0.7",
        ),
        ("first-fit", True, "A needs -0.8 or more, so she accepts ordered chores 0, 3, worth -0.8"),
        ("round-robin", False, "on her turn A picks u, which adds most to her bundle: 0.7"),
    ],
)
def test_the_later_algorithms(algorithm, chores, first):
    assert told([[0.7, 0.4, 0.2, 0.1]] * 2, algorithm, chores=chores)[0] == first


def test_an_empty_bag_and_a_restart():
    assert "B needs -1 or more, so she accepts nothing, worth 0" in told(
        [[7], ["7/8"]], "first-fit", chores=True
    )
    restart = Restart((0, 2), (Fraction(1, 3), 9, 2)).tell("ABC", "")
    assert restart == (
        "start again, with lower thresholds for those who got too little: "
        "about 0.333 for A, 2 for C"
    )


def test_no_reason_is_made_up_for_a_choice_of_the_user():
    graph = EnvyGraph([[2, 1], [2, 1]])
    with tracing() as steps:
        graph.give(0, to=0)
        graph.give(1, to=0)
    assert steps[1].tell("AB", "xy") == "A receives ordered good 1, worth 1; she now has 3"


def test_a_user_s_own_step_is_told():
    class Hoard:
        def tell(self, agents, items):
            return f"{agents[0]} hoards {items[-1]}"

    def hoard(values):
        record(Hoard)
        return [[0, 1], []]

    assert told([[1, Fraction(1, 3)]] * 2, hoard) == ["A hoards v"]


def test_a_forbidden_good_goes_to_the_first_of_those_who_value_it_most():
    instance = fairmms.as_instance([[0, 5, 0], [1, 1, 0], [3, 1, 2], [3, 1, 2]])
    instance = replace(instance, forbidden=frozenset({(0, 0), (1, 2)}))
    with tracing() as steps:
        assert pass_on_forbidden(instance, [[0, 1], [2], [], []]) == ((1,), (), (0, 2), ())
    assert [step.tell("ABCD", "xyz") for step in steps] == [
        "x is forbidden to A, so she passes it on to C",
        "z is forbidden to B, so she passes it on to C",
    ]
