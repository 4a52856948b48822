"""Clauses, each with the Coq lemma that proves it. A clause denies that its literals all hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fairmms_proofs.kernel.coq.printing import text
from fairmms_proofs.kernel.coq.terms import (
    AND,
    IF,
    IFF,
    IMPLIES,
    NOT,
    OR,
    Term,
    equal,
    formula,
    term,
)

_CONNECTIVES = {
    ("True", False): {"true_fails": ""},
    ("False", True): {"false_holds": ""},
    (NOT, True): {"not_holds": "+"},
    (NOT, False): {"not_fails": "-"},
    (AND, True): {"and_left": "- ", "and_right": " -"},
    (AND, False): {"and_fails": "++"},
    (OR, True): {"or_holds": "--"},
    (OR, False): {"or_left": "+ ", "or_right": " +"},
    (IMPLIES, True): {"implies_holds": "+-"},
    (IMPLIES, False): {"implies_left": "- ", "implies_right": " +"},
    (IFF, True): {"iff_left": "+-", "iff_right": "-+"},
    (IFF, False): {"iff_both": "++", "iff_neither": "--"},
}
"""For a formula that holds or fails, lemmas of Rules.v, and what each rules out of its parts."""


class Literal(NamedTuple):
    """A formula or its negation. `~literal` is the opposite literal."""

    formula: Term
    holds: bool = True

    def __invert__(self) -> "Literal":
        return Literal(self.formula, not self.holds)


@dataclass(frozen=True)
class Helper:
    """A small lemma that one tactic proves."""

    statement: str
    tactic: str


@dataclass(frozen=True)
class Clause:
    """`rule`, applied to the `arguments` and to a proof of each literal, gives `False`."""

    literals: tuple[Literal, ...]
    rule: str | Helper = ""
    arguments: tuple[Term | str, ...] = ()


def known(fact: Literal, proof: str) -> Clause:
    """Make the clause that asserts `fact`, given the Coq term that proves it."""
    if fact.holds:
        return Clause((~fact,), "Rules.known", (fact.formula, proof))
    return Clause((~fact,), proof)


def meaning(literal: Literal) -> Iterator[Clause]:
    """Yield the clauses that tie a literal to its parts, by its outermost connective."""
    whole = literal.formula
    for rule, signs in _CONNECTIVES.get((whole.head, literal.holds), {}).items():
        signed = zip(whole.parts, signs, strict=True)
        parts = (Literal(part, sign == "+") for part, sign in signed if sign != " ")
        yield Clause((literal, *parts), f"Rules.{rule}", whole.parts)


def branches(choice: Term) -> Iterator[Clause]:
    """Yield the two clauses that give the value of an `If`, one for each branch."""
    assert choice.head == IF
    condition, yes, no = choice.parts
    kind = "formula" if choice.sort == "Prop" else "term"
    for branch, taken, value in (("then", True, yes), ("else", False, no)):
        literals = Literal(condition, taken), Literal(equal(choice, value), False)
        yield Clause(literals, f"Rules.{branch}_{kind}", choice.parts)


def congruence(one: Term, other: Term) -> Clause:
    """Make the clause that two calls of a function agree if their arguments are equal.

    For a predicate, it says that `other` holds if `one` does.
    """
    pairs = list(zip(one.parts, other.parts, strict=True))
    left = [term(f"a{place}", a.sort) for place, (a, _) in enumerate(pairs)]
    right = [
        term(f"a{place}" if a is b else f"b{place}", a.sort) for place, (a, b) in enumerate(pairs)
    ]
    meant = dict(zip(left + right, one.parts + other.parts, strict=True))
    general = _congruent(term("f", one.sort, *left), term("f", one.sort, *right))
    kind = " -> ".join(each.sort for each in (*left, one))
    helper = Helper(_ruling_out(general, list(meant), {}, f" (f : {kind})"), "Rules.by_congruence")
    places = " ".join(f"_{place}" for place in range(len(pairs)))
    function = f"(fun {places} => {one.head} {places})"
    return Clause(_congruent(one, other), helper, (function, *meant.values()))


def conflict(literals: Sequence[Literal]) -> Clause:
    """Make a clause of comparisons that contradict each other, whatever their opaque terms are."""
    opaque = list(dict.fromkeys(each for literal in literals for each in _opaque(literal.formula)))
    letters = [term(f"x{place}", each.sort) for place, each in enumerate(opaque)]
    names = {each: letter.head for each, letter in zip(opaque, letters, strict=True)}
    whole = all(literal.formula.parts[0].sort == "Z" for literal in literals)
    tactic = "Rules.by_integers" if whole else "Rules.by_reals"
    helper = Helper(_ruling_out(literals, letters, names), tactic)
    return Clause(tuple(literals), helper, tuple(opaque))


def _congruent(one: Term, other: Term) -> tuple[Literal, ...]:
    """List the literals that say that two calls have equal arguments and different values."""
    same = [Literal(equal(a, b)) for a, b in zip(one.parts, other.parts, strict=True) if a is not b]
    if one.sort == "Prop":
        return *same, Literal(one), Literal(other, False)
    return *same, Literal(equal(one, other), False)


def _opaque(value: Term) -> Iterator[Term]:
    if value.is_opaque:
        yield value
    else:
        for part in value.parts:
            yield from _opaque(part)


def _ruling_out(
    literals: Sequence[Literal], letters: Sequence[Term], names: dict[Term, str], first: str = ""
) -> str:
    """Write the binders and the type of a Coq lemma that derives `False` from the literals."""
    binders = first + "".join(f" ({letter.head} : {letter.sort})" for letter in letters)
    stated = (each.formula if each.holds else formula(NOT, each.formula) for each in literals)
    return f"{binders} : " + "".join(f"{text(each, names)} -> " for each in stated) + "False"
