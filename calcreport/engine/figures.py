"""Figures as data: scale drawings and charts. The report decides how they look."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import TypeVar, get_args

from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError
from calcreport.engine.pint_units import in_working_units, is_pint
from calcreport.engine.roles import role_entry
from calcreport.engine.units import LENGTH
from calcreport.record.types import Anchor, ChartBlock, DrawingBlock, Fill, Shape, Stroke

Point = tuple[float, float]
_Style = TypeVar("_Style", bound=str)


class Drawing(Displayed):
    """A drawing in metres or in pint lengths, x to the right and y up.

    It is printed to a stated scale that fits the page's width and `height` millimetres, with its heights
    drawn `stretch` times too large.
    """

    def __init__(self, caption: str, *, height: float = 135, stretch: float = 1, role: str = "") -> None:
        if not 30 <= height <= 170:
            raise CalculationError("A drawing's height must be from 30 to 170 mm.")
        self._data: DrawingBlock = {
            "kind": "drawing",
            "caption": caption,
            "height": height,
            "stretch": stretch,
            "shapes": [],
            **role_entry(role),
        }

    def __repr__(self) -> str:
        return f"<Drawing {self._data['caption']!r}: {len(self._data['shapes'])} shapes>"

    def line(self, points: Iterable[Point], stroke: Stroke = "solid") -> None:
        """An open line through the points."""
        self._add({"shape": "line", "points": _in_metres(points), "stroke": _one_of(stroke, Stroke)})

    def polygon(self, points: Iterable[Point], fill: Fill = "none", *, outline: bool = True) -> None:
        """A closed area."""
        self._add({"shape": "polygon", "points": _in_metres(points), "fill": _one_of(fill, Fill), "outline": outline})

    def arrow(self, start: Point, end: Point, stroke: Stroke = "solid") -> None:
        """An arrow with its head at `end`."""
        self._add({"shape": "arrow", "points": _in_metres([start, end]), "stroke": _one_of(stroke, Stroke)})

    def text(self, at: Point, text: str, anchor: Anchor = "start", *, symbol: str = "", shift: Point = (0, 0)) -> None:
        """A label, led by `symbol` if given, and moved by `shift` millimetres on the paper."""
        anchor, points, moved = _one_of(anchor, Anchor), _in_metres([at]), _points([shift])[0]
        self._add({"shape": "text", "points": points, "text": text, "symbol": symbol, "anchor": anchor, "shift": moved})

    def dimension(self, start: Point, end: Point, text: str, offset: float, *, symbol: str = "") -> None:
        """A dimension line `offset` millimetres to the left of the way from `start` to `end`."""
        points, offset = _in_metres([start, end]), _points([(offset, 0)])[0][0]
        self._add({"shape": "dimension", "points": points, "text": text, "symbol": symbol, "offset": offset})

    def _add(self, shape: Shape) -> None:
        self._data["shapes"].append(shape)

    def _block(self) -> DrawingBlock:
        # Its list of shapes grows, but no shape is ever changed.
        return {**self._data, "shapes": self._data["shapes"].copy()}


class Chart(Displayed):
    """Lines through points, on two linear axes that include zero."""

    def __init__(self, caption: str, x_label: str, y_label: str, *, role: str = "") -> None:
        self._data: ChartBlock = {
            "kind": "chart",
            "caption": caption,
            "x_label": x_label,
            "y_label": y_label,
            "series": [],
            **role_entry(role),
        }

    def __repr__(self) -> str:
        return f"<Chart {self._data['caption']!r}: {len(self._data['series'])} series>"

    def series(self, label: str, points: Iterable[Point], stroke: Stroke = "solid", *, markers: bool = True) -> None:
        """One line of the chart, and its entry in the key."""
        stroke = _one_of(stroke, Stroke)
        self._data["series"].append({"label": label, "points": _points(points), "stroke": stroke, "markers": markers})

    def _block(self) -> ChartBlock:
        return {**self._data, "series": self._data["series"].copy()}


def _in_metres(points: Iterable[Point]) -> list[list[float]]:
    return _points([(_metres(x), _metres(y)) for x, y in points])


def _metres(length: float) -> float:
    if type(length) is float or not is_pint(length):
        return length
    return float(in_working_units(length, LENGTH, "A drawing's coordinate"))


def _points(points: Iterable[Point]) -> list[list[float]]:
    given = list(points)
    try:
        pairs = [[float(f"{x:.7g}"), float(f"{y:.7g}")] for x, y in given]
    except (TypeError, ValueError):
        raise CalculationError(
            "A figure's points must be pairs of plain numbers. Use a value's `.value`, or a quantity's `.magnitude`."
        ) from None
    if not all(map(math.isfinite, chain.from_iterable(pairs))):
        raise CalculationError("A figure's coordinates must be finite numbers.")
    return pairs


def _one_of(choice: _Style, choices: object) -> _Style:
    if choice not in get_args(choices):
        raise CalculationError(f"{choice!r} is not a style. Use one of {', '.join(get_args(choices))}.")
    return choice
