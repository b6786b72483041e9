"""The search for the critical circle: a grid over both ends and the bulge, then a closer look at the best few.

Nothing is random, so a model gives the same circle on every run.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.bishop import factors_of_safety
from calcreport.geotech.slope_stability.circular.circles import Circles, arcs
from calcreport.geotech.slope_stability.depth import is_deep
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.loading import Cases, Loading
from calcreport.geotech.slope_stability.model import TOUCHING, Index, Mask, Viewpoint

UNCONVERGED = "does not converge"

_STATIONS, _MOST_CORNERS = 30, 30
# In heights beyond the slope.
_REACH = 1.5
_BULGES = np.array([0.03, 0.15, 0.3, 0.45, 0.6, 0.75, 0.88, 1.0])
_ROUGH_BULGES, _ROUGH_SLICES = np.array([0.05, 0.3, 0.6, 0.9]), 14
_STARTS, _CLOUD = 8, 96
# For each round. Close to a critical circle F is smooth, and the cloud can shrink faster.
_SHRINKS = (0.68,) * 10 + (0.5,) * 4
# After each of these rounds, a start must be within this ratio of the best of its kind.
_THINNINGS = {3: 1.12, 6: 1.03, 9: 1.01}
_STARTS_OF_A_KIND, _MOST_WIDENINGS = 4, 4
_DECIMALS = 9


@dataclass(frozen=True)
class Search:
    """`trials` has a row of centre x, centre y, radius, left, right and F for each circle that was solved."""

    trials: Array
    rejected: dict[str, int]
    widenings: int
    on_boundary: bool

    @property
    def circles(self) -> Circles:
        return Circles(*self.trials[:, :5].T)

    def back_from(self, frame: Viewpoint) -> "Search":
        trials = self.trials.copy()
        trials[:, 0], trials[:, 1] = frame.back(trials[:, 0], trials[:, 1])
        trials[:, 3:5] = frame.back(trials[:, 3:5][:, :: frame.way], trials[:, 3:5])[0]
        return replace(self, trials=trials)

    def critical(self, among: Mask | None = None) -> Circles | None:
        F = self.trials[:, 5] if among is None else np.where(among, self.trials[:, 5], np.inf)
        return self.circles[[int(F.argmin())]] if np.isfinite(F).any() else None


@lru_cache(maxsize=8)
def search(cases: Cases) -> list[Search]:
    """For each case, what it would give alone."""
    # A wall's deep circle often comes out beyond the usual reach, and one wide search is quicker than two.
    searcher, first = _Searcher(cases), _REACH * (2 if cases[0].blocks else 1)
    going, widenings = list(range(len(cases))), dict[int, int]()
    for count in range(_MOST_WIDENINGS + 1):
        widenings |= dict.fromkeys(going, count)
        if not (going := searcher.run(first * 2**count, going)):
            break
    return [
        Search(trials, dict(searcher.rejected[case]), widenings[case], case in going and bool(len(trials)))
        for case, trials in enumerate(map(np.concatenate, searcher.trials))
    ]


@lru_cache(maxsize=8)
def rough_circles(cases: Cases) -> list[tuple[Circles, Array]]:
    """For each case, a coarse grid with few slices, and F for each circle: enough to start another search."""
    searcher = _Searcher(tuple(replace(model, slices=_ROUGH_SLICES + 2 * len(model.blocks)) for model in cases))
    corners, size = searcher.corners, searcher.size
    beyond = size * np.array([0.15, 0.4, 0.8, 1.4, 2.5, 4.5])
    close = np.unique(searcher.close_stations(8))
    stations = np.r_[corners[0] - beyond, np.linspace(corners[0], corners[-1], 7), corners[-1] + beyond]
    stations = np.r_[stations, close[np.linspace(0, len(close) - 1, min(len(close), 14)).round().astype(np.intp)]]
    grid = _grid(np.r_[stations, searcher.marks], _ROUGH_BULGES)
    searcher.attempt(grid, np.arange(len(cases))[:, None].repeat(len(grid), axis=1))
    return [(Circles(*trials[:, :5].T), trials[:, 5]) for (trials,) in searcher.trials]


def _grid(stations: Array, bulges: Array) -> Array:
    """Rows of (first, last, bulge)."""
    stations = np.unique(stations.round(9))
    first, last = (stations[index] for index in np.triu_indices(len(stations), 1))
    return np.column_stack([first.repeat(len(bulges)), last.repeat(len(bulges)), np.tile(bulges, len(first))])


class _Searcher:
    def __init__(self, cases: Cases) -> None:
        self.model = model = cases[0]
        self.path, self.loading = GroundPath(model), Loading.of(cases)
        self.trials: list[list[Array]] = [[] for _ in cases]
        self.rejected: list[Counter[str]] = [Counter() for _ in cases]
        #: By case, and by whether it is deep.
        self.least_F = np.full((len(cases), 2), np.inf)
        self.corners = self._corners()
        #: By s: just behind each block, and where a stratum comes out on the slope.
        self.marks = [self.path.above(float(block.back_at(block.top)) + 2 * TOUCHING) for block in model.blocks]
        self.marks += [] if model.blocks else self._outcrops()
        # And the corners of a face at the back.
        self.marks += self.path.s[1:-1][model.ground[0] > model.far_side - TOUCHING][:2].tolist()
        self.size = max(model.height, (self.corners[-1] - self.corners[0]) / 4, 2 * model.minimum_depth, 1.0)

    def run(self, reach: float, cases: list[int]) -> list[int]:
        """Search to `reach` heights beyond the slope. Gives the cases in which a better circle may lie outside."""
        low, high = self._bounds(reach)
        even = np.linspace(low, high, _STATIONS)
        if not self.trials[0]:
            # The first grid is never coarser than that of the usual reach.
            near = np.linspace(*self._bounds(_REACH), _STATIONS)
            even = np.r_[near, even[(even < near[0]) | (even > near[-1])]]
        stations = np.r_[even, self.close_stations(24), self.marks]
        grid = _grid(stations.clip(low, high), _BULGES)
        spacing = (high - low) / _STATIONS
        F, deep = self.attempt(grid, np.array(cases)[:, None].repeat(len(grid), axis=1))
        # A wall's deep circles and its compound ones each have their own starts, and keep to their own kind.
        apart, kinds = np.array([1.1 * spacing, 1.1 * spacing, 0.35]), (False, True) if self.model.blocks else (False,)
        count = _STARTS if len(kinds) == 1 else _STARTS_OF_A_KIND
        picks = [
            (row, at)
            for row in range(len(cases))
            for kind in kinds
            for at in spread_out(grid, np.where(deep == kind, F[row], np.inf), apart, count)
        ]
        if not picks:
            return cases
        row, at = np.array(picks).T
        best, F, deep, case = self._close_in(grid[at], F[row, at], deep[at], np.array(cases)[row], (low, high))
        outside = set(cases) - set(case.tolist())
        for own, kind in set(zip(case.tolist(), deep.astype(int).tolist(), strict=True)):
            at = np.where((case == own) & (deep == kind), F, np.inf).argmin()
            at_the_edge = best[at, 0] < low + spacing or best[at, 1] > high - spacing
            if at_the_edge and F[at] < 0.9995 * self.least_F[own, kind]:
                outside.add(own)
            self.least_F[own, kind] = min(self.least_F[own, kind], F[at])
        return sorted(outside)

    def _close_in(
        self, best: Array, F: Array, deep: Mask, case: Index, bounds: tuple[float, float]
    ) -> tuple[Array, Array, Mask, Index]:
        """Tries shrinking clouds round each start. Gives where the survivors end."""
        (low, high), rows = bounds, np.arange(len(best))
        radius = np.tile([(high - low) / _STATIONS, (high - low) / _STATIONS, 0.2], (len(best), 1))
        least, most = np.array([[low, low, 0.005], [high, high, 1]])
        for round, shrink in enumerate(_SHRINKS):
            cloud = (best[:, None] + radius[:, None] * _cloud(round)).clip(least, most)
            found, its_kind = self.attempt(cloud.reshape(-1, 3), case.repeat(_CLOUD)[None])
            found = np.where(its_kind.reshape(-1, _CLOUD) == deep[:, None], found.reshape(-1, _CLOUD), np.inf)
            pick = found.argmin(axis=1)
            found, there = found[rows, pick], cloud[rows, pick]
            # While a start is still travelling, it keeps its stride.
            travelling = (np.abs((there - best) / radius).max(axis=1) > 0.7) & (found < 0.998 * F)
            best, F = np.where((found < F)[:, None], there, best), np.minimum(F, found)
            radius *= np.where(travelling, 1, shrink)[:, None]
            if round in _THINNINGS:
                # Starts that have met, or that are far behind, go no further.
                rivals = (case == case[:, None]) & (deep == deep[:, None])
                near = F <= _THINNINGS[round] * np.where(rivals, F, np.inf).min(axis=1)
                going = []
                for own in (case == one for one in np.unique(case)):
                    apart = np.r_[radius[own].min(axis=0), 0]
                    going += spread_out(np.c_[best, deep], np.where(near & own, F, np.inf), apart, len(F))
                best, F, deep, case, radius = best[going], F[going], deep[going], case[going], radius[going]
                rows = np.arange(len(going))
        return best, F, deep, case

    def _bounds(self, reach: float) -> tuple[float, float]:
        block = max((block.length for block in self.model.blocks[-1:]), default=0)
        return self.corners[0] - reach * self.size, self.corners[-1] + block + reach * self.size

    def attempt(self, trials: Array, cases: Index) -> tuple[Array, Mask]:
        """Each trial is a row of (first, last, bulge), and a column of `cases`.

        Gives F in each of those cases, which is infinite if it is rejected; and whether it is deep.
        """
        circles, faults = arcs(self.path, *np.ascontiguousarray(trials.T))
        kept = (~np.any(list(faults.values()), axis=0)).nonzero()[0]
        circles, F, deep = circles[kept], np.full(cases.shape, np.inf), np.zeros(len(trials), dtype=bool)
        found = factors_of_safety(self.model, circles, self.loading, cases.take(kept, axis=1))
        # Circles that differ only in their last bits, as at either end of level ground, must tie.
        F[:, kept], deep[kept] = found.round(_DECIMALS), is_deep(self.model, circles)
        self._count(faults | {"has nothing to drive it": np.isinf(F), UNCONVERGED: np.isnan(F)}, cases)
        F[np.isnan(F)] = np.inf
        table = np.array([circles.x, circles.y, circles.radius, circles.left, circles.right, circles.x]).T
        for row, own_F in zip(cases, F, strict=True):
            table[:, 5] = own_F[kept]
            for case in np.bincount(row).nonzero()[0]:
                self.trials[case].append(table[(row[kept] == case) & np.isfinite(table[:, 5])])
        return F, deep

    def _count(self, faults: dict[str, Mask], cases: Index) -> None:
        """Each rejected trial counts once in its case, for the first of its faults."""
        first = np.full(cases.shape, len(faults))
        for place, mask in reversed(list(enumerate(faults.values()))):
            np.copyto(first, place, where=mask)
        counts = np.bincount((first * len(self.trials) + cases).ravel(), minlength=len(faults) * len(self.trials))
        for case, rejected in enumerate(self.rejected):
            rejected.update(dict(zip(faults, counts[case :: len(self.trials)].tolist(), strict=False)))

    def _corners(self) -> list[float]:
        """By s: where the ground is not level, and the edges of loads that end near there."""
        path = self.path
        sloping = self.model.sloping + 1
        corners = {*path.s[sloping], *path.s[sloping + 1]}
        edges = [x for load in self.model.loads for x in (load.start, load.end) if abs(x) < self.model.focus]
        corners |= set(np.interp(edges, path.xs, path.s))
        return sorted(map(float, corners)) or [0.0, float(path.s[-2])]

    def _outcrops(self) -> list[float]:
        x, y = (np.concatenate([[], *(line[axis] for line in self.model.boundaries[1:])]) for axis in (0, 1))
        s = self.path.nearest(x, y)
        on_ground = np.hypot(*(np.array(self.path.point(s)) - [x, y])) < 1e-6
        found = np.unique(s[on_ground & (s > self.corners[0]) & (s < self.corners[-1])].round(7))
        return [float(at) for at in found[:: len(found) // 12 + 1]]

    def close_stations(self, most_layers: int) -> Array:
        """The corners, a finer grid over the slope itself, and the face at each layer."""
        corners, path = np.array(self.corners), self.path
        chosen = corners[np.unique(np.linspace(0, len(corners) - 1, _MOST_CORNERS).round().astype(int))]
        rises = np.abs(np.diff(path.ys)) * (path.xs[:-1] < self.model.far_side - TOUCHING)
        tallest = np.argsort(-rises)[: self.model.steps]
        steep = [index for index in tallest if rises[index]]
        faces = [np.linspace(path.s[index], path.s[index + 1], 5) for index in steep]
        crossings = [
            path.s[index] + (path.s[index + 1] - path.s[index]) * part
            for index in steep
            for layer in self.model.layers
            if 0 <= (part := (layer.y - path.ys[index]) / (path.ys[index + 1] - path.ys[index])) <= 1
        ]
        return np.concatenate([chosen, *faces, crossings[:: len(crossings) // most_layers + 1]])


def spread_out(grid: Array, F: Array, apart: Array | float, count: int) -> list[int]:
    """The best few trials that are not each other's neighbours."""
    left, axes, apart = F.copy(), np.ascontiguousarray(grid.T), np.reshape(apart, (-1, 1))
    picks: list[int] = []
    while len(picks) < count and np.isfinite(left.min(initial=np.inf)):
        picks.append(int(left.argmin()))
        left[(np.abs(axes - axes[:, picks[-1], None]) <= apart).all(axis=0)] = np.inf
    return picks


@lru_cache(maxsize=len(_SHRINKS))
def _cloud(round: int) -> Array:
    """Evenly scattered offsets in a cube. Some keep one end still, since the least F is often at a corner."""
    steps = 1.2207440846057596 ** -np.arange(1.0, 4.0)
    cloud = 2 * ((0.5 + np.arange(round * _CLOUD, (round + 1) * _CLOUD)[:, None] * steps) % 1) - 1
    cloud[0::4, 0] = 0
    cloud[1::4, 1] = 0
    return np.asarray(cloud)
