"""What every command prints with. Results go to standard output, all else to standard error."""

import json
import sys
from collections.abc import Mapping
from enum import IntEnum
from typing import TYPE_CHECKING

from fairmms.core.phrases import printable

if TYPE_CHECKING:
    from rich.console import Console


class Status(IntEnum):
    """Exit statuses."""

    DONE = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def console(*, stderr: bool = False) -> "Console":
    """Make a console that reads no markup in names, and does not wrap lines for a pipe."""
    from rich.console import Console

    piped = not (sys.stderr if stderr else sys.stdout).isatty()
    return Console(
        stderr=stderr, markup=False, emoji=False, highlight=False, width=1000 if piped else None
    )


def print_json(document: Mapping[str, object]) -> None:
    print(json.dumps(document, indent=2))


def complain(label: str, message: object) -> None:
    """Print a labelled message as one line on standard error."""
    print(f"{label}: {printable(message)}", file=sys.stderr)
