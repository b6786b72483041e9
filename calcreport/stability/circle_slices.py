"""The slices of circles, and their moments about the centre."""

from itertools import pairwise
from typing import Any

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.circles import Circles
from calcreport.stability.model import Index, Load, Mask, Model
from calcreport.stability.slices import Slices, dot, load_on


class CircleSlices(Slices):
    """A base that crosses from one stratum to another takes a share of each, which keeps a search smooth.

    With `exact`, for one circle, an edge falls on each such crossing and every base lies in one stratum.
    """

    def __init__(self, model: Model, circles: Circles, exact: bool = False) -> None:
        self.circles, self._exact = circles, exact
        edges = _edges(model, circles, sorted({*model.breaks, *_crossings(model, circles)}) if exact else model.breaks)
        super().__init__(model, edges, circles.level_at(edges))
        self.way = np.where(self._gravity_moment() >= 0, 1.0, -1.0)
        self.sin *= self.way[:, None]
        if self.live is not None:
            self.W = self.W + self.live * self.carries_traffic
        y = model.layer_table[0]
        reach = circles.radius[:, None] ** 2 - (circles.y[:, None] - y) ** 2
        self._cuts = circles.x[:, None] + self.way[:, None] * np.sqrt(np.maximum(reach, 0))
        self._reinforce(self._cuts, (reach > 0) & (y < circles.y[:, None]))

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
        if model.k_h:
            driving += model.k_h * dot(self.soil_weight, self.arm(self.centroid()))
        if model.water or model.crack_is_wet:
            driving += self._water_moment()
        for load in model.loads:
            if load.horizontal:
                driving += load.horizontal * self.load_share(load) * (circles.y - load.y) / circles.radius
        return driving

    def holding(self) -> Array:
        """(circle): the moment of the reinforcement, over the radius."""
        return dot(self.tension, self.arm(self.model.layer_table[0]))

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
    # As one long row, which numpy works three times as fast; the joins between circles are then mended.
    flat, span = gap.ravel(), np.empty(gap.size)
    change = np.abs(flat[1:] - flat[:-1])
    # The lesser of the changes on either side is the line's slope, and not a step in it.
    np.minimum(change[1:], change[:-1], out=span[1:-1])
    count = gap.shape[1]
    span[::count], span[count - 1 :: count] = change[::count], change[count - 2 :: count]
    span += 1e-12
    np.divide(flat, span, out=span)
    span += 0.5
    return span.clip(0, 1, out=span).reshape(gap.shape)


def _edges(model: Model, circles: Circles, breaks: list[float]) -> Array:
    """Equal widths, with the nearest edge moved onto each break."""
    count, width = model.slices, circles.right - circles.left
    edges = circles.left[:, None] + width[:, None] * np.linspace(0, 1, count + 1)
    taken = np.zeros(len(circles), dtype=np.intp)
    for x in breaks:
        index = np.maximum(
            np.minimum(np.rint((x - circles.left) / width * count).astype(np.intp), count - 1), taken + 1
        )
        rows = np.flatnonzero((x > circles.left + 1e-6) & (x < circles.right - 1e-6) & (index < count))
        edges[rows, index[rows]] = x
        taken[rows] = index[rows]
    return edges
