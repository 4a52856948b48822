"""Find the source code that a Python object may run.

Imports are read from the text, those inside functions too, and never carried out. So the answer
does not depend on what this process has loaded, nor on where the packages are installed.
"""

import ast
import gc
import hashlib
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import decode_source, find_spec, resolve_name
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from fairmms.user_code.origin import Owner, owner_of

PACKAGES = ("fairmms", "fairmms_proofs")
_IMPORT = re.compile(r"^ *(from \S+ import \([\s\S]*?^ *\)|(?:from \S+ )?import .*)", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    """A module's text, if it was asked for and has any. `folders` are a package's."""

    file: str
    text: str = ""
    folders: list[str] | None = None


def sources_of(thing: object, owners: Sequence[Owner]) -> dict[str, Source]:
    """By name, the modules of these owners that `thing` refers to, and those that they import.

    A library is listed only where the user's code names it, as a whole and without text. A module
    with no file, such as a notebook, has an empty `file`.

    >>> "fairmms.user_code.origin" in sources_of(sources_of, ["fairmms"])
    True
    """
    found: dict[str, Source] = {}
    seen: set[tuple[str, str]] = set()
    pending = list(_modules_in(thing))
    while pending:
        name, file = pending.pop()
        owner = owner_of(file) if file else "user"
        if (name, file) in seen or owner not in owners:
            continue
        if owner == "library":
            top = name.partition(".")[0]
            found[top] = Source(_file_of(top) or file)
            continue
        seen.add((name, file))
        # Two files of one name, from different folders, must both count.
        found[f"{name} {len(seen)}" if name in found else name] = source = _read(file)
        package = name if source.folders else name.rpartition(".")[0]
        pending += (_users_imports if owner == "user" else _our_imports)(source.text, package)
    return found


@cache
def package_hash(*names: str) -> str:
    """The SHA-256 of all the source of these modules and packages, as this process first saw it."""
    digest = hashlib.sha256()
    for name in names:
        place = Path(_file_of(name) or name)
        place = place.parent if place.name == "__init__.py" else place
        for file in sorted(place.rglob("*.py"), key=lambda f: f.parts) or [place]:
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _modules_in(thing: object) -> Iterator[tuple[str, str]]:
    """The name and file of the module of each function and class that can be reached."""
    seen: dict[int, object] = {}
    pending: list[Any] = [thing]
    while pending:
        each = pending.pop()
        if id(each) in seen:
            continue
        seen[id(each)] = each
        kind = type(each)
        if kind is FunctionType:
            names = each.__globals__
            file = names.get("__file__") or each.__code__.co_filename
            yield str(names.get("__name__")), file
            pending += [each.__closure__, each.__defaults__, each.__kwdefaults__]
            if owner_of(file) == "user":  # She may have loaded a function in some other way.
                pending += [names[name] for name in names_in(each.__code__) if name in names]
        elif issubclass(kind, ModuleType):
            yield from _module(each.__name__, vars(each).get("__file__"))
        elif issubclass(kind, type):
            for base in each.__mro__:
                yield from _module(base.__module__)
        elif hasattr(kind, "cache_info"):
            pending.append(each.__wrapped__)  # and not what it happens to have cached
        else:
            pending += [kind, *gc.get_referents(each)]


def _module(name: str, file: str | None = None) -> Iterator[tuple[str, str]]:
    if file := file or _file_of(name):
        yield name, file
    elif name.partition(".")[0] not in sys.stdlib_module_names:
        yield name, ""


def names_in(code: CodeType) -> set[str]:
    """The global names and the attributes that this code, or code within it, uses."""
    inner = (names_in(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)


def _file_of(name: str) -> str | None:
    """Where a module is, or the folder of a package that has no `__init__.py`."""
    top, *parts = name.split(".")
    file = getattr(sys.modules.get(top), "__file__", None)
    if not file:
        with suppress(ImportError, ValueError):
            if spec := find_spec(top):
                inside = spec.submodule_search_locations or ()
                file = spec.origin if spec.has_location else next(iter(inside), None)
    for part in parts:
        if not file or not (folders := _folders(file)):
            return None
        inner = Path(folders[0], part)
        places = (inner / "__init__.py", inner.with_suffix(".py"), inner)
        file = next((str(place) for place in places if place.exists()), None)
    return file


def _folders(file: str) -> list[str] | None:
    path = Path(file)
    return [str(path.parent)] if path.name == "__init__.py" else None if path.suffix else [file]


def _read(file: str) -> Source:
    if file and Path(file).is_dir():
        return Source(file, "", [file])
    try:
        return Source(file, decode_source(Path(file).read_bytes()), _folders(file))
    except (OSError, ValueError, SyntaxError):
        return Source("")


def _users_imports(text: str, package: str) -> list[tuple[str, str]]:
    names = sorted({package, *_imports(text, package)} - {""})
    return [(name, file) for name in names if (file := _file_of(name))]


@cache
def _our_imports(text: str, package: str) -> list[tuple[str, str]]:
    """List the modules of fairmms that one of its own files imports, with their files.

    Our imports begin their lines, so the rest need not be parsed.

    The enclosing package does not count: it imports all its parts for the API, and sets up nothing.
    """
    names = (name for each in _IMPORT.findall(text) for name in _imports(each, package))
    return [(name, _our_modules()[name]) for name in names if name in _our_modules()]


@cache
def _our_modules() -> dict[str, str]:
    folders = (Path(_file_of(package) or "").parent for package in PACKAGES)
    return {
        ".".join(file.relative_to(folder.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): str(file)
        for folder in folders
        for file in folder.rglob("*.py")
    }


def _imports(text: str, package: str) -> list[str]:
    """All that may be a module in the text's import statements."""
    names: list[str] = []
    with suppress(SyntaxError):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                names += [n for each in node.names for n in (each.name, each.name.split(".")[0])]
            elif isinstance(node, ast.ImportFrom) and (package or not node.level):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    names += [base, *(f"{base}.{each.name}" for each in node.names)]
    return names
