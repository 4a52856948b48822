"""Tables of ranks: notice them, and score them."""

from dataclasses import replace

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.formats import heading_words as words
from fairmms.formats.cells import SAMPLE
from fairmms.formats.scoring import Scoring
from fairmms.inputs.unchecked_table import UncheckedTable, warn


def are_rankings(table: UncheckedTable) -> bool:
    """Whether the rows look like rankings, each with the numbers 1 to k once and no others.

    Some rows may have ties, and a few may have mistakes.
    """
    rows, size = [row for row in table.rows[:SAMPLE] if any(row)], len(table.items)
    heading = words.plain(table.measure).split()
    if size < (2 if heading and words.VALUE.isdisjoint(heading) else 3):
        return False
    ranked, slips, tied = [], 0, 0
    for row in rows:
        ranks = sorted(filter(None, row))
        # With a single 0, the row is Borda's scores.
        unranked = row.count(0) == 0 or (row.count(0) > 1 and len(ranks) > 2)
        if unranked and ranks == list(range(1, len(ranks) + 1)):
            ranked.append(tuple(row))
        elif len(rows) > 2 and len(ranks) > 3 and all(at == ranks.index(at) + 1 for at in ranks):
            tied += 1
        else:
            slips += 1
            if slips > len(rows) // 4 or size < 4 or not 1 <= ranks[0] <= ranks[-1] <= size:
                return False
    # Small examples often give every agent the values 1 to m, in order.
    in_order = {tuple(range(1, size + 1)), tuple(range(size, 0, -1))}
    example = not tied and len(set(ranked)) == 1 and ranked[0] in in_order
    return len(ranked) + tied > 1 and not example and any(2 in row for row in ranked)


def headed_as_ranks(table: UncheckedTable) -> bool:
    """Whether both the heading and the numbers show a table of ranks. If so, it warns."""
    found = not words.RANK.isdisjoint(words.plain(table.measure).split()) and are_rankings(table)
    if found:
        warn(f"{table.measure!r} is read as ranks, with 1 the best; --as-is makes them values")
    return found


def scored(table: UncheckedTable, rule: str | None, *, chores: bool) -> UncheckedTable:
    """Values for a table of ranks. Equal ranks tie; an empty cell or a 0 is not ranked."""
    scoring = Scoring(rule, chores=chores)
    items = range(len(table.items))
    rows = []
    for agent, row in enumerate(table.rows):
        groups: dict[Number, list[int]] = {}
        for item, rank in enumerate(row):
            if rank and (rank < 1 or rank > 2 * len(items)):
                raise InputError(
                    f"{table.place(agent, item)}: --scoring does not apply to {rank}, "
                    f"which is not a rank among {len(items)} items"
                )
            if rank:
                groups.setdefault(rank, []).append(item)
        rows.append(scoring.row([groups[rank] for rank in sorted(groups)], items))
    return replace(table, rows=rows)
