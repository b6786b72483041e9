"""Slices of many surfaces at once, and the loads on them. Arrays are (surface, slice) unless they say otherwise.

Each surface is turned so that it slides to the left: α is positive where the base drives.
"""

import math
from abc import ABC, abstractmethod
from functools import reduce
from itertools import pairwise

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.model import Index, Load, Mask, Model, columns

_LINE_LOAD_WIDTH = 1e-6


class Slices(ABC):
    #: (surface): 1 where it slides to the left, −1 to the right.
    way: Array
    #: (surface, layer): the force in each layer cut, its length behind the surface, and its mean cover there.
    tension: Array
    anchored: Array
    cover: Array

    def __init__(self, model: Model, edges: Array, levels: Array) -> None:
        self.model, self.edges, self.levels = model, edges, levels
        self.ends = levels[:, [0, -1]]
        self.b, self.rise = edges[:, 1:] - edges[:, :-1], levels[:, 1:] - levels[:, :-1]
        self.x, self.y = edges[:, :-1] + self.b / 2, levels[:, :-1] + self.rise / 2
        length = np.sqrt(self.b * self.b + self.rise * self.rise) + 1e-300
        self.sin, self.cos = self.rise / length, (self.b + 1e-300) / length
        self._soil()
        self.W = self.soil_weight
        self._water()
        dead, self.live = (
            _spread(edges, [load for load in model.loads if load.live is live]) for live in (False, True)
        )
        if dead is not None:
            self.W = self.W + dead

    @property
    @abstractmethod
    def carries_traffic(self) -> Mask:
        """The slices on which a live load counts."""

    @property
    @abstractmethod
    def last(self) -> Index:
        """(surface): the slice at its right end."""

    @abstractmethod
    def cut_slices(self) -> Index:
        """(surface, layer): the slice in whose base each layer is cut."""

    @abstractmethod
    def _shares_below(self, gaps: list[Array]) -> list[Array]:
        """How much of each base lies below each boundary, which is a gap above its middle."""

    def end_thrusts(self) -> tuple[Array, Array, Array]:
        """(surface, end): the depth of water against each end, whether it drives (1) or resists (−1), and its level."""
        model, depth = self.model, np.zeros_like(self.ends)
        if model.water:
            outside = self.edges[:, [0, -1]] + [-1e-9, 1e-9]
            depth = np.maximum(np.interp(outside, *columns(model.water)) - self.ends, 0)
        if model.crack_is_wet:
            surface = np.interp(self.edges[:, [0, -1]], *model.ground)
            cracked = np.abs(surface - self.ends - model.crack_depth) < 1e-6
            depth = np.where(cracked, np.maximum(depth, model.crack_depth), depth)
        return depth, self.way[:, None] * np.array([-1.0, 1.0]), self.ends + depth / 3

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
        gaps, line_level = [], top
        for line in self.model.tops[1:]:
            line_level = np.minimum(np.interp(self.x, *line), line_level)
            gaps.append(line_level - self.y)
            bottom = np.maximum(line_level, self.y)
            self.heights.append(top - bottom)
            top = bottom
        self.heights.append(top - self.y)
        self.stress = strata[0].gamma * self.heights[0]
        for stratum, height in zip(strata[1:], self.heights[1:], strict=True):
            self.stress += stratum.gamma * height
        self.soil_weight = self.stress * self.b
        #: For each stratum after the first, the share of each base that lies below its top.
        self.below = self._shares_below(gaps)
        self.c = self._at_base([stratum.c for stratum in strata])
        self.tan_phi = self._at_base([math.tan(math.radians(stratum.phi)) for stratum in strata])
        self.u: Array | None = None
        if any(stratum.r_u for stratum in strata):
            self.u = self._at_base([stratum.r_u for stratum in strata]) * self.stress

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

    def _reinforce(self, x: Array, crossed: Mask) -> None:
        """(surface, layer): where the surface rises through each layer's level, if it does."""
        y, start, end, strength, bond, per_depth, anchor, slack = self.model.layer_table
        # A layer at the very end of the surface gives nothing, since a hair's breadth would clear it.
        inside = (x > self.edges[:, :1] + 1e-6) & (x < self.edges[:, -1:] - 1e-6)
        cut = crossed & inside & (x > start) & (x < end)
        tail = np.where(self.way[:, None] > 0, end, start)
        self.anchored, self.cover = np.where(cut, np.abs(tail - x), 0), np.zeros_like(x)
        if per_depth.any():
            ground = self.model.ground
            self.cover = np.where(cut, np.maximum((np.interp(x, *ground) + np.interp(tail, *ground)) / 2 - y, 0), 0)
            bond = bond + per_depth * self.cover
        self.tension = np.minimum(strength, bond * np.maximum(self.anchored - slack, 0) + anchor) * cut


def load_on(edges: Array, load: Load) -> Array:
    """The share of a load that stands on each slice."""
    passed = edges - load.start
    passed /= max(load.end - load.start, _LINE_LOAD_WIDTH)
    np.minimum(np.maximum(passed, 0, out=passed), 1, out=passed)
    return passed[..., 1:] - passed[..., :-1]


def _spread(edges: Array, loads: list[Load]) -> Array | None:
    forces = [load.vertical * load_on(edges, load) for load in loads if load.vertical]
    return reduce(np.add, forces) if forces else None


def dot(a: Array, b: Array) -> Array:
    """Row by row."""
    return np.asarray(np.einsum("ij,ij->i", a, b))
