"""Rebalancing: improve a partition by dividing a few of its bundles afresh."""

import random
from collections.abc import Callable

from fairmms.shares.techniques.bracket import Bracket, Split
from fairmms.shares.techniques.two_way import halve
from fairmms.shares.work import Steps, at_most


def rebalance_pairs(bracket: Bracket) -> Steps:
    """Even out the worst bundle with another, best first, for as long as that helps."""
    return _descend(bracket, list(bracket.split))


def rebalance_groups(bracket: Bracket, solve: Callable[[Bracket], Steps]) -> Steps:
    """Without end, let `solve` divide the worst bundle, a good one and some random others."""
    parts, sign = bracket.parts, bracket.sign
    chance = random.Random(bracket.lower)
    split, allowance = list(bracket.split), 5_000
    while parts > 3:
        if bracket.worst(split) < bracket.lower:
            split = list(bracket.split)
        worths = [sign * sum(bundle) for bundle in split]
        worst, *others = sorted(range(parts), key=worths.__getitem__)
        group = [worst, others.pop(-1 - chance.randrange(2))]
        chance.shuffle(others)
        wanted = chance.randint(12, 34)
        while len(group) < 3 or (len(others) > 1 and sum(len(split[at]) for at in group) < wanted):
            group.append(others.pop())
        pooled = sorted((size for at in group for size in split[at]), reverse=True)
        smaller = Bracket(pooled, len(group), sign)
        yield 50 + len(bracket.sizes) // 10 + parts
        yield from at_most(allowance, solve(smaller))
        if not smaller.closed:
            allowance += allowance // 4
        # An equally good division is taken too: it gives later groups something new.
        if smaller.lower >= worths[worst]:
            for at, bundle in zip(group, smaller.split, strict=True):
                split[at] = bundle
            bracket.offer(split)
            yield from _descend(bracket, split)


def _descend(bracket: Bracket, split: Split) -> Steps:
    """Even out the worst bundle of `split` with another, in place, while that helps."""
    sign = bracket.sign
    worths = [sign * sum(bundle) for bundle in split]
    order = list(range(bracket.parts))
    while not bracket.closed:
        order.sort(key=worths.__getitem__)
        worst = order[0]
        if worths[worst] > bracket.lower:
            bracket.offer(split)
        yield 2 + bracket.parts // 10
        for other in reversed(order):
            if worths[other] - worths[worst] < 2:
                return
            halves = yield from halve(split[worst] + split[other])
            pair = [sign * sum(half) for half in halves]
            if min(pair) > worths[worst]:
                split[worst], split[other] = halves
                worths[worst], worths[other] = pair
                break
