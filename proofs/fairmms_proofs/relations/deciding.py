"""Settle the cases of an implication or of existence on a pool of workers, within a time limit."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.symbolic.explorer import Findings
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.relations.brute_force import Replay
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.implication import Implication
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.instances import Instances, in_whole_numbers
from fairmms_proofs.relations.local_search import annealed, by_way_of_ratio_one
from fairmms_proofs.relations.planted import is_worth_planting, planted_cases
from fairmms_proofs.relations.row_by_row import RowByRow, rows_are_independent
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.smt.unknown_shares import TooLarge
from fairmms_proofs.workers.cluster import solver_pool
from fairmms_proofs.workers.failures import TaskFailed
from fairmms_proofs.workers.pool import Pool, stop, within

SHRINKING = 20.0
"""The most seconds spent on making a counterexample small."""
_HEAD_START, _ANNEALING = 2.0, 3.0
"""The seconds before the search joins the solver, and those of its first round."""
_FEW_ALLOCATIONS = 5000


@dataclass
class Worker:
    """A worker's view of the question. It builds its formulas when it is first asked."""

    sort: type[Implication] | type[Existence]
    inquiry: Inquiry

    @cached_property
    def _question(self) -> Any:
        return self.sort(Instances(self.inquiry))

    def settle(self, case: object, possible: bool) -> tuple[Findings, bool]:
        """Decide one case. Also returns whether its hypotheses, or an earlier case's, can hold."""
        question = self._question
        found = question.instances.predicates.findings = Findings()
        try:
            if rows := question.counterexample(case):
                replays = (question.replay(case, each) for each in (in_whole_numbers(rows), rows))
                found.counterexample = next(filter(None, replays), None)
                if found.counterexample is None:
                    found.obstacle = "a failure could not be repeated on real numbers"
            else:
                possible = possible or question.is_possible(case)
        except (Inconclusive, SolverGaveUp, TooLarge) as reason:
            found.obstacle = str(reason)
        return found, possible

    def guess(self) -> Counterexample | None:
        """A counterexample among instances that are built for the purpose."""
        replays = (self._question.replay(*case) for case in planted_cases(self.inquiry))
        return next(filter(None, replays), None)

    def shrink(self, case: object, found: Counterexample) -> Counterexample | None:
        """Look for a counterexample in small numbers: all rows at once, or else row by row."""
        inquiry = self.inquiry
        is_large = self.sort is Existence and inquiry.agents**inquiry.items > _FEW_ALLOCATIONS
        all_at_once = not is_large or not rows_are_independent(inquiry)
        if rows := all_at_once and self._question.counterexample(case, small=True):
            return self._question.replay(case, rows)  # type: ignore[no-any-return]
        if self.sort is Implication or not rows_are_independent(inquiry):
            return None
        smaller = RowByRow(inquiry, found.values, inquiry.properties[-1].ratio)
        smaller.shrink()
        return Replay(inquiry, Case(smaller.rows)).against_existence()

    def anneal(self, seed: int, seconds: float) -> tuple[Counterexample | None, int]:
        return annealed(self.inquiry, seed, seconds)

    def go_by_ratio_one(self) -> Counterexample | None:
        return by_way_of_ratio_one(self.inquiry)


@dataclass
class Decision:
    """An attempt to settle every case.

    Attributes:
        trials: How many instances the search beside the solver has tried.
        possible: The hypotheses of some case can hold, so that a proof is about something.
        complete: Every case has been settled. It is set in one place.
    """

    worker: Worker
    effort: Effort
    findings: Findings = field(default_factory=Findings)
    cases: int = 0
    trials: int = 0
    possible: bool = False
    complete: bool = False
    interrupted: bool = False
    timed_out: bool = False
    _failed_case: object = None

    async def run(self) -> None:
        effort, found, obstacle = self.effort, self.findings, ""
        seconds = effort.time_limit and effort.time_limit - effort.spent
        try:
            async with (
                solver_pool(self.worker, effort.jobs, effort.scheduler) as pool,
                within(seconds),
            ):
                await self._decide(pool)
        except TimeoutError:
            self.timed_out, obstacle = not found.obstacle, "the time limit ran out"
        except TaskFailed as failure:
            obstacle = f"the search failed: {failure}"
        except asyncio.CancelledError:
            self.interrupted, obstacle = True, "interrupted"
        found.obstacle = found.obstacle or obstacle

    async def _decide(self, pool: Pool) -> None:
        """Try planted instances, settle the cases beside a search, and shrink a counterexample."""
        found = self.findings
        if self.worker.sort is Implication and is_worth_planting(self.worker.inquiry):
            found.counterexample = await pool.run(Worker.guess)
        if found.counterexample:
            return
        tasks = [
            asyncio.create_task(self._settle(pool, self.worker.sort.cases(self.worker.inquiry)))
        ]
        if self.worker.sort is Existence:
            tasks.append(asyncio.create_task(self._search(has_a_job=pool.size > 1)))
        try:
            while not (tasks[0].done() or found.counterexample):
                await asyncio.wait(
                    [t for t in tasks if not t.done()], return_when="FIRST_COMPLETED"
                )
            for task in (task for task in tasks if task.done()):
                task.result()
        finally:
            await stop(tasks)
        if found.counterexample:
            async with within(SHRINKING):
                smaller = await pool.run(Worker.shrink, self._failed_case, found.counterexample)
            found.counterexample = smaller or found.counterexample

    async def _search(self, has_a_job: bool) -> None:
        """Search while the solver works. Without a job of its own, it does not go on for long."""
        await asyncio.sleep(_HEAD_START)
        with suppress(TaskFailed):
            async with Pool(self.worker, 1) as pool:
                for seed in count() if has_a_job else [0]:
                    found, trials = await pool.run(
                        Worker.anneal, seed, _ANNEALING * 2 ** min(seed, 4)
                    )
                    self.trials += trials
                    if not found and not seed:
                        found = await pool.run(Worker.go_by_ratio_one)
                    if found or not trials:
                        self.findings.counterexample = self.findings.counterexample or found
                        return

    async def _settle(self, pool: Pool, cases: Iterator[object]) -> None:
        """Hand the cases to the workers, until one is refuted or none is left."""
        busy: dict[asyncio.Task[tuple[Findings, bool]], object] = {}
        try:
            while not self.findings.counterexample:
                while len(busy) < pool.size and (case := await _next(cases)) is not None:
                    busy[asyncio.create_task(pool.run(Worker.settle, case, self.possible))] = case
                if not busy:
                    self.complete = True
                    return
                done, _ = await asyncio.wait(busy, return_when=asyncio.FIRST_COMPLETED)
                for finished in done:
                    case = busy.pop(finished)
                    if not self.findings.counterexample:
                        found, possible = finished.result()
                        self.findings.add(found)
                        self.possible |= possible
                        self.cases += 1
                        self._failed_case = case
                if self.effort.progress:
                    self.effort.progress(self.cases)
        finally:
            await stop(list(busy))


async def _next(cases: Iterator[object]) -> object:
    """Return the next case, or `None` at the end.

    It yields to the event loop at each case that is passed over, so that the time limit holds.
    """
    for case in cases:
        if case is not None:
            return case
        await asyncio.sleep(0)
    return None
