"""One call of the user's code, on numbers or on unknowns alike."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.partitions import Partition
from fairmms.core.trace import tracing
from fairmms.user_code.calling import as_meant
from fairmms.user_code.floats import Readings
from fairmms.user_code.origin import describe_crash
from fairmms_proofs.checker.question import Predicate, Question, name_of


@dataclass(frozen=True)
class Trial:
    """How a call ended. Two trials are equal if they ended the same way.

    Attributes:
        ending: `excluded` by the assumption, `faulty` without an allocation, `rejected` by the
            user's claim, `misused` if a predicate broke, or `returned`.
        fault: What a faulty call gave, in place of an allocation.
        floats: How the floats that met a value were read.
    """

    ending: str
    bundles: Partition | None = None
    detail: str = field(default="", compare=False)
    fault: str = field(default="", compare=False)
    floats: Readings = field(default_factory=dict, compare=False)


class Abandoned(BaseException):
    """Unwinds a path that cannot be followed."""


class _Misused(Exception):
    pass


def run_trial(question: Question, values: Callable[[], list[Any]]) -> Trial:
    """Each of the user's functions gets its own copy of the values, which it may change."""
    floats: Readings = {}
    meaning = (
        nullcontext() if question.is_ours else as_meant(None if question.strict_floats else floats)
    )
    try:
        with tracing(False), meaning:
            trial = _trial(question, values)
    except _Misused as misuse:
        return Trial("misused", detail=str(misuse))
    trial.floats.update(floats)
    return trial


def _trial(question: Question, values: Callable[[], list[Any]]) -> Trial:
    if question.assumption and not _holds(question.assumption, values()):
        return Trial("excluded")
    trial = _allocating(question, values())
    if trial.bundles is not None and callable(question.claim):
        holds = _holds(question.claim, values(), [*map(list, trial.bundles)])
        return trial if holds else Trial("rejected", trial.bundles)
    return trial


def _allocating(question: Question, values: list[Any]) -> Trial:
    returned = False
    try:
        result = question.function(values)
        returned = True
        return Trial("returned", question.allocation(result))
    except Abandoned:
        raise
    except BaseException as error:
        if not returned or not isinstance(error, InputError):
            return Trial("faulty", None, f"it crashes with {describe_crash(error)}", "a crash")
        if str(error).endswith("is given to nobody"):
            detail = f"{error} (--partial allows that)"
            return Trial("faulty", None, detail, "an incomplete allocation")
        return Trial("faulty", None, f"it returns no allocation: {error}", "no allocation")


def _holds(predicate: Predicate, *arguments: object) -> bool:
    try:
        answer = predicate(*arguments)
    except Abandoned:
        raise
    except BaseException as error:
        raise _Misused(f"{name_of(predicate)} crashes with {describe_crash(error)}") from None
    if type(answer) is not bool and type(answer).__name__ not in ("bool", "bool_"):  # numpy's
        raise _Misused(f"{name_of(predicate)} must return True or False")
    return bool(answer)


STAGES = {_allocating.__code__: True, _holds.__code__: False}
"""The code that calls the user's, and whether that is the function itself or a predicate."""
