"""A closing wall's own checks and assumptions, and the ends of a ramp that no wall closes."""

from calcreport.codes.additions import OURS
from calcreport.codes.irc_sp102 import IRC
from calcreport.codes.kinds import Kind
from calcreport.engine.quantities import metres
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.project.fields import chainage_text
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.construction import CROSSING_RULE, FALLING_ROAD_RULE, LEAST_COVER
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.component import APART

_CLAUSE = OURS.at("closing wall").interpreted(
    "The guideline has no rule for a wall across a ramp, or for its corners. It is calculated as a long wall, and "
    "gains nothing from the side walls or from their layers. Its pad is level with the lower of their two pads, and "
    "its top follows the road in a straight line from one side to the other. Where the road falls away behind it, it "
    "is also calculated with the cover that is left over the far end of its longest layer, applied to the whole block."
)


def under_falling_road(wall: schema.Wall, extra: float = 0) -> schema.Wall | None:
    """A closing wall with the least cover that its layers have, if that is less than at its face.

    `extra` is what a step of its top adds to its highest layer.
    """
    if not ((closing := wall.cover.closing) and closing.fall):
        return None
    fall, crust = closing.fall * (1 + extra / closing.reach), wall.loads.crust_thickness
    thinner = min(fall, crust.value) if crust else 0
    height = wall.height.value - min(fall - thinner, _spare_fill(wall))
    loads = wall.loads.model_copy(update={"crust_thickness": metres(crust.value - thinner)}) if crust else wall.loads
    return wall.model_copy(
        update={"height": metres(height), "embedment": metres(min(wall.embedment.value, height)), "loads": loads}
    )


def _spare_fill(wall: schema.Wall) -> float:
    """Over the highest layer, beyond the least that it keeps."""
    top = max(layer.elevation.value for layer in (*wall.layers, *wall.secondary_layers))
    return max(wall.height.value - top - LEAST_COVER, 0)


def check_ends(sheet: Sheet, wall: schema.Wall) -> None:
    for number, chainage in enumerate(wall.cover.open_ends, 1):
        where = chainage_text(chainage)
        reason = (
            "The side walls end high above the ground there, and no wall of this report closes the ramp. If the "
            f'abutment does not retain the fill, add abutments = ["{where}"] under [ramp] and design the ramp again.'
        )
        sheet.part("").not_checked(f"ramp.open_end_{number}", f"The end of the ramp at {where}", reason, _CLAUSE)
    if wall.cover.closing:
        part = sheet.part("The closing wall and its corners", "closing", role=roles.CLOSING)
        _check_reach(part, wall)
        _state_limits(part, wall)


def _check_reach(part: Sheet, wall: schema.Wall) -> None:
    closing, crust = wall.cover.closing, wall.loads.crust_thickness
    assert closing
    part.text(
        f"This wall closes the ramp at {chainage_text(closing.chainage)}, and its layers run along the road. Its "
        "levels are those of the two side walls there."
    )
    L = part.input("L_max", "Longest layer", closing.reach, _CLAUSE, unit="m")
    room = part.input("L_ramp", "Length of the ramp behind the closing wall", wall.cover.room, _CLAUSE, unit="m")
    label, subject = "Layers within the length of the ramp", "the layers are {} within the ramp"
    part.check("length", label, L <= room, _CLAUSE, subject=subject, kind=Kind.RULE, role=DETAILING)
    if not closing.fall:
        return
    fall = part.input("Delta_r", "Fall of the road over the longest layer", closing.fall, _CLAUSE, unit="m")
    label = f"Crust and fill over the highest layer, less the {1000 * LEAST_COVER:g} mm that must remain"
    cover = part.input("z_r", label, round((crust.value if crust else 0) + _spare_fill(wall), 6), _CLAUSE, unit="m")
    label, subject = "Highest layer below the falling road", "the highest layer is {} below the road"
    part.check("cover", label, fall <= cover, _CLAUSE, subject=subject, kind=Kind.RULE, role=DETAILING)
    part.text(FALLING_ROAD_RULE)


def _state_limits(part: Sheet, wall: schema.Wall) -> None:
    assert wall.cover.closing
    if wall.loads.bridge_seat:
        part.assume("The closing wall carries the bridge seat that is given for it, and no other load from the bridge.")
    else:
        part.assume(
            "The bridge stands on its own abutment, and puts no load on the closing wall or on its fill. The "
            "guideline does not cover a reinforced soil wall that carries a span.",
            IRC.clause("2"),
        )
    part.assume(
        "The closing wall is at right angles to both side walls. A skew abutment, or an acute corner, is not covered.",
        _CLAUSE,
    )
    part.assume(
        "Beside a closing wall the side walls are calculated as long walls, with their full layers and the full earth "
        "pressure, although the fill ends there. The closing wall alone retains the fill along the road. The fill "
        "that lies within the layers of either wall is reinforced fill, and all three walls are raised together.",
        _CLAUSE,
    )
    part.text(CROSSING_RULE)
    part.not_checked("corners", "Corner units of the closing wall, and their joints", APART, _CLAUSE)
    if wall.loads.kerb_retains_crust and wall.loads.crust_thickness:
        label = "The dirt wall, approach slab or end beam that retains the road crust above the closing wall"
        part.not_checked("crust", label, APART, _CLAUSE)
    if wall.cover.closing.has_footings:
        reason = (
            "A side wall near it has a pad footing or a bridge seat, whose chainage is not known. If that stands on "
            "the closing wall's block or close behind it, give it to the closing wall too."
        )
        part.not_checked("footings", "Footings of the side walls, on the closing wall", reason, _CLAUSE)
