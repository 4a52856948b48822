"""Write a file whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path

from fairmms.core.errors import InputError


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Write `text` as UTF-8. A failure or an interrupt leaves the old file as it was."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe, such as /dev/stdout, must be written to and never replaced.
            Path(path).write_bytes(text.encode())
        else:
            _replace(Path(os.path.realpath(path)), text.encode())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def refuse_unwritable(path: str | os.PathLike[str]) -> None:
    """Raise the error that `write_atomically` would raise for this path, and change nothing.

    Call it before long work, so that a bad path is reported at once.
    """
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir() or not target.parent.is_dir():
            fault = (
                "it is a folder" if target.is_dir() else f"there is no folder {Path(path).parent}"
            )
            raise InputError(f"cannot write {path}: {fault}")
        if Path(path).is_file() or not Path(path).exists():
            trial = _beside(target)
            try:
                trial.write_bytes(b"\n")  # An empty file would fit on a full disk.
            finally:
                with suppress(OSError):
                    trial.unlink()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def make_folder(path: str | os.PathLike[str]) -> None:
    """Create the folder if it is missing, and check that files can be written in it."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {path}: {error.strerror or error}") from error
    refuse_unwritable(Path(path, "files"))


def _beside(target: Path) -> Path:
    """Return a random name for a temporary file in the folder of `target`."""
    return target.with_name(f".fairmms-{os.urandom(6).hex()}.tmp")


def _replace(target: Path, content: bytes) -> None:
    temporary = _beside(target)
    try:
        with temporary.open("xb") as file:
            if target.exists():
                temporary.chmod(target.stat().st_mode)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
