"""Notice that a function remembers its earlier calls, which would make the paths dependent.

This looks at the variables that the user's functions name. State that is kept elsewhere is left to
the plain runs.
"""

import pickle
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from types import FunctionType, MethodType, ModuleType
from typing import Any

from fairmms.user_code.calling import generators
from fairmms.user_code.origin import owner_of, owner_of_module
from fairmms_proofs.checker.trial import Abandoned
from fairmms_proofs.workers.sources import names_in


def snapshot(functions: Iterable[object]) -> list[tuple[str, object]]:
    """The name and a copy of the contents of each variable that the functions can reach."""
    data = ((name, value) for name, value in _reachable(functions) if _parts(value) is None)
    return [(name, _contents(value)) for name, value in data]


def state_kept(before: list[tuple[str, object]], after: list[tuple[str, object]]) -> str:
    """An obstacle that names a variable which has changed, or "" if none has."""
    changed = (name for name, contents in after if (name, contents) not in before)
    name = next(changed, None)
    return (
        "" if name is None else f"the function keeps state from one call to the next, in `{name}`"
    )


def hidden_generator(functions: Iterable[object]) -> str:
    """An obstacle that names a variable through which numpy draws past our stand-ins, or ""."""
    for name, value in _reachable(functions):
        if getattr(value, "__name__", "") == "default_rng":
            return f"cannot follow randomness from `{name}`; write np.random.default_rng in full"
    return ""


def namespaces_using(built_in: str, functions: Iterable[object]) -> list[dict[str, Any]]:
    """The globals of each of the user's functions that may use this built-in name."""
    reached = (each for _, each in _reachable(functions) if isinstance(each, FunctionType))
    users = (each for each in reached if owner_of(each.__code__.co_filename) == "user")
    found = (each.__globals__ for each in users if built_in in names_in(each.__code__))
    return [*{id(names): names for names in found if built_in not in names}.values()]


def _reachable(functions: Iterable[object]) -> Iterator[tuple[str, Any]]:
    """Each thing that the functions can reach, with the name of its variable."""
    pending, seen = [("the function", each) for each in functions], dict[int, object]()
    while pending:
        name, thing = pending.pop()
        yield name, thing
        if id(thing) not in seen and (parts := _parts(thing)):
            seen[id(thing)] = thing
            pending += [(inner or name, part) for inner, part in parts]


def _parts(thing: Any) -> list[tuple[str, object]] | None:
    """What a user's function, class, module or object holds. `None` stands for other data."""
    owner = getattr(thing, "__self__", thing)
    if any(owner is shared.generator for shared in generators()[1]):
        return []  # Each run looks after those.
    if isinstance(thing, partial):
        return [("", part) for part in (thing.func, *thing.args, *thing.keywords.values())]
    if isinstance(thing, staticmethod | classmethod):
        return [("", thing.__func__)]
    if isinstance(thing, MethodType):
        return [("", thing.__func__), ("", thing.__self__)]
    if hasattr(type(thing), "cache_info"):
        return [("", thing.__wrapped__)]
    if isinstance(thing, FunctionType):
        return _held_by(thing)
    is_namespace = isinstance(thing, ModuleType | type)
    module = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", None)
    if module and owner_of_module(module) == "user" and hasattr(thing, "__dict__"):
        named = [(k, v) for k, v in vars(thing).items() if k == "__call__" or k[:2] != "__"]
        return named if is_namespace else [*named, ("", type(thing))]
    return [] if is_namespace else None


def _held_by(function: FunctionType) -> list[tuple[str, object]]:
    """List what a function holds: attributes, closure, defaults and the globals that it names."""
    code, held = function.__code__, list(vars(function).items())
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # It is empty.
            held.append((name, cell.cell_contents))
    if owner_of(code.co_filename) != "user":  # Of a library's wrapper, only what it wraps counts.
        return [(name, part) for name, part in held if isinstance(part, FunctionType)]
    defaults = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    named = sorted(names_in(code) & function.__globals__.keys())
    held += [(name, function.__globals__[name]) for name in named]
    return held + [(f"a default argument of {code.co_name}", each) for each in defaults]


def _contents(value: object) -> object:
    """Return a record of a value's contents, to compare with a later one."""
    try:
        try:
            return pickle.dumps(value)
        except Exception:
            return repr(value)
    except Abandoned:  # It holds unknown values, which only an earlier call can have put there.
        return object()
