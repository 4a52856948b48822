"""Find an allocation that gives every agent what she needs, or show that there is none."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from fairmms.core.exact import Number
from fairmms.core.instance import Row, Values
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.core.time_limit import Deadline
from fairmms.core.valuation import Valuation
from fairmms.shares.prospects import Prospect, Prospects
from fairmms.shares.scaling import scaled

MAX_REMEMBERED = 2_000_000
"""The most bundles, over all the dead ends that are remembered."""

State: TypeAlias = tuple[Any, ...]
"""All that matters about a bundle so far. Bundles in equal states are interchangeable."""


def placement(
    items: Sequence[int],
    start: Sequence[State],
    moves: Callable[[Sequence[State], int], Iterator[tuple[int, State]]],
    viable: Callable[[Sequence[State], int], bool],
    deadline: Deadline,
    rules: Setting,
    owners: Sequence[int],
) -> Partition | None:
    """Place the items in turn, depth first, so that the bundles are `viable` to the end.

    Both functions get the states and the number of items placed. `moves` yields each bundle that
    may take the next item, with its new state, and has to keep to the cap. The feasibility rule and
    the forbidden pairs are heeded here, for the first bundles, which go to the `owners`.
    """
    dead_ends: set[tuple[int, tuple[Any, ...]]] = set()
    watch = None
    if rules.feasible or rules.forbidden:
        watch = Prospects(items, len(start), rules, owners, deadline)
        if watch.is_hopeless:
            return None

    def onward(
        states: Sequence[State], prospects: Sequence[Prospect], placed: int
    ) -> Iterator[tuple[int, Sequence[State], Sequence[Prospect]]]:
        for part, state in moves(states, placed):
            ahead = watch.after(prospects, part, placed) if watch else ()
            if ahead is None:
                continue
            after = [*states[:part], state, *states[part + 1 :]]
            key = (placed, tuple(sorted(zip(after, ahead, strict=True) if watch else after)))
            if key not in dead_ends and viable(after, placed + 1):
                yield part, after, ahead
                if len(dead_ends) * len(after) > MAX_REMEMBERED:
                    dead_ends.clear()
                dead_ends.add(key)

    takers: list[int] = []
    stack = [onward(start, watch.start if watch else (), 0)] if viable(start, 0) else []
    while stack and len(takers) < len(items):
        deadline.check()
        if move := next(stack[-1], None):
            takers.append(move[0])
            stack.append(onward(move[1], move[2], len(takers)))
        else:
            del stack[-1], takers[-1:]
    if not stack:
        return None
    given = sorted(zip(items, takers, strict=True))
    parts = range(len(start))
    return tuple(tuple(item for item, taker in given if taker == part) for part in parts)


class Need(NamedTuple):
    """A bundle must be worth `floor`, or with `strictly` more than that."""

    floor: Number
    strictly: bool = False

    def met_by(self, value: Number) -> bool:
        return value > self.floor if self.strictly else value >= self.floor


def cover(
    values: Values,
    needs: Sequence[Need],
    items: Sequence[int],
    deadline: Deadline,
    rules: Setting,
    owners: Sequence[int] | None = None,
) -> Partition | None:
    """Bundles of these items that meet the needs and the rules. Oracles must be monotone.

    The bundles go to the `owners`, who by default are all the agents.

    >>> cover([[3, 2, 2]] * 2, [Need(3, strictly=True), Need(3)], range(3), Deadline(), Setting())
    ((1, 2), (0,))
    """
    cap, partial = rules.cap, rules.partial
    search: Any = _with_oracles if isinstance(values[0], Valuation) else _with_rows
    # In a partial allocation, one more bundle holds the leftovers, and it needs nothing.
    nobody: Any = [(lambda _: 0) if search is _with_oracles else [0] * len(values[0])] * partial
    rooms = [len(items) if cap is None else cap] * len(values) + [len(items)] * partial
    problem: _Problem = search([*values, *nobody], [*needs, *[Need(0)] * partial], rooms, items)
    found = placement(*problem, deadline, rules, range(len(values)) if owners is None else owners)
    return None if found is None else tuple(found[: len(values)])


class _Problem(NamedTuple):
    """The first arguments of `placement`."""

    items: Sequence[int]
    start: Sequence[State]
    moves: Callable[[Sequence[State], int], Iterator[tuple[int, State]]]
    viable: Callable[[Sequence[State], int], bool]


def _with_rows(
    rows: Sequence[Row], needs: Sequence[Need], rooms: list[int], items: list[int]
) -> _Problem:
    """Set up the search for a cover by additive valuations.

    A bundle's state is what it still lacks, in whole numbers, its room, and whose row it has.
    """
    wholes, scales = zip(*map(scaled, rows), strict=True)
    start = [
        (
            math.floor(need.floor * scale) + 1 if need.strictly else math.ceil(need.floor * scale),
            room,
            wholes.index(row),
        )
        for row, scale, need, room in zip(wholes, scales, needs, rooms, strict=True)
    ]
    rates = _exchange_rates(wholes, [lack for lack, _, _ in start], items)
    rated = {g: [rate * row[g] for rate, row in zip(rates, wholes, strict=True)] for g in items}
    items = sorted(items, key=lambda g: -max(map(abs, rated[g])))
    gains = [_from_each_on([max(row[g], 0) for g in items]) for row in wholes]
    losses = [_from_each_on([min(row[g], 0) for g in items]) for row in wholes]
    welfare = _from_each_on([max(rated[g]) for g in items])

    def moves(states: Sequence[State], placed: int) -> Iterator[tuple[int, State]]:
        item, left = items[placed], len(items) - placed - 1
        keenest = sorted(range(len(rows)), key=lambda p: (-rated[item][p], -states[p][0]))
        for part in keenest:
            lack, room, whose = states[part]
            # What it has to spare counts only as far as the remaining chores could use it up.
            lack = max(lack - wholes[part][item], losses[part][placed + 1])
            if room:
                yield part, (lack, left if room > left else room - 1, whose)

    def viable(states: Sequence[State], placed: int) -> bool:
        lacks = [lack for lack, _, _ in states]
        return sum(map(int.__mul__, rates, lacks)) <= welfare[placed] and all(
            lack <= (gain[placed] if room else 0)
            for (lack, room, _), gain in zip(states, gains, strict=True)
        )

    return _Problem(items, start, moves, viable)


def _exchange_rates(rows: Sequence[Sequence[int]], lacks: list[int], items: list[int]) -> list[int]:
    """Choose a weight for each agent's values, for the bound on their weighted sum.

    Any weights give a true bound, and good ones prune more.

    Each item goes to its highest bidder, and the rate of whoever then falls short rises.
    """
    if all(row == rows[0] for row in rows):
        return [1] * len(rows)
    sizes = [sum(abs(row[g]) for g in items) or 1 for row in rows]
    bids = [[row[g] / size for row, size in zip(rows, sizes, strict=True)] for g in items]
    rates = [1.0] * len(rows)
    for turn in range(min(len(items) ** 2, 200_000 // (1 + len(items) * len(rows)))):
        short = [lack / size for lack, size in zip(lacks, sizes, strict=True)]
        for bid in bids:
            winner = max(range(len(rows)), key=lambda agent: rates[agent] * bid[agent])
            short[winner] -= bid[winner]
        step = 2 / (turn + 2) ** 0.7
        rates = [rate * math.exp(step * gap) for rate, gap in zip(rates, short, strict=True)]
    unit = max(sizes) << 20
    return [int(Fraction(rate) * unit / size) for rate, size in zip(rates, sizes, strict=True)]


def _from_each_on(numbers: list[int]) -> list[int]:
    """Return the suffix sums: entry `i` is the sum of `numbers[i:]`."""
    return [*accumulate(reversed(numbers), initial=0)][::-1]


def _with_oracles(
    oracles: Sequence[Valuation],
    needs: Sequence[Need],
    rooms: list[int],
    items: list[int],
) -> _Problem:
    """Set up the search for a cover by value oracles.

    A bundle's state is its items, and the first agent who is just like its owner.
    """
    agents = list(zip(oracles, needs, rooms, strict=True))

    def moves(states: Sequence[State], placed: int) -> Iterator[tuple[int, State]]:
        for part, (bundle, like) in enumerate(states):
            if len(bundle) < rooms[part]:
                yield part, ((*bundle, items[placed]), like)

    def viable(states: Sequence[State], placed: int) -> bool:
        return all(
            need.met_by(oracle((*bundle, *items[placed:]) if len(bundle) < room else bundle))
            for (bundle, _), (oracle, need, room) in zip(states, agents, strict=True)
        )

    return _Problem(items, [((), agents.index(agent)) for agent in agents], moves, viable)
