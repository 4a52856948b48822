"""Instances that random draws would not reach: the solver's, and those grown from smaller ones."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from random import Random

from fairmms.core.exact import Number
from fairmms_proofs.checker.plain.replay import Case
from fairmms_proofs.checker.question import Question
from fairmms_proofs.checker.search.instances import Candidate
from fairmms_proofs.checker.search.planting import planted
from fairmms_proofs.checker.symbolic.explorer import Explorer
from fairmms_proofs.checker.symbolic.path import Prefix
from fairmms_proofs.ledger.verdict import Counterexample

_REFINEMENTS = (1, 12)
"""A witness is also offered on a finer grid, since one such as (1, 0, 0) has no near neighbour."""


def witnesses(explorer: Explorer, random: Random) -> Iterator[list[Candidate]]:
    """Follow the assumption symbolically. Yield, for each path, the instances that meet it.

    The function is replaced by one that returns no allocation. So the solver's counterexample on
    a path is simply an instance that meets the assumption.
    """
    question = replace(explorer.question, function=lambda _: None)
    explorer = Explorer(question, False, explorer.patience)
    pending: list[Prefix] = [()]
    while pending:
        place = random.randrange(len(pending)) if random.random() < 0.1 else -1
        findings, further = explorer.explore([pending.pop(place)], 0, None)
        pending += further
        rows = findings.counterexample.values if findings.counterexample else ()
        unit = math.lcm(*(value.denominator for row in rows for value in row))
        yield [
            Candidate(tuple(tuple(int(value * grid) for value in row) for row in rows), (), grid)
            for grid in (unit * refinement for refinement in _REFINEMENTS if rows)
        ]


def smaller(question: Question, random: Random) -> Question:
    """The question with fewer agents, mostly one, and with one to three items fewer for each."""
    fewer = next(k for k in count(1) if k >= question.agents - 2 or random.random() < 0.7)
    agents, items = question.agents - fewer, question.items - fewer * random.choice((1, 1, 2, 2, 3))
    return replace(question, agents=agents, items=max(items, min(agents + 1, question.items)))


def padded(found: Counterexample, question: Question, random: Random) -> Case:
    """Bring a smaller failure to the question's size, in a random way that may keep it failing.

    Each new agent comes with an item that is worth about a share, or with the copy of a bundle,
    so that the old agents' shares stay as they were. The remaining new items are worth nothing.
    """
    rows: list[list[Number]] = [list(row) for row in found.values]
    model = rows[found.agent or 0]
    partition = found.partition or planted(tuple(map(float, model)), len(rows))
    while len(rows) < question.agents:
        bundle, luck = random.choice(partition), random.random()
        place, is_private = random.choice((0, len(rows[0]))), random.random() < 0.3
        for row, old in zip(rows, [*found.values, *[found.values[0]] * len(rows)], strict=False):
            copies = [old[item] * (not is_private) for item in bundle]
            row[place:place] = copies if luck < 0.3 else [sum(copies)]
        newcomer = list(random.choice((model, *rows)))
        if is_private:
            newcomer = [0] * len(newcomer)
            newcomer[min(place, len(newcomer) - 1)] = sum(model)
        rows.insert(random.choice((0, len(rows))), newcomer)
    rows = [(row + [0] * question.items)[: question.items] for row in rows]
    if question.ordered:
        rows = [sorted(row, reverse=question.kind != "chores") for row in rows]
    return Case(rows, found.choices)
