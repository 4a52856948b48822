"""Verdicts as coloured chips, and their legend."""

from collections.abc import Sequence

from _build.markup import relative
from _build.scopes import REACHES, TIMES, Reach, largest, reach, short
from _build.verdicts import Entry

_SAMPLES: dict[Reach, str] = {"all": "all sizes", "items": f"3{TIMES}any", "fixed": f"3{TIMES}7"}
_COQ = '<span class="chip coq">Coq</span>'
_OTHERS = {
    "refuted": "false, with a counterexample",
    "stale": "stored for an older form of the claim",
    "not run": "declared, with no result",
}


def chip(text: str, look: str) -> str:
    return f'<span class="chip {look.replace(" ", "-")}">{text}</span>'


def look_of(entry: Entry) -> str:
    return f"reach-{reach(entry.scope)}" if entry.status == "proved" else entry.status


def every_scope(entries: Sequence[Entry]) -> str:
    """Write a line for each verdict, with a chip for each of its scopes."""
    lines: dict[str, list[str]] = {}
    for entry in entries:
        ratio = "" if entry.scope.ratio is None else f" at {entry.scope.ratio}"
        lines.setdefault(entry.status, []).append(chip(short(entry.scope) + ratio, look_of(entry)))
    return "<br>".join(f"<b>{status}</b> {' '.join(chips)}" for status, chips in lines.items())


def widest(entries: Sequence[Entry]) -> str:
    """Make one chip: for the refutation, or else the widest proof, or else why there is neither."""
    statuses = [entry.status for entry in entries]
    if "refuted" in statuses or "proved" not in statuses:
        status = "refuted" if "refuted" in statuses else next(iter(statuses), "not run")
        return chip(status, status)
    scopes = largest([entry.scope for entry in entries if entry.status == "proved"])
    sizes = ", ".join(dict.fromkeys(map(short, scopes)))
    return chip(f"proved: {sizes}", f"reach-{reach(*scopes)}")


def coq_mark(entries: Sequence[Entry]) -> str:
    """Return the Coq chip if Coq has checked a result that is up to date, and otherwise ""."""
    current = (entry.result for entry in entries if entry.result and not entry.stale)
    return _COQ if any("Coq" in result.checked_by for result in current) else ""


def legend(page: str) -> str:
    keys = [f"{chip(text, f'reach-{r}')} proved with {REACHES[r]}" for r, text in _SAMPLES.items()]
    keys.append(f"{_COQ} also checked by Coq")
    keys += [f"{chip(status, status)} {meaning}" for status, meaning in _OTHERS.items()]
    keys.append(f'<a href="{relative("reference/verdicts.html", page)}">What a verdict means</a>')
    return f'<p class="legend">{" ".join(f"<span>{key}</span>" for key in keys)}</p>'
