"""Timers for a user's code that does not return. Windows has no SIGALRM, so each has two ways."""

import faulthandler
import signal
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from fairmms.user_code.origin import owner_of
from fairmms_proofs.workers.interrupts import interrupting

PATIENCE = 5.0
"""Seconds for one call of a user's function, not counting the solver."""
timer: ContextVar[Callable[[float], float] | None] = ContextVar("timer", default=None)
"""A worker that is no process sets this to its own version of `_set_alarm`."""
_LONGEST_IMPORT = 60
"""Seconds by which the import of a library may overstay."""
_stack_file = 2
_rings_at = 0.0


class OutOfTime(BaseException):
    """Raised into code that overstays its time."""


@contextmanager
def interrupted_after(seconds: float | None) -> Iterator[None]:
    """Raise `OutOfTime` into the block once, after this time.

    It waits for a library that is being imported, which would stay broken for later runs.
    """
    if seconds is None:
        yield
        return
    deadline, is_raised = time.monotonic() + max(seconds, 0.5), False

    def interrupt(frame: FrameType | None) -> None:
        nonlocal is_raised
        can_wait = _in_library_import(frame) and time.monotonic() < deadline + _LONGEST_IMPORT
        if not is_raised and not can_wait:
            is_raised = True
            raise OutOfTime

    number = getattr(signal, "SIGALRM", signal.SIGINT)
    with interrupting(lambda: time.monotonic() > deadline, interrupt, number):
        yield


def _in_library_import(frame: FrameType | None) -> bool:
    """Whether a library is being imported. Frames outside our own innermost one do not count."""
    for each, _ in traceback.walk_stack(frame):
        if str(each.f_globals.get("__name__")).startswith("fairmms_proofs"):
            break
        if each.f_code.co_name == "<module>" and owner_of(each.f_code.co_filename) != "user":
            return True
    return False


def report_to(stack_file: int) -> None:
    """In a new worker: have an alarm write the stack there, and end the process."""
    global _stack_file
    _stack_file = stack_file
    if hasattr(signal, "setitimer"):
        faulthandler.unregister(signal.SIGALRM)  # A worker's own worker inherits the hook.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        faulthandler.register(signal.SIGALRM, stack_file, all_threads=False, chain=True)


@contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """End the worker, with a report of where it was, if the block takes longer than this."""
    _set_alarm(seconds)
    try:
        yield
    finally:
        _set_alarm(0)


@contextmanager
def alarm_paused() -> Iterator[None]:
    """Pause the alarm during the block, so that time in the solver does not count."""
    left = _set_alarm(0)
    try:
        yield
    finally:
        _set_alarm(left)


def _set_alarm(seconds: float) -> float:
    """Set the alarm, or turn it off with 0. Returns the seconds that the last one had left."""
    global _rings_at
    if own := timer.get():
        return own(seconds)
    if hasattr(signal, "setitimer"):
        return signal.setitimer(signal.ITIMER_REAL, seconds)[0]
    now = time.monotonic()
    left = max(_rings_at - now, 1e-3) if _rings_at else 0.0
    _rings_at = now + seconds if seconds else 0.0
    faulthandler.cancel_dump_traceback_later()
    if seconds:
        faulthandler.dump_traceback_later(seconds, exit=True, file=_stack_file)
    return left
