"""Decide one step, in whichever process it is sent to."""

import time
from dataclasses import dataclass, field

from fairmms_proofs.ledger.obligation import Computation, Inconclusive
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.solvers import SOLVERS, Model, Status, version


@dataclass(frozen=True)
class Outcome:
    """The answer to a step. `solver` names what gave it, with its version."""

    status: Status
    solver: str
    seconds: float = 0
    note: str = ""
    model: Model = field(default_factory=dict)
    counterexample: Counterexample | None = None


def engine_of(task: str | Computation, solver: str) -> str:
    return solver if isinstance(task, str) else task.engine


def decide_step(_context: object, task: str | Computation, solver: str) -> Outcome:
    """Run an SMT-LIB script or a computation, and time it. A computation that holds is `unsat`."""
    engine = version(engine_of(task, solver))
    start = time.perf_counter()
    if isinstance(task, str):
        answer = SOLVERS[solver](task)
        seconds = time.perf_counter() - start
        return Outcome(answer.status, engine, seconds, answer.note, answer.model)
    try:
        found = task.run()
    except Inconclusive as reason:
        return Outcome("unknown", engine, time.perf_counter() - start, str(reason))
    status: Status = "unsat" if found is None else "sat"
    return Outcome(status, engine, time.perf_counter() - start, counterexample=found)
