"""Free choices in an algorithm, and the hook through which a checker steers them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

from fairmms.core.errors import InputError

if TYPE_CHECKING:
    from fairmms.core.instance import Row
    from fairmms.core.share import Share
    from fairmms.core.valuation import Valuation

Option = TypeVar("Option")


class Guide:
    """Decides the free choices of one run.

    This base class follows a script of choices, and then always takes the first option.
    """

    def __init__(self, script: Iterable[int] = ()) -> None:
        self._script = iter(script)

    def choose(self, count: int) -> int:
        """The position to take among `count` options, where `count` is at least 2."""
        position = next(self._script, 0)
        if not 0 <= position < count:
            raise InputError(f"the recorded choice {position} is not among {count} options")
        return position

    def draw(self, count: int, weights: Sequence[Any] | None = None) -> int:
        """Choose the outcome of a random draw, given positive `weights` or else equal ones."""
        return self.choose(count)

    def unfollowed(self, what: str) -> None:
        """Note that the run does what no list of choices describes, such as drawing a float."""

    def share(self, valuation: Row | Valuation, agents: int) -> Share | None:
        """A stand-in for a maximin share, or `None` to have it computed."""
        return None


_guide: ContextVar[Guide | None] = ContextVar("guide", default=None)
current_guide = _guide.get


@contextmanager
def guided(guide: Guide | None) -> Iterator[None]:
    """Let `guide` steer the code inside the block."""
    token = _guide.set(guide)
    try:
        yield
    finally:
        _guide.reset(token)


def choose(options: Iterable[Option]) -> Option:
    """Any of the options: the first in a normal run, and each in turn under the checker.

    >>> choose(agent for agent in range(5) if agent % 2)
    1
    """
    guide = current_guide()
    if guide is not None:
        options = list(options)
        if len(options) > 1:
            return options[guide.choose(len(options))]
    for option in options:
        return option
    raise ValueError("there is nothing to choose from")
