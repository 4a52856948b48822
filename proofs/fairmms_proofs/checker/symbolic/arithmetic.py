"""Decide whether inequalities hold together, asking Z3 only what no earlier answer settles."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from typing import Any

import z3

from fairmms.core.exact import Number
from fairmms.core.setting import Setting
from fairmms_proofs.checker.symbolic.forms import CONSTANT, Atom, satisfied
from fairmms_proofs.checker.symbolic.space import NearPoint, Point, Space
from fairmms_proofs.smt.nonlinear import SolverGaveUp, irrational_in, nonlinear_model
from fairmms_proofs.smt.sums import Sums
from fairmms_proofs.smt.terms import Formula, Term, greatest, read_numeral, real, total
from fairmms_proofs.smt.unknown_shares import TooLarge, UnknownMaximin, UnknownTable

_REMEMBERED_POINTS = 12


class Arithmetic:
    """Finds points that satisfy inequalities, with Z3 and a cache of its earlier answers.

    Every point but a `NearPoint` is checked exactly. Only "there is none" is taken from Z3.

    Z3 knows that a share is secured by some partition. That no partition does better is added
    only as needed: whenever the true share at a model is higher, for the partition that shows it.
    These facts come from `UnknownMaximin`, and hold on every instance, so every path may use them.
    A product is at first an unknown like any other. Nonlinear arithmetic is the last resort.
    """

    def __init__(self, space: Space) -> None:
        self.space = space
        self.queries = 0
        self._unknowns: dict[int, Term] = {CONSTANT: real(1)}
        self._formulas: dict[Atom, Formula] = {}
        self._shares: dict[int, UnknownMaximin] = {}
        self._solvers: dict[tuple[int, frozenset[int]], Any] = {}
        self._conflicts: defaultdict[Atom, list[frozenset[Atom]]] = defaultdict(list)
        self._points: defaultdict[tuple[int, Atom], deque[Point]] = defaultdict(
            partial(deque, maxlen=_REMEMBERED_POINTS)
        )

    def solve(self, owners: int, known: frozenset[Atom], extra: Sequence[Atom]) -> Point | None:
        """Values of these agents that satisfy all the inequalities, if there are any."""
        atoms = known.union(extra)
        conflicts, points = self._conflicts[extra[0]], self._points[owners, extra[0]]
        if any(map(atoms.issuperset, reversed(conflicts))):
            return None
        for point in points:
            if self.meets(point, atoms):
                return point
        found = self._ask(owners, [*extra, *known])
        if isinstance(found, frozenset):
            conflicts.append(found)
            return None
        if type(found) is not NearPoint:
            points.appendleft(found)
        return found

    def satisfy(self, owners: int, atoms: Iterable[Atom], formula: Formula) -> Point | None:
        """Like `solve`, with a Z3 formula too. The point is not checked against that formula."""
        found = self._ask(owners, [*atoms], formula)
        return None if isinstance(found, frozenset) else found

    def meets(self, point: Point, atoms: Iterable[Atom]) -> bool:
        value = partial(self.space.value, point)
        return all(satisfied(atom, value) for atom in atoms)

    def term(self, terms: Iterable[tuple[int, Number]]) -> Term:
        return total(real(c) * self.unknown(u) for u, c in terms)

    def unknown(self, number: int) -> Term:
        if number not in self._unknowns:
            self._unknowns[number] = z3.Real(f"x{number}")
        return self._unknowns[number]

    def formula(self, atom: Atom) -> Formula:
        if atom not in self._formulas:
            term = self.term(atom[0])
            self._formulas[atom] = term > 0 if atom[1] else term >= 0
        return self._formulas[atom]

    def instances(self, owners: int) -> Formula:
        """These agents' unknowns make valuations of the right kind."""
        return self.space.valid(owners, self.unknown)

    def shares_in(self, atoms: Iterable[Atom]) -> frozenset[int]:
        """The shares that the inequalities mention, also through other shares."""
        return frozenset(self._derived(atoms) & self.space.shares.keys())

    def products_in(self, atoms: Iterable[Atom]) -> list[int]:
        """The products that the inequalities mention, also through shares."""
        return (
            sorted(self._derived(atoms) & self.space.products.keys()) if self.space.products else []
        )

    def _derived(self, atoms: Iterable[Atom]) -> set[int]:
        return self.space.derived({u for terms, _ in atoms for u, _ in terms})

    def read(self, model: Any, owners: int) -> Point:
        unknowns = self.space.unknowns(owners)
        return {u: _number_near(model, self.unknown(u)) for u in unknowns}

    def assertions(self, owners: int, atoms: Collection[Atom]) -> list[Formula]:
        """All that Z3 is told about these inequalities."""
        return [*self.facts(owners, atoms), *map(self.formula, atoms)]

    def facts(self, owners: int, atoms: Iterable[Atom]) -> list[Formula]:
        """What is known of their unknowns. It is true on every instance, whatever the path."""
        return [*self._solver(owners, self.shares_in(atoms)).assertions()]

    def _ask(self, owners: int, atoms: list[Atom], *besides: Formula) -> Point | frozenset[Atom]:
        """Ask Z3 for a point. If there is none, return inequalities that conflict."""
        shares, products = self.shares_in(atoms), self.products_in(atoms)
        solver, formulas = self._solver(owners, shares), [*map(self.formula, atoms)]
        besides += tuple(self.unknown(product) >= 0 for product in products)
        assumed = (z3.Ast * len(formulas))(*[formula.ast for formula in formulas])
        while True:
            self.queries += 1
            solver.push()
            try:
                if besides:
                    solver.add(*besides)
                answer = z3.Z3_solver_check_assumptions(
                    solver.ctx.ref(), solver.solver, len(formulas), assumed
                )
                if answer == z3.Z3_L_FALSE:
                    core = {formula.get_id() for formula in solver.unsat_core()}
                    found = (a for a, f in zip(atoms, formulas, strict=True) if f.get_id() in core)
                    conflict = frozenset(found)
                    return conflict if len(conflict) == len(core) else frozenset(atoms)
                if answer != z3.Z3_L_TRUE:
                    raise SolverGaveUp(solver.reason_unknown())
                model = solver.model()
            finally:
                solver.pop()
            point = self.read(model, owners)
            if self.meets(point, atoms):
                return point
            if products:
                defined = map(self.defined, products)
                model = nonlinear_model([*solver.assertions(), *formulas, *besides, *defined])
                if model is None:
                    return frozenset(atoms)
                point = self.read(model, owners)
                if self.meets(point, atoms):
                    return point
                if irrational_in(model):
                    return NearPoint(point)
            if not (corrections := self.corrections(model, point, shares)):
                raise SolverGaveUp("its model does not hold in exact arithmetic")
            solver.add(*corrections)

    def _solver(self, owners: int, shares: frozenset[int]) -> Any:
        if (owners, shares) not in self._solvers:
            solver = self._solvers[owners, shares] = z3.SimpleSolver()
            solver.add(self.instances(owners), *map(self._share_facts, shares))
        return self._solvers[owners, shares]

    def defined(self, product: int) -> Formula:
        """What the unknown of a product stands for."""
        return self.unknown(product) == z3.Product(
            [*map(self.unknown, self.space.products[product])]
        )

    def corrections(self, model: Any, point: Point, shares: Iterable[int]) -> list[Formula]:
        """Return a lower bound, from a best partition, for each share that is too low."""
        facts = (self._share(u).reaches(self.space.share_at(point, u)) for u in shares)
        return [fact for fact in facts if not z3.is_true(model.eval(fact, model_completion=True))]

    def _share_facts(self, unknown: int) -> Formula:
        """Say that some partition secures the share, and that the unknown is its size."""
        share = self._share(unknown)
        size = self.space.shares[unknown].sign * share.sums.term(share.value)
        try:
            return z3.And(share.secured, self.unknown(unknown) == greatest(size, real(0)))
        except TooLarge as reason:
            raise SolverGaveUp(str(reason)) from None

    def _share(self, unknown: int) -> UnknownMaximin:
        if unknown not in self._shares:
            share, sums = self.space.shares[unknown], Sums()
            entries = [sums.of(self.term(form.items())) for form in share.entries]
            row = UnknownTable(entries) if share.is_table else entries
            about = (row, range(share.items), Setting(), sums, (1,) * share.parts)
            self._shares[unknown] = UnknownMaximin(f"share{unknown}", 0, *about)
        return self._shares[unknown]


def _number_near(model: Any, term: Term) -> Number:
    """The value of a term in a model, or a fraction close to it if it is irrational."""
    value = model.eval(term, model_completion=True)
    return read_numeral(value.approx(12) if isinstance(value, z3.AlgebraicNumRef) else value)
