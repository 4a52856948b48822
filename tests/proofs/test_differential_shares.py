"""Generated programs and predicates that take shares, against enumeration on a grid.

The rows are filtered, shifted and reordered, and have mixed signs. The verdicts are those of the
solver alone, with no plain runs to save them. The oracle runs the same text on a share that is
computed by brute force.
"""

import itertools
import random
from fractions import Fraction
from functools import cache

import pytest

import brute_force
import fairmms
from every_path import followed
from fairmms_proofs.relations.deciding import Worker
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.implication import Implication
from fairmms_proofs.relations.inquiry import inquire

ROWS = [
    "[v for v in row if v > 0]",
    "[v for v in row[::-1] if v >= 0]",
    "[v for v in row if v <= 0]",
    "[-v for v in row if v < 0]",
    "[v - 1 for v in row if v >= 1]",
    "[v - min(row) for v in row]",
    "[v - max(row) for v in sorted(row)]",
    "sorted(map(abs, row))[::-1]",
    "[max(v, 0) for v in row]",
    "[v for v in row if v > row[0] >= 0] + [1]",
]
NUMBERS = [
    "own",
    "own",
    "row[0]",
    "row[2]",
    "sum(row)",
    "sum(row) / 2",
    "max(row)",
    "min(row)",
    "0",
]
GRID = [[*map(Fraction, row)] for row in itertools.product((-5, -1, 0, 1, 2, 3), repeat=3)]
ALLOCATIONS = [tuple(map(tuple, bundles)) for bundles in brute_force.allocations(2, 3)]


def condition(rng):
    """The text of a test of the first agent's row, and of the value `own` of her bundle."""

    def comparison():
        share, other = (f"share({rng.choice(ROWS)})" for _ in range(2))
        other = rng.choice([other, *rng.sample(NUMBERS, 3)])
        return f"{rng.choice(['', '', '2 * '])}{share} {rng.choice(['<', '<=', '>', '>='])} {other}"

    parts = [comparison(), rng.choice([comparison(), f"{rng.choice(NUMBERS)} < 0"])]
    return f" {rng.choice(['and', 'or'])} ".join(parts)


def predicate(text, share):
    test = eval(f"lambda row, own: bool({text})", {"share": lambda row: share(row) if row else 0})
    return lambda values, bundles: test(values[0], sum(values[0][item] for item in bundles[0]))


@cache
def checked(text):
    return predicate(text, lambda row: fairmms.maximin_share(row, 2).lower)


@cache
def oracle(text):
    return predicate(text, lambda row: enumerated(tuple(row)))


@cache
def enumerated(row):
    return brute_force.share(row, 2)


def settled(sort, predicates):
    """The counterexample of `implies` or `exists`, or `None` for a proof."""
    worker = Worker(sort, inquire(predicates, 2, 3, None, None, {"mixed": True}))
    for case in filter(None, sort.cases(worker.inquiry)):
        found, _ = worker.settle(case, True)
        assert not found.obstacle
        if found.counterexample:
            return found.counterexample
    return None


def of_a_program(first, second):
    def function(values):
        is_lost = checked(first)(values, [[0]]) and not checked(second)(values, [[0]])
        return [[0], [1]] if is_lost else [[0], [1, 2]]

    verdict, found = followed(function, items=3, mixed=True)
    assert verdict != "undecided", found.obstacle
    return found.counterexample, lambda v: oracle(first)(v, [[0]]) and not oracle(second)(v, [[0]])


def of_an_implication(first, second):
    def fails(values):
        return any(oracle(first)(values, b) and not oracle(second)(values, b) for b in ALLOCATIONS)

    return settled(Implication, [checked(first), checked(second)]), fails


def of_existence(first, _):
    def fails(values):
        return not any(oracle(first)(values, bundles) for bundles in ALLOCATIONS)

    return settled(Existence, [checked(first)]), fails


@pytest.mark.parametrize("ask", [of_a_program, of_an_implication, of_existence])
@pytest.mark.parametrize("seeds", [range(1, 2), pytest.param(range(2, 15), marks=pytest.mark.slow)])
def test_each_verdict_agrees_with_enumeration(ask, seeds):
    """Random claims are mostly false in many ways, so two in three may fail on one row only.

    That row is tested last, when the solver has been told of the shares on every other path.
    """
    proofs = 0
    for seed in seeds:
        rng = random.Random(seed)
        first, second, rows = condition(rng), condition(rng), GRID
        if seed % 3:
            rows = [rng.choice(GRID)]
            elsewhere = f" or row != {[*map(int, rows[0])]}"
            first, second = first + elsewhere * (ask is of_existence), second + elsewhere
        found, fails = ask(first, second)
        if found:
            assert fails([[*map(Fraction, row)] for row in found.values]), (first, second)
        else:
            assert not any(fails([row]) for row in rows), (first, second)
        proofs += found is None
    assert len(seeds) < 10 or 0 < proofs < len(seeds)


def test_a_shares_sign_on_one_path_is_not_taken_to_another():
    goods = "share([v for v in row if v > 0])"
    assert of_existence(f"own >= {goods} and (max(row) <= 0 or sum(row) >= 0)", None)[0]
    assert of_a_program(f"row[0] >= {goods} and row[0] > 0", "sum(row) >= 0")[0]


def test_two_orders_of_a_row_do_not_contradict_each_other():
    assert of_an_implication(
        "4 * own >= 3 * share(sorted(map(abs, row)))", "own >= share([*map(abs, row)])"
    )[0]
