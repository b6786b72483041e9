"""What blocks a design, and what would help."""

import re

from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.checks import Check

GLOBAL_FAILURE = Check("global.stability", "Global stability", GLOBAL, "fail")

_HELP = (
    (r"rupture|wedge|layout", "Add a stronger product, or allow closer levels."),
    (r"connection", "A stronger or mechanical connection would help, or a wider block."),
    (r"bulging", "Blocks with more shear strength between courses would help."),
    (r"pullout|anchorage", "Allow a greater length, or use a product with more grip."),
    (r"bearing|settlement|differential", "Improve the ground, or embed the wall deeper."),
    (r"slab", "Make the friction slab heavier or longer between its joints."),
    (r"dowels", "Use stronger or closer dowels."),
    (
        r"sliding|overturning|eccentricity|rules\.length",
        "Allow a greater length, or lessen the thrust with a better fill.",
    ),
    (r"global", "Allow a greater length or a stronger product, embed deeper, or improve the ground."),
    (r"embedment", "Embed the wall deeper."),
    (r"berm|high_zone_height", "Split the wall into tiers."),
    (r"high_zone", "Give the blocks shear keys or mechanical connections."),
)


def describe(check: Check, utilisation: float | None, circumstances: str) -> str:
    label = re.sub(r"layer \d+", "a layer", check.label)
    help = next(
        (advice for pattern, advice in _HELP if re.search(pattern, check.id)),
        "No layout can mend this: change that input.",
    )
    state = f"is at {utilisation:.2f} times its limit" if utilisation is not None else "fails"
    return f"{label} {state} {circumstances}{': ' + check.reason if check.reason else ''}. {help}"
