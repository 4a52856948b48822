"""The whole ledger: a summary, each claim folded in its group, and what the proofs trust."""

from collections import Counter
from collections.abc import Iterator

from _build import ROOT
from _build.chips import chip, coq_mark, look_of, widest
from _build.formulas.facts import assumed_by, deduction_of, folded_assumptions
from _build.groups import grouped
from _build.markup import claim_link, plain, relative, table
from _build.scopes import reach
from _build.sources import declaration, source_link, statement_of
from _build.tables import place
from _build.verdicts import Entry, Ledger
from fairmms_proofs import Claim
from fairmms_proofs.kernel import Fact

_STANDINGS = {
    "reach-all": "proved outright",
    "reach-items": "proved for fixed agents",
    "reach-fixed": "proved at fixed sizes",
    "refuted": "refuted, as expected",
    "reach-none": "stale or not run",
}


def summary(ledger: Ledger, page: str) -> str:
    """Make a table with a row for each group, which counts its claims by their standing."""

    def standing(claim: Claim) -> str:
        refuted = any(result.verdict == "refuted" for result in ledger.results(claim.name))
        return "refuted" if refuted else f"reach-{reach(*ledger.proved(claim.name))}"

    rows = []
    for group, claims in grouped(ledger.claims.values()).items():
        counts = Counter(map(standing, claims))
        chips = (chip(f"{counts[k]} {words}", k) for k, words in _STANDINGS.items() if counts[k])
        main = claim_link(claims[0].name, page) if group.anchor.startswith("theorem") else ""
        rows.append([f"[{group.title}](#{group.anchor})", main, " ".join(chips)])
    return table(["Group", "The theorem itself", "Claims"], rows)


def every_verdict(ledger: Ledger, page: str) -> str:
    parts = []
    for group, claims in grouped(ledger.claims.values()).items():
        parts.append(f"## {group.title} {{#{group.anchor}}}")
        title = (ROOT / "docs" / group.page).read_text(encoding="utf-8").splitlines()[0]
        parts.append(f"See [{title.removeprefix('# ')}]({relative(group.page, page)}).")
        parts += (_folded(ledger, page, claim) for claim in claims)
    return "\n\n".join(parts)


def trusted(ledger: Ledger, page: str) -> str:
    """List the steps that stay on paper, and by group what the proofs for all sizes assume."""
    users: dict[str, dict[str, None]] = {}
    for result in ledger.results():
        for step in result.trusted:
            if not step.startswith("assumption: "):
                users.setdefault(step, {})[claim_link(result.claim, page)] = None
    rows = ([plain(step), _some(list(links))] for step, links in users.items())
    parts = [table(["Step that stays on paper", "Used by"], rows)]
    for group, claims in grouped(ledger.claims.values()).items():
        assumers: dict[Fact, list[str]] = {}
        for claim in claims:
            for fact in assumed_by(claim):
                assumers.setdefault(fact, []).append(claim_link(claim.name, page))
        remarks = {f: f"<small>For {', '.join(links)}.</small>" for f, links in assumers.items()}
        if remarks:
            count = f"{len(remarks)} assumption{'s' * (len(remarks) > 1)}"
            parts.append(folded_assumptions(f"{group.title} ({count})", remarks))
    return "\n\n".join(parts)


def _some(links: list[str]) -> str:
    if len(links) <= 4:
        return ", ".join(links)
    return f"{', '.join(links[:3])} and {len(links) - 3} more"


def _folded(ledger: Ledger, page: str, claim: Claim) -> str:
    entries = ledger.entries[claim.name]
    head = f"<code>{claim.name}</code> {place(claim)} {widest(entries)} {coq_mark(entries)}"
    summary = f"<summary>{head}<br>{plain(claim.statement)}</summary>"
    rows = table(["Scope", "Verdict", "Checked by", "Steps", "Result from"], map(_row, entries))
    about = " ".join(_about(ledger, page, claim))
    opening = f'<details class="entry" id="{claim.name}" markdown>'
    return f"{opening}\n{summary}\n\n{about}\n\n{rows}\n\n</details>"


def _about(ledger: Ledger, page: str, claim: Claim) -> Iterator[str]:
    if claim.note:
        yield f"**{plain(claim.note)}**"
    if premises := dict.fromkeys(p for r in ledger.results(claim.name) for p, _ in r.rests_on):
        yield f"Rests on {', '.join(claim_link(premise, page) for premise in premises)}."
    if claim.repair:
        yield f"What holds instead is {claim_link(claim.repair, page)}."
    if found := declaration(claim):
        file, line = found
        yield f"Declared in {source_link(file, page, line)}."
    if (deduction := deduction_of(claim)) and (stated := statement_of(deduction.facts[0])):
        yield f"Its proof for all sizes ends in {source_link(stated[0], page, stated[1])}."


def _row(entry: Entry) -> list[str]:
    start = [str(entry.scope), chip(entry.status, look_of(entry))]
    if entry.result is None:
        return [*start, "", "", ""]
    checkers = "" if entry.stale else ", ".join(entry.result.checked_by)
    origin = "the stored file" if entry.stored else "this build"
    return [*start, checkers, str(len(entry.result.obligations)), origin]
