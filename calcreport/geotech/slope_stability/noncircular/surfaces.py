"""Slip surfaces of any shape, as lines of vertices from the toe on the left."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.depth import is_internal
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.model import STEADY, TOUCHING, Index, Mask

_NARROWEST = 0.02


@dataclass(frozen=True)
class Surfaces:
    """(surface, vertex)"""

    x: Array
    y: Array

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: slice | Mask | Index | list[int]) -> "Surfaces":
        return Surfaces(self.x[which], self.y[which])

    @property
    def left(self) -> Array:
        return self.x[:, 0]

    @property
    def right(self) -> Array:
        return self.x[:, -1]

    def level_at(self, x: Array) -> Array:
        """Of each, at a row of x. It is level beyond its ends."""
        if not len(self):
            return np.zeros((0, x.shape[1]))
        # Laid end to end they are one line, which one call can read.
        left, right = self.x[:, :1], self.x[:, -1:]
        shift = (right - left + 1).cumsum(axis=0) - right
        return np.asarray(
            np.interp(np.minimum(np.maximum(x, left), right) + shift, (self.x + shift).ravel(), self.y.ravel())
        )


def shapes_of(path: GroundPath, x: Array, y: Array) -> Array:
    """Rows of vertices as `on_the_ground` takes them, with their ends moved onto the ground."""
    shapes = np.stack([x, y], axis=2)
    shapes[:, 0, 0] = path.nearest(x[:, 0], y[:, 0])
    shapes[:, -1, 0] = path.nearest(x[:, -1], y[:, -1] + path.model.crack_depth)
    return shapes


def on_the_ground(path: GroundPath, shapes: Array) -> tuple[Surfaces, Mask]:
    """Surfaces made concave and kept above firm ground, and which of them can slide.

    `shapes` is (surface, vertex, x and y), but the first and last vertex hold s along the ground in place of x.
    """
    # Here the surfaces run along the rows.
    model, (x, y), ends = path.model, shapes.T.copy(), slice(None, None, shapes.shape[1] - 1)
    s = x[ends].copy()
    np.maximum(y, model.base, out=y)
    x[ends], y[ends] = path.point(s)
    y[-1] -= model.crack_depth
    steps, left, right = x[1:] - x[:-1], x[0], x[-1]
    kept = (steps.min(axis=0) > 1e-4 * _NARROWEST) & (right - left > _NARROWEST) & (y[-1] >= model.base)
    kept &= (right > model.must_reach) & (left < model.crest + TOUCHING)
    slopes = (y[1:] - y[:-1]) / np.maximum(steps, 1e-4 * _NARROWEST)
    if len(rows := (kept & (slopes[1:] < slopes[:-1] - 1e-9).any(axis=0)).nonzero()[0]):
        y[:, rows] = _hull(x.take(rows, axis=1), y.take(rows, axis=1))
    surfaces = Surfaces(x.T, y.T)
    if model.blocks:
        kept &= ~is_internal(model, surfaces.x, surfaces.y)
    between = (path.s[1:-1, None] > s[0]) & (path.s[1:-1, None] < s[1]) & kept
    if len(corners := between.any(axis=1).nonzero()[0]):
        # A concave surface is the highest of the lines of its stretches.
        xs, ys = (axis[corners, None] for axis in model.ground)
        slopes = (y[1:] - y[:-1]) / np.maximum(steps, 1e-4 * _NARROWEST)
        levels = (y[:-1] + slopes * (xs[:, None] - x[:-1])).max(axis=1)
        kept &= ~(between[corners] & (levels > ys + 1e-7)).any(axis=0)
    return surfaces, kept


def _hull(x: Array, y: Array) -> Array:
    """(vertex, surface): the levels at which a string would lie, if it were drawn tight under the vertices."""
    # The slope of a stretch is the greatest, over vertices before it, of the least chord to a vertex after it.
    with np.errstate(all="ignore"):
        chords = (y[1:, None] - y[:-1]) / (x[1:, None] - x[:-1])
    slopes, least = np.empty_like(y[1:]), chords[-1]
    for last in range(len(slopes) - 1, -1, -1):
        least = np.minimum(least[: last + 1], chords[last, : last + 1])
        np.maximum.reduce(least, out=slopes[last])
    y[1:-1] = y[0] + (slopes * (x[1:] - x[:-1])).cumsum(axis=0)[:-1]
    return y


def respaced(x: Array, y: Array, count: int) -> tuple[Array, Array]:
    """One surface with so many vertices. None is wasted on a straight stretch, and bends get the new ones."""
    points = list(zip(x.tolist(), y.tolist(), strict=True))
    while True:
        lengths = [math.dist(*ends) for ends in pairwise(points)]
        angles = [math.atan2(y_2 - y_1, x_2 - x_1) for (x_1, y_1), (x_2, y_2) in pairwise(points)]
        turns = [abs(after - before) for before, after in pairwise(angles)]
        loss = [round(turn * min(pair), STEADY) for turn, pair in zip(turns, pairwise(lengths), strict=True)]
        if not loss or (len(points) <= count and min(loss) > 1e-4 * sum(lengths)):
            break
        del points[loss.index(min(loss)) + 1]
    bends = map(min, pairwise([0.3, *turns, 0.3]))
    worth = [round(length * (0.15 + bend), STEADY) for length, bend in zip(lengths, bends, strict=True)]
    parts = [1] * len(lengths)
    for _ in range(count - len(points)):
        parts[max(range(len(parts)), key=lambda at: worth[at] / (parts[at] * (parts[at] + 1)))] += 1
    places = [*(at + part / many for at, many in enumerate(parts) for part in range(many)), len(parts)]
    x, y = np.array([np.interp(places, np.arange(len(points)), axis) for axis in np.array(points).T])
    return x, y
