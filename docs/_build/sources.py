"""The files of the ledger as pages of the site, and where a claim or a fact is in them."""

import ast
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType

from mkdocs.exceptions import PluginError

from _build.markup import fenced, relative
from fairmms_proofs import Claim, paper
from fairmms_proofs.kernel import Fact

PAPER = Path(paper.__file__).parent


def source_pages() -> Iterator[tuple[str, str]]:
    """The path and the Markdown of a page for each file. The search leaves them out."""
    for file in sorted(PAPER.glob("*/[!_]*.py")):
        code = fenced(file.read_text(encoding="utf-8"), "python")
        title = file.relative_to(PAPER.parents[2]).as_posix()
        heading = f"# {file.relative_to(PAPER).as_posix()}"
        text = f"---\nsearch:\n  exclude: true\n---\n\n{heading}\n\n`{title}`\n\n{code}\n"
        yield f"{_page_of(file)}.md", text


def source_link(file: Path, page: str, line: int | None = None) -> str:
    target = relative(f"{_page_of(file)}.html", page) + (f"#line-0-{line}" if line else "")
    return f'<a href="{target}"><code>{file.relative_to(PAPER).as_posix()}</code></a>'


def declaration(claim: Claim) -> tuple[Path, int | None] | None:
    """The file that lists a claim of the ledger, and the line that first names it."""
    if (file := _files().get(claim.name)) is None:
        return None
    calls = (node for node in ast.walk(_parsed(file)) if isinstance(node, ast.Call) and node.args)
    lines = (call.lineno for call in calls if ast.unparse(call.args[0]) == repr(claim.name))
    return file, min(lines, default=None)


def statement_of(fact: Fact) -> tuple[Path, int] | None:
    """The file and the line that give a fact of the ledger its name."""
    for file, module in _modules():
        for node in _parsed(file).body:
            if (
                isinstance(node, ast.Assign)
                and vars(module).get(ast.unparse(node.targets[0])) is fact
            ):
                return file, node.lineno
    return None


def assignment(file: Path, name: str) -> tuple[int, str]:
    """Return the line number and the code of the assignment to a name.

    The code of the private terms that it uses is put before it.
    """
    latest: dict[str, list[ast.stmt]] = {}
    for node in _parsed(file).body:
        names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
        private = (n.id for n in names if n.id.startswith("_") and n.id.islower())
        needed = [*(earlier for used in private for earlier in latest.get(used, ())), node]
        if isinstance(node, ast.FunctionDef):
            latest[node.name] = needed
        elif isinstance(node, ast.Assign):
            latest |= {n.id: needed for n in names if isinstance(n.ctx, ast.Store)}
    if name not in latest:
        raise PluginError(f"{file} does not assign to {name}")
    text = file.read_text(encoding="utf-8")
    nodes = sorted(set(latest[name]), key=lambda node: node.lineno)
    return nodes[-1].lineno, "\n".join(str(ast.get_source_segment(text, node)) for node in nodes)


def _page_of(file: Path) -> str:
    return f"source/{file.relative_to(PAPER).with_suffix('').as_posix()}"


@cache
def _parsed(file: Path) -> ast.Module:
    return ast.parse(file.read_text(encoding="utf-8"))


@cache
def _files() -> dict[str, Path]:
    """Map each claim's name to a file that holds it, preferring one that spells out the name."""
    found: dict[str, Path] = {}
    for file, module in _modules():
        text = file.read_text(encoding="utf-8")
        values = (value if type(value) is list else [value] for value in vars(module).values())
        for claim in (each for held in values for each in held if isinstance(each, Claim)):
            if claim.name not in found or f'"{claim.name}"' in text:
                found[claim.name] = file
    return found


def _modules() -> list[tuple[Path, ModuleType]]:
    inside = (
        module for name, module in sys.modules.items() if name.startswith(f"{paper.__name__}.")
    )
    return [(Path(str(module.__file__)), module) for module in inside]
