"""What is asked about some notions, at one size."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from fairmms.core.partitions import Partition
from fairmms.core.setting import Setting
from fairmms.fairness.notions import Notion, check_notions
from fairmms.fairness.sentences import at_ratio, share_name
from fairmms.user_code.predicates import name_of
from fairmms_proofs.checker.arguments import read_notion, read_predicate, read_ratio, sized_setting
from fairmms_proofs.checker.question import Predicate, Question, anything, scope_text


@dataclass(frozen=True)
class Property:
    """Something that an allocation may be: a notion at a ratio, or a predicate."""

    test: Notion | Predicate
    ratio: Fraction = Fraction(1)

    def title(self, setting: Setting) -> str:
        if not isinstance(self.test, Notion):
            return name_of(self.test)
        is_mms = self.test.name == "mms"
        sort = share_name(self.test, setting).removesuffix("share") if is_mms else ""
        return at_ratio(sort + self.test.title, self.ratio)


@dataclass(frozen=True)
class Inquiry:
    """Properties of allocations at one size. The last has the ratio, and is any conclusion."""

    properties: tuple[Property, ...]
    agents: int
    items: int
    setting: Setting
    assumption: Predicate | None = None

    @property
    def is_symmetric(self) -> bool:
        """Whether the items could be renumbered. A predicate or a rule may single one out."""
        return self.is_ours and not self.setting.ordered and not self.setting.feasible

    @property
    def is_ours(self) -> bool:
        """Whether only built-in notions are involved, with no predicate and no assumption."""
        return not self.assumption and all(isinstance(p.test, Notion) for p in self.properties)

    @property
    def scope(self) -> str:
        return scope_text(self.setting, self.agents, self.items, self.assumption)

    @property
    def predicates(self) -> list[Predicate]:
        return [each.test for each in self.properties if not isinstance(each.test, Notion)]

    def call(self, predicate: Predicate | None, bundles: Partition | None) -> Question:
        """A predicate on one allocation, as the checker takes it. Without one, just the assumption.

        The predicate is not called outside the assumption, where a crash is no fault.
        """
        given = bundles or ((),) * self.agents
        size = (self.agents, self.items, replace(self.setting, partial=True, feasible=None))
        claim = predicate or anything
        return Question(partial(_returning, given), "", *size, claim, Fraction(1), self.assumption)

    def titles(self, properties: Iterable[Property]) -> str:
        return " and ".join(each.title(self.setting) for each in properties)


def _returning(bundles: Partition, _values: object) -> Partition:
    return bundles


def inquire(
    given: list[str | Predicate],
    agents: int,
    items: int,
    ratio: object,
    assume: str | Predicate | None,
    flags: Mapping[str, object],
) -> Inquiry:
    """Validate the arguments of `implies` and `exists`."""
    setting = sized_setting(agents, items, flags)
    *tests, last = map(read_notion, given)
    check_notions([t for t in (*tests, last) if isinstance(t, Notion)], setting, agents, items)
    scaled = Property(last) if ratio is None else Property(last, read_ratio(ratio, last, agents))
    assumption = None if assume is None else read_predicate(assume, "assumption")
    return Inquiry((*map(Property, tests), scaled), agents, items, setting, assumption)
