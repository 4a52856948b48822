"""Attributes of other people's classes and modules, replaced while a user's function runs."""

import threading
from collections.abc import Callable, Iterable

Replacement = tuple[object, str, object]
"""A class or module, the name of an attribute, and what stands in for it."""

_ABSENT = object()


class Patches:
    """A context manager that replaces attributes, and restores them afterwards.

    Its blocks may nest, and may overlap between threads. The last to leave restores everything.

    Other threads see the replacements too, so each must act as the original outside of a run.
    """

    def __init__(self, replacements: Callable[[], Iterable[Replacement]]) -> None:
        self._replacements = list(replacements())
        self._lock = threading.RLock()
        self._inside = 0
        self._originals: list[Replacement] = []

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                for owner, name, replacement in self._replacements:
                    self._originals.append((owner, name, vars(owner).get(name, _ABSENT)))
                    setattr(owner, name, replacement)
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            while self._originals and not self._inside:
                owner, name, original = self._originals.pop()
                if original is _ABSENT:
                    delattr(owner, name)
                else:
                    setattr(owner, name, original)
