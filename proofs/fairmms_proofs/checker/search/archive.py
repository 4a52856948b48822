"""The places that a walk has seen, and which of them to leave from next."""

import heapq
import math
from collections.abc import Hashable
from typing import Generic, TypeVar

Place = TypeVar("Place")

_FATIGUE = 0.003


class Archive(Generic[Place]):
    """Keeps one place for each score and trait: the latest, so that a plateau is wandered over.

    Low scores are tried first, and each try makes a place a little less attractive. So the walk
    backs out of a dead end by itself, with no temperature to tune.
    """

    def __init__(self) -> None:
        self._places: dict[Hashable, Place] = {}
        self._queue: list[tuple[float, int, int, float, Hashable]] = []

    def __len__(self) -> int:
        return len(self._places)

    def add(self, score: float, trait: Hashable, place: Place) -> bool:
        """Keep a place. Returns whether it is the first of its kind."""
        key = (round(score, 7), trait)
        if new := key not in self._places:
            heapq.heappush(self._queue, (score, 0, len(self._queue), score, key))
        self._places[key] = place
        return new

    def pick(self) -> Place:
        _, tries, age, score, key = self._queue[0]
        tired = score + _FATIGUE * math.sqrt(tries + 1)
        heapq.heapreplace(self._queue, (tired, tries + 1, age, score, key))
        return self._places[key]
