"""A few SVG elements."""

import math
from collections.abc import Iterable
from html import escape
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]


def element(name: str, content: str = "", *, look: str = "", **attributes: object) -> str:
    """Write an element with the CSS class `look`. In an attribute's name, `_` stands for `-`."""
    pairs = {**({"class": look} if look else {}), **attributes}
    written = "".join(f' {key.replace("_", "-")}="{_value(v)}"' for key, v in pairs.items())
    return f"<{name}{written}>{content}</{name}>"


def picture(width: int, height: float, label: str, parts: Iterable[str]) -> str:
    box, style = f"0 0 {width} {height:g}", f"--width: {width}"
    return element("svg", "".join(parts), viewBox=box, role="img", aria_label=label, style=style)


def figure(content: str, caption: str, look: str = "") -> str:
    """Wrap a drawing in a figure. The caption is HTML."""
    parts = element("div", content, look="canvas") + element("figcaption", caption)
    return element("figure", parts, look=f"picture {look}".strip())


def text(at: Point, words: object, look: str = "", anchor: str = "middle") -> str:
    return element("text", escape(str(words)), look=look, x=at[0], y=at[1], text_anchor=anchor)


def box(corner: Point, width: float, height: float, look: str) -> str:
    return element("rect", look=look, x=corner[0], y=corner[1], width=width, height=height, rx=3)


def dot(at: Point, radius: float, look: str) -> str:
    return element("circle", look=look, cx=at[0], cy=at[1], r=radius)


def line(points: Iterable[Point], look: str) -> str:
    return element("polyline", look=look, points=_listed(points))


def arrow(start: Point, end: Point, look: str = "") -> str:
    def behind(distance: float, turn: float = 0) -> Point:
        angle = math.atan2(start[1] - end[1], start[0] - end[0]) + turn
        return end[0] + distance * math.cos(angle), end[1] + distance * math.sin(angle)

    head = element("polygon", points=_listed([end, behind(10, 0.4), behind(10, -0.4)]))
    return element("g", line([start, behind(8)], "") + head, look=f"arrow {look}".strip())


def _listed(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _value(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else escape(str(value))
