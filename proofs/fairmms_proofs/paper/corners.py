"""Replay the shipped code on instances of extreme shape, where small samples miss its faults.

The assumptions of a proof are evaluated at sampled points, and on a large run those would miss a
single illegal step. So a large run is replayed instead, and every step of it is compared with the
pseudocode.
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from fairmms_proofs.ledger.claim import Argument
from fairmms_proofs.ledger.obligation import Computation, Spurious
from fairmms_proofs.ledger.verdict import Counterexample

Replays: TypeAlias = Callable[[], Iterable[tuple[str, Callable[[], None]]]]
"""For each instance, a description and a function that runs the code and confirms the run."""

_CPU_SECONDS = 20
"""A replay takes under a second. One that takes this long is taken to be in an endless loop."""


def with_corners(argument: Argument, algorithm: str, replays: Replays) -> Argument:
    """Add to an argument the step that every one of the replays succeeds."""
    name = f"{algorithm} follows its pseudocode on instances of extreme shape"
    step = Computation(name, partial(first_fault, replays), name, "code")
    return replace(argument, obligations=[step, *argument.obligations])


def first_fault(replays: Replays) -> Counterexample | None:
    """Run the replays, and describe the first that breaks the pseudocode, crashes or hangs."""
    for description, replay in replays():
        try:
            with _cpu_limit():
                replay()
        except Spurious as broken_rule:
            return Counterexample((f"with {description}, {broken_rule}",))
        except Exception as error:
            return Counterexample((f"with {description}, {type(error).__name__}: {error}",))
    return None


@contextmanager
def _cpu_limit() -> Iterator[None]:
    """Raise `TimeoutError` into the block after `_CPU_SECONDS`, where a signal can do that."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        raise TimeoutError(f"the run did not end within {_CPU_SECONDS} s of CPU time")

    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
