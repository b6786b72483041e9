"""Wedge stability at the pad and at each layer."""

from calcreport.codes import irc_readings as readings
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cot, maximum, minimum, tan, total
from calcreport.engine.search import greatest
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.walls.cases import Case, factored, factored_loads
from calcreport.walls.internal import LayerChecks
from calcreport.walls.layers import Level
from calcreport.walls.model import Wall
from calcreport.walls.zones import level_width, wedge_top, wedge_weight

_CLAUSE = readings.WEDGE


def check_wedges(chapter: Sheet, wall: Wall, checked: dict[str, list[LayerChecks]]) -> None:
    """`checked` holds the checks of every layer, by the name of each case."""
    overview, cases = chapter.part("All wedges"), wall.basis.static
    levels: list[Level | None] = [None, *(one.level for one in checked[cases[0].name])]
    wedges = [[_Wedge(chapter, wall, case, level, checked[case.name]) for case in cases] for level in levels]
    columns = [Column("Toe at", width=1.2)]
    for case in cases:
        title = f"{case.name.capitalize()}:"
        columns += [Column(title, symbol, 2) for symbol in ("theta", "V", "T_W", "R_W")] + [
            Column(f"{title} Wedge", width=1.2)
        ]
    rows = [[row[0].place, *(cell for wedge in row for cell in wedge.cells)] for row in reversed(wedges)]
    overview.table("The wedge that needs most force at each level, and the utilisation of its layers", columns, rows)
    worst = governing(wedge.check for row in wedges for wedge in row)
    next(wedge for row in wedges for wedge in row if wedge.check is worst).part.detail = "standard"


class _Wedge:
    def __init__(self, chapter: Sheet, wall: Wall, case: Case, level: Level | None, layers: list[LayerChecks]) -> None:
        self.wall, self.case, self.level = wall, case, level
        self.h, self.heads = (level.h, level.heads) if level else (wall.H, wall.site.flood)
        self.place = level.name if level else "the pad"
        prefix = f"layer.{level.layer.number}.{case.name}" if level else f"internal.{case.name}"
        self.part = part = chapter.part(f"Wedge from {self.place}, {case.title}", prefix, detail="full")
        theta = self._critical_angle()
        x = part.step("wedge.x", "Width of the wedge at the surface", wedge_top(wall, self.h, theta), "m", _CLAUSE)
        V = part.step("wedge.V", "Vertical load on the wedge", self._vertical(theta, x), "kN/m", _CLAUSE)
        pushes = self._horizontal(x)
        F = [part.step("wedge.F", "Horizontal load on the wedge", total(pushes), "kN/m", _CLAUSE)] if pushes else []
        T = part.step(
            "wedge.T", "Force needed to hold it", self._needed(theta, V, list(F)), "kN/m", _CLAUSE, symbol="T_W"
        )
        R = self._resistance(theta, layers[level.layer.number - 1 :] if level else layers)
        self.check: Check = part.check(
            "wedge",
            f"Wedge from {self.place}, {case.title}",
            T <= R,
            _CLAUSE,
            group="Wedge stability",
            subject="the wedge is {} stable",
        )
        self.cells: list[Cell] = [theta, V, T, R, self.check]

    def _critical_angle(self) -> Value:
        given, fill = self.wall.given, self.wall.site.backfill
        omega = given.facing.steep_omega
        low = max(given.reinforced.phi.value / 2, fill.beta.value + 1 if fill else 0)
        high = 89.9 - (0 if omega is None else omega.value)

        def needed(theta: Expression) -> Expression:
            x = wedge_top(self.wall, self.h, theta)
            return self._needed(theta, self._vertical(theta, x), self._horizontal(x))

        angle, sources = greatest(needed, low, high, "deg")
        method = f"trying planes from {low:g}° to {high:g}° for the greatest force"
        return self.part.found(
            "wedge.theta",
            "Angle of the plane to the horizontal",
            round(angle, 2),
            "deg",
            _CLAUSE,
            method=method,
            inputs=sources,
        )

    def _needed(self, theta: Expression, V: Expression, pushes: list[Expression]) -> Expression:
        return total([V * tan(theta - self.wall.given.reinforced.phi), *pushes])

    def _vertical(self, theta: Expression, x: Expression) -> Expression:
        wall, case, site = self.wall, self.case, self.wall.site
        weight = wedge_weight(wall, self.h, theta, x)
        if self.heads:
            weight -= self.heads.gamma_w * self.heads.h_w * level_width(wall, self.heads.h_w, theta) / 2
        terms = [factored(case.dead, weight)]
        if surcharges := factored_loads((case.dead, wall.loads.q_d), (case.traffic_on, wall.loads.q_l)):
            terms.append(total(surcharges) * (x if site.crest is None else maximum(x - site.crest, 0)))
        terms += [strip.pressing(case) * strip.share_within(x) for strip in wall.loads.strips]
        if site.upper:
            terms.append(site.upper.pressure(case.dead, case.traffic_on) * site.upper.covered(x))
        return total(terms)

    def _horizontal(self, x: Expression) -> list[Expression]:
        wall, case, heads = self.wall, self.case, self.heads
        terms = [
            factored(case.lateral, strip.F_L * strip.share_within(x))
            for strip in wall.loads.strips
            if strip.F_L is not None
        ]
        if wall.site.upper:
            terms.append(wall.site.upper.share_on(x) * wall.site.upper.thrust(case))
        if heads:
            terms.append(factored(case.lateral, heads.gamma_w * (heads.h_w**2 - heads.h_o**2) / 2))
        return terms

    def _resistance(self, theta: Value, layers: list[LayerChecks]) -> Value:
        omega, case = self.wall.given.facing.omega, self.case
        slope = cot(theta) if omega is None else cot(theta) - tan(omega)
        m = self.part.step("wedge.m", "Width of the wedge for each metre of height", slope, "", _CLAUSE)
        # The highest layer shows the formula; the others are in the table, and worked in a full report.
        others = self.part.part("", detail="full")
        rows: list[list[Cell]] = []
        shares: list[Value] = []
        for one in reversed(layers):
            layer = one.level.layer
            length: Expression = layer.L
            if one.level is not self.level:
                length = maximum(layer.L - (layer.E - self.level.layer.E if self.level else layer.E) * m, 0)
            held = minimum(
                case.of(layer.product).reduced("rupture", one.level.T_D), case.reduced("pullout", one.grip.over(length))
            )
            shares.append(
                (others if shares else self.part).step(
                    f"wedge.R_{layer.number}", f"Share of layer {layer.number}", held, "kN/m", _CLAUSE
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
            self.part.table("Each layer's share, by the same formula", columns, rows)
        return self.part.step("wedge.R", "Resistance of all the layers", total(shares), "kN/m", _CLAUSE, symbol="R_W")
