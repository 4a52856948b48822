"""Run an attempt at a proof, and test it with plain runs before anything is called proved."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

from fairmms_proofs.checker.claims.several_runs import posed
from fairmms_proofs.checker.plain.opinion import Opinion, confirmed, second_opinion
from fairmms_proofs.checker.plain.runs import FunctionSubject, Subject
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.scheduling import Effort, Search, explained
from fairmms_proofs.checker.symbolic.explorer import Findings
from fairmms_proofs.workers.failures import TaskFailed
from fairmms_proofs.workers.pool import run_job, stop, within
from fairmms_proofs.workers.process import fresh_interpreters

_EARLY_SECONDS, _EARLY_DEPTHS = 2.0, 18
"""A proof that takes this long, and has open forks at no more depths, gets its opinion early."""
_OVERTIME = 3.0


class Attempt(Protocol):
    """An attempt at a proof. It is `complete` if it has left no case out."""

    findings: Findings
    complete: bool
    interrupted: bool
    timed_out: bool

    async def run(self) -> None: ...


AnAttempt = TypeVar("AnAttempt", bound=Attempt)


@dataclass
class Verified(Generic[AnAttempt]):
    """An attempt whose findings include those of the plain runs, if it came to any.

    Attributes:
        hash_seed: The one seed for which the attempt was made, if the seed changes a result.
    """

    attempt: AnAttempt
    opinion: Opinion | None = None
    hash_seed: int | None = None
    seconds: float = 0


def verified_check(
    question: Question, effort: Effort, minimising: bool = False
) -> Verified[Search]:
    """Run symbolic execution and the search side by side, and test the result by plain runs."""
    question = posed(question)

    def subject(search: Search) -> Subject:
        if not minimising:
            return FunctionSubject(question)
        worst = search.findings.worst
        trivial = question.agents if question.kind == "chores" else 0
        return FunctionSubject(replace(question, ratio=abs(worst.score) if worst else trivial))  # type: ignore[arg-type]

    def is_near(search: Search) -> bool:
        depths = set(map(len, search.open_prefixes))
        return not minimising and search.findings.paths > 10 and len(depths) <= _EARLY_DEPTHS

    return verified(lambda effort: Search(question, minimising, effort), subject, effort, is_near)


def verified(
    new_attempt: Callable[[Effort], AnAttempt],
    subject_of: Callable[[AnAttempt], Subject | None],
    effort: Effort,
    is_near: Callable[[AnAttempt], bool] = lambda _: True,
) -> Verified[AnAttempt]:
    """Make the attempt and the plain runs. Without a subject, there is nothing for them to test.

    The hash seed of this process is unknown. So if the seed changes a result, the attempt is made
    anew under a seed that the verdict can name. To lose little time then, a long attempt whose end
    `is_near` gets its second opinion while it runs.
    """
    start = time.perf_counter() - effort.spent
    result = Verified(new_attempt(effort))
    running: list[asyncio.Task[None]] = []

    async def consult() -> Opinion | None:
        subject, found = subject_of(result.attempt), result.attempt.findings
        asked = (found.novel + found.examples, found.draws, effort.seed or 0, effort.jobs)
        # Where there can be no proof, the runs may only refute, and get little extra time.
        left = effort.time_limit and effort.time_limit - (time.perf_counter() - start)
        try:
            async with within(max(left, 0) + _OVERTIME if left and found.obstacle else None):
                return await second_opinion(subject, *asked) if subject else None
        except TimeoutError:
            return None
        except TaskFailed as failure:
            return Opinion(obstacle=f"in a plain run, {explained(failure)}")

    async def work() -> None:
        attempt, found = result.attempt, result.attempt.findings
        running.append(task := asyncio.create_task(attempt.run()))
        await asyncio.wait(running, timeout=_EARLY_SECONDS)
        while not task.done() and (found.obstacle or found.counterexample or not is_near(attempt)):
            await asyncio.wait(running, timeout=0.5)
        if not task.done() and (early := await consult()) and not early.objects:
            result.opinion = early
        needs_a_seed = result.opinion and result.opinion.varies_with_seed
        if not needs_a_seed or found.counterexample or found.obstacle:
            await task
            await _confirm(attempt, subject_of(attempt))
            if found.counterexample or attempt.interrupted or attempt.timed_out:
                return
            result.opinion = result.opinion or await consult()
        if result.opinion and result.opinion.varies_with_seed and not found.obstacle:
            await stop(running)
            result.hash_seed = result.opinion.hash_seeds[0]
            spent = time.perf_counter() - start
            result.attempt = new_attempt(replace(effort, spent=spent, scheduler=None))
            with fresh_interpreters(result.hash_seed):
                await result.attempt.run()
            await _confirm(result.attempt, subject_of(result.attempt))

    async def job() -> None:
        try:
            await work()
        except asyncio.CancelledError:
            result.attempt.interrupted = True
            result.attempt.findings.obstacle = "interrupted"
        finally:
            await stop(running)

    run_job(job())
    found = result.attempt.findings
    if result.opinion is None and subject_of(result.attempt):
        found.obstacle = found.obstacle or "no plain runs were made"
    elif result.opinion:
        found.counterexample = found.counterexample or result.opinion.counterexample
        found.obstacle = found.obstacle or result.opinion.obstacle
    result.seconds = time.perf_counter() - start
    return result


async def _confirm(attempt: Attempt, subject: Subject | None) -> None:
    """Replay a counterexample in a new process, where no earlier call has left anything behind."""
    found = attempt.findings
    if found.counterexample and subject and subject.functions and not attempt.interrupted:
        try:
            found.counterexample = await confirmed(subject, found.counterexample)
        except TaskFailed:
            found.counterexample = None
        if found.counterexample is None:
            found.obstacle = (
                "a failure could not be repeated in a new process: the result depends on earlier "
                "calls, or on something else that we do not follow"
            )
