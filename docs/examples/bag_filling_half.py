"""Bag filling gives half of the maximin share, for any number of agents and goods."""

import random
from itertools import product

import z3

from fairmms import maximin_shares
from fairmms_proofs import kernel
from fairmms_proofs.kernel import agent, b, given, i, item, m, t


# --8<-- [start:algorithm]
def fill_bags(values):
    """Each agent with her bag, in the order in which they leave."""
    shares = [share.lower for share in maximin_shares(values)]
    waiting, goods = list(range(len(values))), list(range(len(values[0])))

    def takers(bag):
        return [a for a in waiting if 2 * sum(values[a][g] for g in bag) >= shares[a]]

    while len(waiting) > 1:
        offers = [[g] for g in goods] + [goods[:size] for size in range(len(goods))]
        bag = next(filter(takers, offers), goods)
        taker = (takers(bag) or waiting)[0]
        yield taker, bag
        waiting.remove(taker)
        goods = [g for g in goods if g not in bag]
    yield waiting[0], goods


# --8<-- [end:algorithm]
# --8<-- [start:model]
value = z3.Function("value", z3.IntSort(), z3.IntSort(), z3.RealSort())
owner = z3.Function("owner", z3.IntSort(), z3.IntSort())  # who gets good t
leaves = z3.Function("leaves", z3.IntSort(), z3.IntSort())  # how many leave before agent i
GOODS = kernel.assume("no value is negative", given(agent(i), item(t), value(i, t) >= 0))
OWNED = kernel.assume("each good goes to an agent", given(item(t), agent(owner(t))))

total = kernel.Summation("total", t, value(i, t))
share = kernel.MaximinShare(total)
worth = kernel.Bundles("worth", owner(t), total, OWNED).worth
content = 2 * worth(t=m, b=i) >= share()
waits = leaves(i) > leaves(owner(t))  # She is still there when good t has gone.
bag = worth(b=owner(t))  # What the bag is worth to her just before good t goes in.

CONTENT = kernel.assume(
    "while goods remain, an agent leaves only with half of her share",
    given(agent(i), item(t), owner(t) != i, z3.Not(waits), content),
)
SMALL = kernel.assume(
    "no bag grows once a waiting agent would take it, and a large good starts a bag",
    given(
        z3.And(agent(i), item(t), waits, share() > 0),
        z3.And(2 * bag < share(), given(2 * value(i, t) >= share(), bag == 0)),
    ),
)
# --8<-- [end:model]

# --8<-- [start:proof]
capped = kernel.Bundles("capped", owner(t), share.capped, OWNED)
CHEAP = kernel.induction(
    "if she ends up short, no other bag takes more than one share of the capped total",
    t,
    given(
        z3.And(agent(i), t <= m),
        z3.And(
            worth() >= 0,
            capped.worth() <= worth(),
            given(z3.Not(content), share() > 0, b != i, capped.worth() <= share()),
        ),
    ),
    using=[GOODS, CONTENT, SMALL],
)
HALF = kernel.lemma(
    "each agent gets half of her share",
    given(agent(i), content),
    CHEAP,
    capped.at_most(share()),
    share.covered_by_capped(GOODS),
)
# --8<-- [end:proof]


# --8<-- [start:runs]
def runs():
    source = random.Random(0)
    sizes = [(1, 3), (2, 7), (3, 2), (3, 14), (4, 9), (5, 24)]
    for (agents, goods), numbers in product(sizes, [(0, 1, 2, 3, 30), (2, 3), range(10)]):
        values = [source.choices(numbers, k=goods) for _ in range(agents)]
        bags = dict(fill_bags(values))
        owners = {g: taker for taker in bags for g in bags[taker]}
        yield share.meaning(values) | {
            "n": agents,
            "m": goods,
            "value": kernel.lookup(values),
            "owner": kernel.lookup([owners[g] for g in range(goods)]),
            "leaves": kernel.lookup([list(bags).index(a) for a in range(agents)]),
        }


CLAIM = kernel.for_all_sizes("bag-filling", "Bag filling gives half of the share.", [HALF], runs)
# --8<-- [end:runs]
