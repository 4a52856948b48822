"""Simple testers to compare the search with. They use nothing of it, and start at no cost.

Each returns the processor seconds that it took to break a claim, or `None` at the limit.
"""

import math
import time
from contextlib import suppress
from functools import lru_cache
from random import Random

import hypothesis
from hypothesis import strategies

from fairmms import maximin_share


class Stop(BaseException):
    """It passes through Hypothesis, which would otherwise go on to shrink."""


class Tester:
    def __init__(self, question, limit):
        self.question, self.seconds = question, None
        self._start, self._limit = time.process_time(), limit

    def score(self, sizes):
        """Run the function on a table of sizes. It raises `Stop` at a failure or at the limit."""
        question, setting = self.question, self.question.setting
        if time.process_time() - self._start > self._limit:
            raise Stop
        rows = [sizes[0]] * len(sizes) if setting.identical else sizes
        rows = [sorted(row, reverse=True) if setting.ordered else row for row in rows]
        sign, top = -1 if setting.kind == "chores" else 1, 1 if setting.binary else math.inf
        values = [[sign * min(size, top) for size in row] for row in rows]
        if question.assumption and not question.assumption(values):
            return 2.0
        try:
            bundles = question.function(values)
        except Exception:  # A crash breaks any claim.
            bundles = None
        if bundles is None or (score := slack(question, values, bundles)) < -1e-12:
            self.seconds = time.process_time() - self._start
            raise Stop
        return score


@lru_cache(maxsize=1000)
def share(row, agents):
    return maximin_share(list(row), agents).lower


def slack(question, values, bundles):
    """The least relative margin of any agent. A predicate and `pareto` give only a sign."""
    claim, pairs = question.claim, []
    if callable(claim):
        return 1.0 if claim(values, bundles) else -1.0
    if claim == "pareto":
        return -1.0 if question.violation(values, bundles) else 1.0
    weights = [*map(float, question.setting.weights or [1] * len(values))]
    for agent, row in enumerate(values):
        held = [[row[item] for item in bundle] or [0] for bundle in bundles]
        own = sum(held[agent])
        if claim == "mms":
            pairs.append((own, float(question.ratio) * share(tuple(row), len(values))))
            continue
        for other, theirs in enumerate(held):
            if other != agent and question.kind == "chores":
                pairs.append((own - min(held[agent]), sum(theirs)))
            elif other != agent:
                rest = sum(theirs) - (max if claim == "ef1" else min)(theirs)
                pairs.append((own / weights[agent], rest / weights[other]))
    return min(((a - b) / (abs(a) + abs(b)) for a, b in pairs if a or b), default=1.0)


def drawn(question, random):
    top, filled = random.choice((1, 2, 3, 10, 30, 100)), random.choice((0.2, 0.4, 0.7, 1))
    return [
        [random.randint(1, top) if random.random() < filled else 0 for _ in range(question.items)]
        for _ in range(question.agents)
    ]


def neighbour(sizes, random):
    sizes = [row[:] for row in sizes]
    for _ in range(random.choice((1, 1, 2, 3))):
        row = random.choice(sizes)
        one, two = random.choices(range(len(row)), k=2)
        match random.randrange(8):
            case 0:
                row[one], row[two] = row[two], row[one]
            case 1:
                row[:] = [size * 2 if max(row) < 200 else size // 2 for size in row]
            case 2:
                row[one] = random.randint(0, max(row) + 1)
            case 3:
                row[one] = row[two] + random.randint(0, 1)
            case 4:
                row[one] = 0
            case _:
                row[one] = abs(row[one] + random.choice((-1, 1)))
    return sizes


def sampling(question, seed, limit):
    tester, random = Tester(question, limit), Random(seed)
    with suppress(Stop):
        while True:
            tester.score(drawn(question, random))
    return tester.seconds


def annealing(question, seed, limit):
    """Descents of 400 steps, each from the best of 20 samples."""
    tester, random = Tester(question, limit), Random(seed)
    with suppress(Stop):
        while True:
            samples = (drawn(question, random) for _ in range(20))
            score, sizes = min((tester.score(sample), sample) for sample in samples)
            for _ in range(400):
                new = tester.score(near := neighbour(sizes, random))
                if new <= score + random.expovariate(200):
                    score, sizes = new, near
    return tester.seconds


def with_hypothesis(question, seed, limit):
    tester = Tester(question, limit)
    row = strategies.tuples(*[strategies.integers(0, 100)] * question.items)

    # Hypothesis starts to follow `target` after half of its examples, so it gets several rounds.
    @hypothesis.settings(
        max_examples=400,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategies.tuples(*[row] * question.agents))
    def holds(sizes):
        hypothesis.target(-tester.score(sizes))

    with suppress(Stop):
        for round_number in range(10**6):
            hypothesis.seed(1000 * seed + round_number)(holds)()
    return tester.seconds
