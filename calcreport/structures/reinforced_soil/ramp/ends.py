"""The ends of a ramp: the two side walls that stop at one chainage, and the road behind them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.structures.reinforced_soil.ramp.widths import LEAST_SHARED, span_of
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema

Run = Sequence[schema.Wall]

# In metres above the ground: a road this high needs closing at the higher end of its ramp, and this high at either.
_HIGH, _VERY_HIGH = 2.0, 4.0


@dataclass(frozen=True)
class End:
    chainage: float
    #: 1 if the ramp lies at higher chainages, and -1 if at lower.
    way: int
    #: The walls of the left side and of the right, each from this end to its other.
    sides: tuple[Run, Run]

    @property
    def corners(self) -> tuple[schema.Wall, schema.Wall]:
        return self.sides[0][0], self.sides[1][0]

    @property
    def length(self) -> float:
        """Over which the ramp has both its walls."""
        return min(self.behind(run[-1])[1] for run in self.sides)

    @property
    def has_stations(self) -> bool:
        return all(wall.stations for run in self.sides for wall in run)

    def behind(self, wall: schema.Wall) -> tuple[float, float]:
        """The distances from this end at which a side wall starts and stops."""
        near, far = sorted(round(abs(at - self.chainage), 6) for at in span_of(wall) or ())
        return near, far

    def road(self, run: Run) -> list[tuple[float, float, float]]:
        """At each station of one side: its distance from this end, and the levels of the road and of the ground."""
        return [
            (
                abs(point.chainage - self.chainage),
                wall.pad + point.height + wall.surface_at(1e6),
                wall.pad + point.ground,
            )
            for wall in run
            for point in levels.profile_of(wall)[:: self.way]
        ]

    def changes_of_level(self, distance: float) -> tuple[float, float]:
        """The most that the road falls, and the most that it rises, on either side within a distance of this end."""
        changes = []
        for run in self.sides:
            places, roads, _ = np.array(self.road(run)).T
            changes += [level - roads[0] for level in (*roads[places <= distance], np.interp(distance, places, roads))]
        return round(abs(float(min(changes))), 3), round(float(max(changes)), 3)

    @property
    def is_high(self) -> bool:
        roads = [self.road(run) for run in self.sides]
        here, there = (max(road[at][1] - road[at][2] for road in roads) for at in (0, -1))
        return here > _VERY_HIGH or here > max(_HIGH, there)


def ends_of(project: schema.Project) -> Iterator[End]:
    """Where the walls of both sides start together, or stop together."""
    rights = _runs(project, "right")
    for left in _runs(project, "left"):
        for right in rights:
            for way, at in ((1, 0), (-1, -1)):
                own, other = (_span(run[at])[at] for run in (left, right))
                if abs(own - other) < LEAST_SHARED:
                    yield End(own, way, (left[::way], right[::way]))


def end_at(ends: Sequence[End], chainage: float) -> End | None:
    return next((end for end in ends if abs(end.chainage - chainage) < LEAST_SHARED), None)


def end_closed_by(wall: schema.Wall, project: schema.Project) -> End:
    assert wall.closes_ramp_at is not None
    end = end_at(list(ends_of(project)), wall.closes_ramp_at)
    assert end
    return end


def open_ends(project: schema.Project) -> list[End]:
    """Those that no wall closes."""
    ends = list(ends_of(project))
    closed = [end_at(ends, wall.closes_ramp_at) for wall in project.walls if wall.closes_ramp_at is not None]
    return [end for end in ends if not any(end is one for one in closed)]


def open_high_ends(project: schema.Project) -> list[End]:
    """Only of ramps in typical sections, since other walls may be any short part of a road."""
    return [
        end
        for end in open_ends(project)
        if end.has_stations and all(wall.typical_section for wall in end.corners) and end.is_high
    ]


def _span(wall: schema.Wall) -> tuple[float, float]:
    return span_of(wall) or (0, 0)


def _runs(project: schema.Project, side: str) -> list[list[schema.Wall]]:
    runs: list[list[schema.Wall]] = []
    walls = [wall for wall in project.walls if wall.side == side and span_of(wall) and not wall.stands_on]
    for wall in sorted(walls, key=_span):
        if not runs or _span(wall)[0] > _span(runs[-1][-1])[1] + LEAST_SHARED:
            runs.append([])
        runs[-1].append(wall)
    return runs
