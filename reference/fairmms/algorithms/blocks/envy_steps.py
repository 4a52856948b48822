"""The steps that an envy graph records. Items are ranks of the ordered instance."""

from collections.abc import Sequence
from dataclasses import dataclass

from fairmms.core.exact import Number
from fairmms.core.partitions import Partition
from fairmms.core.phrases import number

Edges = tuple[tuple[int, int], ...]
"""Pairs of an agent and one whom she envies."""


@dataclass(frozen=True)
class Give:
    """`agent` receives `rank`, which leaves `bundles` and `envy`.

    If the instance is not `ordered`, the rank is an item. `values` are every agent's for it, and
    `worth` is hers for her bundle. `source` and `sink` say what she was before.
    """

    agent: int
    rank: int
    bundles: Partition
    envy: Edges
    ordered: bool
    values: tuple[Number, ...]
    worth: Number
    source: bool
    sink: bool

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        name, good, chore = agents[self.agent], max(self.values) > 0, min(self.values) < 0
        reasons = []
        if self.source and not chore:
            reasons.append(f"nobody envies {name}")
        if self.sink and not good:
            reasons.append(f"{name} envies nobody")
        who = f"{' and '.join(reasons)}, so she" if reasons else name
        noun = "good" if good else "chore" if chore else "item"
        given = f"ordered {noun} {self.rank}" if self.ordered else items[self.rank]
        value = number(self.values[self.agent])
        return f"{who} receives {given}, worth {value}; she now has {number(self.worth)}"


@dataclass(frozen=True)
class Rotate:
    """Each agent of `cycle` takes the next one's bundle, which leaves `bundles` and `envy`.

    `worths` holds each one's value for her bundle before and after.
    """

    cycle: tuple[int, ...]
    bundles: Partition
    envy: Edges
    worths: tuple[tuple[Number, Number], ...]

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        names = [str(agents[agent]) for agent in self.cycle]
        changes = (
            f"{name} from {number(old)} to {number(new)}"
            + (" (by the tie rule)" if new == old else "")
            for name, (old, new) in zip(names, self.worths, strict=True)
        )
        cycle = " -> ".join([*names, names[0]])
        return f"envy cycle {cycle}, so each takes the bundle that she envies: {', '.join(changes)}"
