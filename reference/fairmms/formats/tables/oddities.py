"""Warn of rows and columns that may be no agent or item. Nothing here changes the reading."""

from collections.abc import Hashable
from itertools import chain

from fairmms.core.exact import common_denominator, whole_multiples
from fairmms.formats import heading_words as words
from fairmms.formats.selection import ignoring, suspect
from fairmms.formats.tables import shapes
from fairmms.formats.tables.ranks import are_rankings
from fairmms.formats.tables.shapes import Findings, Lines, common_sum
from fairmms.inputs.unchecked_table import UncheckedTable, warn

_RULES = {
    "item": (shapes.labels, shapes.sums, shapes.statistics, shapes.beside_points),
    "agent": (shapes.sums, shapes.statistics, shapes.off_scale),
}
_MAX_UNIT = 10**30
_CELLS = 10_000
"""About so many cells of a table are looked at, and no direction with more lines than this."""


def warn_of_oddities(table: UncheckedTable, *, ranks: bool) -> None:
    """Warn of rows and columns that look like totals, labels or other things than values.

    Each rule sees the table without what earlier ones found. With `ranks`, it also warns of values
    that look like ranks.
    """
    names = {"agent": table.agents, "item": table.items}
    kept = {noun: sorted(set(range(len(names[noun]))) - _blanks(table, noun)) for noun in names}
    suspects: dict[tuple[str, str], list[Hashable]] = {}

    def note(noun: str, findings: Findings) -> None:
        odd = {kept[noun][at]: reason for at, reason in findings}
        kept[noun] = [at for at in kept[noun] if at not in odd]
        for at, reason in odd.items():
            if names[noun][at]:  # What has no name is refused later.
                suspects.setdefault((noun, reason), []).append(names[noun][at])

    for noun in kept:
        note(noun, _by_wording([str(names[noun][at]) for at in kept[noun]], noun, table))
    # Among ranks, 1 + 2 = 3 is no total.
    for noun in () if are_rankings(table) else _RULES:
        for rule in _RULES[noun]:
            if len(kept[noun]) > 2 and (view := _view(table, kept, noun)):
                note(noun, rule(*view))
    rows, size = table.rows[:50], len(table.items)
    large = [at for at in kept["item"] if all((row[at] or 0) > size for row in rows)]
    small = sorted(set(kept["item"]).difference(large))
    ranks = ranks and len(large) < 3 and are_rankings(table.keeping(kept["agent"][:50], small))
    if ranks:
        note("item", ((kept["item"].index(at), "stands beside ranks") for at in large))
    for (noun, reason), found in suspects.items():
        suspect(found, f"an {noun}", reason)
    if ranks:
        flags = f"{ignoring(*chain(*suspects.values()))} --scoring borda".strip()
        warn(
            f"each row is a permutation of 1 to {len(kept['item'])}, or a part of one, and is read "
            f"as values, so 1 is worst; pass {flags} if they are ranks, or --as-is if not"
        )


def _by_wording(names: list[str], noun: str, table: UncheckedTable) -> Findings:
    """Find the lines that are named like a price, an identifier or a constraint."""
    prices = [at for at, name in enumerate(names[:20]) if words.heads_values(name)]
    if noun == "agent" and len(prices) == 1 and len(names) > 2 and not common_sum(table.rows):
        yield prices[0], "is named like a price"
    numbers = [at for at, name in enumerate(names[:20]) if words.heads_numbers(name)]
    if noun == "item" and 0 < 2 * len(numbers) < len(names):
        yield from ((at, "is named like an identifier") for at in numbers)
    for at, name in enumerate(names):
        if words.plain(name) in words.BOOKKEEPING:
            yield at, "is named like a constraint or another record"


def ignoring_blanks(table: UncheckedTable) -> str:
    """Return the advice to ignore the lines with no number, which may be headings or notes."""
    names = [table.agents[at] for at in sorted(_blanks(table, "agent"))]
    names += [table.items[at] for at in sorted(_blanks(table, "item"))]
    return f"; to leave out a note or a heading, pass {ignoring(*names[:20])}" if names else ""


def _blanks(table: UncheckedTable, noun: str) -> set[int]:
    """Return the agents or the items that have no number, unless none has one."""
    rows, width = table.rows, len(table.items)
    if noun == "item":
        blank = {at for at in range(width) if all(row[at] is None for row in rows)}
        return blank if len(rows) > 1 and len(blank) < width else set()
    blank = {at for at, row in enumerate(rows) if all(cell is None for cell in row)}
    return blank if len(blank) < len(rows) else set()


def _view(table: UncheckedTable, kept: dict[str, list[int]], noun: str) -> tuple[Lines, int] | None:
    """Return the agents' or the items' lines as whole numbers, with the factor that scaled them.

    The lines are cut short in a large table. The result is `None` if the rules cannot be applied.
    """
    along, across = kept[noun], kept["item" if noun == "agent" else "agent"]
    if len(along) > _CELLS or len(across) < 2:
        return None
    across = across[: max(4, _CELLS // len(along))]
    if noun == "agent":
        lines = [[table.rows[at][other] or 0 for other in across] for at in along]
    else:
        lines = [[table.rows[other][at] or 0 for other in across] for at in along]
    unit = common_denominator(chain.from_iterable(lines), stop_above=_MAX_UNIT)
    if unit > _MAX_UNIT:
        return None
    return [tuple(map(abs, whole_multiples(line, unit))) for line in lines], unit
