"""The ground in front of the wall: level, or a bench and then a slope."""

import math
from dataclasses import dataclass

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.figures import Point
from calcreport.engine.functions import maximum, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import number
from calcreport.structures.reinforced_soil.section.component import APART, Component
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.inputs import Inputs, optional
from calcreport.structures.reinforced_soil.section.pen import Pen, equals
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

_CLAUSE = fhwa.SLOPE_IN_FRONT


class Front(Component):
    """As it stands, level."""

    def left_of(self, overburden: Expression) -> Expression:
        """As much of a vertical stress in the ground in front as can be relied on."""
        return overburden

    def embedment_left(self, D_m: Value) -> Expression:
        """The depth of soil in front that may resist sliding."""
        return D_m

    def on_bearing(
        self, part: Sheet, capacity: Expression, overburden: Expression, N_q: Expression | None
    ) -> Expression:
        """Given the capacity on level ground, and the factor by which the overburden counts in that, if it does."""
        return capacity

    def state_limits(self, part: Sheet) -> None:
        part.assume("The ground in front of the wall is level. Results are for a metre of its length.")


@dataclass(frozen=True)
class ToeSlope(Front):
    given: Inputs
    H: Value
    beta: Value
    bench: Value | None
    fall: Value | None
    g: Value
    #: Where the height of the slope is given: the factor for the part of it that is below the pad.
    g_h: Value | None

    def left_of(self, overburden: Expression) -> Expression:
        if self.fall is None:
            return self.g * overburden
        return maximum(self.g * overburden, overburden - self.given.foundation.gamma * self.fall)

    def embedment_left(self, D_m: Value) -> Expression:
        # A passive wedge is about three times as long as it is deep.
        lost = 3 * D_m * tan(self.beta)
        return maximum(D_m - (lost if self.fall is None else minimum(lost, self.fall)), 0)

    def on_bearing(
        self, part: Sheet, capacity: Expression, overburden: Expression, N_q: Expression | None
    ) -> Expression:
        if self.fall is None or self.g_h is None:
            return self.g * capacity
        level = part.step("q_lev", "Ultimate bearing capacity if the ground were level", capacity, "kPa", _CLAUSE)
        lowered = level if N_q is None else level - minimum(self.given.foundation.gamma * self.fall, overburden) * N_q
        return maximum(self.g * level, self.g_h * lowered)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.beta, self.bench, self.fall)

    def make_room(self, pen: Pen) -> None:
        if number(self.bench) <= pen.size:
            pen.edge, toe = self._corners(pen)[1][0], self._corners(pen)[0]
            pen.front, pen.lowest = min(pen.front, toe[0]), min(pen.lowest, toe[1] - 0.05 * pen.size)

    def draw(self, pen: Pen) -> None:
        if number(self.bench) > pen.size:
            text = f"The ground falls {number(self.bench):.4g} m in front"
            pen.drawing.text((pen.front, self.given.D_m.value), text, "end", shift=(0, 4))
            return
        toe, edge = self._corners(pen)
        middle = (toe[0] + edge[0]) / 2, (toe[1] + edge[1]) / 2
        pen.drawing.text(middle, equals(self.beta, "°"), symbol=self.beta.symbol, shift=(0, -6))
        if self.bench is not None and self.bench.value:
            pen.drawing.dimension(edge, pen.at(0, edge[1]), equals(self.bench, " m"), -5, symbol=self.bench.symbol)

    def _corners(self, pen: Pen) -> tuple[Point, Point]:
        """The lowest point of the slope that is drawn, and its top."""
        (x, y), slope = pen.at(-number(self.bench), self.given.D_m.value), tan(self.beta).value
        run = min(0.4 * pen.size, math.inf if self.fall is None else self.fall.value / slope)
        return (x - run, y - run * slope), (x, y)

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> None:
        part, soil, clause = sheet.part("The slope in front", "front"), self.given.foundation, fhwa.TOE_RULES
        if self.fall is not None and part.holds(self.given.D_m - self.fall >= self.H / 20):
            part.text(
                "The drop is so small that the wall would keep an embedment of H/20 if all the ground in front were "
                "that much lower. So the rules for a wall above a slope are not applied."
            )
            return
        if not number(soil.c):
            part.check("stands", "Slope in front against its friction angle", self.beta <= soil.phi, _CLAUSE)
            if earthquake:
                stands = self.beta + earthquake.tilt <= soil.phi
                part.check("seismic", "Slope in front, earthquake", stands, _CLAUSE, binding=False)
        steps = fhwa.EMBEDMENT_ON_SLOPES
        share = next((share for run, share in steps if part.holds(tan(self.beta) <= 1.002 / run)), steps[-1][1])
        deep_enough = self.given.D_m >= self.H / share
        part.check("embedment", "Embedment before a slope", deep_enough, clause, binding=False, kind=Kind.EMBEDMENT)
        label = "Bench before a slope"
        if self.bench is None:
            part.rule("bench", label, False, f"There is none, and {fhwa.LEAST_BENCH} is usual", clause, binding=False)
        else:
            least = part.factor("b_min", "Usual width of a bench", fhwa.LEAST_BENCH, clause)
            part.check("bench", label, self.bench >= least, clause, binding=False)

    def state_limits(self, part: Sheet) -> None:
        part.assume("Results are for a metre of the wall's length.")
        if self.fall is None:
            part.assume(
                "The slope in front falls by twice the height of the wall, since its own `height` is not given."
            )
        part.not_checked(
            "front.surface", "Erosion of the slope in front, and slides in it that miss the wall", APART, _CLAUSE
        )


def enter_front(inputs: Sheet, given: Inputs, H: Value) -> Front:
    if (typed := given.typed.falling) is None:
        return Front()
    part = inputs.part("Ground in front", "front")
    beta = part.input("beta", "Slope in front", typed.slope, _CLAUSE, unit="deg", symbol="beta_f")
    bench = optional(part, "b_f", "Width of the bench", typed.bench, "m", _CLAUSE)
    fall = optional(part, "h_f", "Height by which the slope falls", typed.height, "m", _CLAUSE)
    g = part.step("g_0", "Hansen's factor for the slope", (1 - 0.5 * tan(beta)) ** 5, "", _CLAUSE)
    if bench is not None:
        faded = minimum(maximum((bench / given.L - fhwa.NEAR_BENCH) / (fhwa.FAR_BENCH - fhwa.NEAR_BENCH), 0), 1)
        g = part.step("g", "Factor on bearing capacity, with the bench", g + (1 - g) * faded, "", _CLAUSE, symbol="g_f")
    g_h = None
    if fall is not None:
        below = minimum(2 * maximum(fall - given.D_m, 0) / given.L, 1)
        g_h = part.step(
            "g_h", "Factor for the part of the slope that is below the pad", 1 - (1 - g) * below, "", _CLAUSE
        )
    return ToeSlope(given, H, beta, bench, fall, g, g_h)
