"""The loads on top of the wall: surcharges, strips and a bridge seat."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.project import loads as typed
from calcreport.section.inputs import Inputs, optional
from calcreport.soil.earth_pressure import rankine_active


@dataclass(frozen=True)
class Strip:
    """A strip load for a metre of wall. A bridge seat is one with a live part and a height."""

    number: int
    name: str
    b: Value
    d: Value
    #: From the facing to its rear edge.
    rear: Value
    #: What it adds to the weight of the block.
    S_L: Value
    #: What spreads down to the layers. A seat's differs from S_L, which also takes off fill that is not there.
    dead: Value
    F_L: Value | None = None
    Q: Value | None = None
    S_Q: Value | None = None
    h_s: Value | None = None

    def share_within(self, x: Expression) -> Expression:
        """How much of it lies within x of the facing."""
        return minimum(maximum(1 - (self.rear - x) / self.b, 0), 1)

    def pressing(self, case: Case | None) -> Expression:
        """The load that spreads down to the layers; unfactored without a case."""
        dead, live = (case.dead, case.traffic_on) if case else (None, None)
        return total(factored_loads((dead, self.dead), (live, self.S_Q)))


@dataclass(frozen=True)
class Loads:
    q_l: Value | None
    #: All the uniform dead load, the approach fill behind a bridge seat included.
    q_d: Value | None
    t_c: Value | None
    strips: list[Strip]

    @property
    def seat(self) -> Strip | None:
        return next((strip for strip in self.strips if strip.h_s is not None), None)


def enter_loads(part: Sheet, given: Inputs) -> Loads:
    loads = given.typed.loads
    if not loads.model_fields_set:
        part.text("No load on top of the wall is given.")
    q_l = optional(part, "wall.q_l", "Traffic surcharge", loads.traffic, "kPa")
    q_d = optional(part, "wall.q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    t_c = optional(part, "wall.t_c", "Thickness of the road crust", loads.crust_thickness, "m")
    strips = [
        _strip(_Footing(part, number, strip.name, irc.TIE_BACK), strip) for number, strip in enumerate(loads.strips, 1)
    ]
    if loads.bridge_seat:
        part.text("A reinforced soil wall that carries a bridge is outside the scope of IRC:SP:102-2014 (clause 2).")
        seat, q_d = _seat(
            _Footing(part, len(strips) + 1, "Bridge seat", lectures.BRIDGE_SEAT), loads.bridge_seat, given, q_d, q_l
        )
        strips.append(seat)
    return Loads(q_l, q_d, t_c, strips)


@dataclass(frozen=True)
class _Footing:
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

    def place(self, strip: typed.Strip | typed.BridgeSeat) -> tuple[Value, Value, Value]:
        b = self.input("b", "width", strip.width, "m")
        d = self.input("d", "back of the facing to its centre", strip.offset, "m")
        return b, d, self.step("x_r", "back of the facing to its rear edge", d + b / 2, "m")


def _strip(footing: _Footing, strip: typed.Strip) -> Strip:
    Q = footing.input("Q", "pressure", strip.pressure, "kPa")
    F_L = footing.input("F_L", "horizontal load", strip.horizontal_load, "kN/m") if strip.horizontal_load else None
    b, d, rear = footing.place(strip)
    S_L = footing.step("S_L", "load on a metre of wall", Q * b)
    return Strip(footing.number, strip.name, b, d, rear, S_L, S_L, F_L, Q)


def _seat(
    footing: _Footing, seat: typed.BridgeSeat, given: Inputs, q_d: Value | None, q_l: Value | None
) -> tuple[Strip, Value]:
    h_s = footing.input("h_s", "height of the fill behind it", seat.height, "m")
    P_D = footing.input("P_D", "dead load, with its own weight", seat.dead_load, "kN/m")
    P_Q = footing.input("P_Q", "live load", seat.live_load, "kN/m")
    braking = [footing.input("F_b", "braking load", seat.horizontal_load, "kN/m")] if seat.horizontal_load else []
    b, d, rear = footing.place(seat)
    fill = given.retained
    surcharge = total([fill.gamma * h_s, *factored_loads((None, q_d))])
    q_s = footing.part.step("wall.q_s", "Dead surcharge with the approach fill", surcharge, "kPa", footing.clause)
    S_L = footing.step("S_L", "dead load on the block, beyond that surcharge", P_D - q_s * rear)
    dead = footing.step("S_D", "dead load on the layers, beyond that surcharge", maximum(P_D - q_s * b, 0))
    S_Q = footing.step("S_Q", "live load beyond the traffic", P_Q if q_l is None else maximum(P_Q - q_l * b, 0))
    thrust = rankine_active(fill.phi) * total([fill.gamma * h_s / 2, *factored_loads((None, q_d), (None, q_l))]) * h_s
    F_L = footing.step("F_L", "horizontal load", total([thrust, *braking]))
    return Strip(footing.number, footing.name, b, d, rear, S_L, dead, F_L, S_Q=S_Q, h_s=h_s), q_s
