"""Walk over small whole values, and look only at the allocations. Any function can be run so.

It meets the ties and zeros that a row in general position never has. A function that asks for
shares is also run with shares that are too demanding, and the walk lowers that inflation for as
long as the function goes on failing.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from fairmms.core.choice import guided
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.fairness import Violation
from fairmms.shares import maximin_share
from fairmms.valuations import Table
from fairmms.valuations.subsets import mask_of
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.archive import Archive
from fairmms_proofs.checker.search.crowd import Breeder, Crowd, Genes
from fairmms_proofs.checker.search.planting import Planter, planted
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.trial import Trial, run_trial

_FRESH_STEPS = 20
_UNSTEERED = 100.0
"""The score of a run that shows no ratio."""


@dataclass(frozen=True)
class _Place:
    leading: Genes
    crowd: Crowd
    inflation: int
    """In hundredths."""
    chosen: int = 0


class ValueWalk:
    stuck = False

    def __init__(self, breeder: Breeder, record: Record) -> None:
        self._breeder, self._record = breeder, record
        self._best = float(record.worst.seen) if record.worst else math.inf
        self._archive: Archive[_Place] = Archive()
        self._steps = 0

    def step(self, question: Question) -> None:
        self._steps += 1
        place = self._next()
        rows = [*map(self._breeder.values, place.crowd.around(place.leading))]
        case, planter = Case(rows, place.crowd.choices), Planter(place.crowd.choices)
        trial = _run(question, case, planter)
        score: float = _UNSTEERED
        trait: Hashable = trial.bundles
        if trial.ending == "returned" and not callable(question.claim):
            score, trait = _score(question, case, trial.bundles or ())
        bar = self._best if question.is_plain_mms else 0
        if trial.ending not in ("returned", "excluded") or score < min(bar, _UNSTEERED) - 1e-9:
            found = self._record.submit(question, case)
            self._best = min(self._best, float(found.seen)) if found else self._best
        if planter.asked and question.is_plain_mms:
            score = self._inflated(question, case, place.inflation, score)
        excluded = _UNSTEERED * (trial.ending == "excluded")
        self._archive.add(score + excluded, trait, replace(place, chosen=planter.chosen))

    def _next(self) -> _Place:
        breeder, random = self._breeder, self._breeder.random
        if self._steps <= _FRESH_STEPS or random.random() < 0.05:
            top = random.choice((2, 5, breeder.items, 3 * breeder.items))
            row = breeder.row(top, zeros=random.random() < 0.3)
            return _Place(row, breeder.crowd(), random.randint(1, 30))
        place, luck = self._archive.pick(), random.random()
        place = replace(place, inflation=max(1, place.inflation - random.choice((0, 0, 1, 2))))
        if luck < (0.1 * bool(place.chosen) if breeder.setting.identical else 0.4):
            return replace(place, crowd=breeder.stirred(place.crowd, place.chosen))
        row = breeder.nudged(place.leading)
        if luck > 0.6 and not breeder.setting.has_oracles:
            row = breeder.levelled(row)
        return replace(place, leading=row)

    def _inflated(self, question: Question, case: Case, hundredths: int, plain: float) -> float:
        """A score by the inflation, if the function fails under it. Otherwise a poor one."""
        sign = -1 if question.kind == "chores" else 1
        factor = Fraction(100 + hundredths, 100) ** sign
        aim = (self._best if self._record.minimising else sign * question.ratio) * factor
        bundles = _run(question, case, Planter(case.choices, factor)).bundles
        if bundles is None or _score(question, case, bundles)[0] < aim - 1e-9:
            return min(plain, float(aim))
        return plain + 1


def _run(question: Question, case: Case, planter: Planter) -> Trial:
    with guided(planter):
        return run_trial(question, lambda: case.values(question))


def _score(question: Question, case: Case, bundles: Partition) -> tuple[float, Hashable]:
    """The least ratio, or for other claims the least slack, and the bundle of that agent."""
    scores: list[tuple[float, Hashable]] = []
    if question.is_plain_mms:
        oracles = question.setting.has_oracles
        for row, bundle in zip(case.rows, bundles, strict=True):
            if share := _share(tuple(row), question.agents, oracles):
                value = row[mask_of(bundle)] if oracles else value_of(row, bundle)
                scores.append((float(value) / abs(share), bundle))
    elif question.has_plain_demands:
        demands = filter(None, question.demands(case.values(question), bundles))
        scores += ((max(map(_slack, ways)), bundles[ways[0].agent]) for ways in demands)
    elif question.violation(case.values(question), bundles):
        return -1, bundles
    return min(scores, default=(_UNSTEERED, bundles), key=lambda score: score[0])


@lru_cache(maxsize=1024)
def _share(row: Genes, parts: int, is_table: bool) -> float:
    if is_table:
        return float(maximin_share(Table(row), parts).lower)
    return float(min(value_of(row, bundle) for bundle in planted(row, parts)))


def _slack(way: Violation) -> float:
    has, needs = float(way.value), float(way.needed)
    return (has - needs) / (abs(has) + abs(needs)) if has or needs else 1
