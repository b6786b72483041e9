"""Cutting a long wall into strips, and stacking those on sheets."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from calcreport.project.fields import chainage_text
from calcreport.record import package as facts
from calcreport.report.cad.sheet import Pane, Paper, Sheet
from calcreport.report.figures.lettering import Box

#: In millimetres, at the left of a strip, for the headings of its bands.
HEADINGS = 26.0
_GAP = 5.0


class Stretch(NamedTuple):
    """A wall, or a part of one, between two chainages."""

    wall: facts.Wall
    start: float
    end: float

    def height(self, key: str, chainage: float) -> float:
        """Of its "grounds" or its "roads"."""
        if stations := stations_of(self.wall, key):
            return float(np.interp(chainage, [at for at, _ in stations], [height for _, height in stations]))
        (first, last), pair = span_of(self.wall), dict(self.wall)[key]
        assert isinstance(pair, list)
        return float(pair[0] + (pair[1] - pair[0]) * (chainage - first) / (last - first or 1))

    @property
    def stations(self) -> list[float]:
        """The chainages of those between its ends."""
        return [at for at, *_ in self.wall.get("profile", ()) if self.start + 1e-6 < at < self.end - 1e-6]


class Strip(NamedTuple):
    #: On the paper.
    height: float
    draw: Callable[[Box], Pane]
    span: tuple[float, float]


def span_of(wall: facts.Wall) -> tuple[float, float]:
    first, last = wall["ends"] or (0, 0)
    return first, last


def stations_of(wall: facts.Wall, key: str) -> list[tuple[float, float]]:
    """The chainage of each station, with the height there of its "heights", "grounds" or "roads"."""
    profile = wall.get("profile", [])
    if key == "roads":
        return [(point[0], road) for point, road in zip(profile, wall.get("road_profile", ()), strict=False)]
    return [(at, height if key == "heights" else ground) for at, height, ground in profile]


def reach_of(paper: Paper, scale: float) -> float:
    """In metres: how much of the road one strip holds."""
    return math.floor((paper.room.right - paper.room.left - HEADINGS - 2) / 10) * 10 * scale / 1000


def on_sheets(strips: Iterable[Strip], paper: Paper, kind: str, title: str, has_chainages: bool = True) -> list[Sheet]:
    pages: list[list[Strip]] = [[]]
    room = paper.room
    for strip in strips:
        if pages[-1] and sum(one.height + _GAP for one in pages[-1]) + strip.height > room.high - room.low:
            pages.append([])
        pages[-1].append(strip)
    return [_stacked(page, paper, kind, title, has_chainages) for page in pages]


def _stacked(strips: Sequence[Strip], paper: Paper, kind: str, title: str, has_chainages: bool) -> Sheet:
    ends = " to ".join(map(chainage_text, (strips[0].span[0], strips[-1].span[1])))
    sheet, top = Sheet.blank(paper, kind, f"{title}, {ends}" if has_chainages else title), paper.room.high
    for strip in strips:
        sheet.views.append(strip.draw(paper.room._replace(low=top - strip.height, high=top)))
        top -= strip.height + _GAP
    return sheet
