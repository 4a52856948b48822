"""A formula on the site says what its Z3 term says."""

import html
import random
import re

import pytest
import z3
from mkdocs.exceptions import PluginError

from _build import ROOT
from _build.directives import expand_directives
from _build.formulas import facts
from _build.formulas.layout import definition, statement
from fairmms_proofs.kernel import (
    Recursion,
    Summation,
    agent,
    given,
    i,
    in_order,
    item,
    lemma,
    m,
    n,
    t,
)
from fairmms_proofs.paper.goods import proof
from fairmms_proofs.smt.terms import greatest, least

AS_PYTHON = {"≤": "<=", "≥": ">=", "≠": "!=", "=": "==", "\N{MINUS SIGN}": "-", "⋅": "*"}
AS_PYTHON |= {"[": "(", "]": ")"}
value = z3.Function("value", z3.IntSort(), z3.IntSort())


def text(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def as_python(markup):
    """A formula on one line. Python has chains of comparisons too, and counts True as 1."""
    return re.sub(r"(\d)([nm])\b", r"\1*\2", text(markup).translate(str.maketrans(AS_PYTHON)))


def random_term(source, depth):
    if depth == 0:
        return source.choice([t, i, n, m, z3.IntVal(source.randint(-2, 3))])
    a, b = (random_term(source, source.randrange(depth)) for _ in range(2))
    counted = z3.If(random_condition(source, depth - 1), a, 0)
    return source.choice([a + b, a - b, a * b, -a, least(a, b), greatest(a, b), counted])


def random_condition(source, depth):
    a, b = (random_term(source, source.randint(0, depth)) for _ in range(2))
    if depth == 0 or source.random() < 0.3:
        return source.choice([a < b, a <= b, a > b, a >= b, a == b, a != b])
    parts = [random_condition(source, source.randrange(depth)) for _ in range(4)]
    return source.choice([z3.And(parts), z3.Or(parts[:2]), z3.Not(parts[0])])


@pytest.mark.parametrize("seed", range(4))
def test_a_line_read_back_has_the_value_of_its_term(seed):
    source = random.Random(seed)
    for _ in range(25):
        term = z3.If(random_condition(source, 2), 1, 0) + random_term(source, 3)
        code = as_python(statement(term))
        for _ in range(8):
            point = {v: source.randint(-2, 3) for v in (t, i, n, m)}
            exact = z3.simplify(z3.substitute(term, *((v, z3.IntVal(x)) for v, x in point.items())))
            assert eval(code, {str(v): x for v, x in point.items()}) == exact.as_long(), code


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        (given(agent(i), item(t), value(t) >= 0), "if 0≤i<n and 0≤t<m then value(t)≥0"),
        (given(t >= 0, given(agent(i), t <= m, i != t)), "if 0≤t≤m and 0≤i<n then i≠t"),
        (in_order(0, i, t - 1, 2 * n), "0≤i≤t\N{MINUS SIGN}1≤2n"),
        (given(z3.Or(t < 0, t > m), i == 0, n == 1), "if (t<0 or t>m) and i=0 then n=1"),
        (z3.Or(t == 0, t == m), "either t=0 or t=m"),
        (z3.If(t < n, i == 0, i == 1), "if t<n then i=0 else i=1"),
        ((t < n) == (i < m), "t<n iff i<m"),
        (z3.If(t < n, t, m) == i, "t if t<nm otherwise =i"),
    ],
)
def test_the_layout(formula, shown):
    assert text(statement(formula)) == shown


def test_an_implication_inside_a_conjunction_keeps_its_condition_to_itself():
    inner = statement(given(t < n, i == 0))
    assert inner in statement(z3.And(given(t < n, i == 0), m == 1)).removesuffix("</div>")
    assert text(inner) == "if t<n then i=0"


def test_sums_and_recursions():
    total = Summation("total", t, z3.If(t < i, value(t), 0))
    assert text(definition(total)) == "total(t,i)=∑s=0t\N{MINUS SIGN}1[s<i]⋅value(s)"
    power = Recursion("power", t, 1, lambda so_far: 2 * so_far)
    assert text(definition(power)) == "power(0)=1 and if t≥0 then power(t+1)=2⋅power(t)"


def test_what_cannot_be_written_is_an_error():
    with pytest.raises(PluginError, match="cannot write %"):
        statement(t % 2 == 0)


@pytest.mark.slow
def test_a_fact_comes_with_its_symbols_and_its_python():
    shown = expand_directives("    {{ fact goods.proof CHEAP_SLOTS }}", "paper/goods.md")
    assert all(line.startswith("    ") for line in shown.splitlines() if line)
    assert "CHEAP_SLOTS = induction(" in shown and "_kinds_of_slot = z3.If(" in shown
    explained = {text(head) for head in re.findall("<dt>(.*?)</dt>", shown)}
    assert {"target", "discount", "θ", "share", "value(i,t)"} <= explained


def test_an_unknown_without_a_meaning_is_an_error():
    with pytest.raises(PluginError, match="what mystery"):
        list(facts.symbols([z3.Int("mystery") > 0]))


@pytest.mark.parametrize("words", ["goods.proof NONE", "goods.none PAIRING", "goods.proof z3"])
def test_so_is_a_fact_that_does_not_exist(words):
    with pytest.raises(PluginError, match=r"page\.md"):
        expand_directives(f"{{{{ fact {words} }}}}", "page.md")


def test_a_lemma_that_no_claim_checks_is_not_shown_as_proved(monkeypatch):
    monkeypatch.setattr(proof, "THEOREM_1", lemma("too good to be true", n < 0))
    with pytest.raises(PluginError, match="no claim of the ledger uses THEOREM_1"):
        expand_directives("{{ fact goods.proof THEOREM_1 }}", "page.md")


def test_every_fact_of_the_chapters_can_be_shown():
    chapters = "".join(page.read_text("utf-8") for page in (ROOT / "docs" / "paper").glob("*.md"))
    directives = re.findall(r"\{\{ fact .*? \}\}", chapters)
    assert directives
    for directive in directives:
        assert "<math>" in expand_directives(directive, "paper/page.md")
