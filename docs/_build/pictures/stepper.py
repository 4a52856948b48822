"""A run of the envy-graph algorithm, a frame for each step. `stepper.js` shows one at a time."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise, zip_longest
from string import ascii_uppercase as NAMES

from _build.pictures import svg
from _build.pictures.runs import envy_steps, ordered_row
from fairmms import value_of
from fairmms.algorithms.blocks.envy_steps import Give, Rotate
from fairmms_proofs.ledger.verdict import braces

_WIDTH, _ROW, _NODE, _RING = 340, 22, 24, 84


def stepper(*rows: str) -> str:
    values = list(map(ordered_row, rows))
    steps = envy_steps(values)
    places = _ring(len(values), top=_ROW * (len(values) + 1) + _NODE + 40)
    frames = []
    for step, following in zip_longest(steps, steps[1:]):
        cycle = following.cycle if isinstance(following, Rotate) else ()
        told = _told(step, cycle, "chore" if values[0][0] < 0 else "good")
        parts = [*_instance(values, step), *_graph(values, step, cycle, places)]
        drawing = svg.picture(_WIDTH, max(y for _, y in places) + _NODE + 26, told, parts)
        frames.append(svg.figure(drawing, escape(told), "frame"))
    return svg.element("div", "".join(frames), look="stepper")


def _told(step: Give | Rotate, cycle: Sequence[int], noun: str) -> str:
    if isinstance(step, Rotate):
        told = "Each agent on the cycle takes the bundle that she envies."
    else:
        name = NAMES[step.agent]
        why = f"Nobody envied {name}" if noun == "good" else f"{name} envied nobody"
        told = f"{why}, so she receives {noun} {step.rank}."
    if cycle:
        told += f" That leaves the cycle {' → '.join(NAMES[a] for a in (*cycle, cycle[0]))}."
    return told


def _instance(values: Sequence[Sequence[int]], step: Give | Rotate) -> Iterator[str]:
    """The table of values, with each agent's own items marked in her row."""
    items = len(values[0])
    pitch = (_WIDTH - 50) / items
    yield svg.text((20, _ROW / 2), "item", "faint")
    for item in range(items):
        yield svg.text((45 + pitch * (item + 0.5), _ROW / 2), item, "faint")
    for agent, row in enumerate(values):
        top = _ROW * (agent + 1)
        yield svg.text((20, top + _ROW / 2), NAMES[agent], "strong")
        for item, value in enumerate(row):
            if item in step.bundles[agent]:
                look = "new" if isinstance(step, Give) and item == step.rank else "held"
                yield svg.box((46 + pitch * item, top + 1), pitch - 2, _ROW - 2, look)
            yield svg.text((45 + pitch * (item + 0.5), top + _ROW / 2), value)


def _ring(agents: int, top: float) -> list[svg.Point]:
    turns = [2 * math.pi * agent / agents for agent in range(agents)]
    return [
        (_WIDTH / 2 + 1.3 * _RING * math.sin(t), top + _RING * (1 - math.cos(t))) for t in turns
    ]


def _graph(
    values: Sequence[Sequence[int]],
    step: Give | Rotate,
    cycle: Sequence[int],
    places: Sequence[svg.Point],
) -> Iterator[str]:
    on_cycle = set(pairwise([*cycle, *cycle[:1]]))
    for edge in step.envy:
        start, end = (places[agent] for agent in edge)
        ends = _rim(start, end, 0.25), _rim(end, start, -0.25)
        yield svg.arrow(*ends, "cycle" if edge in on_cycle else "")
    moved = step.cycle if isinstance(step, Rotate) else (step.agent,)
    for agent, (x, y) in enumerate(places):
        bundle = step.bundles[agent]
        yield svg.dot((x, y), _NODE, "new" if agent in moved else "held")
        yield svg.text((x, y), NAMES[agent], "strong")
        label = f"{braces(bundle)}, worth {value_of(values[agent], bundle)}"
        yield svg.text((x, y + (_NODE + 14) * (1 if agent else -1)), label)


def _rim(centre: svg.Point, towards: svg.Point, turn: float) -> svg.Point:
    """Return a point just outside a node, and to one side, so that opposite arrows do not meet."""
    angle = math.atan2(towards[1] - centre[1], towards[0] - centre[0]) + turn
    return centre[0] + (_NODE + 3) * math.cos(angle), centre[1] + (_NODE + 3) * math.sin(angle)
