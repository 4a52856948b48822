"""One run of a strategy, which a worker advances for a moment at a time."""

import pickle
import time
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from typing import Literal, Protocol

from fairmms.core.errors import InputError
from fairmms_proofs.checker.plain.replay import Case, rerun
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.instances import Candidate, Generator
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.seeding import padded, smaller, witnesses
from fairmms_proofs.checker.search.whole_values import Annealing, Fuzzing
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.worst import Worst
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers.alarm import alarm

Method = Literal["annealing", "fuzzing", "linear"]

_PADDINGS = 40
_SAMPLES = 100
"""The solver is asked for instances unless a few of so many random ones meet the assumption."""


@dataclass(frozen=True)
class Run:
    """The steps of a run depend on its first five fields, and not on the clock.

    Attributes:
        is_smaller: It searches a smaller size, and pads what it finds.
        length: The most steps that it takes.
        known: Failures that are not to be found again.
        seconds: The processor time that it has taken.
        stuck: It gave up, since its method does not suit the function.
        paused: The state from which it goes on, unless it is over.
    """

    seed: int
    method: Method
    is_smaller: bool
    number: int
    length: int
    known: tuple[Counterexample, ...] = ()
    worst: Worst | None = None
    counterexample: Counterexample | None = None
    steps: int = 0
    trials: int = 0
    seconds: float = 0
    stuck: bool = False
    paused: bytes | None = None


class _UnwatchedRandom(Random):
    """Keeps the real methods, and so their speed, while those of `Random` watch a user's draws."""

    random, getrandbits = Random.random, Random.getrandbits


class _Strategy(Protocol):
    stuck: bool

    def step(self, question: Question) -> None: ...

    def flush(self, question: Question) -> None: ...


def advanced(explorer: Explorer, run: Run, seconds: float) -> Run:
    """Take steps for about so many seconds, and at least one. Returns the run as it is then."""
    start, question = time.process_time(), explorer.question
    if run.is_smaller:
        question = smaller(question, Random(f"{run.seed} {run.method} {run.number} size"))
    strategy, record = pickle.loads(run.paused) if run.paused else _started(explorer, question, run)
    steps, is_over, deadline = run.steps, False, time.monotonic() + seconds
    with explorer.patched():
        while not is_over and (steps == run.steps or time.monotonic() < deadline):
            # Setting the alarm costs as much as a quick step, so it is set for several.
            rearm_at = min(deadline, time.monotonic() + explorer.patience / 100)
            with alarm(explorer.patience):
                while not is_over:
                    _step(strategy, question, run)
                    steps += 1
                    is_over = steps >= run.length or strategy.stuck or bool(record.counterexample)
                    if time.monotonic() > rearm_at:
                        break
        if not run.is_smaller and not record.counterexample:
            with alarm(explorer.patience):
                strategy.flush(question)
        paused = None if is_over else pickle.dumps((strategy, record))
        if run.is_smaller:
            strategy.stuck |= record.counterexample is not None  # in case that it does not grow
            record = _grown(explorer, record.counterexample, Random(run.number))
    return replace(
        run,
        worst=record.worst,
        counterexample=record.counterexample,
        steps=steps,
        trials=record.trials,
        seconds=run.seconds + time.process_time() - start,
        stuck=strategy.stuck,
        paused=paused,
    )


def confirmed(explorer: Explorer, run: Run) -> Run:
    """Replay what a run found, and keep only what happens again."""
    record = Record(explorer.minimising, known=run.known)
    for found in filter(None, [run.worst.example if run.worst else None, run.counterexample]):
        with alarm(explorer.patience):
            record.submit(explorer.question, Case(found.values, found.choices))
    return replace(run, worst=record.worst, counterexample=record.counterexample)


def _step(strategy: _Strategy, question: Question, run: Run) -> None:
    try:
        strategy.step(question)
    except InputError:
        if not run.is_smaller:
            raise
        strategy.stuck = True  # A predicate need not work at a size that nobody asked for.


def _started(explorer: Explorer, question: Question, run: Run) -> tuple[_Strategy, Record]:
    """Create the strategy for a new run, and the record of its finds."""
    random = _UnwatchedRandom(f"{run.seed} {run.method} {run.is_smaller} {run.number}")
    record = Record(explorer.minimising, run.worst, run.known)
    generator = Generator(question.setting, question.agents, question.items, random)
    if run.method == "linear":
        from fairmms_proofs.checker.search.linear.candidates import RowMutator
        from fairmms_proofs.checker.search.linear.path_search import PathSearch

        # Identical and ordered instances are thin slices of the rest, and rich in hard cases.
        identical = question.setting.identical or run.number % 2 == 0
        ordered = question.ordered or (run.number // 2 + run.number // 4) % 2 == 0
        setting = replace(question.setting, identical=identical, ordered=ordered)
        return PathSearch(question, RowMutator(replace(generator, setting=setting)), record), record
    seeds = [] if run.is_smaller else _admitted(explorer, generator, run.length)
    return (Annealing if run.method == "annealing" else Fuzzing)(generator, record, seeds), record


def _admitted(explorer: Explorer, generator: Generator, length: int) -> list[Candidate]:
    """Find instances that meet the assumption, by sampling or else from the solver."""
    if explorer.question.assumption is None or explorer.question.setting.has_oracles:
        return []
    question, found = replace(explorer.question, function=lambda _: None), []
    for candidate in (generator.candidate() for _ in range(_SAMPLES)):
        with alarm(explorer.patience):
            if rerun(question, Case(generator.values(candidate)))[0].ending != "excluded":
                found.append(candidate)
    paths = question.agents * question.items * 4 + length // 100
    for admitted in islice(witnesses(explorer, generator.random), 0 if len(found) > 3 else paths):
        found += admitted
        if len(found) > 3:
            break
    return found


def _grown(explorer: Explorer, found: Counterexample | None, random: Random) -> Record:
    """Pad a smaller failure in several ways, until one fails at the size that was asked for."""
    record = Record(minimising=False)
    for _ in range(_PADDINGS):
        if found and not record.counterexample:
            with alarm(explorer.patience):
                record.submit(explorer.question, padded(found, explorer.question, random))
    return record
