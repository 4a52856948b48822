"""Judge an allocation from any source."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeAlias

from fairmms.core.display import ShownInNotebooks
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance, Kind, value_of
from fairmms.core.partitions import Partition
from fairmms.core.ratio import parse_ratio
from fairmms.core.setting import Setting
from fairmms.core.time_limit import Deadline
from fairmms.fairness import share_ratio
from fairmms.fairness.notions import NOTIONS, Notion, check_notions, find_notion
from fairmms.fairness.searches import Searches
from fairmms.inputs.allocations import as_bundles
from fairmms.inputs.feasibility import Rule
from fairmms.inputs.flags import setting_of
from fairmms.inputs.forbidding import forbidding
from fairmms.inputs.instances import as_instance
from fairmms.running.allocation import Allocation
from fairmms.running.findings import Finding, item_findings, notion_finding, predicate_finding
from fairmms.shares import Share, maximin_shares
from fairmms.user_code.loading import load_function

Predicate: TypeAlias = Callable[..., object]
USUAL = ("mms", "proportional", "prop1", "propx", "ef", "ef1", "efx")
"""The notions that every audit has."""
ITEM_PROPERTIES = ("complete", "disjoint", "cap")
"""The names that a predicate never gets. Those of the other constraints are taken only if set."""


@dataclass(frozen=True)
class Audit(ShownInNotebooks):
    """An allocation with each agent's share, and a finding for each property.

    The properties are `complete`, `disjoint`, `mms` (`ratio` times the share), `proportional`,
    `prop1`, `propx`, `ef`, `ef1` and `efx`; `cap`, `feasible` and `forbidden` where there is
    such a constraint, each of which holds if the allocation keeps to it; and any that were asked
    for. `scaled` names those to which `ratio` applies.
    """

    instance: Instance
    bundles: Partition
    shares: tuple[Share, ...]
    ratio: Fraction
    findings: Mapping[str, Finding]
    scaled: tuple[str, ...] = ("mms",)
    setting: Setting = field(default_factory=Setting)

    @property
    def values(self) -> tuple[Number, ...]:
        """Each agent's value for her own bundle."""
        return tuple(map(value_of, self.instance.values, self.bundles))

    @property
    def ratios(self) -> tuple[Fraction | None, ...]:
        """Value over share, or `None` for a share of 0. Under bounds, the worst it can be.

        With mixed signs there are no ratios.
        """
        if self.instance.kind == "mixed":
            return (None,) * len(self.shares)
        return tuple(map(assured_ratio, self.values, self.shares))

    @property
    def worst_ratio(self) -> Fraction | None:
        """The lowest of `ratios` for goods and the highest for chores."""
        return worst_of(self.ratios, self.instance.kind)


def audit(
    values: Any,
    allocation: Any,
    *,
    chores: bool = False,
    mixed: bool = False,
    notions: str | Predicate | Iterable[str | Predicate] = (),
    ratio: object = 1,
    weights: Any = None,
    cap: int | None = None,
    feasible: Rule | None = None,
    forbid: Any = None,
    bundles: int | None = None,
    time_limit: float | None = None,
) -> Audit:
    """Test an allocation for fairness, with a witness for each failure.

    Args:
        values: Whatever `allocate` takes.
        allocation: An `Allocation`, a list of bundles, or a mapping from agents to bundles.
            Items are labels, or indices from 0.
        chores: Read positive numbers as costs.
        mixed: Accept values of both signs.
        notions: Notions or predicates `f(values, bundles)` to test beside the usual ones. The
            costly `eefx`, `pmms`, `gmms`, `aps` and `pareto` are tested only if named here.
        ratio: The fraction of the share that `mms` asks for; it may be an expression in `n`.
            If `notions` leaves out `mms`, it also scales the last of them.
        weights: The agents' entitlements.
        cap: The most items in a bundle, in a share's partition too.
        feasible: A rule on bundles, as in `allocate`, for a share's partition too.
        forbid: Forbidden pairs, as in `allocate`.
        bundles: Let `mms` mean the 1-out-of-`bundles` share.
        time_limit: Seconds for the shares, after which they are bounds, and again for each
            costly notion, after which it is undecided.

    >>> audit([[3, 2, 2], [3, 2, 2]], [[0, 1], [2]]).findings["mms"].reason
    'agent 1 has 2, short of her share of 3'
    >>> audit([[3, 1], [1, 3]], [[1], [0]], notions="pareto").findings["pareto"].violation.rival
    ((0,), (1,))
    """
    instance = forbidding(as_instance(values, chores=chores, mixed=mixed), forbid)
    if isinstance(allocation, Allocation):
        same = allocation.instance.agents, allocation.instance.items
        by_name = same != (instance.agents, instance.items) and set(same[0]) == set(instance.agents)
        allocation = allocation.named() if by_name else allocation.bundles
    given = as_bundles(allocation, instance)
    wanted = parse_ratio(ratio, len(instance.agents))
    asked = read_notions([notions] if isinstance(notions, str) or callable(notions) else notions)
    setting = setting_for(
        instance, asked, weights=weights, cap=cap, feasible=feasible, bundles=bundles
    )
    shares = maximin_shares(instance, bundles, time_limit=time_limit, **setting.keywords())
    return judge(instance, given, shares, wanted, asked, setting, time_limit)


def read_notions(given: Iterable[str | Predicate]) -> dict[str, Notion | Predicate]:
    """Each notion under its usual name, and each predicate under the name that it was given."""
    read: dict[str, Notion | Predicate] = {}
    for each in given:
        if callable(each):
            name = getattr(each, "__name__", "predicate")
            while name in {*NOTIONS, *ITEM_PROPERTIES, *read}:
                name += "'"
            read[name] = each
        elif ":" in str(each):
            read[each] = load_function(each)
        else:
            notion = find_notion(str(each))
            read[notion.name] = notion
    return read


def setting_for(instance: Instance, asked: Mapping[str, object], **flags: Any) -> Setting:
    """Build an audit's setting, and check that each notion is defined in it."""
    size = len(instance.agents), len(instance.items)
    setting = setting_of(instance, **flags)
    check_notions([NOTIONS[name] for name in (*USUAL, *asked) if name in NOTIONS], setting, *size)
    return setting


def judge(
    instance: Instance,
    given: Bundles,
    shares: Sequence[Share],
    ratio: Fraction,
    asked: Mapping[str, Notion | Predicate] = MappingProxyType({}),
    setting: Setting | None = None,
    time_limit: float | None = None,
) -> Audit:
    """Audit an allocation against shares that are already known."""
    setting = setting or setting_of(instance)
    bundles = tuple(tuple(dict.fromkeys(bundle)) for bundle in given)
    findings = dict(item_findings(instance, given, setting))
    scalable = [name for name in asked if name in NOTIONS and NOTIONS[name].takes_ratio]
    scaled = ("mms",) if "mms" in asked or ratio == 1 else ("mms", *scalable[-1:])
    searches = Searches(instance.values, setting, maximin_shares=shares)
    for name, notion in {**{name: NOTIONS[name] for name in USUAL}, **asked}.items():
        if isinstance(notion, Notion):
            searches.deadline = Deadline(time_limit)
            part = ratio if name in scaled else 1
            findings[name] = notion_finding(notion, instance, bundles, searches, part)
        else:
            key = f"{name}'" if name in findings else name  # It may be called `feasible`.
            findings[key] = predicate_finding(name, notion, instance, bundles)
    found = MappingProxyType(findings)
    return Audit(instance, bundles, tuple(shares), ratio, found, scaled, setting)


def assured_ratio(value: Number, share: Share) -> Fraction | None:
    """Return the worst ratio that the value can have, given the bounds on the share.

    That is the ratio to the upper bound, for goods and for chores alike.
    """
    return share_ratio(value, share.upper)


def worst_of(ratios: Sequence[Fraction | None], kind: Kind) -> Fraction | None:
    if kind == "mixed":
        return None
    worst = max if kind == "chores" else min
    return worst((ratio for ratio in ratios if ratio is not None), default=None)
