"""What `prove --coq` does before Coq runs, and without it."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from fairmms import InputError
from fairmms_proofs import Scope, prove
from fairmms_proofs.kernel.coq import checking
from fairmms_proofs.kernel.coq.compiler import Compiled, Coq, find_coq
from fairmms_proofs.kernel.coq.development import Development, Module
from fairmms_proofs.kernel.coq.folder import files_of, write_files
from fairmms_proofs.kernel.coq.sequel import Sequel
from fairmms_proofs.kernel.coq.theorems import theorem_of
from fairmms_proofs.kernel.definitions import definition_of
from fairmms_proofs.kernel.symbols import VARIABLES
from fairmms_proofs.ledger.claim import ALL_SIZES
from fairmms_proofs.paper import CLAIMS, end_to_end
from fairmms_proofs.paper.envy_graph import cycles_proof
from fairmms_proofs.paper.glossary import GLOSSARY
from fairmms_proofs.paper.submodular.round_robin_proof import ALLOCATES
from fairmms_proofs.paper.submodular.search_proof import STOPS

LEDGER = {claim.name: claim for claim in CLAIMS}
SMALL = "marginal-extension"


@pytest.fixture(autouse=True)
def no_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.slow
def test_without_coq_the_files_are_written_and_the_claim_is_undecided(tmp_path):
    command = [sys.executable, "-m", "fairmms_cli", "prove", SMALL, "--coq", tmp_path, "--json"]
    run = subprocess.run([*command, "--jobs", "1"], capture_output=True, check=False)
    (result,) = json.loads(run.stdout)["results"]
    assert run.returncode == 3
    assert result["verdict"] == "undecided" and "Coq" not in result["checked_by"]
    assert "not checked" in result["reason"] and "apt-get install coq" in result["reason"]
    listed = (tmp_path / "_CoqProject").read_text().split("FairMMS\n")[1].split()
    assert sorted(listed) == sorted(path.name for path in tmp_path.glob("*.v"))
    assert "(* Assumption: the valuation is monotone. *)" in (tmp_path / "Statements.v").read_text()


@pytest.mark.slow
def test_a_later_run_replaces_only_the_files_of_an_earlier_one(tmp_path):
    prove(SMALL, coq=tmp_path, jobs=1)
    first = contents(tmp_path)
    (tmp_path / "Mine.v").write_bytes(first["Statements.v"])
    prove("ef1-is-not-maximin-fair", coq=tmp_path, jobs=1)
    assert not (tmp_path / "Proof_marginal_extension.v").exists()
    prove(SMALL, coq=tmp_path, jobs=1)
    assert contents(tmp_path) == first | {"Mine.v": first["Statements.v"]}

    (tmp_path / "Statements.v").write_bytes(first["Statements.v"] + b"(* my note *)\n")
    edited = contents(tmp_path)
    with pytest.raises(InputError, match=r"Statements\.v is in the way"):
        prove(SMALL, coq=tmp_path, jobs=1)
    assert contents(tmp_path) == edited


@pytest.mark.parametrize("name", ["_CoqProject", "Prelude.v", "Steps07.v", "Proof_of_mine.v"])
def test_somebody_elses_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_bytes(b"mine \xff")
    with pytest.raises(InputError, match=name):
        prove(SMALL, coq=tmp_path, jobs=1)
    assert contents(tmp_path) == {name: b"mine \xff"}


def test_a_run_with_nothing_for_coq_is_refused_unless_it_refutes(tmp_path):
    size = {"agents": 2, "items": 5, "coq": tmp_path, "jobs": 1}
    with pytest.raises(InputError, match="nothing here for Coq"):
        prove("goods-bound", **size)
    assert [result.verdict for result in prove("goods-bound", ratio="6/7", **size)] == ["refuted"]


@pytest.mark.parametrize(
    ("name", "scope"),
    [("majorization", Scope(2, 4)), ("efx-ordered", Scope(2, 3)), ("goods-algebra", Scope("any"))],
)
def test_a_claim_with_a_step_outside_the_kernel_has_no_theorem(name, scope):
    assert theorem_of(LEDGER[name], scope) is None


def test_the_end_of_a_loop_is_stated_without_assuming_it():
    theorem = theorem_of(LEDGER["submodular-bound"], ALL_SIZES)
    bound, ends, _ = ([*theorem.shared, *theorem.further(fact)] for fact in theorem.facts)
    assert STOPS in bound and STOPS not in ends


@pytest.mark.parametrize("name", ["cycles-goods", "cycles-chores", "goods-bound", "chores-bound"])
def test_the_removal_of_cycles_ends_without_assuming_that_none_is_left(name):
    theorem = theorem_of(LEDGER[name], ALL_SIZES)
    for fact in (cycles_proof.ENDS, cycles_proof.GAINS):
        assert fact in theorem.facts
        assert cycles_proof.ACYCLIC not in [*theorem.shared, *theorem.further(fact)]


@pytest.mark.parametrize("name", ["submodular-bound", "submodular-third"])
def test_the_submodular_theorems_say_that_the_bundles_are_a_partition(name):
    assert ALLOCATES in theorem_of(LEDGER[name], ALL_SIZES).facts


def stated_only(name, **changes):
    """A claim's theorem with its conclusions assumed, which spares the search for its proofs."""
    theorem = theorem_of(LEDGER[name], ALL_SIZES)
    return replace(theorem, facts=theorem.assumptions, **changes)


@pytest.mark.parametrize(
    ("claims", "stated"),
    [
        (["chores-bound"], ["chores"]),
        (["submodular-bound", "efx-ordered", "goods-bound"], ["goods", "submodular"]),
    ],
)
def test_theorems_v_has_the_theorems_whose_claims_are_exported(claims, stated):
    development = Development([stated_only(name) for name in claims], {})
    sequel = end_to_end.sequel(development)
    assert re.findall(r"^Theorem (\w+)", sequel.modules["Theorems"].text, re.MULTILINE) == stated
    assert {f"{name}.v" for name in sequel.modules} == set(end_to_end.file_names(claims))
    built = []
    for name, module in {**development.modules, **sequel.modules}.items():
        assert set(module.needs) <= set(built)
        built.append(name)


def test_there_is_no_theorems_v_for_another_ratio_or_another_claim_of_the_same_name():
    theorems = [
        stated_only("goods-bound", scope=Scope("any", "any", Fraction(1, 2))),
        stated_only("efx-ordered", claim=replace(LEDGER["efx-ordered"], name="chores-bound")),
    ]
    assert end_to_end.sequel(Development(theorems, {})) is None


def test_somebody_elses_theorems_v_is_in_the_way_only_of_ours(tmp_path):
    write_files(tmp_path, files_of({"Basics": Module("(* From an earlier run. *)")}))
    (tmp_path / "Theorems.v").write_text("mine")
    with pytest.raises(InputError, match=r"Theorems\.v is in the way"):
        prove("goods-bound", coq=tmp_path, jobs=1)
    write_files(tmp_path, files_of({}))
    assert contents(tmp_path).keys() == {"Theorems.v", "_CoqProject"}
    assert (tmp_path / "Theorems.v").read_text() == "mine"


def test_a_claim_is_proved_only_if_what_builds_on_it_is(tmp_path, monkeypatch):
    def sequel(development):
        return Sequel({"Theorems": Module("")}, dict.fromkeys(development.proofs, "a corollary"))

    def compile_all(coq, modules, *_):
        accepted = Compiled(output="Closed under the global context\n")
        return dict.fromkeys(modules, accepted) | {"Theorems": Compiled("Coq rejects it")}

    monkeypatch.setattr(end_to_end, "sequel", sequel)
    monkeypatch.setattr(checking, "find_coq", lambda: Coq(("coqc",), "8"))
    monkeypatch.setattr(checking, "compile_all", compile_all)
    (result,) = prove("submodular-constant", coq=tmp_path, jobs=1)
    assert (result.verdict, result.reason) == ("undecided", "Coq rejects it")


def test_rocq_is_found_where_there_is_no_coqc(tmp_path, monkeypatch):
    assert find_coq() is None
    rocq = tmp_path / "rocq"
    rocq.write_text('#!/bin/sh\n[ "$*" = "compile --print-version" ] && echo 9.2 5.4.1\n')
    rocq.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_coq() == Coq(("rocq", "compile"), "9.2")


def test_a_size_too_large_to_encode_gets_the_theorem_for_all_sizes():
    assert theorem_of(LEDGER["efx-ordered"], Scope(500, 5000)).title == "efx-ordered"


@pytest.mark.parametrize(
    "name", ["goods-bound", "chores-bound", "submodular-bound", "majorization", SMALL]
)
def test_the_glossary_explains_every_unknown(name):
    symbols = theorem_of(LEDGER[name], ALL_SIZES).symbols
    unknowns = {symbol.name() for symbol in symbols if not definition_of(symbol)}
    assert unknowns and not unknowns - {*GLOSSARY, *VARIABLES}


@pytest.mark.parametrize(
    ("output", "objection"),
    [
        ("Closed under the global context\n", ""),
        ("Axioms:\nClassicalDedekindReals.sig_forall_dec\n  : forall P, ...\n", ""),
        ("Axioms:\nClassical_Prop.classic : forall P, ...\n", "Classical_Prop.classic"),
        ("Axioms:\nloop is assumed to be guarded.\n", "loop"),
        ("", "did not list"),
    ],
)
def test_only_the_axioms_of_the_reals_pass(output, objection):
    found = Compiled(output=output).objection()
    assert objection in found and bool(found) == bool(objection)


def test_the_axioms_of_every_theorem_of_a_file_are_read():
    fine = "Axioms:\nClassicalDedekindReals.sig_not_dec : forall P, ...\n"
    assert Compiled(output=fine * 2).objection(2) == ""
    assert "did not list" in Compiled(output=fine * 2).objection(3)
    assert "rests on wish" in Compiled(output=f"{fine}Axioms:\nwish : False\n").objection(2)
