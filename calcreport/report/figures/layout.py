"""Drawings and charts laid out in millimetres of paper, legible in black and white."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcreport.record.types import ChartBlock, DimensionShape, DrawingBlock, FigureBlock, Shape
from calcreport.report.figures.canvas import Canvas
from calcreport.report.figures.lettering import Point

PAGE_WIDTH = 172.0
_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)
_PLOT_WIDTH, _PLOT_HEIGHT = 100.0, 64.0


class Picture(NamedTuple):
    canvas: Canvas
    shrink: float
    scale: str
    #: Millimetres of the canvas to a metre.
    ratio: float = 1

    @property
    def width(self) -> float:
        return self.canvas.width * self.shrink


def lay_out(figure: FigureBlock, is_level: bool = False) -> Picture:
    """With `is_level` no label is turned."""
    return _drawing(figure, is_level) if figure["kind"] == "drawing" else _chart(figure, is_level)


def _drawing(drawing: DrawingBlock, is_level: bool) -> Picture:
    """At the largest round scale that fits."""
    stretch = drawing.get("stretch", 1)
    xs, ys = ([point[axis] for shape in drawing["shapes"] for point in shape["points"]] or [0] for axis in (0, 1))
    least = 1000 * max((max(xs) - min(xs)) / PAGE_WIDTH, stretch * (max(ys) - min(ys)) / drawing["height"], 1e-5)
    # A label gives way to a dimension.
    shapes = sorted(drawing["shapes"], key=lambda shape: {"dimension": 1, "text": 2}.get(shape["shape"], 0))
    for scale in _round_scales(least):
        canvas = Canvas(is_level)
        for shape in shapes:
            _draw(canvas, shape, [(1000 * x / scale, -1000 * stretch * y / scale) for x, y in shape["points"]])
        if canvas.width <= PAGE_WIDTH and canvas.height <= drawing["height"]:
            heights = f", heights 1:{scale / stretch:g}" if stretch != 1 else ""
            return Picture(canvas, 1, f"Scale 1:{scale:g} on A4{heights}.", 1000 / scale)
    # Labels alone overfill the page, so the whole picture is shrunk.
    return Picture(
        canvas,
        min(PAGE_WIDTH / canvas.width, drawing["height"] / canvas.height),
        "Not to a stated scale.",
        1000 / scale,
    )


def _chart(chart: ChartBlock, is_level: bool) -> Picture:
    points = [point for series in chart["series"] for point in series["points"]]
    x_ticks, y_ticks = (_ticks([0, *(point[axis] for point in points)]) for axis in (0, 1))

    def place(x: float, y: float) -> Point:
        return (
            _PLOT_WIDTH * (x - x_ticks[0]) / (x_ticks[-1] - x_ticks[0]),
            -_PLOT_HEIGHT * (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0]),
        )

    canvas = Canvas(is_level)
    for tick in x_ticks:
        x = place(tick, 0)[0]
        canvas.line([(x, 0), (x, -_PLOT_HEIGHT)], "faint")
        canvas.text((x, 3), f"{tick:g}", "middle")
    for tick in y_ticks:
        y = place(0, tick)[1]
        canvas.line([(0, y), (_PLOT_WIDTH, y)], "faint")
        canvas.text((-1.5, y), f"{tick:g}", "end")
    canvas.line([(0, -_PLOT_HEIGHT), (0, 0), (_PLOT_WIDTH, 0)], "solid")
    canvas.text((_PLOT_WIDTH / 2, 7.5), chart["x_label"], "middle")
    if is_level:
        canvas.text((0, -_PLOT_HEIGHT - 4), chart["y_label"], "start")
    else:
        canvas.text((-12, -_PLOT_HEIGHT / 2), chart["y_label"], "middle", angle=-90)
    for index, series in enumerate(chart["series"]):
        line, y = [place(*point) for point in series["points"]], -_PLOT_HEIGHT + 3 + 5.5 * index
        canvas.line(line, series["stroke"])
        canvas.line([(_PLOT_WIDTH + 4, y), (_PLOT_WIDTH + 13, y)], series["stroke"])
        canvas.text((_PLOT_WIDTH + 15, y), series["label"], "start")
        for point in [*line, (_PLOT_WIDTH + 8.5, y)] if series["markers"] else []:
            canvas.marker(point, index)
    return Picture(canvas, min(1, PAGE_WIDTH / canvas.width), "")


def _round_scales(least: float) -> Iterator[float]:
    decade = math.floor(math.log10(least))
    scales = (step * 10.0**power for power in range(decade, decade + 2) for step in _SCALES)
    return (scale for scale in scales if scale >= least)


def _ticks(numbers: list[float]) -> list[float]:
    low, high = min(numbers), max(numbers)
    span = high - low or 1
    unit = 10.0 ** math.floor(math.log10(span / 8))
    step = next(unit * multiple for multiple in (1, 2, 5, 10) if span / (unit * multiple) <= 10)
    first = math.floor(low / step)
    return [index * step for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _draw(canvas: Canvas, shape: Shape, points: Sequence[Point]) -> None:
    match shape["shape"]:
        case "line":
            canvas.line(points, shape["stroke"])
        case "polygon":
            canvas.polygon(points, shape["fill"], shape["outline"])
        case "arrow":
            canvas.arrow(points[0], points[1], shape["stroke"])
        case "text":
            (x, y), (right, up) = points[0], shape["shift"]
            canvas.text((x + right, y - up), shape["text"], shape["anchor"], shape["symbol"])
        case "dimension":
            _dimension(canvas, shape, points[0], points[1])


def _dimension(canvas: Canvas, shape: DimensionShape, start: Point, end: Point) -> None:
    length, offset = math.dist(start, end), shape["offset"]
    if length == 0:
        return
    left = ((end[1] - start[1]) / length, (start[0] - end[0]) / length)

    def moved(point: Point, distance: float) -> Point:
        return point[0] + left[0] * distance, point[1] + left[1] * distance

    for point in (start, end):
        canvas.line([moved(point, math.copysign(0.8, offset)), moved(point, offset + math.copysign(1, offset))], "thin")
        x, y = moved(point, offset)
        canvas.line([(x - 0.7, y + 0.7), (x + 0.7, y - 0.7)], "solid")
    canvas.line([moved(start, offset), moved(end, offset)], "thin")
    middle = moved(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), offset + math.copysign(2.8, offset))
    angle = (math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])) + 90) % 180 - 90
    if canvas.is_level and abs(angle) > 20:
        canvas.text(middle, shape["text"], "start" if left[0] * offset > 0 else "end", shape["symbol"])
    else:
        canvas.text(middle, shape["text"], "middle", shape["symbol"], angle * (not canvas.is_level))
