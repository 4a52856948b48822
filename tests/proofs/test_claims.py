"""The ledger covers the paper, and its claims can fail."""

from fractions import Fraction

import pytest

import brute_force
from fairmms import InputError
from fairmms_proofs import prove
from fairmms_proofs.ledger.algebra import exceeds, identity
from fairmms_proofs.ledger.obligation import Inconclusive
from fairmms_proofs.paper import CLAIMS

NUMBERED = {"Theorem": 4, "Corollary": 1, "Lemma": 6, "Proposition": 2, "Claim": 3}
STATEMENTS = [f"{kind} {k + 1}" for kind, count in NUMBERED.items() for k in range(count)]
BY_NAME = {claim.name: claim for claim in CLAIMS}


@pytest.mark.parametrize("statement", [*STATEMENTS, "Example B.1", "Example B.2"])
def test_every_numbered_statement_has_a_claim_in_the_quick_profile(statement):
    proving = [c for c in CLAIMS if statement in c.paper and c.expected == "proved"]
    assert any(claim.scopes_at("quick") for claim in proving)


def test_every_erratum_has_a_repair():
    errata = [claim for claim in CLAIMS if claim.expected == "refuted" and claim.paper]
    assert len(BY_NAME) == len(CLAIMS) and errata
    assert all(BY_NAME[claim.repair].expected == "proved" for claim in errata)


@pytest.mark.parametrize(
    ("name", "agents", "items", "ratio"),
    [
        ("goods-bound", 2, 5, Fraction(21, 25)),
        ("goods-bound", 2, 10, Fraction(21, 25)),
        ("goods-bound", 2, "any", Fraction(21, 25)),
        ("chores-bound", 2, 5, Fraction(29, 25)),
        ("chores-bound", 3, "any", Fraction(6, 5)),
        ("code-goods-bound", 2, 5, Fraction(21, 25)),
    ],
)
@pytest.mark.slow
def test_a_better_ratio_is_refuted_by_a_real_instance(name, agents, items, ratio):
    result = prove(name, agents=agents, items=items, ratio=ratio)[0]
    found = result.counterexample
    row = found.values[found.agent]
    assert result.verdict == "refuted" and not result.as_expected
    assert all(type(value) is int for row in found.values for value in row)
    value = brute_force.worth(row, found.allocation[found.agent])
    assert value < ratio * brute_force.share(row, agents)


@pytest.mark.parametrize(
    ("name", "agents", "items", "ratio"),
    [
        ("allocation-exists", 2, 4, "101/100"),
        ("allocation-exists-chores", 2, 4, "99/100"),
        ("allocation-exists-submodular", 2, 4, "7/10"),
        ("submodular-proportionality", 2, 4, "76/100"),
    ],
)
def test_other_ratios_cannot_be_improved(name, agents, items, ratio):
    assert prove(name, agents=agents, items=items, ratio=ratio)[0].verdict == "refuted"


@pytest.mark.parametrize(
    ("name", "agents", "items", "ratio"),
    [
        ("goods-bound", 2, "any", "5/6"),  # true at every size tried, and beyond this induction
        ("goods-worst-ratio", 2, 5, "4/5"),  # a true bound that is not the worst case
        ("submodular-bound", 2, 4, "1/4"),
        ("threshold-search-zero-share", 2, 2, None),  # an erratum's encoding is a special case
        ("chores-pairing-as-printed", 3, 3, None),
    ],
)
@pytest.mark.slow
def test_what_an_argument_does_not_show_is_undecided(name, agents, items, ratio):
    results = prove(name, agents=agents, items=items, ratio=ratio)
    assert [r.verdict for r in results if r.claim == name] == ["undecided"]


@pytest.mark.parametrize(("agents", "items"), [(1, 1), (1, 3), (2, 1), (2, 2), (3, 2)])
def test_the_core_claims_at_degenerate_sizes(agents, items):
    results = prove(agents=agents, items=items)
    assert [result.verdict for result in results] == ["proved"] * 3


@pytest.mark.parametrize(
    ("names", "options", "words"),
    [
        (["goods-bund"], {}, "did you mean goods-bound"),
        (["efx-ordered"], {"ratio": "1/2"}, "no ratio"),
        (["code-efx"], {"agents": "any"}, "fixed number of agents"),
        (["submodular-constant"], {"agents": 3}, "no number of agents"),
        (["code-efx"], {"agents": 500, "items": 500}, "too large"),
        (["majorization-as-printed"], {"agents": 2, "items": 5}, "at most twice"),
        ([], {"solver": "oracle"}, "no solver"),
    ],
)
def test_bad_requests_are_errors(names, options, words):
    with pytest.raises(InputError, match=words):
        prove(*names, **options)


def test_the_algebra_proves_no_falsehood():
    assert identity("(n+1)**2", "n**2 + 2*n + 1").run() is None
    assert exceeds("n", "1", strictly=False).run() is None
    for false in (exceeds("n", "1"), exceeds("e", "2.7182819"), exceeds("1", "n/500")):
        assert false.run() is not None
    for hidden in (exceeds("(n - 5)**2", "0"), exceeds("1/(n - 1)", "0", strictly=False)):
        with pytest.raises((Inconclusive, TypeError)):
            hidden.run()
