"""The slices of circles, and their moments about the centre."""

from itertools import pairwise
from typing import Any

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.loading import Loading
from calcreport.geotech.slope_stability.model import Index, Load, Mask, Model
from calcreport.geotech.slope_stability.slices import Slices, dot, load_on

# In kN/m. A circle under level ground leans neither way, and its last bits must not choose one.
_BALANCED = 1e-7


class CircleSlices(Slices):
    """A base that crosses from one stratum to another takes a share of each, which keeps a search smooth.

    With `exact`, for one circle, an edge falls on each such crossing and every base lies in one stratum.
    """

    def __init__(self, model: Model, circles: Circles, exact: bool = False, loading: Loading | None = None) -> None:
        self.circles, self._exact = circles, exact
        edges = _edges(model, circles, sorted({*model.breaks, *_crossings(model, circles)}) if exact else model.breaks)
        super().__init__(model, edges, circles.level_at(edges), loading)
        # A slide toward a wall at the back is that wall's own, and a mass slides away from its tension crack.
        goes_left = (self._gravity_moment() >= -_BALANCED) | np.isfinite(model.far_side)
        self.way = np.where(self._leaves_its_crack() if model.crack_depth else goes_left, 1.0, -1.0)
        self.sin *= self.way[:, None]
        if self.live is not None:
            self.W = self.W + self.live * self.carries_traffic
        below = circles.y - model.layer_table[0][:, None]
        reach = circles.radius**2 - below**2
        self._cuts = (circles.x + self.way * np.sqrt(np.maximum(reach, 0))).T
        self._reinforce(self._cuts, ((reach > 0) & (below > 0)).T)

    def load(self, loading: Loading) -> None:
        """Turns to another case."""
        self.loading = loading
        vars(self).pop("tension", None)

    @property
    def carries_traffic(self) -> Mask:
        return self.sin > 0

    @property
    def last(self) -> Index:
        return np.full(len(self.circles), self.model.slices - 1)

    def cut_slices(self) -> Index:
        return np.asarray((self.edges[:, None, 1:-1] < self._cuts[:, :, None]).sum(axis=2))

    def arm(self, y: Any) -> Array:
        """Of a horizontal force at a row of levels for each circle, over the radius."""
        return np.asarray((self.circles.y[:, None] - y) / self.circles.radius[:, None])

    def load_share(self, load: Load) -> Array:
        """(circle): how much of a load stands on the mass."""
        return load_on(self.edges[:, [0, -1]], load)[:, 0]

    def driving(self) -> Array:
        """(circle): the moment about the centre of all but the reinforcement, over the radius."""
        model, circles = self.model, self.circles
        driving = dot(self.W, self.sin)
        if self.loading.is_seismic:
            about_bases = dot(self.b, self.stress_moment()) / circles.radius
            driving += self.loading.k_h * (dot(self.soil_weight, self.arm(self.y)) - about_bases)
        if model.water or model.crack_is_wet:
            driving += self._water_moment()
        for load in model.loads:
            if load.horizontal:
                driving += load.horizontal * self.load_share(load) * (circles.y - load.y) / circles.radius
        return driving

    def holding(self) -> Array:
        """(circle): the moment of the reinforcement, over the radius."""
        arms = self.circles.y - self.model.layer_table[0][:, None]
        return np.asarray(dot(self.tension, arms.T) / self.circles.radius)

    def _leaves_its_crack(self) -> Mask:
        """Whether the crack is at the right end, so that the mass must slide to the left."""
        gaps = np.interp(self.edges[:, [0, -1]] + [1e-9, -1e-9], *self.model.ground) - self.ends
        misses = np.abs(gaps - self.model.crack_depth)
        return np.asarray(misses[:, 1] <= misses[:, 0])

    def _water_moment(self) -> Array:
        depth, sign, level = self.end_thrusts()
        return dot(sign * self.model.gamma_w * depth**2 / 2, self.arm(level))

    def _gravity_moment(self) -> Array:
        """With the water against the ends, since a deep pond's weight alone would turn the mass uphill."""
        moment = dot(self.W if self.live is None else self.W + self.live, self.sin)
        if self.model.water:
            self.way = np.ones(len(self.circles))
            moment += self._water_moment()
        return moment

    def _shares_below(self, gaps: list[Array]) -> list[Array]:
        alike = [(a.c, a.phi, a.r_u) == (b.c, b.phi, b.r_u) for a, b in pairwise(self.model.strata)]
        return [
            (gap > 0).astype(float) if self._exact or same else _share_below(gap)
            for gap, same in zip(gaps, alike, strict=True)
        ]


def _crossings(model: Model, circle: Circles) -> list[float]:
    xs = np.linspace(circle.left[0], circle.right[0], 4001)[1:-1]
    arc, top, found = circle.level_at(xs[None])[0], np.interp(xs, *model.ground), []
    for line in model.tops[1:]:
        top = np.minimum(top, np.interp(xs, *line))
        found += [float(xs[at] + xs[at + 1]) / 2 for at in np.flatnonzero(np.diff(top > arc))]
    near = 2 * (xs[1] - xs[0])
    return [x for x in found if all(abs(x - other) > near for other in model.breaks)]


def _share_below(gap: Array) -> Array:
    """How much of each base lies below a line that is `gap` above its middle."""
    change, span = np.abs(gap[:, 1:] - gap[:, :-1]), np.empty_like(gap)
    # The lesser of the changes on either side is the line's slope, and not a step in it.
    np.minimum(change[:, 1:], change[:, :-1], out=span[:, 1:-1])
    span[:, 0], span[:, -1] = change[:, 0], change[:, -1]
    span += 1e-12
    np.divide(gap, span, out=span)
    span += 0.5
    return span.clip(0, 1, out=span)


def _edges(model: Model, circles: Circles, breaks: list[float]) -> Array:
    """Equal widths, with the nearest edge moved onto each break."""
    count, width = model.slices, circles.right - circles.left
    edges = (circles.left + width * (np.arange(count + 1) / count)[:, None]).T
    taken = np.zeros(len(circles), dtype=np.intp)
    for x in breaks:
        # A break midway between two edges, as on an even grid, must not fall by its last bits.
        nearest = ((x - circles.left) / width * count + (0.5 + 1e-7)).astype(np.intp)
        index = np.maximum(np.minimum(nearest, count - 1), taken + 1)
        rows = ((x > circles.left + 1e-6) & (x < circles.right - 1e-6) & (index < count)).nonzero()[0]
        taken[rows] = index = index[rows]
        edges[rows, index] = x
    return edges
