"""How a wall's levels along the road stand to the one height and embedment that are checked."""

from typing import NamedTuple

from calcreport.structures.reinforced_soil.schema.project import Wall

#: In metres: three levels, each to the centimetre.
AGREE = 0.0151
#: In metres: a facing is built in whole courses, so it may be this much higher or deeper than its levels ask.
SPARE = 0.25


class Point(NamedTuple):
    """The heights above the pad of the top of the facing and of the ground, and the least embedment that is asked."""

    chainage: float
    height: float
    ground: float
    least: float | None = None


def profile_of(wall: Wall) -> list[Point]:
    """At each of its stations, or else at its two ends. Empty if it has no chainages."""
    if wall.stations:
        above = wall.surface_at(1e6)
        return [
            Point(
                one.chainage,
                round(one.top(above) - wall.pad, 6),
                round(one.ground_level.value - wall.pad, 6),
                one.embedment.value if one.embedment else None,
            )
            for one in wall.stations
        ]
    if wall.chainage_from is None or wall.chainage_to is None:
        return []
    return sorted(map(Point, (wall.chainage_from, wall.chainage_to), facing_heights(wall), ground_heights(wall)))


def road_above(wall: Wall) -> float | None:
    """The height of the road above the facing, unless the fill slopes on without end."""
    return None if wall.sloping and wall.sloping.rise is None else wall.surface_at(1e6)


def facing_heights(wall: Wall) -> tuple[float, float]:
    """Above the pad, at its two chainages. `top_levels` may be the road's or the wall's, so only their fall counts."""
    if wall.stations:
        return profile_of(wall)[0].height, profile_of(wall)[-1].height
    first, last = [level.value for level in wall.top_levels or ()] or [0, 0]
    return max(wall.height.value - max(last - first, 0), 0), max(wall.height.value - max(first - last, 0), 0)


def ground_heights(wall: Wall) -> tuple[float, float]:
    """Of the ground in front, above the pad. With no level for the pad, the lower end has the embedment."""
    first, last = [level.value for level in wall.ground_levels or ()] or [wall.pad + wall.embedment.value] * 2
    pad = wall.pad if wall.pad_level else min(first, last) - wall.embedment.value
    return first - pad, last - pad


def known_pad(wall: Wall) -> float | None:
    """The level of the pad: as it is given, or else as the ground levels and the embedment fix it."""
    if wall.pad_level:
        return wall.pad
    return min(level.value for level in wall.ground_levels) - wall.embedment.value if wall.ground_levels else None


def heights_asked(wall: Wall) -> list[float]:
    """The height of facing that the top levels ask for: first if they are the facing's, and last if the road's."""
    if wall.stations:
        return [max(point.height for point in profile_of(wall))]
    if (pad := known_pad(wall)) is None or not wall.top_levels:
        return []
    height, fill, seat = max(level.value for level in wall.top_levels) - pad, wall.sloping, wall.loads.bridge_seat
    # A schedule takes only one of these off its road levels.
    laid = wall.loads.crust_thickness, fill.rise if fill else None, seat.height if seat else None
    above = {0.0, *(one.value for one in laid if one), road_above(wall) or 0.0}
    return [height - one for one in sorted(above)]


def is_overtopped(wall: Wall) -> bool:
    """Whether its top levels contradict its height, either way, however they are read."""
    asked = heights_asked(wall)
    # A wall with stations may be calculated higher than they ask, since its steps go down to them.
    if wall.stations:
        return asked[0] > wall.height.value + AGREE
    return bool(asked) and not any(-AGREE <= wall.height.value - height <= SPARE for height in asked)


def least_embedment(wall: Wall) -> float:
    """As its levels give it."""
    return min(point.ground for point in profile_of(wall)) if wall.stations else min(ground_heights(wall))


def is_undercut(wall: Wall) -> bool:
    """Whether its ground levels contradict its embedment, either way."""
    spare = least_embedment(wall) - wall.embedment.value
    return spare < -AGREE or (spare > SPARE and not wall.stations)
