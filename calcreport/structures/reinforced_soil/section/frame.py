"""A wall's place in a slip model, and what its loads add to that model."""

from collections.abc import Callable
from dataclasses import dataclass, field

from calcreport.engine.expression import Value
from calcreport.geotech.slope_stability.model import ENDLESS
from calcreport.geotech.slope_stability.slip_section import SlipLoad


@dataclass
class Frame:
    """`own` turns a value of that wall into one of the sheet being written."""

    #: The top of the face.
    x: float
    y: float
    own: Callable[[Value], Value]
    #: The acceleration, under earthquake.
    A_m: Value | None
    #: Where a wall above covers its surface.
    end: float = ENDLESS
    loads: list[SlipLoad] = field(default_factory=list)
    geometry: list[Value] = field(default_factory=list)

    def rests_on(self, *values: Value | None) -> None:
        """Values from which positions were measured."""
        self.geometry += [self.own(value) for value in values if value is not None]
