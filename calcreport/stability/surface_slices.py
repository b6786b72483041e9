"""The slices of surfaces of any shape. All slide to the left, and rows are filled out with slices of no width."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.model import TOUCHING, Index, Mask, Model
from calcreport.stability.slices import Slices
from calcreport.stability.surfaces import Surfaces

#: No slice is wider than a surface over this.
FEWEST = 18

_SLIVER = 1e-6


class SurfaceSlices(Slices):
    """Edges fall on vertices, on corners of the section and where a base changes soil.

    With `tolerant`, a base that runs along a boundary, within a millimetre, lies in the weaker soil.
    """

    def __init__(self, model: Model, surfaces: Surfaces, tolerant: bool = False, fewest: int = FEWEST) -> None:
        self.surfaces, self._tolerant = surfaces, tolerant
        edges, levels, self._counts = _edges(model, surfaces, fewest)
        super().__init__(model, edges, levels)
        self.way = np.ones(len(surfaces))
        if self.live is not None:
            self.W = self.W + self.live * self.carries_traffic
        y, rows = model.layer_table[0], np.arange(len(surfaces))[:, None]
        self._cuts = self._last_below(y)
        low, rise = levels[rows, self._cuts], self.rise[rows, self._cuts]
        crossed = (low <= y) & (y < low + rise)
        self._reinforce(
            edges[rows, self._cuts] + (y - low) * self.b[rows, self._cuts] / (rise + ~crossed + 1e-300), crossed
        )

    @property
    def carries_traffic(self) -> Mask:
        """Where the base is steeper than the friction that is called on at the least factor allowed."""
        return np.asarray(self.model.required * self.sin > self.tan_phi * self.cos)

    @property
    def last(self) -> Index:
        return self._counts - 1

    def cut_slices(self) -> Index:
        return self._cuts

    def thickness(self) -> Array:
        """(surface): the greatest depth of the mass, square to its base."""
        # Just inside each slice, since the ground may step at an edge.
        left = np.interp(self.edges[:, :-1] + 1e-9, *self.model.ground) - self.levels[:, :-1]
        depth = np.maximum(left, 2 * (self.surface - self.y) - left) * self.cos
        return np.asarray((depth * (self.b > 0)).max(axis=1))

    def _last_below(self, y: Array) -> Index:
        """(surface, level): the last slice that starts at or below it."""
        if not len(y):
            return np.zeros((len(self.levels), 0), dtype=np.intp)
        lowest = np.minimum.accumulate(self.levels[:, ::-1], axis=1)[:, ::-1]
        count, width = lowest.shape
        span = max(lowest.max(), y.max()) - min(lowest.min(), y.min()) + 1
        shift = span * np.arange(count)[:, None]
        found = np.searchsorted((lowest + shift).ravel(), y + shift, side="right") - width * np.arange(count)[:, None]
        return np.asarray(np.minimum(np.maximum(found - 1, 0), self.last[:, None]))

    def _shares_below(self, gaps: list[Array]) -> list[Array]:
        if not (self._tolerant and gaps):
            return [gap > 0 for gap in gaps]  # type: ignore[misc]
        over, under = ((np.array(gaps) > side * TOUCHING).sum(axis=0) for side in (1, -1))
        c, phi = np.array([(stratum.c, stratum.phi) for stratum in self.model.strata]).T
        friction = np.tan(np.radians(phi))
        weaker = c[under] + self.stress * friction[under] < c[over] + self.stress * friction[over]
        along = self.b > 20 * TOUCHING
        stratum = np.where(along, np.where(weaker, under, over), (np.array(gaps) > 0).sum(axis=0))
        return [(stratum > upper).astype(float) for upper in range(len(gaps))]


def _edges(model: Model, surfaces: Surfaces, fewest: int) -> tuple[Array, Array, Index]:
    """Their x and levels, and how many slices each surface has."""
    corners = model.corners
    corners = corners[(corners > surfaces.left.min()) & (corners < surfaces.right.max())]
    x = np.c_[surfaces.x, np.minimum(np.maximum(corners, surfaces.x[:, :1]), surfaces.x[:, -1:])]
    x.sort(axis=1)
    y = surfaces.level_at(x)
    # From here on the stretches of all the surfaces are one row.
    wide = x[:, 1:] - x[:, :-1] > _SLIVER
    row, x_1, x_2, y_1, y_2 = wide.nonzero()[0], x[:, :-1][wide], x[:, 1:][wide], y[:, :-1][wide], y[:, 1:][wide]
    run, rise, changes = x_2 - x_1, y_2 - y_1, []
    for line in model.boundaries[1:]:
        before, after = np.interp(x_1 + 1e-9, *line) - y_1, np.interp(x_2 - 1e-9, *line) - y_2
        at = np.flatnonzero(before * after < 0)
        part = before[at] / (before[at] - after[at])
        changes.append((at + part)[np.minimum(part, 1 - part) * run[at] > TOUCHING / 4])
    starts = np.sort(np.concatenate([np.arange(len(row), dtype=np.float64), *changes]))
    shares = np.diff(starts, append=len(row))
    starts, shares = starts[shares > 1e-7], shares[shares > 1e-7]
    stretch = starts.astype(np.intp)
    parts = np.ceil(shares * (run * fewest / (surfaces.right - surfaces.left)[row])[stretch] - 1e-6).astype(np.intp)
    parts = np.maximum(parts, 1)
    step = (shares / parts).repeat(parts)
    along = (starts - stretch).repeat(parts) + (np.arange(len(step)) - (np.cumsum(parts) - parts).repeat(parts)) * step
    stretch = stretch.repeat(parts)
    counts = np.bincount(row[stretch], minlength=len(surfaces))
    filled = np.arange(counts.max() + 1) < counts[:, None]
    edges, levels = (np.repeat(axis[:, -1:], filled.shape[1], axis=1) for axis in (surfaces.x, surfaces.y))
    edges[filled], levels[filled] = x_1[stretch] + along * run[stretch], y_1[stretch] + along * rise[stretch]
    return edges, levels, counts
