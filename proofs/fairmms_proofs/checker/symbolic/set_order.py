"""The order of a set of strings or objects differs between processes. Follow them all."""

import traceback
from collections.abc import Callable, Iterator
from enum import Enum
from fractions import Fraction
from numbers import Number
from sys import _getframe
from typing import Any

from fairmms.user_code.origin import with_user_line

MAX_MEMBERS = 6
_WHOLE = frozenset([int, bool])
_NATIVE: dict[type, Any] = {set: set.__iter__, frozenset: frozenset.__iter__}


class Orders:
    """The orders of one run. `pick` says which of so many members comes next.

    Without `pick` the orders are those of this process. `met` gets the place of the first order
    that varies, and `give_up` is called for one that cannot be followed.
    """

    def __init__(
        self,
        met: list[str],
        pick: Callable[[int], int] | None = None,
        give_up: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._met, self._pick, self._give_up = met, pick, give_up
        self.known: dict[int, tuple[object, list[object]]] = {}
        """For a set's id, the set and its first members. Taking one out leaves the others be."""
        self.scrambled: dict[int, object] = {}
        """Sets that have held a string or an object, which may have displaced their numbers."""

    def iterate(self, members: Any) -> Iterator[object]:
        self._note()
        if self._pick is None:
            return in_real_order(members)
        return self._ordered(
            members, in_real_order(members), self.known.setdefault(id(members), (members, []))
        )

    def pop(self, members: Any) -> object:
        self._note()
        self.scrambled[id(members)] = members
        member = (
            self._any_of([*in_real_order(members)]) if self._pick else next(in_real_order(members))
        )
        set.remove(members, member)
        return member

    def _note(self) -> None:
        if not self._met:
            what = "the order of a set of strings or objects"
            self._met.append(with_user_line(what, traceback.walk_stack(_getframe())))

    def _ordered(self, members: Any, real: Iterator[object], entry: Any) -> Iterator[object]:
        """The real iterator runs alongside, and raises if the set changes its size."""
        first, place = entry[1], 0
        for _ in real:
            if self.known.get(id(members)) is not entry:
                self._give_up("a set that changes while it is iterated")
            while place < len(first) and first[place] not in members:
                place += 1
            if place == len(first):
                first.append(self._any_of([m for m in in_real_order(members) if m not in first]))
            yield first[place]
            place += 1

    def _any_of(self, members: list[object]) -> object:
        if len(members) == 1 or self._pick is None:
            return members[0]
        if len(members) > MAX_MEMBERS:
            self._give_up(f"every order of a set of over {MAX_MEMBERS} strings or objects; sort it")
            return members[0]
        named = {_name(member): member for member in members}
        if len(named) < len(members) or any(" at 0x" in name for name in named):
            self._give_up("the order of a set of objects, which varies; use a list")
            return members[0]
        return named[sorted(named)[self._pick(len(members))]]


def order_varies(members: Any) -> bool:
    if not issubclass(type(members), set | frozenset):
        return False
    if len(members) < 2 or _WHOLE.issuperset(map(type, in_real_order(members))):
        return False
    return any(map(_hash_varies, in_real_order(members)))


def _hash_varies(member: Any) -> bool:
    hashing: object = type(member).__hash__
    if hashing is tuple.__hash__:
        return any(map(_hash_varies, member))
    if hashing is frozenset.__hash__:
        return any(map(_hash_varies, in_real_order(member)))
    if hashing is int.__hash__ or hashing is Fraction.__hash__:
        return False
    return isinstance(member, Enum) or not isinstance(member, Number) or member != member


def _name(member: Any) -> str:
    """The same text in every process, unless it shows an address."""
    if isinstance(member, frozenset):
        return f"{{{sorted(map(_name, in_real_order(member)))}}}"
    return f"({[*map(_name, member)]})" if isinstance(member, tuple) else repr(member)


def in_real_order(members: Any) -> Iterator[object]:
    return _NATIVE[set if isinstance(members, set) else frozenset](members)  # type: ignore[no-any-return]
