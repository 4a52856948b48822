"""Claims of the ledger as the chapters show them, and tables of values."""

from collections import Counter
from string import ascii_uppercase as NAMES

from mkdocs.exceptions import PluginError

from _build.chips import coq_mark, every_scope
from _build.markup import claim_link, compact, fenced, plain, table
from _build.scopes import largest, short
from _build.verdicts import Ledger
from fairmms_proofs import Claim


def verdicts(ledger: Ledger, page: str, *names: str) -> str:
    """Show each claim with its statement, and its scopes by verdict."""
    cards = [
        f'<div class="claim" markdown>\n{claim_link(claim.name, page)} {place(claim)} '
        f"{coq_mark(ledger.entries[claim.name])}<br>\n"
        f"{plain(claim.statement)}<br>\n{every_scope(ledger.entries[claim.name])}\n</div>"
        for claim in map(ledger.claims.__getitem__, names)
    ]
    return "\n\n".join(cards)


def proved(ledger: Ledger, page: str, name: str) -> str:
    """Show the largest sizes at which a claim is proved, as a link to it."""
    sizes = ", ".join(map(short, largest(ledger.proved(name)))) or "no current proof"
    return claim_link(name, page).replace(f"`{name}`", sizes)


def tally(ledger: Ledger, page: str) -> str:
    counts = Counter(entry.status for entries in ledger.entries.values() for entry in entries)
    told = ", ".join(f"{number} {status}" for status, number in counts.most_common())
    return f"{len(ledger.claims)} claims in {counts.total()} scopes: {told}"


def erratum(ledger: Ledger, page: str, name: str, repair: str | None = None) -> str:
    """Show a false statement, the command that refutes it, the counterexample, and the repair.

    The repair is shown in full if it is named, and otherwise as a link.
    """
    claim = ledger.claims[name]
    if claim.repair is None or repair not in (None, claim.repair):
        raise PluginError(f"{page}: the repair of {name} is {claim.repair}")
    found = [r.counterexample for r in ledger.results(name) if r.counterexample][:1]
    shown = "\n".join([f"$ fairmms prove {name}", *(f"...\n{each}" for each in found)])
    parts = [verdicts(ledger, page, name), fenced(shown, "console")]
    parts.append(
        verdicts(ledger, page, repair) if repair else f"See {claim_link(claim.repair, page)}."
    )
    return "\n\n".join(parts)


def former_names(ledger: Ledger, page: str) -> str:
    rows = (
        [f"`{former}`", claim_link(name, page)]
        for name, claim in ledger.claims.items()
        for former in claim.former_names
    )
    return table(["Former name", "Name"], rows)


def values(*rows: str) -> str:
    """Make a table from rows of values with commas between them. A single row is everyone's."""
    cells = [row.replace("-", "&minus;").split(",") for row in rows]
    if len(set(map(len, cells))) != 1:
        raise PluginError(f"the rows {' '.join(rows)} are not equally long")
    agents = NAMES if len(rows) > 1 else ["Everyone"]
    named = ([agent, *row] for agent, row in zip(agents, cells, strict=False))
    return compact(table(["Item", *map(str, range(len(cells[0])))], named))


def place(claim: Claim) -> str:
    """Say where in the paper a claim belongs, after its kind if it is an erratum."""
    told = ": ".join(filter(None, [claim.category, ", ".join(claim.paper)]))
    return f'<span class="place">{told}</span>' if told else ""
