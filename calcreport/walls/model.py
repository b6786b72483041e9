"""The wall as the checks see it: its inputs, its factors and the values that every check shares."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees, tan
from calcreport.engine.sheet import Sheet
from calcreport.soil import bearing
from calcreport.soil.earth_pressure import rankine_active
from calcreport.walls.earthquake import Earthquake
from calcreport.walls.factors import EARTHQUAKE, Case, Factors
from calcreport.walls.inputs import Inputs, Strip


@dataclass(frozen=True)
class Wall:
    given: Inputs
    factors: Factors
    earthquake: Earthquake | None
    H: Value
    K_a1: Value
    K_a2: Value
    N_q: Value
    N_c: Value
    N_gamma: Value
    strip_loads: list[tuple[Strip, Value]]
    #: Eqn 1's Q for each strip that has a horizontal load.
    shear_decays: list[tuple[Strip, Value]]

    @property
    def cases(self) -> list[Case]:
        return [*self.factors.cases, *([EARTHQUAKE] if self.earthquake else [])]


def work_coefficients(part: Sheet, given: Inputs, factors: Factors, earthquake: Earthquake | None) -> Wall:
    height = given.H_f if given.t_c is None else given.H_f + given.t_c
    H = part.step("wall.H", "Mechanical height of the wall", height, "m", irc.A5 if given.t_c is None else irc.HEIGHT)
    K_a1, K_a2 = (
        part.step(
            f"wall.K_a{index}",
            f"Active earth pressure coefficient of the {name}",
            rankine_active(soil.phi),
            "",
            irc.IRC.clause("5.2 a"),
        )
        for index, name, soil in ((1, "reinforced fill", given.reinforced), (2, "retained fill", given.retained))
    )
    phi_3, clause = given.foundation.phi, irc.BEARING_FACTORS
    N_q = part.step("wall.N_q", "Bearing capacity factor for overburden", bearing.n_q(phi_3), "", clause)
    N_c = part.step("wall.N_c", "Bearing capacity factor for cohesion", bearing.n_c(phi_3, N_q), "", clause)
    N_gamma = part.step(
        "wall.N_gamma", "Bearing capacity factor for self weight", bearing.n_gamma(phi_3, N_q), "", clause
    )
    strip_loads = [
        (
            strip,
            part.step(
                f"strip.{strip.number}.S_L",
                f"{strip.name}: load on a metre of wall",
                strip.Q * strip.b,
                "kN/m",
                irc.A5,
                symbol=f"S_L_{strip.number}",
            ),
        )
        for strip in given.strips
    ]
    wedge_slope = tan(degrees(45) - given.reinforced.phi / 2)
    shear_decays = [
        (
            strip,
            part.step(
                f"strip.{strip.number}.Q_f",
                f"{strip.name}: rate at which its shear dies out with depth",
                wedge_slope / (strip.d + strip.b / 2),
                "1/m",
                irc.TIE_BACK,
                symbol=f"Q_f_{strip.number}",
            ),
        )
        for strip in given.strips
        if strip.F_L is not None
    ]
    return Wall(given, factors, earthquake, H, K_a1, K_a2, N_q, N_c, N_gamma, strip_loads, shear_decays)
