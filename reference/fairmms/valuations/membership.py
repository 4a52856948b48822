"""Whether an instance lies in a setting."""

from collections.abc import Sequence

from fairmms.core.instance import Row
from fairmms.core.setting import Setting
from fairmms.valuations.families import Table
from fairmms.valuations.submodularity import is_subadditive, margins, submodularity_violation


def admits(setting: Setting, rows: Sequence[Row]) -> bool:
    """Whether this instance lies in the setting. An oracle's row has each set's value, by mask.

    >>> admits(Setting(ordered=True), [[2, 1], [1, 2]])
    False
    """
    if setting.identical and any([*row] != [*rows[0]] for row in rows):
        return False
    if setting.bivalued and len({value for row in rows for value in row}) > 2:
        return False
    return all(_admits_row(setting, row) for row in rows)


def _admits_row(setting: Setting, row: Row) -> bool:
    if setting.kind == "chores":
        row = [-value for value in row]
    if setting.kind != "mixed" and min(row, default=0) < 0:
        return False
    steps = margins(row) if setting.has_oracles else row
    if setting.binary and not set(map(abs, steps)) <= {0, 1}:
        return False
    if setting.kind == "submodular":
        return row[0] == 0 and submodularity_violation(Table(row)) is None
    if setting.kind == "subadditive":
        return is_subadditive(row)
    return not setting.ordered or [*row] == sorted(row, reverse=True)
