"""A user's rule for which bundles are feasible."""

import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from typing import Any, TypeAlias

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.user_code.loading import load_function
from fairmms.user_code.origin import describe_crash
from fairmms.user_code.predicates import name_of

Rule: TypeAlias = str | Callable[[frozenset[int]], object]
"""A function that says whether a set of item indices may be a bundle, or `file.py:function`."""

MAX_REMEMBERED = 100_000
"""The most answers that are kept. Beyond that, the function may be asked about a bundle again."""


class FeasibilityRule:
    """Asks a user's function about each bundle once, and reports its faults as bad input.

    >>> even = FeasibilityRule(lambda bundle: len(bundle) % 2 == 0)
    >>> even([0, 2]), even([1])
    (True, False)
    """

    def __init__(self, function: Callable[[frozenset[int]], object], source: str = "") -> None:
        self.function = function
        self.name = name_of(function)
        self.source = source or self.name
        self._answers: dict[tuple[int, ...], bool] = {}

    def __call__(self, bundle: Iterable[int]) -> bool:
        items = tuple(sorted(bundle))
        if (answer := self._answers.get(items)) is None:
            if len(self._answers) >= MAX_REMEMBERED:
                self._answers.clear()
            answer = self._answers[items] = self._ask(items)
        return answer

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the function alone, without the answers that it has given so far."""
        return FeasibilityRule, (self.function, self.source)

    def _ask(self, items: tuple[int, ...]) -> bool:
        try:
            with redirect_stdout(sys.stderr):
                answer = self.function(frozenset(items))
        except (Exception, SystemExit) as error:
            raise self._fault(items, f"failed with {describe_crash(error)}") from None
        if type(answer).__name__ not in ("bool", "bool_"):  # The second is numpy's.
            raise self._fault(items, f"returned {quoted(answer)}, not True or False")
        return bool(answer)

    def _fault(self, items: tuple[int, ...], fault: str) -> InputError:
        bundle = f"the bundle {{{', '.join(map(str, items))}}}" if items else "the empty bundle"
        return InputError(f"on {bundle}, the feasibility rule {self.name} {fault}")


def as_feasibility(given: object) -> FeasibilityRule | None:
    """The rule that a function, or `file.py:function`, defines."""
    if given is None or isinstance(given, FeasibilityRule):
        return given
    function = load_function(given) if isinstance(given, str) else given
    if not callable(function):
        raise InputError(f"--feasible must be a function or file.py:function, not {quoted(given)}")
    return FeasibilityRule(function, given if isinstance(given, str) else "")
