"""Surfaces that fell short in one trial, tried again on another, which is far quicker than a new search."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.model import Layer, Model
from calcreport.geotech.slope_stability.noncircular import spencer
from calcreport.geotech.slope_stability.noncircular.slide import Slide
from calcreport.geotech.slope_stability.noncircular.surface_slices import SurfaceSlices
from calcreport.geotech.slope_stability.noncircular.surfaces import Surfaces, on_the_ground, respaced, shapes_of

_VERTICES = 12


def outlines(slides: Iterable[Slide], others: Surfaces | None = None) -> Surfaces:
    """Their bases, with like numbers of vertices."""
    bases = [*(slide.outline for slide in slides), *(zip(others.x, others.y, strict=True) if others else ())]
    lines = np.array([respaced(x, y, _VERTICES) for x, y in bases]).reshape(-1, 2, _VERTICES)
    return Surfaces(lines[:, 0], lines[:, 1])


def stretched(surfaces: Surfaces, layers: Sequence[Layer], length: float) -> Surfaces:
    """As they would lie if these layers had another length: what was behind their ends stays behind them."""
    y, start, end = np.array(sorted((layer.y, layer.start, layer.end) for layer in layers)).T
    was = float((end - start).min())
    behind = (surfaces.x - np.interp(surfaces.y, y, start)) / was
    return Surfaces(surfaces.x + (length - was) * behind.clip(0, 1), surfaces.y)


def joined(*surfaces: Surfaces) -> Surfaces:
    return Surfaces(np.concatenate([one.x for one in surfaces]), np.concatenate([one.y for one in surfaces]))


def laid_on(model: Model, surfaces: Surfaces, thinnest: float) -> SurfaceSlices | None:
    """The slices of those that can slide in this model, with their ends on its ground."""
    path = GroundPath(model)
    surfaces, kept = on_the_ground(path, shapes_of(path, surfaces.x, surfaces.y))
    if not kept.any():
        return None
    slices = SurfaceSlices(model, surfaces[kept])
    if (thick := slices.reach(thinnest)).all():
        return slices
    return SurfaceSlices(model, slices.surfaces[thick]) if thick.any() else None


class KnownSurfaces:
    """Of one case. With `stretches`, the trials differ in the length of their layers."""

    def __init__(self, stretches: bool = False) -> None:
        self._stretches = stretches
        self._known: list[tuple[Surfaces, Sequence[Layer]]] = []

    def learn(self, critical: CriticalSurfaces, slides: Sequence[Slide]) -> None:
        self._known.append((outlines(slides), critical.model.layers))

    def refutes(self, model: Model) -> bool:
        """Whether a known surface falls short here too."""
        tried = [surfaces for surfaces, _ in self._known]
        if self._stretches:
            length = min(layer.end - layer.start for layer in model.layers)
            tried += [stretched(surfaces, layers, length) for surfaces, layers in self._known]
        if not tried:
            return False
        slices = laid_on(model, joined(*tried), model.minimum_depth)
        if slices is None:
            return False
        solved = spencer.estimate(slices)
        return bool((solved.balanced & (solved.least_m > spencer.LEAST_DIVISOR) & (solved.F < model.required)).any())


def least_passing(low: int, high: int, refuted: Callable[[int], bool], fails: Callable[[int], bool]) -> int | None:
    """The least step up to `high` at which a slow trial passes, or None. Each failure teaches the quick one more."""
    stride, failed = 1, low - 1
    while low <= high and not refuted(high):
        low = bisect_left(range(high), True, low, key=lambda step: not refuted(step))
        if not fails(low):
            # The last stride may have stepped over some that pass.
            return (
                bisect_left(range(low), True, failed + 1, key=lambda step: not (refuted(step) or fails(step)))
                if stride > 4
                else low
            )
        if low == high:
            break
        # Where the quick trial learns little, the strides grow.
        failed, low, stride = low, min(low + max(stride // 2, 1), high), 2 * stride
    return None
