"""The slices of surfaces of any shape. All slide to the left, and rows are filled out with slices of no width."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.loading import Loading
from calcreport.geotech.slope_stability.model import TOUCHING, Index, Mask, Model
from calcreport.geotech.slope_stability.noncircular.surfaces import Surfaces
from calcreport.geotech.slope_stability.slices import Slices, level_of

#: No slice is wider than a surface over this.
FEWEST = 18

_SLIVER = 1e-6
# A base that lies on a boundary is above it, and one on a layer is below it, whatever their last bits.
_HAIR = 1e-10


class SurfaceSlices(Slices):
    """Edges fall on vertices, on corners of the section and where a base changes soil.

    With `tolerant`, a base that runs along a boundary, within a millimetre, lies in the weaker soil.
    """

    def __init__(
        self,
        model: Model,
        surfaces: Surfaces,
        tolerant: bool = False,
        fewest: int = FEWEST,
        loading: Loading | None = None,
    ) -> None:
        self.surfaces, self._tolerant = surfaces, tolerant
        edges, levels, self._counts = _edges(model, surfaces, fewest)
        super().__init__(model, edges, levels, loading)
        self.way = np.ones(len(surfaces))
        if self.live is not None:
            self.W = self.W + self.live * self.carries_traffic
        y = model.layer_table[0] + _HAIR
        self._cuts = self._last_below(y)
        at = self._cuts.T * len(surfaces) + np.arange(len(surfaces))
        x, low, b, rise = (array.T.take(at).T for array in (edges, levels, self.b, self.rise))
        above = y - low
        crossed = (above >= 0) & (above < rise)
        self._reinforce(x + above * b / np.where(crossed, rise, 1), crossed)

    @property
    def carries_traffic(self) -> Mask:
        """Where the base is steeper than the friction that is called on at the least factor allowed."""
        return np.asarray(self.loading.required[:, None] * self.sin > self.tan_phi * self.cos)

    @property
    def last(self) -> Index:
        return self._counts - 1

    def cut_slices(self) -> Index:
        return self._cuts

    def reach(self, thickness: float) -> Mask:
        """(surface): whether the mass is anywhere so thick, square to its base."""
        middle = self.surface - self.y
        if (thick := (middle * self.cos >= thickness) & (self.b > 0)).any(axis=1).all():
            return np.ones(len(thick), dtype=bool)
        # Just inside each slice, since the ground may step at an edge.
        left = level_of(self.model.ground, self.edges[:, :-1] + 1e-9) - self.levels[:, :-1]
        depth = np.maximum(left, 2 * middle - left) * self.cos
        return np.asarray((depth * (self.b > 0)).max(axis=1) >= thickness)

    def _last_below(self, y: Array) -> Index:
        """(surface, level): the last slice that starts at or below it."""
        if not len(y):
            return np.zeros((len(self.levels), 0), dtype=np.intp)
        lowest = np.minimum.accumulate(self.levels.T[:0:-1])
        below = np.add.reduce(lowest[:, None] <= y[:, None], dtype=np.int16)
        return np.asarray(np.minimum(below, self.last).T)

    def _shares_below(self, gaps: list[Array]) -> list[Array]:
        if not (self._tolerant and gaps):
            return [gap > _HAIR for gap in gaps]  # type: ignore[misc]
        over, under = ((np.array(gaps) > side * TOUCHING).sum(axis=0) for side in (1, -1))
        c, phi = np.array([(stratum.c, stratum.phi) for stratum in self.model.strata]).T
        friction = np.tan(np.radians(phi))
        weaker = c[under] + self.stress * friction[under] < c[over] + self.stress * friction[over]
        along = self.b > 20 * TOUCHING
        stratum = np.where(along, np.where(weaker, under, over), (np.array(gaps) > 0).sum(axis=0))
        return [(stratum > upper).astype(float) for upper in range(len(gaps))]


def _edges(model: Model, surfaces: Surfaces, fewest: int) -> tuple[Array, Array, Index]:
    """Their x and levels, and how many slices each surface has."""
    corners, count, left, right = model.corners, len(surfaces), surfaces.x[:, :1], surfaces.x[:, -1:]
    corners = corners[(corners > left.min()) & (corners < right.max())]
    x = np.concatenate([surfaces.x, np.minimum(np.maximum(corners, left), right)], axis=1)
    x.sort(axis=1)
    width = surfaces.x.shape[1] + len(corners)
    x, y = x.ravel(), surfaces.level_at(x).ravel()
    # From here on the stretches of all the surfaces are one row.
    wide = x[1:] - x[:-1] > _SLIVER
    wide[width - 1 :: width] = False
    first = wide.nonzero()[0]
    row, ends = first // width, first + np.array([[0], [1]])
    x, y = x[ends], y[ends]
    run, rise, changes = x[1] - x[0], y[1] - y[0], []
    inside = x + np.array([[1e-9], [-1e-9]])
    for line in model.boundaries[1:]:
        gap = np.interp(inside, *line) - y
        if len(at := (gap[0] * gap[1] < -(_HAIR**2)).nonzero()[0]):
            before = gap[0, at]
            part = before / (before - gap[1, at])
            changes.append((at + part)[np.minimum(part, 1 - part) * run[at] > TOUCHING / 4])
    starts = np.concatenate([np.arange(len(row) + 1.0), *changes])
    starts.sort(kind="stable")
    shares = starts[1:] - starts[:-1]
    distinct = shares > 1e-7
    starts, shares = starts[:-1][distinct], shares[distinct]
    stretch = starts.astype(np.intp)
    parts = np.ceil(shares * (run * (fewest / (right - left)[:, 0])[row])[stretch] - 1e-6)
    parts = np.maximum(parts, 1).astype(np.intp)
    step = shares / parts
    along = (starts - stretch - (parts.cumsum() - parts) * step).repeat(parts)
    along += np.arange(len(along)) * step.repeat(parts)
    stretch = stretch.repeat(parts)
    row = row[stretch]
    counts = np.bincount(row, minlength=count)
    at = (np.arange(len(row)) - (counts.cumsum() - counts)[row]) * count + row
    edges, levels = np.empty((2, counts.max() + 1, count))
    edges[:], levels[:] = surfaces.right, surfaces.y[:, -1]
    edges.ravel()[at], levels.ravel()[at] = x[0][stretch] + along * run[stretch], y[0][stretch] + along * rise[stretch]
    return edges.T, levels.T, counts
