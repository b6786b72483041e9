"""The table of what changed along a wall. Each stretch is compared with whatever stood at the same chainages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from calcreport.engine.rounding import format_fixed
from calcreport.project.fields import chainage_text
from calcreport.record.package import NOT_GIVEN, Layer, Wall
from calcreport.report.checking import ChangedLine, ChangedStretch
from calcreport.structures.reinforced_soil.construction import place_text
from calcreport.structures.reinforced_soil.revisions.pieces import Line, Piece, Revision, Span, shared, span_of

NONE = "none"
_FOOT = 0.3048
# In metres: levels are given to the millimetre.
_SAME = 0.00051
_QUANTITIES = {"facing": ("Facing", "m²"), "reinforcement": ("Reinforcement", "m²"), "fill": ("Reinforced fill", "m³")}
_LEVELS: dict[Line, str] = {"road": "Road level", "ground": "Ground level", "pad": "Pad level"}


@dataclass(frozen=True)
class Match:
    """A stretch as it is, and the pieces that stood in its place. Either may be missing."""

    old: Sequence[Piece]
    new: Piece | None

    @property
    def piece(self) -> Piece:
        return self.new or self.old[0]

    @property
    def state(self) -> Literal["changed", "added", "removed"]:
        return "removed" if not self.new else "changed" if self.old else "added"


def matches_of(old: Revision, new: Revision) -> list[Match]:
    """By side and then by chainage. Walls with no chainages come last."""
    matches = [
        Match([Piece(old, one, span) for one, span in _in_place_of(wall, old)], Piece(new, wall, span_of(wall)))
        for wall in new.walls
    ]
    for wall in old.walls:
        taken = [piece.span for match in matches for piece in match.old if piece.wall is wall]
        matches += [Match([Piece(old, wall, span)], None) for span in _gaps(span_of(wall), taken)]
    return sorted(matches, key=lambda one: (not one.piece.wall["ends"], _face(one.piece.wall), one.piece.span))


def _face(wall: Wall) -> tuple[str, int]:
    return wall["face"] if "closes" in wall else wall["side"], wall["tier"]


def _in_place_of(wall: Wall, old: Revision) -> list[tuple[Wall, Span]]:
    namesake = old.named.get(wall["name"])
    if namesake and namesake["ends"] == wall["ends"] and (not wall["ends"] or _face(namesake) == _face(wall)):
        return [(namesake, span_of(wall))]
    along = (one for one in old.walls if wall["ends"] and one["ends"] and _face(one) == _face(wall))
    return [(one, span) for one in sorted(along, key=span_of) if (span := shared(span_of(one), span_of(wall)))]


def _gaps(whole: Span, taken: Sequence[Span]) -> Iterator[Span]:
    reached = whole[0]
    for start, end in [*sorted(taken), (whole[1], whole[1])]:
        if gap := shared(whole, (reached, start)):
            yield gap
        reached = max(reached, end)


def changed_stretch(
    match: Match, is_us: bool = False, quantities: Sequence[str] = tuple(_QUANTITIES)
) -> ChangedStretch | None:
    """None if it is as it was. Otherwise it has a line for each thing that changed, and always its verdict."""
    comparison, wall = _Comparison(match, is_us), match.piece.wall
    # A closing wall's fill depends on the side walls', so it is compared only in the bill's totals.
    quantities = [key for key in quantities if key != "fill" or "closes" not in wall]
    lines = [line for line in comparison.lines(quantities if wall["ends"] else ()) if line]
    if not lines and match.new and {one.verdict.state for one in match.old} == {match.new.verdict.state}:
        return None
    is_whole = match.piece.span == span_of(wall)
    return {
        "name": wall["name"] if is_whole else f"Part of {wall['name']}",
        "side": wall["side"],
        "chainages": list(match.piece.span) if wall["ends"] and "closes" not in wall else None,
        "state": match.state,
        "fails": bool(match.new and match.new.verdict.fails),
        "lines": [*lines, comparison.verdict()],
    }


def line_of(key: str, what: str, old: str, new: str, change: str = "") -> ChangedLine:
    return {"key": key, "what": what, "old": old, "new": new, "change": change}


def quantity_line(key: str, what: str, old: float | None, new: float | None, unit: str, places: int = 1) -> ChangedLine:
    """The difference is that of the printed figures, so that it can be checked by eye. It is empty if they agree."""
    texts = [NONE if size is None else format_fixed(size, places) for size in (old, new)]
    was, now = (0.0 if text == NONE else float(text) for text in texts)
    change = f"{now - was:+.{places}f} {unit}".strip() if now != was else ""
    before, after = (text if text == NONE else f"{text} {unit}".strip() for text in texts)
    return line_of(key, what, before, after, change)


class _Comparison:
    def __init__(self, match: Match, is_us: bool) -> None:
        self._old, self._new = match.old, [match.new] if match.new else []
        self._unit, self._size = ("ft", _FOOT) if is_us else ("m", 1.0)
        self._pieces = [*self._old, *self._new]
        self._is_along = bool(match.piece.wall["ends"])

    def lines(self, quantities: Sequence[str]) -> Iterator[ChangedLine | None]:
        yield self._chainages()
        yield self._words("section", "Typical section", _typical_section)
        yield from self._levels()
        yield self._along("top", "Height of facing", is_level=False)
        was, now = self._widths(self._old), self._widths(self._new)
        yield None if was == now else line_of("width", "Width between faces", was, now)
        yield self._words("facing_type", "Type of facing", lambda one: one.wall["facing"]["type"])
        yield self._words("length", "Length of layers", self._lengths)
        yield self._words("layers", "Layers, lowest first", lambda one: self._products(one.layers()))
        yield self._words("layer_levels", "Layers above the pad", lambda one: self._heights(one.layers()))
        yield self._words("secondary", "Secondary layers", self._secondary)
        for key in quantities:
            old, new = (sum(getattr(one, key) for one in own) if own else None for own in (self._old, self._new))
            line = quantity_line(key, _QUANTITIES[key][0], old, new, _QUANTITIES[key][1])
            # The sum of several pieces may round the other way.
            yield line if line["change"] and abs((new or 0) - (old or 0)) > 1e-3 else None

    def verdict(self) -> ChangedLine:
        """Where several stretches stood in its place, the worst of them."""
        old, new = (
            max((one.verdict for one in own), key=lambda one: (one.fails, one.utilisation or 0)).text if own else NONE
            for own in (self._old, self._new)
        )
        return line_of("verdict", "Verdict", old, new)

    def _chainages(self) -> ChangedLine | None:
        """Those of the whole stretches that stood here, which show where an end has moved."""
        if not self._is_along or "closes" in self._pieces[0].wall:
            return None
        old, new = (
            "; ".join(" to ".join(map(chainage_text, span_of(one.wall) if self._new else one.span)) for one in own)
            for own in (self._old, self._new)
        )
        return None if old == new else line_of("chainages", "Chainages", old or NONE, new or NONE)

    def _words(self, key: str, what: str, describe: Callable[[Piece], str]) -> ChangedLine | None:
        old, new = (
            "; then ".join(text or NONE for text, _ in groupby(map(describe, own))) or NONE
            for own in (self._old, self._new)
        )
        return None if old == new else line_of(key, what, old, new)

    def _levels(self) -> Iterator[ChangedLine | None]:
        if any(one.wall["pad"] is None for one in self._pieces):
            yield self._words("pad", _LEVELS["pad"], self._pad)
            yield self._along("ground", "Ground above the pad", is_level=False)
            return
        has_road = all(one.wall["roads"] for one in self._pieces)
        for line, what in _LEVELS.items():
            yield self._along(line, what) if has_road or line != "road" else self._along("top", "Level of the top")

    def _along(self, line: Line, what: str, is_level: bool = True) -> ChangedLine | None:
        """Both values at the place where they differ most. A stretch that was added or removed gives its range."""
        key = line if is_level else {"top": "height", "ground": "embedment"}[line]

        def sizes(piece: Piece, chainages: Sequence[float]) -> list[float]:
            return [float(size) + (piece.wall["pad"] or 0) * is_level for size in piece.above_pad(line, chainages)]

        if not (self._old and self._new):
            texts = (self._range(sizes(own[0], own[0].stations), 3) if own else NONE for own in (self._old, self._new))
            return line_of(key, what, *texts)
        points: list[tuple[float, float, float]] = []
        for old in self._old:
            new = Piece(self._new[0].revision, self._new[0].wall, old.span)
            chainages = sorted({*old.stations, *new.stations})
            points += zip(chainages, sizes(old, chainages), sizes(new, chainages), strict=True)
        chainage, was, now = max(points, key=lambda point: round(abs(point[2] - point[1]), 5))
        # An end that is put between two stations has its levels rounded to the millimetre.
        if abs(now - was) < 2 * _SAME:
            return None
        before, after = (self._range([size], 3) for size in (was, now))
        change = f"{float(after.split()[0]) - float(before.split()[0]):+.3f} {self._unit}"
        if all(abs(one[2] - one[1] - now + was) < _SAME for one in points):
            before, after = (self._range([point[at] for point in points], 3) for at in (1, 2))
            return line_of(key, what, before, after, f"{change} throughout")
        where = f" at {place_text(self._pieces[0].wall, chainage)}" * self._is_along
        return line_of(key, what, before + where, after + where, f"{change} at most")

    def _number(self, metres: float) -> str:
        return format_fixed(metres / self._size, 3 if self._size == 1 else 2).rstrip("0").rstrip(".")

    def _range(self, sizes: Iterable[float], places: int | None = None) -> str:
        if not (ordered := sorted(sizes)):
            return ""
        ends = (
            self._number(size) if places is None else format_fixed(size / self._size, places)
            for size in (ordered[0], ordered[-1])
        )
        return f"{' to '.join(dict.fromkeys(ends))} {self._unit}"

    def _pad(self, piece: Piece) -> str:
        return NOT_GIVEN if piece.wall["pad"] is None else self._range([piece.wall["pad"]], 3)

    def _widths(self, pieces: Sequence[Piece]) -> str:
        widths = list[float]()
        for piece, other in ((one, other) for one in pieces for other in one.opposite):
            bends = [row[0] for row in piece.revision.ramp_widths if other.span[0] < row[0] < other.span[1]]
            widths += list(piece.widths_to(other, [*other.span, *bends]))
        return self._range(widths) or NONE

    def _lengths(self, piece: Piece) -> str:
        """From the lowest layer, where they are not all alike."""
        groups = [
            (text, len(list(own))) for text, own in groupby(self._range([one["length"]]) for one in piece.layers())
        ]
        return ", ".join(f"{count} x {text}" if groups[1:] else text for text, count in groups)

    def _products(self, layers: Sequence[Layer]) -> str:
        def product(layer: Layer) -> str:
            return layer["product"] + (f" at {self._range([layer['spacing']])} centres" if layer["spacing"] else "")

        counts = ", ".join(f"{len(list(own))} x {name}" for name, own in groupby(layers, product))
        return counts and f"{len(layers)} in all: {counts}"

    def _heights(self, layers: Sequence[Layer]) -> str:
        """Four or more at one spacing are given as a run."""
        levels, parts = [layer["level"] for layer in layers], []
        while levels:
            count = 2
            while levels[count:] and abs(levels[count] - levels[count - 1] - levels[1] + levels[0]) < 1e-6:
                count += 1
            count, first = count if count > 3 else 1, self._number(levels[0])
            parts.append(
                f"{first} to {self._number(levels[count - 1])} every {self._number(levels[1] - levels[0])}"
                if count > 1
                else first
            )
            levels = levels[count:]
        return f"{', '.join(parts)} {self._unit}" if parts else ""

    def _secondary(self, piece: Piece) -> str:
        if not (layers := piece.layers(secondary=True)):
            return ""
        lengths = self._range(layer["length"] for layer in layers)
        return f"{self._products(layers)}, {lengths} long, at {self._heights(layers)}"


def _typical_section(piece: Piece) -> str:
    wall = piece.wall
    return wall["section"] if wall["section"] not in (wall["name"], *wall["stack"]) else ""


def is_typical(revision: Revision) -> bool:
    return any(_typical_section(Piece(revision, wall, span_of(wall))) for wall in revision.walls)


def count_of(stretches: Sequence[ChangedStretch], unchanged: int) -> str:
    """How many stretches changed, were added, were removed and are unchanged, in sentences."""
    verbs = {"changed": ("has", "have"), "added": ("was", "were"), "removed": ("was", "were")}
    counts = {state: sum(one["state"] == state for one in stretches) for state in verbs}
    parts = [f"{_stretches(count)} {verbs[state][count > 1]} {state}." for state, count in counts.items() if count]
    rest = f"{_stretches(unchanged)} {'are' if unchanged > 1 else 'is'} unchanged."
    return " ".join([*parts, rest if unchanged else "No stretch is unchanged."])


def _stretches(count: int) -> str:
    return f"{count} stretch{'es' * (count > 1)}"
