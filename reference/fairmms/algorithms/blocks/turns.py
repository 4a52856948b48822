"""Taking goods from a pile, for algorithms on value oracles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, repeat, takewhile

from fairmms.algorithms.blocks.lazy_greedy import greedy_picks
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles
from fairmms.core.phrases import number
from fairmms.core.trace import about, record
from fairmms.core.valuation import Valuation


@dataclass(frozen=True)
class TakeLarge:
    """`agent` takes `item`, whose `value` is `enough` on its own."""

    agent: int
    item: int
    value: Number
    enough: Number

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        item = f"{items[self.item]}, worth {number(self.value)}"
        return f"{agents[self.agent]} needs {about(self.enough)}, so she takes just {item}"


@dataclass(frozen=True)
class TakeTurn:
    """`agent` takes `item`, which adds most to her bundle: `gain`."""

    agent: int
    item: int
    gain: Number

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        why = f"which adds most to her bundle: {number(self.gain)}"
        return f"on her turn {agents[self.agent]} picks {items[self.item]}, {why}"


@dataclass(frozen=True)
class TakeRest:
    """`agent`, the only one to take turns, takes all of `rest`. Her bundle is then `worth`."""

    agent: int
    rest: tuple[int, ...]
    worth: Number

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        rest = ", ".join(str(items[item]) for item in self.rest)
        now = f"she now has {number(self.worth)}"
        return f"only {agents[self.agent]} takes turns, so she takes the rest: {rest}; {now}"


class Pile:
    """The goods that are `left`, and the `bundles` that the others have gone to."""

    def __init__(self, valuations: Sequence[Valuation], bundles: Bundles | None = None) -> None:
        self._valuations = valuations
        self.bundles = [list(bundle) for bundle in bundles or [() for _ in valuations]]
        self.left = set(range(len(valuations[0]))).difference(*self.bundles)
        self._picks = list(map(greedy_picks, valuations, self.bundles, repeat(self.left)))

    def best_single(self, agent: int) -> tuple[int, Number]:
        """Return the remaining good that is worth most on its own, and its value.

        Ties go to the lowest index. If no good is left, it is a dummy good worth 0.
        """
        singles = ((good, self._valuations[agent]([good])) for good in sorted(self.left))
        return max(singles, key=lambda single: single[1], default=(-1, 0))

    def adds_most(self, agent: int) -> tuple[int, Number]:
        """The first good left that adds most to her bundle, and what it adds."""
        return next(self._picks[agent])

    def give(self, good: int, to: int) -> None:
        self.bundles[to].append(good)
        self.left.remove(good)

    def turns(self, agents: Sequence[int]) -> Iterator[int]:
        """Cycle through the agents while goods are left.

        A lone agent gets no turns: she is given all the goods at once, with no query.
        """
        if self.left and len(agents) == 1:
            agent, rest = agents[0], tuple(sorted(self.left))
            self.bundles[agent] += rest
            self.left.clear()
            record(lambda: TakeRest(agent, rest, self._valuations[agent](self.bundles[agent])))
        return takewhile(lambda _: self.left, cycle(agents))


def take_large_goods(
    valuations: Sequence[Valuation], enough: Sequence[Number]
) -> tuple[list[list[int]], list[int]]:
    """Algorithm 3's first loop alone: each takes her best good left if it is `enough` for her.

    Returns the bundles and the agents who still wait.
    """
    pile, waiting = Pile(valuations), []
    for agent in range(len(valuations)):
        good, value = pile.best_single(agent)
        if value < enough[agent]:
            waiting.append(agent)
        elif value > 0:
            pile.give(good, to=agent)
            record(TakeLarge, agent, good, value, enough[agent])
    return pile.bundles, waiting


def take_turns(
    valuations: Sequence[Valuation], bundles: Bundles, agents: Sequence[int]
) -> list[list[int]]:
    """Algorithm 3's second loop alone: the `agents` complete `bundles` by greedy picks in turn."""
    pile = Pile(valuations, bundles)
    for agent in pile.turns(agents):
        good, gain = pile.adds_most(agent)
        pile.give(good, to=agent)
        record(TakeTurn, agent, good, gain)
    return pile.bundles
