"""The hash of the code that a computation runs, so that its result goes stale with that code."""

import hashlib
import time
from pathlib import Path
from uuid import uuid4

from fairmms.user_code.origin import owner_of
from fairmms_proofs.workers import LOADED_AT
from fairmms_proofs.workers.sources import Source, package_hash, sources_of


def code_hash(run: object) -> str:
    """Hash the modules that `run` refers to, and all that they import: ours and the user's.

    A library counts where the user's code imports it. Those that we import do not, or the hash
    would differ between machines; the journal notes the solver's version beside it.
    """
    sources = sources_of(run, ["fairmms", "user", "library"])
    parts = [(name, _content(name, sources[name])) for name in sorted(sources)]
    return hashlib.sha256("\0".join(text for part in parts for text in part).encode()).hexdigest()


def _content(name: str, source: Source) -> str:
    """Return the text that stands for one module in a hash.

    Code that cannot be read, or is no longer what was loaded, gets a hash that never recurs.
    """
    if not source.file:
        return uuid4().hex
    owner = owner_of(source.file)
    if owner == "fairmms" and LOADED_AT < Path(source.file).stat().st_mtime < time.time():
        return uuid4().hex
    return package_hash(name) if owner == "library" else source.text
