"""A cross-section cut into slices. x runs into the fill from the toe, and y up from the pad."""

from dataclasses import dataclass, field

import numpy as np

from .coefficients import GAMMA_W, tan
from .model import NO_WATER, Soil
from .products import Product

# A vertical face leans by this much, so that the surface is a function of x.
LEAST_RUN = 1e-6


@dataclass(frozen=True)
class Zone:
    """A reinforced block: a parallelogram whose front is the face."""

    toe: float
    base: float
    top: float
    length: float
    run: float
    soil: Soil

    def back(self, y):
        return self.toe + self.length + (np.minimum(y, self.top) - self.base) * self.run


@dataclass(frozen=True)
class Patch:
    start: float
    end: float
    dead: float = 0.0
    live: float = 0.0
    # The horizontal force on each metre of width, and the level at which it acts.
    shear: float = 0.0
    level: float = 0.0
    always_shaken: bool = False


@dataclass(frozen=True)
class Anchor:
    """A layer, with its unfactored pull-out resistance summed from the face."""

    y: float
    x: np.ndarray
    summed_grip: np.ndarray
    product: Product
    connection: float = np.inf

    @classmethod
    def of(cls, y, face, layer, grip_along, connection=np.inf):
        edges = np.linspace(0, layer.length, 101)
        grip = grip_along((edges[1:] + edges[:-1]) / 2) * layer.length / 100
        return cls(y, face + edges, np.concatenate([[0], np.cumsum(grip)]), layer.product, connection)

    def grip_in_front(self, x):
        return np.interp(x, self.x, self.summed_grip)

    def grip_behind(self, x):
        return self.summed_grip[-1] - self.grip_in_front(x)


@dataclass(frozen=True)
class Slices:
    """Pore pressure is split: buoyancy below the water in front, and the excess over that as u."""

    weight: np.ndarray
    buoyancy: np.ndarray
    centroid: np.ndarray
    u: np.ndarray
    tan_phi: np.ndarray
    c: np.ndarray


@dataclass(frozen=True)
class Ground:
    xs: list[float]
    ys: list[float]
    retained: Soil
    foundation: Soil
    firm_level: float
    zones: list[Zone] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)
    anchors: list[Anchor] = field(default_factory=list)
    water: float = NO_WATER
    water_in_front: float = NO_WATER
    r_u: float = 0.0

    def surface(self, x):
        return np.interp(x, self.xs, self.ys)

    def slices(self, x, y, width):
        top = self.surface(x)
        y = np.minimum(y, top)
        # In front of the toe the foundation soil reaches the surface.
        natural = np.where(x < 0, top, np.minimum(top, 0.0))
        in_foundation = y < natural - 1e-9
        tan_phi = np.where(in_foundation, tan(self.foundation.phi), tan(self.retained.phi))
        c = np.where(in_foundation, self.foundation.c, self.retained.c)
        pieces = [(self.retained.gamma, y, top), (self.foundation.gamma - self.retained.gamma, y, natural)]
        for zone in self.zones:
            floor = np.where(x < zone.toe, top, zone.base + np.maximum(x - zone.toe - zone.length, 0) / zone.run)
            floor = np.minimum(floor, top)
            pieces.append((zone.soil.gamma - self.retained.gamma, np.maximum(y, floor), np.minimum(top, zone.top)))
            inside = (x >= zone.toe) & (y >= zone.base - 1e-9) & (y <= zone.top) & (x <= zone.back(y))
            tan_phi, c = np.where(inside, tan(zone.soil.phi), tan_phi), np.where(inside, zone.soil.c, c)
        stress = moment = 0.0
        for gamma, low, high in pieces:
            part = gamma * np.maximum(high - low, 0)
            stress, moment = stress + part, moment + part * (low + high) / 2
        still = min(self.water, self.water_in_front)
        excess = np.where(x < 0, 0, np.maximum(self.water - y, 0) - np.maximum(still - y, 0))
        buoyancy = GAMMA_W * np.maximum(np.minimum(top, still) - y, 0) * width
        centroid = moment / np.maximum(stress, 1e-12)
        return Slices(stress * width, buoyancy, centroid, GAMMA_W * excess + self.r_u * stress, tan_phi, c)

    def edges(self, start, end, count):
        """Slice edges for each pair of ends, with one at every corner of the surface."""
        start, end = start[:, None], end[:, None]
        even = start + (end - start) * np.linspace(0, 1, count + 1)
        corners = [*self.xs[1:-1], *(zone.toe + zone.length for zone in self.zones)]
        return np.sort(np.concatenate([even, np.clip(corners, start, end)], axis=1), axis=1)


def covered(patch, edges):
    """The width of each slice that a patch stands on."""
    return np.diff(np.clip(edges, patch.start, patch.end), axis=1)
