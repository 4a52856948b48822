"""Put a link to the playground under each example that it can run.

A link holds the fields of the form after its `#`, just as one that a reader shares.
"""

import ast
import builtins
import re
import shlex
import sys
from collections.abc import Iterator
from html import escape
from string import ascii_uppercase as NAMES
from textwrap import dedent, indent
from typing import TypeAlias
from urllib.parse import urlencode

from _build import ROOT
from _build.examples import COMMAND, RUN, with_snippets
from _build.markup import FENCE, relative, verbatim
from _build.playground.fields import FIELDS, READING_SWITCHES, switches

State: TypeAlias = dict[str, str]
Link: TypeAlias = tuple[str, State]
"""What tells a link from the others of its example, and what it opens."""

_EXAMPLE = re.compile(
    FENCE.pattern + r"|^(?P<margin> *)\{\{ (?P<picture>values|stepper) (?P<rows>[^{}]*) \}\}$",
    FENCE.flags,
)
_WHOLE_FILE = re.compile(r'--8<-- "(docs/examples/\w+\.py)"\s*')
_LEFT_OUT = ("jobs", "save")
"""Flags that change nothing about a verdict."""
_IN_THE_BROWSER = {*sys.stdlib_module_names, "fairmms", "fairmms_proofs", "z3"}


def with_links(markdown: str, page: str) -> str:
    """Add a line of links after each example of the page that the playground can run."""
    scripts: list[str] = []

    def linked(example: re.Match[str]) -> str:
        links = list(_links(example, scripts))
        if not links:
            return example[0]
        target = relative("playground.html", page)
        anchors = [(label, escape(f"{target}#{urlencode(state)}")) for label, state in links]
        if len(anchors) == 1:
            line = f'<a href="{anchors[0][1]}">Open in the playground</a>'
        else:
            each = (f'<a href="{address}">{escape(label)}</a>' for label, address in anchors)
            line = f"Open in the playground: {' · '.join(each)}"
        margin = example["indent"] or example["margin"] or ""
        return f"{example[0]}\n\n{indent(verbatim(f'<p class=open>{line}</p>'), margin)}\n"

    return _EXAMPLE.sub(linked, markdown)


def command_state(line: str) -> State | None:
    """Turn a command line into the form's fields, or `None` if the playground cannot run it."""
    _, command, target, *words = [*shlex.split(line), ""]
    if command == "shares":
        command = "allocate"
    if command not in FIELDS:
        return None
    state, files, flags = {"command": command}, set(), iter(filter(None, words))
    if command in ("check", "worst-case"):
        state["function"] = target
    else:
        files.add(target)
    for flag in flags:
        name = flag.removeprefix("--")
        value = "on" if name in (*switches(), *READING_SWITCHES, "explain") else next(flags, "")
        if name in FIELDS[command]:
            state[name] = value
        elif name not in _LEFT_OUT:
            return None
    for name, value in state.items():
        if ".py:" in value and command != "allocate":
            file, _, state[name] = value.partition(":")
            files.add(file)
    if len(files) > 1 or not all((ROOT / file).is_file() for file in files):
        return None
    content = "".join((ROOT / file).read_text(encoding="utf-8") for file in files)
    return state | {"table" if command == "allocate" else "code": content}


def _links(example: re.Match[str], scripts: list[str]) -> Iterator[Link]:
    if example["picture"]:
        yield "", _table_state(example)
        return
    body = dedent(example["body"])
    if example["language"] == "console":
        for asked in filter(None, map(COMMAND.fullmatch, body.splitlines())):
            if state := command_state(asked["command"]):
                yield _label(state), state
    elif example["language"] == "python" and body.startswith(RUN):
        scripts.append(with_snippets(body.removeprefix(RUN)))
        if _can_run(code := _self_contained(scripts)):
            yield "", {"command": "script", "code": code}
    elif (whole := _WHOLE_FILE.fullmatch(body)) and example.string.count(whole[1]) == 1:
        yield "", {"command": "script", "code": with_snippets(body)}  # No command runs this file.


def _label(state: State) -> str:
    size = " x ".join(state[name] for name in ("agents", "items") if name in state)
    parts = [state.get("function", state["command"]), state.get("claim"), state.get("ratio"), size]
    return ", ".join(filter(None, parts))


def _table_state(picture: re.Match[str]) -> State:
    """Turn the rows of a picture into the form's fields for `allocate`.

    A single row is everyone's. There are then two agents, unless a picture of that row has more.
    """
    rows = picture["rows"].split()
    if len(rows) == 1:
        counted = re.search(rf"\{{\{{ \S+ (\d+) {re.escape(rows[0])} ", picture.string)
        rows *= int(counted[1]) if counted else 2
    heading = ",".join(["agent", *(f"item {item}" for item in range(rows[0].count(",") + 1))])
    lines = [heading, *(f"{name},{row}" for name, row in zip(NAMES, rows, strict=False))]
    return {"command": "allocate", "table": "\n".join(lines) + "\n", "explain": "on"}


def _self_contained(scripts: list[str]) -> str:
    """Return the latest script, after the earlier imports or the earlier scripts that it needs."""
    *earlier, code = scripts
    missing = _unbound(code)
    statements = (node for script in earlier for node in ast.parse(script).body)
    imports = [node for node in statements if isinstance(node, ast.Import | ast.ImportFrom)]
    needed = dict.fromkeys(ast.unparse(node) for node in imports if _bound(node) & missing)
    short = "".join(f"{line}\n" for line in needed) + code
    return "\n".join(scripts) if _unbound(short) else short


def _unbound(code: str) -> set[str]:
    tree = ast.parse(code)
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    return used - _bound(tree) - vars(builtins).keys()


def _bound(tree: ast.AST) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        match node:
            case ast.Name(id=name, ctx=ast.Store()) | ast.arg(arg=name):
                names.add(name)
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                names.add(name)
            case ast.alias():
                names.add(node.asname or node.name.partition(".")[0])
    return names


def _can_run(code: str) -> bool:
    imported = re.findall(r"^ *(?:from|import) (\w+)", code, re.MULTILINE)
    return set(imported) <= _IN_THE_BROWSER
