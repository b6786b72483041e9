"""A drawing sheet as data, in millimetres of paper with y upward."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calcreport.report import fonts
from calcreport.report.cad.styles import Style
from calcreport.report.figures.lettering import Box, Point, box_of, free_move, width_of, wrapped

SMALL, USUAL, LARGE = 2.3, 2.7, 4.0
#: From one line of text to the next, in ems.
LEADING = 1.25
SCALES = (10, 20, 25, 50, 75, 100, 150, 200, 250, 500, 1000, 2000, 5000, 10_000, 50_000, 10**6, 10**8)


class Line(NamedTuple):
    points: Sequence[Point]
    layer: str
    closed: bool = False
    #: A layer whose colour fills it.
    fill: str = ""
    is_dashed: bool = False


class Words(NamedTuple):
    """One line, whose middle is level with `at`."""

    at: Point
    text: str
    size: float = SMALL
    anchor: str = "start"
    angle: float = 0
    is_bold: bool = False
    #: Whether it hides the lines under it.
    is_backed: bool = False

    @property
    def box(self) -> Box:
        width = self.size * width_of(self.text, fonts.BOLD if self.is_bold else fonts.REGULAR)
        return box_of(self.at, width, self.size, self.anchor, self.angle)

    def moved(self, x: float, y: float) -> "Words":
        return self._replace(at=(self.at[0] + x, self.at[1] + y))


class Dimension(NamedTuple):
    """Its line lies `offset` to the left of the way from `start` to `end`. `words` shows what it measures."""

    start: Point
    end: Point
    offset: float
    words: Words

    def lines(self) -> Iterator[Line]:
        beyond = math.copysign(1, self.offset)
        for point in (self.start, self.end):
            x, y = aside(self.start, self.end, point, self.offset)
            yield Line(
                [aside(self.start, self.end, point, one) for one in (beyond, self.offset + beyond)], "DIMENSIONS"
            )
            yield Line([(x - 0.7, y - 0.7), (x + 0.7, y + 0.7)], "DIMENSIONS")
        yield Line([aside(self.start, self.end, point, self.offset) for point in (self.start, self.end)], "DIMENSIONS")


def aside(start: Point, end: Point, point: Point, distance: float) -> Point:
    length = math.dist(start, end)
    return point[0] + (start[1] - end[1]) / length * distance, point[1] + (end[0] - start[0]) / length * distance


def corners(box: Box) -> list[Point]:
    return [(box.left, box.low), (box.right, box.low), (box.right, box.high), (box.left, box.high)]


@dataclass
class Pane:
    """A part of a sheet. One with a `scale` is a view of the wall, and `origin` is where the view's (0, 0) falls."""

    frame: Box
    scale: float | None = None
    origin: Point = (0, 0)
    shapes: list[Line | Words | Dimension] = field(default_factory=list)
    _taken: list[Box] = field(default_factory=list)

    def at(self, x: float, y: float) -> Point:
        """On the paper, for a point in metres."""
        assert self.scale
        return self.origin[0] + 1000 * x / self.scale, self.origin[1] + 1000 * y / self.scale

    def line(self, points: Iterable[Point], layer: str, is_dashed: bool = False) -> None:
        self.shapes.append(Line(list(points), layer, is_dashed=is_dashed))

    def area(self, points: Iterable[Point], layer: str, fill: str = "") -> None:
        self.shapes.append(Line(list(points), layer, True, fill))

    def write(self, words: Words) -> None:
        if words.text:
            self.shapes.append(words)
            self._taken.append(words.box)

    def keep_clear(self, box: Box) -> None:
        self._taken.append(box)

    def write_if_room(self, choices: Iterable[Words], within: Box | None = None) -> bool:
        """The first that meets no other lettering."""
        for words in choices:
            box = words.box
            if (within or self.frame).holds(box) and not any(map(box.meets, self._taken)):
                self.write(words)
                return True
        return False

    def label(self, words: Words, of: Point | None = None) -> Words | None:
        """As near its place as there is room, with a leader to the point that it is `of`."""
        way = {"start": 1, "middle": 0, "end": -1}[words.anchor]
        if (move := free_move(words.box, self._taken, way, self.frame)) is None:
            return None
        self.write(placed := words.moved(*move))
        if of and math.dist(of, end := placed.box.nearest(of)) > 0.5:
            self.line([of, end], "LEADERS")
        return placed

    def dimension(self, start: Point, end: Point, offset: float) -> None:
        """Between two points in metres."""
        first, last = self.at(*start), self.at(*end)
        if math.dist(first, last) < 0.05:
            return
        middle = aside(
            first, last, ((first[0] + last[0]) / 2, (first[1] + last[1]) / 2), offset + math.copysign(1.8, offset)
        )
        angle = 90 - (90 - math.degrees(math.atan2(last[1] - first[1], last[0] - first[0]))) % 180
        words = Words(middle, f"{math.dist(start, end):.3f}", SMALL, "middle", angle, is_backed=True)
        words = words.moved(*(free_move(words.box, self._taken, 0, self.frame) or (0, 0)))
        self._taken.append(words.box)
        self.shapes.append(Dimension(first, last, offset, words))

    def fit(self, box: Box, text: str, size: float = USUAL, is_bold: bool = False) -> None:
        """From the top left of a box, and smaller where it would not fit."""
        font = fonts.BOLD if is_bold else fonts.REGULAR
        while (
            len(lines := wrapped(text, (box.right - box.left) / size - 0.3, font)) * LEADING * size > box.high - box.low
        ):
            size *= 0.93
        for row, line in enumerate(lines):
            self.write(
                Words((box.left + 0.11 * size, box.high - (row + 0.5) * LEADING * size), line, size, is_bold=is_bold)
            )

    def lettering(self) -> Iterator[Words]:
        return (
            shape.words if isinstance(shape, Dimension) else shape
            for shape in self.shapes
            if not isinstance(shape, Line)
        )


@dataclass(frozen=True)
class Paper:
    name: str
    width: float
    height: float

    @property
    def border(self) -> Box:
        return Box(20, 10, self.width - 10, self.height - 10)

    @property
    def title_block(self) -> Box:
        return self.border._replace(high=self.border.low + 34)

    @property
    def room(self) -> Box:
        """For what a sheet shows."""
        border = self.border
        return Box(border.left + 4, self.title_block.high + 4, border.right - 4, border.high - 4)


PAPERS = {"A3": Paper("A3", 420, 297), "A1": Paper("A1", 841, 594)}


@dataclass
class Sheet:
    """`kind` is the word that its layout is named by. `own` holds what is not to scale."""

    kind: str
    title: str
    own: Pane
    views: list[Pane] = field(default_factory=list)
    number: str = ""

    @classmethod
    def blank(cls, paper: Paper, kind: str, title: str) -> "Sheet":
        return cls(kind, title, Pane(paper.border))

    @property
    def panes(self) -> list[Pane]:
        return [*self.views, self.own]


class DrawingSet(NamedTuple):
    paper: Paper
    sheets: list[Sheet]
    styles: dict[str, Style]
    #: The structure's name, for the title block.
    structure: str = ""
    #: What the legend says of a line that is dashed although its layer is not.
    dashed: str = ""
