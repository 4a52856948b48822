"""What a search has found. Only an exact run of the real function gets in."""

import re
from dataclasses import dataclass

from fairmms_proofs.checker.plain.replay import Case, judge
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.worst import Worst, worse, worst_on
from fairmms_proofs.checker.trial import CRASH
from fairmms_proofs.ledger.verdict import Counterexample


@dataclass
class Record:
    """When `minimising`, only a run that gives no allocation is a counterexample.

    Attributes:
        known: Failures that are reported already. Those that repeat one of them are ignored.
        trials: How many instances met the assumption, and were run and scored.
    """

    minimising: bool
    worst: Worst | None = None
    known: tuple[Counterexample, ...] = ()
    counterexample: Counterexample | None = None
    trials: int = 0

    def submit(self, question: Question, case: Case) -> Worst | None:
        """Replay a proposal. Returns its worst share ratio, if the claim is about that."""
        if not question.admits(case.rows):
            return None
        failure = judge(question, case)
        if failure and not (self.minimising and failure.agent is not None):
            if not any(repeats(failure, earlier) for earlier in self.known):
                self.counterexample = self.counterexample or failure
        elif question.is_plain_mms:
            found = worst_on(question, case)
            self.worst = worse(self.worst, found)
            return found
        return None


def symptom(failure: Counterexample) -> tuple[object, ...]:
    """What went wrong, apart from the numbers: the fault, and any exception with its line."""
    places = re.findall(r"\w+Error\b|\bline \d+", " ".join(failure.explanation))
    return failure.fault, failure.agent is None, *places


def repeats(failure: Counterexample, earlier: Counterexample) -> bool:
    """Whether a failure shows nothing new.

    A wrong result that needs no zero is news after one that had zeros. The same crash is not.
    """
    is_new_cause = _has_zero(earlier) and not _has_zero(failure) and failure.fault != CRASH
    return symptom(failure) == symptom(earlier) and not is_new_cause


def is_degenerate(failure: Counterexample) -> bool:
    """Whether all values are equal, or an agent who values nothing leaves it with no allocation."""
    is_flat = len({value for row in failure.values for value in row}) == 1
    return is_flat or (bool(failure.fault) and not all(map(any, failure.values)))


def _has_zero(failure: Counterexample) -> bool:
    start = failure.kind in ("submodular", "subadditive")  # The empty set is always worth 0.
    return not all(all(row[start:]) for row in failure.values)
