"""Go from path to path. A linear program finds the worst row of each.

One row leads: it is traced, and some agents share it. The other agents have fixed small values.

A function that works with a threshold has the same ratio everywhere until it fails, which leaves
nothing to steer by. So the search makes `maximin_share` return too high a value, which forces a
failure. It then changes the row, and keeps the failure, until the true share reaches that value.
For a function that asks for no share, the same program simply minimises the ratio.
"""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.linear.candidates import RowCandidate, RowMutator
from fairmms_proofs.checker.search.linear.corpus import Corpus
from fairmms_proofs.checker.search.linear.polytope import Goal, Polytope
from fairmms_proofs.checker.search.linear.traced_run import (
    TracedRun,
    demand_goal,
    share_goal,
    traced_run,
)
from fairmms_proofs.checker.search.record import Record

_FRESH_STEPS = 10
_INFLATIONS = (1, 1.03, 1.12, 1.4)
_DETOURS = 0.1
_MAX_MISMATCHES = 8
_NOISE = 1e-6
_NEAR = 0.001
"""How close a row is asked to come to a ratio that is only approached."""


class PathSearch:
    """A score is what an agent has over the size of what she needs. It has to fall below `aim`.

    Attributes:
        stuck: The function does not run on traced numbers as on real ones, or pins most of them,
            or the assumption excludes every candidate.
    """

    def __init__(self, question: Question, mutator: RowMutator, record: Record) -> None:
        self.stuck = False
        self._generator = generator = mutator.generator
        self._record, self._mutator = record, mutator
        self._sign = -1 if generator.setting.kind == "chores" else 1
        self._best = float(record.worst.seen) if record.worst else math.inf
        self._fixed_aim = None if record.minimising else self._sign * float(question.ratio)
        # The size of the leading row, relative to the other agents' values.
        self._unit = generator.random.choice((1, 6, 24))
        self._corpus: Corpus[RowCandidate] = Corpus()
        self._detour: RowCandidate | None = None
        self._steps = self._mismatches = 0

    @property
    def _aim(self) -> float:
        return min(self._best, self._sign) if self._fixed_aim is None else self._fixed_aim

    def step(self, question: Question) -> None:
        self._steps += 1
        if not (run := self._failing(question, self._next())):
            return
        candidate, trial, inflated = run.candidate, run.trial, run.guide.inflated
        if trial.ending == "excluded":
            self.stuck = not self._corpus and self._steps > 4 * _FRESH_STEPS
            return
        self._record.trials += 1
        if len(run.tape.zero) > question.items / 2:
            self._note_mismatch()
            return
        path = Polytope(run.tape, candidate.point, self._sign * self._generator.setting.ordered)
        if question.is_plain_mms and (trial.bundles or (inflated and trial.ending == "faulty")):
            self._descend(question, run, path, share_goal(run, self._sign))
        elif trial.ending == "returned":
            self._descend(question, run, path, demand_goal(question, run, self._generator.random))
        else:
            self._propose_fault(question, run, path)
        if self._generator.random.random() < _DETOURS:
            point = path.turned(self._generator.random.random())
            self._detour = None if point is None else self._mutator.moved(candidate, point)

    def flush(self, question: Question) -> None:
        """Every proposal is submitted at once, so there is nothing to do."""

    def _next(self) -> RowCandidate:
        detour, self._detour = self._detour, None
        if detour is None and self._steps > _FRESH_STEPS and self._corpus:
            return self._mutator.near(self._corpus.pick())
        return detour or self._mutator.fresh()

    def _failing(self, question: Question, candidate: RowCandidate) -> TracedRun | None:
        """Run a candidate. If it asks for the leading row's share, inflate that until it fails.

        Returns `None` if no inflation makes it fail.
        """
        for inflation in _INFLATIONS:
            scaled = replace(candidate, point=candidate.point / inflation**self._sign)
            run = traced_run(question, scaled, self._unit)
            if not (run.trial.bundles and run.guide.inflated):
                return run
            if run.poorest()[0] < self._aim - _NOISE:
                return run
        return None

    def _descend(
        self, question: Question, run: TracedRun, path: Polytope, goal: Goal | None
    ) -> None:
        """Keep the worst row of the path in the corpus, and propose it if it may fail."""
        if goal is None:
            return
        aim, inflated = self._aim if question.is_plain_mms else goal.sign, run.guide.inflated
        found = path.neediest(goal, aim) if inflated else path.poorest(goal)
        if found is None or (inflated and abs(found[0]) < _NOISE):
            return
        score = aim / abs(found[0]) if inflated else found[0]
        new = self._corpus.add(score, goal.trait, replace(run.candidate, corner=found[1]))
        if score < aim - _NOISE:
            if not (new and self._propose(question, run, path, goal, aim)):
                self._note_mismatch()
        elif new and question.is_plain_mms and not inflated and score < self._best - _NOISE:
            self._propose(question, run, path, goal, self._best)

    def _propose(
        self, question: Question, run: TracedRun, path: Polytope, goal: Goal, bar: float
    ) -> bool:
        """Submit rows of this path that score below the `bar`. Returns whether one really does."""
        least, corner = path.poorest(goal) or (math.inf, run.candidate.point)
        if not len(goal.has):
            least = math.inf
        elif self._fixed_aim is None or bar > self._fixed_aim:
            bar = min(bar, least + _NEAR)
        # Where the planted bundles are equal, the share is the one that the function was told.
        inner = (path.inside(goal, bar, level) for level in (True, False))
        for point in chain([corner], (point for point in inner if point is not None)):
            for row in path.rounded(point, goal, bar):
                real = self._submit(question, run.candidate, row)
                if self._record.counterexample or real < bar:
                    self._best = min(self._best, least, real)
                    if run.guide.inflated and self._fixed_aim is None:
                        self._corpus = Corpus()  # Its scores were for the old aim.
                    return True
        return False

    def _propose_fault(self, question: Question, run: TracedRun, path: Polytope) -> None:
        """Submit a row of a path that gives no allocation."""
        no_forms = np.empty((0, question.items + 1))
        anywhere = Goal(no_forms, no_forms, 1)
        inner = path.inside(anywhere, 1, level=False)
        for row in path.rounded(run.candidate.point if inner is None else inner, anywhere, 1):
            self._submit(question, run.candidate, row)
        self._note_mismatch()

    def _note_mismatch(self) -> None:
        """Count a step on which the traced run said little about the real one."""
        self._mismatches += 1
        self.stuck = self._mismatches > max(_MAX_MISMATCHES, self._steps // 2)

    def _submit(
        self, question: Question, candidate: RowCandidate, leading: list[Fraction]
    ) -> float:
        rows = candidate.rows([value * self._unit for value in leading])
        found = self._record.submit(question, Case(rows, candidate.choices))
        return float(found.seen) if found else math.inf
