"""Bare coordinates, and lines of them."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from calcreport.project.fields import Kind

_FARTHEST, _MOST_POINTS = 50_000, 100


@dataclass(frozen=True)
class Coordinate(Kind):
    least: float = -_FARTHEST

    @property
    def sample(self) -> str:
        return "20"

    def read(self, typed: object) -> float:
        if isinstance(typed, bool) or not isinstance(typed, int | float) or not math.isfinite(typed):
            raise ValueError("this must be a bare number in metres, or in a ground model's `length_unit`, such as 20")
        if not self.least <= typed <= _FARTHEST:
            raise ValueError(f"this is out of range. Give a number from {self.least:g} to {_FARTHEST}")
        return float(typed)


class Polyline(Kind):
    @property
    def sample(self) -> str:
        return "[[0, 0], [10, 0], [20, 5], [30, 5]]"

    def read(self, typed: object) -> tuple[tuple[float, float], ...]:
        pairs = isinstance(typed, list) and all(isinstance(point, list) and len(point) == 2 for point in typed)
        if not (pairs and isinstance(typed, list) and 2 <= len(typed) <= _MOST_POINTS):
            raise ValueError(f"this must be 2 to {_MOST_POINTS} points, such as {self.sample}")
        points = list(dict.fromkeys((Coordinate().read(x), Coordinate().read(y)) for x, y in typed))
        if points[0][0] > points[-1][0]:
            points.reverse()
        if points[0][0] == points[-1][0] or any(after[0] < before[0] for before, after in pairwise(points)):
            raise ValueError("the line doubles back or has no width. List its points from left to right")
        return tuple(points)


Points = Annotated[tuple[tuple[float, float], ...], Polyline()]
