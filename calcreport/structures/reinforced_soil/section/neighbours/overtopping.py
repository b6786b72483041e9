"""Water that stands above the top of a tier, behind the wall above it."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.codes.cases import Case, factored
from calcreport.codes.irc_readings import OVERTOPPED
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import minimum
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Component, LayerPoint, Stress, Wedge
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role


@dataclass(frozen=True)
class Overtopping(Component):
    gamma_w: Value
    #: The depths over the top, in front and in the fill.
    t_o: Value
    t_w: Value
    #: The height of fill between the top and the foot of the wall above.
    lift: Value | None

    def weights(self, body: Body) -> Iterator[Force]:
        if self.lift is not None:
            uplift = -(self.gamma_w * minimum(self.t_w, self.lift) * body.L)
            label = "Buoyancy of the fill over the block"
            yield Force("V_b", label, uplift, body.L / 2, OVERTOPPED, Role.OWN_TERM, body.case.dead)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        label = "Water pressure from the levels above the top"
        yield Force("P_wt", label, self._pressure(body.case) * body.h, body.h / 2, OVERTOPPED)

    def at_layer(self, point: LayerPoint) -> Stress:
        def tension(part: Sheet, case: Case | None, K: Value, S_v: Value) -> Value:
            return part.step(
                "T_wt", "Tension from the levels above the top", self._pressure(case) * S_v, "kN/m", OVERTOPPED
            )

        return Stress(tension=tension)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        assert wedge.heads
        yield self._pressure(wedge.case) * wedge.heads.h_w

    def _pressure(self, case: Case | None) -> Expression:
        return factored(case.lateral if case else None, self.gamma_w * (self.t_w - self.t_o))
