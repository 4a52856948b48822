"""Spread one time limit over many rows, and solve equal rows once."""

import math
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, Protocol

from fairmms.core.instance import Row, Values
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation
from fairmms.shares.additive import AdditiveSearch
from fairmms.shares.dealing import deal, dealt_share
from fairmms.shares.scaling import is_whole, scaled
from fairmms.shares.submodular import SubmodularSearch
from fairmms.shares.work import Steps, at_most

SHORT_TRY = 20_000
"""The work that every row gets before any gets more, so that hard rows hold up no easy ones."""

GRACE = 0.05
"""Seconds past the deadline for writing down what was found."""
SECONDS_PER_ITEM = 2.5e-6
"""About what it takes to write down a partition. That time is kept back for a very long row."""


class ShareSearch(Protocol):
    """Bounds on one share, which its steps tighten. Steps may be dropped at any point."""

    @property
    def closed(self) -> bool: ...

    def opening(self) -> Steps:
        """A greedy partition and the quick bounds."""

    def closing(self) -> Steps:
        """The exact search, from the bounds known so far."""

    def share(self, row: Any) -> Share:
        """The bounds, with the partition in the item numbers of this row."""


def find_shares(
    rows: Values, parts: int, deadline: float, progress: Callable[[int], None] | None = None
) -> list[Share]:
    """Each row's share, or the best bounds known at the deadline or on Ctrl-C."""
    deadline -= max(0, SECONDS_PER_ITEM * len(rows[0]) - GRACE)
    schedule = _Schedule(rows, parts, deadline, progress or (lambda _: None))
    with suppress(KeyboardInterrupt):
        schedule.run()
    return schedule.result()


class _Schedule:
    """Runs the searches of all rows in rounds, and keeps the best bounds for each row."""

    def __init__(
        self, rows: Values, parts: int, deadline: float, progress: Callable[[int], None]
    ) -> None:
        self.rows, self.parts, self.deadline, self.progress = rows, parts, deadline, progress
        self.dealt = deal(len(rows[0]), parts)
        self.shares: dict[int, Share] = {}
        self.served: dict[ShareSearch, list[int]] = {}
        self.finished: set[int] = set()
        # Each row stands for itself, or is a copy of an earlier one.
        first: dict[Hashable, int] = {}
        self.originals = [first.setdefault(_identity(row), at) for at, row in enumerate(rows)]
        self.copies: dict[int, list[int]] = {}
        for agent, original in enumerate(self.originals):
            self.copies.setdefault(original, []).append(agent)

    def run(self) -> None:
        self._deal()
        self._open()
        self._round(SHORT_TRY)
        while self._unfinished() and time.monotonic() < self.deadline:
            self._round(math.inf)

    def result(self) -> list[Share]:
        self._deal()
        if len(self.finished) < len(self.rows):
            self.progress(len(self.rows))
        return [self.shares[original] for original in self.originals]

    def _deal(self) -> None:
        """Give every row quick bounds first, so that stopping later takes no time."""
        for agent in self.copies:
            if agent not in self.shares:
                self.shares[agent] = dealt_share(self.rows[agent], self.dealt)

    def _open(self) -> None:
        """Start a search for each distinct row, and run its quick opening steps."""
        searches: dict[Hashable, ShareSearch] = {}
        items = list(range(len(self.rows[0])))
        for place, agent in enumerate(self.copies):
            if time.monotonic() >= self.deadline:
                return
            row, until = self.rows[agent], self.deadline
            key: Hashable
            if isinstance(row, Valuation):
                key, until = agent, self._fair_end(len(self.copies) - place)
                searches[key] = SubmodularSearch(row, self.shares[agent])
            elif (key := tuple(sorted(scaled(row)[0]))) not in searches:
                searches[key] = AdditiveSearch(key, self.parts, items)
            search = searches[key]
            steps = iter(()) if search in self.served else search.opening()
            self.served.setdefault(search, []).append(agent)
            self._advance(search, steps, until, [agent])

    def _round(self, allowance: float) -> None:
        """Give each unfinished search a turn of about `allowance` work."""
        waiting = self._unfinished()
        for place, search in enumerate(waiting):
            if time.monotonic() >= self.deadline:
                return
            until = self._fair_end(len(waiting) - place)
            self._advance(search, at_most(allowance, search.closing()), until, self.served[search])

    def _unfinished(self) -> list[ShareSearch]:
        return [search for search in self.served if not search.closed]

    def _fair_end(self, waiting: int) -> float:
        """Return when a turn must end if `waiting` searches share the time equally."""
        now = time.monotonic()
        return now + (self.deadline - now) / waiting

    def _advance(self, search: ShareSearch, steps: Steps, until: float, agents: list[int]) -> None:
        try:
            for _ in steps:
                if search.closed or time.monotonic() >= until:
                    break
        except KeyboardInterrupt:
            self.deadline = time.monotonic()
            raise
        finally:
            self._record(search, agents)

    def _record(self, search: ShareSearch, agents: list[int]) -> None:
        """Merge the bounds of a search into these agents' shares, and report progress."""
        before = len(self.finished)
        for agent in agents:
            old, new = self.shares[agent], search.share(self.rows[agent])
            best = new if new.lower >= old.lower else old
            self.shares[agent] = Share(best.lower, min(old.upper, new.upper), best.partition)
            if search.closed:
                self.finished.update(self.copies[agent])
            if time.monotonic() >= self.deadline + GRACE:
                break
        if len(self.finished) > before:
            self.progress(len(self.finished))


def _identity(row: Row | Valuation) -> Hashable:
    """Return a quick key by which to spot copies of a row.

    Equal rows may get different keys. They still share a search once they are scaled and sorted.
    """
    return tuple(row) if not isinstance(row, Valuation) and is_whole(row[:50]) else id(row)
