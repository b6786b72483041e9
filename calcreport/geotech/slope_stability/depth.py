"""Which slides of a wall are global, and which of those are deep."""

from typing import Protocol

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import TOUCHING, Mask, Model


class Shapes(Protocol):
    @property
    def left(self) -> Array: ...
    @property
    def right(self) -> Array: ...
    def level_at(self, x: Array) -> Array: ...


def is_internal(model: Model, x: Array, y: Array) -> Mask:
    """For each row of points along a surface."""
    inside = np.zeros(len(x), dtype=bool)
    for block in model.blocks:
        inside |= block.holds(x, y)
    return inside


def is_deep(model: Model, shapes: Shapes) -> Mask:
    """Whether each passes under the lowest pad. None does where there is no wall."""
    if not model.blocks:
        return np.zeros(len(shapes.left), dtype=bool)
    pad = model.blocks[0]
    level = shapes.level_at(np.full((len(shapes.left), 1), pad.x))[:, 0]
    return np.asarray((shapes.left < pad.x) & (shapes.right > pad.x) & (level < pad.y - TOUCHING))
