"""Write the folder of a release. Run it with a Python in which that commit is installed:

    PYTHONPATH=tests python tests/compatibility/make_files.py COMMIT

Before that, copy the instances and the two programs from the folder of the first release.
"""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from fairmms import allocate
from release_surface import api, flags
from seeded import cases

FOLDER = Path(__file__).parent / sys.argv[-1]
ALGORITHMS = {
    "estate.csv": "envy-graph seven-ninths round-robin optimal mine.py:bag_filling",
    "housework.csv --chores": "envy-graph first-fit top-trading round-robin optimal",
    "equipment.json": "threshold-search local-search",
}
SIZE = "--agents 2 --items 4 --jobs 1"
SAVED = {
    "goods": "check envy-graph --ordered --ratio 1 --agents 2 --items 5 --jobs 1",
    "chores": f"check round-robin --chores --claim efx {SIZE}",
    "submodular": "check local-search --submodular --ratio 1 --agents 2 --items 3 --jobs 1",
    "worst": f"worst-case round-robin {SIZE}",
}
CHECKS = [
    *(f"check round-robin --claim {claim} {SIZE}" for claim in ("ef1", "envy-free", "ef")),
    *(f"check envy-graph --ordered --claim {c} {SIZE}" for c in ("efx", "proportional", "prop")),
    "check mine.py:draft --claim mine.py:nobody_goes_empty --assume mine.py:all_positive "
    "--agents 2 --items 2 --jobs 1",
]
SINCE_THE_SECOND = [
    f"implies efx mms {SIZE} --chores",
    f"implies ef1 prop1 {SIZE} --weights 1,2",
    f"exists efx {SIZE} --weights 2,3",
    f"exists ef1+pareto {SIZE} --binary",
    f"check round-robin --claim ef1 {SIZE} --cap 2",
    "shares estate.csv --weights 1,2,3",
    "shares estate.csv --cap 3",
    "audit estate.csv allocation-estate.json --require pareto,gmms,aps,eefx --weights 1,1,2",
]
CLAIMS = "my_claim.py goods-bound-as-printed submodular-constant fault-wrong-tie-rule"


def run(line):
    """A command line, with its exit status and its JSON."""
    command = [sys.executable, "-m", "fairmms_cli", *line.split(), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=FOLDER, check=False)
    assert done.returncode in (0, 1), done.stderr
    return [done.returncode, json.loads(done.stdout)]


def write(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main():
    is_first = FOLDER.name == "6905e8a"
    ledger = import_module("fairmms_proofs.claims" if is_first else "fairmms_proofs.paper").CLAIMS

    bundles = {c: [allocate(v, algorithm=name).bundles for v in each] for c, name, each in cases()}
    write("bundles.json", bundles)
    write("api.json", api())
    write("flags.json", flags())
    write(
        "claims.json", {c.name: [[s.agents, s.items] for s in c.scopes_at("deep")] for c in ledger}
    )

    lines = CHECKS[:] if is_first else CHECKS + SINCE_THE_SECOND
    for source, names in ALGORITHMS.items():
        stored = f"allocation-{Path(source.split()[0]).stem}"
        run(f"allocate {source} --explain --output {stored}.json")
        run(f"allocate {source} --output {stored}.csv")
        lines += [f"allocate {source} --algorithm {name}" for name in names.split()]
        lines += [f"audit {source} {stored}.json", f"audit {source} {stored}.csv"]
        lines += [f"shares {source}", f"compare {source}"]
    for kind, line in SAVED.items():
        run(f"{line} --save counterexample-{kind}.json")
        lines += [line, f"allocate counterexample-{kind}.json --algorithm {line.split()[1]}"]
    properties = "complete,disjoint,mms,proportional,ef,ef1,efx"
    lines.append(f"audit estate.csv allocation-estate.json --require {properties} --ratio 3/4")
    write("commands.json", {line: run(line) for line in lines})

    (FOLDER / "journal.jsonl").unlink(missing_ok=True)
    _, results = run(f"prove {CLAIMS} efx-ordered --jobs 1 --resume journal.jsonl")
    write("results.json", results)


if __name__ == "__main__":
    main()
