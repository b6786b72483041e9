"""Keeping a closing wall's layers clear of those of the side walls, which they cross at the corners."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.construction import LEAST_FILL
from calcreport.structures.reinforced_soil.design.layouts import course_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import Stacked

# A layer that meets one of a side wall is chosen only where avoiding it would cost more than this many times its price.
_PENALTY = 2.0
# In metres.
_SHIFT = 0.025


def clear_offset(wall: schema.Wall) -> float:
    """How far below whole steps its levels should lie. Courses, and levels that the designer has chosen, stay put."""
    closing, step = wall.cover.closing, course_of(wall)
    if not (closing and closing.crossed) or isinstance(wall.facing, Stacked) or wall.design.level_step:
        return 0.0

    def merit(offset: float) -> tuple[int, float]:
        apart = np.abs((np.array(closing.crossed) + offset + step / 2) % step - step / 2)
        return int((apart > LEAST_FILL - 1e-6).sum()), round(float(apart.min()), 6)

    return max((round(float(offset), 6) for offset in np.arange(0, step - 1e-9, _SHIFT)), key=merit)


def crossing_penalties(wall: schema.Wall, levels: Array) -> Array:
    """By level: what the search multiplies a layer's price by."""
    crossed = np.array(wall.cover.closing.crossed if wall.cover.closing else ())
    return np.where((np.abs(levels[:, None] - crossed) < LEAST_FILL - 1e-6).any(axis=1), _PENALTY, 1.0)
