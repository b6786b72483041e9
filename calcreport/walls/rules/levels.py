"""A wall whose levels do not fit the height and the embedment that are checked fails."""

from calcreport.codes.additions import OURS
from calcreport.codes.kinds import Kind
from calcreport.engine.sheet import Sheet
from calcreport.project import levels, schema

_CLAUSE = OURS.at("levels")


def check_levels(part: Sheet, wall: schema.Wall) -> None:
    if levels.is_overtopped(wall):
        assert wall.top_levels
        needed = max(level.value for level in wall.top_levels) - (levels.road_above(wall) or 0) - wall.pad
        statement = f"Its `top_levels` ask for a facing of {needed:.3f} m. Raise `height`, or split the section"
        part.rule("top_level", "Height against the levels", False, statement, _CLAUSE, kind=Kind.RULE)
    if levels.is_undercut(wall):
        left = min(levels.ground_heights(wall))
        statement = f"Its `ground_levels` leave an embedment of {left:.3f} m. Lower the pad, or split the section"
        part.rule("ground_level", "Embedment against the levels", False, statement, _CLAUSE, kind=Kind.RULE)
