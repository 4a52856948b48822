"""Which claim rests on which, as the results record it, coloured by the widest proved scope."""

from functools import cache
from html import escape

from _build.chips import chip
from _build.markup import relative
from _build.pictures import svg
from _build.scopes import REACHES, reach
from _build.verdicts import Ledger

_WIDTH, _NODE, _BOX, _ROW = 720, 172, 42, 78


def dependency_map(ledger: Ledger, page: str, *tops: str) -> str:
    """Draw these claims and all that they rest on, without arrows that a longer path implies."""

    @cache
    def below(name: str) -> tuple[str, ...]:
        direct = [premise for result in ledger.results(name) for premise, _ in result.rests_on]
        return tuple(dict.fromkeys(each for p in direct for each in (p, *below(p))))

    def next_below(name: str) -> list[str]:
        return [p for p in below(name) if not any(p in below(other) for other in below(name))]

    layers: list[list[str]] = []
    layer = list(tops)
    while layer:
        layers = [*([name for name in old if name not in layer] for old in layers), layer]
        layer = list(dict.fromkeys(premise for name in layer for premise in next_below(name)))
    across: dict[str, float] = {}
    for names in layers:
        wanted = [[x for above, x in across.items() if n in next_below(above)] for n in names]
        across |= zip(names, _spread(wanted), strict=True)
    places = {n: (across[n], _ROW * depth + 2) for depth, names in enumerate(layers) for n in names}
    parts = [
        svg.arrow(
            (places[premise][0], places[premise][1]),
            (x + (places[premise][0] - x) / 6, y + _BOX + 2),
        )
        for name, (x, y) in places.items()
        for premise in next_below(name)
    ]
    parts += (_node(ledger, page, name, place) for name, place in places.items())
    shown = {reach(*ledger.proved(name)) for name in places}
    key = [
        chip(REACHES[r] if r == "none" else f"proved with {REACHES[r]}", f"reach-{r}")
        for r in REACHES
        if r in shown
    ]
    drawing = svg.picture(_WIDTH, _ROW * (len(layers) - 1) + _BOX + 4, ", ".join(tops), parts)
    column = _in_a_column(ledger, page, {name: next_below(name) for name in places})
    return svg.figure(drawing + column, " ".join(key), "map")


def _in_a_column(ledger: Ledger, page: str, premises: dict[str, list[str]]) -> str:
    """Draw the map in one column, for a narrow screen. The arrows into a claim share a lane."""
    tops = {name: (_BOX + 10) * row + 2 for row, name in enumerate(premises)}
    parts = [_node(ledger, page, name, (_NODE / 2 + 2, y)) for name, y in tops.items()]
    resting, edge = [name for name in premises if premises[name]], _NODE + 3
    for lane, name in enumerate(reversed(resting)):
        x, y = edge + 22 + lane * min(18, 110 / len(resting)), tops[name] + _BOX * 0.7
        for premise in premises[name]:
            start = tops[premise] + _BOX * 0.3
            parts.append(svg.line([(edge, start), (x, start), (x, y)], "lane"))
        parts.append(svg.arrow((x, y), (edge, y)))
    return svg.picture(310, (_BOX + 10) * len(tops), ", ".join(premises), parts)


def _spread(parents: list[list[float]]) -> list[float]:
    """Place a row of nodes: each below its only parent if there is room, and otherwise evenly."""
    straight = [xs[0] for xs in parents if len(xs) == 1]
    if len(set(straight)) == len(parents):
        return straight
    return [_WIDTH / 2 + (k - (len(parents) - 1) / 2) * _WIDTH / 4 for k in range(len(parents))]


def _node(ledger: Ledger, page: str, name: str, top: svg.Point) -> str:
    """Draw a claim's box, with its place in the paper and any limit on its scope."""
    x, y = top
    widest = reach(*ledger.proved(name))
    remarks = [*ledger.claims[name].paper, *(["fixed sizes only"] if widest == "fixed" else [])]
    paper = ", ".join(remarks)
    parts = [
        svg.element("title", escape(ledger.claims[name].statement)),
        svg.box((x - _NODE / 2, y), _NODE, _BOX, f"reach-{widest}"),
        svg.text((x, y + (14 if paper else _BOX / 2)), name, "small"),
        svg.text((x, y + 30), paper, "faint small"),
    ]
    return svg.element("a", "".join(parts), href=f"{relative('ledger.html', page)}#{name}")
