"""What each bundle may still become, under a feasibility rule and forbidden pairs."""

from collections.abc import Sequence
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

from fairmms.core.setting import Feasibility, Setting
from fairmms.core.time_limit import Deadline

MAX_LISTED = 20
"""The most items for which the rule is asked about every bundle before a search."""
_MAX_TABLES = 256

Prospect: TypeAlias = tuple[int, Any]
"""The first bundle that is bound by the same constraints, and what this one may still become."""

_tables: WeakKeyDictionary[Feasibility, dict[object, bytearray]] = WeakKeyDictionary()


def feasibility_table(items: Sequence[int], rules: Setting, deadline: Deadline) -> bytearray:
    """A 1 for each feasible bundle, by a mask in which bit `b` stands for `items[b]`.

    A table lasts as long as its rule, and one that ran out of time is taken up where it stopped.
    """
    assert rules.feasible is not None
    tables = _tables.setdefault(rules.feasible, {})
    if len(tables) > _MAX_TABLES:
        tables.clear()
    table = tables.setdefault((tuple(items), rules.cap), bytearray())
    for mask in range(len(table), 1 << len(items)):
        deadline.check()
        table.append(rules.allows([item for bit, item in enumerate(items) if mask >> bit & 1]))
    return table


class Prospects:
    """Tracks whether each bundle can still become feasible, while `items` are placed in turn.

    The rule need not accept the parts of a feasible bundle, so a bundle is given up only if no
    set of the remaining items completes it. Those completions are kept as one integer, with a bit
    for each set; the upper half of the bits is for the sets that hold the next item. With too many
    items to list the sets, the bundle itself is kept, and is judged after the last item.

    The first bundles go to the `owners`. Any further one holds what is left unallocated.
    """

    def __init__(
        self,
        items: Sequence[int],
        parts: int,
        rules: Setting,
        owners: Sequence[int],
        deadline: Deadline,
    ) -> None:
        self._items, self._rules, self._owners = items, rules, owners
        self._is_listed = len(items) <= MAX_LISTED
        barred = [{item for item in items if (owner, item) in rules.forbidden} for owner in owners]
        future = self._completions(deadline) if rules.feasible and self._is_listed else ()
        self.start: list[Prospect] = [(barred.index(own), future) for own in barred]
        self.start += [(len(owners), ())] * (parts - len(owners))
        self.is_hopeless = bool(owners) and future == 0

    def after(self, now: Sequence[Prospect], taker: int, placed: int) -> Sequence[Prospect] | None:
        """The prospects once `taker` has the next item, or `None` if some bundle has none left."""
        item, owners = self._items[placed], self._owners
        if taker < len(owners) and (owners[taker], item) in self._rules.forbidden:
            return None
        if not self._rules.feasible:
            return now
        left, after = len(self._items) - placed - 1, list(now)
        for part, (like, future) in enumerate(now[: len(owners)]):
            if self._is_listed:
                half = 1 << left
                future = future >> half if part == taker else future & ((1 << half) - 1)
                is_lost = not future
            else:
                future = (*future, item) if part == taker else future
                is_lost = not left and not self._rules.allows(future)
            if is_lost:
                return None
            after[part] = (like, future)
        return after

    def _completions(self, deadline: Deadline) -> int:
        """The feasible bundles, by masks in which the first item to be placed is the top bit."""
        ordered = sorted(self._items)
        table, masks = feasibility_table(ordered, self._rules, deadline), [0]
        for item in reversed(self._items):
            bit = 1 << ordered.index(item)
            masks += [mask | bit for mask in masks]
        return int("".join(["01"[table[mask]] for mask in reversed(masks)]), 2)
