"""What `check` and `worst_case` return."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.setting import Setting
from fairmms.formats import write_atomically
from fairmms_proofs.ledger.verdict import FORMAT, Counterexample, Verdict

_SHOWN_UNREACHED = 8
_OUTCOMES = {"proved": "proved", "undecided": "searched", "refuted": "refuted"}


@dataclass(frozen=True)
class Check:
    """A verdict on a function. It is true only if it is `proved`.

    Attributes:
        scope: The instances that the verdict is about.
        reason: Why this is the verdict.
        paths: How many paths were followed.
        floats: The fraction that each float in the function was read as.
        unreached: With a proof, the lines and branches of the function that no path reached.
        seed: That of the search for bad instances.
        trials: How many instances that search tried.
        worst_seen: The worst share ratio among them, if it found no counterexample.
        sizes: The verdict for each number of agents and items, if no one size was asked for.
    """

    verdict: Verdict
    algorithm: str
    claim: str
    scope: str
    reason: str
    counterexample: Counterexample | None
    paths: int
    seconds: float
    _: KW_ONLY
    floats: Mapping[float, Fraction] = field(default_factory=dict)
    unreached: tuple[str, ...] = ()
    seed: int | None = None
    trials: int = 0
    worst_seen: Fraction | None = None
    sizes: Mapping[tuple[int, int], Verdict] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        found = self.counterexample
        what = found.fault if found and found.fault else self.claim
        whose = f"for {self.algorithm} " if self.algorithm else ""
        head = f"{self.verdict}: {what}, {whose}on {self.scope}"
        if self.verdict != "refuted":
            head += f"\n{self.reason}"
        parts = (head, "\n".join(self._gaps()), str(found or ""), "\n".join(self._grid()))
        return "\n\n".join(filter(None, parts))

    def _gaps(self) -> Iterator[str]:
        if self.unreached:
            yield "Some of the code is not reached at this size, so the proof says nothing of it:"
            yield from (f"  {note}" for note in self.unreached[:_SHOWN_UNREACHED])
        if rest := self.unreached[_SHOWN_UNREACHED:]:
            yield f"  and {len(rest)} more, which --json lists"

    def _grid(self) -> Iterator[str]:
        for count in sorted({agents for agents, _ in self.sizes}):
            row = sorted((m, verdict) for (n, m), verdict in self.sizes.items() if n == count)
            cells = (f"{f'{count}x{m}':4} {_OUTCOMES[verdict]:8}" for m, verdict in row)
            yield "   ".join(cells).rstrip()
        if "undecided" in self.sizes.values():
            yield "(agents x items; searched: no counterexample was found, and no proof)"

    def to_json(self) -> dict[str, Any]:
        """The output of `--json`."""
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "algorithm": self.algorithm,
            "claim": self.claim,
            "scope": self.scope,
            "reason": self.reason,
            "paths": self.paths,
            "seconds": round(self.seconds, 3),
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "floats": {repr(number): str(meant) for number, meant in self.floats.items()},
            "unreached": list(self.unreached),
            "seed": self.seed,
            "trials": self.trials,
            "worst_seen": None if self.worst_seen is None else str(self.worst_seen),
            "sizes": [
                {"agents": agents, "items": items, "verdict": verdict}
                for (agents, items), verdict in sorted(self.sizes.items())
            ],
        }

    def save(self, path: str | Path) -> None:
        """Write the counterexample as a file that `fairmms allocate --algorithm` replays."""
        found = self.counterexample
        if found is None:
            raise InputError("there is no counterexample to save")
        width = len(found.values[0])
        items = width.bit_length() - 1 if Setting(found.kind).has_oracles else width
        document = {
            "format": FORMAT,
            "algorithm": self.algorithm,
            "reason": self.reason,
            "agents": [f"agent {agent}" for agent in range(len(found.values))],
            "items": [f"item {item}" for item in range(items)],
            **found.to_json(),
        }
        write_atomically(path, json.dumps(document, indent=2) + "\n")


@dataclass(frozen=True)
class WorstCase(Check):
    """The worst share ratio at a size. `counterexample` attains it, or comes within 1/100.

    The ratio lies between `lower` and `upper`, which meet if the verdict is `proved`. `refuted`
    means that the function does not always return an allocation.
    """

    lower: Fraction | None = None
    upper: Fraction | None = None
    attained: bool | None = None

    @property
    def ratio(self) -> Fraction | None:
        """The exact worst ratio, if it is proved."""
        return self.lower if self.verdict == "proved" else None

    def to_json(self) -> dict[str, Any]:
        """The output of `--json`."""
        numbers = {"ratio": self.ratio, "lower": self.lower, "upper": self.upper}
        exact = {key: None if value is None else str(value) for key, value in numbers.items()}
        return super().to_json() | exact | {"attained": self.attained}
