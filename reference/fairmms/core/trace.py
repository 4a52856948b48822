"""The steps of a run, recorded only when someone asks for them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context
from typing import Protocol

from fairmms.core.exact import Number
from fairmms.core.phrases import number


class Step(Protocol):
    """One step of an algorithm. Each algorithm defines its own steps, as frozen values.

    A step only stores the numbers that it is given, and compares them in `tell`. So a trace adds
    no path under the checker.
    """

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        """The step as a sentence, given the names of the agents and the items."""


_steps: ContextVar[list[Step] | None] = ContextVar("steps", default=None)


def record(step: Callable[..., Step], *arguments: object) -> None:
    """Add `step(*arguments)` to the trace. It is not called when nobody traces."""
    steps = _steps.get()
    if steps is not None:
        steps.append(step(*arguments))


def is_tracing() -> bool:
    return _steps.get() is not None


@contextmanager
def tracing(enabled: bool = True) -> Iterator[list[Step]]:
    """Collect the steps taken inside the block; with `enabled` false, record none of them."""
    steps: list[Step] = []
    token = _steps.set(steps if enabled else None)
    try:
        yield steps
    finally:
        _steps.reset(token)


def about(threshold: Number) -> str:
    """Write a number for a sentence, rounded if it is long: it may have thousands of digits.

    >>> from fractions import Fraction
    >>> about(Fraction(25, 2)), about(Fraction(70, 9)), about(1000 * Fraction(300, 301) ** 500)
    ('12.5', 'about 7.78', 'about 189.40')
    """
    if 10**6 % threshold.denominator == 0:
        return number(threshold)
    digits = Context(prec=len(str(abs(int(threshold)))) + 2)
    return f"about {digits.divide(threshold.numerator, threshold.denominator):f}"
