"""Lines in the log of the build, for the steps that take a while."""

import time
from collections.abc import Callable

from mkdocs.plugins import get_plugin_logger

tell = get_plugin_logger("fairmms").info
_SECONDS_BETWEEN = 5


def counter(doing: str) -> Callable[[int, int], None]:
    """Make a function that takes how many are done of how many, and logs that every few seconds."""
    due = time.monotonic()

    def count(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN
            tell(f"{doing}: {done} of {total}")

    return count
