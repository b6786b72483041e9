"""A picture in millimetres, y downward, that grows to hold what is drawn on it."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from calcreport.report.fonts import FAMILY
from calcreport.report.symbols import split_symbol

Point = tuple[float, float]

# colour, width, dashes
STROKES = {
    "faint": ("#bbbbbb", 0.15, ""),
    "thin": ("#000000", 0.15, ""),
    "solid": ("#000000", 0.28, ""),
    "bold": ("#000000", 0.5, ""),
    "dashed": ("#000000", 0.35, "2 1"),
    "dotted": ("#000000", 0.3, "0.4 0.8"),
}
_FILLS = {"none": None, "light": "#f3f0e8", "medium": "#dedad0", "dark": "#a8a8a8"}
_FONT_SIZE = 3.0
_MARGIN = 1.0


class Outline(NamedTuple):
    points: Sequence[Point]
    closed: bool
    stroke: str | None
    fill: str | None


class Label(NamedTuple):
    at: Point
    text: str
    anchor: str
    symbol: str
    angle: float
    #: Estimated.
    width: float


class Canvas:
    def __init__(self) -> None:
        self.shapes: list[Outline | Label] = []
        self._xs: list[float] = []
        self._ys: list[float] = []

    @property
    def corner(self) -> Point:
        return min(self._xs, default=0) - _MARGIN, min(self._ys, default=0) - _MARGIN

    @property
    def width(self) -> float:
        return max(self._xs, default=0) + _MARGIN - self.corner[0]

    @property
    def height(self) -> float:
        return max(self._ys, default=0) + _MARGIN - self.corner[1]

    def line(self, points: Sequence[Point], stroke: str) -> None:
        self._add(Outline(points, False, stroke, None))

    def polygon(self, points: Sequence[Point], fill: str, outline: bool) -> None:
        self._add(Outline(points, True, "thin" if outline else None, _FILLS[fill]))

    def arrow(self, start: Point, end: Point, stroke: str) -> None:
        length = math.dist(start, end)
        if length == 0:
            return
        head = 1.4 if stroke == "thin" else 2.4
        dx, dy = ((end[axis] - start[axis]) / length * head for axis in (0, 1))
        x, y = end[0] - dx, end[1] - dy
        self.line([start, (x, y)], stroke)
        self._add(Outline([end, (x - dy / 4, y + dx / 4), (x + dy / 4, y - dx / 4)], True, None, "#000000"))

    def marker(self, at: Point, style: int) -> None:
        """A small polygon whose corners and fill tell one series from another."""
        corners = (4, 12, 3)[style % 3]
        turns = [2 * math.pi * index / corners for index in range(corners)]
        points = [(at[0] + 0.8 * math.sin(turn), at[1] - 0.8 * math.cos(turn)) for turn in turns]
        self._add(Outline(points, True, "thin", "#000000" if style % 2 else "#ffffff"))

    def text(self, at: Point, text: str, anchor: str, symbol: str = "", angle: float = 0) -> None:
        prefix, letter, _, subscript = split_symbol(symbol)
        width = _FONT_SIZE * (
            0.5 * len(prefix + letter + text) + 0.2 * sum(map(str.isupper, text)) + 0.4 * len(subscript)
        )
        lead = {"start": 0, "middle": width / 2, "end": width}[anchor]
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        self._hold(
            (at[0] + along * cos - across * sin, at[1] + along * sin + across * cos)
            for along in (-lead, width - lead)
            for across in (-0.6 * _FONT_SIZE, 0.6 * _FONT_SIZE)
        )
        self.shapes.append(Label(at, text, anchor, symbol, angle, width))

    def svg(self, title: str, shrink: float, family: str = FAMILY) -> Markup:
        box = " ".join(f"{length:.2f}" for length in (*self.corner, self.width, self.height))
        elements = "".join(_text(shape) if isinstance(shape, Label) else _outline(shape) for shape in self.shapes)
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(title)}" '
            f'width="{self.width * shrink:.2f}mm" '
            f'height="{self.height * shrink:.2f}mm" viewBox="{box}" '
            f'font-family="{family}" font-size="{_FONT_SIZE}">{elements}</svg>'
        )

    def _add(self, outline: Outline) -> None:
        if len(outline.points) > 1:
            self._hold(outline.points)
            self.shapes.append(outline)

    def _hold(self, points: Iterable[Point]) -> None:
        for x, y in points:
            self._xs.append(x)
            self._ys.append(y)


def _outline(shape: Outline) -> str:
    style = f'fill="{shape.fill or "none"}"'
    if shape.stroke:
        colour, width, dashes = STROKES[shape.stroke]
        style += f' stroke="{colour}" stroke-width="{width}"' + f' stroke-dasharray="{dashes}"' * bool(dashes)
    points = " ".join(f"{x:.2f},{y:.2f}" for x, y in shape.points)
    return f'<{"polygon" if shape.closed else "polyline"} points="{points}" {style}/>'


def _text(label: Label) -> str:
    prefix, letter, prime, subscript = split_symbol(label.symbol)
    content = str(escape(label.text.replace(" ", "\u00a0")))
    if label.symbol:
        lowered = f'<tspan dy="0.7" font-size="2.2">{escape(subscript)}</tspan>' if subscript else ""
        content = (
            f'<tspan font-style="italic">{escape(prefix + letter + prime)}</tspan>{lowered}'
            f'<tspan dy="{-0.7 if subscript else 0}">{content}</tspan>'
        )
    place = f"translate({label.at[0]:.2f} {label.at[1]:.2f})" + (f" rotate({label.angle:.1f})" if label.angle else "")
    return f'<g transform="{place}"><text y="1" text-anchor="{label.anchor}">{content}</text></g>'
