"""All that each release offered still works, and all that it stored still opens, whole.

`make_files.py` made each release's folder with that commit. Never edit those to pass a test.
"""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from fairmms.formats import read_allocation, read_instance
from fairmms_cli.app import build_app
from fairmms_proofs import Counterexample, prove, read_results
from fairmms_proofs.ledger.journal import Journal
from fairmms_proofs.selection import find_claims, select_jobs
from release_surface import REQUIRED, api, flags

RELEASES = [Path(__file__).parent / commit for commit in ("6905e8a", "ab630df")]
MAY_CHANGE = {"seconds", "reason", "trials"}
"""The keys whose values are timings, amounts of work or prose."""


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def stored(release, name):
    return json.loads((release / name).read_text())


def lost(old, new, free=(), place=""):
    """The places at which `new` lacks or changes a part of `old`. Under `free` keys, only lacks."""
    if isinstance(old, dict) and isinstance(new, dict):
        missing = [f"{place}/{key}" for key in old if key not in new]
        kept = [key for key in old if key in new and key not in free]
        return missing + [at for k in kept for at in lost(old[k], new[k], free, f"{place}/{k}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return lost(dict(enumerate(old)), dict(enumerate(new)), free, place)
    return [] if old == new else [f"{place}: {old!r} is now {new!r}"]


def broken_calls(old, new):
    """The parameters for which some call that fitted `old` fails or means something else now."""
    now = {name: (at, kind, default) for at, (name, kind, default) in enumerate(new)}
    for at, (name, kind, default) in enumerate(old):
        place, now_kind, now_default = now.pop(name, (None, None, None))
        if kind == "KEYWORD_ONLY":
            passed = now_kind in (kind, "POSITIONAL_OR_KEYWORD")
        else:
            passed = (place, now_kind) == (at, kind)
        if not passed or default not in (REQUIRED, now_default):
            yield name
    yield from (name for name, (_, _, default) in now.items() if default == REQUIRED)


def test_the_comparisons_notice_a_break():
    assert lost({"a": [1, {"b": 2}]}, {"a": [1, {"b": 2, "c": 3}], "d": 4}) == []
    assert lost({"a": [1, {"b": 2}]}, {"a": [1, {}]}, free={"b"}) == ["/a/1/b"]
    assert lost({"a": [1]}, {"a": [2]}) and lost({"a": [1]}, {"a": []})
    x, y = ["x", "POSITIONAL_OR_KEYWORD", REQUIRED], ["y", "POSITIONAL_OR_KEYWORD", "1"]
    assert not list(broken_calls([x], [x, y]))
    for old, new in ([x], [y, x]), ([x, y], [x]), ([y], [y, x]), ([y], [[*y[:2], "2"]]):
        assert list(broken_calls(old, new))


def test_every_public_name_imports_and_takes_its_arguments(release):
    old, new = stored(release, "api.json"), api()
    assert [name for name in old if name not in new] == []
    assert [(name, each) for name in old for each in broken_calls(old[name], new[name])] == []


def test_every_flag_is_accepted_and_no_more_are_required(release):
    old, new = stored(release, "flags.json"), flags()
    for flag, (takes_value, repeatable, _) in old.items():
        assert flag in new and new[flag][0] == takes_value and new[flag][1] >= repeatable, flag
    commands = {flag.split()[0] for flag in old}
    required = [flag for flag in new if new[flag][2] and flag.split()[0] in commands]
    assert all(flag in old and old[flag][2] for flag in required), required


def test_every_claim_is_accepted_at_its_sizes(release):
    for name, sizes in stored(release, "claims.json").items():
        chosen, _ = find_claims([name])
        for agents, items in [(None, None), *sizes]:
            jobs = select_jobs(chosen, "quick", agents, items, None)
            assert {job.claim for job in jobs} == {name}


def is_dear(release, line):
    is_proving = line.startswith(("check", "worst-case", "implies", "exists"))
    return "--claim" in line or (is_proving and release != RELEASES[0])


@pytest.mark.parametrize(
    ("release", "line"),
    [
        pytest.param(
            release,
            line,
            marks=[pytest.mark.slow] * is_dear(release, line),
            id=f"{release.name} {line}",
        )
        for release in RELEASES
        for line in stored(release, "commands.json")
    ],
)
def test_a_command_answers_as_it_did(release, line, monkeypatch):
    """This includes an audit of each stored allocation, and a replay of each counterexample."""
    status, old = stored(release, "commands.json")[line]
    monkeypatch.chdir(release)
    done = CliRunner().invoke(build_app(line.split()[0]), [*line.split(), "--json"])
    assert done.exit_code == status, done.exception
    new, free = json.loads(done.stdout), MAY_CHANGE
    if line.startswith("compare"):  # There may be more algorithms now.
        names = [result["algorithm"] for result in old["results"]]
        new["results"] = [result for result in new["results"] if result["algorithm"] in names]
    if "verdict" in old:  # Any counterexample will do.
        free = {*free, "paths", *(old["counterexample"] or ())}
        for answer in (old, new):  # A remark may follow the name. Round robin now heeds a cap.
            answer["algorithm"] = answer["algorithm"].partition(" (")[0]
    assert lost(old, new, free) == []


@pytest.mark.parametrize("suffix", ["json", "csv"])
@pytest.mark.parametrize("file", ["estate.csv", "housework.csv", "equipment.json"])
def test_allocations_open(release, file, suffix):
    instance = read_instance(release / file, chores=file == "housework.csv")
    name = f"allocation-{Path(file).stem}"
    bundles = read_allocation(release / f"{name}.{suffix}", instance)
    assert [sorted(instance.items[item] for item in bundle) for bundle in bundles] == [
        sorted(agent["items"]) for agent in stored(release, f"{name}.json")["agents"]
    ]


def test_counterexamples_open_whole(release):
    lines = stored(release, "commands.json").values()
    found = [answer["counterexample"] for _, answer in lines if answer.get("counterexample")]
    assert len(found) >= 4
    assert lost(found, [Counterexample.from_json(each).to_json() for each in found]) == []


def test_results_open_whole(release):
    results = [result.to_json() for result in read_results(release / "results.json")]
    assert lost(stored(release, "results.json")["results"], results) == []


def test_a_journal_opens_whole_and_only_grows(release, tmp_path):
    path = Path(shutil.copy(release / "journal.jsonl", tmp_path))
    before, journal = path.read_text(), Journal(path)
    for entry in map(json.loads, before.splitlines()[1:]):
        outcome = journal.get(entry["hash"], entry["solver"])
        assert (outcome.status, outcome.seconds) == (entry["status"], entry["seconds"])
        assert {name: str(value) for name, value in outcome.model.items()} == {
            name: str(value) for name, value in entry["model"].items()
        }
        found = outcome.counterexample and outcome.counterexample.to_json()
        assert lost(entry["counterexample"], found) == []
    results = prove(str(release / "my_claim.py"), resume=path, jobs=1)
    assert [result.verdict for result in results] == ["proved"] * 2
    assert path.read_text().startswith(before)
