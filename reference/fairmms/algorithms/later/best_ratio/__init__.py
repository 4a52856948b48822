"""The search behind the `optimal` algorithm. Like the share search, it yields so as to pause."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.util import find_spec

from fairmms.algorithms.later.best_ratio.branching import Brancher
from fairmms.algorithms.later.best_ratio.contest import Contest
from fairmms.algorithms.later.best_ratio.exchanges import exchange, pass_on_spares
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row

__all__ = ["Contest", "improve"]

TABLE_ITEMS = 24
"""The most items for which a table of all subsets is made."""
PATIENCE = 30_000
"""Steps of branching that take about as long as loading numpy."""


def improve(
    contest: Contest, values: Sequence[Row], shares: Sequence[Number], rivals: Sequence[Bundles]
) -> Iterator[None]:
    """Raise the worst ratio to the `shares` until no allocation has a better one."""
    yield from contest.enter(values, shares)
    if not any(shares):
        return
    for bundles in rivals:
        contest.offer(contest.owners_in(bundles))
    if contest.chores and 0 in shares:
        # Every chore costs this agent nothing.
        contest.offer([shares.index(0)] * len(contest.owners))
        return
    steps = by_branching(contest)
    items = len(contest.owners)
    is_small = items <= TABLE_ITEMS and sum(abs(sum(row)) for row in contest.rows) < 1 << 56
    if is_small and find_spec("numpy"):
        # Branching is mostly far quicker. It gets about the time that one table takes.
        for count, _ in enumerate(steps):
            yield
            if count > PATIENCE + (1 << items) // 8:
                steps = by_tables(contest)
                break
    yield from steps
    if not contest.chores:
        yield from pass_on_spares(contest)


def by_branching(contest: Contest) -> Iterator[None]:
    """Improve the best allocation by exchanges and branch and bound, until it is optimal."""
    brancher = Brancher(contest)
    while True:
        yield from exchange(contest)
        owners = yield from brancher.meet(contest.needs())
        if owners is None:
            return
        contest.offer(owners)


def by_tables(contest: Contest) -> Iterator[None]:
    """Improve the best allocation with subset tables until no better one exists.

    A table is costly to build, so each must beat the best allocation by a margin. The margin
    doubles until the first failure, and shrinks with every failure.
    """
    from fairmms.algorithms.later.best_ratio.subset_table import meet_by_table

    margin, growth = Fraction(1, 256), 2
    while True:
        needs = contest.needs(margin)
        owners = yield from meet_by_table(contest.rows, needs, contest.chores)
        if owners is not None:
            contest.offer(owners)
            yield from exchange(contest)
            margin *= growth
        elif needs == contest.needs():
            return
        else:
            margin, growth = margin / 4, 1
