"""A picture in millimetres, y downward, that grows to hold what is drawn on it."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from calcreport.report.content.symbols import split_symbol
from calcreport.report.figures.lettering import Box, Point, box_of, free_move, width_of, wrapped
from calcreport.report.fonts import FAMILY, ITALIC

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
_FONT_SIZE, _SUBSCRIPT_SIZE, _LINE = 3.0, 2.2, 3.3
# In ems.
_LONGEST = 34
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
    width: float

    @property
    def box(self) -> Box:
        return box_of(self.at, self.width, _FONT_SIZE, self.anchor, self.angle)


class Canvas:
    def __init__(self, is_level: bool = False) -> None:
        self.is_level = is_level
        self.shapes: list[Outline | Label] = []
        self._elements: list[str] = []
        self._taken: list[Box] = []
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
        """A long one is wrapped, and one that would overlap another is moved, with a leader if it goes far."""
        prefix, letter, prime, subscript = split_symbol(symbol)
        lead = width_of(prefix + letter + prime, ITALIC) + _SUBSCRIPT_SIZE / _FONT_SIZE * width_of(subscript)
        labels = [
            Label(
                (at[0], at[1] + _LINE * row),
                line,
                anchor,
                "" if row else symbol,
                angle,
                _FONT_SIZE * (width_of(line) + lead * (not row)),
            )
            for row, line in enumerate([text] if angle else wrapped(text, _LONGEST))
        ]
        box = Box.around(corner for one in (label.box for label in labels) for corner in (one[:2], one[2:]))
        way = 0 if angle else {"start": 1, "middle": 0, "end": -1}[anchor]
        x, y = free_move(box, self._taken, way) or (0, max(one.high for one in self._taken) - box.low)
        box = box.moved(x, y)
        if abs(y) > 2 or abs(x) > 6:
            self._add(Outline([at, box.nearest(at)], False, "faint", None))
        self._taken.append(box)
        self._hold([box[:2], box[2:]])
        self.shapes += [label._replace(at=(label.at[0] + x, label.at[1] + y)) for label in labels]

    def svg(self, title: str, shrink: float, family: str = FAMILY) -> Markup:
        box = " ".join(f"{length:.2f}" for length in (*self.corner, self.width, self.height))
        # A picture that is shared by two writers is spelt once.
        for shape in self.shapes[len(self._elements) :]:
            self._elements.append(_text(shape) if isinstance(shape, Label) else _outline(shape))
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(title)}" '
            f'width="{self.width * shrink:.2f}mm" '
            f'height="{self.height * shrink:.2f}mm" viewBox="{box}" '
            f'font-family="{family}" font-size="{_FONT_SIZE}">{"".join(self._elements)}</svg>'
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
        lowered = f'<tspan dy="0.7" font-size="{_SUBSCRIPT_SIZE}">{escape(subscript)}</tspan>' if subscript else ""
        content = (
            f'<tspan font-style="italic">{escape(prefix + letter + prime)}</tspan>{lowered}'
            f'<tspan dy="{-0.7 if subscript else 0}">{content}</tspan>'
        )
    place = f"translate({label.at[0]:.2f} {label.at[1]:.2f})" + (f" rotate({label.angle:.1f})" if label.angle else "")
    return f'<g transform="{place}"><text y="1" text-anchor="{label.anchor}">{content}</text></g>'
