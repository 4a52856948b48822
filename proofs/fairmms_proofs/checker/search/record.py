"""What a search has found. Only an exact run of the real function gets in."""

from dataclasses import dataclass

from fairmms_proofs.checker.plain.replay import Case, judge
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.worst import Worst, worse, worst_on
from fairmms_proofs.ledger.verdict import Counterexample


@dataclass
class Record:
    """When `minimising`, only a run that gives no allocation is a counterexample."""

    minimising: bool
    worst: Worst | None
    counterexample: Counterexample | None = None

    def submit(self, question: Question, case: Case) -> Worst | None:
        """Replay a proposal. Returns its worst share ratio, if the claim is about that."""
        if not question.admits(case.rows):
            return None
        failure = judge(question, case)
        if failure and not (self.minimising and failure.agent is not None):
            self.counterexample = failure
        elif question.is_plain_mms:
            found = worst_on(question, case)
            self.worst = worse(self.worst, found)
            return found
        return None
