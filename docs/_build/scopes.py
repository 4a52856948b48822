"""Scopes in a few characters, and how far they reach."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from fairmms_proofs import Scope

TIMES = "\N{MULTIPLICATION SIGN}"
Reach: TypeAlias = Literal["all", "items", "fixed", "none"]
REACHES: dict[Reach, str] = {
    "all": "no limit on size",
    "items": "fixed numbers of agents",
    "fixed": "fixed numbers of agents and items",
    "none": "no current proof",
}
"""The widest first."""


def short(scope: Scope) -> str:
    """Write a scope as agents by items, without the ratio."""
    if scope.items is None or scope.agents == "any":
        return str(Scope(scope.agents, scope.items))
    return f"{scope.agents}{TIMES}{scope.items}"


def reach(*scopes: Scope) -> Reach:
    """Return the reach of the widest of the scopes."""
    if any(scope.agents in ("any", None) for scope in scopes):
        return "all"
    return "items" if any(s.items == "any" for s in scopes) else "fixed" if scopes else "none"


def largest(scopes: Sequence[Scope]) -> list[Scope]:
    """Keep the scopes of the widest reach.

    Of fixed sizes, keep only the one with most items for each number of agents.
    """
    widest = [scope for scope in scopes if reach(scope) == reach(*scopes)]
    if reach(*scopes) == "fixed":
        return list({s.n: s for s in sorted(widest, key=lambda s: (s.n, s.m))}.values())
    return widest
