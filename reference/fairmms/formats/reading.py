"""Read an instance from a file of any format."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.core.instance import Instance, Row
from fairmms.formats import size_limits
from fairmms.formats.cells import Sheet
from fairmms.formats.constraints import tell_unread, with_constraints, with_forbidden
from fairmms.formats.heading_words import LONG_FORM
from fairmms.formats.json_text import looks_like_json
from fairmms.formats.options import ReadOptions
from fairmms.formats.preflib import looks_like_preflib, read_preflib
from fairmms.formats.selection import Ignored, ignoring, without_totals
from fairmms.formats.source import File, decode, naming, read_bytes
from fairmms.formats.tables.oddities import ignoring_blanks, warn_of_oddities
from fairmms.formats.tables.ranks import headed_as_ranks, scored
from fairmms.formats.tables.table import read_table
from fairmms.formats.text import parse_text
from fairmms.formats.workbook import is_workbook, read_workbook
from fairmms.inputs.unchecked_table import UncheckedTable, check_distinct, finish


@dataclass(frozen=True)
class Stored:
    """An instance, and the choices of the run that a counterexample records with it."""

    instance: Instance
    choices: tuple[int, ...] = ()


def read_instance(
    file: File, *, chores: bool = False, options: ReadOptions | None = None
) -> Instance:
    """Read CSV, TSV, xlsx, JSON, a PrefLib file or a pasted matrix; `-` is standard input.

    An ambiguous file raises `InputError`, which names the option that settles it. Whatever
    was assumed or left out is told in an `InputWarning`.
    """
    return read_stored(file, chores, options or ReadOptions()).instance


def read_stored(file: File, chores: bool, options: ReadOptions) -> Stored:
    """Read an instance as `read_instance` does, with any choices that are stored beside it."""
    ignored, suffix = Ignored(options.ignore), Path(file).suffix.lower()
    with naming(file):
        content = read_bytes(file)
        if is_workbook(content):
            table = read_table(read_workbook(content, options.sheet), options, ignored)
            return Stored(_instance(table, chores, options, ignored))
        text = decode(content, options.encoding)
        del content
        if looks_like_preflib(text, suffix) and not looks_like_json(text, suffix):
            _refuse_unused(options, "a PrefLib file", "sheet", "layout", "header", "names")
            table = read_preflib(text, suffix, options, chores=chores)
            options = replace(options, keep_totals=True, scoring=None)
            hint = "; if what a voter leaves out is a conflict, pass --constraints"
            return Stored(_instance(table, chores, options, ignored, hint))
        parsed = parse_text(text, suffix)
        del text
        _refuse_unused(options, "a text table" if isinstance(parsed, Sheet) else "JSON", "sheet")
        if isinstance(parsed, Sheet):
            return Stored(_instance(read_table(parsed, options, ignored), chores, options, ignored))
        return _read_json(parsed, chores, options, ignored)


def _read_json(parsed: Any, chores: bool, options: ReadOptions, ignored: Ignored) -> Stored:
    from fairmms.formats.json_instance import read_additive, unwrap
    from fairmms.formats.submodular import is_submodular, read_submodular

    document = unwrap(parsed)
    kind = document.get("kind")
    if kind not in (None, "goods", "chores", "mixed", "submodular", "subadditive"):
        kinds = "goods, chores, mixed, submodular or subadditive"
        raise InputError(f'"kind" must be {kinds}, not {quoted(kind)}')
    if is_submodular(document):
        _refuse_unused(options, "submodular valuations", "ignore", "layout", "scoring", "forbid")
        tell_unread(document, ())
        instance = read_submodular(document, chores=chores)
    else:
        if "format" in document:
            options = replace(options, keep_totals=True)
        if kind in ("chores", "mixed"):
            options = replace(options, mixed=kind == "mixed")
        table = read_additive(document, options, ignored)
        table, cap = with_constraints(table, document, asked=options.constraints)
        instance = replace(_instance(table, chores or kind == "chores", options, ignored), cap=cap)
        if kind == "goods" and instance.kind != "goods" and not chores:
            raise InputError('"kind" is goods, but the values are negative')
    choices = document.get("choices") or []
    if not isinstance(choices, list) or not all(re.fullmatch(r"\d{1,9}", str(c)) for c in choices):
        raise InputError('"choices" must be a list of whole numbers')
    return Stored(instance, tuple(map(int, choices)))


def _instance(
    table: UncheckedTable, chores: bool, options: ReadOptions, ignored: Ignored, hint: str = ""
) -> Instance:
    """Turn a table into an instance: drop ignored lines and totals, score ranks, and check it."""
    size_limits.check_names(len(table.agents), len(table.items))
    table = with_forbidden(ignored.apply(table), options.forbid)
    ranked = options.scoring is not None or options.layout == "choices"
    if not options.keep_totals and options.layout != "choices":
        table = without_totals(table)
        ranked = ranked or (not chores and headed_as_ranks(table))  # As costs, ranks are right.
        warn_of_oddities(table, ranks=not (ranked or chores))
        hint = ignoring_blanks(table)
    if ranked:
        table = scored(table, options.scoring, chores=chores)
    if table.agents and not table.items:
        raise InputError("there are no items")
    _refuse_unnamed(table, across=options.layout == "columns")
    flag = ", or pass --layout long" if len(table.items) == 2 else ""
    check_distinct(table.agents, "agent", "" if options.layout else f"; {LONG_FORM}{flag}")
    instance = finish(table, chores=chores, mixed=options.mixed, hint=hint)
    for agent, row in zip(instance.agents, instance.values, strict=True):
        size_limits.check_denominators(cast(Row, row), agent)
    return instance


def _refuse_unnamed(table: UncheckedTable, *, across: bool) -> None:
    for noun, names in (("agent", table.agents), ("item", table.items)):
        if table.agents and "" in names:
            at = names.index("")
            place = table.place(at, 0) if noun == "agent" else table.place(0, at)
            names_column = (noun == "item") != across
            line = re.fullmatch(r"(row \d+), (column \d+)", place)
            flag = (
                f"; to leave it out, pass {ignoring(line[2] if names_column else line[1])}"
                if line
                else ""
            )
            raise InputError(f"{place}: this {noun} has no name{flag}")


def _refuse_unused(options: ReadOptions, source: str, *fields: str) -> None:
    for field in fields:
        if getattr(options, field) not in (None, (), []):
            raise InputError(f"--{field} does not apply to {source}")
