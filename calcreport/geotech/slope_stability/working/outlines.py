"""The outlines of strata within the edges of a picture."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from calcreport.engine.figures import Point
from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import lower_of

Columns = tuple[Array, Array]


def outlines_of(
    boundaries: Sequence[Columns], left: float, right: float, floor: float
) -> dict[int, tuple[list[Point], Point]]:
    """Each stratum that shows: its outline, and where it is thickest, near the right."""
    lines = [*(above(line, floor) for line in boundaries), (np.array([left]), np.array([floor]))]
    xs, soils = np.linspace(right, left, 41)[1:-1], {}
    for index, (top, bottom) in enumerate(pairwise(lines)):
        high, low = np.interp(xs, *top), np.interp(xs, *bottom)
        if (high - low).max() > 1e-6:
            thick = np.flatnonzero(high - low > 0.9 * (high - low).max())
            at = thick[0] if thick[0] == 0 else thick[len(thick) // 2]
            outline = [*within(top, left, right), *within(bottom, left, right)[::-1]]
            soils[index] = outline, (float(xs[at]), float(high[at] + low[at]) / 2)
    return soils


def above(line: Columns, floor: float) -> Columns:
    if line[1].min() >= floor:
        return line
    xs, depths = lower_of((line[0], -line[1]), (line[0][:1], np.array([-floor])))
    return xs, -depths


def within(line: Columns, left: float, right: float) -> list[Point]:
    return [
        (left, float(np.interp(left, *line))),
        *((float(x), float(y)) for x, y in zip(*line, strict=True) if left < x < right),
        (right, float(np.interp(right - 1e-9, *line))),
    ]
