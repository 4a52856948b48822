"""All instances of a setting, and the search among them for one that satisfies a formula."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import z3

from fairmms.core.exact import Number, common_denominator, whole_multiples
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.relations.brute_force import Replay, Rows
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.predicates import Predicates
from fairmms_proofs.smt.nonlinear import nonlinear_model
from fairmms_proofs.smt.notions import Unknowns
from fairmms_proofs.smt.set_function import valid_rows
from fairmms_proofs.smt.shrink import small_model
from fairmms_proofs.smt.terms import Formula, all_of, read_numeral, reals
from fairmms_proofs.smt.unknown_shares import UnknownShare


class Instances:
    """A variable for each value of each agent, or for each set if she has an oracle."""

    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry, setting = inquiry, inquiry.setting
        width = 1 << inquiry.items if setting.has_oracles else inquiry.items
        owners = [0 if setting.identical else agent for agent in range(inquiry.agents)]
        self.rows = [reals(f"value_{owner}", width) for owner in owners]
        self.unknowns = Unknowns(self.rows, setting)
        self.predicates = Predicates(inquiry, self.rows)
        self._corrections: defaultdict[UnknownShare, list[Formula]] = defaultdict(list)

    @cached_property
    def admitted(self) -> Formula:
        """The instance lies in the setting, and meets the assumption."""
        rules = [valid_rows(self.inquiry.setting, self.rows)]
        if self.inquiry.assumption:
            rules.append(self.predicates.assumption_may_hold())
        return all_of(rules)

    def solve(
        self, formulas: Sequence[Formula], met: Iterable[UnknownShare] = (), *, small: bool = False
    ) -> Rows | None:
        """An instance that satisfies the formulas, in which someone has to reach the shares `met`.

        The solver may set such a share too low. It is then told the partition or the lottery that
        does better, until the shares are right or no instance is left. With `small`, it tries
        only briefly, for small whole numbers.
        """
        solver, shares = z3.SimpleSolver(), list(dict.fromkeys(met))
        solver.add(self.admitted, *formulas)
        solver.add(
            *self.predicates.definitions.values(),
            *(f for s in shares for f in self._corrections[s]),
        )
        while (model := self._model(solver, small)) is not None:
            rows = tuple(tuple(number_in(model, term) for term in row) for row in self.rows)
            searches, missed = self.on(rows).searches, self.predicates.corrections(model)
            for share in shares:
                if not (real := share.real_share(searches)).exact:
                    raise Inconclusive("a share is too hard to compute")
                if number_in(model, self.unknowns.sums.term(share.value)) < real.lower:
                    missed.append(share.reaches(real))
                    self._corrections[share].append(missed[-1])
            if not missed:
                return rows
            if z3.is_true(model.eval(all_of(missed), model_completion=True)):
                raise Inconclusive("the solver's model does not hold in exact arithmetic")
            solver.add(*missed)
        return None

    def on(self, rows: Rows) -> Replay:
        return Replay(self.inquiry, Case(rows))

    def _model(self, solver: Any, small: bool) -> Any:
        if small:
            rows = self.rows[:1] if self.inquiry.setting.identical else self.rows
            return small_model(solver.assertions(), [term for row in rows for term in row])
        if self.predicates.has_products:
            return nonlinear_model(solver.assertions())
        answer = solver.check()
        if answer == z3.unknown:
            raise Inconclusive(f"Z3 gives no answer: {solver.reason_unknown()}")
        return solver.model() if answer == z3.sat else None


def in_whole_numbers(rows: Rows) -> Rows:
    """Scale all rows by one factor, so that every value is whole."""
    unit = common_denominator(value for row in rows for value in row)
    return tuple(tuple(whole_multiples(row, unit)) for row in rows)


def number_in(model: Any, term: Any) -> Number:
    """The exact value of a term in a model."""
    value = model.eval(term, model_completion=True)
    if not z3.is_rational_value(value):
        raise Inconclusive("the only instance found has irrational values, and cannot be replayed")
    return read_numeral(value)
