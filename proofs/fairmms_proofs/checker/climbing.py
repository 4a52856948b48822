"""`check` without a size: go through many, again and again, with more time for each."""

import time
from collections.abc import Iterator, Mapping, Sequence, Sized
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import count, dropwhile
from typing import Any

from fairmms.core.errors import InputError
from fairmms_proofs.checker.arguments import MAX_ITEMS, MAX_SUBMODULAR_ITEMS, sized_setting
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.reports.conclusions import as_check, fruitless
from fairmms_proofs.checker.reports.verdicts import Check
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.verifying import verified_check
from fairmms_proofs.ledger.claim import Scope

_MOST_AGENTS = 8
_FIRST_SECONDS = 1.0


def sizes_to_climb(
    agents: int | None, items: int | None, flags: Mapping[str, Any]
) -> list[tuple[int, int]]:
    """List the sizes to try, smallest first. Tight examples tend to have 2n + 1 or about 3n items.

    Bad arguments are passed on, for `ask` to refuse.

    >>> sizes_to_climb(3, None, {}), sizes_to_climb(None, 4, {"cap": 1})
    ([(3, 4), (3, 7), (3, 9), (3, 12)], [(4, 4)])
    """
    numbers = (agents, items, flags.get("cap"), flags.get("bundles"))
    if None not in (agents, items) or not {*map(type, numbers)} <= {int, type(None)}:
        return [(2 if agents is None else agents, 2 if items is None else items)]
    if agents is None and isinstance(weights := flags.get("weights"), Sized):
        agents = weights.count(",") + 1 if isinstance(weights, str) else len(weights)
    counts = range(2, _MOST_AGENTS + 1) if agents is None else [agents]
    sizes = {(n, m) for n in counts for m in _item_counts(n, items, flags)}
    ranked = sorted(sizes, key=lambda size: (size[0] * size[1], size)) or [(2, items or 0)]
    if flags.get("feasible"):  # A user's rule may rule out the smallest sizes.
        return [*dropwhile(lambda size: _is_refused(size, flags), ranked)] or ranked
    return ranked


def _is_refused(size: tuple[int, int], flags: Mapping[str, Any]) -> bool:
    try:
        sized_setting(*size, flags)
    except InputError:
        return True
    return False


def climbed(questions: Sequence[Question], effort: Effort) -> Check:
    """Check many sizes, and return the first refutation or else `undecided`.

    Either report lists the verdict at each size.
    """
    start = time.perf_counter() - effort.spent
    with suppress(ImportError):  # Load it once, for all the forked workers.
        import_module("fairmms_proofs.checker.search.linear.path_search")
    latest: dict[tuple[int, int], Check] = {}
    every: list[Check] = []
    for size, result in _attempts(questions, effort, start + (effort.time_limit or 0)):
        every.append(result)
        if result.verdict != "undecided" or result.trials:
            latest[size] = result
    totals: dict[str, Any] = {
        "paths": sum(result.paths for result in every),
        "trials": sum(result.trials for result in every),
        "seconds": time.perf_counter() - start,
        "seed": effort.seed,
        "sizes": {size: result.verdict for size, result in latest.items()},
    }
    if every and every[-1].verdict == "refuted":
        return replace(every[-1], **totals)
    first = questions[0]
    worst_of = max if first.kind == "chores" else min
    seen = worst_of((r.worst_seen for r in every if r.worst_seen is not None), default=None)
    reason = "a proof is for one size, which takes both --agents and --items"
    if totals["trials"]:
        reason = f"{fruitless(totals['trials'], seen)}; {reason}"
    if obstacle := next((r.reason for r in every if r.reason.startswith("cannot follow")), None):
        reason = f"{obstacle.partition('; a search of')[0]}; {reason}"
    claim = first.statement
    if claim != questions[-1].statement:
        claim += f" for {first.agents} agents, and its like for more"
    scope = first.scope.replace(str(Scope(first.agents, first.items)), "the sizes below")
    return Check("undecided", first.name, claim, scope, reason, None, worst_seen=seen, **totals)


def _attempts(
    questions: Sequence[Question], effort: Effort, deadline: float
) -> Iterator[tuple[tuple[int, int], Check]]:
    """Try each size in turn, doubling the time each round.

    Where a smaller size is still undecided, search but do not try to prove, since a larger size
    has at least as many paths.
    """
    unsettled = {(question.agents, question.items): question for question in questions}
    seconds = min(_FIRST_SECONDS, (effort.time_limit or 0) / len(questions))
    for lap in count():
        too_large: list[tuple[int, int]] = []
        for size, question in list(unsettled.items()):
            if (left := deadline - time.perf_counter()) <= 0:
                return
            following = not any(n <= size[0] and m <= size[1] for n, m in too_large)
            limit, seed = min(left, seconds * 2**lap), (effort.seed or 0) + 1000 * lap
            part = replace(effort, time_limit=limit, spent=0, seed=seed, following=following)
            verified = verified_check(question, replace(part, eager=True))
            search = verified.attempt
            if search.complete and not search.findings.admitted and len(unsettled) > 1:
                del unsettled[size]  # The assumption rules out this size.
                continue
            result = as_check(verified, is_final=False)
            yield size, result
            if result.verdict == "refuted" or search.interrupted:
                return
            if result.verdict == "proved":
                del unsettled[size]
            else:
                too_large.append(size)
        if not unsettled:
            return


def _item_counts(agents: int, items: int | None, flags: Mapping[str, Any]) -> Iterator[int]:
    """Yield the numbers of items to try with this many agents."""
    oracles = flags.get("submodular") or flags.get("subadditive")
    most = MAX_SUBMODULAR_ITEMS if oracles else MAX_ITEMS
    if flags.get("cap"):
        most = min(most, flags["cap"] * min(agents, flags.get("bundles") or agents))
    if items is None:
        yield from (min(m, most) for m in (agents + 1, 2 * agents + 1, 3 * agents, 4 * agents))
    elif agents <= max(2, items) and items <= most:
        yield items
