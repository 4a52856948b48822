"""One call of the user's code, on numbers or on unknowns alike."""

from collections.abc import Callable, Hashable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.partitions import Partition
from fairmms.core.trace import tracing
from fairmms.user_code.calling import as_meant
from fairmms.user_code.floats import Readings
from fairmms.user_code.lottery import drawn
from fairmms.user_code.origin import describe_crash
from fairmms.user_code.predicates import answer_of, name_of
from fairmms_proofs.checker.question import Predicate, Question

CRASH = "a crash"


@dataclass(frozen=True)
class Trial:
    """How a call ended. Two trials are equal if they ended the same way.

    Attributes:
        ending: `excluded` by the assumption, `faulty` without an allocation, `rejected` by the
            user's claim, `misused` if a predicate broke, or `returned`.
        fault: What a faulty call gave, in place of an allocation.
        floats: How the floats that met a value were read.
        generators: The marks of what the call did to random generators, past our stand-ins. They
            are the same in each call if it only gave them fixed seeds.
        needs_ints: The crash on fractions, if this is the second try, on Python's own numbers.
    """

    ending: str
    bundles: Partition | None = None
    detail: str = field(default="", compare=False)
    fault: str = field(default="", compare=False)
    floats: Readings = field(default_factory=dict, compare=False)
    generators: Hashable = field(default=(), compare=False)
    needs_ints: str = field(default="", compare=False)

    @property
    def crashed(self) -> bool:
        """Whether the function or a predicate broke."""
        return self.fault == CRASH or self.ending == "misused"


class Abandoned(BaseException):
    """Unwinds a path that cannot be followed."""


class Ended(BaseException):
    """Ends a trial early, with this result."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial


def run_trial(
    question: Question, values: Callable[[], list[Any]], real_draws: bool = False
) -> Trial:
    """Call the assumption, the function and the claim. Each gets its own copy of the values."""
    floats: Readings = {}
    readings = None if question.strict_floats else floats
    meaning = nullcontext() if question.is_ours else as_meant(readings, real_draws)
    with tracing(False), meaning as draws:
        try:
            trial = _trial(question, values)
        except Ended as end:
            trial = end.trial
    trial.floats.update(floats)
    return replace(trial, generators=draws.marks) if draws and draws.marks else trial


def _trial(question: Question, values: Callable[[], list[Any]]) -> Trial:
    if question.assumption and not holds(question.assumption, values()):
        return Trial("excluded")
    trial = allocating(question, values())
    if trial.bundles is not None and callable(question.claim):
        is_met = holds(question.claim, values(), [*map(list, trial.bundles)])
        return trial if is_met else Trial("rejected", trial.bundles)
    return trial


def allocating(question: Question, values: list[Any]) -> Trial:
    """Call the function, and report its allocation, its crash, or why its result is none."""
    returned = False
    try:
        result = drawn(question.function(values))
        returned = True
        return Trial("returned", question.allocation(result))
    except (Abandoned, Ended):
        raise
    except BaseException as error:
        if not returned or not isinstance(error, InputError):
            return Trial("faulty", None, f"it crashes with {describe_crash(error)}", CRASH)
        if str(error).endswith("is given to nobody"):
            detail = f"{error} (--partial allows that)"
            return Trial("faulty", None, detail, "an incomplete allocation")
        return Trial("faulty", None, f"it returns no allocation: {error}", "no allocation")


def holds(predicate: Predicate, *arguments: object) -> bool:
    """Return a predicate's answer. If it crashes or gives none, end the trial as `misused`."""
    try:
        answer = answer_of(predicate, *arguments)
        misuse = "must return True or False"
    except Abandoned:
        raise
    except BaseException as error:
        answer, misuse = None, f"crashes with {describe_crash(error)}"
    if answer is None:
        raise Ended(Trial("misused", detail=f"{name_of(predicate)} {misuse}"))
    return answer
