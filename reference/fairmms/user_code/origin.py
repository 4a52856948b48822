"""Tell a user's code from other people's, and say where in it something failed."""

import site
import sys
import sysconfig
import traceback
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import FrameType
from typing import Literal

Owner = Literal["fairmms", "python", "library", "user"]


@cache
def owner_of(file: str) -> Owner:
    """Whose code a source file holds. It goes by place, since a user's module may have any name.

    >>> owner_of(__file__), owner_of(traceback.__file__), owner_of("mine.py")
    ('fairmms', 'python', 'user')
    """
    if file.startswith("<"):
        return "python" if file.startswith("<frozen") else "user"
    parents = Path(file).resolve().parents
    return next((owner for folder, owner in _folders() if folder in parents), "user")


def owner_of_module(name: object) -> Owner:
    """Whose code a loaded module holds, by its name. A module with no file may be built in."""
    if file := getattr(sys.modules.get(str(name)), "__file__", None):
        return owner_of(file)
    return "python" if str(name).partition(".")[0] in sys.stdlib_module_names else "user"


@cache
def _folders() -> list[tuple[Path, Owner]]:
    """List the folders that hold code other than the user's, each with its owner.

    Inner folders come first: our packages may lie among the libraries, and those within Python's.
    """
    ours = filter(None, map(find_spec, ("fairmms", "fairmms_proofs", "fairmms_cli")))
    places: dict[Owner, list[str]] = {
        "fairmms": [folder for spec in ours for folder in spec.submodule_search_locations or ()],
        "library": [*site.getsitepackages(), *filter(None, [site.getusersitepackages()])],
        "python": [
            sysconfig.get_path("stdlib"),
            str(Path(traceback.__file__).parent),  # The library may be a zip file.
            str(Path(sys.base_exec_prefix, "DLLs")),
        ],
    }
    return [(Path(place).resolve(), owner) for owner in places for place in places[owner]]


def describe_crash(error: BaseException) -> str:
    """The exception in one line, with the user's line that raised it."""
    frames = reversed(list(traceback.walk_tb(error.__traceback__)))
    return with_user_line(f"{type(error).__name__}: {error}".removesuffix(": "), frames)


def with_user_line(text: str, frames: Iterable[tuple[FrameType, int]]) -> str:
    """`text`, and the place that `user_line` finds, if any."""
    place = user_line(frames)
    return f"{text} ({place})" if place else text


def user_line(frames: Iterable[tuple[FrameType, int]]) -> str:
    """The file and line of the innermost frame that is neither ours nor a library's, or ""."""
    for frame, line in frames:
        file = frame.f_code.co_filename
        module = str(frame.f_globals.get("__name__"))
        if module.startswith("fairmms_proofs.workers"):
            break  # What lies beyond only started the worker.
        if owner_of(file) == "user":
            return f"{Path(file).name}, line {line}"
    return ""
