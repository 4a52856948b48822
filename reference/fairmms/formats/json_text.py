"""Parse JSON strictly: no repeated key, no rounding, no runaway nesting, no newer format."""

import json
import re
from collections.abc import Callable, Iterable
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats import size_limits
from fairmms.formats.cells import Pool, clean_name
from fairmms.render.documents import FORMAT


class _Names(dict[str, str]):
    """Cleans each distinct key once."""

    def __missing__(self, name: str) -> str:
        self[name] = clean_name(name)
        return self[name]


def looks_like_json(text: str, suffix: str) -> bool:
    return suffix == ".json" or bool(
        re.match(r'\s*(\{\s*["}]|\[\s*([\[{\]]|[-\d"][^\]\n]*,))', text)
    )


def parse_json(text: str, whole: Callable[[str], object] | None = None) -> Any:
    """Parse a JSON document, within the limits on size and with no duplicate key.

    Numbers stay text, to be read exactly once their place is known. If `whole` is given, it reads
    the integers.
    """
    size_limits.check_cells(text.count(","), text.count("[") + text.count("{"))
    keep, names = Pool().__getitem__, _Names()

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = {names[key]: value for key, value in pairs}
        if len(found) < len(pairs):
            seen = set()
            for key, _ in pairs:
                if names[key] in seen:
                    raise InputError(f"duplicate name: the key {quoted(key)} is given twice")
                seen.add(names[key])
        return found

    try:
        document = json.loads(
            text,
            parse_int=whole or keep,
            parse_float=keep,
            parse_constant=keep,
            object_pairs_hook=as_object,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})"
        ) from None
    except RecursionError:
        depth = size_limits.MAX_NESTING + 1
    else:
        depth = _depth(document)
    size_limits.check_count(depth, size_limits.MAX_NESTING, "levels of nesting")
    _check_format(document)
    return document


def holds_containers(values: Iterable[object]) -> bool:
    return not {list, dict}.isdisjoint(map(type, values))


def members(container: Any) -> Any:
    """The elements of a list, or the values of an object."""
    return container.values() if isinstance(container, dict) else container


def _depth(document: object) -> int:
    level: list[Any] = [document]
    depth = 0
    while level := [members(node) for node in level if isinstance(node, list | dict)]:
        depth += 1
        level = [child for node in level if holds_containers(node) for child in node]
    return depth


def _check_format(document: object) -> None:
    """Refuse a document whose `format` is not the one that this version reads."""
    number = document.get("format", FORMAT) if isinstance(document, dict) else FORMAT
    if isinstance(number, list | dict) or re.fullmatch(rf"{FORMAT}(\.0+)?", str(number)):
        return
    if re.fullmatch(r"[1-9][\d.]{0,9}", str(number)):
        raise InputError(
            f"the file has format {number}, newer than format {FORMAT}, which this version "
            "reads; upgrade fairmms"
        )
    raise InputError(f'"format" must be the number {FORMAT}, not {quoted(number)}')
