"""Where the search for a surface of any shape starts: the best circles, and wedges along every seam and layer."""

from collections.abc import Iterator

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.circular.circle_search import rough_circles
from calcreport.geotech.slope_stability.circular.circles import Circles
from calcreport.geotech.slope_stability.depth import is_deep
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.loading import Cases
from calcreport.geotech.slope_stability.model import STEADY, TOUCHING, Layer, Model, lower_of, turns_of
from calcreport.geotech.slope_stability.noncircular.surfaces import shapes_of

VERTICES = 7

_CIRCLES, _MOST_LAYERS = 20, 10
# The slopes of the wedges at the two ends, in degrees.
_EXITS, _SCARPS = (15, 35), (42, 58)

Line = tuple[Array, Array]


def seeds(path: GroundPath, cases: Cases, stations: int) -> list[list[Array]]:
    """For each case, families of shapes as `on_the_ground` takes them. Each family is to have its own best start."""
    wedges = list(_families_of_wedges(path, stations))
    return [[*_circles(path, circles, F), *wedges] for circles, F in rough_circles(cases)]


def _families_of_wedges(path: GroundPath, stations: int) -> Iterator[Array]:
    model = path.model
    low, high = span_of(model)
    far = low - (high - low) / 2, high + 2 * (high - low)
    floor = np.array([0.0]), np.array([model.base])
    for top, bottom in zip(model.boundaries, [*model.boundaries[1:], floor], strict=True):
        # Just inside the stratum, at its bottom, where a seam is at its worst.
        corners, depths = lower_of((bottom[0], -bottom[1]), (floor[0], -floor[1]))
        line = corners, TOUCHING / 2 - depths
        xs = np.union1d(np.linspace(*far, 400), np.r_[line[0], top[0], low, high].clip(*far))
        xs = xs[np.interp(xs, *top) > np.interp(xs, *line)]
        if len(xs) > 1:
            yield _wedges(path, line, _stations(model, line, xs, low, high, stations))
    levels = sorted({layer.y for layer in model.layers})
    chosen = {levels[round(at)] for at in np.linspace(0, len(levels) - 1, min(len(levels), _MOST_LAYERS))}
    if along := [layer for layer in model.layers if layer.y in chosen]:
        yield _along_layers(path, along)


def _circles(path: GroundPath, circles: Circles, F: Array) -> Iterator[Array]:
    """The best few of a rough grid, by Bishop's method: of a wall, the deep and the compound."""
    ends = circles.level_at(np.c_[circles.left, circles.right])
    F = np.where(ends[:, 1] + path.model.crack_depth > ends[:, 0] - TOUCHING, F, np.inf)
    F, deep = np.where(circles.left < path.model.crest + TOUCHING, F, np.inf), is_deep(path.model, circles)
    for kind in (False, True):
        rows = np.flatnonzero((deep == kind) & np.isfinite(F))
        if len(rows):
            rows = rows[np.argsort(F[rows], kind="stable")]
            # The best of all, and the best from each toe.
            toes = np.unique(np.c_[circles.left, ends[:, 0]][rows].round(6), axis=0, return_index=True)[1]
            yield shapes_of(path, *circles[rows[np.union1d(toes, np.arange(len(rows))[:_CIRCLES])]].points(VERTICES))


def span_of(model: Model) -> tuple[float, float]:
    """From before the slope and its loads to behind them."""
    (xs, ys), sloping = model.ground, model.sloping
    marks = [*xs[sloping], *xs[sloping + 1], *(layer.end for layer in model.layers)]
    marks += [x for load in model.loads for x in (load.start, load.end) if abs(x) < model.focus]
    marks = marks or [xs[0], xs[-1]]
    margin = max(model.height, (max(marks) - min(marks)) / 8, (ys.min() - model.base) / 4, 1) / 2
    return min(marks) - margin, max(marks) + margin


def _stations(model: Model, line: Line, xs: Array, low: float, high: float, count: int) -> Array:
    """Among `xs`, where a stratum is present: evenly under the slope, at corners, and a few far along the seam."""
    wanted = np.r_[np.linspace(low, high, count), xs[0], high + (high - low) * np.array([0.3, 0.8, 2])]
    marks = np.r_[model.ground[0], line[0], [block.back_at(block.y) for block in model.blocks]]
    marks = np.unique(marks[(marks > max(xs[0], low)) & (marks < min(xs[-1], high))])
    within = xs[np.linspace(0, len(xs) - 1, 5 * (xs[-1] - xs[0] < high - low)).round().astype(np.intp)]
    return np.union1d(
        xs[np.abs(xs - wanted[:, None]).round(STEADY).argmin(axis=1)], np.r_[marks[:: len(marks) // 6 + 1], within]
    )


def _wedges(path: GroundPath, line: Line, stations: Array) -> Array:
    """Three-part wedges whose middle part follows a line, between any two stations."""
    first, last = (stations[at] for at in np.triu_indices(len(stations), 1))
    x = _between(first, last, line[0][np.argsort(-turns_of(*line).round(STEADY), kind="stable")[:3]])
    exits, scarps = (np.repeat(slopes, len(x)) for slopes in (_EXITS, _SCARPS[::-1]))
    x = np.tile(x, (len(_EXITS), 1))
    return _shapes(path, x, np.interp(x, *line), exits, scarps)


def _along_layers(path: GroundPath, layers: list[Layer]) -> Array:
    """Two-part wedges from the face, just above each layer."""
    rows = []
    for layer in layers:
        lasts = [layer.start + (layer.end - layer.start) * share for share in (0.1, 0.4, 0.7, 1.01)]
        if layer.y > path.ys[0]:
            rows += [((layer.start + last) / 2, last, layer.y, 0, scarp) for scarp in _SCARPS for last in lasts]
        else:
            # A layer below the ground in front needs a third wedge there.
            rows += [(layer.start, last, layer.y, _EXITS[1], _SCARPS[0]) for last in lasts]
    first, last, y, exits, scarps = np.array(rows).T
    x = _between(first, last, np.zeros(0))
    return _shapes(path, x, np.zeros_like(x) + (y[:, None] + TOUCHING / 2), exits, scarps)


def _between(first: Array, last: Array, bends: Array) -> Array:
    """The x of the inner vertices."""
    # Where the line comes out of the ground, the wedge at that end is next to nothing.
    width = (last - first)[:, None]
    first, last = first[:, None] + 0.01 * width, last[:, None] - 0.01 * width
    middle = first + 0.98 * width * np.array([0.25, 0.5, 0.75])
    for at, bend in enumerate(bends):
        middle[:, at] = np.where((bend > first[:, 0] + 0.01) & (bend < last[:, 0] - 0.01), bend, middle[:, at])
    return np.sort(np.c_[first, middle, last], axis=1)


def _shapes(path: GroundPath, x: Array, y: Array, exits: Array, scarps: Array) -> Array:
    # Neither wedge may be flatter than the line that it leaves.
    dips = np.degrees(np.arctan2(np.diff(y), np.diff(x)))
    toe = path.met(x[:, 0], y[:, 0], 180 + np.minimum(-exits, dips[:, 0]))
    crest = path.met(x[:, -1], y[:, -1] + path.model.crack_depth, np.maximum(scarps, dips[:, -1]))
    shapes = np.stack([np.c_[toe, x, crest], np.c_[0 * toe, y, 0 * crest]], axis=2)
    return np.asarray(shapes[np.isfinite(toe + crest)])
