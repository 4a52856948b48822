"""The notions as formulas: their one definition, run on unknown values.

A share is a variable. Whatever is said of that variable is true of the real share, so a formula
that has no model is false of every instance. A model may be spurious, and must be replayed.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import z3

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Values
from fairmms.core.partitions import Partition, partitions, splits_of
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Demand, Jointly, Violation, Way
from fairmms.fairness.notions import Notion
from fairmms.fairness.standpoint import Standpoint
from fairmms.shares import Share
from fairmms_proofs.smt.sums import Sums
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of
from fairmms_proofs.smt.unknown_shares import (
    UnknownAnyPrice,
    UnknownMaximin,
    UnknownShare,
    UnknownTable,
    check_listable,
)


@dataclass(frozen=True)
class Condition:
    """A notion for one agent, and the shares that it mentions."""

    formula: Formula
    shares: tuple[UnknownShare, ...]


class Unknowns:
    """An instance whose values, or tables, are terms. It lists every alternative."""

    def __init__(self, rows: Sequence[Sequence[Term]], setting: Setting) -> None:
        self.setting, self.sums = setting, Sums()
        sums = [[*map(self.sums.of, row)] for row in rows]
        self.values: Values = [*map(UnknownTable, sums)] if setting.has_oracles else sums
        self._shares: dict[Hashable, UnknownShare] = {}
        self._mentioned: list[UnknownShare] = []
        self._conditions: dict[Hashable, Condition] = {}

    def condition(self, notion: Notion, bundles: Bundles, agent: int, ratio: Number) -> Condition:
        """Return the formula which says that an allocation meets a notion for one agent."""
        key = (notion, agent, ratio, notion.seen(bundles, agent))
        if key not in self._conditions:
            self._mentioned = []
            formula = self._all(notion.demands(Standpoint(self, bundles, agent, ratio)))
            self._conditions[key] = Condition(formula, tuple(self._mentioned))
        return self._conditions[key]

    def failure(self, condition: Condition) -> Formula:
        """Say that the condition fails, against shares that are no higher than the real ones."""
        return all_of([z3.Not(condition.formula), *(share.secured for share in condition.shares)])

    def share(self, agent: int, items: Sequence[int], sizes: tuple[Number, ...]) -> Share:
        return self._variable(UnknownMaximin, agent, items, sizes)

    def any_price_share(self, agent: int) -> Share:
        weight = self.setting.weight(agent, len(self.values))
        return self._variable(UnknownAnyPrice, agent, range(len(self.values[0])), weight)

    def reshuffles(self, me: Standpoint) -> Iterator[Bundles]:
        pool, parts = me.pool, len(me.others)
        check_listable(parts ** len(pool), "reshuffles")
        splits = (
            partitions(pool, parts)
            if parts and not self.setting.weights
            else splits_of(pool, parts)
        )
        return map(me.beside, filter(self.setting.fits, splits))

    def rivals(self, me: Standpoint) -> Iterator[Partition]:
        agents, items = len(self.values), len(me.row)
        check_listable((agents + self.setting.partial) ** items, "allocations")
        return self.setting.allocations(agents, items)

    def _variable(self, sort: Any, agent: int, items: Sequence[int], rule: Hashable) -> Share:
        if (key := (sort, agent, items, rule)) not in self._shares:
            about = (agent, self.values[agent], items, self.setting, self.sums)
            self._shares[key] = sort(f"share_{len(self._shares)}", *about, rule)
        share = self._shares[key]
        self._mentioned.append(share)
        return Share(share.value, share.value, ())

    def _all(self, demands: Iterable[Demand]) -> Formula:
        return all_of(any_of(map(self._way, demand)) for demand in demands)

    def _way(self, way: Way) -> Formula:
        if isinstance(way, Violation):
            return self.sums.at_least(way.value, way.needed)
        if isinstance(way, Jointly):
            return self._all(way.demands)
        return all_of(map(self.sums.above if way.strictly else self.sums.at_least, way.numbers))
