"""Instances on which the shipped code reaches a ratio, or comes arbitrarily close to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.core.choice import Guide, guided
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row, value_of
from fairmms.fairness import share_ratio
from fairmms.shares import maximin_share
from fairmms_proofs.ledger.verdict import Counterexample


@dataclass(frozen=True)
class Witness:
    """An instance in whole numbers, on which agent 0 reaches a ratio or tends to it.

    With a `limit`, her row is `limit` plus epsilon times her row in `values`.

    The code compares only sums of values. So one epsilon that is smaller than the reciprocal of
    her total gives the same run as every smaller one, and her ratio tends to that at the limit.
    """

    values: Sequence[Row]
    limit: Row | None = None

    def misses(self, ratio: Fraction) -> Counterexample | None:
        """Return `None` if in some run agent 0's ratio is `ratio` or tends to it; else say so."""
        first, *others = self.values
        limit = self.limit or first
        scale = 1 + abs(Fraction(sum(first)))
        row: list[Number] = [scale * at + step for at, step in zip(limit, first, strict=True)]
        share = maximin_share(limit, len(self.values)).lower
        runs = _every_run([row, *others], chores=share < 0)
        if any(share_ratio(value_of(limit, bundles[0]), share) == ratio for bundles in runs):
            return None
        return Counterexample((f"no run of the code gives agent 0 the ratio {ratio}",))


class _Counting(Guide):
    """A guide that follows a script, and records how many options each choice had."""

    def __init__(self, script: list[int]) -> None:
        super().__init__(script)
        self.counts: list[int] = []

    def choose(self, count: int) -> int:
        self.counts.append(count)
        return super().choose(count)


def _every_run(values: Sequence[Row], chores: bool) -> Iterator[Bundles]:
    """Yield the result of the envy-graph code under every sequence of its free choices."""
    scripts: list[list[int]] = [[]]
    while scripts:
        script = scripts.pop()
        with guided(guide := _Counting(script)):
            bundles = (envy_graph_chores if chores else envy_graph_goods)(values)
        yield bundles
        for zeros, count in enumerate(guide.counts[len(script) :]):
            scripts += [[*script, *[0] * zeros, turn] for turn in range(1, count)]
