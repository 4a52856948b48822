"""Load a user's Python file."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from fairmms.core.errors import InputError
from fairmms.user_code.origin import describe_crash

_SPECS: dict[int, tuple[object, str]] = {}
"""By its id, each function that `load_function` has returned, and where it came from."""


def load_module(file: str) -> ModuleType:
    """Run a file as ordinary Python. Like a script, it can import the files beside it."""
    path = Path(file).resolve()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    module = ModuleType(f"_user_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        with redirect_stdout(sys.stderr), _all_or_nothing():
            exec(compile(source, path, "exec"), vars(module))
    except SyntaxError as error:
        where = f"{Path(error.filename or file).name}, line {error.lineno}"
        raise InputError(f"cannot load {file}: {error.msg} ({where})") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {file}: {describe_crash(error)}") from None
    return module


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    """If the block fails, unload the submodules of any package that failed to import.

    Python forgets a half-loaded package, but keeps its submodules.
    """
    before = set(sys.modules)
    try:
        yield
    except BaseException:
        for name in sorted(sys.modules.keys() - before):
            package = name.rpartition(".")[0]
            if package and package not in sys.modules:
                del sys.modules[name]
        raise


def load_function(spec: str) -> Callable[..., Any]:
    """The function that `file.py:function` names."""
    file, _, name = spec.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"{spec!r} does not name a function; write file.py:function")
    function: object = getattr(load_module(file), name, None)
    if not callable(function):
        raise InputError(f"{file} has no function {name!r}")
    _SPECS[id(function)] = function, f"{Path(file).resolve()}:{name}"
    return function


def spec_of(function: object) -> str | None:
    """The `file.py:function` that this function was loaded from, if it was."""
    return _SPECS.get(id(function), (None, None))[1]
