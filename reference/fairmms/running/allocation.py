"""Run an algorithm on an instance."""

import math
from collections.abc import Hashable
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeGuard

from fairmms.algorithms.blocks.hints import collecting_hints
from fairmms.certificates import CertificationError, certify
from fairmms.core.decimal_row import DecimalRow
from fairmms.core.display import ShownInNotebooks
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Instance, Row, value_of
from fairmms.core.partitions import Partition, as_partition
from fairmms.core.time_limit import limited
from fairmms.core.trace import Step, tracing
from fairmms.inputs.instances import as_instance
from fairmms.running.catalogue import Function, find_algorithm
from fairmms.user_code.calling import as_meant
from fairmms.user_code.floats import Readings, readings_text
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
_MAX_UNIT_BITS = 4096


@dataclass(frozen=True)
class Allocation(ShownInNotebooks):
    """Who gets what. `bundles[i]` holds agent `i`'s item indices.

    Every agent's value is at least `guarantee` times her maximin share; it is `None` for an
    algorithm that promises no ratio. `steps` is empty unless a trace was asked for. `caveats`
    say what this result does not promise, for instance after a time limit.

    `certified` is `True` if an independent check has confirmed the guarantee for these very
    bundles, and `None` if nothing was certified. It is never `False`: `allocate` raises instead.
    """

    instance: Instance
    bundles: Partition
    algorithm: str
    guarantee: Fraction | None
    steps: tuple[Step, ...] = ()
    caveats: tuple[str, ...] = ()
    certified: bool | None = None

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
        trace: Record the steps.
        time_limit: Seconds for an algorithm that searches or needs exact shares. It then returns
            what it has, with a caveat. The polynomial algorithms always run to the end.
        strict_floats: In your own function, let floats round as in Python. By default a float
            that meets a value is read as the simplest fraction that rounds to it, as in `check`.

    Raises:
        CertificationError: The result of a built-in algorithm failed its check, which is our bug.

    >>> allocate({"Ann": {"desk": 7, "lamp": 3}, "Bo": {"desk": 5, "lamp": 5}}).named()
    {'Ann': ['desk'], 'Bo': ['lamp']}
    """
    instance = as_instance(values, chores=chores)
    found = find_algorithm(algorithm, instance.kind)
    agents = len(instance.agents)
    if found.guarantee:  # Only the built-in algorithms have one.
        _refuse_non_submodular(instance)
        # The steps of a trace tell values, so they keep their units.
        rows = list(instance.values if trace else map(in_whole_numbers, instance.values))
    else:
        rows = list(map(_in_fractions, instance.values))
    floats: Readings = {}
    meaning = nullcontext() if found.guarantee else as_meant(None if strict_floats else floats)
    with limited(time_limit) as run, tracing(trace) as steps, collecting_hints() as hints, meaning:
        returned = found.function(rows)
        try:  # A generator does its work only now.
            bundles = as_partition(returned, agents, len(instance.items))
        except InputError as error:
            fault = CertificationError if found.guarantee else InputError
            raise fault(f"{found.name} returned no allocation: {error}") from None
    if floats:
        run.caveats.append(f"it ran {readings_text(floats).partition(';')[0]}")
    guarantee = run.guarantee
    if guarantee is None and found.guarantee:
        guarantee = found.guarantee(agents)
    certified = None
    if guarantee and found.certifiable:
        certify(instance, bundles, guarantee, hints)
        # The check is sound only for submodular valuations, which an untested oracle may not be.
        certified = all(map(_known_to_be_submodular, instance.values)) or None
    return Allocation(
        instance, bundles, found.name, guarantee, tuple(steps), tuple(run.caveats), certified
    )


def in_whole_numbers(row: Row | Valuation) -> Row | Valuation:
    """A copy for a built-in algorithm. None depends on an agent's unit, and integers are fast."""
    if isinstance(row, Valuation):
        return row
    if isinstance(row, DecimalRow):
        return list(row.wholes)
    if set(map(type, row)) <= {int}:
        return list(row)
    unit = 1
    for denominator in {value.denominator for value in row}:
        unit = math.lcm(unit, denominator)
        if unit.bit_length() > _MAX_UNIT_BITS:
            return list(row)
    return [value.numerator * (unit // value.denominator) for value in row]


def _in_fractions(row: Row | Valuation) -> Row | Valuation:
    """A copy for a user's algorithm, which may change it, and whose `/` stays exact."""
    return AsFractions(row) if isinstance(row, Valuation) else list(map(Fraction, row))


def _refuse_non_submodular(instance: Instance) -> None:
    """The guarantees need submodularity. Test tables and small callables; trust the rest."""
    for agent, row in zip(instance.agents, instance.values, strict=True):
        if _is_tested(row) and (violation := submodularity_violation(row)):
            raise InputError(f"the valuation of {agent} is {violation.tell(instance.items)}")


def _is_tested(row: Row | Valuation) -> TypeGuard[Table | Oracle]:
    most = MAX_ITEMS if isinstance(row, Table) else _MAX_TESTED_ITEMS
    return isinstance(row, Table | Oracle) and len(row) <= most


def _known_to_be_submodular(row: Row | Valuation) -> bool:
    """Whether it is additive, of a submodular family, or has been tested on every set."""
    families = BudgetAdditive | Coverage | FacilityLocation | MatroidRank
    return not isinstance(row, Valuation) or isinstance(row, families) or _is_tested(row)
