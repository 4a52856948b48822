"""A share as a variable, with what may be said of it from above and from below.

All that is said of the variable is true of the real share, for every instance of the setting.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import z3

from fairmms.core.exact import Number
from fairmms.core.instance import Row, value_of
from fairmms.core.partitions import partitions, splits_of
from fairmms.core.setting import Setting
from fairmms.fairness.standpoint import Alternatives
from fairmms.shares import AnyPriceShare, Share
from fairmms.valuations import Valuation
from fairmms.valuations.subsets import mask_of, members
from fairmms_proofs.smt.partition import Placement
from fairmms_proofs.smt.sums import Sums
from fairmms_proofs.smt.terms import Formula, all_of, any_of, real, total

MAX_LISTED = 20_000
"""The most bundles, partitions or allocations that one notion may list for one agent."""


class TooLarge(Exception):
    """A formula would have to list too many cases."""


def check_listable(count: int, what: str) -> None:
    if count > MAX_LISTED:
        raise TooLarge(f"there are too many {what} to list at this size")


class UnknownTable(Valuation):
    """A value oracle that has a term for each set, by bit mask."""

    def __init__(self, table: Sequence[Any]) -> None:
        self._table = table

    def __len__(self) -> int:
        return len(self._table).bit_length() - 1

    def __call__(self, bundle: Iterable[int]) -> Any:
        return self._table[mask_of(bundle)]


@dataclass(eq=False)
class UnknownShare:
    """Agent `agent`'s share of `items`. `value` is the variable `name`."""

    name: str
    agent: int
    row: Row | Valuation
    items: Sequence[int]
    setting: Setting
    sums: Sums

    def __post_init__(self) -> None:
        self.value: Any = self.sums.of(z3.Real(self.name))

    def real_share(self, numbers: Alternatives) -> Share:
        raise NotImplementedError

    @cached_property
    def secured(self) -> Formula:
        """The variable is no higher than the share: some partition, or lottery, secures it."""
        raise NotImplementedError

    def secured_by(self, witness: Share) -> Formula:
        """Like `secured`. It may ask for this very partition, which is easier to solve."""
        return self.secured

    def reaches(self, witness: Share) -> Formula:
        """The variable is no lower than what this one partition, or lottery, secures."""
        raise NotImplementedError


@dataclass(eq=False)
class UnknownMaximin(UnknownShare):
    """A maximin share. Bundle `j` of its partition must be worth `sizes[j]` times the share."""

    sizes: tuple[Number, ...]

    def real_share(self, numbers: Alternatives) -> Share:
        return numbers.share(self.agent, self.items, self.sizes)

    @cached_property
    def secured(self) -> Formula:
        parts, alike, cap = len(self.sizes), len(set(self.sizes)) == 1, self.setting.cap
        floors = [size * self.value for size in self.sizes]
        if isinstance(self.row, Valuation) or self.setting.feasible:
            # A rule usually leaves few of the partitions, so more may be looked at.
            looked_at = parts ** (len(self.items) - alike)
            check_listable(looked_at // (50 if self.setting.feasible else 1), "partitions")
            splits = partitions(self.items, parts) if alike else splits_of(self.items, parts)
            return any_of(
                all_of(map(self.sums.at_least, map(partial(value_of, self.row), split), floors))
                for split in filter(self.setting.fits, splits)
            )
        row = [self.sums.term(self.row[item]) for item in self.items]
        placement = Placement(f"{self.name}_at", len(row), parts, numbered=alike)
        worths = placement.sums(row)
        counts = placement.sums([real(1)] * len(row)) if cap else []
        return all_of(
            [
                placement.valid(),
                total(worths) == total(row),  # It follows, but the solver is slow to see that.
                *(w >= self.sums.term(floor) for w, floor in zip(worths, floors, strict=True)),
                *(count <= cap for count in counts),
            ]
        )

    def secured_by(self, witness: Share) -> Formula:
        return all_of(
            self.sums.at_least(value_of(self.row, bundle), size * self.value)
            for size, bundle in zip(self.sizes, witness.partition, strict=True)
        )

    def reaches(self, witness: Share) -> Formula:
        return any_of(
            self.sums.at_least(size * self.value, value_of(self.row, bundle))
            for size, bundle in zip(self.sizes, witness.partition, strict=True)
        )


@dataclass(eq=False)
class UnknownAnyPrice(UnknownShare):
    """An AnyPrice share.

    Which lotteries are allowed depends on the signs of the values alone, so its formulas are
    linear.
    """

    weight: Number

    def real_share(self, numbers: Alternatives) -> Share:
        return numbers.any_price_share(self.agent)

    @cached_property
    def secured(self) -> Formula:
        check_listable(2 ** len(self.items), "bundles")
        bundles = (members(mask) for mask in range(1 << len(self.items)))
        odds = {
            bundle: z3.Real(f"{self.name}_odds_{place}")
            for place, bundle in enumerate(bundles)
            if self.setting.fits([bundle])
        }
        rules = [total(odds.values()) == 1]
        for bundle, chance in odds.items():
            enough = self.sums.at_least(value_of(self.row, bundle), self.value)
            rules += [chance >= 0, z3.Or(chance <= 0, enough)]
        for item in self.items:
            use = total(chance for bundle, chance in odds.items() if item in bundle)
            rules.append(z3.Implies(self._is_good(item), use <= real(self.weight)))
            rules.append(z3.Implies(self._is_chore(item), use >= real(self.weight)))
        return all_of(rules)

    def reaches(self, witness: Share) -> Formula:
        assert isinstance(witness, AnyPriceShare)
        lottery = list(zip(witness.partition, witness.probabilities, strict=True))
        ways = [self.sums.at_least(self.value, value_of(self.row, b)) for b in witness.partition]
        for item in self.items:
            use = sum(chance for bundle, chance in lottery if item in bundle)
            if use != self.weight:
                ways.append(self._is_good(item) if use > self.weight else self._is_chore(item))
        return any_of(ways)

    def _is_good(self, item: int) -> Formula:
        if self.setting.kind == "mixed":
            return self.sums.above(value_of(self.row, [item]))
        return z3.BoolVal(self.setting.kind != "chores")

    def _is_chore(self, item: int) -> Formula:
        """Say that the item is a chore to her. One worth 0 is a chore if she has no good."""
        if self.setting.kind == "mixed":
            no_goods = z3.Not(any_of(map(self._is_good, self.items)))
            return z3.Or(self.sums.above(0, value_of(self.row, [item])), no_goods)
        return z3.BoolVal(self.setting.kind == "chores")
