"""A second opinion on a claim, from plain runs in several interpreters.

A proof assumes that a function's result depends only on the values, and on the choices and draws
that were followed. The plain runs test that assumption, and the claim itself.
"""

import asyncio
import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeVar

from fairmms.user_code.loading import spec_of
from fairmms_proofs.checker.plain.runs import (
    Instance,
    Observations,
    Plan,
    Subject,
    confirm,
    instance_numbered,
    observe,
)
from fairmms_proofs.checker.trial import CRASH
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers.failures import PoolLost
from fairmms_proofs.workers.parcel import Unsendable
from fairmms_proofs.workers.pool import Pool, stop
from fairmms_proofs.workers.process import fresh_interpreters

Result = TypeVar("Result")

FEWEST_SEEDS, MOST_SEEDS = 4, 8
_SECONDS = 1.0
"""Beyond the fewest, another hash seed is tried only if the runs have not yet taken this long."""


@dataclass(frozen=True)
class Opinion:
    """What the plain runs showed.

    Attributes:
        instances: How many different instances met the assumption, and were judged.
        hash_seeds: Those of the fresh interpreters. The first is the one that a proof may name.
        obstacle: Why no proof can stand, although no run failed the claim.
        varies_with_seed: The hash seed changes a result, so a proof is for one seed.
        unavailable: Why no fresh interpreter could run the code, if none could.
    """

    instances: int = 0
    hash_seeds: tuple[int, ...] = ()
    counterexample: Counterexample | None = None
    obstacle: str = ""
    varies_with_seed: bool = False
    unavailable: str = ""

    @property
    def objects(self) -> bool:
        """Whether the plain runs rule out a proof."""
        return bool(self.counterexample or self.obstacle)


async def second_opinion(
    subject: Subject, examples: Sequence[Instance], draws: bool, seed: int, jobs: int | None
) -> Opinion:
    """Make plain runs in fresh interpreters, and in one that starts as the proof's workers do."""
    plan, start = Plan(seed, 0, examples, draws), time.monotonic()
    seeds: list[int | None] = [*_hash_seeds()[: MOST_SEEDS if subject.functions else 1]]
    # `None` stands for the process that starts as the proof's workers do.
    waiting = [seeds[0], None, *seeds[1:]] if subject.functions else list(seeds)
    seen: dict[int | None, Observations] = {}
    unavailable = ""

    async def work() -> None:
        nonlocal unavailable
        while waiting and not any(each.counterexample for each in seen.values()):
            if waiting[0] in seeds[FEWEST_SEEDS:] and time.monotonic() > start + _SECONDS:
                return
            hash_seed = waiting.pop(0)
            number = len(waiting)
            try:
                own = replace(plan, number=number)
                seen[hash_seed] = await _in_interpreter(hash_seed, subject, observe, own)
            except (Unsendable, PoolLost) as reason:
                if hash_seed is None:
                    raise
                unavailable = str(reason)
                waiting[:] = [None] if None in waiting or not subject.functions else []

    tasks = [asyncio.create_task(work()) for _ in range(Pool(None, jobs).size)]
    try:
        await asyncio.gather(*tasks)
    finally:
        await stop(tasks)
    used = tuple(each for each in seeds if each is not None and each in seen)
    instances = len(set().union(*(each.tried for each in seen.values())))
    opinion = Opinion(instances, used, unavailable="" if used else unavailable)
    return await _concluded(opinion, seen, subject, plan)


async def confirmed(subject: Subject, found: Counterexample) -> Counterexample | None:
    """Replay a counterexample in new processes, and return `None` if it fails in none.

    The result records the hash seed under which it failed, if that was in a fresh interpreter.
    """
    try:
        for place, seed in enumerate(_hash_seeds()):
            if await _in_interpreter(seed, subject, confirm, found):
                return _under_seed(found, seed) if place else replace(found, hash_seed=seed)
    except (Unsendable, PoolLost):
        return found if await _in_interpreter(None, subject, confirm, found) else None
    if await _in_interpreter(None, subject, confirm, found):
        note = "it fails in this process, and did not in fresh interpreters"
        return replace(found, explanation=(*found.explanation, note))
    return None


async def _concluded(
    opinion: Opinion, seen: dict[int | None, Observations], subject: Subject, plan: Plan
) -> Opinion:
    """Complete the opinion: look for a failure, then for a result that varies, and its cause."""
    for seed in (*opinion.hash_seeds, None):
        if found := seed in seen and seen[seed].counterexample:
            if seed is None:
                return replace(opinion, counterexample=found)
            if found.fault == CRASH and not await _crash_is_its_own(subject, found):
                return replace(opinion, obstacle=f"in a fresh interpreter, {found.explanation[0]}")
            return replace(opinion, counterexample=_under_seed(found, seed))
    for each in seen.values():
        if each.unexplained is not None:
            return replace(
                opinion, obstacle=_varying(each.unexplained, "from one call to the next")
            )
    if all(_difference(*pair) is None for pair in combinations(seen.values(), 2)):
        return opinion
    first = opinion.hash_seeds[0]
    for number in range(MOST_SEEDS + 1, MOST_SEEDS + 3):
        again = await _in_interpreter(first, subject, observe, replace(plan, number=number))
        if again.counterexample or again.unexplained:
            return await _concluded(opinion, {first: again}, subject, plan)
        if (index := _difference(seen[first], again)) is not None:
            where = "between interpreters with the same hash seed"
            return replace(
                opinion, obstacle=_varying(instance_numbered(subject, plan, index), where)
            )
    return replace(opinion, varies_with_seed=True)


async def _crash_is_its_own(subject: Subject, found: Counterexample) -> bool:
    """Whether a crash in a fresh interpreter is the function's fault, and not that of pickling.

    A function that was pickled may crash for want of something that its program had set up.
    """
    from_files = all(map(spec_of, subject.functions))
    return from_files or await _in_interpreter(None, subject, confirm, found)


async def _in_interpreter(
    hash_seed: int | None, subject: Subject, task: Callable[..., Result], *arguments: object
) -> Result:
    """Run a task in a fresh interpreter with this hash seed, or with `None` in a usual worker."""
    with fresh_interpreters(hash_seed):
        async with Pool(subject, 1) as pool:
            return await pool.run(task, *arguments)


def _hash_seeds() -> list[int]:
    """List the hash seeds to try. If the user has set one, it comes first."""
    chosen = os.environ.get("PYTHONHASHSEED", "")
    seeds = [int(chosen)] if chosen.isdecimal() else []
    return [*dict.fromkeys([*seeds, *range(1, MOST_SEEDS + 1)])][:MOST_SEEDS]


def _difference(one: Observations, other: Observations) -> int | None:
    """The number of a common instance on which two interpreters disagree."""
    both = sorted(one.results.keys() & other.results.keys())
    return next((key[0] for key in both if one.results[key] != other.results[key]), None)


def _under_seed(found: Counterexample, seed: int) -> Counterexample:
    note = f"that was in a fresh interpreter, with PYTHONHASHSEED={seed}"
    return replace(found, explanation=(*found.explanation, note), hash_seed=seed)


def _varying(rows: Instance, where: str) -> str:
    values = ", ".join(f"[{', '.join(map(str, row))}]" for row in rows)
    return (
        f"on the values [{values}], the result varies {where}: it depends on something that we do "
        "not follow, such as earlier calls, the clock, an address in memory or other randomness"
    )
