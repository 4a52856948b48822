"""Seeded runs of `fairmms.allocate`, in the symbols of the proofs for all sizes.

The instances are unordered, and have ties, zeros, tiny and huge values, and envy cycles through
every agent. Larger ones are replayed in `corners.py`.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from fairmms.algorithms.paper.envy_goods import rank_weights
from fairmms.core.choice import guided
from fairmms.core.exact import Number
from fairmms.core.instance import Row, value_of
from fairmms.core.partitions import Partition
from fairmms.core.trace import Step
from fairmms.running.allocation import allocate
from fairmms_proofs.kernel import lookup
from fairmms_proofs.paper.envy_graph.history import History, RandomGuide
from fairmms_proofs.paper.reduction.runs import picking
from fairmms_proofs.paper.sampling import UNITS, positions, random_row
from fairmms_proofs.smt.evaluate import Meaning

FEW, MANY = 4, 8
"""The most agents in the runs for a lemma, and in those for a theorem."""


def real_runs(most_agents: int, *, chores: bool = False) -> Iterator[Meaning]:
    """Yield five runs for each number of agents, with up to 4n - 2 items (3 for one agent)."""
    source = random.Random(0)
    for agents in range(1, most_agents + 1):
        most = 4 * agents - 2
        tables = [one_long_cycle(agents, source.randrange(agents), chores)]
        for items in (source.randint(1, agents), 2 * agents + 1, source.randint(1, most), most):
            tables.append([random_row(source, items) for _ in range(agents)])
        for number, table in enumerate(tables):
            units = [source.choice(UNITS) if number % 2 else 1 for _ in table]
            values = [
                [(-unit if chores else unit) * size for size in source.sample(row, len(row))]
                for row, unit in zip(table, units, strict=True)
            ]
            yield _meaning(values, chores, me=source.randrange(agents), seed=number // 2)


def one_long_cycle(agents: int, spare: int, chores: bool) -> list[list[Number]]:
    """Make an instance with an envy cycle through all the agents.

    The first 2n items pair up evenly, except that each agent likes the next agent's pair best.
    `spare` more items follow them.
    """
    sizes = range(100 * agents, 80 * agents - 10 * spare, -10)
    nudge = -1 if chores else 1
    return [
        [
            size + nudge * ((rank == agent) + 2 * (rank == (agent + 1) % agents))
            for rank, size in enumerate(sizes)
        ]
        for agent in range(agents)
    ]


def traced_and_untraced(
    sizes: Sequence[Sequence[object]], chores: bool, seed: int
) -> tuple[Sequence[Step], Partition]:
    """Return the steps of a traced run of `allocate`, and the bundles of an untraced one.

    Both make the same free choices, drawn from the seed. With seed 0 they are the usual ones.
    """
    results = []
    for trace in (False, True):  # If the code never ends, a trace would also fill the memory.
        with guided(RandomGuide(random.Random(seed)) if seed else None):
            results.append(allocate(sizes, chores=chores, trace=trace))
    return results[1].steps, results[0].bundles


def _meaning(values: list[list[Number]], chores: bool, me: int, seed: int) -> Meaning:
    """Run the shipped code, and give each symbol of the proofs its value in that run."""
    agents, items = range(len(values)), range(len(values[0]))
    given = [[abs(value) for value in row] for row in values]
    steps, bundles = traced_and_untraced(given, chores, seed)
    history = History.of(steps, len(agents))
    ordered = [sorted(row, reverse=not chores) for row in values]
    weights = [0] * len(items) if chores else rank_weights(len(items))
    movers = [
        [next(a for a in agents if old[a] != new[a]) for old, new in pairwise(each)]
        for each in history.seats
    ]
    reached = cache(lambda time: _paths(ordered, weights, history, time))
    return {
        **picking(values, chores, me, steps, bundles),
        "weight": lookup(weights),
        "slot": lookup(history.joins),
        "own": lookup(history.holds),
        "holder": lookup(list(map(positions, history.holds))),
        "seat": lookup(history.seats),
        "rotations": lookup(list(map(len, movers))),
        "mover": lookup(movers),
        "reaches": lambda time, one, other: (
            0 <= time <= len(items) and (one, other) in reached(time)
        ),
    }


def _paths(
    ordered: list[list[Number]], weights: Row, history: History, time: int
) -> set[tuple[int, int]]:
    """Find the pairs of slots that a path of envy joins, afresh from the values."""
    slots, paths = history.slots(time), set()
    for row, mine in zip(ordered, history.holds[time], strict=True):
        scores = [(value_of(row, slot), value_of(weights, slot)) for slot in slots]
        paths |= {(mine, other) for other, score in enumerate(scores) if score > scores[mine]}
    for via in range(len(slots)):
        paths |= {(a, d) for a, b in paths if b == via for c, d in paths if c == via}
    return paths
