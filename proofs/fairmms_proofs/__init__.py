"""Machine-checked proofs: the ledger of claims, and a checker for your own algorithms."""

from fairmms_proofs.checker.checking import assert_holds, check, worst_case
from fairmms_proofs.checker.reports.verdicts import Check, WorstCase
from fairmms_proofs.ledger.claim import Argument, Claim, Scope
from fairmms_proofs.ledger.obligation import Control, Obligation
from fairmms_proofs.ledger.results import Result, read_results
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.proving import prove
from fairmms_proofs.relations.asking import exists, implies

__all__ = [
    "Argument",
    "Check",
    "Claim",
    "Control",
    "Counterexample",
    "Obligation",
    "Result",
    "Scope",
    "WorstCase",
    "assert_holds",
    "check",
    "exists",
    "implies",
    "prove",
    "read_results",
    "worst_case",
]
