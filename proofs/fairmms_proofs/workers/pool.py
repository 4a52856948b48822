"""A pool of local workers, and running a job on pools under a time limit."""

import asyncio
import linecache
import math
import os
import time
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, closing, suppress
from contextvars import ContextVar
from typing import Any, Self, TypeVar

from fairmms.core.errors import InputError
from fairmms_proofs.workers.failures import WorkerLost
from fairmms_proofs.workers.inline import InlineWorker
from fairmms_proofs.workers.loops import run_beside, run_here
from fairmms_proofs.workers.process import Process, start_method

Result = TypeVar("Result")

_deadline = ContextVar("deadline", default=math.inf)


class Pool:
    """Runs `function(context, *arguments)` on up to `size` workers, which keep the context."""

    def __init__(self, context: object, jobs: int | None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError("the number of jobs must be at least 1")
        # The checker reads the user's source, and must not find the text from before an edit.
        linecache.checkcache()
        is_inline = start_method() == "inline"
        self.size = jobs or (1 if is_inline else _cores())
        self._new_worker = InlineWorker if is_inline else Process
        self._context = context
        self._free = asyncio.Semaphore(self.size)
        self._idle: list[Process | InlineWorker] = []

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *error: object) -> None:
        for worker in self._idle:
            worker.kill()

    async def run(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Run a task, and once more if its process is killed. Cancelling it kills the process."""
        async with self._free:
            try:
                return await self._attempt(function, *arguments)
            except WorkerLost as loss:
                if loss.timed_out:
                    raise
                return await self._attempt(function, *arguments)

    async def _attempt(self, function: Callable[..., Result], *arguments: object) -> Result:
        worker = self._idle.pop() if self._idle else self._new_worker(self._context)
        try:
            result: Result = await _result_of(worker, function, *arguments)
        except BaseException:
            worker.kill()
            raise
        self._idle.append(worker)
        return result


async def _result_of(
    worker: Process | InlineWorker, function: Callable[..., object], *arguments: object
) -> Any:
    if isinstance(worker, InlineWorker):
        return await worker.run(_deadline.get(), function, *arguments)
    worker.start(function, *arguments)
    pause = 0.0005
    while not worker.done():
        await asyncio.sleep(pause)
        pause = min(0.02, pause * 1.3)
    return worker.result()


def run_job(job: Coroutine[Any, Any, Result]) -> Result:
    """`asyncio.run`, also where an event loop is running already, as in a notebook."""
    with closing(job):  # Spares a warning, if a bad start method keeps it from running.
        return run_here(job) if start_method() == "inline" else run_beside(job)


@asynccontextmanager
async def within(seconds: float | None) -> AsyncIterator[None]:
    """`asyncio.timeout`, which also holds while an inline worker keeps the event loop waiting."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    token = _deadline.set(min(deadline, _deadline.get()))
    try:
        async with asyncio.timeout(seconds):
            yield
    finally:
        _deadline.reset(token)


async def stop(tasks: "list[asyncio.Task[Any]]") -> None:
    """Cancel the tasks, and wait until their processes are gone."""
    for task in tasks:
        task.cancel()
    with suppress(asyncio.CancelledError):
        await asyncio.gather(*tasks, return_exceptions=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
