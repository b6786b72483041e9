"""What blocks a design, and what would help."""

import re
from dataclasses import dataclass, replace

from calcreport.codes.irc_readings import GLOBAL
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity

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
    ((Kind.SPACING,), "Change `levels` or `level_step`."),
    ((Kind.EMBEDMENT,), "Embed the wall deeper."),
    ((Kind.HEIGHT,), "Split the wall into tiers."),
    ((Kind.SECURED_BLOCKS,), "Give the blocks shear keys or mechanical connections."),
)


@dataclass(frozen=True)
class Obstacle:
    """What no layout passes."""

    #: The same for sections that fail alike.
    cause: str
    kind: str
    how: str = ""
    #: Where the check holds one input against a limit: that input, the limit in working units, and the input's key.
    given: Quantity | None = None
    limit: float = 0.0
    key: tuple[str | int, ...] = ()

    @classmethod
    def of(cls, check: Check, utilisation: float | None = None, circumstances: str = "") -> "Obstacle":
        state = "fails" if utilisation is None else f"is at {utilisation:.2f} times its limit"
        how = f"{state} {circumstances}".strip() + (f": {check.reason}" if check.reason else "")
        obstacle = cls(re.sub(r"layer \d+", "a layer", check.label), check.kind, how)
        sides = [] if check.comparison is None else [check.comparison.left, check.comparison.right]
        for side, other in zip(sides, sides[::-1], strict=True):
            if (
                isinstance(side, Value)
                and isinstance(side._origin.given, Quantity)
                and other.solved
                and side._origin.kind == "input"
            ):
                return replace(obstacle, given=side._origin.given, limit=other.value)
        return obstacle

    @property
    def words(self) -> str:
        return f"{self.cause} {self.how}".strip() + "."

    @property
    def help(self) -> str:
        return next(
            (advice for kinds, advice in _HELP if self.kind in kinds), "No layout can mend this: change that input."
        )


NO_LEVELS = Obstacle("The levels that may be used cannot meet the rules of spacing", Kind.SPACING)
