"""Layers that run on along one side of a wall: courses that line up, and one regular pattern of levels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.operations import Array
from calcreport.engine.quantities import metres
from calcreport.structures.reinforced_soil.design.layouts import course_of
from calcreport.structures.reinforced_soil.design.long_wall.survey import Survey
from calcreport.structures.reinforced_soil.design.search.beam_search import Choices, Path, Rules
from calcreport.structures.reinforced_soil.design.search.grid import Grid
from calcreport.structures.reinforced_soil.design.search.lagrangian import LagrangianRelaxation, Work
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import Stacked

# Sections further apart than this, in metres, are different walls.
_APART = 1.0

#: A layer as (level, span below, span above), by their places in a survey's table.
Place = tuple[int, int, int]


@dataclass(frozen=True)
class Member:
    """A section in its run. Its pad is `step` courses above the run's first, and `offset` more."""

    wall: schema.Wall
    step: int
    offset: float
    #: By how much its pad was lowered.
    drop: float


def runs_on(wall: schema.Wall) -> bool:
    design = wall.design
    is_placed = wall.pad_level is not None or wall.chainage_from is not None
    wanted = is_placed and design.spacing == "regular" if design.continuous_levels is None else design.continuous_levels
    return wanted and not design.levels and wall.closes_ramp_at is None


def length_of(wall: schema.Wall) -> float:
    return 1.0 if wall.chainage_from is None or wall.chainage_to is None else abs(wall.chainage_to - wall.chainage_from)


def runs_of(walls: Sequence[schema.Wall]) -> Iterator[list[Member]]:
    """Sections that follow one another on one side, with like courses."""
    alike: dict[object, list[list[schema.Wall]]] = {}
    reach: dict[object, float] = {}
    for wall in sorted(walls, key=lambda wall: min(wall.chainage_from or 0, wall.chainage_to or 0)):
        key = wall.side, round(course_of(wall), 6), wall.pad_level is None, wall.chainage_from is None
        ends = wall.chainage_from or 0, wall.chainage_to or 0
        if min(ends) > reach.get(key, -math.inf) + _APART:
            alike.setdefault(key, []).append([])
        alike[key][-1].append(wall)
        reach[key] = max(*ends, reach.get(key, -math.inf))
    for run in (run for runs in alike.values() for run in runs):
        if len(run) > 1 and len(members := _lined_up(run)) > 1:
            yield members


def _lined_up(run: list[schema.Wall]) -> list[Member]:
    """On the courses that move the pads least. Blocks start from their pad, so it is lowered onto one."""
    course = course_of(run[0])

    def above(wall: schema.Wall, origin: float) -> tuple[int, float]:
        step = math.floor((wall.pad - origin + 6e-4) / course)
        rest = round(wall.pad - origin - step * course, 6)
        return step, rest if rest > 6e-4 else 0.0

    origin = min(sorted({wall.pad for wall in run}), key=lambda pad: round(sum(above(wall, pad)[1] for wall in run), 6))
    members = []
    for wall in run:
        step, rest = above(wall, origin)
        if not rest or not isinstance(wall.facing, Stacked):
            members.append(Member(wall, step, rest, 0))
        elif not (wall.water and wall.water.level):
            # A flood is measured from the pad, so that pad stays where it is.
            members.append(Member(lowered(wall, rest), step, 0, rest))
    return members


def lowered(wall: schema.Wall, drop: float) -> schema.Wall:
    sizes = {"height": wall.height.value + drop, "embedment": wall.embedment.value + drop, "pad_level": wall.pad - drop}
    return wall.model_copy(update={key: metres(size) for key, size in sizes.items()})


def pattern(surveyed: Sequence[tuple[Member, Survey]]) -> dict[str, list[Place]] | None:
    """The layers that run on through each section, for the least cost of them all."""
    course, widest = course_of(surveyed[0][0].wall), max(survey.cost.shape[1] for _, survey in surveyed) - 1
    firsts = [member.step + round((survey.levels[0] + member.offset) / course) for member, survey in surveyed]
    low = min(firsts) - 2 * widest
    count = (
        max(first + len(survey.levels) for first, (_, survey) in zip(firsts, surveyed, strict=True)) + 2 * widest - low
    )
    grid = Grid(range(count), widest, False)
    grid.may_start[widest:], grid.may_follow[: count - widest, -1] = False, False
    cost, tables = grid.allowed() + 1e-6, [_with_ends(survey, widest) for _, survey in surveyed]
    for first, (member, survey), (table, _) in zip(firsts, surveyed, tables, strict=True):
        cost[first - low : first - low + len(survey.levels), :-1, :-1] += length_of(member.wall) * table
    # A section whose pad is higher may need a closer layer at its foot, which is a zone more.
    rules = Rules(3 if len(set(firsts)) == 1 else 2)
    path = LagrangianRelaxation(Choices(grid, cost[None]), rules, [], 0, [], Work()).cheapest(np.inf)[0]
    if path is None:
        return None
    return {
        member.wall.name: [
            (int(at), int(places[at, below, above, 0]), int(places[at, below, above, 1]))
            for _, level, below, above in path
            if 0 <= (at := level + low - first) < len(survey.levels)
        ]
        for first, (member, survey), (_, places) in zip(firsts, surveyed, tables, strict=True)
    }


def _with_ends(survey: Survey, widest: int) -> tuple[Array, Path]:
    """The cost of a layer that runs on, with any other that must close the foot or the top; and its spans."""
    own, count, spans = survey.cost, len(survey.levels), survey.cost.shape[1] - 1
    cost, places = np.full((count, widest, widest), np.inf), np.zeros((count, widest, widest, 2), dtype=np.intp)

    def ways(room: int, span: int, extra: list[float]) -> list[tuple[int, float]]:
        """Each span by its index, with the cost of the layer that it adds."""
        if span <= room:
            return [(span - 1, 0.0)] if span <= spans else []
        return [(spans, 0.0), *enumerate(extra)]

    for at in range(count):
        feet = [own[at - span, -1, span - 1] for span in range(1, min(at, spans) + 1)]
        tops = [own[at + span, span - 1, -1] for span in range(1, min(count - 1 - at, spans) + 1)]
        for below, above in np.ndindex(widest, widest):
            options = [
                (own[at, down, up] + foot + top, down, up)
                for down, foot in ways(at, below + 1, feet)
                for up, top in ways(count - 1 - at, above + 1, tops)
            ]
            least, down, up = min(options, default=(np.inf, 0, 0))
            cost[at, below, above], places[at, below, above] = least, (down, up)
    return cost, places
