"""The syntax tree of running code: what an instruction stands for, and whose a name is."""

import ast
import dis
import linecache
import warnings
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from types import CodeType, FunctionType
from typing import TypeAlias

Function: TypeAlias = ast.FunctionDef | ast.Lambda


class SyntaxTree:
    """One file. It is empty if the text cannot be had, as for code typed at a prompt."""

    def __init__(self, text: str) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(text)
                compiled = compile(tree, "", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, True)
        except (SyntaxError, ValueError):
            tree, compiled = ast.parse(""), compile("", "", "exec")
        self.outlines = set(map(_outline, with_inner(compiled)))
        self.parents = {kid: node for node in ast.walk(tree) for kid in ast.iter_child_nodes(node)}
        self.targets = dict(pair for node in ast.walk(tree) for pair in _assignments(node))
        self.values = {name: value for value, name in self.targets.items()}

    def functions_around(self, node: ast.AST) -> Iterator[Function]:
        """Yield the functions that enclose a node, innermost first."""
        return (each for each in self.around(node) if isinstance(each, Function))

    def around(self, node: ast.AST) -> Iterator[ast.AST]:
        """Yield the ancestors of a node, innermost first."""
        while node in self.parents:
            yield (node := self.parents[node])

    def scope_of(self, name: ast.Name) -> Function | None:
        """The function of which this is a variable, or `None` if it is global or in doubt."""
        holders = (node for node in self.around(name) if isinstance(node, Function | ast.ClassDef))
        if isinstance(next(holders, None), ast.ClassDef):
            return None
        for function in self.functions_around(name):
            if found := bindings(function, name.id):
                shared = any(isinstance(node, ast.Global | ast.Nonlocal) for node in found)
                return None if shared else function
        return None


def _assignments(node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Each value with its one target, in `a = x` and in `a, b = x, y`."""
    match node:
        case ast.Assign([ast.Name() as name], value) | ast.AnnAssign(
            name, value=ast.expr() as value
        ):
            yield value, name
        case ast.Assign([ast.Tuple(names)], ast.Tuple(values)):
            if not any(isinstance(part, ast.Starred) for part in (*names, *values)):
                yield from zip(values, names, strict=False)


@lru_cache(maxsize=1024)
def bindings(function: Function, name: str) -> list[ast.AST]:
    """The places in a function, and in those within it, that bind or declare a name."""

    def binds(node: ast.AST) -> bool:
        if isinstance(node, ast.Name):
            return node.id == name and not isinstance(node.ctx, ast.Load)
        if isinstance(node, ast.Global | ast.Nonlocal):
            return name in node.names
        if isinstance(node, ast.arg):
            return node.arg == name
        return node is not function and isinstance(node, ast.FunctionDef) and node.name == name

    return [*filter(binds, ast.walk(function))]


@lru_cache(maxsize=1024)
def uses(function: Function, name: str) -> list[ast.Name]:
    """The places in a function, and in those within it, that read a name."""
    names = (node for node in ast.walk(function) if isinstance(node, ast.Name))
    return [node for node in names if node.id == name and isinstance(node.ctx, ast.Load)]


def source_of(file: str) -> SyntaxTree:
    return _parsed("".join(linecache.getlines(file)))


def source_behind(code: CodeType, global_names: Mapping[str, object]) -> SyntaxTree:
    """The source of this code's file. It is empty if the file was edited after it was loaded."""
    source = source_of(code.co_filename)
    if (source, code) not in _is_current:
        functions = (each for each in [*global_names.values()] if type(each) is FunctionType)
        loaded = [code, *(each.__code__ for each in functions)]
        codes = (inner for each in loaded for inner in with_inner(each))
        _is_current[source, code] = all(
            # pytest compiles other code for an `assert`, and gives its variables such names.
            _outline(each) in source.outlines or any("@py" in name for name in each.co_names)
            for each in codes
            if each.co_filename == code.co_filename and each.co_name != "<module>"
        )
    return source if _is_current[source, code] else _parsed("")


def with_inner(code: CodeType) -> Iterator[CodeType]:
    """This code, and that of the functions and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from with_inner(constant)


def _outline(code: CodeType) -> object:
    """The names that some code uses, in order."""
    named = (*dis.hasname, *dis.haslocal, *dis.hasfree)
    uses = (each.argval for each in dis.get_instructions(code) if each.opcode in named)
    return code.co_name, code.co_firstlineno, *uses


_is_current: dict[tuple[SyntaxTree, CodeType], bool] = {}
_parsed = lru_cache(maxsize=32)(SyntaxTree)


@lru_cache(maxsize=1024)
def expressions_at(source: SyntaxTree, code: CodeType, offset: int) -> list[ast.expr]:
    """Find the expressions that an instruction may have been compiled from.

    A method call over several lines is recognised by where it ends.
    """
    line, last_line, column, end = next(islice(code.co_positions(), offset // 2, None))
    nodes = [node for node in source.parents if isinstance(node, ast.expr)]
    nodes = [node for node in nodes if (node.end_lineno, node.end_col_offset) == (last_line, end)]
    exact = [node for node in nodes if (node.lineno, node.col_offset) == (line, column)]
    # Python 3.11 gives the parts of an f-string the place of the whole.
    return exact[:1] or [node for node in nodes if isinstance(node, ast.Call)]


@lru_cache(maxsize=1024)
def definition_of(source: SyntaxTree, code: CodeType) -> ast.FunctionDef | None:
    for node in source.parents:
        if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
            first = min([node.lineno, *(part.lineno for part in node.decorator_list)])
            if first == code.co_firstlineno:
                return node
    return None
