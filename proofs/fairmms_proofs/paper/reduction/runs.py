"""Seeded runs of Algorithm 1, in the symbols of its proof."""

import random
from collections.abc import Iterable, Iterator, Sequence

from fairmms.algorithms.paper.ordering import Ordering, Pick
from fairmms.core.instance import Bundles, Row
from fairmms.core.trace import Step, tracing
from fairmms_proofs.kernel import lookup
from fairmms_proofs.paper.sampling import UNITS, partition_of, positions, random_row
from fairmms_proofs.smt.evaluate import Meaning


def real_picks() -> Iterator[Meaning]:
    """Yield runs of Algorithm 1 on random allocations of the ranks, up to 8 agents and 30 items."""
    source = random.Random(0)
    for agents in range(1, 9):
        for chores in (False, True):
            items = 4 * agents - 2
            rows = (source.sample(random_row(source, items), items) for _ in range(agents))
            unit = source.choice(UNITS) * (-1 if chores else 1)
            values = [[unit * value for value in row] for row in rows]
            holders = source.choices(range(agents), k=items)
            ranks = [[rank for rank in range(items) if holders[rank] == a] for a in range(agents)]
            with tracing() as steps:
                bundles = Ordering(values, chores=chores).pick(ranks)
            meaning = picking(values, chores, source.randrange(agents), steps, bundles)
            yield {**meaning, "assigned": lookup(holders), "promise": meaning["share"]}


def picking(
    values: Sequence[Row], chores: bool, me: int, steps: Iterable[Step], bundles: Bundles
) -> Meaning:
    """Give values to the symbols for the instance, and for the picks that led to `bundles`."""
    picks = sorted((step for step in steps if isinstance(step, Pick)), key=lambda pick: pick.rank)
    picked = [pick.item for pick in picks]
    return {
        **ordered_instance(values, chores, me),
        "assigned": lookup([pick.agent for pick in picks]),
        "picked": lookup(picked),
        "traded_for": lookup(positions(picked)),
        "owner": {item: agent for agent, bundle in enumerate(bundles) for item in bundle}.get,
    }


def ordered_instance(values: Sequence[Row], chores: bool, me: int) -> Meaning:
    """Give values to the symbols for the instance, its ordered copy, and a partition by `me`.

    The ordered copy is worked out afresh, and not taken from the shipped code.
    """
    items = range(len(values[0]))
    rankings = [sorted(items, key=row.__getitem__, reverse=not chores) for row in values]
    bundle_of, share = partition_of(values[me], len(values))
    return {
        "n": len(values),
        "m": len(items),
        "chores": chores,
        "me": me,
        "original": lookup(values),
        "value": lookup(
            [[row[g] for g in ranking] for row, ranking in zip(values, rankings, strict=True)]
        ),
        "ranking": lookup(rankings),
        "rank_of": lookup(list(map(positions, rankings))),
        "bundle_of": lookup(bundle_of),
        "share": share,
    }
