"""Dealing: bounds from one pass over a row, for when there is time for nothing else."""

from fairmms.core.instance import Row
from fairmms.core.partitions import Partition
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation
from fairmms.shares.scaling import scaled, unscaled


def deal(items: int, parts: int) -> Partition:
    """The items dealt out like cards.

    >>> deal(5, 2)
    ((0, 2, 4), (1, 3))
    """
    return tuple(tuple(range(part, items, parts)) for part in range(parts))


def dealt_share(row: Row | Valuation, dealt: Partition) -> Share:
    """Bound a share from below by the worst dealt bundle, and from above by the average.

    For a value oracle, the upper bound is the value of all the items.
    """
    parts = len(dealt)
    # The bundles past these are empty, like the last of these.
    distinct = min(parts, len(row) + 1)
    if isinstance(row, Valuation):
        lower = min(map(row, dealt[:distinct]))
        return Share(lower, lower if len(row) < parts else row(range(len(row))), dealt)
    whole, scale = scaled(row)
    worths = [sum(whole[part::parts]) for part in range(distinct)]
    return Share(unscaled(min(worths), scale), unscaled(sum(worths) // parts, scale), dealt)
