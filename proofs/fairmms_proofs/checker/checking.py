"""The entry points to the checker."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, Unpack

from fairmms.core.errors import InputError
from fairmms.core.time_limit import as_seconds
from fairmms.inputs.flags import Flags
from fairmms.running.catalogue import Function
from fairmms_proofs.checker.arguments import Notions, ask, listed
from fairmms_proofs.checker.climbing import climbed, sizes_to_climb
from fairmms_proofs.checker.joint import jointly
from fairmms_proofs.checker.question import Predicate, Question
from fairmms_proofs.checker.reports.conclusions import as_check, as_worst_case, unloaded
from fairmms_proofs.checker.reports.verdicts import Check, WorstCase
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.verifying import verified_check
from fairmms_proofs.workers.alarm import OutOfTime, interrupted_after

Loaded = TypeVar("Loaded")

CLIMBING_SECONDS = 300.0


def check(
    algorithm: str | Function,
    claim: Notions = "mms",
    *,
    agents: int | None = None,
    items: int | None = None,
    ratio: object = None,
    chores: bool = False,
    submodular: bool = False,
    ordered: bool = False,
    assume: str | Predicate | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], None] | None = None,
    seed: int = 0,
    strict_floats: bool = False,
    **setting: Unpack[Flags],
) -> Check:
    """Prove a claim about a function for all real valuations of one size, or refute it.

    Args:
        algorithm: A function `f(values) -> bundles`, a built-in name, or `"file.py:function"`.
        claim: A notion, such as `"mms"` or `"efx"`, a predicate `f(values, bundles) -> bool`,
            `"ex-ante-ef"`, `"ex-ante-proportional"` or `"truthful"`; or several, in a list or
            joined by `+`.
        agents: The number of agents.
        items: The number of items. If either is missing, many sizes are tried until one is
            refuted or the time is up, by default after 300 s. That is never `proved`.
        ratio: Scales what the last notion asks for: a number or an expression in `n`. By default
            it is 1, or for `"mms"` a built-in algorithm's guarantee.
        chores: Values are non-positive.
        submodular: The function gets monotone submodular value oracles.
        ordered: Only instances in which all agree on the order: best good, or costliest chore,
            first.
        assume: A predicate `f(values) -> bool` that picks the instances.
        time_limit: Seconds, after which the verdict is undecided.
        jobs: The number of processes; by default, one for each core.
        scheduler: The address of a Dask scheduler that follows the paths.
        progress: Called with the number of paths so far.
        seed: Starts the search for bad instances, which runs beside the proof.
        strict_floats: Let floats round as in Python, instead of reading them as fractions.
        setting: `mixed`, `subadditive`, `identical`, `binary`, `bivalued`, `partial`, `weights`,
            `cap`, `feasible` and `bundles`, which mean what the command's flags do.

    >>> check("round-robin", "ef1", agents=2, items=3).verdict
    'proved'
    """
    flags = {"chores": chores, "submodular": submodular, "ordered": ordered, **setting}
    effort = Effort(as_seconds(time_limit, zero=False), jobs, scheduler, progress, _whole(seed))
    asking = partial(ask, algorithm=algorithm, assume=assume, strict_floats=strict_floats)
    is_open = agents is None or items is None
    if is_open:
        effort = replace(effort, time_limit=effort.time_limit or CLIMBING_SECONDS)
    sizes = sizes_to_climb(agents, items, flags)
    parts, effort = loaded(lambda: _parts(asking, listed(claim), ratio, flags, sizes), effort)
    if not parts:
        return unloaded(Check, algorithm, sizes[0], effort.spent)

    def check_part(questions: list[Question], effort: Effort, is_final: bool) -> Check:
        if is_open:
            return climbed(questions, effort)
        return as_check(verified_check(questions[0], effort), is_final)

    if len(parts) == 1:
        return check_part(parts[0], effort, is_final=True)
    return jointly([partial(check_part, questions) for questions in parts], effort)


def assert_holds(algorithm: str | Function, claim: Notions = "mms", **options: Any) -> None:
    """Run `check` in a test. Unless it proves the claim, fail with its report."""
    __tracebackhide__ = True
    result = check(algorithm, claim, **options)
    if not result:
        raise AssertionError(str(result))


def worst_case(
    algorithm: str | Function,
    *,
    agents: int,
    items: int,
    chores: bool = False,
    submodular: bool = False,
    ordered: bool = False,
    assume: str | Predicate | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], None] | None = None,
    seed: int = 0,
    strict_floats: bool = False,
    **setting: Unpack[Flags],
) -> WorstCase:
    """The exact worst share ratio of a function at one size. The arguments are those of `check`.

    >>> worst_case("envy-graph", agents=2, items=5, ordered=True).ratio
    Fraction(5, 6)
    """
    flags = {"chores": chores, "submodular": submodular, "ordered": ordered, **setting}
    for flag in ("mixed", "binary", "bivalued", "weights", "cap", "feasible", "bundles"):
        if (given := flags.get(flag)) is not None and given is not False:
            raise InputError(f"worst-case does not take --{flag}; ask check about a ratio")
    effort = Effort(as_seconds(time_limit, zero=False), jobs, scheduler, progress, _whole(seed))
    asking = partial(ask, algorithm=algorithm, assume=assume, flags=flags)
    asking = partial(asking, agents=agents, items=items, strict_floats=strict_floats)
    question, effort = loaded(asking, effort)
    if question is None:
        return unloaded(WorstCase, algorithm, (agents, items), effort.spent)
    return as_worst_case(verified_check(question, effort, minimising=True))


def loaded(load: Callable[[], Loaded], effort: Effort) -> tuple[Loaded | None, Effort]:
    """Load the user's code within the time limit.

    Returns the result, or `None` if time ran out, and the effort with that time spent.
    """
    start = time.perf_counter()
    try:
        with interrupted_after(effort.time_limit):
            result = load()
    except OutOfTime:
        return None, replace(effort, spent=time.perf_counter() - start)
    return result, replace(effort, spent=time.perf_counter() - start)


def _parts(
    asking: Callable[..., Question],
    claims: list[str | Predicate],
    ratio: object,
    flags: dict[str, Any],
    sizes: list[tuple[int, int]],
) -> list[list[Question]]:
    """Build the question for each part of a joint claim, at each size.

    The ratio applies to the last part. If a part is `mms`, then --bundles applies to it alone.
    """
    is_share = [str(claim).strip().lower() == "mms" for claim in claims]
    parts = []
    for place, claim in enumerate(claims):
        own = flags if is_share[place] or not any(is_share) else flags | {"bundles": None}
        its_ratio = ratio if place == len(claims) - 1 else None
        parts.append(_at_sizes(partial(asking, claim=claim, ratio=its_ratio, flags=own), sizes))
    return parts


def _at_sizes(asking: Callable[..., Question], sizes: list[tuple[int, int]]) -> list[Question]:
    """The question at each size that allows it. The user's files are loaded only once."""
    questions: list[Question] = []
    refusals: list[InputError] = []
    for agents, items in sizes:
        try:
            question = asking(agents=agents, items=items)
        except InputError as refusal:  # A notion has a largest size, and a rule may fit only some.
            refusals.append(refusal)
            continue
        asking = partial(asking, claim=question.claim, assume=question.assumption)
        if question.function in question.foreign_functions:
            asking = partial(asking, algorithm=question.function)
        questions.append(replace(question, name=(questions or [question])[0].name))
    if not questions:
        raise refusals[0]
    return questions


def _whole(seed: object) -> int:
    if type(seed) is not int:
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    return seed
