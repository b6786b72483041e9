"""A wall whose levels contradict the height and the embedment that are checked fails."""

from calcreport.codes.additions import OURS
from calcreport.codes.kinds import Kind
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.project.fields import chainage_text
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema

_CLAUSE = OURS.at("levels")


def check_levels(part: Sheet, wall: schema.Wall) -> None:
    if levels.is_overtopped(wall):
        part.rule(
            "top_level",
            "Height against the levels",
            False,
            _of_the_top(wall),
            _CLAUSE,
            kind=Kind.ROAD_LEVELS,
            role=DETAILING,
        )
    if levels.is_undercut(wall):
        statement = (
            f"The `ground_levels` and the `pad_level` give an embedment of {min(levels.ground_heights(wall)):.3f} m, "
            f"but `embedment` is {wall.embedment.value:.3f} m. Correct one of them, or split the section"
        )
        if wall.stations:
            lowest = min(levels.profile_of(wall), key=lambda point: point.ground)
            statement = (
                f"At {_place(wall, lowest)} the ground is {lowest.ground:.3f} m above the pad, but the "
                f"section is calculated with an embedment of {wall.embedment.value:.3f} m. Design it again for "
                "these levels"
            )
        part.rule(
            "ground_level",
            "Embedment against the levels",
            False,
            statement,
            _CLAUSE,
            kind=Kind.ROAD_LEVELS,
            role=DETAILING,
        )


def _place(wall: schema.Wall, point: levels.Point) -> str:
    if wall.closes_ramp_at is None:
        return chainage_text(point.chainage)
    return f"its {'right' if point.chainage else 'left'} end"


def _of_the_top(wall: schema.Wall) -> str:
    if wall.stations:
        highest = max(levels.profile_of(wall), key=lambda point: point.height)
        return (
            f"At {_place(wall, highest)} the levels give a facing {highest.height:.3f} m high, but the "
            f"section is calculated for {wall.height.value:.3f} m. Design it again for these levels"
        )
    height, *under_the_road = levels.heights_asked(wall)
    foot = " and the `pad_level`" if wall.pad_level else ", the `ground_levels` and the `embedment`"
    other = "".join(f" (or {one:.3f} m, if the top levels are those of the road)" for one in under_the_road[-1:])
    return (
        f"The `top_levels`{foot} give a facing {height:.3f} m high{other}, but `height` is "
        f"{wall.height.value:.3f} m. Correct one of them, or split the section"
    )
