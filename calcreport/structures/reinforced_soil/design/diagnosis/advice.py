"""What blocks a design, and what would help."""

import re
from dataclasses import dataclass, replace

from calcreport.codes.irc_readings import GLOBAL
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity
from calcreport.structures.reinforced_soil.design.diagnosis.causes import ancestry, first_unsolved, inputs_behind

GLOBAL_FAILURE = Check("global.stability", "Global stability", GLOBAL, "fail", kind=Kind.GLOBAL)

_MOST_NAMED = 12
_HELP = (
    ((Kind.RUPTURE, Kind.WEDGE), "Add a stronger product, or allow closer levels."),
    ((Kind.CONNECTION,), "A stronger or mechanical connection would help, or a wider block."),
    ((Kind.BULGING,), "Blocks with more shear strength between courses would help."),
    ((Kind.PULLOUT, Kind.ANCHORAGE), "Allow a greater length, or use a product with more grip."),
    ((Kind.BEARING, Kind.INCLINED_BEARING, Kind.SETTLEMENT), "Improve the ground, or embed the wall deeper."),
    ((Kind.SOFT_GROUND,), "Replace or improve the soft ground, or lower the wall."),
    ((Kind.SLAB,), "Make the friction slab heavier or longer between its joints."),
    ((Kind.FOOTING,), "Make the footing heavier, or carry its horizontal load in another way."),
    ((Kind.CRUST,), "Provide a kerb and give `kerb_retains_crust = true`, or give a slab at the face."),
    ((Kind.JOINT,), "Use lower courses, or a product with a mechanical connection."),
    ((Kind.ROAD_LEVELS,), "No layout can change this."),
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
    #: The id of the check or the value at fault, and the label of each input behind it, by id.
    id: str = ""
    sources: tuple[tuple[str, str], ...] = ()
    utilisation: float | None = None

    @classmethod
    def of(cls, check: Check, utilisation: float | None = None, circumstances: str = "") -> "Obstacle":
        if utilisation is None and (roots := first_unsolved(ancestry(check.inputs))):
            return cls.unsolved(roots[0], check.kind, circumstances)
        state = "fails" if utilisation is None else f"is at {utilisation:.2f} times its limit"
        how = f"{state} {circumstances}".strip()
        how += f": {check.reason}" if check.reason and utilisation is None else ""
        sources = tuple((value.id, value.label) for value in inputs_behind(check.inputs))
        cause = re.sub(r"layer \d+", "a layer", check.label)
        obstacle = cls(cause, check.kind, how, id=check.id, sources=sources, utilisation=utilisation)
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

    @classmethod
    def unsolved(cls, value: Value, kind: str = Kind.UNSOLVED, circumstances: str = "") -> "Obstacle":
        """Of the first value that has no solution. With the usual kind, no length or product gives it one."""
        sources = tuple((source.id, source.label) for source in inputs_behind([value]))
        obstacle = cls(f'The value "{value.label}"', kind, id=value.id, sources=sources)
        how = f"has no solution {circumstances}".strip() + f", because {value._problem}"
        if kind == Kind.UNSOLVED and obstacle.comes_from("backfill.beta"):
            how += ". Any cohesion of the fill is ignored, so the slope above the wall is too steep for its friction"
        return replace(obstacle, how=how)

    def comes_from(self, id: str) -> bool:
        """Whether that input is behind it, on this wall or on one that it carries."""
        return any(source == id or source.endswith(f".{id}") for source, _ in self.sources)

    @property
    def words(self) -> str:
        return f"{self.cause} {self.how}".strip() + "."

    @property
    def help(self) -> str:
        if advice := next((advice for kinds, advice in _HELP if self.kind in kinds), ""):
            return advice
        labels = list(dict.fromkeys(label for _, label in self.sources))
        if 1 < len(labels) <= _MOST_NAMED:
            return f"No layout can correct this. Change one of these inputs: {'; '.join(labels)}."
        return "No layout can correct this, so change the input that causes it."


NO_LEVELS = Obstacle("The levels that may be used cannot meet the rules of spacing", Kind.SPACING)
