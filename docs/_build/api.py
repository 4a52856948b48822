"""The public names: a table of the modules, and each name folded under its first sentence."""

import importlib
import inspect
from collections.abc import Iterator
from types import ModuleType

import z3

from _build.markup import admonition, plain, table


def api(*names: str) -> str:
    """Document the names in each module's `__all__`, after a table of the modules."""
    modules = list(map(importlib.import_module, names))
    rows = ([f"[`{m.__name__}`](#{m.__name__})", _summary(m), str(len(m.__all__))] for m in modules)
    sections = (part for module in modules for part in _section(module))
    return "\n\n".join([table(["Module", "What it offers", "Names"], rows), *sections])


def _section(module: ModuleType) -> Iterator[str]:
    yield _entry(module.__name__, "members: false", "heading_level: 2")
    functions_first = sorted(module.__all__, key=lambda name: name[0].isupper())
    public = {name: getattr(module, name) for name in functions_first}
    values = []
    for name, found in public.items():
        entry = _entry(f"{module.__name__}.{name}", "heading_level: 4")
        if inspect.isroutine(found) or inspect.isclass(found):
            yield admonition(f'??? entry "`{name}` {_summary(found)}"', entry)
        elif not z3.is_expr(found):  # The kernel's variables are told of in its docstring.
            values.append((f"`{name}`", entry))
    if values:
        names, entries = zip(*values, strict=True)
        yield admonition(f'??? entry "{" ".join(names)} Constants and types."', *entries)


def _entry(path: str, *options: str) -> str:
    return "\n".join([f"::: {path}", "    options:", *(f"      {each}" for each in options)])


def _summary(documented: object) -> str:
    """The first paragraph of its docstring, as Markdown on one line."""
    text = " ".join((inspect.getdoc(documented) or "").split("\n\n")[0].split())
    parts = text.split("`")
    return "`".join(part if place % 2 else plain(part) for place, part in enumerate(parts))
