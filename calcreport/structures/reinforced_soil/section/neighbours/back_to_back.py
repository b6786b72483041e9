"""Two walls so close, back to back, that each relieves the other of some earth pressure."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import OTHER_WALLS
from calcreport.codes.cases import factored
from calcreport.engine.expression import Value, as_expression
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import rankine_active
from calcreport.geotech.slope_stability.slip_section import SlipLoad
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Soil, optional
from calcreport.structures.reinforced_soil.section.loads.crust import crust_in_height
from calcreport.structures.reinforced_soil.section.neighbours.joints import foot_of
from calcreport.structures.reinforced_soil.section.pen import Pen, equals


@dataclass(frozen=True)
class BackToBack(Component):
    part: Sheet
    other: schema.Wall
    W: Value
    H_o: Value
    #: The gap between the blocks.
    D: Value
    #: The share of the full thrust that acts.
    k: Value
    fill: Soil
    #: What the other wall carries evenly beyond what this one does, and the heel behind which that is put.
    excess: tuple[Value, Value] | None

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        clause, gamma = readings.BACK_TO_BACK, self.fill.gamma - body.heads.gamma_w if body.heads else self.fill.gamma
        h_r = body.part.step("h_r", "Height that has the other wall behind it", minimum(body.h, self.H_o), "m", clause)
        stress = total([factored(body.case.lateral, gamma * h_r / 2), *back.surcharges])
        K = back.K if back.dip is None else minimum(back.K, rankine_active(self.fill.phi))
        relief, arm = (self.k - 1) * K * stress * h_r, body.h - 2 * h_r / 3
        if back.still is None:
            yield Force(
                "P_k", "Earth pressure that the other wall takes away", relief, arm, clause, Role.RELIEF | Role.EARTH
            )
        if self.excess:
            thrust = factored(body.case.lateral, back.K * self.excess[0] * back.h)
            yield Force("P_x", "Earth pressure from the other wall's greater loads", thrust, back.h / 2, OTHER_WALLS)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.W, self.H_o)
        if self.excess and (start := frame.x + self.excess[1].value) < frame.x + self.W.value:
            name = f"Greater loads of {self.other.name}"
            frame.loads.append(
                SlipLoad(name, start, frame.x + self.W.value, pressure=frame.own(self.excess[0]), live=True)
            )

    def state_limits(self, part: Sheet) -> None:
        part.assume(f"The top of {self.other.name} is level with this wall's.", readings.A4_2)

    def make_room(self, pen: Pen) -> None:
        pen.back, pen.beyond, pen.crowded = self.W.value, 0.12 * pen.size, True
        pen.lowest = min(pen.lowest, pen.H - self.H_o.value - 0.05 * pen.size, -0.12 * self.W.value)

    def draw(self, pen: Pen) -> None:
        pen.drawing.dimension((0, 0), (self.W.value, 0), equals(self.W, " m"), -10, symbol="W")


def enter_back_to_back(part: Sheet, given: Inputs, H: Value, other: schema.Wall, project: schema.Project) -> BackToBack:
    own = project.behind(other)
    assert own
    clause, width = readings.A4_2, own.width or other.width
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
    if own.height.value != given.H_f.value:
        # Tiers made one have a top of their own, so no relief is taken for them.
        share = as_expression(1)
    k = part.step("k", "Share of the full thrust that acts", share, "", readings.BACK_TO_BACK)
    excess = _enter_excess(part, given, other, project, W.value)
    return BackToBack(part, other, W, H_o, D, k, given.retained, None if excess is None else (excess, given.L))


def _enter_excess(part: Sheet, given: Inputs, other: schema.Wall, project: schema.Project, W: float) -> Value | None:
    def laid_on(wall: schema.Wall) -> tuple[float, float]:
        """Half way across: the surcharges on its highest tier, and the height of fill above it."""
        stack = project.stack(wall)
        tiers = [wall, *stack[[tier.name for tier in stack].index(wall.name) + 1 :]]
        fill = sum(
            foot_of(upper, lower) + upper.height.value - upper.embedment.value for lower, upper in pairwise(tiers)
        )
        loads = tiers[-1].loads
        surcharges = sum(load.value for load in (loads.traffic, loads.dead_surcharge) if load)
        return surcharges, round(fill + tiers[-1].surface_at(W / 2) - wall.crust_at_face, 6)

    (q_o, y_o), (q, y), gamma = laid_on(other), laid_on(given.typed), given.retained.gamma
    if q_o - q + gamma.value * (y_o - y) <= 1e-9:
        return None
    pressures = [
        part.input(f"q_{end}", f"{name}: surcharges, together", surcharges, OTHER_WALLS, unit="kPa")
        + gamma
        * part.input(f"y_{end}", f"{name}: height of fill above it, half way across", fill, OTHER_WALLS, unit="m")
        for end, name, surcharges, fill in (("o", other.name, q_o, y_o), ("w", given.typed.name, q, y))
    ]
    return part.step("q_x", "Greater pressure on the other wall", pressures[0] - pressures[1], "kPa", OTHER_WALLS)
