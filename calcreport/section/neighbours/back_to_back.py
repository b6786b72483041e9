"""Two walls so close, back to back, that each relieves the other of some earth pressure."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import factored
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.project import schema
from calcreport.section.forces import Back, Body, Force, Role
from calcreport.section.frame import Frame
from calcreport.section.inputs import Inputs, Soil, optional
from calcreport.section.loads.crust import crust_in_height
from calcreport.section.pen import Pen, equals
from calcreport.section.placed import Placed
from calcreport.soil.earth_pressure import rankine_active


@dataclass(frozen=True)
class BackToBack(Placed):
    other: schema.Wall
    W: Value
    H_o: Value
    #: The share of the full thrust that acts.
    k: Value
    fill: Soil

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        clause, gamma = readings.BACK_TO_BACK, self.fill.gamma - body.heads.gamma_w if body.heads else self.fill.gamma
        h_r = body.part.step("h_r", "Height that has the other wall behind it", minimum(body.h, self.H_o), "m", clause)
        stress = total([factored(body.case.lateral, gamma * h_r / 2), *back.surcharges])
        K = back.K if back.dip is None else minimum(back.K, rankine_active(self.fill.phi))
        relief, arm = (self.k - 1) * K * stress * h_r, body.h - 2 * h_r / 3
        yield Force(
            "P_k", "Earth pressure that the other wall takes away", relief, arm, clause, Role.RELIEF | Role.EARTH
        )

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.W)
        frame.right_end = self.W.value

    def make_room(self, pen: Pen) -> None:
        pen.back, pen.crowded = self.W.value, True
        pen.lowest = min(pen.lowest, pen.H - self.H_o.value, -0.12 * self.W.value)

    def draw(self, pen: Pen) -> None:
        pen.other_wall(self.other, (self.W.value, pen.H - self.H_o.value), -1)
        pen.drawing.dimension((0, 0), (self.W.value, 0), equals(self.W, " m"), -10, symbol="W")


def enter_back_to_back(part: Sheet, given: Inputs, H: Value, other: schema.Wall) -> BackToBack:
    clause, width = readings.A4_2, given.typed.width or other.width
    assert width
    W = part.input("W", "Width between the backs of the two facings", width, clause, unit="m")
    shortest = min((other.length_of(layer) for layer in other.layers), key=lambda length: length.value)
    L_o = part.input("L_o", f"{other.name}: shortest layer", shortest, clause, unit="m")
    H_fo = part.input("H_fo", f"{other.name}: height of the facing", other.height, clause, unit="m")
    t_co = optional(part, "t_co", f"{other.name}: road crust", crust_in_height(other), "m", clause)
    H_o = part.step("H_o", f"{other.name}: mechanical height", H_fo if t_co is None else H_fo + t_co, "m", clause)
    D = part.step("D", "Gap between the two blocks; an overlap is negative", W - given.shortest - L_o, "m", clause)
    D_0 = part.step("D_0", "Overlap at which no thrust is left", 0.3 * minimum(H, H_o), "m", clause)
    apart = maximum(H, H_o) * tan(degrees(45) - given.retained.phi / 2)
    D_1 = part.step("D_1", "Gap from which the walls are independent", apart, "m", clause)
    share = minimum(maximum((D + D_0) / (D_1 + D_0), 0), 1)
    return BackToBack(
        other,
        W,
        H_o,
        part.step("k", "Share of the full thrust that acts", share, "", readings.BACK_TO_BACK),
        given.retained,
    )
