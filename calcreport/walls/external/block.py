"""The forces on the reinforced block from its top down to some depth, and their moments about its toe."""

from dataclasses import dataclass
from typing import Literal

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cos, maximum, minimum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.section.earthquake import Earthquake
from calcreport.section.inputs import Layer
from calcreport.walls.back_to_back import BackToBack
from calcreport.walls.backfill import Backfill
from calcreport.walls.model import Wall
from calcreport.walls.tiers import UpperLoad
from calcreport.walls.water import Heads

OUTSIDE_BASE = "the resultant falls outside the base, so the block topples"

#: A strip and an upper wall each have a term of their own in a layer's tension. The relief of a wall at the back
#: counts in sliding and overturning alone.
Source = Literal["block", "strip", "upper", "relief"]


@dataclass(frozen=True)
class Force:
    """A force and its lever arm about the toe. A `transient` one loads the base but never resists."""

    size: Value
    arm: Expression
    source: Source = "block"
    transient: bool = False

    @property
    def moment(self) -> Expression:
        return self.size * self.arm


class Block:
    """Works the forces on `part`, for the block of depth h whose base is as wide as `layer`."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, h: Value, layer: Layer, heads: Heads | None) -> None:
        self.wall, self.case, self.h, self.L, self.heads = wall, case, h, wall.given.width_at(layer), heads
        self._part = part
        self.vertical: list[Force] = []
        self.horizontal: list[Force] = []
        site = wall.site
        self._self_weight(layer)
        self._strips()
        self._surcharges()
        if site.backfill:
            self._slope(site.backfill)
        self._earth_pressure()
        if site.back_to_back:
            self._relief(site.back_to_back)
        if site.upper:
            self._upper_wall(site.upper)
        if earthquake := wall.shaking(case):
            self._earthquake(earthquake)
        weight = total(force.size for force in self.vertical)
        self.R_v = part.step(
            "R_v", "Resultant vertical load", weight, "kN/m", irc.A5, requires=weight > 0, otherwise="the block floats"
        )
        self.R_h = part.step(
            "R_h", "Resultant horizontal load", total(force.size for force in self.horizontal), "kN/m", irc.A5
        )

    @property
    def holding_weight(self) -> Expression:
        """The vertical load on which friction may rely."""
        return self._without([force for force in self.vertical if force.transient])

    @property
    def own_weight(self) -> Expression:
        """The vertical load that has no term of its own in a layer's tension."""
        return self._without([force for force in self.vertical if force.source != "block"])

    @property
    def relieving_moments(self) -> list[Expression]:
        """Negative, and part of M_o: adding them to the resisting moment takes the relief out again."""
        return [force.moment for force in self.horizontal if force.source == "relief"]

    def moments(self, part: Sheet) -> tuple[Value, Value]:
        """Overturning and resisting."""
        M_o = total(force.moment for force in self.horizontal)
        M_R = total(force.moment for force in self.vertical if not force.transient)
        return (
            part.step("M_o", "Overturning moment about the toe", M_o, "kN·m/m", irc.A5),
            part.step("M_R", "Resisting moment about the toe", M_R, "kN·m/m", irc.A5),
        )

    def eccentricity(self, part: Sheet, M_o: Value, M_R: Value) -> Value:
        restoring = total([M_R, *(force.moment for force in self.vertical if force.transient)])
        restoring = total([restoring, *self.relieving_moments])
        e = self.L / 2 - (restoring - M_o) / self.R_v
        return part.step("e", "Eccentricity of the resultant from the centre of the base", e, "m", irc.A5)

    def eccentricity_alone(self, part: Sheet) -> Value:
        """As if there were no upper wall."""
        down, across = (
            [force for force in forces if force.source != "upper"] for forces in (self.vertical, self.horizontal)
        )
        moment = total(force.moment for force in down) - total(force.moment for force in across)
        e = self.L / 2 - moment / total(force.size for force in down)
        return part.step("e_0", "Eccentricity without the upper wall", e, "m", readings.UPPER_TIER)

    def effective_width(self, part: Sheet, e: Value) -> Value:
        width = self.L - 2 * abs(e)
        return part.step(
            "B",
            "Effective width of the base",
            width,
            "m",
            irc.A5,
            symbol="B_prime",
            requires=width > 0,
            otherwise=OUTSIDE_BASE,
        )

    def _without(self, forces: list[Force]) -> Expression:
        load: Expression = self.R_v
        for force in forces:
            load -= force.size
        return load

    def _down(
        self,
        id: str,
        label: str,
        size: Expression,
        arm: Expression,
        clause: Clause = irc.A5,
        source: Source = "block",
        live: bool = False,
    ) -> None:
        value = self._part.step(id, label, size, "kN/m", clause)
        self.vertical.append(Force(value, arm, source, live and self.case.unfactored))

    def _across(
        self, id: str, label: str, size: Expression, arm: Expression, clause: Clause = irc.A5, source: Source = "block"
    ) -> Value:
        value = self._part.step(id, label, size, "kN/m", clause)
        self.horizontal.append(Force(value, arm, source))
        return value

    def _self_weight(self, layer: Layer) -> None:
        given, clause = self.wall.given, irc.A5
        gamma = given.reinforced.gamma
        if any(other.L.value < layer.L.value for other in given.layers[layer.number - 1 :]):
            clause = readings.STEPPED
            if not self.case.heaviest:
                gamma = min(gamma, given.retained.gamma, key=lambda value: value.value)
        stress = gamma * self.h
        if self.heads:
            stress, clause = stress - self.heads.pore_pressure, readings.WATER
        self._down(
            "V_1", "Self weight of the reinforced soil", factored(self.case.dead, stress * self.L), self.L / 2, clause
        )

    def _strips(self) -> None:
        case, strips = self.case, self.wall.loads.strips
        if not strips:
            return
        # Several strips act as one at their common centre, unless they weigh nothing together.
        weight = total(strip.S_L for strip in strips)
        arm: Expression = strips[0].d
        if len(strips) > 1 and weight.value:
            arm = total(strip.S_L * strip.d for strip in strips) / weight
        self._down("V_2", "Strip loads", factored(case.dead, weight), arm, source="strip")
        for strip in strips:
            if strip.S_Q is not None:
                live = factored(case.traffic_on, strip.S_Q)
                self._down(
                    "V_Q", "Live load on the bridge seat", live, strip.d, lectures.BRIDGE_SEAT, "strip", live=True
                )

    def _surcharges(self) -> None:
        loads, crest, L = self.wall.loads, self.wall.site.crest, self.L
        length, arm, clause = (
            (L, L / 2, irc.A5)
            if crest is None
            else (maximum(L - crest, 0), (L + minimum(crest, L)) / 2, readings.BROKEN_SLOPE)
        )
        if loads.q_d is not None:
            self._down("V_d", "Dead surcharge on the block", factored(self.case.dead, loads.q_d * length), arm, clause)
        if loads.q_l is not None:
            self._down(
                "V_3",
                "Traffic on the block",
                factored(self.case.traffic_on, loads.q_l * length),
                arm,
                clause,
                live=True,
            )

    def _slope(self, fill: Backfill) -> None:
        weight, L = factored(self.case.dead, self.wall.given.retained.gamma), self.L
        run = L if fill.crest is None else minimum(fill.crest, L)
        self._down(
            "V_s", "Weight of the slope over the block", weight * run**2 * tan(fill.beta) / 2, 2 * run / 3, fill.clause
        )
        if fill.rise is not None:
            self._down(
                "V_r",
                "Weight of the level fill beyond the crest",
                weight * fill.rise * (L - run),
                (L + run) / 2,
                fill.clause,
            )

    def _earth_pressure(self) -> None:
        wall, case, fill, heads = self.wall, self.case, self.wall.site.backfill, self.heads
        h, clause, omega = self.h, irc.A5, wall.given.facing.steep_omega
        K: Expression = wall.K.K_a2
        if fill:
            clause = readings.SLOPING_FILL
            h = self._part.step("h_t", "Height at the back of the block", h + fill.height_at(self.L), "m", clause)
            dip = fill.inclination if omega is None else maximum(fill.inclination - omega, 0)
            K = K * cos(dip)
        thrusts: list[Expression] = [
            self._across(
                "P_1",
                "Earth pressure behind the block",
                factored(case.lateral, K * wall.given.retained.gamma * h**2) / 2,
                h / 3,
                clause,
            )
        ]
        if surcharges := factored_loads((case.traffic_behind, wall.loads.q_l), (case.lateral, wall.loads.q_d)):
            thrusts.append(
                self._across(
                    "P_2",
                    "Earth pressure from the surcharge behind the block",
                    K * total(surcharges) * h,
                    h / 2,
                    clause,
                )
            )
        if heads:
            water = factored(case.lateral, heads.gamma_w)
            lightening = -(water * K * heads.h_w**2 / 2)
            thrusts.append(
                self._across("P_b", "Earth pressure lost to buoyancy", lightening, heads.h_w / 3, readings.WATER)
            )
            self._across(
                "P_w", "Water pressure behind the block", water * heads.h_w**2 / 2, heads.h_w / 3, readings.WATER
            )
            self._across("P_o", "Water pressure in front", -(water * heads.h_o**2 / 2), heads.h_o / 3, readings.WATER)
        if fill:
            self._down("V_P", "Vertical part of the earth pressure", total(thrusts) * tan(dip), self.L, clause)
        for strip in wall.loads.strips:
            if strip.F_L is not None:
                arm = self.h if strip.h_s is None else self.h + strip.h_s
                self._across(
                    f"P_L_{strip.number}",
                    f"{strip.name}: horizontal load",
                    factored(case.lateral, strip.F_L),
                    arm,
                    irc.STRIP_SHEAR,
                )

    def _relief(self, pair: BackToBack) -> None:
        wall, case, clause = self.wall, self.case, readings.BACK_TO_BACK
        h_r = self._part.step("h_r", "Height that has the other wall behind it", minimum(self.h, pair.H_o), "m", clause)
        gamma = wall.given.retained.gamma - self.heads.gamma_w if self.heads else wall.given.retained.gamma
        stresses = factored_loads(
            (case.lateral, gamma * h_r / 2), (case.traffic_behind, wall.loads.q_l), (case.lateral, wall.loads.q_d)
        )
        relief = (pair.relief - 1) * wall.K.K_a2 * total(stresses) * h_r
        self._across(
            "P_k", "Earth pressure that the other wall takes away", relief, self.h - 2 * h_r / 3, clause, "relief"
        )

    def _upper_wall(self, upper: UpperLoad) -> None:
        wall, case, h, L, D, clause = self.wall, self.case, self.h, self.L, upper.tiers.D, readings.UPPER_TIER
        covered, arm = upper.covered(L), (L + minimum(D, L)) / 2
        self._down(
            "V_u",
            "Weight of the upper wall on the block",
            factored(case.dead, upper.sigma_d * covered),
            arm,
            clause,
            "upper",
        )
        if upper.sigma_l is not None:
            self._down(
                "V_uq",
                "Traffic on the upper wall",
                factored(case.traffic_on, upper.sigma_l * covered),
                arm,
                clause,
                "upper",
                live=True,
            )
        pushed = maximum(h - maximum(D - L, 0) * tan(wall.given.retained.phi), 0)
        h_u = self._part.step("h_up", "Height over which the upper wall presses behind the block", pushed, "m", clause)
        pressure = upper.pressure(case.lateral, case.traffic_behind)
        self._across(
            "P_u", "Earth pressure from the upper wall", wall.K.K_a2 * pressure * h_u, h_u / 2, clause, "upper"
        )
        H_1 = upper.tiers.H_1
        self._across(
            "P_t",
            "Thrust passed down by the upper wall",
            upper.share_on(L) * upper.thrust(case),
            h + H_1 / 2,
            clause,
            "upper",
        )
        if earthquake := wall.shaking(case):
            weights = wall.given.reinforced.gamma / 2 + 0.375 * wall.given.retained.gamma / 2
            inertia = upper.share_on(L) * earthquake.A_m * weights * ((h + H_1) ** 2 - h**2)
            self._across("P_ut", "Seismic force that the upper wall adds", inertia, h + 0.6 * H_1, clause, "upper")

    def _earthquake(self, earthquake: Earthquake) -> None:
        wall, h, A_m, fill = self.wall, self.h, earthquake.A_m, self.wall.site.backfill
        gamma_1, gamma_2 = wall.given.reinforced.gamma, wall.given.retained.gamma
        h_2, thrust, clause = h, 0.375 * A_m * gamma_2 * h**2, irc.SEISMIC_THRUST
        if fill and wall.K.Delta_K_AE is not None:
            clause = readings.SEISMIC_SLOPE
            height = h / (1 - tan(fill.beta) / 2)
            h_2 = self._part.step(
                "H_2",
                "Height for the seismic forces",
                height if fill.rise is None else minimum(height, h + fill.rise),
                "m",
                irc.A3,
            )
            thrust = gamma_2 * h_2**2 * wall.K.Delta_K_AE / 2
        P_AE = self._part.step("P_AE", "Dynamic thrust of the retained fill", thrust, "kN/m", clause)
        if earthquake.whole_block:
            clause = lectures.WHOLE_BLOCK
            self.horizontal.append(Force(P_AE, 0.6 * h_2))
            self._across("P_IR", "Half the inertia of the whole block", A_m * gamma_1 * h * self.L / 2, h / 2, clause)
            if fill:
                rise = fill.height_at(self.L)
                self._across(
                    "P_is",
                    "Half the inertia of the slope over it",
                    A_m * gamma_2 * fill.height_at(self.L / 2) * self.L / 2,
                    h + rise / 2,
                    clause,
                )
        else:
            self._across("P_E", "Half of it, which acts together with the inertia", 0.5 * P_AE, 0.6 * h_2, irc.A3)
            self._across(
                "P_IR", "Inertia of the reinforced soil", A_m * gamma_1 * (h_2 * h if fill else h**2) / 2, h / 2, irc.A3
            )
            if fill:
                slope = 0.125 * h_2**2 * tan(fill.beta)
                area = slope if fill.rise is None else minimum(slope, fill.rise * h_2 / 2)
                self._across("P_is", "Inertia of the slope over it", A_m * gamma_2 * area, h + (h_2 - h) / 3, irc.A3)
        if (seat := wall.loads.seat) and seat.h_s is not None and wall.loads.q_d is not None:
            weight = seat.S_L + wall.loads.q_d * self.L
            self._across(
                "P_IS",
                "Inertia of the bridge seat and the approach fill",
                A_m * weight,
                h + seat.h_s,
                lectures.BRIDGE_SEAT,
            )
        if heads := self.heads:
            in_front, in_pores = heads.dynamic_force(A_m)
            self._across(
                "P_od", "Hydrodynamic force of the water in front", in_front, 0.4 * heads.h_o, lectures.HYDRODYNAMIC
            )
            self._across(
                "P_wd", "Hydrodynamic force of the pore water", in_pores, 0.4 * heads.h_w, lectures.HYDRODYNAMIC
            )
