"""A snapshot of what a function could remember between calls. Paths must be independent."""

import dis
import itertools
import pickle
import random
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from pathlib import Path
from types import BuiltinMethodType, CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any, TypeAlias

from fairmms.user_code.origin import owner_of, owner_of_module

TRUSTED_LIBRARIES = ("networkx", "numpy")
"""Like Python's own, their code is not read: what it caches or compiles changes no result."""

Snapshot: TypeAlias = list[tuple[object, str]]
"""Plain data, each piece with the user's variable through which it was reached."""

_PLAIN = (int, float, str, bytes, bool, Fraction, type(None))
_GRAPH_DATA = ("graph", "_node", "_adj")
_MAX_OBJECTS, _MAX_OF_LIBRARIES = 500_000, 20_000


def snapshot(functions: Iterable[object]) -> Snapshot:
    """The data that the functions can reach, outside our code and the standard library."""
    return [
        (repr(thing) if type(thing) is float else thing, variable)
        if type(thing) in _PLAIN
        else ((type(thing), size), variable)
        for thing, size, variable in reachable(functions)
    ]


def state_kept(before: Snapshot, after: Snapshot) -> str:
    """What changed, as an obstacle."""
    if before == after:
        return ""
    changed = (old[1] for old, new in zip(before, after, strict=False) if old != new)
    return f"the function keeps state from one call to the next{next(changed, '')}"


def chance() -> object:
    """The state of the global random generators."""
    numpy_random = sys.modules.get("numpy.random")
    return random.getstate(), numpy_random and pickle.dumps(numpy_random.mtrand._rand)


def reachable(functions: Iterable[object]) -> Iterator[tuple[object, int, str]]:
    """Each thing, its number of parts, and the variable. Libraries come last."""
    seen: dict[int, object] = {}
    own: deque[tuple[object, str]] = deque((function, "") for function in functions)
    others: deque[tuple[object, str]] = deque()
    for count in range(_MAX_OBJECTS):
        if not own and (not others or count > _MAX_OF_LIBRARIES):
            return
        queue = own or others
        thing, variable = queue.popleft()
        if type(thing) in _PLAIN:
            yield thing, 0, variable
        elif id(thing) not in seen:
            seen[id(thing)] = thing
            parts = [(part, variable) for part in _parts(thing)]
            if type(thing) is FunctionType and _is_foreign(thing.__globals__.get("__name__")):
                parts += [(part, name or variable) for part, name in _variables(thing)]
            yield thing, len(parts), variable
            (others if _is_a_librarys(thing) else queue).extend(parts)


def _parts(thing: Any) -> list[object]:
    kind = type(thing)
    package = str(kind.__module__).partition(".")[0]
    if issubclass(kind, dict):
        return [part for entry in dict.items(thing) for part in entry]
    if issubclass(kind, list | tuple | set | frozenset | deque | bytearray):
        return list(thing)
    if kind is itertools.count:
        return [repr(thing)]
    if issubclass(kind, random.Random):
        return [hash(random.Random.getstate(thing))]
    if package == "numpy" and kind.__name__ in ("Generator", "RandomState"):
        return [pickle.dumps(thing)]
    if package == "numpy" and hasattr(kind, "tolist"):
        return [thing.tolist()]
    if package == "networkx" and hasattr(kind, "add_edge"):
        return [vars(thing).get(name) for name in _GRAPH_DATA]
    if kind is BuiltinMethodType:
        return [thing.__self__]
    if kind is partial:
        return [thing.func, *thing.args, *thing.keywords.values()]
    if kind is MethodType:
        return [thing.__func__, thing.__self__]
    if kind is CellType:
        return [] if thing == CellType() else [thing.cell_contents]
    if kind is ModuleType or issubclass(kind, type):
        name = thing.__name__ if kind is ModuleType else thing.__module__
        return _attributes(thing) if _is_foreign(name) else []
    if kind is FunctionType:
        if str(thing.__module__).partition(".")[0] in TRUSTED_LIBRARIES:
            return []
        return [*_attributes(thing), vars(thing).get("__wrapped__")]
    return [kind, *_attributes(thing)] if _is_foreign(kind.__module__) else []


def _variables(function: FunctionType) -> Iterator[tuple[object, str]]:
    """What a function names, encloses or has as defaults. A user's comes with where it is used."""
    code = function.__code__
    lines, is_users = _first_lines(code), owner_of(code.co_filename) == "user"

    def told(name: str, line: int) -> str:
        return f", in {name} ({Path(code.co_filename).name}, line {line})" * is_users

    named = {name: function.__globals__.get(name) for name in lines}
    named |= zip(code.co_freevars, function.__closure__ or (), strict=True)
    for name, thing in named.items():
        yield thing, told(f"`{name}`", lines.get(name, code.co_firstlineno))
    for defaults in (function.__defaults__, function.__kwdefaults__):
        yield defaults, told("a default argument", code.co_firstlineno)


@lru_cache(maxsize=4096)
def _first_lines(code: CodeType) -> dict[str, int]:
    """The line on which each name is first used, in this code or in code within it."""
    lines: dict[str, int] = {}
    for each in dis.get_instructions(code):
        if isinstance(each.argval, CodeType):
            lines = _first_lines(each.argval) | lines
        elif (
            each.opcode in (*dis.hasname, *dis.hasfree) and each.positions and each.positions.lineno
        ):
            lines.setdefault(each.argval, each.positions.lineno)
    return lines


def _attributes(thing: Any) -> list[object]:
    slots = [getattr(thing, name, None) for name in vars(type(thing)).get("__slots__", ())]
    named = getattr(thing, "__dict__", {}).items()
    public = ("__init__", "__call__")
    return slots + [value for name, value in named if name in public or not name.startswith("__")]


def _is_foreign(module: object) -> bool:
    is_trusted = str(module).partition(".")[0] in TRUSTED_LIBRARIES
    return not is_trusted and owner_of_module(module) in ("user", "library")


def _is_a_librarys(thing: Any) -> bool:
    return type(thing) is ModuleType and owner_of_module(thing.__name__) == "library"
