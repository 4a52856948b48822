"""Long form: a line for each agent, item and value."""

import re
from collections.abc import Sequence, Set
from functools import cache
from itertools import groupby
from typing import NamedTuple

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.formats import heading_words as words
from fairmms.formats import size_limits
from fairmms.formats.cells import FORBIDDEN, SAMPLE, Line, clean_name, repeats, sample
from fairmms.formats.numerals import holds_text, is_duration, is_value
from fairmms.formats.options import ReadOptions
from fairmms.formats.tables.values import read_values
from fairmms.inputs.unchecked_table import UncheckedTable, spread, warn

_FLAG = "pass --layout long if each line is an agent, an item and a value"


class LongColumns(NamedTuple):
    agent: int
    item: int
    value: int


def long_columns(
    lines: Sequence[Line], columns: Sequence[int], options: ReadOptions
) -> LongColumns | None:
    """Where the three fields are, or `None` if the table is not in long form."""
    if options.layout == "columns":
        named = (words.plain(lines[0].cells[at]) for at in columns[:2])
        pairs = len(columns) == 3 and words.ITEM.isdisjoint(named) and _pairs(lines, columns)
        return LongColumns(columns[1], columns[0], columns[2]) if pairs else None
    if options.layout not in (None, "long"):
        return None
    if headed := _by_headings(lines, columns, options):
        return headed
    top = lines[0].cells
    if len(columns) != 3:
        if options.layout:
            raise InputError("long form needs three columns, or the headings agent, item and value")
        return None
    first, second, third = columns
    agent, item = _headed(top, columns, words.AGENT), _headed(top, columns, words.ITEM)
    swapped = item == first or agent == second
    found = LongColumns(second, first, third) if swapped else LongColumns(first, second, third)
    if options.layout:
        return found
    if _pairs(lines, columns):
        agents, items, _ = _fields(lines, columns)
        is_told = agent is not None or item is not None or options.keep_totals
        if not is_told and words.personhood(agents) <= words.personhood(items):
            warn(
                f"column {first + 1} ({quoted(agents[0])}, ...) is taken for the agents; pass "
                f"--layout columns if they are in column {second + 1}, or --layout long if not"
            )
        return found
    if not options.keep_totals:
        _question_numbered_items(*_fields(lines, columns))
    return None


def _headed(top: Sequence[str], columns: Sequence[int], known: Set[str]) -> int | None:
    """The first column that has one of these headings."""
    return next((at for at in columns[:SAMPLE] if words.plain(top[at]) in known), None)


def _by_headings(
    lines: Sequence[Line], columns: Sequence[int], options: ReadOptions
) -> LongColumns | None:
    """The fields under headings such as agent, item and value, unless these may be three items."""
    top, below = lines[0].cells, lines[1:SAMPLE]
    name, address, item, value, measure = (
        _headed(top, columns, known)
        for known in (words.AGENT, words.EMAIL, words.ITEM, words.VALUE, words.MEASURE)
    )
    # An address tells apart two people of one name.
    people = [at for at in (name, address) if at is not None]
    agent = max(people, key=lambda at: len(set(sample(below, at))), default=None)
    scores = measure if value is None else value
    if agent is None or item is None or scores is None:
        return None
    if not below:
        raise InputError(f"row {lines[0].number} holds names, and no row of values follows")
    agents, items = [line.cells[agent] for line in lines[1:]], sample(below, item)
    is_usual = name is not None and value is not None
    has_pairs = repeats(agents) and (len(columns) == 3 or repeats(items) or holds_text(items))
    has_pairs = has_pairs and not holds_text(sample(below, scores), times=False)
    if not (options.layout or has_pairs or (is_usual and holds_text(items))):
        if len(columns) == 3 and not options.keep_totals:
            warn(f"{quoted(top[item])} is read as an item; {_FLAG}, or --layout rows if not")
        return None
    if others := [quoted(top[at]) for at in columns if at not in (agent, item, scores)]:
        warn(f"read as a line for each agent, item and value; left out {', '.join(others)}")
    return LongColumns(agent, item, scores)


def _fields(lines: Sequence[Line], columns: Sequence[int]) -> list[list[str]]:
    """Return a sample of each of the three columns, without the header."""
    body = lines[0 if is_value(lines[0].cells[columns[2]]) else 1 : SAMPLE]
    return [sample(body, at) for at in columns]


def _pairs(lines: Sequence[Line], columns: Sequence[int]) -> bool:
    """Whether two columns of repeating names stand before the third."""
    agents, items, values = _fields(lines, columns)
    is_repeating = (any if holds_text(agents) else all)(map(repeats, (agents, items)))
    remark = words.plain(lines[0].cells[columns[1]]) in words.REMARK
    timed = any(map(is_duration, values))
    # Under a heading, a column of x is an item that is forbidden to all.
    forbidden = set(items) <= {"", *FORBIDDEN} and lines[0].cells[columns[1]] not in FORBIDDEN
    return (
        is_repeating
        and not (remark or forbidden)
        and holds_text(items, times=not timed)
        and not holds_text(values, times=False)
    )


def _question_numbered_items(agents: list[str], items: list[str], values: list[str]) -> None:
    """Warn of three columns in which the second may number the items."""
    numeric = all(item.isdecimal() and len(item) < 20 for item in items)
    if not numeric or len(agents) < 3 or repeats(list(zip(agents, items, strict=True))):
        return
    are_scores = all(re.fullmatch(r"0?[.,]\d+|[01]([.,]0*)?", value) for value in values)
    is_grid = len(set(agents)) * len(set(items)) == len(agents)
    is_grouped = len(list(groupby(agents))) == len(set(agents)) and len(agents) > 7
    are_pairs = repeats(agents) and repeats(items) and (is_grid or is_grouped)
    if (are_pairs and not holds_text(agents)) or (are_scores and min(map(int, items)) > 9):
        warn(f"the second column is read as values; {_FLAG}, or --layout rows if not")


def read_long(
    lines: Sequence[Line], columns: LongColumns, options: ReadOptions, separator: str
) -> UncheckedTable:
    top = lines[0].cells[columns.value]
    is_mark = top in FORBIDDEN and not any(map(words.heads_names, lines[0].cells[:SAMPLE]))
    text = bool(top) and not (is_value(top) or is_duration(top) or is_mark)
    headed = text if options.header is None else options.header
    if options.header is None and headed and any(map(str.isdigit, top)):
        raise InputError(
            f"row {lines[0].number}, column {columns.value + 1}: {quoted(top)} is not a number; "
            "pass --header if the row holds headings"
        )
    body = lines[1:] if headed else lines

    def place(line: Line, column: int = columns.value) -> str:
        return f"row {line.number}, column {column + 1}"

    values = read_values(None, body, [columns.value], options, separator)
    clean = cache(clean_name)
    table: dict[str, dict[str, Number | None]] = {}
    forbidden = set()
    for line, (value,) in zip(body, values, strict=True):
        agent, item = clean(line.cells[columns.agent]), clean(line.cells[columns.item])
        if not agent or not item:
            if words.plain(agent or item) in words.TOTAL:
                warn(f"left out row {line.number}, a total")
                continue
            raise InputError(
                f"{place(line, columns.item if agent else columns.agent)}: a name is missing; "
                f"to leave the row out, pass --ignore 'row {line.number}'"
            )
        if agent not in table:
            table[agent] = {}
            size_limits.check_names(len(table), 0)
        if item in table[agent]:
            raise InputError(f"row {line.number}: a duplicate value of {agent!r} for {item!r}")
        table[agent][item] = value
        if line.cells[columns.value] in FORBIDDEN:
            forbidden.add((agent, item))
    if not table:
        raise InputError("there are no agents")
    agents, by_agent = list(table), list(table.values())
    items, rows = spread(by_agent)

    def locate(agent: int, item: int) -> str:
        pair = agents[agent], items[item]
        for line in body:
            if (clean(line.cells[columns.agent]), clean(line.cells[columns.item])) == pair:
                return place(line)
        return f"the value of {pair[0]!r} for {pair[1]!r}"

    return UncheckedTable(agents, items, rows, locate, top if headed else "", forbidden)
