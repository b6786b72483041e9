"""A cross-section as it is built. x runs into the fill from the back of the facing at its pad, and y is up."""

import math
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import count, pairwise

from calcreport.record import package as facts
from calcreport.record.package import is_secondary
from calcreport.report.cad.sheet import SCALES, SMALL, Pane, Words
from calcreport.report.figures.lettering import Box, Point, width_of
from calcreport.structures.reinforced_soil import legacy_roles
from calcreport.structures.reinforced_soil.construction import (
    IMPROVED_GROUND,
    ON_A_PAD,
    PAD_THICKNESS,
    REINFORCED_FILL,
    RETAINED_FILL,
    highest_layers,
    longest_layer,
)
from calcreport.structures.reinforced_soil.drawings.styles import PRODUCT

# In metres. What others design is drawn at these sizes, which mean nothing.
_SLAB, _PARAPET, _COPING, _PIPE = 0.25, 0.9, 0.12, 0.09
# In millimetres: room for the dimensions behind, below and above.
_BEHIND, _BELOW, _ABOVE = 22, 22, 10


class _Part(IntEnum):
    """What has the same number in the key of every sheet."""

    FACING = 1
    PAD = 2
    DRAINAGE_BAY = 3
    PIPE = 4
    SEPARATOR = 5
    REINFORCED_FILL = 6
    RETAINED_FILL = 7
    COPING = 8
    CRUST = 9


# How far a number stands from its part, in millimetres.
_SHIFTS: dict[int, Point] = {_Part.PAD: (-6, -4), _Part.PIPE: (11, 0), _Part.SEPARATOR: (5, 0), _Part.COPING: (-6, 5)}


class SectionView:
    """`key` holds the words for the numbers on the drawing. `is_older` where the record predates roles.

    A typical section is drawn with the whole of the opposite side, however far off that is.
    """

    def __init__(
        self, wall: facts.Wall, package: facts.Package, frame: Box, is_older: bool, is_typical: bool = False
    ) -> None:
        self._is_older, self._is_typical = is_older, is_typical
        self._wall, self._pad_width, self._facing = wall, package["pad_width"], wall["facing"]
        end = int(wall["heights"][1] >= wall["heights"][0])
        self._H, self._D, self._thick = wall["heights"][end], wall["grounds"][end], wall["facing"]["thickness"]
        self._laid = highest_layers(wall)
        self._L = max(layer["length"] for layer in self._laid)
        self._road = wall["roads"][end] if wall["roads"] else None
        self._others = self._neighbours({one["name"]: one for one in package["walls"]})
        self._spots: list[tuple[Point, str, int | None]] = []
        self.pane = self._fitted(frame)
        for other, foot, way in self._others if is_typical else ():
            self._other_fill(other, foot, way)
        self._ground()
        self._block()
        self._on_top()
        for other, foot, way in self._others:
            self._other(other, foot, way)
        self._dimensions()
        self._layers()
        self.key = self._numbered()

    def _neighbours(self, walls: dict[str, facts.Wall]) -> list[tuple[facts.Wall, Point, int]]:
        """Each with its foot, and the way that its layers run."""
        wall = self._wall
        found = [
            (other, (other["foot"][0] - wall["foot"][0], other["foot"][1] - wall["foot"][1]), 1)
            for other in map(walls.__getitem__, wall["stack"])
            if abs(other["tier"] - wall["tier"]) == 1
        ]
        near = [
            (walls[name], width)
            for name, width in wall["opposite"].items()
            if self._is_typical or width < self._L + longest_layer(walls[name]) + 0.5
        ]
        for other, width in sorted(near, key=lambda one: max(one[0]["heights"]))[-1:]:
            y = (
                self._H - max(other["heights"])
                if wall["pad"] is None or other["pad"] is None
                else other["pad"] - wall["pad"]
            )
            found.append((other, (width, y), -1))
        return found

    def _fitted(self, frame: Box) -> Pane:
        wall, size = self._wall, max(self._H, self._L)
        self._front = (
            -self._thick - 0.12 * size - 0.5 - (0.2 * size + min(wall["front"]["bench"], size) if wall["front"] else 0)
        )
        self._back = self._L + self._H * self._facing["lean"] + 0.15 * size + 0.3
        if across := [foot[0] - self._H * other["facing"]["lean"] for other, foot, way in self._others if way < 0]:
            self._back = across[0]
        points = [
            (self._front, self._fall(self._front - size / 2)),
            (self._back, self._surface(self._back) + _SLAB),
            (0, -0.3),
        ]
        points.append((0, self._surface(0) + _SLAB + _PARAPET * any(load["is_barrier"] for load in wall["loads"])))
        points += [(x, -wall["zone"][2]) for x in wall["zone"][:2]] if wall["zone"] else []
        points += [self._at(x, self._H) for x in (0, self._L)] + [(-self._thick / 2 - (self._pad_width or 0) / 2, 0)]
        for other, (x, y), way in self._others:
            top, far = max(other["heights"]), longest_layer(other)
            points += [
                (x - way * other["facing"]["thickness"], y),
                (x + way * (far + top * other["facing"]["lean"]), y + top),
            ]
            if self._is_typical and (zone := other["zone"]):
                points += [(x + way * edge, y - zone[2]) for edge in zone[:2]]
        whole = Box.around(points)
        labels = min(max(SMALL * width_of(self._words(layer)) for layer in self._laid), 70) + 8
        for scale in (one for one in SCALES if one >= 20):
            mm = 1000 / scale
            left = max(-whole.left * mm, self._thick * mm + labels) + 8
            width, height = left + whole.right * mm + _BEHIND, (whole.high - whole.low) * mm + _BELOW + _ABOVE
            if width <= frame.right - frame.left and height <= frame.high - frame.low:
                break
        x = (frame.left + frame.right - width) / 2 + left
        # The ground runs out to where the embedment is dimensioned, clear of the layers' names.
        self._front = (8 - left) / mm
        return Pane(frame, scale, (x, (frame.low + frame.high - height) / 2 + _BELOW - whole.low * mm))

    def _at(self, x: float, y: float) -> Point:
        """A point at x behind the facing."""
        return x + y * self._facing["lean"], y

    def _paper(self, points: Iterable[Point]) -> list[Point]:
        return [self.pane.at(*point) for point in points]

    def _band(self, near: float, far: float, low: float, high: float) -> list[Point]:
        return self._paper([self._at(near, low), self._at(far, low), self._at(far, high), self._at(near, high)])

    def _fall(self, x: float) -> float:
        bank = self._wall["front"]
        drop = max(-x - self._thick - bank["bench"], 0) * bank["slope"] if bank else 0
        return self._D - min(drop, bank["height"] or math.inf if bank else 0)

    def _rise(self, x: float) -> float:
        bank = self._wall["backfill"]
        return (
            min(max(x - self._H * self._facing["lean"], 0) * bank["slope"], bank["height"] or math.inf) if bank else 0
        )

    def _surface(self, x: float) -> float:
        """A road on a slope lies beyond its crest."""
        bank, rise = self._wall["backfill"], self._rise(x)
        if bank and bank["height"] is not None:
            return self._road if self._road is not None and rise >= bank["height"] - 1e-9 else self._H + rise
        return self._H + rise + self._wall["crust"] if self._road is None else self._road

    def _ground(self) -> None:
        wall, pane = self._wall, self.pane
        xs = [self._front + (-self._thick - self._front) * step / 24 for step in range(24)]
        line = [(x, self._fall(x)) for x in xs] if wall["front"] else [(self._front, self._D)]
        pane.line(self._paper([*line, self._at(-self._thick, self._D)]), "GROUND")
        (left, y), (right, _) = self._paper([(self._front, self._D), (-self._thick, self._D)])
        pane.keep_clear(Box(left, y - 0.1, right, y + 0.1))
        if zone := wall["zone"]:
            pane.area(
                self._paper([(zone[0], 0), (zone[1], 0), (zone[1], -zone[2]), (zone[0], -zone[2])]),
                "RULES",
                "FILL-IMPROVED",
            )
            self._note(
                ((zone[0] + zone[1]) / 2, -zone[2] * 0.7),
                f"Replaced or improved ground: {wall['specified'].get(IMPROVED_GROUND)}. It "
                f"starts {-zone[0]:.3f} m in front of the back of the facing",
            )

    def _block(self) -> None:
        wall, pane, H, thick, bay = self._wall, self.pane, self._H, self._thick, self._wall["bay"]
        pane.area(self._band(0, self._L, 0, H), "RULES", "FILL-REINFORCED")
        self._note(
            self._at((bay + self._L) * 0.45, self._between_layers(0.5)),
            f"Reinforced fill: {wall['specified'].get(REINFORCED_FILL)}",
            _Part.REINFORCED_FILL,
        )
        far = self._back - sum(longest_layer(other) for other, _, way in self._others if way < 0)
        if (gap := far - self._at(self._L, H)[0]) > 0.2:
            self._note(
                self._at(self._L + gap / 2, H / 3),
                f"Retained fill: {wall['specified'].get(RETAINED_FILL)}",
                _Part.RETAINED_FILL,
            )
        pane.area(self._band(-thick, 0, 0, H), "FACING", "FILL-FACING")
        if course := self._facing["course"]:
            for y in (at * course for at in range(1, min(math.ceil(H / course - 1e-6), 1500))):
                pane.line(self._paper([self._at(-thick, y), self._at(0, y)]), "FACING")
        self._note(
            self._at(-thick / 2, self._between_layers(0.65)), f"Facing: {self._facing['description']}", _Part.FACING
        )
        if bay:
            pane.area(self._band(0, bay, 0, H), "RULES", "FILL-DRAINAGE")
            pane.line(self._paper([self._at(bay, 0), self._at(bay, H)]), "SEPARATOR")
            self._note(
                self._at(bay / 2, self._between_layers(0.8)),
                f"Drainage bay, {1000 * bay:g} mm wide",
                _Part.DRAINAGE_BAY,
            )
            self._note(
                self._at(bay, self._between_layers(0.4)),
                "Separator: non-woven geotextile behind the bay",
                _Part.SEPARATOR,
            )
            gaps = pairwise([0, *(layer["level"] for layer in self._laid), H])
            x, y = self._at(bay / 2, next(((low + high) / 2 for low, high in gaps if high - low > 2.1 * _PIPE), _PIPE))
            pane.area(
                self._paper(
                    (x + _PIPE * math.cos(at * math.pi / 8), y + _PIPE * math.sin(at * math.pi / 8)) for at in range(16)
                ),
                "BY-OTHERS",
            )
            self._note((x, y), "Drain pipe: its size, level and outlets are BY OTHERS", _Part.PIPE)
        if self._facing["type"] in ON_A_PAD:
            self._pad()

    def _between_layers(self, share: float) -> float:
        """The middle of the gap between layers at about this share of the height."""
        levels = [0, *(layer["level"] for layer in self._laid), self._H]
        return (max(y for y in levels if y <= share * self._H) + min(y for y in levels if y >= share * self._H)) / 2

    def _pad(self) -> None:
        width, middle = self._pad_width, -self._thick / 2
        half, low = (width or self._thick + 0.3) / 2, -PAD_THICKNESS
        outline = self._paper([(middle - half, 0), (middle + half, 0), (middle + half, low), (middle - half, low)])
        self.pane.area(outline, "PAD" if width else "BY-OTHERS", "FILL-CONCRETE" if width else "")
        size = (
            f"{1000 * width:g} mm wide, centred under the facing"
            if width
            else f"its width is {facts.NOT_GIVEN.upper()}"
        )
        self._note((middle, low / 2), f"Levelling pad: 150 mm of M15 concrete (clause 6); {size}", _Part.PAD)

    def _on_top(self) -> None:
        wall, pane, H = self._wall, self.pane, self._H
        face, bank = self._at(0, H)[0], wall["backfill"]
        crest = (
            min(face + bank["height"] / bank["slope"], self._back)
            if bank and bank["height"] and bank["slope"]
            else face
        )
        line = [
            (face, H),
            (crest, H + self._rise(crest)),
            (crest, self._surface(crest + 1e-6)),
            (self._back, self._surface(self._back)),
        ]
        pane.line(self._paper(line), "ROAD")
        if wall["crust"]:
            under = [(x, self._surface(x + 1e-6) - wall["crust"]) for x in (crest, self._back)]
            pane.line(self._paper(under), "BY-OTHERS")
            self._note(
                ((crest + 3 * self._back) / 4, under[1][1] + wall["crust"] / 2),
                f"Road crust, {1000 * wall['crust']:g} mm thick: BY OTHERS",
                _Part.CRUST,
            )
        if self._facing["type"] in ON_A_PAD:
            pane.area(self._band(-self._thick - 0.04, 0, H, H + _COPING), "BY-OTHERS")
            self._note(
                self._at(-self._thick / 2, H + _COPING / 2),
                "Coping, which makes up the steps in the top: BY OTHERS",
                _Part.COPING,
            )
        for load in wall["loads"]:
            self._load(load, face)

    def _load(self, load: facts.Load, face: float) -> None:
        near, far = (face + x for x in load["span"])
        where = f"from {load['span'][0]:.3f} to {load['span'][1]:.3f} m behind the facing"
        if near >= self._back:
            self._note(
                (self._back, self._surface(self._back)), f"{load['name']}, beyond this drawing, {where}: BY OTHERS"
            )
            return
        far, y = min(far, self._back), self._surface(near + 1e-6)
        # A barrier's slab lies in the crust, and holds its edge.
        sunk = self._wall["crust"] * (load["is_barrier"] and not self._wall["backfill"])
        y -= min(sunk, _SLAB)
        outline = [(near, y - max(sunk - _SLAB, 0)), (far, y - max(sunk - _SLAB, 0)), (far, y + _SLAB)]
        if load["is_barrier"]:
            thick = min(0.4, far - near)
            outline += [
                (near + thick, y + _SLAB),
                (near + thick / 2, y + _SLAB + _PARAPET),
                (near, y + _SLAB + _PARAPET),
            ]
        self.pane.area(self._paper([*outline, (near, y + _SLAB)]), "BY-OTHERS")
        self._note(
            ((near + far) / 2, (outline[0][1] + y + _SLAB) / 2),
            f"{load['name']}{' and its slab' if load['is_barrier'] else ''}, {where}: BY OTHERS",
        )
        self.pane.label(Words(self.pane.at(min(near + 0.6, far), y + _SLAB), "BY OTHERS").moved(0, 2))

    def _other_fill(self, other: facts.Wall, foot: Point, way: int) -> None:
        top, far, lean = max(other["heights"]), longest_layer(other), other["facing"]["lean"]

        def outline(*points: Point) -> list[Point]:
            return self._paper((foot[0] + way * x, foot[1] + y) for x, y in points)

        block = outline((0, 0), (far, 0), (far + top * lean, top), (top * lean, top))
        self.pane.area(block, "OTHER-WALLS", "FILL-REINFORCED")
        if zone := other["zone"]:
            front, back, depth = zone
            self.pane.area(
                outline((front, 0), (back, 0), (back, -depth), (front, -depth)), "OTHER-WALLS", "FILL-IMPROVED"
            )

    def _other(self, other: facts.Wall, foot: Point, way: int) -> None:
        top, facing = max(other["heights"]), other["facing"]

        def at(x: float, y: float) -> Point:
            return self.pane.at(foot[0] + way * (x + y * facing["lean"]), foot[1] + y)

        self.pane.area(
            [at(0, 0), at(-facing["thickness"], 0), at(-facing["thickness"], top), at(0, top)], "OTHER-WALLS"
        )
        for layer in highest_layers(other):
            self.pane.line([at(0, layer["level"]), at(layer["length"], layer["level"])], "OTHER-WALLS")
        self._note((foot[0] + way * top * facing["lean"] / 2, foot[1] + top / 2), f"{other['name']}: see its own sheet")

    def _dimensions(self) -> None:
        pane, zone = self.pane, self._wall["zone"]
        assert pane.scale
        below = (
            1000
            * max(zone[2] if zone else 0, PAD_THICKNESS, *(-foot[1] for _, foot, way in self._others if way < 0))
            / pane.scale
        )
        pane.dimension((0, 0), (self._L, 0), -below - 6)
        behind = max(
            [self._back, *(foot[0] + other["facing"]["thickness"] for other, foot, way in self._others if way < 0)]
        )
        pane.dimension((behind, 0), (behind, self._H), -8)
        pane.line(self._paper([(self._L, 0), (behind, 0)]), "LEADERS")
        pane.dimension((self._front, 0), (self._front, self._D), 2)
        for _, foot, way in self._others:
            if way < 0:
                pane.dimension((0, 0), (foot[0], 0), -below - 13)

    def _words(self, layer: facts.Layer) -> str:
        pad = self._wall["pad"]
        level = f"+{layer['level']:.3f}" if pad is None else f"RL {pad + layer['level']:.3f}"
        course = "" if layer["course"] == "–" else f", course {layer['course']}"
        return f"{layer['mark']}: {layer['product']}, {level}{course}"

    def _layers(self) -> None:
        pane, layers = self.pane, self._laid
        for layer, above in zip(layers, [*(one["level"] for one in layers[1:]), self._H], strict=True):
            y, line = layer["level"], [self._at(layer["length"], layer["level"])]
            if self._facing["type"] == "wrap-around":
                line += [
                    self._at(0, y),
                    self._at(0, above - 0.02),
                    self._at(layer["tail"] - above + y, above - min(0.1, (above - y) / 2)),
                ]
            else:
                line.append(self._at(-layer["tail"], y))
            pane.line(self._paper(line), PRODUCT + layer["product"], is_secondary(layer["mark"]))
        # Where they crowd, the primary layers have the first claim, and the table has them all.
        for layer in sorted(layers, key=lambda one: is_secondary(one["mark"])):
            x, y = pane.at(*self._at(-self._thick, layer["level"]))
            at = pane.at(-self._thick, 0)[0] - 4
            self._name_layer(
                [
                    Words((at, y + rise), self._words(layer), SMALL, "end")
                    for rise in (0, 0.7, -0.7, 1.4, -1.4, 2.1, -2.1, 2.8, -2.8)
                ],
                (x, y),
            )

    def _name_layer(self, choices: Sequence[Words], of: Point) -> None:
        if self.pane.write_if_room(choices):
            placed = self.pane.shapes[-1]
            assert isinstance(placed, Words)
            self.pane.line([of, (placed.at[0] + 0.6, placed.at[1])], "LEADERS")

    def _note(self, spot: Point, text: str, part: _Part | None = None) -> None:
        self._spots.append((spot, text, part or (legacy_roles.number_in_the_key(text) if self._is_older else None)))

    def _numbered(self) -> list[tuple[int, str]]:
        key, others = [], count(len(_Part) + 1)
        for spot, text, part in self._spots:
            at, number = self.pane.at(*spot), int(part or next(others))
            key.append((number, text))
            words = Words(at, f"({number})", 2.8, "middle", is_bold=True, is_backed=True)
            self.pane.label(words.moved(*_SHIFTS.get(number, (0, 0))), at)
        return sorted(key)
