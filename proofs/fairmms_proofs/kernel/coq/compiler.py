"""Run Coq on a development, and read which axioms each theorem rests on."""

import asyncio
import re
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from fairmms_proofs.kernel.coq.development import Module
from fairmms_proofs.kernel.coq.folder import LIBRARY, files_of, write_files
from fairmms_proofs.workers.pool import Pool, run_job, stop

AXIOMS_OF_THE_REALS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
)
_LIST_OF_AXIOMS = re.compile(r"^(?:Axioms:|Closed under the global context)\s*$", re.MULTILINE)


@dataclass(frozen=True)
class Compiled:
    """What Coq printed for a module, or else the `fault` in it or in one that it needs."""

    fault: str = ""
    output: str = ""
    seconds: float = 0

    def objection(self, theorems: int = 1) -> str:
        """Say why the theorems of this module do not count, or return "" if they do.

        The module has to run `Print Assumptions` on each of its `theorems`, and print nothing else.
        """
        if self.fault:
            return self.fault
        before, *lists = _LIST_OF_AXIOMS.split(self.output)
        if before.strip() or len(lists) != theorems:
            return "Coq did not list the axioms of its theorem"
        axioms = dict.fromkeys(re.findall(r"^\S+", "".join(lists), re.MULTILINE))
        others = [axiom for axiom in axioms if axiom not in AXIOMS_OF_THE_REALS]
        return f"its theorem in Coq rests on {', '.join(others)}" if others else ""


@dataclass(frozen=True)
class Coq:
    """An installed Coq: the `command` that compiles a file, and its `version`."""

    command: tuple[str, ...]
    version: str


def find_coq() -> Coq | None:
    """Find the first compiler on the PATH that runs. Coq is called Rocq from version 9 on."""
    for command in (("coqc",), ("rocq", "compile")):
        try:
            answer = subprocess.run([*command, "--print-version"], capture_output=True, text=True)
        except OSError:
            continue
        if answer.returncode == 0 and answer.stdout.strip():
            return Coq(command, answer.stdout.split()[0])
    return None


def compile_all(
    coq: Coq,
    modules: Mapping[str, Module],
    jobs: int | None = None,
    seconds: float | None = None,
    report: Callable[[str], None] = lambda _: None,
) -> dict[str, Compiled]:
    """Compile the modules with Coq, and return the outcome for each.

    It compiles a fresh copy in a scratch folder, so that no other file can affect the result.
    """
    with TemporaryDirectory(prefix="fairmms-coq-") as folder:
        write_files(Path(folder), files_of(modules))
        return run_job(_compile_all(coq, modules, folder, Pool(None, jobs).size, seconds, report))


async def _compile_all(
    coq: Coq,
    modules: Mapping[str, Module],
    folder: str,
    jobs: int,
    seconds: float | None,
    report: Callable[[str], None],
) -> dict[str, Compiled]:
    done: dict[str, Compiled] = {}
    free = asyncio.Semaphore(jobs)

    async def build(name: str) -> Compiled:
        needed = [await tasks[need] for need in modules[name].needs]
        if not (answer := next((each for each in needed if each.fault), None)):
            async with free:
                report(f"Coq checks {name}.v; {len(done)} of {len(modules)} files are done")
                answer = await _compile(coq, name, folder)
        done[name] = answer
        return answer

    tasks = {name: asyncio.create_task(build(name)) for name in modules}
    cut_short = "the time limit ran out before Coq had checked it"
    try:
        await asyncio.wait(tasks.values(), timeout=seconds)
    except asyncio.CancelledError:
        cut_short = "interrupted"
    finally:
        await stop(list(tasks.values()))
    return {name: done.get(name, Compiled(cut_short)) for name in modules}


async def _compile(coq: Coq, name: str, folder: str) -> Compiled:
    start, pipe = time.perf_counter(), asyncio.subprocess.PIPE
    command = [*coq.command, "-q", "-noglob", *LIBRARY, f"{name}.v"]
    process = await asyncio.create_subprocess_exec(*command, cwd=folder, stdout=pipe, stderr=pipe)
    try:
        output, errors = (stream.decode(errors="replace") for stream in await process.communicate())
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()
    seconds = time.perf_counter() - start
    if process.returncode == 0:
        return Compiled("", output, seconds)
    return Compiled(
        _rejection(Path(folder, f"{name}.v"), errors, process.returncode), output, seconds
    )


def _rejection(file: Path, errors: str, status: int | None) -> str:
    """Describe why Coq rejected a file, with the line and the lemma if its message gives a line."""
    found = re.search(r"line (\d+), characters [-\d]+:\s*Error:(.*)", errors, re.DOTALL)
    if not found:
        return f"Coq stopped on {file.name} with status {status}. {errors.strip()[-200:]}".strip()
    before = "\n".join(file.read_text("utf-8").splitlines()[: int(found[1])])
    within = re.findall(r"^(?:Local Lemma|Lemma|Theorem|Definition) (\w+)", before, re.MULTILINE)
    place = f"{within[-1]} " if within else ""
    return (
        f"Coq rejects {place}at line {found[1]} of {file.name}: {' '.join(found[2].split())[:200]}"
    )
