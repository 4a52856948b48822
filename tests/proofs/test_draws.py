"""Every outcome of a draw from a finite set is followed."""

import json
import random
import secrets
from collections import deque
from random import seed, shuffle

import numpy as np
import pytest

import fairmms
from every_path import FINE, LOST, followed
from fairmms.core.choice import Guide, guided

SHARED = random.Random(1)


def shuffled(shuffling, things):
    shuffling(things)
    return things


DRAWS = [
    (lambda: random.choice("abc"), 3),
    (lambda: random.randint(2, 5), 4),
    (lambda: random.getrandbits(2), 4),
    (lambda: random.sample(range(4), 2), 12),
    (lambda: random.choices("ab", k=2), 4),
    (lambda: shuffled(shuffle, [0, 1, 2]), 6),
    (lambda: SHARED.randrange(0, 9, 3), 3),
    (lambda: random.Random().choice("ab"), 2),
    (lambda: np.random.permutation(3), 6),
    (lambda: shuffled(np.random.shuffle, np.arange(3)), 6),
    (lambda: np.random.choice([4, 5, 6], 2, replace=False), 6),
    (lambda: np.random.randint(1, 3, size=2), 4),
    (lambda: np.random.default_rng().integers(3), 3),
    (lambda: shuffled(np.random.default_rng().shuffle, [0, 1, 2]), 6),
    (lambda: shuffled(np.random.shuffle, deque("abc")), 6),
    (lambda: shuffled(np.random.shuffle, np.eye(2)), 2),
    (lambda: np.random.default_rng().integers(1, 2, (1, 2), np.int8, endpoint=True), 4),
    (lambda: np.random.default_rng().choice(3), 3),
    (lambda: np.random.choice(["a", "b"]), 2),
    (lambda: np.random.default_rng().choice(3, 2, False, [0.5, 0, 0.5]), 2),
    (lambda: random.choices("abc", [1, 0, 2.5]), 2),
    (lambda: random.choices("abc", cum_weights=[0.3, 0.3, 1]), 2),
    (lambda: secrets.choice("ab"), 2),
    (lambda: random.random() < 0.4, 2),
    (lambda: [0.3 > (luck := np.random.default_rng().random()), luck >= 0.6, luck < 1], 3),  # noqa: SIM300
]


@pytest.mark.parametrize(("draw", "outcomes"), DRAWS)
def test_the_paths_are_the_real_outcomes(draw, outcomes):
    real = sorted({repr(draw()) for _ in range(400)})
    assert len(real) == outcomes
    verdict, result = followed(lambda _: FINE if repr(draw()) in real else LOST)
    assert (verdict, result.paths) == ("proved", outcomes)

    def unlucky(values):
        return LOST if repr(draw()) == max(real) else FINE

    choices = followed(unlucky)[1].counterexample.choices
    with guided(Guide(choices)), pytest.raises(fairmms.InputError, match="given to nobody"):
        fairmms.allocate([[1, 1], [1, 1]], algorithm=unlucky)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: random.Random(3).randrange(10),
        lambda: random.seed(3) or random.random(),
        lambda: seed(3) or shuffled(shuffle, [0, 1, 2]),
        lambda: np.random.seed(3) or np.random.randint(10),
        lambda: np.random.default_rng(3).integers(10),
    ],
)
def test_a_generator_that_the_function_seeds_has_one_outcome(draw):
    only = draw()
    verdict, result = followed(lambda _: FINE if draw() == only else LOST)
    assert (verdict, result.paths) == ("proved", 1)


def test_the_stand_in_passes_for_a_generator():
    def asking(values):
        generator = np.random.default_rng()
        is_one = isinstance(generator, np.random.Generator)
        return FINE if is_one and np.random.default_rng(generator) is generator else LOST

    assert followed(asking)[0] == "proved"


def test_a_crash_that_needs_a_stand_in_is_no_refutation():
    verdict, result = followed(lambda _: json.dumps(random.random()) and FINE)
    assert verdict == "undecided" and "in a plain run" in result.obstacle


def test_seeding_afresh_frees_the_draws_again():
    def reseeding(values):
        random.seed(1)
        random.seed()
        return random.choice([FINE, LOST])

    assert followed(reseeding)[0] == "refuted"


def test_a_draw_that_numpy_rejects_is_a_crash():
    verdict, result = followed(lambda _: np.random.choice([(0, 1), (1, 0)])[:, None])
    assert verdict == "refuted" and "with ValueError" in str(result.counterexample)


def test_a_huge_draw_is_no_crash():
    verdict, result = followed(lambda _: FINE if random.getrandbits(70) >= 0 else None)
    assert verdict == "undecided" and "options" in result.obstacle
