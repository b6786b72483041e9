"""The cross-section. x runs into the fill from the back of the facing at the levelling pad; y is up."""

import math

from calcreport.engine.expression import Value
from calcreport.engine.figures import Drawing, Point
from calcreport.engine.functions import constant
from calcreport.project import schema
from calcreport.project.facings import facing_width
from calcreport.section.inputs import Soil
from calcreport.walls.figures.diagrams import equals
from calcreport.walls.internal.zones import Zone
from calcreport.walls.model import Wall


def cross_section(wall: Wall, zone: Zone) -> Drawing:
    return _Section(wall, zone).drawing


class _Section:
    def __init__(self, wall: Wall, zone: Zone) -> None:
        self.wall, self.given, self.site = wall, wall.given, wall.site
        given, omega = wall.given, wall.given.facing.omega
        self.H, self.H_f, self.thick = wall.H.value, given.H_f.value, facing_width(given.typed.facing)
        self.lean = 0.0 if omega is None else math.tan(math.radians(omega.value))
        self.longest = max(layer.L.value for layer in given.layers)
        self.size = max(self.H, self.longest)
        self.front = -self.thick - 0.25 * self.size
        self.back = self.longest + self.H * self.lean + 0.55 * self.size
        if self.site.back_to_back:
            self.back = self.site.back_to_back.W.value
        elif self.site.tiers and self.site.tiers.lower is given.typed:
            upper = self.site.tiers.upper
            self.back = max(
                self.back, self.site.tiers.D.value + max(upper.length_of(layer).value for layer in upper.layers)
            )
        elif self.site.tiers:
            self.front = min(self.front, -self.site.tiers.D.value - 2 * self.thick)
        self.drawing = Drawing("Cross-section, with the failure line dashed", height=125)
        self._ground()
        self._facing()
        self._layers()
        self._failure_lines(zone)
        self._neighbours()
        self._water()
        self._loads()
        self._labels()

    def _at(self, x: float, y: float) -> Point:
        """A point at x behind the face."""
        return x + y * self.lean, y

    def _surface(self, x: float) -> float:
        """The level of the surface, at x behind the top of the face."""
        fill = self.site.backfill
        return self.H + (fill.height_at(constant(x, "m")).value if fill else 0)

    def _ground(self) -> None:
        drawing, at, D_m, deep = self.drawing, self._at, self.given.D_m.value, -0.17 * self.size
        drawing.polygon(
            [(self.front, D_m), at(0, D_m), (0, 0), (self.back, 0), (self.back, deep), (self.front, deep)],
            "medium",
            outline=False,
        )
        layers = self.given.layers
        outline = [(0.0, 0.0), (layers[0].L.value, 0.0)]
        for layer, top in zip(layers, [*(above.E.value for above in layers[1:]), self.H], strict=True):
            outline += [at(layer.L.value, layer.E.value), at(layer.L.value, top)]
        drawing.polygon([*outline, at(0, self.H)], "light")
        drawing.line([(self.front, D_m), at(-self.thick, D_m)])
        drawing.line([(0, 0), (self.back, 0)], "thin")
        left = self.H * self.lean
        run = self.back - left
        breaks = [0, *([min(self.site.crest.value, run)] if self.site.crest is not None else []), run]
        drawing.line([at(0, self.H_f), *((left + x, self._surface(x)) for x in breaks)])
        if self.H_f < self.H:
            drawing.line([at(0, self.H_f), (self.back, self.H_f)], "dotted")
        if self.given.typed.toe_beam:
            x = -self.thick
            drawing.polygon([(x - 0.3, 0), (x, 0), (x, 0.3), (x - 0.3, 0.3)], "dark")
            drawing.line([(x - 0.15, 0.25), (x - 0.15, -0.4)], "bold")
            drawing.text((x - 0.15, -0.4), "Toe beam", "end", shift=(-1, -1))

    def _facing(self) -> None:
        at, facing = self._at, self.given.facing
        if facing.L_r is not None:
            tops = [*(layer.E.value for layer in self.given.layers[1:]), self.H_f]
            for layer, top in zip(self.given.layers, tops, strict=True):
                middle = (layer.E.value + top) / 2
                self.drawing.line([at(0, layer.E.value), at(0, top), at(facing.L_r.value, middle)])
            return
        course = facing.units.h_u.value if facing.units else self.H_f
        for index in range(math.ceil(self.H_f / course - 1e-9)):
            low, high = index * course, min((index + 1) * course, self.H_f)
            self.drawing.polygon([at(-self.thick, low), at(0, low), at(0, high), at(-self.thick, high)], "dark")

    def _layers(self) -> None:
        drawing, at, labelled = self.drawing, self._at, -math.inf
        for layer in self.given.layers:
            E, L = layer.E.value, layer.L.value
            drawing.line([at(0, E), at(L, E)], "bold")
            if "t_a" in layer.product.given:
                half = layer.product.given["t_a"].value / 2
                drawing.line([at(L, E - half), at(L, E + half)], "bold")
            # Close layers keep their line; their labels would overprint, and the table has them.
            if E - labelled > max(self.size / 36, (self.back - self.front) / 55):
                text = f"{layer.number}  {layer.product.name}"
                if self.site.back_to_back:
                    drawing.text(at(L, E), text, "end", shift=(-1, 1.6))
                else:
                    drawing.text(at(L, E), text, shift=(1.5, 0))
                labelled = E
        for layer in self.given.secondary_layers:
            drawing.line([at(0, layer.E.value), at(layer.L.value, layer.E.value)])

    def _failure_lines(self, zone: Zone) -> None:
        levels = [self.H * index / 20 for index in range(21)]
        widths = [-zone.remaining(constant(0, "m"), constant(y, "m")).value for y in levels]
        self.drawing.line([self._at(x, y) for x, y in zip(widths, levels, strict=True)], "dashed")
        for strip in self.wall.loads.strips if self.wall.coherent_gravity else []:
            drop = min(2 * strip.rear.value, self.H)
            self.drawing.line(
                [self._at(strip.rear.value, self.H), self._at(strip.rear.value - drop / 2, self.H - drop)], "dotted"
            )

    def _neighbours(self) -> None:
        pair, tiers = self.site.back_to_back, self.site.tiers
        if pair:
            self._other_wall(pair.other, (pair.W.value, self.H - pair.H_o.value), -1)
            self.drawing.dimension((0, 0), (pair.W.value, 0), equals(pair.W, " m"), -10, symbol="W")
        if tiers and tiers.lower is self.given.typed:
            left = self.H * self.lean
            self._other_wall(tiers.upper, (left + tiers.D.value, tiers.E_0.value), 1)
            self.drawing.dimension(
                (left, self.H), (left + tiers.D.value, self.H), equals(tiers.D, " m"), 14, symbol="D"
            )
        elif tiers and tiers.upper is self.given.typed:
            self._other_wall(tiers.lower, (-tiers.D.value, -tiers.E_0.value), 1)

    def _other_wall(self, other: schema.Wall, toe: Point, inward: int) -> None:
        (x, y), height, thick = toe, other.height.value, max(facing_width(other.facing), 0.03)
        self.drawing.polygon(
            [(x, y), (x - inward * thick, y), (x - inward * thick, y + height), (x, y + height)], "dark"
        )
        for layer in other.layers:
            level = y + layer.elevation.value
            self.drawing.line([(x, level), (x + inward * other.length_of(layer).value, level)], "thin")
        self.drawing.text((x, y + height), other.name, shift=(2, 2))

    def _water(self) -> None:
        water = self.site.water
        if water and water.flood:
            self._water_line(
                water.flood.z_o, water.flood.z_o.value, self.front, self._at(-self.thick, water.flood.z_o.value)[0]
            )
            self._water_line(water.flood.z_w, water.flood.z_w.value, self.back, self._at(0, water.flood.z_w.value)[0])
        elif water and water.d_w is not None and water.d_w.value < self.size:
            self._water_line(water.d_w, -water.d_w.value, self.front, self.back)

    def _water_line(self, value: Value, y: float, labelled_end: float, other_end: float) -> None:
        self.drawing.line([(labelled_end, y), (other_end, y)], "dotted")
        side = self.size / 60
        x = labelled_end + math.copysign(2 * side, other_end - labelled_end)
        self.drawing.polygon([(x, y), (x - side, y + 1.5 * side), (x + side, y + 1.5 * side)])
        in_front = labelled_end < other_end
        self.drawing.text(
            (labelled_end, y),
            equals(value, " m"),
            "end",
            symbol=value.symbol,
            shift=(-9, 0) if in_front else (-1, -2.5),
        )

    def _loads(self) -> None:
        """Each load is a row of arrows, stacked above the last."""
        drawing, loads, rise = self.drawing, self.wall.loads, 0.05 * self.size
        left, level = self.H * self.lean, 0.0
        for strip in loads.strips:
            start, end = left + strip.rear.value - strip.b.value, left + strip.rear.value
            if strip.h_s is not None:
                top = self.H + max(strip.h_s.value, rise)
                ledge, wall = self.H + (top - self.H) / 3, end - strip.b.value / 4
                drawing.polygon(
                    [(start, self.H), (end, self.H), (end, top), (wall, top), (wall, ledge), (start, ledge)], "dark"
                )
                drawing.line([(end, top), (self.back, top)])
                drawing.text((end, (self.H + top) / 2), f"{strip.name} and approach fill", shift=(2, 0))
                level = max(level, top - self.H)
            elif strip.Q is not None:
                self._arrows(start, end, level, rise)
                drawing.text(
                    (end, self.H + level + rise / 2),
                    f"{equals(strip.Q, ' kPa')}, {strip.name}",
                    symbol=strip.Q.symbol,
                    shift=(2, 0),
                )
                level += 1.15 * rise
            if strip.F_L is not None:
                drawing.arrow((start, self.H + level), (start - 2 * rise, self.H + level), "bold")
        start = left + (0 if self.site.crest is None else min(self.site.crest.value, 0.9 * (self.back - left)))
        end = (
            left + self.site.tiers.D.value
            if self.site.tiers and self.site.tiers.lower is self.given.typed
            else self.back
        )
        for load in (loads.q_d, loads.q_l):
            if load is not None and load.value and not (load is loads.q_d and self.given.typed.loads.bridge_seat):
                self._arrows(start, end, level, rise)
                drawing.text(
                    (start, self._surface(start - left) + level + 0.7 * rise),
                    equals(load, " kPa"),
                    "end",
                    symbol=load.symbol,
                    shift=(-2, 0),
                )
                level += 1.15 * rise

    def _arrows(self, start: float, end: float, lift: float, rise: float) -> None:
        count = max(2, round((end - start) / (0.06 * self.size)))
        xs = [start + (end - start) * index / count for index in range(count + 1)]
        tips = [(x, self._surface(max(x - self.H * self.lean, 0)) + lift) for x in xs]
        for x, y in tips:
            self.drawing.arrow((x, y + rise), (x, y), "thin")
        self.drawing.line([(x, y + rise) for x, y in tips], "thin")

    def _labels(self) -> None:
        drawing, given, wall = self.drawing, self.given, self.wall
        deep = -0.17 * self.size
        for name, soil, across in (
            ("Reinforced fill", given.reinforced, 0),
            ("Retained fill", given.retained, 1),
            ("Foundation soil", given.foundation, 2),
        ):
            self._soil(name, soil, (self.front, min(deep, self._lowest())), 42 * across)
        drawing.dimension((0, 0), (given.L.value, 0), equals(given.L, " m"), -4, symbol="L")
        drawing.dimension((self.front, 0), (self.front, given.D_m.value), equals(given.D_m, " m"), 3, symbol="D_m")
        drawing.dimension((-self.thick, 0), (-self.thick, self.H_f), equals(given.H_f, " m"), 7, symbol="H_f")
        drawing.dimension((self.back, 0), (self.back, self.H), equals(wall.H, " m"), -8, symbol="H")
        if fill := self.site.backfill:
            drawing.text(self._at(0.3 * self.size, self.H), equals(fill.beta, "°"), symbol="beta", shift=(0, 2))

    def _lowest(self) -> float:
        tiers, pair = self.site.tiers, self.site.back_to_back
        if pair:
            return min(self.H - pair.H_o.value, -0.12 * pair.W.value)
        return -tiers.E_0.value if tiers and tiers.upper is self.given.typed else 0

    def _soil(self, name: str, soil: Soil, at: Point, right: float) -> None:
        self.drawing.text(at, name, shift=(right, -4))
        self.drawing.text(at, equals(soil.phi, "°"), symbol=soil.phi.symbol, shift=(right, -7.6))
        self.drawing.text(at, equals(soil.gamma, " kN/m³"), symbol=soil.gamma.symbol, shift=(right + 14, -7.6))
