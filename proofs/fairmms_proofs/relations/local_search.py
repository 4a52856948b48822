"""Search for an instance with no fair allocation, beside the solver. It can refute, never prove."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice
from random import Random
from typing import Any

from fairmms.core.partitions import Partition
from fairmms.fairness.notions import Notion
from fairmms.fairness.searches import Searches
from fairmms.fairness.standpoint import Standpoint
from fairmms.valuations import Table
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.search.annealing import minimise
from fairmms_proofs.checker.search.instances import Generator
from fairmms_proofs.checker.search.scoring import least_slack
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.relations.brute_force import Replay
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.instances import Instances, in_whole_numbers
from fairmms_proofs.relations.row_by_row import RowByRow, rows_are_independent

_REMEMBERED = 10
"""How many allocations are kept, which were fair on recent instances."""


def by_way_of_ratio_one(inquiry: Inquiry) -> Counterexample | None:
    """Refute the claim at ratio 1, which is easier, and then widen the gap row by row."""
    *others, last = inquiry.properties
    is_weaker = last.ratio > 1 if inquiry.setting.kind == "chores" else last.ratio < 1
    if not is_weaker or not rows_are_independent(inquiry):
        return None
    exact = replace(inquiry, properties=(*others, replace(last, ratio=Fraction(1))))
    if rows := Existence(Instances(exact)).counterexample(None):
        widening = RowByRow(inquiry, in_whole_numbers(rows), Fraction(1))
        if widening.reach(last.ratio):
            return Replay(inquiry, Case(widening.rows)).against_existence()
    return None


def annealed(inquiry: Inquiry, seed: int, seconds: float) -> tuple[Counterexample | None, int]:
    """Anneal on the slack of an instance's best allocation. Returns the number of trials too."""
    if not all(isinstance(each.test, Notion) for each in inquiry.properties):
        return None, 0
    deadline, trials = time.monotonic() + seconds, 0
    generator = Generator(inquiry.setting, inquiry.agents, inquiry.items, Random(seed))
    for slack, rows in minimise(_BestSlack(inquiry), generator):
        trials += 1
        if slack < 0 and (found := Replay(inquiry, Case(rows)).against_existence()):
            return found, trials
        if time.monotonic() > deadline:
            break
    return None, trials


class _BestSlack:
    """Estimates the slack of the fairest allocation from below. A negative estimate is exact.

    It tries the allocations that were fair before, then their neighbours, and only then all.
    """

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry = inquiry
        self._all = [*inquiry.setting.allocations(inquiry.agents, inquiry.items)]
        self._all.sort(key=lambda bundles: max(map(len, bundles)))
        self._recent = self._all[:1]

    def __call__(self, rows: Sequence[Any]) -> float:
        inquiry = self._inquiry
        if not Replay(inquiry, Case(rows)).is_admitted:
            return float("inf")
        searches = Searches(
            [*map(Table, rows)] if inquiry.setting.has_oracles else rows, inquiry.setting
        )
        slack, best = -2.0, self._recent[0]
        for bundles in self._recent:
            slack, best = max((slack, best), (self._slack(searches, bundles, slack), bundles))
        for candidates in (self._neighbours(best), self._all):
            for bundles in candidates if slack < 0 else ():
                slack, best = max((slack, best), (self._slack(searches, bundles, slack), bundles))
                if slack >= 0:
                    break
        self._recent = [*islice(dict.fromkeys([best, *self._recent]), _REMEMBERED)]
        return slack

    def _slack(self, searches: Searches, bundles: Partition, to_beat: float) -> float:
        least = 1.0
        for each in self._inquiry.properties:
            assert isinstance(each.test, Notion)
            for agent in range(len(bundles)):
                view = Standpoint(searches, bundles, agent, 1 if each.ratio == 1 else each.ratio)
                if (least := min(least, least_slack(each.test.demands(view)))) <= to_beat:
                    return least
        return least

    def _neighbours(self, bundles: Partition) -> Iterator[Partition]:
        """The feasible allocations in which two agents swap an item, or one hands an item over."""
        for one, other in combinations(range(len(bundles)), 2):
            for given in [(), *zip(bundles[one])]:
                for taken in [(), *zip(bundles[other])]:
                    changed = list(bundles)
                    changed[one] = tuple(sorted({*bundles[one], *taken} - {*given}))
                    changed[other] = tuple(sorted({*bundles[other], *given} - {*taken}))
                    if self._inquiry.setting.fits(changed):
                        yield tuple(changed)
