"""Whether a value's text, or the result of a comparison, is only shown and so decides nothing.

An unknown value has no digits, and text cannot carry a mark through an f-string. So the question
is put to the source: does this expression flow into `print` or a logger, and nowhere else?
Whatever is not understood counts as "no".
"""

import ast
import builtins
import dis
import inspect
import logging
import pprint
import sys
import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from types import CodeType, FrameType, FunctionType
from typing import Any

from fairmms.user_code.origin import owner_of
from fairmms_proofs.checker.symbolic.source import (
    Function,
    bindings,
    definition_of,
    expressions_at,
    source_behind,
    uses,
)

_LEVELS = ("debug", "info", "warning", "error", "exception", "critical", "log")
_LOGGERS = (logging, logging.Logger, logging.LoggerAdapter)
_SINKS = [print, pprint.pprint, warnings.warn, *(getattr(o, n) for o in _LOGGERS for n in _LEVELS)]
_TO_TEXT = (str, repr, format, pprint.pformat)
_TO_NUMBER = (float, int, round)
_LITERALS = (ast.List, ast.Constant, ast.JoinedStr)
_COMPREHENSIONS = ("<listcomp>", "<dictcomp>", "<genexpr>")
_DISPLAYS = ("__repr__", "__str__", "__format__")
_READ_ALL_VARIABLES = ("locals", "vars", "eval", "exec")
_NUMBERS = "fairmms_proofs.checker.symbolic.numbers"
_comparisons: dict[tuple[int, int, str], tuple[CodeType, bool]] = {}
"""The answers of `is_comparison_unused`. Each keeps its code alive, and so its id in use."""


def is_only_shown(frame: FrameType | None, called: CodeType | None = None) -> bool:
    """Whether the text that `frame` is making, or gets back from `called`, is only displayed."""
    while frame and _only_relays(frame):
        frame = frame.f_back
    if frame is None:
        return False
    code, offset = frame.f_code, frame.f_lasti
    while frame.f_code.co_name in _COMPREHENSIONS and frame.f_back:
        frame = frame.f_back
    flow = _Flow(code, frame.f_globals, frame.f_locals, frame)
    formatting = dis.opname[code.co_code[offset]].startswith(("FORMAT_", "CONVERT_VALUE"))

    def only_makes_text(node: ast.expr) -> bool:
        if called is None or called.co_name in _DISPLAYS:
            return formatting or flow.is_sink(node) or flow.is_conversion(node)
        return getattr(flow.callee(node), "__code__", None) is called

    nodes = expressions_at(flow.source, code, offset)
    shown = (
        only_makes_text(node) and (flow.is_sink(node) or flow.ends_well(node)) for node in nodes
    )
    return bool(nodes) and all(shown)


def is_comparison_unused(frame: FrameType) -> bool:
    """Whether the user's code is making a comparison whose result is dropped, or only shown.

    The answer may depend on the place alone, since every call must fork at the same comparisons.
    """
    method = ""
    while frame.f_globals.get("__name__") == _NUMBERS and frame.f_back:
        method, frame = frame.f_code.co_name, frame.f_back
    code, offset = frame.f_code, frame.f_lasti
    if (key := (id(code), offset, method)) not in _comparisons:
        _comparisons[key] = code, owner_of(code.co_filename) == "user" and _is_unused(frame, method)
    return _comparisons[key][1]


def _is_unused(frame: FrameType, method: str) -> bool:
    flow = _Flow(frame.f_code, frame.f_globals, {})
    match expressions_at(flow.source, frame.f_code, frame.f_lasti):
        case [ast.Compare(ops=[ast.Eq() | ast.NotEq()]) as node]:
            return flow.ends_well(node)
        case [ast.Compare(ops=[ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE()]) as node]:
            # A test for equality comes from two tuples, and decides what else they compare.
            return method != "__eq__" and flow.ends_well(node)
    return False


def _only_relays(frame: FrameType) -> bool:
    """Whether a frame just passes text on: Python's or numpy's, or a dataclass's `__repr__`."""
    code = frame.f_code
    if code.co_filename == "<string>" and code.co_name == "__repr__":
        return True
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    return package == "numpy" or owner_of(code.co_filename) == "python"


class _Flow:
    """Follows text through one function. Only if that has a `frame` may it return the text."""

    def __init__(
        self,
        code: CodeType,
        global_names: Mapping[str, Any],
        local_names: Mapping[str, Any],
        frame: FrameType | None = None,
        followed: set[object] | None = None,
    ) -> None:
        self.source = source_behind(code, global_names)
        self._globals, self._locals, self._frame = global_names, local_names, frame
        self._followed = set() if followed is None else followed

    def ends_well(self, node: ast.AST) -> bool:
        """Whether all that this expression flows into is shown or dropped."""
        if isinstance(name := self.source.targets.get(node), ast.Name):
            return self._kept(self.source.scope_of(name), name.id)
        match parent := self.source.parents[node]:
            case ast.Expr():
                return True
            case ast.JoinedStr() | ast.Tuple() | ast.List() | ast.BinOp(op=ast.Add()):
                return self.ends_well(parent)
            case ast.BinOp(op=ast.Mod(), left=ast.Constant(value=str())):
                return self.ends_well(parent)
            case (
                ast.FormattedValue(value=part)
                | ast.DictComp(value=part)
                | ast.ListComp(elt=part)
                | ast.GeneratorExp(elt=part)
            ):
                return node is part and self.ends_well(parent)
            case ast.IfExp(test=test):
                return node is not test and self.ends_well(parent)
            case ast.Starred() | ast.keyword():
                call = self.source.parents[parent]
                return self.is_sink(call) or (self._is_template(call) and self.ends_well(call))
            case ast.Call(args=arguments) if isinstance(node, ast.expr) and node in arguments:
                return self._passed(node, parent)
            case ast.AugAssign(target=ast.Name() as target, op=ast.Add()):
                return self._appended(target)
            case ast.Return():
                return self._returned(parent)
        return False

    def callee(self, node: ast.AST) -> object:
        return self._meaning(node.func) if isinstance(node, ast.Call) else None

    def is_sink(self, node: ast.AST) -> bool:
        """Whether this is a call that only displays its arguments, such as `print` or a logger."""
        if not isinstance(node, ast.Call) or not _among(self.callee(node), _SINKS):
            return False
        files = (part.value for part in node.keywords if part.arg in ("file", "stream", None))
        return all(_among(self._meaning(file), (sys.stdout, sys.stderr)) for file in files)

    def is_conversion(self, node: ast.AST) -> bool:
        match node:
            case ast.BinOp(op=ast.Mod(), left=ast.Constant(value=str())):
                return True
        return self._is_template(node) or _among(self.callee(node), _TO_TEXT + _TO_NUMBER)

    def _is_template(self, node: ast.AST) -> bool:
        """Whether this is a call of `format` or `join` on a string literal."""
        match node:
            case ast.Call(func=ast.Attribute(ast.Constant(value=str()), "format" | "join")):
                return True
        return False

    def _passed(self, node: ast.expr, call: ast.Call) -> bool:
        """Whether an argument of this call is only shown or dropped."""
        callee = self.callee(call)
        if self.is_sink(call):
            return True
        if self._is_template(call) or (_among(callee, _TO_TEXT) and node is call.args[0]):
            return self.ends_well(call)
        if _among(callee, _TO_NUMBER):  # as in round(float(value), 2); text would not parse
            return _among(self.callee(node), _TO_NUMBER) and self.ends_well(call)
        match call.func:
            case ast.Attribute(ast.Name() as name, "append"):
                return self._appended(name)
            case ast.Name() if type(callee) is FunctionType:
                before = call.args[: call.args.index(node)]
                is_placed = not any(isinstance(each, ast.Starred) for each in before)
                return is_placed and self._received(callee, len(before))
        return False

    def _received(self, function: FunctionType, place: int) -> bool:
        """Whether a helper such as `log(text)` only shows or drops its argument at `place`."""
        code, closure = function.__code__, {}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # It is empty.
                closure[name] = cell.cell_contents
        flow = _Flow(code, function.__globals__, closure, None, self._followed)
        definition = definition_of(flow.source, code)
        if definition is None:
            return False
        named, rest = [*definition.args.posonlyargs, *definition.args.args], definition.args.vararg
        parameter = named[place] if place < len(named) else rest
        return parameter is not None and flow._kept(definition, parameter.arg)

    def _appended(self, name: ast.Name) -> bool:
        """Whether what is appended to this variable is only shown or dropped.

        The variable must hold a list or a string of its own, which has no other name.
        """
        scope = self.source.scope_of(name)
        for binding in bindings(scope, name.id) if scope else ():
            is_new = isinstance(self.source.values.get(binding), _LITERALS)
            if not is_new and not isinstance(self.source.parents[binding], ast.AugAssign):
                return False
        return self._kept(scope, name.id)

    def _kept(self, scope: Function | None, name: str) -> bool:
        """Whether every use of a local variable only shows or drops it."""
        if scope is None or any(uses(scope, reader) for reader in _READ_ALL_VARIABLES):
            return False
        if (scope, name) in self._followed:
            return True
        self._followed.add((scope, name))
        if not self._is_running(scope):
            self._frame = None  # Another call than this one could return the text.
        return all(self._is_appended_to(use) or self.ends_well(use) for use in uses(scope, name))

    def _is_appended_to(self, name: ast.Name) -> bool:
        parent = self.source.parents[name]
        return isinstance(parent, ast.Attribute) and parent.attr == "append"

    def _returned(self, statement: ast.Return) -> bool:
        """Whether the caller only shows or drops what this statement returns."""
        frame = self._frame
        running = self._is_running(next(self.source.functions_around(statement)))
        return running and frame is not None and is_only_shown(frame.f_back, frame.f_code)

    def _is_running(self, function: Function) -> bool:
        return self._frame is not None and function is definition_of(
            self.source, self._frame.f_code
        )

    def _meaning(self, node: ast.expr) -> object:
        """What a dotted name stands for, without running any code."""
        if isinstance(node, ast.Attribute):
            return inspect.getattr_static(self._meaning(node.value), node.attr, None)
        if not isinstance(node, ast.Name):
            return None
        if scope := self.source.scope_of(node):
            return self._locals.get(node.id) if len(bindings(scope, node.id)) == 1 else None
        return self._locals.get(node.id, self._globals.get(node.id, vars(builtins).get(node.id)))


def _among(thing: object, things: Iterable[object]) -> bool:
    return any(thing is each for each in things)
