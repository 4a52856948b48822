"""Branch and bound: find an allocation that meets every agent's need, or show there is none."""

from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import accumulate

from fairmms.algorithms.later.best_ratio.contest import Contest
from fairmms.algorithms.later.best_ratio.weighing import first_weights, tightest_auction

MAX_REMEMBERED = 10_000_000
"""The most numbers, over all the dead ends that are remembered."""


@dataclass(frozen=True)
class _Node:
    """A subproblem: the `free` items, and what each agent still needs.

    For chores a need is minus the cost that she can still bear. `given` maps the items that were
    assigned on the step to this node to their owners.
    """

    free: tuple[int, ...]
    needs: tuple[int, ...]
    weights: list[int]
    given: dict[int, int]


class Brancher:
    """Depth-first search. Dead ends are remembered from one set of needs to the next."""

    def __init__(self, contest: Contest) -> None:
        self._contest = contest
        self._dead_ends: set[tuple[tuple[int, ...], tuple[int, ...]]] = set()
        self._room = MAX_REMEMBERED // (len(contest.owners) + 4 * contest.agents + 30)
        self._twins: list[int] = []

    def meet(self, needs: list[int]) -> Generator[None, None, list[int] | None]:
        """Find an owner for each item so that every agent's need is met, or return `None`."""
        contest = self._contest
        first: dict[tuple[int, ...], int] = {}
        for agent in range(len(self._twins), contest.agents):
            self._twins.append(first.setdefault(tuple(contest.rows[agent]), agent))
            yield
        root = _Node(
            tuple(range(len(contest.owners))), tuple(needs), first_weights(contest.units), {}
        )
        path: list[_Node] = []
        choices: list[Iterator[_Node]] = [iter([root])]
        while choices:
            yield
            node = next(choices[-1], None)
            if node is None:
                choices.pop()
                if len(self._dead_ends) > self._room:
                    self._dead_ends.clear()
                if path:
                    self._dead_ends.add(self._key(path.pop()))
            elif max(node.needs) <= 0 and not (contest.chores and node.free):
                given = {item: to for step in (*path, node) for item, to in step.given.items()}
                return [given.get(item, owner) for item, owner in enumerate(contest.owners)]
            elif node.free and self._key(node) not in self._dead_ends:
                path.append(node)
                choices.append(iter((yield from self._children(node))))
        return None

    def _key(self, node: _Node) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Return a key that is the same for nodes that pose the same problem.

        Agents with equal rows can swap their needs, so those needs are sorted.
        """
        return node.free, tuple(
            need for _, need in sorted(zip(self._twins, node.needs, strict=True))
        )

    def _children(self, node: _Node) -> Generator[None, None, list[_Node]]:
        """Return a node's subproblems, or none if a bound rules the node out.

        Every item that has one possible owner is given away. If there is no such item, the search
        branches on the item whose top bid is largest in size.
        """
        chores = self._contest.chores
        if chores and max(node.needs) > 0:
            return []
        agents = [agent for agent, need in enumerate(node.needs) if chores or need > 0]
        needs = [node.needs[agent] for agent in agents]
        rows, room = [], 0
        for agent, need in zip(agents, needs, strict=True):
            whole = self._contest.rows[agent]
            row = [whole[item] for item in node.free]
            room += _most_chores(row, need) if chores else -_fewest_goods(row, need)
            # A good counts only up to the need.
            rows.append(row if chores else [value if value < need else need for value in row])
            yield
        if room < (len(node.free) if chores else -len(node.free)):
            return []
        auction = yield from tightest_auction(rows, needs, [node.weights[at] for at in agents])
        if auction.surplus < 0:
            return []
        weights = list(node.weights)
        for agent, weight in zip(agents, auction.weights, strict=True):
            weights[agent] = weight

        forced: dict[int, int] = {}
        dearest: tuple[int, int, list[int]] = (-1, 0, [])
        for place, (item, bids) in enumerate(zip(node.free, auction.bids, strict=True)):
            # An owner who bids less than the top uses up the difference from the surplus.
            top = max(bids)
            able = [
                at
                for at, bid in enumerate(bids)
                if top - bid <= auction.surplus
                and (rows[at][place] >= needs[at] if chores else bid)
            ]
            if chores and not able:
                return []
            if len(able) < 2 or top == 0:
                forced[item] = agents[max(able or [0], key=bids.__getitem__)]
            elif abs(top) > dearest[0]:
                able.sort(key=lambda at: (-bids[at], -auction.weights[at] * abs(needs[at])))
                dearest = (abs(top), item, [agents[at] for at in able])
            if place % 64 == 63:
                yield
        options = [forced] if forced else [{dearest[1]: agent} for agent in dearest[2]]
        free = tuple(item for item in node.free if item not in options[0])
        return [_Node(free, self._after(node, given), weights, given) for given in options]

    def _after(self, node: _Node, given: dict[int, int]) -> tuple[int, ...]:
        """Return the needs that remain once the items of `given` have gone to their owners."""
        needs = list(node.needs)
        for item, agent in given.items():
            needs[agent] -= self._contest.rows[agent][item]
            if not self._contest.chores:
                needs[agent] = max(needs[agent], 0)
        return tuple(needs)


def _fewest_goods(row: list[int], need: int) -> int:
    """How many goods it takes to meet the need: one more than there are, if all fall short."""
    return bisect_left(list(accumulate(sorted(row, reverse=True))), need) + 1


def _most_chores(row: list[int], need: int) -> int:
    """How many chores fit in the room that is left."""
    return bisect_right(list(accumulate(sorted(-value for value in row))), -need)
