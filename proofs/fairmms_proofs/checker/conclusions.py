"""From a search to its report. The checker's `proved` is given in one place, `_verdict`."""

from fractions import Fraction
from typing import Any, TypeVar

from fairmms.core.errors import InputError
from fairmms.running.catalogue import BUILT_IN
from fairmms.user_code.floats import readings_text
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.reports.verdicts import Check, WorstCase
from fairmms_proofs.checker.scheduling import Search
from fairmms_proofs.checker.symbolic.coverage import unreached
from fairmms_proofs.ledger.claim import Scope
from fairmms_proofs.ledger.verdict import Verdict

Report = TypeVar("Report", bound=Check)


def _verdict(search: Search) -> tuple[Verdict, str]:
    found = search.findings
    if found.counterexample:
        return "refuted", "; ".join(found.counterexample.explanation)
    if found.obstacle or not search.complete:
        return "undecided", found.obstacle
    if not found.admitted:
        raise InputError(f"no instance meets the assumption: {search.question.scope}")
    paths = "the only path was" if found.paths == 1 else f"all {found.paths} paths were"
    return "proved", f"{paths} followed, for all real values"


def as_check(search: Search) -> Check:
    verdict, reason = _verdict(search)
    seen = abs(search.seen.seen) if search.seen and verdict == "undecided" else None
    if verdict == "undecided" and search.portfolio.trials:
        reason = "; ".join(filter(None, [reason, fruitless(search.portfolio.trials, seen)]))
    if verdict == "undecided" and (losses := search.portfolio.losses) and losses[0] not in reason:
        reason += f"; a part of the search was lost: {losses[0]}"
    claim, found = search.question.statement, search.findings.counterexample
    return _report(Check, search, verdict, claim, reason, counterexample=found, worst_seen=seen)


def fruitless(trials: int, seen: Fraction | None) -> str:
    worst = "" if seen is None else f", and the worst ratio that it saw is {_ratio(seen)}"
    return f"a search of {trials:,} instances found no failure{worst}"


def as_worst_case(search: Search) -> WorstCase:
    verdict, reason = _verdict(search)
    question, found, worst = search.question, search.findings, search.findings.worst
    if verdict == "refuted":
        claim = "an allocation on every path"
        return _report(
            WorstCase, search, verdict, claim, reason, counterexample=found.counterexample
        )
    lower: Fraction | None
    upper: Fraction | None
    seen = abs(worst.score if worst.real else worst.seen) if worst else None
    if verdict == "proved" and worst and not worst.real:
        verdict, reason = "undecided", "it depends on which best partition maximin_share returns"
        lower, upper = sorted([abs(worst.score), abs(worst.seen)])
        claim = _between(lower, upper)
    elif verdict == "proved":
        if worst is None:
            raise InputError("every share is 0 on these instances, so there is no ratio")
        lower = upper = seen
        claim = f"the worst ratio is {seen}, {'attained' if worst.attained else 'never attained'}"
    else:
        lower, upper, remark = _ends(question, seen)
        claim, reason = _between(lower, upper), reason + remark
        if remark and lower == upper:
            claim = f"the worst ratio is {lower}, if the guarantee holds"
    return _report(
        WorstCase,
        *(search, verdict, claim, reason),
        counterexample=worst.example if worst else None,
        lower=lower,
        upper=upper,
        attained=worst.attained if worst and verdict == "proved" else None,
    )


def unloaded(
    kind: type[Report], algorithm: object, size: tuple[int, int], seconds: float
) -> Report:
    reason = "the time limit ran out while loading; guard a script with `if __name__ == ...`"
    about = (str(algorithm), "nothing was checked", str(Scope(*size)))
    return kind("undecided", *about, reason, None, 0, seconds)


def _report(
    kind: type[Report], search: Search, verdict: Verdict, claim: str, reason: str, /, **more: Any
) -> Report:
    question, found = search.question, search.findings
    if found.floats and verdict != "refuted":  # A counterexample says so itself.
        reason += f"; {readings_text(found.floats)}"
    return kind(
        *(verdict, question.name, claim, question.scope, reason),
        paths=found.paths,
        seconds=search.seconds,
        floats=found.floats,
        unreached=tuple(unreached(found.reached)) if verdict == "proved" else (),
        seed=search.effort.seed,
        trials=search.portfolio.trials,
        **more,
    )


def _ends(question: Question, seen: Fraction | None) -> tuple[Fraction, Fraction | None, str]:
    """The worst ratio seen is one end. A guarantee is the other, or else what is trivial."""
    chores = question.kind == "chores"
    # No agent has less than nothing, or more than all the chores.
    far, remark = Fraction(question.agents if chores else 0), ""
    for ours in BUILT_IN:
        if (ours.function, ours.kind) == (question.function, question.kind) and ours.guarantee:
            promise = ours.guarantee(question.agents)
            if seen is not None and (seen > promise if chores else seen < promise):
                remark = f"; this breaks the guarantee of {promise}, which is a bug in fairmms"
            else:
                far, remark = promise, f"; {promise} is the algorithm's guarantee"
    return (seen or Fraction(0), far, remark) if chores else (far, seen, remark)


def _between(lower: Fraction, upper: Fraction | None) -> str:
    at_most = "" if upper is None else f" and at most {_ratio(upper)}"
    return f"the worst ratio is at least {_ratio(lower)}{at_most}"


def _ratio(ratio: Fraction) -> str:
    return str(ratio) + f" ({float(ratio):.4f})" * (ratio.denominator > 100)
