"""Search the built-in algorithms for their worst ratios, and keep each witness that is new.

python tests/benchmarks/worst_ratios.py SECONDS SEED [ALGORITHM...]

SECONDS is processor time for each algorithm and number of agents. This runs the search of
`worst-case` alone, in one process, at several numbers of items. It ends with the docs' tables.
"""

import json
import runpy
import sys
import time
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

from fairmms.running.catalogue import BUILT_IN
from fairmms.valuations import BudgetAdditive
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.search.instances import Generator
from fairmms_proofs.checker.search.linear.candidates import RowMutator
from fairmms_proofs.checker.search.linear.path_search import PathSearch
from fairmms_proofs.checker.search.portfolio import Portfolio
from fairmms_proofs.checker.search.record import Record
from fairmms_proofs.checker.search.runs import advanced
from fairmms_proofs.checker.search.shrinking import shrunk_worst
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.worst import worse

STORE = Path(__file__).parents[2] / "docs/examples/worst-ratios.json"
ALGORITHMS = [algorithm for algorithm in BUILT_IN if algorithm.name != "optimal"]
AGENTS = range(3, 9)
KINDS = ("goods", "chores", "submodular")
PATIENCE = 600
bystanders = runpy.run_path(str(STORE.with_name("envy_family.py")))["bystanders"]


def on_rows(algorithm):
    """An algorithm for oracles is also searched on additive ones, which allow more items."""
    if algorithm.kind != "submodular":
        return algorithm.function
    return lambda rows: algorithm.function([BudgetAdditive(row, sum(row)) for row in rows])


def questions_for(algorithm, agents):
    flags = {"chores": algorithm.kind == "chores", "ordered": algorithm.name != "top-trading"}
    asking = partial(ask, agents=agents, assume=None)
    for items in (3 * agents + 2, 3 * agents - 1, min(40, agents * agents)):
        yield asking(on_rows(algorithm), items=items, flags=flags)
    if algorithm.kind == "submodular" and agents <= 4:
        yield asking(algorithm.function, items=agents + 5, flags={"submodular": True})


def worst_found(algorithm, agents, seconds, seed):
    questions, found = [*questions_for(algorithm, agents)], []
    for question in questions:
        explorer, portfolio = Explorer(question, True, PATIENCE), Portfolio(question, seed, True)
        worst = None
        while not worst or portfolio.seconds < seconds / len(questions):
            portfolio.receive(run := advanced(explorer, portfolio.send(worst), 0.25))
            assert run.counterexample is None, run.counterexample
            worst = worse(worst, run.worst)
        found.append(shrunk_worst(explorer, worst))
    return worse(*found)


class AmongBystanders(RowMutator):
    """Only agent 0's row is searched. The others are those of the family in the docs."""

    def others(self):
        return (None, *map(tuple, bystanders(self.generator.agents)))

    def with_other_agents(self, candidate):
        return candidate


def worst_among_bystanders(agents, seconds, seed):
    size = {"agents": agents, "items": 3 * agents - 2}
    question = ask("envy-graph", **size, flags={"ordered": True}, assume=None)
    mutator = AmongBystanders(Generator(question.setting, **size, random=Random(seed)))
    record, deadline = Record(minimising=True), time.process_time() + seconds
    while time.process_time() < deadline:
        search = PathSearch(question, mutator, record)
        for _ in range(1000):
            search.step(question)
    return shrunk_worst(Explorer(question, True, PATIENCE), record.worst)


def keep(algorithm, worst):
    known, example = read(), worst.example
    key = (algorithm.name, algorithm.kind, len(example.values))
    if key not in known or worst.score < score(known[key]):
        known[key] = {
            "algorithm": algorithm.name,
            "kind": algorithm.kind,
            "ratio": str(abs(worst.score)),
            "agent": example.agent,
            "by_sets": example.kind == "submodular",
            "values": example.values,
            "choices": example.choices,
        }
        lines = (json.dumps(known[key], separators=(",", ":")) for key in sorted(known))
        STORE.write_text("[\n" + ",\n".join(lines) + "\n]\n")


def read():
    stored = json.loads(STORE.read_text()) if STORE.exists() else []
    return {(each["algorithm"], each["kind"], len(each["values"])): each for each in stored}


def score(witness):
    return Fraction(witness["ratio"]) * (-1 if witness["kind"] == "chores" else 1)


def tables():
    known, lines = read(), []
    for kind in KINDS:
        ours = [algorithm for algorithm in ALGORITHMS if algorithm.kind == kind]
        lines.append(f"| {kind.title()} | {' | '.join(each.name for each in ours)} |")
        lines.append("|---|" + "--:|" * len(ours))
        for n in AGENTS:
            cells = [cell(known.get((each.name, kind, n)), each) for each in ours]
            lines.append(f"| n = {n} | {' | '.join(cells)} |")
        lines.append("")
    return "\n".join(lines)


def cell(witness, algorithm):
    if witness is None:
        return "-"
    ratio, promise = Fraction(witness["ratio"]), algorithm.guarantee(len(witness["values"]))
    text = str(ratio) if ratio.denominator < 100 else f"{float(ratio):.3f}"
    return f"**{text}**" if abs(ratio - promise) < Fraction(2, 1000) else text


if __name__ == "__main__":
    seconds, seed, *names = sys.argv[1:]
    for algorithm in ALGORITHMS:
        for agents in AGENTS if algorithm.name in names or not names else ():
            worst = worst_found(algorithm, agents, float(seconds), int(seed))
            if (algorithm.name, algorithm.kind) == ("envy-graph", "goods"):
                worst = worse(worst, worst_among_bystanders(agents, float(seconds), int(seed)))
            keep(algorithm, worst)
            print(algorithm.name, algorithm.kind, agents, abs(worst.score), flush=True)
    print(tables())
