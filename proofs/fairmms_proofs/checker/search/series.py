"""The walks of one search, as the main process sees them. It loads neither numpy nor HiGHS."""

from dataclasses import dataclass, field

from fairmms_proofs.checker.symbolic.worst import Worst
from fairmms_proofs.ledger.verdict import Counterexample


@dataclass(frozen=True)
class Outing:
    """Walk `number` of the series for `seed`. It can go on from `paused`, unless it is over."""

    seed: int
    number: int
    worst: Worst | None = None
    counterexample: Counterexample | None = None
    steps: int = 0
    paused: bytes | None = None


@dataclass
class Series:
    """Hands out walks in order. The find of the earliest walk wins, however the workers race.

    Attributes:
        losses: Why some walks ended early, as when a call took too long.
    """

    seed: int
    losses: list[str] = field(default_factory=list)
    _outings: list[Outing] = field(default_factory=list)
    _away: set[int] = field(default_factory=set)

    def send(self, worst: Worst | None, renewing: bool) -> Outing | None:
        """A paused walk that still matters or else, if `renewing`, a new one."""
        at_home = (each for each in self._relevant() if each.number not in self._away)
        outing = next((each for each in at_home if each.paused), None)
        if outing is None and renewing and not self.counterexample:
            self._outings.append(outing := Outing(self.seed, len(self._outings), worst))
        if outing:
            self._away.add(outing.number)
        return outing

    def receive(self, outing: Outing) -> None:
        self._away.remove(outing.number)
        self._outings[outing.number] = outing

    def lose(self, outing: Outing, reason: str) -> None:
        self.losses.append(reason)
        self.receive(Outing(self.seed, outing.number, steps=outing.steps))

    @property
    def walks(self) -> int:
        return len(self._outings)

    @property
    def trials(self) -> int:
        return sum(outing.steps for outing in self._outings)

    @property
    def counterexample(self) -> Counterexample | None:
        return next(filter(None, (outing.counterexample for outing in self._outings)), None)

    @property
    def settled(self) -> bool:
        """Whether there is a find, and no earlier walk can still make one."""
        going = (each.paused or each.number in self._away for each in self._relevant())
        return self.counterexample is not None and not any(going)

    def _relevant(self) -> list[Outing]:
        finds = (outing.number for outing in self._outings if outing.counterexample)
        return self._outings[: next(finds, None)]
