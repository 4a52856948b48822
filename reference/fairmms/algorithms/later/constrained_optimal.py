"""The allocation with the best worst ratio under any weights and constraints, by exact search."""

from dataclasses import replace

from fairmms.algorithms.later.optimal import Ratio
from fairmms.core.instance import Bundles, Values
from fairmms.core.setting import Setting
from fairmms.core.time_limit import Deadline, caveat, time_left
from fairmms.core.trace import record
from fairmms.shares import shares_under
from fairmms.shares.divisions import required_division
from fairmms.shares.max_min import max_min


def constrained_optimal(values: Values, setting: Setting) -> Bundles:
    """Find the allocation with the best worst ratio, under weights and constraints.

    This is `optimal` with both the shares and the allocation subject to the setting.

    No ratio is promised. On a time limit or Ctrl-C, the result is the best found, with a caveat.

    >>> constrained_optimal([[9, 2, 1, 1], [1, 1, 2, 2]], Setting(cap=2))
    ((0, 1), (2, 3))
    """
    deadline, rules = Deadline(time_left()), replace(setting, partial=False)
    start = required_division(len(values[0]), len(values), rules, deadline)
    shares = shares_under(rules, values, start, deadline.part(2))
    # A share that is known only within bounds counts as the highest that it can be.
    sizes = [max(share.upper, -share.upper) for share in shares]
    if not any(sizes):
        return start
    best = max_min(values, sizes, start, rules, deadline)
    has_shares = all(share.exact for share in shares)
    if has_shares and best.exact:
        record(Ratio, abs(best.lower), "the best allocation")
    else:
        missing = "it was proved optimal" if has_shares else "every share was known"
        caveat(f"The search stopped before {missing}: this is the best allocation found.")
    return best.partition
