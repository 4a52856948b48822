"""Walk from path to path. A linear program finds the worst row of each.

One row leads: it is traced, and some agents share it. The other agents have fixed small values.

A function that works with a threshold has the same ratio everywhere until it fails, which leaves
nothing to steer by. So it is told a share of 1, on a row where that is too much and it does fail.
The walk then keeps the failure and raises the true share, until that is 1 too. For a function that
asks for no share, the same program simply minimises the ratio.
"""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.archive import Archive
from fairmms_proofs.checker.search.crowd import Breeder
from fairmms_proofs.checker.search.polytope import Goal, Polytope
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.sketch import Sketch, Sketcher
from fairmms_proofs.checker.search.traced_run import Run, demand_goal, share_goal, traced_run

_FRESH_STEPS = 10
_INFLATIONS = (1, 1.03, 1.12, 1.4)
_DETOURS = 0.1
_MAX_STUMBLES = 8
_EXCLUDED = 10
"""The score of a row that the assumption rules out."""
_NOISE = 1e-6
_NEAR = 0.001
"""How close a row is asked to come to a ratio that is only approached."""


class PathWalk:
    """A score is what an agent has over the size of what she needs. It has to fall below `aim`.

    Attributes:
        stuck: The function does not run on traced numbers as on real ones, or pins most of them.
    """

    def __init__(self, breeder: Breeder, record: Record, aim: float | None) -> None:
        """Without an `aim`, it is to beat the worst ratio on record."""
        self.stuck = False
        self._breeder, self._record, self._sketcher = breeder, record, Sketcher(breeder)
        self._sign = -1 if breeder.setting.kind == "chores" else 1
        self._best = float(record.worst.seen) if record.worst else math.inf
        self._fixed_aim = aim
        self._unit = breeder.random.choice((1, 6, 24))  # The leading row's size, among the others.
        self._archive: Archive[Sketch] = Archive()
        self._detour: Sketch | None = None
        self._steps = self._stumbles = 0

    @property
    def _aim(self) -> float:
        return min(self._best, self._sign) if self._fixed_aim is None else self._fixed_aim

    def step(self, question: Question) -> None:
        self._steps += 1
        if not (run := self._failing(question, self._next())):
            return
        sketch, trial, misled = run.sketch, run.trial, run.teller.misled
        if len(run.tape.zero) > question.items / 2:
            self._stumble()
            return
        path = Polytope(run.tape, sketch.point, self._sign * self._breeder.setting.ordered)
        if question.is_plain_mms and (trial.bundles or (misled and trial.ending == "faulty")):
            self._descend(question, run, path, share_goal(run, self._sign))
        elif trial.ending == "returned" and not callable(question.claim):
            self._descend(question, run, path, demand_goal(question, run, self._breeder.random))
        else:
            self._roam(question, run, path)
        if self._breeder.random.random() < _DETOURS:
            point = path.turned(self._breeder.random.random())
            self._detour = None if point is None else self._sketcher.moved(sketch, point)

    def _next(self) -> Sketch:
        detour, self._detour = self._detour, None
        if detour is None and self._steps > _FRESH_STEPS and self._archive:
            return self._sketcher.near(self._archive.pick())
        return detour or self._sketcher.fresh()

    def _failing(self, question: Question, sketch: Sketch) -> Run | None:
        """A run. If it asks for the leading row's share, it is told too much until it fails."""
        for inflation in _INFLATIONS:
            scaled = replace(sketch, point=sketch.point / inflation**self._sign)
            run = traced_run(question, scaled, self._unit)
            if not (run.trial.bundles and run.teller.misled):
                return run
            if run.poorest()[0] < self._aim - _NOISE:
                return run
        return None

    def _descend(self, question: Question, run: Run, path: Polytope, goal: Goal | None) -> None:
        if goal is None:
            return
        aim, misled = self._aim if question.is_plain_mms else goal.sign, run.teller.misled
        found = path.neediest(goal, aim) if misled else path.poorest(goal)
        if found is None or (misled and abs(found[0]) < _NOISE):
            return
        score = aim / abs(found[0]) if misled else found[0]
        new = self._archive.add(score, goal.trait, replace(run.sketch, corner=found[1]))
        if score < aim - _NOISE:
            if not (new and self._propose(question, run, path, goal, aim)):
                self._stumble()
        elif new and question.is_plain_mms and not misled and score < self._best - _NOISE:
            self._propose(question, run, path, goal, self._best)

    def _propose(
        self, question: Question, run: Run, path: Polytope, goal: Goal, bar: float
    ) -> bool:
        """Submit rows of this path that score below the `bar`. Returns whether one really does."""
        least, corner = path.poorest(goal) or (math.inf, run.sketch.point)
        if not len(goal.has):
            least = math.inf
        elif self._fixed_aim is None or bar > self._fixed_aim:
            bar = min(bar, least + _NEAR)
        # Where the planted bundles are equal, the share is the one that the function was told.
        inner = (path.inside(goal, bar, level) for level in (True, False))
        for point in chain([corner], (point for point in inner if point is not None)):
            for row in path.rounded(point, goal, bar):
                real = self._submit(question, run.sketch, row)
                if self._record.counterexample or real < bar:
                    self._best = min(self._best, least, real)
                    if run.teller.misled and self._fixed_aim is None:
                        self._archive = Archive()  # Its scores were for the old aim.
                    return True
        return False

    def _roam(self, question: Question, run: Run, path: Polytope) -> None:
        """With no demand to steer by, go to any corner. The next step may cross a side there."""
        sketch = run.sketch
        total = np.append(np.sign(sketch.point), 0)[None] / question.agents
        if run.trial.ending not in ("returned", "excluded"):
            anywhere = Goal(total[:0], total[:0], 1)
            inner = path.inside(anywhere, 1, level=False)
            for row in path.rounded(sketch.point if inner is None else inner, anywhere, 1):
                self._submit(question, sketch, row)
            self._stumble()
            return
        direction = total * self._sketcher.generator.random(total.shape)
        _, corner = path.poorest(Goal(direction, total, 1)) or (0, sketch.point)
        score = 0 if run.trial.bundles else _EXCLUDED
        self._archive.add(score, run.trial.bundles, replace(sketch, corner=corner))

    def _stumble(self) -> None:
        self._stumbles += 1
        self.stuck = self._stumbles > max(_MAX_STUMBLES, self._steps // 2)

    def _submit(self, question: Question, sketch: Sketch, leading: list[Fraction]) -> float:
        rows = sketch.crowd.around([value * self._unit for value in leading])
        found = self._record.submit(question, Case(rows, sketch.crowd.choices))
        return float(found.seen) if found else math.inf
