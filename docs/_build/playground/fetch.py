"""Fetch the playground's runtime through npm and pip: `python docs/_build/playground/fetch.py`.

It keeps only what a browser needs. Since a plain file server compresses nothing, each file is
gzipped here, and the archives as a whole, which is smaller than compressing their members.
"""

import gzip
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

PYODIDE, Z3, CLOUDPICKLE = "314.0.8", "5.3.3.0", "3.1.3"
_PYTHON, _PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
"""What this version of Pyodide is, in the terms of a wheel's name."""
_PYODIDE_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)

COMMAND = "python docs/_build/playground/fetch.py"
FOLDER = Path(__file__).resolve().parents[3] / ".cache" / f"playground-{PYODIDE}-{Z3}-{CLOUDPICKLE}"


def fetch() -> None:
    """Download the runtime into `FOLDER`, which is created only once it is complete."""
    FOLDER.parent.mkdir(exist_ok=True)
    with TemporaryDirectory(dir=FOLDER.parent) as temporary:
        downloads, runtime = Path(temporary), Path(temporary, "runtime")
        runtime.mkdir()
        _run(downloads, "npm", "pack", "--loglevel=error", f"pyodide@{PYODIDE}")
        _run(
            downloads,
            *(sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"),
            *("--only-binary=:all:", f"--platform={_PLATFORM}", f"--python-version={_PYTHON}"),
            *(f"z3-solver=={Z3}", f"cloudpickle=={CLOUDPICKLE}"),
        )
        _unpack_pyodide(next(downloads.glob("pyodide-*.tgz")), runtime)
        for name in ("z3", "cloudpickle"):
            _trim_wheel(next(downloads.glob(f"{name}*.whl")), runtime / f"{name}.zip")
        _run(runtime, "node", str(Path(__file__).resolve().with_name("precompile.mjs")))
        for file in list(runtime.iterdir()):
            Path(f"{file}.gz").write_bytes(gzip.compress(file.read_bytes(), mtime=0))
            file.unlink()
        runtime.rename(FOLDER)


def _run(folder: Path, program: str, *arguments: str) -> None:
    found = shutil.which(program)
    if found is None:
        sys.exit(f"error: the playground's runtime is fetched with {program}, which is not on PATH")
    done = subprocess.run([found, *arguments], cwd=folder, stdout=subprocess.DEVNULL, check=False)
    if done.returncode:
        sys.exit(f"error: `{Path(program).name} {' '.join(arguments)}` failed")


def _unpack_pyodide(download: Path, runtime: Path) -> None:
    with tarfile.open(download) as archive:
        for name in _PYODIDE_FILES:
            file = archive.extractfile(f"package/{name}")
            assert file is not None
            (runtime / name).write_bytes(file.read())


def _trim_wheel(wheel: Path, target: Path) -> None:
    """Copy a wheel without Z3's C headers and the second copy of its library."""
    with ZipFile(wheel) as whole, ZipFile(target, "w") as trimmed:
        for name in whole.namelist():
            if "/include/" not in name and ".so." not in name:
                trimmed.writestr(name, whole.read(name))


if __name__ == "__main__":
    if not FOLDER.exists():
        fetch()
    print(f"The runtime is in {FOLDER}. `mkdocs build` now includes it.")
