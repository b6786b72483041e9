"""Toppling of the courses of a stacked facing that stand above the highest layer."""

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.walls.cases import factored, factored_loads
from calcreport.walls.connections import elevation
from calcreport.walls.inputs import Units
from calcreport.walls.layers import Level
from calcreport.walls.model import Wall

_CLAUSE = readings.CREST


def check_crest(part: Sheet, wall: Wall, units: Units, top: Level) -> None:
    given, gamma = wall.given, wall.given.reinforced.gamma
    highest = max([*given.layers, *given.secondary_layers], key=elevation)
    z = part.step("z", "Height of facing above the highest layer", given.H_f - highest.E, "m", _CLAUSE)
    W = part.step(
        "W",
        "Its weight, with any coping",
        total([units.gamma_u * units.W_u * z, *factored_loads((None, units.W_c))]),
        "kN/m",
        _CLAUSE,
    )
    M_R = part.step("M_R", "Resisting moment about its front edge", W * units.W_u / 2, "kN·m/m", _CLAUSE)
    dead = total([gamma * z / 3, *_dead_loads(wall, z, top)])
    for case in wall.cases[len(wall.basis.static) - 1 :]:
        working = part.part("", case.name)
        stress = total([factored(case.lateral, dead), *factored_loads((case.traffic_behind, wall.loads.q_l))])
        moment = top.K * stress * z**2 / 2
        if earthquake := wall.shaking(case):
            moment += earthquake.A_m * z * (W / 2 + 0.375 * gamma * z**2 * 0.6)
        M_o = working.step("M_o", f"Overturning moment, {case.title}", moment, "kN·m/m", _CLAUSE)
        working.check(
            "toppling",
            f"Toppling of the unreinforced crest, {case.title}",
            case.holds("overturning", M_o, M_R),
            _CLAUSE,
            binding=(z > units.W_u).holds,
            group="Toppling of the crest",
            subject="the crest is {} safe against toppling",
        )


def _dead_loads(wall: Wall, z: Expression, top: Level) -> list[Expression]:
    given, loads, site = wall.given, wall.loads, wall.site
    terms = factored_loads((given.reinforced.gamma, loads.t_c), (None, loads.q_d))
    terms += [strip.dead / strip.b for strip in loads.strips if (strip.d - strip.b / 2 < z).holds]
    if site.backfill:
        terms.append(given.retained.gamma * site.backfill.height_at(z))
    if site.upper and top.k_u is not None:
        terms.append(top.k_u * site.upper.sigma_d)
    return terms
