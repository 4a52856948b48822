"""Local search: move one item, or swap two."""

from collections.abc import Generator, Iterator
from fractions import Fraction

from fairmms.algorithms.later.best_ratio.contest import Contest


def exchange(contest: Contest) -> Iterator[None]:
    """Lift the agent with the least score, while some trade leaves both sides above that score."""
    scored = [agent for agent, unit in enumerate(contest.units) if unit]
    while True:
        worths = contest.worths(contest.owners)
        poorest = min(scored, key=lambda agent: Fraction(worths[agent], contest.units[agent]))
        trade = yield from _best_trade(contest, poorest, worths)
        if trade is None:
            return
        contest.owners = [trade.get(item, owner) for item, owner in enumerate(contest.owners)]


def _best_trade(
    contest: Contest, poorest: int, worths: list[int]
) -> Generator[None, None, dict[int, int] | None]:
    """Find the move or swap with `poorest` that most raises the lower score of the two sides.

    The result maps one or two items to their new owners. It is `None` if no trade helps.
    """
    bundles, mine, unit = contest.bundles(), contest.rows[poorest], contest.units[poorest]
    best, score = None, Fraction(worths[poorest], unit)
    for other, theirs in enumerate(contest.rows):
        if other == poorest:
            continue
        their_unit = contest.units[other]
        offers = [(None, 0, 0), *((item, mine[item], theirs[item]) for item in bundles[other])]
        for given in None, *bundles[poorest]:
            yield
            kept = worths[poorest] - (0 if given is None else mine[given])
            held = worths[other] + (0 if given is None else theirs[given])
            floor, their_floor = score * unit // 1, score * their_unit // 1
            for taken, gain, loss in offers:
                if kept + gain > floor and (held - loss > their_floor or not their_unit):
                    score = Fraction(kept + gain, unit)
                    if their_unit:
                        score = min(score, Fraction(held - loss, their_unit))
                    floor, their_floor = score * unit // 1, score * their_unit // 1
                    best = [(given, other), (taken, poorest)]
    return None if best is None else {item: to for item, to in best if item is not None}


def pass_on_spares(contest: Contest) -> Iterator[None]:
    """Hand on the goods that the worst ratio does not depend on, so that none is wasted.

    A good that its owner can spare goes to someone who values it, if the owner does not, or if
    that someone has nothing of value yet. The least score stays as it is.
    """
    rows, score = contest.rows, contest.score(contest.owners)
    worths = contest.worths(contest.owners)
    for item, owner in enumerate(contest.owners):
        yield
        loss = rows[owner][item]
        if loss and (worths[owner] == loss or worths[owner] - loss < score * contest.units[owner]):
            continue
        takers = [at for at, row in enumerate(rows) if row[item] and not (loss and worths[at])]
        if takers:
            taker = min(takers, key=lambda agent: Fraction(worths[agent], sum(rows[agent])))
            contest.owners[item] = taker
            worths[owner] -= loss
            worths[taker] += rows[taker][item]
