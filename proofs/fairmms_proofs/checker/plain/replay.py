"""Run the real function on real numbers, and say what went wrong. No solver is involved."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from fairmms.core.choice import Guide, guided
from fairmms.core.errors import InputError
from fairmms.core.exact import Number, simplest
from fairmms.core.partitions import Partition
from fairmms.shares import Share, maximin_share
from fairmms.user_code.floats import readings_text
from fairmms.valuations import Table
from fairmms.valuations.wrappers import AsFractions
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.trial import Trial, run_trial
from fairmms_proofs.ledger.verdict import Counterexample, braces, shortfall


@dataclass(frozen=True)
class Case:
    """An instance, with the script for the run: its choices, and any partitions to hand out."""

    rows: Sequence[Sequence[Number]]
    choices: Sequence[int] = ()
    partitions: Mapping[int, Partition] = field(default_factory=dict)

    def values(self, question: Question) -> list[Any]:
        """What `allocate` would pass: a user's function gets nothing but fractions."""
        if question.is_ours:
            return [Table(row) if question.setting.has_oracles else [*row] for row in self.rows]
        if question.setting.has_oracles:
            return [AsFractions(Table(row)) for row in self.rows]
        return [[*map(Fraction, row)] for row in self.rows]


class _Script(Guide):
    """Any script gives a legal run, since positions wrap around. `taken` is what was used."""

    def __init__(self, case: Case) -> None:
        self._choices = iter(case.choices)
        self._partitions = case.partitions
        self._asked = 0
        self.taken: list[int] = []

    def choose(self, count: int) -> int:
        self.taken.append(next(self._choices, 0) % count)
        return self.taken[-1]

    def share(self, valuation: Any, agents: int) -> Share:
        self._asked += 1
        watcher = sys.gettrace()
        sys.settrace(None)  # Our own search may read the clock.
        try:
            with guided(None):
                share = maximin_share(valuation, agents)
        finally:
            sys.settrace(watcher)
        return replace(share, partition=self._partitions.get(self._asked, share.partition))


def rerun(question: Question, case: Case) -> tuple[Trial, list[int]]:
    """How the call ends, and the choices that it made."""
    script = _Script(case)
    with guided(script):
        trial = run_trial(question, lambda: case.values(question))
    if trial.ending == "misused":
        rows = [[*map(str, row)] for row in case.rows]
        raise InputError(f"{trial.detail}, on the values {str(rows).replace(chr(39), '')}")
    return trial, script.taken


def judge(question: Question, case: Case) -> Counterexample | None:
    """The case as a counterexample, if the function fails on it."""
    trial, choices = rerun(question, case)
    found = _failure(question, case, trial, choices)
    if found is None:
        return None
    notes = [readings_text(trial.floats)] if trial.floats else []
    return replace(found, explanation=(*found.explanation, *notes))


def _failure(
    question: Question, case: Case, trial: Trial, choices: Sequence[int]
) -> Counterexample | None:
    rows = tuple(tuple(simplest(Fraction(value)) for value in row) for row in case.rows)
    found = Counterexample((), rows, question.kind, trial.bundles, choices=tuple(choices))
    options = ", ".join(map(str, choices))
    chosen = f", where its choices take the options {options}" if choices else ""
    if trial.ending == "faulty":
        return replace(found, explanation=(trial.detail + chosen,), fault=trial.fault)
    if trial.bundles is None:
        return None
    returned = f"it returns {braces(*trial.bundles)}{chosen}"
    if trial.ending == "rejected":
        return replace(found, explanation=(returned, f"{question.statement} is false of that"))
    values = case.values(question)
    with guided(None):
        violation = question.violation(values, trial.bundles)
        if violation is None:
            return None
        agent, bundle = violation.agent, trial.bundles[violation.agent]
        found = replace(found, agent=agent)
        if not question.is_plain_mms:
            unfair = question.explain(values, trial.bundles, violation)
            return replace(found, explanation=(returned, unfair))
        share = maximin_share(values[agent], question.agents)
    lines = shortfall(agent, bundle, violation.value, share, question.ratio)
    lower = simplest(Fraction(share.lower))
    return replace(found, explanation=(returned, *lines), share=lower, partition=share.partition)
