"""Hints that an algorithm leaves for the check of its result, which does not trust them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_hints: ContextVar[dict[int, tuple[int, ...]] | None] = ContextVar("hints", default=None)


def leave_hint(agent: int, goods: Iterable[int]) -> None:
    """Name a set of goods from which to bound the agent's share, in place of any earlier one."""
    hints = _hints.get()
    if hints is not None:
        hints[agent] = tuple(goods)


@contextmanager
def collecting_hints() -> Iterator[dict[int, tuple[int, ...]]]:
    """Collect the last hint that the code inside the block leaves for each agent."""
    hints: dict[int, tuple[int, ...]] = {}
    token = _hints.set(hints)
    try:
        yield hints
    finally:
        _hints.reset(token)
