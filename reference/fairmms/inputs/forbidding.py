"""Forbidden pairs that are given in Python."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.core.instance import Instance
from fairmms.core.valuation import Valuation
from fairmms.inputs.allocations import as_bundles


def forbidding(instance: Instance, forbid: Any) -> Instance:
    """The instance with more forbidden pairs, each of which counts 0.

    `forbid` holds pairs `(agent, item)`, or maps agents to lists of items, by label or by index.

    >>> forbidding(Instance([[3, 1]], ("Ann",), ("x", "y"), "goods"), [("Ann", "x")]).values
    ((0, 1),)
    """
    by_agent = forbid if isinstance(forbid, Mapping) else _by_agent(forbid)
    if not by_agent:
        return instance
    try:
        barred = as_bundles(by_agent, instance)
    except InputError as error:
        raise InputError(f"cannot use the forbidden pairs: {error}") from None
    rows = []
    for row, items in zip(instance.values, map(set, barred), strict=True):
        if isinstance(row, Valuation):
            raise InputError("forbidden pairs need additive values, not value oracles")
        rows.append(tuple(0 if g in items else v for g, v in enumerate(row)) if items else row)
    pairs = {(agent, item) for agent, items in enumerate(barred) for item in items}
    return replace(instance, values=tuple(rows), forbidden=instance.forbidden | pairs)


def _by_agent(pairs: Any) -> dict[Any, list[Any]]:
    by_agent: dict[Any, list[Any]] = {}
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        pairs = [] if pairs is None else [pairs]
    for pair in pairs:
        if isinstance(pair, str) or not isinstance(pair, Sequence) or len(pair) != 2:
            raise InputError(f"forbid takes a list of pairs (agent, item), not {quoted(pair)}")
        if pair[1] not in by_agent.setdefault(pair[0], []):
            by_agent[pair[0]].append(pair[1])
    return by_agent
