"""One run of an envy-graph algorithm, in plain numbers: taken from the code, or replayed."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Self

from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.algorithms.blocks.envy_steps import Give, Rotate
from fairmms.algorithms.paper.envy_goods import rank_weights
from fairmms.core.choice import Guide, guided
from fairmms.core.exact import Number
from fairmms.core.instance import Row
from fairmms.core.partitions import Partition
from fairmms.core.trace import Step, tracing
from fairmms_proofs.ledger.obligation import confirm
from fairmms_proofs.ledger.verdict import braces
from fairmms_proofs.paper.sampling import random_row


@dataclass(frozen=True)
class History:
    """Item `g` joins slot `joins[g]`. After `t` items, agent `i` holds slot `holds[t][i]`.

    `seats[g]` lists who holds what as item `g` is given, and after each cycle, where that is known.
    """

    joins: tuple[int, ...]
    holds: tuple[tuple[int, ...], ...]
    seats: Sequence[Sequence[tuple[int, ...]]] = ()

    @classmethod
    def of(cls, steps: Iterable[Step], agents: int) -> Self:
        """Read a run from a trace, and number the slots by their first items."""
        held, joins = list(range(agents)), []
        seats: list[list[list[int]]] = []
        for step in steps:
            if isinstance(step, Give):
                joins.append(held[step.agent])
                seats.append([held])
            elif isinstance(step, Rotate):
                envied = dict(pairwise((*step.cycle, step.cycle[0])))
                held = [held[envied.get(agent, agent)] for agent in range(agents)]
                seats[-1].append(held)
        number = list(dict.fromkeys([*joins, *range(agents)])).index
        numbered = [[tuple(map(number, row)) for row in rows] for rows in seats]
        holds = (tuple(map(number, range(agents))), *(rows[-1] for rows in numbered))
        return cls(tuple(map(number, joins)), holds, numbered)

    def slots(self, t: int) -> Partition:
        """The items in each slot, after `t` items."""
        return tuple(
            tuple(g for g in range(t) if self.joins[g] == b) for b in range(len(self.holds[0]))
        )

    def bundles(self, t: int) -> Partition:
        """The items of each agent, after `t` items."""
        slots = self.slots(t)
        return tuple(slots[slot] for slot in self.holds[t])

    def told(self) -> list[str]:
        """Describe the run, in a line for each item."""
        lines = []
        for g, slot in enumerate(self.joins):
            line = f"item {g} goes to agent {self.holds[g].index(slot)}"
            if self.holds[g + 1] != self.holds[g]:
                line += f"; removing envy cycles leaves {braces(*self.bundles(g + 1))}"
            lines.append(line)
        return lines


class RandomGuide(Guide):
    def __init__(self, source: random.Random) -> None:
        self._source = source

    def choose(self, count: int) -> int:
        return self._source.randrange(count)


def sample_runs(
    agents: int, items: int, *, chores: bool = False, ranked: bool = True, count: int = 3
) -> Iterator[tuple[list[list[Number]], History]]:
    """Yield seeded ordered instances, each with a run of the shipped code under random choices.

    The code for goods has a tie rule. For an encoding without it, `ranked` is false, and the
    values are spread so that no two bundles tie.
    """
    source = random.Random(agents * 1000 + items)
    for _ in range(count):
        values = [random_row(source, items) for _ in range(agents)]
        if chores:
            values = [[-value for value in row] for row in values]
        elif not ranked:
            values = [
                [value * 2**items + 2 ** (items - 1 - g) for g, value in enumerate(row)]
                for row in values
            ]
        yield values, run_of(values, chores=chores, guide=RandomGuide(source))


def run_of(values: Sequence[Row], *, chores: bool, guide: Guide | None = None) -> History:
    """Run the shipped envy-graph code, and return its history."""
    with tracing() as steps, guided(guide):
        (envy_graph_chores if chores else envy_graph_goods)(values)
    return History.of(steps, len(values))


def confirm_legal(values: Sequence[Row], history: History, *, chores: bool, ranked: bool) -> None:
    """Check a run against the pseudocode, step by step and without a solver."""
    everyone, items = range(len(values)), len(history.joins)
    weights = rank_weights(items) if ranked else [0] * items

    # `scores[i][b]` is agent i's value for slot b, and then its weight, after the items so far.
    scores: list[list[tuple[Number, Number]]] = [[(0, 0) for _ in everyone] for _ in everyone]
    envied: dict[int, list[int]] = {slot: [] for slot in everyone}  # By the holder of each slot.
    falling = all(one > other for one, other in pairwise([*weights, 0]))
    confirm(falling or not ranked, "the rank weights are positive and strictly fall")
    for row in values:
        sizes = [-value for value in row] if chores else list(row)
        confirm([*sizes, 0] == sorted([*sizes, 0], reverse=True), "the instance is ordered")
    for t, slot in enumerate(history.joins):
        blocked = envied[slot] if chores else any(slot in slots for slots in envied.values())
        confirm(not blocked, f"item {t} goes to an agent who may take it")
        confirm(sorted(history.holds[t + 1]) == list(everyone), "each agent holds one bundle")
        for i, old, new in zip(everyone, history.holds[t], history.holds[t + 1], strict=True):
            hers = scores[i]
            hers[slot] = (hers[slot][0] + values[i][t], hers[slot][1] + weights[t])
            confirm(old == new or hers[new] > hers[old], "each mover gains")
            envied[new] = [other for other in everyone if hers[other] > hers[new]]
        try:
            TopologicalSorter(envied).prepare()
        except CycleError:
            confirm(False, f"the envy graph is acyclic after item {t}")
