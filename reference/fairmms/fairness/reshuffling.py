"""The search behind `eefx`: deal the others' items anew, so that one agent's EFX holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from fairmms.core.instance import Bundles, Row
from fairmms.core.partitions import Partition
from fairmms.core.time_limit import Deadline
from fairmms.core.valuation import Valuation
from fairmms.fairness.demands import first_failure
from fairmms.fairness.notions import efx
from fairmms.fairness.standpoint import Standpoint
from fairmms.shares.covering import Need, State, cover, placement
from fairmms.shares.scaling import scaled


def best_reshuffle(me: Standpoint, deadline: Deadline) -> Bundles | None:
    """An allocation in which she keeps her bundle and EFX holds for her, if there is one."""
    pool = me.pool
    if isinstance(me.row, Valuation) or not me.ratio or me.setting.kind == "mixed":
        found = _by_trial(me, pool, deadline)
    else:
        search = _of_chores if me.setting.kind == "chores" else _of_goods
        found = search(me, me.row, pool, deadline)
    return found and me.beside(found)


def _by_trial(me: Standpoint, pool: list[int], deadline: Deadline) -> Partition | None:
    """Search the divisions of `pool` among the others for one in which EFX holds for her.

    Among goods, a failure lasts as the bundles grow, so a branch is cut at once. With chores, a
    failure is known only when every item is placed.
    """
    start = [((), size) for size in me.setting.sizes(me.agent, me.others)]

    def moves(states: Sequence[State], placed: int) -> Iterator[tuple[int, State]]:
        for part, (bundle, size) in enumerate(states):
            if len(bundle) != me.setting.cap:
                yield part, ((*bundle, pool[placed]), size)

    def viable(states: Sequence[State], placed: int) -> bool:
        if placed < len(pool) and me.setting.kind in ("chores", "mixed"):
            return True
        return not first_failure(efx(me.within(me.beside([bundle for bundle, _ in states]))))

    return placement(pool, start, moves, viable, deadline, me.setting, me.others)


def _of_goods(me: Standpoint, row: Row, pool: list[int], deadline: Deadline) -> Partition | None:
    """Divide additive goods among the others so that EFX holds for her, if that can be done.

    The goods are placed best first, so a bundle may take a good just as long as she does not envy
    it yet.
    """
    values, unit = scaled(row)
    pool = sorted(pool, key=lambda good: -values[good])
    sums = [*accumulate((values[good] for good in pool), initial=0)]
    limits = [me.value * unit * size // me.ratio for size in me.setting.sizes(me.agent, me.others)]
    closed = (-1, 0)

    def moves(states: Sequence[State], placed: int) -> Iterator[tuple[int, State]]:
        for part in sorted(range(len(states)), key=states.__getitem__, reverse=True):
            slack, room = states[part]
            if room:
                after = (slack - values[pool[placed]], min(room - 1, len(pool) - placed))
                yield part, after if after[0] >= 0 and after[1] else closed

    def viable(states: Sequence[State], placed: int) -> bool:
        """Each open bundle holds its slack, and one good more."""
        slacks = [slack for slack, room in states if room]
        return bool(sums[-1] - sums[min(len(pool), placed + len(slacks))] <= sum(slacks))

    start = [(limit, me.setting.cap or len(pool)) for limit in limits]
    return placement(pool, start, moves, viable, deadline, me.setting, me.others)


def _of_chores(me: Standpoint, row: Row, pool: list[int], deadline: Deadline) -> Partition | None:
    """Divide additive chores among the others so that EFX holds for her, if that can be done.

    Every other bundle must cost as much as her own does without its lightest chore.
    """
    costs = [-value for value in row]
    floor = Fraction(-me.value - min(costs[chore] for chore in me.bundles[me.agent])) / me.ratio
    needs = [Need(floor * size) for size in me.setting.sizes(me.agent, me.others)]
    rules = replace(me.setting, partial=False)
    return cover([costs] * len(needs), needs, pool, deadline, rules, me.others)
