"""What is asked about a function."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias, cast

from fairmms.core.errors import InputError
from fairmms.core.instance import Bundles, Kind, Row, Values
from fairmms.core.partitions import Partition
from fairmms.core.phrases import counted
from fairmms.core.ratio import parse_ratio
from fairmms.core.setting import Setting
from fairmms.fairness.demands import Violation, first_failure
from fairmms.fairness.notions import NOTIONS, Notion, check_notions, find_notion
from fairmms.fairness.searches import Searches
from fairmms.fairness.sentences import at_ratio, numbered, share_name
from fairmms.fairness.standpoint import Standpoint
from fairmms.inputs.flags import as_setting
from fairmms.running.catalogue import BUILT_IN, Function, find_algorithm
from fairmms.user_code.loading import load_function
from fairmms.user_code.predicates import name_of
from fairmms.valuations.membership import admits

Predicate: TypeAlias = Callable[..., object]

_STATEMENTS = {
    "ef": "envy-freeness",
    "proportional": "proportionality",
    "pareto": "Pareto optimality",
}
_SHIPPED = ("fairmms.algorithms.", "fairmms_proofs.paper.")
MAX_AGENTS, MAX_ITEMS, MAX_SUBMODULAR_ITEMS = 20, 40, 10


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
        """What the function returned, if the setting allows it. Otherwise `InputError`."""
        return self.setting.allocation(returned, self.agents, self.items)

    @cached_property
    def notion(self) -> Notion | None:
        """The claim, unless it is a predicate."""
        return NOTIONS[self.claim] if isinstance(self.claim, str) else None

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
        """Whether `demands` works: each way is `value >= needed`, in one agent's values."""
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
        built_in = any(self.function is algorithm.function for algorithm in BUILT_IN)
        return built_in and isinstance(self.claim, str) and self.assumption is None

    @cached_property
    def foreign_functions(self) -> list[object]:
        """The function and the predicates, except for those that come with fairmms."""
        given = filter(callable, (self.function, self.claim, self.assumption))
        return [f for f in given if not str(getattr(f, "__module__", "")).startswith(_SHIPPED)]

    @property
    def statement(self) -> str:
        if self.notion is None:
            return name_of(self.claim)
        if self.claim in ("mms", "aps"):
            return f"{self.ratio} of the {share_name(self.notion, self.setting)}"
        return at_ratio(_STATEMENTS.get(self.notion.name, self.notion.title), self.ratio)

    @property
    def scope(self) -> str:
        return scope_text(self.setting, self.agents, self.items, self.assumption)


def scope_text(setting: Setting, agents: int, items: int, assumption: Predicate | None) -> str:
    """The instances that a verdict is about, in words."""
    assuming = f", assuming {name_of(assumption)}" if assumption else ""
    return setting.describe(f"{counted(agents, 'agent')} x {counted(items, 'item')}") + assuming


def ask(
    algorithm: str | Function,
    *,
    agents: int,
    items: int,
    flags: Mapping[str, object],
    assume: str | Predicate | None,
    claim: str | Predicate = "mms",
    ratio: object = None,
    strict_floats: bool = False,
) -> Question:
    """Validate the arguments of `check` and `worst_case`."""
    setting = sized_setting(agents, items, flags)
    found, wanted = find_algorithm(algorithm, setting.kind), read_notion(claim)
    check_notions([wanted] if isinstance(wanted, Notion) else [], setting, agents, items)
    claim = wanted.name if isinstance(wanted, Notion) else wanted
    name, usual = found.name, Fraction(1)
    if found.guarantee and claim == "mms" and setting.has_plain_share:
        usual = found.guarantee(agents)
    unheeded = [rule for rule in ("weights", "cap") if getattr(setting, rule)]
    if found.guarantee and unheeded:
        name += f" (which takes no account of the {' and the '.join(unheeded)})"
    return Question(
        found.function,
        name,
        agents,
        items,
        setting,
        claim,
        usual if ratio is None else read_ratio(ratio, wanted, agents),
        None if assume is None else read_predicate(assume, "assumption"),
        strict_floats,
    )


def sized_setting(agents: int, items: int, flags: Mapping[str, object]) -> Setting:
    oracles = flags.get("submodular") or flags.get("subadditive")
    _check_size(agents, "agents", 1, MAX_AGENTS)
    _check_size(items, "items", 1, MAX_SUBMODULAR_ITEMS if oracles else MAX_ITEMS)
    setting = as_setting(agents, items, **flags)
    _check_size(setting.bundles or 1, "bundles", 1, MAX_ITEMS)
    return setting


def read_notion(given: object) -> Notion | Predicate:
    if isinstance(given, str) and ":" not in given:
        return find_notion(given)
    return read_predicate(given, "claim")


def read_ratio(ratio: object, notion: Notion | Predicate, agents: int) -> Fraction:
    if not isinstance(notion, Notion) or not notion.takes_ratio:
        raise InputError("a ratio goes with a notion such as mms, not with pareto or a predicate")
    return parse_ratio(ratio, agents)


def read_predicate(given: object, role: str) -> Predicate:
    if isinstance(given, str):
        return load_function(given)
    if not callable(given):
        raise InputError(f"the {role} must be a function or file.py:function, not {given!r}")
    return given


def _check_size(size: object, noun: str, least: int, most: int) -> None:
    if type(size) is not int or not least <= size <= most:
        raise InputError(f"the number of {noun} must be from {least} to {most}, not {size!r}")
