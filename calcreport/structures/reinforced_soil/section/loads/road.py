"""The loads of a road, which depend on one another: its surcharges, crust, strips, barrier and bridge seat."""

from dataclasses import replace

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import LANE, RAISED_CRUST
from calcreport.codes.cases import factored_loads
from calcreport.engine.functions import maximum, total
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.inputs import optional
from calcreport.structures.reinforced_soil.section.loads.barrier import Barrier
from calcreport.structures.reinforced_soil.section.loads.crust import RaisedCrust
from calcreport.structures.reinforced_soil.section.loads.seat import enter_seat
from calcreport.structures.reinforced_soil.section.loads.setting import Setting
from calcreport.structures.reinforced_soil.section.loads.strips import Entry, enter_strip
from calcreport.structures.reinforced_soil.section.loads.surcharges import Surcharges


def enter(setting: Setting) -> list[Component]:
    part, ground, loads, crust = setting.part, setting.ground, setting.typed, setting.crust
    given, placed = ground.given, list[Component]()
    if not loads.model_fields_set:
        part.text("No load on top of the wall is given.")
    q_l = optional(part, "wall.q_l", "Traffic surcharge", loads.traffic, "kPa")
    offset = loads.traffic_offset if loads.traffic and loads.traffic_offset and loads.traffic_offset.value else None
    lane = optional(part, "wall.x_q", "Back of the facing to where traffic starts", offset, "m", LANE)
    q_d = optional(part, "wall.q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    top = Surcharges(q_l, q_d, ground, ground.crest, lane)
    for number, typed in enumerate(loads.strips, 1):
        placed.append(strip := enter_strip(Entry(setting, number, typed.name, irc.TIE_BACK), typed))
        if typed.impact and strip.dead is not None:
            placed.append(Barrier(typed, strip.dead, given.reinforced.phi))
    if loads.bridge_seat:
        seat, top = enter_seat(setting, len(loads.strips) + 1, loads.bridge_seat, top)
        return [*placed, seat, top]
    if crust is None or ground.crest is None:
        return [*placed, top]
    q_c = part.step(
        "wall.q_c", "Pressure of the crust beyond the crest", given.reinforced.gamma * crust, "kPa", RAISED_CRUST
    )
    q_s = part.step(
        "wall.q_s", "Dead surcharge with the crust", total([q_c, *factored_loads((None, q_d))]), "kPa", RAISED_CRUST
    )
    label = "What is left of that on the slip circles, whose ground has the crust"
    q_g = part.step("wall.q_g", label, maximum(q_s - given.retained.gamma * crust, 0), "kPa", RAISED_CRUST)
    return [*placed, replace(top, q_d=q_s, on_ground=q_g), RaisedCrust(ground, ground.crest, crust, q_c)]
