"""Slices of many surfaces at once, and the loads on them. Arrays are (surface, slice) unless they say otherwise.

Each surface is turned so that it slides to the left: α is positive where the base drives. In memory the surfaces run
fastest, since numpy is slow along short rows.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.loading import Loading
from calcreport.geotech.slope_stability.model import Index, Load, Mask, Model, columns

_LINE_LOAD_WIDTH = 1e-6


class Slices(ABC):
    #: (surface): 1 where it slides to the left, −1 to the right.
    way: Array
    #: (surface, layer): the length of each layer cut behind the surface, and its mean cover there.
    anchored: Array
    cover: Array

    def __init__(self, model: Model, edges: Array, levels: Array, loading: Loading | None = None) -> None:
        self.model, self.edges, self.levels, self.loading = model, edges, levels, loading or Loading.of([model])
        self.ends = levels[:, :: levels.shape[1] - 1]
        self.b, self.rise = edges[:, 1:] - edges[:, :-1], levels[:, 1:] - levels[:, :-1]
        self.x, self.y = edges[:, :-1] + 0.5 * self.b, levels[:, :-1] + 0.5 * self.rise
        # A slice of no width is level.
        b = self.b + 1e-150
        length = np.sqrt(b * b + self.rise * self.rise)
        self.sin, self.cos = self.rise / length, b / length
        self._soil()
        self.W = self.soil_weight
        self._water()
        dead, self.live = _spread(edges, model.loads)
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

    @cached_property
    def tension(self) -> Array:
        """(surface, layer): the force in each layer cut."""
        strength, bond, per_depth, anchor, slack = self.loading.grips.transpose(0, 2, 1)
        if self._grips_by_depth:
            bond = bond + per_depth * self.cover
        pullout = bond * np.maximum(self.anchored - slack, 0) + anchor
        return np.asarray(np.minimum(strength, pullout) * (self.anchored > 0))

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
        return np.asarray(self.y + self.stress_moment() / np.maximum(self.stress, 1e-300))

    def stress_moment(self) -> Array:
        """Of the soil's weight about the middle of the base, for a unit of width, if gravity were level."""
        strata, height = self.model.strata, self.heights[-1]
        # The squares of the heights of the strata's tops, each by the step in unit weight there.
        moment = np.zeros_like(height)
        for at in range(len(strata) - 1, -1, -1):
            if step := strata[at].gamma - (strata[at - 1].gamma if at else 0):
                moment += step / 2 * height * height
            if at:
                height = height + self.heights[at - 1]
        return moment

    def _soil(self) -> None:
        strata = self.model.strata
        self.surface = top = np.maximum(level_of(self.model.ground, self.x), self.y)
        self.heights: list[Array] = []
        gaps, line_level = [], top
        for line in self.model.tops[1:]:
            line_level = np.minimum(level_of(line, self.x), line_level)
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
            level = level_of(columns(model.water), self.x)
            self.head, self.pond = np.maximum(level - self.y, 0), np.maximum(level - self.surface, 0)
            self.u = model.gamma_w * self.head
            self.W = self.W + model.gamma_w * self.pond * self.b

    def _reinforce(self, x: Array, crossed: Mask) -> None:
        """(surface, layer): where the surface rises through each layer's level, if it does."""
        y, start, end = self.model.layer_table[:3]
        # A layer at the very end of the surface gives nothing, since a hair's breadth would clear it.
        inside = (x > self.edges[:, :1] + 1e-6) & (x < self.edges[:, -1:] - 1e-6)
        cut = crossed & inside & (x > start) & (x < end)
        tail = end if self.way.min(initial=1) > 0 else np.where(self.way > 0, end[:, None], start[:, None]).T
        self.anchored, self.cover = np.abs(tail - x) * cut, np.zeros_like(x)
        self._grips_by_depth = bool(self.loading.grips[2].any())
        if self._grips_by_depth:
            ground = self.model.ground
            self.cover = np.maximum((level_of(ground, x) + level_of(ground, tail)) / 2 - y, 0) * cut


def level_of(line: tuple[Array, Array], x: Array) -> Array:
    """At each x, in the same order in memory."""
    return np.asarray(np.interp(x.T, *line).T)


def load_on(edges: Array, load: Load) -> Array:
    """The share of a load that stands on each slice."""
    end = max(load.end, load.start + _LINE_LOAD_WIDTH)
    passed = edges.clip(load.start, end)
    return np.asarray((passed[..., 1:] - passed[..., :-1]) / (end - load.start))


def _spread(edges: Array, loads: tuple[Load, ...]) -> list[Array | None]:
    """The dead and the live load on each slice."""
    shares: dict[tuple[float, float], Array] = {}
    forces: tuple[list[Array], list[Array]] = [], []
    for load in loads:
        if load.vertical:
            if (span := (load.start, load.end)) not in shares:
                shares[span] = load_on(edges, load)
            forces[load.live].append(load.vertical * shares[span])
    return [reduce(np.add, some) if some else None for some in forces]


def dot(a: Array, b: Array) -> Array:
    """Row by row."""
    return np.asarray(np.einsum("ij,ij->i", a, b))
