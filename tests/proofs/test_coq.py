"""Coq accepts what is true, whatever it is called, and rejects what is not."""

import operator
import random
import subprocess
from dataclasses import replace

import pytest
import z3

from fairmms_proofs import Claim, Scope, prove
from fairmms_proofs.kernel import (
    Definition,
    Recursion,
    Summation,
    agent,
    assume,
    for_all_sizes,
    g,
    given,
    induction,
    lemma,
    m,
    n,
    t,
    u,
)
from fairmms_proofs.kernel.coq.compiler import compile_all, find_coq
from fairmms_proofs.kernel.coq.development import Development, Module
from fairmms_proofs.kernel.coq.theorems import Theorem, theorem_of
from fairmms_proofs.kernel.rules import Lemma
from fairmms_proofs.ledger.claim import ALL_SIZES
from fairmms_proofs.paper import CLAIMS, end_to_end
from fairmms_proofs.paper.goods.proof import THEOREM_1
from fairmms_proofs.paper.reduction.proof import received, share

COQ = find_coq()
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not COQ, reason="needs Coq")]
LEDGER = {claim.name: claim for claim in CLAIMS}
INT, REAL, BOOL = z3.IntSort(), z3.RealSort(), z3.BoolSort()
x, y, z = z3.Reals("x y z")


def theorem(name, facts, assumptions=()):
    return Theorem(Claim(name, 'It says *) "so (*.', None), ALL_SIZES, facts, assumptions)


def objections(development):
    compiled = compile_all(COQ, development.modules, jobs=1)
    return {each.title: compiled[name].objection() for each, name in development.proofs.items()}


def tampered(development, module, after, old, new):
    start, found, rest = development.modules[module].text.partition(after)
    assert old in rest
    text = start + found + rest.replace(old, new, 1)
    development.modules[module] = replace(development.modules[module], text=text)


def awkward_facts():
    """Names that Coq has its own use for, and every kind of term that a fact may have."""
    names = ["fun", "IZR", "True", "agent", "S", "lia", "Rules", "_t0", "2 größe", "θ", "previous"]
    odd = [z3.Real(name) for name in names]
    named = assume('forall *) Axiom "x', z3.And([each == at for at, each in enumerate(odd)]))
    yield lemma("Theorem", sum(odd) == 55, named), [named]
    even = Recursion("match", t, z3.BoolVal(True), z3.Not)
    half = Summation("Z", t, z3.If(even(), 1, 0))
    halves = z3.If(even(), 2 * half() == t, 2 * half() == t + 1)
    base, step = [even.start, half.start], [even.step, half.step]
    yield induction("recursion", t, z3.And(halves, even() == even()), base=base, step=step), []
    mixed, holds = z3.Function("end", BOOL, REAL, INT), z3.Function("If", INT, BOOL)
    yield lemma("arguments", mixed(t > 0, x + y) == mixed(t >= 1, y + x)), []
    yield lemma("predicates", given(holds(t), t - u == 0, holds(u) != z3.BoolVal(False))), []
    inner = z3.If(agent(z3.If(t < 0, 0, t)), x, y)
    yield lemma("nested", z3.Or(inner >= x, inner >= y)), []
    yield lemma("a constant", Definition("two", z3.IntVal(2))() + 1 == 3), []
    yield lemma("whole", given(x < t, t < x + 1, x == 3, z3.BoolVal(False))), []
    yield lemma("rounding", given(x > 0, x == t + u, t == u, x / 2 >= 1)), []
    yield lemma("a square", x * x + y * y >= 2 * x * y), []
    yield lemma("cancelling", given(x > 0, x * y <= x * z, y <= z)), []
    yield lemma("three factors", given(x >= 0, y >= 1, z >= 1, x * y * z >= x)), []
    yield lemma("whole factors", given(t > 0, u > 0, t * u >= u)), []
    yield lemma("a fixed size", given(n > 2, n < 4, n * x == 6, x == 2)), []


def random_term(source, sort, depth):
    def part(of=sort):
        return random_term(source, of, depth - 1)

    if depth <= 0 and sort != BOOL:
        numeral = sort.cast(source.randint(-3, 3))
        return source.choice([numeral, t, g] if sort == INT else [numeral / 2, x, y])
    if sort == BOOL and (depth <= 0 or source.random() < 0.4):
        compare = getattr(operator, source.choice(["lt", "le", "eq", "ne", "ge", "gt"]))
        numbers = source.choice([INT, REAL])
        return compare(part(numbers), part(numbers))
    ways = [lambda: z3.If(part(BOOL), part(), part())]
    if sort == BOOL:
        joins = [z3.And, z3.Or, z3.Implies, operator.eq, operator.ne]
        ways += [lambda: z3.Not(part())]
    else:
        joins = [operator.add, operator.sub, operator.mul]
        ways += [
            lambda: -part(),
            *[lambda: z3.ToReal(part(INT)), lambda: part() / -3] * (sort == REAL),
        ]
    return source.choice([*ways, *[lambda: source.choice(joins)(part(), part())] * 4])()


def random_facts(count):
    """Each says what Z3 computes for a formula at one point. Coq has to read it the same way."""
    source = random.Random(0)
    point = [(t, z3.IntVal(2)), (g, z3.IntVal(-1)), (x, z3.RealVal("1/2")), (y, z3.RealVal(-3))]
    for _ in range(count):
        formula = random_term(source, BOOL, 4)
        true = z3.is_true(z3.simplify(z3.substitute(formula, *point)))
        yield lemma("random", given(*(a == b for a, b in point), formula if true else ~formula))


def test_coq_accepts_facts_of_every_kind():
    facts, assumed = zip(*awkward_facts(), strict=True)
    every = theorem("Prop", [*facts, *random_facts(12)], [a for each in assumed for a in each])
    assert objections(Development([every], {})) == {"Prop": ""}


def test_coq_rejects_each_spoiled_theorem_and_no_other():
    efx = theorem_of(LEDGER["efx-ordered"], ALL_SIZES)
    constant = theorem_of(LEDGER["submodular-constant"], Scope())
    # The last step of Theorem 1, with what it uses as assumptions.
    assumed = {fact: assume(fact.name, fact.formula) for fact in THEOREM_1.premises}
    uses = [assumed[use.fact](**use.terms) for use in THEOREM_1.uses]
    last = lemma("as it is", THEOREM_1.formula, uses)
    raised = lemma("raised", (3 * n - 2) * received(t=m) >= 2 * n * share, uses)
    theorems = [
        theorem("last step", [last], [*assumed.values()]),
        theorem("raised in the proof", [raised], [*assumed.values()]),
        theorem("raised in the statement", [last], [*assumed.values()]),
        theorem("efx", efx.facts, efx.assumptions),
        theorem("dropped", efx.facts, efx.assumptions),
        theorem("admitted", efx.facts, efx.assumptions),
        constant,
        replace(constant, scope=Scope(1), inequalities=["(1 - 1 / exp 1) / 3 > 2108 / 10000"]),
    ]
    spoiled = Development(theorems, {})
    tampered(spoiled, "Statements", "Definition raised_in_the_statement", "n - 1", "n - 2")
    tampered(spoiled, "Statements", "Definition dropped", "the_items_are_goods ->", "True ->")
    tampered(spoiled, "Proof_admitted", "Proof.", "Qed.", "Admitted.")
    found = objections(spoiled)
    assert [name for name in found if not found[name]] == ["last step", "efx", constant.title]
    assert "rests on admitted_holds" in found.pop("admitted")
    assert all(objection.startswith("Coq rejects") for objection in found.values() if objection)


class Admitting(Development):
    """Saves time by admitting the generated theorems. `prove --coq` checks their proofs in CI."""

    def _steps(self, facts, users):
        return Module("")

    def _proof(self, theorem, steps):
        stated = f"{self.name_of_proof(theorem)} : {self.names.of(theorem, theorem.title)}"
        return Module.of(f"From FairMMS Require Import Statements.\nTheorem {stated}. Admitted.")


def test_theorems_v_follows_from_one_claim_alone_and_not_at_a_better_ratio():
    development = Admitting([theorem_of(LEDGER["chores-bound"], ALL_SIZES)], {})
    modules = {**development.modules, **end_to_end.sequel(development).modules}
    page = modules["Theorems"].text
    modules["Better"] = Module.of(page.replace("(4 * n - 1) * maximin", "(4 * n - 2) * maximin"))
    compiled = compile_all(COQ, modules, jobs=1)
    admitted = "Proof_chores_bound.chores_bound_holds"
    assert compiled["Theorems"].objection() == f"its theorem in Coq rests on {admitted}"
    assert compiled["Better"].objection().startswith("Coq rejects chores at line")


class Forged(Lemma):
    """A hole in the kernel: it shows the solver another lemma's obligations."""

    obligations = None


def test_a_false_fact_that_passes_the_kernel_does_not_pass_coq(tmp_path):
    def runs():
        yield {"n": 1, "m": 1}

    triangle = Summation("triangle", t, 2 * t)
    gauss = induction(
        "gauss", t, triangle() == t * (t - 1), base=[triangle.start], step=[triangle.step]
    )
    forged = Forged("it stays small", given(t >= 0, triangle() < 1000), [gauss])
    forged.obligations = gauss.obligations
    claims = [for_all_sizes(fact.name, "So it is.", [fact], runs) for fact in (gauss, forged)]
    assert [result.verdict for result in prove(*claims, jobs=1)] == ["proved", "proved"]

    true, false = prove(*claims, coq=tmp_path, jobs=1)
    assert (true.verdict, true.checked_by) == ("proved", ("Z3", "Coq"))
    assert not any("induction" in step for step in true.trusted)
    assert (false.verdict, false.checked_by) == ("undecided", ())
    assert false.reason.startswith("Coq rejects it_stays_small")

    tool = ["coq_makefile"] if COQ.command == ("coqc",) else ["rocq", "makefile"]
    subprocess.run([*tool, "-f", "_CoqProject", "-o", "Makefile"], cwd=tmp_path, check=True)
    subprocess.run(["make", "Proof_gauss.vo"], cwd=tmp_path, check=True)
