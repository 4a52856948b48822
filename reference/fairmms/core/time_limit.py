"""Deadlines, the time limit of a run, and the caveats that an algorithm attaches to its result."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from fairmms.core.errors import InputError

_ENDLESS = 1e9


class TimeUp(Exception):
    """A search was stopped before it had an answer."""


class Deadline:
    """The moment by which a computation must end. Without a time limit, no clock is ever read.

    Attributes:
        at: That moment on the monotonic clock, or infinity.
    """

    def __init__(self, seconds: object = None, within: "Deadline | None" = None) -> None:
        limit = as_seconds(seconds)
        self.at = math.inf if limit is None else time.monotonic() + limit
        self._within = within

    def left(self) -> float | None:
        """The seconds that remain, never below 0, or `None` if there is no time limit."""
        return None if self.at == math.inf else max(0.0, self.at - time.monotonic())

    def check(self) -> None:
        """Raise `TimeUp` if no time is left. A search that cannot be paused calls this often."""
        if self.left() == 0:
            raise TimeUp

    def part(self, waiting: int) -> "Deadline":
        """An equal part of the time that is left, for one of several searches."""
        left = self.left()
        return Deadline(None if left is None else left / waiting, self)

    @contextmanager
    def settling(self) -> Iterator[None]:
        """Catch `TimeUp` and Ctrl-C in the block, so that the caller can use what it has found.

        Ctrl-C also ends this deadline and those that it is a part of, so later searches stop too.
        """
        try:
            yield
        except TimeUp:
            pass
        except KeyboardInterrupt:
            deadline: Deadline | None = self
            while deadline:
                deadline.at, deadline = -math.inf, deadline._within


@dataclass
class LimitedRun:
    """One run's deadline, its caveats so far, and the guarantee that the last of them set."""

    deadline: Deadline
    caveats: list[str] = field(default_factory=list)
    guarantee: Fraction | None = None


_run: ContextVar[LimitedRun | None] = ContextVar("run", default=None)


def as_seconds(time_limit: Any, *, zero: bool = True) -> float | None:
    """Check a time limit, and return it in seconds, or `None` if it is absent or endless.

    `zero` says whether a limit of 0 is allowed.

    >>> as_seconds(2), as_seconds(float("inf"))
    (2.0, None)
    """
    if time_limit is None:
        return None
    is_number = isinstance(time_limit, Real | Decimal) and time_limit == time_limit
    if isinstance(time_limit, bool) or not is_number or time_limit < 0 or not (zero or time_limit):
        wanted = "zero or more seconds" if zero else "a positive number of seconds"
        raise InputError(f"the time limit must be {wanted}, not {time_limit!r}")
    return float(time_limit) if time_limit < _ENDLESS else None


def time_left() -> float | None:
    """The seconds that remain, never below 0, or `None` if there is no time limit."""
    run = _run.get()
    return None if run is None else run.deadline.left()


def caveat(text: str, guarantee: Fraction | None = None) -> None:
    """Say what the result does not promise.

    A `guarantee` replaces the algorithm's usual share ratio; without one, that ratio stands.
    """
    run = _run.get()
    if run is None:
        return
    if text not in run.caveats:
        run.caveats.append(text)
    if guarantee is not None:
        run.guarantee = Fraction(guarantee)


@contextmanager
def limited(seconds: float | None) -> Iterator[LimitedRun]:
    """Give the code inside the block `seconds` of time, and collect its caveats.

    >>> with limited(0) as run:
    ...     if time_left() == 0:
    ...         caveat("out of time")
    >>> run.caveats
    ['out of time']
    """
    run = LimitedRun(Deadline(seconds))
    token = _run.set(run)
    try:
        yield run
    finally:
        _run.reset(token)
