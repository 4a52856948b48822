"""Warn of a table that is read with a row for each agent, but may have a row for each item."""

from fairmms.core.exact import quoted
from fairmms.core.phrases import counted
from fairmms.formats import heading_words as words
from fairmms.formats.cells import SAMPLE
from fairmms.formats.tables.ranks import are_rankings
from fairmms.formats.tables.shapes import BUDGETS, common_sum
from fairmms.inputs.unchecked_table import UncheckedTable, warn

_FLAGS = "pass --layout columns if the agents are in columns, or --layout rows if they are in rows"


def question_layout(table: UncheckedTable, corner: str | None, *, is_headed: bool) -> None:
    """Warn if the table looks as if it had a row for each item, and not for each agent.

    `corner` is the heading of the names, or `None` if the rows have no names.
    """
    agents, items = len(table.agents), len(table.items)
    heading = words.plain(corner or "").removesuffix(" description").split()
    is_diagonal = "/" in (corner or "") or "\\" in (corner or "")
    if heading and heading[-1] in {*words.ITEM, "description"} and not is_diagonal:
        sign: str | None = f", but {quoted(corner)} suggests a row for each item"
    elif agents > 1 and words.AGENT.isdisjoint(set(heading) - words.NAME):
        sign = _by_numbers(table) or _by_names(table, corner is not None, is_headed)
    else:
        return
    if sign is not None:
        warn(f"read as {counted(agents, 'agent')} and {counted(items, 'item')}{sign}; {_FLAGS}")


def _by_numbers(table: UncheckedTable) -> str | None:
    """Return a phrase for the warning if the numbers suggest that the agents are in columns."""
    agents, items = len(table.agents), len(table.items)
    if items < 2 or agents * items > SAMPLE**2 or common_sum(table.rows) or are_rankings(table):
        return None
    other = table.transposed()
    if are_rankings(other):
        return ", but each column is a ranking"
    return ", but each column has the same sum" if common_sum(other.rows) in BUDGETS else None


def _by_names(table: UncheckedTable, is_named: bool, is_headed: bool) -> str | None:
    """Return a phrase for the warning if the names suggest that the agents are in columns.

    The phrase is empty if only the table's shape suggests it, and `None` if nothing does.
    """
    agents, items = len(table.agents), len(table.items)
    down = words.personhood(table.agents) if is_named else 0
    across = words.personhood(table.items) if is_headed else 0
    if across - down >= (2 if agents > items else 3):
        return ", but the rows are named like things"
    may_be_people = across >= max(down, 1) or not (is_named or is_headed)
    is_tall = may_be_people and agents > 2 * items and not common_sum(table.rows[:SAMPLE])
    return "" if is_tall or (items == 1 and down < 2) else None
