"""What is asked about a function."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Protocol, TypeAlias, cast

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
from fairmms.running.catalogue import BUILT_IN, FOR_RULES, Function, find_algorithm
from fairmms.user_code.loading import load_function
from fairmms.user_code.predicates import name_of
from fairmms.valuations.membership import admits
from fairmms_proofs.ledger.verdict import Counterexample

Predicate: TypeAlias = Callable[..., object]
Notions: TypeAlias = str | Predicate | Iterable[str | Predicate]
"""A notion's name, a predicate, `"file.py:predicate"`; or several, in a list or joined by `+`."""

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
        """What the function returned, if the setting allows it. Otherwise `InputError`."""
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
    found = find_algorithm(algorithm, setting.kind).under(setting)
    wanted: Notion | Predicate | str
    if isinstance(claim, str) and claim.strip().lower() in SEVERAL_RUNS:
        claim = wanted = claim.strip().lower()
    else:
        wanted = read_notion(claim)
        claim = wanted.name if isinstance(wanted, Notion) else wanted
    check_notions([wanted] if isinstance(wanted, Notion) else [], setting, agents, items)
    if claim == TRUTHFUL and setting.identical:
        raise InputError("truthful has no meaning with --identical, which leaves no other report")
    name, usual = found.name, Fraction(1)
    is_capped = found.takes == "cap" and not (setting.bundles or setting.feasible)
    if found.guarantee and claim == "mms" and (setting.has_plain_share or is_capped):
        usual = found.guarantee(agents)
    if found.is_built_in and (unheeded := found.unheeded(setting)):
        name += f" (which takes no account of {' and '.join(unheeded)})"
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


def listed(notions: Notions) -> list[str | Predicate]:
    """Each notion by itself. A `+` in a file's path joins nothing.

    >>> listed("ef1+c++/my.py:f+pareto")
    ['ef1', 'c++/my.py:f', 'pareto']
    >>> listed("ef1+/home/my.py:f")
    ['ef1', '/home/my.py:f']
    """
    if not isinstance(notions, str):
        parts: list[str | Predicate]
        parts = list(notions) if isinstance(notions, Iterable) else [notions]
        if not parts:
            raise InputError("name at least one notion")
        return parts
    names = "|".join([*NOTIONS, *SEVERAL_RUNS])
    found = re.findall(
        rf"(?:^|\+)((?i:{names})(?=\+/)|[\w -]*(?=\+(?![+/])|$)|.*?\.py:\w+|[^+]*)", notions
    )
    return list(found) if "+".join(found) == notions else [notions]


def read_notion(given: object) -> Notion | Predicate:
    if isinstance(given, str) and given.strip().lower() in SEVERAL_RUNS:
        raise InputError(f"{given} is a claim about an algorithm, and only check takes it")
    if isinstance(given, str) and ":" not in given:
        return find_notion(given)
    return read_predicate(given, "claim")


def read_ratio(ratio: object, notion: Notion | Predicate | str, agents: int) -> Fraction:
    if not (notion.takes_ratio if isinstance(notion, Notion) else isinstance(notion, str)):
        raise InputError("a ratio goes with a notion such as mms, not with pareto or a predicate")
    return parse_ratio(ratio, agents)


def read_predicate(given: object, role: str) -> Predicate:
    if isinstance(given, str):
        return load_function(given)
    if not callable(given):
        raise InputError(f"the {role} must be a function or file.py:function, not {given!r}")
    return given


def _is_shipped(function: object) -> bool:
    """Whether this is an algorithm of ours. Its `__module__` could be a copy, made by `wraps`."""
    if isinstance(function, partial):
        given = (*function.args, *function.keywords.values())
        return _is_shipped(function.func) and not any(map(callable, given))
    return str(getattr(function, "__globals__", {}).get("__name__")).startswith(_SHIPPED)


def _check_size(size: object, noun: str, least: int, most: int) -> None:
    if type(size) is not int or not least <= size <= most:
        raise InputError(f"the number of {noun} must be from {least} to {most}, not {size!r}")
