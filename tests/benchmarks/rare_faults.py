"""False claims that few instances break: known limits of good rules, and faults planted in them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import permutations, product


def worth(row, bundle):
    return sum(row[item] for item in bundle)


def best_allocation(values, welfare):
    best = None
    for owners in product(range(len(values)), repeat=len(values[0])):
        utilities = [0] * len(values)
        for item, owner in enumerate(owners):
            utilities[owner] += values[owner][item]
        score = welfare(utilities)
        if best is None or score > best[0]:
            best = score, owners
    return bundles_of(best[1], len(values))


def bundles_of(owners, agents):
    return [[item for item, owner in enumerate(owners) if owner == i] for i in range(agents)]


def leximin(values):
    """Leximin on normalised values, which is not EF1."""
    return best_allocation([[v / (sum(row) or 1) for v in row] for row in values], sorted)


def nash_welfare(values):
    """Maximum Nash welfare, which can give little more than half of a share."""
    return best_allocation(values, lambda us: (sum(u > 0 for u in us), math.prod(filter(None, us))))


def envy_cycles(values, longest=math.inf, resolution=None, rotations=math.inf):
    """Envy-cycle elimination. It is EF1 by default, and each argument plants a fault."""
    agents = range(len(values))
    bundles, worths = [[] for _ in agents], [[0 for _ in agents] for _ in agents]
    margins = [sum(row) / resolution if resolution else 0 for row in values]

    def envier(j):
        return next((i for i in agents if worths[j][i] > worths[i][i] + margins[i]), None)

    for good in range(len(values[0])):
        while (taker := next((j for j in agents if envier(j) is None), None)) is None:
            enviers = [*map(envier, agents)]
            cycle, rotations = cycle_along(enviers), rotations - 1
            if len(cycle) > longest or rotations < 0:
                taker = 0
                break
            for agent, bundle, its_worths in [(enviers[j], bundles[j], worths[j]) for j in cycle]:
                bundles[agent], worths[agent] = bundle, its_worths
        bundles[taker].append(good)
        worths[taker] = [old + row[good] for old, row in zip(worths[taker], values, strict=True)]
    return bundles


def cycle_along(successors):
    trail = [0]
    while successors[trail[-1]] not in trail:
        trail.append(successors[trail[-1]])
    return trail[trail.index(successors[trail[-1]]) :]


def cycles_to_four(values):
    """It overlooks an envy cycle of more than four agents."""
    return envy_cycles(values, longest=4)


def cycles_to_five(values):
    return envy_cycles(values, longest=5)


def cycles_to_nine(values):
    return envy_cycles(values, longest=9)


def small_envy(values):
    """It overlooks envy of less than a five-hundredth of everything."""
    return envy_cycles(values, resolution=500)


def few_rotations(values):
    """It resolves no more than five cycles in all."""
    return envy_cycles(values, rotations=5)


def picking(values, next_agent=None, options=None, price=lambda *_: 1):
    """Agents pick in turn: by default in a round robin, from all that is left."""
    left, bundles, paid = list(range(len(values[0]))), [[] for _ in values], [0] * len(values)
    while left:
        agent = next_agent(paid) if next_agent else paid.index(min(paid))
        item = max(options(agent, left) if options else left, key=values[agent].__getitem__)
        paid[agent] += price(agent, item, left)
        bundles[agent].append(item)
        left.remove(item)
    return bundles


def shortlists(values):
    """A round robin in which each agent ranks only her best ten items, and then takes any."""
    lists = [sorted(range(len(row)), key=row.__getitem__, reverse=True)[:10] for row in values]
    return picking(values, options=lambda i, left: [g for g in lists[i] if g in left] or left[:1])


def shallow_sort(values):
    """Greedy for identical agents, which is EFX. But its quicksort gives up at a depth of ten.

    It fails on the row 1, 2, ..., 13, 1000.
    """
    row = values[0]

    def ranked(goods, depth):
        if len(goods) < 2 or depth == 10:
            return goods
        better = [good for good in goods if row[good] > row[goods[0]]]
        worse = [good for good in goods if row[good] < row[goods[0]]]
        level = [good for good in goods if row[good] == row[goods[0]]]
        return [*ranked(better, depth + 1), *level, *ranked(worse, depth + 1)]

    order = ranked(list(range(len(row))), 0)
    bundles = [[] for _ in values]
    for good in order:
        min(bundles, key=lambda bundle: worth(row, bundle)).append(good)
    return bundles


def short_paths(values):
    """Yankee swap on binary values, which is EF1. It crashes on a path of over ten agents."""
    owners, playing, path = {}, list(range(len(values))), [None] * 10

    def gains(agent, seen, depth):
        path[depth] = agent
        liked = [good for good, value in enumerate(values[agent]) if value]
        for good in sorted(liked, key=owners.__contains__):
            if good not in seen and owners.get(good) != agent:
                seen.add(good)
                if good not in owners or gains(owners[good], seen, depth + 1):
                    owners[good] = agent
                    return True
        return False

    while playing:
        playing = [agent for agent in playing if gains(agent, set(), 0)]
    return bundles_of([owners.get(good, 0) for good in range(len(values[0]))], len(values))


def trading(values, longest, pointing):
    """Chores go to an agent who envies nobody. If there is none, a cycle trades its bundles."""
    agents, bundles = range(len(values)), [[] for _ in values]
    for chore in range(len(values[0])):
        while True:
            sees = [[worth(row, bundle) for bundle in bundles] for row in values]
            if takers := [i for i in agents if sees[i][i] == max(sees[i])]:
                break
            wanted = [pointing(row, row[i]) for i, row in enumerate(sees)]
            if len(cycle := cycle_along(wanted)) > longest:
                break
            bundles = [bundles[wanted[i] if i in cycle else i] for i in agents]
        bundles[(takers or [0])[0]].append(chore)
    return bundles


def any_cycle(values):
    """It trades along any envy cycle, where only a cycle of favourites keeps EF1 for chores."""
    return trading(values, math.inf, lambda row, own: [v > own for v in row].index(True))


def trades_to_five(values):
    """It trades along a cycle of favourites, unless that has more than five agents."""
    return trading(values, 5, lambda row, _: row.index(max(row)))


def near_ties(values):
    """A round robin that takes the first chore within 1% of the cheapest."""

    def nearly_cheapest(agent, left):
        cheapest = max(values[agent][chore] for chore in left)
        return [next(chore for chore in left if 100 * values[agent][chore] >= 101 * cheapest)]

    return picking(values, options=nearly_cheapest)


def by_weight(paid):
    """Whose turn it is, for the weights 1, 2, 3 and so on. This sequence is weighted EF1."""
    return min(range(len(paid)), key=lambda agent: Fraction(paid[agent], agent + 1))


def free_crumbs(values):
    """A pick is free if everyone else values it below a tenth of her best good."""

    def price(agent, good, left):
        others = (row for other, row in enumerate(values) if other != agent)
        return not all(10 * row[good] < max(row[g] for g in left) for row in others)

    return picking(values, by_weight, price=price)


def dear_prizes(values):
    """After the first six picks, a good that is everyone's sole favourite costs two turns."""

    def price(_, good, left):
        is_prize = all(row[good] > row[g] for row in values for g in left if g != good)
        return 1 + (is_prize and len(left) <= len(values[0]) - 6)

    return picking(values, by_weight, price=price)


def rounded_bids(values):
    """Each good goes to the highest bid, which is Pareto optimal. But bids are whole per cents."""
    bids = [[math.ceil(100 * Fraction(v) / (sum(row) or 1)) for v in row] for row in values]
    bundles = [[] for _ in values]
    for good, offers in enumerate(zip(*bids, strict=True)):
        highest = (bundles[i] for i, offer in enumerate(offers) if offer == max(offers))
        min(highest, key=len).append(good)
    return bundles


def round_robin(values):
    return picking(values)


def some_pair_is_content(values, bundles):
    """Not everyone envies all who picked before her."""
    for earlier, later in permutations(range(len(values)), 2):
        row = values[later]
        if earlier < later and worth(row, bundles[later]) >= worth(row, bundles[earlier]):
            return True
    return False


def keeps_its_welfare(values, bundles):
    """The welfare is at least 5/8 of the best, where each agent's values add up to 1."""
    rows = [[v / sum(row) for v in row] for row in values if all(row)]
    if len(rows) < len(values):
        return True
    return sum(map(worth, rows, bundles)) >= sum(map(max, *rows)) * Fraction(5, 8)


def is_ef1(values, bundles):
    return all(
        worth(row, own) >= worth(row, other) - max(row[good] for good in other)
        for row, own in zip(values, bundles, strict=True)
        for other in filter(None, bundles)
    )


def slight_envy(values):
    return envy_cycles(values, resolution=200)


def cycles_to_three(values):
    return envy_cycles(values, longest=3)


def spends_100_points(values):
    return all(sum(row) == 100 for row in values)


@dataclass(frozen=True)
class Claim:
    function: Callable | str
    agents: int
    items: int
    claim: Callable | str = "ef1"
    ratio: str | None = None
    flags: dict = field(default_factory=dict)
    assume: Callable | None = None
    limit: int = 10


CHORES, WEIGHTS = {"chores": True}, {"weights": "1,2,3,4"}
CLAIMS = [
    Claim(leximin, 3, 4),
    Claim(cycles_to_four, 5, 10),
    Claim(cycles_to_five, 6, 12),
    Claim(cycles_to_nine, 10, 20, limit=60),
    Claim(nash_welfare, 3, 5, "mms", "3/5", limit=60),
    Claim(small_envy, 4, 9),
    Claim(few_rotations, 4, 12),
    Claim(shortlists, 4, 16),
    Claim(shallow_sort, 3, 14, "efx", flags={"identical": True}),
    Claim(short_paths, 12, 14, flags={"binary": True}),
    Claim(rounded_bids, 3, 6, "pareto"),
    Claim(any_cycle, 3, 6, flags=CHORES),
    Claim(trades_to_five, 6, 13, flags=CHORES),
    Claim(near_ties, 4, 9, flags=CHORES),
    Claim(free_crumbs, 4, 10, flags=WEIGHTS),
    Claim(dear_prizes, 4, 14, flags=WEIGHTS),
    Claim(round_robin, 7, 14, some_pair_is_content),
    Claim(picking, 5, 10, keeps_its_welfare),
    Claim(slight_envy, 4, 9, is_ef1),
    Claim(cycles_to_three, 4, 8, assume=spends_100_points),
]
