"""Algorithms 1 to 5 in Coq return the bundles of those in Python, on seeded instances.

Python's free choices are read from its trace and passed to Coq as wishes. Coq grants a wish only if
it is legal, so the same bundles show that Python's run is one of those that Theorems.v covers.
"""

import ast
import random
from fractions import Fraction
from functools import cache
from itertools import groupby
from typing import NamedTuple

import pytest

import fairmms
from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.algorithms.blocks.envy_steps import Give, Rotate
from fairmms.algorithms.blocks.turns import TakeLarge, TakeTurn
from fairmms.algorithms.paper.ordering import Pick
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, Attempt
from fairmms.algorithms.paper.threshold_search import DELTA, threshold_search
from fairmms.algorithms.paper.threshold_search_skipping import threshold_search_skipping
from fairmms.core.choice import Guide, guided
from fairmms.core.trace import tracing
from fairmms.valuations import BudgetAdditive, FacilityLocation
from fairmms_proofs.kernel.coq.compiler import compile_all, find_coq
from fairmms_proofs.kernel.coq.development import Module
from fairmms_proofs.paper.end_to_end import source

COQ = find_coq()
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not COQ, reason="needs Coq")]

HELPERS = """\
Set Printing Depth 10000.
Definition row {X} (rows : list (list X)) (i : Z) := nth (Z.to_nat i) rows [].
Definition budget_additive values budget goods := Z.min budget (total (entry values) goods).
Definition facilities (clients : list (list Z)) goods :=
  fold_right Z.add 0 (map (fun benefits => maximum (map (entry benefits) goods)) clients).
"""


class Run(NamedTuple):
    """A Coq `term` that should compute `bundles`.

    `depth` is the length of the longest envy cycle, or the number of runs of Algorithm 3.
    """

    term: str
    bundles: list
    depth: int


class AtRandom(Guide):
    def __init__(self, dice):
        self.dice = dice

    def choose(self, count):
        return self.dice.randrange(count)


def listed(entries):
    """Nested lists of numbers or of Coq terms, as a Coq term."""
    parts = (listed(each) if isinstance(each, list | tuple) else str(each) for each in entries)
    return f"[{'; '.join(parts)}]"


def evaluated(terms, fault=None):
    """What Coq computes for terms that are integers or lists, after replacing a text by another.

    The definitions are put in one file, since each start of Coq takes half a second.
    """
    share = source("Theorems").partition("(** * ")[0]
    text = "\n".join([*map(source, ["Basics", "Additive", "Submodular"]), share, HELPERS])
    if fault:
        assert text.count(fault[0]) == 1
        text = text.replace(*fault)
    lines = [line for line in text.splitlines() if not line.startswith("From FairMMS")]
    lines += [f"Eval vm_compute in {term}." for term in terms]
    answer = compile_all(COQ, {"Runs": Module("\n".join(lines))}, jobs=1)["Runs"]
    assert not answer.fault
    printed = (part.partition(":")[0] for part in answer.output.split("=")[1:])
    return [ast.literal_eval(" ".join(each.replace(";", ",").split())) for each in printed]


def sorted_bundles(bundles):
    return [sorted(bundle) for bundle in bundles]


def additive_run(dice, chores):
    agents, items = dice.randint(1, 7), dice.randint(0, 20)
    top, sign = dice.choice([1, 3, 20, 10**6]), -1 if chores else 1
    values = [[sign * dice.randint(0, top) for _ in range(items)] for _ in range(agents)]
    with tracing() as steps, guided(AtRandom(dice)):
        bundles = (envy_graph_chores if chores else envy_graph_goods)(values)
    takers, cycles, picks = [], [], []
    for step in steps:
        if isinstance(step, Give):
            takers.append(step.agent)
            cycles.append([])
        elif isinstance(step, Rotate):
            cycles[-1].append(step.cycle)
        elif isinstance(step, Pick):
            picks.append(step.item)
    wishes = (
        f"{{| taker_wish := entry {listed(takers)}; pick_wish := entry {listed(picks)};"
        f"    cycle_wish := fun t => row (row {listed(cycles)} t) |}}"
    )
    name = "divide_chores" if chores else "divide_goods"
    call = f"{name} {agents} {items} (fun i => entry (row {listed(values)} i)) {wishes}"
    longest = max((len(cycle) for removed in cycles for cycle in removed), default=0)
    return Run(f"map ({call}) (range {agents})", sorted_bundles(bundles), longest)


def valuation(dice, items):
    """A valuation and its Coq term. Some prize good 0, and some have few positive goods."""
    kind = dice.randrange(8)
    if kind < 2:
        clients = [[dice.choice([0, 0, 0, 1, 2, 3]) for _ in range(items)] for _ in range(5)]
        return FacilityLocation(clients), f"facilities {listed(clients)}"
    values = [dice.randint(3, 6) * (kind > 2 or good < 2) for good in range(items)]
    if kind > 3:
        values[0] *= 2 * items
    budget = sum(values) * dice.randint(7, 10) // 10
    return BudgetAdditive(values, budget), f"budget_additive {listed(values)} {budget}"


def submodular_run(dice, agents, items, delta):
    valuations, terms = zip(*(valuation(dice, items) for _ in range(agents)), strict=True)
    with tracing() as steps:
        bundles = sorted_bundles(threshold_search(valuations, delta=delta))
    assert sorted_bundles(threshold_search_skipping(valuations, delta=delta)) == bundles
    runs = []
    for step in steps:
        if isinstance(step, Attempt):
            runs.append(([], []))
        elif isinstance(step, TakeLarge | TakeTurn):
            runs[-1][0].append(step.agent)
            runs[-1][1].append(step.item)
    wishes, count = "", 0
    for (takers, goods), alike in groupby(runs):
        count += len(list(alike))
        wish = (
            f"{{| agent_wish := entry {listed(takers)}; good_wish := entry {listed(goods)};"
            "    order_wish := fun _ => 0 |}"
        )
        wishes += wish if count == len(runs) else f"if k <? {count} then {wish} else "
    values = f"fun i => nth (Z.to_nat i) {listed(terms)} (fun _ => 0)"
    arguments = f"{agents} {items} ({values}) (fun k => {wishes})"
    if delta == DELTA:
        call = f"divide_submodular {arguments}"
    else:
        call = f"algorithm_4 ({THRESHOLD}) ({delta}) {arguments} 1000"
    return Run(f"map ({call}) (range {agents})", bundles, len(runs))


@cache
def sample(kind):
    dice = random.Random(1)
    if kind == "submodular":
        # Coq is slow with the paper's delta, which gives thresholds with thousands of digits.
        coarse = [(*size, Fraction(1, 4)) for size in [(2, 9), (3, 12), (4, 14), (6, 24)] * 10]
        fine = [(*size, DELTA) for size in [(1, 3), (2, 1), (3, 2), *[(2, 6)] * 4, *[(3, 7)] * 3]]
        return [submodular_run(dice, *case) for case in coarse + fine]
    many = [additive_run(dice, chores=kind == "chores") for _ in range(600)]
    by_longest_cycle = sorted(many[30:], key=lambda run: run.depth)
    return many[:30] + by_longest_cycle[-10:]


def disagreements(runs, fault=None):
    found = map(sorted_bundles, evaluated([run.term for run in runs], fault))
    return [run for run, bundles in zip(runs, found, strict=True) if bundles != run.bundles]


@pytest.mark.parametrize("kind", ["goods", "chores", "submodular"])
def test_coq_and_python_give_the_same_bundles(kind):
    assert not disagreements(sample(kind))
    assert sum(run.depth >= 3 for run in sample(kind)) >= 8


@pytest.mark.parametrize(
    ("kind", "fault"),
    [
        ("goods", ("(fun t => m - t)", "(fun t => t + 1)")),
        ("chores", ("ranks (m - 1 - t)", "ranks t")),
        ("submodular", ("v i (held ++ [g]) - v i held", "v i [g]")),
    ],
)
def test_the_comparison_notices_a_fault(kind, fault):
    assert disagreements(sample(kind)[:15], fault)


def test_the_share_of_the_theorems_is_the_maximin_share():
    dice = random.Random(1)
    rows = [[sign * dice.randint(0, 9) for _ in range(dice.randint(1, 6))] for sign in [1, -1] * 15]
    cases = [(row, dice.randint(1, 3)) for row in rows]
    terms = [f"maximin_share {n} {len(row)} (total (entry {listed(row)}))" for row, n in cases]
    assert evaluated(terms) == [fairmms.maximin_share(*case).lower for case in cases]
