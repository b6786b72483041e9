"""The ground model as one wall sees it, with any walls at its back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from calcreport.engine.figures import Point
from calcreport.geotech.slope_stability.model import Line
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.ground.open_points import natural_soils, strengths_of
from calcreport.structures.reinforced_soil.section.ground_model.faces import Face, faces_of, front_line, ground_line
from calcreport.structures.reinforced_soil.section.ground_model.lines import (
    DEPTHS,
    SKY,
    level,
    level_at,
    lower,
    spliced,
    upper,
)
from calcreport.structures.reinforced_soil.section.ground_model.regions import (
    Fill,
    Region,
    block_bottom,
    fills_of,
    natural_regions,
    natural_surface,
)
from calcreport.structures.reinforced_soil.section.ground_model.water import (
    Claim,
    Stage,
    shared_claim,
    water_line,
    watered,
)
from calcreport.structures.reinforced_soil.section.neighbours.stack import Tier, stack_of

_HAIR = 1e-6


@dataclass(frozen=True)
class Back:
    """The walls at the back, in their own axes, whose origin is at (x, y) and whose x runs the other way."""

    faces: list[Face]
    x: float
    y: float
    #: Which of them shares the top of the fill, and with which tier of the near side.
    linked: Face
    opposite: int

    def point(self, point: Point) -> Point:
        return self.x - point[0], self.y + point[1]

    def line(self, line: Line) -> Line:
        return tuple(map(self.point, reversed(line)))


class Support(NamedTuple):
    """Another wall, whose fills lie under a pad. Its reinforced fill ends this far behind the face."""

    wall: schema.Wall
    end: float


@dataclass(frozen=True)
class GroundModel:
    """x runs into the fill from the back of the lowest facing at its pad, and y up from that pad."""

    #: From the lowest. Each wall has the water that really stands at it.
    tiers: list[Tier]
    faces: list[Face]
    back: Back | None
    #: The level of the water in the fill, and whose input it is.
    claim: Claim | None

    @cached_property
    def front(self) -> Line:
        return front_line(self.faces)

    @cached_property
    def ground(self) -> Line:
        own = ground_line(self.faces)
        if (back := self.back) is None:
            return own
        other = back.line(ground_line(back.faces))
        if other[0][1] < own[-1][1] - _HAIR:
            # The far side is described as lower than this one, which then keeps its height as far as that face.
            other = spliced(SKY, other, self.far_side)
        return lower(own, other)

    @property
    def far_side(self) -> float:
        """The x of the top of the face at the back."""
        return self.back.point(self.back.linked.crest)[0] if self.back else math.inf

    @cached_property
    def water(self) -> Line | None:
        own = water_line(self.faces)
        if own is None or self.back is None or (other := water_line(self.back.faces)) is None:
            return own
        return spliced(own, self.back.line(other), min(self._boundary, self.far_side - _HAIR))

    @cached_property
    def regions(self) -> list[Region]:
        """From the top down, each cut off by those before it."""
        return self._regions(every_stratum=True)

    @cached_property
    def slip_regions(self) -> list[Region]:
        """The same, but without strata where none of them has a strength of its own."""
        return self._regions(every_stratum=False)

    def region_at(self, x: float, y: float) -> Region | None:
        """None above the ground."""
        found = None
        for region in self.regions:
            if level_at(region.top, x) < y:
                break
            found = region
        return found

    def head_at(self, x: float, y: float) -> float:
        """The height of water above a point."""
        return max(level_at(self.water, x) - y, 0.0) if self.water else 0.0

    def support_of(self, at: int) -> Support | None:
        """What lies under the pad of the tier at this place, unless that is natural ground alone."""
        face = self.faces[at]
        if at:
            below = self.faces[at - 1]
            end = below.at(below.length, face.y - below.y)[0] - face.x
            # A pad that is above the lower wall lies on its bank.
            return Support(below.wall, max(end, 0.0) if face.y < below.top + _HAIR else 0.0)
        if (back := self.back) and (other := back.linked) and back.y + other.y < -_HAIR:
            start = back.point(other.at(other.length, -back.y - other.y))[0]
            return Support(other.wall, back.x) if start < face.length else None
        return None

    @property
    def slope_run(self) -> float:
        """The width of all the ground that is neither level nor a face, as far as any wall at the back."""
        faces = [face.crest for face in self.faces]
        return sum(
            end[0] - start[0]
            for start, end in pairwise(ground_line(self.faces))
            if abs(end[1] - start[1]) > _HAIR and end not in faces
        )

    @property
    def has_filled_back(self) -> bool:
        """Whether the ground under a higher pad at the back is taken as retained fill, since that is the weaker."""
        if self.back is None or self.back.y < _HAIR:
            return False
        fill, soil = self.faces[0].wall.soil.retained, self.back.faces[0].wall.soil
        stress = fill.unit_weight.value * self.faces[-1].top / 2
        weakest = min(strength for _, one in natural_soils(soil) for strength in strengths_of(one, stress))
        return stress * math.tan(math.radians(fill.friction_angle.value)) <= weakest

    @property
    def _boundary(self) -> float:
        """This side's soils hold as far as the block at the back."""
        assert self.back
        other = self.back.faces[0]
        heel = self.back.point(other.at(other.length, 0))[0]
        heels = [face.at(face.length, face.height)[0] for face in self.faces if face.y < self.back.y + _HAIR]
        return min(max([heel, *heels]), self.back.x)

    def _regions(self, every_stratum: bool) -> list[Region]:
        fills, natural = fills_of(self.faces), _natural(self.faces, every_stratum)
        if back := self.back:
            natural = self._with_far_side(natural, _natural(back.faces, every_stratum))
            fills[-1] = replace(fills[-1], bottom=natural[0].top)
            beyond = spliced(DEPTHS, natural[0].top, self._boundary)
            fills[:-2] = [replace(fill, bottom=upper(fill.bottom, beyond)) for fill in fills[:-2]]
            own = self.faces[back.opposite]
            after = next(at for at, fill in enumerate(fills, 1) if fill.face is own and fill.soil == "reinforced")
            block = upper(back.line(block_bottom(back.linked)), spliced(SKY, DEPTHS, self._far_heel))
            fills.insert(after, Fill(back.linked, "reinforced", block))
        tops = [self.ground, *(fill.bottom for fill in fills[:-1])]
        return [
            *(
                Region(f"{fill.soil} fill", top, fill.face.wall.name, fill.soil)
                for fill, top in zip(fills, tops, strict=True)
            ),
            *natural,
        ]

    @property
    def _far_heel(self) -> float:
        assert self.back
        other = self.back.linked
        return self.back.point(other.at(other.length, other.height))[0]

    def _with_far_side(self, own: list[Region], other: list[Region]) -> list[Region]:
        """The natural ground of both sides."""
        assert self.back
        back, x = self.back, self._boundary
        theirs = back.line(other[0].top)
        surface = spliced(own[0].top, lower(theirs, level(0.0)) if self.has_filled_back else theirs, x)
        if _lies_alike(self.faces[0].wall, back.faces[0].wall, back.y, len(own + other) > 2):
            return [replace(own[0], top=surface), *own[1:]]
        return [
            replace(other[0], top=surface),
            *(replace(region, top=spliced(SKY, back.line(region.top), x)) for region in other[1:]),
            replace(own[0], top=spliced(SKY, DEPTHS, x)),
            *own[1:],
        ]


def ground_model(
    wall: schema.Wall, project: schema.Project, cases: Mapping[str, str], stage: Stage = Stage.AS_GIVEN
) -> GroundModel:
    """Of the stack that holds a wall. `cases` overrides the case of the joint under any wall that it names."""
    tiers, back = stack_of(wall, project, cases), None
    faces = faces_of([tier.wall for tier in tiers])
    claim = shared_claim(faces, [], 0.0)
    if link := next(((one, other) for one in project.stack(wall) if (other := project.behind(one))), None):
        # The tops of the two walls are level. Tiers that act as one wall are placed as they were typed.
        near, far = (_as_typed(one, project) for one in link)
        width, others = link[0].width or link[1].width, stack_of(link[1], project, {})
        assert width
        theirs, rise = faces_of([tier.wall for tier in others]), near.top - far.top
        claim, theirs = shared_claim(faces, theirs, rise), watered(theirs, shared_claim(theirs, faces, -rise), stage)
        opposite, linked = (
            next(at for at, tier in enumerate(stack) if tier.holds(one.name))
            for stack, one in zip((tiers, others), link, strict=True)
        )
        back = Back(theirs, near.x + width.value + far.x, round(rise, 9), theirs[linked], opposite)
    faces = watered(faces, claim, stage)
    return GroundModel(
        [replace(tier, wall=face.wall) for tier, face in zip(tiers, faces, strict=True)], faces, back, claim
    )


def _as_typed(wall: schema.Wall, project: schema.Project) -> Face:
    return next(face for face in faces_of(project.stack(wall)) if face.wall.name == wall.name)


def _natural(faces: list[Face], every_stratum: bool) -> list[Region]:
    lowest, wall = faces[0], faces[0].wall
    foundation = Region("foundation soil", natural_surface(faces), wall.name, "foundation")
    if not (every_stratum or wall.soil.is_layered):
        return [foundation]
    return natural_regions(foundation, wall.soil, lowest.foot[0], lowest.base, wall.embedment.value)


def _lies_alike(wall: schema.Wall, other: schema.Wall, rise: float, has_strata: bool) -> bool:
    """Whether one wall's natural ground, carried on across, describes the other's too."""

    def described(soil: materials.Soils) -> list[object]:
        tables = (soil.foundation, *soil.strata)
        return [soil.strata_from, *({key: getattr(one, "value", one) for key, one in table} for table in tables)]

    is_level = abs(rise) < _HAIR and wall.embedment.value == other.embedment.value
    has_zone = wall.soil.improved or other.soil.improved
    return described(wall.soil) == described(other.soil) and not has_zone and (is_level or not has_strata)
