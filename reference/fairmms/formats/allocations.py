"""Read an allocation: what `allocate` writes, and what other tools and people write."""

import re
import warnings
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import exact
from fairmms.core.instance import Instance
from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.formats.allocation_table import read_bundles
from fairmms.formats.cells import Line, Sheet, clean_name
from fairmms.formats.json_text import holds_containers
from fairmms.formats.source import File, decode, naming, read_bytes
from fairmms.formats.text import parse_text
from fairmms.formats.workbook import MIDNIGHT, check_read, is_workbook, read_workbook
from fairmms.inputs.allocations import as_bundles
from fairmms.inputs.unchecked_table import numbered, warn
from fairmms.render.documents import FORMAT, rules_document

_REPORT = re.compile(r'<script type="application/json" id="fairmms">([^<]*)</script>')


def read_allocation(
    file: File,
    instance: Instance,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    setting: Setting | None = None,
) -> Partition:
    """Each agent's item indices, from JSON, a table or a report. They may overlap or omit items.

    `sheet` names the sheet of a workbook in which several hold an allocation. Given the `setting`
    in which it will be judged, a result that we stored under other rules gets a warning.
    """
    with naming(file):
        match = _parse(file, instance, encoding, sheet, setting)
        try:
            return match(instance)
        except InputError:
            # It may have been stored when the instance was read without its names.
            namings = product(_namings(instance.agents, "agent"), _namings(instance.items, "item"))
            for agents, items in list(namings)[1:]:
                with suppress(InputError):
                    bundles = match(replace(instance, agents=agents, items=items))
                    noun = "agent" if agents != instance.agents else "item"
                    first = instance.agents[0] if noun == "agent" else instance.items[0]
                    warn(f"numbered names are matched by position: '{noun} 1' is {first!r}")
                    return bundles
            raise


def _namings(names: tuple[Hashable, ...], noun: str) -> list[tuple[Hashable, ...]]:
    """List the names to try: the given ones, and numbered ones unless the two could be confused."""
    confusable = any(str(name).startswith(f"{noun} ") for name in names)
    return [names] if confusable else [names, numbered(noun, len(names), 1)]


def _parse(
    file: File, instance: Instance, encoding: str | None, title: str | None, setting: Setting | None
) -> Callable[[Instance], Partition]:
    """Parse the file, and return a function that matches its names to those of an instance."""
    content = read_bytes(file)
    if is_workbook(content):
        sheet = read_workbook(content, title, partial(_fits, instance=instance))
        width = len(sheet.lines[0].cells) if sheet.lines else 0
        check_read(sheet, None, sheet.lines, range(width), as_is=True)
        return partial(read_bundles, sheet.lines)
    if title is not None:
        raise InputError("--allocation-sheet applies only to a workbook")
    text = decode(content, encoding)
    if not any(str(name).endswith(MIDNIGHT) for name in (*instance.agents, *instance.items)):
        text = text.replace(MIDNIGHT, "")  # Stored results may spell a workbook's dates so.
    if text.startswith("<!doctype html>") and (report := _REPORT.search(text)):
        text = report[1]
    parsed = parse_text(text, Path(file).suffix.lower(), exact)
    if isinstance(parsed, Sheet):
        return partial(read_bundles, parsed.lines)
    if setting and isinstance(parsed, dict) and {"format", "algorithm"} <= parsed.keys():
        _compare_rules(parsed, rules_document(setting, instance))
    return lambda named: as_bundles(_cleaned(_bundles(parsed, named)), named)


def _compare_rules(stored: dict[str, Any], given: dict[str, Any]) -> None:
    """Warn if a stored result was made under rules that the audit was not given.

    The file under audit does not get to choose the rules, but its reader should know of them.
    """
    flags = []
    for key in ("weights", "cap", "feasible", "forbidden"):
        rule = stored.get(key)
        if not rule or rule == given.get(key) or (key == "feasible" and key in given):
            continue
        if key == "forbidden":
            flags.append("the --forbid pairs that it lists")
        else:
            flags.append(f"--{key} {','.join(map(str, rule)) if isinstance(rule, list) else rule}")
    if flags:
        warn(f"this result was made with {' and '.join(flags)}, but the audit is given other rules")


def _fits(lines: list[Line], instance: Instance) -> bool:
    """Whether the lines can be read as an allocation that gives something to someone."""
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        return any(read_bundles(lines, instance))
    return False


def _bundles(document: Any, instance: Instance) -> Any:
    """Find the bundles in a JSON document, as a list or as a mapping from agents."""
    if isinstance(document, list):
        return _records(document) if any(isinstance(row, dict) for row in document) else document
    if not isinstance(document, dict):
        raise InputError("expected a list or an object, with a bundle for each agent")
    kind = document.get("kind")
    if isinstance(kind, str) and kind != instance.kind and "format" in document:
        hint = "; pass --chores" if kind == "chores" and instance.kind == "goods" else ""
        raise InputError(f"this allocation is of {kind}, but the instance is {instance.kind}{hint}")
    for key in ("counterexample", "allocation", "bundles", "agents"):
        if key in document and (key not in instance.agents or document.get("format") == FORMAT):
            if document[key] is None:
                raise InputError(f"the file holds no {key}")
            return _bundles(document[key], instance)
    if (
        document
        and not holds_containers(document.values())
        and set(document) <= set(instance.items)
    ):
        owned: dict[Any, list[str]] = {}
        for item, agent in document.items():
            if agent is not None:
                owned.setdefault(clean_name(str(agent)), []).append(item)
        return owned
    return document


def _records(records: list[Any]) -> dict[str, list[Any]]:
    """Collect each agent's items from JSON objects that name an agent and her items."""
    owned: dict[str, list[Any]] = {}
    for number, record in enumerate(records, start=1):
        fields = record if isinstance(record, dict) else {}
        agent = fields.get("name", fields.get("agent"))
        items = fields.get("items", [fields["item"]] if "item" in fields else None)
        if agent is None or not isinstance(items, list):
            raise InputError(f'entry {number} needs a "name" and a list of "items"')
        owned.setdefault(clean_name(str(agent)), []).extend(items)
    return owned


def _cleaned(given: Any) -> Any:
    if isinstance(given, dict):
        return {key: _cleaned(value) for key, value in given.items()}
    if isinstance(given, list):
        return list(map(_cleaned, given))
    return clean_name(given) if isinstance(given, str) else given
