"""What blocks a design, and what would help."""

import re

from calcreport.codes.irc_readings import GLOBAL
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check

GLOBAL_FAILURE = Check("global.stability", "Global stability", GLOBAL, "fail", kind=Kind.GLOBAL)

_HELP = (
    ((Kind.RUPTURE, Kind.WEDGE), "Add a stronger product, or allow closer levels."),
    ((Kind.CONNECTION,), "A stronger or mechanical connection would help, or a wider block."),
    ((Kind.BULGING,), "Blocks with more shear strength between courses would help."),
    ((Kind.PULLOUT, Kind.ANCHORAGE), "Allow a greater length, or use a product with more grip."),
    ((Kind.BEARING, Kind.INCLINED_BEARING, Kind.SETTLEMENT), "Improve the ground, or embed the wall deeper."),
    ((Kind.SOFT_GROUND,), "Replace or improve the soft ground, or lower the wall."),
    ((Kind.SLAB,), "Make the friction slab heavier or longer between its joints."),
    ((Kind.DOWELS,), "Use stronger or closer dowels."),
    (
        (Kind.SLIDING, Kind.LAYER_SLIDING, Kind.OVERTURNING, Kind.ECCENTRICITY, Kind.LENGTH),
        "Allow a greater length, or lessen the thrust with a better fill.",
    ),
    ((Kind.GLOBAL,), "Allow a greater length or a stronger product, embed deeper, or improve the ground."),
    ((Kind.EMBEDMENT,), "Embed the wall deeper."),
    ((Kind.HEIGHT,), "Split the wall into tiers."),
    ((Kind.SECURED_BLOCKS,), "Give the blocks shear keys or mechanical connections."),
)


def describe(check: Check, utilisation: float | None, circumstances: str) -> str:
    label = re.sub(r"layer \d+", "a layer", check.label)
    help = next(
        (advice for kinds, advice in _HELP if check.kind in kinds), "No layout can mend this: change that input."
    )
    state = f"is at {utilisation:.2f} times its limit" if utilisation is not None else "fails"
    return f"{label} {state} {circumstances}{': ' + check.reason if check.reason else ''}. {help}"
