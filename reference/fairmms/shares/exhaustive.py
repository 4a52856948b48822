"""The share by brute force, straight from its definition. Faster methods are tested against it."""

from fairmms.core.exact import Number
from fairmms.core.instance import Row, value_of
from fairmms.core.partitions import Partition, partitions
from fairmms.core.share import Share
from fairmms.core.valuation import Valuation


def exhaustive_share(valuation: Row | Valuation, agents: int) -> Share:
    """Try every partition, and return one whose worst bundle is best."""

    def worst(partition: Partition) -> Number:
        return min(value_of(valuation, bundle) for bundle in partition)

    best = max(partitions(range(len(valuation)), agents), key=worst)
    return Share(worst(best), worst(best), best)
