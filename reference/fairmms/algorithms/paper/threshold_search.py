"""Algorithm 4: lower the thresholds of Algorithm 3 until it satisfies everyone."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from fairmms.algorithms.blocks.hints import leave_hint
from fairmms.algorithms.blocks.signs import require_oracles_for_goods, require_positive
from fairmms.algorithms.paper.threshold_round_robin import THRESHOLD, threshold_round_robin
from fairmms.core.errors import InputError
from fairmms.core.exact import Number
from fairmms.core.instance import Bundles, value_of
from fairmms.core.phrases import counted, number
from fairmms.core.trace import about, record
from fairmms.core.valuation import Valuation

DELTA = Fraction(1, 300)
"""One step divides a threshold by 1 + DELTA."""

GUARANTEE = THRESHOLD / (1 + DELTA)
"""21/100, the ratio of Theorem 3."""


@dataclass(frozen=True)
class Lower:
    """`agent` had only `worth`, so her `threshold` has been divided `steps` times by 1 + delta."""

    agent: int
    steps: int
    worth: Number
    threshold: Number

    def tell(self, agents: Sequence[object], items: Sequence[object]) -> str:
        name, threshold = agents[self.agent], about(self.threshold)
        if not self.threshold:
            return f"{name} values fewer goods than there are agents, so her threshold is 0"
        if not self.worth:
            return f"{name}'s threshold starts a step below her value for all goods, at {threshold}"
        drop = f"her threshold drops {counted(self.steps, 'step')} to {threshold}"
        return f"{name} got only {number(self.worth)} in the last run, so {drop}"


def threshold_search_guarantee(agents: int) -> Fraction:
    """0.21, for any number of agents."""
    return GUARANTEE


def threshold_search(
    valuations: Sequence[Valuation], *, constant: Fraction = THRESHOLD, delta: Fraction = DELTA
) -> Bundles:
    """Give each agent at least 0.21 of her maximin share, by value queries alone (Theorem 3).

    An agent who falls short has a threshold above her share (Lemma 3), so one more step down is
    safe. In general the ratio is `constant / (1 + delta)`, for any constant up to n/(3n-2).
    This is the paper's loop. `threshold_search_skipping` reaches the same bundles far sooner.

    >>> from fairmms.valuations import MatroidRank
    >>> threshold_search([MatroidRank.uniform(items=12, rank=6)] * 2)
    [[0, 2, 4, 6, 8, 10], [1, 3, 5, 7, 9, 11]]
    """
    require_positive(delta=delta)
    thresholds = first_thresholds(valuations)
    short: dict[int, Number] = dict.fromkeys(range(len(valuations)), 0)
    while short:
        for agent, worth in short.items():
            thresholds[agent] /= 1 + delta
            record(Lower, agent, 1, worth, thresholds[agent])
        bundles = threshold_round_robin(valuations, thresholds, constant=constant)
        short = falling_short(valuations, bundles, [constant * each for each in thresholds])
    return bundles


def first_thresholds(valuations: Sequence[Valuation]) -> list[Number]:
    """Each agent's value for all the goods. One whose share is 0 is set aside, at threshold 0.

    Her share is positive exactly when n goods have a positive value on their own.
    """
    require_oracles_for_goods(valuations)
    agents, goods = len(valuations), range(len(valuations[0]))

    def has_a_share(valuation: Valuation) -> bool:
        positive = (good for good in goods if valuation([good]) > 0)
        return len(list(islice(positive, agents))) == agents

    return [valuation(goods) if has_a_share(valuation) else 0 for valuation in valuations]


def falling_short(
    valuations: Sequence[Valuation], bundles: Bundles, enough: Sequence[Number]
) -> dict[int, Number]:
    """The agents who have less than enough, and what each has.

    Such a bundle shows that its agent's share is low, so it is left as a hint for the certificate.
    """
    worths = enumerate(map(value_of, valuations, bundles))
    short = {agent: worth for agent, worth in worths if worth < enough[agent]}
    # Her first pick was one of her n positive goods. With 0, no threshold would ever be met.
    if any(worth <= 0 for worth in short.values()):
        raise InputError("a valuation is not monotone: adding goods lowered a set's value")
    for agent in short:
        leave_hint(agent, bundles[agent])
    return short
