"""The notions. Each yields what it demands for one agent; a demand lists the ways to meet it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.core.instance import Bundles, value_of
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Demand, Excuse, Improvement, Jointly
from fairmms.fairness.standpoint import Alternatives, Standpoint
from fairmms.shares.any_price import check_lottery


def ef(me: Standpoint) -> Iterator[Demand]:
    """Envy-freeness: she values no other bundle above her own."""
    for other in me.others:
        yield [me.envy(other)]


def ef1(me: Standpoint) -> Iterator[Demand]:
    """Envy-freeness up to one item: any envy ends once some item is removed."""
    for other in me.others:
        yield chain([me.envy(other)], me.envy_but_for_one(other))


def efx(me: Standpoint) -> Iterator[Demand]:
    """Envy-freeness up to any item: any envy ends whichever item is removed."""
    for other in me.others:
        for way in me.envy_but_for_one(other):
            yield [way, *me.wrong_sign(way)]


def eefx(me: Standpoint) -> Iterator[Demand]:
    """Epistemic EFX: the others' items can be redistributed so that EFX holds for her."""
    yield (Jointly(efx(me.within(bundles))) for bundles in me.alternatives.reshuffles(me))


def proportional(me: Standpoint) -> Iterator[Demand]:
    yield [me.proportion]


def prop1(me: Standpoint) -> Iterator[Demand]:
    """Proportionality up to one item: it holds once some good is added or chore removed."""
    yield chain([me.proportion], me.proportion_but_for_one())


def propx(me: Standpoint) -> Iterator[Demand]:
    """Proportionality up to any item: it holds whichever good is added or chore removed."""
    for way in me.proportion_but_for_one():
        yield [way, *me.wrong_sign(way)]


def mms(me: Standpoint) -> Iterator[Demand]:
    yield [me.maximin_share()]


def pmms(me: Standpoint) -> Iterator[Demand]:
    """Pairwise MMS: she has her share of what she and any one other agent hold."""
    for pair in me.groups(most=2):
        yield [me.maximin_share(pair)]


def gmms(me: Standpoint) -> Iterator[Demand]:
    """Groupwise MMS: she has her share of what any group that includes her holds."""
    for group in me.groups(most=len(me.bundles)):
        yield [me.maximin_share(group)]


def aps(me: Standpoint) -> Iterator[Demand]:
    yield [me.any_price_share()]


def pareto(me: Standpoint) -> Iterator[Demand]:
    """No rival allocation is better for her, unless it is worse for someone else."""
    values, now = me.alternatives.values, me.bundles
    for rival in me.alternatives.rivals(me):
        losses = (value_of(values[j], now[j]) - value_of(values[j], rival[j]) for j in me.others)
        hers = Improvement(me.agent, me.value, value_of(me.row, rival[me.agent]), rival=rival)
        yield [hers, *(Excuse([loss], strictly=True) for loss in losses)]


@dataclass(frozen=True)
class Notion:
    """A definition, with what its users need to know about it.

    Attributes:
        sees: What decides it for an agent, beside her values: only the `value` of her bundle,
            against a threshold that is the same for any order of her values; her `bundle`; all
            `bundles`; or `everything`, with the others' values.
        costly: It takes a search through other ways to divide the items.
    """

    demands: Callable[[Standpoint], Iterator[Demand]]
    title: str
    sees: Literal["value", "bundle", "bundles", "everything"]
    costly: bool = False

    @property
    def name(self) -> str:
        return self.demands.__name__

    @property
    def takes_ratio(self) -> bool:
        return self.demands is not pareto

    def seen(self, bundles: Bundles, agent: int) -> Hashable:
        """Return the part of an allocation on which the notion depends for one agent."""
        return (
            tuple(bundles[agent]) if self.sees in ("value", "bundle") else (*map(tuple, bundles),)
        )

    def of_all(
        self, alternatives: Alternatives, bundles: Bundles, ratio: Number = 1
    ) -> Iterator[Demand]:
        """Yield the demands of every agent in turn."""
        for agent in range(len(bundles)):
            yield from self.demands(Standpoint(alternatives, bundles, agent, ratio))


NOTIONS = {
    notion.name: notion
    for notion in (
        Notion(ef, "envy-free", "bundles"),
        Notion(ef1, "EF1", "bundles"),
        Notion(efx, "EFX", "bundles"),
        Notion(eefx, "EEFX", "bundles", costly=True),
        Notion(proportional, "proportional", "value"),
        Notion(prop1, "PROP1", "bundle"),
        Notion(propx, "PROPX", "bundle"),
        Notion(mms, "MMS", "value", costly=True),
        Notion(pmms, "PMMS", "bundles", costly=True),
        Notion(gmms, "GMMS", "bundles", costly=True),
        Notion(aps, "APS", "value", costly=True),
        Notion(pareto, "Pareto optimal", "everything", costly=True),
    )
}
_OTHER_NAMES = {
    "envy-free": "ef",
    "prop": "proportional",
    "proportionality": "proportional",
    "po": "pareto",
}


def find_notion(spelling: str) -> Notion:
    """The notion of this name, in any case.

    >>> find_notion("Envy-Free").name
    'ef'
    """
    name = spelling.strip().lower()
    if notion := NOTIONS.get(_OTHER_NAMES.get(name, name)):
        return notion
    known = f"{', '.join(NOTIONS)}, or file.py:function"
    raise InputError(f"there is no claim {quoted(spelling)}; the notions are {known}")


def check_notions(notions: Sequence[Notion], setting: Setting, agents: int, items: int) -> None:
    """Refuse a setting in which a notion is undefined, or with a flag that no notion uses."""
    if setting.bundles and NOTIONS["mms"] not in notions:
        raise InputError("--bundles goes with mms only")
    if NOTIONS["aps"] in notions:
        check_lottery(setting, agents, items)
    parts = setting.bundles or agents
    if NOTIONS["mms"] in notions and setting.cap and setting.cap * parts < items:
        raise InputError(
            f"mms has no meaning with --cap {setting.cap}: "
            f"{parts} bundles cannot hold {items} items"
        )
    if NOTIONS["mms"] in notions and (setting.bundles or setting.partial):
        setting.check_divisible(parts, items)
