"""`fairmms compare`."""

from typing import Annotated

import typer

import fairmms
from fairmms.core.phrases import heading_text
from fairmms.render.documents import comparison_document
from fairmms.render.views import comparison_view
from fairmms_cli.dividing.source import InputFile, reads_file
from fairmms_cli.dividing.work import TIME_LIMIT, Cap, Feasible, Weights, printing_to_stderr
from fairmms_cli.options import Json, TimeLimit
from fairmms_cli.progress import progress
from fairmms_cli.show import show
from fairmms_cli.terminal import print_json


@reads_file
def compare(
    source: InputFile,
    *,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Also run file.py:function. Repeatable."),
    ] = None,
    weights: Weights = None,
    cap: Cap = None,
    feasible: Feasible = None,
    time_limit: TimeLimit = TIME_LIMIT,
    as_json: Json = False,
) -> None:
    """Run every algorithm that applies, side by side. The time limit is for each."""
    instance = source.load().instance
    with printing_to_stderr(), progress("finding shares; Ctrl-C settles for bounds") as tell:
        comparison = fairmms.compare(
            instance,
            also=algorithm or (),
            weights=weights,
            cap=cap,
            feasible=feasible,
            time_limit=time_limit,
            progress=lambda name: tell(f"running {name}; Ctrl-C moves on"),
        )
    if as_json:
        print_json(comparison_document(comparison))
    else:
        show(heading_text(instance, comparison.setting), comparison_view(comparison))
