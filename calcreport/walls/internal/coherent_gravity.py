"""The places along a layer at which the coherent gravity method asks for its tension."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.section.inputs import Layer
from calcreport.soil.elastic import f_b
from calcreport.walls.loads import Strip
from calcreport.walls.model import Wall


@dataclass(frozen=True)
class Station:
    """`key` ends its ids. `a` scales the tension from self weight; `influences` scale each strip's pressure."""

    key: str
    place: str
    clause: Clause
    a: Value | None
    influences: list[Value]
    L_e: Value | None


def work_stations(part: Sheet, wall: Wall, layer: Layer, h: Value, L_e: Value) -> list[Station]:
    H, strips = wall.H, wall.loads.strips
    Z_2 = 1.5 * H - 3 * (0.3 * H)
    a_0 = part.step(
        "a_0",
        "Coefficient for tension at the facing",
        maximum(0.85, 1 - 0.15 * (H - h) / (H - Z_2)),
        "",
        readings.FACING_TENSION,
    )

    def influences(key: str, place: str, x: Expression | None) -> list[Value]:
        return [_influence(part, strip, key, place, x, h) for strip in strips]

    stations = [
        Station("face", "at the facing", readings.FACING_TENSION, a_0, influences("face", "at the facing", None), None),
        Station("2", "on line 2", readings.LINE_2, None, influences("2", "on line 2", layer.L - L_e), L_e),
    ]
    for strip in strips:
        key, place = f"1_{strip.number}", "on line 1" + (f" of {strip.name}" if len(strips) > 1 else "")
        x = part.step(
            f"x_{key}", f"Distance from the facing {place}", maximum(strip.rear - h / 2, 0), "m", readings.LINE_1
        )
        L_1 = part.step(f"L_e_line_{key}", "Length anchored behind it", layer.L - x, "m", readings.LINE_1)
        Z_0 = minimum(2 * strip.rear, H)
        rest = minimum(maximum((Z_0 - h) / (Z_0 - strip.b), 0), 1) if (Z_0 > strip.b).holds else 1
        a_1 = part.step(f"a_{key}", f"Coefficient for tension {place}", a_0 + (1 - a_0) * rest, "", readings.LINE_1)
        stations.append(Station(key, place, readings.LINE_1, a_1, influences(key, place, x), L_1))
    return stations


def _influence(part: Sheet, strip: Strip, key: str, place: str, x: Expression | None, h: Value) -> Value:
    from_centre, name = strip.d if x is None else abs(x - strip.d), f"{key}_{strip.number}"
    far = part.step(
        f"X_{name}", f"{strip.name}: far edge over depth, {place}", (from_centre + strip.b / 2) / h, "", readings.EQN_2
    )
    near = part.step(
        f"Y_{name}", f"{strip.name}: near edge over depth", (from_centre - strip.b / 2) / h, "", readings.EQN_2
    )
    return part.step(
        f"I_{name}", f"{strip.name}: share of its pressure felt there", (f_b(far) - f_b(near)) / 2, "", readings.EQN_2
    )
