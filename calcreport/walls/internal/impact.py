"""A vehicle strikes the crash barrier: the top two layers, and the friction slab."""

from dataclasses import replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.kinds import Kind
from calcreport.engine.functions import maximum, tan
from calcreport.engine.sheet import Sheet
from calcreport.project import loads as typed
from calcreport.walls.facing.connections import check_connection
from calcreport.walls.internal.checks import LayerChecks, work_grip
from calcreport.walls.internal.tension import unfactored_tension
from calcreport.walls.loads import Strip
from calcreport.walls.model import Wall

_CLAUSE = irc.IRC.clause("3.6")


def check_impact(chapter: Sheet, wall: Wall, barrier: typed.Strip, top: list[LayerChecks]) -> None:
    assert barrier.impact
    given = chapter.input(
        "barrier.F_given",
        f"{barrier.name}: impact on the reinforcement",
        barrier.impact,
        _CLAUSE,
        unit="kN/m",
        symbol="F_i",
    )
    least = chapter.factor("barrier.F_least", "Least impact", "3 t/m", _CLAUSE, symbol="F_i_min")
    share = chapter.step(
        "barrier.T_i", "Share of each of the highest layers", maximum(given, least) / len(top), "kN/m", readings.IMPACT
    )
    for checked in reversed(top):
        level, case = checked.level, checked.case.of(checked.level.layer.product)
        part = chapter.part(level.name.capitalize(), f"layer.{level.layer.number}.impact")
        level.impacts.append(part)
        static = unfactored_tension(part, wall, level)
        T = part.step("T", "Tension with impact", static.greatest + share, "kN/m", readings.IMPACT)
        part.check(
            "rupture",
            f"Rupture of {level.name}, impact",
            case.holds("rupture", T, level.T_D),
            readings.IMPACT,
            group="Impact",
            subject="the layer is {} safe against rupture",
            kind=Kind.RUPTURE,
        )
        grip = work_grip(part, wall, level, None, readings.IMPACT)
        P_r = part.step("P_r", "Resistance to pull-out over the full length", grip.over(level.layer.L), "kN/m", _CLAUSE)
        part.check(
            "pullout",
            f"Pull-out of {level.name}, impact",
            case.holds("pullout", T, P_r),
            readings.IMPACT,
            group="Impact",
            subject="the layer is {} safe against pull-out",
            kind=Kind.PULLOUT,
        )
        held = static.on_face(checked.face_height, level.S_v) + share
        T_c = part.step("T_c", "Tension at the connection", held, "kN/m", readings.IMPACT)
        check_connection(
            part, wall, replace(case, name="impact", title="impact", row="Impact"), level.name, T_c, level.connection
        )


def check_slab(part: Sheet, wall: Wall, barrier: typed.Strip, strip: Strip) -> None:
    assert barrier.vehicle_force and barrier.slab_length and barrier.impact_height and barrier.centroid
    case, clause = wall.basis.static[0], readings.FRICTION_SLAB
    F_v = part.input("F_v", "Force of the vehicle", barrier.vehicle_force, _CLAUSE, unit="kN")
    L_s = part.input("L_s", "Length of slab between joints", barrier.slab_length, _CLAUSE, unit="m")
    h_i = part.input("h_i", "Height of the impact above the slab's underside", barrier.impact_height, _CLAUSE, unit="m")
    x_c = part.input("x_c", "Front edge to the centroid of barrier and slab", barrier.centroid, _CLAUSE, unit="m")
    F = part.step("F", "Force on a metre of slab", F_v / L_s, "kN/m", clause)
    safe = case.holds("base sliding", F, strip.S_L * tan(wall.given.reinforced.phi))
    part.check(
        "sliding",
        "Sliding of the friction slab",
        safe,
        clause,
        group="Friction slab",
        subject="the slab is {} safe against sliding",
        kind=Kind.SLAB,
    )
    safe = case.holds("overturning", F * h_i, strip.S_L * x_c)
    part.check(
        "overturning",
        "Overturning of the friction slab",
        safe,
        clause,
        group="Friction slab",
        subject="the slab is {} safe against overturning",
        kind=Kind.SLAB,
    )
