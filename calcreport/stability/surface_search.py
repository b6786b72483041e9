"""The search for the least surface of any shape that slides to the left, by Spencer's method.

The best seeds of each family descend together. In each round every one tries a set of moves both ways, and then the
sum of those that helped. The survivors get more vertices. A narrow pass is searched again, more closely. Nothing is
random.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from calcreport.engine.operations import Array
from calcreport.stability import spencer
from calcreport.stability.circle_search import spread_out
from calcreport.stability.model import Line, Mask, Model, columns
from calcreport.stability.moves import moves_of, steps_of
from calcreport.stability.path import GroundPath
from calcreport.stability.seeds import VERTICES, seeds, span_of
from calcreport.stability.slide import Slide
from calcreport.stability.surface_slices import SurfaceSlices
from calcreport.stability.surfaces import Surfaces, on_the_ground, respaced, shapes_of


@dataclass(frozen=True)
class _Stage:
    vertices: int
    starts: int
    #: Further starts, among the surfaces that have no solution.
    held: int
    most_rounds: int
    #: The first stride, as a share of a surface's length.
    stride: float
    #: A start goes on only within this ratio of the best.
    within: float
    is_kept: bool = True


@dataclass(frozen=True)
class Effort:
    stages: tuple[_Stage, ...]
    #: Along each seam, for its seeds.
    stations: int
    #: How many seeds of each family may start.
    picks: int
    #: A descent ends once three rounds have left F above this share of what it was.
    settled: float = 0.9993


USUAL = Effort(
    (
        _Stage(VERTICES, 8, 2, 4, 0.05, 1.6, False),
        _Stage(VERTICES, 4, 2, 5, 0.03, 1.15),
        _Stage(12, 2, 1, 16, 0.012, 1.04),
    ),
    stations=8,
    picks=2,
)
# It leaves the fallback alone: that is on the safe side already, and a long search finds only its quirks.
CLOSER = Effort(
    (
        _Stage(VERTICES, 18, 0, 8, 0.06, 3, False),
        _Stage(VERTICES, 10, 0, 8, 0.04, 1.4),
        _Stage(12, 4, 0, 14, 0.02, 1.06),
    ),
    stations=16,
    picks=4,
)
#: A pass by less than this ratio is searched again. The usual search has been seen too high by nearly as much.
NEAR_THE_LIMIT = 1.06
_REACHES = np.array([0.15, 0.3, 0.5, 0.75, 1.1, 1.6])
_CHUNK, _MOST_NEAR = 600, 10
# How far the search may go beyond the slope, in widths of it.
_WIDEST = 4
# For Spencer's estimate. The steeper ones bring back a descent that has ended where there is no solution.
_PRICES = (6, 20, 80)


@dataclass(frozen=True)
class Found:
    #: Where the starts ended, from the least F.
    slides: list[Slide]
    tried: int
    #: True where the least is so wide that a wider one may be less.
    on_boundary: bool
    #: Seeds, unlike one another, that fall short or nearly do. A design learns from them.
    near: Surfaces
    #: True where it ended early.
    is_ample: bool = False
    #: True where the usual search passed narrowly, and a closer one was made.
    is_close: bool = False


@dataclass(frozen=True)
class _Starts:
    shapes: Array
    F: Array
    #: Those that had no solution. They descend by the fallback, whether or not they come to have one, since a
    #: search that could choose between the two methods would seek out the shapes that defeat the stricter.
    held: Mask

    def __getitem__(self, rows: list[int]) -> "_Starts":
        return _Starts(self.shapes[rows], self.F[rows], self.held[rows])


@lru_cache(maxsize=8)
def search_surfaces(model: Model, start: Line | None = None, enough: float = np.inf) -> Found:
    """From the usual seeds, or only from one `start`. It ends early, with no slides, if its first F is `enough`."""
    found = Descent(model, USUAL).run(start, enough)
    if start or not found.slides or not 1 <= found.slides[0].F / model.required < NEAR_THE_LIMIT:
        return found
    closer = Descent(model, CLOSER).run()
    slides = sorted([*found.slides, *(slide for slide in closer.slides if slide.balanced)], key=lambda slide: slide.F)
    least = found if slides[0] is found.slides[0] else closer
    return replace(least, slides=slides, tried=found.tried + closer.tried, near=found.near, is_close=True)


class Descent:
    def __init__(self, model: Model, effort: Effort) -> None:
        self.model, self.path, self.effort = model, GroundPath(model), effort
        self.tried, self.price = 0, _PRICES[0]
        low, high = span_of(model)
        self.limits = low - _WIDEST * (high - low), high + _WIDEST * (high - low)

    def run(self, start: Line | None = None, enough: float = np.inf) -> Found:
        families = (
            [shapes_of(self.path, *(axis[None] for axis in respaced(*columns(start), VERTICES)))]
            if start
            else list(seeds(self.path, self.effort.stations))
        )
        (starts, near), ended = self._seeds(families), list[Slide]()
        for stage in self.effort.stages:
            if not len(starts.F):
                break
            surfaces = on_the_ground(self.path, starts.shapes)[0]
            going = self._survivors(starts, surfaces, stage)
            shapes = np.stack([self._respaced(starts.shapes[at], surfaces[[at]], stage.vertices) for at in going])
            starts = self._descend(shapes, starts.held[going], stage)
            starts = starts[np.flatnonzero(np.isfinite(starts.F)).tolist()]
            if not stage.is_kept and len(starts.F) and starts.F.min() > enough:
                return Found([], self.tried, False, near, is_ample=True)
            if stage.is_kept and len(starts.F):
                ended += self._solved(on_the_ground(self.path, starts.shapes)[0])
        for price in _PRICES[1:]:
            if not len(starts.F) or starts.F.min() > 0.985 * min((slide.F for slide in ended), default=np.inf):
                break
            self.price = price
            starts = self._descend(starts.shapes, starts.held, self.effort.stages[-1])
            ended += self._solved(on_the_ground(self.path, starts.shapes[np.isfinite(starts.F)])[0])
        ended.sort(key=lambda slide: slide.F)
        widest = (self.limits[1] - self.limits[0]) / 3
        return Found(ended, self.tried, bool(ended and np.ptp(ended[0].slices.edges) > widest), near)

    def _solved(self, surfaces: Surfaces) -> list[Slide]:
        slides = [Slide.of(SurfaceSlices(self.model, surfaces[[at]])) for at in range(len(surfaces))]
        return [slide for slide in slides if np.isfinite(slide.F)]

    def _seeds(self, families: list[Array]) -> tuple[_Starts, Surfaces]:
        """The best few of each family, with the best of those that have no solution; and those that are `near`."""
        shapes, F, held = self._try(np.concatenate([np.zeros((0, VERTICES, 2)), *families]))
        surfaces, picks, first = on_the_ground(self.path, shapes)[0], [], 0
        for family in families:
            rows = np.arange(first, first := first + len(family))
            for kind, count in ((False, self.effort.picks), (True, 1)):
                like = np.where(held[rows] == kind, F[rows], np.inf)
                picks += rows[self._unlike(surfaces[rows], like, count, 0.12)].tolist()
        near = self._unlike(surfaces, np.where(F < 1.05 * self.model.required, F, np.inf), _MOST_NEAR, 0.15)
        return _Starts(shapes, F, held)[picks], surfaces[near]

    def _survivors(self, starts: _Starts, surfaces: Surfaces, stage: _Stage) -> list[int]:
        least = starts.F[~starts.held].min(initial=np.inf)
        free = np.where(~starts.held & (starts.F <= stage.within * least), starts.F, np.inf)
        held = np.where(starts.held & (starts.F <= stage.within**0.5 * least), starts.F, np.inf)
        return self._unlike(surfaces, free, stage.starts) + self._unlike(surfaces, held, stage.held)

    @staticmethod
    def _unlike(surfaces: Surfaces, F: Array, count: int, apart: float = 0.02) -> list[int]:
        if not np.isfinite(F).any():
            return []
        marks = np.c_[surfaces.left, surfaces.y[:, 0], surfaces.right, surfaces.y.min(axis=1)]
        best = F.argmin()
        return spread_out(marks, F, apart * (marks[best, 2] - marks[best, 0]) * np.array([1, 0.3, 1, 0.1]), count)

    @staticmethod
    def _respaced(shape: Array, surface: Surfaces, count: int) -> Array:
        new = np.stack(respaced(surface.x[0], surface.y[0], count), axis=1)
        new[[0, -1], 0] = shape[[0, -1], 0]
        return new

    def _try(self, shapes: Array, held: Mask | None = None) -> tuple[Array, Array, Mask]:
        """The shapes as they were made concave; F, which is infinite for one that cannot slide; and which fell back."""
        surfaces, kept = on_the_ground(self.path, shapes)
        kept &= (surfaces.left > self.limits[0]) & (surfaces.right < self.limits[1])
        shapes[:, :, 1], F, rows = surfaces.y, np.full(len(shapes), np.inf), np.flatnonzero(kept)
        fell_back = np.zeros(len(shapes), dtype=bool)
        for first in range(0, len(rows), _CHUNK):
            chunk = rows[first : first + _CHUNK]
            slices = SurfaceSlices(self.model, surfaces[chunk])
            solved = spencer.estimate(slices, None if held is None else held[chunk], self.price)
            sound = solved.least_m > spencer.LEAST_DIVISOR
            if self.model.minimum_depth:
                sound &= slices.thickness() >= self.model.minimum_depth
            F[chunk], fell_back[chunk] = np.where(sound, solved.F, np.inf), ~solved.balanced
        self.tried += len(rows)
        return shapes, F, fell_back

    def _descend(self, shapes: Array, held: Mask, stage: _Stage) -> _Starts:
        shapes, F, _ = self._try(shapes, held)
        surfaces, rows = on_the_ground(self.path, shapes)[0], np.arange(len(F))
        stride = stage.stride * np.hypot(surfaces.right - surfaces.left, surfaces.y[:, -1] - surfaces.y[:, 0])
        past, factors, strides = [shapes, shapes], [F], None
        for _ in range(stage.most_rounds):
            moves = moves_of(self.path, shapes)
            if strides is None:
                strides = stride[:, None] * np.ones(moves.shape[:2])
            moves *= strides[:, :, None, None]
            probes, found = self._try_each(shapes[:, None] + np.concatenate([moves, -moves], axis=1), held)
            steps = steps_of(F[:, None], *np.split(found, 2, axis=1))
            summed = np.einsum("ij,ijkl->ikl", steps, moves)[:, None]
            onward = (shapes - past[-2])[:, None]
            reach = _REACHES[:, None, None]
            leaps = np.concatenate(
                [reach * summed, reach * onward, 0.3 * summed + reach * onward, reach * (summed + onward)], axis=1
            )
            leaps, landed = self._try_each(shapes[:, None] + leaps, held)
            options, values = np.concatenate([shapes[:, None], probes, leaps], axis=1), np.c_[F, found, landed]
            best = values.argmin(axis=1)
            past.append(shapes)
            shapes, F = options[rows, best], values[rows, best]
            strides = strides * np.clip(1.2 * np.abs(steps), 0.45, 1.5)
            factors.append(F)
            # Only those that may yet be the least keep it going.
            if len(factors) > 4 and not ((F < self.effort.settled * factors[-4]) & (F < 1.02 * F.min())).any():
                break
        return _Starts(shapes, F, held)

    def _try_each(self, shapes: Array, held: Mask) -> tuple[Array, Array]:
        """For (start, trial, vertex, 2)."""
        made, F, _ = self._try(shapes.reshape(-1, *shapes.shape[2:]), held.repeat(shapes.shape[1]))
        return made.reshape(shapes.shape), F.reshape(shapes.shape[:2])
