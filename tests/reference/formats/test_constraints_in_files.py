"""Forbidden pairs and caps, from cells, from `--forbid`, and from fairpyx's and PrefLib's files."""

import json

import pytest

from fairmms import InputError, as_instance
from sheets import advice, as_text, as_workbook, grid


@pytest.mark.parametrize(
    ("text", "options", "values", "forbidden"),
    [
        ("h,a,b / A,x,3 / B,1,X", {}, ((0, 3), (1, 0)), {(0, 0), (1, 1)}),
        ("A,x,x,3 / B,1,2,4", {}, ((0, 0, 3), (1, 2, 4)), {(0, 0), (0, 1)}),
        ("x,3 / 1,6", {}, ((0, 3), (1, 6)), {(0, 0)}),
        ("a,b / x,3 / x,6 / 2,1", {}, ((0, 3), (0, 6), (2, 1)), {(0, 0), (1, 0)}),
        ("h,a,b / A,x,3 / B,x,6", {}, ((0, 3), (0, 6)), {(0, 0), (1, 0)}),
        ("h,a,b,c / A,x,3,1 / B,,6,2", {}, ((0, 3, 1), (0, 6, 2)), {(0, 0)}),
        ("h,x,y / x,5,x / y,1,6", {}, ((5, 0), (1, 6)), {(0, 1)}),
        ("x,5,3 / y,1,6", {}, ((5, 3), (1, 6)), set()),
        ("h,A,B / a,5,x / b,3,6", {"layout": "columns"}, ((5, 3), (0, 6)), {(1, 0)}),
        ("A,x,x / A,y,3 / B,x,1 / B,y,6", {}, ((0, 3), (1, 6)), {(0, 0)}),
        ("h,a,b,c / A,1,x,3 / B,1,2,x", {"ignore": ["b"]}, ((1, 3), (1, 0)), {(1, 1)}),
        ("h,a,b / A,x,3 / B,1,6", {"chores": True}, ((0, -3), (-1, -6)), {(0, 0)}),
        (
            "h,a,b / A,x,1 / B,1,2",
            {"chores": True, "scoring": "4,9"},
            ((0, -4), (-4, -9)),
            {(0, 0)},
        ),
        ("h,9:00,b / A:1,5,3 / B,1,6", {"forbid": ["A:1:9:00"]}, ((0, 3), (1, 6)), {(0, 0)}),
    ],
)
def test_a_forbidden_item_counts_zero(read, text, options, values, forbidden):
    for content in (as_text(grid(text)), as_workbook(grid(text))):
        instance = read(content, **options)
        assert (instance.values, instance.forbidden) == (values, forbidden)


def test_marks_alone_are_no_values(read):
    with pytest.raises(InputError, match="marks and no numbers"):
        read("name,a,b\nA,x,\nB,x,x\n")


def test_the_advice_for_a_chore_without_a_cost(read):
    content = "h,bins,the car\nAna,3,\nBo,,5\n"
    with pytest.raises(InputError, match="write x") as refusal:
        read(content, chores=True)
    (options,) = advice(str(refusal.value))
    assert read(content, chores=True, **options).forbidden == {(0, 1), (1, 0)}


@pytest.mark.parametrize(
    ("pair", "message"), [("A", "AGENT:ITEM"), ("C:a", "no agent 'C'"), ("A:c", "no item 'c'")]
)
def test_a_bad_pair(read, pair, message):
    with pytest.raises(InputError, match=message):
        read("h,a,b\nA,1,2\n", forbid=[pair])


def test_constraints_outlast_the_reading_as_chores(read):
    assert as_instance(read("h,a,b\nA,x,2\n"), chores=True).forbidden == {(0, 0)}


NAMED = {"valuations": {"A": {"a": 5, "b": 3}, "B": {"a": 1, "b": 6}}}


@pytest.mark.parametrize(
    ("document", "cap"),
    [
        (NAMED | {"agent_conflicts": {"B": ["a"]}, "agent_capacities": {"A": 1, "B": 1}}, 1),
        (NAMED | {"agent_conflicts": {"B": ["a"]}, "agent_capacities": {"A": 1, "B": 2}}, None),
        (NAMED | {"agent_conflicts": {"B": ["a"]}, "agent_capacities": {"A": 1}}, None),
        ({"valuations": [[5, 3], [1, 6]], "agent_conflicts": [[], [0]], "agent_capacities": 2}, 2),
    ],
)
def test_fairpyx_constraints_are_taken_on_request(read, document, cap):
    plain = read(json.dumps(document))
    assert (plain.values, plain.forbidden, plain.cap) == (((5, 3), (1, 6)), set(), None)
    assert "--constraints" in read.warnings
    asked = read(json.dumps(document), constraints=True)
    assert (asked.values, asked.forbidden, asked.cap) == (((5, 3), (0, 6)), {(1, 0)}, cap)
    assert ("agent_capacities" in read.warnings) == (cap is None)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"agent_conflicts": {"C": ["a"]}}, "no agent 'C'"),
        ({"agent_conflicts": {"A": ["c"]}}, "no item 'c'"),
        ({"agent_conflicts": {"A": "a"}}, "a list of items"),
        ({"agent_capacities": 1.5}, "not a whole number"),
        ({"agent_capacities": 0}, "capacity of 0"),
    ],
)
def test_bad_fairpyx_constraints(read, fields, message):
    with pytest.raises(InputError, match=message):
        read(json.dumps(NAMED | fields), constraints=True)


def test_preflib_conflicts_are_taken_on_request(read):
    head = "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 3\n"
    bids = f"{head}# CATEGORY NAME 3: Conflict\n1: 1,2,{{}}\n1: 3,1,2\n"
    assert not read(bids).forbidden
    assert "--constraints" in read.warnings
    assert read(bids, constraints=True).forbidden == {(0, 2), (1, 1)}
