"""How the time is split between the proof and the search: by what the proof has yet to cost."""

import math
import time
from collections.abc import Sequence

from fairmms_proofs.checker.symbolic.path import Prefix

_BRANCHING, _PRIOR_FORKS = 2.2, 4
"""What a fork typically multiplies the paths by, and for how many measured forks that counts."""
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
        self._paths, self._estimate = 0, _BRANCHING ** min(cells / 2, 100)
        self._first_forks: list[Prefix] = []
        self._searched, self._followed, self._clock = 0.0, 0.0, time.monotonic()
        self._advance = 0 if eager else -_HEAD_START
        self._allowance = 0.4

    def begin_with_search(self) -> None:
        """Let the search go first, since even one path may take seconds."""
        self._advance = max(_HEAD_START, min(1.5, self._cells / 24))

    def see(self, open_prefixes: Sequence[Prefix], paths: int) -> None:
        """Update the estimate of the proof's size from its open forks and its finished paths.

        The forks of the first path are closed from the deepest up. The paths that it took to close
        some of them show by how much each of the others will multiply the work.
        """
        self._first_forks = self._first_forks or [*{len(p): p for p in open_prefixes}.values()]
        still_open = sum(
            any(prefix[: len(fork)] == fork for prefix in open_prefixes)
            for fork in self._first_forks
        )
        closed = len(self._first_forks) - still_open
        branching = (paths * _BRANCHING**_PRIOR_FORKS) ** (1 / (closed + _PRIOR_FORKS))
        self._paths, self._estimate = paths, paths * min(branching, 4) ** min(still_open, 100)

    def count(self, searching: int, following: int) -> None:
        """Charge the time since the last call to the search and the proof, once for each worker."""
        now = time.monotonic()
        seconds, self._clock = now - self._clock, now
        self._searched += seconds * searching
        self._followed += seconds * following

    @property
    def owed(self) -> float:
        """Seconds by which the search is behind, going by the measured cost of a path."""
        proof_seconds = self._estimate * self._followed / max(self._paths, 1)
        # An early estimate may be a thousand times too high, so only a huge one earns the most.
        most = min(_MOST, max(1, math.log10(max(self._estimate, 1)) - 4))
        due = min(_PART * proof_seconds, most * (self._followed + min(self._advance, 0)))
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
