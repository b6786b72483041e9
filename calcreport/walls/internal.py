"""Internal stability: sliding, rupture, pull-out and connection of one layer in one load case."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.checks import Check
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import degrees, maximum, tan, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.walls.block import OUTSIDE_BASE, Block
from calcreport.walls.factors import Case, factored
from calcreport.walls.layers import Connection, Level, per_metre_of_wall
from calcreport.walls.model import Wall

NO_ANCHORAGE = "the layer ends inside the active zone, so it has no anchorage"


@dataclass(frozen=True)
class WedgeInertia:
    P_I: Value
    sum_L_e: Value


def work_wedge_inertia(part: Sheet, wall: Wall, A_m: Value, levels: list[Level]) -> WedgeInertia:
    soil = wall.given.reinforced
    weight = soil.gamma * wall.H**2 * tan(degrees(45) - soil.phi / 2) / 2
    W_A = part.step("W_A", "Weight of the active wedge", weight, "kN/m", irc.ACTIVE_WEDGE)
    P_I = part.step("P_I", "Inertia of the active wedge", A_m * W_A, "kN/m", irc.IRC.at("Eqn A3.17"))
    length = total(level.L_e for level in levels)
    label, clause = "Anchored length of all the layers", irc.IRC.at("Eqn A3.18")
    return WedgeInertia(
        P_I,
        part.step(
            "sum_L_e",
            label,
            length,
            "m",
            clause,
            requires=length > 0,
            otherwise="no layer reaches behind the active zone",
        ),
    )


def connection_check(part: Sheet, wall: Wall, case: Case, name: str, T_c: Value, connection: Connection) -> Check:
    if case.seismic and wall.earthquake:
        holds = wall.earthquake.reduction * connection.T_conn / T_c >= wall.earthquake.safety
    else:
        holds = T_c <= connection.T_conn
    label = f"Connection of {name}, {case.title}"
    return part.check(
        "connection", label, holds, irc.A5, group=case.group("Connection"), subject="the connection is {} safe"
    )


def does_not_rupture(wall: Wall, case: Case, T: Value, T_D: Value) -> Comparison:
    if case.seismic and wall.earthquake:
        return T_D / T >= wall.earthquake.safety
    return wall.factors.ramifications * T <= T_D


class LayerChecks:
    """Works one layer in one load case. `inertia` is given under earthquake alone."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, level: Level, inertia: WedgeInertia | None) -> None:
        self.part, self.wall, self.case, self.level = part, wall, case, level
        self.earthquake = wall.earthquake if case.seismic else None
        self.name = f"layer {level.layer.number}"
        self.block = Block(part, wall, case, level.h)
        self._sliding()
        self.T = self._seismic_tension(inertia) if inertia else self._static_tension()
        self._rupture()
        self._pullout()
        T_c = self._force("T_c", "Tension at the connection", self.T * level.connection.S_vc / level.S_v, irc.A5)
        connection_check(part, wall, case, self.name, T_c, level.connection)

    def _force(self, id: str, label: str, formula: Expression, clause: Clause) -> Value:
        return self.part.step(id, label, formula, "kN/m", clause)

    def _check(self, id: str, name: str, comparison: Comparison, clause: Clause, subject: str) -> None:
        label = f"{name} {self.name}, {self.case.title}"
        self.part.check(id, label, comparison, clause, group=self.case.group(f"{name} a layer"), subject=subject)

    def _sliding(self) -> None:
        friction = self.block.holding_weight * self.level.layer.product.a_prime * tan(self.wall.given.reinforced.phi)
        R_s = self._force(
            "R_s",
            "Resistance to sliding on the layer",
            friction,
            irc.SEISMIC_LAYER_SLIDING if self.earthquake else irc.A5,
        )
        R_h = self.block.R_h
        safe = R_s / R_h >= self.earthquake.safety if self.earthquake else self.wall.factors.layer_sliding * R_h <= R_s
        self._check("sliding", "Sliding on", safe, irc.A5, "the wall is {} safe against sliding on this layer")

    def _static_tension(self) -> Value:
        wall, block, S_v = self.wall, self.block, self.level.S_v
        e = block.eccentricity(*block.moments())
        load, width = (block.R_v if block.V_2 is None else block.R_v - block.V_2, wall.given.L - 2 * maximum(e, 0))
        sigma_v = self.part.step(
            "sigma_v",
            "Vertical stress on the layer",
            load / width,
            "kPa",
            irc.VERTICAL_STRESS,
            requires=width > 0,
            otherwise=OUTSIDE_BASE,
        )
        parts = [self._force("T_p", "Tension from self weight and surcharge", wall.K_a1 * sigma_v * S_v, irc.TIE_BACK)]
        if pressures := self._strip_pressures():
            tension = wall.K_a1 * S_v * factored(self.case.dead, total(pressures))
            parts.append(self._force("T_s", "Tension from strip loads", tension, irc.STRIP_FACTOR))
        return self._force("T", "Tension in the layer", total([*parts, *self._shear_tension()]), irc.TIE_BACK)

    def _seismic_tension(self, inertia: WedgeInertia) -> Value:
        given, level = self.wall.given, self.level
        surcharges = [q for q in (given.q_d, given.q_l) if q is not None]
        stress = total([given.reinforced.gamma * level.h, *surcharges, *self._strip_pressures()])
        static = total([self.wall.K_a1 * level.S_v * stress, *self._shear_tension()])
        T_max = self._force("T_max", "Static tension, unfactored", static, irc.IRC.clause("A3.1.1"))
        T_md = self._force(
            "T_md", "Share of the wedge's inertia", inertia.P_I * level.L_e / inertia.sum_L_e, irc.IRC.at("Eqn A3.18")
        )
        assert self.earthquake
        product = level.layer.product
        needed = self.earthquake.safety * product.RF_D * product.RF_ID * (product.RF_CR * T_max + T_md)
        self._force(
            "T_req",
            "Ultimate strength required, with no creep reduction on the dynamic share (for information)",
            needed if product.R_c is None else needed / product.R_c,
            irc.IRC.at("Eqns A3.21 to A3.23"),
        )
        return self._force("T", "Tension in the layer", T_max + T_md, irc.IRC.at("Eqn A3.19"))

    def _strip_pressures(self) -> list[Expression]:
        return [S_L / D_j for (_, S_L), D_j in zip(self.wall.strip_loads, self.level.spreads, strict=True)]

    def _shear_tension(self) -> list[Value]:
        """T_f, where any strip has a horizontal load."""
        shears = [
            strip.F_L * Q * maximum(1 - self.level.h * Q, 0)
            for strip, Q in self.wall.shear_decays
            if strip.F_L is not None
        ]
        if not shears:
            return []
        tension = 2 * self.level.S_v * factored(self.case.dead, total(shears))
        return [self._force("T_f", "Tension from horizontal loads on strips", tension, irc.STRIP_SHEAR)]

    def _rupture(self) -> None:
        safe = does_not_rupture(self.wall, self.case, self.T, self.level.T_D)
        clause = irc.A5 if self.earthquake else irc.IRC.clause("5.2")
        self._check("rupture", "Rupture of", safe, clause, "the layer is {} safe against rupture")

    def _pullout(self) -> None:
        given, factors, level = self.wall.given, self.wall.factors, self.level
        overburden = given.reinforced.gamma * level.h
        if given.q_d is not None:
            overburden += given.q_d
        bond = 2 * per_metre_of_wall(level.layer.product, level.mu * level.L_e * factored(self.case.dead, overburden))
        clause = irc.SEISMIC_PULLOUT if self.earthquake else irc.A2
        resistance = self.earthquake.reduction * bond if self.earthquake else bond
        P_r = self.part.step(
            "P_r", "Resistance to pull-out", resistance, "kN/m", clause, requires=level.L_e > 0, otherwise=NO_ANCHORAGE
        )
        safe = (
            P_r / self.T >= self.earthquake.safety
            if self.earthquake
            else factors.pullout * factors.ramifications * self.T <= P_r
        )
        self._check(
            "pullout",
            "Pull-out of",
            safe,
            irc.A5 if self.earthquake else irc.A2,
            "the layer is {} safe against pull-out",
        )
