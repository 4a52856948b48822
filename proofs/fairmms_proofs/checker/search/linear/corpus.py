"""The candidates that a search has seen, and which of them to mutate next."""

import heapq
import math
from collections.abc import Hashable
from typing import Generic, TypeVar

Entry = TypeVar("Entry")

_FATIGUE = 0.003


class Corpus(Generic[Entry]):
    """Keeps one entry for each score and trait: the latest, so that a plateau is wandered over.

    Low scores are tried first, and each try makes an entry a little less attractive. So the search
    backs out of a dead end by itself, with no temperature to tune.
    """

    def __init__(self) -> None:
        self._entries: dict[Hashable, Entry] = {}
        self._queue: list[tuple[float, int, int, float, Hashable]] = []

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, score: float, trait: Hashable, entry: Entry) -> bool:
        """Keep an entry. Returns whether it is the first of its kind."""
        key = (round(score, 7), trait)
        if new := key not in self._entries:
            heapq.heappush(self._queue, (score, 0, len(self._queue), score, key))
        self._entries[key] = entry
        return new

    def pick(self) -> Entry:
        _, tries, age, score, key = self._queue[0]
        tired = score + _FATIGUE * math.sqrt(tries + 1)
        heapq.heapreplace(self._queue, (tired, tries + 1, age, score, key))
        return self._entries[key]
