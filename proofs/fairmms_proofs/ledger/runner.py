"""Decide claims. Only `Runner._decide` gives the verdict `proved`, once every check has passed."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fairmms.core.errors import InputError
from fairmms_proofs.ledger.claim import Claim
from fairmms_proofs.ledger.journal import Journal
from fairmms_proofs.ledger.outcome import Outcome, decide_step, engine_of
from fairmms_proofs.ledger.plan import Job, Plan, Step, make_plan, replay
from fairmms_proofs.ledger.results import Record, Result
from fairmms_proofs.ledger.verdict import Counterexample, Verdict
from fairmms_proofs.smt.solvers import version
from fairmms_proofs.workers.failures import PoolLost, TaskFailed
from fairmms_proofs.workers.pool import Pool, stop, within

_FAULTS = {
    "claim": "'{}' does not follow, though this is no counterexample to the claim",
    "satisfiable": "the hypotheses of '{}' contradict each other",
    "control": "the control of '{}' was not refuted, so the encoding may be too weak to fail",
    "code": "'{}' disagrees with a run of the code",
    "witness": "the witness for '{}' does not hold up",
}


class _Undecided(Exception):
    """Ends a job without a verdict."""


@dataclass
class Progress:
    """How far a run is. The totals grow as arguments are built."""

    claims: int = 0
    claims_done: int = 0
    steps_done: int = 0
    latest: str = ""


@dataclass
class Runner:
    """Builds arguments on `home`, and decides their steps on `solvers`."""

    claims: Mapping[str, Claim]
    home: Pool
    solvers: Pool
    solver: str
    journal: Journal
    on_plan: Callable[[Job, Plan], None]
    on_progress: Callable[[Progress], None]
    _progress: Progress = field(default_factory=Progress)
    _tasks: dict[Job, asyncio.Task[Verdict]] = field(default_factory=dict)
    _results: dict[Job, Result] = field(default_factory=dict)
    _premises: dict[Job, Sequence[Job]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # Few claims are worked on at once, so that a time limit leaves most of them finished.
        self._turns = asyncio.Semaphore(self.solvers.size + 1)

    async def run(self, jobs: Mapping[Job, Verdict], time_limit: float | None) -> list[Result]:
        """Decide the jobs, given with their expected verdicts, and all that they rest on."""
        cut_short = ""
        try:
            async with within(time_limit):
                await asyncio.gather(*(self._start(job, jobs[job]) for job in jobs))
        except TimeoutError:
            cut_short = f"the time limit of {time_limit:g} s ran out"
        except asyncio.CancelledError:
            cut_short = "interrupted"
        finally:
            await stop(list(self._tasks.values()))
        return [
            replace(result, reason=cut_short) if self._tasks[job].cancelled() else result
            for job, result in self._results.items()
        ]

    def _start(self, job: Job, expected: Verdict) -> asyncio.Task[Verdict]:
        """Return the task that decides a job, and start it if the job is new."""
        if job not in self._tasks:
            claim = self.claims[job.claim]
            self._results[job] = Result(
                job.claim,
                job.scope,
                "undecided",
                expected,
                category=claim.category,
                note=claim.note,
                former_names=tuple(claim.former_names),
            )
            self._tasks[job] = asyncio.create_task(self._settle(job))
            self._progress.claims += 1
        return self._tasks[job]

    async def _settle(self, job: Job) -> Verdict:
        """Decide a job, and record its verdict or the reason why it has none."""
        try:
            verdict = await self._decide(job)
            self._results[job] = replace(self._results[job], verdict=verdict)
        except (_Undecided, TaskFailed) as reason:
            self._results[job] = replace(self._results[job], reason=str(reason))
        self._progress.claims_done += 1
        self.on_progress(self._progress)
        return self._results[job].verdict

    async def _decide(self, job: Job) -> Verdict:
        """Prove or refute a job, or raise `_Undecided`. A proof needs its premises proved too."""
        async with self._turns:
            plan = await self._argue(job)
        if plan is None:
            return "refuted"
        await self._require(job, plan)
        return "proved"

    async def _argue(self, job: Job) -> Plan | None:
        """Try a job's argument, and then its fallbacks.

        Return the plan whose steps all hold, or `None` once a counterexample is confirmed. Raise
        `_Undecided` if there is neither.
        """
        attempt, gap = job, ""
        while True:
            plan = await self._plan(job, attempt)
            failure = await self._first_failure(job, [s for s in plan.steps if s.role == "claim"])
            if failure is None:
                break
            step, outcome = failure
            if step.decisive and outcome.status == "sat":
                found = outcome.counterexample or await self._replay(attempt, step, outcome)
                self._results[job] = replace(self._results[job], counterexample=found)
                return None
            gap = _fault(step, outcome)
            if not plan.has_fallback:
                raise _Undecided(gap)
            attempt = replace(attempt, fallbacks=attempt.fallbacks + 1)
        if plan.special_case:
            raise _Undecided(gap or "only a special case was checked")
        for role in ("claim", "control"):
            if not any(step.role == role for step in plan.steps):
                raise _Undecided(f"the argument has no {role}")
        if failure := await self._first_failure(job, [s for s in plan.steps if s.role != "claim"]):
            raise _Undecided(_fault(*failure))
        return plan

    async def _plan(self, job: Job, attempt: Job) -> Plan:
        plan = await self.home.run(make_plan, attempt)
        self.on_plan(attempt, plan)
        result = self._results[job]
        self._results[job] = replace(result, seconds=result.seconds + plan.seconds)
        return plan

    async def _require(self, job: Job, plan: Plan) -> None:
        """Wait for the claims that this one rests on, and take over what they trust."""
        self._premises[job] = plan.rests_on
        reached = list(plan.rests_on)
        for premise in reached:
            if premise == job:
                raise InputError(f"{job.claim} rests on itself")
            reached += [later for later in self._premises.get(premise, ()) if later not in reached]
        rests_on = tuple((premise.claim, premise.scope) for premise in plan.rests_on)
        self._results[job] = replace(self._results[job], rests_on=rests_on)
        tasks = [self._start(p, self.claims[p.claim].expected) for p in plan.rests_on]
        trusted = list(plan.trusted)
        for premise, verdict in zip(plan.rests_on, await asyncio.gather(*tasks), strict=True):
            if verdict != "proved":
                raise _Undecided(f"it rests on {premise.claim} ({premise.scope}), not proved")
            trusted += self._results[premise].trusted
        self._results[job] = replace(self._results[job], trusted=tuple(dict.fromkeys(trusted)))

    async def _first_failure(self, job: Job, steps: list[Step]) -> tuple[Step, Outcome] | None:
        """Decide steps in parallel. A wrong answer stops the rest; `unknown` lets them go on."""
        tasks = [asyncio.create_task(self._answer(job, step)) for step in steps]
        unknown = None
        try:
            for next_done in asyncio.as_completed(tasks):
                step, outcome = await next_done
                if outcome.status == "unknown":
                    unknown = step, outcome
                elif outcome.status != step.needed:
                    return step, outcome
            return unknown
        finally:
            await stop(tasks)

    async def _answer(self, job: Job, step: Step) -> tuple[Step, Outcome]:
        """Decide a step, unless the journal has its outcome, and record it in the job's result."""
        solver = version(engine_of(step.task, self.solver))
        outcome = self.journal.get(step.hash, solver)
        if outcome is None:
            try:
                outcome = await self.solvers.run(decide_step, step.task, self.solver)
            except PoolLost:
                raise
            except TaskFailed as failure:
                outcome = Outcome("unknown", solver, note=str(failure))
            self.journal.add(step.hash, outcome if step.decisive else replace(outcome, model={}))
        seconds = round(outcome.seconds, 3)
        answer = (outcome.status, outcome.solver, seconds, outcome.note)
        record = Record(step.name, step.role, step.hash, step.needed, *answer)
        result = self._results[job]
        self._results[job] = replace(
            result, seconds=result.seconds + seconds, obligations=(*result.obligations, record)
        )
        self._progress.steps_done += 1
        self._progress.latest = f"{job.claim}, {job.scope}"
        self.on_progress(self._progress)
        return step, outcome

    async def _replay(self, attempt: Job, step: Step, outcome: Outcome) -> Counterexample:
        try:
            found = await self.home.run(replay, attempt, step.obligation, outcome.model)
        except TaskFailed as failure:
            raise _Undecided(f"a model of '{step.name}' failed its replay: {failure}") from None
        if isinstance(found, str):
            raise _Undecided(found)
        return found


def _fault(step: Step, outcome: Outcome) -> str:
    """Say why the outcome of a step leaves its claim undecided."""
    if outcome.status == "unknown":
        fault = f"no answer to '{step.name}': {outcome.note}"
    else:
        detail = outcome.counterexample.explanation if outcome.counterexample else ()
        fault = ": ".join((_FAULTS[step.role].format(step.name), *detail[-1:]))
    return f"{fault}\n{step.advice}" if step.advice else fault
