"""The kernel lets no false step through, and its facts are tied to real runs."""

import pytest
import z3

from fairmms import InputError
from fairmms_proofs import Claim, prove
from fairmms_proofs.kernel import (
    SIZES,
    Definition,
    Fact,
    Recursion,
    Summation,
    argument_for,
    assume,
    b,
    given,
    induction,
    lemma,
    m,
    n,
    t,
    u,
)

ODD = Summation("odd", t, 2 * t + 1)
SQUARES = induction("squares", t, ODD() == t * t, base=[ODD.start], step=[ODD.step])
S, P = (z3.Function(name, z3.IntSort(), z3.IntSort()) for name in "sp")


def small_run():
    yield {"n": 2, "m": 5, "s": abs, "p": abs, "x": 3}


def result_of(fact, runs=small_run):
    return prove(Claim("mine", "A fact.", lambda _: argument_for([fact], runs)), jobs=1)[0]


def test_a_true_induction_is_proved():
    assert result_of(SQUARES).verdict == "proved"


@pytest.mark.parametrize(
    ("formula", "part"), [(ODD() == t * t + 1, "base"), (ODD() <= 100, "step")]
)
def test_a_false_induction_is_not(formula, part):
    result = result_of(induction("false", t, formula, base=[ODD.start], step=[ODD.step]))
    assert result.verdict == "undecided" and f"false: {part}" in result.reason


def test_definitions_and_recursions_unfold_by_themselves():
    twice = Definition("twice", Definition("two", 2)() * ODD())
    assert result_of(lemma("so", twice(t=3) == 18, SQUARES(t=3))).verdict == "proved"
    assert result_of(lemma("so", twice(t=3) == 18)).verdict == "proved"
    assert result_of(lemma("so", twice(t=3) == 19)).verdict == "undecided"


def test_an_induction_says_nothing_below_zero():
    assert result_of(lemma("so", ODD(t=-1) == 1, SQUARES(t=-1))).verdict == "undecided"


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Summation("s", t, z3.If(m > 100, S(t + 1) - S(t) + 1, 0)), "circular"),
        (lambda: Definition("x", z3.Int("x") + 1), "circular"),
        (lambda: Recursion("s", t, S(0) + 1, lambda before: before), "circular"),
        (lambda: Summation("p", t, Summation("s", t, P(t + 1))(t=t + 1)), "circular"),
        (lambda: Definition("y", z3.Int("z!0a1b2c")), "kept for earlier definitions"),
        (lambda: Definition("m", z3.IntVal(5)), "new name"),
        (lambda: Summation("total", m, t), "run over a variable"),
        (lambda: Summation("total", t + 1, t), "run over a variable"),
        (lambda: Summation("total", t, t > 0), "add up numbers"),
        (lambda: Recursion("half", t, 1, lambda before: before * z3.Real("x")), "remain so"),
        (lambda: induction("circular", t, t <= 0, also_at=[{"t": t + 1}]), "keep it fixed"),
        (lambda: induction("on a constant", m, m <= 0), "on a variable"),
        (lambda: lemma("typed again", m <= 100, m <= 100), "only facts"),
        (lambda: lemma("no formula", True), "must be a Z3 formula"),
        (lambda: SQUARES(m=3).formula, "not a variable"),
        (lambda: SQUARES(t=z3.RealVal("1/2")).formula, "stands for an integer"),
    ],
)
def test_what_could_prove_too_much_is_refused(build, words):
    with pytest.raises(InputError, match=words):
        build()


@pytest.mark.parametrize(
    ("fact", "words"),
    [
        (lemma("two sums", ODD() >= 0, Summation("odd", t, t + 0 * b).step), "same name, odd"),
        (lemma("a sum and a function", S(0) == 0, Summation("s", t, t).start), "same name, s"),
        (lemma("a real t", z3.Real("t") >= 0, SQUARES), "same name, t"),
        (lemma("a real n", z3.Real("n") >= 1, SIZES), "same name, n"),
        (lemma("a quantifier", z3.ForAll([u], u + n > u), SIZES), "no quantifier"),
        (lemma("a division", z3.Real("x") / 0 == z3.Real("x") / 0, SIZES), "cannot use '/'"),
        (assume("wishful", m <= 100), "assumed, and so not proved"),
    ],
)
def test_an_argument_that_would_mislead_is_refused(fact, words):
    with pytest.raises(InputError, match=words):
        argument_for([fact], small_run)


def test_a_fact_made_by_hand_is_listed_as_an_assumption():
    result = result_of(lemma("so", m <= 101, Fact("forged", z3.And(ODD(t=0) == 0, m <= 100))))
    assert "assumption: forged" in result.trusted


@pytest.mark.parametrize(
    ("formula", "place"),
    [(given(t >= 1, S(t) != 4), "t=4"), (z3.Or(t >= 0, m > 100), "t=-1"), (t <= m, "t=6")],
)
def test_an_assumption_that_a_run_breaks_is_caught(formula, place):
    wishful = assume("wishful", formula)
    result = result_of(lemma("so", wishful(t=u + 2).formula, wishful(t=u + 2)))
    assert result.verdict == "undecided" and "'wishful' fails" in result.reason
    assert place in result.reason


@pytest.mark.parametrize(
    ("runs", "words"), [(list, "no run"), (lambda: [{"n": 1, "m": 1}], "no meaning to s")]
)
def test_assumptions_that_no_run_tests_prove_nothing(runs, words):
    result = result_of(lemma("so", S(1) >= 0, assume("sign", S(t) >= 0)(t=1)), runs)
    assert result.verdict == "undecided" and words in result.reason


def test_a_run_cannot_overrule_a_definition():
    zero = assume("it stays 0", ODD() == 0)
    runs = [{"n": 1, "m": 1, "odd": lambda _: 0, ODD.full_name: lambda _: 0}]
    result = result_of(lemma("so", ODD(t=7) == 0, zero(t=7)), lambda: runs)
    assert result.verdict == "undecided" and "'it stays 0' fails" in result.reason


@pytest.mark.parametrize("name", ["exp", "cos", "abs"])
def test_an_unknown_is_never_read_as_a_function_of_the_solver(name):
    unknown = z3.Function(name, z3.IntSort(), z3.RealSort())
    bounded = lemma("it is bounded", z3.And(unknown(t) >= -1, n >= 1), SIZES)
    with pytest.raises(InputError, match=f"its own meaning for {name}"):
        result_of(bounded, lambda: [{"n": 1, "m": 1, name: abs}])
