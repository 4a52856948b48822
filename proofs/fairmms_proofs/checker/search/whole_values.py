"""The two strategies that run the function on whole numbers. They take any function and setting."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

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
_PROBE_EVERY = 25
_STAND_INS = ("ef", "ef1", "efx")
"""Notions whose slack stands in for that of a predicate, since most predicates are akin to them."""
_MOST_INFLATION = 30
"""In hundredths of the share."""


@dataclass(frozen=True)
class _Objective:
    """What one descent, or one run of the fuzzer, minimises.

    Attributes:
        agent: Whose slack counts. With `None`, the least of all does.
        stand_in: For a predicate, the notion that is scored. With `None`, its branch distance is.
        is_exact: The function gets fractions and exact shares, in case ints hide its fault.
    """

    agent: int | None = None
    stand_in: str | None = None
    is_exact: bool = False

    @classmethod
    def drawn(cls, generator: Generator) -> "_Objective":
        random = generator.random
        agent = random.choice((None, random.randrange(generator.agents)))
        by_distance = random.random() < 0.5 and not generator.setting.has_oracles
        stand_in = None if by_distance else random.choice(_STAND_INS)
        return cls(agent, stand_in, is_exact=random.random() < 0.06)


class _Evaluator:
    """Runs candidates as cheaply as possible, and submits to the record those that seem to fail."""

    stuck = False

    def __init__(self, generator: Generator, record: Record) -> None:
        self._generator, self._record = generator, record
        self._objective, self._distance = _Objective.drawn(generator), BranchDistance()
        self._false_alarms = self._calls = 0
        self._draws = False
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
        coverage: Coverage | None = None,
    ) -> list[float]:
        """Run a candidate, and return a slack for each agent or one for all.

        The slack is infinite if there is nothing to learn from the run. Under an inflated share a
        failure is wanted, and is not submitted.
        """
        case, asked = Case(self._generator.values(candidate), candidate.choices), question
        has_oracles, is_inflated = question.setting.has_oracles, planter.inflation != 1
        is_distrusted = self._false_alarms // _FALSE_ALARMS % 2
        is_exact = self._objective.is_exact or is_distrusted or has_oracles
        if is_exact and not is_inflated:
            planter.inflation = None
        notion = self._objective.stand_in if callable(question.claim) else question.claim
        if callable(question.claim) and notion is None:
            asked = replace(question, claim=self._distance.measuring(question.claim))
        values = partial(case.values, question) if is_exact else lambda: [*map(list, case.rows)]
        # Steering the random generators costs more than most calls. So until the function is seen
        # to draw, only some runs do it.
        steers = self._draws or self._calls % _PROBE_EVERY == 0
        with guided(planter), nullcontext() if coverage is None else covering(coverage):
            trial = run_trial(asked, values, real_draws=not steers)
        self._calls, self._draws = self._calls + 1, self._draws or planter.drew
        if trial.ending == "excluded":
            return [math.inf]
        if trial.ending != "returned" or trial.bundles is None:
            found = [-math.inf]
        elif notion is None:
            found = [self._distance.slack]
        else:
            found = slacks(question, notion, values() if has_oracles else case.rows, trial.bundles)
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
        self._descent = 0
        self._asks_for_shares = self._inflates = False

    def step(self, question: Question) -> None:
        candidate = self._annealer.ask()
        if self._descent != self._annealer.descents:
            self._descent = self._annealer.descents
            self._objective = _Objective.drawn(self._generator)
            can_inflate = self._asks_for_shares and question.is_plain_mms
            self._inflates = can_inflate and self._descent % 2 == 1
        planter, agent = Planter(candidate.choices), self._objective.agent
        found = self._slacks(question, candidate, planter)
        self._asks_for_shares |= planter.asked
        score = min(found) if agent is None or len(found) == 1 else found[agent]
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
        least = min(self._slacks(question, candidate, Planter(candidate.choices, factor)))
        return hundredths / 100 if least < _slack_at(question, aim * factor) else 2 + least


class Fuzzing(_Evaluator):
    """Follows the coverage of the user's code, and within it the slack."""

    def __init__(self, generator: Generator, record: Record, seeds: Sequence[Candidate]) -> None:
        super().__init__(generator, record)
        self._fuzzer = Fuzzer(generator, seeds)

    def step(self, question: Question) -> None:
        coverage: Coverage = Counter()
        candidate = self._fuzzer.ask()
        planter = Planter(candidate.choices)
        found = self._slacks(question, candidate, planter, coverage)
        self._fuzzer.tell(candidate, min(found), planter.choices_made, coverage)


def _slack_at(question: Question, score: Fraction) -> float:
    """The slack that a run must fall below, to have less than this signed share ratio."""
    claimed = -question.ratio if question.kind == "chores" else question.ratio
    return float(score - claimed) - _NOISE
