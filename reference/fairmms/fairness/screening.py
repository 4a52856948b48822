"""Pass over the demands that cannot fail, so that an audit of many agents stays quick.

This compares values, and so is for numbers only. The first failure is the same as without it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Kind, value_of
from fairmms.fairness.demands import Demand
from fairmms.fairness.notions import Notion
from fairmms.fairness.searches import Searches
from fairmms.fairness.standpoint import Standpoint


@dataclass(frozen=True)
class _Envious(Standpoint):
    """A standpoint whose `others` are only those of the `candidates` whom she envies."""

    candidates: Sequence[int] = ()

    @property
    def others(self) -> list[int]:
        row, bundles, own = self.row, self.bundles, self.value
        return [
            other
            for other in self.candidates
            if other != self.agent and own < self._due(value_of(row, bundles[other]), other)
        ]


@dataclass(frozen=True)
class _InDivisibleGroups(Standpoint):
    """A standpoint that skips each group whose items have no feasible partition, and so no share.

    Only an allocation that is not feasible has such a group.
    """

    def groups(self, most: int) -> Iterator[tuple[int, ...]]:
        assert isinstance(self.alternatives, Searches)
        for group in super().groups(most):
            if self.alternatives.division(self._held_by(group), len(group)):
                yield group


def demands_at_risk(
    notion: Notion, searches: Searches, bundles: Bundles, ratio: Number
) -> Iterator[Demand]:
    """The demands of `notion.of_all`, in their order, without some that are sure to be met.

    A notion "up to one item" holds wherever the exact one does.
    """
    if notion.name in ("ef", "ef1", "efx"):
        candidates = _enviable(notion, bundles, searches.setting.kind)
        for agent in range(len(bundles)):
            yield from notion.demands(_Envious(searches, bundles, agent, ratio, candidates))
    elif notion.name in ("prop1", "propx"):
        for agent in range(len(bundles)):
            me = Standpoint(searches, bundles, agent, ratio)
            if me.value < me.proportion.needed:
                yield from notion.demands(me)
    elif notion.name == "mms" and searches.maximin_shares:
        for agent, share in enumerate(searches.maximin_shares):
            me = Standpoint(searches, bundles, agent, ratio)
            if me.value < ratio * share.upper:
                yield from notion.demands(me)
    elif notion.name in ("pmms", "gmms") and searches.setting.feasible:
        for agent in range(len(bundles)):
            yield from notion.demands(_InDivisibleGroups(searches, bundles, agent, ratio))
    else:
        yield from notion.of_all(searches, bundles, ratio)


def _enviable(notion: Notion, bundles: Bundles, kind: Kind) -> list[int]:
    """The agents whose bundles may cause a failure. They outnumber the items by one at most."""
    if kind in ("chores", "mixed"):
        # All empty bundles are worth the same, so the first stands for the others.
        first_empty = next((agent for agent, bundle in enumerate(bundles) if not bundle), None)
        return [agent for agent, bundle in enumerate(bundles) if bundle or agent == first_empty]
    # Nobody envies a bundle of goods that is empty, or that becomes so when one good is removed.
    removed = 0 if notion.name == "ef" else 1
    return [agent for agent, bundle in enumerate(bundles) if len(bundle) > removed]
