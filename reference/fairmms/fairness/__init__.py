"""Fairness notions. Each test returns `None` if it holds, and otherwise a witness.

These are the quick tests, for equal agents. `fairmms.audit` knows every notion and setting.
"""

from collections.abc import Sequence
from fractions import Fraction

from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.floats import read_factor
from fairmms.core.instance import Bundles, Kind, Values, value_of
from fairmms.core.setting import Setting
from fairmms.core.valuation import Valuation
from fairmms.fairness.demands import Violation, first_failure
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.searches import Searches

__all__ = [
    "Violation",
    "ef1_violation",
    "efx_violation",
    "envy_violation",
    "proportionality_violation",
    "share_ratio",
    "share_violation",
]


def envy_violation(values: Values, bundles: Bundles) -> Violation | None:
    """An agent who prefers another's bundle.

    >>> envy_violation([[1, 2], [1, 2]], [[0], [1]])
    Violation(agent=0, value=1, needed=2, other=1, item=None)
    """
    return _violation("ef", values, bundles, "goods")


def ef1_violation(values: Values, bundles: Bundles) -> Violation | None:
    """An agent whose envy outlasts the removal of any one item; `item` is the best to remove.

    Goods and chores may be mixed.

    >>> ef1_violation([[0, 0, 1], [-1, -1, 1]], [[0], [1, 2]])
    """
    return _violation("ef1", values, bundles, _kind(values))


def efx_violation(values: Values, bundles: Bundles) -> Violation | None:
    """An agent whose envy outlasts the removal of some item, even one that is worth 0 to her."""
    return _violation("efx", values, bundles, _kind(values))


def proportionality_violation(values: Values, bundles: Bundles) -> Violation | None:
    """An agent who has less than 1/n of her value for all the items."""
    return _violation("proportional", values, bundles, "goods")


def share_violation(
    values: Values, bundles: Bundles, shares: Sequence[Number], ratio: Number | float = 1
) -> Violation | None:
    """An agent who has less than `ratio` times her share. For chores, ratios are 1 or more."""
    factor = read_factor(ratio) if isinstance(ratio, float) else ratio
    held = enumerate(zip(values, bundles, shares, strict=True))
    return first_failure(
        [Violation(agent, value_of(row, bundle), factor * share)]
        for agent, (row, bundle, share) in held
    )


def share_ratio(value: Number, share: Number) -> Fraction | None:
    """Value over share, or `None` for a share of 0, which every bundle meets.

    >>> share_ratio(8, 11), share_ratio(-7, -6), share_ratio(3, 0)
    (Fraction(8, 11), Fraction(7, 6), None)
    """
    return Fraction(value, share) if share else None


def _violation(notion: str, values: Values, bundles: Bundles, kind: Kind) -> Violation | None:
    if len(values) != len(bundles):
        raise InputError(f"there are {len(bundles)} bundles for {len(values)} agents")
    return first_failure(NOTIONS[notion].of_all(Searches(values, Setting(kind)), bundles))


def _kind(values: Values) -> Kind:
    """Tell whether the items are goods, chores or mixed.

    The rows' sums are tested first, since under the checker they reveal chores in few comparisons.
    """
    rows = [row for row in values if not isinstance(row, Valuation)]
    if all(sum(row) >= 0 for row in rows) and all(value >= 0 for row in rows for value in row):
        return "goods"
    return "chores" if all(value <= 0 for row in rows for value in row) else "mixed"
