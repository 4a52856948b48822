"""Improve an instance that has no fair allocation, one agent's row at a time.

With the other rows fixed, an agent need only object to the allocations that all the others accept.
That is a small problem for the solver, and any row that solves it keeps the counterexample one.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction

import z3

from fairmms.core.exact import Number
from fairmms.core.partitions import Partition
from fairmms.fairness.demands import first_failure
from fairmms.fairness.notions import Notion
from fairmms.fairness.standpoint import Standpoint
from fairmms_proofs.relations.brute_force import Rows
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.instances import Instances, in_whole_numbers, number_in
from fairmms_proofs.smt.set_function import valid_row
from fairmms_proofs.smt.terms import Formula, all_of, total
from fairmms_proofs.smt.unknown_shares import UnknownShare

_ROUNDS = 12
_HALVINGS = 4
_LIMITS = (64, 500, 10_000)
_EFFORT = 5_000_000
"""Z3's resource limit for one row."""


def rows_are_independent(inquiry: Inquiry) -> bool:
    """Whether an agent's row matters to nobody else, and may change by itself."""
    is_own = all(getattr(p.test, "sees", "everything") != "everything" for p in inquiry.properties)
    setting = inquiry.setting
    return inquiry.is_ours and is_own and not (setting.identical or setting.bivalued)


class RowByRow:
    """A counterexample in the making. Each agent holds the last notion to a ratio of her own."""

    def __init__(self, inquiry: Inquiry, rows: Rows, ratio: Fraction) -> None:
        self._inquiry, self._instances = inquiry, Instances(inquiry)
        self._allocations = [*inquiry.setting.allocations(inquiry.agents, inquiry.items)]
        self.rows, self._ratios = rows, [ratio] * inquiry.agents

    def shrink(self) -> None:
        """Bring the rows to small whole numbers."""
        for _ in range(_ROUNDS):
            before = self.rows
            for agent, row in enumerate(before):
                if (smaller := self._smallest_row(agent)) and _size(smaller) < _size(row):
                    self._put(agent, smaller)
            if self.rows == before:
                return

    def reach(self, goal: Fraction) -> bool:
        """Move each agent's ratio towards the goal, in turn. Returns whether all get there."""
        for _ in range(_ROUNDS):
            before = self._ratios[:]
            for agent, ratio in enumerate(before):
                for halving in range(_HALVINGS):
                    if self._move(agent, ratio + (goal - ratio) / 2**halving):
                        break
            if self._ratios == before or set(self._ratios) == {goal}:
                break
        return set(self._ratios) == {goal}

    def _smallest_row(self, agent: int) -> tuple[Number, ...] | None:
        """Find a small row of integers that keeps the counterexample, by an integer program.

        Whole shares make the program far easier, so they are required too.
        """
        formulas, shares = self._objections(agent, self._ratios[agent], keeping=True)
        row = self._instances.rows[agent]
        terms = [*row, *(share.sums.term(share.value) for share in shares)]
        wholes = [z3.ToReal(z3.Int(f"whole_{place}")) for place in range(len(terms))]
        optimizer = z3.Optimize()
        optimizer.set("rlimit", _EFFORT)
        optimizer.add(z3.substitute(all_of(formulas), *zip(terms, wholes, strict=True)))
        sign = {"chores": -1, "mixed": 0}.get(self._inquiry.setting.kind, 1)
        optimizer.minimize(total(sign * each if sign else z3.Abs(each) for each in wholes))
        for limit in _LIMITS:  # Within bounds, branching ends.
            optimizer.push()
            optimizer.add(*(z3.Abs(each) <= limit for each in wholes))
            if optimizer.check() == z3.sat:
                return tuple(number_in(optimizer.model(), each) for each in wholes[: len(row)])
            optimizer.pop()
        return None

    def _move(self, agent: int, ratio: Fraction) -> bool:
        """Give the agent a row that keeps the counterexample at this ratio, if there is one."""
        solver = z3.SimpleSolver()
        solver.add(*self._objections(agent, ratio)[0])
        if solver.check() != z3.sat:
            return False
        row = tuple(number_in(solver.model(), term) for term in self._instances.rows[agent])
        self._put(agent, in_whole_numbers((row,))[0])
        self._ratios[agent] = ratio
        return True

    def _objections(
        self, agent: int, ratio: Fraction, keeping: bool = False
    ) -> tuple[list[Formula], list[UnknownShare]]:
        """Say that her row is valid, and that she rejects each allocation the others accept.

        With `keeping`, her shares are to be secured by the partitions that secure them now.
        Returns the formulas, and the shares in them.
        """
        searches = self._instances.on(self.rows).searches
        unknowns, notions = self._instances.unknowns, self._notions(ratio)
        objections = {}
        for bundles in self._accepted_by_others(agent):
            conditions = tuple(unknowns.condition(n, bundles, agent, r) for n, r in notions)
            objections[tuple(map(id, conditions))] = conditions
        shares = dict.fromkeys(s for each in objections.values() for c in each for s in c.shares)
        formulas = [
            valid_row(self._inquiry.setting, self._instances.rows[agent]),
            *(z3.Not(all_of(c.formula for c in each)) for each in objections.values()),
            *(s.secured_by(s.real_share(searches)) if keeping else s.secured for s in shares),
        ]
        return formulas, list(shares)

    def _accepted_by_others(self, agent: int) -> list[Partition]:
        searches, accepted = self._instances.on(self.rows).searches, self._allocations
        for other in (other for other in range(self._inquiry.agents) if other != agent):
            for notion, ratio in self._notions(self._ratios[other]):
                known: dict[Hashable, bool] = {}
                for bundles in accepted:
                    if (seen := notion.seen(bundles, other)) not in known:
                        demands = notion.demands(Standpoint(searches, bundles, other, ratio))
                        known[seen] = first_failure(demands) is None
                accepted = [each for each in accepted if known[notion.seen(each, other)]]
        return accepted

    def _notions(self, ratio: Fraction) -> list[tuple[Notion, Fraction]]:
        *others, last = self._inquiry.properties
        properties = [*others, replace(last, ratio=ratio)]
        return [(each.test, each.ratio) for each in properties if isinstance(each.test, Notion)]

    def _put(self, agent: int, row: tuple[Number, ...]) -> None:
        self.rows = (*self.rows[:agent], row, *self.rows[agent + 1 :])


def _size(row: Sequence[Number]) -> tuple[Number, Number]:
    sizes = [max(value, -value) for value in row]
    return max(sizes), sum(sizes)
