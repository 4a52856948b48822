"""Listings that are read from the code: a function, and the command's options."""

import ast
from collections import Counter
from collections.abc import Iterator
from typing import Any

import typer
from mkdocs.exceptions import PluginError

from _build import ROOT
from _build.markup import fenced, plain, table
from fairmms_cli.app import build_app
from fairmms_cli.help import sections, usage

_Definition = ast.FunctionDef | ast.ClassDef
_SHARED_BY = 4
"""An option that this many commands take is described once."""


def source(path: str, name: str) -> str:
    """List the code of a function, a class or an assignment, without its docstrings."""
    text = (ROOT / path).read_text(encoding="utf-8")
    for node in ast.parse(text).body:
        if name == (ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else _name(node)):
            told = [
                n.body[0]
                for n in ast.walk(node)
                if isinstance(n, _Definition) and ast.get_docstring(n)
            ]
            left_out = {line for docstring in told for line in _lines(docstring)}
            kept = (text.splitlines()[line] for line in _lines(node) if line not in left_out)
            return fenced("\n".join(kept), f'python title="{path}"')
    raise PluginError(f"{path} does not define {name}")


def commands() -> str:
    """Write a section for each command, from the declarations that `--help` reads too."""
    group: Any = typer.main.get_command(build_app())
    return "\n\n".join([group.epilog, *_sections(group)])


def _name(node: ast.stmt) -> str | None:
    return node.name if isinstance(node, _Definition) else None


def _lines(node: ast.stmt) -> range:
    return range(node.lineno - 1, node.end_lineno or node.lineno)


def _sections(group: Any) -> Iterator[str]:
    contexts = {name: typer.Context(each, info_name=name) for name, each in group.commands.items()}
    options = {name: list(_options(context)) for name, context in contexts.items()}
    uses = Counter(row for rows in options.values() for row in rows if "--" in row[0])
    shared = [row for row, count in uses.items() if count >= _SHARED_BY]
    for name, context in contexts.items():
        yield from (f"## {name}", plain(context.command.help or ""))
        yield fenced(f"fairmms {name} {usage(context.command)}", "text")
        yield table(
            ["Argument or option", "Meaning"], (r for r in options[name] if r not in shared)
        )
        also = (row[0] for row in options[name] if row in shared)
        yield f"It also takes these [shared options](#shared-options): {', '.join(also)}."
    yield from ("## Shared options", table(["Option", "Meaning"], shared))


def _options(context: Any) -> Iterator[tuple[str, str]]:
    for rows in sections(context.command, context).values():
        yield from ((f"`{names}`", plain(text)) for names, text in rows if "--help" not in names)
