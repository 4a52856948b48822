"""PrefLib's rankings (`.soc`, `.soi`, `.toc`, `.toi`) and categories (`.cat`), scored."""

import re
from collections.abc import Iterator

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.formats import size_limits
from fairmms.formats.cells import clean_name
from fairmms.formats.options import ReadOptions
from fairmms.formats.scoring import Scoring
from fairmms.inputs.unchecked_table import UncheckedTable, check_size, numbered

TYPES = ("soc", "soi", "toc", "toi", "cat")

_COUNT = r"[0-9]{1,18}"
_GROUP = re.compile(rf"\{{(?:{_COUNT}(?:,{_COUNT})*+)?\}}|{_COUNT}")
_BALLOT = re.compile(rf"({_COUNT}):((?:{_GROUP.pattern})(?:,(?:{_GROUP.pattern}))*+)?,?")


def looks_like_preflib(text: str, suffix: str) -> bool:
    declared = text.lstrip().startswith("#") and re.search(r"(?m)^# *DATA TYPE:", text[:10_000])
    return suffix[1:] in TYPES or bool(declared)


def read_preflib(text: str, suffix: str, options: ReadOptions, *, chores: bool) -> UncheckedTable:
    """Read a PrefLib file, with voters as agents and alternatives as items.

    With `--constraints`, an item that a voter leaves out is forbidden to her.
    """
    size_limits.check_cells(text.count(","), text.count("\n"))
    fields = {
        clean_name(key).upper(): clean_name(value)
        for key, value in re.findall(r"(?m)^[ \t]*#([^:\n]*):(.*)$", text)
    }
    kind = fields.get("DATA TYPE", suffix[1:]).lower()
    if kind not in TYPES:
        raise InputError(f"PrefLib's type {quoted(kind)} is not read; use {', '.join(TYPES)}")
    count = _count(fields, "NUMBER ALTERNATIVES")
    categories = _count(fields, "NUMBER CATEGORIES") if kind == "cat" else None
    size_limits.check_names(0, count)
    first = 0 if "ALTERNATIVE NAME 0" in fields else 1
    items = [
        fields.get(f"ALTERNATIVE NAME {at}") or f"item {at}" for at in range(first, first + count)
    ]
    # Some bidding systems give the conflicts a category of their own.
    conflicting = [
        int(key.split()[-1]) - 1
        for key, name in fields.items()
        if re.fullmatch(r"CATEGORY NAME \d{1,9}", key) and name.lower() in ("conflict", "conflicts")
    ]
    scores = Scoring(options.scoring, chores=chores, categories=categories)
    rows: list[list[Number | None]] = []
    lines: list[int] = []
    for line, voters, groups in _ballots(text):
        size_limits.check_names(len(rows) + voters, 0)
        check_size(len(rows) + voters, count)
        if not voters:
            continue
        try:
            if categories is not None and len(groups) != categories:
                raise InputError(f"there are {len(groups)} categories, not {categories}")
            if options.constraints:
                groups = [[] if at in conflicting else group for at, group in enumerate(groups)]
            rows += [scores.row(groups, range(first, first + count))] * voters
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        lines += [line] * voters
    if "NUMBER VOTERS" in fields and _count(fields, "NUMBER VOTERS") != len(rows):
        raise InputError(
            f"the header announces {fields['NUMBER VOTERS']} voters, but there are {len(rows)}"
        )
    agents = numbered("voter", len(rows), 1)
    conflicts = {
        (agent, item)
        for agent, row in (zip(agents, rows, strict=True) if options.constraints else ())
        for item, value in zip(items, row, strict=True)
        if value is None
    }

    def locate(agent: int, item: int) -> str:
        return f"line {lines[agent]}, {items[item]!r}"

    return UncheckedTable(agents, items, rows, locate, forbidden=conflicts)


def _count(fields: dict[str, str], key: str) -> int:
    if not re.fullmatch(_COUNT, fields.get(key, "")):
        raise InputError(f"a PrefLib file needs a line '# {key}: ' with a whole number")
    return int(fields[key])


def _ballots(text: str) -> Iterator[tuple[int, int, list[list[int]]]]:
    """Each line's number, how many voters cast it, and its groups of alternatives, best first."""
    for number, line in enumerate(text.split("\n"), start=1):
        if (line := line.strip()) and not line.startswith("#"):
            ballot = _BALLOT.fullmatch(re.sub(r" ?([,:{}]) ?", r"\1", " ".join(line.split())))
            if not ballot:
                raise InputError(f"line {number}: {quoted(line)} is not like '2: 3,{{1,4}},2'")
            groups = [group.strip("{}") for group in _GROUP.findall(ballot[2] or "")]
            listed = [list(map(int, group.split(","))) if group else [] for group in groups]
            yield number, int(ballot[1]), listed
