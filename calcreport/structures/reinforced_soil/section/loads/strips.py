"""A load on a strip along the wall: dead or live, on the block or behind it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import LIVE_STRIP, PASSING, RAISED_CRUST
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.geotech.elastic import f_b
from calcreport.geotech.slope_stability.slip_section import SlipLoad, number
from calcreport.structures.reinforced_soil.schema import loads as typed
from calcreport.structures.reinforced_soil.section.component import (
    Component,
    Crest,
    Footprint,
    InCase,
    LayerPoint,
    Stress,
    Wedge,
)
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Patch, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.loads import own_sliding
from calcreport.structures.reinforced_soil.section.loads.setting import Setting
from calcreport.structures.reinforced_soil.section.pen import Pen, equals
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake


@dataclass(frozen=True)
class Entry:
    """Writes the values of one footing, with its number in each id and symbol."""

    setting: Setting
    number: int
    name: str
    clause: Clause
    kind: str = "strip"

    @property
    def index(self) -> str:
        return f"{self.number}" if self.kind == "strip" else f"{self.kind}{self.number}"

    def input(self, symbol: str, label: str, quantity: Quantity, unit: str) -> Value:
        id, label = f"{self.kind}.{self.number}.{symbol}", f"{self.name}: {label}"
        return self.setting.part.input(id, label, quantity, self.clause, unit=unit, symbol=f"{symbol}_{self.index}")

    def step(
        self, symbol: str, label: str, formula: Expression, unit: str = "kN/m", clause: Clause | None = None
    ) -> Value:
        id, label = f"{self.kind}.{self.number}.{symbol}", f"{self.name}: {label}"
        return self.setting.part.step(id, label, formula, unit, clause or self.clause, symbol=f"{symbol}_{self.index}")

    def push(self, footing: typed.Footing) -> Value | None:
        return (
            self.input("F_L", "horizontal load", footing.horizontal_load, "kN/m") if footing.horizontal_load else None
        )

    def place(self, footing: typed.Footing, F: Value | None = None, is_live: bool = False) -> Footprint:
        setting, ground = self.setting, self.setting.ground
        b = self.input("b", "width", footing.width, "m")
        d = self.input("d", "back of the facing to its centre", footing.offset, "m")
        rear = self.step("x_r", "back of the facing to its rear edge", d + b / 2, "m")
        passes = not setting.part.holds(rear <= ground.given.shortest) or rear.value > setting.shortest
        rise = ground.height_at(maximum(d - b / 2, 0))
        y = (
            None
            if rise is None
            else self.step("y_s", "height of its front edge above the wall", rise, "m", RAISED_CRUST)
        )
        return Footprint(f"{self.kind}.{self.number}", self.index, self.name, b, d, rear, F, passes, y, is_live=is_live)


@dataclass(frozen=True)
class Strip(Component):
    """Its dead and live loads are for a metre of wall."""

    at: Footprint
    dead: Value | None
    live: Value | None = None
    #: What labels it in the drawing.
    Q: Value | None = None
    is_slab: bool = False
    #: The wall that it stands on and the basis, for its own sliding.
    on: Inputs | None = None
    basis: Basis | None = None

    def by_basis(self, sheet: Sheet, basis: Basis) -> Component:
        return replace(self, basis=basis)

    @property
    def footprint(self) -> Footprint | None:
        return self.at

    @property
    def slab(self) -> Value | None:
        return self.dead if self.is_slab else None

    def weights(self, body: Body) -> Iterator[Force]:
        at, case, role = self.at, body.case, Role.OWN_TERM
        arm = (at.front + at.rear_within(body.L)) / 2 if at.passes else at.d
        if self.dead is not None and not at.passes:
            yield Force("V_2", "Strip loads", self.dead, arm, role=role, factor=case.on_top)
        elif self.dead is not None:
            weight = at.on_block(self.dead, body.L)
            yield Force(
                f"V_2_{at.index}", f"{at.name}: its share on the block", weight, arm, PASSING, role, case.on_top
            )
        if self.live is not None:
            label, weight = f"{at.name}: live load on the block", at.on_block(self.live, body.L)
            yield Force(f"V_Q_{at.index}", label, weight, arm, LIVE_STRIP, role | Role.UNSURE, case.traffic_on)

    def patches(self, case: Case) -> Iterator[Patch]:
        if (at := self.at).passes:
            load = total(factored_loads((case.lateral, self.dead), (case.traffic_behind, self.live)))
            push = None if at.F is None else factored(case.on_push(case.lateral, at.is_live), at.F) / at.b
            yield Patch(at.front, at.rear, load / at.b, push)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        if (at := self.at).F is not None:
            size = factored(body.case.on_push(body.case.lateral, at.is_live), at.on_block(at.F, body.L))
            yield Force(f"P_L_{at.index}", f"{at.name}: horizontal load", size, self._top(body.h), irc.STRIP_SHEAR)

    def pressures_below(self, body: Body, x: Expression) -> list[Expression]:
        # It is put on that wall as a footing of its own.
        return []

    def at_layer(self, point: LayerPoint) -> Stress:
        if not point.primary:
            return Stress()
        at, part, z = self.at, point.part, self._depth(point.h)
        D_j = part.step(
            f"D_j_{at.index}", f"{at.name}: width over which it has spread", self._spread(point.h), "m", irc.TIE_BACK
        )
        k_s = k_b = None
        if at.passes:
            reach = minimum(maximum(1 - 2 * (at.front - point.L) / z, 0), 1)
            k_s = part.step(f"k_r_{at.index}", f"{at.name}: share that reaches the layer", reach, "", PASSING)
            even = at.passed(point.L) * at.share_within(point.L)
            k_b = part.step(f"k_b_{at.index}", f"{at.name}: share that presses as a surcharge", even, "", PASSING)

        def at_least_even(stress: Expression, case: Case | None, B: Expression) -> Expression:
            return stress if k_b is None else maximum(stress, k_b * self._pressing(case) / B)

        def spread_to(key: str, place: str, x: Expression | None) -> InCase:
            share = self._influence(part, key, place, x, z)
            return lambda case, B: at_least_even(self._pressing(case) / at.b * share, case, B)

        def spread(case: Case | None, B: Expression) -> Expression:
            return at_least_even(factored(k_s, self._pressing(case)) / D_j, case, B)

        holding = [] if k_b is None or self.dead is None else [k_b * self.dead / point.L]
        return Stress(holding, spread=spread, spread_to=spread_to)

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if not crest.reaches(self.at.front) or crest.shield is self.at:
            return (), ()
        dead, live = ([] if load is None else [load / self.at.b] for load in (self.dead, self.live))
        return dead, live

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._pressing(wedge.case) * self.at.share_within(wedge.x)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        if self.at.F is not None:
            yield factored(wedge.case.lateral, self.at.F * self.at.share_within(wedge.x))

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        if with_loads and self.dead is not None:
            yield self.dead * self.at.share_within(x)

    def in_slip_model(self, frame: Frame) -> None:
        at, rear = self.at, frame.x + self.at.rear.value
        front, (pushes, height) = max(rear - at.b.value, frame.x), self._pushes(frame)
        frame.rests_on(at.b, at.rear)
        if self.dead is not None or pushes:
            weight = None if self.dead is None else frame.own(self.dead)
            frame.loads.append(
                SlipLoad(at.name, front, rear, None, weight, total(pushes) if pushes else None, frame.y + height)
            )
        if self.live is not None:
            frame.loads.append(SlipLoad(f"{at.name}, live load", front, rear, vertical=frame.own(self.live), live=True))

    def make_room(self, pen: Pen) -> None:
        if not pen.crowded and self.at.front.value < 2.2 * pen.size:
            pen.back = max(pen.back, pen.face + min(self.at.rear.value, 2.5 * pen.size))

    def draw(self, pen: Pen) -> None:
        end = pen.back - pen.face
        front, rear = min(self.at.front.value, 0.95 * end), min(self.at.rear.value, end)
        self._draw_body(pen, front, rear)
        if self.at.F is not None:
            x, y = pen.face + front, pen.surface(front) + pen.stacked
            pen.drawing.arrow((x, y), (x - 2 * pen.row, y), "bold")

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> None:
        if self.at.F is not None and sheet.holds(self.at.F > 0):
            load = self.live if self.dead is None else self.dead
            assert self.on and self.basis and load is not None
            own_sliding.check_sliding(sheet, self.at, load, self.on, self.basis, earthquake)

    def state_limits(self, part: Sheet) -> None:
        part.assume(
            "A strip load is permanent unless it is called live. On the block, it adds nothing to pull-out.", irc.A5
        )
        if self.at.F is not None and self.at.F.value and "strip.stability" not in part.checks:
            reason = (
                "The height at which that load acts is not given. Confirm that it is below the greatest height that "
                "is calculated with the footing's sliding."
            )
            part.not_checked("strip.stability", "Tipping of a footing by its horizontal load", reason, irc.TIE_BACK)

    def _depth(self, h: Value) -> Expression:
        """Below the strip, of a level that is h below the top of the wall."""
        return h if self.at.y is None else h + self.at.y

    def _spread(self, h: Value) -> Expression:
        z = self._depth(h)
        return minimum(z + self.at.b, (z + self.at.b) / 2 + self.at.d)

    def _top(self, h: Value) -> Expression:
        """Where its horizontal load acts, above that level."""
        return self._depth(h)

    def _pushes(self, frame: Frame) -> tuple[list[Expression], float]:
        """In a slip model, with their height above the top of the wall."""
        return [] if self.at.F is None else [frame.own(self.at.F)], number(self.at.y)

    def _draw_body(self, pen: Pen, front: float, rear: float) -> None:
        assert self.Q is not None
        text = (
            f"{equals(self.Q, f' {self.Q._unit.working_text}')}, {self.at.name}{', live' if self.dead is None else ''}"
        )
        if rear < self.at.rear.value:
            text += f", from {self.at.front.value:.4g} to {self.at.rear.value:.4g} m"
        y = pen.surface(rear) + pen.stacked + pen.row / 2
        if rear > 0.75 * (pen.back - pen.face):
            pen.drawing.text((pen.face + front, y), text, "end", symbol=self.Q.symbol, shift=(-2, 0))
        else:
            pen.drawing.text((pen.face + rear, y), text, symbol=self.Q.symbol, shift=(2, 0))
        pen.arrows(front, rear)

    def _pressing(self, case: Case | None) -> Expression:
        dead, live = (case.on_top, case.traffic_on) if case else (None, None)
        return total(factored_loads((dead, self.dead), (live, self.live)))

    def _influence(self, part: Sheet, key: str, place: str, x: Expression | None, h: Expression) -> Value:
        at, clause = self.at, readings.EQN_2
        from_centre, name = at.d if x is None else abs(x - at.d), f"{key}_{at.index}"
        far = part.step(
            f"X_{name}", f"{at.name}: far edge over depth, {place}", (from_centre + at.b / 2) / h, "", clause
        )
        near = part.step(f"Y_{name}", f"{at.name}: near edge over depth", (from_centre - at.b / 2) / h, "", clause)
        return part.step(
            f"I_{name}", f"{at.name}: share of its pressure felt there", (f_b(far) - f_b(near)) / 2, "", clause
        )


def enter_strip(entry: Entry, strip: typed.Strip) -> Strip:
    Q = entry.input("Q", "pressure", strip.pressure, "kPa")
    at = entry.place(strip, entry.push(strip), strip.live)
    S_L = entry.step("S_L", "load on a metre of wall", Q * at.b)
    on = entry.setting.ground.given
    return Strip(at, None, S_L, Q, on=on) if strip.live else Strip(at, S_L, None, Q, strip.slab, on)
