"""Make the worst bundle as good as can be, under any constraints.

With one agent's values for every bundle, this gives the maximin shares beyond the paper's: with
weights, with constraints, or with values of both signs. With each agent's own, it gives the best
allocation.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from fairmms.core.exact import Number, simplest
from fairmms.core.instance import Bundles, Values, value_of
from fairmms.core.partitions import Partition
from fairmms.core.setting import MAX_ITEMS_TRIED, Setting
from fairmms.core.share import Share
from fairmms.core.time_limit import Deadline
from fairmms.core.valuation import Valuation
from fairmms.shares.covering import Need, cover

Bundle = tuple[int, ...]


def max_min(
    values: Values, sizes: Sequence[Number], start: Partition, rules: Setting, deadline: Deadline
) -> Share:
    """The largest z such that, in some division, bundle `j` is worth `sizes[j]` times z to `j`.

    For agent i's weighted share, every row is hers and `sizes[j]` is w_j / w_i. A size may be 0,
    if that row has no negative value and some other size is positive. `start` is any division of
    the items that meets the rules. At the deadline the result holds bounds.

    >>> max_min([[1, 1]] * 2, [2, 1], ((0, 1), ()), Setting(), Deadline()).lower
    Fraction(1, 2)
    """
    items = sorted(item for bundle in start for item in bundle)
    goal = _Goal(values, sizes, items, rules, deadline)
    best, upper = start, goal.upper_bound()
    with deadline.settling():
        deadline.check()
        best = max(best, goal.greedy() or best, key=goal.worst)
        # An exact search soon improves on the greedy bundles, unless it is large and irregular.
        if len(items) > MAX_ITEMS_TRIED and (rules.feasible or not goal.has_one_row):
            for better in goal.improvements(best):
                best = better
        # Halving narrows the bounds fast, but only a failure to beat the lower one ends the search.
        lower, halving = goal.worst(best), True
        while lower < upper:
            target = (lower + upper) / 2 if halving else lower
            needs = [Need(target * size, strictly=size > 0) for size in sizes]
            if found := cover(values, needs, items, deadline, rules):
                best, lower = found, goal.worst(found)
            else:
                upper = target
            halving = not halving
    lower = goal.worst(best)
    return Share(simplest(lower), simplest(max(lower, upper)), best)


@dataclass(frozen=True)
class _Goal:
    """The objective of `max_min`. A bundle's score is its owner's value for it, over her size."""

    values: Values
    sizes: Sequence[Number]
    items: Sequence[int]
    rules: Setting
    deadline: Deadline

    @cached_property
    def has_one_row(self) -> bool:
        return len(set(map(id, self.values))) == 1

    def score(self, part: int, bundle: Sequence[int]) -> Fraction | float:
        size = self.sizes[part]
        return Fraction(value_of(self.values[part], bundle), size) if size else math.inf

    def worst(self, bundles: Bundles) -> Fraction:
        """The lowest score. Empty bundles may be very many, and with rows they all score 0."""
        parts = [part for part, size in enumerate(self.sizes) if size]
        if not isinstance(self.values[0], Valuation):
            empty = [part for part in parts if not bundles[part]]
            parts = [part for part in parts if bundles[part]] + empty[:1]
        return Fraction(min(self.score(part, bundles[part]) for part in parts))

    def upper_bound(self) -> Fraction:
        """Return an upper bound on the worst score.

        That is the worst score if each bundle had all that it wants. For a single
        additive row, it is the total value over the sum of the sizes.
        """
        if self.has_one_row:
            total = max if isinstance(self.values[0], Valuation) else sum
            return Fraction(value_of(self.values[0], self.items), total(self.sizes))
        return self.worst(
            [
                [item for item in self.items if isinstance(row, Valuation) or row[item] > 0]
                for row in self.values
            ]
        )

    def may_hold(self, part: int, bundle: Sequence[int]) -> bool:
        forbidden = self.rules.forbidden
        is_barred = forbidden and any((part, item) in forbidden for item in bundle)
        return not is_barred and self.rules.allows(bundle)

    def greedy(self) -> Partition | None:
        """Place the items largest first: a good in the poorest bundle, a chore in the richest.

        Constraints may leave an item with no place, and then there is no result.
        """
        bundles: list[list[int]] = [[] for _ in self.sizes]
        scores = [self.score(part, ()) for part in range(len(bundles))]
        rows = self.values[:1] if self.has_one_row else self.values
        singles = {}
        for item in self.items:
            self.deadline.check()
            singles[item] = sum(value_of(row, [item]) for row in rows)
        for item in sorted(singles, key=lambda item: -max(singles[item], -singles[item])):
            self.deadline.check()
            roomy = [part for part, bundle in enumerate(bundles) if len(bundle) != self.rules.cap]
            if self.rules.feasible or self.rules.forbidden:
                roomy = [part for part in roomy if self.may_hold(part, [*bundles[part], item])]
            if not roomy:
                return None
            part = (max if singles[item] < 0 else min)(roomy, key=scores.__getitem__)
            bundles[part].append(item)
            scores[part] += self.score(part, [item])
        return tuple(tuple(sorted(b)) for b in bundles) if self.rules.fits(bundles) else None

    def improvements(self, start: Partition) -> Iterator[Partition]:
        """Local search: move or swap items between two bundles, while the worse of them gains."""
        bundles, is_settled = list(start), False
        while not is_settled:
            is_settled = True
            for one, other in combinations(range(len(bundles)), 2):
                bar = min(self.score(one, bundles[one]), self.score(other, bundles[other]))
                for first, second in _exchanges(bundles[one], bundles[other]):
                    self.deadline.check()
                    pair = (one, first), (other, second)
                    if all(self.score(*new) > bar and self.may_hold(*new) for new in pair):
                        bundles[one], bundles[other] = tuple(sorted(first)), tuple(sorted(second))
                        is_settled = False
                        yield tuple(bundles)
                        break


def _exchanges(first: Bundle, second: Bundle) -> Iterator[tuple[Bundle, Bundle]]:
    """The two bundles after each has handed the other one item or none."""
    for kept, given in _offers(first):
        for retained, returned in _offers(second):
            yield kept + returned, retained + given


def _offers(bundle: Bundle) -> Iterator[tuple[Bundle, Bundle]]:
    """Yield each way to give up at most one item, as the items kept and the items given."""
    yield bundle, ()
    for place, item in enumerate(bundle):
        yield bundle[:place] + bundle[place + 1 :], (item,)
