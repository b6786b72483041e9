"""An SVG picture in millimetres, y downward, that grows to hold what is drawn on it."""

import math
from collections.abc import Iterable, Sequence

from markupsafe import Markup, escape

from calcreport.report.fonts import FAMILY
from calcreport.report.symbols import split_symbol

Point = tuple[float, float]

_STROKES = {
    "faint": 'stroke="#bbb" stroke-width="0.15"',
    "thin": 'stroke="#000" stroke-width="0.15"',
    "solid": 'stroke="#000" stroke-width="0.28"',
    "bold": 'stroke="#000" stroke-width="0.5"',
    "dashed": 'stroke="#000" stroke-width="0.35" stroke-dasharray="2 1"',
    "dotted": 'stroke="#000" stroke-width="0.3" stroke-dasharray="0.4 0.8"',
}
_FILLS = {"none": "none", "light": "#f3f0e8", "medium": "#dedad0", "dark": "#a8a8a8"}
_FONT_SIZE = 3.0
_MARGIN = 1.0


class Canvas:
    def __init__(self) -> None:
        self._elements: list[str] = []
        self._xs: list[float] = []
        self._ys: list[float] = []

    @property
    def width(self) -> float:
        return max(self._xs, default=0) - min(self._xs, default=0) + 2 * _MARGIN

    @property
    def height(self) -> float:
        return max(self._ys, default=0) - min(self._ys, default=0) + 2 * _MARGIN

    def line(self, points: Sequence[Point], stroke: str) -> None:
        if len(points) > 1:
            self._elements.append(f'<polyline points="{self._hold(points)}" fill="none" {_STROKES[stroke]}/>')

    def polygon(self, points: Sequence[Point], fill: str, outline: bool) -> None:
        self._shape(points, _FILLS[fill], outline)

    def arrow(self, start: Point, end: Point, stroke: str) -> None:
        length = math.dist(start, end)
        if length == 0:
            return
        head = 1.4 if stroke == "thin" else 2.4
        dx, dy = ((end[axis] - start[axis]) / length * head for axis in (0, 1))
        x, y = end[0] - dx, end[1] - dy
        self.line([start, (x, y)], stroke)
        self._shape([end, (x - dy / 4, y + dx / 4), (x + dy / 4, y - dx / 4)], "#000", False)

    def marker(self, at: Point, style: int) -> None:
        """A small polygon whose corners and fill tell one series from another."""
        corners = (4, 12, 3)[style % 3]
        turns = [2 * math.pi * index / corners for index in range(corners)]
        points = [(at[0] + 0.8 * math.sin(turn), at[1] - 0.8 * math.cos(turn)) for turn in turns]
        self._shape(points, "#000" if style % 2 else "#fff", True)

    def text(self, at: Point, text: str, anchor: str, symbol: str = "", angle: float = 0) -> None:
        prefix, letter, prime, subscript = split_symbol(symbol)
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
        content = str(escape(text.replace(" ", "\u00a0")))
        if symbol:
            lowered = f'<tspan dy="0.7" font-size="2.2">{escape(subscript)}</tspan>' if subscript else ""
            content = (
                f'<tspan font-style="italic">{escape(prefix + letter + prime)}</tspan>{lowered}'
                f'<tspan dy="{-0.7 if subscript else 0}">{content}</tspan>'
            )
        place = f"translate({at[0]:.2f} {at[1]:.2f})" + (f" rotate({angle:.1f})" if angle else "")
        self._elements.append(f'<g transform="{place}"><text y="1" text-anchor="{anchor}">{content}</text></g>')

    def svg(self, title: str, shrink: float = 1) -> Markup:
        left, top = min(self._xs, default=0) - _MARGIN, min(self._ys, default=0) - _MARGIN
        return Markup(
            f'<svg role="img" aria-label="{escape(title)}" width="{self.width * shrink:.2f}mm" '
            f'height="{self.height * shrink:.2f}mm" viewBox="{left:.2f} {top:.2f} {self.width:.2f} {self.height:.2f}" '
            f'font-family="{FAMILY}" font-size="{_FONT_SIZE}">{"".join(self._elements)}</svg>'
        )

    def _shape(self, points: Sequence[Point], colour: str, outline: bool) -> None:
        stroke = _STROKES["thin"] if outline else ""
        self._elements.append(f'<polygon points="{self._hold(points)}" fill="{colour}" {stroke}/>')

    def _hold(self, points: Iterable[Point]) -> str:
        listed = list(points)
        self._xs += [x for x, _ in listed]
        self._ys += [y for _, y in listed]
        return " ".join(f"{x:.2f},{y:.2f}" for x, y in listed)
