"""Exact maximin shares, or true bounds on them when time runs out."""

import numbers
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from fairmms.core.choice import current_guide
from fairmms.core.errors import InputError
from fairmms.core.instance import Instance, Values
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.core.share import Share
from fairmms.core.time_limit import Deadline
from fairmms.core.valuation import Valuation
from fairmms.inputs.feasibility import Rule
from fairmms.inputs.flags import setting_of
from fairmms.inputs.instances import as_instance
from fairmms.shares.any_price import AnyPriceShare, any_price_share, check_lottery
from fairmms.shares.divisions import required_division
from fairmms.shares.max_min import max_min
from fairmms.shares.schedule import find_shares
from fairmms.valuations.complements import has_complements
from fairmms.valuations.wrappers import AsFractions

__all__ = ["AnyPriceShare", "Share", "any_price_shares", "maximin_share", "maximin_shares"]

_MAX_AGENTS = 1_000_000
Found = TypeVar("Found", bound=Share)


def maximin_share(row: Any, agents: int, *, time_limit: float | None = None) -> Share:
    """The most that an agent can secure by making `agents` bundles and taking the worst.

    Args:
        row: Her values for goods or for chores, or a monotone value oracle. A callable on more
            than 16 items is taken for submodular unless a few thousand samples show complements.
        agents: The number of bundles.
        time_limit: Seconds. When they pass, or on Ctrl-C, the result holds bounds.

    >>> maximin_share([3, 3, 2, 2, 2], agents=2)
    Share(lower=6, upper=6, partition=((0, 1), (2, 3, 4)))
    >>> maximin_share([-6, -6, -4, -4, -4], agents=3).lower
    -10
    """
    guide = current_guide()
    if guide is not None and (share := guide.share(row, agents)) is not None:
        return share
    deadline, parts = Deadline(time_limit).at, _count(agents)
    return _typed_like(row, find_shares(as_instance([row]).values, parts, deadline)[0])


def maximin_shares(
    values: Any,
    agents: int | None = None,
    *,
    weights: Any = None,
    cap: int | None = None,
    feasible: Rule | None = None,
    time_limit: float | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[Share]:
    """Every agent's share, within one time limit for them all.

    Args:
        values: Whatever `fairmms.allocate` takes, or an instance with mixed signs.
        agents: The number of bundles; by default, the number of rows.
        weights: The agents' entitlements. Bundle `j` of a partition then stands for agent `j`.
        cap: The most items in a bundle. An instance's own cap holds too.
        feasible: A function, or `"file.py:function"`, that says whether a frozenset of item
            indices may be a bundle.
        time_limit: Seconds. When they pass, or on Ctrl-C, the unfinished rows get bounds.
        progress: Called with the number of rows finished so far, whenever it grows.

    >>> [share.lower for share in maximin_shares([[4, 3, 2], [1, 1, 9]])]
    [4, 2]
    >>> [share.lower for share in maximin_shares([[4, 3, 2], [1, 1, 9]], weights=[2, 1])]
    [6, 2]
    """
    guide = current_guide()
    is_plain = weights is None and cap is None and feasible is None
    if guide is not None and isinstance(values, list | tuple) and is_plain:
        parts = len(values) if agents is None else agents
        stand_ins = [share for row in values if (share := guide.share(row, parts)) is not None]
        if values and len(stand_ins) == len(values):
            return stand_ins
    deadline, instance = Deadline(time_limit), as_instance(values)
    rows, items = instance.values, len(instance.items)
    parts, setting = _rules(instance, agents, weights, cap, feasible)
    if setting.has_plain_share:
        shares = find_shares(rows, parts, deadline.at, progress)
    else:
        start = required_division(items, parts, setting, deadline)
        shares = shares_under(setting, rows, start, deadline, progress)
    return [*map(_typed_like, values, shares)] if isinstance(values, list | tuple) else shares


def shares_under(
    setting: Setting,
    rows: Values,
    start: Partition,
    deadline: Deadline,
    progress: Callable[[int], None] | None = None,
) -> list[Share]:
    """Every agent's maximin share in any setting, given one partition that is feasible there."""
    parts, rules = len(start), setting.for_shares()

    def share_of(agent: int, time: Deadline) -> Share:
        return max_min([rows[agent]] * parts, rules.sizes(agent, range(parts)), start, rules, time)

    return _in_turn(rows, share_of, deadline, progress)


def any_price_shares(
    values: Any,
    agents: int | None = None,
    *,
    weights: Any = None,
    cap: int | None = None,
    feasible: Rule | None = None,
    time_limit: float | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[AnyPriceShare]:
    """Every agent's AnyPrice share, with a lottery. The arguments are those of `maximin_shares`.

    It is the largest z such that a lottery over bundles worth z uses each good with probability
    at most her weight, and each chore with at least that.

    >>> [share.lower for share in any_price_shares([[1, 1], [1, 1]], weights=[2, 1])]
    [1, 0]
    """
    deadline, instance = Deadline(time_limit), as_instance(values)
    rows = instance.values
    parts, setting = _rules(instance, agents, weights, cap, feasible)
    check_lottery(setting, parts, len(instance.items))

    def share_of(agent: int, time: Deadline) -> AnyPriceShare:
        return any_price_share(rows[agent], setting.weight(agent, parts), setting, time)

    return _in_turn(rows, share_of, deadline, progress)


def _rules(
    instance: Instance, agents: int | None, weights: Any, cap: int | None, feasible: Rule | None
) -> tuple[int, Setting]:
    """Check the arguments, and return the number of bundles and the setting for the shares."""
    parts = _count(len(instance.agents) if agents is None else agents)
    if weights is not None and parts != len(instance.agents):
        raise InputError("with weights there is one bundle for each agent, and no other number")
    setting = setting_of(instance, parts, weights=weights, cap=cap, feasible=feasible)
    return parts, setting.for_shares()


def _in_turn(
    rows: Values,
    share_of: Callable[[int, Deadline], Found],
    deadline: Deadline,
    progress: Callable[[int], None] | None,
) -> list[Found]:
    """Find each agent's share in turn, giving each an equal part of the time that is left."""
    shares = []
    for agent, row in enumerate(rows):
        time = deadline.part(len(rows) - agent)
        if isinstance(row, Valuation):
            with time.settling():
                for _ in has_complements(row):  # It refuses one that is not monotone.
                    time.check()
        shares.append(share_of(agent, time))
        if progress:
            progress(agent + 1)
    return shares


def _typed_like(row: Any, share: Share) -> Share:
    """Give the share as fractions if the row has any, so that a user's `share / 3` stays exact."""
    if isinstance(row, AsFractions):
        row = [Fraction()]
    elif isinstance(row, Valuation) and share.exact:  # After Ctrl-C, ask the oracle nothing more.
        row = [row(range(len(row)))]
    elif isinstance(row, Mapping):
        row = list(row.values())
    elif hasattr(row, "tolist"):
        row = row.tolist()
    if isinstance(row, list | tuple) and Fraction in map(type, row):
        return Share(Fraction(share.lower), Fraction(share.upper), share.partition)
    return share


def _count(agents: object) -> int:
    if isinstance(agents, bool) or not isinstance(agents, numbers.Integral):
        raise InputError(f"the number of agents must be a whole number, not {agents!r}")
    if not 1 <= int(agents) <= _MAX_AGENTS:
        raise InputError(f"the number of agents must be from 1 to {_MAX_AGENTS:,}")
    return int(agents)
