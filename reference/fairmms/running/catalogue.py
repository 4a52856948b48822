"""Find an algorithm by its name, by `file.py:function`, or as a function."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial, update_wrapper
from typing import Any, TypeAlias

from fairmms.algorithms.later.bag_filling import bag_filling, bag_filling_guarantee
from fairmms.algorithms.later.constrained_optimal import constrained_optimal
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
from fairmms.algorithms.later.weighted_picking import (
    weighted_picking_chores,
    weighted_picking_goods,
)
from fairmms.algorithms.paper.envy_chores import chores_guarantee, envy_graph_chores
from fairmms.algorithms.paper.envy_goods import envy_graph_goods, goods_guarantee
from fairmms.algorithms.paper.threshold_search import threshold_search, threshold_search_guarantee
from fairmms.algorithms.paper.threshold_search_skipping import threshold_search_skipping
from fairmms.core.errors import InputError
from fairmms.core.instance import Kind
from fairmms.core.setting import Setting
from fairmms.user_code.loading import load_function

Function: TypeAlias = Callable[[Any], Any]

RULES = {
    "weights": "the weights",
    "cap": "the cap",
    "feasible": "the feasibility rule",
    "forbidden": "the forbidden pairs",
}
"""The fields of a setting that bear on an algorithm, and their names in a sentence."""


@dataclass(frozen=True)
class Algorithm:
    """A function for one kind of instance, with its share guarantee by number of agents.

    Attributes:
        certifiable: Every legal run passes the check of `fairmms.certificates`.
        heeds: The `RULES` that it is made for.
        takes: The one of those that the function needs as a keyword.
        ensures: A notion that its results meet, under the weights.
        is_built_in: It is ours, and not a user's.
    """

    name: str
    kind: Kind
    function: Function
    guarantee: Callable[[int], Fraction] | None = None
    certifiable: bool = False
    heeds: tuple[str, ...] = ()
    takes: str | None = None
    ensures: str | None = None
    is_built_in: bool = True

    def unheeded(self, setting: Setting) -> list[str]:
        """The rules of a setting of which it takes no account, in words."""
        heeded = set(self.heeds)
        if self.is_built_in and self.kind == "goods" and self.guarantee and not setting.cap:
            heeded.add("forbidden")  # Such goods are passed on afterwards, at no loss.
        return [RULES[rule] for rule in RULES if getattr(setting, rule) and rule not in heeded]

    def under(self, setting: Setting) -> "Algorithm":
        """The algorithm as it runs in a setting, with the guarantee that is true there.

        That is for a result that keeps to the constraints, which the caller has to check. They
        only lower a share, so a ratio to the plain share is also one to the constrained share.
        Weights change the share in both directions, and no ratio survives them.
        """
        if self.name == "optimal" and self.is_built_in:
            if self.unheeded(setting) or not self.guarantee:
                function = _given(constrained_optimal, setting=setting)
                return Algorithm(self.name, self.kind, function, heeds=tuple(RULES))
            return self
        given = {self.takes: getattr(setting, self.takes)} if self.takes else {}
        function = _given(self.function, **given) if given else self.function
        return replace(
            self, function=function, guarantee=None if setting.weights else self.guarantee
        )


def _given(function: Callable[..., Any], **options: object) -> Function:
    """Fix some keyword arguments of a function, and keep its name."""
    return update_wrapper(partial(function, **options), function)


def _best_goods_guarantee(agents: int) -> Fraction:
    """Return the best ratio that any of our algorithms promises, which `optimal` meets too."""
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
    Algorithm("round-robin", "goods", round_robin, ef1_goods_guarantee, heeds=("cap",)),
    Algorithm("round-robin", "chores", round_robin, ef1_chores_guarantee, heeds=("cap",)),
    Algorithm("optimal", "goods", optimal, _best_goods_guarantee),
    Algorithm("optimal", "chores", optimal, first_fit_guarantee),
)
"""The first of each kind is the paper's, and the default."""

_WEIGHTED: dict[str, Any] = {"heeds": ("weights",), "takes": "weights", "ensures": "ef1"}
FOR_RULES = (
    Algorithm(
        "bag-filling", "goods", bag_filling, bag_filling_guarantee, heeds=("cap",), takes="cap"
    ),
    Algorithm("weighted-picking", "goods", weighted_picking_goods, **_WEIGHTED),
    Algorithm("weighted-picking", "chores", weighted_picking_chores, **_WEIGHTED),
    Algorithm("optimal", "submodular", _given(constrained_optimal, setting=Setting("submodular"))),
)
"""More built-in algorithms. Unless named, they run only under weights or constraints."""

_PLAIN = Algorithm(
    "threshold-search", "submodular", threshold_search, threshold_search_guarantee, certifiable=True
)
"""Run only when it is given as a function."""


def find_algorithm(wanted: str | Function | None, kind: Kind) -> Algorithm:
    """The algorithm that `wanted` names, or the default for this kind of instance."""
    fitting = [algorithm for algorithm in (*BUILT_IN, *FOR_RULES) if algorithm.kind == kind]
    for algorithm in (*fitting, _PLAIN):
        if algorithm.kind == kind and wanted in (None, algorithm.name, algorithm.function):
            return algorithm
    if callable(wanted):
        return Algorithm(getattr(wanted, "__name__", repr(wanted)), kind, wanted, is_built_in=False)
    if isinstance(wanted, str) and (":" in wanted or wanted.endswith(".py")):
        return Algorithm(wanted, kind, load_function(wanted), is_built_in=False)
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


def suited_to(setting: Setting) -> list[Algorithm]:
    """The built-in algorithms that heed every rule of a setting. The first is the default.

    >>> [algorithm.name for algorithm in suited_to(Setting(cap=2))]
    ['bag-filling', 'round-robin', 'optimal']
    """
    special = [each for each in FOR_RULES if each.takes and getattr(setting, each.takes)]
    known = [*special, *BUILT_IN]
    if setting.weights or setting.is_constrained:
        known += [each for each in FOR_RULES if not each.takes]
    fitting = (each for each in known if each.kind == setting.kind)
    return [each for each in fitting if not each.under(setting).unheeded(setting)]
