"""The strategies of one search, and how they share its time. This is the main process's part."""

import math
from dataclasses import dataclass, field, replace
from importlib.util import find_spec

from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.runs import Method, Run
from fairmms_proofs.checker.symbolic.worst import Worst
from fairmms_proofs.ledger.verdict import Counterexample

_FIRST_LENGTH: dict[Method, int] = {"annealing": 3000, "fuzzing": 1000, "linear": 50}
_STEP_SECONDS: dict[Method, float] = {"annealing": 0.0002, "fuzzing": 0.0008, "linear": 0.003}
"""What a step typically costs. This only orders the finds; time is shared by measured cost."""
_DOUBLINGS = 5
_CATCH_UP = 1.2
"""After a find, the search goes on until its time has grown by this factor, at most."""
_STUCK_PENALTY = 8
"""The time of a run that got stuck counts so many times."""


@dataclass
class _Strategy:
    """A series of runs. Its part of the time is in proportion to `weight`, after a `delay`."""

    method: Method
    is_smaller: bool
    weight: float
    delay: float
    runs: list[Run] = field(default_factory=list)
    away: set[int] = field(default_factory=set)
    """The numbers of the runs that are with a worker."""
    lost_seconds: float = 0

    @property
    def used(self) -> float:
        """The time that it has used, scaled by its weight. The lowest goes next."""
        seconds = sum(run.seconds * (_STUCK_PENALTY if run.stuck else 1) for run in self.runs)
        return self.delay + (seconds + self.lost_seconds) / self.weight

    def due_at(self, run: Run) -> float:
        """When a run would have come as far as it has, if each step took its typical time."""
        steps = sum(earlier.length for earlier in self.runs[: run.number]) + run.steps
        return self.delay + steps * _STEP_SECONDS[self.method] / self.weight

    def next_run(self, seed: int) -> Run:
        """Make the next run. Lengths double at first, and then the longer ones take turns."""
        number = len(self.runs)
        lap = number // 4 if self.method == "linear" else number
        doublings = lap if lap <= _DOUBLINGS else 2 + number * 3 % _DOUBLINGS
        if self.method == "linear":
            doublings += number % 2  # Every second run has unlike agents, and more to vary.
        length = _FIRST_LENGTH[self.method] << doublings
        return Run(seed, self.method, self.is_smaller, number, length)


class Portfolio:
    """Hands out runs, always of the strategy that has used least of its part of the time.

    So that a seed repeats its result however the workers race, the find that was due first wins.
    After a find, the runs that might still beat it get a little time to catch up.

    Attributes:
        losses: Why some runs ended early, as when a call took too long.
        unavailable: The strategies that this installation lacks, in words.
    """

    def __init__(self, question: Question, seed: int, minimising: bool) -> None:
        self.losses: list[str] = []
        self.unavailable: tuple[str, ...] = ()
        self._seed, self._catch_up_until = seed, math.inf
        setting, is_ratio = question.setting, question.is_plain_mms
        weights: dict[Method, float] = {"annealing": 1, "fuzzing": 0.3, "linear": 0.15}
        if is_ratio:  # Tight ratios are the strength of the linear program.
            weights |= {"fuzzing": 0.2, "linear": 4 if setting.ordered else 1}
        if question.is_ours:
            del weights["fuzzing"]
        is_discrete = setting.has_oracles or setting.binary or setting.bivalued
        if is_discrete or not question.has_plain_demands:
            del weights["linear"]
        elif missing := " and ".join(name for name in ("numpy", "highspy") if not find_spec(name)):
            self.unavailable = (f"the search by linear programming, which needs {missing}",)
            del weights["linear"]
        strategies = [
            _Strategy(method, False, weight, delay=0 if weight >= 1 else 0.1 / weight)
            for method, weight in weights.items()
        ]
        is_tied_to_size = setting.weights or setting.is_constrained or setting.bundles
        if question.agents > 2 and not (minimising or is_tied_to_size or setting.has_oracles):
            method = max(weights, key=lambda method: (weights[method], method == "linear"))
            strategies.append(_Strategy(method, True, 3 if setting.ordered else 0.3, delay=1))
        self._strategies = {(each.method, each.is_smaller): each for each in strategies}

    def send(self, worst: Worst | None) -> Run | None:
        """Hand out the run to advance next, or `None` if no idle run can beat an earlier find."""
        for strategy in sorted(self._strategies.values(), key=lambda strategy: strategy.used):
            for run in self._unfinished(strategy):
                if run.number not in strategy.away:
                    strategy.away.add(run.number)
                    if run.number == len(strategy.runs):
                        strategy.runs.append(run := replace(run, worst=worst))
                    return run
        return None

    def receive(self, run: Run) -> None:
        """Take back a run that a worker has advanced."""
        strategy = self._strategies[run.method, run.is_smaller]
        strategy.away.remove(run.number)
        strategy.runs[run.number] = run
        if run.counterexample:
            self._catch_up_until = min(self._catch_up_until, self.seconds * _CATCH_UP + 0.25)

    def lose(self, run: Run, reason: str, seconds: float) -> None:
        """Give up a run whose worker failed after so many seconds."""
        if not run.is_smaller:  # A function need not work at a size that nobody asked for.
            self.losses.append(reason)
        self._strategies[run.method, run.is_smaller].lost_seconds += _STUCK_PENALTY * seconds
        self.receive(replace(run, paused=None))

    @property
    def runs(self) -> list[Run]:
        return [run for strategy in self._strategies.values() for run in strategy.runs]

    @property
    def seconds(self) -> float:
        return sum(run.seconds for run in self.runs)

    @property
    def trials(self) -> int:
        """How many instances of the question's size met the assumption and were run."""
        return sum(run.trials for run in self.runs)

    @property
    def counterexample(self) -> Counterexample | None:
        return self._first_find()[1]

    @property
    def settled(self) -> bool:
        """Whether there is a find, and no run may still beat it."""
        unfinished = map(self._unfinished, self._strategies.values())
        return self.counterexample is not None and not any(unfinished)

    def _first_find(self) -> tuple[float, Counterexample | None]:
        finds = (
            (strategy.due_at(run), run.counterexample)
            for strategy in self._strategies.values()
            for run in strategy.runs
            if run.counterexample
        )
        return min(finds, key=lambda find: find[0], default=(math.inf, None))

    def _unfinished(self, strategy: _Strategy) -> list[Run]:
        """The strategy's runs that still matter, with the one that it would start next."""
        if self.seconds > self._catch_up_until:
            return []
        going = [run for run in strategy.runs if run.paused or run.number in strategy.away]
        deadline = self._first_find()[0]
        runs = [*going, strategy.next_run(self._seed)]
        return [run for run in runs if strategy.due_at(run) < deadline]
