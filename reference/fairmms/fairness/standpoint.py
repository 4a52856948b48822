"""An allocation as one agent sees it, with the comparisons from which the notions are built.

Nothing here compares two values, so they may be numbers or a solver's unknowns.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Protocol

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row, Values, value_of
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation
from fairmms.fairness.demands import Excuse, ShareViolation, Violation


class Alternatives(Protocol):
    """One instance, and the other ways to divide it. On numbers they take a search."""

    values: Values
    setting: Setting

    def share(self, agent: int, items: Sequence[int], sizes: tuple[Number, ...]) -> Share:
        """Her maximin share of these items, where the bundles have these relative weights."""

    def any_price_share(self, agent: int) -> Share: ...

    def reshuffles(self, me: "Standpoint") -> Iterable[Bundles]:
        """The allocations of the same items in which she keeps her bundle.

        It is enough to yield one that is EFX for her, or if there is none the present one.
        """

    def rivals(self, me: "Standpoint") -> Iterable[Partition]:
        """All allocations. It is enough to yield one that helps her and hurts nobody, if any."""


@dataclass(frozen=True)
class Standpoint:
    """An allocation as one agent sees it. `ratio` scales whatever her value is compared with."""

    alternatives: Alternatives
    bundles: Bundles
    agent: int
    ratio: Number = 1

    @property
    def setting(self) -> Setting:
        return self.alternatives.setting

    @property
    def row(self) -> Row | Valuation:
        return self.alternatives.values[self.agent]

    @cached_property
    def value(self) -> Number:
        return value_of(self.row, self.bundles[self.agent])

    @property
    def others(self) -> list[int]:
        return [other for other in range(len(self.bundles)) if other != self.agent]

    def groups(self, most: int) -> Iterator[tuple[int, ...]]:
        """The groups of two to `most` agents within which she has a share.

        In an allocation that breaks the cap, a group may hold more than its bundles have room for.
        No partition then defines a share.
        """
        cap = self.setting.cap
        for size in range(1, most):
            for companions in combinations(self.others, size):
                group = tuple(sorted((self.agent, *companions)))
                if not cap or len(self._held_by(group)) <= cap * len(group):
                    yield group

    @property
    def pool(self) -> list[int]:
        """The items that the others hold."""
        return self._held_by(self.others)

    def beside(self, theirs: Bundles) -> Bundles:
        """The allocation in which she keeps her bundle, and the others have these."""
        return [*theirs[: self.agent], self.bundles[self.agent], *theirs[self.agent :]]

    def within(self, bundles: Bundles) -> "Standpoint":
        """Return the same agent's standpoint in another allocation."""
        return replace(self, bundles=bundles)

    def envy(self, other: int) -> Violation:
        """Compare her bundle with another's, allowing for the two agents' weights."""
        worth = value_of(self.row, self.bundles[other])
        return Violation(self.agent, self.value, self._due(worth, other), other)

    def envy_but_for_one(self, other: int) -> Iterator[Violation]:
        """Compare as `envy` does, without each good of the other's or chore of hers in turn."""
        theirs = self.bundles[other]
        worth = value_of(self.row, theirs)
        for good in self._goods(theirs):
            needed = self._due(self._without(theirs, worth, good), other)
            yield Violation(self.agent, self.value, needed, other, good)
        for chore, value in self._own_but_for_a_chore:
            yield Violation(self.agent, value, self._due(worth, other), other, chore)

    @cached_property
    def proportion(self) -> Violation:
        """Compare her bundle with her proportional part: her weight times the total value."""
        part = self.ratio * self.setting.weight(self.agent, len(self.bundles))
        return Violation(self.agent, self.value, part * value_of(self.row, range(len(self.row))))

    def proportion_but_for_one(self) -> Iterator[Violation]:
        """Compare as `proportion` does, with each good that she lacks added in turn.

        Each chore of her own is likewise taken out in turn.
        """
        row, own, needed = self.row, self.bundles[self.agent], self.proportion.needed
        for good in self._goods(sorted(set(range(len(row))).difference(own))):
            value = row([*own, good]) if isinstance(row, Valuation) else self.value + row[good]
            yield Violation(self.agent, value, needed, item=good)
        for chore, value in self._own_but_for_a_chore:
            yield Violation(self.agent, value, needed, item=chore)

    def wrong_sign(self, way: Violation) -> list[Excuse]:
        """List the conditions under which removing this item is no test of her envy.

        With mixed signs, the item that was taken for a good or a chore may be none to her. One
        worth 0 counts as a good if she has any good, and as a chore if she has any chore. So a row
        of one sign is judged just as it is among goods, or among chores.
        """
        if self.setting.kind != "mixed" or isinstance(self.row, Valuation) or way.item is None:
            return []
        row = self.row if way.item in self.bundles[self.agent] else self._negated
        return [Excuse([row[way.item]], strictly=True), Excuse(row, strictly=False)]

    def maximin_share(self, group: tuple[int, ...] = ()) -> ShareViolation:
        """Compare her bundle with her share of all the items, or of those that a group holds."""
        setting, everyone = self.setting, range(self.setting.bundles or len(self.bundles))
        held = self._held_by(group)
        items = tuple(held) if group and len(held) < len(self.row) else range(len(self.row))
        sizes = setting.sizes(self.agent, group or everyone)
        return self._against(self.alternatives.share(self.agent, items, sizes), group)

    def any_price_share(self) -> ShareViolation:
        return self._against(self.alternatives.any_price_share(self.agent))

    def _held_by(self, agents: Iterable[int]) -> list[int]:
        return sorted({item for agent in agents for item in self.bundles[agent]})

    def _against(self, share: Share, group: tuple[int, ...] = ()) -> ShareViolation:
        needed = _times(self.ratio, share.lower)
        return ShareViolation(self.agent, self.value, needed, share=share, group=group)

    def _due(self, worth: Number, other: int) -> Number:
        """Return the value that she needs so as not to envy `other`, whose bundle is `worth`."""
        weights = self.setting.weights
        factor = self.ratio * weights[self.agent] / weights[other] if weights else self.ratio
        return _times(factor, worth)

    def _goods(self, items: Sequence[int]) -> Sequence[int]:
        return () if self.setting.kind == "chores" else items

    @cached_property
    def _own_but_for_a_chore(self) -> list[tuple[int, Number]]:
        """Each item of hers that may be a chore, with her bundle's value without it."""
        own = self.bundles[self.agent] if self.setting.kind in ("chores", "mixed") else ()
        return [(chore, self._without(own, self.value, chore)) for chore in own]

    def _without(self, bundle: Sequence[int], worth: Number, item: int) -> Number:
        if isinstance(self.row, Valuation):
            return self.row(kept for kept in bundle if kept != item)
        return worth - self.row[item]

    @cached_property
    def _negated(self) -> Row:
        return [-value_of(self.row, [item]) for item in range(len(self.row))]


def _times(factor: Number, value: Number) -> Number:
    """Multiply, skipping a factor of 1 so that whole numbers stay whole, and so fast."""
    return value if factor == 1 else factor * value
