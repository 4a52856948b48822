"""Share a pool of workers between following every path and hunting for a bad instance."""

import asyncio
import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from fairmms.user_code.origin import owner_of
from fairmms_proofs.checker.pacing import Pacing
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.series import Outing, Series
from fairmms_proofs.checker.search.tasks import Hunt
from fairmms_proofs.checker.symbolic.explorer import Explorer, Findings
from fairmms_proofs.checker.symbolic.path import Prefix
from fairmms_proofs.checker.symbolic.worst import Worst, worse
from fairmms_proofs.workers import process
from fairmms_proofs.workers.cluster import solver_pool
from fairmms_proofs.workers.failures import PoolLost, TaskFailed, WorkerLost
from fairmms_proofs.workers.pool import Pool, run_job, stop

PATIENCE = 5.0
"""Seconds for one call of the function, not counting the solver."""
GRACE = 3.0
"""Seconds for which other paths are still tried, after one could not be followed."""
_BATCH_SECONDS = 0.5
_SHRINKING_SECONDS = 2.0
"""How long the shrinking of a late find may overstay the time limit."""


@dataclass(frozen=True)
class Effort:
    """What a search may use. Without a `seed` there is no hunt.

    Attributes:
        spent: The part of the time limit that is gone already.
        following: Whether to follow the paths at all.
        eager: Whether the hunt gets half of the time at least, however near a proof looks.
        covering: Whether to note the lines that built-in functions reach, too.
    """

    time_limit: float | None = None
    jobs: int | None = None
    scheduler: str | None = None
    progress: Callable[[int], None] | None = None
    seed: int | None = None
    spent: float = 0
    following: bool = True
    eager: bool = False
    covering: bool = False


@dataclass
class Search:
    """`complete` is set in one place: when no prefix is open, here or with a worker."""

    question: Question
    minimising: bool
    effort: Effort
    findings: Findings = field(default_factory=Findings)
    complete: bool = False
    interrupted: bool = False
    seconds: float = 0
    seen: Worst | None = None
    """The worst run that the hunt came across."""

    def __post_init__(self) -> None:
        self.series = Series(self.effort.seed or 0)
        cells = self.question.agents * self.question.items
        self._pacing = Pacing(cells, self.effort.time_limit is not None, self.effort.eager)
        if self.minimising:  # The sooner a low ratio is known, the more paths it rules out.
            self._pacing.begin_with_hunt()
        self._pending: list[Prefix] = [()]
        self._batches: dict[asyncio.Task[Any], tuple[list[Prefix], float]] = {}
        self._walks: dict[asyncio.Task[Any], Outing] = {}
        self._follow_until = float("inf") if self.effort.following else 0
        self._can_hunt = self.effort.seed is not None

    async def run(self) -> None:
        effort, limit, clock = self.effort, self.effort.time_limit, asyncio.get_running_loop().time
        deadline = limit and clock() - effort.spent + limit
        patience = min(PATIENCE, limit / 3) if limit and not effort.eager else PATIENCE
        explorer = Explorer(self.question, self.minimising, patience, covering=effort.covering)
        pool = partial(solver_pool, explorer, effort.jobs, effort.scheduler)
        try:
            # The hunt has processes of its own: its calls must not hide state from the explorers.
            async with pool() as explorers, pool() as hunters, pool() as judges:
                hunt = Hunt(hunters, hunters if self.question.is_ours else judges)
                try:
                    async with asyncio.timeout_at(deadline):
                        await self._work(explorers, hunt)
                except TimeoutError:
                    self._note(f"the time limit of {limit or 0:g} s ran out")
                last = deadline and max(deadline, clock() + _SHRINKING_SECONDS)
                with suppress(TimeoutError, TaskFailed):
                    async with asyncio.timeout_at(last):
                        await self._shrink(hunt)
        except asyncio.CancelledError:
            self.interrupted = True
            self._note("interrupted")

    async def _work(self, explorers: Pool, hunt: Hunt) -> None:
        findings = self.findings
        try:
            while not (self.complete or findings.counterexample or self.series.settled):
                await self._review()
                while len(self._batches) + len(self._walks) < explorers.size:
                    if not self._start(explorers, hunt):
                        break
                if not (tasks := [*self._batches, *self._walks]):
                    return
                done, _ = await asyncio.wait(tasks, timeout=0.2, return_when="FIRST_COMPLETED")
                self._pacing.count(hunting=len(self._walks), following=len(self._batches))
                for task in done:
                    (self._take_batch if task in self._batches else self._take_walk)(task)
        except PoolLost as loss:
            findings.obstacle = str(loss)
        finally:
            findings.counterexample = self.series.counterexample or findings.counterexample
            await stop([*self._batches, *self._walks])

    async def _review(self) -> None:
        """Take back the batches that are given up, or that keep the hunt waiting."""
        if self.series.counterexample:
            self._follow_until = 0
        now = time.monotonic()
        for task, (batch, since) in list(self._batches.items()):
            if now > self._follow_until or (self._can_hunt and self._pacing.evicts(now - since)):
                self._pending += batch
                del self._batches[task]
                await stop([task])

    def _start(self, explorers: Pool, hunt: Hunt) -> bool:
        """Give an idle worker something to do, if there is anything."""
        findings, series, pending = self.findings, self.series, self._pending
        following = time.monotonic() < self._follow_until
        if following and not findings.obstacle:
            hunting = renewing = self._pacing.hunt_is_due
        else:
            hunting = self._pacing.has_time and not (following and pending)
            is_healthy = len(series.losses) <= series.walks // 4
            renewing = is_healthy and series.trials < self._pacing.enough
        worst = findings.worst if self.minimising else None
        if hunting and self._can_hunt and (outing := series.send(worst, renewing)):
            self._walks[asyncio.create_task(hunt.advanced(outing, self.seen))] = outing
        elif following and pending:
            # Neighbours share most of their work, so each worker gets a run of them.
            cut = len(pending) - max(1, len(pending) // (explorers.size - len(self._batches)))
            self._pending, batch = pending[:cut], pending[cut:]
            seconds = _BATCH_SECONDS if findings.paths else 0
            work = explorers.run(Explorer.explore, batch, seconds, worst)
            self._batches[asyncio.create_task(work)] = batch, time.monotonic()
        else:
            return False
        return True

    def _take_batch(self, task: "asyncio.Task[Any]") -> None:
        batch, _ = self._batches.pop(task)
        try:
            found, rest = task.result()
        except PoolLost:
            raise
        except TaskFailed as failure:
            self._note(_explained(failure, self.question))
            self._follow_until, found, rest = 0, Findings(), batch
        self.findings.add(found)
        self._pending += rest
        self._pacing.see(self._pending + [p for other, _ in self._batches.values() for p in other])
        self.complete = not self._pending and not self._batches and not self.findings.obstacle
        if self.findings.obstacle:
            grace = min(GRACE, (self.effort.time_limit or GRACE * 3) / 3)
            self._follow_until = min(self._follow_until, time.monotonic() + grace)
        if self.effort.progress:
            self.effort.progress(self.findings.paths)

    def _take_walk(self, task: "asyncio.Task[Any]") -> None:
        sent = self._walks.pop(task)
        try:
            outing: Outing = task.result()
        except PoolLost:
            raise
        except TaskFailed as failure:
            self.series.lose(sent, _explained(failure, self.question))
            return
        self.series.receive(outing)
        self.seen = worse(self.seen, outing.worst)
        if self.minimising:
            self.findings.worst = worse(self.findings.worst, outing.worst)

    async def _shrink(self, hunt: Hunt) -> None:
        findings = self.findings
        if findings.counterexample:
            findings.counterexample = await hunt.shrunk(findings.counterexample)
        elif findings.worst and findings.worst == self.seen:
            findings.worst = await hunt.shrunk(findings.worst)

    def _note(self, obstacle: str) -> None:
        if not self.complete:
            self.findings.obstacle = self.findings.obstacle or obstacle


def searched(question: Question, effort: Effort, *, minimising: bool = False) -> Search:
    """A search that has ended."""
    search, start = Search(question, minimising, effort), time.perf_counter()
    run_job(search.run())
    search.seconds = effort.spent + time.perf_counter() - start
    return search


def _explained(failure: TaskFailed, question: Question) -> str:
    if not isinstance(failure, WorkerLost):
        return f"the checker failed: {failure}"
    if failure.timed_out and question.is_ours:
        return "one call takes too long at this size"
    what = "a call does not return, as in an endless loop" if failure.timed_out else str(failure)
    for file, line in re.findall(r'File "(.*)", line (\d+)', failure.stack):
        if file == process.__file__:
            break  # What lies beyond only started the worker.
        if owner_of(file) == "user":
            return f"{what} ({Path(file).name}, line {line})"
    return what
