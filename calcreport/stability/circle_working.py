"""One circle worked through the graph, slice by slice, so that a checker can redo its factor of safety."""

from dataclasses import dataclass

import numpy as np

from calcreport.codes.irc_readings import BISHOP, GLOBAL
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cos, maximum, minimum, sin, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.stability import spencer
from calcreport.stability.slices import Slices, load_on
from calcreport.stability.slip_section import Layer, Section

_MEASURED = "measuring the section"


@dataclass(frozen=True)
class Circle:
    x: Value
    y: Value
    R: Value


class CircleWorking:
    """Writes the slices, the layers' forces and the sums on `part`. `F` is Bishop's factor, worked back."""

    def __init__(self, part: Sheet, section: Section, circle: Circle, slices: Slices, F: Value) -> None:
        self._section, self._circle, self._slices, self._trial = section, circle, slices, F
        self._rows: list[dict[str, Value]] = []
        count = slices.model.slices
        shown = int(np.argmax(slices.W[0] * slices.sin[0]))
        part.text(f"Slices count from the left. Slice {shown + 1} shows the formulas, and the table holds them all.")
        self._parts = [
            part.part("", f"slice.{at + 1}", detail="summary" if at == shown else "full") for at in range(count)
        ]
        self._strata = [section.strata[int(sum(share[0, at] for share in slices.below))] for at in range(count)]
        self._pushes: list[list[Expression]] = [[] for _ in range(count)]
        self._holds: list[list[Value]] = [[] for _ in range(count)]
        for at in range(count):
            self._rows.append(self._slice(at))
        self._slice_table = part.part("")
        self._sums = part.part("", detail="full")
        self._resisting = [self._sum("sum_S", "Sum of the resisting forces", [row["S"] for row in self._rows])]
        self._driving = [self._sum("sum_D", "Sum of the driving forces", [row["D"] for row in self._rows])]
        self._end_water(part)
        self._horizontal_loads(part)
        self._holding = self._layers(part)
        resisting, driving = total(self._resisting), total(self._driving)
        if self._holding is not None and section.active_reinforcement:
            driving -= self._holding
        elif self._holding is not None:
            resisting += self._holding
        self.F = part.step(
            "bishop.F_B", "Factor of safety, which gives back the one tried", resisting / driving, "", BISHOP
        )
        self.least_m = min(
            (row["m_alpha"] for row in self._rows if row["alpha"].value < 0), key=lambda m: m.value, default=None
        )

    def work_spencer(self, part: Sheet, solution: spencer.Spencer) -> Value:
        sources, method = [*vars(self._circle).values(), self._trial], "iteration, until both force and moment balance"
        F = part.found(
            "spencer.F",
            "Spencer's factor of safety",
            solution.F,
            "",
            GLOBAL,
            method=method,
            inputs=sources,
            symbol="F_S",
        )
        theta = part.found(
            "spencer.theta",
            "Slope of the forces between slices",
            solution.theta,
            "deg",
            GLOBAL,
            method="the same iteration",
            inputs=sources,
        )
        for at, (working, row, stratum) in enumerate(zip(self._parts, self._rows, self._strata, strict=True)):
            alpha, W = row["alpha"], row["W"]
            holds = [-(T if self._section.active_reinforcement else T / F) for T in self._holds[at]]
            normal, along = W * cos(alpha), W * sin(alpha)
            if forces := [*self._pushes[at], *holds]:
                H = working.step(
                    "H", "For Spencer's method: level force on it, the way of sliding", total(forces), "kN/m", GLOBAL
                )
                normal, along = normal - H * sin(alpha), along + H * cos(alpha)
            if "u" in row:
                normal -= row["u"] * row["b"] / cos(alpha)
            normal = working.step("N", "Its loads across the base, less the pore force", normal, "kN/m", GLOBAL)
            along = working.step("V", "Its loads along the base", along, "kN/m", GLOBAL)
            strength = normal * tan(stratum.phi)
            if stratum.c is not None:
                strength += stratum.c * row["b"] / cos(alpha)
            net = (strength / F - along) / (cos(alpha - theta) + sin(alpha - theta) * tan(stratum.phi) / F)
            row["Z"] = working.step(
                "Z",
                "Net force that its neighbours put on it, by Spencer's method",
                net,
                "kN/m",
                GLOBAL,
                symbol=f"Z_{at + 1}",
            )
        for name, sign, word in (("up", 1, "positive"), ("down", -1, "negative")):
            if forces := [row["Z"] for row in self._rows if sign * row["Z"].value > 0]:
                whole = self._sum(f"spencer.sum_Z_{name}", f"Sum of the {word} net forces", forces)
                part.text(f"The {word} forces Z of the table add up to {abs(whole.value):.2f} kN/m.")
        return F

    def tabulate(self) -> None:
        decimals = {"b": None, "alpha": 2, "q": 2, "W": 2, "u": 2, "y_g": 2, "m_alpha": 3, "S": 2, "D": 2, "Z": 2}
        heights = [f"h_{index}" for index in range(1, len(self._section.strata) + 1)]
        names = [
            name for name in ("b", "alpha", *heights, *list(decimals)[2:]) if any(name in row for row in self._rows)
        ]
        sums: dict[str, Cell] = {"S": self._resisting[0], "D": self._driving[0]}
        for start in range(0, len(names), 12):
            chosen = names[start : start + 12]
            rows: list[list[Cell]] = [
                [f"{at + 1}", f"{self._section.strata.index(stratum) + 1}", *(row.get(name, "–") for name in chosen)]
                for at, (row, stratum) in enumerate(zip(self._rows, self._strata, strict=True))
            ]
            rows.append(["Sum", "", *(sums.get(name, "") for name in chosen)])
            columns = [
                Column("Slice", width=0.7),
                Column("Soil", width=0.6),
                *(Column("", name, decimals.get(name, 3)) for name in chosen),
            ]
            soils = "; ".join(f"{index}, {stratum.name}" for index, stratum in enumerate(self._section.strata, 1))
            self._slice_table.table(f"Slices. The soils are: {soils}", columns, rows)

    def _measure(self, part: Sheet, id: str, label: str, number: float, unit: str, symbol: str = "") -> Value:
        return part.found(
            id, label, float(number), unit, GLOBAL, method=_MEASURED, inputs=vars(self._circle).values(), symbol=symbol
        )

    def _sum(self, id: str, label: str, terms: list[Value] | list[Expression]) -> Value:
        return self._sums.step(id, label, total(terms), "kN/m", BISHOP)

    def _arm(self, y: Expression) -> Expression:
        return (self._circle.y - y) / self._circle.R

    def _slice(self, at: int) -> dict[str, Value]:
        section, slices, part, stratum = self._section, self._slices, self._parts[at], self._strata[at]
        row: dict[str, Value] = {}
        measures = part.part("", detail="full")

        def measure(name: str, label: str, number: float, unit: str = "m") -> Value:
            row[name] = self._measure(measures, name, f"Slice {at + 1}: {label}", number, unit)
            return row[name]

        b = measure("b", "width", slices.b[0, at])
        alpha = measure("alpha", "slope of its base", np.degrees(np.arcsin(slices.sin[0, at])), "deg")
        stress = total(
            soil.gamma * measure(f"h_{index}", f"height of {soil.name}", height[0, at])
            for index, (soil, height) in enumerate(zip(section.strata, slices.heights, strict=True), 1)
            if height[0, at] > 0 or soil is stratum
        )
        if on_top := self._loads_on(at, measures):
            row["q"] = part.step("q", "Load and water on top of the slice", total(on_top), "kN/m", BISHOP)
        weight = stress * b + row["q"] if on_top else stress * b
        pressing: Expression
        pressing = row["W"] = W = part.step("W", f"Weight of slice {at + 1}", weight, "kN/m", BISHOP)
        pore_pressure = None
        if slices.head is not None and section.gamma_w is not None:
            pore_pressure = section.gamma_w * self._measure(
                measures, "h_w", "Head of water on its base", slices.head[0, at], "m"
            )
        elif stratum.r_u is not None:
            pore_pressure = stratum.r_u * stress
        if pore_pressure is not None:
            row["u"] = part.step("u", "Pore pressure on its base", pore_pressure, "kPa", BISHOP)
            pressing = maximum(W - row["u"] * b, 0)
        m = cos(alpha) + sin(alpha) * tan(stratum.phi) / self._trial
        row["m_alpha"] = part.step("m_alpha", "Bishop's divisor", m, "", BISHOP)
        strength = pressing * tan(stratum.phi) if stratum.c is None else stratum.c * b + pressing * tan(stratum.phi)
        row["S"] = part.step("S", "Resisting force", strength / row["m_alpha"], "kN/m", BISHOP, symbol=f"S_{at + 1}")
        driving = W * sin(alpha)
        if section.k_h is not None:
            self._pushes[at].append(section.k_h * stress * b)
            driving += self._pushes[at][-1] * self._arm(
                measure("y_g", "level of its centre of weight", slices.centroid()[0, at])
            )
        row["D"] = part.step("D", "Driving force", driving, "kN/m", BISHOP, symbol=f"D_{at + 1}")
        return row

    def _loads_on(self, at: int, part: Sheet) -> list[Expression]:
        section, slices, terms = self._section, self._slices, []
        if slices.pond is not None and section.gamma_w is not None and slices.pond[0, at] > 0:
            terms.append(
                section.gamma_w
                * self._measure(part, "A_w", "Area of water on it", slices.pond[0, at] * slices.b[0, at], "m2")
            )
        for index, (load, solved) in enumerate(zip(section.loads, slices.model.loads, strict=True), 1):
            share = load_on(slices.edges[:1], solved)[0, at]
            if share > 0 and load.pressure is not None and not (load.live and slices.sin[0, at] <= 0):
                terms.append(
                    load.pressure
                    * self._measure(
                        part, f"b_q{index}", f"{load.name}: width on the slice", share * (load.end - load.start), "m"
                    )
                )
            if share > 0 and (load.vertical is not None or load.horizontal is not None):
                part_of = self._measure(part, f"k_q{index}", f"{load.name}: share on the slice", share, "")
                if load.vertical is not None and not (load.live and slices.sin[0, at] <= 0):
                    terms.append(load.vertical * part_of)
                if load.horizontal is not None:
                    self._pushes[at].append(load.horizontal * part_of)
        return terms

    def _end_water(self, part: Sheet) -> None:
        gamma_w, (depths, signs, levels) = self._section.gamma_w, self._slices.end_thrusts()
        for at, side in ((0, "left"), (-1, "right")):
            if gamma_w is not None and depths[0, at] > 1e-6:
                depth = self._measure(part, f"z_{side}", f"Depth of water against the {side} end", depths[0, at], "m")
                level = self._measure(part, f"y_{side}", "Level of its thrust", levels[0, at], "m")
                thrust = gamma_w * depth**2 / 2 if signs[0, at] > 0 else -(gamma_w * depth**2 / 2)
                self._pushes[at].append(thrust)
                self._driving.append(
                    part.step(f"D_{side}", "Its driving force", thrust * self._arm(level), "kN/m", BISHOP)
                )

    def _horizontal_loads(self, part: Sheet) -> None:
        for index, (load, solved) in enumerate(zip(self._section.loads, self._slices.model.loads, strict=True), 1):
            if load.horizontal is not None and (share := self._slices.load_share(solved)[0]) > 0:
                part_of = self._measure(part, f"k_H{index}", f"{load.name}: share on the sliding mass", share, "")
                level = self._measure(part, f"y_H{index}", f"{load.name}: level", load.y, "m")
                force = load.horizontal * part_of * self._arm(level)
                self._driving.append(part.step(f"D_H{index}", f"{load.name}: driving force", force, "kN/m", BISHOP))

    def _layers(self, part: Sheet) -> Value | None:
        slices, rows, moments = self._slices, list[list[Cell]](), []
        cut = [(at, layer) for at, layer in enumerate(self._section.layers) if slices.anchored[0, at] > 0]
        for at, layer in reversed(cut):
            working = part.part("", f"layer.{at + 1}", detail="full" if rows else "summary")
            measures = working.part("", detail="full")
            y = self._measure(measures, "y", f"Level of {layer.name}", layer.y, "m")
            L_e = self._measure(measures, "L_e", "Its length behind the circle", slices.anchored[0, at], "m")
            cover = (
                self._measure(measures, "z", "Its mean cover there", slices.cover[0, at], "m")
                if layer.bond_per_depth is not None
                else None
            )
            T = working.step(
                "T", f"Force in {layer.name}", _force(layer, L_e, cover), "kN/m", BISHOP, symbol=f"T_{at + 1}"
            )
            moments.append(
                working.step(
                    "M",
                    "Its moment about the centre, over the radius",
                    T * self._arm(y),
                    "kN/m",
                    BISHOP,
                    symbol=f"M_{at + 1}",
                )
            )
            self._holds[spencer.cut_slices(slices)[at]].append(T)
            rows.append([layer.name, y, L_e, *([] if cover is None else [cover]), layer.strength, T, moments[-1]])
        if not moments:
            return None
        holding = self._sum("sum_M", "Sum of the layers' moments over the radius", moments)
        names = ["y", "L_e", *["z"] * (len(rows[0]) - 6), "T_D", "T", "M"]
        blanks: list[Cell] = [""] * (len(names) - 1)
        columns = [Column("Cut", width=2), *(Column("", name, 3 if name == "y" else 2) for name in names)]
        part.table("Forces in the layers that the circle cuts", columns, [*rows, ["Sum", *blanks, holding]])
        return holding


def _force(layer: Layer, L_e: Value, cover: Value | None) -> Expression:
    bond = layer.bond if layer.bond_per_depth is None or cover is None else layer.bond_per_depth * cover
    if bond is None:
        return layer.strength
    pullout = bond * (L_e if layer.slack is None else maximum(L_e - layer.slack, 0))
    return minimum(layer.strength, pullout if layer.anchor is None else pullout + layer.anchor)
