"""The fields of the playground's form. Each is named for its flag, and read from the command."""

from functools import cache
from typing import Any

import typer

from fairmms_cli.app import build_app
from fairmms_cli.help import sections


@cache
def switches() -> dict[str, str]:
    """The flags of a setting that take no value, with what each means."""
    group: Any = typer.main.get_command(build_app())
    check = group.commands["check"]
    rows = sections(check, typer.Context(check))["Setting"]
    return {names.removeprefix("--"): meaning for names, meaning in rows if " " not in names}


_SETTING = (*switches(), "weights", "cap", "feasible", "bundles", "assume", "time-limit")
_READING = ("layout", "decimal", "scoring", "ignore")
READING_SWITCHES = ("header", "no-header", "names", "no-names", "as-is")
FIELDS = {
    "check": ("code", "function", "claim", "ratio", "agents", "items", *_SETTING),
    "worst-case": ("code", "function", "agents", "items", *_SETTING),
    "prove": ("code", "ratio", "agents", "items", "time-limit"),
    "script": ("code", "time-limit"),
    "allocate": (
        *("table", "algorithm", "chores", "weights", "cap", "explain"),
        *(*_READING, *READING_SWITCHES, "time-limit"),
    ),
}
"""The fields that each command shows."""
