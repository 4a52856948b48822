"""Sets of goods, submodular valuations, and any one agent's partition, at any size.

An integer stands for a set. `adding(q, g)` is the set `q` with good `g`, `within(q, r)` says that
`q` is a subset of `r`, and `f(i, q)` is agent `i`'s value for `q`.
"""

import z3

from fairmms_proofs.kernel import Recursion, Summation, assume, lemma
from fairmms_proofs.kernel.symbols import agent, b, g, given, i, item, m, q, r, t
from fairmms_proofs.paper.reduction.proof import bundle_of, me, share
from fairmms_proofs.smt.terms import Formula, Term, integer_function, predicate, real_function

empty, adding = z3.Int("empty"), integer_function("adding", 2)
member, within, f = predicate("member", 2), predicate("within", 2), real_function("f", 2)


def gain(held: Term, good: Term, who: Term = me) -> Term:
    """The marginal value of a good to an agent who holds the set `held`."""
    return f(who, adding(held, good)) - f(who, held)


def alone(good: Term, who: Term = me) -> Term:
    """An agent's value for a good on its own."""
    return f(who, adding(empty, good))


def gathered(name: str, wanted: Formula, start: Term = empty) -> Recursion:
    """Define the set `start`, together with those of the first `t` goods that are `wanted`."""
    return Recursion(name, t, start, lambda so_far: z3.If(wanted, adding(so_far, t), so_far))


SETS = assume(
    "the empty set, adding a good, membership and subsets behave as usual",
    z3.And(
        within(empty, q),
        within(q, q),
        member(adding(q, g), g),
        given(within(q, r), within(q, adding(r, g))),
        within(adding(q, g), r) == z3.And(within(q, r), member(r, g)),
    ),
)
SUBMODULAR = assume(
    "the valuations are normalised, monotone and submodular",
    given(
        agent(i),
        z3.And(
            f(i, empty) == 0,
            given(within(q, r), f(i, q) <= f(i, r)),
            given(within(q, r), item(g), gain(r, g, i) <= gain(q, g, i)),
        ),
    ),
)
MONOTONE = lemma(
    "values and marginal values are not negative",
    given(agent(i), z3.And(f(i, q) >= 0, gain(q, g, i) >= 0)),
    [SUBMODULAR(q=empty, r=q), SUBMODULAR(r=adding(q, g)), SETS(r=q)],
)
ADDING_TO_BOTH = lemma(
    "a subset remains a subset when the same good is added to both sets",
    given(within(q, r), z3.And(within(q, adding(r, g)), within(adding(q, g), adding(r, g)))),
    [SETS, SETS(r=adding(r, g)), SETS(q=r)],
)

piece = gathered("piece", bundle_of(t) == b)
PARTITION = assume(
    "some partition of the goods into n bundles secures her share",
    z3.And(given(item(t), agent(bundle_of(t))), given(agent(b), f(me, piece(t=m)) >= share)),
)
positives = Summation("positives", t, z3.If(alone(t, i) > 0, 1, 0))
"""How many of the first `t` goods have a positive value on their own."""
