"""One circle worked through the graph by Bishop's method, so that a checker can redo its factor of safety."""

from dataclasses import dataclass

from calcreport.codes.irc_readings import BISHOP
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cos, maximum, sin, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.geotech.slope_stability.circular.circle_slices import CircleSlices
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.geotech.slope_stability.working import roles
from calcreport.geotech.slope_stability.working.slice_working import Slice, SliceWorking


@dataclass(frozen=True)
class Circle:
    x: Value
    y: Value
    R: Value


class CircleWorking:
    """Writes the slices, the layers' forces and the sums on `part`. `F` is Bishop's factor, worked back."""

    def __init__(self, part: Sheet, section: SlipSection, circle: Circle, slices: CircleSlices, F: Value) -> None:
        self._section, self._circle, self._slices, self._trial = section, circle, slices, F
        self.slices = SliceWorking(part, section, slices, list(vars(circle).values()), BISHOP)
        self._measure = self.slices.measure
        rows = [self._balance(one) for one in self.slices.each]
        self._sums = part.part("", detail="full")
        self._S = self._sum("sum_S", "Sum of the resisting forces", [row["S"] for row in rows])
        self._D = self._sum("sum_D", "Sum of the driving forces", [row["D"] for row in rows])
        resisting: Expression = self._S
        driving = total([self._D, *self._end_water(part), *self._horizontal_loads(part)])
        if (holding := self._layers(part)) is not None and section.active_reinforcement:
            driving -= holding
        elif holding is not None:
            resisting += holding
        self.F = part.step(
            "bishop.F_B", "Factor of safety, which gives back the one tried", resisting / driving, "", BISHOP
        )
        self.least_m = min(
            (row["m_alpha"] for row in rows if row["alpha"].value < 0), key=lambda m: m.value, default=None
        )

    def tabulate(self) -> None:
        self.slices.tabulate(("y_g", "m_alpha", "S", "D", "Z"), {"S": self._S, "D": self._D}, "from the left")

    def _sum(self, id: str, label: str, terms: list[Value]) -> Value:
        return self._sums.step(id, label, total(terms), "kN/m", BISHOP)

    def _arm(self, y: Expression) -> Expression:
        return (self._circle.y - y) / self._circle.R

    def _balance(self, one: Slice) -> dict[str, Value]:
        part, row, stratum = one.part, one.row, one.stratum
        b, alpha, W = row["b"], row["alpha"], row["W"]
        m = cos(alpha) + sin(alpha) * tan(stratum.phi) / self._trial
        row["m_alpha"] = part.step("m_alpha", "Bishop's divisor", m, "", BISHOP)
        pressing = maximum(W - row["u"] * b, 0) if "u" in row else W
        strength = pressing * tan(stratum.phi) if stratum.c is None else stratum.c * b + pressing * tan(stratum.phi)
        row["S"] = part.step(
            "S", "Resisting force", strength / row["m_alpha"], "kN/m", BISHOP, symbol=f"S_{one.number}"
        )
        driving = W * sin(alpha)
        if self._section.k_h is not None:
            inertia, label = one.pushes[-1], f"Slice {one.number}: level of its centre of weight"
            row["y_g"] = self._measure(one.quiet, "y_g", label, inertia.y)
            driving += inertia.size * self._arm(row["y_g"])
        row["D"] = part.step("D", "Driving force", driving, "kN/m", BISHOP, symbol=f"D_{one.number}")
        return row

    def _end_water(self, part: Sheet) -> list[Value]:
        gamma_w, (depths, signs, levels), forces = self._section.gamma_w, self._slices.end_thrusts(), []
        for at, side in ((0, "left"), (-1, "right")):
            if gamma_w is not None and depths[0, at] > 1e-6:
                depth = self._measure(part, f"z_{side}", f"Depth of water against the {side} end", depths[0, at])
                level = self._measure(part, f"y_{side}", "Level of its thrust", levels[0, at])
                thrust = gamma_w * depth**2 / 2 if signs[0, at] > 0 else -(gamma_w * depth**2 / 2)
                forces.append(part.step(f"D_{side}", "Its driving force", thrust * self._arm(level), "kN/m", BISHOP))
        return forces

    def _horizontal_loads(self, part: Sheet) -> list[Value]:
        forces = []
        for index, (load, solved) in enumerate(zip(self._section.loads, self._slices.model.loads, strict=True), 1):
            if load.horizontal is not None and (share := self._slices.load_share(solved)[0]) > 0:
                part_of = self._measure(part, f"k_H{index}", f"{load.name}: share on the sliding mass", share, "")
                level = self._measure(part, f"y_H{index}", f"{load.name}: level", load.y)
                force = load.horizontal * part_of * self._arm(level)
                forces.append(part.step(f"D_H{index}", f"{load.name}: driving force", force, "kN/m", BISHOP))
        return forces

    def _layers(self, part: Sheet) -> Value | None:
        rows, moments = list[list[Cell]](), []
        for number, working, values in self.slices.cut_layers(part, "circle"):
            layer, label = self._section.layers[number - 1], "Its moment about the centre, over the radius"
            y = self._measure(working.part("", detail="full"), "y", f"Level of {layer.name}", layer.y)
            moments.append(working.step("M", label, values[-1] * self._arm(y), "kN/m", BISHOP, symbol=f"M_{number}"))
            rows.append([layer.name, y, *values, moments[-1]])
        if not moments:
            return None
        holding = self._sum("sum_M", "Sum of the layers' moments over the radius", moments)
        names = ["y", "L_e", *["z"] * (len(rows[0]) - 6), "T_D", "T", "M"]
        blanks: list[Cell] = [""] * (len(names) - 1)
        columns = [Column("Cut", width=2), *(Column("", name, 3 if name == "y" else 2) for name in names)]
        part.table(
            "Forces in the layers that the circle cuts",
            columns,
            [*rows, ["Sum", *blanks, holding]],
            role=roles.CUT_LAYERS,
        )
        return holding
