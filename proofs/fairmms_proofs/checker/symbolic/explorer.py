"""Follow paths, in a worker process. Each is run twice: on unknowns, and on real numbers."""

import importlib
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from fairmms.core.choice import guided
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.running.allocation import in_whole_numbers
from fairmms.shares import maximin_share
from fairmms.user_code.floats import PATCHED_FRACTIONS, Readings
from fairmms_proofs.checker.plain.replay import judge, rerun
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.claim_on_paths import ClaimOnPaths
from fairmms_proofs.checker.symbolic.coverage import Reached, merge
from fairmms_proofs.checker.symbolic.inputs import PathGuide, unknown_values
from fairmms_proofs.checker.symbolic.numbers import FRACTIONS_OF_UNKNOWNS, form_of
from fairmms_proofs.checker.symbolic.path import TOO_LONG, Path, Prefix
from fairmms_proofs.checker.symbolic.regions import Region, Regions
from fairmms_proofs.checker.symbolic.set_hooks import PATCHED_SETS, ordering
from fairmms_proofs.checker.symbolic.set_order import Orders
from fairmms_proofs.checker.symbolic.space import Space
from fairmms_proofs.checker.symbolic.state import chance, snapshot, state_kept
from fairmms_proofs.checker.symbolic.watch import Watch
from fairmms_proofs.checker.symbolic.witness import unscripted, witness
from fairmms_proofs.checker.symbolic.worst import Worst, lowered, worse
from fairmms_proofs.checker.trial import Abandoned, Trial, run_trial
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.smt.nonlinear import SolverGaveUp
from fairmms_proofs.workers.alarm import alarm

_MAX_REMEMBERED = 150_000
"""Regions and answers that a worker keeps, which bounds its memory."""


@dataclass
class Findings:
    """What some paths showed. `admitted` counts those that meet the assumption."""

    paths: int = 0
    admitted: int = 0
    obstacle: str = ""
    counterexample: Counterexample | None = None
    worst: Worst | None = None
    floats: Readings = field(default_factory=dict)
    reached: Reached = field(default_factory=dict)

    def add(self, other: "Findings") -> None:
        self.paths += other.paths
        self.admitted += other.admitted
        self.obstacle = self.obstacle or other.obstacle
        self.counterexample = self.counterexample or other.counterexample
        self.worst = worse(self.worst, other.worst)
        self.floats |= other.floats
        merge(self.reached, other.reached.items())


@dataclass
class Explorer:
    """A worker's view of a question. `patience` is the time that one call may take.

    With `covering`, the lines that are reached are recorded for a built-in algorithm too.
    """

    question: Question
    minimising: bool
    patience: float
    covering: bool = False
    _regions: Regions | None = None
    _watch: Watch | None = None
    _claim: ClaimOnPaths = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not self.question.is_ours:  # Forked workers need not each load numpy.
            importlib.import_module("fairmms.user_code.draws")

    def explore(
        self, prefixes: Sequence[Prefix], seconds: float, worst: Worst | None
    ) -> tuple[Findings, list[Prefix]]:
        """Go depth first for about `seconds`. Returns the prefixes that are still open too."""
        question, deadline = self.question, time.monotonic() + seconds
        functions = (question.function, question.claim, question.assumption)
        if self._regions is None or len(self._regions) + len(self._claim) > _MAX_REMEMBERED:
            space = Space(question.agents, question.items, question.setting)
            self._regions, self._claim = Regions(space), ClaimOnPaths(question)
            sys.set_int_max_str_digits(0)  # Z3 takes and gives numbers as text.
        if self._watch is None and (self.covering or not question.is_ours):
            self._watch = Watch(functions, self.covering)
        findings, pending = Findings(worst=worst), list(prefixes)
        with self.patched():
            before, chance_before = snapshot(functions), chance()
            while pending and not findings.counterexample:
                path = Path(self._regions, pending.pop())
                try:
                    self._follow(path, findings)
                except SolverGaveUp as reason:
                    path.obstacle = path.obstacle or f"Z3 does not settle a path: {reason}"
                if question.is_ours and TOO_LONG in path.obstacle:
                    path.obstacle = f"this size is too large to follow: it has {TOO_LONG}"
                findings.add(Findings(1, 0, path.obstacle))
                pending += path.alternatives
                if time.monotonic() > deadline:
                    break
            state = state_kept(before, snapshot(functions))
        if not findings.obstacle and chance() != chance_before:
            findings.obstacle = "cannot follow randomness that is drawn out of sight"
        findings.obstacle = findings.obstacle or state
        if state and (found := findings.counterexample):
            lines = (*found.explanation, f"{state}, so a single call may not show this")
            findings.counterexample = replace(found, explanation=lines)
        findings.reached = self._watch.coverage.reached() if self._watch else {}
        return findings, pending

    def patched(self) -> ExitStack:
        """Each run makes these changes unless they are in place, so make them once for many."""
        stack = ExitStack()
        stack.enter_context(FRACTIONS_OF_UNKNOWNS)
        if not self.question.is_ours:
            from fairmms.user_code.draws import PATCHED_GENERATORS

            for patches in (PATCHED_FRACTIONS, PATCHED_GENERATORS, PATCHED_SETS):
                stack.enter_context(patches)
        return stack

    def _follow(self, path: Path, findings: Findings) -> None:
        orders_met: list[str] = []
        trial = self._on_unknowns(path, orders_met)
        findings.floats |= trial.floats if trial else {}
        real, choices = self._watched(path, orders_met)
        path.obstacle = path.obstacle or (self._watch.obstacle if self._watch else "")
        if not path.obstacle and (real, choices) != (trial, path.choices):
            path.obstacle = _disagreement(trial)
        if real is None:
            return
        findings.admitted += real.ending != "excluded"
        if real.ending == "misused":
            path.obstacle = path.obstacle or f"on irrational values, {real.detail}"
        elif real.ending in ("faulty", "rejected"):
            self._refute(path, None, findings, orders_met)
        elif path.obstacle or real.bundles is None:
            return
        elif self.minimising:
            self._minimise(path, real.bundles, findings, orders_met)
        elif region := self._claim.failing(path, real.bundles):
            self._refute(path, region, findings, orders_met)

    def _on_unknowns(self, path: Path, orders_met: list[str]) -> Trial | None:
        orders = self._ordering(orders_met, path.next_in_order, path.give_up)
        try:
            with alarm(self.patience), guided(PathGuide(path)), orders:
                trial = run_trial(self.question, lambda: unknown_values(path))
        except Abandoned:
            return None
        path.finish()
        return trial

    def _watched(self, path: Path, orders_met: list[str]) -> tuple[Trial | None, list[int]]:
        """The second run. If only irrational instances take the path, it is on unknowns again."""
        watching = self._watch.watching() if self._watch else nullcontext()
        if not path.obstacle and not all(region.is_exact for region in path.instances()):
            with watching:
                return self._on_unknowns(again := path.again(), orders_met), again.choices
        case, script = witness(path), iter(path.orders)
        if self.question.is_ours and not self.question.setting.has_oracles:
            rows: list[Any] = [*map(in_whole_numbers, case.rows)]  # as `allocate` passes them
            case = replace(case, rows=rows)
        orders = self._ordering(orders_met, lambda count: next(script, 0) % count, lambda _: None)
        with alarm(self.patience), orders, watching:
            return rerun(self.question, case)

    def _ordering(
        self, met: list[str], pick: Callable[[int], int], give_up: Callable[[str], None]
    ) -> AbstractContextManager[None]:
        return nullcontext() if self.question.is_ours else ordering(Orders(met, pick, give_up))

    def _minimise(
        self, path: Path, bundles: Partition, findings: Findings, orders_met: list[str]
    ) -> None:
        atoms = (atom for region in path.instances() for atom in region.atoms)
        if path.orders or path.regions.arithmetic.products_in(atoms):
            what = orders_met[0] if path.orders else "a product of values"
            path.obstacle = f"cannot find the exact worst ratio through {what}"
            return
        for row, bundle in zip(unknown_values(path), bundles, strict=True):
            with guided(PathGuide(path)):
                share = form_of(maximin_share(row, len(bundles)).lower)
            value = form_of(value_of(row, bundle))
            findings.worst = lowered(self.question, path, value, share, findings.worst)

    def _refute(
        self, path: Path, region: Region | None, findings: Findings, orders_met: list[str]
    ) -> None:
        """A failure counts only once the real function shows it, unaided."""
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
        elif path.orders:
            path.obstacle = f"it may fail in another process, through {orders_met[0]}"
        path.obstacle = path.obstacle or "a failure could not be repeated on real numbers"


def _disagreement(trial: Trial | None) -> str:
    if trial is not None and trial.detail:
        return f"on unknown values, and only there, {trial.detail}"
    return "the function gives another result on real numbers than on unknown ones"
