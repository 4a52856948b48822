"""`--feasible` and `--bivalued` in `check`, `implies` and `exists`, against brute force."""

import itertools
import random
from fractions import Fraction

import pytest

import fairmms
from brute_force import allocations, worth
from every_path import failing_if, followed
from fairmms_proofs import check, exists, implies
from fairmms_proofs.relations.deciding import Worker
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.implication import Implication
from fairmms_proofs.relations.inquiry import inquire
from fairmms_proofs.relations.local_search import annealed, by_way_of_ratio_one
from fairmms_proofs.relations.row_by_row import RowByRow

SETS = [frozenset(each) for size in range(4) for each in itertools.combinations(range(3), size)]


def has_shares(values, bundles, feasible):
    splits = [split for split in allocations(len(values), len(values[0])) if fits(split, feasible)]
    shares = (max(min(worth(row, b) for b in split) for split in splits) for row in values)
    return all(
        worth(row, b) >= share for row, b, share in zip(values, bundles, shares, strict=True)
    )


def is_ef1(values, bundles, _feasible):
    return all(
        worth(row, own) >= worth(row, other) - max((row[g] for g in other), default=0)
        for row, own in zip(values, bundles, strict=True)
        for other in bundles
    )


def fits(bundles, feasible):
    return all(feasible(frozenset(bundle)) for bundle in bundles)


def solved(sort, notions, **flags):
    """The solver's counterexample, or `None` for a proof."""
    worker = Worker(sort, inquire(notions, 2, 3, None, None, flags))
    findings = [worker.settle(case, True)[0] for case in filter(None, sort.cases(worker.inquiry))]
    assert not any(each.obstacle for each in findings)
    return next(filter(None, (each.counterexample for each in findings)), None)


@pytest.mark.parametrize("seed", range(6))
def test_any_family_of_bundles(seed):
    rng = random.Random(seed)
    given = rng.choice([*allocations(2, 3)])
    feasible = {*rng.sample(SETS, 4), *map(frozenset, given)}.__contains__
    splits = [split for split in allocations(2, 3) if fits(split, feasible)]
    claims = {
        "exists": lambda v: any(is_ef1(v, b, feasible) for b in splits),
        "implies": lambda v: all(has_shares(v, b, feasible) for b in splits if is_ef1(v, b, None)),
        "check": lambda v: has_shares(v, given, feasible),
    }
    found = {
        "exists": solved(Existence, ["ef1"], feasible=feasible),
        "implies": solved(Implication, ["ef1", "mms"], feasible=feasible),
        "check": followed(lambda _: given, "mms", items=3, feasible=feasible)[1].counterexample,
    }
    rows = [*itertools.product((0, 1, 3), repeat=3)]
    for name, holds in claims.items():
        if found[name]:
            assert not holds(found[name].values), name
        else:
            assert all(map(holds, itertools.product(rows, repeat=2))), name


def test_an_infeasible_result_refutes():
    result = check("round-robin", "ef1", agents=2, items=3, feasible=lambda b: not b >= {0, 2})
    assert result.verdict == "refuted" and "rejects" in result.reason


@pytest.mark.slow
def test_no_allocation_is_ef1_if_two_kinds_may_not_mix():
    """Hummel and Hetland, on conflicting items."""

    def unmixed(bundle):
        return bundle <= {0, 1, 2} or bundle <= {3, 4, 5}

    options = {"identical": True, "bivalued": True, "feasible": unmixed, "jobs": 1}
    (values,) = set(exists("ef1", agents=4, items=6, **options).counterexample.values)
    assert sorted(values) == [2, 2, 2, 3, 3, 3]


@pytest.mark.slow
def test_four_fifths_is_the_best_ratio_on_a_cycle_of_eight_goods():
    """Bouveret, Cechlárová, Elkind, Igarashi and Peters, on fair division of a graph."""
    rows = [[1, 4, 4, 1, 3, 2, 2, 3]] * 2 + [[4, 4, 1, 3, 2, 2, 3, 1]] * 2

    def connected(bundle):
        return sum((good + 1) % 8 not in bundle for good in bundle) <= 1

    result = exists("mms", agents=4, items=8, feasible=connected, assume=lambda v: v == rows)
    assert "the shares are 5, 5, 5, 5" in result.reason and "with ratio 4/5" in result.reason


@pytest.mark.parametrize("flags", [{}, {"chores": True}, {"mixed": True}, {"ordered": True}])
def test_bivalued_agents_share_their_two_numbers(flags):
    three = failing_if(lambda a, b, c, d: a != b and a != c != b)
    two = failing_if(lambda a, b, c, d: abs(a - b) == 1234 and c == d == b)
    assert followed(three, **flags)[0] == "refuted"
    assert followed(three, bivalued=True, **flags)[0] == "proved"
    assert followed(two, bivalued=True, **flags)[0] == "refuted"


def test_bivalued_relations():
    size = {"agents": 2, "items": 3, "jobs": 1}
    assert implies("ef1", "mms", bivalued=True, **size).verdict == "refuted"
    assert not exists("efx+pareto", **size)
    assert exists("efx+pareto", bivalued=True, assume=lambda v: min(map(min, v)) > 0, **size)


def test_a_counterexample_shrinks_row_by_row():
    """The instance of Feige, Sapir and Tauber, in other units and a little disturbed."""
    published = [
        [1, 16, 23, 26, 4, 10, 12, 19, 9],
        [1, 16, 22, 26, 4, 9, 13, 20, 9],
        [1, 15, 23, 25, 4, 10, 13, 20, 9],
    ]
    rows = tuple(tuple(10**6 * v + g for g, v in enumerate(row)) for row in published)
    smaller = RowByRow(inquire(["mms"], 3, 9, None, None, {}), rows, Fraction(1))
    smaller.shrink()
    assert max(map(max, smaller.rows)) < 30
    best = fairmms.allocate(smaller.rows, algorithm="optimal")
    assert fairmms.audit(smaller.rows, best).worst_ratio < 1


def test_the_searches_beside_the_solver_find_real_counterexamples():
    found, _ = annealed(inquire(["ef"], 2, 3, None, None, {}), 0, 60)
    assert len({*found.allocation}) == 2 and "none of its 8 allocations" in found.explanation[0]
    found = by_way_of_ratio_one(inquire(["mms"], 2, 4, "9/10", None, {"submodular": True}))
    assert Fraction(found.explanation[-1].split()[-1]) < Fraction(9, 10)
