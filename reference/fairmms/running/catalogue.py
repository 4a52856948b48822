"""Find an algorithm by its name, by `file.py:function`, or as a function."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from fairmms.algorithms.later.first_fit import first_fit, first_fit_guarantee
from fairmms.algorithms.later.local_search import local_search, local_search_guarantee
from fairmms.algorithms.later.optimal import optimal
from fairmms.algorithms.later.round_robin import (
    ef1_chores_guarantee,
    ef1_goods_guarantee,
    round_robin,
)
from fairmms.algorithms.later.seven_ninths import seven_ninths, seven_ninths_guarantee
from fairmms.algorithms.later.threshold_third import threshold_third, threshold_third_guarantee
from fairmms.algorithms.later.top_trading import top_trading
from fairmms.algorithms.paper.envy_chores import chores_guarantee, envy_graph_chores
from fairmms.algorithms.paper.envy_goods import envy_graph_goods, goods_guarantee
from fairmms.algorithms.paper.threshold_search import threshold_search, threshold_search_guarantee
from fairmms.algorithms.paper.threshold_search_skipping import threshold_search_skipping
from fairmms.core.errors import InputError
from fairmms.core.instance import Kind
from fairmms.user_code.loading import load_function

Function: TypeAlias = Callable[[Any], Any]


@dataclass(frozen=True)
class Algorithm:
    """A function for one kind of instance, with its share guarantee by number of agents.

    If it is `certifiable`, every legal run passes the check of `fairmms.certificates`.
    """

    name: str
    kind: Kind
    function: Function
    guarantee: Callable[[int], Fraction] | None = None
    certifiable: bool = False


def _best_goods_guarantee(agents: int) -> Fraction:
    """The best allocation does at least as well as any algorithm."""
    return max(goods_guarantee(agents), seven_ninths_guarantee(agents))


BUILT_IN = (
    Algorithm("envy-graph", "goods", envy_graph_goods, goods_guarantee, certifiable=True),
    Algorithm("envy-graph", "chores", envy_graph_chores, chores_guarantee, certifiable=True),
    Algorithm(
        "threshold-search",
        "submodular",
        threshold_search_skipping,
        threshold_search_guarantee,
        certifiable=True,
    ),
    Algorithm("seven-ninths", "goods", seven_ninths, seven_ninths_guarantee),
    Algorithm("first-fit", "chores", first_fit, first_fit_guarantee),
    Algorithm("local-search", "submodular", local_search, local_search_guarantee),
    Algorithm(
        "threshold-third",
        "submodular",
        threshold_third,
        threshold_third_guarantee,
        certifiable=True,
    ),
    Algorithm("top-trading", "chores", top_trading, ef1_chores_guarantee),
    Algorithm("round-robin", "goods", round_robin, ef1_goods_guarantee),
    Algorithm("round-robin", "chores", round_robin, ef1_chores_guarantee),
    Algorithm("optimal", "goods", optimal, _best_goods_guarantee),
    Algorithm("optimal", "chores", optimal, first_fit_guarantee),
)
"""The first of each kind is the paper's, and the default."""

_PLAIN = Algorithm(
    "threshold-search", "submodular", threshold_search, threshold_search_guarantee, certifiable=True
)
"""Run only when it is given as a function."""


def find_algorithm(wanted: str | Function | None, kind: Kind) -> Algorithm:
    """The algorithm that `wanted` names, or the default for this kind of instance."""
    fitting = [algorithm for algorithm in BUILT_IN if algorithm.kind == kind]
    for algorithm in (*fitting, _PLAIN):
        if algorithm.kind == kind and wanted in (None, algorithm.name, algorithm.function):
            return algorithm
    if callable(wanted):
        return Algorithm(getattr(wanted, "__name__", repr(wanted)), kind, wanted)
    if isinstance(wanted, str) and (":" in wanted or wanted.endswith(".py")):
        return Algorithm(wanted, kind, load_function(wanted))
    if not fitting:
        what = "goods and chores together" if kind == "mixed" else f"{kind} valuations"
        raise InputError(
            f"no built-in algorithm takes {what}; name one as file.py:function, "
            "or use shares and audit"
        )
    names = ", ".join(algorithm.name for algorithm in fitting)
    raise InputError(
        f"there is no algorithm {wanted!r} for {kind} instances; use {names} or file.py:function"
    )
