"""A wall above this one: as a load on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import FAR_TIER
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Component, Crest, LayerPoint, Stress, Wedge
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.neighbours.joints import Joint, indexed
from calcreport.structures.reinforced_soil.section.pen import Pen, equals
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

_CLAUSE, _ROLE = readings.UPPER_TIER, Role.OWN_TERM | Role.ALOFT


@dataclass(frozen=True)
class Carried:
    """What an upper wall's other loads add, unfactored: to its pressure, its thrust, and its seismic force."""

    sigma: Value
    P: Value
    P_E: Value | None


@dataclass(frozen=True)
class UpperLoad(Component):
    joint: Joint
    given: Inputs
    L_1: Value
    sigma_d: Value
    sigma_l: Value | None
    #: The coefficient behind the upper wall, and its unfactored thrusts from dead loads and from traffic.
    K: Value
    P_d: Value
    P_l: Value | None
    #: The depths below its foot between which its pressure comes to reach the face.
    ramp: tuple[Value, Value] | None
    #: The height of its foot above the top of this wall.
    lift: Value | None
    #: The tier that it stands on, unless that is this wall.
    support: "UpperLoad | None"
    #: This wall's own dead surcharge, which is also counted where the upper wall stands.
    overlap: Value | None
    carried: Carried | None = None

    def weights(self, body: Body) -> Iterator[Force]:
        covered, arm, case = self._covered(body.L), (body.L + minimum(self.joint.D, body.L)) / 2, body.case
        yield Force(
            *self._named("V_u", "Weight of {} on the block"), self._holding * covered, arm, _CLAUSE, _ROLE, case.on_top
        )
        if self.overlap is not None:
            label, role = "The rest of the weight of {}, which a surcharge here has counted", _ROLE | Role.UNSURE
            yield Force(*self._named("V_ud", label), self.overlap * covered, arm, _CLAUSE, role, case.on_top)
        if self.sigma_l is not None:
            traffic, role = self.sigma_l * covered, _ROLE | Role.LIVE
            yield Force(*self._named("V_uq", "Traffic on {}"), traffic, arm, _CLAUSE, role, case.traffic_on)
        if self.carried:
            others, role = self.carried.sigma * covered, _ROLE | Role.UNSURE
            yield Force(*self._named("V_ux", "Other loads on {}"), others, arm, readings.CARRIED, role, case.on_top)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        h, case = self._depth(body.h), body.case
        pushed = maximum(h - maximum(self.joint.D - body.L, 0) * tan(self.given.retained.phi), 0)
        h_u = body.part.step(
            *self._named("h_up", "Height over which {} presses behind the block"), pushed, "m", _CLAUSE
        )
        pressure = body.K_a * self._pressure(case.lateral, case.traffic_behind) * h_u
        yield Force(
            *self._named("P_u", "Earth pressure from {}"),
            pressure,
            h_u / 2,
            FAR_TIER if self._is_far else _CLAUSE,
            _ROLE,
        )
        passed = self._share_on(body.L) * self._thrust(case)
        yield Force(*self._named("P_t", "Thrust passed down by {}"), passed, h + self.joint.H_1 / 2, _CLAUSE, _ROLE)

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        h, H_1, share = self._depth(body.h), self.joint.H_1, self._share_on(body.L)
        force = share * earthquake.A_m * seismic_weight(self.given) * ((h + H_1) ** 2 - h**2)
        yield Force(*self._named("P_ut", "Seismic force that {} adds"), force, h + 0.6 * H_1, _CLAUSE, _ROLE)
        if self.carried and self.carried.P_E is not None:
            # Its loads also shake on the fill behind this block.
            force = share * self.carried.P_E + 0.375 * earthquake.A_m * self.carried.sigma * minimum(
                self._covered(body.L + h), h
            )
            yield Force(
                *self._named("P_ux", "Seismic force of the other loads on {}"), force, h + H_1, readings.CARRIED, _ROLE
            )

    def agitation(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        return self.inertia(body, earthquake)

    def lasting_pressures(self, x: Expression) -> list[Expression]:
        pressures = self._permanent
        return [pressure * self._base_within(x) for pressure in pressures] if self._is_far else pressures

    def at_layer(self, point: LayerPoint) -> Stress:
        if self._is_far:
            return Stress()
        id, label = self._named("k_u", "Share of {}'s pressure that reaches the layer")
        if self.ramp is None:
            k_u = point.part.step(id, label, 1, "", readings.A4_3)
        else:
            k_u = point.part.step(id, label, self._reach(point.h), "", readings.TIER_STRESS)

        def tension(part: Sheet, case: Case | None, K: Value, S_v: Value) -> Value:
            pressure = self._pressure(case.on_top, case.traffic_on) if case else self._pressure()
            return part.step(*self._named("T_u", "Tension from {}"), K * S_v * k_u * pressure, "kN/m", _CLAUSE)

        holding = k_u * self._holding
        return Stress([holding if self.joint.adjacent else holding * self._covered(point.L) / point.L], tension=tension)

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if self._is_far or not crest.reaches(self.joint.D):
            return (), ()
        pressure = total(self.lasting_pressures(self.joint.D))
        return [pressure if self.ramp is None else self._reach(crest.h) * pressure], ()

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._pressure(wedge.case.on_top, wedge.case.traffic_on) * self._covered(wedge.x)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._share_on(wedge.x) * self._thrust(wedge.case)
        if self.support and self.lift is not None:
            pressure = self._pressure(wedge.case.lateral, wedge.case.traffic_behind)
            pushed = maximum(self.lift - maximum(self.joint.D - self.support.heel, 0) * tan(self.given.retained.phi), 0)
            yield self.support._share_on(wedge.x) * self.K * pressure * pushed

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        yield total(self._permanent) * self._covered(x)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.joint.D)

    def make_room(self, pen: Pen) -> None:
        upper, D = self.joint.upper, self.joint.D.value
        if not pen.crowded:
            pen.back = max(pen.back, D + max(upper.length_of(layer).value for layer in upper.layers))
        if self.joint.adjacent:
            pen.covered = pen.face + D

    def draw(self, pen: Pen) -> None:
        x = pen.face + self.joint.D.value
        if self.joint.adjacent:
            pen.drawing.dimension((pen.face, pen.H), (x, pen.H), equals(self.joint.D, " m"), 14, symbol="D")

    @property
    def heel(self) -> Expression:
        """From the lower face to the back of its block."""
        return self.joint.D + self.L_1

    @property
    def _is_far(self) -> bool:
        return self.joint.case == "ii"

    @property
    def _permanent(self) -> list[Expression]:
        return [self.sigma_d, *([self.carried.sigma] if self.carried else [])]

    @property
    def _holding(self) -> Expression:
        return self.sigma_d if self.overlap is None else self.sigma_d - self.overlap

    def _named(self, id: str, label: str) -> tuple[str, str]:
        index = self.joint.index
        return indexed(id, index), label.replace("{}", self.joint.upper.name if index else "the upper wall")

    def _depth(self, h: Expression) -> Expression:
        """Below its foot."""
        return h if self.lift is None else h + self.lift

    def _pressure(self, dead: Value | None = None, live: Value | None = None) -> Expression:
        others = self.carried.sigma if self.carried else None
        return total(factored_loads((dead, self.sigma_d), (live, self.sigma_l), (dead, others)))

    def _thrust(self, case: Case) -> Expression:
        others = self.carried.P if self.carried else None
        return total(factored_loads((case.lateral, self.P_d), (case.traffic_behind, self.P_l), (case.lateral, others)))

    def _covered(self, x: Expression) -> Expression:
        """The width of the upper wall's ground within x of the lower face."""
        return maximum(x - self.joint.D, 0)

    def _base_within(self, x: Expression) -> Expression:
        return minimum(self._covered(x) / self.L_1, 1)

    def _share_on(self, x: Expression) -> Expression:
        """Of its thrust, which comes down through its own base or through that of the tier under it."""
        if self.support is None:
            return self._base_within(x)
        return maximum(self._base_within(x), self.support._share_on(x) * self._base_within(self.support.heel))

    def _reach(self, h: Expression) -> Expression:
        assert self.ramp
        start, end = self.ramp
        return minimum(maximum((self._depth(h) - start) / (end - start), 0), 1)


def seismic_weight(given: Inputs) -> Expression:
    """Times the acceleration and the square of a height, Annexure A3's seismic force on a level wall."""
    return given.reinforced.gamma / 2 + 0.375 * given.retained.gamma / 2
