"""The alternatives to an allocation, on numbers. A search finds the one that matters."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Values, value_of
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.core.time_limit import Deadline
from fairmms.core.valuation import Valuation
from fairmms.fairness.reshuffling import best_reshuffle
from fairmms.fairness.standpoint import Standpoint
from fairmms.shares import Share, maximin_share
from fairmms.shares.any_price import any_price_share
from fairmms.shares.covering import Need, cover
from fairmms.shares.divisions import some_division
from fairmms.shares.max_min import max_min
from fairmms.valuations.wrappers import Restricted


@dataclass
class Searches:
    """Finds shares and alternative allocations for an instance of concrete numbers.

    A share that runs out of time is returned as bounds. The other searches raise `TimeUp`.
    """

    values: Values
    setting: Setting
    deadline: Deadline = field(default_factory=Deadline)
    maximin_shares: Sequence[Share] = ()
    """Each agent's share of all the items, if these have been found already."""
    _known: dict[Hashable, Share] = field(default_factory=dict)
    _divisions: dict[Hashable, Partition | None] = field(default_factory=dict)

    def share(self, agent: int, items: Sequence[int], sizes: tuple[Number, ...]) -> Share:
        parts = self.setting.bundles or len(self.values)
        if self.maximin_shares and len(items) == len(self.values[agent]) and len(sizes) == parts:
            return self.maximin_shares[agent]
        return self._once((agent, items, sizes), lambda: self._share(agent, items, sizes))

    def any_price_share(self, agent: int) -> Share:
        row, weight = self.values[agent], self.setting.weight(agent, len(self.values))
        return self._once(agent, lambda: any_price_share(row, weight, self.setting, self._time))

    def division(self, items: Sequence[int], parts: int) -> Partition | None:
        """Some feasible partition of these items, if they have one."""
        if (key := (tuple(items), parts)) not in self._divisions:
            rules = self.setting.for_shares()
            self._divisions[key] = some_division(items, parts, rules, self.deadline)
        return self._divisions[key]

    def reshuffles(self, me: Standpoint) -> Iterator[Bundles]:
        yield me.bundles
        if found := best_reshuffle(me, self.deadline):
            yield found

    def rivals(self, me: Standpoint) -> Iterator[Partition]:
        held = enumerate(map(value_of, self.values, me.bundles))
        needs = [Need(value, strictly=agent == me.agent) for agent, value in held]
        if found := cover(self.values, needs, range(len(me.row)), self.deadline, self.setting):
            yield found

    @property
    def _time(self) -> Deadline:
        """Give the next search half of the time that is left, so that later ones have some too."""
        return self.deadline.part(2)

    def _once(self, key: Hashable, search: Callable[[], Share]) -> Share:
        """Run a search, or return its result from an earlier call with this key."""
        if key not in self._known:
            self.deadline.check()
            self._known[key] = search()
        return self._known[key]

    def _share(self, agent: int, items: Sequence[int], sizes: tuple[Number, ...]) -> Share:
        row, setting = self.values[agent], self.setting
        if setting.kind == "mixed" or setting.is_constrained or set(sizes) != {1}:
            if (start := self.division(items, len(sizes))) is None:
                raise setting.for_shares().indivisible(len(sizes), len(items))
            return max_min([row] * len(sizes), sizes, start, setting.for_shares(), self._time)
        if len(items) == len(row):
            return maximin_share(row, len(sizes), time_limit=self._time.left())
        part = Restricted(row, items) if isinstance(row, Valuation) else [row[g] for g in items]
        share = maximin_share(part, len(sizes), time_limit=self._time.left())
        return replace(share, partition=tuple(tuple(items[g] for g in b) for b in share.partition))
