"""Random instances of a setting, and mutations that stay within it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import NamedTuple, TypeAlias

from fairmms.core.exact import Number
from fairmms.core.setting import Setting
from fairmms_proofs.checker.search.planting import planted

WholeRow: TypeAlias = tuple[int, ...]
"""An agent's values. For a value oracle, several layers of values, each followed by a budget."""

_LAYERS = 3
_CHOICES = 5040
"""A position in a script wraps around, and most numbers of options divide this."""
_TOPS = (1, 2, 3, 3, 5, 10, 10, 30, 100)
_LARGEST = 10**6


class Candidate(NamedTuple):
    """An instance in whole multiples of `1 / denominator`, and a script for the run's choices."""

    rows: tuple[WholeRow, ...]
    choices: tuple[int, ...] = ()
    denominator: int = 1


@dataclass(frozen=True)
class Generator:
    """Draws and mutates candidates. `fitted` knows what the setting asks of a single row.

    >>> generator = Generator(Setting("chores", binary=True), 2, 3, Random(0))
    >>> values = generator.values(generator.mutated(generator.candidate()))
    >>> len(values), {value for row in values for value in row} <= {0, -1}
    (2, True)
    """

    setting: Setting
    agents: int
    items: int
    random: Random

    def candidate(self) -> Candidate:
        """Draw an instance. Its agents are unrelated, alike, or rotations of each other."""
        random, agents, luck = self.random, range(self.agents), self.random.random()
        top = random.choice(_TOPS)
        density = random.choice((1.5 / self.items, 0.2, 0.4, 0.7, 1, 1))
        first = self.row(top, density)
        if self.setting.identical or luck < 0.05:
            rows = [first for _ in agents]
        elif luck < 0.15:
            rows = [self.mutated_row(first) for _ in agents]
        elif luck < 0.25:
            rows = [self.fitted(first[-agent:] + first[:-agent]) for agent in agents]
        elif luck < 0.4:
            rows = [self.row(random.choice(_TOPS), random.random() + 0.2) for _ in agents]
        else:
            rows = [self.row(top, density) for _ in agents]
        if self.setting.bivalued:
            rows = self._bivalued(rows, self.row(random.choice(_TOPS), 0.8))
        return Candidate(tuple(rows), self.script())

    def row(self, top: int, density: float) -> WholeRow:
        """Draw a row with sizes up to `top`, of which a part `density` is not zero."""
        draw = self.random.random
        size = _LAYERS * (self.items + 1) if self.setting.has_oracles else self.items
        least = -top if self.setting.kind == "mixed" else self.random.choice((1, 1, top // 2 + 1))
        span = top - least + 1
        return self.fitted([(least + int(span * draw())) * (draw() < density) for _ in range(size)])

    def script(self) -> tuple[int, ...]:
        return tuple(self.random.choices(range(_CHOICES), k=self.items + self.agents))

    def mutated(self, candidate: Candidate, choices_made: int = 0) -> Candidate:
        """Make a few small changes, to the script too if the candidate's run made choices."""
        random, rows, choices = self.random, list(candidate.rows), candidate.choices
        for _ in range(random.choice((1, 1, 1, 2, 2, 3))):
            agent, other = random.randrange(self.agents), random.randrange(self.agents)
            luck, row = random.random(), rows[agent]
            if choices_made and random.random() < 0.2:
                choices = self.mutated_script(choices, choices_made)
            elif luck < 0.1 or self.setting.identical:
                changed = self.mutated_row(row)
                rows = [changed if each == row else each for each in rows]
            elif luck < 0.13:
                rows[agent], rows[other] = rows[other], row
            elif luck < 0.15:
                rows[agent] = rows[other]
            elif luck < 0.18:
                rows[agent] = self.row(random.choice(_TOPS), random.random())
            elif luck < 0.22:  # Two items change places, for everyone.
                order = list(range(len(row)))
                one, two = random.choices(order, k=2)
                order[one], order[two] = two, one
                rows = [self.fitted([each[item] for item in order]) for each in rows]
            else:
                rows[agent] = self.mutated_row(row)
        if self.setting.bivalued:
            rows = self._bivalued(rows, [value for row in candidate.rows for value in row])
        return Candidate(tuple(rows), choices, candidate.denominator)

    def _bivalued(self, rows: list[WholeRow], earlier: Sequence[int]) -> list[WholeRow]:
        """Keep two of the earlier values, and map each other one to either. At times one moves."""
        random, present = self.random, sorted({value for row in rows for value in row})
        kept = [*dict.fromkeys([*earlier, *present])][:2]
        image = {value: value if value in kept else random.choice(kept) for value in present}
        if random.random() < 0.2:
            old, new = random.choice(kept), random.choice(present)
            image = {value: new if level == old else level for value, level in image.items()}
        return [self.fitted([image[value] for value in row]) for row in rows]

    def mutated_script(self, choices: tuple[int, ...], choices_made: int) -> tuple[int, ...]:
        script = [*choices, *[0] * (choices_made - len(choices))]
        script[self.random.randrange(choices_made)] = self.random.randrange(_CHOICES)
        return tuple(script)

    def mutated_row(self, row: WholeRow) -> WholeRow:
        random, values = self.random, list(row)
        item, other = random.randrange(len(row)), random.randrange(len(row))
        luck, top, sign = random.random(), max(map(abs, row)), random.choice((-1, 1))
        step = sign * (1 + int(top * random.random() ** 3 / 2))
        if luck < 0.15:
            values[item] = 0
        elif luck < 0.45:
            values[item] += step
        elif luck < 0.55:  # A tie, or nearly one.
            values[item] = row[other] + random.choice((0, 0, sign, random.choice(row)))
        elif luck < 0.67:
            values[item] = sign * random.randint(0, top + 1)
        elif luck < 0.77:
            values[item], values[other] = row[other], row[item]
        elif luck < 0.87:  # A transfer, which keeps the total.
            values[item] += step
            values[other] -= step
        elif luck < 0.93 or self.setting.has_oracles:  # On a finer scale, later steps are smaller.
            values = [2 * value if top < 200 else value // 3 for value in row]
        else:  # Shares are highest where the bundles of a partition are worth the same.
            values[item] += step
            bundles = [*filter(None, planted(self.fitted(values), self.agents))]
            values = list(self.fitted(values))
            level = sum(values[each] for each in random.choice(bundles))
            for bundle in bundles:
                values[random.choice(bundle)] += level - sum(values[each] for each in bundle)
        return self.fitted(values)

    def fitted(self, values: Sequence[int]) -> WholeRow:
        """Bring whole numbers into the setting: their signs, their range and their order."""
        kind, limit = self.setting.kind, 1 if self.setting.binary else _LARGEST
        sizes = list(values if kind == "mixed" else map(abs, values))
        if max(sizes) > limit or min(sizes) < -limit:
            sizes = [max(-limit, min(size, limit)) for size in sizes]
        if self.setting.ordered:
            sizes.sort(reverse=True)
        return tuple([-size for size in sizes] if kind == "chores" else sizes)

    def values(self, candidate: Candidate) -> Sequence[Sequence[Number]]:
        """The instance, as the rows of a `Case`: an oracle has a value for each set."""
        if self.setting.has_oracles:
            return [self._table(row) for row in candidate.rows]
        if candidate.denominator == 1:
            return candidate.rows
        return [[Fraction(value, candidate.denominator) for value in row] for row in candidate.rows]

    def _table(self, row: WholeRow) -> list[int]:
        """Expand a row of budget-additive layers into a table with a value for each set.

        The sum of such layers is submodular. Their maximum is subadditive, and stays so when it is
        halved and rounded up.
        """
        layers, width = [], self.items + 1
        for start in range(0, len(row), width):
            *weights, budget = row[start : start + width]
            sums = [0]
            for item, weight in enumerate(weights):
                # A binary item may count in one layer only.
                is_spent = self.setting.binary and any(row[item:start:width])
                sums += [total + weight * (not is_spent) for total in sums]
            layers.append([min(total, budget or total) for total in sums])
        if self.setting.kind == "submodular":
            return [*map(sum, zip(*layers, strict=True))]
        divisor = 1 + row[self.items] % 2
        return [-(-max(each) // divisor) for each in zip(*layers, strict=True)]
