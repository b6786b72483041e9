"""Figures as data: scale drawings and charts. The report decides how they look."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import Any, Literal, get_args

from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError
from calcreport.engine.pint_units import in_working_units, is_pint
from calcreport.engine.roles import role_entry
from calcreport.engine.units import LENGTH

Point = tuple[float, float]
Stroke = Literal["faint", "thin", "solid", "bold", "dashed", "dotted"]
Fill = Literal["none", "light", "medium", "dark"]
Anchor = Literal["start", "middle", "end"]


class Drawing(Displayed):
    """A drawing in metres or in pint lengths, x to the right and y up.

    It is printed to a stated scale that fits the page's width and `height` millimetres, with its heights
    drawn `stretch` times too large.
    """

    def __init__(self, caption: str, *, height: float = 135, stretch: float = 1, role: str = "") -> None:
        if not 30 <= height <= 170:
            raise CalculationError("A drawing's height must be from 30 to 170 mm.")
        self._data: dict[str, Any] = {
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
        self._add("line", points, stroke=_one_of(stroke, Stroke))

    def polygon(self, points: Iterable[Point], fill: Fill = "none", *, outline: bool = True) -> None:
        """A closed area."""
        self._add("polygon", points, fill=_one_of(fill, Fill), outline=outline)

    def arrow(self, start: Point, end: Point, stroke: Stroke = "solid") -> None:
        """An arrow with its head at `end`."""
        self._add("arrow", [start, end], stroke=_one_of(stroke, Stroke))

    def text(self, at: Point, text: str, anchor: Anchor = "start", *, symbol: str = "", shift: Point = (0, 0)) -> None:
        """A label, led by `symbol` if given, and moved by `shift` millimetres on the paper."""
        anchor = _one_of(anchor, Anchor)
        self._add("text", [at], text=text, symbol=symbol, anchor=anchor, shift=_points([shift])[0])

    def dimension(self, start: Point, end: Point, text: str, offset: float, *, symbol: str = "") -> None:
        """A dimension line `offset` millimetres to the left of the way from `start` to `end`."""
        self._add("dimension", [start, end], text=text, symbol=symbol, offset=_points([(offset, 0)])[0][0])

    def _add(self, shape: str, points: Iterable[Point], **details: Any) -> None:
        in_metres = [(_metres(x), _metres(y)) for x, y in points]
        self._data["shapes"].append({"shape": shape, "points": _points(in_metres), **details})


class Chart(Displayed):
    """Lines through points, on two linear axes that include zero."""

    def __init__(self, caption: str, x_label: str, y_label: str, *, role: str = "") -> None:
        self._data: dict[str, Any] = {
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


def _one_of(choice: Any, choices: Any) -> Any:
    if choice not in get_args(choices):
        raise CalculationError(f"{choice!r} is not a style. Use one of {', '.join(get_args(choices))}.")
    return choice
