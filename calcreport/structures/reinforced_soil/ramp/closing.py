"""What the ramp behind a closing wall adds to its calculation, and which sections stand at an end that is left open."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcreport.project.faults import Fault
from calcreport.project.fields import chainage_text
from calcreport.structures.reinforced_soil.ramp.ends import End, end_at, end_closed_by, open_ends
from calcreport.structures.reinforced_soil.ramp.widths import width_at
from calcreport.structures.reinforced_soil.schema import levels, steps
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.cover import Closing, Cover

# In metres: a wall that has no layers yet is taken to reach this far beyond its height.
_BEYOND = 1.0


def closing_cover(wall: schema.Wall, project: schema.Project) -> Cover:
    end, points, height = end_closed_by(wall, project), levels.profile_of(wall), wall.height.value
    reach = max((wall.length_of(layer).value for layer in wall.layers), default=height + _BEYOND)
    sides = [one for run in end.sides for one in run]
    near = [one for one in sides if end.behind(one)[0] < reach + height]
    closing = Closing(
        chainage=end.chainage,
        width=width_at(project, end.chainage) or 0,
        reach=reach,
        fall=end.changes_of_level(reach)[0],
        rise=end.changes_of_level(reach + height)[1],
        dead=max(_greatest_pressure(one, is_live=False) for one in near),
        live=max(_greatest_pressure(one, is_live=True) for one in near),
        has_footings=any(one.loads.pads or one.loads.bridge_seat for one in near),
        crossed=tuple(sorted({round(level - wall.pad, 3) for one in near for level in _levels_of(one, end, reach)})),
    )
    return Cover(
        deepest=max(point.ground for point in points),
        lowered=max((point.ground - point.least for point in points if point.least is not None), default=0.0),
        room=end.length,
        closing=closing,
    )


def _greatest_pressure(wall: schema.Wall, is_live: bool) -> float:
    """Of its strips, where they lie on one another."""
    strips = [
        (one.rear - one.width.value, one.rear, one.pressure.value) for one in wall.loads.strips if one.live == is_live
    ]
    return max((sum(q for front, rear, q in strips if front <= x < rear - 1e-9) for x, _, _ in strips), default=0.0)


def _levels_of(wall: schema.Wall, end: End, reach: float) -> Iterator[float]:
    """Those of a side wall's layers within reach, with the highest going down each step of its top."""
    if not wall.layers or (start := end.behind(wall)[0]) >= reach:
        return
    height = end.road([wall])[0][1] - wall.surface_at(1e6) - wall.pad
    fall = replace(end, chainage=end.chainage + end.way * start, sides=([wall], [wall])).changes_of_level(
        reach - start
    )[0]
    least, rise = wall.height.value - height, steps.rise_of(wall)
    for step in steps.steps_of(wall):
        if least - rise + 1e-6 < step.drop <= least + fall + 1e-6 or not step.drop:
            yield from (wall.pad + lying.elevation.value for _, lying in steps.layers_on(wall, step))


def with_open_ends(wall: schema.Wall, stretches: Sequence[schema.Wall], ends: Sequence[End]) -> schema.Wall:
    """A section, which notes each of these ends at which one of its stretches stands."""
    names = {one.name for one in stretches}
    own = tuple(end.chainage for end in ends if names & {one.name for one in end.corners})
    return wall.covering(replace(wall.cover, open_ends=own)) if own else wall


def unclosed_abutments(project: schema.Project) -> Iterator[Fault]:
    ends = open_ends(project) if project.ramp.abutments else []
    for at, chainage in enumerate(project.ramp.abutments):
        if end_at(ends, chainage):
            yield (
                ("ramp", "abutments", at),
                f"no wall closes the ramp at {chainage_text(chainage)} yet. Let `calcreport design` add it",
            )
