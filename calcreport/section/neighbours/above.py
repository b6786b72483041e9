"""A wall above this one: where it stands, and in cases iii and iv its load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.section.earthquake import Earthquake
from calcreport.section.forces import Back, Body, Force, Role
from calcreport.section.frame import Frame
from calcreport.section.inputs import Inputs
from calcreport.section.neighbours.joints import Joint
from calcreport.section.pen import Pen, equals
from calcreport.section.placed import Crest, Placed, Spot, Stress, Wedge
from calcreport.soil.earth_pressure import rankine_active

_CLAUSE, _ROLE = readings.UPPER_TIER, Role.OWN_TERM | Role.ALOFT


@dataclass(frozen=True)
class WallAbove(Placed):
    joint: Joint

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.joint.D)

    def make_room(self, pen: Pen) -> None:
        upper, D = self.joint.upper, self.joint.D.value
        pen.back = max(pen.back, D + max(upper.length_of(layer).value for layer in upper.layers))
        pen.covered = pen.face + D

    def draw(self, pen: Pen) -> None:
        x = pen.face + self.joint.D.value
        pen.other_wall(self.joint.upper, (x, self.joint.E_0.value))
        pen.drawing.dimension((pen.face, pen.H), (x, pen.H), equals(self.joint.D, " m"), 14, symbol="D")


@dataclass(frozen=True)
class UpperLoad(WallAbove):
    given: Inputs
    L_1: Value
    sigma_d: Value
    sigma_l: Value | None
    #: The unfactored thrusts on the upper wall, from dead loads and from traffic.
    P_d: Value
    P_l: Value | None
    #: The depths between which its pressure comes to reach the face.
    ramp: tuple[Value, Value] | None

    def weights(self, body: Body) -> Iterator[Force]:
        covered, arm, case = self._covered(body.L), (body.L + minimum(self.joint.D, body.L)) / 2, body.case
        yield Force(
            "V_u", "Weight of the upper wall on the block", self.sigma_d * covered, arm, _CLAUSE, _ROLE, case.dead
        )
        if self.sigma_l is not None:
            traffic = self.sigma_l * covered
            yield Force("V_uq", "Traffic on the upper wall", traffic, arm, _CLAUSE, _ROLE | Role.LIVE, case.traffic_on)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        h, case = body.h, body.case
        pushed = maximum(h - maximum(self.joint.D - body.L, 0) * tan(self.given.retained.phi), 0)
        h_u = body.part.step("h_up", "Height over which the upper wall presses behind the block", pushed, "m", _CLAUSE)
        pressure = body.K_a * self._pressure(case.lateral, case.traffic_behind) * h_u
        yield Force("P_u", "Earth pressure from the upper wall", pressure, h_u / 2, _CLAUSE, _ROLE)
        passed = self._share_on(body.L) * self._thrust(case)
        yield Force("P_t", "Thrust passed down by the upper wall", passed, h + self.joint.H_1 / 2, _CLAUSE, _ROLE)

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        h, H_1 = body.h, self.joint.H_1
        weights = self.given.reinforced.gamma / 2 + 0.375 * self.given.retained.gamma / 2
        force = self._share_on(body.L) * earthquake.A_m * weights * ((h + H_1) ** 2 - h**2)
        yield Force("P_ut", "Seismic force that the upper wall adds", force, h + 0.6 * H_1, _CLAUSE, _ROLE)

    def lasting_pressures(self, x: Expression) -> Iterator[Expression]:
        yield self.sigma_d

    def at_layer(self, spot: Spot) -> Stress:
        label = "Share of the upper wall's pressure that reaches the layer"
        if self.ramp is None:
            k_u = spot.part.step("k_u", label, 1, "", readings.A4_3)
        else:
            k_u = spot.part.step("k_u", label, self._reach(spot.h), "", readings.TIER_STRESS)

        def tension(part: Sheet, case: Case | None, K: Value, S_v: Value) -> Value:
            pressure = self._pressure(case.dead, case.traffic_on) if case else self._pressure()
            return part.step("T_u", "Tension from the upper wall", K * S_v * k_u * pressure, "kN/m", _CLAUSE)

        return Stress([k_u * self.sigma_d], tension=tension)

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if not crest.reaches(self.joint.D):
            return (), ()
        return [self.sigma_d if self.ramp is None else self._reach(crest.h) * self.sigma_d], ()

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._pressure(wedge.case.dead, wedge.case.traffic_on) * self._covered(wedge.x)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._share_on(wedge.x) * self._thrust(wedge.case)

    def shaken_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        yield self.sigma_d * self._covered(x)

    def _pressure(self, dead: Value | None = None, live: Value | None = None) -> Expression:
        return total(factored_loads((dead, self.sigma_d), (live, self.sigma_l)))

    def _thrust(self, case: Case) -> Expression:
        return total(factored_loads((case.lateral, self.P_d), (case.traffic_behind, self.P_l)))

    def _covered(self, x: Expression) -> Expression:
        """The width of the upper wall's ground within x of the lower face."""
        return maximum(x - self.joint.D, 0)

    def _share_on(self, x: Expression) -> Expression:
        return minimum(self._covered(x) / self.L_1, 1)

    def _reach(self, h: Expression) -> Expression:
        assert self.ramp
        start, end = self.ramp
        return minimum(maximum((h - start) / (end - start), 0), 1)


def enter_above(part: Sheet, joint: Joint, lower: Inputs) -> WallAbove:
    if joint.case == "ii":
        return WallAbove(joint)
    upper, H_1, clause = joint.upper, joint.H_1, readings.UPPER_TIER

    def given(symbol: str, label: str, quantity: Quantity, unit: str) -> Value:
        return part.input(symbol, f"Upper wall: {label}", quantity, readings.A4_3, unit=unit)

    lowest = min(upper.layers, key=lambda layer: layer.elevation.value)
    L_1 = given("L_u", "length of its lowest layer", upper.length_of(lowest), "m")
    gamma = given("gamma_1u", "unit weight of its reinforced fill", upper.soil.reinforced.unit_weight, "kN/m3")
    gamma_2 = given("gamma_2u", "unit weight of its retained fill", upper.soil.retained.unit_weight, "kN/m3")
    phi_2 = given("phi_2u", "friction angle of its retained fill", upper.soil.retained.friction_angle, "deg")
    q_d = [given("q_du", "dead surcharge", upper.loads.dead_surcharge, "kPa")] if upper.loads.dead_surcharge else []
    q_l = given("q_lu", "traffic", upper.loads.traffic, "kPa") if upper.loads.traffic else None
    strips, shears = [], []
    for number, strip in enumerate(upper.loads.strips, 1):
        Q = given(f"Q_u{number}", f"{strip.name}, pressure", strip.pressure, "kPa")
        strips.append(Q * given(f"b_u{number}", f"{strip.name}, width", strip.width, "m") / L_1)
        if strip.horizontal_load:
            shears.append(given(f"F_u{number}", f"{strip.name}, horizontal load", strip.horizontal_load, "kN/m"))
    sigma_d = part.step(
        "sigma_u",
        "Dead pressure under the upper wall",
        total([gamma * H_1, *q_d, *strips]),
        "kPa",
        clause,
        symbol="sigma_up",
    )
    K = part.step("K_au", "Active coefficient behind the upper wall", rankine_active(phi_2), "", clause)
    thrust = total([K * total([gamma_2 * H_1 / 2, *q_d]) * H_1, *shears])
    P_d = part.step("P_du", "Thrust on the upper wall from dead loads", thrust, "kN/m", clause)
    P_l = (
        None
        if q_l is None
        else part.step("P_lu", "Thrust on the upper wall from traffic", K * q_l * H_1, "kN/m", clause)
    )
    ramp = None
    if joint.case == "iv":
        ramp = (
            part.step(
                "zeta_1",
                "Depth at which its pressure first reaches the face",
                joint.D * tan(joint.phi),
                "m",
                readings.TIER_STRESS,
            ),
            part.step(
                "zeta_2",
                "Depth from which all of it does",
                joint.D * tan(degrees(45) + joint.phi / 2),
                "m",
                readings.TIER_STRESS,
            ),
        )
    return UpperLoad(joint, lower, L_1, sigma_d, q_l, P_d, P_l, ramp)
