"""Results as plain data, which `results.js` shows. A block is a paragraph of text or a table."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from fairmms import Audit, value_of
from fairmms.core.exact import Number
from fairmms.core.phrases import number, printable
from fairmms.core.setting import Setting
from fairmms.render.views import View

if TYPE_CHECKING:
    from fairmms_proofs import Counterexample

Block: TypeAlias = dict[str, Any]
MAX_HEAT = 30
"""The most agents in the heat map."""


def text(*lines: str) -> Block:
    """Make a block of text, with the lines as the terminal prints them."""
    return {"text": "\n".join(map(printable, "\n".join(lines).strip("\n").split("\n")))}


def table(caption: str, view: View) -> Block:
    """Make a block for a table.

    Each cell has its `text`. The caller may add a `tone`, its `depth`, and a `meaning`.
    """
    rows = [[{"text": printable(cell)} for cell in row] for row in view.rows]
    return {
        "caption": caption,
        "headings": [*map(printable, view.headings)],
        "rows": rows,
        "numeric": [*view.numeric],
        "notes": [*map(printable, view.notes)],
    }


def with_tables(printed: str, found: Sequence["Counterexample"]) -> Iterator[Block]:
    """Split printed text into blocks, and turn its tables of values into ones that mark bundles."""
    for each in found:
        values = str(each).removesuffix("\n".join(each.explanation))
        before, is_there, after = printed.partition(values) if each.values else ("", "", "")
        if is_there and values != str(each) and not Setting(each.kind).has_oracles:
            yield from (text(before), _values(each))
            printed = after
    yield text(printed)


def _values(found: "Counterexample") -> Block:
    items = range(len(found.values[0]))
    rows = [[f"agent {agent}", *map(str, row)] for agent, row in enumerate(found.values)]
    in_red = "" if found.agent is None else f", agent {found.agent}'s in red"
    when = "In one outcome, each" if found.lottery else "Each"
    notes = [f"{when} agent's own items are marked in her row{in_red}."] if found.allocation else []
    view = View(["item", *map(str, items)], rows, [item + 1 for item in items], notes)
    block = table("Counterexample", view)
    for agent, bundle in enumerate(found.allocation or ()):
        for item in bundle:
            tone = "short" if agent == found.agent else "own"
            block["rows"][agent][item + 1] |= {"tone": tone, "meaning": "hers"}
    return block


def heat_map(audit: Audit) -> Block:
    """Make a table of what each bundle is worth to each agent, coloured by envy."""
    instance, shown = audit.instance, range(min(len(audit.bundles), MAX_HEAT))
    names = [str(instance.agents[agent]) for agent in shown]
    worth = [[value_of(instance.values[i], audit.bundles[j]) for j in shown] for i in shown]
    notes = [
        "Each row shows what every bundle is worth to one agent; her own is outlined. Orange is a "
        "bundle that she envies and blue one that she likes less, deeper for a wider gap."
    ]
    if audit.setting.weights:
        notes.append("The colours take no account of the weights.")
    if len(shown) < len(audit.bundles):
        notes.append(f"The map shows the first {len(shown)} of {len(audit.bundles):,} agents.")
    rows = [[name, *map(number, row)] for name, row in zip(names, worth, strict=True)]
    block = table("Envy", View(["agent", *names], rows, [j + 1 for j in shown], notes))
    for i in shown:
        for j in shown:
            own = {"tone": "outlined", "meaning": "hers"}
            block["rows"][i][j + 1] |= own if i == j else _heat(worth[i][j], worth[i][i])
    return block


def _heat(value: Number, own: Number) -> dict[str, object]:
    if value == own:
        return {}
    depth = float(abs(Fraction(value - own)) / max(value, -value, own, -own))
    look = {"tone": "envied", "meaning": "envied"} if value > own else {"tone": "calm"}
    return {**look, "depth": min(depth, 1)}
