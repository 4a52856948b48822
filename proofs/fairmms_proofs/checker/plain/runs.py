"""The plain runs of one interpreter: real numbers, real generators and real shares.

Nothing here imports a solver. Each interpreter tries some instances of its own, and some that all
of them try, so that their results can be compared.
"""

import random
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random
from typing import Protocol, TypeAlias

from fairmms.core.exact import Number
from fairmms.core.setting import Setting
from fairmms_proofs.checker.plain.instances import random_instance
from fairmms_proofs.checker.plain.replay import (
    Case,
    Script,
    every_run,
    failure_of,
    judge,
    scripted_run,
)
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.trial import Trial
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers.alarm import PATIENCE, alarm

COMMON, OWN = 60, 60
"""How many instances all interpreters try, and how many more each tries by itself."""
REPEATED, REPEATS = 6, 3
"""The first of the common instances are run several times, however long that takes."""
SECONDS = 0.25
"""The processor time that an interpreter spends on the other instances."""
MAX_OUTCOMES = 200
"""The most outcomes of a function's draws that are listed for one instance."""

Instance: TypeAlias = Sequence[Sequence[Number]]
Results: TypeAlias = dict[tuple[int, int], frozenset[Trial]]
"""By the number of a common instance and of a call on it, the ways in which that call can end."""


class Subject(Protocol):
    """A claim, as plain runs test it."""

    @property
    def shape(self) -> tuple[Setting, int, int]:
        """The setting, and the numbers of agents and of items."""

    @property
    def functions(self) -> Sequence[object]:
        """The code that does not come with fairmms."""

    def calls(self, chance: Random) -> Sequence[Question]:
        """The calls of that code whose results must depend on the values alone."""

    def failure(
        self, case: Case, runs: Sequence[tuple[Trial, Script]], chance: Random
    ) -> Counterexample | None:
        """How the claim fails on this instance, if it does. `runs` are those of the calls."""

    def fails_again(self, found: Counterexample) -> bool:
        """Whether a counterexample holds up."""


@dataclass(frozen=True)
class FunctionSubject:
    """The claim of `check`."""

    question: Question

    @property
    def shape(self) -> tuple[Setting, int, int]:
        return self.question.setting, self.question.agents, self.question.items

    @property
    def functions(self) -> Sequence[object]:
        return self.question.foreign_functions

    def calls(self, chance: Random) -> Sequence[Question]:
        return [self.question.single_run]

    def failure(
        self, case: Case, runs: Sequence[tuple[Trial, Script]], chance: Random
    ) -> Counterexample | None:
        found = failure_of(self.question.single_run, case, *runs[0])
        if found or not self.question.several_runs:
            return found
        with alarm(PATIENCE):  # Expected values take every outcome, which no real generator gives.
            found = judge(self.question, replace(case, real_draws=False))
        return found if found and self.fails_again(found) else None

    def fails_again(self, found: Counterexample) -> bool:
        """Whether a counterexample fails when it is replayed.

        A lottery must also be the same in each replay, or else the function makes draws that we
        miss.
        """
        question, several = self.question, self.question.several_runs
        case = Case(found.values, found.choices, real_draws=not found.choices and not several)
        if not judge(question, case):
            return False
        if several and not found.fault:
            first, deadline = several.lotteries, time.process_time() + SECONDS
            for repeat in range(MAX_OUTCOMES):
                if not judge(question, case) or several.lotteries != first:
                    return False
                if repeat >= REPEATS and time.process_time() > deadline:
                    break
        return True


@dataclass(frozen=True)
class Plan:
    """What one interpreter is to do.

    Attributes:
        seed: That of the check. It decides the common instances.
        number: Sets this interpreter's own instances, draws and order of runs apart.
        examples: Instances from the proof, which reach its rare branches and meet its assumption.
        draws: Whether the proof followed any random draw.
    """

    seed: int
    number: int
    examples: Sequence[Instance]
    draws: bool


@dataclass
class Observations:
    """What one interpreter saw. `unexplained` is an instance on which a result varied."""

    tried: set[tuple[int, int]] = field(default_factory=set)
    results: Results = field(default_factory=dict)
    counterexample: Counterexample | None = None
    unexplained: Instance | None = None


def observe(subject: Subject, plan: Plan) -> Observations:
    """Make the plain runs, and stop at the first that fails the claim."""
    seen, chance = Observations(), Random(f"{plan.seed} {plan.number}")
    for earlier, (owner, index) in enumerate(_schedule(plan, chance)):
        case, calls = _instance(subject, plan, owner, index)
        seed = chance.randrange(2**32)
        _seed_generators(seed)
        with alarm(PATIENCE):
            runs = [scripted_run(call, case) for call in calls]
        if found := subject.failure(case, runs, chance):
            note = f"a plain run found this: run {earlier + 1} of its process, random seed {seed}"
            found = replace(found, explanation=(*found.explanation, note), random_seed=seed)
            return replace(seen, counterexample=found)
        if any(trial.ending != "excluded" for trial, _ in runs):
            seen.tried.add((owner, index))
        for call, (trial, _) in enumerate(runs if owner == _EVERYONE else ()):
            seen.results[index, call] = seen.results.get((index, call), frozenset()) | {trial}
    return _explained(subject, plan, seen)


def confirm(subject: Subject, found: Counterexample) -> bool:
    """Whether a counterexample from another process holds up in this one."""
    return subject.fails_again(found)


def instance_numbered(subject: Subject, plan: Plan, index: int) -> Instance:
    """Return the instance with this index, among those that all interpreters try."""
    return _instance(subject, plan, _EVERYONE, index)[0].rows


_EVERYONE = -1


def _schedule(plan: Plan, chance: Random) -> Iterator[tuple[int, int]]:
    """Yield the owner and the index of each instance to run.

    The order differs between interpreters, which exposes a dependence on earlier calls.
    """
    first = [*range(REPEATED)] * REPEATS
    chance.shuffle(first)
    yield from ((_EVERYONE, index) for index in first)
    deadline = time.process_time() + SECONDS
    for index in range(max(COMMON, OWN)):
        if time.process_time() > deadline:
            return
        if index < COMMON:
            yield _EVERYONE, index
        if index < OWN:
            yield plan.number, index


def _instance(
    subject: Subject, plan: Plan, owner: int, index: int
) -> tuple[Case, Sequence[Question]]:
    """Build the case with this owner and index, and the calls to make on it.

    Every second common instance comes from the proof's examples, while they last. About half of all
    cases take random choices.
    """
    chance = Random(f"{plan.seed} {owner} {index}")
    rows: Instance = random_instance(*subject.shape, chance)
    if owner == _EVERYONE and index % 2 and index // 2 < len(plan.examples):
        rows = plan.examples[index // 2]
    choices = [chance.randrange(5040) for _ in range(chance.choice((0, 40)))]
    return Case(rows, choices, real_draws=True), subject.calls(chance)


def _seed_generators(seed: int) -> None:
    random.seed(seed)
    if numpy_random := sys.modules.get("numpy.random"):
        numpy_random.seed(seed)


def _explained(subject: Subject, plan: Plan, seen: Observations) -> Observations:
    """Check that each call had one result, or only results that the followed draws can give.

    With draws, those outcomes take the place of the results, for comparing the interpreters.
    """
    results: Results = {}
    deadline = time.process_time() + SECONDS
    for (index, call), trials in sorted(seen.results.items(), key=lambda entry: entry[0]):
        case, calls = _instance(subject, plan, _EVERYONE, index)
        possible = frozenset(islice(trials, 1))
        if plan.draws:
            if time.process_time() > deadline:
                break
            with alarm(PATIENCE * MAX_OUTCOMES):
                runs = [*islice(every_run(calls[call], case), MAX_OUTCOMES + 1)]
            if len(runs) > MAX_OUTCOMES:
                continue
            possible = frozenset(trial for trial, _ in runs)
        if not trials <= possible:
            return replace(seen, unexplained=case.rows)
        results[index, call] = possible
    return replace(seen, results=results)
