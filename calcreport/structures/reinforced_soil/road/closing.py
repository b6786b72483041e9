"""A closing wall as it is built among the side walls: its corners, and the earthworks that only it needs."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from calcreport.record import package as facts
from calcreport.structures.reinforced_soil.construction import LEAST_FILL
from calcreport.structures.reinforced_soil.ramp.ends import End, end_closed_by
from calcreport.structures.reinforced_soil.ramp.widths import width_at
from calcreport.structures.reinforced_soil.road.places import Pair, Place
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import Panels, Stacked, facing_width

Item = Literal["fill", "excavation", "improved_ground"]


class Outline(NamedTuple):
    """In a wall's cross-section: from and to a distance behind its facing, and from and to a level."""

    across: Pair
    levels: Pair


def _outline(place: Place, item: Item) -> Outline | None:
    """Fill and excavation go up to the road and to the ground, whose levels vary."""
    if item == "improved_ground":
        return Outline(zone[:2], (place.base - zone.depth, place.base)) if (zone := place.zone) else None
    front = -facing_width(place.wall.facing) if item == "excavation" else 0
    return Outline((front, place.reach), (place.base, math.inf))


@dataclass(frozen=True)
class ClosedEnd:
    """Distances along the road are from the back of the closing wall's facing, into the ramp."""

    place: Place
    end: End
    #: The left side's stretches and the right's, each from this end.
    sides: Sequence[Sequence[Place]]
    project: schema.Project

    @classmethod
    def of(cls, place: Place, places: Sequence[Place], project: schema.Project) -> "ClosedEnd":
        end, named = end_closed_by(place.wall, project), {one.name: one for one in places}
        return cls(place, end, [[named[wall.name] for wall in run] for run in end.sides], project)

    def width(self, distance: float = 0) -> float:
        return width_at(self.project, self._chainage(distance)) or 0

    def earthwork(self, item: Item) -> tuple[float, float] | None:
        """The length of its outline along the road, and the mean area across the road that no side wall has."""
        if (own := _outline(self.place, item)) is None:
            return None
        first, last = own.across
        stations = {
            abs(point.chainage - self.end.chainage) for run in self.sides for one in run for point in one.profile
        }
        cuts = sorted({first, last, *(at for at in stations if first < at < last)})
        volume = sum((far - near) * self._area(item, own, (near + far) / 2) for near, far in pairwise(cuts))
        return round(last - first, 6), round(volume / (last - first), 4)

    def corners(self) -> Iterator[facts.Corner]:
        for run, height in zip(self.sides, (self.place.tops[0][2], self.place.tops[-1][2]), strict=True):
            gaps = self._gaps(run, is_left=run is self.sides[0])
            yield {
                "wall": run[0].name,
                "units": self._units(height),
                "clear": round(min(gaps.values()), 3) if gaps else None,
                "eased": [mark for mark, gap in gaps.items() if gap < LEAST_FILL - 1e-6],
            }

    def _chainage(self, distance: float) -> float:
        return self.end.chainage + self.end.way * max(distance, 0)

    def _area(self, item: Item, own: Outline, distance: float) -> float:
        width, chainage = self.width(distance), self._chainage(distance)
        left, right = (
            next((one for one in run if self.end.behind(one.wall)[1] >= distance), run[-1]) for run in self.sides
        )
        # In front of the closing wall there is no side wall.
        taken = [
            Outline(
                outline.across if one is left else (width - outline.across[1], width - outline.across[0]),
                outline.levels,
            )
            for one in (left, right)
            if distance > 0 and (outline := _outline(one, item))
        ]
        key: Literal["height", "ground"] = "height" if item == "fill" else "ground"
        tops = [one.base + float(one.at(np.array([chainage]), key)[0]) for one in (left, right)]
        outside = [0 if item == "fill" else facing_width(one.wall.facing) for one in (left, right)]

        def levels(across: float) -> Pair:
            return own.levels[0], min(own.levels[1], float(np.interp(across, [0, width], tops)))

        return _left_over((-outside[0], width + outside[1]), levels, taken)

    def _units(self, height: float) -> int | None:
        """One to each course or row of panels. None where the facing has no units, or their height is not given."""
        facing, panel = self.place.wall.facing, self.project.details.panel_height
        if isinstance(facing, Panels) and facing.full_height:
            return 1
        unit = facing.block_height if isinstance(facing, Stacked) else panel if isinstance(facing, Panels) else None
        return math.ceil(height / unit.value - 1e-6) if unit else None

    def _gaps(self, run: Sequence[Place], is_left: bool) -> dict[str, float]:
        """By the mark of each layer: the least height between it and a layer of this side that it crosses."""
        place, gaps = self.place, dict[str, float]()
        for layer in place.layers:
            start, stop = place.chainages(layer.shares)
            inside = (start if is_left else place.span[1] - stop) - facing_width(run[0].wall.facing)
            for side in run:
                for other in side.layers:
                    nearest = min(abs(at - self.end.chainage) for at in side.chainages(other.shares))
                    if nearest < layer.length and inside < other.length:
                        gap = abs(place.base + layer.level - side.base - other.level)
                        gaps[layer.mark] = min(gap, gaps.get(layer.mark, math.inf))
        return gaps


def _left_over(across: Pair, levels: Callable[[float], Pair], taken: Sequence[Outline]) -> float:
    """The area between two offsets, and between the levels at each offset, that lies in none of the outlines."""
    edges = sorted({*across, *(at for one in taken for at in one.across if across[0] < at < across[1])})
    area = 0.0
    for near, far in pairwise(edges):
        low, high = levels(middle := (near + far) / 2)
        for bottom, top in sorted(one.levels for one in taken if one.across[0] < middle < one.across[1]):
            area += (far - near) * max(min(bottom, high) - low, 0)
            low = max(low, top)
        area += (far - near) * max(high - low, 0)
    return area


def closed_ends(places: Sequence[Place], project: schema.Project) -> list[ClosedEnd]:
    return [ClosedEnd.of(place, places, project) for place in places if place.wall.closes_ramp_at is not None]


def closing_facts(closed: ClosedEnd) -> facts.Closing:
    return {
        "chainage": closed.end.chainage,
        "way": 1 if closed.end.way > 0 else -1,
        "width": round(closed.width(), 6),
        "has_falling_road": bool(closed.place.cover.closing and closed.place.cover.closing.fall),
        "corners": list(closed.corners()),
    }
