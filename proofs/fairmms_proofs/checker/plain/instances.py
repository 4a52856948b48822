"""Small instances for plain runs: ties, zeros, sparse rows and mixed scales."""

from fractions import Fraction
from random import Random

from fairmms.core.exact import Number
from fairmms.core.setting import Setting
from fairmms.valuations.subsets import members

Rows = list[list[Number]]

_SCALES: Rows = [[Fraction(1, 6)], [1, 1000], [Fraction(1, 1000), 1, 10**6]]


def random_instance(setting: Setting, agents: int, items: int, chance: Random) -> Rows:
    """An instance of the setting. An oracle's row has a value for each set, by bit mask.

    >>> from fairmms.valuations.membership import admits
    >>> setting = Setting("subadditive", binary=True)
    >>> all(admits(setting, random_instance(setting, 2, 3, Random(seed))) for seed in range(50))
    True
    """
    draw = _table if setting.has_oracles else _row
    rows = [draw(setting, items, chance) for _ in range(agents)]
    if setting.bivalued:  # Rounding to two of the values keeps each row's signs and order.
        low, high = sorted(chance.choices([value for row in rows for value in row], k=2))
        rows = [[high if value >= high else low for value in row] for row in rows]
    if setting.identical or chance.random() < 0.1:
        return [rows[0]] * agents
    return rows


def _row(setting: Setting, items: int, chance: Random) -> list[Number]:
    row = _sizes(setting, items, chance)
    if setting.kind == "mixed":
        row = [chance.choice((1, -1)) * size for size in row]
    if setting.ordered:
        row.sort(reverse=True)
    return [-size for size in row] if setting.kind == "chores" else row


def _sizes(setting: Setting, items: int, chance: Random) -> list[Number]:
    """Draw a non-negative value for each item."""
    top, density = chance.choice((1, 2, 3, 10, 1000)), chance.choice((0.3, 0.7, 1, 1))
    sizes: list[Number] = [
        chance.randint(1, top) * (chance.random() < density) for _ in range(items)
    ]
    if setting.binary:
        return [min(size, 1) for size in sizes]
    scales = chance.choice(_SCALES) if chance.random() < 0.4 else [1]
    return [size * chance.choice(scales) for size in sizes]


def _table(setting: Setting, items: int, chance: Random) -> list[Number]:
    """Draw a value oracle, as a table with a value for each set.

    Additive values up to a budget are submodular, and so is a sum of such functions. Their maximum
    is subadditive.
    """
    count = 1 if setting.binary and setting.kind == "submodular" else chance.randint(1, 3)
    layers = [_sizes(setting, items, chance) for _ in range(count)]
    budgets = [sum(chance.sample(layer, chance.randint(1, items))) for layer in layers]
    combine = sum if setting.kind == "submodular" else max
    return [
        combine(
            min(budget, sum(layer[item] for item in members(mask)))
            for layer, budget in zip(layers, budgets, strict=True)
        )
        for mask in range(1 << items)
    ]
