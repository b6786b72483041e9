"""What the calculation assumes, and what the guideline asks for that it does not check."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.additions import SHARED_WATER, STRATA
from calcreport.codes.irc_sp102 import IRC
from calcreport.engine.sheet import Sheet
from calcreport.project.fields import fold
from calcreport.structures.reinforced_soil.section.component import APART
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.model import Wall


def state_assumptions(sheet: Sheet, wall: Wall) -> None:
    given, section = wall.given, wall.section
    if wall.basis.simplified:
        sheet.assume("The layers are worked by the Simplified Method.", lrfd.INTERNAL)
    elif not given.inextensible:
        sheet.assume("The reinforcement is extensible, so the tie-back wedge method applies.", IRC.clause("5"))
    elif wall.coherent_gravity:
        sheet.assume("The reinforcement is inextensible, so the coherent gravity method applies.", IRC.clause("5"))
    sheet.assume("The foundation fails in general shear.", irc.A5)
    if wall.chosen.front_resistance == "none":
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
            "Up to a batter of 6.4°, all the facing above a layer presses on its connection. Confirm that the "
            "connection's test covered that load.",
            irc.A5,
        )
    if section.overall_height - section.site.tiers[0].wall.embedment.value > 10:
        sheet.assume(
            "The wall stands more than 10 m above the ground. A circular of NHAI of 21 October 2025 is reported to "
            "discourage that; it was not read. Confirm whether it applies."
        )
    _state_the_model(sheet, section.site)
    for upper, lower in section.site.tiers[section.site.at].joins():
        sheet.assume(f"{upper.name} is worked as the upper part of {lower.name}.", readings.ONE_WALL)


def _state_the_model(sheet: Sheet, site: Site) -> None:
    model, wall = site.model, site.wall
    if model.claim and model.claim.source != wall.name and not (site.at and site.tiers[0].holds(model.claim.source)):
        text = f"This wall shares its fill with {model.claim.source}, and so has the water that is given for that wall"
        sheet.assume(f"{text}.", SHARED_WATER)
        sheet.part("").rule("water.shared", "Water in the shared fill", True, text, SHARED_WATER)
    if model.back:
        sheet.assume(
            "Slip surfaces may pass under the wall at the back. The surcharges are taken to run on beyond it, and "
            "its layers are not counted.",
            readings.GLOBAL,
        )
    if model.back and model.has_filled_back:
        sheet.assume(
            f"In the slip surfaces, the ground under {model.back.faces[0].wall.name} is taken as retained fill down to "
            "the level of this pad, since that is weaker than its foundation soil.",
            readings.GLOBAL,
        )


def _is_undescribed(borehole: str, site: Site) -> bool:
    named = (profile for name, profile in site.project.profiles.items() if fold(name) == fold(borehole))
    return not any(profile.strata or profile.foundation for profile in named)


def list_omissions(part: Sheet, wall: Wall) -> None:
    given, typed, units = wall.given, wall.given.typed, wall.given.facing.units
    if typed.stations and typed.profile and _is_undescribed(typed.profile, wall.section.site):
        reason = "The borehole has no strata, so the project's own ground is used in its place. Enter its strata."
        part.not_checked("ground.borehole", f"The ground at the borehole {typed.profile}", reason, STRATA)
    if not (settles := can_settle(wall.section.subsoil)):
        reason = "No stratum has a modulus or a compression index." if typed.soil.strata else "No strata are given."
        part.not_checked("service.settlement", "Settlement", reason, IRC.clause("5.4"))
    if not (settles and typed.neighbour):
        reason = "It needs strata, and a neighbouring point."
        part.not_checked("service.differential", "Differential settlement", reason, IRC.clause("5.4"))
    part.not_checked("facing.strength", "Structural strength of the facing", APART, IRC.clause("3.4"))
    if given.facing.type == "mesh":
        label = "Bulging and corrosion of the mesh, and loss of fill through it"
        part.not_checked("facing.mesh", label, APART, IRC.clause("3.4"))
    if units and units.a_u is None:
        part.not_checked("facing.bulging", "Shear between courses", "No shear test is given.", IRC.clause("3.4"))
    if not any(strip.impact for strip in typed.loads.strips):
        part.not_checked("barrier.impact", "Impact on a crash barrier", "No strip has an impact.", IRC.clause("3.6"))
    for placed in wall.section.placed:
        placed.state_limits(part)
    if typed.toe_beam:
        part.not_checked("toe.strength", "Structural strength of the toe beam", APART, IRC.annexure("A0"))
    if given.BCR is not None or typed.soil.improved:
        part.not_checked("ground.improvement", "Design of the ground improvement", APART, IRC.annexure("A1"))
    if not wall.earthquake:
        part.not_checked("seismic.stability", "Earthquake", "No seismic zone or acceleration is given.", irc.A3)
