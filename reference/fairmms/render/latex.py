"""An instance as a LaTeX `tabular` that needs no package, with the allocation in boxes."""

import json
import re
from collections.abc import Iterable, Sequence

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance, value_of
from fairmms.core.phrases import number, printable
from fairmms.core.setting import Setting
from fairmms.render.documents import FORMAT
from fairmms.valuations.subsets import members

RECORD = "% fairmms: "
"""Starts the comment that holds, as JSON, what a table cannot show, such as its kind."""
MAX_ORACLE_ITEMS = 10
"""A value oracle takes a row for each set of items."""

SPELLED_OUT = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
}
"""The characters that LaTeX sets by a command, with that command."""
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {character: f"\\{command}{{}}" for character, command in SPELLED_OUT.items()}
    # At the start of a row, these two would be taken for part of the \\ before them.
    | {"[": "{[}", "*": "{*}", '"': '\\texttt{"}'}
)
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=')(?=')|(?<=[`!?])(?=`)")


def latex_table(
    instance: Instance,
    bundles: Bundles | None = None,
    *,
    notes: Iterable[str] = (),
    choices: Sequence[int] = (),
) -> str:
    r"""The table, for `\input` or for pasting. `read_instance` reads it as the same instance.

    Additive values get a row for each agent, and value oracles a row for each set of items.
    `notes` become comments. `choices` are those of the run, which `allocate --algorithm` replays.
    """
    held = [set(bundle) for bundle in bundles] if bundles else [None] * len(instance.agents)
    layout = _by_set if Setting(instance.kind).has_oracles else _by_agent
    header, *body = layout(instance, held)
    comments = [line for note in notes for line in note.splitlines()]
    if bundles:
        comments.append("A box marks what each agent gets.")
    record = {"format": FORMAT, "kind": instance.kind, "choices": list(choices)}
    if instance.cap:
        record["agent_capacities"] = instance.cap
    lines = [
        RECORD + json.dumps(record),
        *(f"% {printable(comment)}" for comment in comments),
        rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}",
        r"\hline",
        " & ".join(header) + r" \\",
        r"\hline",
        *(" & ".join(row) + r" \\" for row in body),
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def _by_agent(instance: Instance, held: Sequence[set[int] | None]) -> list[list[str]]:
    rows = [["", *map(as_text, instance.items)]]
    for agent, (name, bundle) in enumerate(zip(instance.agents, held, strict=True)):
        rows.append([as_text(name)])
        for item in range(len(instance.items)):
            value = value_of(instance.values[agent], [item])
            cell = "x" if (agent, item) in instance.forbidden else _formula(value)
            rows[-1].append(_boxed(cell) if bundle and item in bundle else cell)
    return rows


def _by_set(instance: Instance, held: Sequence[set[int] | None]) -> list[list[str]]:
    if len(instance.items) > MAX_ORACLE_ITEMS:
        raise InputError(
            f"a LaTeX table of value oracles has a row for each set, so it holds at most "
            f"{MAX_ORACLE_ITEMS} items, not {len(instance.items)}; write a .json file"
        )
    rows = [["set", *map(as_text, instance.agents)]]
    for mask in range(2 ** len(instance.items)):
        items = list(members(mask))
        names = ", ".join(as_text(instance.items[item]) for item in items)
        rows.append([rf"\{{{names}\}}" if items else r"$\emptyset$"])
        for valuation, bundle in zip(instance.values, held, strict=True):
            cell = _formula(value_of(valuation, items))
            rows[-1].append(_boxed(cell) if bundle == set(items) else cell)
    return rows


def as_text(name: object) -> str:
    r"""A name that LaTeX sets as it is spelt, and never runs.

    >>> print(as_text(r"R&D_1 \bye"))
    R\&D\_1 \textbackslash{}bye
    """
    return _LIGATURE.sub("{}", printable(name).translate(_ESCAPES))


def _formula(value: Number) -> str:
    """Write a number in LaTeX's math mode, as a decimal or as a fraction."""
    sign = "-" if value < 0 else ""
    if value.denominator == 1 or (value.denominator > 16 and "/" not in number(value)):
        return f"${number(value)}$"
    return rf"${sign}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}$"


def _boxed(cell: str) -> str:
    return rf"\fbox{{{cell}}}"
