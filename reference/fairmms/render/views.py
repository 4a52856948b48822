"""Results as tables of text. The terminal, the report and notebooks all show these."""

from collections.abc import Sequence
from dataclasses import dataclass

from fairmms.core.instance import Bundles, Instance, value_of
from fairmms.core.phrases import listing, number, ratio_text, share_notes, share_text
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.sentences import at_ratio, share_name
from fairmms.running.auditing import Audit, assured_ratio
from fairmms.running.comparison import Comparison
from fairmms.shares import AnyPriceShare, Share

_ANSWERS = {True: "yes", False: "no", None: "undecided"}


@dataclass(frozen=True)
class View:
    """Rows under headings, with notes below. The `numeric` columns align to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    notes: Sequence[str] = ()


def bundles_view(instance: Instance, bundles: Bundles, shares: Sequence[Share] = ()) -> View:
    values = list(map(value_of, instance.values, bundles))
    rows = [
        [str(agent), listing(bundle, instance.items), number(value)]
        for agent, bundle, value in zip(instance.agents, bundles, values, strict=True)
    ]
    if not shares:
        return View(["agent", "items", "value"], rows, [2])
    if instance.kind == "mixed":
        rows = [[*row, share_text(share)] for row, share in zip(rows, shares, strict=True)]
        notes = share_notes(shares, instance, ratios=False)
        return View(["agent", "items", "value", _share_heading(shares)], rows, [2, 3], notes)
    for row, value, share in zip(rows, values, shares, strict=True):
        ratio = ratio_text(assured_ratio(value, share), instance.kind, exact=share.exact)
        row += [share_text(share), ratio]
    headings = ["agent", "items", "value", _share_heading(shares), "ratio"]
    return View(headings, rows, [2, 3, 4], share_notes(shares, instance))


def shares_view(instance: Instance, shares: Sequence[Share], *, weighted: bool = False) -> View:
    """Lay out each agent's share, with its partition or its lottery.

    With weights the bundles stand for the agents, so the empty ones keep their places.
    """
    rows, heading = [], "partition"
    for agent, share in zip(instance.agents, shares, strict=True):
        parts = [f"{{{listing(b, instance.items)}}}" if b else "{}" for b in share.partition]
        if isinstance(share, AnyPriceShare):
            heading, draws = "lottery", zip(share.probabilities, parts, strict=True)
            parts = [f"{odds} {bundle}" for odds, bundle in draws]
        elif not weighted and (empty := share.partition.count(())):
            parts = [*(part for part in parts if part != "{}"), f"and {empty:,} empty"]
        rows.append([str(agent), share_text(share), " ".join(parts)])
    notes = share_notes(shares, instance, ratios=False)
    return View(["agent", _share_heading(shares), heading], rows, [1], notes)


def findings_view(audit: Audit) -> View:
    rows = [
        [_title(name, audit), _ANSWERS[finding.holds], finding.reason or ""]
        for name, finding in audit.findings.items()
    ]
    rules = ", ".join(audit.setting.rules())
    return View(["property", "holds", "witness"], rows, notes=[f"With {rules}."] if rules else [])


def _title(name: str, audit: Audit) -> str:
    if name == "forbidden" and audit.setting.forbidden:
        return "no forbidden pair"
    ratio = audit.ratio if name in audit.scaled else 1
    if name not in ("mms", "aps"):
        return at_ratio(NOTIONS[name].title, ratio) if name in NOTIONS else name
    share = share_name(NOTIONS[name], audit.setting)
    if ratio != 1:
        return f"{ratio} of the {share}"
    return "maximin share" if share == "share" else share


def comparison_view(comparison: Comparison) -> View:
    kind, exact = comparison.instance.kind, all(share.exact for share in comparison.shares)
    rows, notes = [], share_notes(comparison.shares, comparison.instance)
    for entry in comparison.entries:
        if entry.allocation is None or entry.total is None:
            measures = ["-", "no result", "-", "-", "-"]
            notes.append(f"{entry.algorithm}: {entry.error}")
        else:
            promise = entry.allocation.guarantee or (entry.allocation.ensures or "").upper()
            measures = [
                ratio_text(entry.allocation.guarantee, kind)
                if len(str(promise)) > 15
                else str(promise or "-"),
                ratio_text(entry.worst_ratio, kind, exact=exact),
                _ANSWERS[entry.ef1],
                _ANSWERS[entry.efx],
                number(entry.total),
            ]
            notes += [f"{entry.algorithm}: {caveat}" for caveat in entry.allocation.caveats]
        rows.append([entry.algorithm, *measures, f"{entry.seconds:.3f}"])
    if comparison.setting.weights:
        notes.append("The shares, EF1 and EFX are the weighted ones.")
    certified = [e.algorithm for e in comparison.entries if e.allocation and e.allocation.certified]
    if certified:
        notes.append(f"An independent check confirmed the guarantee of {' and '.join(certified)}.")
    headings = ["algorithm", "guarantee", "worst ratio", "EF1", "EFX", "total value", "seconds"]
    return View(headings, rows, [1, 2, 5, 6], notes)


def _share_heading(shares: Sequence[Share]) -> str:
    return "share" if all(share.exact for share in shares) else "share (bounds)"
