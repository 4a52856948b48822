"""Show the results of claims, a row for each."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from fairmms.core.phrases import counted
from fairmms.render.views import View
from fairmms_cli.show import show
from fairmms_proofs import Claim, Result, Scope
from fairmms_proofs.paper import CLAIMS
from fairmms_proofs.paper.end_to_end import theorems_checked

Entry = TypeVar("Entry", Claim, Result)

WIDTH = 80
_ASSUMED = "assumption: "
_LEDGER = {name: c for c in CLAIMS for name in (c.name, *c.former_names)}
GROUPS = {
    "true": "The paper's results, their steps and examples, and the shipped code",
    "error": "Errors in the paper that matter, each shown by a counterexample",
    "slip": "Slips in single lines of its proofs, which leave the results standing",
    "pitfall": "Pitfalls for implementers, where the paper is right",
    "false": "Statements that are false on purpose, such as faults planted in our code",
}


def grouped(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    """Group the entries by their key in `GROUPS`, in that order. Empty groups are left out."""
    groups: dict[str, list[Entry]] = {key: [] for key in GROUPS}
    for entry in entries:
        groups[entry.category or ("true" if entry.expected == "proved" else "false")].append(entry)
    return {key: group for key, group in groups.items() if group}


def show_named(results: Sequence[Result]) -> None:
    """Print the claims that were asked for, with every counterexample and all that is trusted."""
    rows = [[r.claim, str(r.scope), _verdict(r), *_work(r)] for r in results]
    table = View(["claim", "scope", "verdict", "checked by", "time"], rows, numeric=[4])
    show(table, *details(results), *_trust(results), closing(results))


def show_all(results: Sequence[Result]) -> None:
    """Print a table for each group, and the details of whatever is unexpected."""
    parts: list[View | str] = []
    for key, group in grouped(results).items():
        rows = [[r.claim, short_scope(r.scope), plain_verdict(r), *_work(r)] for r in group]
        headings = ["claim", "agents x items", "verdict", "by", "time"]
        parts += [f"{GROUPS[key]}:", View(headings, rows, numeric=[4])]
    parts += details([r for r in results if not r.as_expected])
    show(*parts, *_trust(results), closing(results))


def details(results: Sequence[Result]) -> Iterator[str]:
    """Yield a paragraph for each counterexample, unexpected proof and reason for no verdict."""
    undecided: dict[str, list[str]] = {}
    for result in results:
        name = f"{result.claim} ({result.scope})"
        if result.verdict == "undecided":
            undecided.setdefault(result.reason, []).append(name)
        elif result.counterexample:
            told = [result.note] if result.note else []
            if result.category and (claim := _LEDGER.get(result.claim)):
                told.append(f"What is refuted: {claim.statement}")
            yield "\n".join(
                [*map(wrapped, told), f"{name} fails here:", str(result.counterexample)]
            )
        elif not result.as_expected:
            yield wrapped(f"{name} is {result.verdict}, but was expected to be {result.expected}.")
    for reason, names in undecided.items():
        if len(names) == 1:
            yield wrapped(f"Undecided, {names[0]}: {reason}")
        else:
            which = ", ".join(dict.fromkeys(name.partition(" (")[0] for name in names))
            yield wrapped(f"Undecided, {len(names)} claims: {reason}") + "\n" + wrapped(which, "  ")


def trusted_lines(results: Sequence[Result], *, assumptions: bool = False) -> list[str]:
    """List under a heading the steps that stay on paper, or else what the proofs assume."""
    steps = dict.fromkeys(step for result in results for step in result.trusted)
    shown = [s.removeprefix(_ASSUMED) for s in steps if s.startswith(_ASSUMED) == assumptions]
    heading = (
        "Assumed of the instance and the run:" if assumptions else "Trusted, beside the solvers:"
    )
    return [heading, *(wrapped(step, "- ", "  ") for step in shown)] if shown else []


def closing(results: Sequence[Result]) -> str:
    """Write the last line, with one on Theorems.v before it if Coq has accepted that file."""
    if checked := theorems_checked(results):
        told = (
            f"Coq also accepts Theorems.v, with the algorithms as functions: {', '.join(checked)}."
        )
        return f"{wrapped(told)}\n{_tally(results)}"
    return _tally(results)


def _tally(results: Sequence[Result]) -> str:
    """Count the verdicts, and the unexpected ones by kind. A refutation can be expected."""
    verdicts = [result.verdict for result in results if not result.as_expected]
    if not verdicts:
        return f"{counted(len(results), 'verdict')}; all as expected."
    tally = ", ".join(f"{verdicts.count(verdict)} {verdict}" for verdict in sorted(set(verdicts)))
    return f"{counted(len(results), 'verdict')}; {len(verdicts)} not as expected: {tally}."


def plain_verdict(result: Result) -> str:
    """Return the verdict, in capitals if it is not the expected one."""
    return result.verdict if result.as_expected else result.verdict.upper()


def short_scope(scope: Scope) -> str:
    """Write the scope as agents x items, with its ratio if it has one."""
    sizes = [size for size in (scope.agents, scope.items) if size is not None]
    if len(sizes) < 2 or sizes == ["any", "any"]:
        text = str(Scope(scope.agents, scope.items)).replace("any number of", "any")
    else:
        text = f"{scope.agents} x {scope.items}"
    return text if scope.ratio is None else f"{text}, {scope.ratio}"


def wrapped(text: str, first: str = "", later: str | None = None) -> str:
    """Wrap text to `WIDTH`, with the indent `first` on its first line and `later` after that.

    Each further line of the text starts a new line, and is indented more.
    """
    later = first if later is None else later
    fill = partial(textwrap.fill, width=WIDTH, break_on_hyphens=False)
    opening, *rest = text.split("\n")
    lines = [
        fill(line, initial_indent=f"{later}  ", subsequent_indent=f"{later}    ") for line in rest
    ]
    return "\n".join([fill(opening, initial_indent=first, subsequent_indent=later), *lines])


def _trust(results: Sequence[Result]) -> Iterable[str]:
    return filter(None, ("\n".join(trusted_lines(results, assumptions=a)) for a in (False, True)))


def _verdict(result: Result) -> str:
    if result.as_expected and result.verdict == "refuted":
        return "refuted, as expected" + (f" ({result.category})" if result.category else "")
    return plain_verdict(result)


def _work(result: Result) -> list[str]:
    return [", ".join(result.checked_by), f"{result.seconds:.1f} s"]
