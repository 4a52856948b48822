"""`fairmms prove`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fairmms import InputError
from fairmms.core.atomic_file import write_atomically
from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.proving.options import Jobs, Ratio, Scheduler, check_writable
from fairmms_cli.terminal import Status, complain, print_json

if TYPE_CHECKING:
    from fairmms_proofs import Result
    from fairmms_proofs.ledger.runner import Progress

_CLAIMS = 'Names, places in the paper ("Theorem 1"), or Python files of claims. By default, all.'


def prove(
    claims: Annotated[list[str] | None, typer.Argument(metavar="[CLAIM]...", help=_CLAIMS)] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the claims; run none.")] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Show every verdict, in place of the summary.")
    ] = False,
    agents: Annotated[str | None, typer.Option(metavar="N", help="A number, or any.")] = None,
    items: Annotated[str | None, typer.Option(metavar="M", help="A number, or any.")] = None,
    ratio: Ratio = None,
    profile: Annotated[
        str, typer.Option(metavar="quick|ci|deep", help="How large the sizes get.")
    ] = "quick",
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    solver: Annotated[
        str, typer.Option(metavar="z3|cvc5", help="Who decides the SMT obligations.")
    ] = "z3",
    export: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the obligations as SMT-LIB 2 files.")
    ] = None,
    coq: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Write the proofs and Theorems.v for Coq, and have it check them."
        ),
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    store: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the results one to a line, without timings."),
    ] = None,
    resume: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Note decided obligations here, and skip those noted."),
    ] = None,
    scheduler: Scheduler = None,
    json: Json = False,
) -> None:
    """Decide the claims of the ledger. Exits 0 when each verdict is the expected one."""
    import fairmms_proofs
    from fairmms_cli.proving.ledger import show_all, show_named
    from fairmms_cli.proving.listing import show_claims
    from fairmms_cli.proving.summary import show_summary
    from fairmms_proofs.ledger.results import results_to_json
    from fairmms_proofs.selection import find_claims

    names = claims or []
    if listing:
        chosen, known = find_claims(names)
        show_claims(chosen or list(known.values()), json)
        return
    check_writable(junit, resume, *names)
    check_writable(store, resume, junit, *names)
    if store is not None and store.is_file() and store.stat().st_size:
        fairmms_proofs.read_results(store)  # Replace nothing but results.
    options: dict[str, Any] = {
        "agents": _size(agents, "agents"),
        "items": _size(items, "items"),
        "profile": profile,
    }
    with progress("building the arguments") as update:
        results = fairmms_proofs.prove(
            *names,
            **options,
            ratio=ratio,
            time_limit=time_limit,
            jobs=jobs,
            solver=solver,
            export=export,
            coq=coq,
            resume=resume,
            scheduler=scheduler,
            progress=lambda state: update(_progress_line(state)),
        )
    try:
        _write(results, junit, store)
    finally:  # If a file cannot be written, the results are still shown.
        if json:
            print_json(results_to_json(results))
        elif names or agents or items:
            show_named(results)
        else:
            (show_all if everything else show_summary)(results)
    unexpected = {result.verdict for result in results if not result.as_expected}
    if unexpected:
        raise typer.Exit(Status.UNDECIDED if unexpected == {"undecided"} else Status.REFUTED)


def _write(results: "list[Result]", junit: Path | None, store: Path | None) -> None:
    from fairmms_proofs.ledger.export import junit_xml
    from fairmms_proofs.ledger.results import stored_text

    if junit is not None:
        write_atomically(junit, junit_xml(results))
    if store is not None and all(result.as_expected for result in results):
        write_atomically(store, stored_text(results))
    elif store is not None:
        complain("warning", f"{store} was not written, since not every verdict is as expected")


def _size(text: str | None, noun: str) -> int | str | None:
    if text in (None, "any"):
        return text
    try:
        return int(str(text))
    except ValueError:
        raise InputError(f"--{noun} takes a whole number or 'any', not {text!r}") from None


def _progress_line(state: "Progress") -> str:
    done = f"{state.claims_done} of {state.claims} verdicts, {state.steps_done} obligations"
    return f"{done}; {state.latest}"
