"""Run a job on an event loop: beside one that is running already, and where there is no I/O."""

import asyncio
import heapq
import itertools
import time
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import Context, copy_context
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from fairmms_proofs.workers.interrupts import HAS_PROCESSES

Result = TypeVar("Result")


def run_beside(job: Coroutine[Any, Any, Result]) -> Result:
    """`asyncio.run`, in another thread if this one runs an event loop, as a notebook's does."""
    if _running_loop() is None:
        return asyncio.run(job)
    loop = asyncio.new_event_loop()
    task = loop.create_task(job)
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(loop.run_until_complete, task)
        future.add_done_callback(lambda _: loop.close())
        try:
            return future.result()
        except KeyboardInterrupt:
            loop.call_soon_threadsafe(task.cancel)
            return future.result()


def run_here(job: Coroutine[Any, Any, Result]) -> Result:
    """Run the job in the calling thread, which is the one that debuggers and signals reach."""
    with _outer_loop_paused():
        if not HAS_PROCESSES:
            return TimerLoop().run(job)
        with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
            return runner.run(job)


def _running_loop() -> asyncio.AbstractEventLoop | None:
    with suppress(RuntimeError):
        return asyncio.get_running_loop()
    return None


@contextmanager
def _outer_loop_paused() -> Iterator[None]:
    """Set a running loop aside, through the hooks that asyncio exports for other event loops."""
    loop = _running_loop()
    task = loop and asyncio.current_task(loop)
    if loop and task:
        asyncio._leave_task(loop, task)
    asyncio._set_running_loop(None)
    try:
        yield
    finally:
        asyncio._set_running_loop(loop)
        if loop and task:
            asyncio._enter_task(loop, task)


@dataclass(order=True)
class _Call:
    when: float
    number: int
    run: Callable[[], object] | None = field(compare=False)

    def cancel(self) -> None:
        self.run = None


class TimerLoop:
    """The part of an event loop that tasks and timers need.

    Python's own loops need sockets, and the loop of a browser cannot wait for a result.

    >>> TimerLoop().run(asyncio.sleep(0.01, "awake"))
    'awake'
    """

    def __init__(self) -> None:
        self._calls: list[_Call] = []
        self._numbers = itertools.count()
        self._as_loop = cast(asyncio.AbstractEventLoop, self)

    def run(self, job: Coroutine[Any, Any, Result]) -> Result:
        """Make the calls in the order of their times, until the job is done."""
        asyncio._set_running_loop(self._as_loop)
        try:
            task = self.create_task(job)
            while not task.done():
                call = heapq.heappop(self._calls)
                if call.run is not None:
                    if (wait := call.when - self.time()) > 0:
                        time.sleep(wait)
                    call.run()
            return task.result()
        finally:
            asyncio._set_running_loop(None)

    def time(self) -> float:
        return time.monotonic()

    def call_at(
        self, when: float, callback: Callable[..., object], *args: object, context: Any = None
    ) -> _Call:
        within: Context = copy_context() if context is None else context
        call = _Call(when, next(self._numbers), lambda: within.run(callback, *args))
        heapq.heappush(self._calls, call)
        return call

    def call_later(self, delay: float, *call: Any, context: Any = None) -> _Call:
        return self.call_at(self.time() + delay, *call, context=context)

    def call_soon(self, *call: Any, context: Any = None) -> _Call:
        return self.call_at(self.time(), *call, context=context)

    def create_future(self) -> "asyncio.Future[Any]":
        return asyncio.Future(loop=self._as_loop)

    def create_task(
        self, job: Coroutine[Any, Any, Result], **options: Any
    ) -> "asyncio.Task[Result]":
        return asyncio.Task(job, loop=self._as_loop, **options)

    def get_debug(self) -> bool:
        return False

    def call_exception_handler(self, context: dict[str, Any]) -> None:
        """Ignore the failure of a task whose result nobody wanted."""
