"""The general case of a project's [[ground_models]]."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Column
from calcreport.geotech.slope_stability import slip_section
from calcreport.geotech.slope_stability.model import Line, columns, either_side, lower_of, viewpoints_of
from calcreport.geotech.slope_stability.working.circle_working import Circle
from calcreport.geotech.slope_stability.working.global_check import check_stability
from calcreport.geotech.water import UNIT_WEIGHT
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema.ground_models import GroundModel
from calcreport.structures.reinforced_soil.schema.points import Points


def calculate_ground_model(sheet: Sheet, typed: GroundModel) -> None:
    inputs = ModelInputs(sheet.part("Design input parameters", "model"), typed)
    sheet.assume("Every line of the section runs on level beyond its ends, and the search may go there.")
    if typed.water_table:
        sheet.assume(
            "Pore pressure is the vertical head below the water table, and water above the ground is a still pond."
        )
    for number, crossing in crossings_of(typed):
        statement = (
            f"Stratum {number}: {crossing}. The earlier one is taken to pinch out there. If that is not meant, mend it"
        )
        sheet.rule(f"model.stratum.{number}.crossing", "Strata that cross", False, statement, GLOBAL, binding=False)
    chapter = sheet.part("Global stability")
    seismic, search = inputs.section.k_h is not None, not (typed.circle or typed.surface)
    static = replace(inputs.section, k_h=None)
    peers = [static, inputs.section]
    check_stability(chapter, static, None if seismic else inputs.required, inputs.circle, search, peers)
    if seismic:
        check_stability(chapter, inputs.section, inputs.required, inputs.circle, search, peers)


def crossings_of(typed: GroundModel) -> Iterator[tuple[int, str]]:
    """Each stratum whose top rises through a buried one that is listed before it, by its number."""
    ground, *lines = [columns(stratum.top) for stratum in typed.strata]
    tolerance = 1e-3 * max(np.ptp(ground[0]) / 10, np.ptp(ground[1]))
    buried = [lower_of(ground, line) for line in lines]
    for number, (before, line) in enumerate(pairwise(buried), 3):
        xs = np.union1d(before[0], line[0]).clip(ground[0][0], ground[0][-1])
        above = either_side(xs, line) - either_side(xs, before)
        if above.max() > tolerance:
            yield (
                number,
                f"its top is {above.max():.3g} above that of stratum {number - 1} at x = {xs[above.argmax() // 2]:g}",
            )


class ModelInputs:
    def __init__(self, chapter: Sheet, typed: GroundModel) -> None:
        self._typed, self._geometry = typed, list[Value]()
        strata = [
            self._stratum(chapter.part(f"Stratum {number}", f"stratum.{number}"), number)
            for number in range(1, len(typed.strata) + 1)
        ]
        part = chapter.part("The section")
        base = self._length(part, "base", "Level of firm ground", typed.base, "y_b").value
        r_u = self._given(part, "r_u", "Pore pressure ratio", typed.pore_pressure_ratio, "")
        is_wet = typed.water_table is not None or typed.crack_has_water
        self.section = slip_section.SlipSection(
            [replace(stratum, r_u=r_u) for stratum in strata],
            base,
            self._geometry,
            gamma_w=part.factor("gamma_w", "Unit weight of water", UNIT_WEIGHT, GLOBAL) if is_wet else None,
            k_h=self._given(
                part, "k_h", "Horizontal seismic coefficient", typed.kh if typed.kh and typed.kh.value else None, ""
            ),
            crack_depth=self._length(
                part,
                "z_c",
                "Depth of the tension crack" + (", full of water" if typed.crack_has_water else ""),
                typed.tension_crack,
            )
            if typed.tension_crack
            else None,
            crack_is_wet=typed.crack_has_water,
            minimum_depth=self._length(part, "t_min", "Least thickness of a sliding mass", typed.minimum_depth),
            active_reinforcement=typed.reinforcement_action == "active",
            water=self._line(part.part("", "water"), "Water table", typed.water_table) if typed.water_table else None,
            loads=[self._load(part.part("", f"load.{number}"), number) for number in range(1, len(typed.loads) + 1)],
            layers=[
                self._layer(part.part("", f"layer.{number}"), number)
                for number in range(1, len(typed.reinforcement) + 1)
            ],
            surface=self._line(part.part("", "surface"), "Given surface", typed.surface) if typed.surface else None,
            viewpoints=viewpoints_of(strata[0].top),
        )
        if typed.reinforcement:
            side = (
                "is taken off the driving side"
                if typed.reinforcement_action == "active"
                else "is added to the resisting side"
            )
            part.text(f"Reinforcement is {typed.reinforcement_action}: its moment {side}.")
        self.required = self._given(part, "F_min", "Least factor of safety", typed.required_factor, "")
        self.circle = None
        if circle := typed.circle:
            self.circle = Circle(
                self._length(part, "x_c", "Given circle: x of the centre", circle.x),
                self._length(part, "y_c", "Given circle: level of the centre", circle.y),
                self._length(part, "R", "Given circle: radius", circle.radius),
            )

    def _given(
        self, part: Sheet, id: str, label: str, quantity: Quantity | None, unit: str, symbol: str = ""
    ) -> Value | None:
        return None if quantity is None else part.input(id, label, quantity, GLOBAL, unit=unit, symbol=symbol)

    def _length(self, part: Sheet, id: str, label: str, number: float, symbol: str = "", listed: bool = True) -> Value:
        self._geometry.append(
            part.input(
                id, label, f"{number!r} {self._typed.length_unit}", GLOBAL, unit="m", symbol=symbol, listed=listed
            )
        )
        return self._geometry[-1]

    def _line(self, part: Sheet, name: str, points: Points) -> Line:
        rows = [
            [
                self._length(part, f"{axis}_{number}", f"{name}: {axis} of point {number}", at, listed=False)
                for axis, at in zip("xy", point, strict=True)
            ]
            for number, point in enumerate(points, 1)
        ]
        part.table(
            name,
            ["Point", Column("", "x", 3), Column("", "y", 3)],
            [[f"{n}", *row] for n, row in enumerate(rows, 1)],
            role=roles.POINTS,
        )
        return tuple((x.value, y.value) for x, y in rows)

    def _stratum(self, part: Sheet, number: int) -> slip_section.SlipStratum:
        typed = self._typed.strata[number - 1]
        name = typed.name or f"stratum {number}"
        phi = part.input(
            "phi", f"Friction angle of {name}", typed.friction_angle, GLOBAL, unit="deg", symbol=f"phi_{number}"
        )
        gamma = part.input(
            "gamma", f"Unit weight of {name}", typed.unit_weight, GLOBAL, unit="kN/m3", symbol=f"gamma_{number}"
        )
        c = self._given(part, "c", f"Cohesion of {name}", typed.cohesion, "kPa", f"c_{number}")
        return slip_section.SlipStratum(name, self._line(part, f"Top of {name}", typed.top), phi, gamma, c)

    def _load(self, part: Sheet, number: int) -> slip_section.SlipLoad:
        typed, name = self._typed.loads[number - 1], f"Load {number}"
        if typed.x is not None:
            start = end = self._length(part, "x", f"{name}: place", typed.x).value
        else:
            assert typed.start is not None and typed.to is not None
            start = self._length(part, "x_1", f"{name}: from", typed.start).value
            end = self._length(part, "x_2", f"{name}: to", typed.to).value
        ground = [self._geometry[at].value for at in range(2 * len(self._typed.strata[0].top))]
        level = max(np.interp((start + end) / 2 + side, ground[0::2], ground[1::2]) for side in (-1e-9, 1e-9))
        pressure = self._given(part, "q", f"{name}: pressure", typed.pressure, "kPa", f"q_{number}")
        vertical = self._given(part, "P", f"{name}: vertical force", typed.force, "kN/m", f"P_{number}")
        horizontal = self._given(
            part, "F", f"{name}: horizontal force, the way of sliding", typed.horizontal, "kN/m", f"F_H{number}"
        )
        return slip_section.SlipLoad(name, start, end, pressure, vertical, horizontal, float(level))

    def _layer(self, part: Sheet, number: int) -> slip_section.SlipLayer:
        typed, name = self._typed.reinforcement[number - 1], f"layer {number}"
        y, start, end = (
            self._length(part, id, f"Layer {number}: {label}", at).value
            for id, label, at in (("y", "level", typed.y), ("x_1", "from", typed.start), ("x_2", "to", typed.to))
        )
        strength = part.input("T_D", f"Layer {number}: design strength", typed.strength, GLOBAL, unit="kN/m")
        bond = self._given(part, "p_r", f"Layer {number}: grip of each metre", typed.pullout, "kPa")
        return slip_section.SlipLayer(name, y, min(start, end), max(start, end), strength, bond)
