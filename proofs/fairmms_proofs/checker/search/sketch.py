"""Instances with one row of floats, and small changes to them."""

from dataclasses import dataclass

import numpy as np

from fairmms_proofs.checker.search.crowd import Breeder, Crowd
from fairmms_proofs.checker.search.planting import balanced
from fairmms_proofs.checker.search.traced import Array


@dataclass(frozen=True)
class Sketch:
    """A leading row, `point`, among a crowd.

    Attributes:
        labels: Each item's bundle in the planted partition.
        corner: The worst row on the same path.
        chosen: How many choices the run made.
    """

    point: Array
    labels: Array
    crowd: Crowd
    corner: Array
    chosen: int = 0


class Sketcher:
    def __init__(self, breeder: Breeder) -> None:
        self._breeder = breeder
        self.generator = np.random.default_rng(breeder.random.getrandbits(64))

    def fresh(self) -> Sketch:
        breeder, random = self._breeder, self._breeder.random
        sizes = self.generator.random(breeder.items) ** random.choice((1, 1, 2)) + random.random()
        if breeder.setting.kind == "mixed":
            sizes *= self.generator.choice((-1, 1), breeder.items)
        labels = self.generator.integers(0, breeder.agents, breeder.items)
        point = sizes * breeder.agents / abs(sizes).sum()
        return self._fitted(point, balanced(point, breeder.agents, labels), breeder.crowd())

    def near(self, sketch: Sketch) -> Sketch:
        """Start just inside the corner, which keeps the path, and change one thing."""
        breeder, random = self._breeder, self._breeder.random
        items, labels, crowd = breeder.items, sketch.labels.copy(), sketch.crowd
        depth = 10 ** random.uniform(-2, -0.3)
        point = (1 - depth) * sketch.corner + depth * sketch.point
        noise, luck = 10 ** random.uniform(-2.3, -0.8), random.random()
        if random.random() < (0.05 * bool(sketch.chosen) if breeder.setting.identical else 0.5):
            noise, crowd = 1e-7, breeder.stirred(crowd, sketch.chosen)
        elif luck < 0.15:
            noise = 0.001 + 0.05 * depth * random.random()
        elif luck < 0.75:
            for _ in range(random.choice((1, 1, 2, 3))):
                like = point[random.randrange(items)]
                point[random.randrange(items)] = like * random.choice((1, 1, 2 * random.random()))
            if random.random() < 0.5:
                point = self._levelled(point, balanced(point, breeder.agents, labels))
        point += noise * self.generator.standard_normal(items)
        if random.random() < 0.3:
            swapped = self.generator.permutation(items)[: random.randint(2, 6)]
            labels[swapped] = np.roll(labels[swapped], 1)
        return self._fitted(point, balanced(point, breeder.agents, labels), crowd)

    def moved(self, sketch: Sketch, point: Array) -> Sketch:
        point = point + 1e-7 * self.generator.standard_normal(len(point))
        labels = balanced(point, self._breeder.agents, sketch.labels)
        return self._fitted(point, labels, sketch.crowd)

    def _levelled(self, point: Array, labels: Array) -> Array:
        loads = np.bincount(labels, abs(point))[labels]
        levelled: Array = point * np.median(loads) / np.maximum(loads, 1e-9)
        return levelled

    def _fitted(self, point: Array, labels: Array, crowd: Crowd) -> Sketch:
        setting = self._breeder.setting
        sizes = point if setting.kind == "mixed" else abs(point)
        order = np.argsort(-sizes) if setting.ordered else np.arange(len(point))
        point = (-sizes if setting.kind == "chores" else sizes)[order]
        return Sketch(point, labels[order], crowd, point)
