"""The exact worst ratios in the ledger, against the paper's bounds."""

from fractions import Fraction

from _build.pictures import svg
from _build.verdicts import Ledger

_WIDTH, _LEFT, _RIGHT, _ROW = 420, 165, 375, 27


def ratios(ledger: Ledger, page: str, worst: str, bound: str) -> str:
    """Draw a row for each range of sizes at which the claim `worst` is proved with one ratio."""
    promised = ledger.claims[bound].ratio
    assert promised is not None
    rows: list[tuple[int, list[int], Fraction]] = []
    for scope in ledger.proved(worst):
        same_agents_and_ratio = rows and rows[-1][0] == scope.n and rows[-1][2] == scope.alpha
        if same_agents_and_ratio and rows[-1][1][-1] + 1 == scope.m:
            rows[-1][1].append(scope.m)
        else:
            rows.append((scope.n, [scope.m], scope.alpha))
    shown = [Fraction(1), *(r for agents, _, ratio in rows for r in (ratio, promised(agents)))]

    def x(ratio: Fraction) -> float:
        return _LEFT + (_RIGHT - _LEFT) * float((ratio - min(shown)) / (max(shown) - min(shown)))

    floor = _ROW * len(rows) + 6
    parts = [svg.line([(x(Fraction(1)), 0), (x(Fraction(1)), floor)], "guide")]
    parts.append(svg.text((x(Fraction(1)), floor + 12), "the share", "faint"))
    for place, (agents, items, ratio) in enumerate(rows):
        y, limit = _ROW * (place + 0.6), promised(agents)
        span = f"{items[0]}\N{EN DASH}{items[-1]}" if len(items) > 1 else f"{items[0]}"
        parts += [
            svg.text((0, y), f"{agents} agents, {span} items", "small", "start"),
            svg.line([(x(limit), y), (x(ratio), y)], "gap"),
            svg.line([(x(limit), y - 9), (x(limit), y + 9)], "bound"),
            svg.text((x(limit) - 9, y), limit, "faint small", "end"),
            svg.dot((x(ratio), y), 5, "mark"),
            svg.text((x(ratio) + 9, y), ratio, "strong small", "start"),
        ]
    caption = "A dot is the exact worst ratio at that size, and a bar is the paper's bound."
    return svg.figure(svg.picture(_WIDTH, floor + 22, "Worst ratios and bounds", parts), caption)
