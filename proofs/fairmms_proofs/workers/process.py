"""One process that runs tasks for its parent.

Killing it is the only way to stop a solver or an endless loop for certain. On Linux it is forked,
which hands over the context (claims, a user's function) as it is. Elsewhere it is spawned: a fresh
interpreter, which gets the context in a parcel and never runs the parent's script.
"""

import multiprocessing
import os
import pickle
import random
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import IO, Any

from fairmms.core.errors import InputError
from fairmms_proofs.workers import serving
from fairmms_proofs.workers.failures import PoolLost, WorkerLost
from fairmms_proofs.workers.interrupts import HAS_PROCESSES
from fairmms_proofs.workers.parcel import Parcel, Pickler, ReloadingPickler

_SPAWNED = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as it; it._spawned()"
_GUARD = """
import os, sys
sys.stdin.read()
getattr(os, "killpg", os.kill)(int(sys.argv[1]), 9)
"""
"""Kills a worker once the parent's pipe closes. A thread could not: cvc5 keeps the GIL."""
_APART: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}
"""Ctrl-C is for the parent alone."""
_HASH_SEED = str(random.SystemRandom().randrange(1, 2**32))
"""Spawned workers order their sets alike, as forked ones do."""
_starting = threading.RLock()
"""Held while a new worker's pipes are open at both ends, so that no other inherits them."""
_fresh: ContextVar[int | None] = ContextVar("hash seed", default=None)


@contextmanager
def fresh_interpreters(hash_seed: int | None) -> Iterator[None]:
    """Spawn the processes that start in the block, with this hash seed. `None` changes nothing.

    They load the user's files themselves, since what a file computes may depend on the seed too.
    """
    token = _fresh.set(hash_seed)
    try:
        yield
    finally:
        _fresh.reset(token)


def wants_fresh_interpreter() -> bool:
    """Whether the caller is within `fresh_interpreters`."""
    return _fresh.get() is not None


def start_method() -> str:
    """How workers start: as the user has chosen, or else by `fork` where that is safe.

    `inline` starts no process. It is the only method on a system that has none.
    """
    if not HAS_PROCESSES:
        return "inline"
    methods = ("fork", "spawn", "inline") if hasattr(os, "fork") else ("spawn", "inline")
    if chosen := os.environ.get("FAIRMMS_START_METHOD"):
        if chosen not in methods:
            raise InputError(f"FAIRMMS_START_METHOD must be {' or '.join(methods)}, not {chosen!r}")
        return chosen
    safe = sys.platform == "linux" and multiprocessing.get_start_method(allow_none=True) != "spawn"
    return methods[0] if safe else "spawn"


class Process:
    """Runs `function(context, *arguments)`, one task at a time. The context may be a `Parcel`.

    A task may set an `alarm`. If that fires, the process records its stack and ends.
    """

    def __init__(self, context: object) -> None:
        self._unsent: list[bytes] = []
        self._answer: bytes | None = None
        self._exchange: threading.Thread | None = None
        self._popen: subprocess.Popen[bytes] | None = None
        launch = self._fork if start_method() == "fork" and _fresh.get() is None else self._spawn
        try:
            with _starting:
                self._stack = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `kill`)
                self._pid, self._tasks, self._answers = launch(context)
                self._guard = subprocess.Popen(
                    [sys.executable, "-I", "-S", "-c", _GUARD, str(self._pid)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    **_APART,
                )
        except OSError as error:
            raise PoolLost(f"cannot start a worker process: {error.strerror}") from None

    def _fork(self, context: object) -> tuple[int, IO[bytes], IO[bytes]]:
        (their_tasks, tasks), (answers, their_answers) = os.pipe(), os.pipe()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            pid = os.fork()
        if not pid:
            try:
                _starting.release()
                os.setsid()
                os.close(tasks)
                os.close(answers)
                pipes = os.fdopen(their_tasks, "rb"), os.fdopen(their_answers, "wb")
                serving.serve(*pipes, self._stack.fileno(), context)
            finally:
                os._exit(1)
        os.close(their_tasks)
        os.close(their_answers)
        return pid, os.fdopen(tasks, "wb"), os.fdopen(answers, "rb")

    def _spawn(self, context: object) -> tuple[int, IO[bytes], IO[bytes]]:
        environment, seed = {"PYTHONHASHSEED": _HASH_SEED, **os.environ}, _fresh.get()
        if seed is not None:
            environment["PYTHONHASHSEED"] = str(seed)
        parcel = Parcel.of(context, Pickler if seed is None else ReloadingPickler)
        self._unsent.append(pickle.dumps(parcel))
        self._popen = popen = subprocess.Popen(
            [sys.executable, "-c", _SPAWNED, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stack,
            env=environment,
            **_APART,
        )
        assert popen.stdin is not None and popen.stdout is not None
        return popen.pid, popen.stdin, popen.stdout

    def start(self, function: Callable[..., object], *arguments: object) -> None:
        """Send a task to the process, without waiting for its result."""
        messages, self._unsent = [*self._unsent, Pickler.dumps((function, arguments))], []
        self._answer = None

        def exchange() -> None:  # in a thread, since Windows cannot poll a pipe
            with suppress(EOFError, OSError):  # a dead process is reported by `result`
                for message in messages:
                    serving.send(self._tasks, message)
                self._answer = serving.receive(self._answers)

        self._exchange = threading.Thread(target=exchange, daemon=True)
        self._exchange.start()

    def done(self, wait: float = 0) -> bool:
        assert self._exchange is not None
        self._exchange.join(wait)
        return not self._exchange.is_alive()

    def result(self) -> Any:
        """The result of the task. Bad input raises `InputError`, any other fault `TaskFailed`."""
        if self._answer is None:
            self._stack.seek(0)
            stack = self._stack.read().decode(errors="replace")
            alarmed = self.kill() == -getattr(signal, "SIGALRM", 14)
            raise WorkerLost(stack, timed_out=alarmed or stack.startswith("Timeout"))
        error, result = pickle.loads(self._answer)
        if error is not None:
            raise error
        return result

    @property
    def alive(self) -> bool:
        return not self._stack.closed

    def kill(self) -> int | None:
        """End the process and, except on Windows, all that it started. Returns its exit code."""
        if not self.alive:
            return None
        self._stack.close()
        for send in (getattr(os, "killpg", os.kill), os.kill):
            with suppress(OSError):
                send(self._pid, 9)
        self._guard.kill()
        self._guard.communicate()
        if self._exchange is None or self.done(wait=1):
            for pipe in (self._tasks, self._answers):
                with suppress(OSError):
                    pipe.close()
        if self._popen is not None:
            return self._popen.wait()
        return os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])


def _spawned() -> None:
    """Serve tasks over standard input and output. A spawned worker starts here."""
    tasks, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    serving.serve(tasks, answers, os.dup(2), pickle.loads(serving.receive(tasks)))
