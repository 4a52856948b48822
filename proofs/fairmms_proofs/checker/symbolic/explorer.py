"""Follow paths, in a worker process. Each is run twice: on unknowns, and on real numbers."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from fairmms.core.choice import guided
from fairmms.core.exact import Number
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.running.allocation import in_whole_numbers
from fairmms.shares import maximin_share
from fairmms.user_code.calling import generators
from fairmms.user_code.floats import PATCHED_FRACTIONS, Readings
from fairmms_proofs.checker.plain.replay import Case, Script, judge, rerun
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.claim_on_paths import ClaimOnPaths
from fairmms_proofs.checker.symbolic.coverage import (
    Coverage,
    Reached,
    Trace,
    first_difference,
    merge,
)
from fairmms_proofs.checker.symbolic.disguise import disguised
from fairmms_proofs.checker.symbolic.inputs import PathGuide, unknown_values
from fairmms_proofs.checker.symbolic.numbers import FRACTIONS_OF_UNKNOWNS, form_of
from fairmms_proofs.checker.symbolic.path import TOO_LONG, Path, Prefix
from fairmms_proofs.checker.symbolic.regions import Region, Regions
from fairmms_proofs.checker.symbolic.space import Space
from fairmms_proofs.checker.symbolic.state import (
    hidden_generator,
    namespaces_using,
    snapshot,
    state_kept,
)
from fairmms_proofs.checker.symbolic.witness import unscripted, whole_witness, witness
from fairmms_proofs.checker.symbolic.worst import Worst, lowered, worse
from fairmms_proofs.checker.trial import Abandoned, Trial, run_trial
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.workers.alarm import alarm

_MAX_REMEMBERED = 150_000
"""Regions and answers that a worker keeps, which bounds its memory."""
_MAX_EXAMPLES = 20
_FIRST_ON_FRACTIONS = 20
_STRAY_RANDOMNESS = (
    "cannot follow randomness from a generator whose seed changes or that outlives the call, "
    "or from a function that is imported by name"
)


@dataclass
class Findings:
    """What some paths showed.

    Attributes:
        admitted: How many of them meet the assumption.
        examples: An instance for each of a few such paths.
        novel: An instance for each such path that reached new code, the latest first.
        draws: Whether the function may have made a random draw.
        forks: How many paths each of the user's lines has added.
        seconds: The time that the workers spent on them.
    """

    paths: int = 0
    admitted: int = 0
    obstacle: str = ""
    counterexample: Counterexample | None = None
    worst: Worst | None = None
    floats: Readings = field(default_factory=dict)
    reached: Reached = field(default_factory=dict)
    examples: list[Sequence[Sequence[Number]]] = field(default_factory=list)
    novel: list[Sequence[Sequence[Number]]] = field(default_factory=list)
    draws: bool = False
    forks: Counter[str] = field(default_factory=Counter)
    seconds: float = 0

    def add(self, other: "Findings") -> None:
        self.paths += other.paths
        self.admitted += other.admitted
        self.obstacle = self.obstacle or other.obstacle
        self.counterexample = self.counterexample or other.counterexample
        self.worst = worse(self.worst, other.worst)
        self.floats |= other.floats
        merge(self.reached, other.reached.items())
        self.examples[:0] = other.examples[: max(2, _MAX_EXAMPLES - len(self.examples))]
        self.novel[:0] = other.novel
        del self.examples[_MAX_EXAMPLES:], self.novel[_MAX_EXAMPLES:]
        self.draws |= other.draws
        self.forks.update(other.forks)
        self.seconds += other.seconds


@dataclass
class Explorer:
    """A worker's view of a question. `patience` is the time that one call may take.

    Attributes:
        covering: Record the lines that are reached for a built-in algorithm too.
        listener: If given, it is told how each path ends, and no claim is judged.
    """

    question: Question
    minimising: bool
    patience: float
    covering: bool = False
    listener: Callable[[Path, Trial], None] | None = None
    _regions: Regions | None = None
    _coverage: Coverage | None = None
    _asking_types: tuple[Question | None, Sequence[dict[str, Any]]] = (None, ())
    _claim: ClaimOnPaths = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not self.question.is_ours:
            generators()  # Forked workers need not each load numpy.

    @property
    def _namespaces(self) -> Sequence[dict[str, Any]]:
        """The globals of the user's functions that may call `type`."""
        if self._asking_types[0] is not self.question:
            self._asking_types = (
                self.question,
                namespaces_using("type", self.question.foreign_functions),
            )
        return self._asking_types[1]

    def explore(
        self, prefixes: Sequence[Prefix], seconds: float, worst: Worst | None
    ) -> tuple[Findings, list[Prefix]]:
        """Go depth first for about `seconds`. Returns the prefixes that are still open too."""
        question, start = self.question, time.monotonic()
        if self._regions is None or len(self._regions) + len(self._claim) > _MAX_REMEMBERED:
            space = Space(question.agents, question.items, question.setting)
            self._regions, self._claim = Regions(space), ClaimOnPaths(question)
            sys.set_int_max_str_digits(0)  # Z3 takes and gives numbers as text.
        if self._coverage is None and (self.covering or question.foreign_functions):
            self._coverage = Coverage(self.covering)
        findings, pending = Findings(worst=worst), list(prefixes)
        with self.patched():
            while pending and not findings.counterexample:
                path = Path(self._regions, pending.pop(), findings.forks)
                try:
                    self._follow(path, findings)
                except SolverGaveUp as reason:
                    path.obstacle = path.obstacle or f"Z3 does not settle a path: {reason}"
                if question.is_ours and TOO_LONG in path.obstacle:
                    path.obstacle = f"this size is too large to follow: it has {TOO_LONG}"
                findings.paths += 1
                findings.obstacle = findings.obstacle or path.obstacle
                findings.draws |= path.drew or question.several_runs is not None
                pending += path.alternatives
                if time.monotonic() > start + seconds:
                    break
        findings.seconds = time.monotonic() - start
        findings.reached = self._coverage.reached() if self._coverage else {}
        return findings, pending

    def patched(self) -> ExitStack:
        """Patch `Fraction` and the random generators once, which spares each run doing so."""
        stack = ExitStack()
        stack.enter_context(FRACTIONS_OF_UNKNOWNS)
        if not self.question.is_ours:
            stack.enter_context(PATCHED_FRACTIONS)
            stack.enter_context(generators()[0])
        return stack

    def on_unknowns(self, path: Path) -> Trial | None:
        """Run the function along a path. There is no trial if the path cannot be followed."""
        try:
            with alarm(self.patience), guided(PathGuide(path)), disguised(self._namespaces):
                trial = run_trial(self.question, lambda: unknown_values(path))
        except Abandoned:
            return None
        path.finish()
        return trial

    def _follow(self, path: Path, findings: Findings) -> None:
        """Run one path on unknowns and on numbers, and check the claim on it."""
        trial = real = self.on_unknowns(path)
        findings.floats |= trial.floats if trial else {}
        if path.obstacle or all(region.is_exact for region in path.instances()):
            is_repeated = self._repeats_on_ints(path, trial, findings)
            real = trial if is_repeated else self._on_numbers(path, trial, findings)
        if real is None:
            return
        findings.admitted += real.ending != "excluded"
        if real.ending == "misused":
            path.obstacle = path.obstacle or f"on irrational values, {real.detail}"
        elif self.listener:
            self.listener(path, real)
        elif real.ending in ("faulty", "rejected"):
            self._refute(path, None, findings)
        elif path.obstacle or real.bundles is None:
            return
        elif self.minimising:
            self._minimise(path, real.bundles, findings)
        elif region := self._claim.failing(path, real.bundles):
            self._refute(path, region, findings)

    def _repeats_on_ints(self, path: Path, symbolic: Trial | None, findings: Findings) -> bool:
        """Whether a run on ints, which is several times faster, can serve as the second run.

        It must end as the first did, and take no new step. Fractions are used for the first paths
        of each batch, and now and then after those.
        """
        is_due = findings.paths < _FIRST_ON_FRACTIONS or not findings.paths % _FIRST_ON_FRACTIONS
        if is_due or path.obstacle or not symbolic or symbolic.ending != "returned":
            return False
        if (rows := whole_witness(path)) is None:
            return False
        script = Script(Case(rows, path.choices, path.partitions))
        with alarm(self.patience), self._tracing() as trace, guided(script):
            real = run_trial(self.question, lambda: [*map(list, rows)])
        is_alike = (real, real.generators) == (symbolic, symbolic.generators)
        is_new = self._coverage is not None and self._coverage.is_new(trace)
        return is_alike and script.taken == path.choices and not is_new

    def _on_numbers(self, path: Path, symbolic: Trial | None, findings: Findings) -> Trial | None:
        """Rerun the function on a witness of the path. If it ends differently, set an obstacle."""
        case = witness(path)
        if self.question.is_ours and not self.question.setting.has_oracles:
            rows: list[Any] = [*map(in_whole_numbers, case.rows)]  # as `allocate` passes them
            case = replace(case, rows=rows)
        with alarm(self.patience), self._tracing() as trace:
            real, choices = rerun(self.question, case)
        is_new = self._coverage is not None and self._coverage.is_new(trace)
        if self._coverage and is_new:
            self._coverage.add(trace)
        if real.ending != "excluded" and (is_new or len(findings.examples) < _MAX_EXAMPLES):
            (findings.novel if is_new else findings.examples).insert(0, case.rows)
        state = self._state_kept(case) if is_new or not findings.paths else ""
        if real.needs_ints:
            path.obstacle = f"cannot follow it on exact fractions: {real.needs_ints}"
        elif path.obstacle or symbolic is None:
            pass
        elif real.generators != symbolic.generators:
            path.obstacle = _STRAY_RANDOMNESS
        elif state or (real, choices) != (symbolic, path.choices):
            path.obstacle = state or _disagreement(symbolic)
        elif is_new:
            self._compare_steps(path, trace)
        return real

    def _tracing(self) -> AbstractContextManager[Trace]:
        return self._coverage.tracing() if self._coverage else nullcontext({})

    def _state_kept(self, case: Case) -> str:
        """Run a case again, and return an obstacle if the function keeps state, or else "".

        A cache may fill in the first call on an instance, but a second call must change nothing. A
        generator that we cannot steer is an obstacle too.
        """
        if not (functions := self.question.foreign_functions):
            return ""
        before = snapshot(functions)
        with alarm(self.patience):
            rerun(self.question, case)
        return state_kept(before, snapshot(functions)) or hidden_generator(functions)

    def _compare_steps(self, path: Path, real: Trace) -> None:
        """Set an obstacle if the real run reaches code that the symbolic run does not.

        Code that tells our unknowns from fractions, as a library may, could hide a branch.
        """
        with self._tracing() as symbolic:
            self.on_unknowns(path.again())
        if place := first_difference(real, symbolic):
            path.obstacle = f"it takes another branch on real numbers than on unknowns ({place})"

    def _minimise(self, path: Path, bundles: Partition, findings: Findings) -> None:
        """Lower `findings.worst` to the worst share ratio of any agent on this path."""
        atoms = (atom for region in path.instances() for atom in region.atoms)
        if path.regions.arithmetic.products_in(atoms):
            path.obstacle = "cannot find the exact worst ratio through a product of values"
            return
        for row, bundle in zip(unknown_values(path), bundles, strict=True):
            with guided(PathGuide(path)):
                share = form_of(maximin_share(row, len(bundles)).lower)
            value = form_of(value_of(row, bundle))
            findings.worst = lowered(self.question, path, value, share, findings.worst)

    def _refute(self, path: Path, region: Region | None, findings: Findings) -> None:
        """Replay a failure on real numbers and shares. If it does not recur, set an obstacle."""
        for small in (True, False):
            case = unscripted(witness(path, region, small=small))
            with alarm(self.patience):
                findings.counterexample = judge(self.question, case)
            if findings.counterexample:
                return
        if not all(each.is_exact for each in path.instances(region)):
            path.obstacle = (
                "the only failure found needs irrational values, which cannot be replayed"
            )
        elif path.partitions:
            path.obstacle = "it would fail if maximin_share returned another best partition"
        path.obstacle = path.obstacle or "a failure could not be repeated in a plain run"


def _disagreement(symbolic: Trial) -> str:
    if symbolic.detail:
        return f"on unknown values, and only there, {symbolic.detail}"
    return "the function gives another result on real numbers than on unknown ones"
