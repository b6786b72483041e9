"""Where the joints of a facing of blocks or gabions lie."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from calcreport.structures.reinforced_soil.schema.facings import Stacked
from calcreport.structures.reinforced_soil.schema.project import Wall

#: In metres: how far a level may be from its joint, since levels are rounded to the centimetre.
IN_A_JOINT = 0.01


def nearest_joint(level: float, course: float, first: float = 0.0) -> float:
    """`first` is the height of a first course that is cut. The top of the pad is a joint too."""
    return min(first + course * max(round((level - first) / course), 0), 0.0, key=lambda joint: abs(joint - level))


def is_in_a_joint(level: float, course: float, first: float = 0.0) -> bool:
    return abs(level - nearest_joint(level, course, first)) <= IN_A_JOINT + 1e-9


def cut_course(wall: Wall, levels: Sequence[float]) -> float:
    """The height of a cut first course, where these levels fit only the courses counted down from the top; else 0."""
    assert isinstance(wall.facing, Stacked)
    course = wall.facing.block_height.value
    first = round(wall.height.value % course, 6)
    whole, cut = (all(is_in_a_joint(level, course, start) for level in levels) for start in (0.0, first))
    return first if cut and not whole else 0.0


def pads_of(tiers: Sequence[Wall]) -> list[float]:
    """The height of each tier's pad above that of the lowest."""
    rises = (
        lower.height.value + lower.surface_at(upper.setback.value if upper.setback else 0) - upper.embedment.value
        for lower, upper in pairwise(tiers)
    )
    return list(accumulate(rises, initial=0.0))
