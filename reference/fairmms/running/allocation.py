"""Run an algorithm on an instance."""

from collections.abc import Hashable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeGuard

from fairmms.algorithms.blocks.hints import collecting_hints
from fairmms.algorithms.blocks.passing_on import pass_on_forbidden
from fairmms.certificates import CertificationError, certify
from fairmms.core.decimal_row import DecimalRow
from fairmms.core.display import ShownInNotebooks
from fairmms.core.errors import InputError
from fairmms.core.exact import Number, common_denominator, whole_multiples
from fairmms.core.instance import Instance, Row, value_of
from fairmms.core.partitions import Partition, as_partition
from fairmms.core.setting import Setting
from fairmms.core.time_limit import limited
from fairmms.core.trace import Step, tracing
from fairmms.inputs.feasibility import Rule
from fairmms.inputs.flags import setting_of
from fairmms.inputs.forbidding import forbidding
from fairmms.inputs.instances import as_instance
from fairmms.running.catalogue import Algorithm, Function, find_algorithm, suited_to
from fairmms.running.findings import constraint_findings
from fairmms.shares.divisions import check_forbidden
from fairmms.user_code.calling import as_meant
from fairmms.user_code.floats import Readings, readings_text
from fairmms.user_code.lottery import drawn
from fairmms.valuations import (
    BudgetAdditive,
    Coverage,
    FacilityLocation,
    MatroidRank,
    Oracle,
    Table,
    Valuation,
    submodularity_violation,
)
from fairmms.valuations.subsets import MAX_ITEMS
from fairmms.valuations.wrappers import AsFractions

_MAX_TESTED_ITEMS = 10
_MAX_UNIT = 2**4096 - 1


@dataclass(frozen=True)
class Allocation(ShownInNotebooks):
    """Who gets what. `bundles[i]` holds agent `i`'s item indices.

    Every agent's value is at least `guarantee` times her maximin share; it is `None` for an
    algorithm that promises no ratio. `steps` is empty unless a trace was asked for. `caveats`
    say what this result does not promise, for instance after a time limit.

    `certified` is `True` if an independent check has confirmed the guarantee for these very
    bundles, and `None` if nothing was certified. It is never `False`: `allocate` raises instead.

    `setting` holds the weights and the constraints, under which the share is meant too. `ensures`
    names a property of `audit` that the algorithm guarantees under them, such as `"ef1"`.
    """

    instance: Instance
    bundles: Partition
    algorithm: str
    guarantee: Fraction | None
    steps: tuple[Step, ...] = ()
    caveats: tuple[str, ...] = ()
    certified: bool | None = None
    setting: Setting = field(default_factory=Setting)
    ensures: str | None = None

    @property
    def values(self) -> tuple[Number, ...]:
        """Each agent's value for her own bundle."""
        return tuple(map(value_of, self.instance.values, self.bundles))

    def named(self) -> dict[Hashable, list[Hashable]]:
        """The bundles under the labels of the agents and the items."""
        return {
            agent: [self.instance.items[item] for item in bundle]
            for agent, bundle in zip(self.instance.agents, self.bundles, strict=True)
        }

    def explain(self) -> list[str]:
        """The steps, as sentences."""
        return [step.tell(self.instance.agents, self.instance.items) for step in self.steps]


def allocate(
    values: Any,
    *,
    chores: bool = False,
    algorithm: str | Function | None = None,
    weights: Any = None,
    cap: int | None = None,
    feasible: Rule | None = None,
    forbid: Any = None,
    trace: bool = False,
    time_limit: float | None = None,
    strict_floats: bool = False,
) -> Allocation:
    """Divide all the items. The paper's algorithms, the defaults, compute no share.

    Args:
        values: Rows, a dict of dicts, a numpy array, a DataFrame, or value oracles. A `Table`,
            or an `Oracle` on up to 10 items, is refused unless it is monotone and submodular.
        chores: Read positive numbers as costs.
        algorithm: A built-in name, `"file.py:function"`, or a function `f(values) -> bundles`.
            The default heeds the weights and the constraints. Any result that breaks a
            constraint is refused.
        weights: The agents' entitlements.
        cap: The most items in a bundle. An instance's own cap holds too.
        feasible: A function, or `"file.py:function"`, that says whether a frozenset of item
            indices may be a bundle.
        forbid: Pairs `(agent, item)`, by label or by index. The item counts 0 to that agent, and
            never goes to her. An instance's own pairs hold too.
        trace: Record the steps.
        time_limit: Seconds for an algorithm that searches or needs exact shares. It then returns
            what it has, with a caveat. The polynomial algorithms always run to the end.
        strict_floats: In your own function, let floats round as in Python. By default a float
            that meets a value is read as the simplest fraction that rounds to it, as in `check`.

    Raises:
        CertificationError: The result of a built-in algorithm failed its check, which is our bug.

    >>> allocate({"Ann": {"desk": 7, "lamp": 3}, "Bo": {"desk": 5, "lamp": 5}}).named()
    {'Ann': ['desk'], 'Bo': ['lamp']}
    >>> allocate([[9, 1, 1, 1], [9, 1, 1, 1]], cap=2).guarantee
    Fraction(2, 3)
    """
    instance, setting = with_rules(
        as_instance(values, chores=chores), forbid, weights=weights, cap=cap, feasible=feasible
    )
    found = find_algorithm(algorithm, instance.kind)
    if algorithm is None:
        found = _default(setting, is_weighted=weights is not None)
    return run_algorithm(
        found, instance, setting, trace=trace, time_limit=time_limit, strict_floats=strict_floats
    )


def with_rules(instance: Instance, forbid: Any, **flags: Any) -> tuple[Instance, Setting]:
    """The instance with its cap and its forbidden pairs, and the setting in which to divide it."""
    instance = forbidding(instance, forbid)
    setting = setting_of(instance, **flags)
    check_forbidden(setting, instance.agents, instance.items)
    return replace(instance, cap=setting.cap), setting


def _default(setting: Setting, *, is_weighted: bool) -> Algorithm:
    """Choose the algorithm for a caller who names none.

    Whoever gives weights gets weighted EF1, even if they happen to be equal.
    """
    if is_weighted and not (setting.is_constrained or setting.forbidden or setting.has_oracles):
        return find_algorithm("weighted-picking", setting.kind)
    return suited_to(setting)[0]


def run_algorithm(
    algorithm: Algorithm,
    instance: Instance,
    setting: Setting,
    *,
    trace: bool = False,
    time_limit: float | None = None,
    strict_floats: bool = False,
) -> Allocation:
    """Run an algorithm and check its result. This is `allocate` after reading its arguments."""
    found, agents = algorithm.under(setting), len(instance.agents)
    if algorithm.guarantee:
        _refuse_non_submodular(instance)
    floats: Readings = {}
    if found.is_built_in:
        # The steps of a trace tell values, so they keep their units.
        rows = list(instance.values if trace else map(in_whole_numbers, instance.values))
    else:
        rows = list(map(_in_fractions, instance.values))
    meaning = nullcontext() if found.is_built_in else as_meant(None if strict_floats else floats)
    with limited(time_limit) as run, tracing(trace) as steps, collecting_hints() as hints, meaning:
        returned = drawn(found.function(rows))
        try:  # A generator does its work only now.
            bundles = as_partition(returned, agents, len(instance.items))
        except InputError as error:
            fault = CertificationError if found.is_built_in else InputError
            raise fault(f"{found.name} returned no allocation: {error}") from None
        ensures = found.ensures
        if found.is_built_in and instance.kind == "goods" and setting.forbidden_in(bundles):
            bundles, ensures = pass_on_forbidden(instance, bundles), None
    _refuse_broken_constraints(found, instance, bundles, setting)
    if floats:
        run.caveats.append(f"it ran {readings_text(floats).partition(';')[0]}")
    guarantee = run.guarantee
    if guarantee is None and found.guarantee:
        guarantee = found.guarantee(agents)
    if setting.weights and "weights" not in found.heeds:
        guarantee = None
        if found.is_built_in:  # Its own caveats speak of a guarantee, and so they go too.
            run.caveats = [f"{found.name} takes no account of the weights."]
    certified = None
    if guarantee and found.certifiable:
        # Passing goods on only raises values, and a higher value never fails the check.
        certify(instance, bundles, guarantee, hints)
        # The check is sound only for submodular valuations, which an untested oracle may not be.
        certified = all(map(_known_to_be_submodular, instance.values)) or None
    notes = tuple(steps), tuple(run.caveats)
    return Allocation(instance, bundles, found.name, guarantee, *notes, certified, setting, ensures)


def _refuse_broken_constraints(
    algorithm: Algorithm, instance: Instance, bundles: Partition, setting: Setting
) -> None:
    for _, finding in constraint_findings(instance, bundles, setting):
        if finding.holds:
            continue
        broken = f"the result of {algorithm.name} breaks a constraint ({finding.reason})"
        if not algorithm.is_built_in:
            raise InputError(broken)
        if not (unheeded := algorithm.unheeded(setting)):
            raise CertificationError(broken)
        suited = " or ".join(each.name for each in suited_to(setting))
        raise InputError(f"{broken}. It takes no account of {' and '.join(unheeded)}; use {suited}")


def in_whole_numbers(row: Row | Valuation) -> Row | Valuation:
    """Copy a row for a built-in algorithm, scaled to whole numbers unless those would be huge.

    No built-in algorithm depends on an agent's unit, and integers are far faster than fractions.
    """
    if isinstance(row, Valuation):
        return row
    if isinstance(row, DecimalRow):
        return list(row.wholes)
    if set(map(type, row)) <= {int}:
        return list(row)
    unit = common_denominator(row, stop_above=_MAX_UNIT)
    return list(row) if unit > _MAX_UNIT else [*whole_multiples(row, unit)]


def _in_fractions(row: Row | Valuation) -> Row | Valuation:
    """Copy a row as fractions, so that a user's algorithm may change it and `/` stays exact."""
    return AsFractions(row) if isinstance(row, Valuation) else list(map(Fraction, row))


def _refuse_non_submodular(instance: Instance) -> None:
    """Raise `InputError` if a valuation is found not to be submodular, as the guarantees need.

    Tables and small callables are tested. The others are trusted.
    """
    for agent, row in zip(instance.agents, instance.values, strict=True):
        if _is_tested(row) and (violation := submodularity_violation(row)):
            raise InputError(f"the valuation of {agent} is {violation.tell(instance.items)}")


def _is_tested(row: Row | Valuation) -> TypeGuard[Table | Oracle]:
    """Whether this is a table or a callable that is small enough to test on every set."""
    most = MAX_ITEMS if isinstance(row, Table) else _MAX_TESTED_ITEMS
    return isinstance(row, Table | Oracle) and len(row) <= most


def _known_to_be_submodular(row: Row | Valuation) -> bool:
    """Whether it is additive, of a submodular family, or has been tested on every set."""
    families = BudgetAdditive | Coverage | FacilityLocation | MatroidRank
    return not isinstance(row, Valuation) or isinstance(row, families) or _is_tested(row)
