"""A revision's walls, and the piece of one that lies between two chainages, with its levels and its quantities."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from calcreport.engine.operations import Array
from calcreport.record.package import Layer, Wall, is_secondary

Span = tuple[float, float]
#: The road, the top of the facing, the ground in front, or the levelling pad.
Line = Literal["road", "top", "ground", "pad"]

#: In metres: walls that share less than this only meet end to end.
LEAST_SHARED = 0.011


class Verdict(NamedTuple):
    text: str
    #: A stretch is listed if this differs between the revisions.
    state: str
    fails: bool = False
    utilisation: float | None = None


@dataclass(frozen=True)
class Revision:
    walls: Sequence[Wall]
    #: By the name of the wall.
    verdicts: Mapping[str, Verdict]
    #: Chainages, and the width between the faces at each, where it is given so.
    ramp_widths: Sequence[Sequence[float]] = ()
    #: By product: the width of a strap or strip in metres, and the share of the plan that any other covers.
    strip_widths: Mapping[str, float] = field(default_factory=dict)
    coverages: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def named(self) -> dict[str, Wall]:
        return {wall["name"]: wall for wall in self.walls}


def span_of(wall: Wall) -> Span:
    """A wall with no chainages is taken as one metre long, so that it can be compared in the same way."""
    return (wall["ends"][0], wall["ends"][1]) if wall["ends"] else (0.0, 1.0)


def shared(first: Span, second: Span) -> Span | None:
    start, end = max(first[0], second[0]), min(first[1], second[1])
    return (start, end) if end - start >= LEAST_SHARED else None


@dataclass(frozen=True)
class Piece:
    revision: Revision
    wall: Wall
    span: Span

    @property
    def verdict(self) -> Verdict:
        return self.revision.verdicts[self.wall["name"]]

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def stations(self) -> list[float]:
        """Its ends, and the chainages between them at which its levels change their slope."""
        start, end = self.span
        return [start, *(point[0] for point in self._profile if start < point[0] < end), end]

    def above_pad(self, line: Line, chainages: Sequence[float] | Array) -> Array:
        wall, (stations, tops, grounds) = self.wall, zip(*self._profile, strict=True)
        heights = np.interp(chainages, stations, grounds if line == "ground" else tops)
        if line == "road" and len(roads := wall.get("road_profile", [])) == len(stations):
            heights = np.interp(chainages, stations, roads)
        elif line == "road" and wall["roads"]:
            heights += np.interp(chainages, span_of(wall), np.subtract(wall["roads"], wall["heights"]))
        return np.asarray(heights * (line != "pad"))

    @cached_property
    def runs(self) -> list[tuple[Layer, Span]]:
        """Each run of a layer that lies within it."""
        runs = (
            (layer, (layer["run"][0], layer["run"][1]) if layer["run"] and self.wall["ends"] else self.span)
            for layer in self.wall["layers"]
        )
        cut = ((layer, (max(run[0], self.span[0]), min(run[1], self.span[1]))) for layer, run in runs)
        return [(layer, run) for layer, run in cut if run[1] > run[0]]

    def layers(self, secondary: bool = False) -> list[Layer]:
        """From the lowest. One that steps down with the top of the wall is given where it is highest."""
        rising = sorted((layer for layer, _ in self.runs), key=lambda layer: layer["level"])
        highest = {layer["mark"]: layer for layer in rising if is_secondary(layer["mark"]) == secondary}
        return sorted(highest.values(), key=lambda layer: layer["level"])

    @property
    def opposite(self) -> list["Piece"]:
        """What stands back to back with it."""
        others = filter(None, map(self.revision.named.get, self.wall["opposite"]))
        return [Piece(self.revision, other, span) for other in others if (span := shared(self.span, span_of(other)))]

    def widths_to(self, other: "Piece", chainages: Sequence[float] | Array) -> Array:
        """Between its face and that of the wall opposite."""
        if (rows := self.revision.ramp_widths) and self.wall["ends"] and self.wall["tier"] == 1:
            return np.asarray(np.interp(chainages, [row[0] for row in rows], [row[1] for row in rows]))
        return np.full(len(chainages), self.wall["opposite"][other.wall["name"]])

    @property
    def facing(self) -> float:
        """In m²."""
        stations = np.array(self.stations)
        heights = self.above_pad("top", stations)
        return float(np.sum(np.diff(stations) * (heights[1:] + heights[:-1]) / 2))

    @property
    def reinforcement(self) -> float:
        """In m², behind the facing and with no allowance."""
        area = sum(self._coverage(layer) * layer["length"] * (run[1] - run[0]) for layer, run in self.runs)
        # A closing wall's layers stop at the side facings.
        return area * self.wall["closes"]["width"] / span_of(self.wall)[1] if "closes" in self.wall else area

    @property
    def fill(self) -> float:
        """In m³: to the longest layer, less the drainage bay and half of what the wall opposite also takes."""
        return self.facing * (self._reach - self.wall["bay"]) - sum(map(self._fill_shared_with, self.opposite)) / 2

    @cached_property
    def _profile(self) -> list[list[float]]:
        """A wall with no stations, or one of an earlier release, has levels only at its ends."""
        wall = self.wall
        ends = [list(point) for point in zip(span_of(wall), wall["heights"], wall["grounds"], strict=True)]
        return wall.get("profile") or ends

    @property
    def _reach(self) -> float:
        primary = (layer["length"] for layer in self.wall["layers"] if not is_secondary(layer["mark"]))
        return max(primary, default=0.0)

    def _coverage(self, layer: Layer) -> float:
        width, spacing = self.revision.strip_widths.get(layer["product"]), layer["spacing"]
        return width / spacing if width and spacing else self.revision.coverages.get(layer["product"], 1.0)

    def _fill_shared_with(self, other: "Piece") -> float:
        """From the higher pad to the lower top. Without levels, the one road makes the tops level."""
        pair, chainages = (self, other), np.interp(np.arange(0.5, 400), [0, 400], other.span)
        pads = [pad for one in pair if (pad := one.wall["pad"]) is not None]
        pads = pads if pads[1:] else [-max(one.wall["heights"]) for one in pair]
        tops = [one.above_pad("top", chainages) + pad for one, pad in zip(pair, pads, strict=True)]
        overlaps = np.maximum(self._reach + other._reach - self.widths_to(other, chainages), 0)
        return other.length * float((overlaps * np.maximum(np.minimum(*tops) - max(pads), 0)).mean())
