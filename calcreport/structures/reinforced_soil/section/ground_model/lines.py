"""Lines across a section. Each runs level beyond its ends, and may step vertically."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import ENDLESS, Line, columns, lower_of

#: Above all ground, and below it. A region whose bottom is the first has no thickness.
SKY: Line = ((0.0, ENDLESS), (1.0, ENDLESS))
DEPTHS: Line = ((0.0, -ENDLESS), (1.0, -ENDLESS))


def level(y: float) -> Line:
    return (0.0, y), (1.0, y)


def level_at(line: Line, x: float) -> float:
    return float(np.interp(x, *columns(line)))


def lower(first: Line, second: Line) -> Line:
    return _points(*lower_of(columns(first), columns(second)))


def upper(first: Line, second: Line) -> Line:
    def flipped(line: Line) -> Line:
        return tuple((x, -y) for x, y in line)

    return flipped(lower(flipped(first), flipped(second)))


def spliced(left: Line, right: Line, x: float) -> Line:
    """One line as far as x, and the other beyond."""
    joint = (x, round(level_at(left, x - 1e-10), 8)), (x, round(level_at(right, x + 1e-10), 8))
    points = [*(point for point in left if point[0] < x), *joint, *(point for point in right if point[0] > x)]
    return tuple(point for at, point in enumerate(points) if not at or point != points[at - 1])


def _points(xs: Array, ys: Array) -> Line:
    return tuple(zip(xs.tolist(), ys.tolist(), strict=True))
