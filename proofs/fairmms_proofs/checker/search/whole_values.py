"""The two strategies that run the function on whole numbers. They take any function and setting."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from fractions import Fraction

from fairmms.core.choice import guided
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.annealing import Annealer
from fairmms_proofs.checker.search.fuzzing import Coverage, Fuzzer, covering
from fairmms_proofs.checker.search.instances import Candidate, Generator
from fairmms_proofs.checker.search.planting import Planter
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.scoring import BranchDistance, slacks
from fairmms_proofs.checker.trial import run_trial

_NOISE = 1e-12
_FALSE_ALARMS = 10
"""So many proposals that do not fail switch from ints and planted shares to exact ones, or back."""
_STAND_INS = ("ef", "ef1", "efx")
"""Notions whose slack stands in for that of a predicate, since most predicates are akin to them."""
_MOST_INFLATION = 30
"""In hundredths of the share."""


class _Evaluator:
    """Runs candidates as cheaply as possible, and submits to the record those that seem to fail."""

    stuck = False

    def __init__(self, generator: Generator, record: Record) -> None:
        self._generator, self._record = generator, record
        self._distance = BranchDistance()
        self._false_alarms = 0
        self._lowest: tuple[float, Case | None] = (math.inf, None)

    def flush(self, question: Question) -> None:
        """Submit the run with the worst share ratio since the last call, if it sets a record."""
        (slack, case), worst = self._lowest, self._record.worst
        self._lowest = (math.inf, None)
        if (
            case
            and question.is_plain_mms
            and (not worst or slack < _slack_at(question, worst.seen))
        ):
            self._record.submit(question, case)

    def _slacks(
        self,
        question: Question,
        candidate: Candidate,
        planter: Planter,
        variant: int,
        watching: AbstractContextManager[None] = nullcontext(),  # noqa: B008 (it has no state)
    ) -> list[float]:
        """Run a candidate. `variant` picks how a predicate is scored, and at times exact numbers.

        Returns a slack for each agent or one for all, which is infinite if there is nothing to
        learn from the run. Under an inflated share a failure is wanted, and is not submitted.
        """
        case, asked = Case(self._generator.values(candidate), candidate.choices), question
        is_exact = self._false_alarms // _FALSE_ALARMS % 2 or variant % 15 == 14
        is_exact = is_exact or question.setting.has_oracles
        is_inflated, notion = planter.inflation != 1, question.claim
        if is_exact and not is_inflated:
            planter.inflation = None
        if callable(notion) and variant % 2 and not question.setting.has_oracles:
            asked = replace(question, claim=self._distance.measuring(notion))
        elif callable(notion):
            notion = _STAND_INS[variant % len(_STAND_INS)]
        with guided(planter), watching:
            trial = run_trial(
                asked, lambda: case.values(question) if is_exact else [*map(list, case.rows)]
            )
        if trial.ending == "excluded":
            return [math.inf]
        if trial.ending != "returned" or trial.bundles is None:
            found = [-math.inf]
        elif callable(notion):
            found = [self._distance.slack]
        else:
            values = case.values(question) if question.setting.has_oracles else case.rows
            found = slacks(question, notion, values, trial.bundles)
        if is_inflated:
            return found
        self._record.trials += 1
        is_scored_by_claim = question.notion and not self._record.minimising
        if (least := min(found)) == -math.inf or (is_scored_by_claim and least < -_NOISE):
            self._record.submit(question, case)
            self._false_alarms += 1
            return [math.inf]
        if least < self._lowest[0]:
            self._lowest = (least, case)
        return found


class Annealing(_Evaluator):
    """Anneals on the slack. Some descents take the least of all agents, and some follow one."""

    def __init__(self, generator: Generator, record: Record, seeds: Sequence[Candidate]) -> None:
        super().__init__(generator, record)
        self._annealer = Annealer(generator, seeds)
        self._descent = self._variant = 0
        self._asks_for_shares = self._inflates = False

    def step(self, question: Question) -> None:
        candidate = self._annealer.ask()
        if self._descent != self._annealer.descents:
            self._descent = self._annealer.descents
            self._variant = self._generator.random.randrange(60 * question.agents)
            self._inflates = (
                self._asks_for_shares and question.is_plain_mms and self._descent % 2 > 0
            )
        planter = Planter(candidate.choices)
        found = self._slacks(question, candidate, planter, self._variant)
        self._asks_for_shares |= planter.asked
        agent, kind = divmod(self._variant, 60)
        score = found[agent % len(found)] if kind < 30 else min(found)
        if self._inflates and score < math.inf:
            score = self._inflated_score(question, candidate)
        self._annealer.tell(candidate, score, planter.choices_made)

    def _inflated_score(self, question: Question, candidate: Candidate) -> float:
        """Make `maximin_share` return too much, and score a failure by the excess that it took.

        A function with a threshold has the same ratio everywhere until it fails. This gives it a
        slope: the descent keeps the failure, and lowers the excess step by step.
        """
        hundredths = round(min(100 * self._annealer.score, _MOST_INFLATION))
        hundredths = max(1, hundredths - self._generator.random.choice((0, 0, 1, 2)))
        factor = Fraction(100 + hundredths, 100) ** (-1 if question.kind == "chores" else 1)
        aim = -question.ratio if question.kind == "chores" else question.ratio
        if self._record.minimising and self._record.worst:
            aim = self._record.worst.seen
        least = min(self._slacks(question, candidate, Planter(candidate.choices, factor), 0))
        return hundredths / 100 if least < _slack_at(question, aim * factor) else 2 + least


class Fuzzing(_Evaluator):
    """Follows the coverage of the user's code, and within it the slack."""

    def __init__(self, generator: Generator, record: Record, seeds: Sequence[Candidate]) -> None:
        super().__init__(generator, record)
        self._fuzzer = Fuzzer(generator, seeds)
        self._variant = generator.random.randrange(60)

    def step(self, question: Question) -> None:
        coverage: Coverage = Counter()
        planter = Planter((candidate := self._fuzzer.ask()).choices)
        found = self._slacks(question, candidate, planter, self._variant, covering(coverage))
        self._fuzzer.tell(candidate, min(found), planter.choices_made, coverage)


def _slack_at(question: Question, score: Fraction) -> float:
    """The slack that a run must fall below, to have less than this signed share ratio."""
    return (
        float(score - (-question.ratio if question.kind == "chores" else question.ratio)) - _NOISE
    )
