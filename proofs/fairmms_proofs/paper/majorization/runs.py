"""Cases for the proofs of Proposition 1 and Claim 3, in their symbols."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fairmms.core.exact import Number
from fairmms.majorization import majorization_violation
from fairmms_proofs.kernel import lookup
from fairmms_proofs.ledger.obligation import confirm
from fairmms_proofs.paper.envy_graph.runs import MANY, real_runs
from fairmms_proofs.paper.sampling import random_row
from fairmms_proofs.smt.evaluate import Meaning


def real_transfers() -> Iterator[Meaning]:
    """Yield random transfers between two entries, each confirmed by the shipped test."""
    source = random.Random(0)
    for length in range(2, MANY + 1):
        old = random_row(source, length)
        one, other = source.sample(range(length), 2)
        moved = (old[one] - old[other]) * Fraction(source.randint(0, 5), 5)
        new = list(old)
        new[one] -= moved
        new[other] += moved
        confirm(majorization_violation(old, new) is None, "the shipped test finds majorization")
        lists = {"old": lookup(old), "new": lookup(new), "one": one, "other": other}
        yield {"n": length, "m": 0, **lists, **_selection(old, source)}


def real_rivals() -> Iterator[Meaning]:
    """Yield runs of the shipped code, each with a random partition of her large goods."""
    source = random.Random(0)
    for run in real_runs(MANY):
        agents, row = run["n"], [run["value"](run["me"], rank) for rank in range(run["m"])]
        final = sum(value for rank, value in enumerate(row) if run["assigned"](rank) == run["me"])
        large = [value for value in row if 2 * value > final]
        rival = source.choices(range(agents), k=len(row))
        sums = [sum(v for g, v in enumerate(large) if rival[g] == b) for b in range(agents)]
        yield {**run, "count": len(large), "rival": lookup(rival), **_selection(sums, source)}


def _selection(upper: Sequence[Number], source: random.Random) -> Meaning:
    """Draw a k, and mark the k largest entries of `upper` as `top` and any k places as `chosen`."""
    places, count = range(len(upper)), source.randint(1, len(upper))
    top = sorted(places, key=upper.__getitem__)[-count:]
    chosen = source.sample(places, count)
    return {"top": top.__contains__, "chosen": chosen.__contains__, "level": upper[top[0]]}
