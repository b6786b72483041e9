"""The width between the two faces of a ramp, and which walls face each other across it."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from calcreport.structures.reinforced_soil.schema import project as schema

Pair = tuple[float, float]

OPPOSITE = {"left": "right", "right": "left"}
#: In metres: walls that share less of the road than this only meet at their ends.
LEAST_SHARED = 0.011


class Facing(NamedTuple):
    """The wall on the other side, the chainages over which it faces, and the least and greatest width there."""

    wall: schema.Wall
    span: Pair
    widths: Pair


def span_of(wall: schema.Wall) -> Pair | None:
    if wall.chainage_from is None or wall.chainage_to is None:
        return None
    return min(wall.chainage_from, wall.chainage_to), max(wall.chainage_from, wall.chainage_to)


def has_widths(project: schema.Project) -> bool:
    return bool(project.ramp.widths or project.details.width_between_faces)


def width_at(project: schema.Project, chainage: float) -> float | None:
    if rows := project.ramp.widths:
        return float(np.interp(chainage, [row.chainage for row in rows], [row.width.value for row in rows]))
    return width.value if (width := project.details.width_between_faces) else None


def widths_over(project: schema.Project, span: Pair) -> Pair | None:
    """The least and the greatest."""
    places = [*span, *(row.chainage for row in project.ramp.widths if span[0] < row.chainage < span[1])]
    widths = [round(width, 3) for at in places if (width := width_at(project, at))]
    return (min(widths), max(widths)) if widths else None


def walls_facing(project: schema.Project) -> dict[str, list[Facing]]:
    """By the name of each wall. All are empty unless the project gives a width."""
    facing: dict[str, list[Facing]] = {wall.name: [] for wall in project.walls}
    sides = [wall for wall in project.walls if wall.side in OPPOSITE and not wall.stands_on and has_widths(project)]
    placed = sorted(((span, wall) for wall in sides if (span := span_of(wall))), key=lambda one: one[0])
    for at, (own, wall) in enumerate(placed):
        for theirs, other in islice(placed, at + 1, None):
            if (span := (theirs[0], min(own[1], theirs[1])))[0] > own[1]:
                break
            if other.side != wall.side and span[1] - span[0] >= LEAST_SHARED and (widths := widths_over(project, span)):
                facing[wall.name].append(Facing(other, span, widths))
                facing[other.name].append(Facing(wall, span, widths))
    return facing


def room_for(wall: schema.Wall, facing: Iterable[Facing]) -> float:
    """The longest layer that stays behind the other face, at the top, where battered faces are nearest."""
    rooms = (one.widths[0] - wall.height.value * (wall.lean + one.wall.lean) for one in facing)
    return round(min(rooms, default=np.inf), 6)
