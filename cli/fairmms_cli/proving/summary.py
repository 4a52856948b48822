"""A whole profile on one screen: a line for each headline, and counts for the rest."""

from collections.abc import Sequence

from fairmms.render.views import View
from fairmms_cli.proving.ledger import (
    GROUPS,
    closing,
    details,
    grouped,
    plain_verdict,
    short_scope,
    trusted_lines,
    wrapped,
)
from fairmms_cli.show import show
from fairmms_proofs import Claim, Result
from fairmms_proofs.paper import CLAIMS

LINES = 30
_MORE = 'For every verdict, add --all. For one in full: fairmms prove "Theorem 1"'


def show_summary(results: Sequence[Result]) -> None:
    """Print a summary that fits in `LINES` lines, and then anything unexpected in full."""
    claims = [claim for claim in CLAIMS if claim.headline]
    headlines = [_widest(claim, results) for claim in claims]
    rows = list(map(_row, claims, headlines))
    counts = _counts([r for r in results if r.as_expected and r not in headlines])
    ending = f"{_MORE}\n{closing(results)}"
    room = LINES - (len(rows) + 2) - (len(counts) + 1) - (len(ending.splitlines()) + 1)
    parts: list[View | str] = [
        View(["paper", "claim", "verdict", "scope", "checked by"], rows),
        "\n".join(counts),
        "\n".join(_fitted(trusted_lines(results), room)),
        *details([result for result in results if not result.as_expected]),
    ]
    show(*filter(None, parts), ending)


def _widest(claim: Claim, results: Sequence[Result]) -> Result:
    """Pick the result to show for a claim: an unexpected one, or else the one that covers most."""

    def weight(result: Result) -> tuple[object, ...]:
        sizes = (result.scope.agents, result.scope.items)
        return not result.as_expected, sizes.count("any"), [s for s in sizes if type(s) is int]

    return max((result for result in results if result.claim == claim.name), key=weight)


def _row(claim: Claim, result: Result) -> list[str]:
    place = claim.paper[-1] if claim.paper else ""
    checkers = ", ".join(result.checked_by)
    return [place, claim.headline, plain_verdict(result), short_scope(result.scope), checkers]


def _counts(results: Sequence[Result]) -> list[str]:
    groups, lines = grouped(results), []
    if proved := groups.pop("true", None):
        lines += ["Also proved:", f"{len(proved):4}  Steps, examples, fixed sizes and shipped code"]
    if groups:
        lines.append("Counterexamples found where they were expected:")
    return lines + [f"{len({r.claim for r in g}):4}  {GROUPS[key]}" for key, g in groups.items()]


def _fitted(entries: list[str], room: int) -> list[str]:
    """Drop entries from the end until they fit in `room` lines, and say how many are left out."""
    kept = list(entries)
    while len(kept) > 1 and sum(e.count("\n") + 1 for e in kept) + (kept != entries) > room:
        kept.pop()
    left_out = len(entries) - len(kept)
    if left_out:
        kept.append(wrapped(f"and {left_out} more, which --all shows", "- "))
    return kept
