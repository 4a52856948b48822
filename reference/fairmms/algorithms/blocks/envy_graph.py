"""The envy graph of a growing partial allocation (Lemmas 1 and 5)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import add, or_

from fairmms.algorithms.blocks.envy_steps import Edges, Give, Rotate
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Row
from fairmms.core.partitions import Partition
from fairmms.core.trace import is_tracing, record


@dataclass(slots=True)
class _Bundle:
    """A bundle with its holder, its rank weight, and every agent's value for it.

    `worth[agent]` is its value to her. A set of bundles is the sum of their `bit`s.
    """

    bit: int
    holder: int
    worth: list[Number]
    to_holder: Number = 0
    weight: int = 0
    items: list[int] = field(default_factory=list)


class EnvyGraph:
    """Who envies whom, kept up to date as items are given and bundles change hands.

    Between two bundles of equal value an agent prefers the heavier, by the items' `weights`.
    Giving an item takes O(n) comparisons, and so does moving one agent. With `ordered` false,
    the trace names items instead of ranks.

    >>> graph = EnvyGraph([[1, 2], [2, 1]])
    >>> graph.give(0, to=0)
    >>> list(graph.unenvied())
    [1]
    >>> graph.give(1, to=1)
    >>> graph.remove_cycles()
    >>> graph.bundles()
    ((1,), (0,))
    """

    def __init__(
        self, values: Sequence[Row], weights: Sequence[int] | None = None, *, ordered: bool = True
    ) -> None:
        if len(set(map(len, values))) > 1:
            raise InputError("one agent's row is shorter than another's")
        self._rows = values
        self._weights = weights
        self._ordered = ordered
        self._bundles = [_Bundle(1 << at, at, [0] * len(values)) for at in range(len(values))]
        self._own = list(self._bundles)  # By agent: her bundle,
        self._envied = [0 for _ in values]  # and the set of bundles that she prefers to it.
        self._changed = 0  # Every envy cycle passes through this set of bundles.

    def bundles(self) -> Partition:
        """Each agent's items."""
        return tuple(tuple(own.items) for own in self._own)

    def envies(self, agent: int, other: int) -> bool:
        """Whether `agent` prefers the bundle of `other` to her own."""
        return bool(self._envied[agent] & self._own[other].bit)

    def unenvied(self) -> Iterator[int]:
        """The sources: agents whom nobody envies."""
        envied = reduce(or_, self._envied)
        return (own.holder for own in self._own if not envied & own.bit)

    def unenvious(self) -> Iterator[int]:
        """The sinks: agents who envy nobody."""
        return (agent for agent, envied in enumerate(self._envied) if not envied)

    def favourite(self, agent: int) -> int:
        """The holder of the bundle that `agent` values most; herself, if she envies nobody."""
        envied = self._members(self._envied[agent])
        return max(envied, key=lambda each: each.worth[agent], default=self._own[agent]).holder

    def give(self, item: int, to: int) -> None:
        """Add an item to an agent's bundle."""
        was = (to in self.unenvied(), to in self.unenvious()) if is_tracing() else None
        bundle, values = self._own[to], tuple([row[item] for row in self._rows])
        bundle.items.append(item)
        bundle.weight += self._weights[item] if self._weights else 0
        bundle.worth = list(map(add, bundle.worth, values))
        self._hand(bundle, to, rivals=self._bundles)
        self._find_enviers(bundle)
        if was:
            record(Give, to, item, *self._state(), self._ordered, values, bundle.worth[to], *was)

    def rotate(self, cycle: Sequence[int]) -> None:
        """Each agent of an envy cycle takes the next one's bundle."""
        bundles = [self._own[agent] for agent in cycle]
        moves = list(zip(cycle, bundles, bundles[1:] + bundles[:1], strict=True))
        for agent, _, new in moves:
            # She gains, so she envies no bundle that she did not envy before.
            self._hand(new, agent, rivals=self._members(self._envied[agent]))
        worths = ((old.worth[i], new.worth[i]) for i, old, new in moves)
        record(lambda: Rotate(tuple(cycle), *self._state(), tuple(worths)))

    def remove_cycles(self) -> None:
        """Pass bundles backwards along envy cycles until none is left. Nobody loses."""
        while self._changed:
            bundle = self._members(self._changed)[0]
            if cycle := self._cycle_through(bundle):
                self.rotate(cycle)
            else:
                self._changed ^= bundle.bit

    def _cycle_through(self, first: _Bundle) -> list[int]:
        """A shortest envy cycle through a bundle, by breadth-first search; empty if none."""
        layers, reached, envied = [[first]], 0, self._envied
        # Each layer holds the bundles, not reached before, that the last layer's holders envy.
        while new := reduce(or_, [envied[each.holder] for each in layers[-1]]) & ~reached:
            if new & first.bit:
                back = [first]  # Walk back through the layers, each time to an envier.
                for layer in reversed(layers):
                    back.append(next(each for each in layer if envied[each.holder] & back[-1].bit))
                return [each.holder for each in reversed(back[1:])]
            reached |= new
            layers.append(self._members(new))
        return []

    def _hand(self, bundle: _Bundle, to: int, rivals: Iterable[_Bundle]) -> None:
        """Let an agent hold `bundle`, and find the `rivals` that she prefers to it."""
        own, weight = bundle.worth[to], bundle.weight
        self._own[to], bundle.holder, bundle.to_holder = bundle, to, own
        # The tie rule: more value wins, and at equal value more weight. It is written out here
        # and in `_find_enviers`, because a call for each pair would dominate the running time.
        envied = [
            each.bit
            for each in rivals
            if (each.worth[to] >= own if each.weight > weight else each.worth[to] > own)
        ]
        self._envied[to] = sum(envied)
        self._changed |= bundle.bit

    def _find_enviers(self, bundle: _Bundle) -> None:
        """Update, for every agent, whether she prefers `bundle` to her own."""
        bit, others, weight = bundle.bit, ~bundle.bit, bundle.weight
        self._envied = [
            envied | bit
            if (worth >= own.to_holder if weight > own.weight else worth > own.to_holder)
            else envied & others
            for envied, worth, own in zip(self._envied, bundle.worth, self._own, strict=True)
        ]

    def _members(self, bits: int) -> list[_Bundle]:
        """The bundles of a set, from the highest bit down."""
        members = []
        while bits:
            members.append(bundle := self._bundles[bits.bit_length() - 1])
            bits ^= bundle.bit
        return members

    def _state(self) -> tuple[Partition, Edges]:
        """Return the bundles and the envy edges, for a step of the trace."""
        agents = range(len(self._own))
        return self.bundles(), tuple((i, j) for i in agents for j in agents if self.envies(i, j))
