"""Trial circles, each as an arc between two points of the ground."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.depth import is_internal
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.model import Index, Mask, Model

_NARROWEST = 1e-3


@dataclass(frozen=True)
class Circles:
    """Arrays, one element for each circle: its centre, its radius, and the x of its arc's two ends."""

    x: Array
    y: Array
    radius: Array
    left: Array
    right: Array

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: slice | Mask | Index | list[int]) -> "Circles":
        return Circles(self.x[which], self.y[which], self.radius[which], self.left[which], self.right[which])

    def level_at(self, x: Array) -> Array:
        """Of each arc, at a row of x for each circle."""
        reach = self.radius[:, None] ** 2 - (x - self.x[:, None]) ** 2
        return self.y[:, None] - np.sqrt(np.maximum(reach, 0, out=reach), out=reach)

    def points(self, count: int) -> tuple[Array, Array]:
        """Rows of x and of y, evenly along each arc."""
        ends = np.arcsin(((np.array([self.left, self.right]) - self.x) / self.radius).clip(-1, 1))
        sines = np.sin(ends[0] + (ends[1] - ends[0]) * (np.arange(count) / (count - 1))[:, None])
        return (self.x + self.radius * sines).T, (self.y - self.radius * np.sqrt(1 - sines**2)).T


def arcs(path: GroundPath, first: Array, last: Array, bulge: Array) -> tuple[Circles, dict[str, Mask]]:
    """From s = `first` to `last`, and why some cannot slide.

    A `bulge` of 1 is the deepest arc that neither overhangs nor enters firm ground.
    """
    model = path.model
    (x_1, y_1), (x_2, y_2) = path.point(first), path.point(last)
    if model.crack_depth:
        cracked = y_2 >= y_1
        y_1, y_2 = y_1 - model.crack_depth * ~cracked, y_2 - model.crack_depth * cracked
    with np.errstate(all="ignore"):
        half = np.hypot(x_2 - x_1, y_2 - y_1) / 2
        n_x, n_y = (y_1 - y_2) / (2 * half), (x_2 - x_1) / (2 * half)
        above = (y_1 + y_2) / 2 - model.base
        touching = (half**2 - above**2) / (above * n_y + np.sqrt(np.maximum(above**2 - (half * n_x) ** 2, 0)))
        angle = bulge * np.arctan2(half, np.maximum(half * np.abs(n_x) / n_y, touching))
        offset = half / np.tan(angle)
        circles = Circles(
            (x_1 + x_2) / 2 + n_x * offset, (y_1 + y_2) / 2 + n_y * offset, half / np.sin(angle), x_1, x_2
        )
        s, xs, ys = (axis[1:-1, None] for axis in (path.s, path.xs, path.ys))
        levels = circles.level_at(xs.repeat(len(first), axis=1).T).T
        surfaces = (s > first) & (s < last) & (levels > ys + 1e-7)
        faults = {
            "has no width": ~((x_2 - x_1 > _NARROWEST) & (angle > 1e-4)),
            "passes below firm ground": np.minimum(y_1, y_2) < model.base - 1e-9,
            "leaves the ground between its ends": surfaces.any(axis=0),
        }
        if model.must_reach > -np.inf:
            faults["misses the wall"] = x_2 <= model.must_reach
        if model.far_side < np.inf:
            faults["lies beyond the wall at the back"] = x_1 >= model.far_side
        if model.minimum_depth:
            faults["is thinner than the least depth"] = _thickness(path, circles, first, last) < model.minimum_depth
        if model.blocks:
            # Only an arc whose ends are in a block can be all inside it.
            faults["lies inside one block"] = inside = is_internal(
                model, np.array([x_1, x_2]).T, np.array([y_1, y_2]).T
            )
            if len(rows := inside.nonzero()[0]):
                inside[rows] = is_internal(model, *circles[rows].points(9))
    return circles, faults


def _thickness(path: GroundPath, circles: Circles, first: Array, last: Array) -> Array:
    """The greatest thickness of the mass along a radius: the radius, less the centre's distance to the ground."""
    xs, ys, start = (axis[:-1, None] for axis in (path.xs, path.ys, path.s))
    x, y, t_x, t_y = circles.x - xs, circles.y - ys, path.t_x[:, None], path.t_y[:, None]
    low, high = np.maximum(first - start, 0), np.minimum(last - start, path.length[:, None])
    along = np.minimum(np.maximum(x * t_x + y * t_y, low), high)
    squares = np.where(low <= high, (x - along * t_x) ** 2 + (y - along * t_y) ** 2, np.inf)
    return np.asarray(circles.radius - np.sqrt(squares.min(axis=0)))


def given_circle(model: Model, x: float, y: float, radius: float) -> Circles | str:
    """The arc of a circle from its highest end to where it first leaves the ground, or why there is none."""
    arc = _LowerArc(x, y, radius)
    stretches = [stretch for stretch in arc.buried(model, 0) if stretch[1] - stretch[0] > _NARROWEST]
    if not stretches:
        return "the circle does not cut the ground"
    left, right = max(stretches, key=lambda ends: (round(max(map(arc.level_at, ends)), 6), ends[1] - ends[0]))
    if model.crack_depth:
        deep = [end for ends in arc.buried(model, model.crack_depth) for end in ends if left <= end <= right]
        if not deep:
            return "the tension crack is deeper than the circle"
        left, right = (left, max(deep)) if arc.level_at(right) >= arc.level_at(left) else (min(deep), right)
    if arc.overhangs_at(model, left) or arc.overhangs_at(model, right):
        return "the circle overhangs: its centre is below the ground at its upper end"
    if arc.level_at(min(max(x, left), right)) < model.base - 1e-3 * radius:
        return "the circle passes below firm ground"
    return Circles(*(np.array([number], dtype=np.float64) for number in (x, y, radius, left, right)))


class _LowerArc(NamedTuple):
    """The lower half of one circle."""

    x: float
    y: float
    radius: float

    def level_at(self, x: float) -> float:
        return self.y - math.sqrt(max(self.radius**2 - (x - self.x) ** 2, 0))

    def overhangs_at(self, model: Model, end: float) -> bool:
        """Whether it has turned vertical while still in the ground."""
        is_vertical = abs(end - self.x) > self.radius - 1e-9
        return bool(is_vertical and np.interp(end, *model.ground) - model.crack_depth > self.y + 1e-6)

    def buried(self, model: Model, depth: float) -> list[list[float]]:
        """The stretches of x over which it lies more than `depth` below the ground."""
        corners = (float(at) for at in model.ground[0] if abs(at - self.x) < self.radius)
        breaks = {self.x - self.radius, self.x + self.radius, *corners, *self._crossings(GroundPath(model), depth)}
        stretches: list[list[float]] = []
        for start, end in pairwise(sorted(breaks)):
            if np.interp((start + end) / 2, *model.ground) - depth > self.level_at((start + end) / 2):
                if stretches and stretches[-1][1] == start:
                    stretches[-1][1] = end
                else:
                    stretches.append([start, end])
        return stretches

    def _crossings(self, path: GroundPath, depth: float) -> Iterator[float]:
        """Each x at which the whole circle crosses a line that lies `depth` below the ground."""
        for x_1, y_1, x_2, y_2 in zip(path.xs, path.ys - depth, path.xs[1:], path.ys[1:] - depth, strict=False):
            if x_2 > x_1:
                slope = (y_2 - y_1) / (x_2 - x_1)
                gap = y_1 + slope * (self.x - x_1) - self.y
                roots = np.roots([1 + slope**2, 2 * slope * gap, gap**2 - self.radius**2])
                yield from (self.x + root.real for root in roots if root.imag == 0 and x_1 <= self.x + root.real <= x_2)
