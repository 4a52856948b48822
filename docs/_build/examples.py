"""Run a page's examples, in order and in one scratch folder, and insert what they print.

A `console` block holds `$ fairmms ...` lines, each of which may end in `# exits N`. A `python`
block runs if its first line is `# run`; the blocks of a page share their names.
"""

import hashlib
import io
import re
import shlex
import shutil
import subprocess
import sys
import traceback
from contextlib import chdir, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent, indent

from mkdocs.exceptions import PluginError

from _build import ROOT, progress
from _build.cache import cached
from _build.markup import FENCE, fenced

EXAMPLES = ROOT / "docs" / "examples"
COMMAND = re.compile(r"\$ (?P<command>fairmms\b.*?)(?:\s+# exits (?P<status>\d+))?\s*")
_SNIPPET = re.compile(r'^--8<-- "(.+)"$', re.MULTILINE)
RUN = "# run\n"
_SECONDS = 600


def run_examples(markdown: str, page: str) -> str:
    """Return the page with the output of its examples. A broken one raises `PluginError`."""
    blocks = [block for block in FENCE.finditer(markdown) if _runs(block)]
    if not blocks:
        return markdown
    key = repr([_inputs_hash(), *(with_snippets(dedent(block[0])) for block in blocks)])
    shown = iter(cached(key, lambda: _run_all(blocks, page)))
    return FENCE.sub(lambda block: next(shown) if _runs(block) else block[0], markdown)


def scratch_folder(parent: Path) -> Path:
    """Copy the sample files into `parent`, under the path that they have in the repository."""
    shutil.copytree(EXAMPLES, parent / EXAMPLES.relative_to(ROOT))
    return parent


def run_command(line: str, folder: Path, *, usual_status: int | None = 0) -> str:
    """Run a `$ fairmms ...` line, and return what it prints, warnings included.

    It must exit with the status that its `# exits N` comment gives. A line with no such comment
    must exit with `usual_status`, unless that is `None`.
    """
    asked = COMMAND.fullmatch(line)
    if asked is None:
        raise PluginError(f"a console block holds only `$ fairmms` lines, not {line!r}")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "fairmms_cli", *shlex.split(asked["command"])[1:]],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=_SECONDS,
    )
    status = int(asked["status"]) if asked["status"] else usual_status
    if status not in (None, done.returncode):
        raise PluginError(f"`{line}` exits {done.returncode}:\n{done.stdout}")
    return "\n".join(printed.rstrip() for printed in done.stdout.rstrip().splitlines())


def _runs(block: re.Match[str]) -> bool:
    language = block["language"]
    return language == "console" or (language == "python" and dedent(block["body"]).startswith(RUN))


def _run_all(blocks: list[re.Match[str]], page: str) -> list[str]:
    progress.tell(f"running the examples of {page}")
    names: dict[str, object] = {"__name__": "__example__"}
    shown = []
    with TemporaryDirectory() as temporary:
        folder = scratch_folder(Path(temporary))
        for number, block in enumerate(blocks):
            body, info = dedent(block["body"]), block["language"] + block["options"]
            try:
                if block["language"] == "console":
                    text = fenced(_transcript(body, folder), info)
                else:
                    code = body.removeprefix(RUN)
                    printed = _execute(with_snippets(code), folder / f"example{number}.py", names)
                    output = [fenced(printed, "{ .text .output }")] if printed else []
                    text = "\n\n".join([fenced(code, info), *output])
            except PluginError as error:
                raise PluginError(f"{page}: {error.message}") from None
            shown.append(indent(text, block["indent"]))
    return shown


def _transcript(body: str, folder: Path) -> str:
    lines = filter(str.strip, body.splitlines())
    return "\n\n".join(f"{line}\n{run_command(line, folder)}".rstrip() for line in lines)


def _execute(code: str, file: Path, names: dict[str, object]) -> str:
    """Run Python code with the globals `names`, and return what it prints.

    The code is first saved to `file`, so that a traceback and the checker can quote it.
    """
    file.write_text(code, encoding="utf-8")
    with chdir(file.parent), redirect_stdout(io.StringIO()) as printed:
        try:
            exec(compile(code, file, "exec"), names)
        except (Exception, SystemExit):
            raise PluginError(f"an example fails:\n{traceback.format_exc()}") from None
    return printed.getvalue()


def with_snippets(code: str) -> str:
    """Replace each `--8<-- "path"` line by the text of that file."""
    return _SNIPPET.sub(lambda line: (ROOT / line[1]).read_text(encoding="utf-8"), code)


def _inputs_hash() -> str:
    """Hash the sample files, and this module, which lays out the output."""
    files = [Path(__file__), *sorted(filter(Path.is_file, EXAMPLES.iterdir()))]
    return hashlib.sha256(repr([(f.name, f.read_bytes()) for f in files]).encode()).hexdigest()
