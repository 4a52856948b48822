"""No proof rests on the order of a set of strings, however the set arose."""

import collections
import enum
import itertools

import pytest

from every_path import FINE, LOST, followed

NAMES = {"Ann", "Bob"}
TABLE = dict.fromkeys(["Ann", "Bob"])
Colour = enum.Enum("Colour", ["RED", "BLUE"])


def without(members, member):
    members.remove(member)
    return members


FIRSTS = [
    lambda: (TABLE.keys() - []).pop(),
    lambda: NAMES.copy().pop(),
    lambda: next(iter(TABLE.items() | [])),
    lambda: list(TABLE.keys() & TABLE.keys())[0],  # noqa: RUF015
    lambda: [*NAMES][0],  # noqa: RUF015
    lambda: max(frozenset(TABLE), key=len),
    lambda: next(iter(dict.fromkeys(TABLE.keys() - []))),
    lambda: collections.Counter(NAMES).most_common(1),
    lambda: next(itertools.permutations(NAMES)),
    lambda: "".join(name for name in {"Ann", "Bob"}),
    lambda: str(NAMES),
    lambda: sorted(enumerate(itertools.chain(NAMES))),
    lambda: next(iter(set(Colour))),
    lambda: next(iter({(0, frozenset("a")), (1, frozenset("b"))})),
    lambda: next(iter(without({"spare", *range(3)}, "spare"))),
]


@pytest.fixture(params=[True, False], ids=["as it is", "unseen orders"])
def sees_orders(request, monkeypatch):
    """Python 3.13 and later take the second way."""
    from fairmms_proofs.checker.symbolic.set_hooks import sees_every_order

    if not request.param:
        monkeypatch.setattr("fairmms_proofs.checker.symbolic.watch.sees_every_order", lambda: False)
    return request.param and sees_every_order()


@pytest.mark.parametrize("first", FIRSTS)
def test_what_holds_only_in_this_process_is_not_proved(first):
    here = first()
    verdict, found = followed(lambda _: FINE if first() == here else LOST)
    assert verdict != "proved" and "a set of strings" in str(found.counterexample or found.obstacle)


def test_what_holds_in_every_order_is_proved(sees_orders):
    def naming(values):
        waiting, seen = TABLE.keys() - [], []
        while waiting:
            seen.append(min(waiting, key=len))
            waiting.remove(seen[-1])
        return FINE if sorted(seen) == ["Ann", "Bob"] else LOST

    verdict, found = followed(naming)
    assert (verdict, found.paths) == ("proved" if sees_orders else "undecided", 2)


def test_a_large_set_has_to_be_sorted(sees_orders):
    letters = set("abcdefgh")
    verdict, found = followed(lambda _: FINE if sorted(letters)[0] == min(letters) else LOST)
    assert (verdict, found.paths) == ("proved" if sees_orders else "undecided", 1)
    verdict, found = followed(lambda _: FINE if sorted(letters, key=len) else LOST)
    assert verdict == "undecided" and "strings or objects" in found.obstacle


def test_a_set_keeps_its_order_only_until_it_grows():
    def twice(values, between):
        members = set("abc")
        before = tuple(members)
        between(members, before[0])
        return FINE if tuple(members) == before else LOST

    def out_and_in(members, member):
        members.remove(member)
        members.add(member)

    assert followed(lambda v: twice(v, set.__contains__))[1].paths == 6
    assert followed(lambda v: twice(v, out_and_in))[0] != "proved"


def test_changing_a_set_in_a_loop_still_crashes():
    def shrinking(values):
        members = set("abc")
        for member in members:
            members.remove(member)
        return FINE

    assert "RuntimeError" in str(followed(shrinking)[1].counterexample)


def test_a_refutation_says_that_it_rests_on_an_order():
    _, found = followed(lambda _: LOST if NAMES.copy().pop() else FINE)
    assert "another process may not show this" in str(found.counterexample)
