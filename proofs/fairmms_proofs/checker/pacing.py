"""How the time is split between the proof and the search: by what the proof has yet to cost."""

import time
from collections.abc import Iterable

from fairmms_proofs.checker.symbolic.path import Prefix

_BRANCHING = 2.2
"""Each depth at which a fork is open multiplies the paths that are left by about so much."""
_PART = 0.1
"""The search gets this part of the time that the whole proof seems to need."""
_MOST = 8
"""It gets no more than so many seconds for each second that has gone to the proof."""
_HEAD_START = 0.3
"""Seconds in which the proof runs alone, unless the search begins. Small proofs need no more."""
_UNLIMITED_SECONDS = 60
"""Without a time limit, a search where there can be no proof ends after so long."""


class Pacing:
    """Keeps the account of the time that the search is owed.

    Args:
        cells: The number of values in an instance.
        limited: Whether there is a time limit.
        eager: Whether the search gets half of the time at least.
    """

    def __init__(self, cells: int, limited: bool, eager: bool) -> None:
        self._cells, self._limited, self._eager = cells, limited, eager
        self._depths, self._paths = cells / 2, 0
        self._searched, self._followed, self._clock = 0.0, 0.0, time.monotonic()
        self._advance = 0 if eager else -_HEAD_START
        self._allowance = 0.4

    def begin_with_search(self) -> None:
        """Let the search go first, since even one path may take seconds."""
        self._advance = max(_HEAD_START, min(1.5, self._cells / 24))

    def see(self, open_prefixes: Iterable[Prefix], paths: int) -> None:
        """Update the estimate of the proof's size from its open forks and its finished paths.

        The number of depths with an open fork swings widely, so a moving average is kept.
        """
        depths = len(set(map(len, open_prefixes)))
        self._depths += (depths - self._depths) / (4 if self._paths else 1)
        self._paths = paths

    def count(self, searching: int, following: int) -> None:
        """Charge the time since the last call to the search and the proof, once for each worker."""
        now = time.monotonic()
        seconds, self._clock = now - self._clock, now
        self._searched += seconds * searching
        self._followed += seconds * following

    @property
    def owed(self) -> float:
        """Seconds by which the search is behind, going by the measured cost of a path."""
        paths = self._paths + _BRANCHING ** min(self._depths, 100)
        proof_seconds = paths * self._followed / max(self._paths, 1)
        due = min(_PART * proof_seconds, _MOST * (self._followed + min(self._advance, 0)))
        least = self._followed if self._eager else 0
        return float(max(due, least) + self._advance - self._searched)

    @property
    def batch_seconds(self) -> float:
        """The time for one batch of paths. It is short at first, to measure their cost early."""
        return min(0.5, self._followed / 2)

    def evicts(self, seconds: float) -> bool:
        """Whether to stop a batch of this age for the search. If so, the next gets more time."""
        is_stalled = seconds > 20 * self._allowance and self.owed > 0
        is_overdue = seconds > self._allowance + self.batch_seconds and self.owed > 2 * seconds
        if is_stalled or is_overdue:
            self._allowance *= 2
        return is_stalled or is_overdue

    def has_time(self, steps: int) -> bool:
        """Whether to go on searching where there can be no proof. A small size is soon searched."""
        if self._limited:
            return steps < 1000 + 100 * self._cells**3
        return steps < 1000 + 10 * self._cells**3 and self._searched < _UNLIMITED_SECONDS
