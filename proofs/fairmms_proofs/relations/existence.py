"""Does every instance have an allocation with some properties? One formula lists them all."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import z3

from fairmms.core.errors import InputError
from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.fairness.notions import Notion
from fairmms.valuations.subsets import mask_of, members
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.relations.brute_force import Rows
from fairmms_proofs.relations.inquiry import Inquiry
from fairmms_proofs.relations.instances import Instances
from fairmms_proofs.smt.notions import Condition
from fairmms_proofs.smt.set_function import valid_row
from fairmms_proofs.smt.terms import Formula, all_of, any_of

MAX_ALLOCATIONS = 10**6


def can_be_ordered(inquiry: Inquiry) -> bool:
    """Whether ordered instances stand for all, by the paper's reduction.

    Sorting each row changes no threshold. Picking in the order of the sorted instance's allocation
    then gives each agent as many items as she had there, and at least the same value. A cap
    survives that, and another rule on bundles may not.
    """
    by_value = all(getattr(each.test, "sees", None) == "value" for each in inquiry.properties)
    return (
        inquiry.is_ours
        and by_value
        and not (inquiry.setting.has_oracles or inquiry.setting.feasible)
    )


class Existence:
    """`hypotheses` describe an instance, and `conclusion` says that it has such an allocation."""

    def __init__(self, instances: Instances) -> None:
        self.instances, self.inquiry = instances, instances.inquiry
        agents, items = self.inquiry.agents, self.inquiry.items
        if max(2, agents + self.inquiry.setting.partial) ** items > MAX_ALLOCATIONS:
            raise InputError(f"it lists every allocation, and allows at most {MAX_ALLOCATIONS:,}")
        self._notions = [
            (each.test, each.ratio)
            for each in self.inquiry.properties
            if isinstance(each.test, Notion)
        ]

    @staticmethod
    def statement(inquiry: Inquiry) -> str:
        return f"every instance has an allocation that is {inquiry.titles(inquiry.properties)}"

    @staticmethod
    def argument(inquiry: Inquiry, cases: int) -> str:
        argument = "no real values make every allocation fail"
        if can_be_ordered(inquiry) and not inquiry.setting.ordered:
            argument += "; ordered instances stand for all, by the paper's reduction"
        return argument

    @staticmethod
    def cases(inquiry: Inquiry) -> Iterator[object]:
        yield "the only one"

    @cached_property
    def allocations(self) -> list[Partition]:
        return list(self.inquiry.setting.allocations(self.inquiry.agents, self.inquiry.items))

    @cached_property
    def conclusion(self) -> Formula:
        return any_of(all_of(self._requirements(bundles)) for bundles in self.allocations)

    @cached_property
    def hypotheses(self) -> dict[str, Formula]:
        conditions = (each for bundles in self.allocations for each in self.conditions(bundles))
        shares = dict.fromkeys(share for condition in conditions for share in condition.shares)
        found = {"a partition or a lottery secures each share": all_of(s.secured for s in shares)}
        if can_be_ordered(self.inquiry):
            ordered = replace(self.inquiry.setting, ordered=True)
            found["ordered"] = all_of(valid_row(ordered, row) for row in self.instances.rows)
            found["dominance"] = all_of(self._dominance())
        elif self.inquiry.is_symmetric:
            unknowns = self.instances.unknowns
            singles = [value_of(unknowns.values[0], [item]) for item in range(self.inquiry.items)]
            falling = (unknowns.sums.at_least(high, low) for high, low in pairwise(singles))
            found["the items are numbered by the first agent's values"] = all_of(falling)
        return found

    def conditions(self, bundles: Partition) -> Iterator[Condition]:
        for notion, ratio in self._notions:
            for agent in range(self.inquiry.agents):
                yield self.instances.unknowns.condition(notion, bundles, agent, ratio)

    def is_possible(self, _: object) -> bool:
        return self.instances.solve([]) is not None

    def counterexample(self, _: object, small: bool = False) -> Rows | None:
        formulas = [*self.hypotheses.values(), z3.Not(self.conclusion)]
        return self.instances.solve(formulas, small=small)

    def replay(self, _: object, rows: Rows) -> Counterexample | None:
        return self.instances.on(rows).against_existence()

    def _requirements(self, bundles: Partition) -> Iterator[Formula]:
        yield from (condition.formula for condition in self.conditions(bundles))
        for each in self.inquiry.properties:
            if not isinstance(each.test, Notion):
                yield z3.Not(self.instances.predicates.may_give(False, each.test, bundles))

    def _dominance(self) -> Iterator[Formula]:
        """Yield hints for the solver: if a bundle satisfies an agent, so does a better one.

        In an ordered instance, a set grows in absolute value by taking the last item, or by trading
        an item for the one before it. With mixed signs, the trade raises its value. The solver
        could derive these facts, but is spared the arithmetic.
        """
        items, kind = self.inquiry.items, self.inquiry.setting.kind
        for mask in range(1 << items):
            larger = [*_with_an_earlier_item(mask, items)]
            for grown in larger if kind == "mixed" else [*larger, mask | 1 << items - 1]:
                pair = (grown, mask) if kind == "chores" else (mask, grown)
                worse, better = (self.conditions((members(m),) * self.inquiry.agents) for m in pair)
                for less, more in zip(worse, better, strict=True):
                    yield z3.Implies(less.formula, more.formula)


def _with_an_earlier_item(mask: int, items: int) -> Iterator[int]:
    """The sets that result from swapping one item of this set for the item just before it."""
    held = members(mask)
    for item in range(1, items):
        if item in held and item - 1 not in held:
            yield mask_of({*held, item - 1} - {item})
