"""Instances of extreme shape for Algorithms 1, 2 and 5, and the replay of a run on each."""

import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from fairmms.algorithms.paper.ordering import Pick
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms_proofs.kernel import Fact
from fairmms_proofs.ledger.claim import Argument, Scope
from fairmms_proofs.ledger.obligation import confirm
from fairmms_proofs.paper.corners import with_corners
from fairmms_proofs.paper.envy_graph.bound import bound
from fairmms_proofs.paper.envy_graph.history import History, confirm_legal
from fairmms_proofs.paper.envy_graph.runs import one_long_cycle, traced_and_untraced
from fairmms_proofs.paper.sampling import random_row

CROWD = 70
"""More agents than a machine word has bits."""


def bound_with_corners(scope: Scope, *, chores: bool, facts: Sequence[Fact]) -> Argument:
    """Argue Theorem 1 or 4. If a size is left open, the replays below must succeed too."""
    argument = bound(scope, chores=chores, facts=facts)
    if "any" not in (scope.agents, scope.items):
        return argument
    algorithm = f"envy-graph for {'chores' if chores else 'goods'}"
    return with_corners(argument, algorithm, partial(additive_replays, chores=chores))


def additive_replays(*, chores: bool) -> Iterator[tuple[str, Callable[[], None]]]:
    """Yield a replay for a long envy cycle, for each of `_tables`, and for a table of floats."""
    source = random.Random(0)
    cycle = one_long_cycle(CROWD, spare=0, chores=chores)
    yield f"an envy cycle through {CROWD} agents", partial(_replay, cycle, cycle, chores, seed=0)
    for seed, (description, table) in enumerate(_tables(source), start=1):
        rows = [source.sample(row, len(row)) for row in table]
        yield description, partial(_replay, rows, rows, chores, seed)
    # So many floats are read by a path of their own. No step depends on the unit.
    cents = [source.choices(range(10_000), k=2100) for _ in range(10)]
    floats = [[value / 100 for value in row] for row in cents]
    yield "10 agents and 2,100 items in floats", partial(_replay, floats, cents, chores, seed=0)


def _tables(source: random.Random) -> Iterator[tuple[str, list[list[Number]]]]:
    """Yield instances of extreme shape, each with a description.

    Their values are not negative, and are read as costs for chores.
    """

    def table(agents: int, items: int, draw: Callable[[], Number]) -> list[list[Number]]:
        return [[draw() for _ in range(items)] for _ in range(agents)]

    for agents, items in (CROWD, 9), (20, 130), (5, 300), (2, 600), (1, 70):
        rows = [random_row(source, items) for _ in range(agents)]
        yield f"{agents} agents and {items} items", rows
    yield f"{CROWD} agents who often swap", table(CROWD, 180, lambda: source.randint(1, 30))
    yield "equal values", table(8, 200, lambda: 1)
    yield "mostly worthless items", table(6, 80, lambda: int(source.random() < 0.1))
    yield "tiny values", table(6, 40, lambda: Fraction(source.randint(0, 9), 10**400))
    yield "huge values that nearly tie", table(6, 40, lambda: 10**400 + source.randint(0, 9))
    yield "values of every magnitude", table(4, 120, lambda: Fraction(3) ** source.randint(-60, 60))
    yield (
        "fractions with a huge common denominator",
        table(3, 70, lambda: Fraction(10**30, source.randint(10**30, 9 * 10**30))),
    )


def _replay(
    given: Sequence[Sequence[object]], sizes: Sequence[Row], chores: bool, seed: int
) -> None:
    """Run `allocate` on `given`, and confirm the run with `sizes`, the same in exact numbers."""
    steps, bundles = traced_and_untraced(given, chores, seed)
    values = [[-size if chores else size for size in row] for row in sizes]
    history = History.of(steps, len(values))
    confirm(len(history.joins) == len(values[0]), "every item goes through the envy graph")
    ordered = [sorted(row, reverse=not chores) for row in values]
    confirm_legal(ordered, history, chores=chores, ranked=not chores)
    turns = [history.holds[-1].index(slot) for slot in history.joins]
    picks = [step for step in steps if isinstance(step, Pick)]
    _confirm_picks(values, turns[::-1] if chores else turns, picks, bundles)


def _confirm_picks(
    values: Sequence[Row], turns: Sequence[int], picks: Sequence[Pick], bundles: Bundles
) -> None:
    """Confirm Algorithm 1: in each of her turns an agent takes a best item left, and keeps it."""
    confirm([pick.agent for pick in picks] == turns, "the holders pick in the order of the ranks")
    left = set(range(len(values[0])))
    worst_first = [sorted(left, key=row.__getitem__) for row in values]
    for pick in picks:
        row, candidates = values[pick.agent], worst_first[pick.agent]
        while candidates[-1] not in left:
            candidates.pop()
        is_best = pick.item in left and row[pick.item] == row[candidates[-1]]
        confirm(is_best, f"agent {pick.agent} picks a best item left for rank {pick.rank}")
        confirm(pick.item in bundles[pick.agent], f"item {pick.item} stays with its picker")
        left.remove(pick.item)
