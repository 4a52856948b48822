"""Theorem 3 at any size: the loop of Algorithm 4 ends, and each bar ends near the share.

The runs of Algorithm 3 so far are numbered from 0 to `last`. The proof that the loop ends bounds
`last` without assuming that it has ended.
"""

import z3

from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD
from fairmms.algorithms.paper.threshold_search import DELTA
from fairmms_proofs.kernel import SIZES, Definition, Summation, assume, induction, lemma
from fairmms_proofs.kernel.sums import product, reordered
from fairmms_proofs.kernel.symbols import agent, given, i, in_order, item, k, m, n, t
from fairmms_proofs.paper.reduction.proof import ME, me, share
from fairmms_proofs.paper.submodular.model import (
    ADDING_TO_BOTH,
    MONOTONE,
    PARTITION,
    SETS,
    SUBMODULAR,
    alone,
    empty,
    f,
    gathered,
    piece,
    positives,
    within,
)
from fairmms_proofs.paper.submodular.round_robin_proof import (
    HANDS_OUT,
    LEMMA_3,
    SHORT,
    WAITS,
    admissible,
    bar,
    bundle,
    constant,
    is_run,
    last,
    order,
    singles,
    time_of,
)
from fairmms_proofs.paper.submodular.zero_share_proof import TOO_FEW
from fairmms_proofs.smt.terms import integer_function, least, real

delta, smallest = z3.Reals("delta smallest")
returned, unhappy = z3.Int("returned"), integer_function("unhappy", 1)
everything = gathered("everything", z3.BoolVal(True))
short = Definition("short", f(i, bundle(i, k)) < bar(i, k))
_searching, _step = positives(t=m) >= n, 1 + delta

STEPS = assume("the constant and delta are positive", z3.And(constant > 0, delta > 0))
STARTS = assume(
    "a threshold starts one step below the total value, "
    "or at 0 if under n goods have positive value",
    given(agent(i), _step * bar(i, 0) == z3.If(_searching, constant * f(i, everything(t=m)), 0)),
)
LOWERS = assume(
    "after each run, the threshold of each agent who falls short drops one step",
    given(
        in_order(0, k, last - 1),
        agent(i),
        z3.If(short(), _step * bar(i, k + 1) == bar(i, k), bar(i, k + 1) == bar(i, k)),
    ),
)
REPEATS = assume(
    "the loop goes on only while somebody falls short",
    given(in_order(0, k, last - 1), z3.And(agent(unhappy(k)), short(i=unhappy(k)))),
)
STOPS = assume(
    "she receives her bundle from the last run, in which she meets her bar",
    z3.And(last >= 0, returned == bundle(me, last), z3.Not(short(i=me, k=last))),
)
SMALLEST = assume(
    "the number called smallest is positive, and at most every positive value of a single good",
    z3.And(smallest > 0, given(agent(i), item(t), alone(t, i) > 0, alone(t, i) >= smallest)),
)

# The bound.

_IN_EVERYTHING = induction(
    "each bundle of her partition lies within all the goods",
    t,
    within(piece(), everything()),
    base=[piece.start, everything.start, SETS(q=empty)],
    step=[piece.step, everything.step, ADDING_TO_BOTH(q=piece(), r=everything(), g=t)],
)
_all = f(me, everything(t=m))
NEAR = induction(
    "her threshold is never more than one step below her share",
    k,
    given(admissible, k <= last, _step * bar(me, k) >= constant * share),
    base=[
        [STARTS(i=me), TOO_FEW, PARTITION(b=0), _IN_EVERYTHING(t=m, b=0), SIZES, ME],
        [SUBMODULAR(i=me, q=piece(t=m, b=0), r=everything(t=m))],
        [product(constant, _all - share), product(constant, -share)],
    ],
    step=[LOWERS(i=me), LEMMA_3, ME],
)
got = f(me, returned)
BOUND = lemma(
    "her bundle is worth at least constant / (1 + delta) times her share",
    z3.And(got >= 0, given(admissible, _step * got >= constant * share)),
    [NEAR(k=last), STOPS, STEPS, MONOTONE(i=me, q=returned), ME],
    product(delta, got - bar(me, last)),
)

# The end. Nobody falls short of a bar below `smallest`, so each repeat lowers a bar by a stride.

_NOT_NEGATIVE = induction(
    "no bar is negative, and that of an agent who is set aside stays 0",
    k,
    given(agent(i), k <= last, z3.And(bar(i, k) >= 0, z3.Or(_searching, bar(i, k) == 0))),
    base=[STARTS, STEPS, MONOTONE(q=everything(t=m))],
    step=[LOWERS, SHORT, STEPS],
)
_in_turn = Summation("positives_in_turn", t, z3.If(alone(order(t), i) > 0, 1, 0))
_stuck = z3.And(is_run, agent(i), short(), bar(i, k) <= smallest)
_ALL_SINGLES = induction(
    "if she missed a bar of at most the smallest value, others left with all goods that she values",
    t,
    given(_stuck, t <= m, _in_turn() <= least(t, singles(k))),
    base=[_in_turn.start, SHORT, WAITS],
    step=[_in_turn.step, SHORT, WAITS, HANDS_OUT, SMALLEST(t=order(t))],
)
LOW_BAR = lemma(
    "nobody falls short of a bar that is at most the smallest value",
    z3.Not(_stuck),
    [_ALL_SINGLES(t=m), reordered(positives, _in_turn, order, time_of, HANDS_OUT, [is_run])],
    [SHORT, WAITS, _NOT_NEGATIVE],
)
bars = Summation("bars", i, _step * bar(i, k))
_stride = delta * smallest
_DROPS = induction(
    "each repeat lowers the sum of the bars by at least a fixed amount",
    i,
    given(
        in_order(0, k, last - 1),
        i <= n,
        in_order(0, bars(k=k + 1), bars() - z3.If(unhappy(k) < i, _stride, 0)),
    ),
    base=[bars.start, bars.start(k=k + 1), REPEATS],
    step=[
        [bars.step, bars.step(k=k + 1), LOWERS, REPEATS, LOW_BAR, STEPS, SMALLEST, _NOT_NEGATIVE],
        [product(delta, bar(i, k) - smallest), product(delta, bar(i, k))],
    ],
)
_FALLEN = induction(
    "k repeats lower the sum of the bars by at least k times a fixed amount",
    k,
    given(in_order(1, k, last), in_order(0, bars(i=n), bars(i=n, k=0) - k * _stride)),
    step=[_DROPS(i=n), REPEATS, SIZES],
)
ENDS = lemma(
    "the number of repeats is bounded in terms of the first bars, so the loop ends",
    z3.And(_stride > 0, given(last >= 1, last * _stride <= bars(i=n, k=0))),
    [_FALLEN(k=last), STEPS, SMALLEST],
)

# The two choices of constant and delta.

PAPER = assume(
    f"the constant is {THRESHOLD} and delta is {DELTA}",
    z3.And(constant == real(THRESHOLD), delta == real(DELTA)),
)
THEOREM_3 = lemma(
    "her goods are worth at least 0.21 of her share",
    z3.And(got >= 0, 100 * got >= 21 * share),
    [BOUND, PAPER, SIZES],
)
THIRD = assume(
    "the constant is n/(3n-2) and delta is at most 2/(3n-2)",
    z3.And((3 * n - 2) * constant == n, (3 * n - 2) * delta <= 2),
)
ONE_THIRD = lemma(
    "her goods are worth at least 1/3 of her share",
    z3.And(got >= 0, 3 * got >= share),
    [BOUND, THIRD, STEPS, SIZES, product(3 * n - 2, _step * got - constant * share)],
    [product(2 - (3 * n - 2) * delta, got), product((3 * n - 2) * constant - n, share)],
    product(n - 1, share - 3 * got),
)
