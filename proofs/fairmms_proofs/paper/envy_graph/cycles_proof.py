"""Lemmas 1 and 5 at any size: removing cycles hurts nobody, ends, and leaves a source and a sink.

After item `t` is given, `rotations(t)` cycles are removed. After `k` of them agent `i` holds the
slot `seat(t, k, i)`. `reaches(t, b, j)` says that a path of envy leads from slot `b` to slot `j`.

The three parts are separate facts, so that each is stated under its own assumptions. `ENDS` bounds
the length of any sequence of rotations, finished or not. Only the source and the sink need that no
cycle is left.
"""

from collections.abc import Callable

import z3

from fairmms_proofs.kernel import SIZES, Fact, Recursion, Summation, assume, induction, lemma
from fairmms_proofs.kernel.symbols import agent, b, given, i, in_order, item, j, k, m, n, t
from fairmms_proofs.paper.envy_graph.model import HOLDS, envies, has, own, prefers, worth
from fairmms_proofs.smt.terms import Formula, Term, integer_function, predicate

rotations, mover = integer_function("rotations", 1), integer_function("mover", 2)
seat, reaches = integer_function("seat", 3), predicate("reaches", 3)

_before, _after = seat(t, k, i), seat(t, k + 1, i)
_rotating, _moves = z3.And(item(t), k >= 0, k < rotations(t)), _after != _before
SEATS = assume(
    "between two items, the agents change slots by a sequence of rotations",
    given(
        item(t),
        agent(i),
        z3.And(
            rotations(t) >= 0, seat(t, 0, i) == own(t, i), seat(t, rotations(t), i) == own(t + 1, i)
        ),
    ),
)
ROTATES = assume(
    "an agent on a cycle takes a slot that she envies",
    given(
        _rotating, agent(i), _moves, z3.And(agent(_after), prefers(t=t + 1, b=_after, j=_before))
    ),
)
CYCLE = assume(
    "every rotation moves some agent",
    given(
        _rotating,
        z3.And(agent(mover(t, k)), seat(t, k + 1, mover(t, k)) != seat(t, k, mover(t, k))),
    ),
)
EDGE = assume(
    "an envy edge is a path",
    given(in_order(0, t, m), agent(i), agent(b), envies(), reaches(t, own(t, i), b)),
)
PATH = assume(
    "two paths in a row are a path", given(reaches(t, i, b), reaches(t, b, j), reaches(t, i, j))
)
ACYCLIC = assume("no envy cycle is left", z3.Not(reaches(t, b, b)))

_NO_LOSS = induction(
    "a rotation hurts nobody",
    k,
    given(
        item(t),
        agent(i),
        k <= rotations(t),
        worth(t=t + 1, b=_before) >= worth(t=t + 1, b=own(t, i)),
    ),
    base=[SEATS],
    step=[ROTATES],
)
GAINS = lemma(
    "nobody loses when cycles are removed",
    given(item(t), agent(i), has(t + 1, i) >= worth(t=t + 1, b=own(t, i))),
    [_NO_LOSS(k=rotations(t)), SEATS],
)

envied = Summation("envied", b, z3.If(prefers(t=t + 1, j=_before), 1, 0))
edges = Summation("edges", i, envied(b=n))
_LESS_ENVY = induction(
    "after a rotation nobody envies more slots, and an agent who moved envies fewer",
    b,
    given(
        _rotating,
        agent(i),
        in_order(0, envied(k=k + 1), envied() - z3.If(z3.And(_moves, _after < b), 1, 0)),
    ),
    base=[envied.start, envied.start(k=k + 1), ROTATES],
    step=[envied.step, envied.step(k=k + 1), ROTATES],
)
_FEWER_EDGES = induction(
    "a rotation lowers the number of envy edges of any first agents that include one who moved",
    i,
    given(_rotating, i <= n, in_order(0, edges(k=k + 1), edges() - z3.If(mover(t, k) < i, 1, 0))),
    base=[edges.start, edges.start(k=k + 1), CYCLE],
    step=[edges.step, edges.step(k=k + 1), _LESS_ENVY(b=n), ROTATES, CYCLE],
)
_COUNTED_DOWN = induction(
    "k rotations remove at least k edges",
    k,
    given(item(t), in_order(1, k, rotations(t)), in_order(0, edges(i=n), edges(i=n, k=0) - k)),
    step=[_FEWER_EDGES(i=n), CYCLE, SIZES],
)
ENDS = lemma(
    "the number of rotations is at most the number of envy edges before them",
    given(item(t), rotations(t) >= 1, rotations(t) <= edges(i=n, k=0)),
    _COUNTED_DOWN(k=rotations(t)),
)


def _end_of_paths(name: str, beyond: Callable[[Term, Term], Formula]) -> tuple[Term, Fact]:
    """Define a slot that no other lies beyond, and return it with the fact that says so.

    It is found by going through the slots, and moving on to any that lies beyond the current one.
    """
    found = Recursion(name, b, 0, lambda so_far: z3.If(beyond(b, so_far), b, so_far))
    nothing_beyond = induction(
        f"no slot so far lies beyond the {name}",
        b,
        given(b <= n, z3.And(agent(found()), given(j >= 0, j < b, z3.Not(beyond(j, found()))))),
        base=[found.start, SIZES],
        step=[found.step, ACYCLIC, PATH(i=j, j=found()), PATH(i=found())],
    )
    return found(b=n), nothing_beyond


_source, _UNREACHED = _end_of_paths("source", lambda one, other: reaches(t, one, other))
_sink, _DEAD_END = _end_of_paths("sink", lambda one, other: reaches(t, other, one))
_now = z3.And(in_order(0, t, m), agent(i))

LEMMA_1 = lemma(
    "once no cycle is left, there is a slot that nobody envies",
    given(_now, z3.And(agent(_source), z3.Not(envies(b=_source)))),
    [_UNREACHED(b=n, j=own(t, i)), EDGE(b=_source), HOLDS],
).stated_by("cycles-goods")
LEMMA_5 = lemma(
    "once no cycle is left, there is a slot whose holder envies nobody",
    given(_now, agent(b), z3.And(agent(_sink), given(own(t, i) == _sink, z3.Not(envies())))),
    [_DEAD_END(b=n, j=b), EDGE],
).stated_by("cycles-chores")
