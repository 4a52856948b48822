"""Status 1 means "refuted", whatever else goes wrong."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from fairmms import InputError
from fairmms.core.atomic_file import make_folder, refuse_unwritable
from fairmms_cli.main import run_command

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PROVED = f"prove {EXAMPLES}/my_claim.py --agents 2 --jobs 1"
SHARES = f"shares {EXAMPLES}/estate.csv"


@pytest.fixture
def run(tmp_path):
    def run(line, before="", **streams):
        script = f'{before} exec "$0" -m fairmms_cli {line}'
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        done = subprocess.run(
            ["sh", "-c", script, sys.executable], text=True, cwd=tmp_path, check=False, **streams
        )
        assert "Traceback" not in (done.stderr or "")
        return done

    return run


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize(("more", "status"), [("", 0), ("--ratio 1/3 --json", 1)])
def test_a_closed_pipe_changes_neither_status_nor_files(run, closed_pipe, tmp_path, more, status):
    done = run(f"{PROVED} {more} --junit j.xml", stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (status, "")
    assert f'failures="{status}"' in (tmp_path / "j.xml").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("line", "status"), [("-h", 0), (SHARES, 0), ("shares absent.csv", 2)])
def test_nobody_needs_to_listen(run, closed_pipe, line, status):
    assert run(line, stdout=closed_pipe, stderr=closed_pipe).returncode == status
    assert run(f"{line} <&- >&- 2>&-").returncode == status


@needs_full_disk
def test_output_lost_to_a_full_disk_is_an_error(run):
    done = run(f"{SHARES} >/dev/full")
    assert done.returncode == 2 and "No space left" in done.stderr


@needs_full_disk
@pytest.mark.slow
def test_results_are_shown_if_their_file_cannot_be_written(run):
    done = run(f"{PROVED} --junit /dev/full")
    assert done.returncode == 2 and "proved" in done.stdout and "No space left" in done.stderr


def test_an_unwritable_place_is_refused_before_the_work(run, tmp_path):
    (tmp_path / "loud.py").write_text("print('the work began')")
    done = run("prove loud.py --junit j.xml", before="ulimit -f 0;")
    assert done.returncode == 2 and done.stderr.startswith("error: cannot write j.xml")
    assert [path.name for path in tmp_path.iterdir()] == ["loud.py"]


@pytest.mark.parametrize("place", [".", "absent/file", "file/file", "x" * 300 + "/file"])
def test_places_that_cannot_be_written(tmp_path, place):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot write"):
        refuse_unwritable(tmp_path / place)
    with pytest.raises(InputError, match="cannot write"):
        make_folder(tmp_path / "file")


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        (ZeroDivisionError, 3),
        (SystemExit(1), 3),
        (SystemExit(0), 3),
        (EOFError, 3),
        (BrokenPipeError(32, "Broken pipe"), 3),
        (OSError(28, "No space left on device"), 2),
        (MemoryError, 2),
        (KeyboardInterrupt, 130),
    ],
)
def test_no_fault_passes_for_a_verdict(fault, status, monkeypatch, capsys):
    def load(_):
        raise fault

    monkeypatch.setattr("fairmms_cli.dividing.source.InputFile.load", load)
    for name in ("stdout", "stderr"):  # typer replaces them after a broken pipe
        monkeypatch.setattr(sys, name, getattr(sys, name))
    assert run_command(["shares", "any.csv"]) == status
    assert status == 130 or "error: " in capsys.readouterr().err


def test_a_broken_installation_is_no_refutation(run, tmp_path):
    (tmp_path / "z3.py").write_text("raise ImportError('no library')")
    done = run("prove")
    assert done.returncode == 3 and "no library" in done.stderr


@pytest.mark.slow
def test_storing_replaces_only_results_and_only_by_good_ones(run, tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert run(f"{PROVED} --store notes").returncode == 2
    assert (tmp_path / "notes").read_text() == "mine"
    assert run(f"{PROVED} --store kept.json").returncode == 0
    kept = (tmp_path / "kept.json").read_text()
    assert run(f"{PROVED} --store kept.json --ratio 1/3").returncode == 1
    assert (tmp_path / "kept.json").read_text() == kept
