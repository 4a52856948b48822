from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import brute_force
from fairmms import InputError, InputWarning, Share, allocate, as_instance, audit, compare
from fairmms.running import catalogue
from fairmms.running.auditing import judge
from fairmms.valuations import BudgetAdditive

VALUES = {"Ann": {"x": 3, "y": 2, "z": 2}, "Bo": {"x": 3, "y": 2, "z": 2}}


@given(
    st.lists(st.lists(st.integers(0, 6), min_size=4, max_size=4), min_size=3, max_size=3),
    st.sampled_from(list(brute_force.allocations(3, 4))),
    st.sampled_from([1, -1]),
    st.sampled_from([Fraction(3, 4), 1, Fraction(4, 3)]),
)
def test_shares_and_ratios_against_brute_force(rows, bundles, sign, ratio):
    rows = [[sign * value for value in row] for row in rows]
    result = audit(rows, bundles, ratio=ratio)
    pairs = [
        (brute_force.worth(row, bundle), brute_force.share(row, 3))
        for row, bundle in zip(rows, bundles, strict=True)
    ]
    assert result.findings["mms"].holds == all(value >= ratio * share for value, share in pairs)
    ratios = [Fraction(value, share) for value, share in pairs if share]
    assert result.worst_ratio == (min if sign > 0 else max)(ratios, default=None)


@pytest.mark.parametrize(
    ("sign", "lower", "upper", "holds"),
    [
        (1, 3, 4, True),
        (1, 4, 5, None),
        (1, 5, 6, False),
        (-1, -5, -4, True),
        (-1, -4, -3, None),
        (-1, -3, -2, False),
    ],
)
def test_bounds_decide_only_when_both_agree(sign, lower, upper, holds):
    result = judge(as_instance([[4 * sign]]), [[0]], [Share(lower, upper, ())], Fraction(1))
    assert result.findings["mms"].holds is holds
    assert (result.findings["mms"].violation is None) == (holds is not False)
    ends = [Fraction(4 * sign, lower), Fraction(4 * sign, upper)]
    assert result.worst_ratio == (min(ends) if sign > 0 else max(ends))


@pytest.mark.parametrize(
    "allocation",
    [
        [[0], [2, 1]],
        [["x"], {"y", "z"}],
        {"Bo": ["z", "y"], "Ann": ["x"]},
        {0: [0], 1: [1, 2]},
        allocate(VALUES),
        allocate({"Ann": {"z": 2, "y": 2, "x": 3}, "Bo": VALUES["Bo"]}),
    ],
)
def test_forms_of_an_allocation(allocation):
    assert audit(VALUES, allocation).bundles == ((0,), (1, 2))


def test_numbers_that_may_be_names_or_positions_are_not_read_in_silence():
    values = {"Ann": {1: 5, 0: 1}, "Bo": {1: 5, 0: 1}}
    with pytest.warns(InputWarning, match="read as names"):
        assert audit(values, {"Ann": [1], "Bo": [0]}).values == (5, 1)
    with pytest.warns(InputWarning, match="read as positions"):
        assert audit(values, [[1], [0]]).values == (1, 5)


def test_a_matrix_is_not_taken_for_indices():
    with pytest.warns(InputWarning, match="matrix"):
        assert audit(VALUES, [[1, 0, 0], [0, 1, 1]]).bundles == ((0,), (1, 2))


def test_missing_and_repeated_items_are_findings():
    result = audit(VALUES, {"Ann": ["x", "x"]})
    assert (result.findings["complete"].items, result.findings["disjoint"].items) == ((1, 2), (0,))
    assert result.values == (3, 0)


@pytest.mark.parametrize(
    ("allocation", "message"),
    [
        ([[0, 1, 2]], "1 bundles for 2"),
        ([[1], [2, 3]], "no item 3; positions run from 0 to 2"),
        ([[-1], []], "no item -1"),
        ([[0.0], []], "no item 0.0"),
        ([[True], []], "no item True"),
        ({"Cy": []}, "no agent 'Cy'"),
        ({"Ann": ["x", "w"]}, "no item 'w'"),
        ({"Ann": "x"}, "not a list"),
        ({"Ann": {"x": 0.5}}, "not a list"),
    ],
)
def test_refusals(allocation, message):
    with pytest.raises(InputError, match=message):
        audit(VALUES, allocation)


@pytest.mark.parametrize(
    "values",
    [[[3, 3, 2, 2, 2]] * 2, [[-3, -3, -2, -2, -2]] * 2, [BudgetAdditive([3, 2, 2], 4)] * 2],
)
def test_compare_runs_all_that_apply(values):
    comparison = compare(values)
    fitting = [a.name for a in catalogue.BUILT_IN if a.kind == comparison.instance.kind]
    assert [entry.algorithm for entry in comparison.entries] == fitting
    for entry in comparison.entries:
        got = [brute_force.worth(values[0], bundle) for bundle in entry.allocation.bundles]
        assert entry.worst_ratio == Fraction(min(got), brute_force.share(values[0], 2))
        assert entry.total == sum(got)
        assert entry.allocation.guarantee == allocate(values, algorithm=entry.algorithm).guarantee


def test_compare_outlives_a_crash_and_an_interrupt():
    def crash(values):
        return 1 / 0

    def interrupt(values):
        raise KeyboardInterrupt

    entries = compare(VALUES, also=[crash, interrupt, lambda _: [[0, 1, 2], []]]).entries
    assert "ZeroDivisionError" in entries[-3].error
    assert entries[-2].error == "interrupted"
    assert (entries[-1].worst_ratio, entries[-1].ef1, entries[-1].efx) == (0, False, False)


def test_notebook_tables_escape_names():
    values = {"<b>Ann": {"<img src=x>": 1}}
    for result in (allocate(values), audit(values, [[0]])):
        html = result._repr_html_()
        assert "<table>" in html and "&lt;b&gt;Ann" in html and "<img" not in html
    assert "envy-graph" in compare(values)._repr_html_()


def test_a_group_that_holds_more_than_the_cap_allows_has_no_share():
    values = [[1, 2, 3, 4, 5, 6]] * 3
    findings = audit(values, [[0, 1, 2], [3, 4, 5], []], cap=2, notions=["pmms", "gmms"]).findings
    assert not findings["cap"].holds
    assert (findings["pmms"].violation.agent, findings["pmms"].violation.group) == (2, (0, 2))
    assert findings["gmms"].holds is False
