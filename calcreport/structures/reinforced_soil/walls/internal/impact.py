"""The highest layers, when a vehicle strikes the crash barrier."""

from dataclasses import replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.kinds import Kind
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.component import Impact
from calcreport.structures.reinforced_soil.walls.facing.connections import check_connection
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks, work_grip
from calcreport.structures.reinforced_soil.walls.internal.simplified import check_factored_impact
from calcreport.structures.reinforced_soil.walls.internal.tension import unfactored_tension
from calcreport.structures.reinforced_soil.walls.model import Wall

_CLAUSE = irc.IRC.clause("3.6")


def check_impact(impact: Impact, wall: Wall, top: list[LayerChecks]) -> None:
    if wall.basis.impact:
        check_factored_impact(impact, wall, wall.basis.impact, top)
        return
    chapter, label = impact.part, "Share of each of the highest layers"
    share = chapter.step("barrier.T_i", label, impact.force / len(top), "kN/m", readings.IMPACT)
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
            role=roles.RUPTURE,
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
            role=roles.PULLOUT,
        )
        held = static.on_face(checked.face_height, level.S_v) + share
        T_c = part.step("T_c", "Tension at the connection", held, "kN/m", readings.IMPACT)
        check_connection(
            part, wall, replace(case, name="impact", title="impact", row="Impact"), level.name, T_c, level.connection
        )
