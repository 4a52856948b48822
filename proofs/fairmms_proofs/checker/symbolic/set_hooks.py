"""Hand the order of every set to the run's `Orders`.

A set can come from anywhere, but its order shows in only three ways: by iterating, by `pop`, and by
`dict.fromkeys`. So the built-in types themselves are changed, while a user's function runs.
"""

import ast
import ctypes
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from sys import _getframe
from types import FrameType
from typing import Any

from fairmms.core.choice import Guide, current_guide, guided
from fairmms.user_code.origin import is_importing
from fairmms.user_code.patches import Patches, Replacement
from fairmms_proofs.checker.symbolic.set_order import Orders, in_real_order, order_varies
from fairmms_proofs.checker.symbolic.source import expressions_at, source_of

CANNOT_WATCH = "the order of sets cannot be watched on this build of Python"
_FLAGS_OFFSET = 21 * ctypes.sizeof(ctypes.c_void_p)
_IMMUTABLE = 1 << 8
_ADDING = ("add", "update", "__ior__")
_REMOVING = ("remove", "discard")
_REBUILDING = (
    *("difference_update", "intersection_update", "symmetric_difference_update"),
    *("__init__", "__isub__", "__iand__", "__ixor__"),
)
_BOOKKEEPING = ("fairmms_proofs", "z3", "networkx.utils.backends", "networkx.utils.decorators")
"""Modules whose own sets do not bear on a function's result."""

_orders: ContextVar[Orders | None] = ContextVar("orders", default=None)


@contextmanager
def ordering(orders: Orders) -> Iterator[None]:
    token = _orders.set(orders)
    try:
        with PATCHED_SETS:
            yield
    finally:
        _orders.reset(token)


@cache
def sees_every_order() -> bool:
    """From Python 3.13 on, `list` and `sorted` read a set behind its back."""
    if not all(map(_is_seen, ("iter(s)", "iter(frozenset(s))", "s.pop()", "dict.fromkeys(s)"))):
        raise RuntimeError(CANNOT_WATCH)
    return _is_seen("list(s)")


def _is_seen(expression: str) -> bool:
    met: list[str] = []
    with guided(Guide()), ordering(Orders(met)):
        eval(expression, {"s": {"a", "b"}})
    return bool(met)


def _steering(members: Any, caller: FrameType) -> Orders | None:
    orders = _orders.get()
    if orders is None or current_guide() is None:
        return None
    if str(caller.f_globals.get("__name__")).startswith(_BOOKKEEPING):
        return None
    varies = order_varies(members) or (id(members) in orders.scrambled and len(members) > 1)
    return orders if varies and not is_importing(caller) else None


def _is_being_sorted(members: Any, caller: FrameType) -> bool:
    """`sorted`, `min` and `max` without a key hide the order of strings, and of tuples of them."""

    def is_plain(member: Any) -> bool:
        return all(map(is_plain, member)) if type(member) is tuple else type(member) in (str, int)

    code, names = caller.f_code, caller.f_globals | dict(caller.f_locals)
    match expressions_at(source_of(code.co_filename), code, caller.f_lasti):
        case [ast.Call(ast.Name("sorted" | "min" | "max" as name), [given], [])] if (
            name not in names
        ):
            is_named = isinstance(given, ast.Name) and names.get(given.id) is members
            is_given = is_named or isinstance(given, ast.BinOp | ast.Set | ast.SetComp)
            return is_given and all(map(is_plain, in_real_order(members)))
    return False


def _replacements() -> Iterator[Replacement]:
    real_pop, real_fromkeys = set.pop, vars(dict)["fromkeys"]

    def iterate(members: Any) -> Iterator[object]:
        orders = _steering(members, _getframe(1))
        if orders and not _is_being_sorted(members, _getframe(1)):
            return orders.iterate(members)
        return in_real_order(members)

    def pop(members: Any) -> object:
        orders = _steering(members, _getframe(1))
        return orders.pop(members) if orders else real_pop(members)

    def fromkeys(kind: type, keys: Any, /, *value: object) -> Any:
        if type(keys) in (set, frozenset) and (orders := _steering(keys, _getframe(1))):
            keys = orders.iterate(keys)
        return real_fromkeys(kind, keys, *value)

    def changing(name: str) -> Callable[..., Any]:
        real, removes, reorders = getattr(set, name), name not in _ADDING, name not in _REMOVING

        def change(members: Any, *others: Any) -> Any:
            if removes and (steering := _steering(members, _getframe(1))):
                steering.scrambled[id(members)] = members
            try:
                return real(members, *others)
            finally:
                if reorders and (orders := _orders.get()):
                    orders.known.pop(id(members), None)

        return change

    yield from ((kind, "__iter__", iterate) for kind in (set, frozenset))
    yield from ((set, name, changing(name)) for name in (*_ADDING, *_REMOVING, *_REBUILDING))
    yield from ((set, "pop", pop), (dict, "fromkeys", classmethod(fromkeys)))


class _BuiltInPatches(Patches):
    def put(self, owner: Any, name: str, value: object) -> None:
        """CPython refuses to change a built-in type only because of one flag."""
        flags = ctypes.c_ulong.from_address(id(owner) + _FLAGS_OFFSET)
        if flags.value != owner.__flags__:
            raise RuntimeError(CANNOT_WATCH)
        gc.get_referents(vars(owner))[0][name] = value  # From 3.12 on, `setattr` only renews slots.
        flags.value &= ~_IMMUTABLE
        try:
            super().put(owner, name, value)
        finally:
            flags.value |= _IMMUTABLE


PATCHED_SETS = _BuiltInPatches(_replacements)
