"""After a time-out: how far off the proof is, where the paths fork, and what would help."""

import asyncio
import math
from collections.abc import AsyncIterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fairmms.core.phrases import counted
from fairmms_proofs.checker.claims.several_runs import posed
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.scheduling import Search
from fairmms_proofs.checker.symbolic.estimate import Estimate, estimated
from fairmms_proofs.workers.failures import TaskFailed
from fairmms_proofs.workers.pool import Pool, run_job, within

_SHOWN_LINES = 3
_PROBING = 0.15
"""The part of the time limit that is spent on top of it: a second or more, unless it is tiny."""
_MOST_SECONDS = 3.0
_UNITS = {"years": 365 * 86400, "days": 86400, "hours": 3600, "minutes": 60}


def outlook(search: Search) -> tuple[str, ...]:
    """Sentences about a proof that ran out of time."""
    found, limit = search.findings, search.effort.time_limit or 0
    lines = [f"{counted(found.paths, 'path')} followed."]
    seconds = min(_MOST_SECONDS, max(_PROBING * limit, min(1, limit / 2)))

    async def probe() -> None:
        with suppress(TimeoutError, TaskFailed, asyncio.CancelledError):
            async with within(2 * seconds), Pool(search.question.asked, 1) as pool:
                async for line in _advice(search, pool, seconds):
                    lines.append(line)

    run_job(probe())
    busiest = [(place, count) for place, count in found.forks.most_common() if place]
    if busiest:
        total = found.forks.total()
        shares = (f"{place} ({count / total:.0%})" for place, count in busiest[:_SHOWN_LINES])
        lines.insert(1, f"Most forks come from {'; '.join(shares)}.")
    return tuple(lines)


async def _advice(search: Search, pool: Pool, seconds: float) -> AsyncIterator[str]:
    """Yield sentences on the size of the proof, and on easier questions that are in reach."""
    question, found = search.question.asked, search.findings
    jobs, limit = Pool(None, search.effort.jobs).size, search.effort.time_limit or 0
    pace = found.seconds / found.paths if found.paths else math.inf

    def duration(estimate: Estimate) -> float:
        return estimate.paths * min(pace, estimate.seconds_per_probe) / jobs

    if whole := await pool.run(_estimated, {}, seconds / 3):
        whole = replace(whole, paths=max(whole.paths, found.paths + len(search.open_prefixes)))
        yield f"A proof needs {_size(whole, max(limit, duration(whole)))}."
    setting = question.setting
    if not setting.ordered and not setting.has_oracles:
        fewer = await pool.run(_estimated, {"ordered": True}, seconds / 6)
        if fewer and fewer.finished and whole and fewer.paths < whole.paths / 2:
            advice = f"With --ordered it needs {_size(fewer, duration(fewer))}."
            if question.is_plain_mms:
                advice += " The paper's reduction carries a share ratio over to all instances."
            yield advice
    reachable = None
    for smaller in _smaller(question):
        estimate = await pool.run(_estimated, smaller, seconds / 8)
        if estimate and estimate.finished and duration(estimate) <= limit:
            reachable = smaller
        elif reachable:
            break
    if reachable:
        size = f"--agents {reachable['agents']} --items {reachable['items']}"
        yield f"In this time, about {size} is within reach of a proof."


def _estimated(question: Question, changes: dict[str, Any], seconds: float) -> Estimate | None:
    """In a worker: the estimate for ordered instances, or for another size."""
    if "ordered" in changes:
        changes = {"setting": replace(question.setting, ordered=True)}
    return estimated(posed(replace(question, **changes)), seconds)


def _smaller(question: Question) -> list[dict[str, int]]:
    """List smaller sizes to estimate, with the fewest items first.

    With many agents no size is in reach, so at most three are kept, unless they have weights.
    """
    agents = question.agents if question.setting.weights else min(question.agents, 3)
    most = question.items - (agents == question.agents)
    return [{"agents": agents, "items": items} for items in range(agents, most + 1)]


def _size(estimate: Estimate, seconds: float) -> str:
    """Paths and time, to one digit.

    >>> _size(Estimate(23456, True, 0), 700), _size(Estimate(4e15, False, 0), 1e12)
    ('roughly 20,000 paths, or 10 minutes', 'over 10^15 paths')
    """
    paths = f"{_rounded(estimate.paths)} path" + ("s" if round(estimate.paths) > 1 else "")
    if not estimate.finished:
        return f"over {paths}"
    unit = next((unit for unit, length in _UNITS.items() if seconds >= 2 * length), "s")
    return f"roughly {paths}, or {_rounded(max(1, seconds / _UNITS.get(unit, 1)))} {unit}"


def _rounded(number: float) -> str:
    digits = int(math.log10(number))
    return f"10^{digits}" if digits >= 9 else f"{round(number, -digits):,.0f}"
