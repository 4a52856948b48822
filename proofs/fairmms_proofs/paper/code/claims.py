"""Claims about the shipped functions themselves, decided by the checker."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from fairmms.algorithms import envy_graph_chores, envy_graph_goods
from fairmms.algorithms.later.bag_filling import bag_filling, bag_filling_guarantee
from fairmms.algorithms.later.first_fit import first_fit, first_fit_guarantee
from fairmms.algorithms.later.local_search import local_search, local_search_guarantee
from fairmms.algorithms.later.round_robin import round_robin
from fairmms.algorithms.later.seven_ninths import (
    seven_ninths,
    seven_ninths_guarantee,
    seven_ninths_rounds,
)
from fairmms.algorithms.later.top_trading import top_trading
from fairmms.algorithms.later.weighted_picking import (
    weighted_picking_chores,
    weighted_picking_goods,
)
from fairmms.algorithms.paper.envy_chores import chores_guarantee
from fairmms.algorithms.paper.envy_goods import goods_guarantee
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, threshold_round_robin
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Kind, Row, value_of
from fairmms.inputs.flags import as_setting
from fairmms.running.catalogue import Function, find_algorithm
from fairmms.shares import maximin_shares
from fairmms.valuations import Valuation
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.reports.conclusions import as_check
from fairmms_proofs.checker.reports.verdicts import Check
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.verifying import verified_check
from fairmms_proofs.ledger.claim import Argument, Claim, Profile, Scope, sizes
from fairmms_proofs.ledger.obligation import Computation, Inconclusive, Role
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.code.faults import (
    no_cycle_removal,
    sink_for_source,
    unreversed_picking,
    wrong_tie_rule,
)


@dataclass(frozen=True)
class _Check:
    """Runs the symbolic execution of `check` without its search. It can be pickled."""

    function: Function
    claim: str
    kind: Kind
    ordered: bool
    scope: Scope
    rules: Mapping[str, object]

    def report(self, *, covering: bool = False) -> Check:
        kind: dict[str, bool] = {} if self.kind == "goods" else {self.kind: True}
        flags = {"ordered": self.ordered, **kind, **self.rules}
        setting = as_setting(self.scope.n, self.scope.m, **flags)
        question = ask(
            find_algorithm(self.function, self.kind).under(setting).function,
            agents=self.scope.n,
            items=self.scope.m,
            flags=flags,
            assume=None,
            claim=self.claim,
            ratio=self.scope.ratio,
        )
        return as_check(verified_check(question, Effort(jobs=1, covering=covering)))

    def __call__(self) -> Counterexample | None:
        result = self.report()
        if result.verdict == "undecided":
            raise Inconclusive(result.reason)
        return result.counterexample

    def computation(self, role: Role) -> Computation:
        name = f"{self.function.__name__} meets {self.claim} for {self.scope}"
        name += "".join(f" with {rule} {given}" for rule, given in self.rules.items())
        return Computation(name, self, f"{name} {self.kind} {self.ordered}", role, "z3")


def code_claim(
    name: str,
    statement: str,
    function: Function,
    kind: Kind,
    goal: str | Callable[[int], Fraction],
    at: Mapping[Profile, str],
    *,
    ordered: bool = False,
    rules: Callable[[Scope], Mapping[str, object]] = lambda _: {},
    note: str = "",
) -> Claim:
    """Declare that a shipped function meets `goal` at the sizes `at`, as the checker decides.

    `goal` is a notion, or a share ratio by number of agents. `note` names what no path reaches.
    `rules` gives the cap or the weights for each size.
    The control asks for a little more than anyone can have: envy-freeness, or a ratio beyond 1.
    """

    def argue(scope: Scope) -> Argument:
        notion = goal if isinstance(goal, str) else "mms"
        asked = _Check(function, notion, kind, ordered, scope, rules(scope))
        if isinstance(goal, str) or (kind != "chores" and scope.m < scope.n):
            control = replace(asked, claim="envy-free", scope=replace(scope, ratio=None))
        else:
            beyond = Fraction(99 if kind == "chores" else 101, 100)
            control = replace(asked, scope=replace(scope, ratio=beyond))
        return Argument([asked.computation("claim"), control.computation("control")])

    scopes = {profile: sizes(text) for profile, text in at.items()}
    ratio = None if isinstance(goal, str) else goal
    return Claim(name, statement, argue, scopes, ratio=ratio, note=note)


def _fault(
    name: str, what: str, function: Function, size: str, profile: Profile = "quick"
) -> Claim:
    """Declare the false claim that a function with a planted fault keeps its bound."""
    chores = function is unreversed_picking
    claim = code_claim(
        f"fault-{name}",
        f"The shipped code keeps its bound {what}.",
        function,
        "chores" if chores else "goods",
        chores_guarantee if chores else goods_guarantee,
        {profile: size},
        ordered=True,
    )
    return replace(claim, expected="refuted")


def _at_shares(valuations: Sequence[Valuation]) -> Bundles:
    return threshold_round_robin(valuations, [share.lower for share in maximin_shares(valuations)])


class _Additive(Valuation):
    """A row as a value oracle. With an unknown per good and not per set, it allows more goods."""

    def __init__(self, row: Row) -> None:
        self._row = row

    def __len__(self) -> int:
        return len(self._row)

    def __call__(self, bundle: Iterable[int]) -> Number:
        return value_of(self._row, bundle)


def _largest_constant(agents: int) -> Fraction:
    return Fraction(agents, 3 * agents - 2)


def _turns_at_shares(values: Sequence[Row]) -> Bundles:
    shares = [share.lower for share in maximin_shares(values)]
    constant = _largest_constant(len(values))
    return threshold_round_robin([*map(_Additive, values)], shares, constant=constant)


def _pass_at_shares(values: Sequence[Row]) -> Bundles:
    return seven_ninths_rounds(values, [share.lower for share in maximin_shares(values)])


def _lowest_cap(scope: Scope) -> dict[str, object]:
    return {"cap": math.ceil(scope.m / scope.n)}


def _unequal_weights(scope: Scope) -> dict[str, object]:
    return {"weights": [1, 3] if scope.n == 2 else [2**agent for agent in range(scope.n)]}


_ORDERED: dict[Profile, str] = {"quick": "2x5", "ci": "2x8 3x6"}
_GENERAL: dict[Profile, str] = {"quick": "2x3", "ci": "2x4 3x3"}
_PICKING: dict[Kind, Function] = {
    "goods": weighted_picking_goods,
    "chores": weighted_picking_chores,
}

PAPER_CODE: list[Claim] = [
    code_claim(
        "code-efx",
        "The shipped envy-graph code gives an EFX allocation of ordered goods.",
        envy_graph_goods,
        "goods",
        "efx",
        _ORDERED,
        ordered=True,
    ),
    code_claim(
        "code-goods-bound",
        "The shipped envy-graph code gives 2n/(3n-1) of the share on ordered goods.",
        envy_graph_goods,
        "goods",
        goods_guarantee,
        _ORDERED | {"deep": "3x7"},
        ordered=True,
    ),
    code_claim(
        "code-chores-bound",
        "The shipped envy-graph code stays within (4n-1)/(3n) of the share on ordered chores.",
        envy_graph_chores,
        "chores",
        chores_guarantee,
        {"quick": "2x5", "ci": "2x8 3x5", "deep": "2x10"},
        ordered=True,
    ),
    code_claim(
        "code-goods-pipeline",
        "With ordering and picking, the shipped code gives 2n/(3n-1) of the share on any goods.",
        envy_graph_goods,
        "goods",
        goods_guarantee,
        _GENERAL,
    ),
    code_claim(
        "code-chores-pipeline",
        "With ordering and picking, the shipped code stays within (4n-1)/(3n) on any chores.",
        envy_graph_chores,
        "chores",
        chores_guarantee,
        _GENERAL,
    ),
    code_claim(
        "code-threshold-round-robin",
        "With the shares as thresholds, the shipped Algorithm 3 stops, hands out every good, and "
        "gives each agent her part of the threshold.",
        _at_shares,
        "submodular",
        lambda _: THRESHOLD,
        {"quick": "2x3", "ci": "2x4"},
        note="With so few goods a single one serves each agent, so nobody depends on the turns. "
        "code-threshold-turns reaches them.",
    ),
    code_claim(
        "code-threshold-turns",
        "With the shares as thresholds and the constant n/(3n-2), the shipped Algorithm 3 gives "
        "that part of the share on ordered additive goods.",
        _turns_at_shares,
        "goods",
        _largest_constant,
        {"ci": "2x6", "deep": "2x8"},
        ordered=True,
    ),
]
FAULTS: list[Claim] = [
    _fault("wrong-tie-rule", "without the rank weights", wrong_tie_rule, "3x6", "ci"),
    _fault("no-cycle-removal", "without removing cycles", no_cycle_removal, "2x5"),
    _fault("sink-for-source", "if goods go to sinks", sink_for_source, "2x4"),
    _fault("unreversed-picking", "if the costliest rank picks first", unreversed_picking, "2x4"),
]
LATER_CODE: list[Claim] = [
    code_claim(
        "code-seven-ninths",
        "The shipped seven-ninths gives 7/9 of the share on ordered goods.",
        seven_ninths,
        "goods",
        seven_ninths_guarantee,
        {"quick": "2x5", "ci": "2x8 3x3", "deep": "2x9"},
        ordered=True,
    ),
    code_claim(
        "code-seven-ninths-pass",
        "With the shares as thresholds, one pass of the shipped seven-ninths gives 7/9 of the "
        "share on ordered goods. This leaves out the restarts, whose paths multiply.",
        _pass_at_shares,
        "goods",
        seven_ninths_guarantee,
        {"quick": "3x5", "ci": "2x8 3x7", "deep": "3x8"},
        ordered=True,
    ),
    code_claim(
        "code-first-fit",
        "The shipped first-fit stays within 8/7 of the share for two agents, and 15/13 for three, "
        "on ordered chores.",
        first_fit,
        "chores",
        first_fit_guarantee,
        {"quick": "2x5", "ci": "2x7 3x6", "deep": "2x8"},
        ordered=True,
        note="These sizes do not reach the ratios for four agents or more, nor what is done when "
        "the shares run out of time.",
    ),
    code_claim(
        "code-local-search",
        "The shipped local-search gives 1/3 of the share on submodular goods.",
        local_search,
        "submodular",
        local_search_guarantee,
        {"quick": "2x3", "ci": "2x4"},
        note="With so few goods at most one agent is left once the large ones have gone, so no "
        "good ever moves. The local search itself rests on the tests.",
    ),
    code_claim(
        "code-top-trading",
        "The shipped top-trading gives an EF1 allocation of any chores.",
        top_trading,
        "chores",
        "ef1",
        {"quick": "2x4", "ci": "2x6 3x4", "deep": "2x7"},
    ),
    *(
        code_claim(
            f"code-round-robin-{kind}",
            f"The shipped round-robin gives an EF1 allocation of any {kind}.",
            round_robin,
            kind,
            "ef1",
            {"quick": "2x4", "ci": "2x5 3x5", "deep": "2x6"},
        )
        for kind in ("goods", "chores")
    ),
    code_claim(
        "code-bag-filling",
        "Under the lowest cap that leaves room for all the goods, the shipped bag-filling "
        "keeps to the cap and gives 2/3 of the capped share on ordered goods.",
        bag_filling,
        "goods",
        bag_filling_guarantee,
        {"quick": "2x5", "ci": "2x8 3x7", "deep": "2x10 3x8"},
        ordered=True,
        rules=_lowest_cap,
    ),
    *(
        code_claim(
            f"code-weighted-picking-{kind}",
            f"The shipped weighted-picking gives a weighted EF1 allocation of any {kind}, for two "
            "agents with the weights 1 : 3, and for more with 1 : 2 : 4 and so on.",
            function,
            kind,
            "ef1",
            {"quick": "2x4", "ci": "2x5 3x5", "deep": "2x6"},
            rules=_unequal_weights,
        )
        for kind, function in _PICKING.items()
    ),
]
