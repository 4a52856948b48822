"""Turn an argument into plain steps that any process can decide, and replay what they find."""

import hashlib
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import z3

from fairmms.core.errors import InputError
from fairmms.user_code.origin import describe_crash
from fairmms_proofs.ledger.claim import Argument, Claim, Scope
from fairmms_proofs.ledger.fingerprint import code_hash
from fairmms_proofs.ledger.obligation import Computation, Obligation, Role, confirm
from fairmms_proofs.ledger.size_guard import scope_to_argue
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.evaluate import CannotEvaluate, Point
from fairmms_proofs.smt.nonlinear import irrational_in, nonlinear_model
from fairmms_proofs.smt.script import Script
from fairmms_proofs.smt.shrink import small_model
from fairmms_proofs.smt.solvers import Model, Status, read_model
from fairmms_proofs.smt.terms import Formula, all_of, any_of


@dataclass(frozen=True)
class Job:
    """A claim in a scope. `fallbacks` counts the arguments that did not go through."""

    claim: str
    scope: Scope
    fallbacks: int = 0


@dataclass(frozen=True)
class Step:
    """An SMT-LIB script or a computation. For a computation, `unsat` means that it holds.

    `code` is the hash of the source that a computation runs.
    """

    name: str
    role: Role
    task: str | Computation
    obligation: int
    decisive: bool = False
    code: str = ""
    advice: str = ""

    @property
    def needed(self) -> Status:
        """The answer without which the claim is not proved."""
        if isinstance(self.task, Computation):
            return "sat" if self.role == "control" else "unsat"
        return "unsat" if self.role == "claim" else "sat"

    @property
    def hash(self) -> str:
        text = self.task if isinstance(self.task, str) else self.task.identity + self.code
        return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Plan:
    """An `Argument` without its Z3 objects."""

    steps: tuple[Step, ...]
    rests_on: tuple[Job, ...]
    trusted: tuple[str, ...]
    has_fallback: bool
    special_case: bool
    seconds: float


def make_plan(claims: Mapping[str, Claim], job: Job) -> Plan:
    """Build a job's argument and list its steps. A step's hash changes when its question does."""
    start = time.perf_counter()
    try:
        argument = _argument(claims, job)
        steps = tuple(
            step
            for place, obligation in enumerate(argument.obligations)
            for step in _steps(obligation, place)
        )
        if scope_to_argue(claims[job.claim], job.scope) != job.scope:
            # What refutes the wider scope need not lie in this one.
            steps = tuple(replace(step, decisive=False) for step in steps)
        if unknown := [name for name, _ in argument.rests_on if name not in claims]:
            raise InputError(f"it rests on {unknown[0]!r}, which is not a claim")
        premises = [Job(name, claims[name].completed(scope)) for name, scope in argument.rests_on]
    except InputError as error:
        raise InputError(f"cannot run {job.claim} for {job.scope}: {error}") from None
    except Exception as error:
        raise InputError(f"cannot build {job.claim}: {describe_crash(error)}") from None
    return Plan(
        steps,
        tuple(dict.fromkeys(premises)),
        tuple(dict.fromkeys(argument.trusted)),
        argument.fallback is not None,
        argument.special_case,
        time.perf_counter() - start,
    )


def replay(claims: Mapping[str, Claim], job: Job, place: int, model: Model) -> Counterexample | str:
    """Shrink a model of an obligation, and confirm it without the solver; or say why not."""
    obligation = _argument(claims, job).obligations[place]
    assert isinstance(obligation, Obligation)
    failure = all_of([*obligation.hypotheses.values(), z3.Not(obligation.conclusion)])
    # A model leaves out what is irrational, and then no longer fits.
    if not _fits(model, failure) and (again := nonlinear_model([failure])) is not None:
        if near := irrational_in(again):
            shown = ", ".join(f"{name} near {float(value):.4f}" for name, value in near.items())
            return f"the solver's counterexample is irrational ({shown}), so it cannot be replayed"
        model = read_model(again)
    if obligation.whole:
        same_run = [z3.Bool(name) == value for name, value in model.items() if type(value) is bool]
        if (smaller := small_model([failure, *same_run], obligation.whole)) is not None:
            model = read_model(smaller)
    point = Point(model)
    confirm(point.of(failure), "the model meets the hypotheses and breaks the conclusion")
    if obligation.replay is not None:
        return obligation.replay(point)
    return Counterexample(
        tuple(f"{name} = {model[name]}" for name in sorted(model) if "!" not in name)
    )


def _fits(model: Model, formula: Formula) -> bool:
    try:
        return bool(Point(model).of(formula))
    except CannotEvaluate:
        return False


def _argument(claims: Mapping[str, Claim], job: Job) -> Argument:
    """Build the argument for a job, after as many fallbacks as the job counts."""
    if job.scope.ratio is not None and not claims[job.claim].has_ratio:
        raise InputError("it has no ratio")
    argument = claims[job.claim].argue(scope_to_argue(claims[job.claim], job.scope))
    for _ in range(job.fallbacks):
        assert argument.fallback is not None
        argument = argument.fallback()
    return argument


def _steps(obligation: Obligation | Computation, place: int) -> Iterator[Step]:
    """Yield the steps of an obligation: its claim, and the checks that this is not vacuous."""
    name = obligation.name
    if isinstance(obligation, Computation):
        role = obligation.role
        yield Step(name, role, obligation, place, role == "claim", code_hash(obligation.run))
        return
    assumed = Script(obligation.logic).asserting(obligation.hypotheses)
    negated = assumed.asserting({"the conclusion fails": z3.Not(obligation.conclusion)})
    for case, formula in obligation.cases.items():
        script = negated.asserting({case: formula})
        yield Step(f"{name}: {case}", "claim", str(script), place, obligation.decisive)
    if obligation.cases:
        script = negated.asserting({"no case applies": z3.Not(any_of(obligation.cases.values()))})
        yield Step(f"{name}: no other case", "claim", str(script), place, obligation.decisive)
    else:
        advice = obligation.advice
        yield Step(name, "claim", str(negated), place, obligation.decisive, advice=advice)
    yield Step(name, "satisfiable", str(assumed), place)
    if obligation.control is not None:
        yield Step(name, "control", str(_control_script(obligation, assumed)), place)
    for number, sample in enumerate(obligation.samples):
        script = assumed.asserting({"a run of the code": sample})
        yield Step(f"{name}: run {number}", "code", str(script), place)


def _control_script(obligation: Obligation, assumed: Script) -> Script:
    control = obligation.control
    assert control is not None
    if control.without:
        kept = dict(obligation.hypotheses)
        for name in control.without:
            if kept.pop(name, None) is None:
                raise InputError(f"its control leaves out {name!r}, which is not a hypothesis")
        assumed = Script(obligation.logic).asserting(kept)
    false = obligation.conclusion if control.conclusion is None else control.conclusion
    hint = {} if control.hint is None else {"where to look": control.hint}
    return assumed.asserting({"the false version fails": z3.Not(false), **hint})
