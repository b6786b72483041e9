"""Traffic and dead load, spread evenly over the top."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.section.forces import Body, Force, Role
from calcreport.section.frame import Frame
from calcreport.section.pen import Pen, equals
from calcreport.section.placed import Crest, Placed, Spot, Stress, Wedge
from calcreport.stability.slip_section import Load, number


@dataclass(frozen=True)
class Surcharges(Placed):
    q_l: Value | None
    q_d: Value | None
    #: Where they start, if not at the face.
    start: Value | None = None
    #: Where q_d holds fill that is spread over the whole top, but is really there only behind this distance.
    real_from: Expression | None = None

    def weights(self, body: Body) -> Iterator[Force]:
        L, start = body.L, self.start
        arm, clause = (L / 2, irc.A5) if start is None else ((L + minimum(start, L)) / 2, readings.BROKEN_SLOPE)
        if self.q_d is not None:
            yield Force(
                "V_d", "Dead surcharge on the block", self.q_d * self._within(L), arm, clause, factor=body.case.dead
            )
        if self.q_l is not None:
            yield Force(
                "V_3", "Traffic on the block", self.q_l * self._within(L), arm, clause, Role.LIVE, body.case.traffic_on
            )

    def surcharges(self, case: Case) -> list[Expression]:
        return factored_loads((case.traffic_behind, self.q_l), (case.lateral, self.q_d))

    def lasting_pressures(self, x: Expression) -> list[Expression]:
        return factored_loads((None, self.q_d))

    def at_layer(self, spot: Spot) -> Stress:
        holding = self.holding_at_face()
        if self.q_d is not None and self.real_from is not None:
            holding = [self.q_d * minimum(maximum(1 - self.real_from / spot.L, 0), 1)]
        return Stress(holding, factored_loads((None, self.q_d), (None, self.q_l)))

    def holding_at_face(self) -> list[Expression]:
        return factored_loads((None, self.q_d)) if self.start is None and self.real_from is None else []

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if crest.shield or not all(x is None or crest.reaches(x) for x in (self.start, self.real_from)):
            return (), ()
        return factored_loads((None, self.q_d)), factored_loads((None, self.q_l))

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        if pressures := factored_loads((wedge.case.dead, self.q_d), (wedge.case.traffic_on, self.q_l)):
            yield total(pressures) * self._within(wedge.x)

    def shaken_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        if with_loads and self.q_d is not None:
            yield self.q_d * self._within(x)

    def in_slip_model(self, frame: Frame) -> None:
        start = frame.x + number(self.start)
        for name, pressure, live in (("Dead surcharge", self.q_d, False), ("Traffic", self.q_l, True)):
            if pressure is not None and start < frame.end:
                frame.loads.append(Load(name, start, frame.end, pressure=frame.own(pressure), live=live))

    def draw(self, pen: Pen) -> None:
        start = min(number(self.start), 0.9 * (pen.back - pen.face))
        end = (pen.back if pen.covered is None else pen.covered) - pen.face
        for load in (self.q_d if self.real_from is None else None, self.q_l):
            if load is not None and load.value:
                at = pen.face + start, pen.surface(start) + pen.stacked + 0.7 * pen.row
                pen.drawing.text(at, equals(load, " kPa"), "end", symbol=load.symbol, shift=(-2, 0))
                pen.arrows(start, end)

    def state_limits(self, part: Sheet) -> None:
        if self.q_l is None:
            reason = "No traffic surcharge is given, and none is applied."
            part.not_checked("loads.traffic", "Traffic", reason, irc.IRC.clause("5.3"))

    def _within(self, x: Expression) -> Expression:
        return x if self.start is None else maximum(x - self.start, 0)
