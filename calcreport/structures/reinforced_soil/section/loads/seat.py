"""A bridge seat on the reinforced fill: a strip with a live load, and fill behind it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.additions import RAISED_CRUST
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, factored_loads
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import rankine_active
from calcreport.structures.reinforced_soil.schema import loads as typed
from calcreport.structures.reinforced_soil.section.component import APART, Bridge, Component, FailureLine
from calcreport.structures.reinforced_soil.section.forces import Body, Force, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.loads.setting import Setting
from calcreport.structures.reinforced_soil.section.loads.strips import Entry, Strip
from calcreport.structures.reinforced_soil.section.loads.surcharges import Surcharges
from calcreport.structures.reinforced_soil.section.pen import Pen
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

_CLAUSE = lectures.BRIDGE_SEAT


@dataclass(frozen=True, kw_only=True)
class Seat(Strip):
    h_s: Value
    P_D: Value
    P_Q: Value
    braking: list[Value]
    #: The dead surcharge with the approach fill, and where it starts if not at the face.
    q_s: Value
    start: Value | None
    #: What it adds to the weight of the block: its dead load, less that surcharge where it is not really there.
    S_L: Value
    inextensible: bool
    #: What a basis needs to work it as a footing.
    entry: Entry
    top: Surcharges

    def by_basis(self, sheet: Sheet, basis: Basis) -> Component:
        from calcreport.structures.reinforced_soil.section.loads.seat_footing import as_footing

        return self if basis.on_footing is None else as_footing(sheet, self, basis, basis.on_footing)

    @property
    def bridge(self) -> Bridge:
        return Bridge(self.at.rear, self.h_s if self.at.y is None else self.h_s + self.at.y)

    def weights(self, body: Body) -> Iterator[Force]:
        assert self.live is not None
        case, role = body.case, Role.OWN_TERM
        yield Force("V_2", "Strip loads", self.S_L, self.at.d, role=role, factor=case.dead)
        yield Force(
            "V_Q", "Live load on the bridge seat", self.live, self.at.d, _CLAUSE, role | Role.LIVE, case.traffic_on
        )

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        force = earthquake.A_m * (self.S_L + self.q_s * span_of(self.start, body.L))
        yield Force("P_IS", "Inertia of the bridge seat and the approach fill", force, self._top(body.h), _CLAUSE)

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        # All of its inertia passes into the layers, wherever it stands.
        yield from factored_loads((None, self.dead))

    def failure_line(self) -> FailureLine:
        heel = self.at.rear
        return FailureLine(
            fhwa.SEAT, lambda own, L, E, H: L - (minimum(heel, 0.6 * E) if self.inextensible else heel * E / H)
        )

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> None:
        assert self.at.F is not None
        part, clause = sheet.part("Bridge seat", "seat"), fhwa.UNDER_SEAT
        V = part.step("V", "Service load of the seat", self.P_D + self.P_Q, "kN/m", clause)
        moment = total([self.at.F, *self.braking]) * self.h_s / 2
        width = self.at.b - 2 * moment / V
        B = part.step(
            "B",
            "Its effective width",
            width,
            "m",
            clause,
            symbol="B_prime",
            requires=width > 0,
            otherwise="the seat topples",
        )
        q = part.step("q", "Pressure under it", V / B, "kPa", clause)
        most = part.factor("q_max", "Greatest service pressure on reinforced fill", fhwa.SEAT_PRESSURE, clause)
        part.check(
            "pressure",
            "Pressure under the bridge seat",
            q <= most,
            clause,
            subject="the fill is {} safe under the seat",
        )

    def state_limits(self, part: Sheet) -> None:
        label = "The bridge seat itself, which is outside the guideline's scope"
        part.not_checked("seat.stability", label, APART, irc.IRC.clause("2"))

    def _top(self, h: Value) -> Expression:
        return super()._top(h) + self.h_s

    def _pushes(self, frame: Frame) -> tuple[list[Expression], float]:
        assert self.dead is not None
        pushes, height = super()._pushes(frame)
        return pushes + ([] if frame.A_m is None else [frame.A_m * frame.own(self.dead)]), height + self.h_s.value

    def _draw_body(self, pen: Pen, front: float, rear: float) -> None:
        base, height = pen.surface(front), max(self.h_s.value, pen.row)
        start, end, top = pen.face + front, pen.face + rear, base + height
        ledge, wall = base + height / 3, end - (rear - front) / 4
        pen.drawing.polygon(
            [(start, base), (end, base), (end, top), (wall, top), (wall, ledge), (start, ledge)], "dark"
        )
        pen.drawing.line([(end, top), (pen.back, top)])
        pen.drawing.text((end, (base + top) / 2), f"{self.at.name} and approach fill", shift=(2, 0))
        pen.stacked = max(pen.stacked, height)


def enter_seat(setting: Setting, number: int, seat: typed.BridgeSeat, top: Surcharges) -> tuple[Seat, Surcharges]:
    """The seat, and the surcharges with its approach fill and any crust on that."""
    part, given, crust, q_d, q_l = setting.part, setting.ground.given, setting.crust, top.q_d, top.q_l
    part.text("A reinforced soil wall that carries a bridge is outside the scope of IRC:SP:102-2014 (clause 2).")
    # It stands on the block at any length that is tried.
    entry = Entry(replace(setting, shortest=seat.rear + 1), number, "Bridge seat", _CLAUSE)
    h_s = entry.input("h_s", "height of the fill behind it", seat.height, "m")
    P_D = entry.input("P_D", "dead load, with its own weight", seat.dead_load, "kN/m")
    P_Q = entry.input("P_Q", "live load", seat.live_load, "kN/m")
    braking = [entry.input("F_b", "braking load", seat.horizontal_load, "kN/m")] if seat.horizontal_load else []
    if seat.bearing_friction:
        braking.append(entry.input("F_r", "friction of the bearings", seat.bearing_friction, "kN/m"))
    at, fill, start = entry.place(seat), given.retained.gamma * h_s, top.start
    if crust is not None:
        fill += given.reinforced.gamma * crust
        h_s = entry.step("h_sc", "height of that fill with the crust", h_s + crust, "m", RAISED_CRUST)
    if start is not None:
        start = part.step("wall.x_0", "Where the surcharges start", minimum(start, maximum(at.front, 0)), "m", _CLAUSE)
    surcharge = total([fill, *factored_loads((None, q_d))])
    q_s = part.step("wall.q_s", "Dead surcharge with the approach fill", surcharge, "kPa", _CLAUSE)
    S_L = entry.step("S_L", "dead load on the block, beyond that surcharge", P_D - q_s * span_of(start, at.rear))
    dead = entry.step("S_D", "dead load on the layers, beyond that surcharge", maximum(P_D - q_s * at.b, 0))
    beyond = P_Q if q_l is None or top.lane is not None else maximum(P_Q - q_l * at.b, 0)
    live = entry.step("S_Q", "live load beyond the traffic", beyond)
    thrust = rankine_active(given.retained.phi) * total([fill / 2, *factored_loads((None, q_d), (None, q_l))]) * h_s
    at = replace(at, F=entry.step("F_L", "horizontal load", total([thrust, *braking])))
    top = replace(top, q_d=q_s, start=start, real_from=at.rear - at.b, parts=(fill, q_d))
    return Seat(
        at,
        dead,
        live,
        h_s=h_s,
        P_D=P_D,
        P_Q=P_Q,
        q_s=q_s,
        S_L=S_L,
        braking=braking,
        start=start,
        inextensible=given.inextensible,
        entry=entry,
        top=top,
    ), top


def span_of(start: Value | None, x: Expression) -> Expression:
    return x if start is None else x - start
