"""Run tasks on a Dask cluster.

Each Dask thread hands its task to a `Process`, so that it can be stopped there as it is here.
"""

import asyncio
import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self, TypeVar
from uuid import uuid4

from fairmms.core.errors import InputError
from fairmms_proofs.workers.failures import PoolLost, TaskFailed, WorkerLost
from fairmms_proofs.workers.parcel import Parcel
from fairmms_proofs.workers.pool import Pool, stop
from fairmms_proofs.workers.process import Process
from fairmms_proofs.workers.sources import PACKAGES, package_hash

Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_PATIENCE = 30.0
"""Seconds for which the cluster may have no worker, or its scheduler give no answer."""
_resident: dict[tuple[str, int], Process] = {}
"""On a Dask worker: the process of each run and thread, which keeps that run's caches."""


def solver_pool(context: object, jobs: int | None, scheduler: str | None) -> Pool:
    return Pool(context, jobs) if scheduler is None else ClusterPool(context, jobs, scheduler)


class ClusterPool(Pool):
    """A `Pool` whose tasks go to a Dask scheduler. Its workers need the same fairmms."""

    def __init__(self, context: object, jobs: int | None, scheduler: str) -> None:
        super().__init__(context, jobs or 1)
        self._grows = jobs is None
        self._scheduler = scheduler
        self._run = uuid4().hex

    async def __aenter__(self) -> Self:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a scheduler needs Dask; install the extra `dask`") from None
        for logger in ("distributed", "distributed.client"):  # We tell of faults, in one line.
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        self._context = Parcel.of(self._context)
        try:
            self._client = await Client(
                self._scheduler, asynchronous=True, timeout=_CONNECT_SECONDS, set_as_default=False
            )
            if not await self._threads():
                waiting = "the cluster at %s has no workers; waiting up to %g s for one"
                logging.getLogger("fairmms").warning(waiting, self._scheduler, _PATIENCE)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach the scheduler {self._scheduler}: {error}") from None
        self._loss = asyncio.create_task(self._watch())
        return self

    async def __aexit__(self, *error: object) -> None:
        await stop([self._loss])
        # If this fails, the workers end their processes once they see the tasks cancelled.
        with suppress(Exception):
            await asyncio.wait_for(self._client.run(_end_run, self._run, on_error="ignore"), 3)
        with suppress(Exception):
            await asyncio.wait_for(self._client.close(), 3)

    async def _threads(self) -> int:
        """Count the workers' threads, and take up those that have joined."""
        threads: int = sum((await asyncio.wait_for(self._client.nthreads(), _PATIENCE)).values())
        while self._grows and self.size < threads:
            self.size += 1
            self._free.release()
        return threads

    async def _watch(self) -> str:
        """Wait until the cluster is of no more use, and return the reason."""
        census = asyncio.create_task(self._until_deserted())
        try:
            while self._client.status == "running" and not census.done():
                await asyncio.wait([census], timeout=0.2)
            return census.result() if census.done() else self._gone
        finally:
            census.cancel()

    async def _until_deserted(self) -> str:
        """Wait until the scheduler is gone or has long had no worker, and say which."""
        manned = time.monotonic()
        while time.monotonic() - manned < _PATIENCE:
            await asyncio.sleep(0.5)
            try:
                manned = time.monotonic() if await self._threads() else manned
            except Exception:
                return self._gone
        return f"the cluster at {self._scheduler} had no workers for {_PATIENCE:g} s"

    @property
    def _gone(self) -> str:
        return f"the scheduler at {self._scheduler} is gone"

    async def _attempt(self, function: Callable[..., Result], *arguments: object) -> Result:
        answer = asyncio.create_task(self._submit(Parcel.of((function, arguments))))
        try:
            await asyncio.wait([answer, self._loss], return_when=asyncio.FIRST_COMPLETED)
            if not answer.done():
                raise PoolLost(self._loss.result())
            if answer.cancelled():
                raise self._failure("it cancelled a task")
            result: Result = answer.result()
            return result
        finally:
            answer.cancel()

    async def _submit(self, task: Parcel) -> Any:
        from distributed import KilledWorker

        order = (self._run, package_hash(*PACKAGES), self._context, task)
        try:
            future = self._client.submit(_run_task, *order, pure=False)
            try:
                error, result = await future
            finally:
                future.release()
        except KilledWorker:
            raise WorkerLost from None
        except Exception as failure:
            raise self._failure(repr(failure)) from None
        if error is not None:
            raise error
        return result

    def _failure(self, cause: str) -> PoolLost:
        running = self._client.status == "running"
        return PoolLost(f"the cluster failed: {cause}" if running else self._gone)


def _run_task(run: str, code: str, context: Parcel, task: Parcel) -> tuple[Exception | None, Any]:
    """On a Dask worker: the error or the result of one task."""
    from distributed import get_worker

    if code != package_hash(*PACKAGES):
        return PoolLost("the cluster's fairmms differs from this one; install the same"), None
    worker = get_worker()
    key = worker.get_current_task()
    place = (run, threading.get_ident())
    try:
        if place not in _resident or not _resident[place].alive:
            _resident[place] = Process(context)
        process = _resident[place]
        process.start(_open_and_run, task)
        while not process.done(wait=0.1):
            if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
                process.kill()
                return TaskFailed("cancelled"), None
        return None, process.result()
    except (InputError, TaskFailed) as error:
        return error, None


def _open_and_run(context: object, task: Parcel) -> object:
    function, arguments = task.opened()
    return function(context, *arguments)


def _end_run(run: str) -> None:
    for place in [place for place in _resident if place[0] == run]:
        _resident.pop(place).kill()
