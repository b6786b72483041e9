"""The stretches of a ramp as walls would be typed, each with its typical section, and any layout that it inherits."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

from calcreport.engine.quantities import metres
from calcreport.project.fields import chainage_text
from calcreport.structures.reinforced_soil.ramp.stretches import SLIVER, Level, Stretch, inputs_of, stretches_of
from calcreport.structures.reinforced_soil.ramp.widths import span_of
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.stations import DERIVED

Typed = dict[str, Any]

LAYOUT = ("reinforcement_length", "layers", "secondary_layers")
_MARKS = {"left": "LHS ", "right": "RHS ", None: ""}


class Given(NamedTuple):
    """A wall as it was read, and as it was typed."""

    wall: schema.Wall
    typed: Typed


@dataclass(frozen=True)
class Plan:
    #: The walls that the stretches replace.
    replaced: list[str]
    stretches: list[Typed]
    #: By the name of a wall or a stretch: the earlier wall whose layout it takes.
    inherited: dict[str, Given]
    #: Those of them whose place and levels are as they were.
    unchanged: set[str]
    remarks: list[str]


def plan_of(
    project: schema.Project, walls: Sequence[Given], earlier: Sequence[Given] = (), refused: Collection[str] = ()
) -> Plan:
    """For the walls that have no layers. Those named in `refused` take no layout from the `earlier` design."""
    bare = [one for one in walls if not one.wall.layers and not project.awaits_sides(one.wall)]
    along = [one for one in bare if one.wall.closes_ramp_at is None]
    reasons = {one.wall.name: _why_not(one.wall, project) for one in along if one.wall.design.typical_sections}
    grouped = {one.wall.name: one for one in bare if reasons.get(one.wall.name) == ""}
    laid = [one for one in earlier if one.wall.layers]
    others = [one.wall for one in walls if one.wall.name not in grouped]
    stretches = stretches_of([one.wall for one in grouped.values()], project, [*others, *(one.wall for one in laid)])
    names = _names(stretches, {wall.name for wall in others})
    inherited = {
        name: found
        for name, stretch in zip(names, stretches, strict=True)
        if name not in refused and (found := _earlier_for(stretch, laid))
    }
    taken = {
        name for wall in (*others, *(one.wall for one in laid)) for name in (wall.name, wall.typical_section or "")
    }
    sections = _typical_sections(
        [one for one, name in zip(stretches, names, strict=True) if name not in inherited], taken
    )
    typed = []
    for name, stretch in zip(names, stretches, strict=True):
        old = inherited[name].wall if name in inherited else None
        label, height = (old.typical_section or "", old.height.value) if old else sections[stretch.inputs, stretch.band]
        typed.append(_typed(stretch, name, label, height, grouped[stretch.wall.name].typed))
    unchanged = {
        name
        for name, stretch in zip(names, stretches, strict=True)
        if name in inherited and _is_unchanged(stretch, inherited[name].wall)
    }
    for one in bare:
        if one.wall.name not in (*grouped, *refused) and (found := _same_wall(one.wall, laid)):
            inherited[one.wall.name] = found
    return Plan(list(grouped), typed, inherited, unchanged, list(_remarks(reasons)))


def _why_not(wall: schema.Wall, project: schema.Project) -> str:
    """Why it cannot share a typical section, as the end of a sentence; or nothing."""
    if not wall.stations:
        return "for want of the levels of the road and the ground at both ends"
    if len(project.linked(wall)) > 1:
        return "being linked to another wall as a tier or a pair"
    if wall.water and wall.water.level:
        return "since a flood is measured from the pad"
    return "since a slip surface is given" if wall.surface else ""


def _remarks(reasons: dict[str, str]) -> Iterator[str]:
    for reason in filter(None, dict.fromkeys(reasons.values())):
        first, *rest = (name for name in reasons if reasons[name] == reason)
        # One wall with no chainages is no ramp, whatever the project asks.
        if rest:
            yield f"{first} and {len(rest)} more are designed one by one, and not in typical sections, {reason}."


def _names(stretches: Sequence[Stretch], taken: set[str]) -> list[str]:
    names = []
    for one in stretches:
        name = f"{_MARKS[one.wall.side]}{' to '.join(map(chainage_text, one.span))}"
        names.append(next(own for at in count(1) if (own := f"{name} ({at})" if at > 1 else name) not in taken))
        taken = taken | {names[-1]}
    return names


def _typical_sections(stretches: Sequence[Stretch], taken: set[str]) -> dict[tuple[str, int], tuple[str, float]]:
    """By inputs and band: a name, and the height that covers all its stretches, in whole courses."""
    groups: dict[tuple[str, int], list[Stretch]] = {}
    order = list(dict.fromkeys(one.inputs for one in stretches))
    for one in sorted(stretches, key=lambda one: (order.index(one.inputs), one.band)):
        groups.setdefault((one.inputs, one.band), []).append(one)
    names = (name for number in count(1) if (name := f"T{number}") not in taken)
    return {key: (next(names), _height_for(own)) for key, own in groups.items()}


def _height_for(stretches: Sequence[Stretch]) -> float:
    course = stretches[0].sizes.course
    return round(max(math.ceil(max(one.height for one in stretches) / course - 1e-6), 2) * course, 6)


def _ground_and_loads(wall: schema.Wall) -> str:
    """What tells the typical sections of one band apart. Any other change is for the checks to judge."""
    return f"{wall.profile} {wall.facing.type}"


def _earlier_for(stretch: Stretch, earlier: Sequence[Given]) -> Given | None:
    """The typical section of its band that stood at its place; or else one for the same inputs anywhere."""

    def shared(wall: schema.Wall) -> float:
        span = span_of(wall)
        return (
            min(span[1], stretch.span[1]) - max(span[0], stretch.span[0])
            if span and wall.side == stretch.wall.side
            else -1
        )

    def has_its_inputs(wall: schema.Wall) -> bool:
        layout = {key: getattr(stretch.wall, key) for key in LAYOUT}
        return inputs_of(wall.model_copy(update=layout)) == stretch.inputs

    top = (stretch.band + SLIVER) * stretch.sizes.band
    fitting = [
        one
        for one in earlier
        if one.wall.typical_section
        and stretch.height - 1e-6 <= one.wall.height.value <= top + 1e-6
        and _ground_and_loads(one.wall) == _ground_and_loads(stretch.wall)
    ]
    nearest = max(fitting, key=lambda one: shared(one.wall), default=None)
    if nearest and shared(nearest.wall) > 0:
        return nearest
    return next((one for one in fitting if has_its_inputs(one.wall)), None)


def _is_unchanged(stretch: Stretch, wall: schema.Wall) -> bool:
    points = [(one.chainage, one.top - stretch.pad, one.ground - stretch.pad) for one in stretch.stations]
    before = [point[:3] for point in levels.profile_of(wall)]
    return len(points) == len(before) and all(math.dist(*pair) < 0.002 for pair in zip(points, before, strict=True))


def _same_wall(wall: schema.Wall, earlier: Sequence[Given]) -> Given | None:
    """By its name, or else by its place, if its layers are all below the new top."""
    named = [one for one in earlier if one.wall.name == wall.name]
    placed = [
        one for one in earlier if span_of(wall) and (one.wall.side, span_of(one.wall)) == (wall.side, span_of(wall))
    ]
    for one in (*named, *placed):
        length = wall.reinforcement_length
        keeps_length = length is None or (one.wall.usual_length and one.wall.usual_length.value == length.value)
        if keeps_length and all(layer.elevation.value < wall.height.value for layer in one.wall.layers):
            return one
    return None


def _typed(stretch: Stretch, name: str, section: str, height: float, original: Typed) -> Typed:
    ends = stretch.stations[0], stretch.stations[-1]
    place = {
        "name": name,
        **({"side": stretch.wall.side} if stretch.wall.side else {}),
        "chainage_from": chainage_text(stretch.span[0]),
        "chainage_to": chainage_text(stretch.span[1]),
        "typical_section": section,
        "height": metres(height).typed,
        "embedment": metres(stretch.embedment).typed,
        "pad_level": metres(stretch.pad).typed,
        "top_levels": [metres(one.level).typed for one in ends],
        "ground_levels": [metres(one.ground).typed for one in ends],
        "stations": list(map(_station, stretch.stations)),
    }
    return place | {key: value for key, value in original.items() if key not in (*place, *DERIVED)}


def _station(one: Level) -> dict[str, str]:
    sizes = {
        "road_level" if one.is_road else "top_level": one.level,
        "ground_level": one.ground,
        "embedment": one.embedment,
    }
    return {"chainage": chainage_text(one.chainage)} | {key: metres(size).typed for key, size in sizes.items()}
