"""Coverage-guided fuzzing: keep the instances on which the user's code does something rare."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeAlias

from fairmms.user_code.origin import owner_of
from fairmms_proofs.checker.search.instances import Candidate, Generator

Feature: TypeAlias = tuple[int, int, int]
"""A step from one line to another, and how many times in a row it has gone round that loop."""

_SAMPLES = 50
_CALLS_TRACED = 60
"""Later calls of the same function, in one run, cost much time and show little that is new."""


@contextmanager
def covering(features: set[Feature]) -> Iterator[None]:
    """Add to `features` what the user's code does in the block."""
    calls: Counter[int] = Counter()

    def on_call(frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if code.co_name[0] == "<" or owner_of(code.co_filename) != "user":
            return None
        calls[previous := code.co_firstlineno] += 1
        if calls[previous] > _CALLS_TRACED:
            return None
        laps: dict[int, int] = {}

        def on_line(frame: FrameType, _event: str, _argument: object) -> Any:
            nonlocal previous
            line = frame.f_lineno or previous
            laps[line] = lap = laps.get(line, 0) + 1 if line <= previous else 0
            features.add((previous, line, lap))
            previous = line
            return on_line

        return on_line

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
        features.update((line, 0, count) for line, count in calls.items() if count < _CALLS_TRACED)


class Fuzzer:
    """The corpus has, for each feature, the candidate with the least score that shows it.

    Rare features are mutated most. So a long loop leads on to a longer one, and a branch that is
    seldom taken is taken again and again, until it does harm.
    """

    def __init__(self, generator: Generator, seeds: Sequence[Candidate] = ()) -> None:
        self._generator, self._seeds = generator, list(seeds)
        self._corpus: dict[Feature, tuple[float, Candidate, int]] = {}
        self._hits: Counter[Feature] = Counter()
        self._steps = 0

    def ask(self) -> Candidate:
        random = self._generator.random
        self._steps += 1
        if self._seeds:
            return self._seeds.pop()
        if self._steps <= _SAMPLES or not self._corpus or random.random() < 0.1:
            return self._generator.candidate()
        (feature,) = random.choices([*self._hits], [hits**-2 for hits in self._hits.values()])
        self._hits[feature] += 1
        _, candidate, choices_made = self._corpus[feature]
        return self._generator.mutated(candidate, choices_made)

    def tell(
        self, candidate: Candidate, score: float, choices_made: int, features: set[Feature]
    ) -> None:
        self._hits.update(features)
        for feature in features:
            if feature not in self._corpus or score <= self._corpus[feature][0]:
                self._corpus[feature] = score, candidate, choices_made
