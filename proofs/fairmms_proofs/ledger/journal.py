"""Remember decided steps, within a run and, in a file, across interrupted runs."""

import json
from pathlib import Path
from typing import Any

from fairmms.core.errors import InputError
from fairmms.core.exact import exact
from fairmms_proofs.ledger.outcome import Outcome
from fairmms_proofs.ledger.results import check_format
from fairmms_proofs.ledger.verdict import FORMAT, Counterexample

_KIND = "fairmms journal"


class Journal:
    """Outcomes by the step's hash and the solver's version. The file only ever grows."""

    def __init__(self, path: str | Path | None = None) -> None:
        self._path = None if path is None else Path(path)
        self._outcomes: dict[tuple[str, str], Outcome] = {}
        if self._path is not None:
            try:
                self._open(self._path)
            except OSError as error:
                raise InputError(f"cannot use {path}: {error.strerror}") from None

    def get(self, step: str, solver: str) -> Outcome | None:
        return self._outcomes.get((step, solver))

    def add(self, step: str, outcome: Outcome) -> None:
        if outcome.status != "unknown":
            self._outcomes[step, outcome.solver] = outcome
            if self._path is not None:
                _append(self._path, _to_json(step, outcome))

    def _open(self, path: Path) -> None:
        """Load the outcomes that the file holds, or start the file if it is missing or empty."""
        lines = path.read_bytes().splitlines() if path.exists() else []
        if not lines:
            path.write_text(json.dumps({"format": FORMAT, "kind": _KIND}))
            return
        header = _parsed(lines[0])
        if header.get("kind") != _KIND:
            raise InputError(f"{path} is not a file that --resume wrote; name a new file")
        check_format(header.get("format"), path)
        for entry in map(_parsed, lines[1:]):
            try:
                self._outcomes[entry["hash"], entry["solver"]] = _from_json(entry)
            except (LookupError, TypeError, AttributeError, ValueError):
                continue  # a line cut short by an interruption: its step is decided again


def _append(path: Path, entry: dict[str, Any]) -> None:
    # The line break comes first, so that a line cut short never spoils the next one.
    try:
        with path.open("a") as file:
            file.write("\n" + json.dumps(entry))
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _parsed(line: bytes) -> dict[str, Any]:
    """Parse a line as a JSON object, or return an empty one if it is none."""
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return entry if isinstance(entry, dict) else {}


def _to_json(step: str, outcome: Outcome) -> dict[str, Any]:
    return {
        "hash": step,
        "solver": outcome.solver,
        "status": outcome.status,
        "seconds": outcome.seconds,
        "note": outcome.note,
        "model": {name: v if type(v) is bool else str(v) for name, v in outcome.model.items()},
        "counterexample": outcome.counterexample and outcome.counterexample.to_json(),
    }


def _from_json(entry: dict[str, Any]) -> Outcome:
    if entry["status"] not in ("sat", "unsat"):
        raise ValueError(entry["status"])
    return Outcome(
        entry["status"],
        entry["solver"],
        float(entry["seconds"]),
        "; ".join(filter(None, [entry["note"], "resumed"])),
        {name: v if type(v) is bool else exact(v) for name, v in entry["model"].items()},
        entry["counterexample"] and Counterexample.from_json(entry["counterexample"]),
    )
