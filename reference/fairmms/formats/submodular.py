"""Submodular valuations in JSON: an object with a `type` for each agent, or a table of all sets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import Number, quoted
from fairmms.core.instance import Instance
from fairmms.formats import size_limits
from fairmms.formats.cells import clean_name
from fairmms.formats.json_instance import agent_rows, labels
from fairmms.formats.json_text import members
from fairmms.formats.numerals import Numbers
from fairmms.inputs.instances import submodular_instance
from fairmms.inputs.unchecked_table import check_distinct, check_size, numbered
from fairmms.valuations import (
    BudgetAdditive,
    Coverage,
    FacilityLocation,
    MatroidRank,
    Table,
    Valuation,
    submodularity_violation,
)
from fairmms.valuations.submodularity import is_subadditive

_MAX_SUBADDITIVE_ITEMS = 12


class _Fields:
    """Reads the fields of the agents' objects, in which items go by name."""

    def __init__(self, items: Sequence[str], subadditive: bool) -> None:
        self.items, self.subadditive = items, subadditive
        self._positions = {name: position for position, name in enumerate(items)}
        self._numbers = Numbers()
        self._cells = 0

    def amounts(self, cells: Any, field: str) -> list[Number]:
        values = []
        for cell in _list(cells, field):
            try:
                value = self._numbers[cell] if isinstance(cell, str) else None
            except InputError as error:
                raise InputError(f"{field}: {error}") from None
            if value is None or value < 0:
                raise InputError(f"{field}: {quoted(cell)} is not a number, 0 or more")
            values.append(value)
        size_limits.check_denominators(values, field)
        return values

    def count(self, cell: Any, field: str) -> int:
        value = self.amounts([cell], field)[0]
        if not isinstance(value, int):
            raise InputError(f"{field}: {cell} is not a whole number")
        return value

    def position(self, name: Any, field: str) -> int:
        if not isinstance(name, str) or clean_name(name) not in self._positions:
            raise InputError(f'{field}: {quoted(name)} is not among the "items"')
        return self._positions[clean_name(name)]

    def by_item(self, given: Any, field: str, absent: object) -> list[Any]:
        """Read a value for each item, from an object keyed by item or from a list."""
        self._cells += len(self.items)
        size_limits.check_cells(self._cells, 0)
        if isinstance(given, dict):
            for name in given:
                self.position(name, field)
            return [given.get(name, absent) for name in self.items]
        if len(_list(given, field)) != len(self.items):
            raise InputError(f"{field} has {len(given)} entries for {len(self.items)} items")
        return list(given)

    def row(self, given: Any, field: str) -> list[Number]:
        return self.amounts(self.by_item(given, field, "0"), field)


def _table(read: _Fields, values: Any) -> Valuation:
    table = Table(read.amounts(values, "values"))
    if len(table) != len(read.items):
        raise InputError(
            f"{len(read.items)} items need 2^{len(read.items)} values, not {len(values)}"
        )
    if read.subadditive:
        if len(table) > _MAX_SUBADDITIVE_ITEMS:
            raise InputError(f"a subadditive table has at most {_MAX_SUBADDITIVE_ITEMS} items")
        if not is_subadditive(table.values):
            raise InputError("the table is not normalised, monotone and subadditive")
    elif violation := submodularity_violation(table):
        raise InputError(f"the table is {violation.tell(read.items)}")
    return table


def _additive(read: _Fields, values: Any) -> Valuation:
    row = read.row(values, "values")
    return BudgetAdditive(row, sum(row))


def _budget_additive(read: _Fields, values: Any, budget: Any) -> Valuation:
    return BudgetAdditive(read.row(values, "values"), *read.amounts([budget], "budget"))


def _coverage(read: _Fields, covers: Any, weights: Any = None) -> Valuation:
    sets = [_names(cover, "covers") for cover in read.by_item(covers, "covers", [])]
    if weights is None:
        return Coverage(sets)
    keys = weights if isinstance(weights, dict) else map(str, range(len(_list(weights, "weights"))))
    amounts = read.amounts(list(members(weights)), "weights")
    return Coverage(sets, dict(zip(keys, amounts, strict=True)))


def _facility_location(read: _Fields, benefits: Any) -> Valuation:
    clients = benefits.values() if isinstance(benefits, dict) else _list(benefits, "benefits")
    rows = [read.row(client, "benefits") for client in clients]
    size_limits.check_denominators((value for row in rows for value in row), "benefits")
    return FacilityLocation(rows)


def _uniform_matroid(read: _Fields, rank: Any) -> Valuation:
    return MatroidRank.uniform(len(read.items), read.count(rank, "rank"))


def _partition_matroid(read: _Fields, blocks: Any, capacities: Any) -> Valuation:
    names = [_names(block, "blocks") for block in _list(blocks, "blocks")]
    check_distinct((name for block in names for name in block), "block member")
    limits = [read.count(capacity, "capacities") for capacity in _list(capacities, "capacities")]
    if len(limits) != len(names):
        raise InputError(f"there are {len(limits)} capacities for {len(names)} blocks")
    parts = [[read.position(name, "blocks") for name in block] for block in names]
    worthless = set(range(len(read.items))).difference(*parts)
    return MatroidRank.partition([*parts, sorted(worthless)], [*limits, 0])


def _graphic_matroid(read: _Fields, edges: Any) -> Valuation:
    loop = ["", ""]
    return MatroidRank.graphic(
        [_names(ends, "edges") for ends in read.by_item(edges, "edges", loop)]
    )


_TYPES: dict[str, tuple[Callable[..., Valuation], set[str], set[str]]] = {
    "table": (_table, {"values"}, set()),
    "additive": (_additive, {"values"}, set()),
    "budget-additive": (_budget_additive, {"values", "budget"}, set()),
    "coverage": (_coverage, {"covers"}, {"weights"}),
    "facility-location": (_facility_location, {"benefits"}, set()),
    "uniform-matroid": (_uniform_matroid, {"rank"}, set()),
    "partition-matroid": (_partition_matroid, {"blocks", "capacities"}, set()),
    "graphic-matroid": (_graphic_matroid, {"edges"}, set()),
}
"""Each type's reader, its required fields and its optional ones."""


def is_submodular(document: dict[str, Any]) -> bool:
    rows = members(document["values"])
    typed = any(isinstance(row, dict) and str(row.get("type")) in _TYPES for row in rows)
    return typed or document.get("kind") in ("submodular", "subadditive")


def read_submodular(document: dict[str, Any], *, chores: bool) -> Instance:
    agents, rows = agent_rows(document)
    items: Sequence[str] | None = labels(document, "items")
    if items is None:
        if not rows or not isinstance(rows[0], list):
            raise InputError('submodular valuations need "items", the list of the items\' names')
        items = numbered("item", len(rows[0]).bit_length() - 1, 1)
    check_distinct(items, "item")
    check_size(len(agents), len(items))
    read, valuations = _Fields(items, document.get("kind") == "subadditive"), []
    for agent, row in zip(agents, rows, strict=True):
        try:
            valuations.append(_valuation(row, read))
        except InputError as error:
            raise InputError(f"{agent!r}: {error}") from None
    instance = submodular_instance(valuations, agents, items, chores=chores)
    return replace(instance, kind="subadditive") if read.subadditive else instance


def _valuation(row: Any, read: _Fields) -> Valuation:
    if isinstance(row, list):
        return _table(read, row)
    fields = dict(row) if isinstance(row, dict) else {}
    name = str(fields.pop("type", None))
    if name not in _TYPES:
        raise InputError(f'"type" must be one of {", ".join(_TYPES)}')
    reader, required, optional = _TYPES[name]
    if unknown := fields.keys() - required - optional:
        known = " and ".join(sorted(required | optional))
        raise InputError(f"{name} has no field {quoted(min(unknown))}; it takes {known}")
    if missing := required - fields.keys():
        raise InputError(f"{name} needs the field {min(missing)!r}")
    return reader(read, **fields)


def _list(given: Any, field: str) -> list[Any]:
    if not isinstance(given, list):
        raise InputError(f"{field}: expected a list, not {quoted(given)}")
    return given


def _names(given: Any, field: str) -> list[str]:
    if not all(isinstance(name, str) for name in _list(given, field)):
        raise InputError(f"{field}: expected a list of names, not {quoted(given)}")
    return list(map(clean_name, given))
