"""The slack of a claim: how far a run is from failing it. A negative slack is a failure."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any

from fairmms.core.exact import Number
from fairmms.core.instance import Row, Values
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms.fairness.demands import Demand, Jointly, Violation
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.searches import Searches
from fairmms.fairness.standpoint import Standpoint
from fairmms.user_code.patches import Patches, Replacement
from fairmms_proofs.checker.question import Predicate, Question
from fairmms_proofs.checker.search.planting import planted_share

_FAR = 100.0
"""The slack of an agent whose share is 0."""


def slacks(question: Question, notion: str, values: Values, bundles: Partition) -> list[float]:
    """Each agent's slack under a notion. For a plain share it is a difference of ratios.

    The notions' own definitions serve every case. Shortcuts give the commonest ones more speed.
    """
    setting, ratio, agents = question.setting, question.ratio, range(len(bundles))
    rows: Sequence[Any] = values
    if notion == "mms" and setting.has_plain_share and not setting.has_oracles:
        aim = float(-ratio if setting.kind == "chores" else ratio)
        return [_share_ratio(rows[agent], bundles, agent) - aim for agent in agents]
    if notion in ("ef", "ef1", "efx") and setting.kind in ("goods", "chores"):
        weights = [*map(float, setting.weights or [1] * len(bundles))]
        return [_envy_slack(notion, rows[i], bundles, i, float(ratio), weights) for i in agents]
    if notion == "pareto" and not setting.has_oracles:
        return [-1 if question.violation(values, bundles) else _trade_slack(rows, bundles)]
    searches = _PlantedSearches(values, setting)
    views = (Standpoint(searches, bundles, agent, 1 if ratio == 1 else ratio) for agent in agents)
    return [least_slack(NOTIONS[notion].demands(view)) for view in views]


def _relative(has: Any, needs: Any) -> float:
    """The margin by which `has` reaches `needs`, from -1 to 1."""
    return float((has - needs) / (abs(has) + abs(needs))) if has or needs else 1


def _share_ratio(row: Row, bundles: Partition, agent: int) -> float:
    share = _cached_share(tuple(row), len(bundles))
    return float(sum([row[item] for item in bundles[agent]]) / abs(share)) if share else _FAR


_cached_share = lru_cache(maxsize=1024)(planted_share)


def _envy_slack(
    notion: str, row: Row, bundles: Partition, agent: int, ratio: float, weights: list[float]
) -> float:
    """Return an agent's slack under EF, EF1 or EFX.

    For EF1 and EFX she leaves out a good of the other's bundle, or a chore of her own.
    """
    own = [row[item] for item in bundles[agent]]
    has, needs = sum(own), -math.inf
    if notion != "ef" and min(row) < 0:
        has -= (min if notion == "ef1" else max)(own, default=0)
        notion = "ef"
    for other, bundle in enumerate(bundles):
        if other != agent:
            theirs = [row[item] for item in bundle] or [0]
            left_out = 0 if notion == "ef" else max(theirs) if notion == "ef1" else min(theirs)
            needs = max(needs, (sum(theirs) - left_out) / weights[other])
    return _relative(has, ratio * weights[agent] * needs) if len(bundles) > 1 else 1


def _trade_slack(rows: Sequence[Row], bundles: Partition) -> float:
    """How near a swap of two items comes to helping one agent without hurting the other."""
    owned = [(rows[agent], item) for agent, bundle in enumerate(bundles) for item in bundle]
    losses = (
        max(_relative(hers[given], hers[taken]), _relative(his[taken], his[given]))
        for (hers, given), (his, taken) in combinations(owned, 2)
    )
    return min((loss for loss in losses if loss > 0), default=1)


def least_slack(demands: Iterable[Demand]) -> float:
    return min(map(_demand_slack, demands), default=1)


def _demand_slack(demand: Demand) -> float:
    """The slack of the best way to meet a demand."""
    best = -1.0
    for way in demand:
        if isinstance(way, Violation):
            best = max(best, _relative(way.value, way.needed))
        elif isinstance(way, Jointly):
            if (best := max(best, least_slack(way.demands))) >= 0:
                break  # Each further way takes a search.
        elif all(number > 0 if way.strictly else number >= 0 for number in way.numbers):
            return 1
    return best


class _PlantedSearches(Searches):
    """Takes a planted partition for the best one, wherever bundles are equal and unconstrained."""

    def share(self, agent: int, items: Sequence[int], sizes: tuple[Number, ...]) -> Share:
        row: Any = self.values[agent]
        if (
            self.setting.kind not in ("goods", "chores")
            or self.setting.is_constrained
            or set(sizes) != {1}
        ):
            return super().share(agent, items, sizes)
        bound = _cached_share(tuple([row[item] for item in items]), len(sizes))
        return Share(bound, bound, ())


class BranchDistance:
    """A slack for a predicate: how near it comes to turning a comparison that never yet turned.

    While a predicate holds, a test such as `own >= other` always comes out the same way.
    Comparisons that have had both outcomes, such as those within `max`, are ignored.
    """

    def __init__(self) -> None:
        self.slack = 1.0
        self._outcomes: dict[tuple[int, int], set[bool]] = {}

    def measuring(self, predicate: Predicate) -> Predicate:
        """The same predicate, on fractions. Each call sets `slack`."""

        def measured(values: Any, bundles: Any) -> object:
            self.slack = 1.0
            with Patches(self._replacements):
                return predicate([[*map(Fraction, row)] for row in values], bundles)

        return measured

    def _replacements(self) -> Iterator[Replacement]:
        for name in ("__lt__", "__le__", "__gt__", "__ge__"):
            yield Fraction, name, self._noting(getattr(Fraction, name))

    def _noting(self, compare: Callable[[Fraction, Any], bool]) -> Callable[[Fraction, Any], bool]:
        def noted(left: Fraction, right: Any) -> bool:
            outcome, frame = compare(left, right), inspect.currentframe()
            if frame and (caller := frame.f_back) and isinstance(right, int | float | Fraction):
                seen = self._outcomes.setdefault((caller.f_lineno, caller.f_lasti), set())
                seen.add(outcome)
                if len(seen) == 1:
                    self.slack = min(self.slack, abs(_relative(float(left), float(right))))
            return outcome

        return noted
