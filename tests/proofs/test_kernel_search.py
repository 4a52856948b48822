"""The kernel finds instances from names, trusts none of them, and explains failures."""

import random
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import z3

from fairmms import InputError
from fairmms_proofs import Claim, prove
from fairmms_proofs.kernel import (
    SIZES,
    Bundles,
    Definition,
    Fact,
    MaximinShare,
    Recursion,
    Summation,
    agent,
    argument_for,
    assume,
    b,
    for_all_sizes,
    g,
    given,
    i,
    in_order,
    induction,
    item,
    j,
    lemma,
    lookup,
    m,
    n,
    rules,
    t,
    u,
)
from fairmms_proofs.kernel.evaluation import Evaluation
from fairmms_proofs.kernel.facts import tree_of
from fairmms_proofs.smt.terms import integer_function, real_function

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
ODD = Summation("odd", t, 2 * t + 1)
value, owner = real_function("value", 2), integer_function("owner", 1)
total = Summation("total", t, value(i, t))
GOODS = assume("goods", given(agent(i), item(t), value(i, t) >= 0))
CHORES = assume("chores", given(agent(i), item(t), value(i, t) <= 0))
OWNED = assume("owned", given(item(t), agent(owner(t))))
share, held = MaximinShare(total), Bundles("held", owner(t), total, OWNED)


def goes_through(fact):
    """Whether Z3 confirms the fact's own steps."""
    return all(
        z3.Solver().check(*step.hypotheses.values(), z3.Not(step.conclusion)) == z3.unsat
        for step in fact.obligations
    )


def runs(sign=1):
    source = random.Random(0)
    for agents, items in [(1, 2), (2, 1), (2, 6), (3, 7)]:
        rows = [[sign * source.choice([0, 1, 2, 9]) for _ in range(items)] for _ in range(agents)]
        owners = [source.randrange(agents) for _ in range(items)]
        named = {"n": agents, "m": items, "value": lookup(rows), "owner": lookup(owners)}
        yield named | share.meaning(rows)


def result_of(fact, runs=runs):
    return prove(Claim("mine", "A fact.", lambda _: argument_for([fact], runs)), jobs=1)[0]


def spoiled(tmp_path, example, old, new):
    text = (EXAMPLES / example).read_text()
    assert text.count(old) == 1
    (tmp_path / example).write_text(text.replace(old, new))
    return prove(str(tmp_path / example), jobs=1)[0]


def test_facts_may_be_named_in_any_order_and_need_not_all_be_used():
    grows = given(agent(i), in_order(0, u, t, m), total(t=u) <= total())
    fact = induction("it grows", t, grows, using=[OWNED, GOODS])
    result = result_of(lemma("so", given(agent(j), total(t=m, i=j) >= 0), OWNED, fact))
    assert result.verdict == "proved"
    assumed = {"assumption: owned", "assumption: goods", "assumption: there is an agent"}
    assert assumed == {step for step in result.trusted if step.startswith("assumption")}


def test_a_fact_that_is_not_named_is_not_used():
    sign = induction("sign", t, given(agent(i), t <= m, total() >= 0), using=GOODS)
    assert goes_through(sign)
    assert not goes_through(lemma("so", given(agent(i), item(t), value(i, t) >= 0), sign))


def test_listed_instances_that_suffice_are_kept_as_they_are(monkeypatch):
    monkeypatch.setattr(rules, "instances_for", None)
    uses = [GOODS(t=0), OWNED(t=7)]
    assert lemma("so", given(agent(i), m > 0, value(i, 0) >= 0), uses).uses == uses


def test_a_hint_supplies_a_term_that_the_search_would_not_guess():
    far = assume("far", given(t * t == 1369, value(0, t) >= 0, value(0, 0) >= 1))
    signs = assume("signs", value(i, t) >= 0)
    assert not goes_through(lemma("so", value(0, 0) >= 1, far, signs))
    assert goes_through(lemma("so", value(0, 0) >= 1, far(t=37), signs))


def test_a_lemma_that_needs_none_of_its_facts_is_reported():
    result = result_of(lemma("vacuous", given(item(t), t < 0, value(i, t) >= 1), GOODS, OWNED))
    assert result.verdict == "undecided" and "control" in result.reason


def test_facts_that_contradict_each_other_prove_nothing():
    # The runs cannot tell, since they try `t` only near the items.
    unguarded = assume("it lacks a guard", t <= m + 5)
    result = result_of(lemma("false", value(0, m + 9) >= 1, unguarded))
    assert result.verdict == "undecided" and "contradict" in result.reason


@pytest.mark.parametrize(
    "false",
    [
        induction("the hypothesis at t + 1", t, ODD() <= 3),
        induction("the hypothesis at u", t, given(in_order(0, u, t), ODD(t=u) <= 3)),
        induction("the hypothesis for one g", t, given(g >= 0, ODD() + 1 > g)),
        lemma("a step below zero", ODD(t=-1) == 1),
        lemma("a start elsewhere", given(t <= 0, ODD() == 0)),
        lemma("an unknown as a variable", value(0, 0) >= 0, assume("at m", value(0, m) >= 0)),
        lemma("a variable in a definition", Definition("it", value(i, t))() >= 0, GOODS),
    ],
    ids=lambda fact: fact.name,
)
def test_the_search_proves_nothing_false(false):
    assert not goes_through(false)


def test_a_search_that_cheats_is_caught(monkeypatch):
    def claiming(uses):
        monkeypatch.setattr(rules, "instances_for", uses)
        return induction("false", t, ODD() <= 3, base=[ODD.start])

    assert not goes_through(claiming(lambda goal, _: []))
    with pytest.raises(InputError, match="keep it fixed"):
        goes_through(claiming(lambda goal, _: [goal.hypothesis(t=t + 1)]))
    forged = claiming(lambda goal, _: [Fact("forged", goal.conclusion)()])
    assert "forged" in [fact.name for fact in argument_for([forged], runs).assumptions]


@pytest.mark.slow
def test_of_random_invariants_only_true_ones_go_through():
    source, proved = random.Random(0), 0
    for _ in range(20):
        first, cap, rise, slope, offset = (source.randint(0, 4) for _ in range(5))
        walk = Recursion("walk", t, first, lambda at, c=cap, r=rise: z3.If(at > c, t - at, at + r))
        fact = induction("bound", t, z3.And(walk() <= slope * t + offset + 3, walk() >= -8))
        values = [first]
        for time in range(60):
            values.append(time - values[-1] if values[-1] > cap else values[-1] + rise)
        if goes_through(fact):
            proved += 1
            assert all(-8 <= at <= slope * time + offset + 3 for time, at in enumerate(values))
    assert 0 < proved < 20


@pytest.mark.slow
def test_the_search_finds_the_same_instances_in_every_process():
    script = (
        "import runpy, sys, z3\n"
        "earlier = [z3.Int(f'x{k}') + k for k in range(int(sys.argv[2]))]\n"
        "for step in runpy.run_path(sys.argv[1])['AHEAD'].obligations:\n"
        "    print([formula.sexpr() for formula in step.hypotheses.values()])"
    )
    command = [sys.executable, "-c", script, EXAMPLES / "round_robin_ef1.py"]
    first, second = (subprocess.check_output([*command, count]) for count in ("0", "777"))
    assert first == second and b"picked" in first


def test_stating_a_fact_starts_no_search(monkeypatch):
    monkeypatch.setattr(rules, "implies", None)
    fact = lemma("so", ODD(t=2) == 4, induction("squares", t, ODD() == t * t))
    for_all_sizes("mine", "A fact.", [fact], runs)
    with pytest.raises(TypeError):
        goes_through(fact)


def test_a_missing_fact_is_shown_by_a_state_that_adds_up():
    result = result_of(induction("sign", t, given(agent(i), t <= m, total() >= 0), using=OWNED))
    assert result.verdict == "undecided" and "'sign: step' does not follow" in result.reason
    assert "n = 1, m = 1, t = 0, i = 0" in result.reason
    assert "this is false: total(t + 1, i) >= 0" in result.reason
    (chore,) = re.findall(r"value\(0, 0\) = (\S+)", result.reason)
    assert Fraction(chore) < 0 and f"total(t=1, i=0) = {chore}" in result.reason
    assert "strengthen" not in result.reason


def test_a_true_statement_that_needs_more_says_so():
    flips = Recursion("flips", t, 1, lambda last: -last)
    assert "strengthen the invariant" in induction("weak", t, flips() <= 1).obligations[1].advice
    assert "by induction" in lemma("no lemma", given(t >= 0, flips() <= 1)).obligations[0].advice


def test_no_state_is_shown_where_there_is_no_small_one():
    (step,) = lemma("large", n <= 1000, SIZES).obligations
    assert "neither" in step.advice


@pytest.mark.parametrize(
    ("build", "sign"),
    [
        (lambda: [share.proportional, share.covered_by_capped(GOODS), held.at_most(share())], 1),
        (lambda: [share.proportional, share.covers_each_chore(CHORES), held.at_least(-5)], -1),
    ],
)
def test_the_lemmas_about_shares_are_proved_and_hold_in_real_instances(build, sign):
    tree = tree_of(build())
    assert all(map(goes_through, tree))
    assert Evaluation.of(tree, []).run(lambda: runs(sign)) is None


def test_an_allocation_without_envy_gives_each_agent_her_share():
    own = held.worth(t=m, b=i)
    no_envy = assume("no envy", given(agent(i), agent(b), held.worth(t=m) <= own))
    facts = [no_envy, held.at_most(own), share.proportional]
    assert goes_through(lemma("so", given(agent(i), own >= share()), facts))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Bundles("x", owner(t), value(i, t)), "needs a Summation"),
        (lambda: Bundles("x", owner(t), Summation("by_g", g, value(i, g))), "over the items t"),
        (lambda: Bundles("x", owner, total), "an integer term"),
        (lambda: Bundles("x", owner(t), Summation("of_j", t, value(j, t))), "b and j"),
        (lambda: held.at_most(value(i, b)), "b and j"),
        (lambda: MaximinShare(Summation("of_u", t, value(u, t))), "no other variable"),
        (lambda: lemma("so", total() >= 0, total), "without being named"),
    ],
)
def test_a_misuse_is_explained(build, words):
    with pytest.raises(InputError, match=words):
        build()


@pytest.mark.slow
def test_the_guide_proves_bag_filling():
    (result,) = prove(str(EXAMPLES / "bag_filling_half.py"), jobs=1)
    assert (result.verdict, str(result.scope)) == ("proved", "all sizes")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[[g] for g in goods] + ", "", "fails on run"),
        ("for size in range(len(goods))", "for size in range(0, len(goods), 2)", "fails on run"),
        ("2 * worth(t=m, b=i) >= share()", "3 * worth(t=m, b=i) >= 2 * share()", "fails on run"),
        ("[GOODS, CONTENT, SMALL]", "[GOODS, CONTENT]", "this is false: capped"),
    ],
)
def test_spoiled_bag_filling_is_not_proved(tmp_path, old, new, words):
    result = spoiled(tmp_path, "bag_filling_half.py", old, new)
    assert result.verdict == "undecided" and words in result.reason
