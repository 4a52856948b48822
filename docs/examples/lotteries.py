"""Three ways to pick in turn, and a rule on bundles."""

import random

import fairmms


def pick(values, order):
    """The agents of `order` take their best remaining goods, and the order repeats."""
    left = list(range(len(values[0])))
    bundles = [[] for _ in values]
    for turn in range(len(left)):
        agent = order[turn % len(order)]
        good = max(left, key=lambda good: values[agent][good])
        left.remove(good)
        bundles[agent].append(good)
    return bundles


def random_order(values):
    """Round robin, in an order that is drawn at random."""
    return pick(values, random.sample(range(len(values)), len(values)))


def coin_toss(values):
    """The same for two agents, written as a lottery."""
    return fairmms.Lottery([(1 / 2, pick(values, [0, 1])), (1 / 2, pick(values, [1, 0]))])


def pick_once(values):
    """Everyone picks once, and the last agent takes the rest."""
    agents = list(range(len(values)))
    return pick(values, agents + agents[-1:] * len(values[0]))


def unmixed(bundle):
    """Goods 0 to 2 are of one kind, and the others of another. No bundle may have both."""
    return len({good < 3 for good in bundle}) <= 1
