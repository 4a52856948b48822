"""The lottery that a function stands for: every outcome of its draws, with its probability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairmms.core.choice import Guide, current_guide, guided
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.trial import Ended, Trial, allocating

MAX_RUNS = 10_000
MAX_DRAWS = 200
"""The most draws in one run. A loop that draws until it is lucky has no end of outcomes."""


@dataclass(frozen=True)
class Outcomes:
    """The probability of each allocation. The probabilities may be unknowns."""

    odds: dict[Partition, Any]

    def expected(self, valuation: Any, agent: int) -> Any:
        """The expected value of an agent's bundle, by this valuation."""
        return sum(odds * value_of(valuation, each[agent]) for each, odds in self.odds.items())


class _Enumerator(Guide):
    """Takes the draws of one run after another, depth first, and passes all else to `outer`.

    A free choice is no draw. `outer` makes it once for each history, and later runs repeat it.
    """

    def __init__(self, outer: Guide) -> None:
        self._outer = outer
        self._history: list[tuple[int, int | None]] = []
        """Each turn of the latest run, with the number of its options if it was a draw."""
        self._depth = 0
        self.factors: list[Any] = []

    def advance(self) -> bool:
        """Set up the next run. Returns whether there is one."""
        if self._depth < len(self._history):
            self.unfollowed("a function whose draws change from one call to the next")
        self._depth, self.factors = 0, []
        while self._history:
            turn, count = self._history.pop()
            if count and turn + 1 < count:
                self._history.append((turn + 1, count))
                return True
        return False

    def choose(self, count: int) -> int:
        if self._depth == len(self._history):
            self._history.append((self._outer.choose(count), None))
        return self._next_turn(count, None)

    def draw(self, count: int, weights: Sequence[Any] | None = None) -> int:
        if self._depth >= MAX_DRAWS:
            self.unfollowed(f"a lottery with over {MAX_DRAWS} draws in one run")
        if self._depth == len(self._history):
            self._history.append((0, count))
        turn = self._next_turn(count, count)
        self.factors.append(
            Fraction(1) * weights[turn] / sum(weights) if weights else Fraction(1, count)
        )
        return turn

    def unfollowed(self, what: str) -> None:
        """The lottery is then unknown, so a run on numbers shows nothing either way."""
        self._outer.unfollowed(what)
        raise Ended(Trial("excluded"))

    def share(self, valuation: Any, agents: int) -> Share | None:
        with guided(self._outer):
            return self._outer.share(valuation, agents)

    def _next_turn(self, count: int, as_a_draw: int | None) -> int:
        turn, recorded = self._history[self._depth]
        if recorded != as_a_draw or turn >= count:
            self.unfollowed("a function whose draws change from one call to the next")
        self._depth += 1
        return turn


def outcomes_of(question: Question, values: Sequence[Any]) -> Outcomes:
    """Compute the function's lottery, by running it with each outcome of its draws.

    If one run gives no allocation, the whole trial ends with that fault.
    """
    enumerator = _Enumerator(current_guide() or Guide())
    odds: dict[Partition, Any] = {}
    for _ in range(MAX_RUNS):
        with guided(enumerator):
            trial = allocating(question, copied(values))
        if trial.bundles is None:
            raise Ended(trial)
        odds[trial.bundles] = odds.get(trial.bundles, 0) + math.prod(enumerator.factors)
        if not enumerator.advance():
            return Outcomes(odds)
    enumerator.unfollowed(f"a lottery with over {MAX_RUNS:,} outcomes")
    raise AssertionError


def copied(values: Sequence[Any]) -> list[Any]:
    """Copy the rows for one call, since a function may change them."""
    return [list(row) if isinstance(row, list) else row for row in values]
