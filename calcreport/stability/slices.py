"""Slices of many circles at once, and the forces on them. Arrays are (circle, slice) unless they say otherwise.

Each circle is turned so that it slides to the left: α is positive where the base drives.
"""

import math
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.circles import Circles
from calcreport.stability.model import Load, Model, columns

_LINE_LOAD_WIDTH = 1e-6


class Slices:
    """A base that crosses from one stratum to another takes a share of each, which keeps a search smooth.

    With `exact`, for one circle, an edge falls on each such crossing and every base lies in one stratum.
    """

    def __init__(self, model: Model, circles: Circles, exact: bool = False) -> None:
        self.model, self.circles, self._exact = model, circles, exact
        self.edges = _edges(
            model, circles, sorted({*model.breaks, *_crossings(model, circles)}) if exact else model.breaks
        )
        levels = circles.level_at(self.edges)
        self.ends = levels[:, [0, -1]]
        self.b, rise = np.diff(self.edges), np.diff(levels)
        self.x, self.y = self.edges[:, :-1] + self.b / 2, levels[:, :-1] + rise / 2
        length = np.sqrt(self.b * self.b + rise * rise)
        self.sin, self.cos = rise / length, self.b / length
        self._soil()
        self.W = self.soil_weight
        self._water()
        dead, live = (
            _spread(self.edges, [load for load in model.loads if load.live is live]) for live in (False, True)
        )
        if dead is not None:
            self.W = self.W + dead
        #: (circle): 1 where it slides to the left, −1 to the right.
        self.way = np.where(self._gravity_moment(live) >= 0, 1.0, -1.0)
        self.sin *= self.way[:, None]
        if live is not None:
            self.W = self.W + live * (self.sin > 0)
        #: (circle, layer)
        self.tension, self.anchored, self.cover = self._reinforcement()

    def arm(self, y: Any) -> Array:
        """Of a horizontal force at a row of levels for each circle, over the radius."""
        return np.asarray((self.circles.y[:, None] - y) / self.circles.radius[:, None])

    def end_thrusts(self) -> tuple[Array, Array, Array]:
        """(circle, end): the depth of water against each end, whether it drives (1) or resists (−1), and its level."""
        model, depth = self.model, np.zeros_like(self.ends)
        if model.water:
            outside = self.edges[:, [0, -1]] + [-1e-9, 1e-9]
            depth = np.maximum(np.interp(outside, *columns(model.water)) - self.ends, 0)
        if model.crack_is_wet:
            surface = np.interp(self.edges[:, [0, -1]], *model.ground)
            cracked = np.abs(surface - self.ends - model.crack_depth) < 1e-6
            depth = np.where(cracked, np.maximum(depth, model.crack_depth), depth)
        return depth, self.way[:, None] * np.array([-1.0, 1.0]), self.ends + depth / 3

    def load_share(self, load: Load) -> Array:
        """(circle): how much of a load stands on the mass."""
        width = max(load.end - load.start, _LINE_LOAD_WIDTH)
        within = np.minimum(self.circles.right, load.start + width) - np.maximum(self.circles.left, load.start)
        return np.asarray(np.clip(within / width, 0, 1))

    def driving(self) -> Array:
        """(circle): the moment about the centre of all but the reinforcement, over the radius."""
        model, circles = self.model, self.circles
        driving = _dot(self.W, self.sin)
        if model.k_h:
            driving += model.k_h * _dot(self.soil_weight, self.arm(self.centroid()))
        if model.water or model.crack_is_wet:
            depth, sign, level = self.end_thrusts()
            driving += _dot(sign * model.gamma_w * depth**2 / 2, self.arm(level))
        for load in model.loads:
            if load.horizontal:
                driving += load.horizontal * self.load_share(load) * (circles.y - load.y) / circles.radius
        return driving

    def holding(self) -> Array:
        """(circle): the moment of the reinforcement, over the radius."""
        return _dot(self.tension, self.arm(np.array([layer.y for layer in self.model.layers])))

    def centroid(self) -> Array:
        """The level of the centre of weight of each slice's soil."""
        moment, bottom = np.zeros_like(self.y), self.y
        for stratum, height in zip(self.model.strata[::-1], self.heights[::-1], strict=True):
            moment += stratum.gamma * height * (bottom + height / 2)
            bottom = bottom + height
        return np.asarray(moment * self.b / np.maximum(self.soil_weight, 1e-300))

    def _soil(self) -> None:
        strata = self.model.strata
        self.surface = top = np.maximum(np.interp(self.x, *self.model.ground), self.y)
        self.heights: list[Array] = []
        #: For each stratum after the first, the share of each base that lies below its top.
        self.below: list[Array] = []
        line_level = top
        for line, (upper, lower) in zip(self.model.tops[1:], pairwise(strata), strict=True):
            line_level = np.minimum(np.interp(self.x, *line), line_level)
            gap = line_level - self.y
            alike = (upper.c, upper.phi, upper.r_u) == (lower.c, lower.phi, lower.r_u)
            self.below.append((gap > 0).astype(float) if self._exact or alike else _share_below(gap))
            bottom = np.maximum(line_level, self.y)
            self.heights.append(top - bottom)
            top = bottom
        self.heights.append(top - self.y)
        stress = strata[0].gamma * self.heights[0]
        for stratum, height in zip(strata[1:], self.heights[1:], strict=True):
            stress += stratum.gamma * height
        self.soil_weight = stress * self.b
        self.c = self._at_base([stratum.c for stratum in strata])
        self.tan_phi = self._at_base([math.tan(math.radians(stratum.phi)) for stratum in strata])
        self.u: Array | None = None
        if any(stratum.r_u for stratum in strata):
            self.u = self._at_base([stratum.r_u for stratum in strata]) * stress

    def _at_base(self, by_stratum: list[float]) -> Array | float:
        blend: Array | float = by_stratum[0]
        for (upper, lower), share in zip(pairwise(by_stratum), self.below, strict=True):
            if lower != upper:
                blend = blend + (lower - upper) * share
        return blend

    def _water(self) -> None:
        model = self.model
        self.head = self.pond = None
        if model.water:
            level = np.interp(self.x, *columns(model.water))
            self.head, self.pond = np.maximum(level - self.y, 0), np.maximum(level - self.surface, 0)
            self.u = model.gamma_w * self.head
            self.W = self.W + model.gamma_w * self.pond * self.b

    def _gravity_moment(self, live: Array | None) -> Array:
        """With the water against the ends, since a deep pond's weight alone would turn the mass uphill."""
        moment = _dot(self.W if live is None else self.W + live, self.sin)
        if self.model.water:
            self.way = np.ones(len(self.circles))
            depth, sign, level = self.end_thrusts()
            moment += _dot(sign * self.model.gamma_w * depth**2 / 2, self.arm(level))
        return moment

    def _reinforcement(self) -> tuple[Array, Array, Array]:
        """The force in each layer cut, its length behind the arc, and its mean cover there."""
        layers, circles, way = self.model.layers, self.circles, self.way[:, None]
        if not layers:
            nothing = np.zeros((len(circles), 0))
            return nothing, nothing, nothing
        y, start, end, strength, per_depth, anchor, slack = np.array(
            [(a.y, a.start, a.end, a.strength, a.bond_per_depth, a.anchor, a.slack) for a in layers]
        ).T
        reach = circles.radius[:, None] ** 2 - (circles.y[:, None] - y) ** 2
        x = circles.x[:, None] + way * np.sqrt(np.maximum(reach, 0))
        # A layer at the very end of the arc gives nothing, since a hair's breadth would clear it.
        inside = (x > circles.left[:, None] + 1e-6) & (x < circles.right[:, None] - 1e-6)
        cut = inside & (reach > 0) & (y < circles.y[:, None]) & (x > start) & (x < end)
        tail = np.where(way > 0, end, start)
        anchored, cover = np.abs(tail - x) * cut, np.zeros_like(x)
        bond = np.array([1e30 if layer.bond is None else layer.bond for layer in layers])
        if per_depth.any():
            cover = np.maximum((np.interp(x, *self.model.ground) + np.interp(tail, *self.model.ground)) / 2 - y, 0)
            bond = bond + per_depth * cover
        return np.minimum(strength, bond * np.maximum(anchored - slack, 0) + anchor) * cut, anchored, cover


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


def load_on(edges: Array, load: Load) -> Array:
    """The share of a load that stands on each slice."""
    passed = edges - load.start
    passed /= max(load.end - load.start, _LINE_LOAD_WIDTH)
    np.minimum(np.maximum(passed, 0, out=passed), 1, out=passed)
    return passed[..., 1:] - passed[..., :-1]


def _spread(edges: Array, loads: list[Load]) -> Array | None:
    forces = [load.vertical * load_on(edges, load) for load in loads if load.vertical]
    return reduce(np.add, forces) if forces else None


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("ij,ij->i", a, b))
