"""The entry points `implies` and `exists`."""

from collections.abc import Callable
from functools import partial
from typing import Any, Unpack

from fairmms.core.errors import InputError
from fairmms.core.time_limit import as_seconds
from fairmms.inputs.flags import Flags
from fairmms_proofs.checker.arguments import Notions, listed
from fairmms_proofs.checker.checking import loaded
from fairmms_proofs.checker.question import Predicate
from fairmms_proofs.checker.reports.conclusions import fruitless, report, unloaded, verdict_of
from fairmms_proofs.checker.reports.verdicts import Check
from fairmms_proofs.checker.scheduling import Effort
from fairmms_proofs.checker.verifying import verified
from fairmms_proofs.relations.brute_force import RelationSubject
from fairmms_proofs.relations.deciding import Decision, Worker
from fairmms_proofs.relations.existence import Existence
from fairmms_proofs.relations.implication import Implication
from fairmms_proofs.relations.inquiry import inquire


def implies(
    premises: Notions,
    conclusion: str | Predicate,
    *,
    agents: int,
    items: int,
    ratio: object = None,
    chores: bool = False,
    submodular: bool = False,
    ordered: bool = False,
    assume: str | Predicate | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], None] | None = None,
    **setting: Unpack[Flags],
) -> Check:
    """Prove or refute that every allocation with the premises has the conclusion, at one size.

    Args:
        premises: A notion's name, a predicate `f(values, bundles)` or `"file.py:f"`; or several,
            in a list or joined by `+`.
        conclusion: One more, which `ratio` scales.
        progress: Called with the number of allocations settled so far.

    The other arguments are those of `check`.

    >>> implies("efx", "mms", agents=2, items=5).verdict
    'refuted'
    """
    if len(listed(conclusion)) > 1:
        raise InputError("give one conclusion, and ask about the others separately")
    flags = {"chores": chores, "submodular": submodular, "ordered": ordered, **setting}
    asked = ([*listed(premises), *listed(conclusion)], agents, items, ratio, assume, flags)
    return _decided(Implication, asked, time_limit, jobs, scheduler, progress)


def exists(
    notions: Notions,
    *,
    agents: int,
    items: int,
    ratio: object = None,
    chores: bool = False,
    submodular: bool = False,
    ordered: bool = False,
    assume: str | Predicate | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    **setting: Unpack[Flags],
) -> Check:
    """Prove or refute that every instance of one size has an allocation with all these notions.

    `ratio` scales the last of them. The arguments are those of `implies`. The proof is one
    query. A second job searches for a counterexample beside it.

    >>> exists("propx", agents=3, items=2).verdict
    'refuted'
    """
    flags = {"chores": chores, "submodular": submodular, "ordered": ordered, **setting}
    asked = (listed(notions), agents, items, ratio, assume, flags)
    return _decided(Existence, asked, time_limit, jobs, None, None)


def _decided(
    sort: type[Implication] | type[Existence],
    asked: tuple[Any, ...],
    time_limit: float | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[int], None] | None,
) -> Check:
    """Load the question, attempt a proof, test it by plain runs, and return the report."""
    effort = Effort(as_seconds(time_limit, zero=False), jobs, scheduler, progress)
    inquiry, effort = loaded(lambda: inquire(*asked), effort)
    if inquiry is None:
        return unloaded(Check, "", (asked[1], asked[2]), effort.spent)
    subject = RelationSubject(inquiry, sort is Implication)
    result = verified(
        partial(Decision, Worker(sort, inquiry)),
        lambda _: subject if subject.functions else None,
        effort,
    )
    decision = result.attempt
    verdict, reason = verdict_of(result, sort.argument(inquiry, decision.cases))
    if verdict == "proved" and not decision.possible:
        raise InputError(f"no instance meets the hypotheses: {inquiry.scope}")
    if verdict == "undecided" and decision.trials:
        reason += f"; {fruitless(decision.trials, None)}"
    about = ("", sort.statement(inquiry), inquiry.scope)
    return report(Check, result, verdict, reason, *about, trials=decision.trials)
