"""What the other loads of an upper wall pass down, found by working that wall alone."""

from collections.abc import Callable
from dataclasses import replace

from calcreport.codes.cases import Case, factored_loads
from calcreport.codes.irc_readings import CARRIED
from calcreport.engine.borrowing import Borrower
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, total
from calcreport.engine.sheet import Graph, Sheet
from calcreport.section.cross_section import CrossSection
from calcreport.section.neighbours.above import Carried, UpperLoad, shaken_weight
from calcreport.section.neighbours.joints import indexed
from calcreport.section.neighbours.tiers import is_plain
from calcreport.section.site import Site
from calcreport.soil.earth_pressure import rankine_active
from calcreport.walls.external.block import Block
from calcreport.walls.model import Wall

Enter = Callable[[Sheet, Site], Wall]


def with_carried(section: CrossSection, enter: Enter) -> CrossSection:
    placed = [
        replace(one, carried=_carried(one, section.site, enter))
        if isinstance(one, UpperLoad) and not is_plain(one.joint.upper)
        else one
        for one in section.placed
    ]
    return replace(section, placed=placed)


def _carried(load: UpperLoad, site: Site, enter: Enter) -> Carried:
    joint, scratch = load.joint, Sheet(Graph(), "")
    upper = enter(scratch, site.alone(joint.upper))
    given, H, placed = upper.given, upper.H, upper.section.placed
    block = Block.whole(scratch.part("", "static"), upper, Case("static", "unfactored loads", {}))
    farthest = maximum(2 * joint.height, 2 * (load.given.L - joint.D), load.L_1)
    label, borrower = "Distance behind the upper face within which its loads count", Borrower(shares=False)
    x_u = joint.part.step("x_u", label, farthest, "m", CARRIED, symbol=indexed("x_u", joint.index))
    reach = borrower.lend(scratch, x_u)
    pressures = [
        scratch.step(f"q_{number}", "Pressure of one of its loads", pressure, "kPa", CARRIED, symbol=f"q_x{number}")
        for number, pressure in enumerate(
            (term for one in placed for term in one.pressures_below(block.body, reach)), 1
        )
    ]
    traffic = factored_loads((None, scratch.values.get("wall.q_l")))
    counted = rankine_active(given.retained.phi) * total([given.retained.gamma * H / 2, *traffic]) * H
    working = joint.part.part(f"{joint.upper.name}, worked alone", "alone", detail="full")

    def beyond(id: str, label: str, whole: Expression, counted: list[Expression], unit: str) -> Value:
        more = maximum(whole - total(counted), 0) if counted else whole
        return joint.part.step(
            id, label, borrower.expression(working, more), unit, CARRIED, symbol=indexed(id, joint.index)
        )

    nothing = 0 * given.retained.gamma * H
    sigma = beyond("sigma_x", "Pressure of its other loads", total(pressures or [nothing]), traffic, "kPa")
    P = beyond("P_x", "Thrust that they add", block.R_h, [counted], "kN/m")
    if (earthquake := upper.earthquake) is None:
        return Carried(sigma, P, None)
    shaken = Block(scratch.part("", "shaken"), upper, earthquake.case, H, given.layers[0], block.body.heads).R_h
    R_hE = scratch.step("R_hE", "Its horizontal load under earthquake", shaken, "kN/m", CARRIED)
    level = earthquake.A_m * shaken_weight(given) * H**2
    return Carried(sigma, P, beyond("P_xE", "Seismic force that they add", R_hE, [block.R_h, level], "kN/m"))
