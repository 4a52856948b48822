"""The Lagrangian bound: weigh the agents, and give each item to whoever bids most for it.

No allocation has more weighted value than that. If even that is short of the weighted needs, no
allocation meets them. Any positive weights will do, so tuning them cannot make the bound false.
"""

from collections.abc import Generator, Sequence
from dataclasses import dataclass

ROUNDS = 6
PRECISION = 1 << 40


@dataclass(frozen=True)
class Auction:
    """The result of giving each item to the agent with the highest weighted value for it.

    `bids[g][i]` is a weighted value. The top bids exceed the weighted needs by `surplus`.
    """

    weights: list[int]
    bids: list[tuple[int, ...]]
    surplus: int


def first_weights(units: Sequence[int]) -> list[int]:
    """Weights that make all shares equal."""
    return [PRECISION * max(units) // (unit or 1) for unit in units]


def tightest_auction(
    rows: Sequence[Sequence[int]], needs: Sequence[int], weights: list[int]
) -> Generator[None, None, Auction]:
    """Try a few sets of weights, and return the auction with the least surplus.

    Each round gives more weight to the agents who won too little in the round before.
    """
    best, damping = None, 4
    for _ in range(ROUNDS):
        weighted = []
        for weight, row in zip(weights, rows, strict=True):
            weighted.append([weight * value for value in row])
            yield
        bids, won = [], [0] * len(rows)
        for item, column in enumerate(zip(*weighted, strict=True)):
            winner = column.index(max(column))
            won[winner] += rows[winner][item]
            bids.append(column)
            if item % 64 == 63:
                yield
        excess = [worth - need for worth, need in zip(won, needs, strict=True)]
        auction = Auction(weights, bids, sum(map(int.__mul__, weights, excess)))
        if best is None or auction.surplus < best.surplus:
            best = auction
        else:
            damping *= 2
        if best.surplus < 0:
            break
        weights = [
            weight - weight * over // (damping * (abs(over) + abs(need) + 1))
            for weight, over, need in zip(weights, excess, needs, strict=True)
        ]
    assert best is not None
    return best
