"""What is asked about a function."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Protocol, TypeAlias, cast

from fairmms.core.instance import Bundles, Kind, Row, Values
from fairmms.core.partitions import Partition
from fairmms.core.phrases import counted
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Violation, first_failure
from fairmms.fairness.notions import NOTIONS, Notion
from fairmms.fairness.searches import Searches
from fairmms.fairness.sentences import at_ratio, numbered, share_name
from fairmms.fairness.standpoint import Standpoint
from fairmms.running.catalogue import BUILT_IN, FOR_RULES, Function
from fairmms.user_code.predicates import name_of
from fairmms.valuations.membership import admits
from fairmms_proofs.ledger.verdict import Counterexample

Predicate: TypeAlias = Callable[..., object]

_STATEMENTS = {
    "ef": "envy-freeness",
    "proportional": "proportionality",
    "pareto": "Pareto optimality",
}
EX_ANTE_EF, TRUTHFUL = "ex-ante-ef", "truthful"
SEVERAL_RUNS = {
    EX_ANTE_EF: "ex-ante envy-freeness",
    "ex-ante-proportional": "ex-ante proportionality",
    TRUTHFUL: "truthfulness",
}
"""The claims that are about more than one run, with their statements."""
_SHIPPED = ("fairmms.algorithms.", "fairmms_proofs.paper.")


@dataclass(frozen=True)
class Question:
    """Does `function` meet `claim` on every instance of this size that meets `assumption`?"""

    function: Function
    name: str
    agents: int
    items: int
    setting: Setting
    claim: str | Predicate
    ratio: Fraction
    assumption: Predicate | None
    strict_floats: bool = False
    several_runs: "SeveralRuns | None" = None
    """If set, the function and the claim are its own, and stand for the user's question."""

    @property
    def asked(self) -> "Question":
        """The question as the user put it."""
        return self.several_runs.asked if self.several_runs else self

    @cached_property
    def single_run(self) -> "Question":
        """For a claim about several runs, the question that makes one run and claims nothing."""
        if self.several_runs is None:
            return self
        return replace(self, function=self.several_runs.run_once, claim=anything)

    @property
    def kind(self) -> Kind:
        return self.setting.kind

    @property
    def ordered(self) -> bool:
        return self.setting.ordered

    def admits(self, rows: Sequence[Row]) -> bool:
        """Whether an instance lies in the setting. The assumption is tested by each trial."""
        return admits(self.setting, rows)

    def allocation(self, returned: object) -> Partition:
        """Read the function's result as an allocation of the setting, or raise `InputError`."""
        return self.setting.allocation(returned, self.agents, self.items)

    @cached_property
    def notion(self) -> Notion | None:
        """The claim, if it is a notion of one allocation."""
        return NOTIONS.get(self.claim) if isinstance(self.claim, str) else None

    def violation(self, values: Values, bundles: Bundles) -> Violation | None:
        """How a built-in notion fails on numbers, if it does."""
        searches = Searches(values, self.setting)
        return first_failure(
            self.notion.of_all(searches, bundles, self.ratio) if self.notion else ()
        )

    def explain(self, values: Values, bundles: Bundles, found: Violation) -> str:
        """A violation as a sentence."""
        assert self.notion is not None
        return numbered(values, bundles, self.setting).tell(self.notion, found, self.ratio)

    @property
    def is_plain_mms(self) -> bool:
        """Whether the claim is `ratio` times `maximin_share(row, agents)`."""
        return self.claim == "mms" and self.setting.has_plain_share

    @cached_property
    def has_plain_demands(self) -> bool:
        """Whether `demands` applies: each alternative is `value >= needed` in one agent's row."""
        has_excuses = self.kind == "mixed" and self.claim in ("efx", "propx")
        return self.is_plain_mms or bool(self.notion and not self.notion.costly and not has_excuses)

    def demands(
        self, values: Values, bundles: Bundles, agents: Iterable[int] | None = None
    ) -> list[list[Violation]]:
        """What the notion asks for these agents, or for all. The values may be unknowns."""
        assert self.notion is not None and self.has_plain_demands
        searches = Searches(values, self.setting)
        return [
            cast(list[Violation], [*demand])
            for agent in (range(self.agents) if agents is None else agents)
            for demand in self.notion.demands(Standpoint(searches, bundles, agent, self.ratio))
        ]

    @cached_property
    def is_ours(self) -> bool:
        """Whether only built-in code runs."""
        function = self.function.func if isinstance(self.function, partial) else self.function
        built_in = any(function is algorithm.function for algorithm in (*BUILT_IN, *FOR_RULES))
        has_predicates = callable(self.claim) or self.assumption or self.foreign_functions
        return built_in and not has_predicates

    @cached_property
    def foreign_functions(self) -> list[object]:
        """The function and the predicates, except for those that come with fairmms."""
        asked, rule = self.asked, self.asked.setting.feasible
        given = (asked.function, asked.claim, asked.assumption, rule and rule.function)
        return [each for each in given if callable(each) and not _is_shipped(each)]

    @property
    def statement(self) -> str:
        if isinstance(claim := self.asked.claim, str) and claim in SEVERAL_RUNS:
            return at_ratio(SEVERAL_RUNS[claim], self.ratio)
        if self.notion is None:
            return name_of(self.claim)
        if self.claim in ("mms", "aps"):
            return f"{self.ratio} of the {share_name(self.notion, self.setting)}"
        return at_ratio(_STATEMENTS.get(self.notion.name, self.notion.title), self.ratio)

    @property
    def scope(self) -> str:
        asked = self.asked
        return scope_text(asked.setting, asked.agents, asked.items, asked.assumption)


class SeveralRuns(Protocol):
    """A claim about several runs of a function, such as truthfulness."""

    asked: Question
    lotteries: Any
    """What the runs gave in the latest trial."""

    def run_once(self, values: Sequence[Any]) -> Partition:
        """Make one plain run of the user's function."""

    def counterexample(self, found: Counterexample) -> Counterexample:
        """Explain the failure of the latest trial."""

    def presented(self, found: Counterexample) -> Counterexample:
        """The counterexample as the user is to see it, and no longer as the checker replays it."""


def anything(_values: object, _bundles: object) -> bool:
    """The claim that always holds."""
    return True


def scope_text(setting: Setting, agents: int, items: int, assumption: Predicate | None) -> str:
    """The instances that a verdict is about, in words."""
    assuming = f", assuming {name_of(assumption)}" if assumption else ""
    return setting.describe(f"{counted(agents, 'agent')} x {counted(items, 'item')}") + assuming


def _is_shipped(function: object) -> bool:
    """Whether this function comes with fairmms.

    It goes by the function's globals, since `functools.wraps` copies `__module__`.
    """
    if isinstance(function, partial):
        given = (*function.args, *function.keywords.values())
        return _is_shipped(function.func) and not any(map(callable, given))
    return str(getattr(function, "__globals__", {}).get("__name__")).startswith(_SHIPPED)
