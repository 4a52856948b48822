"""A user's predicate as a formula: the checker follows its paths, and they are joined by `or`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import wraps
from typing import Any

import z3

from fairmms.core.instance import Row
from fairmms.core.partitions import Partition
from fairmms_proofs.checker.plain.replay import Case, rerun
from fairmms_proofs.checker.question import Predicate, Question
from fairmms_proofs.checker.symbolic.arithmetic import Arithmetic
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of
from fairmms_proofs.workers.alarm import alarm

PATIENCE = 5.0
"""Seconds for one call of a predicate."""


@dataclass(frozen=True)
class _Listening(Question):
    """Its assumption is that the predicate gives an answer. It keeps the paths that get past."""

    paths: list[Path] = field(default_factory=list)

    def passed(self, path: Path) -> None:
        self.paths.append(path)


class Predicates:
    """`definitions` tie the checker's unknowns to `rows`, and hold of every instance."""

    def __init__(self, inquiry: Inquiry, rows: Sequence[Sequence[Term]]) -> None:
        self._inquiry, self._rows = inquiry, rows
        self._explorers: dict[tuple[bool, int], tuple[Explorer, _Listening]] = {}
        self._arithmetics: list[Arithmetic] = []
        self._bundles: list[Partition | None] = [None]
        self.definitions: dict[int, Formula] = {}
        self.floats: dict[float, Fraction] = {}
        self.paths = 0
        self.has_products = False

    def may_give(self, answer: bool, predicate: Predicate, bundles: Partition | None) -> Formula:
        """The instances on which it can answer so. If it makes free choices, it can do both."""
        explorer, question = self._asking(answer, predicate, bundles)
        question.paths.clear()
        findings, unfinished = explorer.explore([()], math.inf, None)
        if findings.obstacle or findings.counterexample or unfinished:
            raise Inconclusive(findings.obstacle or "a predicate was not followed to the end")
        self.floats |= findings.floats
        self.paths += findings.paths
        return any_of(map(self._instances_on, question.paths))

    def gives(
        self, answer: bool, predicate: Predicate, bundles: Partition | None, rows: Sequence[Row]
    ) -> bool:
        """Whether it answers so on real numbers."""
        with alarm(PATIENCE):
            trial, _ = rerun(self._asking(answer, predicate, bundles)[1], Case(rows))
        return trial.ending != "excluded"

    def corrections(self, model: Any) -> list[Formula]:
        """For each share that a predicate asks for and the model sets too low, a best partition."""
        found = []
        for arithmetic in (each for each in self._arithmetics if each.space.shares):
            point = arithmetic.read(model, (1 << self._inquiry.agents) - 1)
            for unknown, share in arithmetic.space.shares.items():
                best = share.bundles(arithmetic.space.share_at(point, unknown).partition)
                floor = share.sign * arithmetic.unknown(unknown)
                found.append(any_of(arithmetic.term(bundle.items()) <= floor for bundle in best))
        return [f for f in found if not z3.is_true(model.eval(f, model_completion=True))]

    def _instances_on(self, path: Path) -> Formula:
        arithmetic, facts = path.regions.arithmetic, []
        atoms = [atom for region in path.instances() for atom in region.atoms]
        is_new = arithmetic not in self._arithmetics
        if is_new:
            self._arithmetics.append(arithmetic)
            for terms, forms in zip(self._rows, path.space.rows, strict=True):
                pairs = zip(terms, forms, strict=True)
                facts += [term == arithmetic.term(form.items()) for term, form in pairs]
        if is_new or arithmetic.shares_in(atoms):
            everyone = (1 << self._inquiry.agents) - 1
            facts += arithmetic.assertions(everyone, atoms)[: -len(atoms) or None]
        products = arithmetic.products_in(atoms)
        facts += map(arithmetic.defined, products)
        self.has_products |= bool(products)
        self.definitions |= {fact.get_id(): fact for fact in facts}
        return all_of(map(arithmetic.formula, atoms))

    def _asking(
        self, answer: bool, predicate: Predicate, bundles: Partition | None
    ) -> tuple[Explorer, _Listening]:
        """One explorer serves all allocations, since it remembers what it has asked the solver."""
        current, inquiry = self._bundles, self._inquiry
        current[0] = bundles

        @wraps(predicate)
        def answers_so(values: Any) -> object:
            if current[0] is not None and inquiry.assumption:  # Beyond it, a crash is no fault.
                copies = [row[:] if isinstance(row, list) else row for row in values]
                if not inquiry.assumption(copies):
                    return False
            allocation = [] if current[0] is None else [[*map(list, current[0])]]
            given = predicate(values, *allocation)
            return given == answer if type(given).__name__ in ("bool", "bool_") else None

        if (key := (answer, id(predicate))) not in self._explorers:
            about = (inquiry.agents, inquiry.items, replace(inquiry.setting, partial=True))
            question = _Listening(
                lambda _: {}, "", *about, lambda *_: True, Fraction(1), answers_so
            )
            self._explorers[key] = Explorer(question, False, PATIENCE), question
        return self._explorers[key]
