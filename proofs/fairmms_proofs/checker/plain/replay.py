"""Run the real function on real numbers, and say what went wrong. No solver is involved."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from fairmms.core.choice import Guide, guided
from fairmms.core.errors import InputError
from fairmms.core.exact import Number, simplest
from fairmms.core.partitions import Partition
from fairmms.shares import Share, maximin_share
from fairmms.user_code.calling import as_meant
from fairmms.user_code.floats import readings_text
from fairmms.user_code.predicates import why_false
from fairmms.valuations import Table
from fairmms.valuations.wrappers import AsFractions
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.trial import Trial, run_trial
from fairmms_proofs.ledger.verdict import Counterexample, braces, shortfall

_SECONDS_FOR_A_REAL_CRASH = 0.5
"""How long real generators are tried, to repeat a crash that came with scripted draws."""


@dataclass(frozen=True)
class Case:
    """An instance, with the script for the run: its choices, and any partitions to hand out.

    The choices decide the random draws too, unless the case has `real_draws`.
    """

    rows: Sequence[Sequence[Number]]
    choices: Sequence[int] = ()
    partitions: Mapping[int, Partition] = field(default_factory=dict)
    real_draws: bool = False

    def values(self, question: Question) -> list[Any]:
        """Return the values as `allocate` would pass them. A user's function gets fractions."""
        if question.is_ours:
            return [Table(row) if question.setting.has_oracles else [*row] for row in self.rows]
        if question.setting.has_oracles:
            return [AsFractions(Table(row)) for row in self.rows]
        return [[*map(Fraction, row)] for row in self.rows]

    def built_in_numbers(self, question: Question) -> list[Any]:
        """Return the values as a user would type them: ints, or floats where not whole."""
        if question.setting.has_oracles:
            return [Table(row) for row in self.rows]
        return [[int(v) if v.denominator == 1 else float(v) for v in row] for row in self.rows]


@dataclass(frozen=True)
class Turn:
    """A run took this position among `count` options."""

    position: int
    count: int
    is_draw: bool


class Script(Guide):
    """Steers a run as a case says. Any script gives a legal run, since positions wrap around."""

    def __init__(self, case: Case) -> None:
        self._choices = iter(case.choices)
        self._partitions = case.partitions
        self._asked = 0
        self.turns: list[Turn] = []

    @property
    def taken(self) -> list[int]:
        return [turn.position for turn in self.turns]

    def choose(self, count: int) -> int:
        return self._turn(count, is_draw=False)

    def draw(self, count: int, weights: Sequence[Any] | None = None) -> int:
        return self._turn(count, is_draw=True)

    def share(self, valuation: Any, agents: int) -> Share | None:
        if not self._partitions:
            return None
        self._asked += 1
        with guided(None):
            share = maximin_share(valuation, agents)
        return replace(share, partition=self._partitions.get(self._asked, share.partition))

    def _turn(self, count: int, is_draw: bool) -> int:
        self.turns.append(Turn(next(self._choices, 0) % count, count, is_draw))
        return self.turns[-1].position


def rerun(question: Question, case: Case) -> tuple[Trial, list[int]]:
    """Run a case, and return how the call ended and the choices that it made."""
    trial, script = scripted_run(question, case)
    return trial, script.taken


def scripted_run(question: Question, case: Case) -> tuple[Trial, Script]:
    """Run a case. If it crashes, try Python's own numbers, since our fractions may be the cause."""
    trial, script = _run(question, case, case.values)
    if trial.crashed and not question.is_ours:
        second, its_script = _run(question, case, case.built_in_numbers)
        if not second.crashed:
            return replace(second, needs_ints=trial.detail), its_script
        if _cause(second.detail) != _cause(trial.detail):
            trial = replace(trial, detail=f"{trial.detail}; on ints, {second.detail}")
    if trial.ending == "misused":
        rows = ", ".join(f"[{', '.join(map(str, row))}]" for row in case.rows)
        raise InputError(f"{trial.detail}, on the values [{rows}]")
    return trial, script


def every_run(question: Question, case: Case) -> Iterator[tuple[Trial, Script]]:
    """Run one instance with each script of choices and draws, in order."""
    choices: list[int] = []
    while True:
        trial, script = scripted_run(question, replace(case, choices=choices, real_draws=False))
        yield trial, script
        turns = list(script.turns)
        while turns and turns[-1].position == turns[-1].count - 1:
            turns.pop()
        if not turns:
            return
        choices = [turn.position for turn in turns]
        choices[-1] += 1


def judge(question: Question, case: Case) -> Counterexample | None:
    """Run a case, and return it as a counterexample if the function fails on it."""
    return failure_of(question, case, *scripted_run(question, case))


def failure_of(
    question: Question, case: Case, trial: Trial, script: Script
) -> Counterexample | None:
    """Return a finished run as a counterexample, or `None` if it shows no failure."""
    if trial.crashed and not _crashes_with_real_draws(question, case, script):
        return None
    found = _failure(question, case, trial, script.taken)
    if found is None:
        return None
    notes = [readings_text(trial.floats)] if trial.floats else []
    notes += ["it was called on ints, since it crashes on fractions"] if trial.needs_ints else []
    return replace(found, explanation=(*found.explanation, *notes))


def _run(
    question: Question, case: Case, numbers: Callable[[Question], list[Any]]
) -> tuple[Trial, Script]:
    script = Script(case)
    with guided(script):
        return run_trial(question, lambda: numbers(question), case.real_draws), script


def _cause(crash: str) -> tuple[str, str]:
    """The kind of exception and its place, without the message, which may show a value."""
    return crash.partition(":")[0], crash.rpartition("(")[2]


def _crashes_with_real_draws(question: Question, case: Case, script: Script) -> bool:
    """Whether a crash is the function's own, and not that of our stand-in for a generator."""
    if question.is_ours or case.real_draws:
        return True
    choices = [turn.position for turn in script.turns if not turn.is_draw]
    plain = replace(case, choices=choices, real_draws=True)
    may_draw = choices != script.taken or question.several_runs is not None
    deadline = time.process_time() + (_SECONDS_FOR_A_REAL_CRASH if may_draw else 0)
    while not scripted_run(question.single_run, plain)[0].crashed:
        if time.process_time() >= deadline:
            return False
    return True


def _failure(
    question: Question, case: Case, trial: Trial, choices: Sequence[int]
) -> Counterexample | None:
    """Explain how a trial breaks the claim, or return `None` if it does not."""

    def failure(*lines: str, **more: Any) -> Counterexample:
        rows = tuple(tuple(simplest(Fraction(value)) for value in row) for row in case.rows)
        about = (rows, question.kind, trial.bundles)
        return Counterexample(lines, *about, choices=tuple(choices), **more)

    options = "" if question.several_runs else ", ".join(map(str, choices))
    chosen = f", where its choices take the options {options}" if options else ""
    if trial.ending == "faulty":
        return failure(trial.detail + chosen, fault=trial.fault)
    if trial.bundles is None:
        return None
    returned, values = f"it returns {braces(*trial.bundles)}{chosen}", case.values(question)
    if trial.ending == "rejected" and question.several_runs:
        return question.several_runs.counterexample(failure())
    if trial.ending == "rejected":
        why = rejection(question, case, trial)
        return failure(returned, f"{question.statement} is false of that{why}")
    with guided(None):
        violation = question.violation(values, trial.bundles)
        if violation is None:
            return None
        agent = violation.agent
        if not question.is_plain_mms:
            unfair = question.explain(values, trial.bundles, violation)
            return failure(returned, unfair, agent=agent)
        share = maximin_share(values[agent], question.agents)
    lines = shortfall(agent, trial.bundles[agent], violation.value, share, question.ratio)
    lower = simplest(Fraction(share.lower))
    return failure(returned, *lines, agent=agent, share=lower, partition=share.partition)


def rejection(question: Question, case: Case, trial: Trial) -> str:
    """Where the user's claim said no to this run, as the end of a sentence."""
    assert callable(question.claim) and trial.bundles is not None
    values = (case.built_in_numbers if trial.needs_ints else case.values)(question)
    with guided(None), as_meant(None if question.strict_floats else {}):
        why = why_false(question.claim, values, [*map(list, trial.bundles)])
    return f": {why}" if why else ""
