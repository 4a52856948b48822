"""Settle the cases of an implication or of existence on a pool of workers, within a time limit."""

import asyncio
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.symbolic.explorer import Findings
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.implication import Implication
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.instances import Instances, in_whole_numbers
from fairmms_proofs.relations.planted import is_worth_planting, planted_cases
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.smt.unknown_shares import TooLarge
from fairmms_proofs.workers.cluster import solver_pool
from fairmms_proofs.workers.failures import TaskFailed
from fairmms_proofs.workers.pool import Pool, stop, within

SHRINKING = 10.0
"""The most seconds spent on making a counterexample small."""


@dataclass
class Worker:
    """A worker's view of the question. It builds its formulas when it is first asked."""

    sort: type[Implication] | type[Existence]
    inquiry: Inquiry

    @cached_property
    def _question(self) -> Any:
        return self.sort(Instances(self.inquiry))

    def settle(self, case: object, possible: bool) -> tuple[Findings, bool]:
        """What one case shows, and whether its hypotheses, or an earlier one's, can hold."""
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

    def shrink(self, case: object) -> Counterexample | None:
        rows = self._question.counterexample(case, small=True)
        return self._question.replay(case, rows) if rows else None


@dataclass
class Decision:
    """An attempt to settle every case.

    Attributes:
        possible: The hypotheses of some case can hold, so that a proof is about something.
        complete: Every case has been settled. It is set in one place.
    """

    worker: Worker
    effort: Effort
    findings: Findings = field(default_factory=Findings)
    cases: int = 0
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
        found = self.findings
        if self.worker.sort is Implication and is_worth_planting(self.worker.inquiry):
            found.counterexample = await pool.run(Worker.guess)
        if found.counterexample:
            return
        await self._settle(pool, self.worker.sort.cases(self.worker.inquiry))
        if found.counterexample:
            async with within(SHRINKING):
                smaller = await pool.run(Worker.shrink, self._failed_case)
            found.counterexample = smaller or found.counterexample

    async def _settle(self, pool: Pool, cases: Iterator[object]) -> None:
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
    """Passing over many cases must not hold up the time limit."""
    for case in cases:
        if case is not None:
            return case
        await asyncio.sleep(0)
    return None
