"""The places along a layer at which the coherent gravity method asks for its tension."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import PASSING
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum
from calcreport.engine.references import Clause
from calcreport.structures.reinforced_soil.section.component import InCase, LayerPoint, Stress
from calcreport.structures.reinforced_soil.walls.model import Wall


@dataclass(frozen=True)
class Station:
    """`key` ends its ids. `a` scales the tension from self weight; `stresses` are those that loads spread to it."""

    key: str
    place: str
    clause: Clause
    a: Value | None
    stresses: list[InCase]
    L_e: Value | None


def work_stations(wall: Wall, spot: LayerPoint, stresses: list[Stress], L_e: Value) -> list[Station]:
    part, h, H, footprints = spot.part, spot.h, wall.H, wall.section.footprints
    Z_2 = 1.5 * H - 3 * (0.3 * H)
    a_0 = part.step(
        "a_0",
        "Coefficient for tension at the facing",
        maximum(0.85, 1 - 0.15 * (H - h) / (H - Z_2)),
        "",
        readings.FACING_TENSION,
    )

    def station(
        key: str, place: str, clause: Clause, a: Value | None, x: Expression | None, L: Value | None
    ) -> Station:
        return Station(key, place, clause, a, [one.spread_to(key, place, x) for one in stresses if one.spread_to], L)

    stations = [
        station("face", "at the facing", readings.FACING_TENSION, a_0, None, None),
        station("2", "on line 2", readings.LINE_2, None, spot.L - L_e, L_e),
    ]
    for at in footprints:
        key, place = f"1_{at.index}", "on line 1" + (f" of {at.name}" if len(footprints) > 1 else "")
        run, clause = maximum(at.rear_within(spot.L) - h / 2, 0), readings.LINE_1
        if at.passes:
            run, clause = (1 - at.passed(spot.L)) * run, PASSING
        x = part.step(f"x_{key}", f"Distance from the facing {place}", run, "m", clause)
        L_1 = part.step(f"L_e_line_{key}", "Length anchored behind it", spot.L - x, "m", readings.LINE_1)
        Z_0 = minimum(2 * at.rear, H)
        rest = minimum(maximum((Z_0 - h) / (Z_0 - at.b), 0), 1) if (Z_0 > at.b).holds else 1
        a_1 = part.step(f"a_{key}", f"Coefficient for tension {place}", a_0 + (1 - a_0) * rest, "", readings.LINE_1)
        stations.append(station(key, place, readings.LINE_1, a_1, x, L_1))
    return stations
