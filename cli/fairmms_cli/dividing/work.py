"""The slow or foreign steps that commands share: finding shares, and running a user's code."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from typing import Annotated

import typer

from fairmms import Instance, Share, maximin_shares
from fairmms_cli.progress import progress

TIME_LIMIT = 10.0
"""Seconds of search when no flag says otherwise. Bounds are true, so stopping is safe."""


Weights = Annotated[
    str | None,
    typer.Option(metavar="W,W,...", help="Each agent's entitlement; by default they are equal."),
]
Cap = Annotated[
    int | None,
    typer.Option(
        metavar="K", min=1, help="The most items in a bundle, in a share's partition too."
    ),
]
Feasible = Annotated[
    str | None,
    typer.Option(
        metavar="FILE.py:F",
        help="Only bundles that F accepts, in a share's partition too. "
        "F takes a frozenset of item indices, from 0.",
    ),
]


def find_shares(
    instance: Instance,
    time_limit: float,
    search: Callable[..., Sequence[Share]] = maximin_shares,
    **options: object,
) -> Sequence[Share]:
    """Run a search for the agents' shares, with a line of progress."""

    def text(found: int) -> str:
        return f"{found:,} of {len(instance.agents):,} shares found; Ctrl-C settles for bounds"

    with printing_to_stderr(), progress(text(0)) as tell:
        return search(
            instance, time_limit=time_limit, progress=lambda found: tell(text(found)), **options
        )


@contextmanager
def printing_to_stderr() -> Iterator[None]:
    """Keep standard output for the result, whatever a user's code or its solver prints."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)
