from fractions import Fraction
from itertools import permutations

from fairmms import Lottery


def take_turns(values, order):
    left = list(range(len(values[0])))
    bundles = [[] for _ in values]
    for turn in range(len(left)):
        agent = order[turn % len(order)]
        best = max(left, key=lambda good: values[agent][good])
        left.remove(best)
        bundles[agent].append(best)
    return bundles


def random_order(values):
    """Round robin, with every order of the agents equally likely."""
    orders = list(permutations(range(len(values))))
    return Lottery([(Fraction(1, len(orders)), take_turns(values, order)) for order in orders])
