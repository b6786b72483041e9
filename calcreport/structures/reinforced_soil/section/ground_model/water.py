"""The one body of water at a chainage: its level at each wall, and its line across the section."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from calcreport.engine.quantities import metres
from calcreport.geotech.slope_stability.model import ENDLESS, Line
from calcreport.structures.reinforced_soil.schema.loads import Water
from calcreport.structures.reinforced_soil.section.ground_model.faces import Face, front_line
from calcreport.structures.reinforced_soil.section.ground_model.lines import level, lower

#: In metres: how far a river falls below the water in the fill, where the project does not say.
USUAL_DRAWDOWN = 0.9
_HAIR = 1e-9


class Stage(StrEnum):
    """The states in which a flooded wall is checked. Each is a section, whose name ends so."""

    AS_GIVEN = ""
    DRAINED = " (water down to the pad)"
    DRAWN_DOWN = " (drawdown)"


class Claim(NamedTuple):
    """The level of water in the fill, and the wall for which it was given."""

    level: float
    source: str


def highest_claim(faces: Sequence[Face]) -> Claim | None:
    claims = [Claim(face.y + _in_fill(face.wall.water), face.wall.name) for face in faces if face.wall.water]
    return max(claims, key=lambda claim: claim.level, default=None)


def shared_claim(faces: Sequence[Face], back: Sequence[Face], rise: float) -> Claim | None:
    """For `faces`, where the lowest pad of the walls at the back is `rise` above their own."""
    own, other = highest_claim(faces), highest_claim(back)
    if other is None:
        return own
    # It would spill over a lower top.
    reaching = Claim(min(other.level + rise, faces[-1].top), other.source)
    return own if own and own.level > reaching.level - _HAIR else reaching


def watered(faces: Sequence[Face], claim: Claim | None, stage: Stage) -> list[Face]:
    """Each wall with the water that really stands at it, measured from its own pad."""
    if claim is None:
        return list(faces)
    own = faces[0].wall.water
    if claim.source != faces[0].wall.name:
        own = _raised(own, claim.level)
    assert own
    waters = [_drawn_down(own) if stage is Stage.DRAWN_DOWN else own]
    for below, face in pairwise(faces):
        risen, own = _from_below(waters[-1], face.y - below.y, below.wall.height.value), face.wall.water
        if own and _in_fill(own) > _in_fill(risen) - _HAIR:
            risen = _drawn_down(own) if stage is Stage.DRAWN_DOWN else own
        waters.append(risen)
    if stage is Stage.DRAINED:
        waters = [_table(0.0) if water.level else water for water in waters]
    return [
        replace(face, wall=face.wall.model_copy(update={"water": water}))
        for face, water in zip(faces, waters, strict=True)
    ]


def water_line(faces: Sequence[Face]) -> Line | None:
    """Of walls that are `watered`. It steps up at each face.

    In front it is a pond only where it is given above the ground at the face. Otherwise it follows falling ground.
    """
    if (water := faces[0].wall.water) is None:
        return None
    front, outside = front_line(faces), water.level_in_front.value if water.level_in_front else _in_fill(water)
    points = [(-1.0, outside)]
    if front[0][1] < outside <= front[-1][1]:
        points = [point for point in lower(front, level(outside)) if point[0] < 0]
    elif not water.level:
        return level(outside)
    inside, last = -ENDLESS, outside
    for face in faces:
        if face.wall.water and face.wall.water.level:
            inside = max(inside, face.y + face.wall.water.level.value)
            # Where it would stand above a bench, it drains there.
            held = max(min(inside, face.top), outside)
            points += [(face.at(0, min(max(y - face.y, 0), face.height))[0], y) for y in (last, held)]
            last = held
    return tuple(points) if water.level else (*points, (0.0, outside))


def _in_fill(water: Water) -> float:
    """Its level above the pad."""
    if water.level:
        return water.level.value
    assert water.depth_below_pad
    return -water.depth_below_pad.value


def _table(depth: float) -> Water:
    return Water.model_construct(depth_below_pad=metres(max(depth, 0)))


def _raised(own: Water | None, height: float) -> Water:
    """With the water in the fill at this height above the pad. No pond is added in front."""
    if height <= _HAIR:
        return _table(-height)
    if own and own.level:
        return own.model_copy(update={"level": metres(height), "source": ""})
    return Water.model_construct(level=metres(height), level_in_front=metres(0))


def _drawn_down(water: Water) -> Water:
    if not (water.level and water.level_in_front):
        return water
    fallen = max(water.level.value - (water.drawdown.value if water.drawdown else USUAL_DRAWDOWN), 0)
    if water.level_in_front.value < fallen + 1e-6:
        return water
    return Water.model_construct(level=water.level, level_in_front=metres(fallen))


def _from_below(water: Water, pad: float, height: float) -> Water:
    """The water of a lower tier of this height, measured from a pad that is `pad` above its own."""
    if not (water.level and water.level_in_front and water.level.value > pad + _HAIR):
        return _table(pad - _in_fill(water))
    # The lower wall's own fill is in front of the upper's embedment.
    front = max(water.level_in_front.value, min(water.level.value, height), pad) - pad
    return Water.model_construct(level=metres(water.level.value - pad), level_in_front=metres(front))
