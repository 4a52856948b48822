"""The errata are fair to the paper, and their former names keep working."""

import re
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

import brute_force
from fairmms.majorization import majorization_violation
from fairmms_proofs import prove
from fairmms_proofs.paper import CLAIMS
from fairmms_proofs.paper.envy_graph.history import History, confirm_legal

ERRATA = [claim for claim in CLAIMS if claim.category]
RELEASED = [
    "goods-bound-as-printed",
    "large-goods-pair-as-printed",
    "small-good-exists-as-printed",
    "goods-average-as-printed",
    "majorization-as-printed",
    "uncrossing-as-printed",
    "chores-picking-as-printed",
    "chores-spread-as-printed",
    "chores-pairing-as-printed",
    "chores-count-as-printed",
    "chores-algebra-as-printed",
    "chores-last-line-as-printed",
    "round-robin-stops-as-printed",
    "round-robin-picks-as-printed",
    "threshold-search-zero-share",
    "threshold-search-stop-as-printed",
    "threshold-search-large-delta",
    "submodular-example-as-printed",
]


@pytest.fixture(scope="module")
def results():
    return {result.claim: result for result in prove(*RELEASED, jobs=1)}


def test_each_released_name_gets_its_verdict_under_that_name(results):
    assert {name: r.verdict for name, r in results.items()} == dict.fromkeys(RELEASED, "refuted")


def test_a_former_name_comes_with_what_it_means(results):
    note = results["majorization-as-printed"].note
    assert "Claim 3 is true as printed" in note and "majorization-of-any-goods" in note


def test_no_two_claims_share_a_name_present_or_former():
    names = [name for claim in CLAIMS for name in (claim.name, *claim.former_names)]
    assert len(names) == len(set(names))


def test_whatever_is_refuted_about_the_paper_has_a_category():
    assert [c for c in CLAIMS if c.expected == "refuted" and c.paper] == ERRATA


@pytest.mark.parametrize("claim", ERRATA, ids=lambda claim: claim.name)
def test_no_erratum_reads_as_the_refutation_of_a_true_statement(claim):
    numbered = r"(Theorem|Lemma|Claim|Proposition|Corollary) \d"
    assert not any(re.match(numbered, text) for text in (*claim.paper, claim.statement))
    if claim.category == "pitfall":
        assert "printed" not in claim.name + claim.statement and "not an error" in claim.note


def test_the_witness_for_free_chores_lies_in_case_two(results):
    found = results["chores-spread-as-printed"].counterexample
    row, agents = found.values[0], len(found.values)
    earlier, last = found.allocation[0]
    assert 3 * row[last] < brute_force.share(row, agents) and earlier >= agents


def test_the_crossed_pairs_are_of_large_goods(results):
    (row,) = results["uncrossing-as-printed"].counterexample.values
    assert max(row) < 2 * min(row)


@pytest.mark.parametrize("name", ["small-good-exists-as-printed", "goods-average-as-printed"])
def test_slips_on_goods_do_not_depend_on_ties(results, name):
    assert all(len(set(row)) == len(row) for row in results[name].counterexample.values)


@pytest.mark.parametrize("name", ["large-goods-pair-as-printed", "goods-average-as-printed"])
def test_steps_that_need_a_small_good_have_one(results, name):
    found = results[name].counterexample
    assert 2 * min(found.values[0]) <= brute_force.worth(found.values[0], found.allocation[0])


def test_the_stopping_test_is_refuted_by_a_run_that_keeps_the_theorem(results):
    found = results["threshold-search-stop-as-printed"].counterexample
    row = found.values[0]
    value = brute_force.worth(row, found.allocation[0])
    ladder = (sum(row) / Fraction(301, 300) ** steps for steps in range(1, 100))
    threshold = next(each for each in ladder if value >= Fraction(21, 100) * each)
    assert max(row) <= value < Fraction(2107, 10000) * threshold
    assert value == brute_force.share(row, len(found.values))


@pytest.mark.slow
def test_distinct_values_keep_the_bound_and_no_better_one():
    def verdict(**options):
        return prove("goods-bound-distinct-values", jobs=1, **options)[0].verdict

    assert (verdict(), verdict(ratio="9/10")) == ("proved", "refuted")


def test_with_ties_a_legal_run_on_three_equal_goods_breaks_claim_3():
    values = [[1, 1, 1], [0, 0, 0], [0, 0, 0]]
    run = History(joins=(0, 1, 1), holds=((0, 1, 2),) * 4)
    confirm_legal(values, run, chores=False, ranked=False)
    worths = [brute_force.worth(values[0], bundle) for bundle in run.bundles(3)]
    assert worths == [1, 2, 0] and majorization_violation([1, 1, 1], worths) is not None


@pytest.mark.parametrize(
    ("name", "agents", "items", "verdict"),
    [
        ("majorization-any-ties", 3, 3, "refuted"),
        ("majorization-any-ties", 2, 1, "undecided"),
        ("third-good-always-exists", 2, 4, "refuted"),
        ("third-good-always-exists", 2, 5, "undecided"),
        ("last-chore-always-exists", 2, 3, "refuted"),
        ("last-chore-always-exists", 1, 2, "undecided"),
    ],
)
def test_an_erratum_is_refuted_only_where_it_can_fail(name, agents, items, verdict):
    assert prove(name, agents=agents, items=items, jobs=1)[0].verdict == verdict


def test_in_lemma_6_the_index_n_names_the_same_pair_as_the_next_index():
    """Count the set S of the paper's proof, whose chores are numbered from 1."""
    for agents, index in combinations_with_replacement(range(1, 9), 2):
        chores = range(2 * agents - index + 2, index + 1)
        assert (len(chores) == 2 * index - 2 * agents - 1) == (index > agents)
        pair = {2 * agents - index + 1, index}
        assert (pair == {agents, agents + 1}) == (index in (agents, agents + 1))
