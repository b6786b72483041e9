"""The drawing of a cross-section. x runs into the fill from the back of the facing at the pad; y is up."""

import math
from collections.abc import Callable

from calcreport.engine.expression import Value
from calcreport.engine.figures import Drawing, Point
from calcreport.engine.roles import SECTION
from calcreport.engine.rounding import printed
from calcreport.structures.reinforced_soil.schema.facings import facing_width
from calcreport.structures.reinforced_soil.section.inputs import Inputs


def equals(value: Value, unit: str = "") -> str:
    return f" = {printed(value)}{unit}"


class Pen:
    """`rise_at` gives the height of the ground above the top of the wall, at a distance behind the face."""

    def __init__(self, given: Inputs, H: float, rise_at: Callable[[float], float]) -> None:
        self.drawing = Drawing("Cross-section, with the failure line dashed", height=125, role=SECTION)
        self.H, self.thick, self.lean = H, facing_width(given.typed.facing), given.facing.lean
        self._rise_at, longest = rise_at, max(layer.L.value for layer in given.layers)
        self.size = max(H, longest)
        #: The x of the top of the face.
        self.face = H * self.lean
        self.front, self.back = -self.thick - 0.25 * self.size, longest + self.face + 0.55 * self.size
        self.lowest = -0.17 * self.size
        #: Where a wall above covers the surface, and whether one at the back leaves no room for labels.
        self.covered: float | None = None
        self.crowded = False
        #: How far the ground is drawn beyond a wall at the back, and where the level ground in front ends.
        self.beyond, self.edge = 0.0, -math.inf
        #: Loads are rows of arrows this tall, each stacked above the last.
        self.row, self.stacked = 0.05 * self.size, 0.0

    def at(self, x: float, y: float) -> Point:
        """A point at x behind the face."""
        return x + y * self.lean, y

    def surface(self, x: float) -> float:
        """The level of the surface, at x behind the top of the face."""
        return self.H + self._rise_at(max(x, 0))

    def arrows(self, start: float, end: float) -> None:
        """A row between two distances from the top of the face."""
        count = min(max(2, round((end - start) / (0.06 * self.size))), 60)
        xs = [start + (end - start) * index / count for index in range(count + 1)]
        tips = [(self.face + x, self.surface(x) + self.stacked) for x in xs]
        for x, y in tips:
            self.drawing.arrow((x, y + self.row), (x, y), "thin")
        self.drawing.line([(x, y + self.row) for x, y in tips], "thin")
        self.stacked += 1.15 * self.row

    def water_level(self, value: Value, y: float, in_front: bool) -> None:
        """Marks the model's line of water, near one end of the figure."""
        end, side = max(self.front, self.edge) if in_front else self.back, self.size / 60
        x = end + (2 if in_front else -2) * side
        self.drawing.polygon([(x, y), (x - side, y + 1.5 * side), (x + side, y + 1.5 * side)])
        shift = (-9, 0) if in_front else (-1, -2.5)
        self.drawing.text((end, y), equals(value, " m"), "end", symbol=value.symbol, shift=shift)
