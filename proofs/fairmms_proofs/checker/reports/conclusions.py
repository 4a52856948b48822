"""From an attempt to its report. The checker's `proved` is given in one place, `verdict_of`."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from fairmms.core.errors import InputError
from fairmms.core.phrases import counted
from fairmms.running.catalogue import BUILT_IN
from fairmms.user_code.floats import readings_text
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.reports.outlook import outlook
from fairmms_proofs.checker.reports.verdicts import Check, WorstCase
from fairmms_proofs.checker.scheduling import Search
from fairmms_proofs.checker.symbolic.coverage import unreached
from fairmms_proofs.checker.verifying import Verified
from fairmms_proofs.ledger.claim import Scope
from fairmms_proofs.ledger.verdict import Verdict

Report = TypeVar("Report", bound=Check)

ASSUMPTION = (
    "it assumes that a result depends only on the values, and on the choices and draws that were "
    "followed"
)


def verdict_of(result: Verified[Any], argument: str) -> tuple[Verdict, str]:
    """The verdict and its reason. `argument` is the reason for a proof."""
    found = result.attempt.findings
    if found.counterexample:
        return "refuted", "; ".join(map(str.strip, found.counterexample.explanation))
    if found.obstacle or not result.attempt.complete:
        return "undecided", found.obstacle
    return "proved", "; ".join([argument, *_second_opinion(result)])


def report(
    kind: type[Report],
    result: Verified[Any],
    verdict: Verdict,
    reason: str,
    name: str,
    claim: str,
    scope: str,
    /,
    **more: Any,
) -> Report:
    """The parts of a report that `check`, `worst_case`, `implies` and `exists` have in common."""
    found = result.attempt.findings
    if found.floats and not (name and verdict == "refuted"):  # A run's failure says so itself.
        reason += f"; {readings_text(found.floats)}"
    hash_seed = result.hash_seed if verdict == "proved" else None
    if hash_seed is not None:
        scope += f", with PYTHONHASHSEED={hash_seed}"
    return kind(
        *(verdict, name, claim, scope, reason),
        paths=found.paths,
        seconds=result.seconds,
        floats=found.floats,
        plain_runs=result.opinion.instances if result.opinion else 0,
        hash_seed=hash_seed,
        **{"counterexample": found.counterexample, **more},
    )


def as_check(result: Verified[Search], is_final: bool = True) -> Check:
    """The report of `check`. Only a final time-out is worth an outlook."""
    search = result.attempt
    verdict, reason = _verdict(result)
    seen = abs(search.seen.seen) if search.seen and verdict == "undecided" else None
    if verdict == "undecided" and search.portfolio.trials:
        reason = "; ".join(filter(None, [reason, fruitless(search.portfolio.trials, seen)]))
    if verdict == "undecided" and (losses := search.portfolio.losses) and losses[0] not in reason:
        reason += f"; a part of the search was lost: {losses[0]}"
    if verdict == "undecided":
        reason += "".join(f"; not available: {part}" for part in search.unavailable)
    claim, several = search.question.statement, search.question.several_runs
    made = _report(Check, result, verdict, claim, reason, is_final, worst_seen=seen)
    if several and made.counterexample:
        found, *further = map(several.presented, (made.counterexample, *made.further))
        return replace(made, counterexample=found, further=tuple(further))
    return made


def fruitless(trials: int, seen: Fraction | None) -> str:
    """Describe a search that found no counterexample."""
    worst = "" if seen is None else f", and the worst ratio that it saw is {_ratio(seen)}"
    return f"a search of {trials:,} instances found no failure{worst}"


def as_worst_case(result: Verified[Search]) -> WorstCase:
    question, found = result.attempt.question, result.attempt.findings
    if found.counterexample and not found.counterexample.fault:
        # A plain run did worse than the worst ratio that the paths show.
        told = "; ".join(found.counterexample.explanation)
        found.counterexample, found.obstacle = None, f"a plain run contradicts the paths: {told}"
    verdict, reason = _verdict(result)
    worst = found.worst
    if verdict == "refuted":
        return _report(WorstCase, result, verdict, "an allocation on every path", reason)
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
        *(result, verdict, claim, reason),
        counterexample=worst.example if worst else None,
        lower=lower,
        upper=upper,
        attained=worst.attained if worst and verdict == "proved" else None,
    )


def unloaded(
    kind: type[Report], algorithm: object, size: tuple[int, int], seconds: float
) -> Report:
    """Return the report for code that did not load within the time limit."""
    reason = "the time limit ran out while loading; guard a script with `if __name__ == ...`"
    about = (str(algorithm), "nothing was checked", str(Scope(*size)))
    return kind("undecided", *about, reason, None, 0, seconds)


def _verdict(result: Verified[Search]) -> tuple[Verdict, str]:
    found = result.attempt.findings
    paths = "the only path was" if found.paths == 1 else f"all {found.paths} paths were"
    verdict, reason = verdict_of(result, f"{paths} followed, for all real values")
    if verdict == "proved" and not found.admitted:
        raise InputError(f"no instance meets the assumption: {result.attempt.question.scope}")
    return verdict, reason


def _second_opinion(result: Verified[Any]) -> Iterator[str]:
    """What a proof assumes, and how that was tested."""
    if (opinion := result.opinion) is None:
        return
    yield ASSUMPTION
    seeds = f" under {counted(len(opinion.hash_seeds), 'hash seed')}" if opinion.hash_seeds else ""
    yield f"plain runs on {counted(opinion.instances, 'instance')}{seeds} agree"
    if opinion.varies_with_seed:
        yield "the hash seed changes some results, so the proof is for one seed only"
    if opinion.unavailable:
        yield f"they could not be made in fresh interpreters: {opinion.unavailable}"


def _report(
    kind: type[Report],
    result: Verified[Search],
    verdict: Verdict,
    claim: str,
    reason: str,
    is_final: bool = True,
    /,
    **more: Any,
) -> Report:
    search, question = result.attempt, result.attempt.question
    wants_outlook = verdict == "undecided" and search.timed_out and is_final
    return report(
        *(kind, result, verdict, reason, question.name, claim, question.scope),
        unreached=tuple(unreached(search.findings.reached)) if verdict == "proved" else (),
        seed=search.effort.seed,
        trials=search.portfolio.trials,
        further=search.further if verdict == "refuted" else (),
        outlook=outlook(search) if wants_outlook else (),
        **more,
    )


def _ends(question: Question, seen: Fraction | None) -> tuple[Fraction, Fraction | None, str]:
    """Bound the worst ratio without a proof. Returns the lower and upper bound, and a remark.

    One bound is the worst ratio seen. The other is the algorithm's guarantee, or else trivial.
    """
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
    return f"{ratio} ({float(ratio):.4f})" if ratio.denominator > 100 else str(ratio)
