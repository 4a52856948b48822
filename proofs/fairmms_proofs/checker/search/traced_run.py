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
from fairmms_proofs.checker.search.planting import Planter, bundles_of, value_now
from fairmms_proofs.checker.search.polytope import Goal
from fairmms_proofs.checker.search.sketch import Sketch
from fairmms_proofs.checker.search.traced import FRACTIONS_OF_TRACED, Tape
from fairmms_proofs.checker.trial import Trial, run_trial


class _Teller(Planter):
    """Tells the function that the leading row has the share `told`."""

    def __init__(self, sketch: Sketch, tape: Tape, told: int | None) -> None:
        super().__init__(sketch.crowd.choices)
        self._sketch, self._tape, self._told = sketch, tape, told
        self.misled = False

    def _bound(self, row: list[Any], parts: int) -> Share:
        values, leading = [*map(value_now, row)], [*map(value_now, self._tape.row)]
        if not self._told or parts != len(self._sketch.crowd.rows):
            return super()._bound(row, parts)
        if sorted(values) != sorted(leading):
            return super()._bound(row, parts)
        self.misled = True
        labels = self._sketch.labels[np.argsort(leading)][np.argsort(np.argsort(values))]
        share: Any = self._tape.traced(self._told)
        return Share(share, share, bundles_of(labels, parts))


@dataclass(frozen=True)
class Run:
    """The function got the sketch's leading row times `unit`."""

    sketch: Sketch
    unit: int
    tape: Tape
    teller: _Teller
    trial: Trial

    def poorest(self) -> tuple[float, tuple[int, ...]]:
        """The worst bundle of an agent with the leading row, after its value."""
        held = zip(self.trial.bundles or (), self.sketch.crowd.rows, strict=True)
        own = [bundle for bundle, row in held if row is None]
        return min((float(self.sketch.point[list(bundle)].sum()), bundle) for bundle in own)


def traced_run(question: Question, sketch: Sketch, unit: int) -> Run:
    tape, sign = Tape(sketch.point, unit), -1 if question.kind == "chores" else 1
    teller = _Teller(sketch, tape, sign * unit if question.is_plain_mms else None)
    with guided(teller), FRACTIONS_OF_TRACED:
        trial = run_trial(question, lambda: sketch.crowd.around(tape.row))
    return Run(replace(sketch, chosen=teller.chosen), unit, tape, teller, trial)


def share_goal(run: Run, sign: int) -> Goal:
    """She needs what each planted bundle is worth. A run with no allocation has failed anyway."""
    labels = np.append(run.sketch.labels, -1)
    needs = 1.0 * (labels == np.arange(len(run.sketch.crowd.rows))[:, None])
    if run.trial.bundles is None:
        return Goal(needs[:0], needs, sign)
    has = np.zeros((1, len(labels)))
    has[0, list(bundle := run.poorest()[1])] = 1
    return Goal(has, needs, sign, bundle)


def demand_goal(question: Question, run: Run, random: Random) -> Goal | None:
    """One of the demands of the leading agents that come nearest to failing."""

    def slack(ways: Sequence[Violation]) -> float:
        gap = max(value_now(way.value) - value_now(way.needed) for way in ways)
        return gap / run.unit + random.random() / 4

    crowd, bundles = run.sketch.crowd, run.trial.bundles or ()
    leaders = [agent for agent, row in enumerate(crowd.rows) if row is None]
    with FRACTIONS_OF_TRACED:
        demands = question.demands(crowd.around(run.tape.row), bundles, leaders)
    if not (ways := min(filter(None, demands), key=slack, default=None)):
        return None
    has = np.array([run.tape.traced(way.value).form for way in ways]) / run.unit
    needs = np.array([run.tape.traced(way.needed).form for way in ways]) / run.unit
    is_negative = question.kind == "chores" or min(value_now(way.needed) for way in ways) < 0
    return Goal(has, needs, -1 if is_negative else 1, bundles)
