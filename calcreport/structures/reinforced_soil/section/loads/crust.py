"""The road crust: at the face, where it is part of the wall's height, or raised on the fill above the wall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.codes.additions import RAISED_CRUST
from calcreport.codes.cases import factored
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, total
from calcreport.engine.quantities import Quantity, metres
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.component import Component, Crest
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.level import Ground
from calcreport.structures.reinforced_soil.section.inputs import optional
from calcreport.structures.reinforced_soil.section.pen import Pen
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake


@dataclass(frozen=True)
class Crust(Component):
    """At the face."""

    gamma: Value
    t_c: Value

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        return () if crest.shield else [self.gamma * self.t_c], ()


@dataclass(frozen=True)
class RaisedCrust(Component):
    """Beyond the crest of a slope. Its weight is in the dead surcharge."""

    ground: Ground
    crest: Value
    t: Value
    #: Its own pressure.
    q: Value

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        stress = total(back.surcharges) - factored(body.case.lateral, self.q / 2)
        yield Force(
            "P_c", "Earth pressure within the crust", back.K * stress * self.t, back.h + self.t / 2, RAISED_CRUST
        )

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        assert earthquake.increment is not None
        h = self.ground.raised(body.h, body.L)
        inertia = earthquake.A_m * self._weight_within(body.L)
        yield Force("P_ic", "Inertia of the crust over the block", inertia, h + self.t / 2, RAISED_CRUST)
        thrust = earthquake.increment * self.q * h / (1 if earthquake.whole_block else 2)
        yield Force("P_ec", "Dynamic thrust from the crust behind it", thrust, 0.6 * h, RAISED_CRUST)

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        if not with_loads:
            yield self._weight_within(x)

    def in_slip_model(self, frame: Frame) -> None:
        """As ground, with the slope carried on through it."""
        frame.rests_on(self.t)

    def make_room(self, pen: Pen) -> None:
        pen.stacked += self.t.value

    def _weight_within(self, x: Expression) -> Expression:
        return self.q * maximum(x - self.crest, 0)


def enter_crust(part: Sheet, wall: schema.Wall, rise: Value | None) -> tuple[Value | None, Value | None]:
    """Its thickness at the face, and on the fill above the wall. `rise` is that of a slope that levels off."""
    t_c = optional(part, "wall.t_c", "Thickness of the road crust", wall.loads.crust_thickness, "m")
    if t_c is None or (rise is None and not wall.loads.bridge_seat) or not part.holds(t_c > 0):
        return t_c, None
    if wall.loads.bridge_seat or rise is None or part.holds(t_c <= rise):
        return None, t_c
    return part.step("wall.t_f", "Thickness of it that stands at the face", t_c - rise, "m", RAISED_CRUST), rise


def crust_in_height(wall: schema.Wall) -> Quantity | None:
    """For a section that takes this wall's height from outside."""
    crust = wall.loads.crust_thickness
    if crust is None or crust.value == wall.crust_at_face:
        return crust
    return metres(wall.crust_at_face) if wall.crust_at_face else None
