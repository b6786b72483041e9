"""The room that lettering takes in a figure, and finding places where labels do not overlap."""

import io
import math
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from calcreport.report import fonts

Point = tuple[float, float]

# In ems: what STIX lacks may be as wide as this, and a line is this high.
_WIDEST, _HEIGHT = 1.0, 1.04
_LEADS = {"start": 0, "middle": 0.5, "end": 1}


class Box(NamedTuple):
    left: float
    low: float
    right: float
    high: float

    def meets(self, other: "Box") -> bool:
        return self.left < other.right and other.left < self.right and self.low < other.high and other.low < self.high

    def holds(self, other: "Box") -> bool:
        return (
            self.left <= other.left and other.right <= self.right and self.low <= other.low and other.high <= self.high
        )

    def moved(self, x: float, y: float) -> "Box":
        return Box(self.left + x, self.low + y, self.right + x, self.high + y)

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.low), self.high)

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))


@lru_cache(maxsize=8192)
def width_of(text: str, font: str = fonts.REGULAR) -> float:
    """In ems."""
    advances = _advances(font)
    return sum(advances.get(letter, _WIDEST * (unicodedata.category(letter) not in ("Mn", "Cf"))) for letter in text)


def box_of(at: Point, width: float, size: float, anchor: str, angle: float = 0) -> Box:
    """Of one line whose middle is level with `at`, with a hair's space at each end."""
    lead, cos, sin = _LEADS[anchor] * width, math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return Box.around(
        (at[0] + along * cos - across * sin, at[1] + along * sin + across * cos)
        for along in (-lead - 0.1 * size, width - lead + 0.1 * size)
        for across in (-_HEIGHT * size / 2, _HEIGHT * size / 2)
    )


def wrapped(text: str, room: float, font: str = fonts.REGULAR) -> list[str]:
    """In lines no wider than `room` ems. A word is broken only if it is wider than that."""
    if width_of(text, font) <= room:
        return [text]
    lines = [""]
    for word in text.split():
        if lines[-1] and width_of(f"{lines[-1]} {word}", font) > room:
            lines.append("")
        lines[-1] += " " * bool(lines[-1])
        for letter in word if width_of(word, font) > room else [word]:
            if lines[-1] and width_of(lines[-1] + letter, font) > room and unicodedata.category(letter[0])[0] != "M":
                lines.append("")
            lines[-1] += letter
    return lines


def free_move(box: Box, taken: list[Box], way: int = 0, frame: Box | None = None) -> Point | None:
    """The least move that clears what is taken. A move along the line, by `way`, keeps a label on its level."""
    for x, y in _moves(way):
        moved = box.moved(x, y)
        if (frame is None or frame.holds(moved)) and not any(moved.meets(other) for other in taken):
            return x, y
    return None


@cache
def _moves(way: int) -> list[Point]:
    def cost(move: Point) -> float:
        return abs(move[1]) + abs(move[0]) * (0.12 if move[0] * way > 0 else 1)

    return sorted(_grid(), key=cost)


def _grid() -> Iterator[Point]:
    rises = [0.4 * step for step in range(8)] + [3.2 + 1.6 * step for step in range(40)]
    return ((2.0 * x, sign * y) for x in range(-25, 26) for y in rises for sign in ((1, -1) if y else (1,)))


@cache
def _advances(font: str) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    face = TTFont(io.BytesIO(fonts.font(font)), lazy=True)
    metrics, em = face["hmtx"], face["head"].unitsPerEm
    return {chr(code): metrics[glyph][0] / em for code, glyph in face.getBestCmap().items()}
