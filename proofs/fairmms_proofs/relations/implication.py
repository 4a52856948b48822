"""Does every allocation with some properties have another? There is a case for each allocation."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement, pairwise

from fairmms.core.instance import value_of
from fairmms.core.partitions import Partition
from fairmms.core.phrases import counted
from fairmms.fairness.notions import Notion
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.relations.brute_force import Rows
from fairmms_proofs.relations.inquiry import Inquiry, Property
from fairmms_proofs.relations.instances import Instances
from fairmms_proofs.smt.terms import Formula
from fairmms_proofs.smt.unknown_shares import UnknownShare


class Implication:
    """The formulas for `implies`. The last property is the conclusion; the rest are premises."""

    def __init__(self, instances: Instances) -> None:
        self.instances, self.inquiry = instances, instances.inquiry
        *self._premises, self._conclusion = self.inquiry.properties

    @staticmethod
    def statement(inquiry: Inquiry) -> str:
        *premises, last = inquiry.properties
        return f"every allocation that is {inquiry.titles(premises)} is {inquiry.titles([last])}"

    @staticmethod
    def argument(inquiry: Inquiry, cases: int) -> str:
        tried = counted(cases, "allocation") + (" left by symmetry" if inquiry.is_ours else "")
        return f"no real values give a counterexample, in the {tried}"

    @staticmethod
    def cases(inquiry: Inquiry) -> Iterator[Partition | None]:
        """The allocations that stand for all, and `None` for each that is passed over.

        Symmetry: a built-in notion does not change when the items are renumbered, so unless they
        are ordered only the sizes of the bundles matter. Nor does it change when agents of equal
        weight are, so their bundles may be sorted.
        """
        setting, size = inquiry.setting, (inquiry.agents, inquiry.items)
        unconstrained = replace(setting, cap=None, feasible=None)
        found = (
            _by_sizes(*size, setting.partial)
            if inquiry.is_symmetric
            else unconstrained.allocations(*size)
        )
        for bundles in found:
            is_sorted = [*bundles] == sorted(bundles, key=lambda bundle: (len(bundle), bundle))
            counts = is_sorted or setting.weights or not inquiry.is_ours
            yield bundles if counts and setting.fits(bundles) else None

    def is_possible(self, bundles: Partition) -> bool:
        """Whether some instance meets the premises, so that the proof is about something."""
        return self.instances.solve(*self._hypotheses(bundles)) is not None

    def counterexample(self, bundles: Partition, small: bool = False) -> Rows | None:
        formulas, shares = self._hypotheses(bundles)
        for failure in self._failures(self._conclusion, bundles):
            if rows := self.instances.solve([*formulas, *failure], shares, small=small):
                return rows
        return None

    def replay(self, bundles: Partition, rows: Rows) -> Counterexample | None:
        return self.instances.on(rows).against_implication(bundles)

    def _hypotheses(self, bundles: Partition) -> tuple[list[Formula], list[UnknownShare]]:
        formulas, shares = [], list[UnknownShare]()
        for premise in self._premises:
            if not isinstance(premise.test, Notion):
                formulas.append(self.instances.predicates.may_give(True, premise.test, bundles))
                continue
            for agent in range(self.inquiry.agents):
                met = self.instances.unknowns.condition(premise.test, bundles, agent, premise.ratio)
                formulas.append(met.formula)
                shares += met.shares
        return formulas, shares

    def _failures(self, conclusion: Property, bundles: Partition) -> Iterator[list[Formula]]:
        """Yield the ways in which the conclusion can fail: for a notion, one for each agent.

        Symmetry: where items can be renumbered, her values are taken to fall within each bundle.
        """
        test, unknowns = conclusion.test, self.instances.unknowns
        if not isinstance(test, Notion):
            yield [self.instances.predicates.may_give(False, test, bundles)]
            return
        neighbours = [pair for bundle in bundles for pair in pairwise(bundle)]
        for agent, row in enumerate(unknowns.values):
            falling = [
                unknowns.sums.at_least(value_of(row, [first]), value_of(row, [second]))
                for first, second in (neighbours if self.inquiry.is_symmetric else ())
            ]
            condition = unknowns.condition(test, bundles, agent, conclusion.ratio)
            yield [unknowns.failure(condition), *falling]


def _by_sizes(agents: int, items: int, partial: bool) -> Iterator[Partition]:
    """For all sizes of the bundles, one allocation that has them."""
    for ends in combinations_with_replacement(range(items, -1, -1), agents - (not partial)):
        cuts = [0, *reversed(ends), items][: agents + 1]
        yield tuple(tuple(range(start, end)) for start, end in pairwise(cuts))
