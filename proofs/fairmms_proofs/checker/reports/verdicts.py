"""What `check` and `worst_case` return."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.instance import Instance
from fairmms.core.setting import Setting
from fairmms.formats import write_atomically
from fairmms.render.latex import latex_table
from fairmms.valuations import Table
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
        plain_runs: On how many instances plain runs tested the claim, apart from the proof.
        hash_seed: The `PYTHONHASHSEED` that a proof is for, if the seed changes a result.
        further: Failures of other kinds, if the counterexample is degenerate.
        outlook: After a time-out, how far off the proof is and what would help.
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
    plain_runs: int = 0
    hash_seed: int | None = None
    further: tuple[Counterexample, ...] = ()
    outlook: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        found = self.counterexample
        what = found.fault if found and found.fault else self.claim
        whose = f"for {self.algorithm} " if self.algorithm else ""
        head = f"{self.verdict}: {what}, {whose}on {self.scope}"
        if self.verdict != "refuted":
            head += f"\n{self.reason}"
        further = (f"It also fails in another way:\n\n{each}" for each in self.further)
        notes = ("\n".join(self.outlook), "\n".join(self._gaps()))
        parts = (head, *notes, str(found or ""), *further, "\n".join(self._grid()))
        return "\n\n".join(filter(None, parts))

    def _gaps(self) -> Iterator[str]:
        """Yield the lines that list the code which no path reached."""
        if self.unreached:
            yield "Some of the code is not reached at this size, so the proof says nothing of it:"
            yield from (f"  {note}" for note in self.unreached[:_SHOWN_UNREACHED])
        if rest := self.unreached[_SHOWN_UNREACHED:]:
            yield f"  and {len(rest)} more, which --json lists"

    def _grid(self) -> Iterator[str]:
        """Yield the table of verdicts by size."""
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
            "plain_runs": self.plain_runs,
            "hash_seed": self.hash_seed,
            "further": [each.to_json() for each in self.further],
            "outlook": list(self.outlook),
        }

    def save(self, path: str | Path) -> None:
        """Write the counterexample as a file that `fairmms allocate --algorithm` replays.

        It is a LaTeX table if the name ends in `.tex`, and otherwise JSON.
        """
        found = self.counterexample
        if found is None:
            raise InputError("there is no counterexample to save")
        width, has_oracles = len(found.values[0]), Setting(found.kind).has_oracles
        agents = tuple(f"agent {agent}" for agent in range(len(found.values)))
        count = width.bit_length() - 1 if has_oracles else width
        items = tuple(f"item {item}" for item in range(count))
        document = {
            "format": FORMAT,
            "algorithm": self.algorithm,
            "reason": self.reason,
            "agents": agents,
            "items": items,
            **found.to_json(),
        }
        if Path(path).suffix.lower() == ".tex":
            values = tuple(map(Table, found.values)) if has_oracles else found.values
            instance = Instance(values, agents, items, found.kind)
            notes = [str(self).partition("\n")[0], *found.explanation]
            text = latex_table(instance, found.allocation, notes=notes, choices=found.choices)
        else:
            text = json.dumps(document, indent=2) + "\n"
        write_atomically(path, text)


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
