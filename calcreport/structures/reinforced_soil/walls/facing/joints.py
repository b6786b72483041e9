"""A layer that is held by friction must lie between two courses, since nothing presses on it anywhere else."""

from calcreport.codes.additions import OURS
from calcreport.codes.kinds import Kind
from calcreport.engine.functions import constant
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.courses import (
    IN_A_JOINT,
    cut_course,
    is_in_a_joint,
    nearest_joint,
    pads_of,
)
from calcreport.structures.reinforced_soil.section.inputs import Layer, Units
from calcreport.structures.reinforced_soil.section.site import Site

_CLAUSE = OURS.at("joints of the facing").interpreted(
    "A friction connection holds only where the layer lies between two courses of blocks or baskets. The joints are "
    "counted up from each tier's levelling pad, through any buried courses. If all the layers fit the joints counted "
    "down from the top of the facing instead, the first course is taken to be cut. A level may be 10 mm from its "
    "joint, to allow for rounding."
)
_GROUP = "Layers in the joints of the facing"


def check_joint(part: Sheet, site: Site, units: Units, layer: Layer, name: str) -> None:
    """Of a layer that is held by friction. Nothing is written for one that lies in a joint."""
    tier, pad = _tier_at(site, layer.E.value)
    course, first = units.h_u.value, cut_course(tier, _held_by_friction(tier, site.project))
    if first:
        part.assume(
            f"The layers of {tier.name} lie in the joints only if its first course is cut to a height of "
            f"{first:.3f} m. Build it so.",
            _CLAUSE,
        )
    level = layer.E.value - pad
    joint = pad + nearest_joint(level, course, first)
    if is_in_a_joint(level, course, first):
        if not (pad or first):
            # A workbook must not stay O.K. once the layer is moved off its joint.
            part.holds(abs(layer.E - round(joint / course) * units.h_u) <= constant(IN_A_JOINT + 1e-6, "m"))
        return
    statement = (
        f"It is held by friction at the level {layer.E.value:.3f} m, but the courses are {course:g} m high and the "
        f"nearest joint is at {joint:.3f} m. Move it into a joint, or give it a mechanical connection"
    )
    part.rule("joint", f"Level of {name} against the joints", False, statement, _CLAUSE, group=_GROUP, kind=Kind.JOINT)


def _tier_at(site: Site, level: float) -> tuple[schema.Wall, float]:
    """Tiers that act as one wall each start from their own pad. Gives the tier at this level, and that pad."""
    tiers = site.parts
    placed = list(zip(tiers, pads_of(tiers), strict=True))
    return next(((tier, pad) for tier, pad in placed[:0:-1] if level > pad + tier.embedment.value - 1e-6), placed[0])


def _held_by_friction(tier: schema.Wall, project: schema.Project) -> list[float]:
    layers = (*tier.layers, *tier.secondary_layers)
    return [one.elevation.value for one in layers if getattr(project.products[one.product], "connection_intercept", 0)]
