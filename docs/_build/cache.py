"""Slow results, kept between builds for as long as the source and the solvers stay the same."""

import hashlib
import json
from collections.abc import Callable
from importlib.metadata import version
from typing import TypeVar

from _build import ROOT
from fairmms.formats import write_atomically
from fairmms_proofs.workers.sources import package_hash

FOLDER = ROOT / ".cache" / "site"
Data = TypeVar("Data")


def source_hash() -> str:
    """Hash the three packages as this process first saw them, and add the solvers' versions."""
    packages = package_hash("fairmms", "fairmms_proofs", "fairmms_cli")
    return f"{packages} {version('z3-solver')} {version('sympy')}"


def cached(key: str, compute: Callable[[], Data]) -> Data:
    """Return the JSON data that `compute` gives, from the cache if it is there.

    `key` has to name all that the data depends on, apart from what `source_hash` covers.
    """
    path = FOLDER / hashlib.sha256(f"{source_hash()} {key}".encode()).hexdigest()
    if not path.exists():
        text = json.dumps(compute())
        FOLDER.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    data: Data = json.loads(path.read_bytes())
    return data
