"""The flags that choose a setting, for every command that asks about all instances."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

_SWITCHES = {
    "chores": "The items are chores.",
    "mixed": "An item may be a good to one agent and a chore to another.",
    "submodular": "The valuations are monotone submodular value oracles.",
    "subadditive": "The valuations are monotone subadditive value oracles.",
    "ordered": "All agents rank the items alike.",
    "identical": "All agents have the same valuation.",
    "binary": "An item changes a bundle's value by 0 or by 1.",
    "bivalued": "All values, of all agents, are among two numbers.",
    "partial": "Items may stay unallocated.",
}
_VALUES = {
    "weights": (str | None, "W,W,...", "Each agent's entitlement; by default they are equal."),
    "cap": (int | None, "K", "The most items in a bundle, in a share's partition too."),
    "feasible": (
        str | None,
        "FILE.py:F",
        "Only bundles that F accepts, in a share's partition too. F takes a frozenset of indices.",
    ),
    "bundles": (int | None, "D", "Let mms mean the 1-out-of-D share."),
}


def _flag(name: str, kind: object, default: object, **option: Any) -> inspect.Parameter:
    annotation = Annotated[kind, typer.Option(f"--{name}", rich_help_panel="Setting", **option)]  # type: ignore[valid-type]
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, keyword, default=default, annotation=annotation)


def with_setting(command: Callable[..., None]) -> Callable[..., None]:
    """Declare the flags on a command, which receives them in its `**setting`."""
    flags = [_flag(name, bool, False, help=text) for name, text in _SWITCHES.items()]
    for name, (kind, metavar, text) in _VALUES.items():
        flags.append(_flag(name, kind, None, metavar=metavar, help=text))
    *own, _ = inspect.signature(command).parameters.values()

    @wraps(command)
    def declared(**options: Any) -> None:
        command(**options)

    vars(declared)["__signature__"] = inspect.Signature([*own, *flags])
    declared.__annotations__ = {each.name: each.annotation for each in (*own, *flags)}
    return declared
