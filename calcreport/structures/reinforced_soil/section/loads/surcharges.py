"""Traffic and dead load, spread evenly over the top."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import LANE
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import SlipLoad, number
from calcreport.structures.reinforced_soil.section.component import Component, Crest, LayerPoint, Stress, Wedge
from calcreport.structures.reinforced_soil.section.forces import Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.level import Ground
from calcreport.structures.reinforced_soil.section.pen import Pen, equals


@dataclass(frozen=True)
class Surcharges(Component):
    q_l: Value | None
    q_d: Value | None
    ground: Ground
    #: Where they start, if not at the face; and where traffic does, if it is said.
    start: Value | None = None
    lane: Value | None = None
    #: Where q_d holds fill that is spread over the whole top, but is really there only behind this distance.
    real_from: Expression | None = None
    #: What is left of q_d in a slip model, where some of it is ground there.
    on_ground: Value | None = None
    #: Where q_d holds fill: its pressure, and that of the rest.
    parts: tuple[Expression, Value | None] | None = None
    #: Whether traffic has a factor of its own in the tension of the layers.
    traffic_is_apart: bool = False

    def by_basis(self, sheet: Sheet, basis: Basis) -> Component:
        is_apart = basis.simplified is not None and basis.simplified.traffic_inside is not None
        return replace(self, traffic_is_apart=True) if is_apart else self

    def weights(self, body: Body) -> Iterator[Force]:
        L, case = body.L, body.case
        moving = Role.LIVE if self.lane is None else Role.LIVE | Role.REARWARD
        for id, label, pressure, start, role, factor in (
            *((id, label, q, self.start, Role.PLAIN, factor) for id, label, q, factor in self._dead(case)),
            ("V_3", "Traffic on the block", self.q_l, self._traffic_start, moving, case.traffic_on),
        ):
            if pressure is not None:
                arm = L / 2 if start is None else (L + minimum(start, L)) / 2
                clause = LANE if start is not self.start else irc.A5 if start is None else readings.BROKEN_SLOPE
                yield Force(id, label, pressure * _within(L, start), arm, clause, role, factor)

    def surcharges(self, case: Case, x: Expression | None, h: Expression) -> list[Expression]:
        traffic: Expression | None = self.q_l
        if self.q_l is not None and self.lane is not None:
            nearest = factored_loads((None, x), (None, self.start))
            beyond = _within(self.lane, maximum(*nearest) if nearest else None)
            slope = tan(self.ground.given.retained.phi)
            if self.start is None and (rise := self.ground.height_at(beyond)) is not None:
                traffic = self.q_l * minimum(maximum(1 - (beyond * slope - rise) / h, 0), 1)
            else:
                traffic = self.q_l * maximum(1 - beyond * slope / h, 0)
        return factored_loads((case.traffic_behind, traffic), (case.lateral, self.q_d))

    def lasting_pressures(self, x: Expression) -> list[Expression]:
        return factored_loads((None, self.q_d))

    def pressures_below(self, body: Body, x: Expression) -> list[Expression]:
        return factored_loads((None, self.q_d), (None, self.q_l))

    def at_layer(self, point: LayerPoint) -> Stress:
        if point.simplified:
            return self._by_simplified(point)
        traffic: Expression | None = self.q_l
        if self.q_l is not None and self.lane is not None:
            traffic = self.q_l * maximum(1 - _within(self.lane, self.start) / point.L, 0)
        return Stress(self.holding_within(point.L), factored_loads((None, self.q_d), (None, traffic)))

    def holding_within(self, x: Expression) -> list[Expression]:
        return self._dead_within(x, self.start if self.real_from is None else self.real_from)

    def _dead_within(self, x: Expression, start: Expression | None) -> list[Expression]:
        if self.q_d is None or start is None:
            return factored_loads((None, self.q_d))
        return [self.q_d * minimum(maximum(1 - start / x, 0), 1)]

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if crest.shield or not all(x is None or crest.reaches(x) for x in (self.start, self.real_from)):
            return (), ()
        is_near = self.lane is None or crest.reaches(self.lane)
        return factored_loads((None, self.q_d)), factored_loads((None, self.q_l)) if is_near else ()

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        dead, live = factored_loads((wedge.case.dead, self.q_d)), factored_loads((wedge.case.traffic_on, self.q_l))
        rows = (
            [(dead + live, self._traffic_start)]
            if self.lane is None
            else [(dead, self.start), (live, self._traffic_start)]
        )
        return (total(pressures) * _within(wedge.x, start) for pressures, start in rows if pressures)

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        if with_loads and self.q_d is not None:
            yield self.q_d * _within(x, self.start)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.lane)
        for name, pressure, start, live in (
            ("Dead surcharge", self.q_d if self.on_ground is None else self.on_ground, self.start, False),
            ("Traffic", self.q_l, self._traffic_start, True),
        ):
            if pressure is not None and (x := frame.x + number(start)) < frame.end:
                frame.loads.append(SlipLoad(name, x, frame.end, pressure=frame.own(pressure), live=live))

    def draw(self, pen: Pen) -> None:
        end = (pen.back if pen.covered is None else pen.covered) - pen.face
        for load, first in (
            (self.q_d if self.real_from is None else None, self.start),
            (self.q_l, self._traffic_start),
        ):
            if load is not None and load.value:
                start = min(number(first), 0.9 * end)
                at = pen.face + start, pen.surface(start) + pen.stacked + 0.7 * pen.row
                text = equals(load, " kPa") + (f" from {number(first):.4g} m" if start < number(first) else "")
                pen.drawing.text(at, text, "end", symbol=load.symbol, shift=(-2, 0))
                pen.arrows(start, end)

    def state_limits(self, part: Sheet) -> None:
        if self.q_l is None:
            reason = "No traffic surcharge is given, and none is applied."
            part.not_checked("loads.traffic", "Traffic", reason, irc.IRC.clause("5.3"))

    def _dead(self, case: Case) -> list[tuple[str, str, Expression | None, Value | None]]:
        """Each weight's id, label, pressure and factor."""
        label = "Dead surcharge on the block"
        if self.parts is None or case.surcharge is None:
            return [("V_d", label, self.q_d, case.on_top)]
        fill, rest = self.parts
        return [("V_a", "Approach fill on the block", fill, case.dead), ("V_d", label, rest, case.surcharge)]

    def _by_simplified(self, point: LayerPoint) -> Stress:
        """Fill takes the factor of the soil's own weight. So does traffic, unless it has its own."""
        fill, laid = self.parts or (None, self.q_d)
        traffic: Expression | None = self.q_l
        if self.q_l is not None and (start := self._traffic_start) is not None:
            traffic = self.q_l * minimum(_within(point.L, start) / constant(1, "m"), 1)
        with_soil, apart = (None, traffic) if self.traffic_is_apart else (traffic, None)

        def spread(case: Case | None, _: Expression) -> Expression:
            on_laid, on_traffic = (case.on_top, case.traffic_inside) if case else (None, None)
            return total(factored_loads((on_laid, laid), (on_traffic, apart)))

        return Stress(
            self._dead_within(point.L, self.start),
            factored_loads((None, fill), (None, with_soil)),
            None if laid is None and apart is None else spread,
        )

    @property
    def _traffic_start(self) -> Expression | None:
        return self.start if self.lane is None else maximum(self.lane, *factored_loads((None, self.start)))


def _within(x: Expression, start: Expression | None) -> Expression:
    return x if start is None else maximum(x - start, 0)
