"""The verdicts that the site shows: the quick profile run now, and slower ones from a file."""

import asyncio
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from typing import Any

from mkdocs.exceptions import PluginError

from _build import ROOT, progress
from _build.cache import cached
from fairmms import InputError
from fairmms_proofs import Claim, Result, Scope, prove, read_results
from fairmms_proofs.ledger.plan import Job, make_plan
from fairmms_proofs.ledger.results import Record
from fairmms_proofs.paper import CLAIMS
from fairmms_proofs.selection import find_claims
from fairmms_proofs.workers.pool import Pool, run_job

STORED = ROOT / "docs" / "results" / "deep.json"


@dataclass(frozen=True)
class Entry:
    """What is known of a claim in one scope. A stale result answers an older question."""

    scope: Scope
    result: Result | None = None
    stored: bool = False
    stale: bool = False

    @property
    def status(self) -> str:
        """A verdict, `stale` or `not run`."""
        return "not run" if self.result is None else "stale" if self.stale else self.result.verdict


@dataclass(frozen=True)
class Ledger:
    """The claims by name, and for each an entry for every scope that is declared or was run."""

    claims: Mapping[str, Claim]
    entries: Mapping[str, Sequence[Entry]]

    @classmethod
    def of(
        cls,
        claims: Iterable[Claim],
        live: Iterable[Result],
        stored: Sequence[Result] = (),
        changed: Collection[Job] = (),
    ) -> "Ledger":
        """Merge live and stored results. A live one takes the place of a stored one.

        `changed` lists the stored jobs that are out of date.
        """
        named = {claim.name: claim for claim in claims}
        declared = (Job(c.name, scope) for c in named.values() for scope in c.scopes_at("deep"))
        found = {job: Entry(job.scope) for job in declared}
        found |= {job_of(r): Entry(r.scope, r, stored=True) for r in stored if r.claim in named}
        earlier = {job_of(r): r for r in stored}
        found |= {job_of(r): Entry(r.scope, _with_coq(r, earlier.get(job_of(r)))) for r in live}

        def stale(job: Job) -> bool:
            entry = found.get(job)
            if entry is None or entry.result is None:
                return True
            premises = (Job(*premise) for premise in entry.result.rests_on)
            return entry.stored and (job in changed or any(map(stale, premises)))

        entries: dict[str, list[Entry]] = {name: [] for name in named}
        for job in sorted(found, key=lambda job: _order(job.scope)):
            entries[job.claim].append(replace(found[job], stale=found[job].stored and stale(job)))
        return cls(named, entries)

    def results(self, *names: str) -> list[Result]:
        """The results that are up to date, of these claims or of all."""
        entries = (entry for name in names or self.claims for entry in self.entries[name])
        return [entry.result for entry in entries if entry.result and not entry.stale]

    def proved(self, name: str) -> list[Scope]:
        return [result.scope for result in self.results(name) if result.verdict == "proved"]

    def insist_on_expected(self) -> None:
        """Stop the build unless each result that is up to date has its expected verdict."""
        faults = [
            f"{r.claim} ({r.scope}) is {r.verdict}, not {r.expected}. {r.reason}".rstrip()
            for r in self.results()
            if not r.as_expected
        ]
        if faults:
            raise PluginError("\n".join(faults))


def job_of(result: Result) -> Job:
    return Job(result.claim, result.scope)


def has_changed(claims: Mapping[str, Claim], result: Result) -> bool:
    """Whether the claim, as it is declared now, asks anything other than what was answered.

    A result may hold steps of several arguments, and a refutation only some steps of each. A proof
    holds every step of the last one, and a failed step of each before it.
    """
    claim = claims.get(result.claim)
    if claim is None or claim.expected != result.expected:
        return True
    answered = _asked(result)
    failed = {record.hash for record in result.obligations if record.status != record.needed}
    unexplained = set(answered)
    premises = tuple(Job(*premise) for premise in result.rests_on)
    for fallbacks in count():
        try:
            plan = make_plan(claims, Job(result.claim, result.scope, fallbacks))
        except InputError:
            break
        asked = {step.hash for step in plan.steps}
        unexplained -= asked
        complete = asked <= answered and plan.rests_on == premises
        if not unexplained and (complete or result.verdict != "proved"):
            return False
        if not plan.has_fallback or (result.verdict == "proved" and not asked & failed):
            break
    return True


@cache
def current_ledger() -> Ledger:
    live = list(map(Result.from_json, cached("quick", _quick_profile)))
    decided = set(map(job_of, live))
    try:
        everything = read_results(STORED)
    except InputError as error:
        raise PluginError(str(error)) from None
    stored = [result for result in everything if job_of(result) not in decided]
    flags = cached(f"changed {stored}", lambda: run_job(_which_changed(stored)))
    changed = {job_of(result) for result, flag in zip(stored, flags, strict=True) if flag}
    return Ledger.of(CLAIMS, live, everything, changed)


def _by_coq(record: Record) -> bool:
    return record.solver.startswith("coq")


def _asked(result: Result) -> set[str]:
    """The hashes of its steps. Coq's check comes on top of these, and is in no plan."""
    return {record.hash for record in result.obligations if not _by_coq(record)}


def _with_coq(live: Result, stored: Result | None) -> Result:
    """Add the stored Coq check to a live proof that has the same steps. The build runs no Coq."""
    if stored is None or live.verdict != "proved" or _asked(live) != _asked(stored):
        return live
    return replace(live, obligations=(*live.obligations, *filter(_by_coq, stored.obligations)))


def _quick_profile() -> list[dict[str, Any]]:
    counted = progress.counter("deciding the quick profile")
    results = prove(progress=lambda now: counted(now.claims_done, now.claims))
    return [result.to_json() for result in results]


async def _which_changed(stored: Sequence[Result]) -> list[bool]:
    """Tell for each stored result whether its claim has changed.

    Building the formulas of the large scopes takes a while, so this uses every core.
    """
    counted = progress.counter("comparing stored verdicts with their claims")
    sys.path.append(str(ROOT / "docs"))  # A worker that is spawned has to import this module.
    async with Pool(find_claims([])[1], None) as pool:
        tasks = [asyncio.create_task(pool.run(has_changed, result)) for result in stored]
        for done, task in enumerate(tasks):
            counted(done, len(tasks))
            await task
    return [task.result() for task in tasks]


def _order(scope: Scope) -> tuple[bool, bool, int, int]:
    """Return a key that sorts the widest scopes first, and then by size."""
    agents, items = (size if isinstance(size, int) else 0 for size in (scope.agents, scope.items))
    return scope.agents != "any", scope.items != "any", agents, items
