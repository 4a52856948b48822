"""Shares of value oracles."""

import itertools
import random
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

import brute_force
from fairmms import maximin_share
from fairmms.shares import maximin_shares
from fairmms.shares.dealing import deal, dealt_share
from fairmms.shares.submodular import SubmodularSearch
from fairmms.valuations import Oracle


def coverage(sets, base=0):
    return Oracle(lambda bundle: base + len(set().union(*(sets[at] for at in bundle))), len(sets))


def budgeted(row, budget):
    return Oracle(lambda bundle: min(budget, sum(row[item] for item in bundle)), len(row))


def random_coverage(seed, items, points):
    chance = random.Random(seed)
    sizes = [chance.randint(1, points // 3) for _ in range(items)]
    return coverage([set(chance.sample(range(points), size)) for size in sizes])


oracles = st.one_of(
    st.builds(
        coverage,
        st.lists(st.sets(st.integers(0, 7), max_size=4), min_size=1, max_size=6),
        st.sampled_from([0, 0, Fraction(1, 2)]),
    ),
    st.builds(budgeted, st.lists(st.integers(0, 12), min_size=1, max_size=6), st.integers(0, 30)),
)


def assert_true(share, oracle, agents, truth):
    assert len(share.partition) == agents
    assert sorted(item for bundle in share.partition for item in bundle) == list(range(len(oracle)))
    assert min(map(oracle, share.partition)) == share.lower <= truth <= share.upper


@settings(max_examples=200)
@given(oracles, st.integers(1, 3))
def test_shares_agree_with_brute_force(oracle, agents):
    truth = brute_force.share(oracle, agents)
    share = maximin_share(oracle, agents)
    assert share.exact
    assert_true(share, oracle, agents, truth)
    assert_true(maximin_share(oracle, agents, time_limit=0), oracle, agents, truth)


def test_the_search_is_true_at_every_step_even_without_greedy_picks(monkeypatch):
    for seed in range(24):
        if seed == 12:
            monkeypatch.setattr(SubmodularSearch, "_greedy", lambda self: iter(()))
        oracle = random_coverage(seed, 7, 15)
        truth = brute_force.share(oracle, 3)
        search = SubmodularSearch(oracle, dealt_share(oracle, deal(7, 3)))
        # It may be dropped and begun again.
        for _ in itertools.chain(itertools.islice(search.closing(), seed), search.closing()):
            assert_true(search.share(oracle), oracle, 3, truth)
        assert search.closed


def test_an_additive_oracle_has_the_share_of_its_row():
    chance = random.Random(0)
    for agents in 2, 3, 4, 5, 6:
        row = [chance.randint(0, 200) for _ in range(13)]
        share = maximin_share(budgeted(row, sum(row)), agents)
        assert share.lower == share.upper == maximin_share(row, agents).lower


def test_an_interrupt_inside_the_oracle_gives_bounds_for_all():
    inner, calls = random_coverage(0, 200, 3000), itertools.count()

    def impatient(bundle):
        if next(calls) == 150:
            raise KeyboardInterrupt
        return inner(bundle)

    shares = maximin_shares([Oracle(impatient, 200) for _ in range(10)])
    assert next(calls) == 151
    for share in shares:
        assert min(map(inner, share.partition)) == share.lower < share.upper


def test_a_share_is_not_exact_on_the_strength_of_samples():
    """Two sets of 9 items are worth one more than the others, and no sample meets either."""
    special = frozenset(random.Random(1).sample(range(18), 9))
    lucky = {special, frozenset(range(18)) - special}

    def value(bundle):
        return len(bundle) + (bundle in lucky)

    assert maximin_share(Oracle(value, 18, submodular=True), 2).upper == 9
    share = maximin_share(Oracle(value, 18), 2)
    assert share.lower == share.upper == 10


def test_a_share_that_cannot_be_confirmed_comes_as_bounds(monkeypatch):
    monkeypatch.setattr("fairmms.shares.submodular.CONFIRMING", 10_000)
    share = maximin_share(Oracle(len, 30), 3)
    assert share.lower == 10 < share.upper
    assert maximin_share(Oracle(len, 30, submodular=True), 3).upper == 10
