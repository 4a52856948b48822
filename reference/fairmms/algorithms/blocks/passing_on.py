"""Pass each forbidden good on to an agent who may have it.

Such a good is worth 0 to its holder, so forbidden pairs need no algorithm of their own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from fairmms.core.instance import Bundles, Instance, value_of
from fairmms.core.partitions import Partition
from fairmms.core.trace import record


@dataclass(frozen=True)
class PassOn:
    """`agent` hands `item`, which is forbidden to her, to `taker`."""

    agent: int
    item: int
    taker: int

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        item, taker = items[self.item], agents[self.taker]
        return f"{item} is forbidden to {agents[self.agent]}, so she passes it on to {taker}"


def pass_on_forbidden(instance: Instance, bundles: Bundles) -> Partition:
    """Move each forbidden good to whoever values it most, of those who may have it.

    No agent loses any value, so a ratio to the share still holds. Envy may grow.
    """
    everyone, forbidden = range(len(bundles)), instance.forbidden
    moved: list[list[int]] = [[] for _ in everyone]
    for agent, bundle in enumerate(bundles):
        for good in bundle:
            taker = agent
            if (agent, good) in forbidden:
                permitted = [other for other in everyone if (other, good) not in forbidden]
                worths = [value_of(instance.values[other], [good]) for other in permitted]
                taker = permitted[worths.index(max(worths))]
                record(PassOn, agent, good, taker)
            moved[taker].append(good)
    return tuple(tuple(sorted(bundle)) for bundle in moved)
