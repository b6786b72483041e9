"""Water: none, a table in the foundation, or standing in and before the wall."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.additions import DRAWDOWN
from calcreport.codes.cases import Case, factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, maximum, minimum, tan
from calcreport.engine.sheet import Sheet
from calcreport.geotech import water
from calcreport.structures.reinforced_soil.schema import loads as typed
from calcreport.structures.reinforced_soil.section.component import APART, Component, LayerPoint, Stress, Wedge
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads
from calcreport.structures.reinforced_soil.section.ground_model.water import USUAL_DRAWDOWN, Stage
from calcreport.structures.reinforced_soil.section.pen import Pen
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

_CLAUSE = irc.IRC.clause("3.3")


class Water(Component):
    """As it stands, no water at all."""

    @property
    def unit_weight(self) -> Value | None:
        return None

    @property
    def heads(self) -> Heads | None:
        """Over the pad."""
        return None

    def heads_over(self, part: Sheet, E: Value) -> Heads | None:
        return self.heads.above(part, E) if self.heads else None

    def beside_base(self, part: Sheet, overburden: Expression, D_m: Value) -> Expression:
        """The effective overburden at the level of the pad."""
        return overburden

    def under_base(self, part: Sheet, gamma: Value, B: Value, z: Value | None = None) -> Value:
        """The effective unit weight, for bearing at the pad or at a depth below it."""
        return gamma

    def by_coefficient(self, part: Sheet, gamma: Value, B: Value, z: Value | None = None) -> Value:
        """As `under_base`, by FHWA's coefficient."""
        return gamma

    def below_pad(self, weight: Expression, z: Value) -> Expression:
        """The effective weight of the soil from the pad down to a depth."""
        return weight

    def effective(self, stress: Expression, z: Value, D_m: Value) -> Expression:
        """The ground's own vertical stress at a depth below the pad, less the pore pressure."""
        return stress

    def state_limits(self, part: Sheet) -> None:
        part.assume("The fills drain freely, and the water table lies below the zone of influence.", irc.A5)


@dataclass(frozen=True)
class _Wet(Water):
    gamma_w: Value

    @property
    def unit_weight(self) -> Value:
        return self.gamma_w

    def by_coefficient(self, part: Sheet, gamma: Value, B: Value, z: Value | None = None) -> Value:
        dry = self._dry_depth(z)
        share = 0.5 if dry is None else 0.5 + 0.5 * minimum(dry / (1.5 * B), 1)
        C = part.step("C_w", "Coefficient for the water table", share, "", lrfd.WATER, symbol="C_w_gamma")
        return part.step("gamma_e", "Effective unit weight under the base", C * gamma, "kN/m3", lrfd.WATER)

    def _dry_depth(self, z: Value | None) -> Expression | None:
        """Of the water below the pad, or below a depth; None where it stands above."""
        return None

    def _weight(self, part: Sheet, weight: Expression) -> Value:
        return part.step("gamma_e", "Effective unit weight under the base", weight, "kN/m3", readings.WATER_TABLE)


@dataclass(frozen=True)
class WaterTable(_Wet):
    d_w: Value

    def under_base(self, part: Sheet, gamma: Value, B: Value, z: Value | None = None) -> Value:
        return self._weight(part, gamma - self.gamma_w * maximum(1 - self._dry_depth(z) / B, 0))

    def _dry_depth(self, z: Value | None) -> Expression:
        return self.d_w if z is None else maximum(self.d_w - z, 0)

    def below_pad(self, weight: Expression, z: Value) -> Expression:
        return weight - self.gamma_w * maximum(z - self.d_w, 0)

    def effective(self, stress: Expression, z: Value, D_m: Value) -> Expression:
        return self.below_pad(stress, z)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.d_w)

    def make_room(self, pen: Pen) -> None:
        if self.d_w.value < pen.size:
            pen.lowest = min(pen.lowest, -self.d_w.value - 0.05 * pen.size)

    def draw(self, pen: Pen) -> None:
        if self.d_w.value < pen.size:
            pen.water_level(self.d_w, -self.d_w.value, in_front=True)

    def state_limits(self, part: Sheet) -> None:
        pass


@dataclass(frozen=True)
class Flood(_Wet):
    #: In the fill and in front, above the pad.
    z_w: Value
    z_o: Value
    on_wall: Heads

    @property
    def heads(self) -> Heads:
        return self.on_wall

    def beside_base(self, part: Sheet, overburden: Expression, D_m: Value) -> Expression:
        submerged = overburden - self.gamma_w * minimum(self.z_w, D_m)
        return part.step("q_0", "Effective overburden beside the base", submerged, "kPa", readings.WATER)

    def under_base(self, part: Sheet, gamma: Value, B: Value, z: Value | None = None) -> Value:
        return self._weight(part, gamma - self.gamma_w)

    def below_pad(self, weight: Expression, z: Value) -> Expression:
        return weight - self.gamma_w * z

    def effective(self, stress: Expression, z: Value, D_m: Value) -> Expression:
        return stress - self.gamma_w * (z + minimum(self.z_w, D_m))

    def weights(self, body: Body) -> Iterator[Force]:
        assert body.heads
        if body.omega is not None:
            h_w = body.heads.h_w
            h_o = body.heads.h_o
            label = "Uplift on the leaning face, from the difference of levels"
            uplift = -(self.gamma_w * (h_w**2 - h_o**2) * tan(body.omega) / 2)
            yield Force("V_w", label, uplift, constant(0, "m"), readings.WATER, Role.OWN_TERM, body.case.dead, h_w / 3)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        assert body.heads
        h_w, h_o, clause = body.heads.h_w, body.heads.h_o, readings.WATER
        # Buoyancy takes nothing from the mass that shakes.
        weight, K = factored(body.case.lateral, self.gamma_w), back.K if back.still is None else back.still
        yield Force("P_b", "Earth pressure lost to buoyancy", -(weight * K * h_w**2 / 2), h_w / 3, clause, Role.EARTH)
        yield Force("P_w", "Water pressure behind the block", weight * h_w**2 / 2, h_w / 3, clause)
        yield Force("P_o", "Water pressure in front", -(weight * h_o**2 / 2), h_o / 3, clause)

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        assert body.heads
        in_front, in_pores = body.heads.dynamic_forces(earthquake.A_m)
        yield Force("P_od", "Hydrodynamic force of the water in front", *in_front, lectures.HYDRODYNAMIC)
        yield Force("P_wd", "Hydrodynamic force of the pore water", *in_pores, lectures.HYDRODYNAMIC)

    def agitation(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        return self.inertia(body, earthquake)

    def at_layer(self, point: LayerPoint) -> Stress:
        heads = point.heads
        assert heads

        def tension(part: Sheet, case: Case | None, K: Value, S_v: Value) -> Value:
            pull = factored(case.lateral if case else None, self.gamma_w * (heads.h_w - heads.h_o) * S_v)
            return part.step("T_w", "Tension from the difference of water levels", pull, "kN/m", readings.WATER)

        def seismic_tension(part: Sheet, A_m: Value, S_v: Value) -> Value:
            pull = heads.dynamic_pressure(A_m) * S_v
            return part.step("T_wd", "Tension from hydrodynamic pressure", pull, "kN/m", lectures.HYDRODYNAMIC)

        return Stress(tension=tension, seismic_tension=seismic_tension)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        assert wedge.heads
        yield factored(wedge.case.lateral, self.gamma_w * (wedge.heads.h_w**2 - wedge.heads.h_o**2) / 2)

    def in_slip_model(self, frame: Frame) -> None:
        frame.rests_on(self.z_w, self.z_o)

    def draw(self, pen: Pen) -> None:
        pen.water_level(self.z_o, self.z_o.value, in_front=True)
        pen.water_level(self.z_w, self.z_w.value, in_front=False)

    def state_limits(self, part: Sheet) -> None:
        part.assume("A flooded wall is also calculated, as a section of its own, with the water down to the pad.")
        part.not_checked("water.scour", "Scour and seepage", APART, _CLAUSE)


def enter_water(inputs: Sheet, given: typed.Water | None, H: Value, stage: Stage) -> Water:
    if given is None:
        return Water()
    part = inputs.part("Water", "water")
    gamma_w = part.factor("gamma_w", "Unit weight of water", water.UNIT_WEIGHT, _CLAUSE)
    if given.depth_below_pad:
        label = "Depth of the water table below the pad"
        return WaterTable(gamma_w, part.input("d_w", label, given.depth_below_pad, _CLAUSE, unit="m"))
    assert given.level and given.level_in_front
    z_w = part.input("z_w", "Level of water in the fill, above the pad", given.level, _CLAUSE, unit="m")
    z_o = part.input("z_o", "Level of water in front, above the pad", given.level_in_front, _CLAUSE, unit="m")
    _note_drawdown(part, given, z_w, z_o, stage)
    if part.holds(z_w <= H):
        return Flood(gamma_w, z_w, z_o, Heads(gamma_w, z_w, z_o, z_w, z_o))
    clause = readings.OVERTOPPED
    inside = part.step("z_wt", "Level in the fill, as far as the top of this tier", minimum(z_w, H), "m", clause)
    outside = part.step("z_ot", "Level in front, as far as that top", minimum(z_o, H), "m", clause)
    t_w = part.step("t_w", "Depth of water over that top, in the fill", z_w - inside, "m", clause)
    t_o = part.step("t_o", "Depth of water over that top, in front", z_o - outside, "m", clause)
    return Flood(gamma_w, z_w, z_o, Heads(gamma_w, inside, outside, inside, outside, (t_o, t_w)))


def _note_drawdown(part: Sheet, given: typed.Water, z_w: Value, z_o: Value, stage: Stage) -> None:
    if stage is Stage.DRAWN_DOWN:
        part.assume(
            "In this section the river has fallen, and the water in the fill has not yet followed it.", DRAWDOWN
        )
        return
    if not (given.drawdown or part.holds(z_o > 0)):
        return
    label = "Drawdown of the river below the water in the fill"
    if given.drawdown:
        lag = part.input("Delta_w", label, given.drawdown, DRAWDOWN, unit="m")
    else:
        lag = part.factor("Delta_w", label, f"{USUAL_DRAWDOWN} m", DRAWDOWN)
    z_d = part.step("z_d", "Level of the river after drawdown", maximum(z_w - lag, 0), "m", DRAWDOWN)
    if part.holds(z_d < z_o):
        part.text("The wall is also checked with the river at that level, in a section of its own.")
    else:
        part.text("The level that is given in front is already as low as that, so it covers drawdown.")
