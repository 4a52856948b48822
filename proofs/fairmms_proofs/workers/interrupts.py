"""Interrupt code that runs in this process, by a signal or else from within its own loops."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from types import CodeType, FrameType
from typing import TypeAlias

from fairmms.user_code.origin import owner_of

Interrupt: TypeAlias = Callable[[FrameType | None], None]

HAS_PROCESSES = sys.platform not in ("emscripten", "wasi")
"""WebAssembly has no processes, and no threads, signals or sockets either."""
_POLL_SECONDS = 0.05
_UNCLAIMED_TOOLS = (3, 4)
"""The identifiers that `sys.monitoring` does not set aside for debuggers and profilers."""


def interrupting(
    is_due: Callable[[], bool], interrupt: Interrupt, number: int
) -> AbstractContextManager[None]:
    """Once `is_due`, call `interrupt` again and again with the frame that the block has reached.

    Where the signal `number` can be used, that reaches any Python code. Elsewhere it reaches only
    the user's own code, and before Python 3.12 none.
    """
    if can_signal():
        return _by_signal(is_due, interrupt, number)
    return _by_monitoring(is_due, interrupt) if hasattr(sys, "monitoring") else nullcontext()


def can_signal() -> bool:
    """Whether a signal can interrupt the calling thread."""
    return HAS_PROCESSES and threading.current_thread() is threading.main_thread()


@contextmanager
def _by_signal(is_due: Callable[[], bool], interrupt: Interrupt, number: int) -> Iterator[None]:
    main, over, due = threading.get_ident(), threading.Event(), threading.Event()

    def ring() -> None:
        while not over.wait(_POLL_SECONDS):
            if is_due() and signal.getsignal(number) is handle:  # A debugger may have taken it.
                due.set()
                if hasattr(signal, "pthread_kill"):
                    signal.pthread_kill(main, number)
                else:
                    signal.raise_signal(number)

    def handle(_: int, frame: FrameType | None) -> None:
        if not due.is_set() and callable(before):  # The signal is someone else's.
            before(number, frame)
        elif not over.is_set():
            interrupt(frame)

    before = signal.signal(number, handle)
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


@contextmanager
def _by_monitoring(is_due: Callable[[], bool], interrupt: Interrupt) -> Iterator[None]:
    """Look at the clock at each call and each turn of a loop in the user's code."""
    monitoring, thread = vars(sys)["monitoring"], threading.get_ident()
    tool = next((tool for tool in _UNCLAIMED_TOOLS if monitoring.get_tool(tool) is None), None)
    if tool is None:
        yield
        return

    def look(code: CodeType, *_: int) -> object:
        if owner_of(code.co_filename) != "user":
            return monitoring.DISABLE
        if threading.get_ident() == thread and is_due():
            interrupt(sys._getframe(1))
        return None

    monitoring.use_tool_id(tool, "fairmms")
    try:
        for event in (monitoring.events.JUMP, monitoring.events.PY_START):
            monitoring.register_callback(tool, event, look)
        monitoring.set_events(tool, monitoring.events.JUMP | monitoring.events.PY_START)
        yield
    finally:
        monitoring.set_events(tool, monitoring.events.NO_EVENTS)
        monitoring.free_tool_id(tool)
