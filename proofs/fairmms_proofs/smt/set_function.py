"""Every monotone submodular valuation on a few goods, with a variable for each set."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, combinations

import z3

from fairmms.core.errors import InputError
from fairmms.core.setting import Setting
from fairmms.valuations import Valuation
from fairmms.valuations.submodularity import margins, savings
from fairmms.valuations.subsets import every_value, mask_of
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of, falling, pinned, real, total

MAX_ITEMS = 12


class SetFunction:
    """`table[mask]` is the value of the set with that bit mask."""

    def __init__(self, name: str, items: int) -> None:
        if items > MAX_ITEMS:
            raise InputError(f"a variable for each set allows at most {MAX_ITEMS} goods")
        self.items = items
        self.table = [z3.Real(f"{name}_{mask}") for mask in range(1 << items)]

    def __call__(self, bundle: Iterable[int]) -> Term:
        return self.table[mask_of(bundle)]

    def valid(self) -> Formula:
        """Normalised, monotone and submodular."""
        return valid_table(self.table)

    def uniform_mean(self, agents: int) -> Term:
        """The multilinear extension where each good has probability 1/n."""
        odds = Fraction(1, agents)
        return total(
            real(odds ** mask.bit_count() * (1 - odds) ** (self.items - mask.bit_count())) * value
            for mask, value in enumerate(self.table)
        )

    def pinned(self, valuation: Valuation) -> Formula:
        return pinned(self.table, every_value(valuation))


def valid_table(table: Sequence[Term]) -> Formula:
    """Say that a table of set values is normalised, monotone and submodular.

    It is enough that marginal values fall with each added good, and that a good's is not negative
    when it is added last of all.
    """
    full = len(table) - 1
    bits = [1 << item for item in range(full.bit_length())]
    submodular = (
        table[mask | one] + table[mask | two] >= table[mask | one | two] + table[mask]
        for one, two in combinations(bits, 2)
        for mask in range(full + 1)
        if not mask & (one | two)
    )
    monotone = (table[full] >= table[full ^ bit] for bit in bits)
    return all_of([table[0] == 0, *monotone, *submodular])


def valid_rows(setting: Setting, rows: Sequence[Sequence[Term]]) -> Formula:
    """These agents' values lie in the setting. For `bivalued`, give the rows of all agents."""
    rules = [valid_row(setting, row) for row in rows]
    if setting.bivalued:
        low, high = z3.Reals("low_value high_value")
        rules += [low <= high, *(z3.Or(v == low, v == high) for row in rows for v in row)]
    return all_of(rules)


def valid_row(setting: Setting, row: Sequence[Term]) -> Formula:
    """One agent's values, or her table, lie in the setting. `admits` says the same of numbers."""
    if setting.kind == "chores":
        row = [-value for value in row]
    steps = list(margins(row)) if setting.has_oracles else row
    rules = [valid_table(row)] if setting.kind == "submodular" else []
    if setting.kind == "subadditive":
        rules += [row[0] == 0, *(step >= 0 for step in chain(steps, savings(row)))]
    if setting.kind in ("goods", "chores"):
        rules += [value >= 0 for value in row]
    if setting.ordered:
        rules.append(falling(row))
    if setting.binary:
        sizes = (-1, 0, 1) if setting.kind == "mixed" else (0, 1)
        rules += [any_of(step == size for size in sizes) for step in steps]
    return all_of(rules)
