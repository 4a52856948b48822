"""`fairmms check` and `fairmms worst-case`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.proving.options import Jobs, Ratio, Scheduler, check_writable
from fairmms_cli.proving.setting import with_setting
from fairmms_cli.show import show
from fairmms_cli.terminal import Status, print_json

if TYPE_CHECKING:
    from fairmms_proofs import Check

Algorithm = Annotated[str, typer.Argument(help="A built-in name, or file.py:function.")]
Agents = Annotated[int, typer.Option(metavar="N", help="The number of agents.")]
Items = Annotated[int, typer.Option(metavar="M", help="The number of items.")]
Assume = Annotated[
    str | None,
    typer.Option(metavar="FILE.py:F", help="Only the instances for which f(values) is true."),
]
Save = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write the instance found, as JSON or as a .tex table."),
]
Seed = Annotated[
    int, typer.Option(metavar="S", help="Starts the search for bad instances; it repeats a run.")
]
StrictFloats = Annotated[
    bool,
    typer.Option(
        "--strict-floats",
        help="Let floats round as in Python; arithmetic between a float and a value is then "
        "undecided.",
    ),
]
_OPEN = "The number of %s. Without it, many sizes are tried."
NOTIONS = (
    "ef, ef1, efx, eefx, proportional, prop1, propx, mms, pmms, gmms, aps, pareto, "
    "or file.py:f for a predicate f(values, bundles)."
)
_CLAIMS = f"{NOTIONS} Also ex-ante-ef, ex-ante-proportional or truthful. Join several by +."
_STATUS = {"proved": Status.DONE, "refuted": Status.REFUTED, "undecided": Status.UNDECIDED}


@with_setting
def check(
    algorithm: Algorithm,
    agents: Annotated[int | None, typer.Option(metavar="N", help=_OPEN % "agents")] = None,
    items: Annotated[int | None, typer.Option(metavar="M", help=_OPEN % "items")] = None,
    claim: Annotated[str, typer.Option(metavar="CLAIM[+CLAIM]", help=_CLAIMS)] = "mms",
    ratio: Ratio = None,
    assume: Assume = None,
    save: Save = None,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    seed: Seed = 0,
    strict_floats: StrictFloats = False,
    json: Json = False,
    **setting: Any,
) -> None:
    """Prove or refute a claim about an algorithm, for all valuations of one size.

    Beside the proof runs a search for bad instances, which reaches far larger sizes. Your file is
    run as ordinary Python.
    """
    import fairmms_proofs

    check_writable(save, algorithm, claim, assume)
    instances = {"assume": assume, "strict_floats": strict_floats, **setting}
    work = {"time_limit": time_limit, "jobs": jobs, "scheduler": scheduler, "seed": seed}
    size = {"agents": agents, "items": items}
    options = {"claim": claim, "ratio": ratio, **size, **instances, **work}
    _run(fairmms_proofs.check, algorithm, options, save, json)


@with_setting
def worst_case(
    algorithm: Algorithm,
    agents: Agents,
    items: Items,
    assume: Assume = None,
    save: Save = None,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    seed: Seed = 0,
    strict_floats: StrictFloats = False,
    json: Json = False,
    **setting: Any,
) -> None:
    """Find an algorithm's exact worst share ratio at one size.

    Your file is run as ordinary Python.
    """
    import fairmms_proofs

    check_writable(save, algorithm, assume)
    instances = {"assume": assume, "strict_floats": strict_floats, **setting}
    work = {"time_limit": time_limit, "jobs": jobs, "scheduler": scheduler, "seed": seed}
    options = {"agents": agents, "items": items, **instances, **work}
    _run(fairmms_proofs.worst_case, algorithm, options, save, json)


def _run(
    checker: "Callable[..., Check]",
    algorithm: str,
    options: dict[str, Any],
    save: Path | None,
    json: bool,
) -> None:
    """Run the checker with a line of progress, and report its result and how to replay it."""
    with progress("searching") as update:
        result = checker(
            algorithm, progress=lambda n: update(f"searching; {n:,} paths followed"), **options
        )
    strict = " --strict-floats" if options["strict_floats"] else ""
    replay = f"fairmms allocate {save} --algorithm {algorithm}{strict}"
    found = result.counterexample
    if found and "PYTHONHASHSEED" in result.reason:
        replay = f"PYTHONHASHSEED={found.hash_seed} {replay}"
    is_one_run = found and not found.lottery and found.random_seed is None
    report(result, save, json, f"Replay it with: {replay}" if is_one_run else "")


def report(result: "Check", save: Path | None, json: bool, once_saved: str = "") -> None:
    """Save the counterexample, print the result, and exit with its status."""
    saving = save is not None and result.counterexample is not None
    if save and saving:
        result.save(save)
    if json:
        print_json(result.to_json())
    elif saving and once_saved:
        show(str(result), once_saved)
    else:
        show(str(result))
    raise typer.Exit(_STATUS[result.verdict])
