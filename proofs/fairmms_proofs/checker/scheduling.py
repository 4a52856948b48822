"""Share a pool of workers between following every path and searching for a bad instance."""

import asyncio
import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from fairmms.core.errors import InputError
from fairmms.user_code.origin import owner_of
from fairmms_proofs.checker.pacing import Pacing
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.portfolio import Portfolio
from fairmms_proofs.checker.search.record import is_degenerate
from fairmms_proofs.checker.search.runs import Run, advanced, confirmed
from fairmms_proofs.checker.search.shrinking import shrunk, shrunk_worst
from fairmms_proofs.checker.symbolic.explorer import Explorer, Findings
from fairmms_proofs.checker.symbolic.path import Prefix
from fairmms_proofs.checker.symbolic.worst import Worst, worse
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers import process
from fairmms_proofs.workers.alarm import PATIENCE
from fairmms_proofs.workers.cluster import solver_pool
from fairmms_proofs.workers.failures import PoolLost, TaskFailed, WorkerLost
from fairmms_proofs.workers.pool import Pool, stop, within

GRACE = 3.0
"""Seconds for which other paths are still tried, after one could not be followed."""
_OVERTIME = 2.0
"""Seconds by which the work on a late find may overstay the time limit."""
_FURTHER_KINDS, _FURTHER_STEPS, _FURTHER_SECONDS = 2, 2000, 0.7
"""The most that is sought and spent after a degenerate failure."""


@dataclass(frozen=True)
class Effort:
    """What a check may use. Without a `seed` there is no search, only the proof.

    Attributes:
        spent: The part of the time limit that is gone already.
        following: Whether to follow the paths at all.
        eager: Whether the search gets half of the time at least, however near a proof looks.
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
    """The proof and the search for one question, side by side.

    Attributes:
        complete: Every path was followed. It is set in one place: when no prefix is open.
        timed_out: The time limit ran out, before any other obstacle was noted.
        seen: The worst run that the search came across.
        further: Failures of other kinds, which a degenerate counterexample would have hidden.
    """

    question: Question
    minimising: bool
    effort: Effort
    findings: Findings = field(default_factory=Findings)
    complete: bool = False
    interrupted: bool = False
    timed_out: bool = False
    seen: Worst | None = None
    further: tuple[Counterexample, ...] = ()

    def __post_init__(self) -> None:
        question, effort = self.question, self.effort
        self.portfolio = Portfolio(question, effort.seed or 0, self.minimising)
        cells = question.agents * question.items
        self._pacing = Pacing(cells, effort.time_limit is not None, effort.eager)
        # The sooner a low ratio is known, the more paths it rules out.
        if self.minimising or cells >= (30 if question.is_ours else 12):
            self._pacing.begin_with_search()
        self._pending: list[Prefix] = [()]
        self._batches: dict[asyncio.Task[Any], tuple[list[Prefix], float]] = {}
        self._runs: dict[asyncio.Task[Any], tuple[Run, float]] = {}
        self._follow_until = float("inf") if effort.following else 0
        self._can_search = effort.seed is not None

    @property
    def open_prefixes(self) -> list[Prefix]:
        """The forks that are not yet followed, here or with a worker."""
        return self._pending + [prefix for batch, _ in self._batches.values() for prefix in batch]

    @property
    def unavailable(self) -> tuple[str, ...]:
        """The strategies that were left out for want of a package, in words."""
        return self.portfolio.unavailable if self._can_search else ()

    async def run(self) -> None:
        """Work until there is a verdict or the time is up. Cancelling it stops every worker."""
        effort, limit, clock = self.effort, self.effort.time_limit, asyncio.get_running_loop().time
        deadline = limit and clock() - effort.spent + limit
        patience = min(PATIENCE, limit / 3) if limit and not effort.eager else PATIENCE
        explorer = Explorer(self.question, self.minimising, patience, covering=effort.covering)
        pool = partial(solver_pool, explorer, effort.jobs, effort.scheduler)
        try:
            # The search has processes of its own. It tells the function wrong shares, which the
            # function may keep in a cache. So judges, who never did, replay what it finds.
            async with pool() as explorers, pool() as searchers, pool() as judges:
                self._searchers = searchers
                self._judges = searchers if self.question.is_ours else judges
                try:
                    async with within(deadline and deadline - clock()):
                        await self._work(explorers)
                except TimeoutError:
                    self.timed_out = not (self.complete or self.findings.obstacle)
                    self._note(f"the time limit of {limit or 0:g} s ran out")
                with suppress(TimeoutError, TaskFailed):
                    async with within(deadline and max(deadline - clock(), _OVERTIME)):
                        await self._shrink()
                        await self._look_further()
        except asyncio.CancelledError:
            self.interrupted = True
            self._note("interrupted")

    async def _work(self, explorers: Pool) -> None:
        """Keep the workers busy until there is a verdict, or nothing is left to try."""
        findings = self.findings
        try:
            while not (self.complete or findings.counterexample or self.portfolio.settled):
                await self._review()
                while len(self._batches) + len(self._runs) < explorers.size:
                    if not self._start(explorers):
                        break
                if not (tasks := [*self._batches, *self._runs]):
                    return
                done, _ = await asyncio.wait(tasks, timeout=0.2, return_when="FIRST_COMPLETED")
                self._pacing.count(searching=len(self._runs), following=len(self._batches))
                for task in done:
                    if task in self._batches:
                        self._take_batch(task)
                    else:
                        self._take_run(task)
        except PoolLost as loss:
            findings.obstacle = str(loss)
        finally:
            findings.counterexample = self.portfolio.counterexample or findings.counterexample
            await stop([*self._batches, *self._runs])

    async def _review(self) -> None:
        """Cancel and requeue the batches of paths that are given up, or that delay the search."""
        if self.portfolio.counterexample:
            self._follow_until = 0
        now = time.monotonic()
        for task, (batch, since) in list(self._batches.items()):
            is_in_the_way = self._can_search and not self._runs and self._pacing.evicts(now - since)
            if now > self._follow_until or is_in_the_way:
                self._pending += batch
                del self._batches[task]
                await stop([task])

    def _start(self, explorers: Pool) -> bool:
        """Start a turn of the search or a batch of paths. Returns whether there was one."""
        portfolio, pending, now = self.portfolio, self._pending, time.monotonic()
        following = now < self._follow_until
        if following and not self.findings.obstacle:
            searching = self._pacing.owed >= 0
        else:
            has_time = self._pacing.has_time(sum(run.steps for run in portfolio.runs))
            is_healthy = len(portfolio.losses) <= len(portfolio.runs) // 4
            searching = has_time and is_healthy and not (following and pending)
        worst = self.findings.worst if self.minimising else None
        if searching and self._can_search and (run := portfolio.send(worst)):
            seconds = min(0.25, 0.03 + portfolio.seconds / 8)  # Early on, turns are short.
            self._runs[asyncio.create_task(self._advanced(run, seconds))] = run, now
        elif following and pending:
            # Neighbours share most of their work, so each worker gets a run of them.
            cut = len(pending) - max(1, len(pending) // (explorers.size - len(self._batches)))
            self._pending, batch = pending[:cut], pending[cut:]
            work = explorers.run(Explorer.explore, batch, self._pacing.batch_seconds, worst)
            self._batches[asyncio.create_task(work)] = batch, now
        else:
            return False
        return True

    def _take_batch(self, task: "asyncio.Task[Any]") -> None:
        """Record a finished batch of paths, and queue the forks that it left open."""
        batch, _ = self._batches.pop(task)
        try:
            found, rest = task.result()
        except PoolLost:
            raise
        except TaskFailed as failure:
            self._note(explained(failure, self.question.is_ours))
            self._follow_until, found, rest = 0, Findings(), batch
        self.findings.add(found)
        self._pending += rest
        self._pacing.see(self.open_prefixes, self.findings.paths)
        self.complete = not self._pending and not self._batches and not self.findings.obstacle
        if self.findings.obstacle:
            grace = min(GRACE, (self.effort.time_limit or GRACE * 3) / 3)
            self._follow_until = min(self._follow_until, time.monotonic() + grace)
        if self.effort.progress:
            self.effort.progress(self.findings.paths)

    async def _advanced(self, run: Run, seconds: float) -> Run:
        """Advance a run of the search, and replay what it finds in another worker.

        The result has a `worst` only if that is worse than any seen so far.
        """
        run = await self._searchers.run(advanced, run, seconds)
        if worse(self.seen, run.worst) is self.seen:
            run = replace(run, worst=None)
        return await self._judges.run(confirmed, run) if run.counterexample or run.worst else run

    def _take_run(self, task: "asyncio.Task[Any]") -> None:
        """Record a finished turn of the search, or its loss."""
        sent, since = self._runs.pop(task)
        try:
            run: Run = task.result()
        except PoolLost:
            raise
        except TaskFailed as failure:
            self.portfolio.lose(
                sent, explained(failure, self.question.is_ours), time.monotonic() - since
            )
            return
        self.portfolio.receive(run)
        self.seen = worse(self.seen, run.worst)
        if self.minimising:
            self.findings.worst = worse(self.findings.worst, run.worst)

    async def _shrink(self) -> None:
        findings = self.findings
        if findings.counterexample:
            findings.counterexample = await self._judges.run(shrunk, findings.counterexample)
        elif findings.worst and findings.worst == self.seen:
            findings.worst = await self._judges.run(shrunk_worst, findings.worst)

    async def _look_further(self) -> None:
        """For as long as the latest failure is degenerate, search a little for another kind."""
        first, seed = self.findings.counterexample, self.effort.seed
        while first and seed is not None and len(self.further) < _FURTHER_KINDS:
            known = (first, *self.further)
            if not is_degenerate(known[-1]):
                return
            run = Run(seed, "annealing", False, len(known), _FURTHER_STEPS, known)
            try:
                found = (await self._advanced(run, _FURTHER_SECONDS)).counterexample
            except InputError:  # A predicate that breaks elsewhere does not undo the refutation.
                return
            if found is None:
                return
            self.further += (await self._judges.run(shrunk, found, known),)

    def _note(self, obstacle: str) -> None:
        """Record an obstacle, unless the proof is complete or has one already."""
        if not self.complete:
            self.findings.obstacle = self.findings.obstacle or obstacle


def explained(failure: TaskFailed, is_ours: bool = False) -> str:
    """Say why a worker failed, with the user's line if there is one."""
    if not isinstance(failure, WorkerLost):
        return f"the checker failed: {failure}"
    if failure.timed_out and is_ours:
        return "one call takes too long at this size"
    what = "a call does not return, as in an endless loop" if failure.timed_out else str(failure)
    for file, line in re.findall(r'File "(.*)", line (\d+)', failure.stack):
        if file == process.__file__:
            break  # What lies beyond only started the worker.
        if owner_of(file) == "user":
            return f"{what} ({Path(file).name}, line {line})"
    return what
