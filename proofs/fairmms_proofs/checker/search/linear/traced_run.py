"""One run on a traced row, and the way in which it comes nearest to failing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

import numpy as np

from fairmms.core.choice import guided
from fairmms.core.share import Share
from fairmms.fairness import Violation
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.linear.candidates import RowCandidate
from fairmms_proofs.checker.search.linear.polytope import Goal
from fairmms_proofs.checker.search.linear.traced import FRACTIONS_OF_TRACED, Tape, Traced, value_now
from fairmms_proofs.checker.search.planting import Planter
from fairmms_proofs.checker.trial import Trial, run_trial


class _Inflater(Planter):
    """Tells the function that the leading row has the share `told`."""

    def __init__(self, candidate: RowCandidate, tape: Tape, told: int | None) -> None:
        super().__init__(candidate.choices)
        self._candidate, self._tape, self._told = candidate, tape, told
        self.inflated = False
        self._shares: dict[tuple[float, ...], Share] = {}

    def _bound(self, row: list[Any], parts: int) -> Share:
        """Agents who have the same row get the same share, which is worked out once."""
        key = (parts, any(type(value) is Traced for value in row), *map(value_now, row))
        if key not in self._shares:
            self._shares[key] = self._new_bound(row, parts)
        return self._shares[key]

    def _new_bound(self, row: list[Any], parts: int) -> Share:
        values, leading = [*map(value_now, row)], [*map(value_now, self._tape.row)]
        if not self._told or parts != len(self._candidate.others):
            return super()._bound(row, parts)
        if sorted(values) != sorted(leading):
            return super()._bound(row, parts)
        self.inflated = True
        labels = self._candidate.labels[np.argsort(leading)][np.argsort(np.argsort(values))]
        share: Any = self._tape.traced(self._told)
        partition = (tuple(np.flatnonzero(labels == part).tolist()) for part in range(parts))
        return Share(share, share, tuple(partition))

    def _as_float(self, number: Any) -> float:
        return value_now(number)


@dataclass(frozen=True)
class TracedRun:
    """One run, in which the function got the candidate's leading row times `unit`."""

    candidate: RowCandidate
    unit: int
    tape: Tape
    guide: _Inflater
    trial: Trial

    def poorest(self) -> tuple[float, tuple[int, ...]]:
        """Return the value and the items of the worst bundle among agents with the leading row."""
        held = zip(self.trial.bundles or (), self.candidate.others, strict=True)
        own = [bundle for bundle, row in held if row is None]
        return min((float(self.candidate.point[list(bundle)].sum()), bundle) for bundle in own)


def traced_run(question: Question, candidate: RowCandidate, unit: int) -> TracedRun:
    tape, sign = Tape(candidate.point, unit), -1 if question.kind == "chores" else 1
    guide = _Inflater(candidate, tape, sign * unit if question.is_plain_mms else None)
    with guided(guide), FRACTIONS_OF_TRACED:
        trial = run_trial(question, lambda: candidate.rows(tape.row), not candidate.choices_made)
    return TracedRun(replace(candidate, choices_made=guide.choices_made), unit, tape, guide, trial)


def share_goal(run: TracedRun, sign: int) -> Goal:
    """Build the goal for a share: the agent needs what the worst planted bundle is worth.

    A run with no allocation has failed anyway, so its goal has no `has`.
    """
    labels = np.append(run.candidate.labels, -1)
    needs = 1.0 * (labels == np.arange(len(run.candidate.others))[:, None])
    if run.trial.bundles is None:
        return Goal(needs[:0], needs, sign)
    has = np.zeros((1, len(labels)))
    has[0, list(bundle := run.poorest()[1])] = 1
    return Goal(has, needs, sign, bundle)


def demand_goal(question: Question, run: TracedRun, random: Random) -> Goal | None:
    """One of the demands of the leading agents that come nearest to failing."""

    def slack(ways: Sequence[Violation]) -> float:
        gap = max(value_now(way.value) - value_now(way.needed) for way in ways)
        return gap / run.unit + random.random() / 4

    candidate, bundles = run.candidate, run.trial.bundles or ()
    leaders = [agent for agent, row in enumerate(candidate.others) if row is None]
    with FRACTIONS_OF_TRACED:
        demands = question.demands(candidate.rows(run.tape.row), bundles, leaders)
    if not (ways := min(filter(None, demands), key=slack, default=None)):
        return None
    has = np.array([run.tape.traced(way.value).form for way in ways]) / run.unit
    needs = np.array([run.tape.traced(way.needed).form for way in ways]) / run.unit
    is_negative = question.kind == "chores" or min(value_now(way.needed) for way in ways) < 0
    return Goal(has, needs, -1 if is_negative else 1, bundles)
