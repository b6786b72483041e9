"""A cross-section as the solvers see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcreport.engine.operations import Array

Line = tuple[tuple[float, float], ...]

#: Where a surcharge with no end is taken to stop.
ENDLESS = 1e5


@dataclass(frozen=True)
class Stratum:
    """Soil below `top`, down to the next stratum. A line runs level beyond its ends, and may step vertically."""

    top: Line
    c: float
    phi: float
    gamma: float
    r_u: float = 0.0


@dataclass(frozen=True)
class Load:
    """Forces for a metre run, spread from `start` to `end`. `horizontal` acts at the level y, the way of sliding.

    A `live` vertical load counts only where it drives.
    """

    start: float
    end: float
    vertical: float = 0.0
    horizontal: float = 0.0
    y: float = 0.0
    live: bool = False


@dataclass(frozen=True)
class Layer:
    """Level reinforcement. Each metre beyond `slack` grips with `bond` + `bond_per_depth` × its depth."""

    y: float
    start: float
    end: float
    strength: float
    bond: float | None = None
    bond_per_depth: float = 0.0
    anchor: float = 0.0
    slack: float = 0.0


@dataclass(frozen=True)
class Model:
    """The first stratum's top is the ground. No circle passes below `base`, or right of `right_end`."""

    strata: tuple[Stratum, ...]
    base: float
    water: Line | None = None
    gamma_w: float = 9.81
    loads: tuple[Load, ...] = ()
    layers: tuple[Layer, ...] = ()
    active_reinforcement: bool = False
    k_h: float = 0.0
    crack_depth: float = 0.0
    crack_is_wet: bool = False
    minimum_depth: float = 0.0
    right_end: float = np.inf
    slices: int = 50
    #: The search starts from no edge of a load beyond this.
    focus: float = ENDLESS
    #: How many of the ground's tallest rises get a closer look.
    steps: int = 3
    #: A circle that ends left of this misses the wall.
    must_reach: float = -np.inf

    @cached_property
    def tops(self) -> list[tuple[Array, Array]]:
        return [columns(stratum.top) for stratum in self.strata]

    @property
    def ground(self) -> tuple[Array, Array]:
        return self.tops[0]

    @cached_property
    def breaks(self) -> list[float]:
        """Where a slice's edge should fall: at the ground's sharpest corners, and where a stratum steps."""
        xs, ys = self.ground
        angles = np.concatenate([[0], np.arctan2(np.diff(ys), np.diff(xs)), [0]])
        turns = dict.fromkeys((float(x) for xs, _ in self.tops[1:] for x in xs[1:][np.diff(xs) == 0]), 0.1)
        for x, turn in zip(xs, np.abs(np.diff(angles)), strict=True):
            if turn > 0.01:
                turns[float(x)] = float(turn)
        return sorted(sorted(turns, key=lambda x: -turns[x])[: 3 * self.steps + 1])


def columns(line: Line) -> tuple[Array, Array]:
    xs, ys = np.array(line, dtype=np.float64).T
    return xs.copy(), ys.copy()
