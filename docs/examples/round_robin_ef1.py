"""Round robin gives an EF1 allocation of goods, for any number of agents and goods."""

# --8<-- [start:imports]
import random

import z3

from fairmms.algorithms import round_robin
from fairmms_proofs import kernel
from fairmms_proofs.kernel import agent, g, given, i, in_order, item, j, m, n, t

# --8<-- [end:imports]
# --8<-- [start:model]
value = z3.Function("value", z3.IntSort(), z3.IntSort(), z3.RealSort())
picked = z3.Function("picked", z3.IntSort(), z3.IntSort())  # the good that goes in turn t
turn = kernel.Recursion("turn", t, 0, lambda last: z3.If(last == n - 1, 0, last + 1))
worth = kernel.Summation("worth", t, z3.If(turn() == j, value(i, picked(t)), 0))

GOODS = kernel.assume("no value is negative", given(agent(i), item(t), value(i, picked(t)) >= 0))
GREEDY = kernel.assume(
    "in her turn an agent picks her favourite of the goods that are left",
    given(in_order(0, t, g, m - 1), value(turn(), picked(t)) >= value(turn(), picked(g))),
)
# --8<-- [end:model]

# --8<-- [start:turns]
TURNS = kernel.induction(
    "it is always some agent's turn, and agent t's in the first round",
    t,
    z3.And(agent(turn()), given(t < n, turn() == t)),
)
# --8<-- [end:turns]


# --8<-- [start:invariant]
def wait(who):
    """How many turns pass before hers."""
    return z3.If(who >= turn(), who - turn(), who + n - turn())


lead = worth(j=i) - worth() + z3.If(j < t, value(i, picked(j)), 0)
AHEAD = kernel.induction(
    "she is ahead, and by any good that is left if he picks next",
    t,
    given(
        z3.And(agent(i), agent(j), t <= m),
        z3.And(
            lead >= 0,
            given(j < t, wait(j) < wait(i), in_order(t, g, m - 1), lead >= value(i, picked(g))),
        ),
    ),
    using=[TURNS, GREEDY, GOODS],
)
# --8<-- [end:invariant]

# --8<-- [start:theorem]
EF1 = kernel.lemma(
    "nobody envies a bundle without its first good",
    given(
        z3.And(agent(i), agent(j)),
        worth(t=m, j=i) >= worth(t=m) - z3.If(j < m, value(i, picked(j)), 0),
    ),
    AHEAD,
)


def runs():
    source = random.Random(0)
    for agents, goods in [(1, 3), (2, 7), (3, 2), (4, 13), (8, 30)]:
        values = [[source.randint(0, 9) for _ in range(goods)] for _ in range(agents)]
        bundles = round_robin(values)  # each in the order of its picks
        order = [bundles[time % agents][time // agents] for time in range(goods)]
        assert sorted(order) == list(range(goods))
        yield {
            "n": agents,
            "m": goods,
            "value": kernel.lookup(values),
            "picked": kernel.lookup(order),
        }


CLAIM = kernel.for_all_sizes("round-robin-ef1", "Round robin is EF1 for goods.", [EF1], runs)
# --8<-- [end:theorem]
