"""What the calculation assumes, and what the guideline asks for that it does not check."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import BACKFILL_SURFACE, INCLINED_LOAD
from calcreport.codes.irc_sp102 import IRC
from calcreport.engine.sheet import Sheet
from calcreport.project import schema
from calcreport.walls.model import Wall


def state_assumptions(sheet: Sheet, wall: Wall, basis: schema.Basis) -> None:
    given, site = wall.given, wall.site
    if not given.inextensible:
        sheet.assume("The reinforcement is extensible, so the tie-back wedge method applies.", IRC.clause("5"))
    elif wall.coherent_gravity:
        sheet.assume("The reinforcement is inextensible, so the coherent gravity method applies.", IRC.clause("5"))
    sheet.assume("The ground in front of the wall is level. Results are for a metre of its length.")
    if site.water is None:
        sheet.assume("The fills drain freely, and the water table lies below the zone of influence.", irc.A5)
    if site.flood:
        sheet.assume("A flooded wall is also worked, as a section of its own, with the water down to the pad.")
    sheet.assume("The foundation fails in general shear.", irc.A5)
    if basis.front_resistance == "none":
        sheet.assume("Passive pressure in front of the wall is ignored.", IRC.clause("5.1 a"))
    sheet.assume("Cohesion in the fills is ignored.", IRC.clause("5.2 a"))
    sheet.assume("The weight of the facing is ignored, except in the checks of the facing.", irc.A5)
    if given.facing.omega is not None and given.facing.steep_omega is None:
        sheet.assume("A batter under 10° is ignored in earth pressure and in lever arms.", irc.A5)
    if (
        given.facing.units
        and given.facing.units.H_h is None
        and given.facing.omega is not None
        and given.facing.omega.value
    ):
        sheet.assume(
            "Under a batter of 8°, all the facing above a layer presses on its connection. Confirm that the "
            "connection's test covered that load.",
            irc.A5,
        )
    if given.typed.loads.strips:
        sheet.assume("Strip loads are permanent. They add nothing to the resistance to pull-out.", irc.A5)
    height = site.tiers.H_1 + site.tiers.H_2 if site.tiers else wall.H
    if height.value - (site.tiers.lower.embedment if site.tiers else given.D_m).value > 10:
        sheet.assume(
            "The wall stands more than 10 m above the ground. A circular of NHAI of 21 October 2025 is reported to "
            "discourage that; it was not read. Confirm whether it applies."
        )
    if site.tiers and site.tiers.case == "i":
        sheet.assume(
            f"{site.tiers.upper.name} is worked as the upper part of {site.tiers.lower.name}.", readings.ONE_WALL
        )


def list_omissions(part: Sheet, wall: Wall) -> None:
    given, typed, apart = wall.given, wall.given.typed, "Show this by a separate calculation."
    units, strips = given.facing.units, typed.loads.strips
    has_barrier, has_slab = any(strip.impact for strip in strips), any(strip.vehicle_force for strip in strips)
    omissions = [
        (not typed.soil.strata, "service.settlement", "Settlement", "No strata are given.", IRC.clause("5.4")),
        (
            not (typed.soil.strata and typed.neighbour),
            "service.differential",
            "Differential settlement",
            "It needs strata, and a neighbouring point.",
            IRC.clause("5.4"),
        ),
        (True, "facing.strength", "Structural strength of the facing", apart, IRC.clause("3.4")),
        (
            units is not None and units.a_u is None,
            "facing.bulging",
            "Shear between courses",
            "No shear test is given.",
            IRC.clause("3.4"),
        ),
        (not has_barrier, "barrier.impact", "Impact on a crash barrier", "No strip has an impact.", IRC.clause("3.6")),
        (
            has_barrier and not has_slab,
            "barrier.slab",
            "Stability of the friction slab",
            "No vehicle force is given.",
            IRC.clause("3.6"),
        ),
        (
            any(strip.horizontal_load and strip.horizontal_load.value for strip in strips),
            "strip.stability",
            "Sliding and tipping of a strip under its own horizontal load",
            apart,
            irc.TIE_BACK,
        ),
        (
            typed.loads.bridge_seat is not None,
            "seat.stability",
            "The bridge seat itself, which is outside the guideline's scope",
            apart,
            IRC.clause("2"),
        ),
        (
            wall.site.backfill is not None,
            "backfill.surface",
            "Shallow slides in the slope above the wall",
            "They are thinner than any slip circle that is tried, and no facing holds them.",
            BACKFILL_SURFACE,
        ),
        (typed.toe_beam is not None, "toe.strength", "Structural strength of the toe beam", apart, IRC.annexure("A0")),
        (given.BCR is not None, "ground.improvement", "Design of the ground improvement", apart, IRC.annexure("A1")),
        (wall.site.flood is not None, "water.scour", "Scour, seepage and liquefaction", apart, IRC.clause("3.3")),
        (
            wall.earthquake is not None,
            "seismic.inclined_bearing",
            "Bearing under the inclined load of an earthquake",
            "The guideline's check leaves the inclination out, and ours is static.",
            INCLINED_LOAD,
        ),
        (
            wall.earthquake is None,
            "seismic.stability",
            "Earthquake",
            "No seismic zone or acceleration is given.",
            irc.A3,
        ),
        (
            wall.loads.q_l is None,
            "loads.traffic",
            "Traffic",
            "No traffic surcharge is given, and none is applied.",
            IRC.clause("5.3"),
        ),
    ]
    for applies, id, label, reason, clause in omissions:
        if applies:
            part.not_checked(id, label, reason, clause)
