"""Add Coq's answer to the results of a run."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fairmms.core.errors import InputError
from fairmms_proofs.kernel.argument import INDUCTION
from fairmms_proofs.kernel.coq.compiler import Compiled, Coq, compile_all, find_coq
from fairmms_proofs.kernel.coq.development import Development
from fairmms_proofs.kernel.coq.folder import files_of, write_files
from fairmms_proofs.kernel.coq.sequel import Sequel
from fairmms_proofs.kernel.coq.theorems import Theorem, theorem_of
from fairmms_proofs.ledger.claim import Claim
from fairmms_proofs.ledger.results import Record, Result
from fairmms_proofs.workers.alarm import OutOfTime, interrupted_after

_NO_COQ = (
    "the Coq files are in {}, but were not checked, as neither coqc nor rocq is on the PATH. "
    "Install Coq with `apt-get install coq`, or see https://rocq-prover.org/install"
)
_CLOSED = "the closed theorem, which needs only the axioms of the reals"


@dataclass(frozen=True)
class _Check:
    """Something that Coq has to accept of a claim, and its `objection` if it does not."""

    name: str
    objection: str
    seconds: float = 0


def checked_in_coq(
    results: Sequence[Result],
    claims: Mapping[str, Claim],
    folder: Path,
    *,
    meanings: Mapping[str, str],
    sequel: Callable[[Development], Sequel | None],
    jobs: int | None,
    deadline: float | None,
    report: Callable[[str], None],
) -> list[Result]:
    """Write the proved claims that Coq can check, and leave them proved only if it accepts them.

    Args:
        meanings: A comment for each of some symbols, by name.
        sequel: Gives the hand-written files that build on a development, if there are any. The
            claims that they speak of stay proved only if Coq accepts those files too.
        deadline: A time on the clock `time.monotonic`.
        report: Called with a few words as the work advances.
    """

    def seconds_left() -> float | None:
        return None if deadline is None else deadline - time.monotonic()

    theorems = [_theorem(claims[result.claim], result) for result in results]
    if not (wanted := [theorem for theorem in theorems if theorem]):
        if all(result.as_expected for result in results):
            raise InputError(
                "there is nothing here for Coq to check; it takes the claims that are proved with "
                "the kernel, as goods-bound is for all sizes"
            )
        return list(results)
    coq = find_coq()
    checks: dict[Theorem, list[_Check]] = {}
    try:
        if any(result.reason == "interrupted" for result in results):
            raise KeyboardInterrupt
        with interrupted_after(seconds_left()):
            development = Development(wanted, meanings, report)
        further = sequel(development)
        modules = {**development.modules, **(further.modules if further else {})}
        write_files(folder, files_of(modules))
        unchecked = _NO_COQ.format(folder)
        if coq:
            compiled = compile_all(coq, modules, jobs, seconds_left(), report)
            checks = _checks(development, further, compiled)
    except OutOfTime:
        unchecked = "the time limit ran out before the Coq files were written"
    except KeyboardInterrupt:
        unchecked = "interrupted"
    return [
        _answered(result, theorem, checks.get(theorem, [_Check("", unchecked)]), coq)
        if theorem
        else result
        for result, theorem in zip(results, theorems, strict=True)
    ]


def _theorem(claim: Claim, result: Result) -> Theorem | None:
    """Return the theorem to export for a result, or `None` if the result has none.

    A step that failed shows that the proof is a fallback, and not the claim's first argument.
    """
    if result.verdict != "proved" or any(s.status != s.needed for s in result.obligations):
        return None
    may_be = INDUCTION in result.trusted or "sympy" in result.checked_by  # Spares an encoding.
    return theorem_of(claim, result.scope) if may_be else None


def _checks(
    development: Development, sequel: Sequel | None, compiled: Mapping[str, Compiled]
) -> dict[Theorem, list[_Check]]:
    """Collect Coq's answer for each theorem, and for what the sequel deduces from it."""
    checks = {}
    for theorem, name in development.proofs.items():
        seconds = sum(compiled[each].seconds for each in (name, *development.modules[name].needs))
        checks[theorem] = [_Check(_CLOSED, compiled[name].objection(), seconds)]
    if sequel:
        objection = compiled[sequel.last].objection(len(sequel.conclusions))
        seconds = sum(compiled[each].seconds for each in sequel.modules) / len(sequel.conclusions)
        for theorem, conclusion in sequel.conclusions.items():
            checks[theorem].append(_Check(conclusion, objection, seconds))
    return checks


def _answered(result: Result, theorem: Theorem, checks: list[_Check], coq: Coq | None) -> Result:
    """Add Coq's checks to a result, or make it undecided if Coq objected or did not run."""
    objection = next((check.objection for check in checks if check.objection), "")
    if objection or coq is None:
        return replace(result, verdict="undecided", reason=objection)
    solver = f"coq {coq.version}"
    records = [
        Record(check.name, "claim", theorem.hash, "unsat", "unsat", solver, round(check.seconds, 3))
        for check in checks
    ]
    return replace(
        result,
        seconds=result.seconds + sum(record.seconds for record in records),
        obligations=(*result.obligations, *records),
        trusted=tuple(step for step in result.trusted if step != INDUCTION),
    )
