"""Bring a bad instance to small whole numbers. Only the real function says if it is still bad."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from fairmms.core.exact import Number, simplest
from fairmms.core.instance import Row
from fairmms_proofs.checker.plain.replay import Case, judge
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.record import repeats, symptom
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.worst import Worst, worst_on
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers.alarm import alarm

Rows: TypeAlias = Sequence[Row]

_VALUES_TRIED = 40_000
"""The effort, counted in values and not in seconds, so that a run can be repeated."""
_TOPS = (*range(1, 30), *range(30, 100, 7), 150, 250, 500, 1000, 10_000)


def shrunk(
    explorer: Explorer, found: Counterexample, known: Sequence[Counterexample] = ()
) -> Counterexample:
    """A smaller instance with the same symptom, which repeats none of the `known` failures.

    Ints are much quicker than fractions. So the function first gets ints, and only the end result
    is replayed exactly. If that does not fail, every step is taken again with fractions.
    """
    question = explorer.question

    def failure_on(rows: Rows, asked: Question) -> Counterexample | None:
        failure = judge(asked, Case(rows, found.choices))
        is_alike = failure and symptom(failure) == symptom(found)
        is_new = failure and not any(repeats(failure, earlier) for earlier in known)
        return failure if is_alike and is_new else None

    def on_ints(values: Sequence[Sequence[Fraction]]) -> Any:
        return question.function([[*map(simplest, row)] for row in values])

    needs_one_pass = question.is_ours or question.setting.has_oracles
    for asked in [question] if needs_one_pass else [replace(question, function=on_ints), question]:
        rows = _shrink(question, found.values, partial(failure_on, asked=asked), explorer.patience)
        with alarm(explorer.patience):
            if rows != found.values and (smaller := failure_on(rows, question)):
                return smaller
    return found


def shrunk_worst(explorer: Explorer, worst: Worst) -> Worst:
    """A smaller instance with a ratio that is no better."""
    question = explorer.question

    def is_as_bad(rows: Rows) -> bool:
        nonlocal worst
        found = worst_on(question, Case(rows, worst.example.choices))
        if found and found.score <= worst.score:
            worst = found
        return worst is found

    _shrink(question, worst.example.values, is_as_bad, explorer.patience)
    return worst


def _shrink(
    question: Question, rows: Rows, is_bad: Callable[[Rows], object], patience: float
) -> Rows:
    """Apply each change that makes the rows smaller and keeps them bad, within a fixed effort."""
    tries, before = _VALUES_TRIED // sum(map(len, rows)), None
    while rows != before:
        before = rows
        for change in _changes(rows):
            if (smaller := change(rows)) != rows and _size(smaller) < _size(rows):
                if (tries := tries - 1) < 0:
                    return rows
                with alarm(patience):
                    if question.admits(smaller) and is_bad(smaller):
                        rows = smaller
    return rows


def _size(rows: Rows) -> tuple[int, Number]:
    values = [value for row in rows for value in row]
    return sum(value.denominator > 1 for value in values), sum(max(v, -v) for v in values)


def _changes(start: Rows) -> Iterator[Callable[[Rows], Rows]]:
    """Yield ways to simplify an instance, the coarse ones first.

    Agents with the same row keep the same row, which reads best.
    """
    yield lambda rows: [_whole(row, row) for row in rows]
    yield lambda rows: [_whole(row, [value for each in rows for value in each]) for row in rows]
    agents = [agent for agent, row in enumerate(start) if row not in start[:agent]]
    for agent in agents:
        yield from (partial(_changed, agent, partial(_scaled, top)) for top in (0, *_TOPS))
    for agent in agents:
        for item in reversed(range(len(start[0]))):
            for kept in (0, Fraction(1, 2), Fraction(9, 10), Fraction(9999, 10_000)):
                yield partial(_changed, agent, partial(_lowered, item, kept))


def _changed(agent: int, change: Callable[[Row], Row], rows: Rows) -> Rows:
    new = change(rows[agent])
    return [new if [*row] == [*rows[agent]] else row for row in rows]


def _whole(row: Row, among: Row) -> Row:
    """Scale a row by the factor that turns `among` into coprime integers."""
    unit = math.lcm(*(value.denominator for value in among))
    common = math.gcd(*(int(value * unit) for value in among)) or 1
    return [simplest(Fraction(value * unit, common)) for value in row]


def _scaled(top: int, row: Row) -> Row:
    largest = max(*row, -min(row)) or 1
    return [round(Fraction(value * top, largest)) for value in row]


def _lowered(item: int, kept: Number, row: Row) -> Row:
    return [*row[:item], int(row[item] * kept), *row[item + 1 :]]
