"""Workers within the caller's interpreter give the verdicts that processes give."""

import asyncio
import os
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
import z3

from fairmms_proofs import check, implies, prove
from fairmms_proofs.workers import loops
from fairmms_proofs.workers.alarm import alarm
from fairmms_proofs.workers.failures import TaskFailed, WorkerLost
from fairmms_proofs.workers.pool import Pool, run_job, within

STATEFUL = """
import dataclasses, enum, functools, typing
calls = []

class Side(enum.Enum):
    LEFT = 0

class Pair(typing.NamedTuple):
    first: int

@dataclasses.dataclass(slots=True)
class Counter:
    calls: typing.ClassVar[list] = []
    step: int = 1

    def count(self):
        self.calls.append(self.step)
        return len(self.calls)

@functools.cache
def remembered(side):
    return len(calls)

def count():
    import inner
    calls.append(0)
    inner.calls.append(0)
    return len(calls), Counter().count(), len(inner.calls), remembered(Pair(Side.LEFT.value))
"""


@pytest.fixture(autouse=True)
def no_processes(monkeypatch):
    monkeypatch.setenv("FAIRMMS_START_METHOD", "inline")
    monkeypatch.setattr(os, "fork", None, raising=False)
    monkeypatch.setattr(subprocess, "Popen", None)


def in_a_worker(function, seconds=None):
    async def job():
        async with within(seconds), Pool(function, None) as pool:
            return await pool.run(lambda function: function())

    return run_job(job())


def take_turns(values):
    left, bundles = list(range(len(values[0]))), [[] for _ in values]
    for turn in range(len(left)):
        agent = turn % len(values)
        bundles[agent].append(best := max(left, key=values[agent].__getitem__))
        left.remove(best)
    return bundles


def test_a_proof_says_that_there_were_no_fresh_interpreters():
    result = check(take_turns, "ef1", agents=2, items=3)
    assert result.verdict == "proved" and result.plain_runs
    assert "a proof is for its hash seed only" in result.reason


def test_refutations_relations_and_the_ledger():
    assert check(take_turns, "efx", agents=2, items=3).verdict == "refuted"
    assert implies("ef1", "efx", agents=2, items=3).verdict == "refuted"
    assert prove("majorization-as-printed")[0].verdict == "refuted"


def test_workers_share_no_state_with_each_other_or_with_the_caller(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "stateful.py").write_text(STATEFUL)
    (tmp_path / "inner.py").write_text("calls = []")
    import stateful

    async def twice():
        async with Pool(stateful.count, None) as pool:
            return [await pool.run(lambda count: count()) for _ in range(2)]

    method = stateful.Counter.count
    assert run_job(twice()) == run_job(twice()) == [(1, 1, 1, 1), (2, 2, 2, 1)]
    assert stateful.Counter.count is method and stateful.count() == (1, 1, 1, 1)


def test_a_function_that_fails_only_at_first_is_not_proved():
    calls = []

    def bad_start(values):
        calls[:] = [None] * min(len(calls) + 1, 2)
        return take_turns(values) if calls[1:] else [[0, 1, 2], []]

    assert check(bad_start, "ef1", agents=2, items=3, time_limit=1).verdict != "proved"
    assert not calls


def test_the_interpreter_is_left_as_it_was(capsys):
    def chatty(values):
        print("called")
        return take_turns(values)[:: random.choice([1, -1])]

    def state():
        handler, digits = signal.getsignal(signal.SIGINT), sys.get_int_max_str_digits()
        patched = dict(vars(Fraction)), random.choice, dict(vars(random.Random))
        return random.getstate(), handler, digits, patched, sys.gettrace(), sys.meta_path[:]

    before = state()
    assert check(chatty, "ef1", agents=2, items=2).verdict == "proved"
    assert state() == before
    printed = capsys.readouterr()
    assert not printed.out and "called" in printed.err


def test_an_endless_loop_is_undecided_even_if_it_catches_the_interruption(monkeypatch):
    def stubborn(values):
        try:
            while True:
                pass
        except BaseException:
            return [[0], [1]]

    monkeypatch.setattr("fairmms_proofs.checker.plain.runs.PATIENCE", 0.1)
    result = check(stubborn, "ef1", agents=2, items=2, time_limit=0.6)
    assert result.verdict == "undecided"


def spin():
    with alarm(0.05):
        while True:
            pass


def test_the_alarm_names_the_line_and_does_not_count_a_wait_at_a_breakpoint():
    def wait():
        with alarm(0.05):
            time.sleep(0.2)
        return "done"

    assert in_a_worker(wait) == "done"
    with pytest.raises(WorkerLost) as lost:
        in_a_worker(spin)
    assert lost.value.timed_out and "test_inline.py" in lost.value.stack.splitlines()[0]


@pytest.mark.skipif(sys.version_info < (3, 12), reason="it needs sys.monitoring")
def test_the_alarm_also_works_where_no_signal_does():
    with ThreadPoolExecutor(1) as thread, pytest.raises(WorkerLost):
        thread.submit(in_a_worker, spin).result()


def pigeons():
    solver, places = z3.Solver(), z3.Ints(" ".join(f"p{i}" for i in range(30)))
    solver.add(*(a != b for a in places for b in places if a is not b))
    solver.add(*(z3.And(place >= 0, place < 29) for place in places))
    return str(solver.check())


@pytest.mark.parametrize("endless", [pigeons, lambda: time.sleep(1000)])
def test_the_time_limit_holds_within_the_solver_and_within_a_wait(endless):
    with pytest.raises(TimeoutError):
        in_a_worker(endless, 0.5)


def test_ctrl_c_interrupts_and_is_no_crash_of_the_function():
    def interrupted(values):
        signal.raise_signal(signal.SIGINT)
        time.sleep(1000)

    result = check(interrupted, "ef1", agents=2, items=2)
    assert (result.verdict, result.reason) == ("undecided", "interrupted")


def test_a_task_that_exits_fails_and_ends_nothing():
    with pytest.raises(TaskFailed, match="SystemExit"):
        in_a_worker(sys.exit)


def test_in_a_notebook_the_task_runs_in_the_thread_of_the_cell():
    async def cell():
        thread = in_a_worker(threading.get_ident)
        with pytest.raises(WorkerLost):
            in_a_worker(spin)
        return await asyncio.sleep(0, thread)

    assert asyncio.run(cell()) == threading.get_ident()


def test_the_event_loop_that_needs_no_sockets(monkeypatch):
    monkeypatch.setattr(loops, "HAS_PROCESSES", False)
    assert check(take_turns, "ef1", agents=2, items=3).verdict == "proved"
    with pytest.raises(TimeoutError):
        in_a_worker(lambda: time.sleep(1000), 0.1)


def test_an_edited_file_is_not_judged_by_its_old_text(tmp_path):
    file, start = tmp_path / "edited.py", "def f(v):\n    rare = v[0][0] == 7919 * v[0][1] + 13\n"
    file.write_text(start + "    return [[0], [1]]\n")
    assert check(f"{file}:f", "ef1", agents=2, items=2).verdict == "proved"
    file.write_text(start + "    return [[], [0, 1]] if rare else [[0], [1]]\n")
    assert check(f"{file}:f", "ef1", agents=2, items=2).verdict == "refuted"
