"""Examples B.1 and B.2, and whether fair allocations exist."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from fairmms.core.exact import Number
from fairmms.core.instance import Kind
from fairmms.core.partitions import allocations
from fairmms.shares import maximin_share
from fairmms.valuations import Table, submodularity_violation
from fairmms.valuations.subsets import members
from fairmms_proofs.kernel.argument import argument_for
from fairmms_proofs.ledger.claim import Argument, Claim, Profile, Scope, sizes
from fairmms_proofs.ledger.obligation import Computation, Role
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.paper.examples import ef1_proof as example
from fairmms_proofs.paper.examples.existence import allocation_exists
from fairmms_proofs.relations.brute_force import best_ratio

Tables = tuple[tuple[Number, ...], ...]


def example_b2(*, repaired: bool) -> Tables:
    """Return the valuations of Example B.2, with a value for each bit mask.

    The goods are a1, a2, b1, b2. Each agent has two pairs that are worth 2.
    """

    def value(mask: int, pairs: tuple[int, int]) -> Number:
        size = mask.bit_count()
        if size == 2:
            return 2 if mask in pairs else Fraction(3, 2)
        if size < 2:
            return size
        return 2 if repaired else Fraction(size + 2, 2)

    favourites = ((0b0011, 0b1100), (0b0101, 0b1010))
    return tuple(tuple(value(mask, pairs) for mask in range(16)) for pairs in favourites)


_TWO_THIRDS: Tables = (
    (0, 1, 1, 2, 2, 3, 2, 3, 2, 2, 3, 3, 3, 3, 3, 3),
    (0, 1, 1, 2, 2, 2, 3, 3, 2, 3, 2, 3, 3, 3, 3, 3),
)
"""Z3 finds this instance when `allocation-exists-submodular` is run just above 2/3."""


def has_best_ratio(tables: Tables, ratio: Fraction, role: Role = "claim") -> Computation:
    """Claim that the tables are submodular, and that their best ratio is exactly this one."""
    name = f"the valuations are submodular, and their best ratio is {ratio}"
    identity = f"{name} {tables}"
    return Computation(name, partial(_misses_best_ratio, tables, ratio), identity, role)


def _misses_best_ratio(tables: Tables, ratio: Fraction) -> Counterexample | None:
    valuations = [Table(table) for table in tables]
    for agent, valuation in enumerate(valuations):
        if violation := submodularity_violation(valuation):
            goods = members(len(tables[agent]) - 1)
            line = f"the valuation of agent {agent} is {violation.tell(goods)}"
            return Counterexample((line,), tables, "submodular", agent=agent)
    shares = [maximin_share(valuation, len(tables)).lower for valuation in valuations]
    best, _ = best_ratio(valuations, shares, allocations(len(tables), len(valuations[0])))
    if best == ratio:
        return None
    return Counterexample((f"the best ratio is {best}",), tables, "submodular")


def best_ratio_is(tables: Tables, ratio: Fraction) -> list[Computation]:
    """Return the step `has_best_ratio`, and a negative control at a slightly lower ratio."""
    nearby = has_best_ratio(tables, ratio - Fraction(1, 100), "control")
    return [has_best_ratio(tables, ratio), nearby]


def _exists(kind: Kind) -> Callable[[Scope], Argument]:
    def argue(scope: Scope) -> Argument:
        ordering = [] if kind == "submodular" else [("reduction-keeps-ratio", Scope("any", "any"))]
        return Argument([allocation_exists(scope.n, scope.m, scope.alpha, kind)], ordering)

    return argue


def _two_thirds_is_best(_: Scope) -> Argument:
    size = Scope(2, 4, Fraction(2, 3))
    obligations = best_ratio_is(_TWO_THIRDS, size.alpha)
    return Argument(obligations, [("allocation-exists-submodular", size)])


_ADDITIVE: dict[Profile, list[Scope]] = {
    "quick": sizes("2x6 3x6"),
    "ci": sizes("2x8 3x7"),
    "deep": sizes("2x9 3x8"),
}
_NOT_IN_GENERAL = "It is false for 3 agents and 9 items (Feige, Sapir and Tauber, 2021)."

EXAMPLES = [
    Claim(
        "ef1-is-not-maximin-fair",
        "For every n, some EF1 allocation gives an agent only 1/n of her share.",
        lambda _: argument_for([example.EF1, example.UNFAIR], example.real_examples),
        {"quick": [Scope("any")]},
        ["Example B.1"],
    ),
    Claim(
        "submodular-example",
        "With every set of three or four goods worth 2, the valuations of Example B.2 are "
        "submodular, and no allocation beats 3/4.",
        lambda _: Argument(best_ratio_is(example_b2(repaired=True), Fraction(3, 4))),
        paper=["Example B.2"],
    ),
]
EXISTENCE = [
    Claim(
        "allocation-exists",
        "At these small sizes, every instance of additive goods has an allocation that gives each "
        "agent her full share.",
        _exists("goods"),
        _ADDITIVE,
        ratio=lambda _: Fraction(1),
        note=_NOT_IN_GENERAL,
    ),
    Claim(
        "allocation-exists-chores",
        "At these small sizes, every instance of additive chores has an allocation within "
        "everyone's share.",
        _exists("chores"),
        _ADDITIVE,
        ratio=lambda _: Fraction(1),
        note=_NOT_IN_GENERAL,
    ),
    Claim(
        "allocation-exists-submodular",
        "At these small sizes, every submodular instance has an allocation that gives each agent "
        "2/3 of her share.",
        _exists("submodular"),
        {"quick": sizes("2x4"), "ci": sizes("2x5")},
        ratio=lambda _: Fraction(2, 3),
    ),
    Claim(
        "submodular-best-ratio",
        "For 2 submodular agents and 4 goods, 2/3 is the best ratio that can be promised.",
        _two_thirds_is_best,
    ),
]
