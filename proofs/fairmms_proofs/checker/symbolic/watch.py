"""Notice, on a run with real numbers, what unknown values cannot reveal: clocks, files, types."""

import ast
import builtins
import dis
import gc
import random
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from fairmms.user_code.origin import is_importing, owner_of, with_user_line
from fairmms_proofs.checker.symbolic.coverage import Coverage
from fairmms_proofs.checker.symbolic.set_hooks import CANNOT_WATCH, sees_every_order
from fairmms_proofs.checker.symbolic.set_order import order_varies
from fairmms_proofs.checker.symbolic.source import expressions_at, source_of
from fairmms_proofs.checker.symbolic.state import TRUSTED_LIBRARIES, reachable
from fairmms_proofs.checker.trial import STAGES

_OUTSIDE = {
    "randomness": ["_random", "secrets", "uuid"],
    "pandas": ["pandas"],
    "scipy": ["scipy"],
    "the clock": ["time", "datetime"],
    "other threads or processes": ["threading", "multiprocessing", "concurrent", "subprocess"],
    "the operating system": ["os", "posix", "nt", "io", "_io", "socket", "ctypes"],
}
_PACKAGES = {package: what for what, packages in _OUTSIDE.items() for package in packages}
_BUILT_INS = {name: f"the function {name}()" for name in ("type", "id", "hash", "open", "input")}
_LOOSE_SET = "a set of strings or objects on this version of Python; use a list"
_MAY_LIST = ("CALL", "LIST_EXTEND", "BINARY_OP", "STORE_S")
_UNSEEN = ("random", "getrandbits", "seed")
"""Imported by name, these go past `fairmms.user_code.draws`."""
_GENERATOR = "randomness from this generator; call random.choice, np.random.choice and the like"


class Watch:
    """Reads the code of each function that runs, and records which parts of it do."""

    def __init__(self, functions: Iterable[object], covering_ours: bool) -> None:
        self.obstacle = ""
        self._sees_sets = sees_every_order()
        self.coverage = Coverage()
        self._covering_ours = covering_ours
        self._in_function = False
        self._owners: dict[int, tuple[str, CodeType]] = {}  # The code keeps its id in use.
        if not self._sees_sets:
            with self.watching():  # The other guard has to notice this one.
                eval("list({'a', 'b'})", {})
            if not self.obstacle:
                raise RuntimeError(CANNOT_WATCH)
            held = (variable for thing, _, variable in reachable(functions) if order_varies(thing))
            self.obstacle = next((f"cannot follow {_LOOSE_SET}{each}" for each in held), "")

    @contextmanager
    def watching(self) -> Iterator[None]:
        gc.disable()  # A collection would run other people's callbacks and finalisers.
        if not self._sees_sets:
            gc.collect(0)  # From here on, the young objects are those that the run made.
        sys._getframe().f_trace_opcodes = True  # Python 3.12 wants to know this beforehand.
        sys.settrace(self._called)
        try:
            yield
        finally:
            sys.settrace(None)
            gc.enable()

    def _called(self, frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if id(code) not in self._owners:
            if is_importing(frame):
                return None
            self._owners[id(code)] = self._entered(frame), code
        role = self._owners[id(code)][0]
        if not role:
            return None
        if role == "stage":
            self._in_function = STAGES[code]
            return None
        tracer = self.coverage.tracer(code) if role == "covered" and self._in_function else None
        if not self._sees_sets:
            tracer = self._looking_for_sets(tracer)
        if tracer:
            frame.f_trace = tracer  # Python 3.13 needs this before the next line.
            frame.f_trace_lines, frame.f_trace_opcodes = False, True
        return tracer

    def _entered(self, frame: FrameType) -> str:
        """Read a function that runs for the first time. Returns what to do about it from now on."""
        code, module = frame.f_code, str(frame.f_globals.get("__name__"))
        package, owner = module.partition(".")[0], owner_of(code.co_filename)
        if code in STAGES:
            return "stage"
        if package in ("pandas", "scipy"):
            self._note(package, frame)
        elif code.co_qualname.startswith("SystemRandom."):
            self._note("randomness from the operating system", frame)
        elif owner in ("user", "library") and package not in TRUSTED_LIBRARIES:
            for what, line in _suspects(frame):
                place = f"{Path(code.co_filename).name}, line {line}"
                self.obstacle = self.obstacle or f"cannot follow {what} ({place})"
        is_ours = self._covering_ours and module.startswith("fairmms.algorithms")
        if is_ours or (owner == "user" and not code.co_filename.startswith("<")):
            return "covered"
        return "" if owner == "fairmms" or package == "fractions" else "foreign"

    def _looking_for_sets(self, tracer: Callable[..., Any] | None) -> Callable[..., Any]:
        """Where an order can show unseen, no set whose order varies may be about at any step."""

        def step(frame: FrameType, event: str, argument: object) -> Any:
            if tracer:
                tracer(frame, event, argument)
            may_list = dis.opname[frame.f_code.co_code[frame.f_lasti]].startswith(_MAY_LIST)
            if may_list and any(map(order_varies, gc.get_objects(0))):
                self._note(_LOOSE_SET, frame)
            return step

        return step

    def _note(self, what: str, frame: FrameType) -> None:
        found = with_user_line(f"cannot follow {what}", traceback.walk_stack(frame))
        self.obstacle = self.obstacle or found


def _suspects(frame: FrameType) -> Iterator[tuple[str, int | None]]:
    """The names in a function that stand for something which cannot be followed."""
    code, thing = frame.f_code, None
    for instruction in dis.get_instructions(code):
        name, what = instruction.argval, None
        if instruction.opname == "IMPORT_NAME":
            what = _PACKAGES.get(name.partition(".")[0])
        elif instruction.opname.startswith(("LOAD_DEREF", "LOAD_FAST")):  # arguments, closures
            things = [*map(frame.f_locals.get, name if isinstance(name, tuple) else (name,))]
            thing, what = things[-1], next(filter(None, map(_origin, things)), None)
        elif instruction.opname == "LOAD_GLOBAL":
            thing = frame.f_globals.get(name, getattr(builtins, name, None))
            what = _origin(thing)
        elif instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(thing, ModuleType):
            thing = vars(thing).get(name)
            what = None if name in ("stdout", "stderr") else _origin(thing)
        else:
            thing = None
        if what and not _is_harmless(name, code, instruction.offset):
            yield what, instruction.positions and instruction.positions.lineno


def _is_harmless(name: object, code: CodeType, offset: int) -> bool:
    """`hash` in a `__hash__`, and `type` in the message of an error."""
    if name != "type":
        return name == "hash" and code.co_name == "__hash__"
    source = source_of(code.co_filename)
    nodes = expressions_at(source, code, offset)
    return any(isinstance(outer, ast.Raise) for node in nodes for outer in source.around(node))


def _origin(thing: object) -> str | None:
    for built_in, what in _BUILT_INS.items():
        if thing is getattr(builtins, built_in):
            return what
    if isinstance(thing, ModuleType):
        return _PACKAGES.get(thing.__name__.partition(".")[0])
    owners: list[object] = [type(thing)]
    if callable(thing):
        owners += [thing, type(getattr(thing, "__self__", None))]
    modules = [str(getattr(owner, "__module__", "")) for owner in owners]
    name = getattr(thing, "__name__", "") if callable(thing) else ""
    if "numpy" in modules and name in ("empty", "empty_like"):
        return "an array that starts with whatever is in memory; use np.zeros"
    is_unseen = name in _UNSEEN and isinstance(getattr(thing, "__self__", None), random.Random)
    if is_unseen or any(module.startswith("numpy.random") for module in modules):
        return _GENERATOR
    return next(filter(None, (_PACKAGES.get(each.partition(".")[0]) for each in modules)), None)
