"""An audit skips demands that cannot fail. It must find the same failure as the definition."""

import random
from fractions import Fraction

import pytest

from fairmms.fairness.demands import first_failure
from fairmms.fairness.notions import NOTIONS
from fairmms.fairness.screening import demands_at_risk
from fairmms.fairness.searches import Searches
from fairmms.inputs.flags import as_setting
from fairmms.valuations import BudgetAdditive

SCREENED = [NOTIONS[name] for name in ("ef", "ef1", "efx", "prop1", "propx")]
VALUES = {"goods": (0, 4), "chores": (-4, 0), "mixed": (-3, 3), "submodular": (0, 4)}


@pytest.mark.parametrize("kind", VALUES)
def test_the_first_failure_is_that_of_the_definition(kind):
    draw, outcomes = random.Random(0), set()
    for _ in range(250):
        agents, items = draw.randint(1, 6), draw.randint(1, 6)
        values = [[draw.randint(*VALUES[kind]) for _ in range(items)] for _ in range(agents)]
        if kind == "submodular":
            values = [BudgetAdditive(row, 5) for row in values]
        weights = draw.choice([None, [draw.randint(1, 3) for _ in values]])
        flags = {} if kind == "goods" else {kind: True}
        searches = Searches(values, as_setting(agents, items, weights=weights, **flags))
        owners = [draw.randrange(agents + 1) for _ in range(items)]
        bundles = [[g for g in range(items) if owners[g] == agent] for agent in range(agents)]
        ratio = draw.choice([1, 1, Fraction(1, 2), Fraction(3, 2)])
        for notion in SCREENED:
            expected = first_failure(notion.of_all(searches, bundles, ratio))
            assert first_failure(demands_at_risk(notion, searches, bundles, ratio)) == expected
            outcomes.add((notion.name, expected is None))
    assert len(outcomes) == 2 * len(SCREENED)


@pytest.mark.parametrize("chores", [False, True])
def test_the_demands_do_not_grow_with_the_square_of_the_agents(chores):
    agents, items = 300, 3
    values = [[-1 if chores else 1] * items] * agents
    searches = Searches(values, as_setting(agents, items, chores=chores))
    bundles = [[item] for item in range(items)] + [[]] * (agents - items)
    for notion in SCREENED:
        assert len(list(demands_at_risk(notion, searches, bundles, 1))) <= agents * items
