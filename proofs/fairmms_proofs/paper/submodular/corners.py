"""Instances of extreme shape for Algorithms 3 and 4, and the replay of a run on each.

`allocate` runs the version of Algorithm 4 that skips steps. The paper's loop would take far too
long on these instances, so the replay confirms that each skipped step would have changed nothing.
"""

import random
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import cycle

from fairmms.algorithms.blocks.turns import TakeLarge, TakeRest, TakeTurn
from fairmms.algorithms.paper.threshold_round_robin import Attempt, threshold_round_robin
from fairmms.algorithms.paper.threshold_search import Lower
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, Row
from fairmms.core.trace import Step
from fairmms.core.valuation import Valuation
from fairmms.running.allocation import allocate
from fairmms.valuations import BudgetAdditive, MatroidRank
from fairmms_proofs.ledger.obligation import confirm
from fairmms_proofs.paper.submodular.runs import constants_of, random_valuation

CROWD = 66
"""More agents than a machine word has bits."""


def submodular_replays(algorithm: str) -> Iterator[tuple[str, Callable[[], None]]]:
    """Yield a replay of `threshold-search` or of `threshold-third` for each instance below."""
    for description, valuations in _instances(algorithm, random.Random(0)):
        yield description, partial(_replay, algorithm, valuations)


def _instances(algorithm: str, source: random.Random) -> Iterator[tuple[str, Sequence[Valuation]]]:
    yield f"{CROWD} agents", [MatroidRank.uniform(2 * CROWD + 3, rank=CROWD)] * CROWD
    for agents, items in (2, 70), (7, 50), (9, 4), (1, 9):
        valuations = [random_valuation(source, items) for _ in range(agents)]
        yield f"{agents} agents and {items} goods", valuations
    for name, unit in ("tiny", Fraction(1, 10**400)), ("huge", 10**400):
        for items in (9, 30):
            rows = [[unit * source.randint(0, 9) for _ in range(items)] for _ in range(7)]
            yield f"{name} values", _additive(rows)
    yield "huge values that nearly tie", _additive([[10**400 + g % 7 for g in range(30)]] * 3)
    yield "one good that dwarfs the rest", _additive([[10**20, 3, 1, 2, 1, 1]] * 3)
    for agents in [*range(3, 9)] * 3:
        yield f"{agents} agents who want the same goods", _additive(_contested(source, agents))
    rows = _contested(source, 7)
    yield "contested goods after 64 others", _additive([[0] * 64 + row for row in rows])
    yield "contested goods far below the best", _additive([[10**7, *row] for row in rows])
    constant, delta = constants_of(algorithm, 12)
    for steps in (2, 8, 13):
        # Each of these has a budget of 1, so that some threshold makes her need exactly `bar`.
        bar = constant / (1 + delta) ** steps
        goods_meet = BudgetAdditive([bar] * 12, 1)
        pairs_meet = BudgetAdditive([bar] + [bar / 2] * 23, 1)
        needs_the_first = BudgetAdditive([constant * 9 / 10] + [constant / 5] * 23, 1)
        yield "goods that just meet a bar", [goods_meet] * 12
        yield "pairs that just meet a bar", [needs_the_first] + [pairs_meet] * 11


def _contested(source: random.Random, agents: int) -> list[list[Number]]:
    """Draw rows that nearly agree, so that a good that turns large for one upsets the others."""
    common = source.choices([1, 2, 3, 5, 12, 14, 30], k=source.randint(agents + 2, 3 * agents))
    return [[10 * value + source.randint(0, 9) for value in common] for _ in range(agents)]


def _additive(rows: Sequence[Row]) -> list[Valuation]:
    return [BudgetAdditive(row, sum(row)) for row in rows]


def _replay(algorithm: str, valuations: Sequence[Valuation]) -> None:
    untraced = allocate(valuations, algorithm=algorithm)
    traced = allocate(valuations, algorithm=algorithm, trace=True)
    confirm(traced.bundles == untraced.bundles, "the trace leaves the bundles as they are")
    constant, delta = constants_of(algorithm, len(valuations))
    lowerings = deque(step for step in traced.steps if isinstance(step, Lower))
    thresholds = _confirm_search(valuations, lowerings, constant, delta)
    attempts = [step for step in traced.steps if isinstance(step, Attempt)]
    last = Attempt(tuple(thresholds), constant)
    confirm(attempts[-1:] == [last], "the last run has the thresholds that the search reached")
    bars = [constant * threshold for threshold in thresholds]
    _confirm_round_robin(valuations, bars, traced.steps, traced.bundles)


def _confirm_search(
    valuations: Sequence[Valuation], lowerings: deque[Lower], constant: Fraction, delta: Fraction
) -> list[Number]:
    """Algorithm 4: follow the lowerings of a trace, and return the thresholds at which it stops.

    After a run of Algorithm 3, all who fall short step down together, each until her bundle is
    enough. The paper's loop would repeat that same run only while no further good becomes large.
    """
    agents, goods = range(len(valuations)), range(len(valuations[0]))
    singles = [[valuation([good]) for good in goods] for valuation in valuations]
    thresholds: list[Number] = []
    for agent, valuation in enumerate(valuations):
        has_share = sum(value > 0 for value in singles[agent]) >= len(agents)
        thresholds.append(valuation(goods) / (1 + delta) if has_share else 0)
        confirm(lowerings.popleft().threshold == thresholds[agent], f"agent {agent} starts right")
    while True:
        bundles = threshold_round_robin(valuations, thresholds, constant=constant)
        worths = [valuations[agent](bundles[agent]) for agent in agents]
        short = [agent for agent in agents if worths[agent] < constant * thresholds[agent]]
        if not short:
            confirm(not lowerings, "the search stops once nobody falls short")
            return thresholds
        batch = [lowerings.popleft() for _ in range(min(len(short), len(lowerings)))]
        confirm([each.agent for each in batch] == short, "just those who fall short step down")
        longest = max(each.steps for each in batch)
        for each in batch:
            old_bar = constant * thresholds[each.agent]
            thresholds[each.agent] /= (1 + delta) ** each.steps
            bar, who = constant * thresholds[each.agent], f"agent {each.agent}"
            confirm(each.steps >= 1, f"{who} steps down")
            confirm(worths[each.agent] < bar * (1 + delta), f"{who} falls short before each step")
            stops_early = each.steps < longest
            confirm(not stops_early or worths[each.agent] >= bar, f"{who} steps down while short")
            lowest_skipped = bar if stops_early else bar * (1 + delta)
            passed = any(lowest_skipped <= value < old_bar for value in singles[each.agent])
            confirm(not passed, f"{who} has the same large goods in each skipped run")


def _confirm_round_robin(
    valuations: Sequence[Valuation], bars: Sequence[Number], steps: Sequence[Step], result: Bundles
) -> None:
    """Confirm Algorithm 3: single large goods, and then greedy picks in turn, make up `result`."""
    agents, left = range(len(valuations)), set(range(len(valuations[0])))
    bundles: list[list[int]] = [[] for _ in agents]

    def take_best(agent: int, good: int) -> None:
        worths = {each: valuations[agent]([*bundles[agent], each]) for each in left}
        confirm(worths.get(good) == max(worths.values()), f"agent {agent} takes a best good left")
        bundles[agent].append(good)
        left.remove(good)

    large = {step.agent: step.item for step in steps if isinstance(step, TakeLarge)}
    waiting = []
    for agent in agents:
        best = max((valuations[agent]([good]) for good in left), default=0)
        has_large = best > 0 and best >= bars[agent]
        confirm((agent in large) == has_large, f"agent {agent} takes a large good if one is left")
        if agent in large:
            take_best(agent, large[agent])
        elif best < bars[agent]:
            waiting.append(agent)
    takers = waiting or agents
    turns = [step for step in steps if isinstance(step, TakeTurn)]
    for agent, turn in zip(cycle(takers), turns):
        confirm(turn.agent == agent, "those who wait pick in turn")
        take_best(agent, turn.item)
    if len(takers) == 1 and any(isinstance(step, TakeRest) for step in steps):
        bundles[takers[0]] += left
    confirm(list(map(set, bundles)) == list(map(set, result)), "each agent keeps what she takes")
    for agent in agents:
        confirm(valuations[agent](result[agent]) >= bars[agent], f"agent {agent} meets her bar")
