"""The entry point. Status 1 means "refuted", so every fault is given another one here."""

import atexit
import gc
import sys

from fairmms_cli.streams import guard_streams

YOUNG_OBJECTS = 100_000
"""Objects between collections. Imports and large files make many, and none of them is garbage."""
_BAD_INPUT, _UNDECIDED, _INTERRUPTED = 2, 3, 130


def main() -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # Spares the collections that the interpreter runs as it ends.
    output = guard_streams()
    status = run_command(sys.argv[1:])
    if output.loss:
        print(f"error: cannot write the output: {output.loss}", file=sys.stderr)
        status = _BAD_INPUT
    sys.exit(status)


def run_command(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return its exit status."""
    try:
        from fairmms_cli.app import build_app

        app = build_app(*arguments[:1])
        status: int = app(arguments, prog_name="fairmms", standalone_mode=False) or 0
        sys.stdout.flush()
    except BaseException as error:
        return _report(error)
    return status


def _report(error: BaseException) -> int:
    """Print a message for an exception, and return the exit status that it calls for."""
    if isinstance(error.__cause__ or error, KeyboardInterrupt):  # An older typer wraps it.
        return _INTERRUPTED
    if sys.flags.dev_mode:
        sys.excepthook(type(error), error, error.__traceback__)
    try:
        from fairmms.certificates import CertificationError
        from fairmms.core.errors import InputError
        from fairmms.user_code.origin import describe_crash
        from fairmms_cli.terminal import complain
    except Exception:
        print(f"error: fairmms cannot start: {error!r}", file=sys.stderr)
        return _UNDECIDED
    if isinstance(error, CertificationError):
        complain("error", error)
        return _UNDECIDED
    if isinstance(error, InputError | OSError):
        complain("error", error)
    elif isinstance(error, MemoryError):
        complain("error", "there is not enough memory for this input")
    elif hasattr(error, "format_message"):  # Bad usage; its class differs between typers.
        command = getattr(getattr(error, "ctx", None), "command_path", "fairmms")
        complain("error", f"{error.format_message().removesuffix('.')}. See `{command} -h`.")
    else:
        complain("error", f"stopped by {describe_crash(error.__cause__ or error)}")
        complain("note", "nothing was decided; PYTHONDEVMODE=1 shows the traceback")
        return _UNDECIDED
    return _BAD_INPUT
