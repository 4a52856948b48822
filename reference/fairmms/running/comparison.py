"""Run every algorithm that applies on one instance."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from fairmms.certificates import CertificationError
from fairmms.core.display import ShownInNotebooks
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Instance
from fairmms.core.setting import Setting
from fairmms.fairness.demands import first_failure
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.screening import demands_at_risk
from fairmms.fairness.searches import Searches
from fairmms.inputs.feasibility import Rule
from fairmms.inputs.instances import as_instance
from fairmms.running import catalogue
from fairmms.running.allocation import Allocation, run_algorithm, with_rules
from fairmms.running.auditing import assured_ratio, worst_of
from fairmms.shares import Share, maximin_shares
from fairmms.user_code.origin import describe_crash


@dataclass(frozen=True)
class Entry:
    """One algorithm's result. If it gave none, `error` says why and the measures are `None`.

    Where shares are only bounded, `worst_ratio` is the worst that it can be. With weights, the
    shares, `ef1` and `efx` are the weighted ones.
    """

    algorithm: str
    seconds: float
    allocation: Allocation | None = None
    worst_ratio: Fraction | None = None
    ef1: bool | None = None
    efx: bool | None = None
    total: Number | None = None
    error: str | None = None


@dataclass(frozen=True)
class Comparison(ShownInNotebooks):
    """The shares, and an entry for each algorithm."""

    instance: Instance
    shares: tuple[Share, ...]
    entries: tuple[Entry, ...]
    setting: Setting = field(default_factory=Setting)


def compare(
    values: Any,
    *,
    chores: bool = False,
    also: Iterable[str | catalogue.Function] = (),
    weights: Any = None,
    cap: int | None = None,
    feasible: Rule | None = None,
    forbid: Any = None,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Comparison:
    """Worst share ratio, EF1, EFX, total value and time of each built-in algorithm that applies.

    Args:
        values: Whatever `allocate` takes.
        chores: Read positive numbers as costs.
        also: More algorithms, as functions or as `"file.py:function"`.
        weights: As in `allocate`. An algorithm applies if it heeds these and the constraints.
        cap: As in `allocate`.
        feasible: As in `allocate`.
        forbid: As in `allocate`.
        time_limit: Seconds for the shares, and again for each algorithm that searches.
            Ctrl-C ends the step that is running.
        progress: Called with the name of each algorithm as it starts.

    >>> compare([[3, 3, 2, 2, 2]] * 2).entries[0].worst_ratio
    Fraction(5, 6)
    """
    instance, setting = with_rules(
        as_instance(values, chores=chores), forbid, weights=weights, cap=cap, feasible=feasible
    )
    algorithms = catalogue.suited_to(setting)
    for wanted in [also] if isinstance(also, str) or callable(also) else also:
        if (found := catalogue.find_algorithm(wanted, instance.kind)) not in algorithms:
            algorithms.append(found)
    if not algorithms:
        raise InputError(
            f"no built-in algorithm takes {instance.kind} values; name one as file.py:function"
        )
    shares = tuple(maximin_shares(instance, time_limit=time_limit, **setting.keywords()))
    entries = []
    for algorithm in algorithms:
        if progress:
            progress(algorithm.name)
        entries.append(_run(algorithm, instance, setting, shares, time_limit))
    return Comparison(instance, shares, tuple(entries), setting)


def _run(
    algorithm: catalogue.Algorithm,
    instance: Instance,
    setting: Setting,
    shares: Sequence[Share],
    time_limit: float | None,
) -> Entry:
    start = time.perf_counter()
    try:
        allocation = run_algorithm(algorithm, instance, setting, time_limit=time_limit)
    except CertificationError:
        raise  # Our own bug must not pass for one line of a table.
    except KeyboardInterrupt:
        return Entry(algorithm.name, time.perf_counter() - start, error="interrupted")
    except (Exception, SystemExit) as error:
        reason = str(error) if isinstance(error, InputError) else describe_crash(error)
        return Entry(algorithm.name, time.perf_counter() - start, error=reason)
    seconds = time.perf_counter() - start
    worst = worst_of(list(map(assured_ratio, allocation.values, shares)), instance.kind)
    searches = Searches(instance.values, setting)
    ef1, efx = (
        not first_failure(demands_at_risk(NOTIONS[name], searches, allocation.bundles, 1))
        for name in ("ef1", "efx")
    )
    return Entry(algorithm.name, seconds, allocation, worst, ef1, efx, sum(allocation.values))
