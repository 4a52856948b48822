"""`--output`: the file's suffix picks the format."""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from fairmms import InputError, Instance, Share
from fairmms.core.atomic_file import refuse_unwritable
from fairmms.core.instance import Bundles
from fairmms.formats import write_atomically
from fairmms.render.documents import Document
from fairmms.render.latex import latex_table
from fairmms.render.spreadsheet import allocation_csv

Output = Annotated[
    str | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Also write a .json, .csv, .html or .tex file."
    ),
]


def check_output(output: str | None, *inputs: str) -> None:
    """Refuse an output file that has an unknown suffix, cannot be written, or is an input.

    This runs before the work starts, and knows an input under any of its names.
    """
    if output is None:
        return
    path = Path(output)
    for file in inputs:
        with suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(0) if file == "-" else Path(file).stat()):
                raise InputError(f"--output {output} would replace the input; choose another name")
    if path.suffix.lower() not in (".json", ".csv", ".html", ".htm", ".tex"):
        raise InputError(f"--output {output}: the name must end in .json, .csv, .html or .tex")
    refuse_unwritable(output)


def write_output(
    output: str,
    document: Document,
    result: tuple[Instance, Bundles, Sequence[Share]],
    report: Callable[[], str],
) -> None:
    suffix = Path(output).suffix.lower()
    if suffix == ".json":
        text = json.dumps(document, indent=2) + "\n"
    elif suffix == ".tex":
        text = latex_table(*result[:2])
    else:
        text = allocation_csv(*result) if suffix == ".csv" else report()
    write_atomically(output, text)
