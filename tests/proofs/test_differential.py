"""Generated programs: each verdict is compared with plain runs on a whole grid of instances.

The oracle shares nothing with the checker. It runs the same text with each float written as a
fraction, and with a loop over the outcomes in place of each draw.
"""

import itertools
import random
from fractions import Fraction

import pytest

from every_path import FINE, followed
from fairmms.user_code.loading import load_module

GRID = [Fraction(value) for value in (0, 1, 2, 3)]
CONSTANTS = ["1/2", "2/3", "3/4", "1/10", "3/2", "1/3"]
PROGRAM = """
import random
from fractions import Fraction
import networkx as nx
import numpy as np
import fairmms

def fails(a, b, c, d{outcomes}):
    V = np.array([[a, b], [c, d]])
    k = {draw}
    j = {order}
    x, y = {x}, {y}
    print(f"{{x}} against {{y}}")
    return {condition}

def f(values):
    return None if fails(*values[0], *values[1]) else [[0], [1]]
"""


def number(rng, depth):
    """An expression, in which `<2/3>` marks a constant."""
    if not depth:
        return rng.choice(["a", "b", "c", "d", "(a + b)", "V[k, j]", "V.sum(axis=1)[k]"])
    x, y, constant = number(rng, depth - 1), number(rng, 0), f"<{rng.choice(CONSTANTS)}>"
    return rng.choice(
        [
            *(f"({x} + {y})", f"({x} - {y})", f"({x} * {y})", f"max({x}, {y})", f"abs({x} - {y})"),
            *(f"({constant} * {x})", f"({x} - {constant})", f"({x} / {y})", f"({x} / ({y} + 1))"),
            f"({x} / (a + b) if a + b else {y})",
            f"({x} / ({y} - c) if {y} != c else {y})",
            f"({x} / (-1 - {y}))",
            "V[np.argmax(V[:, 0]), np.argsort(V[k])[j]]",
            f"np.mean([{x}, {y}])",
            f"fairmms.maximin_share([abs({x}), {y}], 2).lower",
        ]
    )


def comparison(rng):
    left, right = rng.sample(["x", "y", number(rng, 1), f"<{rng.choice(CONSTANTS)}> * x"], 2)
    if rng.random() < 0.15:
        edges = f"{{0: [1] * ({left} < {right}), 1: [0] * (y < x)}}"
        return f"(not nx.is_directed_acyclic_graph(nx.DiGraph({edges})))"
    return f"{left} {rng.choice(['<', '<', '>', '>', '>=', '=='])} {right}"


def programs(seed, condition=None):
    """The text for the checker, and the text for the oracle."""
    rng = random.Random(seed)
    parts = {"x": number(rng, rng.randint(0, 2)), "y": number(rng, 1)}
    parts["condition"] = " and ".join(comparison(rng) for _ in range(rng.randint(2, 4)))
    parts["condition"] = condition or parts["condition"]
    draw = rng.choice(["random.choice([0, 1])", "np.random.permutation(2)[0]", "0"])
    order = rng.choice(["int(random.random() < 0.3)", "0", "0"])
    texts = (
        PROGRAM.format(**parts, outcomes="", draw=draw, order=order),
        PROGRAM.format(
            **parts,
            outcomes=", k, j",
            draw="0" if draw == "0" else "k",
            order="0" if order == "0" else "j",
        ).replace("print(", "str("),
    )
    for constant in CONSTANTS:
        as_float = repr(float(Fraction(constant)))
        spellings = (as_float, f"Fraction({constant.replace('/', ', ')})")
        texts = [*map(str.replace, texts, [f"<{constant}>"] * 2, spellings)]
    return texts


def fails_somehow(oracle, instance):
    try:
        return any(oracle(*instance, k, j) for k in (0, 1) for j in (0, 1))
    except ZeroDivisionError:
        return True


def compared(seed, folder):
    checked, plain = programs(seed)
    (file := folder / f"program_{seed}.py").write_text(checked)
    names = {}
    exec(plain, names)
    verdict, found = followed(load_module(str(file)).f)
    if verdict == "refuted":
        instance = [Fraction(value) for row in found.counterexample.values for value in row]
        assert fails_somehow(names["fails"], instance), checked
    elif verdict == "proved":
        grid = itertools.product(GRID, repeat=4)
        assert not any(fails_somehow(names["fails"], each) for each in grid), checked
    else:
        assert any(
            word in found.obstacle
            for word in ("irrational", "Z3", "fractions: it crashes with ZeroDivision")
        ), checked
    return verdict


@pytest.mark.parametrize("seeds", [range(16), pytest.param(range(16, 100), marks=pytest.mark.slow)])
def test_each_verdict_agrees_with_the_grid(seeds, tmp_path):
    verdicts = [compared(seed, tmp_path) for seed in seeds]
    assert min(verdicts.count("proved"), verdicts.count("refuted")) >= len(seeds) // 5


@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 150), marks=pytest.mark.slow)])
def test_each_expression_has_its_exact_value(seeds, tmp_path):
    """On one instance, it is proved that no other values come out than the oracle's."""
    for seed in seeds:
        checked, plain = programs(seed, condition="x, y")
        (file := tmp_path / f"value_{seed}.py").write_text(checked)
        names, module = {}, load_module(str(file))
        exec(plain, names)
        instance = [*map(Fraction, random.Random(seed).sample(range(1, 9), 4))]
        right = [names["fails"](*instance, k, j) for k in (0, 1) for j in (0, 1)]

        def exact(values, module=module, instance=instance, right=right):
            row = [*values[0], *values[1]]
            return FINE if row != instance or module.fails(*row) in right else None

        assert followed(exact)[0] == "proved", checked
