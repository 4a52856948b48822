"""Forbidden pairs and a cap: from `--forbid`, and from fairpyx's JSON."""

import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import quoted
from fairmms.formats.cells import clean_name
from fairmms.formats.json_text import members
from fairmms.inputs.unchecked_table import UncheckedTable, warn

_CONSTRAINT = re.compile("(?i)capacit|conflict|weight|entitlement|categor|constraint|quota")


def with_forbidden(table: UncheckedTable, pairs: Sequence[str]) -> UncheckedTable:
    """Add each pair `agent:item`. Either name may have a colon of its own."""
    forbidden = set(table.forbidden)
    for pair in [pairs] if isinstance(pairs, str) else pairs:
        colons = [at for at, letter in enumerate(pair) if letter == ":"]
        splits = [(clean_name(pair[:at]), clean_name(pair[at + 1 :])) for at in colons]
        known = [(agent, item) for agent, item in splits if agent in table.agents]
        if not splits:
            raise InputError(f"--forbid takes AGENT:ITEM, not {quoted(pair)}")
        if not known:
            raise _unknown(f"--forbid {pair}", "agent", splits[0][0], table.agents)
        if not (found := [(agent, item) for agent, item in known if item in table.items]):
            raise _unknown(f"--forbid {pair}", "item", known[0][1], table.items)
        forbidden.add(found[0])
    return replace(table, forbidden=forbidden)


def with_constraints(
    table: UncheckedTable, document: dict[str, Any], *, asked: bool
) -> tuple[UncheckedTable, int | None]:
    """The table with the document's conflicts, and its common capacity, if they are `asked` for.

    Those of a table that we wrote, which says `constrained`, are always taken.
    """
    if not asked and not document.get("constrained"):
        readable = document.get("agent_conflicts") or document.get("agent_capacities")
        advice = "; --constraints takes conflicts and a common capacity" if readable else ""
        tell_unread(document, (), advice)
        return table, None
    cap = _common_capacity(document.get("agent_capacities"), len(table.agents))
    tell_unread(document, ["agent_conflicts", "agent_capacities"] if cap else ["agent_conflicts"])
    conflicts = _conflicts(document.get("agent_conflicts") or {}, table)
    return replace(table, forbidden={*table.forbidden, *conflicts}), cap


def tell_unread(document: dict[str, Any], read: Collection[str], advice: str = "") -> None:
    """Warn of the document's constraints that are not among those `read`."""
    keys = [key for key, given in document.items() if given and _CONSTRAINT.search(key)]
    if unread := ", ".join(key for key in keys if key not in read):
        freedom = "" if read else ", and any agent may get any items"
        warn(f"not modelled, and left out: {unread}; each item goes to one agent{freedom}{advice}")


def _common_capacity(given: Any, agents: int) -> int | None:
    """The capacity that every agent has, or `None` if they have none, or different ones."""
    if given is None:
        return None
    capacities = list(members(given)) if isinstance(given, list | dict) else [given] * agents
    for capacity in capacities:
        if not re.fullmatch(r"\d{1,9}(\.0*)?", str(capacity)):
            raise InputError(f'"agent_capacities": {quoted(capacity)} is not a whole number')
    distinct = {int(str(capacity).partition(".")[0]) for capacity in capacities}
    if distinct == {0}:
        raise InputError('"agent_capacities": with a capacity of 0, nobody can get an item')
    return distinct.pop() if len(distinct) == 1 and len(capacities) >= agents else None


def _conflicts(given: Any, table: UncheckedTable) -> Iterator[tuple[Hashable, Hashable]]:
    """Yield each pair of an agent and an item that `agent_conflicts` forbids.

    As in fairpyx, an agent or an item goes by its name, or else by its position from 0.
    """
    if not isinstance(given, list | dict) or not all(isinstance(v, list) for v in members(given)):
        raise InputError('"agent_conflicts" must give a list of items for each agent')
    agents, items = _lookup(table.agents), _lookup(table.items)
    for agent, listed in given.items() if isinstance(given, dict) else enumerate(given):
        if str(agent) not in agents:
            raise _unknown('"agent_conflicts"', "agent", agent, table.agents)
        for item in (clean_name(str(item)) for item in listed):
            if item not in items:
                raise _unknown('"agent_conflicts"', "item", item, table.items)
            yield agents[str(agent)], items[item]


def _lookup(names: Sequence[Hashable]) -> dict[str, Hashable]:
    """Map each name's text to the name, and its position too unless some name is a number."""
    is_numeric = any(str(name).isdecimal() for name in names)
    positions = {} if is_numeric else {str(at): name for at, name in enumerate(names)}
    return positions | {str(name): name for name in names}


def _unknown(source: str, noun: str, name: object, names: Sequence[Hashable]) -> InputError:
    listed = ", ".join(map(quoted, names[:5])) + ", ..." * (len(names) > 5)
    return InputError(f"{source}: there is no {noun} {quoted(name)}; the {noun}s are {listed}")
