"""Lemma 3 at any size, for any constant up to n/(3n-2), with no multilinear extension.

Algorithm 4 runs Algorithm 3 again and again, so each symbol has the number `k` of the run. Agent
`i` needs `bar(i, k)`, the constant times her threshold, and gets `bundle(i, k)`. The goods go in
the order `handed(k, t)`, each to `taker(k, t)`. The first `singles(k)` go singly; then `waiting(k)`
agents take turns.

Suppose that she ends below her share, and call the difference her shortfall, or `gap`. Charge each
good what it would add to her bundle, and a single good the whole gap. Each bundle of her partition
is then charged at least the gap. But a good that another agent picks adds at most what her own last
pick did, or at most her bar if she has not picked yet.
"""

from functools import partial

import z3

from fairmms_proofs.kernel import (
    SIZES,
    Definition,
    Fact,
    Recursion,
    Summation,
    assume,
    induction,
    lemma,
)
from fairmms_proofs.kernel.sums import Heaps, permutes, product, reordered
from fairmms_proofs.kernel.symbols import agent, b, g, given, i, in_order, item, k, m, n, t
from fairmms_proofs.paper.reduction.proof import ME, bundle_of, me, share
from fairmms_proofs.paper.submodular.model import (
    ADDING_TO_BOTH,
    MONOTONE,
    PARTITION,
    SETS,
    SUBMODULAR,
    adding,
    alone,
    empty,
    f,
    gain,
    gathered,
    member,
    piece,
    within,
)
from fairmms_proofs.smt.terms import Term, integer_function, predicate, real_function

last, constant = z3.Int("last"), z3.Real("constant")
bar, bundle, waits = real_function("bar", 2), integer_function("bundle", 2), predicate("waits", 2)
handed, handed_at = integer_function("handed", 2), integer_function("handed_at", 2)
singles, waiting = integer_function("singles", 1), integer_function("waiting", 1)
single, place = integer_function("single", 2), integer_function("place", 2)
taker = integer_function("taker", 2)
is_run = in_order(0, k, last)
order, time_of = partial(handed, k), partial(handed_at, k)

HANDS_OUT = assume("each good is handed out once", given(is_run, item(t), permutes(order, time_of)))
TAKES = assume(
    "each good is handed to an agent, and a bundle has just the goods handed to its agent",
    given(
        z3.And(is_run, item(t)),
        z3.And(
            agent(taker(k, t)),
            given(agent(i), member(bundle(i, k), order(t)) == (taker(k, t) == i)),
        ),
    ),
)
_owner = taker(k, time_of(g))
ALLOCATES = lemma(
    "the bundles of each run form a partition of the goods",
    given(
        z3.And(is_run, item(g)),
        z3.And(agent(_owner), given(agent(i), member(bundle(i, k), g) == (_owner == i))),
    ),
    [TAKES(t=time_of(g)), HANDS_OUT(t=g)],
)
SERVED = assume(
    "an agent who takes no turns has a single good that meets her bar, or needs nothing",
    given(
        z3.And(is_run, agent(i), z3.Not(waits(i, k)), bar(i, k) > 0),
        z3.And(member(bundle(i, k), single(i, k)), alone(single(i, k), i) >= bar(i, k)),
    ),
)
WAITS = assume(
    "one agent leaves with each single good, and no remaining good meets a remaining agent's bar",
    given(
        z3.And(is_run, agent(i), waits(i, k)),
        z3.And(
            in_order(0, singles(k), m),
            in_order(1, waiting(k), n - singles(k)),
            given(in_order(singles(k), t, m - 1), alone(order(t), i) < bar(i, k)),
        ),
    ),
)

_playing, _rivals = z3.And(is_run, waits(me, k)), waiting(k) - 1
ahead = Recursion(
    "ahead",
    t,
    place(me, k),
    lambda turns: z3.If(t < singles(k), turns, z3.If(turns == 0, _rivals, turns - 1)),
)
"""How many rivals pick before her next turn."""
her_turn = Definition("her_turn", z3.And(t >= singles(k), ahead() == 0))()
mine = Recursion("mine", t, empty, lambda held: z3.If(her_turn, adding(held, order(t)), held))
margin = Recursion(
    "margin", t, bar(me, k), lambda before: z3.If(her_turn, gain(mine(), order(t)), before)
)
"""What her last pick added."""
PLACE = assume(
    "she has a place in the order of turns", given(_playing, in_order(0, place(me, k), _rivals))
)
GREEDY = assume(
    "in each of her turns she picks a good with the greatest marginal value",
    given(
        z3.And(_playing, her_turn, in_order(0, t, g, m - 1)),
        z3.And(member(bundle(me, k), order(t)), gain(mine(), order(g)) <= gain(mine(), order(t))),
    ),
)

_final = bundle(me, k)
_own = f(me, _final)
_gap, _short = share - _own, z3.And(is_run, _own < bar(me, k))

SHORT = lemma(
    "an agent who misses her bar has taken turns",
    given(is_run, agent(i), f(i, bundle(i, k)) < bar(i, k), z3.And(waits(i, k), bar(i, k) > 0)),
    [SERVED, MONOTONE(q=bundle(i, k)), SETS(q=bundle(i, k))],
    SETS(q=empty, r=bundle(i, k), g=single(i, k)),
    SUBMODULAR(q=adding(empty, single(i, k)), r=bundle(i, k)),
)
TURNS = induction(
    "she keeps her picks, and no remaining good has a greater marginal value than "
    "her last pick had",
    t,
    given(
        _short,
        t <= m,
        z3.And(
            z3.And(within(mine(), _final), in_order(0, ahead(), _rivals), margin() >= 0),
            given(g >= singles(k), in_order(t, g, m - 1), gain(mine(), order(g)) <= margin()),
        ),
    ),
    base=[
        [mine.start, ahead.start, margin.start, SHORT(i=me), PLACE, WAITS(i=me, t=g)],
        [SETS(q=_final), SUBMODULAR(i=me), ME],
    ],
    step=[
        [mine.step, ahead.step, margin.step, SHORT(i=me), GREEDY, GREEDY(g=t), HANDS_OUT(t=g), ME],
        [SETS(q=mine(), r=held, g=order(t)) for held in (_final, mine())],
        SUBMODULAR(i=me, q=mine(), r=adding(mine(), order(t)), g=order(g)),
        MONOTONE(i=me, q=mine(), g=order(t)),
    ],
)
LOST = lemma(
    "another agent's pick is charged at most what her last pick added, and her own picks nothing",
    given(
        _short,
        in_order(singles(k), t, m - 1),
        gain(_final, order(t)) <= z3.If(her_turn, 0, margin()),
    ),
    [TURNS(g=t), SHORT(i=me), WAITS(i=me), GREEDY(g=t), HANDS_OUT, ME],
    [SETS(q=_final, r=_final, g=order(t)), SUBMODULAR(i=me, q=mine(), r=_final, g=order(t))],
    SUBMODULAR(i=me, q=adding(_final, order(t)), r=_final),
)


def _charge(good: Term, time: Term) -> Term:
    return z3.If(time < singles(k), _gap, gain(_final, good))


charges = Summation("charges", t, _charge(t, time_of(t)))
charges_in_turn = Summation("charges_in_turn", t, _charge(order(t), t))
_allowed = _rivals * (bar(me, k) + f(me, mine())) - ahead() * margin()
_later = z3.substitute(_allowed, (t, t + 1))


def _if_next(turns: Term, new_margin: Term, added: Term, freed: Term) -> Fact:
    """Prove one case of `_NEXT`. Solvers substitute into products only from plain equations."""
    state = [ahead(t=t + 1) == turns, margin(t=t + 1) == new_margin]
    state.append(f(me, mine(t=t + 1)) == f(me, mine()) + added)
    return lemma(
        "the bound on the charges changes by a known amount with one more good",
        given(*state, _later == _allowed + freed),
    )


_pick = gain(mine(), order(t))
_NEXT = lemma(
    "each pick by another agent raises the bound on the charges by what her last pick added",
    given(t >= 0, _later == _allowed + z3.If(z3.Or(t < singles(k), her_turn), 0, margin())),
    [mine.step, ahead.step, margin.step],
    [_if_next(ahead(), margin(), 0, 0), _if_next(ahead() - 1, margin(), 0, margin())],
    _if_next(_rivals, _pick, _pick, ahead() * margin()),
    lemma(
        "when it is her turn, no charge is set aside for picks before hers",
        given(ahead() == 0, ahead() * margin() == 0),
    ),
)
FEW_CHARGES = induction(
    "the picks are charged at most her bar plus her value for each other agent who takes turns",
    t,
    given(
        _short,
        t <= m,
        charges_in_turn() <= z3.If(t <= singles(k), t * _gap, singles(k) * _gap) + _allowed,
    ),
    base=[
        [charges_in_turn.start, mine.start, ahead.start, margin.start, SHORT(i=me), WAITS(i=me)],
        [PLACE, SUBMODULAR(i=me), ME, product(_rivals - place(me, k), bar(me, k))],
    ],
    step=[charges_in_turn.step, _NEXT, LOST],
)

_CHARGED = Heaps("charged", bundle_of(t), [PARTITION], charges)
_both, _charged = gathered("both", bundle_of(t) == b, _final), _CHARGED.heap
EACH_PIECE = induction(
    "a bundle of her partition is charged at least her shortfall, "
    "or all that it adds to her bundle",
    t,
    given(
        _gap > 0,
        t <= m,
        z3.And(
            z3.And(within(_final, _both()), within(piece(), _both())),
            z3.Or(_charged() >= _gap, _charged() >= f(me, _both()) - _own),
            _charged() >= 0,
        ),
    ),
    base=[_both.start, piece.start, _charged.start, SETS(q=_final)],
    step=[
        [_both.step, piece.step, _charged.step, ME, MONOTONE(i=me, q=_final, g=t)],
        [ADDING_TO_BOTH(q=held, r=_both(), g=t) for held in (_final, piece())],
        SUBMODULAR(i=me, q=_final, r=_both(), g=t),
    ],
)
MANY_CHARGES = induction(
    "b bundles of her partition are charged at least b times her shortfall",
    b,
    given(_gap > 0, b <= n, _CHARGED.across(t=m) >= b * _gap),
    base=[_CHARGED.across.start(t=m)],
    step=[
        [_CHARGED.across.step(t=m), EACH_PIECE(t=m), PARTITION, SIZES, ME],
        SUBMODULAR(i=me, q=piece(t=m), r=_both(t=m)),
    ],
)
CHARGING = lemma(
    "her shortfall from her share is bounded by what the other agents took",
    given(_short, _gap > 0, waiting(k) * _gap <= _rivals * (bar(me, k) + _own)),
    [MANY_CHARGES(b=n), _CHARGED.conserved(t=m), FEW_CHARGES(t=m), TURNS(t=m), SIZES, ME],
    [reordered(charges, charges_in_turn, order, time_of, HANDS_OUT, [is_run])],
    [SHORT(i=me), WAITS(i=me), SUBMODULAR(i=me, q=mine(t=m), r=_final)],
    [product(ahead(t=m), margin(t=m)), product(_rivals, _own - f(me, mine(t=m)))],
    product(n - singles(k) - waiting(k), _gap),
)
_bar = bar(me, k)
BAR_TOO_HIGH = lemma(
    "if she falls short, her bar is above n/(3n-2) of her share",
    given(_short, (3 * n - 2) * _bar > n * share),
    [CHARGING, SHORT(i=me), WAITS(i=me), ME, product(2 * _rivals, _bar - _own)],
    [product(n - waiting(k), 3 * _bar - share), product(_rivals, share - 3 * _bar)],
    [product(n - 1, _bar), product(n - 1, _bar - share)],
)
admissible = z3.And(constant > 0, (3 * n - 2) * constant <= n)
LEMMA_3 = lemma(
    "she meets her bar if her threshold is at most her share",
    given(admissible, is_run, _bar <= constant * share, _own >= _bar),
    [BAR_TOO_HIGH, SHORT(i=me), ME, product(constant, -share)],
    [product(3 * n - 2, constant * share - _bar), product(n - (3 * n - 2) * constant, share)],
).stated_by("threshold-guarantee")
