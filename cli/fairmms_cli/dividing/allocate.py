"""`fairmms allocate`."""

import time
from fractions import Fraction
from typing import Annotated, Any

import typer

import fairmms
from fairmms import Allocation, CertificationError, InputError
from fairmms.core.choice import Guide, guided
from fairmms.core.phrases import guarantee_text, heading_text
from fairmms.render.documents import allocation_document
from fairmms.render.views import bundles_view
from fairmms.running import catalogue
from fairmms.running.auditing import judge
from fairmms.user_code.origin import describe_crash
from fairmms_cli.dividing.output import Output, check_output, write_output
from fairmms_cli.dividing.source import InputFile, Loaded, reads_file
from fairmms_cli.dividing.work import (
    TIME_LIMIT,
    Cap,
    Feasible,
    Weights,
    find_shares,
    printing_to_stderr,
)
from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.show import show, show_lines
from fairmms_cli.terminal import print_json

_BUILT_IN = list(dict.fromkeys(each.name for each in (*catalogue.BUILT_IN, *catalogue.FOR_RULES)))


@reads_file
def allocate(
    source: InputFile,
    *,
    algorithm: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"{', '.join(_BUILT_IN)}, or file.py:function. "
            "The default is the paper's, or one that heeds the weights and the constraints.",
        ),
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Tell each step.")] = False,
    strict_floats: Annotated[
        bool,
        typer.Option("--strict-floats", help="In your function, let floats round as in Python."),
    ] = False,
    weights: Weights = None,
    cap: Cap = None,
    feasible: Feasible = None,
    time_limit: TimeLimit = TIME_LIMIT,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Divide the items, and show each agent's value against her maximin share."""
    check_output(output, source.file)
    loaded = source.load()
    limit, start = time_limit or TIME_LIMIT, time.monotonic()
    options = {"weights": weights, "cap": cap, "feasible": feasible, "strict_floats": strict_floats}
    allocation = _run(loaded, algorithm, trace=explain, time_limit=limit, **options)
    instance, setting = allocation.instance, allocation.setting
    # An algorithm may use up the limit, and the table still needs shares.
    left = max(limit - (time.monotonic() - start), limit / 4)
    shares = find_shares(instance, left, **setting.keywords())
    document = allocation_document(allocation, shares, steps=explain)
    promise = guarantee_text(allocation.guarantee, instance.kind, setting, allocation.ensures)
    summary = [
        f"{heading_text(instance, setting)}, by {allocation.algorithm}",
        f"{promise} Certified." if allocation.certified else promise,
        *(f"Caveat: {caveat}" for caveat in allocation.caveats),
    ]

    def report() -> str:
        from fairmms.render.report import html_report

        return html_report(
            judge(instance, allocation.bundles, shares, Fraction(1), setting=setting),
            document,
            title=f"Allocation of {source.name}",
            summary=summary,
            warnings=loaded.warnings,
            guarantee=allocation.guarantee,
        )

    if output:
        with progress(f"writing {output}"):
            write_output(output, document, (instance, allocation.bundles, shares), report)
    if as_json:
        print_json(document)
        return
    show_lines([*summary, ""])
    if explain:
        steps = [f"{at}. {step}" for at, step in enumerate(document["steps"], start=1)]
        show_lines([*(steps or ["The algorithm recorded no steps."]), ""])
    show(bundles_view(instance, allocation.bundles, shares))


def _run(loaded: Loaded, algorithm: str | None, **options: Any) -> Allocation:
    """Allocate the items, and report a crash in a user's algorithm as bad input."""
    # A saved counterexample holds the choices that led its algorithm astray.
    guide = Guide(loaded.choices) if algorithm and loaded.choices else None
    try:
        with printing_to_stderr(), progress("allocating"), guided(guide):
            return fairmms.allocate(loaded.instance, algorithm=algorithm, **options)
    except (Exception, SystemExit) as error:
        if isinstance(error, InputError | CertificationError) or algorithm in (None, *_BUILT_IN):
            raise
        raise InputError(f"{algorithm} crashed: {describe_crash(error)}") from None
