"""A user's predicate as a formula: the checker follows its paths, and they are joined by `or`."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from fairmms.core.partitions import Partition
from fairmms_proofs.checker.question import Predicate
from fairmms_proofs.checker.symbolic.arithmetic import Arithmetic
from fairmms_proofs.checker.symbolic.explorer import Explorer, Findings
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.trial import Trial
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of
from fairmms_proofs.workers.alarm import PATIENCE


class Predicates:
    """Follows the predicates of an inquiry, on instances whose values are `rows`.

    Attributes:
        definitions: They tie the checker's unknowns to `rows`, and hold of every instance.
        findings: What the paths have shown so far.
    """

    def __init__(self, inquiry: Inquiry, rows: Sequence[Sequence[Term]]) -> None:
        self._inquiry, self._rows = inquiry, rows
        self._explorer: Explorer | None = None
        self._arithmetics: list[Arithmetic] = []
        self.definitions: dict[int, Formula] = {}
        self.findings = Findings()
        self.has_products = False

    def assumption_may_hold(self) -> Formula:
        return self._instances_where(lambda ending: ending != "excluded", None, None)

    def may_give(self, answer: bool, predicate: Predicate, bundles: Partition) -> Formula:
        """Describe the instances on which a predicate can give this answer.

        A predicate that makes free choices can give both answers on one instance.
        """
        wanted = "returned" if answer else "rejected"
        return self._instances_where(lambda ending: ending == wanted, predicate, bundles)

    def corrections(self, model: Any) -> list[Formula]:
        """For each share that a predicate asks for and the model sets too low, a best partition."""
        found = []
        for arithmetic in (each for each in self._arithmetics if each.space.shares):
            point = arithmetic.read(model, (1 << self._inquiry.agents) - 1)
            found += arithmetic.corrections(model, point, arithmetic.space.shares)
        return found

    def _instances_where(
        self, ends_so: Callable[[str], bool], predicate: Predicate | None, bundles: Partition | None
    ) -> Formula:
        """Follow all paths of a predicate, and describe the instances whose ending is wanted.

        One explorer serves all calls, since it remembers what it has asked the solver.
        """
        paths: list[Path] = []

        def listen(path: Path, trial: Trial) -> None:
            if ends_so(trial.ending):
                paths.append(path)

        call = self._inquiry.call(predicate, bundles)
        explorer = self._explorer = self._explorer or Explorer(call, False, PATIENCE)
        explorer.question, explorer.listener = call, listen
        findings, _ = explorer.explore([()], math.inf, None)
        self.findings.add(findings)
        if findings.obstacle:
            raise Inconclusive(findings.obstacle)
        return any_of(map(self._instances_on, paths))

    def _instances_on(self, path: Path) -> Formula:
        """Return a path's condition as a formula, and add the definitions of its unknowns."""
        arithmetic, facts = path.regions.arithmetic, []
        atoms = [atom for region in path.instances() for atom in region.atoms]
        is_new = arithmetic not in self._arithmetics
        if is_new:
            self._arithmetics.append(arithmetic)
            for terms, forms in zip(self._rows, path.space.rows, strict=True):
                pairs = zip(terms, forms, strict=True)
                facts += [term == arithmetic.term(form.items()) for term, form in pairs]
        if is_new or arithmetic.shares_in(atoms):
            facts += arithmetic.facts((1 << self._inquiry.agents) - 1, atoms)
        products = arithmetic.products_in(atoms)
        facts += map(arithmetic.defined, products)
        self.has_products |= bool(products)
        self.definitions |= {fact.get_id(): fact for fact in facts}
        return all_of(map(arithmetic.formula, atoms))
