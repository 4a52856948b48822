"""The worker's side of a `Process`."""

import faulthandler
import os
import pickle
import signal
import sys
from typing import IO, NoReturn

from fairmms.core.errors import InputError
from fairmms.user_code.origin import describe_crash
from fairmms_proofs.workers import alarm
from fairmms_proofs.workers.failures import PoolLost, TaskFailed
from fairmms_proofs.workers.parcel import Parcel, Pickler

_LENGTH_BYTES = 8


def serve(tasks: IO[bytes], answers: IO[bytes], stack: int, context: object) -> NoReturn:
    """Answer tasks until the parent is gone. A crash or an alarm writes the stack to `stack`."""
    _detach(stack)
    while True:
        task = receive(tasks)
        try:
            if isinstance(context, Parcel):
                context = context.opened()
            function, arguments = pickle.loads(task)
            answer = Pickler.dumps((None, function(context, *arguments)))
        except InputError as error:
            answer = Pickler.dumps((InputError(str(error)), None))
        except PoolLost as error:
            answer = Pickler.dumps((error, None))
        except Exception as error:
            answer = Pickler.dumps((TaskFailed(describe_crash(error)), None))
        send(answers, answer)


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    if not 0 < length == len(message):
        raise EOFError
    return message


def _detach(stack: int) -> None:
    """Leave the terminal to the parent, and drop the parent's handlers of signals."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)
    sys.stdin = sys.stdout = sys.stderr = os.fdopen(nowhere, "w+", encoding="utf-8")
    faulthandler.enable(stack, all_threads=False)
    alarm.report_to(stack)
