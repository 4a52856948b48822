"""Estimate how many paths a proof needs, by Knuth's method.

A probe takes a random turn at each fork, and multiplies the numbers of turns that it had to choose
from. The mean of that product is the number of paths.
"""

import time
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
    def __init__(self, regions: Regions, chance: Random, deadline: float) -> None:
        super().__init__(regions, ())
        self._chance, self._deadline = chance, deadline
        self.product = 1.0

    def new_turn(self, question: int, count: int) -> int:
        if time.monotonic() > self._deadline:
            self.give_up("a probe, for want of time")
        self.product *= count
        return self._chance.randrange(count)


def estimated(question: Question, seconds: float) -> Estimate | None:
    """Probe for about so long. There is no estimate if the function fails at this size."""
    start, chance, probes = time.monotonic(), Random(0), list[_Probe]()
    explorer = Explorer(question, minimising=False, patience=seconds + 1)
    regions = Regions(Space(question.agents, question.items, question.setting))
    with explorer.patched():
        while len(probes) < _MOST_PROBES and not (probes and probes[-1].obstacle):
            probes.append(_Probe(regions, chance, start + seconds))
            trial = explorer.on_unknowns(probes[-1])
            if trial and trial.ending in ("faulty", "misused"):
                return None
    finished = [probe for probe in probes if not probe.obstacle]
    paths = fmean(probe.product for probe in finished or probes)
    return Estimate(paths, bool(finished), (time.monotonic() - start) / len(probes))
