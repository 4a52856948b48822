"""Coverage-guided fuzzing: keep the instances on which the user's code does something rare."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType
from typing import Any, TypeAlias

from fairmms.user_code.origin import owner_of
from fairmms_proofs.checker.search.instances import Candidate, Generator

Coverage: TypeAlias = Counter[tuple[str, int, int]]
"""How often a run took each step from one line to another, the most `laps` that it made of each
loop in one go, and the greatest `depth` at which it called each function."""

_SAMPLES = 50
_CALLS_TRACED = 60
"""Later calls of the same function, in one run, cost much time and show little that is new."""


@contextmanager
def covering(coverage: Coverage) -> Iterator[None]:
    """Note in `coverage` what the user's code does in the block."""
    depth = 0

    def on_call(frame: FrameType, _event: str, _argument: object) -> Any:
        nonlocal depth
        code = frame.f_code
        if code.co_name[0] == "<" or owner_of(code.co_filename) != "user":
            return None
        previous = code.co_firstlineno
        if coverage["step", 0, previous] >= _CALLS_TRACED:
            return None
        depth += 1
        coverage["step", 0, previous] += 1
        coverage["depth", 0, previous] = max(depth, coverage["depth", 0, previous])
        laps: dict[int, int] = {}

        def on_line(frame: FrameType, event: str, _argument: object) -> Any:
            nonlocal previous, depth
            depth -= event == "return"
            line = frame.f_lineno or previous
            coverage["step", previous, line] += 1
            laps[line] = lap = laps.get(line, 0) + 1 if line <= previous else 0
            if lap and lap > coverage["laps", 0, line]:
                coverage["laps", 0, line] = lap
            previous = line
            return on_line

        return on_line

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)


@dataclass
class _Entry:
    """The candidate with the highest `count` of one feature, and among those the least score."""

    count: int
    score: float
    candidate: Candidate
    choices_made: int
    uses: int = 1


class Fuzzer:
    """Mutates the candidates that hold a record for some feature of the coverage.

    Records that are new or seldom equalled are mutated most. So a long loop leads on to a longer
    one, and a rare branch is taken again and again, until it does harm.
    """

    def __init__(self, generator: Generator, seeds: Sequence[Candidate] = ()) -> None:
        self._generator, self._seeds = generator, list(seeds)
        self._corpus: dict[object, _Entry] = {}
        self._steps = 0

    def ask(self) -> Candidate:
        random, entries = self._generator.random, list(self._corpus.values())
        self._steps += 1
        if self._seeds:
            return self._seeds.pop()
        if self._steps <= _SAMPLES or not entries or random.random() < 0.1:
            return self._generator.candidate()
        (entry,) = random.choices(entries, [entry.uses**-2 for entry in entries])
        entry.uses += 1
        return self._generator.mutated(entry.candidate, entry.choices_made)

    def tell(self, candidate: Candidate, score: float, choices_made: int, seen: Coverage) -> None:
        for feature, count in seen.items():
            entry = self._corpus.get(feature)
            if entry is None or count > entry.count:
                self._corpus[feature] = _Entry(count, score, candidate, choices_made)
            elif count == entry.count:
                entry.uses += 1
                if score <= entry.score:
                    entry.score = score
                    entry.candidate = candidate
                    entry.choices_made = choices_made
