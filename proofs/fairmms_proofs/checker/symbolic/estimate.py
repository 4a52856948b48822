"""Estimate how many paths a proof needs, by Knuth's method.

A probe takes a random turn at each fork, and multiplies the numbers of turns that it had to choose
from. The mean of that product is the number of paths.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from statistics import fmean

from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.path import Path
from fairmms_proofs.checker.symbolic.regions import Regions
from fairmms_proofs.checker.symbolic.space import Space

_MOST_PROBES = 40


@dataclass(frozen=True)
class Estimate:
    """If no probe was `finished` in time, the true number of paths is higher."""

    paths: float
    finished: bool
    seconds_per_probe: float


class _Probe(Path):
    def __init__(self, regions: Regions, uniform: Callable[[], float], deadline: float) -> None:
        super().__init__(regions, ())
        self._uniform, self._deadline = uniform, deadline
        self.product, self.seconds = 1.0, 0.0

    def new_turn(self, question: int, count: int) -> int:
        if time.monotonic() > self._deadline:
            self.give_up("a probe, for want of time")
        self.product *= count
        return int(self._uniform() * count)


def estimated(question: Question, seconds: float) -> Estimate | None:
    """Probe for about so long. There is no estimate if the function fails at this size."""
    explorer = Explorer(question, minimising=False, patience=seconds + 1)
    regions = Regions(Space(question.agents, question.items, question.setting))
    uniform = Random(0).random  # Taken before the patches, which would steer it.
    start, probes = time.monotonic(), list[_Probe]()
    with explorer.patched():
        while len(probes) < _MOST_PROBES and not (probes and probes[-1].obstacle):
            probes.append(_Probe(regions, uniform, start + seconds))
            before = time.monotonic()
            trial = explorer.on_unknowns(probes[-1])
            probes[-1].seconds = time.monotonic() - before
            if trial and trial.ending in ("faulty", "misused"):
                return None
    finished = [probe for probe in probes if not probe.obstacle]
    paths = fmean(probe.product for probe in finished or probes)
    # In a proof most of a path is known from its neighbours, as it is to the quickest probe.
    return Estimate(paths, bool(finished), min(probe.seconds for probe in finished or probes))
