"""Simulated annealing over the instances of a setting, for any score."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from fairmms.core.exact import Number
from fairmms_proofs.checker.search.instances import Candidate, Generator

_SAMPLES, _SAMPLED_PART = 100, 0.35
"""A descent starts from the best of some random instances: so many, or this part of the steps of
the last descent. Where the score has no slope, plain sampling finds more than mutation does."""
_PATIENCE = 150
_PROGRESS = 0.002
"""A descent ends once its best score has not fallen by this much for a multiple of `_PATIENCE`."""
_TEMPERATURES = (0.002, 0.005, 0.015, 0.04)
"""They suit scores that vary by about 1, such as ratios."""


class Annealer:
    """Minimises a score. `ask` proposes a candidate, and `tell` takes its score.

    Its patience with a descent follows Luby's sequence, so short and long ones get equal time.

    Attributes:
        descents: How many descents have begun.
        score: That of the current candidate.
    """

    def __init__(self, generator: Generator, seeds: Sequence[Candidate] = ()) -> None:
        """`seeds` are candidates to start from, for a score that few random instances have."""
        self._whole, self._seeds = generator, seeds
        self._current: Candidate | None = None
        self.descents = self._steps = self._samples = self._length = self._choices_made = 0
        self.score, self._best, self._temperature = math.inf, math.inf, 0.0

    def ask(self) -> Candidate:
        if self._steps >= self._length:
            self._restart()
        self._steps += 1
        if self._steps <= self._samples or self._current is None:
            is_seeded = self._seeds and self._steps % 2
            return self._whole.random.choice(self._seeds) if is_seeded else self._slice.candidate()
        return self._slice.mutated(self._current, self._choices_made)

    def tell(self, candidate: Candidate, score: float, choices_made: int = 0) -> None:
        """Accept or reject the candidate, by the Metropolis rule. An infinite score rejects it."""
        allowed = self.score + self._temperature * self._whole.random.expovariate(1)
        if score < self._best - _PROGRESS:
            self._best = score
            self._length = max(self._steps, self._samples) + _PATIENCE * _luby(self.descents)
        if score <= allowed and score < math.inf:
            self._current, self.score, self._choices_made = candidate, score, choices_made

    def _restart(self) -> None:
        random, setting = self._whole.random, self._whole.setting
        self.descents += 1
        self._samples = max(_SAMPLES, int(_SAMPLED_PART * self._steps))
        self._steps, self._length = 0, self._samples + _PATIENCE
        self._current = None
        self.score = self._best = math.inf
        self._temperature = random.choice(_TEMPERATURES)
        # Identical and ordered instances are thin slices of the rest, and rich in hard cases.
        if random.random() < 0.12:
            setting = replace(setting, identical=True)
        if random.random() < 0.1 and not setting.has_oracles:
            setting = replace(setting, ordered=True)
        self._slice = replace(self._whole, setting=setting)


def minimise(
    score: Callable[[Sequence[Sequence[Number]]], float], generator: Generator
) -> Iterator[tuple[float, Sequence[Sequence[Number]]]]:
    """Anneal for as long as the caller iterates, and yield each instance tried after its score.

    >>> from random import Random
    >>> from fairmms.core.setting import Setting
    >>> generator = Generator(Setting(), agents=1, items=3, random=Random(0))
    >>> tried = minimise(lambda rows: abs(sum(rows[0]) - 77) / 77, generator)
    >>> next(sum(rows[0]) for score, rows in tried if score == 0)
    77
    """
    annealer = Annealer(generator)
    while True:
        candidate = annealer.ask()
        rows = generator.values(candidate)
        result = score(rows)
        annealer.tell(candidate, result)
        yield result, rows


def _luby(number: int) -> int:
    """A term of 1, 1, 2, 1, 1, 2, 4, 1, ..., counted from 1."""
    half = 1 << number.bit_length() - 1
    return half if number == 2 * half - 1 else _luby(number - half + 1)
