"""The forces on the reinforced block from its top down to some depth, and their moments about its toe."""

from dataclasses import dataclass, field

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.walls.factors import Case, factored
from calcreport.walls.model import Wall

OUTSIDE_BASE = "the resultant falls outside the base, so the block topples"


@dataclass(frozen=True)
class Force:
    """A force and its lever arm about the toe."""

    size: Expression
    arm: Expression

    @property
    def moment(self) -> Expression:
        return self.size * self.arm


@dataclass
class Block:
    """Works the forces on a sheet when it is made."""

    part: Sheet
    wall: Wall
    case: Case
    h: Value
    resisting: list[Force] = field(default_factory=list)
    pushing: list[Force] = field(default_factory=list)
    #: Traffic under earthquake: it loads the base but never resists.
    transient: Force | None = None
    V_2: Value | None = None

    def __post_init__(self) -> None:
        self.R_v = self._force("R_v", "Resultant vertical load", total(self._vertical_loads()))
        self._horizontal_loads()
        self.R_h = self._force("R_h", "Resultant horizontal load", total(force.size for force in self.pushing))

    @property
    def holding_weight(self) -> Expression:
        """The vertical load on which friction may rely."""
        return self.R_v if self.transient is None else self.R_v - self.transient.size

    def moments(self) -> tuple[Value, Value]:
        """Overturning and resisting."""
        M_o = total(force.moment for force in self.pushing)
        M_R = total(force.moment for force in self.resisting)
        return (
            self.part.step("M_o", "Overturning moment about the toe", M_o, "kN·m/m", irc.A5),
            self.part.step("M_R", "Resisting moment about the toe", M_R, "kN·m/m", irc.A5),
        )

    def eccentricity(self, M_o: Value, M_R: Value) -> Value:
        restoring = M_R if self.transient is None else M_R + self.transient.moment
        e = self.wall.given.L / 2 - (restoring - M_o) / self.R_v
        return self.part.step("e", "Eccentricity of the resultant from the centre of the base", e, "m", irc.A5)

    def _force(self, id: str, label: str, formula: Expression) -> Value:
        return self.part.step(id, label, formula, "kN/m", irc.A5)

    def _vertical_loads(self) -> list[Value]:
        given, case, L = self.wall.given, self.case, self.wall.given.L
        V_1 = self._force(
            "V_1", "Self weight of the reinforced soil", factored(case.dead, given.reinforced.gamma * self.h * L)
        )
        loads = [V_1]
        self.resisting.append(Force(V_1, L / 2))
        if strips := self.wall.strip_loads:
            self.V_2 = self._force("V_2", "Strip loads", factored(case.dead, total(S_L for _, S_L in strips)))
            loads.append(self.V_2)
            for strip, S_L in strips:
                self.resisting.append(Force(self.V_2 if len(strips) == 1 else factored(case.dead, S_L), strip.d))
        if given.q_d is not None:
            loads.append(self._force("V_d", "Dead surcharge on the block", factored(case.dead, given.q_d * L)))
            self.resisting.append(Force(loads[-1], L / 2))
        if given.q_l is not None:
            loads.append(self._force("V_3", "Traffic on the block", factored(case.traffic_on, given.q_l * L)))
            if case.seismic:
                self.transient = Force(loads[-1], L / 2)
            else:
                self.resisting.append(Force(loads[-1], L / 2))
        return loads

    def _horizontal_loads(self) -> None:
        wall, given, case, h = self.wall, self.wall.given, self.case, self.h
        P_1 = factored(case.lateral, wall.K_a2 * given.retained.gamma * h**2) / 2
        self.pushing.append(Force(self._force("P_1", "Earth pressure behind the block", P_1), h / 3))
        surcharges = [
            factored(factor, q)
            for factor, q in ((case.traffic_behind, given.q_l), (case.lateral, given.q_d))
            if q is not None
        ]
        if surcharges:
            P_2 = self._force(
                "P_2", "Earth pressure from the surcharge behind the block", wall.K_a2 * total(surcharges) * h
            )
            self.pushing.append(Force(P_2, h / 2))
        if shears := [strip.F_L for strip in given.strips if strip.F_L is not None]:
            P_3 = self.part.step(
                "P_3", "Horizontal loads on the strips", factored(case.lateral, total(shears)), "kN/m", irc.STRIP_SHEAR
            )
            self.pushing.append(Force(P_3, h))
        if case.seismic and wall.earthquake:
            A_m = wall.earthquake.A_m
            inertia = A_m * given.reinforced.gamma * h**2 / 2
            P_IR = self.part.step("P_IR", "Inertia of the reinforced soil", inertia, "kN/m", irc.A3)
            thrust = 0.375 * A_m * given.retained.gamma * h**2
            P_AE = self.part.step("P_AE", "Dynamic thrust of the retained fill", thrust, "kN/m", irc.SEISMIC_THRUST)
            P_E = self.part.step("P_E", "Half of it, which acts together with the inertia", 0.5 * P_AE, "kN/m", irc.A3)
            self.pushing += [Force(P_IR, h / 2), Force(P_E, 0.6 * h)]
