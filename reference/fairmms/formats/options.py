"""The choices that settle an ambiguous file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

Layout: TypeAlias = Literal["rows", "columns", "long", "choices"]
Mark: TypeAlias = Literal["point", "comma"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the flag of the same name. `None` leaves the matter to the file.

    Attributes:
        layout: Agents in rows, agents in columns, a line for each agent, item and value, or a row
            for each agent that names her items, best first.
        header: Whether the first row holds names.
        names: Whether the first column holds names.
        ignore: Rows and columns to leave out, by name.
        keep_totals: Also `--as-is`. Take every row and column of numbers for an agent or an item,
            and the numbers for values, whatever they look like.
        decimal: The decimal mark.
        encoding: The text encoding, by its Python name.
        sheet: The sheet of a workbook.
        scoring: Read ranks, by `"borda"` or by scores from the best position down: `"5,2,0"`.
        mixed: Accept values of both signs.
        forbid: Pairs `"agent:item"`, by name, in which the item may not go to the agent.
        constraints: Take the conflicts and the common capacity of fairpyx's JSON. In a PrefLib
            file, take what a voter leaves out for a conflict.
    """

    layout: Layout | None = None
    header: bool | None = None
    names: bool | None = None
    ignore: Sequence[str] = ()
    keep_totals: bool = False
    decimal: Mark | None = None
    encoding: str | None = None
    sheet: str | None = None
    scoring: str | None = None
    mixed: bool = False
    forbid: Sequence[str] = ()
    constraints: bool = False
