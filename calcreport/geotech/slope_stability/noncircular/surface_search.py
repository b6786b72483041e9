"""The search for the critical surface of any shape that slides to the left, by Spencer's method.

The best seeds of each family descend together. In each round every one tries a set of moves both ways, and then the
sum of those that helped. The survivors get more vertices. A narrow pass is searched again, more closely. Nothing is
random, and no choice rests on a number's last bits.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.circle_search import spread_out
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.loading import Cases, Loading
from calcreport.geotech.slope_stability.model import STEADY, TOUCHING, Index, Line, Mask, Model, columns
from calcreport.geotech.slope_stability.noncircular import spencer
from calcreport.geotech.slope_stability.noncircular.moves import moves_of, steps_of
from calcreport.geotech.slope_stability.noncircular.seeds import VERTICES, seeds, span_of
from calcreport.geotech.slope_stability.noncircular.slide import Slide, in_order
from calcreport.geotech.slope_stability.noncircular.surface_slices import FEWEST, SurfaceSlices
from calcreport.geotech.slope_stability.noncircular.surfaces import Surfaces, on_the_ground, respaced, shapes_of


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
    #: The fewest. An early stage can do with few, since edges fall on every corner anyway.
    slices: int = FEWEST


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
        _Stage(VERTICES, 8, 2, 4, 0.05, 1.6, False, slices=9),
        _Stage(VERTICES, 4, 2, 5, 0.03, 1.15, slices=9),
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
_CHUNK, _MOST_NEAR = 1200, 10
# How far the search may go beyond the slope, in widths of it.
_WIDEST = 4
# For Spencer's estimate. The steeper ones bring back a descent that has ended where there is no solution.
_PRICES = (6, 20, 80)


@dataclass(frozen=True)
class Found:
    #: Where the starts ended, from the least F.
    slides: list[Slide]
    tried: int
    #: True where the critical surface is so wide that a wider one may have a lower F.
    on_boundary: bool
    #: Seeds, unlike one another, that fall short or nearly do. A design learns from them.
    near: Surfaces
    #: True where it ended early.
    is_ample: bool = False
    #: True where the usual search passed narrowly, and a closer one was made.
    is_close: bool = False


class _Starts(NamedTuple):
    shapes: Array
    #: Rows of F and θ.
    solved: Array
    #: Those that had no solution. They descend by the fallback, whether or not they come to have one, since a
    #: search that could choose between the two methods would seek out the shapes that defeat the stricter.
    held: Mask
    case: Index

    @property
    def F(self) -> Array:
        return self.solved[:, 0]

    def only(self, rows: list[int] | Index | Mask) -> "_Starts":
        return _Starts(self.shapes[rows], self.solved[rows], self.held[rows], self.case[rows])

    def moved(self, by: Array) -> "_Starts":
        """`by` is (start, trial, vertex, 2)."""
        shapes, count = (self.shapes[:, None] + by).reshape(-1, *by.shape[2:]), by.shape[1]
        return _Starts(shapes, self.solved.repeat(count, axis=0), self.held.repeat(count), self.case.repeat(count))

    def least_of_case(self) -> Array:
        return np.asarray(np.where(self.case == self.case[:, None], self.F, np.inf).min(axis=1, initial=np.inf))


def _joined(*starts: _Starts) -> _Starts:
    return _Starts(*map(np.concatenate, zip(*starts, strict=True)))


@lru_cache(maxsize=8)
def search_surfaces(cases: Cases, start: Line | None = None, enough: float = np.inf) -> list[Found]:
    """For each case, what it would give alone: from the usual seeds, or only from one `start`.

    A case ends early, with no slides, if its first F is `enough`.
    """
    usual = Descent(cases, USUAL).run(start, enough)
    return [found if start else _looked_closer(model, found) for model, found in zip(cases, usual, strict=True)]


def _looked_closer(model: Model, found: Found) -> Found:
    if not found.slides or not 1 <= found.slides[0].F / model.required < NEAR_THE_LIMIT:
        return found
    (closer,) = Descent((model,), CLOSER).run()
    slides = in_order([*found.slides, *(slide for slide in closer.slides if slide.balanced)])
    least = found if slides[0] is found.slides[0] else closer
    return replace(least, slides=slides, tried=found.tried + closer.tried, near=found.near, is_close=True)


class Descent:
    def __init__(self, cases: Cases, effort: Effort) -> None:
        self.cases, self.loading, self.effort = cases, Loading.of(cases), effort
        self.model, self.path = cases[0], GroundPath(cases[0])
        self.tried, self.price = np.zeros(len(cases), dtype=np.intp), _PRICES[0]
        low, high = span_of(self.model)
        self.limits = low - _WIDEST * (high - low), high + _WIDEST * (high - low)
        self.slices = effort.stages[0].slices
        self._ended: list[list[Slide]] = [[] for _ in cases]

    def run(self, start: Line | None = None, enough: float = np.inf) -> list[Found]:
        if start:
            given = shapes_of(self.path, *(axis[None] for axis in respaced(*columns(start), VERTICES)))
            starts, near = self._seeds([[given] for _ in self.cases])
        else:
            starts, near = self._seeds(seeds(self.path, self.cases, self.effort.stations))
        ample: set[int] = set()
        for stage in self.effort.stages:
            if not len(starts.F):
                break
            starts = self._descend(self._survivors(starts, stage), stage)
            if stage.is_kept:
                self._solve(starts)
            else:
                is_ample = starts.least_of_case() > enough
                ample, starts = ample | set(starts.case[is_ample].tolist()), starts.only(~is_ample)
        for self.price in _PRICES[1:]:
            reached = np.array([min((slide.F for slide in ended), default=np.inf) for ended in self._ended])
            starts = starts.only(starts.least_of_case() <= 0.985 * reached[starts.case])
            if not len(starts.F):
                break
            self._solve(starts := self._descend(starts, self.effort.stages[-1]))
        found, widest = [], (self.limits[1] - self.limits[0]) / 3
        for case, ended in enumerate(map(in_order, self._ended)):
            on_boundary = bool(ended and np.ptp(ended[0].slices.edges) > widest)
            found.append(Found(ended, int(self.tried[case]), on_boundary, near[case], case in ample))
        return found

    def _solve(self, starts: _Starts) -> None:
        if not len(starts.F):
            return
        surfaces = on_the_ground(self.path, starts.shapes)[0]
        solved = spencer.solve(SurfaceSlices(self.model, surfaces, loading=self.loading[starts.case]))
        for at, case in enumerate(starts.case.tolist()):
            if np.isfinite(solved.F[at]):
                cut = cache(partial(SurfaceSlices, self.cases[case], surfaces[[at]]))
                self._ended[case].append(Slide.among(solved, at, cut))

    def _seeds(self, families: list[list[Array]]) -> tuple[_Starts, list[Surfaces]]:
        """The best few of each family, with the best of those that have no solution; and those that are `near`."""
        every = [(case, family) for case, own in enumerate(families) for family in own]
        shapes = np.concatenate([np.zeros((0, VERTICES, 2)), *(family for _, family in every)])
        cases = np.array([case for case, family in every for _ in range(len(family))], dtype=np.intp)
        starts = self._try(_Starts(shapes, np.zeros((len(cases), 2)), np.zeros(len(cases), dtype=bool), cases), True)
        surfaces, picks, first = on_the_ground(self.path, starts.shapes)[0], [], 0
        for _, family in every:
            rows = np.arange(first, first := first + len(family))
            for kind, count in ((False, self.effort.picks), (True, 1)):
                like = np.where(starts.held[rows] == kind, starts.F[rows], np.inf)
                picks += rows[_unlike(surfaces[rows], like, count, 0.12)].tolist()
        near = []
        for case, model in enumerate(self.cases):
            short = np.where((cases == case) & (starts.F < 1.05 * model.required), starts.F, np.inf)
            near.append(surfaces[_unlike(surfaces, short, _MOST_NEAR, 0.15)])
        return starts.only(picks), near

    def _survivors(self, starts: _Starts, stage: _Stage) -> _Starts:
        """With the stage's number of vertices."""
        surfaces, going = on_the_ground(self.path, starts.shapes)[0], []
        for case in range(len(self.cases)):
            F = np.where(starts.case == case, starts.F, np.inf)
            least = F[~starts.held].min(initial=np.inf)
            free = np.where(~starts.held & (F <= stage.within * least), F, np.inf)
            held = np.where(starts.held & (F <= stage.within**0.5 * least), F, np.inf)
            going += _unlike(surfaces, free, stage.starts) + _unlike(surfaces, held, stage.held)
        shapes = np.array([respaced(surfaces.x[at], surfaces.y[at], stage.vertices) for at in going])
        shapes = shapes.reshape(-1, 2, stage.vertices).transpose(0, 2, 1).copy()
        shapes[:, [0, -1], 0] = starts.shapes[going][:, [0, -1], 0]
        return starts.only(going)._replace(shapes=shapes)

    def _try(self, trials: _Starts, are_seeds: bool = False) -> _Starts:
        """As they were made concave, and solved. F is infinite for one that cannot slide.

        Each starts from the solution that it comes with. Seeds have none, and are held if they fall back.
        """
        surfaces, kept = on_the_ground(self.path, trials.shapes)
        rows = (kept & (surfaces.left > self.limits[0]) & (surfaces.right < self.limits[1])).nonzero()[0]
        trials.shapes[:, :, 1], found = surfaces.y, np.full(trials.solved.shape, np.inf)
        for first in range(0, len(rows), _CHUNK):
            chunk = rows[first : first + _CHUNK]
            slices = SurfaceSlices(self.model, surfaces[chunk], False, self.slices, self.loading[trials.case[chunk]])
            if are_seeds:
                solved = spencer.estimate(slices, None, self.price)
                trials.held[chunk] = ~solved.balanced
            else:
                solved = spencer.estimate(slices, trials.held[chunk], self.price, trials.solved[chunk])
            sound = (solved.least_m > spencer.LEAST_DIVISOR) & slices.reach(self.model.minimum_depth or TOUCHING)
            found[chunk, 0], found[chunk, 1] = np.where(sound, solved.F, np.inf), solved.theta
        self.tried += np.bincount(trials.case[rows], minlength=len(self.cases))
        return trials._replace(solved=found.round(STEADY))

    def _descend(self, starts: _Starts, stage: _Stage) -> _Starts:
        """Gives those that end with an F."""
        if not len(starts.F):
            return starts
        self.slices = stage.slices
        starts = self._try(starts)
        x, y = self.path.point(starts.shapes[:, [0, -1], 0])
        strides = stage.stride * np.hypot(x[:, 1:] - x[:, :1], y[:, 1:] - y[:, :1] - self.model.crack_depth)
        past, ended = [starts] * 3, []
        for round in range(1, stage.most_rounds + 1):
            starts, steps = self._improved(starts, strides, past[-3] if round > 1 else None)
            strides, past = strides * (1.2 * np.abs(steps)).clip(0.45, 1.5), [*past[-3:], starts]
            if round < 4:
                continue
            # Only those that may yet be the least keep their case going.
            gaining = (starts.F < self.effort.settled * past[-4].F) & (starts.F < 1.02 * starts.least_of_case())
            if not (going := np.bincount(starts.case[gaining], minlength=len(self.cases))[starts.case] > 0).all():
                ended.append(starts.only(~going))
                starts, strides, past = starts.only(going), strides[going], [one.only(going) for one in past]
                if not going.any():
                    break
        starts = _joined(*ended, starts)
        return starts.only(np.isfinite(starts.F))

    def _improved(self, starts: _Starts, strides: Array, earlier: _Starts | None) -> tuple[_Starts, Array]:
        """One round: the best that each start finds, and the step that it took with each move."""
        count, moves = len(starts.F), moves_of(self.path, starts.shapes) * strides[:, :, None, None]
        probes = self._try(starts.moved(np.concatenate([moves, -moves], axis=1)))
        ahead, behind = probes.F.reshape(count, 2, -1).transpose(1, 0, 2)
        steps = steps_of(starts.F[:, None], ahead, behind)
        summed, reach = np.einsum("ij,ijkl->ikl", steps, moves)[:, None], _REACHES[:, None, None]
        ways = [reach * summed]
        if earlier is not None:
            onward = (starts.shapes - earlier.shapes)[:, None]
            ways += [reach * onward, 0.3 * summed + reach * onward, reach * (summed + onward)]
        options = _joined(starts, probes, self._try(starts.moved(np.concatenate(ways, axis=1))))
        groups = np.split(np.arange(len(options.F)), [count, count + len(probes.F)])
        own = np.concatenate([rows.reshape(count, -1) for rows in groups], axis=1)
        return options.only(own[np.arange(count), options.F[own].argmin(axis=1)]), steps


def _unlike(surfaces: Surfaces, F: Array, count: int, apart: float = 0.02) -> list[int]:
    if not np.isfinite(F).any():
        return []
    marks = np.array([surfaces.left, surfaces.y[:, 0], surfaces.right, surfaces.y.min(axis=1)]).T
    best = F.argmin()
    return spread_out(marks, F, apart * (marks[best, 2] - marks[best, 0]) * np.array([1, 0.3, 1, 0.1]), count)
