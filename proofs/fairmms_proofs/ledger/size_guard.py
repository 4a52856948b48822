"""The one guard against sizes whose encoding would fill the memory before a solver saw it."""

from dataclasses import replace

from fairmms.core.errors import InputError
from fairmms_proofs.ledger.claim import Claim, Scope
from fairmms_proofs.workers.sources import sources_of

USUAL_LIMIT = (12, 60)
"""Agents and items, for our own claims. No encoding of fixed size is decided anywhere near it."""


def scope_to_argue(claim: Claim, scope: Scope) -> Scope:
    """Return the scope if it is within the claim's limit, or else a declared one that covers it.

    So any size costs nothing if the claim is proved for all sizes.
    """
    limit, sizes = claim.largest or USUAL_LIMIT, (scope.agents, scope.items)
    declared = claim.scopes_at("deep")
    fits = all(not isinstance(s, int) or s <= most for s, most in zip(sizes, limit, strict=True))
    if scope in declared or fits:
        return scope
    if claim.largest is None and sources_of(claim.argue, ["user"]):
        return scope  # We know nothing of what a user's encoding costs.
    for wider in declared if claim.expected == "proved" else ():
        if wider.agents in ("any", scope.agents) and wider.items in ("any", scope.items):
            narrowed = replace(wider, agents=scope.agents, items=scope.items)
            if scope.ratio in (None, claim.completed(narrowed).ratio):
                return wider
    raise InputError(f"that is too large; it takes at most {limit[0]} agents and {limit[1]} items")
