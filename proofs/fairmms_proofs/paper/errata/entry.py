"""The declaration of an erratum."""

from collections.abc import Callable

from fairmms_proofs.ledger.claim import Argument, Category, Claim, Scope, sizes
from fairmms_proofs.ledger.obligation import Computation, Obligation

_OPENINGS: dict[Category, str] = {
    "error": "An error that matters.",
    "slip": "A slip in one step of a proof.",
    "pitfall": "A pitfall for implementers, not an error in the paper.",
}


def erratum(
    category: Category,
    name: str,
    statement: str,
    encode: Callable[[Scope], Obligation | Computation],
    size: str | None = None,
    *,
    where: str,
    stands: str,
    repair: str,
    formerly: str | None = None,
) -> Claim:
    """Declare a claim that is expected to be refuted at `size`.

    Its encoding may look at a part of the scope only, so at no size can it come out as proved.
    `where` is shown beside "refuted", so it never names a true statement alone. `stands` says
    what of the paper remains true.
    """
    return Claim(
        name,
        statement,
        lambda scope: Argument([encode(scope)], special_case=True),
        {"quick": sizes(size) if size else [Scope()]},
        [where],
        expected="refuted",
        repair=repair,
        category=category,
        note=f"{_OPENINGS[category]} {stands}",
        former_names=[formerly] if formerly else (),
    )
