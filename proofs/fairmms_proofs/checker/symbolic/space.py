"""All instances of one size, as forms over non-negative unknowns."""

import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from fairmms.core.choice import guided
from fairmms.core.exact import Number
from fairmms.core.partitions import Partition, partitions
from fairmms.core.setting import Setting
from fairmms.inputs.instances import as_instance
from fairmms.shares import Share, maximin_share, maximin_shares
from fairmms.valuations import Table
from fairmms.valuations.submodularity import margins
from fairmms.valuations.subsets import mask_of, members
from fairmms_proofs.checker.symbolic.forms import CONSTANT, Atom, Form, combined, evaluated, scaled
from fairmms_proofs.smt.set_function import valid_rows
from fairmms_proofs.smt.terms import Formula, Term, all_of, total

Point = dict[int, Number]
"""A value for each unknown of some agents. Shares and products are filled in when needed."""
_DERIVED = 1 << 128


class NearPoint(Point):
    """Fractions near an irrational point. They need not meet the inequalities that it meets."""


@dataclass(frozen=True)
class ShareUnknown:
    """The size of the maximin share of `entries`, which are a row or a table by bit mask.

    It is made on a path on which all entries have this `sign`, but answers are shared between
    paths. So it needs a meaning on every instance, and like all unknowns it must never be negative:
    it is `sign` times the share, or 0 where that is less.
    """

    entries: Sequence[Form]
    is_table: bool
    parts: int
    sign: int

    @property
    def items(self) -> int:
        return len(self.entries).bit_length() - 1 if self.is_table else len(self.entries)

    def bundles(self, partition: Partition) -> list[Form]:
        """The value of each bundle."""
        if self.is_table:
            return [self.entries[mask_of(bundle)] for bundle in partition]
        return [_sum(self.entries[item] for item in bundle) for bundle in partition]


class Space:
    """The unknowns of all instances of one size, and each value as a form over them.

    In an ordered instance the unknowns are the steps between neighbouring values.
    The order then shows in the signs of the coefficients, and needs no solver. A value oracle has
    an unknown for each set. With mixed signs, one more unknown is taken off all of an agent's
    values. Identical agents form one group, and have the first agent's unknowns. Bivalued agents
    form one group too, since they share their two numbers.

    Attributes:
        rows: Each agent's values, or her table.
        shares: The unknowns that stand for a share.
        products: The unknowns that stand for a product, with their factors.
    """

    def __init__(self, agents: int, items: int, setting: Setting) -> None:
        self.agents, self.setting, self.kind = agents, setting, setting.kind
        self._width = 1 << items if setting.has_oracles else items + (setting.kind == "mixed")
        self.shares: dict[int, ShareUnknown] = {}
        self.products: dict[int, tuple[int, ...]] = {}
        self._product = cache(self._product_of)
        self._owners = {CONSTANT: 0}
        for agent in range(agents):
            self._owners |= dict.fromkeys(self.unknowns(1 << agent), self.group(agent))
        self.owners_of = cache(self._owners_of)
        self.rows = [self._row(self.unknowns(1 << agent), items) for agent in range(agents)]

    def _row(self, own: list[int], items: int) -> list[Form]:
        if self.setting.has_oracles:
            return [{unknown: 1} if place else {} for place, unknown in enumerate(own)]
        sign = -1 if self.kind == "chores" else 1
        shift: Form = dict.fromkeys(own[items:], -1)
        steps = (own[g:items] if self.setting.ordered else [own[g]] for g in range(items))
        return [{**dict.fromkeys(each, sign), **shift} for each in steps]

    def group(self, agent: int) -> int:
        """The agents whose values the setting ties to this agent's, as a bit mask."""
        is_tied = self.setting.identical or self.setting.bivalued
        return (1 << self.agents) - 1 if is_tied else 1 << agent

    def unknowns(self, owners: int) -> list[int]:
        """The unknowns of a set of agents, which is given as a bit mask."""
        blocks = members(min(owners, 1) if self.setting.identical else owners)
        return [block * self._width + place for block in blocks for place in range(self._width)]

    def valid(self, owners: int, unknown: Callable[[int], Term]) -> Formula:
        """These agents' unknowns make valuations of the setting."""
        if not (self.setting.has_oracles or self.setting.binary or self.setting.bivalued):
            return all_of(unknown(u) >= 0 for u in self.unknowns(owners))
        rows = [
            [total(c * unknown(u) for u, c in form.items()) for form in self.rows[agent]]
            for agent in members(min(owners, 1) if self.setting.identical else owners)
        ]
        signs = (unknown(u) >= 0 for u in self.unknowns(owners))
        return all_of([*signs, valid_rows(self.setting, rows)])

    def owners(self, unknowns: Iterable[int]) -> int:
        """The agents whose values these unknowns depend on."""
        found = 0
        for unknown in unknowns:
            found |= self._owners[unknown]
        return found

    def _owners_of(self, atom: Atom) -> int:
        return self.owners(unknown for unknown, _ in atom[0])

    def start(self, agent: int) -> Point:
        """Some valuation for each agent of this one's group."""
        own = enumerate(self.unknowns(self.group(agent)))
        if self.setting.has_oracles:
            return {u: place.bit_count() for place, u in own}
        return {u: 0 if self.setting.binary or self.setting.bivalued else 1 for _, u in own}

    def share(self, share: ShareUnknown) -> Form:
        """Return a share as a form, and register its unknown if that is new."""
        entries = [sorted(form.items()) for form in share.entries]
        if not share.is_table:  # The order of a row does not matter, so all orders get one unknown.
            entries.sort()
        unknown = _numbered((entries, share.is_table, share.parts, share.sign))
        if unknown not in self.shares:
            self.shares[unknown] = replace(share, entries=[*map(dict, entries)])
            self._owners[unknown] = self.owners(u for form in share.entries for u in form)
        return {unknown: share.sign}

    def multiply(self, left: Form, right: Form) -> Form:
        """The product, multiplied out."""
        for form, factor in ((left, right), (right, left)):
            if factor.keys() <= {CONSTANT}:
                return scaled(form, factor.get(CONSTANT, 0))
        return _sum({self._product(u, w): c * d for w, d in right.items()} for u, c in left.items())

    def _product_of(self, left: int, right: int) -> int:
        if CONSTANT in (left, right):
            return max(left, right)
        factors = tuple(sorted(f for u in (left, right) for f in self.products.get(u, [u])))
        unknown = _numbered(factors)
        self.products[unknown], self._owners[unknown] = factors, self.owners(factors)
        return unknown

    def derived(self, unknowns: Iterable[int]) -> set[int]:
        """The shares and products among these unknowns, and those that they are made of."""
        found = {u for u in unknowns if u >= _DERIVED}
        for unknown in [*found]:
            share = self.shares.get(unknown)
            parts = (u for form in share.entries for u in form) if share else self.products[unknown]
            found |= self.derived(parts)
        return found

    def value(self, point: Point, unknown: int) -> Number:
        """Evaluate an unknown at a point. Shares and products are computed, not read from Z3."""
        if unknown not in point:
            if unknown == CONSTANT:
                return 1
            if factors := self.products.get(unknown):
                point[unknown] = math.prod(self.value(point, factor) for factor in factors)
            else:
                share = self.share_at(point, unknown).lower
                point[unknown] = max(0, self.shares[unknown].sign * share)
        return point[unknown]

    def share_at(self, point: Point, unknown: int) -> Share:
        """The real share behind an unknown. Off its path, the entries may have any signs."""
        share = self.shares[unknown]
        entries = self.at(point, share.entries)
        if share.is_table and min(entries[0], *margins(entries)) < 0:
            splits = partitions(range(share.items), share.parts)
            worst, best = max((min(entries[mask_of(b)] for b in split), split) for split in splits)
            return Share(worst, worst, best)
        if not share.is_table and min(entries) < 0 < max(entries):
            return maximin_shares(as_instance([entries], mixed=True), share.parts)[0]
        with guided(None):
            return maximin_share(Table(entries) if share.is_table else entries, share.parts)

    def rows_at(self, point: Point, owners: int) -> dict[int, list[Number]]:
        return {agent: self.at(point, self.rows[agent]) for agent in members(owners)}

    def at(self, point: Point, forms: Iterable[Form]) -> list[Number]:
        return [evaluated(form, partial(self.value, point)) for form in forms]


def _numbered(description: object) -> int:
    """A number for a derived unknown, which is the same in every process."""
    return int.from_bytes(hashlib.sha256(repr(description).encode()).digest()[:16]) | _DERIVED


def _sum(forms: Iterable[Form]) -> Form:
    total: Form = {}
    for form in forms:
        total = combined(total, form, 1)
    return total
