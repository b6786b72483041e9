"""A slip surface that the user gives: cut off at the ground, or refused with the reason."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.model import TOUCHING, Line, Model, Viewpoint, columns
from calcreport.geotech.slope_stability.noncircular.slide import Slide
from calcreport.geotech.slope_stability.noncircular.surface_slices import SurfaceSlices
from calcreport.geotech.slope_stability.noncircular.surfaces import Surfaces

_SLICES = 30
# An end that stops short of the ground by no more than this, in metres, is taken to reach it.
_SHORT = 0.05


def given_slide(model: Model, points: Line, unit: float = 1.0) -> Slide | str:
    """It slides toward its lower end, or the worse way if they are level. `unit` is the user's, in metres."""
    if isinstance(line := _buried(model, *columns(points), unit), str):
        return line
    rise, slides = line[1][-1] - line[1][0], []
    for way in (1,) if model.blocks else (1, -1) if abs(rise) < TOUCHING else (int(np.sign(rise)),):
        frame = Viewpoint(way=-1) if way < 0 else None
        seen = model.seen_from(frame)
        if (cracked := _cracked(seen, way * line[0][::way], line[1][::way])) is None:
            return "the tension crack is deeper than this surface. Lessen the one or deepen the other"
        slides.append(
            Slide.of(
                SurfaceSlices(seen, Surfaces(*(axis[None] for axis in cracked)), True, _SLICES), frame, any_slope=True
            )
        )
    return min(slides, key=lambda slide: slide.F)


def _buried(model: Model, x: Array, y: Array, unit: float) -> tuple[Array, Array] | str:
    def at(index: int) -> str:
        return f"[{x[index] / unit:g}, {y[index] / unit:g}]"

    path = GroundPath(model)
    if y.min() < model.base - TOUCHING:
        return (
            f"its point {at(int(y.argmin()))} is below firm ground, at {model.base / unit:g}. Raise it, or lower that"
        )
    for end in (0, -1):
        near = path.point(path.nearest(x[[end]], y[[end]]))
        is_crack = y[end] >= y[-1 - end] and _depth(model, x, y, 0)[end] <= model.crack_depth + _SHORT
        if _depth(model, x, y, 0)[end] > 0 and not is_crack and np.hypot(near[0] - x[end], near[1] - y[end]) > _SHORT:
            return f"its end {at(end)} is under the ground. Take it up to the ground line, or through it"
    # An upright end is a crack, which has no strength.
    wide = np.flatnonzero(np.diff(x) > 0)
    x, y = x[wide[0] : wide[-1] + 2], y[wide[0] : wide[-1] + 2]
    if len(upright := np.flatnonzero(np.diff(x) <= 0)):
        return f"it is upright at {at(int(upright[0]))}. Slope it there"
    stretches = _stretches(model, x, y, 0)
    if not stretches:
        return "it does not enter the ground. Give its points in the same axes as the section"
    if len(stretches) > 1:
        return f"it comes out of the ground at x = {stretches[0][1] / unit:.3f}, and goes in again. Give one slide"
    return _between(x, y, *stretches[0])


def _cracked(model: Model, x: Array, y: Array) -> tuple[Array, Array] | None:
    if not model.crack_depth:
        return x, y
    deep = _stretches(model, x, y, model.crack_depth)
    return _between(x, y, x[0], deep[-1][1]) if deep else None


def _depth(model: Model, x: Array, y: Array, side: float) -> Array:
    """Below the ground beside each point; at a step in it, with no side, below the lower ground."""
    if side:
        return np.asarray(np.interp(x + side * 1e-9, *model.ground) - y)
    return np.asarray(np.minimum(_depth(model, x, y, -1), _depth(model, x, y, 1)))


def _stretches(model: Model, x: Array, y: Array, depth: float) -> list[list[float]]:
    """From x to x, over which the surface is more than a depth below the ground."""
    xs = np.union1d(x, model.ground[0].clip(x[0], x[-1]))
    ys, stretches = np.interp(xs, x, y) + depth, list[list[float]]()
    ends = zip(xs, xs[1:], _depth(model, xs, ys, 1), _depth(model, xs, ys, -1)[1:], strict=False)
    for start, end, first, last in ends:
        if max(first, last) > 1e-7:
            crossing = start + (end - start) * first / (first - last) if min(first, last) < -1e-7 else None
            low = start if crossing is None or first > 0 else crossing
            high = end if crossing is None or last > 0 else crossing
            if stretches and low - stretches[-1][1] < 1e-6:
                stretches[-1][1] = high
            else:
                stretches.append([low, high])
    return [stretch for stretch in stretches if stretch[1] - stretch[0] > 20 * TOUCHING]


def _between(x: Array, y: Array, start: float, end: float) -> tuple[Array, Array]:
    kept = np.r_[start, x[(x > start + 1e-5) & (x < end - 1e-5)], end]
    return kept, np.asarray(np.interp(kept, x, y))
