"""A joint claim, such as `ef1+pareto`, holds if each of its parts does."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count

from fairmms_proofs.checker.reports.verdicts import Check
from fairmms_proofs.checker.scheduling import Effort

Part = Callable[[Effort, bool], Check]
"""Checks one part. The flag says that this is its last try, so that a time-out is final."""

_FIRST_SECONDS = 3.0
_GROWTH = 4


def jointly(parts: Sequence[Part], effort: Effort) -> Check:
    """Check the parts in rounds of growing length, until one is refuted or all are finished.

    The rounds keep a part that is hard to prove from delaying the refutation of another.
    """
    start = time.perf_counter() - effort.spent
    results: dict[int, Check] = {}
    waiting = list(range(len(parts)))
    for lap in count():
        this_round = list(waiting)
        for place, part in enumerate(this_round):
            left = effort.time_limit and effort.time_limit - (time.perf_counter() - start)
            fair = left and max(0.1, left / (len(this_round) - place))
            seconds = _FIRST_SECONDS * _GROWTH**lap
            is_last = len(waiting) == 1 or (fair is not None and fair < 2 * seconds)
            limit = fair if is_last else seconds
            result = parts[part](replace(effort, time_limit=limit, spent=0), is_last)
            results[part] = result
            if result.verdict == "refuted" or result.reason.startswith("interrupted"):
                return replace(result, seconds=time.perf_counter() - start)
            if is_last or result.verdict == "proved" or result.seconds < seconds:
                waiting.remove(part)
        if not waiting:
            break
    return _together([results[part] for part in sorted(results)], time.perf_counter() - start)


def _together(results: Sequence[Check], seconds: float) -> Check:
    """Merge the reports of the parts. The weakest verdict stands, with every part's reason."""
    weakest = min(results, key=lambda each: (each.verdict == "proved", each.hash_seed is None))
    reasons = dict.fromkeys(f"{each.claim}: {each.verdict}, {each.reason}" for each in results)
    is_alike = len({each.reason for each in results}) == 1
    return replace(
        weakest,
        claim=" and ".join(each.claim for each in results),
        reason=weakest.reason if is_alike else "\n".join(reasons),
        paths=sum(each.paths for each in results),
        trials=sum(each.trials for each in results),
        floats={number: meant for each in results for number, meant in each.floats.items()},
        seconds=seconds,
    )
