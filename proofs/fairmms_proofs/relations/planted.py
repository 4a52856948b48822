"""Instances whose AnyPrice share is likely to beat their maximin share.

They need so many items that the solver cannot list the bundles, so they are built and tried.
"""

import random
from collections import Counter
from collections.abc import Iterator

from fairmms.core.partitions import Partition
from fairmms.fairness.notions import NOTIONS
from fairmms.shares import maximin_share
from fairmms_proofs.relations.brute_force import Rows
from fairmms_proofs.relations.inquiry import Inquiry

ATTEMPTS = 20
FEWEST_ITEMS = 9
"""With fewer, the solver does the work, and finds smaller numbers."""


def is_worth_planting(inquiry: Inquiry) -> bool:
    setting = inquiry.setting
    is_plain = setting.has_plain_share and not (
        setting.has_oracles or setting.binary or setting.bivalued
    )
    return (
        is_plain and inquiry.items >= FEWEST_ITEMS and inquiry.properties[-1].test == NOTIONS["aps"]
    )


def planted_cases(inquiry: Inquiry) -> Iterator[tuple[Partition, Rows]]:
    """Yield allocations to try, each with its instance.

    The first agent gets the worst bundle of her maximin partition. The others value nothing, unless
    all agents are identical.
    """
    agents, setting = inquiry.agents, inquiry.setting
    chance, sign = random.Random(0), -1 if setting.kind == "chores" else 1
    for attempt in range(ATTEMPTS):
        sizes = _with_a_lottery(2 * agents, inquiry.items, 2 + attempt, chance)
        row = tuple(sign * size for size in sizes)
        best = maximin_share(row, agents).partition
        bundles = tuple(sorted(best, key=lambda bundle: sum(row[item] for item in bundle)))
        yield bundles, (row, *[row if setting.identical else (0,) * len(row)] * (agents - 1))


def _with_a_lottery(bundles: int, items: int, spread: int, chance: random.Random) -> list[int]:
    """Draw values for which each item lies in two of the bundles, and all bundles are equal.

    An item is a pair of bundles, and each round pairs off all bundles and raises those items.
    """
    sizes: Counter[frozenset[int]] = Counter()
    for _ in range(items):
        order, step = chance.sample(range(bundles), bundles), chance.randint(1, spread**2)
        pairs = [frozenset(order[at : at + 2]) for at in range(0, bundles, 2)]
        if len({*sizes, *pairs}) <= items:
            sizes.update(dict.fromkeys(pairs, step))
    return sorted([*sizes.values(), *[0] * (items - len(sizes))], reverse=True)
