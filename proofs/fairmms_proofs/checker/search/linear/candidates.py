"""Instances with one leading row of floats, and their mutations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fairmms_proofs.checker.search.instances import Generator, WholeRow
from fairmms_proofs.checker.search.linear.traced import Array


@dataclass(frozen=True)
class RowCandidate:
    """A leading row, `point`, among other agents, and a script for the run's choices.

    Attributes:
        labels: Each item's bundle in the planted partition.
        others: Each agent's fixed row, or `None` if she has the leading row.
        corner: The worst row on the same path.
        choices_made: How many choices and draws its last run made. A new one may make some.
    """

    point: Array
    labels: Array
    others: tuple[WholeRow | None, ...]
    choices: tuple[int, ...]
    corner: Array
    choices_made: int = 1

    def rows(self, leading: Sequence[Any]) -> list[list[Any]]:
        return [list(row or leading) for row in self.others]


class RowMutator:
    """Draws and mutates candidates within the generator's setting."""

    def __init__(self, generator: Generator) -> None:
        self.generator = generator
        self._numpy_random = np.random.default_rng(generator.random.getrandbits(64))

    def fresh(self) -> RowCandidate:
        generator, random = self.generator, self.generator.random
        sizes = (
            self._numpy_random.random(generator.items) ** random.choice((1, 1, 2)) + random.random()
        )
        if generator.setting.kind == "mixed":
            sizes *= self._numpy_random.choice((-1, 1), generator.items)
        labels = self._numpy_random.integers(0, generator.agents, generator.items)
        point = sizes * generator.agents / abs(sizes).sum()
        start = RowCandidate(point, labels, self.others(), generator.script(), point)
        return self.moved(start, point, noise=0)

    def near(self, candidate: RowCandidate) -> RowCandidate:
        """Mutate a candidate: move it close to its worst row on the path, and change one thing."""
        generator, random = self.generator, self.generator.random
        items, labels = generator.items, candidate.labels.copy()
        depth = 10 ** random.uniform(-2, -0.3)
        point = (1 - depth) * candidate.corner + depth * candidate.point
        noise, luck = 10 ** random.uniform(-2.3, -0.8), random.random()
        if random.random() < (
            0.05 * bool(candidate.choices_made) if generator.setting.identical else 0.5
        ):
            noise, candidate = 1e-7, self.with_other_agents(candidate)
        elif luck < 0.15:
            noise = 0.001 + 0.05 * depth * random.random()
        elif luck < 0.75:
            for _ in range(random.choice((1, 1, 2, 3))):
                like = point[random.randrange(items)]
                point[random.randrange(items)] = like * random.choice((1, 1, 2 * random.random()))
            if random.random() < 0.5:
                point = self._levelled(point, _balanced(point, generator.agents, labels))
        if random.random() < 0.3:
            swapped = self._numpy_random.permutation(items)[: random.randint(2, 6)]
            labels[swapped] = np.roll(labels[swapped], 1)
        return self.moved(replace(candidate, labels=labels), point, noise)

    def moved(self, candidate: RowCandidate, point: Array, noise: float = 1e-7) -> RowCandidate:
        """The candidate near another point, fitted to the setting and with a balanced partition."""
        setting = self.generator.setting
        point = point + noise * self._numpy_random.standard_normal(len(point))
        sizes = point if setting.kind == "mixed" else abs(point)
        labels = _balanced(sizes, self.generator.agents, candidate.labels)
        order = np.argsort(-sizes) if setting.ordered else np.arange(len(point))
        point = (-sizes if setting.kind == "chores" else sizes)[order]
        return replace(candidate, point=point, labels=labels[order], corner=point)

    def others(self) -> tuple[WholeRow | None, ...]:
        agents = range(self.generator.agents)
        leader = self.generator.random.choice(agents)
        return tuple(None if agent == leader else self._other() for agent in agents)

    def _other(self) -> WholeRow | None:
        random = self.generator.random
        if self.generator.setting.identical or random.random() < 0.2:
            return None
        return self.generator.row(random.choice((1, 2, 3, 10)), random.random())

    def with_other_agents(self, candidate: RowCandidate) -> RowCandidate:
        """Change one choice, or the row or the place of one agent."""
        generator, random, rows = self.generator, self.generator.random, list(candidate.others)
        agent, other = random.randrange(len(rows)), random.randrange(len(rows))
        luck, row, made = random.random(), rows[agent], candidate.choices_made
        if made and (luck < 0.25 or generator.setting.identical):
            return replace(candidate, choices=generator.mutated_script(candidate.choices, made))
        if luck < 0.35 or (row is None and rows.count(None) == 1):
            rows[agent], rows[other] = rows[other], row
        else:
            rows[agent] = self._other() if luck < 0.65 or not row else generator.mutated_row(row)
        return replace(candidate, others=tuple(rows))

    def _levelled(self, point: Array, labels: Array) -> Array:
        """Scale each bundle's values so that all bundles are worth the same."""
        loads = np.bincount(labels, abs(point))[labels]
        levelled: Array = point * np.median(loads) / np.maximum(loads, 1e-9)
        return levelled


def _balanced(row: Array, parts: int, labels: Array) -> Array:
    """Change each item's bundle, until no swap or move of items brings two bundles closer.

    >>> _balanced(np.array([3, 3, 2, 2, 2]), 2, np.array([1, 0, 0, 1, 0])).tolist()
    [1, 1, 0, 0, 0]
    """
    items = len(row)
    # Each bundle gets an item worth nothing. To swap with that is to move.
    row, labels = np.append(row, np.zeros(parts)), np.append(labels, np.arange(parts))
    step, noise = row[:items, None] - row, 1e-12 * float(row @ row)
    while True:
        loads = np.bincount(labels, row)[labels]
        change = step * (loads - loads[:items, None] + step)  # in the sum of squared loads
        one, other = divmod(int(change.argmin()), items + parts)
        if change[one, other] >= -noise:
            return labels[:items]
        labels[one], was = labels[other], labels[one]
        if other < items:
            labels[other] = was
