"""Every run of Algorithm 2 or 5 on every ordered instance of one size."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import Literal, TypeAlias

import z3

from fairmms.algorithms.paper.envy_goods import rank_weights
from fairmms.core.errors import InputError
from fairmms.core.instance import Row
from fairmms_proofs.paper.envy_graph.history import History
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.partition import Placement
from fairmms_proofs.smt.terms import (
    Formula,
    Term,
    all_of,
    exactly_one,
    falling,
    pinned,
    real,
    reals,
    total,
)

Ties: TypeAlias = Literal["ignored", "rank"]
"""Of two equal bundles the paper prefers neither; `envy_graph_goods` goes by rank weight."""

SYMMETRY = "at a fixed size: all agents are encoded alike, so agent 0 stands for each"

MAX_COMPARISONS = 10**6


class EnvyRun:
    """An encoding of all runs at one size, in which bundles stay in slots and agents move.

    Time `t` is the moment after `t` items.

    Removing cycles is any reassignment in which each agent who moves gains and no cycle is left.
    Such a reassignment splits into envy cycles, so these are exactly the legal runs.

    Attributes:
        values: `values[i][g]`, agent `i`'s value for item `g`.
        joins: The slot that each item joins.
        holds: `holds[t][i][b]` says that agent `i` holds slot `b`.
        worth: `worth[t][i][b]`, the value of slot `b` to agent `i`.
        has: `has[t][i]`, the value of her own slot.
    """

    def __init__(
        self, agents: int, items: int, *, chores: bool = False, ties: Ties = "ignored"
    ) -> None:
        if agents**3 * items > MAX_COMPARISONS:
            raise InputError("that is too large for an encoding of fixed size")
        self.agents, self.items, self.chores, self.ties = agents, items, chores, ties
        everyone, times = range(agents), range(items + 1)
        self.values = [reals(f"value_{i}", items) for i in everyone]
        self.joins = Placement("joins", items, agents)
        self.holds = [
            [[z3.Bool(f"holds_{t}_{i}_{b}") for b in everyone] for i in everyone] for t in times
        ]
        self.worth = [[self.joins.sums(row[:t]) for row in self.values] for t in times]
        self.has = [reals(f"has_{t}", agents) for t in times]
        weights = [real(weight) for weight in rank_weights(items)]
        self.prefers = cache(self._prefers)
        self._weight = [self.joins.sums(weights[:t]) for t in times]

    def hypotheses(self) -> dict[str, Formula]:
        receiver = "a sink" if self.chores else "a source"
        return {
            "the instance is ordered": all_of(map(self._ordered, self.values)),
            "each item joins one slot": self.joins.valid(),
            "each agent holds one slot": all_of(self._holding()),
            f"each item goes to {receiver}": all_of(self._receiving()),
            "an agent who moves gains": all_of(self._gaining()),
            "no envy cycle is left": all_of(self._acyclic()),
        }

    def totals(self, agent: int) -> Formula:
        """State that the slots add up to the items so far. It is redundant, but saves time."""
        row = self.values[agent]
        return all_of(total(worth[agent]) == total(row[:t]) for t, worth in enumerate(self.worth))

    def pinned(self, values: Sequence[Row], history: History) -> Formula:
        """State that the instance and the run are exactly these."""
        holding = (
            self.holds[t][i][slot]
            for t, slots in enumerate(history.holds)
            for i, slot in enumerate(slots)
        )
        rows = map(pinned, self.values, values)
        return all_of([*rows, self.joins.pinned(history.slots(self.items)), *holding])

    def read(self, point: Point) -> History:
        """Read the run from a solver's model."""
        return History(
            tuple(row.index(True) for row in point.of(self.joins.at)),
            tuple(tuple(row.index(True) for row in moment) for moment in point.of(self.holds)),
        )

    def _prefers(self, t: int, agent: int, slot: int, to: int) -> Formula:
        """State that at time `t` the agent prefers `slot` to the slot `to`."""
        theirs, mine = self.worth[t][agent][slot], self.worth[t][agent][to]
        if self.ties != "rank":
            return theirs > mine
        heavier = self._weight[t][slot] > self._weight[t][to]
        return z3.Or(theirs > mine, z3.And(theirs >= mine, heavier))

    def _ordered(self, row: list[Term]) -> Formula:
        chain = [*row, real(0)]
        return falling(chain[::-1] if self.chores else chain)

    def _holding(self) -> Iterator[Formula]:
        for holds, worth, has in zip(self.holds, self.worth, self.has, strict=True):
            yield from map(exactly_one, [*holds, *zip(*holds, strict=True)])
            for i, b in product(range(self.agents), repeat=2):
                yield z3.Implies(holds[i][b], has[i] == worth[i][b])

    def _receiving(self) -> Iterator[Formula]:
        for t, i, mine, other in self._comparisons(range(self.items)):
            joined = mine if self.chores else other
            if joined < len(self.joins.at[t]):
                situation = z3.And(self.joins.at[t][joined], self.holds[t][i][mine])
                yield z3.Implies(situation, z3.Not(self.prefers(t, i, other, mine)))

    def _gaining(self) -> Iterator[Formula]:
        for t, i, old, new in self._comparisons(range(1, self.items + 1)):
            moves = z3.And(self.holds[t - 1][i][old], self.holds[t][i][new])
            yield z3.Implies(moves, self.prefers(t, i, new, old))

    def _acyclic(self) -> Iterator[Formula]:
        """Say that the envy graph has no cycle after any item.

        A graph has no cycle exactly when its nodes can be given levels that rise along every edge.
        """
        level = [reals(f"level_{t}", self.agents) for t in range(self.items + 1)]
        for t, i, mine, other in self._comparisons(range(1, self.items + 1)):
            envies = z3.And(self.holds[t][i][mine], self.prefers(t, i, other, mine))
            yield z3.Implies(envies, level[t][mine] < level[t][other])

    def _comparisons(self, times: range) -> Iterator[tuple[int, int, int, int]]:
        """Yield each of the times with each agent and each ordered pair of different slots."""
        everyone = range(self.agents)
        return (case for case in product(times, everyone, everyone, everyone) if case[2] != case[3])
