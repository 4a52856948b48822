"""Options of the commands that run a solver."""

import re
from pathlib import Path
from typing import Annotated

import typer

from fairmms import InputError
from fairmms.core.atomic_file import refuse_unwritable

Ratio = Annotated[
    str | None, typer.Option(metavar="R", help="A fraction, or an expression in n: 2n/(3n-1).")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="K", min=1, help="Processes; by default, one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


def check_writable(target: Path | None, *inputs: str | Path | None) -> None:
    """Refuse a target that cannot be written, is a Python file, or is one of the inputs.

    Commands call this before their work starts. An input may have the form `file.py:name`.
    """
    if target is None:
        return
    refuse_unwritable(target)
    files = (Path(re.sub(r"(?<=\.py):.*", "", str(entry))) for entry in inputs if entry)
    if target.suffix == ".py" or any(target.resolve() == file.resolve() for file in files):
        raise InputError(f"will not overwrite {target}; name another file")
