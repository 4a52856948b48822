"""Claims that compare several runs of a function: ex-ante fairness, and truthfulness.

Each is put to the checker as an ordinary question. Its function makes all the runs, and its
predicate compares what they gave. So paths, search and replay need to know nothing of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from fairmms.core.choice import choose
from fairmms.core.exact import simplest
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.fairness.demands import Violation
from fairmms_proofs.checker.claims.outcomes import Outcomes, copied, outcomes_of
from fairmms_proofs.checker.question import EX_ANTE_EF, SEVERAL_RUNS, TRUTHFUL, Question
from fairmms_proofs.checker.trial import Ended, Trial, allocating, holds
from fairmms_proofs.ledger.verdict import Counterexample, braces

_SHOWN_OUTCOMES = 12


def posed(question: Question) -> Question:
    """Restate a claim about several runs as one about a single call. Others stay as they are."""
    if not isinstance(question.claim, str) or question.claim not in SEVERAL_RUNS:
        return question
    if question.claim != TRUTHFUL:
        claim = ExAnte(question)
        return replace(question, function=claim.run, claim=claim.holds, several_runs=claim)
    lying = Truthfulness(question)
    # There is one more row, for the lie. The runs themselves are held to the user's rules.
    free = replace(question.setting, weights=None, cap=None, feasible=None, partial=True)
    return replace(
        question,
        function=lying.run,
        claim=lying.holds,
        assumption=question.assumption and lying.is_assumed,
        agents=question.agents + 1,
        setting=free,
        several_runs=lying,
    )


@dataclass
class _Claim:
    """A claim that keeps what its latest `run` found, for `holds` and `counterexample` to read.

    Attributes:
        demands: What the claim asks of the expected values.
    """

    asked: Question
    lotteries: list[Outcomes] = field(default_factory=list)
    demands: list[Violation] = field(default_factory=list)

    def holds(self, _values: object, _bundles: object) -> bool:
        return self._failed() is None

    def _failed(self) -> Violation | None:
        return next((each for each in self.demands if not each.value >= each.needed), None)

    def _at_size(self, agents: int, values: Sequence[Any]) -> Question:
        """Return the user's question at the size of these values, which the search may reduce."""
        return replace(self.asked, agents=agents, items=len(values[0]))


class ExAnte(_Claim):
    """`ex-ante-ef` and `ex-ante-proportional`: the notion holds of the expected values."""

    def run(self, values: Sequence[Any]) -> Partition:
        lottery = outcomes_of(self._at_size(len(values), values), values)
        self.lotteries, self.demands = [lottery], [*self._demands(values, lottery)]
        return next(iter(lottery.odds))

    def run_once(self, values: Sequence[Any]) -> Partition:
        return _once(self.asked, values)

    def counterexample(self, found: Counterexample) -> Counterexample:
        failed, (lottery,) = self._failed(), self.lotteries
        assert failed is not None
        rival = (
            "her proportional part" if failed.other is None else f"agent {failed.other}'s bundle"
        )
        factors = ["the ratio"] if self.asked.ratio != 1 else []
        if self.asked.setting.weights and failed.other is not None:
            factors.append("the weights")
        allowing = f", allowing for {' and '.join(factors)}" if factors else ""
        unfair = f"agent {failed.agent} expects {failed.value}, against {failed.needed} for {rival}"
        lines = (*_told("it returns", lottery), unfair + allowing)
        return replace(found, explanation=lines, agent=failed.agent, lottery=_pairs(lottery))

    def presented(self, found: Counterexample) -> Counterexample:
        return replace(found, choices=())

    def _demands(self, values: Sequence[Any], lottery: Outcomes) -> Iterator[Violation]:
        agents, ratio = range(len(values)), self.asked.ratio
        weights = [self.asked.setting.weight(agent, len(values)) for agent in agents]
        for agent, row in enumerate(values):
            own, part = lottery.expected(row, agent), ratio * weights[agent]
            if self.asked.claim != EX_ANTE_EF:
                yield Violation(agent, own, part * value_of(row, range(len(row))))
                continue
            for other in (other for other in agents if other != agent):
                theirs = lottery.expected(row, other)
                yield Violation(agent, own, part / weights[other] * theirs, other)


class Truthfulness(_Claim):
    """No agent gains in expectation by another report. The last row of an instance is the lie."""

    def is_assumed(self, values: Sequence[Any]) -> object:
        assert self.asked.assumption is not None
        return self.asked.assumption(list(values[:-1]))

    def run(self, values: Sequence[Any]) -> Partition:
        """Choose a liar, and compare her expected values under the truth and under the lie."""
        *truth, lie = values
        question, liar = self._at_size(len(truth), values), choose(range(len(truth)))
        honest = outcomes_of(question, truth)
        reported = [*truth[:liar], lie, *truth[liar + 1 :]]
        if question.assumption and not holds(question.assumption, copied(reported)):
            raise Ended(Trial("excluded"))
        try:
            lying = outcomes_of(question, reported)
        except Ended as end:  # A fault shows where those reports are the truth.
            raise Ended(Trial("excluded") if end.trial.ending == "faulty" else end.trial) from None
        by_truth = honest.expected(truth[liar], liar)
        by_lie = lying.expected(truth[liar], liar)
        self.lotteries = [honest, lying]
        self.demands = [Violation(liar, by_truth, question.ratio * by_lie)]
        return (*next(iter(honest.odds)), ())

    def holds(self, values: Any, _bundles: object) -> bool:
        failed = self._failed()
        return failed is None or _is_same(values[failed.agent], values[-1])

    def run_once(self, values: Sequence[Any]) -> Partition:
        return (*_once(self.asked, values[:-1]), ())

    def counterexample(self, found: Counterexample) -> Counterexample:
        (failed,), (honest, lying) = self.demands, self.lotteries
        liar, gain = failed.agent, failed.needed / self.asked.ratio
        true_row, lie = (" ".join(map(str, found.values[row])) for row in (liar, -1))
        worth = "worth" if len(honest.odds) == len(lying.odds) == 1 else "worth in expectation"
        lines = (
            *_told(f"if agent {liar} reports her true row {true_row}, it returns", honest),
            *_told(f"if she reports {lie}, it returns", lying),
            f"by her true values, her bundle is then {worth} {gain} and not {failed.value}",
        )
        odds = {"lottery": _pairs(honest), "lottery_after_lie": _pairs(lying)}
        return replace(found, explanation=lines, agent=liar, **odds)  # type: ignore[arg-type]

    def presented(self, found: Counterexample) -> Counterexample:
        """The true instance, with the lie apart from it."""
        allocation = found.allocation and found.allocation[:-1]
        lie = None if found.fault else found.values[-1]
        return replace(found, values=found.values[:-1], allocation=allocation, lie=lie, choices=())


def _once(question: Question, values: Sequence[Any]) -> Partition:
    """Call the function once and return its allocation, or end the trial with its fault."""
    trial = allocating(question, list(values))
    if trial.bundles is None:
        raise Ended(trial)
    return trial.bundles


def _is_same(row: Any, other: Any) -> bool:
    """Whether two valuations are equal, so that reporting one for the other is no lie.

    This matters because, with free choices, even the truth can fare differently in two runs.
    """
    if isinstance(row, list):
        return bool(row == other)
    sets = ([g for g in range(len(row)) if mask >> g & 1] for mask in range(1 << len(row)))
    return all(row(items) == other(items) for items in sets)


def _pairs(lottery: Outcomes) -> tuple[tuple[Any, Partition], ...]:
    return tuple((simplest(Fraction(odds)), bundles) for bundles, odds in lottery.odds.items())


def _told(opening: str, lottery: Outcomes) -> Iterator[str]:
    """Yield the lines that describe a lottery."""
    if len(lottery.odds) == 1:
        yield f"{opening} {braces(*next(iter(lottery.odds)))}"
        return
    yield f"{opening} the lottery"
    for odds, bundles in _pairs(lottery)[:_SHOWN_OUTCOMES]:
        yield f"  {odds!s:>6}  {braces(*bundles)}"
    if (rest := len(lottery.odds) - _SHOWN_OUTCOMES) > 0:
        yield f"  and {rest} more, which --json lists"
