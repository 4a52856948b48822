"""Seeded runs of Algorithm 4, in the symbols of its proof.

Every run of Algorithm 3 is read from a trace of the plain loop. What she is returned comes from
that loop or from `fairmms.allocate`, which skips steps. Most goods are small, so the round robin
matters. Larger instances are replayed in `corners.py`.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from fairmms.algorithms.blocks.turns import TakeLarge, TakeRest, TakeTurn
from fairmms.algorithms.later.threshold_third import third_constant, third_delta
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, Attempt
from fairmms.algorithms.paper.threshold_search import DELTA, threshold_search
from fairmms.core.exact import Number
from fairmms.core.trace import Step, tracing
from fairmms.core.valuation import Valuation
from fairmms.running.allocation import allocate
from fairmms.valuations import BudgetAdditive, Coverage
from fairmms.valuations.wrappers import Remembered
from fairmms_proofs.kernel import lookup
from fairmms_proofs.paper.sampling import UNITS, partition_of, positions
from fairmms_proofs.smt.evaluate import Meaning

Goods = frozenset[int]
_SIZES = [(1, 4), (2, 1), (2, 14), (3, 2), (3, 20), (4, 24), (5, 6), (5, 28), (6, 30), (8, 30)]


def real_searches(algorithm: str, most_agents: int = 8) -> Iterator[Meaning]:
    """Yield runs of `threshold-search` or of `threshold-third`."""
    source = random.Random(0)
    for agents, items in _SIZES:
        if agents <= most_agents:
            valuations = [random_valuation(source, items) for _ in range(agents)]
            constant, delta = constants_of(algorithm, agents)
            with tracing() as steps:
                oracles = list(map(Remembered, valuations))
                plain = threshold_search(oracles, constant=constant, delta=delta)
            skipping = allocate(valuations, algorithm=algorithm).bundles
            run = _meaning(valuations, steps, source)
            for me, bundles in (
                (source.randrange(agents), plain),
                (0, skipping),
                (agents - 1, skipping),
            ):
                bundle_of, share = partition_of(valuations[me], agents)
                hers = {"me": me, "returned": frozenset(bundles[me]), "share": share}
                yield {**run, **hers, "bundle_of": lookup(bundle_of), "delta": delta}


def constants_of(algorithm: str, agents: int) -> tuple[Fraction, Fraction]:
    """The constant and the delta with which the algorithm runs Algorithm 4."""
    if algorithm == "threshold-third":
        return third_constant(agents), third_delta(agents)
    return THRESHOLD, DELTA


def random_valuation(source: random.Random, items: int) -> Valuation:
    """Draw a budget-additive or a coverage valuation.

    Some have a large good, and some have too few positive goods for a positive share.
    """
    unit = source.choice(UNITS)
    weights = [unit * source.randint(6, 12) for _ in range(items)]
    kind = source.randrange(8)
    if kind == 0:
        weights[1:] = [0] * (items - 1)
    elif kind == 1:
        weights[source.randrange(items)] *= items
    if kind < 4:
        return BudgetAdditive(weights, sum(weights) * Fraction(source.randint(6, 10), 10))
    elements = {element: unit * source.randint(1, 4) for element in range(4 * items)}
    return Coverage([source.sample(list(elements), 3) for _ in range(items)], elements)


@dataclass
class _RoundRobinRun:
    """One run of Algorithm 3. An agent waits if her bar is positive and she took no single good."""

    bars: list[Number]
    singles: dict[int, int] = field(default_factory=dict)
    takes: list[tuple[int, int]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.bundle = cache(lambda who: frozenset(g for agent, g in self.takes if agent == who))

    @property
    def waiting(self) -> list[int]:
        return [agent for agent, bar in enumerate(self.bars) if bar and agent not in self.singles]


def _runs(steps: Sequence[Step], f: Callable[[int, Goods], Number]) -> list[_RoundRobinRun]:
    """Split a trace of Algorithm 4 into its runs of Algorithm 3."""
    runs: list[_RoundRobinRun] = []
    for step in steps:
        if isinstance(step, Attempt):
            runs.append(
                _RoundRobinRun([step.constant * threshold for threshold in step.thresholds])
            )
        elif isinstance(step, TakeLarge | TakeTurn):
            runs[-1].takes.append((step.agent, step.item))
            if isinstance(step, TakeLarge):
                runs[-1].singles[step.agent] = step.item
        elif isinstance(step, TakeRest):  # She gets them all, so she may as well pick greedily.
            picks: Goods = frozenset()
            while rest := set(step.rest) - picks:
                good = max((f(step.agent, picks | {good}), good) for good in rest)[1]
                runs[-1].takes.append((step.agent, good))
                picks |= {good}
    return runs


def set_functions(valuations: Sequence[Valuation], source: random.Random) -> Meaning:
    """Give values to the symbols for valuations and sets, and list sets to try for `q` and `r`."""
    agents, goods = range(len(valuations)), range(len(valuations[0]))

    @cache
    def f(agent: int, held: Goods) -> Number:
        return valuations[agent](held.intersection(goods)) if agent in agents else 0

    growing = source.sample(goods, len(goods))
    sets = [frozenset(growing[:size]) for size in range(0, len(goods) + 1, 4)]
    sets.append(frozenset(growing[2:5]))
    return {
        "n": len(agents),
        "m": len(goods),
        "q": sets,
        "r": sets,
        "empty": frozenset(),
        "adding": lambda held, good: held | {good},
        "member": frozenset.__contains__,
        "within": frozenset.issubset,
        "f": f,
    }


def _meaning(
    valuations: Sequence[Valuation], steps: Sequence[Step], source: random.Random
) -> Meaning:
    agents, goods = range(len(valuations)), range(len(valuations[0]))
    sets = set_functions(valuations, source)
    f = sets["f"]
    runs = _runs(steps, f)
    orders = [[good for _, good in run.takes] for run in runs]
    waiting = [run.waiting for run in runs]
    short = [[a for a in agents if f(a, run.bundle(a)) < run.bars[a]] for run in runs]
    values = (f(agent, frozenset([good])) for agent in agents for good in goods)
    return {
        **sets,
        "k": range(len(runs)),
        "smallest": min(filter(None, values), default=1),
        "last": len(runs) - 1,
        "constant": next(step.constant for step in steps if isinstance(step, Attempt)),
        "bar": lambda agent, k: lookup(runs[min(k, len(runs) - 1)].bars)(agent),
        "bundle": lambda agent, k: runs[k].bundle(agent),
        "single": lambda agent, k: runs[k].singles[agent],
        "singles": lookup([len(run.singles) for run in runs]),
        "waits": lambda agent, k: agent in waiting[k],
        "waiting": lookup(list(map(len, waiting))),
        "place": lambda agent, k: sum(other < agent for other in waiting[k]),
        "handed": lookup(orders),
        "handed_at": lookup(list(map(positions, orders))),
        "taker": lookup([[agent for agent, _ in run.takes] for run in runs]),
        "unhappy": lambda k: min(short[k], default=-1),
    }
