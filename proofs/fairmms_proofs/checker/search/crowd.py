"""Random agents with small whole values, and small changes to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, TypeAlias

import numpy as np

from fairmms.core.setting import Setting
from fairmms_proofs.checker.search.planting import balanced

Genes: TypeAlias = tuple[int, ...]
"""A row of values. For a value oracle, several rows in one, each followed by a budget."""

_LAYERS = 3
_CHOICES = 5040


@dataclass(frozen=True)
class Crowd:
    """The agents round a leading row, and a script for the run. `None` stands for that row."""

    rows: tuple[Genes | None, ...]
    choices: tuple[int, ...]

    def around(self, leading: Sequence[Any]) -> list[list[Any]]:
        return [list(row or leading) for row in self.rows]


@dataclass(frozen=True)
class Breeder:
    """Makes rows and crowds that lie in a setting."""

    setting: Setting
    agents: int
    items: int
    random: Random

    def crowd(self) -> Crowd:
        leader = self.random.randrange(self.agents)
        rows = (None if agent == leader else self._other() for agent in range(self.agents))
        script = (self.random.randrange(_CHOICES) for _ in range(self.items + self.agents))
        return Crowd(tuple(rows), tuple(script))

    def stirred(self, crowd: Crowd, chosen: int) -> Crowd:
        """The crowd with one change, given how many choices its run made."""
        random, rows = self.random, list(crowd.rows)
        agent, other = random.randrange(self.agents), random.randrange(self.agents)
        luck, row = random.random(), rows[agent]
        if chosen and (luck < 0.25 or self.setting.identical):
            choices = [*crowd.choices, *[0] * (chosen - len(crowd.choices))]
            choices[random.randrange(chosen)] = random.randrange(_CHOICES)
            return replace(crowd, choices=tuple(choices))
        if luck < 0.35 or (row is None and rows.count(None) == 1):
            rows[agent], rows[other] = rows[other], row
        else:
            rows[agent] = self._other() if luck < 0.65 or row is None else self.nudged(row)
        return replace(crowd, rows=tuple(rows))

    def row(self, top: int, zeros: bool) -> Genes:
        random, oracle = self.random, self.setting.has_oracles
        size = _LAYERS * (self.items + 1) if oracle else self.items
        least = -top if self.setting.kind == "mixed" else random.randint(1, (top + 1) // 2)
        count = random.randint(0, size) if zeros or oracle else size
        values = [random.randint(least, top) * (place < count) for place in range(size)]
        random.shuffle(values)
        return self._fitted(values)

    def nudged(self, row: Genes) -> Genes:
        random, values = self.random, list(row)
        for _ in range(random.choice((1, 1, 2, 3))):
            item = random.randrange(len(values))
            near = values[item] + random.choice((-2, -1, -1, 1, 1, 2))
            far = (0, 2 * values[item], random.choice(row), random.choice(row) + random.choice(row))
            values[item] = near if random.random() < 0.7 else random.choice(far)
        return self._fitted(values)

    def levelled(self, row: Genes) -> Genes:
        """A row near by, in which the bundles of a partition are worth the same."""
        values = list(row)
        labels = balanced(np.array(values), self.agents)
        loads = np.bincount(labels, values, self.agents)
        level = self.random.choice(loads.tolist())
        for label, load in enumerate(loads.tolist()):
            if inside := np.flatnonzero(labels == label).tolist():
                values[self.random.choice(inside)] += round(level - load)
        return self._fitted(values)

    def values(self, row: Sequence[int]) -> list[int]:
        """The row itself, or an oracle's table.

        Budget-additive layers add up to a submodular function. Their maximum is subadditive, and
        stays so when it is halved and rounded up.
        """
        if not self.setting.has_oracles:
            return list(row)
        layers = np.array(row).reshape(_LAYERS, -1)
        weights, budgets = layers[:, :-1], layers[:, -1]
        if self.setting.binary:
            weights = weights * (weights.cumsum(0) == 1)
        sets = np.arange(1 << self.items)[:, None] >> np.arange(self.items) & 1
        worth = np.minimum(sets @ weights.T, np.where(budgets, budgets, weights.sum(1)))
        if self.setting.kind == "submodular":
            return list(worth.sum(1).tolist())
        return list((-(-worth.max(1) // (1 + budgets[0] % 2))).tolist())

    def _other(self) -> Genes | None:
        if self.setting.identical or self.random.random() < 0.2:
            return None
        return self.row(self.random.choice((1, 2, 3, 10)), zeros=True)

    def _fitted(self, values: list[int]) -> Genes:
        kind, limit = self.setting.kind, 1 if self.setting.binary else 10**6
        sizes = [min(abs(value), limit) for value in values]
        if kind == "mixed":
            sizes = [
                size if value > 0 else -size for size, value in zip(sizes, values, strict=True)
            ]
        if self.setting.ordered:
            sizes.sort(reverse=True)
        return tuple(-size for size in sizes) if kind == "chores" else tuple(sizes)
