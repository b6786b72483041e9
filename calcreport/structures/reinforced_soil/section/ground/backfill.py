"""Fill that slopes up from the top of the wall, and may level off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.additions import BACKFILL_SURFACE
from calcreport.codes.cases import factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, constant, cos, cot, maximum, minimum, tan
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import active
from calcreport.structures.reinforced_soil.schema import loads as typed
from calcreport.structures.reinforced_soil.section.component import Crest, LayerPoint, Stress
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.level import RETAINED_COEFFICIENT, Ground
from calcreport.structures.reinforced_soil.section.inputs import Inputs, optional
from calcreport.structures.reinforced_soil.section.pen import Pen, equals
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake


@dataclass(frozen=True)
class Backfill(Ground):
    beta: Value
    #: The slope that earth pressure is worked for.
    inclination: Value
    rise: Value | None = None
    x_b: Value | None = None

    @property
    def angle(self) -> float:
        return self.beta.value

    @property
    def crest(self) -> Value | None:
        return self.x_b

    @property
    def true_slope(self) -> Value:
        return self.beta

    @property
    def pressing_slope(self) -> Value:
        return self.inclination

    def seismic_height(self, body: Body) -> Value:
        height = body.h / (1 - tan(self.beta) / 2)
        height = height if self.rise is None else minimum(height, body.h + self.rise)
        return body.part.step("H_2", "Height for the seismic forces", height, "m", irc.A3)

    def raised(self, height: Expression, x: Expression | None = None) -> Expression:
        rise = self.rise if x is None else self.height_at(x)
        return height if rise is None else height + rise

    def height_at(self, x: Expression) -> Expression:
        return self._capped(x * tan(self.beta))

    def rise_at(self, x: float) -> float:
        return self.height_at(constant(x, "m")).value

    def coefficient(self, part: Sheet) -> Value:
        phi, slope = self.given.retained.phi, self.inclination
        return part.step(
            "wall.K_a2",
            RETAINED_COEFFICIENT,
            active(phi, slope, slope, self.given.facing.steep_omega),
            "",
            readings.COULOMB,
            requires=self.beta <= phi,
            otherwise="the backfill is steeper than its friction angle, so it cannot stand",
        )

    def under(self, part: Sheet, earthquake: Earthquake, K_a: Value) -> Earthquake:
        phi, slope, tilt = self.given.retained.phi, self.inclination, earthquake.tilt
        K_AE = part.step(
            f"{earthquake.prefix}.K_AE",
            "Active coefficient under earthquake, by Mononobe and Okabe",
            active(phi, slope, slope, self.given.facing.steep_omega, tilt),
            "",
            irc.IRC.at("Eqn A3.4"),
            requires=tilt <= phi - slope,
            otherwise="the earthquake tilts gravity by more than φ less the slope, so the backfill slides",
        )
        if self.rise is not None and "backfill.seismic" not in part.checks:
            # The equivalent slope is flatter than the true one, which may slide although the thrust has a solution.
            stands = self.beta + tilt <= phi
            part.check("backfill.seismic", "Slope above the wall, earthquake", stands, BACKFILL_SURFACE, binding=False)
        increment = maximum(K_AE - K_a, 0.75 * earthquake.A_m)
        return replace(
            earthquake,
            increment=part.step(
                f"{earthquake.prefix}.Delta_K_AE", "Dynamic increment", increment, "", readings.SEISMIC_SLOPE
            ),
        )

    def back(self, body: Body) -> Back:
        omega, clause = self.given.facing.steep_omega, readings.SLOPING_FILL
        # A back that leans meets the slope farther on.
        x = body.L if omega is None else body.L / (1 - tan(omega) * tan(self.beta))
        h_t = body.part.step("h_t", "Height at the back of the block", self.raised(body.h, x), "m", clause)
        dip = self.inclination if omega is None else maximum(self.inclination - omega, 0)
        return Back(h_t, body.K_a * cos(dip), clause, dip)

    def weights(self, body: Body) -> Iterator[Force]:
        weight, L = factored(body.case.dead, self.given.retained.gamma), body.L
        run = L if self.x_b is None else minimum(self.x_b, L)
        slope = weight * run**2 * tan(self.beta) / 2
        yield Force("V_s", "Weight of the slope over the block", slope, 2 * run / 3, self._clause)
        if self.rise is not None:
            level = weight * self.rise * (L - run)
            yield Force("V_r", "Weight of the level fill beyond the crest", level, (L + run) / 2, self._clause)

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        assert earthquake.increment is not None
        h, L, gamma, A_m = body.h, body.L, self.given.retained.gamma, earthquake.A_m
        h_2 = self.seismic_height(body)
        yield from self._seismic_thrusts(
            body, earthquake, h_2, gamma * h_2**2 * earthquake.increment / 2, readings.SEISMIC_SLOPE
        )
        if earthquake.whole_block:
            half, arm = A_m * gamma * self.height_at(L / 2) * L / 2, h + self.height_at(L) / 2
            yield Force("P_is", "Half the inertia of the slope over it", half, arm, lectures.WHOLE_BLOCK)
        else:
            slope = 0.125 * h_2**2 * tan(self.beta)
            area = slope if self.rise is None else minimum(slope, self.rise * h_2 / 2)
            yield Force("P_is", "Inertia of the slope over it", A_m * gamma * area, h + (h_2 - h) / 3, irc.A3)

    def pressures_below(self, body: Body, x: Expression) -> Iterator[Expression]:
        yield self.given.retained.gamma * self.height_at(x)

    def at_layer(self, point: LayerPoint) -> Stress:
        gamma = self.given.retained.gamma
        if simplified := point.simplified:
            anchored = self.height_at(maximum(point.L - simplified.L_e, 0)) + self.height_at(point.L)
            return Stress([gamma * anchored / 2], [gamma * self._capped(0.7 * simplified.H * tan(self.beta) / 2)])
        return Stress([gamma * self.height_at(point.L) / 2], [gamma * self.height_at(point.L / 2)])

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        return [self.given.retained.gamma * self.height_at(crest.z)], ()

    def wedge_top(self, h: Expression, theta: Expression) -> Expression:
        level = self.given.facing.run(h, theta)
        on_slope = level * tan(theta) / (tan(theta) - tan(self.beta))
        return on_slope if self.rise is None else minimum(on_slope, level + self.rise * cot(theta))

    def wedge_weight(self, h: Expression, theta: Expression, x: Expression) -> Expression:
        level = self.given.facing.run(h, theta)
        above = level * self.height_at(x) / 2
        if self.x_b is not None and self.rise is not None:
            above += self.rise * maximum(x - self.x_b, 0) / 2
        return super().wedge_weight(h, theta, level) + self.given.retained.gamma * above

    def wedge_behind(self, body: Body, h_t: Value, theta: Expression) -> tuple[Expression, Expression]:
        x = h_t / (tan(theta) - tan(self.beta))
        if self.rise is None or self.x_b is None:
            return x, h_t * x / 2
        x = minimum(x, (body.h + self.rise) * cot(theta))
        return x, (h_t * x + (body.h + self.rise - h_t) * maximum(body.L + x - self.x_b, 0)) / 2

    def zone_height(self, part: Sheet, H: Value) -> Value:
        rise = self._capped(0.3 * H * tan(self.beta) / (1 - 0.3 * tan(self.beta)))
        label = "Height at which the active zone meets the slope"
        return part.step("wall.H_1", label, H + rise, "m", readings.INEXTENSIBLE_ZONE)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.beta, self.rise)

    def draw(self, pen: Pen) -> None:
        pen.drawing.text(pen.at(0.3 * pen.size, pen.H), equals(self.beta, "°"), symbol="beta", shift=(0, 2))

    def state_limits(self, part: Sheet) -> None:
        reason = "They are thinner than any slip circle that is tried, and no facing holds them."
        part.not_checked("backfill.surface", "Shallow slides in the slope above the wall", reason, BACKFILL_SURFACE)

    @property
    def _clause(self) -> Clause:
        return readings.SLOPING_FILL if self.rise is None else readings.BROKEN_SLOPE

    def _capped(self, height: Expression) -> Expression:
        return height if self.rise is None else minimum(height, self.rise)


@dataclass(frozen=True)
class Slope:
    """As it is given. The ground follows from it once the wall's height is known."""

    part: Sheet
    beta: Value
    rise: Value | None

    def ground(self, given: Inputs, H: Value) -> Backfill:
        part, beta, rise = self.part, self.beta, self.rise
        if rise is None:
            return Backfill(given, beta, beta)
        crest = part.step(
            "crest", "Distance from the face to the crest", rise / tan(beta), "m", readings.A4_1, symbol="x_b"
        )
        inclination = part.step(
            "I", "Equivalent slope", minimum(beta, atan(rise / (2 * H))), "deg", readings.BROKEN_SLOPE
        )
        return Backfill(given, beta, inclination, rise, crest)


def enter_slope(part: Sheet, fill: typed.Backfill) -> Slope:
    beta = part.input("beta", "Slope of the backfill", fill.angle, readings.A4_1, unit="deg")
    return Slope(
        part, beta, optional(part, "rise", "Height at which it levels off", fill.rise, "m", readings.A4_1, "h_b")
    )
