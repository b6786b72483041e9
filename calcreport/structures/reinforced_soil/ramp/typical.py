"""From the walls of a project to the sections that are calculated. Stretches that share a typical section give one."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from calcreport.engine.quantities import metres
from calcreport.structures.reinforced_soil.ramp.closing import closing_cover, with_open_ends
from calcreport.structures.reinforced_soil.ramp.ends import open_high_ends
from calcreport.structures.reinforced_soil.ramp.widths import LEAST_SHARED, Facing, room_for, span_of, walls_facing
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.cover import Cover, Pairing, Stretch
from calcreport.structures.reinforced_soil.schema.stations import Station
from calcreport.structures.reinforced_soil.walls.rules.minimums import limit_of

# The least length of a wall in a pair, as a share of its height.
_LEAST_RATIO = 0.6


@dataclass(frozen=True)
class Section:
    """`wall` is what is calculated, with the walls that are `linked` to it. It covers the project's `stretches`."""

    wall: schema.Wall
    linked: Sequence[schema.Wall]
    stretches: Sequence[schema.Wall]
    #: The names of the sections that face it across the ramp.
    faces: frozenset[str] = frozenset()

    def within(self, project: schema.Project) -> schema.Project:
        """A section goes to another process, so it carries no more of the project than it needs."""
        return project.model_copy(update={"walls": [self.wall, *self.linked], "slopes": [], "ground_models": []})


def section_names(project: schema.Project) -> dict[str, str]:
    """By wall. A stretch that differs from the rest of its typical section is calculated apart, under a like name."""
    names: dict[str, str] = {}
    variants: dict[str, dict[str, str]] = {}
    linked = _linked_names(project)
    taken = {name for wall in project.walls for name in (wall.name, wall.typical_section)}
    for wall in project.walls:
        label = wall.typical_section
        if (
            not (label and wall.stations)
            or wall.name in linked
            or levels.is_overtopped(wall)
            or levels.is_undercut(wall)
        ):
            names[wall.name] = wall.name
        else:
            known, design = variants.setdefault(label, {}), _design_of(wall)
            if design not in known:
                further = (name for number in count(2) if (name := f"{label} ({number})") not in taken)
                known[design] = next(further) if known else label
                taken.add(known[design])
            names[wall.name] = known[design]
    return names


def sections_of(project: schema.Project) -> list[Section]:
    """Typical sections come first, from the lowest. The others are in the order of the file."""
    names, linked = section_names(project), _linked_names(project)
    groups: dict[str, list[schema.Wall]] = {}
    for wall in project.walls:
        groups.setdefault(names[wall.name], []).append(wall)
    envelopes = {name: _envelope(name, walls) for name, walls in groups.items()}
    of_wall, across = {wall: envelopes[own] for wall, own in names.items()}, walls_facing(project)
    sections = [
        Section(walls[0], project.linked(walls[0])[1:], walls)
        if name in linked
        else _on_its_ramp(envelopes[name], walls, project, of_wall, across, linked)
        for name, walls in groups.items()
    ]
    ends = open_high_ends(project)
    sections = [replace(one, wall=with_open_ends(one.wall, one.stretches, ends)) for one in sections]
    typical = [one for one in sections if one.wall.name != one.stretches[0].name]
    typical.sort(key=lambda one: (one.wall.profile or "", one.wall.height.value))
    return typical + [one for one in sections if one.wall.name == one.stretches[0].name]


def _linked_names(project: schema.Project) -> set[str]:
    """Tiers and typed pairs are calculated as they are typed."""
    links = ((wall.name, other) for wall in project.walls for other in (wall.stands_on, wall.back_to_back_with))
    return {name for link in links if link[1] for name in link if name}


def _design_of(wall: schema.Wall) -> str:
    """Equal for stretches that differ only in where they stand, and in how deep."""
    return repr(wall.model_copy(update=dict.fromkeys(("name", "embedment", *schema.PLACE))))


def _envelope(name: str, walls: Sequence[schema.Wall]) -> schema.Wall:
    """One wall whose top falls through every height of these, on ground that rises through every embedment."""
    first = walls[0]
    if name == first.name:
        return first
    points = [point for wall in walls for point in levels.profile_of(wall)]
    length = sum(span[1] - span[0] for wall in walls if (span := span_of(wall)))
    heights, grounds = [point.height for point in points], [point.ground for point in points]
    stations = [
        Station.model_construct(chainage=at, top_level=metres(top), ground_level=metres(ground))
        for at, top, ground in ((0.0, max(heights), min(grounds)), (length, min(heights), max(grounds)))
    ]
    place = {"chainage_from": 0.0, "chainage_to": length, "pad_level": metres(0), "stations": stations}
    embedment = min((wall.embedment for wall in walls), key=lambda depth: depth.value)
    return first.model_copy(update=dict.fromkeys(schema.PLACE) | place | {"name": name, "embedment": embedment})


def _on_its_ramp(
    wall: schema.Wall,
    stretches: Sequence[schema.Wall],
    project: schema.Project,
    envelopes: Mapping[str, schema.Wall],
    across: Mapping[str, list[Facing]],
    linked: set[str],
) -> Section:
    """`envelopes` gives the section of each wall of the project, by name, and `across` the walls that it faces."""
    if wall.closes_ramp_at is not None:
        return Section(wall.covering(closing_cover(wall, project)), [], stretches)
    is_typical, is_paired = wall.name != stretches[0].name, bool(wall.design.typical_sections or project.ramp.widths)
    is_paired = is_paired or is_typical
    room = min(room_for(one, across[one.name]) for one in stretches)
    if not (wall.stations or is_paired):
        return Section(wall.covering(Cover(room=room)) if room < math.inf else wall, [], stretches)
    facing = {
        one.name: [other for other in across[one.name] if is_paired and other.wall.name not in linked]
        for one in stretches
    }
    others = [other for own in facing.values() for other in own]
    pairings = list(_pairings(others, envelopes, project))
    # The pair that relieves least is calculated in full. Where part of a stretch faces no wall, that is none.
    main = pairings.pop(0) if all(_is_faced_throughout(one, facing[one.name]) for one in stretches) else None
    points = [point for one in stretches if one.stations for point in levels.profile_of(one)]
    cover = Cover(
        tuple(_row(one, facing[one.name], envelopes) for one in stretches if is_typical),
        max((point.ground for point in points), default=0.0),
        max((point.ground - point.least for point in points if point.least is not None), default=0.0),
        tuple(pairings),
        main is not None,
        room,
    )
    faces = frozenset(envelopes[other.wall.name].name for other in others)
    paired = main.applied_to(wall) if main else wall
    return Section(paired.covering(cover), [main.wall] if main else [], stretches, faces)


def _is_faced_throughout(wall: schema.Wall, facing: Sequence[Facing]) -> bool:
    span = span_of(wall)
    faced = sum(one.span[1] - one.span[0] for one in facing)
    return bool(facing and span and faced > span[1] - span[0] - 2 * LEAST_SHARED)


def _pairings(
    facing: Sequence[Facing], envelopes: Mapping[str, schema.Wall], project: schema.Project
) -> Iterator[Pairing]:
    """Each section that stands opposite, at its least and its greatest width. The widest gap comes first."""
    widths: dict[str, list[float]] = {}
    walls: dict[str, schema.Wall] = {}
    for one in facing:
        other = envelopes[one.wall.name]
        widths.setdefault(other.name, []).extend(one.widths)
        if other.name not in walls:
            walls[other.name] = _as_opposite(other, project)
    pairings = [Pairing(walls[name], width) for name, own in widths.items() for width in sorted({min(own), max(own)})]
    yield from sorted(pairings, key=lambda one: (_shortest(one.wall) - one.width, one.wall.height.value))


def _shortest(wall: schema.Wall) -> float:
    return min(wall.length_of(layer).value for layer in wall.layers)


def _as_opposite(wall: schema.Wall, project: schema.Project) -> schema.Wall:
    """One that is yet to be designed is as short as it may be, so that it relieves least."""
    keys: dict[str, object] = dict.fromkeys(schema.PLACE) | {"name": f"Opposite wall ({wall.name})"}
    if not wall.layers:
        least = max(limit_of(project.basis, "least_length"), math.floor(10 * _LEAST_RATIO * wall.height.value) / 10)
        layer = schema.PrimaryLayer.model_construct(
            elevation=metres(wall.height.value / 2), product=(wall.design.products or list(project.products))[0]
        )
        keys |= {"layers": [layer], "reinforcement_length": wall.reinforcement_length or metres(least)}
    return wall.model_copy(update=keys)


def _row(wall: schema.Wall, facing: Sequence[Facing], envelopes: Mapping[str, schema.Wall]) -> Stretch:
    def extremes(sizes: Sequence[float]) -> tuple[float, float]:
        return min(sizes), max(sizes)

    points, widths = levels.profile_of(wall), [width for one in facing for width in one.widths]
    return Stretch(
        wall.name,
        wall.pad,
        extremes([point.height for point in points]),
        extremes([point.ground for point in points]),
        extremes(widths) if widths else None,
        tuple(dict.fromkeys(envelopes[one.wall.name].name for one in facing)),
    )
