"""Lemmas that many proofs need: sums in heaps, sums in another order, and signs of products."""

from collections.abc import Callable, Sequence

import z3

from fairmms_proofs.kernel.definitions import Summation
from fairmms_proofs.kernel.facts import SIZES, Fact, Use, Uses
from fairmms_proofs.kernel.rules import induction, lemma
from fairmms_proofs.kernel.symbols import b, given, item, j, m, n, substituted, t, u
from fairmms_proofs.smt.terms import Formula, Term


class Heaps:
    """Splits a sum over the items into n heaps, and proves that these add up to it.

    Item `t` adds its term of `total` to the heap `place`. The facts `placed` must say that this is
    one of the n heaps.

    Attributes:
        heap: Heap `b` after `t` items.
        across: The first `b` heaps together.
        conserved: All n heaps add up to `total`.
    """

    def __init__(self, name: str, place: Term, placed: Uses, total: Summation) -> None:
        self.heap = heap = Summation(name, t, z3.If(place == b, total.term, 0))
        self.across = across = Summation(f"{name}_across", b, heap())
        added = z3.If(z3.And(place >= 0, place < b), total.term, 0)
        grows = induction(
            f"{name} starts empty, and an item adds to one",
            b,
            z3.And(across(t=0) == 0, given(t >= 0, across(t=t + 1) == across() + added)),
            base=[across.start(t=time) for time in (0, t, t + 1)],
            step=[[across.step(t=time) for time in (0, t, t + 1)], heap.start, heap.step],
        )
        self.conserved = induction(
            f"{name} adds up to the items so far",
            t,
            given(t <= m, across(b=n) == total()),
            base=[grows(b=n), total.start, SIZES],
            step=[grows(b=n), total.step, placed, SIZES],
        )


def permutes(there: Callable[[Term], Term], back: Callable[[Term], Term]) -> Formula:
    """State that `there` and `back` both map `t` to an item, and undo each other at `t`."""
    return z3.And(item(there(t)), item(back(t)), back(there(t)) == t, there(back(t)) == t)


def reordered(
    total: Summation,
    moved: Summation,
    there: Callable[[Term], Term],
    back: Callable[[Term], Term],
    fact: Fact,
    when: Sequence[Formula] = (),
) -> Fact:
    """Deduce that two sums over the items `t` agree, if one is the other in another order.

    `fact` says for each item `t` that `permutes(there, back)`, and that the term of `moved`
    at `t` is that of `total` at `there(t)`. Neither sum may use the variable `u`.
    """
    seen = Summation(f"{moved.name}_seen", t, z3.If(back(t) < u, total.term, 0))
    one_more = z3.If(there(u) < t, substituted(total.term, {"t": there(u)}), 0)
    places = (0, u, u + 1, m)
    grows = induction(
        f"each step of {moved.name} meets one more item",
        t,
        given(
            *when,
            t <= m,
            z3.And(
                seen(u=0) == 0,
                given(item(u), seen(u=u + 1) == seen() + one_more),
                seen(u=m) == total(),
            ),
        ),
        base=[[seen.start(u=place) for place in places], total.start, fact(t=u)],
        step=[[seen.step(u=place) for place in places], total.step, fact, fact(t=u)],
    )
    agree = induction(
        f"{moved.name} is the sum of the items that it has met",
        u,
        given(*when, u <= m, seen(t=m) == moved(t=u)),
        base=[grows(t=m), moved.start],
        step=[grows(t=m), moved.step(t=u), fact(t=u)],
    )
    same = given(*when, moved(t=m) == total(t=m))
    return lemma(
        f"{moved.name} is {total.name} in another order", same, agree(u=m), grows(t=m), SIZES
    )


def product(first: Term, second: Term) -> Use:
    """Deduce that the product of two terms is not negative if neither of them is.

    Solvers need to be told which products to consider.
    """
    factor = j if z3.is_int(first) else first  # They also do better with a plain variable.
    fact = lemma("a product is not negative", given(factor >= 0, second >= 0, factor * second >= 0))
    return fact(j=first) if z3.is_int(first) else fact()
