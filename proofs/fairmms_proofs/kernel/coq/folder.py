"""Write a development into a folder, and replace only files that are still as we wrote them.

The first line of each file has a hash of its name and of the rest, by which we know it again.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from fairmms.core.atomic_file import make_folder, write_atomically
from fairmms.core.errors import InputError
from fairmms_proofs.kernel.coq.development import Module

LIBRARY = ("-Q", ".", "FairMMS")
_OUR_NAMES = re.compile(
    r"_CoqProject|(Prelude|Rules|Euler|Statements|Definitions|Steps\d+|Proof_\w+)\.v", re.IGNORECASE
)
_BUILDING = """\
# To check it all: coq_makefile -f _CoqProject -o Makefile && make -j2
# Rocq 9 has `rocq makefile` for coq_makefile, and would warn of each name that Coq 8 needs.
-arg -w -arg -deprecated"""


def prepare_folder(folder: Path, further: Iterable[str] = ()) -> list[Path]:
    """Make sure that a development can be written there, and return the files of an earlier one.

    `further` names the files that this development has beside the usual ones.
    """
    make_folder(folder)
    also_needed = {name.lower() for name in further}
    try:
        paths = sorted(folder.iterdir())
        needed = [p for p in paths if _OUR_NAMES.fullmatch(p.name) or p.name.lower() in also_needed]
        foreign = [path for path in needed if not _is_ours(path)]
        earlier = [
            path for path in paths if (path in needed or path.suffix == ".v") and _is_ours(path)
        ]
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from None
    if foreign:
        raise InputError(
            f"{foreign[0]} is in the way of the Coq files, and is not as fairmms wrote it; "
            "move it, or choose another folder"
        )
    return earlier


def files_of(modules: Mapping[str, Module]) -> dict[str, str]:
    """Return the signed text of each file, `_CoqProject` among them, by its name."""
    texts = {f"{name}.v": module.text for name, module in modules.items()}
    texts["_CoqProject"] = "\n".join([_BUILDING, " ".join(LIBRARY), *texts])
    return {name: _signed(name, f"{text}\n") for name, text in texts.items()}


def write_files(folder: Path, files: Mapping[str, str]) -> None:
    """Write a development into the folder, and delete what is left of an earlier one.

    Those files would no longer build.
    """
    earlier = prepare_folder(folder, files)
    for name, text in files.items():
        write_atomically(folder / name, text)
    for path in earlier:
        if path.name not in files:
            path.unlink()


def _signed(name: str, text: str) -> str:
    """Put a first line before the text, with a hash of the file's name and of that text."""
    mark = f"Written by fairmms, {hashlib.sha256((name + text).encode()).hexdigest()[:16]}"
    return f"(* {mark} *)\n{text}" if name.endswith(".v") else f"# {mark}\n{text}"


def _is_ours(path: Path) -> bool:
    """Tell whether a file is exactly as we wrote it, by the hash in its first line."""
    if path.is_symlink() or not path.is_file():
        return False
    text = path.read_text("utf-8", errors="replace")
    return text == _signed(path.name, text.partition("\n")[2])
