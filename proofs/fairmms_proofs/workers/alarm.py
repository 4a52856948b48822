"""Timers for a user's code that does not return. Windows has no SIGALRM, so each has two ways."""

import faulthandler
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from fairmms.user_code.origin import owner_of

PATIENCE = 5.0
"""Seconds for one call of a user's function, not counting the solver."""
_LONGEST_IMPORT = 60
"""Seconds by which the import of a library may overstay."""
_stack_file = 2
_rings_at = 0.0


class OutOfTime(BaseException):
    """Raised into code that overstays `interrupted_after`."""


@contextmanager
def interrupted_after(seconds: float | None) -> Iterator[None]:
    """For the main process; it does nothing in other threads.

    It waits for a library that is being imported, which would stay broken for later runs.
    """
    if seconds is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    number, main = getattr(signal, "SIGALRM", signal.SIGINT), threading.get_ident()
    seconds = min(max(seconds, 0.5), 1e6)
    deadline, over, due = time.monotonic() + seconds, threading.Event(), threading.Event()

    def ring() -> None:
        while not over.wait(0.05 if due.is_set() else seconds):
            due.set()
            if hasattr(signal, "pthread_kill"):
                signal.pthread_kill(main, number)
            else:
                signal.raise_signal(number)

    def interrupt(_: int, frame: FrameType | None) -> None:
        if not due.is_set() and callable(before):  # The signal is someone else's.
            before(number, frame)
        elif not over.is_set() and (
            not _in_library_import(frame) or time.monotonic() > deadline + _LONGEST_IMPORT
        ):
            over.set()
            raise OutOfTime

    before = signal.signal(number, interrupt)
    timer = threading.Thread(target=ring, daemon=True)
    timer.start()
    try:
        yield
    finally:
        try:
            over.set()
            timer.join()
        finally:
            signal.signal(number, before)


def _in_library_import(frame: FrameType | None) -> bool:
    """What lies beyond our own frames started the whole run, and is not waited for."""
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
    """A `Process` ends when this fires, and reports where it was."""
    _set_alarm(seconds)
    try:
        yield
    finally:
        _set_alarm(0)


@contextmanager
def alarm_paused() -> Iterator[None]:
    """Time in the solver does not count."""
    left = _set_alarm(0)
    try:
        yield
    finally:
        _set_alarm(left)


def _set_alarm(seconds: float) -> float:
    """0 turns it off. Returns what was left of the last one."""
    global _rings_at
    if hasattr(signal, "setitimer"):
        return signal.setitimer(signal.ITIMER_REAL, seconds)[0]
    now = time.monotonic()
    left, _rings_at = _rings_at and max(_rings_at - now, 1e-3), seconds and now + seconds
    faulthandler.cancel_dump_traceback_later()
    if seconds:
        faulthandler.dump_traceback_later(seconds, exit=True, file=_stack_file)
    return left
