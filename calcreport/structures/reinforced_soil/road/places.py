"""Where each wall stands along the road, and what the walls of two sides share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, pairwise
from typing import Literal, NamedTuple

import numpy as np

from calcreport.engine.operations import Array
from calcreport.project.faults import Fault
from calcreport.project.fields import chainage_text
from calcreport.record.package import SECONDARY, is_secondary
from calcreport.structures.reinforced_soil.construction import ON_A_PAD
from calcreport.structures.reinforced_soil.ramp.typical import sections_of
from calcreport.structures.reinforced_soil.ramp.widths import OPPOSITE, has_widths, width_at
from calcreport.structures.reinforced_soil.schema import facings, levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.cover import Cover
from calcreport.structures.reinforced_soil.schema.sections import Layer
from calcreport.structures.reinforced_soil.schema.steps import Step, can_step, fall_of, layers_on, steps_along, steps_of
from calcreport.structures.reinforced_soil.section.neighbours.joints import foot_of

Pair = tuple[float, float]

#: In metres: the guideline's least drainage bay.
LEAST_BAY = 0.6


@dataclass(frozen=True)
class BuiltLayer:
    """A layer as it is built."""

    #: Such as "3", or "S1" for a secondary layer.
    mark: str
    typed: Layer
    length: float
    #: What lies in the facing, or wraps round it.
    tail: float
    #: Where it starts and ends, as shares of the section's length from its higher end.
    shares: Pair

    @property
    def level(self) -> float:
        return self.typed.elevation.value

    @property
    def is_secondary(self) -> bool:
        return is_secondary(self.mark)


class Zone(NamedTuple):
    """Replaced ground: its edges, as distances behind the back of the facing, and its depth below the pad."""

    front: float
    back: float
    depth: float


@dataclass(frozen=True)
class Place:
    """Pairs are at the lower chainage and the higher. Heights are above the wall's own pad."""

    wall: schema.Wall
    #: The name of its typical section, or else its own.
    section: str
    ends: Pair | None
    #: "left" or "right"; or where neither is given, "" or a name that tells overlapping walls apart.
    side: str
    #: The reduced level of the pad, where it is known.
    pad: float | None
    heights: Pair
    grounds: Pair
    tier: int = 1
    #: Behind and above the foot of the lowest tier.
    foot: Pair = (0.0, 0.0)
    steps: Sequence[Step] = (Step(0, 0, 1),)
    #: How far its profile is above the facing's heights, at each end, where the top is not built to follow it.
    short: Pair = (0.0, 0.0)
    #: All the steps of its section, of which it may have only some.
    section_steps: Sequence[Step] = (Step(0, 0, 1),)
    #: What its section is calculated with.
    cover: Cover = field(default_factory=Cover)

    @property
    def name(self) -> str:
        return self.wall.name

    @property
    def is_typical(self) -> bool:
        return self.section != self.name

    @property
    def span(self) -> Pair:
        assert self.ends
        return self.ends

    @property
    def along_the_road(self) -> Pair:
        """A closing wall stands at one chainage, and its `span` runs across the road from its left end."""
        return self.span if (at := self.wall.closes_ramp_at) is None else (at, at)

    @property
    def base(self) -> float:
        return self.foot[1] if self.pad is None else self.pad

    @property
    def fall(self) -> float:
        return abs(self.heights[1] - self.heights[0])

    @cached_property
    def profile(self) -> list[levels.Point]:
        """At each station, or else at its two ends. A top that is not built to follow the road is level."""
        if not self.wall.stations:
            return list(map(levels.Point, self.span, self.heights, self.grounds))
        points = levels.profile_of(self.wall)
        return [point._replace(height=self.heights[0]) for point in points] if any(self.short) else points

    def at(self, chainages: Array, key: Literal["height", "ground"]) -> Array:
        profile = self.profile
        return np.asarray(
            np.interp(chainages, [one.chainage for one in profile], [getattr(one, key) for one in profile])
        )

    def mean(self, key: Literal["height", "ground"]) -> float:
        areas = ((b.chainage - a.chainage) * (getattr(a, key) + getattr(b, key)) / 2 for a, b in pairwise(self.profile))
        return float(sum(areas) / (self.span[1] - self.span[0]))

    @property
    def tops(self) -> list[list[float]]:
        """The two chainages and the height of each level stretch of the facing's top."""
        height = self.wall.height.value
        return sorted([*self.chainages(step[1:3]), round(height - step.drop, 6)] for step in self.steps)

    @property
    def zone(self) -> Zone | None:
        if not (zone := self.wall.soil.improved):
            return None
        base = next(one.length for one in self.layers if one.mark == "1")
        ahead = zone.in_front.value if zone.in_front else (zone.width.value - base) / 2
        return Zone(-ahead, zone.width.value - ahead, zone.depth.value)

    @cached_property
    def reach(self) -> float:
        return max(self.wall.length_of(layer).value for layer in self.wall.layers)

    @property
    def has_units(self) -> bool:
        return isinstance(self.wall.facing, facings.Stacked | facings.Panels)

    @property
    def bay(self) -> float:
        """The width of the drainage bay. An open face needs none, unless one is given."""
        width = self.wall.soil.drainage.width
        return width.value if width else LEAST_BAY * (self.wall.facing.type in ON_A_PAD)

    @property
    def face(self) -> str:
        if self.wall.closes_ramp_at is not None:
            return f"the closing wall at {chainage_text(self.wall.closes_ramp_at)}"
        side = f"the {self.side} side" if self.side in OPPOSITE else self.side or "the wall"
        return side + (f", tier {self.tier}" if self.tier > 1 else "")

    def chainages(self, shares: Pair) -> Pair:
        high, low = self.span if self.heights[0] > self.heights[1] else self.span[::-1]
        first, last = sorted(round(high + (low - high) * share, 3) for share in shares)
        return first, last

    @cached_property
    def layers(self) -> list[BuiltLayer]:
        """In the order of the section's own levels. One that goes down with the top has a piece on each step."""
        wall, pieces = self.wall, dict[str, list[BuiltLayer]]()
        marks = {
            _level(layer): f"{prefix}{number}"
            for prefix, own in (("", wall.layers), (SECONDARY, wall.secondary_layers))
            for number, layer in enumerate(sorted(own, key=_level), 1)
        }
        for step in self.steps:
            laid = sorted(layers_on(wall, step), key=lambda pair: _level(pair[1]))
            tops = [*(_level(lying) for _, lying in laid[1:]), wall.height.value - step.drop]
            for (typed, lying), top in zip(laid, tops, strict=True):
                tail = wall.facing.block_width.value if isinstance(wall.facing, facings.Stacked) else 0
                if isinstance(wall.facing, facings.Wrapped):
                    tail = round(top - _level(lying) + wall.facing.return_length.value, 6)
                piece = BuiltLayer(
                    marks[_level(typed)], lying, wall.length_of(lying).value, tail, (step.start, step.end)
                )
                own = pieces.setdefault(piece.mark, [])
                if own and (own[-1].level, own[-1].length, own[-1].tail, own[-1].shares[1]) == (
                    piece.level,
                    piece.length,
                    tail,
                    step.start,
                ):
                    piece = replace(piece, shares=(own.pop().shares[0], step.end))
                own.append(piece)
        return [piece for level in sorted(marks) for piece in pieces.get(marks[level], ())]


@dataclass(frozen=True)
class Opposite:
    """Two walls that stand back to back over a stretch."""

    first: Place
    second: Place
    #: Chainages and the widths at them: at the two ends, and wherever the taper changes.
    widths: Sequence[Pair]

    @property
    def span(self) -> Pair:
        return self.widths[0][0], self.widths[-1][0]

    @property
    def narrowest(self) -> float:
        return min(width for _, width in self.widths)

    @property
    def widest(self) -> float:
        return max(width for _, width in self.widths)

    def widths_at(self, chainages: Array) -> Array:
        return np.asarray(np.interp(chainages, [at for at, _ in self.widths], [width for _, width in self.widths]))

    @property
    def overlap(self) -> float:
        return self.first.reach + self.second.reach - self.narrowest

    @property
    def pads(self) -> Pair:
        """Without levels, the one road makes their tops level."""
        first, second = self.first, self.second
        if first.pad is None or second.pad is None:
            return -first.wall.height.value, -second.wall.height.value
        return first.pad, second.pad

    def common(self, key: Literal["height", "ground"], chainages: Array) -> Array:
        """The height that both have, from their pads up to their tops or to the ground."""
        tops = [one.at(chainages, key) + pad for one, pad in zip((self.first, self.second), self.pads, strict=True)]
        return np.asarray(np.maximum(np.minimum(*tops) - max(self.pads), 0))

    def shared(self, key: Literal["height", "ground"]) -> float:
        """The mean of that."""
        return round(float(self.common(key, np.interp(np.arange(0.5, 400), [0, 400], self.span)).mean()), 4)


def places_of(project: schema.Project, figures: Mapping[str, Mapping[str, float]] | None = None) -> list[Place]:
    """Those with chainages of their own come first. A tier or a wall at the back has those of its neighbour.

    `figures` hold what each section found for its steps.
    """
    sections = {wall.name: section.wall for section in sections_of(project) for wall in section.stretches}
    places = {
        wall.name: _own(wall, sections[wall.name], project, (figures or {}).get(sections[wall.name].name, {}))
        for wall in project.walls
    }
    linked = [wall for wall in project.walls if wall.stands_on or wall.back_to_back_with]
    for wall in linked:
        one, other = places[wall.name], places.get(wall.back_to_back_with or "")
        for lacking, known in ((one, other), (other, one)):
            if lacking and known:
                side = lacking.side or OPPOSITE.get(known.side, "")
                places[lacking.name] = replace(lacking, ends=lacking.ends or known.ends, side=side)
    _part_overlaps(places)
    for wall in sorted((wall for wall in linked if wall.stands_on), key=lambda wall: _tier(wall, project)):
        places[wall.name] = _on(places[wall.name], places[wall.stands_on or ""])
    return sorted(places.values(), key=lambda place: place.wall.chainage_from is None)


def opposites(places: Sequence[Place], project: schema.Project) -> Iterator[Opposite]:
    for first, second in combinations([place for place in places if place.ends], 2):
        span = max(first.span[0], second.span[0]), min(first.span[1], second.span[1])
        if span[1] - span[0] < 0.011:
            continue
        own = [
            one.wall.width
            for one, other in ((first, second), (second, first))
            if one.wall.back_to_back_with == other.name
        ]
        are_opposite = first.tier == second.tier == 1 and OPPOSITE.get(first.side) == second.side
        if own and own[0]:
            yield Opposite(first, second, [(at, own[0].value) for at in span])
        elif are_opposite and has_widths(project):
            bends = [row.chainage for row in project.ramp.widths if span[0] < row.chainage < span[1]]
            yield Opposite(
                first, second, [(at, round(width_at(project, at) or 0, 4)) for at in (span[0], *bends, span[1])]
            )


def at_full_height(places: Sequence[Place]) -> list[Place]:
    """One for each section, in the order of their heights on each borehole, with a level top and no chainages."""
    groups: dict[str, list[Place]] = {}
    for place in places:
        groups.setdefault(place.section, []).append(place)
    sections = []
    for name, stretches in groups.items():
        first = stretches[0]
        H, D = first.wall.height.value, min(one.wall.embedment.value for one in stretches)
        wall = first.wall.model_copy(update=dict.fromkeys(schema.PLACE) | {"name": name})
        steps = first.section_steps
        sections.append(Place(wall, name, None, "", None, (H, H), (D, D), steps=steps[:1], section_steps=steps))
    return sorted(sections, key=lambda one: (one.wall.profile or "", one.heights[0], len(one.name), one.name))


def road_heights(place: Place) -> list[float] | None:
    """Above the pad, at each station: the level that was given, or else that of the top with what lies on it."""
    stations, above = place.wall.stations or [], levels.road_above(place.wall)
    if not stations or (above is None and not all(one.road_level for one in stations)):
        return None
    return [one.level + (0 if one.road_level else above or 0) - place.wall.pad for one in stations]


def width_faults(project: schema.Project) -> Iterator[Fault]:
    if not (has_widths(project) and all(wall.layers for wall in project.walls)):
        return
    for pair in opposites(places_of(project), project):
        longer = max(pair.first, pair.second, key=lambda place: place.reach)
        if longer.reach > pair.narrowest + 1e-9:
            yield (
                ("ramp", "widths") if project.ramp.widths else ("details", "width_between_faces"),
                f'the layers of "{longer.name}" are {longer.reach:g} m long, and would come out through the other '
                "face. Mend this width, or shorten them",
            )
            return


def _level(layer: Layer) -> float:
    return layer.elevation.value


def _tier(wall: schema.Wall, project: schema.Project) -> int:
    return [one.name for one in project.stack(wall)].index(wall.name)


def _own(wall: schema.Wall, section: schema.Wall, project: schema.Project, found: Mapping[str, float]) -> Place:
    ends = None if wall.chainage_from is None or wall.chainage_to is None else (wall.chainage_from, wall.chainage_to)
    heights, grounds = levels.facing_heights(wall), levels.ground_heights(wall)
    if ends and ends[0] > ends[1]:
        ends, heights, grounds = ends[::-1], heights[::-1], grounds[::-1]
    place, H = (
        Place(
            wall,
            section.name,
            ends,
            (wall.side or "") if wall.closes_ramp_at is None else "closing walls",
            wall.pad_level.value if wall.pad_level else None,
            heights,
            grounds,
        ),
        wall.height.value,
    )
    place = replace(place, cover=section.cover)
    if not (fall_of(section) and can_step(wall, project)):
        return replace(place, heights=(H, H), short=(heights[0] - H, heights[1] - H))
    steps = [
        step._replace(followers=round(found.get(f"steps.{at}.n", 1)), extra=found.get(f"steps.{at}.x", 0))
        for at, step in enumerate(steps_of(section), 1)
    ]
    return replace(place, steps=steps_along(wall, section, steps) if wall.stations else steps, section_steps=steps)


def _on(upper: Place, lower: Place) -> Place:
    assert upper.wall.setback
    rise = lower.wall.height.value + foot_of(upper.wall, lower.wall) - upper.wall.embedment.value
    return replace(
        upper,
        ends=upper.ends or lower.ends,
        side=upper.side or lower.side,
        pad=lower.pad + rise if upper.pad is None and lower.pad is not None else upper.pad,
        tier=lower.tier + 1,
        foot=(
            lower.foot[0] + lower.wall.height.value * lower.wall.lean + upper.wall.setback.value,
            lower.foot[1] + rise,
        ),
    )


def _part_overlaps(places: dict[str, Place]) -> None:
    """Walls with no side that overlap along the road cannot be one face."""
    loose = [place for place in places.values() if place.ends and not place.side and not place.wall.stands_on]
    reached: list[float] = []
    faces: dict[str, int] = {}
    for place in sorted(loose, key=lambda place: place.span[0]):
        at = next((at for at, end in enumerate(reached) if end <= place.span[0] + 0.01), len(reached))
        reached[at : at + 1], faces[place.name] = [place.span[1]], at + 1
    for name, number in faces.items() if reached[1:] else ():
        places[name] = replace(places[name], side=f"face {number}")
