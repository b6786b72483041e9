"""A cross-section as the solvers see it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from calcreport.engine.operations import Array

Mask = NDArray[np.bool_]
Index = NDArray[np.intp]
Line = tuple[tuple[float, float], ...]

#: Where a surcharge with no end is taken to stop.
ENDLESS = 1e5
#: Nearer than this, in metres, two lines touch.
TOUCHING = 1e-3
#: A search compares numbers to so many decimals. The last bits differ between processors, and would send it elsewhere.
STEADY = 6

_MOST_CORNERS = 48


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
class Block:
    """A wall's reinforced fill, from the back of its facing at the pad. Other tiers lie beyond `front` and `end`."""

    x: float
    y: float
    top: float
    length: float
    lean: float = 0.0
    front: float = -ENDLESS
    end: float = ENDLESS

    def back_at(self, y: Array | float) -> Array:
        return np.asarray(np.minimum(self.x + self.length + self.lean * (np.minimum(y, self.top) - self.y), self.end))

    def holds(self, x: Array, y: Array) -> Mask:
        """For each row of points along a surface, from the left, whether it is a slide inside this block."""
        within = ((y >= self.y - TOUCHING) & (x < self.back_at(y) + TOUCHING)).all(axis=1)
        return np.asarray(within & (x[:, 0] > self.front) & (y[:, 0] <= self.top + TOUCHING))


@dataclass(frozen=True)
class Model:
    """The first stratum's top is the ground. No circle passes below `base`."""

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
    #: The x of the top of a face at the back. Slides may pass under that wall, but none goes toward it.
    far_side: float = np.inf
    slices: int = 50
    #: The search starts from no edge of a load beyond this.
    focus: float = ENDLESS
    #: How many of the ground's tallest rises get a closer look.
    steps: int = 3
    #: A circle that ends left of this misses the wall.
    must_reach: float = -np.inf
    #: Of a wall, from the lowest tier.
    blocks: tuple[Block, ...] = ()
    #: The least factor of safety that is asked.
    required: float = 1.3
    #: The x of the top of the face. A surface of any shape that starts behind it is a footing's own failure.
    crest: float = np.inf

    @cached_property
    def tops(self) -> list[tuple[Array, Array]]:
        return [columns(stratum.top) for stratum in self.strata]

    @property
    def ground(self) -> tuple[Array, Array]:
        return self.tops[0]

    @cached_property
    def sloping(self) -> Index:
        """The stretches of the ground that are not level, short of any face at the back."""
        xs, ys = self.ground
        return np.flatnonzero((np.diff(ys) != 0) & (xs[:-1] < self.far_side - TOUCHING))

    @property
    def height(self) -> float:
        """From the lowest ground to the highest, short of any face at the back."""
        xs, ys = self.ground
        return float(np.ptp(ys[: np.searchsorted(xs, self.far_side - TOUCHING) + 1]))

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

    @cached_property
    def layer_table(self) -> Array:
        """A row for each field of `Layer`. One that is fully anchored has an endless bond."""
        rows = [[1e30 if number is None else number for number in vars(layer).values()] for layer in self.layers]
        return np.array(rows, dtype=np.float64).reshape(-1, 8).T.copy()

    @cached_property
    def boundaries(self) -> list[tuple[Array, Array]]:
        """The top of each stratum, cut off by those before it."""
        lines = [self.ground]
        for line in self.tops[1:]:
            lines.append(lower_of(lines[-1], line))
        return lines

    @cached_property
    def corners(self) -> Array:
        """Where a surface of any shape has edges of slices: the sharpest corners of any line, and ends of loads."""
        turns = {x: 0.2 for load in self.loads for x in (load.start, load.end) if abs(x) < ENDLESS}
        for weight, (xs, ys) in [*((1, line) for line in self.boundaries[1:]), (100, self.ground)]:
            for x, turn in zip(xs.tolist(), np.abs(turns_of(xs, ys)) * weight, strict=True):
                turns[x] = max(turns.get(x, 0), turn)
        turns = dict.fromkeys((x for x, _ in self.water or ()), 0.01) | turns
        return np.sort(sorted((x for x in turns if turns[x] > 1e-6), key=lambda x: -turns[x])[:_MOST_CORNERS])

    def seen_from(self, frame: "Viewpoint | None") -> "Model":
        """Of a model with no wall in it."""
        if frame is None:
            return self

        def line(points: Line) -> Line:
            return tuple(frame.of(*point) for point in points[:: frame.way])

        def span(one: Load | Layer) -> dict[str, float]:
            (start, y), (end, _) = line(((one.start, one.y), (one.end, one.y)))
            return {"start": start, "end": end, "y": y}

        return replace(
            self,
            strata=tuple(replace(stratum, top=line(stratum.top)) for stratum in self.strata),
            base=frame.of(0, self.base)[1],
            water=self.water and line(self.water),
            loads=tuple(replace(load, **span(load)) for load in self.loads),  # type: ignore[arg-type]
            layers=tuple(replace(layer, **span(layer)) for layer in self.layers),
        )


@dataclass(frozen=True)
class Viewpoint:
    """An origin, and −1 where x is reversed."""

    x: float = 0.0
    y: float = 0.0
    way: int = 1

    def of(self, x: float, y: float) -> tuple[float, float]:
        # Rounded, so that one slope is the same numbers from whatever origin it was typed.
        return round(self.way * (x - self.x), 8) + 0.0, round(y - self.y, 8) + 0.0

    def back(self, x: Array, y: Array) -> tuple[Array, Array]:
        return self.x + self.way * x, self.y + y


def viewpoints_of(ground: Line) -> tuple[Viewpoint, ...]:
    """From the toe of the first rise, for each way in which the ground rises; both where it is level."""
    found = []
    for way in (1, -1):
        rises = [(after[1] - before[1], before) for before, after in pairwise(ground[::way]) if after[1] > before[1]]
        toe = rises[0][1] if rises else ground[::way][0]
        found.append((round(sum(rise for rise, _ in rises), 6), Viewpoint(*toe, way)))
    found.sort(key=lambda one: -one[0])
    return tuple(frame for rise, frame in found if rise or not found[0][0])


def turns_of(xs: Array, ys: Array) -> Array:
    """The angle by which a line turns upward at each point. It runs level beyond its ends."""
    return np.asarray(np.diff(np.arctan2(np.diff(ys), np.diff(xs)), prepend=0, append=0))


def either_side(xs: Array, line: tuple[Array, Array]) -> Array:
    """The levels of a line just left and just right of each x, in one row."""
    return np.asarray(np.interp((xs[:, None] + [-1e-10, 1e-10]).ravel(), *line))


def lower_of(first: tuple[Array, Array], second: tuple[Array, Array]) -> tuple[Array, Array]:
    xs = np.union1d(first[0], second[0])
    gap = either_side(xs, first) - either_side(xs, second)
    before, after = gap[1:-1:2], gap[2::2]
    at = np.flatnonzero((before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > 1e-7))
    xs = np.union1d(xs, xs[at] + np.diff(xs)[at] * before[at] / (before[at] - after[at]))
    xs, ys = xs.repeat(2), np.minimum(either_side(xs, first), either_side(xs, second))
    distinct = np.r_[True, (np.diff(xs) > 0) | (np.abs(np.diff(ys)) > 1e-7)]
    xs, ys = xs[distinct], ys[distinct]
    bends = np.abs(turns_of(xs, ys)) > 1e-7
    bends[[0, -1]] = True
    return xs[bends], ys[bends]


def columns(line: Line) -> tuple[Array, Array]:
    xs, ys = np.array(line, dtype=np.float64).T
    return xs.copy(), ys.copy()
