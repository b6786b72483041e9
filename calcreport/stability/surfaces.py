"""Slip surfaces of any shape, as lines of vertices from the toe on the left."""

from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.model import TOUCHING, Index, Mask
from calcreport.stability.path import GroundPath
from calcreport.stability.reach import is_internal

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
        widths = self.right - self.left + 1
        shift = (np.cumsum(widths) - self.right)[:, None]
        x = np.minimum(np.maximum(x, self.x[:, :1]), self.x[:, -1:])
        return np.asarray(np.interp(x + shift, (self.x + shift).ravel(), self.y.ravel()))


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
    model, s = path.model, shapes[:, [0, -1], 0]
    x, y = shapes[:, :, 0].copy(), np.maximum(shapes[:, :, 1], model.base)
    x[:, [0, -1]], y[:, [0, -1]] = path.point(s)
    y[:, -1] -= model.crack_depth
    steps = x[:, 1:] - x[:, :-1]
    kept = (steps > 1e-4 * _NARROWEST).all(axis=1) & (x[:, -1] - x[:, 0] > _NARROWEST)
    kept &= (y[:, -1] >= model.base) & (x[:, -1] > model.must_reach) & (x[:, -1] <= model.right_end)
    kept &= x[:, 0] < model.crest + TOUCHING
    surfaces = Surfaces(x, y)
    slopes = (y[:, 1:] - y[:, :-1]) / np.where(steps > 0, steps, 1)
    if len(rows := np.flatnonzero(kept & (slopes[:, 1:] < slopes[:, :-1] - 1e-9).any(axis=1))):
        y[rows] = _hull(x[rows], y[rows])
    if model.blocks:
        kept &= ~is_internal(model, x, y)
    rows, (xs, ys) = np.flatnonzero(kept), model.ground
    between = (path.s[1:-1] > s[rows, :1]) & (path.s[1:-1] < s[rows, 1:])
    kept[rows] = ~(between & (surfaces[rows].level_at(xs[None]) > ys + 1e-7)).any(axis=1)
    return surfaces, kept


def _hull(x: Array, y: Array) -> Array:
    """The levels at which a string would lie, if it were drawn tight under each row of vertices."""
    count = x.shape[1]
    # The slope of a stretch is the greatest, over vertices before it, of the least chord to a vertex after it.
    slopes = np.full((count - 1, len(x)), -np.inf)
    x, y = np.ascontiguousarray(x.T), np.ascontiguousarray(y.T)
    for first in range(count - 1):
        chords = (y[:first:-1] - y[first]) / (x[:first:-1] - x[first])
        np.maximum(slopes[first:], np.minimum.accumulate(chords)[::-1], out=slopes[first:])
    y[1:-1] = y[0] + np.cumsum(slopes * (x[1:] - x[:-1]), axis=0)[:-1]
    return y.T


def respaced(x: Array, y: Array, count: int) -> tuple[Array, Array]:
    """One surface with so many vertices. None is wasted on a straight stretch, and bends get the new ones."""
    points = np.c_[x, y].tolist()
    while True:
        steps = np.diff(points, axis=0)
        length = np.hypot(*steps.T)
        turns = np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0])))
        loss = turns * np.minimum(length[1:], length[:-1])
        if not len(loss) or (len(points) <= count and loss.min() > 1e-4 * length.sum()):
            break
        del points[int(loss.argmin()) + 1]
    bends = np.r_[0.3, turns, 0.3]
    worth = (length * (0.15 + np.minimum(bends[1:], bends[:-1]))) ** 0.5
    parts = np.ones(len(length), dtype=np.intp)
    for _ in range(count - len(points)):
        parts[(worth / np.sqrt(parts * (parts + 1))).argmax()] += 1
    places = np.r_[0, np.cumsum((1 / parts).repeat(parts))]
    x, y = np.array([np.interp(places, np.arange(len(points)), axis) for axis in np.array(points).T])
    return x, y
