"""Find some division of the items that meets the constraints, whatever it is worth."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from fairmms.core.errors import InputError
from fairmms.core.partitions import Partition
from fairmms.core.phrases import counted, listing
from fairmms.core.setting import MAX_ITEMS_TRIED, Setting
from fairmms.core.time_limit import Deadline, TimeUp
from fairmms.shares.covering import Need, State, cover, placement

LEAST_SECONDS = 2.0
"""Without a first division there is no result at all, so its search may overrun a short limit."""


def required_division(items: int, parts: int, rules: Setting, deadline: Deadline) -> Partition:
    """A division of all the items that meets the constraints, or an `InputError` that says why not.

    >>> required_division(3, 2, Setting(cap=2, forbidden=frozenset({(0, 0)})), Deadline())
    ((1, 2), (0,))
    """
    left = deadline.left()
    time = Deadline(None if left is None else max(left, LEAST_SECONDS))
    try:
        found = some_division(range(items), parts, rules, time)
    except TimeUp:
        raise InputError(
            f"the time ran out before any division of the {items} items was found to meet the "
            f"constraints ({' and '.join(rules.constraints())}); there may be none"
        ) from None
    if found is None:
        raise rules.indivisible(parts, items)
    return found


def some_division(
    items: Sequence[int], parts: int, rules: Setting, deadline: Deadline
) -> Partition | None:
    """A division that meets the constraints, if there is one. Only a user's rule makes it hard."""
    if rules.cap and rules.cap * parts < len(items):
        return None
    dealt = tuple(tuple(items[part::parts]) for part in range(parts))
    if rules.forbidden:
        dealt, crowded = _matched(items, parts, rules)
        if crowded:
            return None
    if rules.fits(dealt):
        return dealt
    cuts = [len(items) * part // parts for part in range(parts + 1)]
    blocks = tuple(tuple(items[cuts[part] : cuts[part + 1]]) for part in range(parts))
    if rules.fits(blocks) and not rules.forbidden_in(blocks):
        return blocks
    if len(items) > MAX_ITEMS_TRIED:
        with suppress(TimeUp):
            if grown := _grown(items, parts, rules, deadline.part(2)):
                return grown
    worthless = [0] * (max(items, default=0) + 1)
    return cover([worthless] * parts, [Need(0)] * parts, items, deadline, rules)


def check_forbidden(rules: Setting, agents: Sequence[Hashable], items: Sequence[Hashable]) -> None:
    """Refuse forbidden pairs under which no allocation keeps to the cap, and name the items."""
    if not rules.forbidden:
        return
    everyone = range(len(agents))
    crowded = _matched(range(len(items)), len(agents), rules)[1]
    takers = [a for a in everyone if any((a, item) not in rules.forbidden for item in crowded)]
    if takers:
        raise InputError(
            f"no allocation meets the constraints: {counted(len(crowded), 'item')} "
            f"({listing(crowded, items, 10)}) may go only to {listing(takers, agents, 10)}, "
            f"and the cap is {rules.cap}"
        )
    if crowded:
        raise InputError(
            f"no allocation meets the constraints: {items[crowded[0]]} is forbidden to every "
            "agent; permit it to someone, or leave it out"
        )


def _matched(items: Sequence[int], parts: int, rules: Setting) -> tuple[Partition, list[int]]:
    """Give each item to an agent who may have it and has room, by augmenting paths.

    If that fails, the second result is a set of items for which their takers have too little room.
    """
    bundles: list[list[int]] = [[] for _ in range(parts)]
    for new in items:
        # Breadth first: each agent who is reached could take an item from the one before her.
        offers: dict[int, tuple[int, int | None]] = {}
        queue: list[tuple[int, int | None]] = [(new, None)]
        taker: int | None = None
        for item, holder in queue:
            reached = [
                p for p in range(parts) if p not in offers and (p, item) not in rules.forbidden
            ]
            offers.update(dict.fromkeys(reached, (item, holder)))
            if roomy := [part for part in reached if len(bundles[part]) != rules.cap]:
                taker = min(roomy, key=lambda part: len(bundles[part]))
                break
            queue += [(held, part) for part in reached for held in bundles[part]]
        else:
            return (), sorted(item for item, _ in queue)
        while taker is not None:
            item, holder = offers[taker]
            bundles[taker].append(item)
            if holder is not None:
                bundles[holder].remove(item)
            taker = holder
    return tuple(tuple(sorted(bundle)) for bundle in bundles), []


def _grown(
    items: Sequence[int], parts: int, rules: Setting, deadline: Deadline
) -> Partition | None:
    """Search for a division whose bundles stay feasible as they grow. Most rules admit one."""

    def moves(states: Sequence[State], placed: int) -> Iterator[tuple[int, State]]:
        for part in sorted(range(parts), key=lambda part: len(states[part])):
            if rules.allows(bundle := (*states[part], items[placed])):
                yield part, bundle

    def viable(states: Sequence[State], placed: int) -> bool:
        return placed < len(items) or rules.fits(states)

    pairs_only = replace(rules, feasible=None)
    return placement(items, [()] * parts, moves, viable, deadline, pairs_only, range(parts))
