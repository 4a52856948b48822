"""`implies` and `exists`: published results, users' predicates, and what must not be proved."""

import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import z3

import fairmms
from fairmms import InputError
from fairmms.formats import read_instance
from fairmms_proofs import exists, implies
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.inquiry import inquire
from fairmms_proofs.relations.instances import Instances
from plain_notions import Judge

SMALL = {"agents": 2, "items": 3, "jobs": 1}


def nothing_is_worthless(values, bundles):
    return all(value != 0 for row in values for value in row)


def first_gets_her_share(values, bundles):
    return sum(values[0][g] for g in bundles[0]) >= fairmms.maximin_share(values[0], 2).lower


def is_envy_free(values, bundles):
    worth = [[sum(row[g] for g in bundle) for bundle in bundles] for row in values]
    return all(row[i] >= max(row) for i, row in enumerate(worth))


@pytest.mark.parametrize("chores", [False, True])
@pytest.mark.parametrize(
    ("premise", "conclusion", "agents", "verdict"),
    [
        ("efx", "eefx", 3, "proved"),
        ("proportional", "aps", 3, "proved"),
        ("aps", "mms", 3, "proved"),
        ("eefx", "prop1", 3, "proved"),
        ("mms", "aps", 2, "proved"),
        ("efx", "mms", 2, "refuted"),
        ("ef1", "propx", 2, "refuted"),
        ("aps", "ef1", 3, "refuted"),
    ],
)
def test_implications_of_garg_and_sharma(premise, conclusion, agents, chores, verdict):
    """From arXiv:2502.02815."""
    result = implies(premise, conclusion, agents=agents, items=5, chores=chores, jobs=1)
    assert result.verdict == verdict
    if found := result.counterexample:
        judge = Judge(found.values)
        assert judge.holds(premise, found.allocation)
        assert not judge.holds(conclusion, found.allocation)
        assert max(abs(value) for row in found.values for value in row) <= 4


@pytest.mark.slow
def test_a_planted_lottery_separates_gmms_from_aps():
    found = implies("gmms", "aps", agents=3, items=15, jobs=1).counterexample
    findings = fairmms.audit(found.values, found.allocation, notions=["gmms", "aps"]).findings
    assert (findings["gmms"].holds, findings["aps"].holds) == (True, False)


@pytest.mark.parametrize(
    ("kind", "best"), [("submodular", Fraction(2, 3)), ("subadditive", Fraction(1, 2))]
)
def test_the_best_ratio_for_two_oracles_and_four_goods(kind, best, tmp_path):
    size = {"agents": 2, "items": 4, kind: True}
    assert exists("mms", ratio=best, **size)
    refuted = exists("mms", ratio=best + Fraction(1, 1000), **size)
    assert f"with ratio {best}" in refuted.reason
    refuted.save(tmp_path / "found.json")
    audited = fairmms.audit(
        read_instance(tmp_path / "found.json"), refuted.counterexample.allocation
    )
    assert (audited.instance.kind, audited.worst_ratio) == (kind, best)


def test_only_thresholds_are_reduced_to_ordered_instances():
    found = exists("efx+pareto", **SMALL).counterexample
    assert any([*row] != sorted(row, reverse=True) for row in found.values)


@pytest.mark.parametrize("flags", [{}, {"chores": True}, {"mixed": True}])
def test_dominance_follows_from_the_order(flags):
    instances = Instances(inquire(["aps", "mms"], 2, 3, None, None, flags))
    hypotheses = Existence(instances).hypotheses
    assert instances.solve([hypotheses["ordered"], z3.Not(hypotheses["dominance"])]) is None


@pytest.mark.slow
def test_predicates_serve_as_premises_and_conclusions():
    assert not implies("pmms", "efx", **SMALL)
    assert implies(["pmms", nothing_is_worthless], "efx", **SMALL)
    assert implies(is_envy_free, "proportional", **SMALL)
    assert implies("proportional", first_gets_her_share, **SMALL)
    assert implies(first_gets_her_share, first_gets_her_share, **SMALL)
    assert implies(first_gets_her_share, "mms", **SMALL).counterexample.agent == 1
    assert exists([first_gets_her_share, "ef1"], **SMALL)
    assert exists(is_envy_free, **SMALL).verdict == "refuted"


def test_a_predicate_switches_the_symmetries_off():
    def last_item_is_not_alone(values, bundles):
        return bundles[0] != [2]

    def last_is_best(values):
        return values[0][2] > values[0][0] + values[0][1] and values[0] == values[1]

    assert implies("ef1", last_item_is_not_alone, **SMALL).verdict == "refuted"
    assert exists("proportional", assume=last_is_best, **SMALL).verdict == "refuted"


def test_a_predicate_need_not_work_beyond_the_assumption():
    def has_a_third(values, bundles):
        return sum(values[0][g] for g in bundles[0]) / sum(values[0]) >= Fraction(1, 3)

    assert implies("ef", has_a_third, assume=lambda values: sum(values[0]) > 0, **SMALL)
    with pytest.raises(InputError, match="ZeroDivisionError"):
        implies("ef", has_a_third, **SMALL)


CALLS = []


def tires(values, bundles):
    CALLS.append(0)
    return len(CALLS) < 1000


@pytest.mark.parametrize(
    "predicate",
    [
        tires,
        lambda values, bundles: random.randrange(5) < 4,
        lambda values, bundles: hash(values[0][0]) != 12345,
        lambda values, bundles: values[0][0] * values[0][0] != 2,
    ],
)
@pytest.mark.slow
def test_a_predicate_that_might_be_false_is_never_proved(predicate):
    assert not implies("ef1", predicate, **SMALL)
    assert not exists(predicate, **SMALL)


def test_a_float_in_a_predicate_is_owned_up_to():
    def third(values, bundles):
        return sum(values[0][g] for g in bundles[0]) >= 0.3 * sum(values[0])

    assert "0.3 as 3/10" in implies("proportional", third, **SMALL).reason


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: implies(lambda v, b: False, "ef", **SMALL), "no instance meets"),
        (lambda: exists("ef", assume=lambda v: v[0][0] < 0, **SMALL), "no instance meets"),
        (lambda: implies("ef", lambda v, b: None, **SMALL), "True or False"),
        (lambda: implies("ef", "ef1+efx", **SMALL), "one conclusion"),
        (lambda: implies("ef+", "ef1", **SMALL), "the notions are"),
        (lambda: exists("ef1+pareto", ratio="1/2", **SMALL), "not with pareto"),
        (lambda: exists("ef1", bundles=3, **SMALL), "--bundles goes with mms"),
        (lambda: exists("mms", cap=1, partial=True, **SMALL), "mms has no meaning"),
        (lambda: exists("ef1", mixed=True, chores=True, **SMALL), "--chores and --mixed"),
        (lambda: exists("ef1", agents=5, items=20), "lists every allocation"),
    ],
)
def test_bad_questions_are_errors(ask, message):
    with pytest.raises(InputError, match=message):
        ask()


def test_out_of_time_or_too_large_is_undecided():
    assert exists("efx", agents=4, items=9, time_limit=0.3).verdict == "undecided"
    hopeless = implies("ef", "ef1", agents=3, items=30, ordered=True, time_limit=0.3, jobs=1)
    assert hopeless.verdict == "undecided"
    assert "too many" in implies("pareto", "ef1", agents=3, items=12, jobs=1).reason


@pytest.mark.slow
def test_the_commands_answer_like_check(tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "fairmms_cli", *arguments, "--json"]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
        return done.returncode, json.loads(done.stdout)

    size = ["--agents", "3", "--items", "2"]
    status, answer = run("implies", "gmms+pareto", "propx", *size, "--save", "found.json")
    assert (status, answer["verdict"]) == (1, "refuted")
    status, audited = run("audit", "found.json", "found.json", "--require", "gmms,pareto")
    assert (status, audited["properties"]["propx"]["holds"]) == (0, False)
    status, answer = run("exists", "ef1+pareto", *size, "--weights", "1,2,3")
    assert (status, answer["verdict"]) == (0, "proved")
