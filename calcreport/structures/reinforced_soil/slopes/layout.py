"""The checks of a given layout: each layer, and the two-part wedge's factor of safety."""

from collections.abc import Callable
from itertools import pairwise

from calcreport.codes import lectures
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Expression, Value, with_margin
from calcreport.engine.functions import cot, maximum, minimum, tan, total
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.slopes.design import PULLOUT_SAFETY, Need, sources_of
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody, SlopeInputs, SlopeLayer
from calcreport.structures.reinforced_soil.slopes.two_part import Mechanism, Trial, Wedges, enter_mechanism

_LEAST_F, _GREATEST_F = 0.2, 10.0


class LayoutChecks:
    """One load case. Under earthquake `relief` scales the factors of safety, and `reduction` the pull-out."""

    def __init__(
        self,
        given: SlopeInputs,
        body: SlopeBody,
        need: Need,
        title: str,
        relief: float = 1,
        reduction: Value | None = None,
    ) -> None:
        self.given, self.body, self.need, self.title = given, body, need, title
        self.relief, self.reduction = relief, reduction

    def layers(self, part: Sheet, case: str) -> None:
        given, body, clause = self.given, self.body, lectures.SPACING
        table, rows, workings = part.part(""), list[list[Cell]](), dict[Check, Sheet]()
        for layer in reversed(given.layers):
            name = f"layer {layer.number}"
            working = part.part(name.capitalize(), f"layer.{layer.number}.{case}", detail="full")
            S_v = working.step("S_v", "Height of slope that it carries", self._tributary(layer), "m", clause)
            stress = body.gamma * (body.H - layer.E) if body.q is None else body.gamma * (body.H - layer.E) + body.q
            T = working.step("T", "Tension", self.need.K * stress * S_v, "kN/m", clause)
            rupture = working.check(
                "rupture",
                f"Rupture of {name}, {self.title}",
                with_margin(T <= layer.grade.T_D, T, layer.grade.T_D),
                clause,
                group=f"Rupture of a slope's layer, {self.title}",
                subject="the layer is {} safe against rupture",
                kind=Kind.RUPTURE,
                role=roles.RUPTURE,
            )
            L_e, z, resistance = self._pullout(working, self.need.wedges, layer)
            P_r = working.step(
                "P_r",
                "Resistance to pull-out",
                resistance,
                "kN/m",
                lectures.SLOPE_PULLOUT,
                requires=L_e > 0,
                otherwise="the layer ends inside the wedges, so it has no anchorage",
            )
            pullout = working.check(
                "pullout",
                f"Pull-out of {name}, {self.title}",
                with_margin(PULLOUT_SAFETY * self.relief * T <= P_r, T, P_r, PULLOUT_SAFETY * self.relief),
                lectures.SLOPE_PULLOUT,
                group=f"Pull-out of a slope's layer, {self.title}",
                subject="the layer is {} safe against pull-out",
                kind=Kind.PULLOUT,
                role=roles.PULLOUT,
            )
            workings |= {rupture: working, pullout: working}
            rows.append(
                [
                    f"{layer.number}",
                    layer.grade.product.name,
                    layer.E,
                    layer.L,
                    S_v,
                    T,
                    layer.grade.T_D,
                    rupture,
                    L_e,
                    z,
                    P_r,
                    pullout,
                ]
            )
        for checks in (list(workings)[0::2], list(workings)[1::2]):
            workings[governing(checks)].detail = "standard"
        columns = [
            Column("Layer", width=0.7),
            Column("Product", width=1.3),
            *(Column("", name, 2) for name in ("E", "L", "S_v", "T", "T_D")),
            Column("Rupture"),
        ]
        table.table(
            f"Each layer, {self.title}",
            [*columns, *(Column("", name, 2) for name in ("L_e", "z", "P_r")), Column("Pull-out")],
            rows,
            role=roles.LAYER_CHECKS,
        )

    def shortfall(self, part: Sheet) -> Callable[[float], tuple[float, Mechanism]]:
        """For a factor on the soil's strength: the most force that any mechanism lacks, and that mechanism."""
        body = self.body
        trial = Trial(part, body, lambda wedges: wedges.T - self.available(wedges.part, wedges)[0], with_factor=True)
        farthest = 1.2 * max(layer.L.value + layer.E.value * cot(body.beta).value for layer in self.given.layers)
        return lambda F: trial.greatest({"F": F}, farthest=farthest)

    def two_part_wedge(self, part: Sheet) -> Wedges:
        body, clause = self.body, lectures.LAYOUT_WEDGE
        worst = self.shortfall(part)
        factor = _root(lambda F: worst(F)[0])
        sources = [*sources_of(body), *(v for a in self.given.layers for v in (a.E, a.L, a.grade.T_D, a.grade.grip))]
        sources = list({value.id: value for value in sources}.values())
        method = (
            f"iteration from {_LEAST_F:g} to {_GREATEST_F:g}, until the worst mechanism just needs what the layers give"
        )
        F = part.found(
            "F", "Factor of safety on the soil's strength", factor, "", clause, method=method, inputs=sources
        )
        wedges = enter_mechanism(part, body, worst(factor)[1], [F, *sources], "the greatest shortfall of force", F)
        whole, rows = self.available(part, wedges)
        if rows:
            part.table(
                "Force that each layer gives",
                [Column("Layer"), *(Column("", name, 2) for name in ("L_e", "z", "T_D", "R"))],
                rows,
                role=roles.WEDGE_SHARES,
            )
        part.step("R", "Force that the layers give", whole, "kN/m", clause, symbol="sum_R")
        part.check(
            "stability",
            f"Two-part wedge, {self.title}",
            F >= 1,
            clause,
            subject="the layout is {} able to hold the wedges",
            kind=Kind.WEDGE,
        )
        return wedges

    def spacing(self, part: Sheet) -> None:
        given = self.given
        gaps = [
            given.layers[0].E,
            *(above.E - below.E for below, above in pairwise(given.layers)),
            given.H - given.layers[-1].E,
        ]
        part.check(
            "rules.spacing",
            "Greatest spacing in the slope",
            max(gaps, key=lambda gap: round(gap.value, 9)) <= given.widest,
            lectures.SPACING,
            kind=Kind.SPACING,
            role=DETAILING,
        )

    def available(self, part: Sheet, wedges: Wedges) -> tuple[Expression, list[list[Cell]]]:
        """A layer at the toe's own level is never cut."""
        shares, rows = list[Value](), list[list[Cell]]()
        for layer in reversed([layer for layer in self.given.layers if layer.E.value > 0]):
            working = part.part("", f"layer.{layer.number}", detail="full" if rows else "summary")
            L_e, z, resistance = self._pullout(working, wedges, layer)
            shares.append(
                working.step(
                    "R",
                    f"Force that layer {layer.number} gives",
                    minimum(layer.grade.T_D, resistance),
                    "kN/m",
                    lectures.LAYOUT_WEDGE,
                    symbol=f"R_{layer.number}",
                )
            )
            rows.append([f"{layer.number}", L_e, z, layer.grade.T_D, shares[-1]])
        return total(shares) if shares else 0 * wedges.T, rows

    def _pullout(self, part: Sheet, wedges: Wedges, layer: SlopeLayer) -> tuple[Value, Value, Expression]:
        body, clause = self.body, lectures.SLOPE_PULLOUT
        end = part.step("x_e", "Distance from the toe to its end", layer.E * cot(body.beta) + layer.L, "m", clause)
        L_e = part.step(
            "L_e", "Length behind the wedges", minimum(maximum(end - wedges.base_at(layer.E), 0), layer.L), "m", clause
        )
        cover = body.H - layer.E
        if body.beta.value < 90:
            front, back = (minimum(x * tan(body.beta), body.H) for x in (end - L_e, end))
            cover = maximum((front + back) / 2 - layer.E, 0)
        z = part.step("z", "Mean cover there", cover, "m", clause)
        resistance = layer.grade.grip * z * L_e
        return L_e, z, resistance if self.reduction is None else self.reduction * resistance

    def _tributary(self, layer: SlopeLayer) -> Expression:
        layers = self.given.layers
        top = (layer.E + layers[layer.number].E) / 2 if layer is not layers[-1] else self.given.H
        return top if layer is layers[0] else top - (layers[layer.number - 2].E + layer.E) / 2


def _root(shortfall: Callable[[float], float]) -> float:
    """Of a rising function, by false position with the Illinois rule; a limit of the range if it lies beyond."""
    low, high = _LEAST_F, _GREATEST_F
    at_low, at_high = shortfall(low), shortfall(high)
    if at_low >= 0 or at_high <= 0:
        return low if at_low >= 0 else high
    last = 0
    for _ in range(30):
        F = 1 / ((at_high / low - at_low / high) / (at_high - at_low))
        at_F = shortfall(F)
        if at_F > 0:
            high, at_high, at_low, last = F, at_F, at_low / (2 if last > 0 else 1), 1
        else:
            low, at_low, at_high, last = F, at_F, at_high / (2 if last < 0 else 1), -1
        if abs(at_F) < 1e-3 or high - low < 1e-5:
            break
    # Where the worst mechanism shrinks to nothing the function is flat and almost zero, and that is no root.
    if shortfall(0.999 * F) > 0 or shortfall(1.001 * F) <= 0:
        while high - low > 1e-5:
            F = (low + high) / 2
            low, high = (low, F) if shortfall(F) > 0 else (F, high)
    return F
