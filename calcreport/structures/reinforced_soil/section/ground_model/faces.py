"""Where each wall of a stack stands, and the ground line over them.

x runs into the fill from the back of the lowest facing at its pad, and y up from that pad.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.engine.figures import Point
from calcreport.geotech.slope_stability.model import ENDLESS, Line
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.neighbours.joints import foot_of

# In heights of the wall: the length of a bank that never levels off, and the fall of a slope in front of no stated end.
_ENDLESS_RUN, _UNSTATED_FALL = 4, 2
# A slope in front is followed for so many heights of wall and slope.
_REACH = 8


@dataclass(frozen=True)
class Face:
    """A wall, with the back of its facing at (x, y) on its levelling pad."""

    wall: schema.Wall
    x: float
    y: float

    @property
    def height(self) -> float:
        """With the crust that stands at the face."""
        return self.wall.height.value + self.wall.crust_at_face

    @property
    def top(self) -> float:
        return self.y + self.height

    @property
    def lean(self) -> float:
        batter = self.wall.facing.batter
        return math.tan(math.radians(batter.value)) if batter else 0.0

    @property
    def length(self) -> float:
        """Of its reinforced block, which is that of its shortest layer."""
        return min(self.wall.length_of(layer).value for layer in self.wall.layers)

    @property
    def base(self) -> float:
        """The width of the block at the pad: that of the shortest layer in its lowest third, of two at least."""
        layers = sorted(self.wall.layers, key=lambda layer: layer.elevation.value)
        reach = layers[0].elevation.value + (self.wall.height.value - layers[0].elevation.value) / 3
        low = (layer for at, layer in enumerate(layers) if at < 2 or layer.elevation.value <= reach)
        return min(self.wall.length_of(layer).value for layer in low)

    @property
    def foot(self) -> Point:
        """Where the ground in front meets the face."""
        return self.at(0, self.wall.embedment.value)

    @property
    def crest(self) -> Point:
        return self.at(0, self.height)

    def at(self, behind: float, height: float) -> Point:
        return self.x + behind + height * self.lean, self.y + height


def faces_of(tiers: Sequence[schema.Wall]) -> list[Face]:
    """From the lowest."""
    faces = [Face(tiers[0], 0.0, 0.0)]
    for wall in tiers[1:]:
        assert wall.setback
        below = faces[-1]
        x, y = below.at(wall.setback.value, below.wall.height.value)
        faces.append(Face(wall, x, y + foot_of(wall, below.wall) - wall.embedment.value))
    return faces


def front_line(faces: Sequence[Face]) -> Line:
    """The ground from the left, as far as the lowest face."""
    (x, y), front, height = faces[0].foot, faces[0].wall.falling, faces[-1].top
    if front:
        bench, slope = front.bench.value if front.bench else 0.0, math.tan(math.radians(front.slope.value))
        fall, size = (
            (front.height.value, height + front.height.value) if front.height else (_UNSTATED_FALL * height, height)
        )
        if (run := min(fall / slope, _REACH * size - bench)) > 0:
            return tuple(dict.fromkeys([(x - bench - run, y - run * slope), (x - bench, y), (x, y)]))
    return (-1.0, y), (x, y)


def ground_line(faces: Sequence[Face]) -> Line:
    """Over the ground in front, up each face, and on over any bank."""
    points = list(front_line(faces))
    for face, end in zip(faces, [*(above.x for above in faces[1:]), ENDLESS], strict=True):
        if face is not faces[0]:
            points.append(face.at(0, points[-1][1] - face.y))
        points.append(face.crest)
        for run, rise in _bank(face):
            (x_0, y_0), x, y = points[-1], face.crest[0] + run, face.top + rise
            # A bank ends at the wall above.
            if x_0 < min(x, end):
                points.append((x, y) if x <= end else (end, y_0 + (y - y_0) * (end - x_0) / (x - x_0)))
    return tuple(dict.fromkeys(points))


def _bank(face: Face) -> list[Point]:
    """Its corners, measured from the top of the face. The slope runs on through a crust that lies beyond its crest."""
    wall = face.wall
    if not (fill := wall.sloping):
        return []
    slope = math.tan(math.radians(fill.angle.value))
    if fill.rise is None:
        return [(_ENDLESS_RUN * face.height, _ENDLESS_RUN * face.height * slope)]
    crust = wall.loads.crust_thickness
    raised = crust.value - wall.crust_at_face if crust and not wall.loads.bridge_seat else 0.0
    return [(rise / slope, rise) for rise in dict.fromkeys([fill.rise.value, fill.rise.value + raised])]
