"""What the main process has the workers do for the hunt."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.series import Outing
from fairmms_proofs.checker.search.shrinking import shrunk, shrunk_worst
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.worst import Worst, worse
from fairmms_proofs.ledger.verdict import Counterexample
from fairmms_proofs.workers.alarm import alarm
from fairmms_proofs.workers.pool import Pool

Found = TypeVar("Found", Counterexample, Worst)

_SLICE_SECONDS = 0.25


@dataclass(frozen=True)
class Hunt:
    """The `hunters` tell the function wrong shares, and it may keep them in a cache.

    So what they find is replayed once more by the `judges`, who have only ever told the truth.
    """

    hunters: Pool
    judges: Pool

    async def advanced(self, outing: Outing, known: Worst | None) -> Outing:
        """The outing after some more steps. It has a `worst` only if that beats the `known`."""
        outing = await self.hunters.run(_advanced, outing)
        if worse(known, outing.worst) is known:
            outing = replace(outing, worst=None)
        if outing.counterexample or outing.worst:
            return await self.judges.run(_confirmed, outing)
        return outing

    async def shrunk(self, found: Found) -> Found:
        smaller: Found = await self.judges.run(_shrunk, found)
        return smaller


def _advanced(explorer: Explorer, outing: Outing) -> Outing:
    from fairmms_proofs.checker.search.portfolio import advanced

    return advanced(explorer, outing, _SLICE_SECONDS)


def _confirmed(explorer: Explorer, outing: Outing) -> Outing:
    record = Record(explorer.minimising, None)
    example = outing.worst.example if outing.worst else None
    for found in filter(None, [example, outing.counterexample]):
        with alarm(explorer.patience):
            record.submit(explorer.question, Case(found.values, found.choices))
    return replace(outing, worst=record.worst, counterexample=record.counterexample)


def _shrunk(explorer: Explorer, found: Any) -> Any:
    shrinking: Any = shrunk_worst if isinstance(found, Worst) else shrunk
    return shrinking(explorer.question, found, explorer.patience)
