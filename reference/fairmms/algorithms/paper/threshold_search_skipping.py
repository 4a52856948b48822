"""Algorithm 4 again, without the runs of Algorithm 3 that would change nothing."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

from fairmms.algorithms.blocks.signs import require_oracles_for_goods, require_positive
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, threshold_round_robin
from fairmms.algorithms.paper.threshold_search import DELTA, Lower, falling_short, first_thresholds
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles
from fairmms.core.trace import record, tracing
from fairmms.core.valuation import Valuation
from fairmms.valuations.wrappers import Remembered


def threshold_search_skipping(
    valuations: Sequence[Valuation], *, constant: Fraction = THRESHOLD, delta: Fraction = DELTA
) -> Bundles:
    """Compute the bundles of `threshold_search` with at most nm + 2 runs of Algorithm 3.

    This is the version that `allocate` uses. It ends at the same thresholds.

    Algorithm 3 sees a threshold only through the goods that count as large, so it runs again only
    when one more does. The trace has every step down, and the last run alone.
    """
    require_oracles_for_goods(valuations)
    require_positive(delta=delta)
    valuations = [Remembered(valuation) for valuation in valuations]
    tops = first_thresholds(valuations)
    ladders = [_Ladder(*each, constant, delta) for each in zip(valuations, tops, strict=True)]
    short: dict[int, Number] = dict.fromkeys(range(len(valuations)), 0)
    descents, changed = dict.fromkeys(short, 1), True
    while True:
        for agent, steps in descents.items():
            ladders[agent].descend(steps)
            record(Lower, agent, steps, short[agent], ladders[agent].threshold)
        thresholds = [ladder.threshold for ladder in ladders]
        if not changed:  # The same run once more, this time for the trace.
            return threshold_round_robin(valuations, thresholds, constant=constant)
        with tracing(False):
            bundles = threshold_round_robin(valuations, thresholds, constant=constant)
        short = falling_short(valuations, bundles, [constant * each for each in thresholds])
        descents = {agent: ladders[agent].steps_to(worth) for agent, worth in short.items()}
        changes = [ladders[agent].steps_to_change(steps) for agent, steps in descents.items()]
        if changed := any(changes):
            first = min(filter(None, changes))
            descents = {agent: min(steps, first) for agent, steps in descents.items()}


class _Ladder:
    """One agent's `threshold`: `top`, divided by 1 + delta for each step down so far."""

    def __init__(self, value: Valuation, top: Number, constant: Fraction, delta: Fraction) -> None:
        self._singles = [value([good]) for good in range(len(value))]
        self._constant, self._delta = constant, delta
        self.threshold = self._top = top
        self._level = 0

    def descend(self, steps: int) -> None:
        self.threshold = self._after(steps)
        self._level += steps

    def steps_to(self, worth: Number) -> int:
        """Find the fewest steps after which `worth` is enough, by doubling and bisection."""

        def enough(steps: int) -> bool:
            return worth >= self._constant * self._after(steps)

        most = 1
        while not enough(most):
            most *= 2
        return bisect_left(range(most), True, lo=most // 2, key=enough)

    def steps_to_change(self, within: int) -> int | None:
        """The fewest steps after which one more good is large, if that is at most `within`."""
        now, then = self._constant * self.threshold, self._constant * self._after(within)
        passed = [value for value in self._singles if then <= value < now]
        return self.steps_to(max(passed)) if passed else None

    def _after(self, steps: int) -> Number:
        """Return the threshold after so many further steps."""
        return self._top * (1 + self._delta) ** -(self._level + steps)
