"""The search for the critical circle: a grid over both ends and the bulge, then a closer look at the best few.

Nothing is random, so a model gives the same circle on every run.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability.bishop import factors_of_safety
from calcreport.stability.circles import Circles, GroundPath
from calcreport.stability.model import Model

UNCONVERGED = "does not converge"

_STATIONS, _MOST_CORNERS = 30, 30
_BULGES = np.array([0.03, 0.15, 0.3, 0.45, 0.6, 0.75, 0.88, 1.0])
_STARTS, _ROUNDS, _CLOUD, _SHRINK = 8, 16, 96, 0.68
_MOST_WIDENINGS = 4


@dataclass(frozen=True)
class Search:
    """`trials` has a row of centre x, centre y, radius, left, right and F for each circle that was solved."""

    critical: Circles | None
    F: float
    trials: Array
    rejected: dict[str, int]
    widenings: int
    on_boundary: bool


@lru_cache(maxsize=8)
def search(model: Model) -> Search:
    searcher = _Searcher(model)
    for widenings in range(_MOST_WIDENINGS + 1):
        if not (on_boundary := searcher.run(1.5 * 2**widenings)):
            break
    trials = np.concatenate(searcher.trials)
    if not len(trials):
        return Search(None, np.nan, trials, dict(searcher.rejected), widenings, False)
    *circle, F = trials[np.argmin(trials[:, 5])]
    return Search(
        Circles(*(np.array([number]) for number in circle)),
        float(F),
        trials,
        dict(searcher.rejected),
        widenings,
        on_boundary,
    )


class _Searcher:
    def __init__(self, model: Model) -> None:
        self.model, self.path = model, GroundPath(model)
        self.trials: list[Array] = []
        self.rejected: Counter[str] = Counter()
        self.least = np.inf
        self.corners = self._corners()
        ys = model.ground[1]
        self.size = max(
            float(ys.max() - ys.min()), (self.corners[-1] - self.corners[0]) / 4, 2 * model.minimum_depth, 1.0
        )

    def run(self, reach: float) -> bool:
        """Search to `reach` heights beyond the slope. True if a better circle may lie outside."""
        end = (
            np.interp(self.model.right_end, self.path.xs, self.path.s) if np.isfinite(self.model.right_end) else np.inf
        )
        low, high = self.corners[0] - reach * self.size, min(self.corners[-1] + reach * self.size, end)
        stations = np.unique(np.r_[np.linspace(low, high, _STATIONS), self._close_stations()].clip(low, high).round(9))
        first, last = (stations[index] for index in np.triu_indices(len(stations), 1))
        grid = np.column_stack([first.repeat(len(_BULGES)), last.repeat(len(_BULGES)), np.tile(_BULGES, len(first))])
        spacing = (high - low) / _STATIONS
        best, F = _spread_out(grid, self._try(grid), np.array([1.1 * spacing, 1.1 * spacing, 0.35]))
        if not len(best):
            return True
        radius, rows = np.tile([spacing, spacing, 0.2], (len(best), 1)), np.arange(len(best))
        for round in range(_ROUNDS):
            cloud = np.clip(best[:, None] + radius[:, None] * _cloud(round), [low, low, 0.005], [high, high, 1])
            found = self._try(cloud.reshape(-1, 3)).reshape(len(best), -1)
            pick = found.argmin(axis=1)
            gained = found[rows, pick] < F
            # While a start is still travelling, it keeps its stride.
            travelling = (
                gained
                & (np.abs((cloud[rows, pick] - best) / radius).max(axis=1) > 0.7)
                & (found[rows, pick] < 0.998 * F)
            )
            best, F = np.where(gained[:, None], cloud[rows, pick], best), np.minimum(F, found[rows, pick])
            radius *= np.where(travelling, 1, _SHRINK)[:, None]
        winner, improved = best[np.argmin(F)], F.min() < 0.9995 * self.least
        self.least = min(self.least, F.min())
        return bool(improved and (winner[0] < low + spacing or (winner[1] > high - spacing and high < end)))

    def _try(self, trials: Array) -> Array:
        """F for each row of (first, last, bulge); infinite for those rejected."""
        circles, faults = self.path.circles(*trials.T)
        kept = np.ones(len(trials), dtype=bool)
        for reason, mask in faults.items():
            self.rejected[reason] += int((mask & kept).sum())
            kept &= ~mask
        circles = circles[kept]
        F = factors_of_safety(self.model, circles)
        self.rejected["has nothing to drive it"] += int(np.isinf(F).sum())
        self.rejected[UNCONVERGED] += int(np.isnan(F).sum())
        self.trials.append(
            np.column_stack([circles.x, circles.y, circles.radius, circles.left, circles.right, F])[np.isfinite(F)]
        )
        results = np.full(len(trials), np.inf)
        results[kept] = np.nan_to_num(F, nan=np.inf, posinf=np.inf)
        return results

    def _corners(self) -> list[float]:
        """By s: where the ground is not level, and the edges of loads that end near there."""
        path = self.path
        sloping = np.flatnonzero(np.diff(path.ys))
        corners = {*path.s[sloping], *path.s[sloping + 1]}
        edges = [x for load in self.model.loads for x in (load.start, load.end) if abs(x) < self.model.focus]
        corners |= set(np.interp(edges, path.xs, path.s))
        return sorted(map(float, corners)) or [0.0, float(path.s[-2])]

    def _close_stations(self) -> Array:
        """The corners, a finer grid over the slope itself, and the face just above each layer."""
        corners, path = np.array(self.corners), self.path
        chosen = corners[np.unique(np.linspace(0, len(corners) - 1, _MOST_CORNERS).round().astype(int))]
        tallest = np.argsort(-np.abs(np.diff(path.ys)))[: self.model.steps]
        steep = [index for index in tallest if path.ys[index] != path.ys[index + 1]]
        faces = [np.linspace(path.s[index], path.s[index + 1], 5) for index in steep]
        crossings = [
            path.s[index] + (path.s[index + 1] - path.s[index]) * part
            for index in steep
            for layer in self.model.layers
            if 0 <= (part := (layer.y - path.ys[index]) / (path.ys[index + 1] - path.ys[index])) <= 1
        ]
        return np.concatenate([chosen, *faces, crossings[:: len(crossings) // 24 + 1]])


def _spread_out(grid: Array, F: Array, apart: Array) -> tuple[Array, Array]:
    """The best few trials that are not each other's neighbours."""
    left = F.copy()
    picks: list[int] = []
    while len(picks) < _STARTS and np.isfinite(left.min()):
        picks.append(int(left.argmin()))
        left[(np.abs(grid - grid[picks[-1]]) <= apart).all(axis=1)] = np.inf
    return grid[picks], F[picks]


@lru_cache(maxsize=_ROUNDS)
def _cloud(round: int) -> Array:
    """Evenly scattered offsets in a cube. Some keep one end still, since the least F is often at a corner."""
    steps = 1.2207440846057596 ** -np.arange(1.0, 4.0)
    cloud = 2 * ((0.5 + np.arange(round * _CLOUD, (round + 1) * _CLOUD)[:, None] * steps) % 1) - 1
    cloud[0::4, 0] = 0
    cloud[1::4, 1] = 0
    return np.asarray(cloud)
