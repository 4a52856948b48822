"""`implies` and `exists` on one instance, in exact arithmetic and without a solver."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

from fairmms.core.choice import guided
from fairmms.core.exact import Number, simplest
from fairmms.core.instance import Values, value_of
from fairmms.core.partitions import Partition
from fairmms.core.phrases import counted
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Violation, first_failure
from fairmms.fairness.notions import Notion
from fairmms.fairness.searches import Searches
from fairmms.fairness.sentences import numbered, share_name
from fairmms.valuations import Table
from fairmms.valuations.membership import admits
from fairmms_proofs.checker.plain.replay import Case, Script, rejection, rerun
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.trial import Trial
from fairmms_proofs.ledger.verdict import Counterexample, braces
from fairmms_proofs.relations.inquiry import Inquiry, Property
from fairmms_proofs.workers.alarm import PATIENCE, alarm

Rows = tuple[tuple[Number, ...], ...]

SAMPLED_ALLOCATIONS = 16
"""How many allocations of one instance the plain runs of an implication try."""


@dataclass(frozen=True)
class Replay:
    """Checks an inquiry on one instance. The last property of an implication is its conclusion."""

    inquiry: Inquiry
    case: Case

    @cached_property
    def searches(self) -> Searches:
        rows, setting = self.case.rows, self.inquiry.setting
        return Searches([*map(Table, rows)] if setting.has_oracles else rows, setting)

    @cached_property
    def is_admitted(self) -> bool:
        inquiry = self.inquiry
        return admits(inquiry.setting, self.case.rows) and (
            not inquiry.assumption or self._run(inquiry.call(None, None)).ending != "excluded"
        )

    def against_implication(self, bundles: Partition) -> Counterexample | None:
        """This allocation as a counterexample, if it has the premises and not the conclusion."""
        *premises, conclusion = self.inquiry.properties
        if (
            not self.is_admitted
            or not self.has(premises, bundles)
            or self.has([conclusion], bundles)
        ):
            return None
        agent, how = self._failure([conclusion], bundles)
        met = f"the allocation {braces(*bundles)} is {self.inquiry.titles(premises)}"
        return Counterexample((met, how), self._rows, self.inquiry.setting.kind, bundles, agent)

    def against_existence(self) -> Counterexample | None:
        """The instance as a counterexample, if none of its allocations has all the properties."""
        inquiry, tried = self.inquiry, []
        if not self.is_admitted:
            return None
        for bundles in inquiry.setting.allocations(inquiry.agents, inquiry.items):
            if self.has(inquiry.properties, bundles):
                return None
            tried.append(bundles)
        titles = inquiry.titles(inquiry.properties)
        lines = [f"none of its {counted(len(tried), 'allocation')} is {titles}"]
        if not tried:
            raise inquiry.setting.indivisible(inquiry.agents, inquiry.items)
        bundles, remarks = self._nearest(tried)
        _, how = self._failure(inquiry.properties, bundles)
        lines += remarks or [f"in {braces(*bundles)}, for instance, {how}"]
        return Counterexample(tuple(lines), self._rows, inquiry.setting.kind, bundles)

    def has(self, properties: Iterable[Property], bundles: Partition) -> bool:
        return all(
            self._violation(each.test, each.ratio, bundles) is None
            if isinstance(each.test, Notion)
            else self._run(self.inquiry.call(each.test, bundles)).ending == "returned"
            for each in properties
        )

    def _failure(
        self, properties: Sequence[Property], bundles: Partition
    ) -> tuple[int | None, str]:
        """To whom and how the first of these properties fails."""
        setting = self.inquiry.setting
        failing = [each for each in properties if not self.has([each], bundles)]
        # A predicate that draws at random may not fail a second time.
        failed = (failing or [each for each in properties if not isinstance(each.test, Notion)])[0]
        if not isinstance(failed.test, Notion):
            call = self.inquiry.call(failed.test, bundles)
            why = rejection(call, self.case, replace(self._run(call), bundles=bundles))
            return None, f"{failed.title(setting)} is false of it{why}"
        found = self._violation(failed.test, failed.ratio, bundles)
        assert found is not None
        wording = numbered(self.searches.values, bundles, setting)
        return found.agent, wording.tell(failed.test, found, failed.ratio)

    def _nearest(self, allocations: Sequence[Partition]) -> tuple[Partition, list[str]]:
        """Pick an allocation to show, with remarks on it.

        If the only property is a share of goods or chores, it has the best ratio. Otherwise its
        bundles are as even in size as possible.
        """
        inquiry = self.inquiry
        notion, *others = (each.test for each in inquiry.properties)
        is_share = isinstance(notion, Notion) and notion.name in ("mms", "aps")
        if others or not is_share or inquiry.setting.kind == "mixed":
            return min(allocations, key=lambda split: sorted(map(len, split))[::-1]), []
        assert isinstance(notion, Notion)
        demands = notion.of_all(self.searches, allocations[0])
        shares = [way.needed for ways in demands for way in ways if isinstance(way, Violation)]
        best, bundles = best_ratio(self.searches.values, shares, allocations)
        return bundles, [
            f"the {share_name(notion, inquiry.setting)}s are {', '.join(map(str, shares))}",
            f"the best allocation is {braces(*bundles)}, with ratio {best}",
        ]

    @property
    def _rows(self) -> Rows:
        return tuple(tuple(simplest(Fraction(value)) for value in row) for row in self.case.rows)

    def _violation(self, notion: Notion, ratio: Fraction, bundles: Partition) -> Violation | None:
        with guided(None):
            return first_failure(notion.of_all(self.searches, bundles, ratio))

    def _run(self, call: Question) -> Trial:
        with alarm(PATIENCE):
            return rerun(call, self.case)[0]


@dataclass(frozen=True)
class RelationSubject:
    """The claim of `implies` or of `exists`, as plain runs test it."""

    inquiry: Inquiry
    is_implication: bool

    @property
    def shape(self) -> tuple[Setting, int, int]:
        return self.inquiry.setting, self.inquiry.agents, self.inquiry.items

    @property
    def functions(self) -> Sequence[object]:
        inquiry, rule = self.inquiry, self.inquiry.setting.feasible
        return [*inquiry.predicates, *filter(None, [inquiry.assumption, rule and rule.function])]

    def calls(self, chance: Random) -> Sequence[Question]:
        bundles = next(self._some_allocations(chance), None)
        calls = [self.inquiry.call(each, bundles) for each in self.inquiry.predicates if bundles]
        return calls or [self.inquiry.call(None, None)]

    def failure(
        self, case: Case, runs: Sequence[tuple[Trial, Script]], chance: Random
    ) -> Counterexample | None:
        real = Replay(self.inquiry, case)
        if not self.is_implication:
            return real.against_existence()
        return next(
            filter(None, map(real.against_implication, self._some_allocations(chance))), None
        )

    def fails_again(self, found: Counterexample) -> bool:
        real = Replay(self.inquiry, Case(found.values))
        assert found.allocation is not None
        if self.is_implication:
            return real.against_implication(found.allocation) is not None
        return real.against_existence() is not None

    def _some_allocations(self, chance: Random) -> Iterator[Partition]:
        setting, agents, items = self.shape
        for _ in range(SAMPLED_ALLOCATIONS):
            owners = [chance.randrange(agents + setting.partial) for _ in range(items)]
            if chance.random() < 0.5:  # Even bundles meet more premises, and any cap.
                owners = chance.sample([item % agents for item in range(items)], items)
            bundles = tuple(
                tuple(item for item in range(items) if owners[item] == agent)
                for agent in range(agents)
            )
            if setting.fits(bundles):
                yield bundles


def best_ratio(
    values: Values, shares: Sequence[Number], allocations: Iterable[Partition]
) -> tuple[Fraction, Partition]:
    """Return the best ratio that one allocation gives to all agents, and that allocation."""

    def score(bundles: Partition) -> Fraction:
        entitled = zip(values, bundles, shares, strict=True)
        return min(value_of(v, b) / abs(Fraction(share)) for v, b, share in entitled if share)

    best = max(allocations, key=score)
    return abs(score(best)), best
