"""How a wall's levels along the road stand to the one height and embedment that are checked."""

from calcreport.project.schema import Wall

#: In metres: three levels, each to the centimetre.
AGREE = 0.0151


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


def is_overtopped(wall: Wall) -> bool:
    """Whether its levels ask for a higher wall than is checked."""
    if not (wall.pad_level and wall.top_levels):
        return False
    return (
        max(level.value for level in wall.top_levels) > wall.pad + wall.height.value + (road_above(wall) or 0) + AGREE
    )


def is_undercut(wall: Wall) -> bool:
    """Whether its levels leave less embedment than is checked."""
    return min(ground_heights(wall)) < wall.embedment.value - AGREE
