"""A worker within this interpreter, for debuggers and for systems that have no processes.

It imitates a spawned process. It has its own copy of the context and of the user's modules, so
what a function remembers in one worker reaches neither another worker nor the caller. Libraries
are shared. A task that overstays is interrupted, and the worker is then thrown away.
"""

import asyncio
import math
import pickle
import random
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from contextvars import copy_context
from itertools import takewhile
from types import FrameType
from typing import Any

from fairmms.core.errors import InputError
from fairmms.user_code.origin import describe_crash, owner_of
from fairmms_proofs.workers import alarm
from fairmms_proofs.workers.copies import Copies
from fairmms_proofs.workers.failures import PoolLost, TaskFailed, WorkerLost
from fairmms_proofs.workers.interrupts import can_signal, interrupting
from fairmms_proofs.workers.parcel import Pickler
from fairmms_proofs.workers.process import wants_fresh_interpreter

_one_task = threading.RLock()
"""A task changes the whole interpreter while it runs, so the tasks of two threads take turns."""
_NOT_TO_BE_CUT_SHORT = ("__enter__", "__exit__", "__del__", "<module>")


class InlineWorker:
    """Runs `function(context, *arguments)` in the calling thread."""

    def __init__(self, context: object) -> None:
        if wants_fresh_interpreter():
            raise PoolLost("the workers run in this one, so a proof is for its hash seed only")
        self._copies = Copies()
        with _one_task:
            self._context = self._copies.of(context)

    async def run(
        self, deadline: float, function: Callable[..., object], *arguments: object
    ) -> Any:
        """The result of a task. The caller must be cancelled at the `deadline`."""
        await asyncio.sleep(0)  # Nothing else runs during the task, so let timers fire first.
        watch = _Watch(deadline)
        try:
            with _one_task, _interpreter_restored(), watch.noting_ctrl_c():
                answer = copy_context().run(self._answer, watch, function, arguments)
        except BaseException as error:
            if not watch.cause:  # Otherwise it is only the interruption, in some disguise.
                raise _as_failure(error) from None
        # The user's code may have caught the interruption, so no result after one is to be trusted.
        if not watch.cause:
            return pickle.loads(answer)
        if watch.cause == "alarm":
            raise WorkerLost(watch.stack, timed_out=True)
        if watch.cause == "ctrl-c":
            signal.raise_signal(signal.SIGINT)
        await asyncio.sleep(1)  # The cancellation arrives here.
        raise PoolLost("interrupted")

    def kill(self) -> None:
        """There is no process to end."""

    def _answer(self, watch: "_Watch", function: Any, arguments: tuple[object, ...]) -> bytes:
        function, arguments = self._copies.of((function, arguments))
        alarm.timer.set(watch.set_alarm)
        # SIGINT is the one signal at which Z3 gives up a query, too.
        with self._copies.modules(), interrupting(watch.is_due, watch.interrupt, signal.SIGINT):
            return Pickler.dumps(function(self._context, *arguments))


class _Watch:
    """Decides when a task is to be interrupted.

    Attributes:
        cause: `alarm`, `deadline` or `ctrl-c`, from the moment that the task has to end.
        stack: Where it was first interrupted, innermost frame first.
    """

    def __init__(self, deadline: float) -> None:
        self.cause = ""
        self.stack = ""
        self._deadline = deadline
        self._rings_at = math.inf

    def set_alarm(self, seconds: float) -> float:
        """The alarm counts processor time, so that waiting at a breakpoint does not set it off."""
        if self.is_due():
            raise alarm.OutOfTime
        now = time.process_time()
        left = 0 if self._rings_at == math.inf else max(self._rings_at - now, 1e-3)
        self._rings_at = now + seconds if seconds else math.inf
        return left

    def is_due(self) -> bool:
        if time.monotonic() > self._deadline:
            self.cause = self.cause or "deadline"
        elif time.process_time() > self._rings_at:
            self.cause = self.cause or "alarm"
        return bool(self.cause)

    def interrupt(self, frame: FrameType | None) -> None:
        """Raise, except while a library is imported or a change is being made or undone."""
        stack = traceback.walk_stack(frame)
        task = list(takewhile(lambda entry: entry[0].f_globals is not globals(), stack))
        codes = [each.f_code for each, _ in task]
        if task and not any(
            code.co_name in _NOT_TO_BE_CUT_SHORT and owner_of(code.co_filename) != "user"
            for code in codes
        ):
            self.stack = self.stack or "".join(traceback.StackSummary.extract(iter(task)).format())
            raise alarm.OutOfTime

    @contextmanager
    def noting_ctrl_c(self) -> Iterator[None]:
        """Hold Ctrl-C back, since within the task it would look like a crash of the user's code."""
        with ExitStack() as undo:
            if can_signal():
                before = signal.signal(signal.SIGINT, lambda *_: setattr(self, "cause", "ctrl-c"))
                undo.callback(signal.signal, signal.SIGINT, before)
            yield


@contextmanager
def _interpreter_restored() -> Iterator[None]:
    """Undo the settings that tasks change, and keep standard output for the result."""
    with ExitStack() as undo:
        undo.callback(random.setstate, random.getstate())
        random.seed()  # Otherwise every task would make the same draws.
        if numpy_random := sys.modules.get("numpy.random"):
            undo.callback(numpy_random.set_state, numpy_random.get_state())
            numpy_random.seed()
        undo.callback(sys.set_int_max_str_digits, sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)  # A task lifts the limit once, for all later tasks.
        undo.callback(sys.setrecursionlimit, sys.getrecursionlimit())
        undo.enter_context(redirect_stdout(sys.stderr))
        yield


def _as_failure(error: BaseException) -> BaseException:
    if isinstance(error, InputError | PoolLost | KeyboardInterrupt):
        return error
    return TaskFailed(describe_crash(error))
