"""Confirm that one result meets its guarantee, in polynomial time and without computing a share.

An agent who has `value` has `ratio` times her share exactly when her share is at most
`value / ratio`. That holds for chores too, where both are negative. Each module here looks for a
short proof of such a limit on a share, which we call a certificate.

A check is *sound* if it finds a certificate only for a true limit, and *complete* if it finds one
for every legal run of its algorithm. Soundness is proved for all sizes, by the claims that each
module names. Completeness is argued in each module, and tested.

Nothing here imports from the algorithms or from the searches for shares.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from fairmms.certificates.chores import unavoidable_cost
from fairmms.certificates.goods import find_removal
from fairmms.certificates.submodular import find_base, violation_along
from fairmms.core.decimal_row import DecimalRow
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Instance, Row, value_of
from fairmms.core.phrases import number
from fairmms.core.valuation import Valuation


class CertificationError(RuntimeError):
    """A result of a built-in algorithm failed its check. This is a bug in fairmms."""

    def __str__(self) -> str:
        return f"{super().__str__()}. This is a bug in fairmms; please report it, with the input"


def certify(
    instance: Instance, bundles: Bundles, ratio: Fraction, hints: Mapping[int, Sequence[int]]
) -> None:
    """Confirm that each agent has `ratio` times her maximin share, or raise `CertificationError`.

    Args:
        instance: Goods, chores, or submodular goods.
        bundles: A partition of the items.
        ratio: The guarantee.
        hints: For submodular goods, a set of goods by agent from which to bound her share. A wrong
            hint can make the check fail, but never pass.
    """
    agents = len(instance.agents)
    for agent, (row, bundle) in enumerate(zip(instance.values, bundles, strict=True)):
        name, hint = instance.agents[agent], hints.get(agent, ())
        if is_confirmed(row, bundle, agents, ratio, chores=instance.kind == "chores", hint=hint):
            continue
        # An oracle of the user's may be at fault, since a large one is not tested in advance.
        for picks in (hint, bundle):
            if isinstance(row, Valuation) and (violation := violation_along(row, picks)):
                raise InputError(f"the valuation of {name} is {violation.tell(instance.items)}")
        raise CertificationError(
            f"the result is withheld, because {name} got a bundle worth "
            f"{number(value_of(row, bundle))}, and that could not be confirmed to meet the "
            f"guarantee of {ratio} of her maximin share"
        )


def is_confirmed(
    row: Row | Valuation,
    bundle: Sequence[int],
    agents: int,
    ratio: Fraction,
    *,
    chores: bool = False,
    hint: Sequence[int] = (),
) -> bool:
    """Whether a certificate shows that one agent's bundle is worth `ratio` times her share."""
    if isinstance(row, DecimalRow):
        row = row.wholes  # A ratio does not depend on the unit, and integers are fast.
    limit = value_of(row, bundle) / ratio
    if isinstance(row, Valuation):
        return find_base(row, agents, limit, hint) is not None
    if _total(row) <= agents * limit:
        return True  # No share is above the average. With many items this spares the sorting.
    if chores:
        return -unavoidable_cost(row, agents) <= limit
    return find_removal(row, agents, limit) is not None


def _total(row: Row) -> Number:
    """The sum of a row. Adding the numerators of each denominator first is many times faster."""
    if set(map(type, row)) <= {int}:
        return sum(row)
    numerators: defaultdict[int, int] = defaultdict(int)
    for value in row:
        numerators[value.denominator] += value.numerator
    return sum(Fraction(total, denominator) for denominator, total in numerators.items())
