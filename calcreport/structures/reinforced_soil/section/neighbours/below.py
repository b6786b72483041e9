"""A wall below this one."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.structures.reinforced_soil.section.component import Component, FailureLine
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.neighbours.joints import Joint
from calcreport.structures.reinforced_soil.section.pen import Pen


@dataclass(frozen=True)
class WallBelow(Component):
    joint: Joint

    def failure_line(self) -> FailureLine | None:
        D, E_0 = self.joint.D, self.joint.E_0
        if self.joint.case != "iii":
            return None
        return FailureLine(readings.TIER_LINE, lambda own, L, E, H: own(L + D, E + E_0, H + E_0))

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.joint.D)

    def make_room(self, pen: Pen) -> None:
        pen.front = min(pen.front, -self.joint.D.value - self.joint.E_0.value * pen.lean - pen.thick - 0.08 * pen.size)
        pen.lowest = min(pen.lowest, -self.joint.E_0.value - 0.05 * pen.size)
