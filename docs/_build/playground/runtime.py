"""The files that the playground downloads: the fetched runtime, and an archive of fairmms."""

import gzip
import io
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from zipfile import ZipFile

from _build import ROOT
from _build.examples import EXAMPLES
from _build.playground import fetch

PLACE = "assets/playground/runtime"
"""Their folder in the site."""


def runtime_files() -> dict[str, bytes]:
    """The contents of each file by its name. There are none unless the runtime was fetched."""
    if not fetch.FOLDER.exists():
        return {}
    files = {file.name: file.read_bytes() for file in sorted(fetch.FOLDER.iterdir())}
    return files | {"fairmms.zip.gz": gzip.compress(_archive(), mtime=0)}


def _archive() -> bytes:
    """Zip the two packages, the modules that answer the page, and the sample files."""
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        for package in (ROOT / "reference" / "fairmms", ROOT / "proofs" / "fairmms_proofs"):
            for file in _files_in(package):
                archive.write(file, file.relative_to(package.parent))
        for file in _files_in(Path(__file__).with_name("browser")):
            archive.write(file, f"playground/{file.name}")
        for file in _files_in(EXAMPLES):
            archive.write(file, "playground" / file.relative_to(ROOT))
        metadata = f"Metadata-Version: 2.1\nName: fairmms\nVersion: {version('fairmms')}\n"
        archive.writestr(f"fairmms-{version('fairmms')}.dist-info/METADATA", metadata)
    return content.getvalue()


def _files_in(folder: Path) -> Iterator[Path]:
    files = sorted(folder.rglob("*"))
    return (file for file in files if file.is_file() and "__pycache__" not in file.parts)
