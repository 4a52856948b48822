"""Seeded calls of the shipped checks, in the symbols of their proofs.

A check that accepts too much shows only near the edge of what it should accept. So each bundle is
tried at the most demanding limit that the check accepts for it, which is found by bisection.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from fairmms.certificates import is_confirmed
from fairmms.certificates.goods import Removal, find_removal
from fairmms.certificates.submodular import find_base
from fairmms.core.exact import Number
from fairmms.core.instance import Row, value_of
from fairmms.core.valuation import Valuation
from fairmms_proofs.kernel import lookup
from fairmms_proofs.paper.reduction.runs import ordered_instance
from fairmms_proofs.paper.sampling import UNITS, partition_of, random_row
from fairmms_proofs.paper.submodular.runs import random_valuation, set_functions
from fairmms_proofs.smt.evaluate import Meaning

_BISECTIONS = 20
_SIZES = [(n, m) for n in range(1, 6) for m in (n // 2, n + 1, 2 * n - 1, 2 * n + 1, 3 * n)]


def real_additive_checks(*, chores: bool, leniency: Number = 0) -> Iterator[Meaning]:
    """Yield runs of the check for goods or chores. With `leniency`, it is asked a looser limit."""
    source = random.Random(0)
    for agents, items in [*_SIZES, *_SIZES, (70, 100), (70, 141), (2, 70)]:
        # Items of like size, and a few huge ones, make the average a poor bound.
        floor, unit = source.choice([0, 4, 1000]), source.choice(UNITS) * (-1 if chores else 1)
        sizes = [size + floor for size in random_row(source, items)]
        huge = source.choice([0, agents // 3, agents // 2])
        row = [unit * size * (9 if rank < huge else 1) for rank, size in enumerate(sizes)]
        source.shuffle(row)
        bundle = source.sample(range(items), (items + 1) // 2)
        instance = {
            **ordered_instance([row] * agents, chores, me=0),
            "owner": lookup([int(item not in bundle) for item in range(items)]),
            "i": [0],  # The check reads her row alone.
        }
        check = partial(is_confirmed, row, bundle, agents, chores=chores)
        answer = _at_the_edge(check, row, bundle, leniency)
        certificate = _chores_certificate if chores else _goods_certificate
        yield {**instance, **answer, **certificate(row, agents, answer["limit"])}


def real_submodular_checks(*, leniency: Number = 0) -> Iterator[Meaning]:
    """Yield runs of the check for submodular goods, with hints of random sizes."""
    source = random.Random(0)
    for agents, items in [size for size in _SIZES if size[1]]:
        valuation, goods = random_valuation(source, items), range(items)
        bundle = source.sample(goods, (items + 1) // 2)
        hint = source.sample(goods, source.randint(0, items // agents))
        check = partial(is_confirmed, valuation, bundle, agents, hint=hint)
        answer = _at_the_edge(check, valuation, bundle, leniency)
        bundle_of, share = partition_of(valuation, agents)
        yield {
            **set_functions([valuation] * agents, source),
            **answer,
            "me": 0,
            "i": [0],
            "share": share,
            "bundle_of": lookup(bundle_of),
            "her_goods": frozenset(bundle),
            "base": find_base(valuation, agents, answer["limit"], hint) or frozenset(),
        }


def _at_the_edge(
    check: Callable[[Fraction], bool], row: Row | Valuation, bundle: Sequence[int], leniency: Number
) -> Meaning:
    """Bisect for the lowest limit that the check accepts, and give its ratio and the answer."""
    worth = value_of(row, bundle)
    if not worth:
        return {"ratio": 1, "limit": 0, "accepted": check(Fraction(1))}

    def accepts(limit: Fraction) -> bool:
        return check(worth / (limit + leniency * abs(limit)))

    refused, accepted = sorted([Fraction(0), Fraction(2 * value_of(row, range(len(row))))])
    for _ in range(_BISECTIONS):
        middle = (refused + accepted) / 2
        refused, accepted = (refused, middle) if accepts(middle) else (middle, accepted)
    limit = accepted or refused  # A limit of 0 has no ratio.
    return {"ratio": worth / limit, "limit": limit, "accepted": accepts(limit)}


def _goods_certificate(row: Row, agents: int, limit: Number) -> Meaning:
    removal = find_removal(row, agents, limit) or Removal(singles=0, pairs=0)
    return {"lone": removal.singles, "pairs": removal.pairs}


def _chores_certificate(row: Row, agents: int, limit: Number) -> Meaning:
    """Find the rank that explains the cost which the check returns, or -1 if none does."""
    values = sorted(row)
    for rank in range(agents, len(values)):
        has_partner = rank < 2 * agents
        pair_fits = has_partner and values[rank] + values[2 * agents - 1 - rank] > limit
        if 3 * values[rank] <= limit and not pair_fits:
            return {"crowded": rank}
    return {"crowded": -1}
