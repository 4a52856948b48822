"""How long `fairmms check` takes to refute false claims, beside three simple testers.

python tests/benchmarks/hunting.py results.json [WORD...]

Times are processor seconds on one job, with start-up and workers. Each WORD picks the testers, or
the claims, that have it in their name. Runs that the file holds already are not repeated.
"""

import json
import math
import resource
import runpy
import statistics
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import baselines
import rare_faults
from rare_faults import Claim

from fairmms import maximin_share
from fairmms_proofs.checker.arguments import ask

SEEDS = range(5)
HERE = Path(__file__).parent
fill = runpy.run_path(str(HERE.parents[1] / "docs/examples/bags.py"))["fill"]


def bags_82(values):
    return fill(values, Fraction(82, 100))


def bags_80(values):
    return fill(values, Fraction(4, 5))


def tight_fit(values):
    """First fit decreasing for chores, with bins of 117/100 of the share. The last takes all."""
    floors = [Fraction(117, 100) * maximin_share(row, len(values)).lower for row in values]
    waiting, left = list(range(len(values))), list(range(len(values[0])))
    bundles = [[] for _ in waiting]

    def willing(bag):
        return (i for i in waiting if sum(values[i][chore] for chore in bag) >= floors[i])

    while len(waiting) > 1:
        bag = []
        for chore in left[:]:
            if next(willing([*bag, chore]), None) is not None:
                bag.append(chore)
                left.remove(chore)
        taker = next(willing(bag))
        bundles[taker] = bag
        waiting.remove(taker)
    bundles[waiting[0]] = left
    return bundles


GOODS, CHORES = {"ordered": True}, {"ordered": True, "chores": True}
RATIOS = [
    Claim("envy-graph", 3, 8, "mms", "81/100", GOODS, limit=60),
    Claim("envy-graph", 5, 14, "mms", "39/50", GOODS, limit=60),
    Claim("envy-graph", 4, 10, "mms", "11/14", GOODS, limit=60),
    Claim("envy-graph", 4, 9, "mms", "31/25", CHORES, limit=60),
    Claim("envy-graph", 6, 13, "mms", "127/100", CHORES, limit=60),
    Claim("envy-graph", 10, 21, "mms", "259/200", CHORES, limit=60),
    Claim(tight_fit, 4, 14, "mms", "117/100", CHORES, limit=60),
    Claim(tight_fit, 5, 16, "mms", "117/100", CHORES, limit=60),
    Claim(bags_82, 6, 17, "mms", "82/100", GOODS, limit=60),
    Claim(bags_80, 9, 26, "mms", "4/5", GOODS, limit=60),
    Claim(bags_82, None, None, "mms", "82/100", GOODS, limit=60),
]


def argument(given):
    return f"{Path(given.__code__.co_filename).name}:{given.__name__}" if callable(given) else given


def title(claim):
    function, wanted = (getattr(each, "__name__", each) for each in (claim.function, claim.claim))
    size = f"{claim.agents}x{claim.items}" if claim.agents else "no size"
    details = [claim.ratio or wanted, *claim.flags, *["`--assume`"] * bool(claim.assume)]
    return f"`{function}` | {', '.join(details)} | {size}"


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fairmms(claim, seed, _ours):
    options = {
        name: getattr(claim, name) for name in ("claim", "agents", "items", "ratio", "assume")
    }
    options |= {**claim.flags, "jobs": 1, "seed": seed, "time-limit": 1.2 * claim.limit}
    command = [sys.executable, "-m", "fairmms_cli", "check", argument(claim.function)]
    for name, value in options.items():
        if value is not None:
            command.append(f"--{name}" if value is True else f"--{name}={argument(value)}")
    before = children_seconds()
    done = subprocess.run(command, cwd=HERE, capture_output=True, text=True, check=False)
    assert done.returncode in (1, 3), done.stdout + done.stderr
    seconds = children_seconds() - before
    return seconds if done.returncode == 1 and seconds < claim.limit else None


def baseline(tester):
    def run(claim, seed, ours):
        """A baseline gets 2 s, or as long as it takes to show whether we are twice as slow."""
        asked = {
            key: value for key, value in vars(claim).items() if key not in ("function", "limit")
        }
        question = ask(claim.function, **asked)
        return tester(question, seed, max(2, (min(ours, claim.limit) - 2) / 2))

    return run


TESTERS = {
    "fairmms": fairmms,
    "Sampling": baseline(baselines.sampling),
    "Annealing": baseline(baselines.annealing),
    "Hypothesis": baseline(baselines.with_hypothesis),
}


def median(runs):
    return statistics.median([math.inf if each is None else each for each in runs] or [math.inf])


def shown(seconds):
    return "missed" if seconds == math.inf else f"{seconds:.1f}"


def main(store, *words):
    known = json.loads(store.read_text()) if store.exists() else {}
    names = [name for name in TESTERS if name in words] or list(TESTERS)
    wanted = [word for word in words if word not in TESTERS] or [""]
    print(f"| Function | Claim | Size | {' | '.join(names)} |\n|---|---|---|{'--:|' * len(names)}")
    for claim in [*rare_faults.CLAIMS, *RATIOS]:
        if not any(word in title(claim) for word in wanted):
            continue
        cells = []
        for name in names:
            runs = known.setdefault(title(claim), {}).setdefault(name, [])
            is_possible = claim.agents or name == "fairmms"
            # Once most seeds have missed, the median is a miss.
            while is_possible and len(runs) < len(SEEDS) and runs.count(None) <= len(SEEDS) // 2:
                ours = median(known[title(claim)].get("fairmms", []))
                runs.append(TESTERS[name](claim, SEEDS[len(runs)], ours))
                store.write_text(json.dumps(known, indent=1))
            found = f" ({len(runs) - runs.count(None)}/{len(runs)})"
            cells.append(shown(median(runs)) + found if runs else "")
        print(f"| {title(claim)} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
