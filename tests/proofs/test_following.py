"""Quotients, products, floats and libraries: each is followed, and none proves too much."""

import itertools
import math
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import fairmms
from every_path import FINE, LOST, SMALL, always, failing_if, followed
from fairmms_proofs import check, worst_case
from fairmms_proofs.checker.symbolic.coverage import unreached


@pytest.mark.parametrize(
    "condition",
    [
        lambda a, b, c, d: b and a / (a + b) == Fraction(1234, 4321),
        lambda a, b, c, d: a < b and 1 / (a - b) == -977,
        lambda a, b, c, d: a and c and b / a == d / c == 991,
        lambda a, b, c, d: a * b == 77 * 13**2 and a == 77 * b,
        lambda a, b, c, d: a and a**-2 == 4 * 10**6,
        lambda a, b, c, d: 0.1 * a + 0.2 * a == 0.3 * a == 3000,
        lambda a, b, c, d: a == 2 / 3,
        lambda a, b, c, d: {Fraction: a}.get(type(a), 0) == 999 and isinstance(int, type),
        lambda a, b, c, d: a == 5 and math.isnan((b - 7) * math.inf),
        lambda a, b, c, d: (np.array([[a, b], [c, d]]).sum(axis=0) * np.float64(0.5))[1] == 4567,
        lambda a, b, c, d: np.argsort([a, b, c])[0] == 2 and np.int64(3) * c == 2999,
    ],
)
def test_a_needle_is_found(condition):
    verdict, result = followed(failing_if(condition))
    assert verdict == "refuted"
    with pytest.raises(fairmms.InputError, match="given to nobody"):
        fairmms.allocate(result.counterexample.values, algorithm=failing_if(condition))


@pytest.mark.parametrize(
    "condition",
    [
        lambda a, b, c, d: b and a / (a + b) + b / (a + b) != 1,
        lambda a, b, c, d: a < b and c / (a - b) > 0,
        lambda a, b, c, d: b and d and (a / b) / (d / b) * d != a,
        lambda a, b, c, d: a * a + b**2 < 2 * a * b,
        lambda a, b, c, d: 0.1 * a + 0.2 * a != 0.3 * a,
        lambda a, b, c, d: Fraction(a) / 3 != a * (1 / 3) or Fraction(2, 3) != 2 / 3,
        lambda a, b, c, d: a - math.inf > b or np.mean([a, b]) > np.max([a, b]),
        lambda a, b, c, d: b and fairmms.maximin_share([a / b, 1], 2).lower != min(a / b, 1),
        lambda a, b, c, d: a * a == 2 and a > 2,
    ],
)
def test_what_cannot_happen_is_ruled_out(condition):
    assert followed(failing_if(condition))[0] == "proved"


def test_a_feasible_division_by_zero_is_a_crash():
    result = check(lambda v: FINE if 1 / (v[0][0] - 12345) else None, always, **SMALL)
    assert result.counterexample.values[0][0] == 12345 and "ZeroDivisionError" in result.reason
    assert str(result).startswith("refuted: a crash,")


def test_an_incomplete_allocation_is_headlined_as_that():
    assert str(check(lambda _: LOST, "ef1", **SMALL)).startswith("refuted: an incomplete alloc")


def test_an_irrational_failure_is_undecided_and_called_that():
    verdict, found = followed(failing_if(lambda a, b, c, d: a * a == 2))
    assert verdict == "undecided" and "irrational" in found.obstacle


def nash_welfare(values):
    def welfare(bundles):
        positive = [*filter(None, map(fairmms.value_of, values, bundles))]
        return len(positive), math.prod(positive)

    items = range(len(values[0]))
    owners = itertools.product(range(2), repeat=len(items))
    return max(([[g for g in items if o[g] == i] for i in range(2)] for o in owners), key=welfare)


@pytest.mark.parametrize("items", [2, pytest.param(3, marks=pytest.mark.slow)])
def test_nash_welfare_is_ef1(items):
    assert followed(nash_welfare, "ef1", items=items)[0] == "proved"


def test_no_exact_worst_ratio_is_claimed_through_a_product():
    assert worst_case(nash_welfare, **SMALL).verdict == "undecided"


def two_thirds(values):
    return FINE if values[0][0] >= 2 / 3 * values[0][1] else FINE[::-1]


def test_a_verdict_says_how_it_read_the_floats():
    result = check(two_thirds, always, **SMALL)
    assert result and result.to_json()["floats"] == {repr(2 / 3): "2/3"}
    assert "over the reals, reading 0.666... as 2/3; rounding is not covered" in str(result)
    assert "reading 0.666... as 2/3" in str(check(two_thirds, "envy-free", **SMALL))


def test_strict_floats_are_refused():
    result = check(two_thirds, always, strict_floats=True, **SMALL)
    assert result.verdict == "undecided" and "the float 0.666" in result.reason


def envy_cycles(values, rotate=True):
    agents, bundles = range(len(values)), [[] for _ in values]

    def envy():
        worth = [[fairmms.value_of(row, bundle) for bundle in bundles] for row in values]
        return nx.DiGraph({i: [j for j in agents if worth[i][j] > worth[i][i]] for i in agents})

    for good in range(len(values[0])):
        while rotate and not nx.is_directed_acyclic_graph(graph := envy()):
            before = bundles.copy()
            for envious, envied in nx.find_cycle(graph):
                bundles[envious] = before[envied]
        bundles[next(nx.topological_sort(envy()))].append(good)
    return bundles


@pytest.mark.slow
def test_networkx_finds_cycles_and_sorts():
    assert check(envy_cycles, "ef1", agents=2, items=3, jobs=1)
    result = check(lambda values: envy_cycles(values, rotate=False), "ef1", agents=2, items=3)
    assert "crashes with NetworkXUnfeasible" in result.reason


@pytest.mark.slow
def test_networkx_matches_nodes_with_names():
    def matching(values):
        graph = nx.Graph()
        for agent, good in itertools.product(range(2), repeat=2):
            graph.add_edge(f"a{agent}", f"g{good}", weight=values[agent][good])
        pairs = sorted(map(sorted, nx.max_weight_matching(graph, maxcardinality=True)))
        return [[int(good[1])] for _, good in pairs]

    def heaviest(values, bundles):
        (first,), (second,) = bundles
        return values[0][first] + values[1][second] >= values[0][second] + values[1][first]

    assert followed(matching, heaviest)[0] == "proved"


@pytest.mark.parametrize(
    ("store", "change"),
    [
        (nx.path_graph(2), lambda graph: graph.add_node(len(graph))),
        (np.zeros(1), lambda array: array.__iadd__(1)),
    ],
)
def test_state_in_a_librarys_object_is_noticed_and_named(store, change):
    assert followed(lambda _: FINE if [*store] else None)[0] == "proved"

    def remembering(values):
        change(store)
        return FINE

    assert "to the next, in `store`" in followed(remembering)[1].obstacle


@pytest.mark.slow
def test_a_time_limit_during_an_import_leaves_nothing_half_loaded(tmp_path):
    library, own = tmp_path / "site" / "slowly", tmp_path / "ours"
    for package in (library, own):
        package.mkdir(parents=True)
        (package / "part.py").write_text("BUNDLES = [[0], [1]]\n")
        (package / "__init__.py").write_text(
            "import os, time\nfrom . import part as _\n"
            f"if os.environ.pop('{package.name}', None):\n    time.sleep(1)\n"
        )
        (tmp_path / f"uses_{package.name}.py").write_text(
            f"import {package.name}\nBUNDLES = {package.name}.part.BUNDLES\nf = lambda _: BUNDLES\n"
        )
    script = f"""
import os, site, sys
site.USER_SITE = {str(library.parent)!r}
sys.path.append(site.USER_SITE)
from fairmms_proofs import check
for name in ("slowly", "ours"):
    os.environ[name] = "wait"
    for limit in (0.5, None):
        print(check(f"uses_{{name}}.py:f", "ef1", agents=2, items=2, time_limit=limit).verdict)
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.stdout.split() == 2 * ["undecided", "proved"], run.stderr


def test_a_size_too_large_is_not_blamed_on_a_loop(monkeypatch):
    from fairmms_proofs.checker.arguments import ask
    from fairmms_proofs.checker.symbolic.explorer import Explorer

    monkeypatch.setattr("fairmms_proofs.checker.symbolic.path.MAX_FORKS", 5)
    question = ask("envy-graph", agents=3, items=6, flags={}, assume=None)
    findings, _ = Explorer(question, False, 600).explore([()], 0, None)
    assert "too large" in findings.obstacle and "loop" not in findings.obstacle


def test_a_proof_lists_what_no_path_reached():
    def partly(values):
        if values[0][0] < 0:
            return LOST
        if len(values) == 2:
            assert values[0]
        return FINE if values[0][0] > values[0][1] else FINE[::-1]

    first = partly.__code__.co_firstlineno
    assert list(check(partly, always, **SMALL).unreached) == [
        f"test_following.py, line {first + 2} never ran",
        f"test_following.py, line {first + 3}: `len(values) == 2` was never false",
    ]


def test_each_kind_of_test_is_named_alike_on_every_python():
    def testing(values):
        flag, nothing, chosen = True, None, []
        chosen += [item for item in range(2) if flag]
        chosen += [item for item in range(2) if nothing is not None]
        if not flag or any(item > 5 for item in chosen):
            chosen.clear()
        return FINE if nothing is None and chosen else LOST

    first = testing.__code__.co_firstlineno
    assert [note.partition(", ")[2] for note in unreached(followed(testing)[1].reached)] == [
        f"line {first + 2}: `flag` was never false",
        f"line {first + 3}: `nothing is not None` was never true",
        f"line {first + 5} never ran",
        f"line {first + 6}: `nothing is None` was never false",
        f"line {first + 6}: `chosen` was never false",
    ]


def test_a_cache_is_no_state():
    orders = {}

    def caching(values):
        return [[item] for item in orders.setdefault(len(values), [0, 1])]

    assert followed(caching)[0] == "proved"


def test_an_error_message_may_name_a_type():
    def careful(values):
        if not isinstance(values, list):
            raise TypeError(f"expected rows, not {type(values)}")
        return FINE

    assert followed(careful)[0] == "proved"


def test_the_round_robin_of_fairpyx_is_ef1():
    fairpyx = pytest.importorskip("fairpyx")
    from fairmms.fairpyx import from_fairpyx

    theirs = from_fairpyx(fairpyx.algorithms.round_robin)
    assert check(theirs, "ef1", agents=2, items=4, jobs=1).verdict == "proved"
    assert check(theirs, "efx", agents=2, items=4, jobs=1).verdict == "refuted"
