"""Results as JSON documents. Exact numbers are strings, and chores are negative."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance, value_of
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Improvement, ShareViolation, Violation
from fairmms.running.allocation import Allocation
from fairmms.running.auditing import Audit
from fairmms.running.comparison import Comparison, Entry
from fairmms.running.findings import Finding
from fairmms.shares import AnyPriceShare, Share

FORMAT = 1
"""The number that stored JSON carries. It rises when an older reader would misread a file."""

Document: TypeAlias = dict[str, Any]


def allocation_document(
    allocation: Allocation, shares: Sequence[Share], *, steps: bool = False
) -> Document:
    return {
        "format": FORMAT,
        "kind": allocation.instance.kind,
        "algorithm": allocation.algorithm,
        "guarantee": _text(allocation.guarantee),
        **({"ensures": allocation.ensures} if allocation.ensures else {}),
        "certified": allocation.certified,
        **rules_document(allocation.setting, allocation.instance),
        "agents": _agents(allocation.instance, allocation.bundles, shares),
        **({"caveats": list(allocation.caveats)} if allocation.caveats else {}),
        **({"steps": allocation.explain()} if steps else {}),
    }


def rules_document(setting: Setting, instance: Instance) -> Document:
    """The weights and the constraints, where there are any. A feasibility rule is only named."""
    rules = {
        "weights": setting.weights and [*map(str, setting.weights)],
        "cap": setting.cap,
        "feasible": setting.feasible and setting.feasible.source,
        "forbidden": [
            [str(instance.agents[agent]), str(instance.items[item])]
            for agent, item in sorted(setting.forbidden)
        ],
    }
    return {key: rule for key, rule in rules.items() if rule}


def shares_document(instance: Instance, shares: Sequence[Share]) -> Document:
    agents = [
        {
            "name": str(agent),
            "share": _bounds(share),
            **_securing(share, instance),
        }
        for agent, share in zip(instance.agents, shares, strict=True)
    ]
    return {"format": FORMAT, "agents": agents}


def audit_document(audit: Audit) -> Document:
    agents = _agents(audit.instance, audit.bundles, audit.shares)
    return {
        "format": FORMAT,
        "kind": audit.instance.kind,
        "ratio": str(audit.ratio),
        "scaled": list(audit.scaled),
        **{"weights": None, "cap": None} | rules_document(audit.setting, audit.instance),
        "share_bundles": audit.setting.bundles,
        "worst_ratio": _text(audit.worst_ratio),
        "exact": all(share.exact for share in audit.shares),
        "agents": [
            agent | {"ratio": _text(ratio)}
            for agent, ratio in zip(agents, audit.ratios, strict=True)
        ],
        "properties": {
            name: {
                "holds": finding.holds,
                "reason": finding.reason,
                "witness": _witness(finding, audit.instance),
            }
            for name, finding in audit.findings.items()
        },
    }


def comparison_document(comparison: Comparison) -> Document:
    return {
        "format": FORMAT,
        "kind": comparison.instance.kind,
        **rules_document(comparison.setting, comparison.instance),
        "exact": all(share.exact for share in comparison.shares),
        "results": list(map(_entry, comparison.entries)),
    }


def _entry(entry: Entry) -> Document:
    ensures = entry.allocation and entry.allocation.ensures
    return {
        "algorithm": entry.algorithm,
        "guarantee": _text(entry.allocation.guarantee) if entry.allocation else None,
        **({"ensures": ensures} if ensures else {}),
        "certified": entry.allocation.certified if entry.allocation else None,
        "worst_ratio": _text(entry.worst_ratio),
        "ef1": entry.ef1,
        "efx": entry.efx,
        "total": _text(entry.total),
        "seconds": round(entry.seconds, 4),
        "caveats": list(entry.allocation.caveats) if entry.allocation else [],
        "error": entry.error,
    }


def _agents(instance: Instance, bundles: Bundles, shares: Sequence[Share]) -> list[Document]:
    columns = zip(instance.agents, instance.values, bundles, shares, strict=True)
    return [
        {
            "name": str(agent),
            "items": _names(bundle, instance),
            "value": str(value_of(row, bundle)),
            "share": _bounds(share),
        }
        for agent, row, bundle, share in columns
    ]


def _witness(finding: Finding, instance: Instance) -> Document | None:
    found = finding.violation
    if found is None:
        return {"items": _names(finding.items, instance)} if finding.items else None
    return {
        "agent": str(instance.agents[found.agent]),
        "other": None if found.other is None else str(instance.agents[found.other]),
        "item": None if found.item is None else str(instance.items[found.item]),
        "value": str(found.value),
        "needed": str(found.needed),
        **_evidence(found, instance),
    }


def _evidence(found: Violation, instance: Instance) -> Document:
    """Return the fields that back a violation: a better allocation, or what secures the share."""
    if isinstance(found, Improvement):
        return {"rival": [_names(bundle, instance) for bundle in found.rival]}
    if not isinstance(found, ShareViolation):
        return {}
    group = {"group": [str(instance.agents[member]) for member in found.group]}
    return _securing(found.share, instance) | (group if found.group else {})


def _securing(share: Share, instance: Instance) -> Document:
    """Return the partition or the lottery that secures a share."""
    bundles = [_names(bundle, instance) for bundle in share.partition]
    if not isinstance(share, AnyPriceShare):
        return {"partition": bundles}
    draws = zip(bundles, share.probabilities, strict=True)
    return {"lottery": [{"items": items, "probability": str(odds)} for items, odds in draws]}


def _names(items: Iterable[int], instance: Instance) -> list[str]:
    return [str(instance.items[item]) for item in items]


def _bounds(share: Share) -> Document:
    return {"lower": str(share.lower), "upper": str(share.upper)}


def _text(value: Number | None) -> str | None:
    return None if value is None else str(value)
