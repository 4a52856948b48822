"""The entry point to the ledger."""

import time
from collections.abc import Callable
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path

from fairmms.core.atomic_file import make_folder
from fairmms.core.errors import InputError
from fairmms.core.time_limit import as_seconds
from fairmms_proofs.kernel.coq import checked_in_coq, prepare_folder
from fairmms_proofs.ledger.claim import Claim, Profile, Size
from fairmms_proofs.ledger.export import export_plan
from fairmms_proofs.ledger.journal import Journal
from fairmms_proofs.ledger.plan import Job, Plan
from fairmms_proofs.ledger.results import Result
from fairmms_proofs.ledger.runner import Progress, Runner
from fairmms_proofs.paper import CLAIMS, end_to_end
from fairmms_proofs.paper.glossary import GLOSSARY
from fairmms_proofs.selection import find_claims, select_jobs
from fairmms_proofs.smt.solvers import SOLVERS, version
from fairmms_proofs.workers.alarm import OutOfTime, interrupted_after
from fairmms_proofs.workers.cluster import solver_pool
from fairmms_proofs.workers.pool import Pool, run_job


def prove(
    *claims: str | Claim,
    profile: Profile = "quick",
    agents: Size = None,
    items: Size = None,
    ratio: object = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    solver: str = "z3",
    export: str | Path | None = None,
    resume: str | Path | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
    coq: str | Path | None = None,
) -> list[Result]:
    """Decide claims. Their results come first, and then those of the claims that they rest on.

    Args:
        claims: Names, places in the paper such as `"Theorem 1"`, `Claim` objects, or Python files
            that declare claims. None means all.
        profile: Which scopes to run: `"quick"`, `"ci"` or `"deep"`.
        agents: A number of agents, or `"any"`, in place of the profile's.
        items: A number of items, or `"any"`, in place of the profile's.
        ratio: A number or an expression in `n`, in place of the claim's own ratio.
        time_limit: Seconds for the whole run. What is open by then is undecided.
        jobs: The number of processes; by default, one for each core.
        solver: `"z3"` or `"cvc5"`.
        export: A folder for the obligations as SMT-LIB 2 files.
        resume: A file that remembers decided obligations.
        scheduler: The address of a Dask scheduler that decides the obligations.
        progress: Called as the run advances.
        coq: A folder for a Coq development of the claims that are made with the kernel. They are
            then proved only if Coq accepts them too. With Theorem 1, 3 or 4 comes `Theorems.v`,
            which states it of the algorithm as a Coq function.

    >>> [result.verdict for result in prove("goods-bound", agents=2, items=5, ratio="6/7")]
    ['refuted']
    """
    if solver not in SOLVERS:
        raise InputError(f"there is no solver {solver!r}; use {' or '.join(SOLVERS)}")
    version(solver)
    time_limit = as_seconds(time_limit, zero=False)
    deadline = None if time_limit is None else time.monotonic() + time_limit
    try:
        with interrupted_after(time_limit):
            chosen, known = find_claims(claims)
    except OutOfTime:
        raise InputError("the time limit ran out while the files were loading") from None
    wanted = select_jobs(chosen, profile, agents, items, ratio)
    if export is not None:
        make_folder(export)
    if coq is not None:
        prepare_folder(Path(coq), end_to_end.file_names(job.claim for job in wanted))
    journal, report = Journal(resume), progress or (lambda _: None)

    def on_plan(job: Job, plan: Plan) -> None:
        if export is not None:
            expected = wanted.get(replace(job, fallbacks=0), known[job.claim].expected)
            export_plan(Path(export), job, plan, expected == "refuted")

    async def run() -> list[Result]:
        async with AsyncExitStack() as pools:
            home = solvers = await pools.enter_async_context(Pool(known, jobs))
            if scheduler is not None:
                solvers = await pools.enter_async_context(solver_pool(None, jobs, scheduler))
            runner = Runner(known, home, solvers, solver, journal, on_plan, report)
            return await runner.run(wanted, time_limit)

    order = list(known)
    results = sorted(
        run_job(run()), key=lambda r: (Job(r.claim, r.scope) not in wanted, order.index(r.claim))
    )
    if coq is None:
        return results
    done = Progress(len(results), len(results), sum(len(r.obligations) for r in results))
    return checked_in_coq(
        results,
        known,
        Path(coq),
        # In a user's claim, the same name may mean something else.
        meanings=GLOSSARY if all(known[r.claim] in CLAIMS for r in results) else {},
        sequel=end_to_end.sequel,
        jobs=jobs,
        deadline=deadline,
        report=lambda words: report(replace(done, latest=words)),
    )
