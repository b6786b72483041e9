"""Wedge stability at the pad and at each layer."""

from collections.abc import Sequence

import numpy as np

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import WORST_WEDGE
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Expression, Value, recompute, with_margin
from calcreport.engine.functions import cot, maximum, minimum, tan, total
from calcreport.engine.operations import Array
from calcreport.engine.search import critical_angle, highest
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.component import Wedge
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall

_CLAUSE = readings.WEDGE
_ANGLE = "Angle of the plane to the horizontal"


def check_wedges(chapter: Sheet, wall: Wall, checked: dict[str, list[LayerChecks]], toes: int = 0) -> None:
    """`checked` holds the checks of every layer, by the name of each case. With `toes`, only so many from the top."""
    overview, cases = chapter.part("All wedges"), [case for case in wall.basis.static if not case.is_repeat]
    levels: list[Level | None] = [None, *(one.level for one in checked[cases[0].name])]
    wedges = [[_Wedge(chapter, wall, case, level, checked[case.name]) for case in cases] for level in levels[-toes:]]
    columns = [Column("Toe at", width=1.2)]
    for case in cases:
        title = f"{case.name.capitalize()}:"
        columns += [Column(title, symbol, 2) for symbol in ("theta", "V", "T_W", "R_W")] + [
            Column(f"{title} Wedge", width=1.2)
        ]
    rows = [[row[0].place, *(cell for wedge in row for cell in wedge.cells)] for row in reversed(wedges)]
    overview.table(
        "The wedge that needs most force at each level, and the utilisation of its layers",
        columns,
        rows,
        role=roles.WEDGES,
    )
    flatter = chapter.part("The worst wedge on any plane")
    every = [_worst_of(flatter, like, checked[like[0].case.name]) for like in zip(*wedges, strict=True)]
    rows = [[wedge.case.heading, wedge.place, *wedge.cells] for wedge in every]
    heads = [Column("Case", width=1.6), *columns[:1], *(Column("", name, 2) for name in ("theta", "V", "T_W", "R_W"))]
    flatter.table(
        "The wedge whose layers are used most", [*heads, Column("Wedge", width=1.2)], rows, role=roles.WORST_WEDGES
    )
    every += [wedge for row in wedges for wedge in row]
    worst = governing(wedge.check for wedge in every)
    next(wedge for wedge in every if wedge.check is worst).part.detail = "standard"


def _worst_of(chapter: Sheet, wedges: "Sequence[_Wedge]", layers: list[LayerChecks]) -> "_Wedge":
    """Of one case, over every toe and every plane."""
    planes = [(*wedge.worst_plane(), wedge) for wedge in wedges]
    _, angle, wedge = max(planes, key=lambda plane: plane[0])
    # Rounding an angle moves it off its peak, so only the peaks that are near the highest need working again.
    reached = float(wedge.used(np.array(angle)))
    close = [(angle, wedge) for peak, angle, wedge in planes if not 1.02 * peak < reached]
    angle, wedge = max(close or [(angle, wedge)], key=lambda plane: round(float(plane[1].used(np.array(plane[0]))), 9))
    return _Wedge(chapter, wedge.wall, wedge.case, wedge.level, layers, (angle, [one.check for one in wedges]))


class _Wedge:
    """On the plane that needs most force; or, with `worst`, on the plane found by trying those checks."""

    def __init__(
        self,
        chapter: Sheet,
        wall: Wall,
        case: Case,
        level: Level | None,
        layers: list[LayerChecks],
        worst: tuple[float, list[Check]] | None = None,
    ) -> None:
        self.wall, self.case, self.level = wall, case, level
        self.h, self.heads = (level.h, level.heads) if level else (wall.H, wall.section.water.heads)
        self.place = level.name if level else "the pad"
        prefix = f"layer.{level.layer.number}.{case.name}" if level and not worst else f"internal.{case.name}"
        id, title = ("worst_wedge", "Worst wedge,") if worst else ("wedge", "Wedge")
        title = f"{title} from {self.place}, {case.title}"
        self.part = chapter.part(title, prefix, detail="full")
        self._working = part = self.part.part("", id)
        self.theta = theta = self._found_angle(*worst) if worst else self._critical_angle()
        if worst and level:
            part.step("E", "Level of its toe", level.layer.E, "m", _CLAUSE, symbol="E_W")
        x = part.step(
            "x", "Width of the wedge at the surface", wall.section.ground.wedge_top(self.h, theta), "m", _CLAUSE
        )
        V = part.step("V", "Vertical load on the wedge", self._vertical(theta, x), "kN/m", _CLAUSE)
        pushes = self._horizontal(x)
        F = [part.step("F", "Horizontal load on the wedge", total(pushes), "kN/m", _CLAUSE)] if pushes else []
        T = part.step("T", "Force needed to hold it", self._needed(theta, V, list(F)), "kN/m", _CLAUSE, symbol="T_W")
        R = self._resistance(
            theta, [one for one in layers if not level or one.level.layer.number >= level.layer.number]
        )
        self._T, self._R = T, R
        self.check: Check = self.part.check(
            id,
            title,
            with_margin(T <= R, T, R),
            WORST_WEDGE if worst else _CLAUSE,
            group="Wedge stability",
            subject="the wedge is {} stable",
            kind=Kind.WEDGE,
        )
        self.cells: list[Cell] = [theta, V, T, R, self.check]

    def worst_plane(self) -> tuple[float, float]:
        """The greatest utilisation on any plane from this toe, and that plane's angle as it is printed."""
        angle, peak = highest(self.used, *self._range())
        return float(peak), round(float(angle), 2)

    def used(self, angles: Array) -> Array:
        arrays = recompute([self._T, self._R], {self.theta.id: angles}, strict=False)
        T, R = arrays[self._T.id], arrays[self._R.id]
        return np.asarray(np.where(T > 0, T / np.maximum(R, 1e-9), 0))

    def _range(self) -> tuple[float, float]:
        given, slope = self.wall.given, self.wall.section.ground.angle
        omega = given.facing.steep_omega
        low = max(given.reinforced.phi.value / 2, slope + 1)
        return low, 89.9 - (0 if omega is None else omega.value)

    def _critical_angle(self) -> Value:
        def needed(theta: Expression) -> Expression:
            x = self.wall.section.ground.wedge_top(self.h, theta)
            return self._needed(theta, self._vertical(theta, x), self._horizontal(x))

        return critical_angle(self._working, "theta", _ANGLE, needed, self._range(), _CLAUSE)

    def _found_angle(self, angle: float, tried: list[Check]) -> Value:
        (low, high), sources = self._range(), [value for check in tried for value in check.inputs]
        method = f"trying planes from {low:g}° to {high:g}° from every level, for the greatest utilisation"
        return self._working.found("theta", _ANGLE, angle, "deg", WORST_WEDGE, method=method, inputs=sources)

    def _needed(self, theta: Expression, V: Expression, pushes: list[Expression]) -> Expression:
        return total([V * tan(theta - self.wall.given.reinforced.phi), *pushes])

    def _vertical(self, theta: Expression, x: Expression) -> Expression:
        section, wedge = self.wall.section, Wedge(self.case, x, self.heads)
        weight = section.ground.wedge_weight(self.h, theta, x)
        if self.heads:
            weight -= self.heads.pore_pressure * section.given.facing.run(self.heads.h_w, theta) / 2
        return total(
            [factored(self.case.dead, weight), *(load for one in section.placed for load in one.on_wedge(wedge))]
        )

    def _horizontal(self, x: Expression) -> list[Expression]:
        wedge = Wedge(self.case, x, self.heads)
        return [push for one in self.wall.section.placed for push in one.against_wedge(wedge)]

    def _resistance(self, theta: Value, layers: list[LayerChecks]) -> Value:
        omega, case = self.wall.given.facing.omega, self.case
        slope = cot(theta) if omega is None else cot(theta) - tan(omega)
        m = self._working.step("m", "Width of the wedge for each metre of height", slope, "", _CLAUSE)
        # The highest layer shows the formula; the others are in the table, and worked in a full report.
        others = self._working.part("", detail="full")
        rows: list[list[Cell]] = []
        shares: list[Value] = []
        for one in reversed(layers):
            layer = one.level.layer
            length: Expression = layer.L
            if one.level is not self.level:
                length = maximum(layer.L - (layer.E - self.level.layer.E if self.level else layer.E) * m, 0)
            held = minimum(
                case.of(layer.product).reduced("rupture", one.level.T_D),
                case.reduced("pullout", one.grip.behind_a_plane(length)),
            )
            shares.append(
                (others if shares else self._working).step(
                    f"R_{layer.number}", f"Share of layer {layer.number}", held, "kN/m", _CLAUSE
                )
            )
            rows.append([f"{layer.number}", layer.E, layer.L, one.level.T_D, one.grip.p_r, shares[-1]])
        if len(layers) > 1:
            columns = [
                Column("Layer"),
                Column("", "E", 3),
                Column("", "L", 3),
                *(Column("", name, 2) for name in ("T_D", "p_r", "R")),
            ]
            self._working.table("Each layer's share, by the same formula", columns, rows, role=roles.WEDGE_SHARES)
        return self._working.step("R", "Resistance of all the layers", total(shares), "kN/m", _CLAUSE, symbol="R_W")
