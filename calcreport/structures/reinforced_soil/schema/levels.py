"""How a wall's levels along the road stand to the one height and embedment that are checked."""

from calcreport.structures.reinforced_soil.schema.project import Wall

#: In metres: three levels, each to the centimetre.
AGREE = 0.0151
#: In metres: a facing is built in whole courses, so it may be this much higher or deeper than its levels ask.
SPARE = 0.25


def road_above(wall: Wall) -> float | None:
    """The height of the road above the facing, unless the fill slopes on without end."""
    return None if wall.sloping and wall.sloping.rise is None else wall.surface_at(1e6)


def facing_heights(wall: Wall) -> tuple[float, float]:
    """Above the pad, at its two chainages. `top_levels` may be the road's or the wall's, so only their fall counts."""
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
    return bool(asked) and not any(-AGREE <= wall.height.value - height <= SPARE for height in asked)


def is_undercut(wall: Wall) -> bool:
    """Whether its ground levels contradict its embedment, either way."""
    return not -AGREE <= min(ground_heights(wall)) - wall.embedment.value <= SPARE
