"""Machine-checked proofs: the ledger of claims, and a checker for your own algorithms."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fairmms_proofs import workers as _workers  # noqa: F401  (notes the time of this import)

if TYPE_CHECKING:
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

_MODULES = {
    "checker.checking": ("assert_holds", "check", "worst_case"),
    "checker.reports.verdicts": ("Check", "WorstCase"),
    "ledger.claim": ("Argument", "Claim", "Scope"),
    "ledger.obligation": ("Control", "Obligation"),
    "ledger.results": ("Result", "read_results"),
    "ledger.verdict": ("Counterexample",),
    "proving": ("prove",),
    "relations.asking": ("exists", "implies"),
}


def __getattr__(name: str) -> Any:
    """Import each name when it is first used, so that a plain run starts without the solver."""
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
