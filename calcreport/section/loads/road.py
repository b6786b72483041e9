"""The loads of a road, which depend on one another: its surcharges, strips, barrier and bridge seat."""

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.sheet import Sheet
from calcreport.section.ground import Ground
from calcreport.section.inputs import optional
from calcreport.section.loads.barrier import Barrier
from calcreport.section.loads.seat import enter_seat
from calcreport.section.loads.strips import Entry, enter_strip
from calcreport.section.loads.surcharges import Surcharges
from calcreport.section.placed import Placed


def enter_road(part: Sheet, ground: Ground) -> list[Placed]:
    given, loads, placed = ground.given, ground.given.typed.loads, list[Placed]()
    if not loads.model_fields_set:
        part.text("No load on top of the wall is given.")
    q_l = optional(part, "wall.q_l", "Traffic surcharge", loads.traffic, "kPa")
    q_d = optional(part, "wall.q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    top = Surcharges(q_l, q_d, ground.crest)
    for number, typed in enumerate(loads.strips, 1):
        placed.append(strip := enter_strip(Entry(part, number, typed.name, irc.TIE_BACK), typed))
        if typed.impact:
            placed.append(Barrier(typed, strip.dead, given.reinforced.phi))
    if loads.bridge_seat:
        seat, top = enter_seat(part, len(loads.strips) + 1, loads.bridge_seat, given, top)
        placed.append(seat)
    return [*placed, top]
