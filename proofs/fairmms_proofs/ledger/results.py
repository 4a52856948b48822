"""The results of a run of the ledger, and their JSON form."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Self

from fairmms.core.errors import InputError
from fairmms_proofs.ledger.claim import Category, Scope
from fairmms_proofs.ledger.obligation import Role
from fairmms_proofs.ledger.verdict import FORMAT, Counterexample, Verdict
from fairmms_proofs.smt.solvers import Status

_CHECKERS = {"z3-solver": "Z3", "cvc5": "cvc5", "sympy": "sympy", "fairmms": "Python", "coq": "Coq"}
"""By the first word of `Record.solver`."""


@dataclass(frozen=True)
class Record:
    """One decided step: the answer that a proof needs, the answer given, and who gave it."""

    name: str
    role: Role
    hash: str
    needed: Status
    status: Status
    solver: str
    seconds: float = 0
    note: str = ""


@dataclass(frozen=True)
class Result:
    """The verdict on one claim in one scope.

    `seconds` adds up the time of its own steps. `trusted` includes what the claims in `rests_on`
    trust. `reason` says why a verdict is undecided. The last three fields are the claim's.
    """

    claim: str
    scope: Scope
    verdict: Verdict
    expected: Verdict
    seconds: float = 0
    reason: str = ""
    counterexample: Counterexample | None = None
    obligations: tuple[Record, ...] = ()
    rests_on: tuple[tuple[str, Scope], ...] = ()
    trusted: tuple[str, ...] = ()
    category: Category | None = None
    note: str = ""
    former_names: tuple[str, ...] = ()

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected

    @property
    def checked_by(self) -> tuple[str, ...]:
        """Who decided the steps that carry its verdict, such as `("Z3", "sympy")`."""
        steps = (r for r in self.obligations if r.role == "claim" and self.verdict != "undecided")
        programs = {record.solver.split()[0] for record in steps if record.status != "unknown"}
        return tuple(name for program, name in _CHECKERS.items() if program in programs)

    def to_json(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {
            **_place_to_json(self.claim, self.scope),
            "verdict": self.verdict,
            "expected": self.expected,
            "checked_by": list(self.checked_by),
            "seconds": round(self.seconds, 3),
            "reason": self.reason,
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "rests_on": [_place_to_json(*premise) for premise in self.rests_on],
            "trusted": list(self.trusted),
            "category": self.category,
            "note": self.note,
            "former_names": list(self.former_names),
            "obligations": [asdict(record) for record in self.obligations],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`."""
        return cls(
            *_place_from_json(data),
            data["verdict"],
            data["expected"],
            data.get("seconds", 0),
            data["reason"],
            data["counterexample"] and Counterexample.from_json(data["counterexample"]),
            tuple(Record(**record) for record in data["obligations"]),
            tuple(map(_place_from_json, data["rests_on"])),
            tuple(data["trusted"]),
            data.get("category"),
            data.get("note", ""),
            tuple(data.get("former_names", ())),
        )


def results_to_json(results: Iterable[Result]) -> dict[str, Any]:
    return {"format": FORMAT, "results": [result.to_json() for result in results]}


def stored_text(results: Iterable[Result]) -> str:
    """Write results as JSON for keeping under version control: sorted, a result to a line.

    It leaves out what differs between two runs of the same code: timings, whether a step was
    resumed, and the steps that happened to finish before the one that refuted a claim.
    """
    lines = sorted(json.dumps(_lasting(result)) for result in results)
    return f'{{"format": {FORMAT}, "results": [\n' + ",\n".join(lines) + "\n]}\n"


def _lasting(result: Result) -> dict[str, Any]:
    """Return the JSON of a result without the parts that differ from run to run."""
    if result.verdict == "refuted":
        result = replace(
            result, obligations=tuple(r for r in result.obligations if r.status == "sat")
        )
    data = result.to_json()
    del data["seconds"]
    for step in data["obligations"]:
        del step["seconds"]
        if note := step.pop("note").removesuffix("resumed").removesuffix("; "):
            step["note"] = note
    data["obligations"].sort(key=lambda step: (step["name"], step["role"], step["hash"]))
    return data


def read_results(path: str | Path) -> list[Result]:
    """Open what `fairmms prove` writes with `--json` or `--store`."""
    try:
        data = json.loads(Path(path).read_bytes())
        check_format(data["format"], path)
        return [Result.from_json(result) for result in data["results"]]
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(
            f"{path} does not hold proof results: {type(error).__name__}: {error}"
        ) from None


def check_format(number: object, path: str | Path) -> None:
    if number != FORMAT:
        raise InputError(
            f"{path} has format {number!r}, and this fairmms reads format {FORMAT}; upgrade fairmms"
        )


def _place_to_json(claim: str, scope: Scope) -> dict[str, Any]:
    ratio = None if scope.ratio is None else str(scope.ratio)
    return {"claim": claim, "agents": scope.agents, "items": scope.items, "ratio": ratio}


def _place_from_json(data: Mapping[str, Any]) -> tuple[str, Scope]:
    ratio = None if data["ratio"] is None else Fraction(data["ratio"])
    return data["claim"], Scope(data["agents"], data["items"], ratio)
