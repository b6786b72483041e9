"""What the ramp puts on a closing wall besides the road's own loads: the side walls' barriers, and a rising road."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calcreport.codes.additions import OURS
from calcreport.codes.cases import factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import SlipLoad
from calcreport.structures.reinforced_soil.section.component import Component, LayerPoint, Stress
from calcreport.structures.reinforced_soil.section.forces import Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.loads.setting import Setting
from calcreport.structures.reinforced_soil.section.loads.surcharges import Surcharges
from calcreport.structures.reinforced_soil.section.pen import Pen, equals

_CLAUSE = OURS.at("loads on a closing wall").interpreted(
    "The barriers and other strip loads of the side walls run along the road, so they stand on a closing wall only "
    "near its corners. Their greatest pressure is applied over the whole of its top and behind it, together with the "
    "weight of any fill by which the road rises behind it. The middle of the wall does not have this load, so it is "
    "never counted against sliding, overturning or pull-out. An impact on those barriers acts across the road, and "
    "is carried by the side walls."
)
_NAME = "Load from the ramp"


@dataclass(frozen=True)
class CornerLoad(Surcharges):
    def weights(self, body: Body) -> Iterator[Force]:
        for id, kind, pressure, factor in (
            ("V_k", "Permanent", self.q_d, body.case.on_top),
            ("V_kl", "Live", self.q_l, body.case.traffic_on),
        ):
            if pressure is not None:
                label = f"{kind} load from the ramp, on the block"
                yield Force(id, label, pressure * body.L, body.L / 2, _CLAUSE, Role.UNSURE, factor)

    def at_layer(self, point: LayerPoint) -> Stress:
        return replace(super().at_layer(point), holding=())

    def holding_within(self, x: Expression) -> list[Expression]:
        return []

    def in_slip_model(self, frame: Frame) -> None:
        for name, pressure, live in ((_NAME, self.q_d, False), (f"{_NAME}, live", self.q_l, True)):
            if pressure is not None:
                frame.loads.append(SlipLoad(name, frame.x, frame.end, pressure=frame.own(pressure), live=live))

    def draw(self, pen: Pen) -> None:
        for load in (one for one in (self.q_d, self.q_l) if one is not None):
            at = pen.face, pen.surface(0) + pen.stacked + 0.7 * pen.row
            pen.drawing.text(at, equals(load, " kPa"), "end", symbol=load.symbol, shift=(-2, 0))
            pen.arrows(0, pen.back - pen.face)

    def state_limits(self, part: Sheet) -> None:
        pass


def enter(setting: Setting) -> list[Component]:
    part, given = setting.part, setting.ground.given
    if (closing := given.typed.cover.closing) is None:
        return []

    def entered(symbol: str, label: str, size: float, unit: str) -> Value | None:
        return part.input(f"closing.{symbol}", label, size, _CLAUSE, unit=unit) if size else None

    q_b = entered("q_b", "Barriers and other strip loads of the side walls", closing.dead, "kPa")
    q_kl = entered("q_kl", "Live strip loads of the side walls", closing.live, "kPa")
    y_k = entered("y_k", "Rise of the road behind the closing wall", closing.rise, "m")
    terms = factored_loads((None, q_b), (None, None if y_k is None else given.reinforced.gamma * y_k))
    q_k = q_b if y_k is None else part.step("closing.q_k", "Permanent load from the ramp", total(terms), "kPa", _CLAUSE)
    return [] if q_k is None and q_kl is None else [CornerLoad(q_kl, q_k, setting.ground)]
