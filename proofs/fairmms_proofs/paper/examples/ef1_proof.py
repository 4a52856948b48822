"""Example B.1 for every n: identical agents, n goods worth 1, and then n - 1 goods worth n.

Agent 0 gets one small good, and each other agent one good of each size. Her partition puts all
small goods together, and each large one alone.
"""

from collections.abc import Iterator

import z3

from fairmms.fairness import ef1_violation
from fairmms.shares import maximin_share
from fairmms_proofs.kernel import Summation, assume, induction, lemma
from fairmms_proofs.kernel.symbols import agent, b, given, i, m, n, t
from fairmms_proofs.smt.evaluate import Meaning

SIZE = assume("there are 2n - 1 goods", z3.And(n >= 1, m == 2 * n - 1))
_value = z3.If(t < n, 1, n)
given_to = Summation("given_to", t, z3.If(z3.If(t < n, t, t - n + 1) == b, _value, 0))
split_into = Summation("split_into", t, z3.If(z3.If(t < n, 0, t - n + 1) == b, _value, 0))

_large = z3.If(z3.And(b >= 1, n + b <= t), n, 0)
_BUNDLES = induction(
    "each bundle of the allocation and of her partition has the value that the example says",
    t,
    given(
        agent(b),
        z3.And(
            given_to() == z3.If(b < t, 1, 0) + _large,
            split_into() == z3.If(b == 0, z3.If(t < n, t, n), _large),
        ),
    ),
    base=[given_to.start, split_into.start],
    step=[given_to.step, split_into.step],
)
EF1 = lemma(
    "nobody envies a bundle without its best good",
    given(agent(i), agent(b), given_to(t=m, b=i) >= given_to(t=m) - z3.If(b == 0, 1, n)),
    [_BUNDLES(t=m), _BUNDLES(t=m, b=i)],
    SIZE,
)
UNFAIR = lemma(
    "agent 0 has 1, and every bundle of her partition is worth n",
    z3.And(given_to(t=m, b=0) == 1, given(agent(b), split_into(t=m) == n)),
    [_BUNDLES(t=m), _BUNDLES(t=m, b=0)],
    SIZE,
)


def real_examples() -> Iterator[Meaning]:
    """Yield a few sizes, after confirming the example at each with the shipped code."""
    for agents in (1, 2, 3, 5):
        row = [1] * agents + [agents] * (agents - 1)
        bundles = [[0], *([other, agents + other - 1] for other in range(1, agents))]
        assert ef1_violation([row] * agents, bundles) is None
        assert maximin_share(row, agents).lower == agents
        yield {"n": agents, "m": len(row)}
