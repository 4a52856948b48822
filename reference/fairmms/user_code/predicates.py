"""Ask a user's predicate, and find out why it said no."""

import inspect
import linecache
import sys
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

from fairmms.user_code.origin import describe_crash, owner_of


def name_of(function: Any) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def answer_of(predicate: Callable[..., object], *arguments: object) -> bool | None:
    """What the predicate says, or `None` if that is no truth value. A failed `assert` says no.

    >>> answer_of(lambda row: sum(row) > 2, [1, 1]), answer_of(sum, [1, 1])
    (False, None)
    """
    try:
        answer = predicate(*arguments)
    except AssertionError:
        return False
    return bool(answer) if type(answer).__name__ in ("bool", "bool_") else None  # or numpy's


def why_false(predicate: Callable[..., object], *arguments: object) -> str:
    """Call a predicate again, and tell its failed assertion, or the line at which it returned."""
    returns: list[tuple[str, int]] = []

    def note(frame: FrameType, event: str, _argument: object) -> Any:
        code = frame.f_code
        if owner_of(code.co_filename) != "user" or code.co_flags & inspect.CO_GENERATOR:
            return None
        if event == "return":
            returns.append((code.co_filename, frame.f_lineno))
        return note

    before = sys.gettrace()
    sys.settrace(note)
    try:
        predicate(*arguments)
    except AssertionError as error:
        return describe_crash(error)
    except Exception:  # It answers differently this time.
        return ""
    finally:
        sys.settrace(before)
    if not returns:
        return ""
    file, line = returns[-1]
    text = linecache.getline(file, line).strip()
    return f"{Path(file).name}, line {line}" + (f": {text}" if text else "")
