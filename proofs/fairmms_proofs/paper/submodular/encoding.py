"""The inequalities that carry Lemma 3, over all monotone submodular valuations.

Symmetry: the valuation is arbitrary, so goods can be renamed. A partition is therefore taken as
runs of consecutive goods, longest first, and round robin as handing out goods 0, 1, 2, ...
"""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

import z3

from fairmms.algorithms.paper.threshold_round_robin import threshold_round_robin
from fairmms.core.partitions import Partition, partitions
from fairmms.shares import maximin_share
from fairmms.valuations import Coverage, Table, Valuation, multilinear_extension
from fairmms.valuations.subsets import members
from fairmms_proofs.ledger.obligation import Control, Obligation, confirm
from fairmms_proofs.ledger.verdict import Counterexample, braces
from fairmms_proofs.smt.evaluate import Point
from fairmms_proofs.smt.partition import secures
from fairmms_proofs.smt.set_function import SetFunction
from fairmms_proofs.smt.terms import Formula, Term, all_of, any_of, real

SHARE, MEAN, OWN, TOP = z3.Reals("share mean own top")
"""Her share, the extension F(u), her round-robin value, and a cap on single goods."""
_VALID = "the valuation is monotone and submodular"


def covered(agents: int) -> Fraction:
    """Return 1 - (1 - 1/n)^n, the ratio in Lemma 4."""
    return 1 - (1 - Fraction(1, agents)) ** agents


def proportional(ratio: Fraction, share: Term = SHARE) -> Formula:
    """The conclusion of Lemma 4."""
    return real(ratio) * share <= MEAN


TELESCOPED = 2 * OWN + TOP >= MEAN
"""What the telescoping sum comes to."""


def proportionality(agents: int, items: int, ratio: Fraction) -> Iterator[Obligation]:
    """State Lemma 4, once for each shape of her partition."""
    f = SetFunction("f", items)
    known = {_VALID: f.valid(), "F(u) is the mean value": f.uniform_mean(agents) == MEAN}

    def replay(point: Point) -> Counterexample:
        valuation = Table(point.of(f.table))
        mean = multilinear_extension(valuation, [Fraction(1, agents)] * items)
        share = maximin_share(valuation, agents)
        confirm(mean < ratio * share.lower, "the mean value falls short")
        line = f"F(u) is {mean}; the share is {share.lower}, by {braces(*share.partition)}"
        return Counterexample((line,), (tuple(point.of(f.table)),), "submodular")

    beyond = proportional(covered(agents) + Fraction(1, 100))
    for blocks in shapes(agents, items):
        valuation = _coverage(items, len(blocks[0]))
        mean = multilinear_extension(valuation, [Fraction(1, agents)] * items)
        first_goods = Coverage(
            [{0} if any(g in b[:1] for b in blocks) else () for g in range(items)], {0: 1}
        )
        yield Obligation(
            f"F(u) is at least {ratio} of the worst of {braces(*blocks)}",
            {**known, "the partition secures her share": secures(map(f, blocks), SHARE)},
            proportional(ratio),
            Control(beyond, hint=f.pinned(first_goods)) if all(blocks) else Control(MEAN > SHARE),
            samples=[z3.And(f.pinned(valuation), real(mean) == MEAN)],
            replay=replay,
            whole=f.table,
            logic="QF_LRA",
        )


def telescoping(agents: int, items: int) -> Iterator[Obligation]:
    """State the round-robin bound for each place in the order. The others may pick anything."""
    f = SetFunction("f", items)
    known = {
        _VALID: f.valid(),
        "F(u) is the mean value": f.uniform_mean(agents) == MEAN,
        "no single good is above the cap": all_of(f([g]) <= TOP for g in range(items)),
    }
    for place in range(agents):
        picks = range(place, items, agents)
        greedy = all_of(
            f(picks[: turn + 1]) >= f([*picks[:turn], later])
            for turn, pick in enumerate(picks)
            for later in range(pick + 1, items)
            if agents > 1  # On her own she gets everything, in any order.
        )
        only_first = Coverage([{0}] + [()] * (items - 1), {0: 1})
        yield Obligation(
            f"twice the value of the agent in place {place}, and one good, cover F(u)",
            {**known, "she picks greedily": z3.And(greedy, f(picks) == OWN)},
            TELESCOPED,
            Control(2 * OWN >= MEAN if place else OWN < MEAN, hint=f.pinned(only_first)),
            samples=[f.pinned(_as_picked(agents, items, place))],
            whole=f.table,
            logic="QF_LRA",
        )


def removal(agents: int, items: int) -> Iterator[Obligation]:
    """State that, with one agent and any one good gone, some partition still secures the share."""
    f = SetFunction("f", items)
    valid = f.valid()
    for blocks in shapes(agents, items):
        options = {block[0]: block for block in blocks if block}
        kept = [[g for g in range(items) if g != gone] for gone in options]

        def survives(floor: Term, rests: Sequence[list[int]] = kept) -> Formula:
            return all_of(
                any_of(secures(map(f, p), floor) for p in partitions(rest, agents - 1))
                for rest in rests
            )

        yield Obligation(
            f"the worst of {braces(*blocks)} is still secured without one good",
            {_VALID: valid, "the partition secures her share": secures(map(f, blocks), SHARE)},
            survives(SHARE),
            Control(survives(SHARE + 1), hint=all_of(value == 0 for value in f.table)),
            samples=[f.pinned(_coverage(items, len(blocks[0])))],
            whole=f.table,
            logic="QF_LRA",
        )


def shapes(agents: int, items: int) -> list[Partition]:
    """One partition for each way to choose the bundles' sizes.

    >>> shapes(2, 3)
    [((0, 1, 2), ()), ((0, 1), (2,))]
    """
    sizes = {tuple(sorted(map(len, p), reverse=True)) for p in partitions(range(items), agents)}
    return [
        tuple(tuple(range(*ends)) for ends in pairwise([0, *accumulate(each)]))
        for each in sorted(sizes, reverse=True)
    ]


def _coverage(items: int, seed: int) -> Valuation:
    source = random.Random(seed)
    weights = {element: source.randint(1, 9) for element in range(2 * items + 3)}
    return Coverage([set(source.sample(list(weights), 3)) for _ in range(items)], weights)


def _as_picked(agents: int, items: int, place: int) -> Valuation:
    """An agent's valuation, with the goods renamed in the order that the code hands them out."""
    valuations = [_coverage(items, seed) for seed in range(agents)]
    bundles = threshold_round_robin(valuations, [10**6] * agents)
    order = [bundles[turn % agents][turn // agents] for turn in range(items)]
    return Table([valuations[place](order[g] for g in members(s)) for s in range(1 << items)])
