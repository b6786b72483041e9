"""A load on a strip along the wall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.project import loads as typed
from calcreport.section.forces import Back, Body, Force, Role
from calcreport.section.frame import Frame
from calcreport.section.pen import Pen, equals
from calcreport.section.placed import APART, Crest, Footprint, InCase, Placed, Spot, Stress, Wedge
from calcreport.soil.elastic import f_b
from calcreport.stability.slip_section import Load


@dataclass(frozen=True)
class Entry:
    """Writes the values of one strip, with its number in each id and symbol."""

    part: Sheet
    number: int
    name: str
    clause: Clause

    def input(self, symbol: str, label: str, quantity: Quantity, unit: str) -> Value:
        id, label = f"strip.{self.number}.{symbol}", f"{self.name}: {label}"
        return self.part.input(id, label, quantity, self.clause, unit=unit, symbol=f"{symbol}_{self.number}")

    def step(self, symbol: str, label: str, formula: Expression, unit: str = "kN/m") -> Value:
        id, label = f"strip.{self.number}.{symbol}", f"{self.name}: {label}"
        return self.part.step(id, label, formula, unit, self.clause, symbol=f"{symbol}_{self.number}")

    def place(self, footing: typed.Footing, F: Value | None = None) -> Footprint:
        b = self.input("b", "width", footing.width, "m")
        d = self.input("d", "back of the facing to its centre", footing.offset, "m")
        rear = self.step("x_r", "back of the facing to its rear edge", d + b / 2, "m")
        return Footprint(f"strip.{self.number}", f"{self.number}", self.name, b, d, rear, F)


@dataclass(frozen=True)
class Strip(Placed):
    """Loads are for a metre of wall."""

    at: Footprint
    #: The permanent load, which spreads down to the layers.
    dead: Value
    Q: Value | None = None
    live: Value | None = None
    is_slab: bool = False

    @property
    def footprint(self) -> Footprint:
        return self.at

    @property
    def slab(self) -> Value | None:
        return self.dead if self.is_slab else None

    def weights(self, body: Body) -> Iterator[Force]:
        yield Force("V_2", "Strip loads", self.dead, self.at.d, role=Role.OWN_TERM, factor=body.case.dead)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        if self.at.F is not None:
            size = factored(body.case.lateral, self.at.F)
            yield Force(
                f"P_L_{self.at.index}", f"{self.at.name}: horizontal load", size, self._top(body.h), irc.STRIP_SHEAR
            )

    def at_layer(self, spot: Spot) -> Stress:
        if not spot.primary:
            return Stress()
        at, h = self.at, spot.h
        label, width = f"{at.name}: width over which it has spread", minimum(h + at.b, (h + at.b) / 2 + at.d)
        D_j = spot.part.step(f"D_j_{at.index}", label, width, "m", irc.TIE_BACK)

        def spread_to(key: str, place: str, x: Expression | None) -> InCase:
            share = self._influence(spot.part, key, place, x, h)
            return lambda case: self._pressing(case) / at.b * share

        return Stress(spread=lambda case: self._pressing(case) / D_j, spread_to=spread_to)

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if not crest.reaches(self.at.front) or crest.shield is self.at:
            return (), ()
        return [self.dead / self.at.b], [] if self.live is None else [self.live / self.at.b]

    def on_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        yield self._pressing(wedge.case) * self._share_within(wedge.x)

    def against_wedge(self, wedge: Wedge) -> Iterator[Expression]:
        if self.at.F is not None:
            yield factored(wedge.case.lateral, self.at.F * self._share_within(wedge.x))

    def shaken_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        if with_loads:
            yield self.dead * self._share_within(x)

    def in_slip_model(self, frame: Frame) -> None:
        at, rear = self.at, frame.x + self.at.rear.value
        front, (pushes, height) = max(rear - at.b.value, frame.x), self._pushes(frame)
        frame.rests_on(at.b, at.rear)
        push = total(pushes) if pushes else None
        frame.loads.append(Load(at.name, front, rear, None, frame.own(self.dead), push, frame.y + height))
        if self.live is not None:
            frame.loads.append(Load(f"{at.name}, live load", front, rear, vertical=frame.own(self.live), live=True))

    def draw(self, pen: Pen) -> None:
        rear = self.at.rear.value
        front = rear - self.at.b.value
        self._draw_body(pen, front, rear)
        if self.at.F is not None:
            x, y = pen.face + front, pen.surface(front) + pen.stacked
            pen.drawing.arrow((x, y), (x - 2 * pen.row, y), "bold")

    def state_limits(self, part: Sheet) -> None:
        part.assume("Strip loads are permanent. They add nothing to the resistance to pull-out.", irc.A5)
        if self.at.F is not None and self.at.F.value and "strip.stability" not in part.checks:
            label = "Sliding and tipping of a strip under its own horizontal load"
            part.not_checked("strip.stability", label, APART, irc.TIE_BACK)

    def _top(self, h: Value) -> Expression:
        """Where its horizontal load acts, above a level that is h below the top of the wall."""
        return h

    def _pushes(self, frame: Frame) -> tuple[list[Expression], float]:
        """In a slip model, with their height above the top of the wall."""
        return [] if self.at.F is None else [frame.own(self.at.F)], 0.0

    def _draw_body(self, pen: Pen, front: float, rear: float) -> None:
        assert self.Q is not None
        at = pen.face + rear, pen.surface(rear) + pen.stacked + pen.row / 2
        pen.drawing.text(at, f"{equals(self.Q, ' kPa')}, {self.at.name}", symbol=self.Q.symbol, shift=(2, 0))
        pen.arrows(front, rear)

    def _share_within(self, x: Expression) -> Expression:
        """How much of it lies within x of the facing."""
        return minimum(maximum(1 - (self.at.rear - x) / self.at.b, 0), 1)

    def _pressing(self, case: Case | None) -> Expression:
        dead, live = (case.dead, case.traffic_on) if case else (None, None)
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
    F_L = entry.input("F_L", "horizontal load", strip.horizontal_load, "kN/m") if strip.horizontal_load else None
    at = entry.place(strip, F_L)
    return Strip(at, entry.step("S_L", "load on a metre of wall", Q * at.b), Q, is_slab=strip.slab)
