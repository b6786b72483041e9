"""The ground in front of the wall: level, or a bench and then a slope."""

import math
from dataclasses import dataclass

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.figures import Point
from calcreport.engine.functions import maximum, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.section.earthquake import Earthquake
from calcreport.section.frame import Frame
from calcreport.section.inputs import Inputs, optional
from calcreport.section.pen import Pen, equals
from calcreport.section.placed import APART, Placed
from calcreport.stability.slip_section import number

_CLAUSE = fhwa.SLOPE_IN_FRONT
# A slip model follows the slope no farther than this many heights of wall.
_REACH = 8


class Front(Placed):
    """As it stands, level."""

    @property
    def factor(self) -> Value | None:
        """On the bearing capacity."""
        return None

    def line(self, height: float) -> list[Point]:
        """Its corners from the left, measured from the ground at the face of walls of this height."""
        return []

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

    @property
    def factor(self) -> Value:
        return self.g

    def line(self, height: float) -> list[Point]:
        bench, slope = number(self.bench), tan(self.beta).value
        run = min((2 * height if self.fall is None else self.fall.value) / slope, _REACH * height - bench)
        return [(-bench - run, -run * slope), (-bench, 0.0)] if run > 0 else []

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.beta, self.bench, self.fall)

    def make_room(self, pen: Pen) -> None:
        edge = pen.at(-pen.thick - min(number(self.bench), pen.size), self.given.D_m.value)[0]
        run = min(0.4 * pen.size, math.inf if self.fall is None else self.fall.value / tan(self.beta).value)
        toe = edge - run, self.given.D_m.value - run * tan(self.beta).value
        pen.front = min(pen.front, toe[0])
        pen.fall = [(pen.front, toe[1]), toe, (edge, self.given.D_m.value)]
        pen.lowest = min(pen.lowest, toe[1] - 0.05 * pen.size)

    def draw(self, pen: Pen) -> None:
        toe, edge = pen.fall[1:]
        middle = (toe[0] + edge[0]) / 2, (toe[1] + edge[1]) / 2
        pen.drawing.text(middle, equals(self.beta, "°"), symbol=self.beta.symbol, shift=(0, -6))
        if self.bench is not None and self.bench.value:
            pen.drawing.dimension(
                edge, pen.at(-pen.thick, edge[1]), equals(self.bench, " m"), -5, symbol=self.bench.symbol
            )

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> None:
        part, soil, clause = sheet.part("The slope in front", "front"), self.given.foundation, fhwa.TOE_RULES
        if not number(soil.c):
            part.check("stands", "Slope in front against its friction angle", self.beta <= soil.phi, _CLAUSE)
            if earthquake:
                stands = self.beta + earthquake.tilt <= soil.phi
                part.check("seismic", "Slope in front, earthquake", stands, _CLAUSE, binding=False)
        steps = fhwa.EMBEDMENT_ON_SLOPES
        share = next((share for run, share in steps if part._chooses(tan(self.beta) <= 1.002 / run)), steps[-1][1])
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
    return ToeSlope(given, H, beta, bench, fall, g)
