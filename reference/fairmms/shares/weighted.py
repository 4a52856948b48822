"""One agent's maximin share with weights, with a cap, or with values of both signs."""

from collections.abc import Sequence

from fairmms.core.exact import Number
from fairmms.core.instance import Row
from fairmms.core.setting import Setting
from fairmms.core.share import Share
from fairmms.shares.deadline import Deadline
from fairmms.shares.max_min import max_min


def weighted_share(
    row: Row, items: Sequence[int], sizes: Sequence[Number], cap: int | None, deadline: Deadline
) -> Share:
    """The largest z such that, in some partition, bundle `j` is worth `sizes[j]` times z."""
    dealt = tuple(tuple(items[part :: len(sizes)]) for part in range(len(sizes)))
    return max_min([row] * len(sizes), sizes, dealt, Setting(cap=cap), deadline)
