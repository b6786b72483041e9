"""A bridge seat under load and resistance factors: a footing with its own checks, and a net load on the fill."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case, factored, factored_loads
from calcreport.engine.expression import Expression, Value, with_ratio
from calcreport.engine.functions import constant, maximum, minimum, tan, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.roles import ALWAYS_LISTED
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import rankine_active
from calcreport.structures.reinforced_soil.section.component import APART, LayerPoint, Stress
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.loads.seat import Seat, span_of
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

_CLAUSE = lrfd.FOOTING
_SERVICE = Case("service", "service loads", {})
_FACTORED_PRESSURE = "335 kPa"


class _Loaded(NamedTuple):
    """The footing in one case."""

    #: Its dead load, and where that meets the fill from the toe, with the moment of the horizontal loads.
    V_d: Value
    x_d: Value
    B: Value
    F: Value
    #: The fill that it displaces, its live load less the traffic that it displaces, and what all three leave.
    displaced: Value
    live: Value
    net: Value


@dataclass(frozen=True, kw_only=True)
class SeatFooting(Seat):
    cases: Mapping[str, _Loaded]
    greatest: Case
    #: The load that the layers take, and the width from which it spreads.
    P: Value
    B: Value
    #: The part of its horizontal load that is earth pressure, that pressure's coefficient, and the traffic above.
    thrust: Expression
    K: Value
    q_a: Value | None

    def weights(self, body: Body) -> Iterator[Force]:
        own, role = self._in(body.case), Role.OWN_TERM | Role.APART
        middle = self.at.rear - span_of(self.start, self.at.rear) / 2
        yield Force("V_2", "Dead load of the bridge seat", own.V_d, self.at.front + own.x_d, _CLAUSE, role)
        yield Force("V_n", "Fill that it displaces", -own.displaced, middle, _CLAUSE, role)
        yield Force("V_Q", "Its net live load", own.live, self.at.d, _CLAUSE, role | Role.LIVE)
        if self.q_a is not None and self.top.q_l is not None:
            label, more = "More traffic, as for an abutment", (self.q_a - self.top.q_l) * body.L
            yield Force("V_3a", label, more, body.L / 2, _CLAUSE, Role.LIVE, body.case.traffic_on)

    def thrusts(self, body: Body, back: Back) -> Iterator[Force]:
        force: Expression = self._in(body.case).F
        if back.still is not None:
            force += self.thrust * maximum(body.K_a / self.K - 1, 0)
        yield Force(f"P_L_{self.at.index}", "Bridge seat: horizontal load", force, self._depth(body.h), _CLAUSE)

    def at_base(self, body: Body) -> Iterator[Expression]:
        # In any case but the lightest, it drives.
        drives = body.case.lateral is not None and body.case.lateral is self.greatest.lateral
        own = self._in(self.greatest if drives else body.case)
        yield maximum(own.net, 0) / self._spread_from(own.B, body.h)

    def at_layer(self, point: LayerPoint) -> Stress:
        # The approach fill is counted over the whole length, and a light seat does not make up for what it displaces.
        light = [] if self.start is not None else [minimum(self.S_L, 0) / point.L]
        return replace(super().at_layer(point), holding=light)

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> None:
        """It was checked as it was worked."""

    def state_limits(self, part: Sheet) -> None:
        part.not_checked(
            "seat.stability", "The bridge seat's concrete, and its own stability in an earthquake", APART, lrfd.SEAT
        )

    def _in(self, case: Case) -> _Loaded:
        return self.cases.get(case.name, self.cases[_SERVICE.name])

    def _pressing(self, case: Case | None) -> Expression:
        return self.P

    def _spread(self, h: Value) -> Expression:
        return self._spread_from(self.B, h)

    def _spread_from(self, B: Value, h: Value) -> Expression:
        z = self._depth(h)
        return B + z / 2 + minimum(z / 2, maximum(self.at.front, 0))


def as_footing(sheet: Sheet, seat: Seat, basis: Basis, on_sliding: Value) -> SeatFooting:
    footing = _Footing(sheet.part("Bridge seat", "seat"), seat, on_sliding)
    cases = {case.name: footing.worked(case) for case in (_SERVICE, *basis.static)}
    part, most, at = footing.chapter.part("Its loads on the layers"), basis.static[0], seat.at
    service, greatest, ES = cases[_SERVICE.name], cases[most.name], most.on_top
    assert ES is not None
    P = part.step("P", "Factored net load", maximum(greatest.net, ES * service.net, 0), "kN/m", _CLAUSE, symbol="P_v")
    label = "Horizontal load, before the factor on surcharges"
    F = part.step("F", label, maximum(greatest.F / ES, service.F), "kN/m", _CLAUSE, symbol=f"F_L_{at.index}")
    B = part.step("B", "Effective width", minimum(greatest.B, service.B), "m", _CLAUSE, symbol="b_prime")
    rear = part.step("x_e", "Back of the facing to the end of that width", maximum(at.front, 0) + B, "m", _CLAUSE)
    footing.check_place()
    own = vars(replace(seat, at=replace(at, F=F, loaded_rear=rear)))
    thrust = total(force for force, *_ in footing.earth)
    return SeatFooting(**own, cases=cases, greatest=most, P=P, B=B, thrust=thrust, K=footing.K, q_a=footing.q_a)


class _Footing:
    """Loads are kept with their arms from the toe, or their heights above the underside."""

    def __init__(self, chapter: Sheet, seat: Seat, on_sliding: Value) -> None:
        self.chapter, self._seat, self._on_sliding = chapter, seat, on_sliding
        self._given = given = seat.entry.setting.ground.given
        typed = given.typed.loads.bridge_seat
        assert typed and seat.top.parts
        self._typed, (self._fill, self._laid), h, centre = typed, seat.top.parts, seat.h_s, seat.at.b / 2
        self._x_D = self._or(centre, "x_D", "Toe to the centroid of the dead load, fill apart", typed.dead_load_offset)
        self._x_Q = self._or(centre, "x_Q", "Toe to the centroid of the live load", typed.live_load_offset)
        self._y_b = self._or(h, "y_b", "Height of the bearings", typed.bearing_height)
        self._heel = None
        if typed.heel_fill:
            weight = chapter.input(
                "P_s", "Fill on the heel, within the dead load", typed.heel_fill, _CLAUSE, unit="kN/m"
            )
            self._heel = weight, self._or(centre, "x_s", "Toe to its centroid", typed.heel_fill_offset)
        phi = self._or(
            given.retained.phi, "phi_s", "Friction angle of the fill behind", typed.fill_friction_angle, "deg"
        )
        self.K = chapter.step("K", "Active coefficient behind the seat", rankine_active(phi), "", _CLAUSE, symbol="K_s")
        soil = chapter.step("P_1", "Thrust of the fill", self.K * self._fill * h / 2, "kN/m", _CLAUSE)
        self.earth: list[tuple[Value, Expression, bool]] = [(soil, h / 3, False)]
        self.q_a = None
        if (q_l := seat.top.q_l) is not None:
            short = maximum(2 - h / constant(5, "ft"), 0)
            feet = 2 + minimum(maximum(2 - h / constant(10, "ft"), 0), 1) + minimum(short, 1)
            h_eq = chapter.step(
                "h_eq", "Height of fill that stands for traffic", constant(1, "ft") * feet, "m", lrfd.EXTERNAL
            )
            self.q_a = chapter.step(
                "q_a", "Traffic at the seat", maximum(q_l, given.retained.gamma * h_eq), "kPa", _CLAUSE
            )
        for id, name, pressure in (("P_2", "dead surcharge", self._laid), ("P_3", "traffic", self.q_a)):
            if pressure is not None:
                thrust = chapter.step(id, f"Thrust of the {name}", self.K * pressure * h, "kN/m", _CLAUSE)
                self.earth.append((thrust, h / 2, pressure is self.q_a))

    def worked(self, case: Case) -> _Loaded:
        part, seat = self.chapter.part(case.heading, case.name), self._seat
        b, span = seat.at.b, span_of(seat.start, seat.at.rear)
        down = [(factored(case.structure, seat.P_D if self._heel is None else seat.P_D - self._heel[0]), self._x_D)]
        down += [(factored(case.dead, weight), x) for weight, x in filter(None, [self._heel])]
        across = [(factored(case.traffic_behind if live else case.lateral, P), y) for P, y, live in self.earth]
        for push in seat.braking:
            across.append((factored(case.friction if push.id.endswith("F_r") else case.traffic_on, push), self._y_b))

        def step(id: str, label: str, formula: Expression, unit: str = "kN/m") -> Value:
            # These meet those of the other cases in one formula.
            symbol = f"{id}_{case.name}" if id in ("P", "F") else "V_sd" if id == "V_d" else ""
            return part.step(id, label, formula, unit, _CLAUSE, symbol=symbol)

        V_d, F = (
            step("V_d", "Dead load", total(P for P, _ in down)),
            step("F", "Horizontal load", total(P for P, _ in across)),
        )
        M_o = step("M_o", "Overturning moment about its toe", total(P * y for P, y in across), "kN·m/m")
        M_d = step("M_d", "Moment of the dead load", total(P * x for P, x in down), "kN·m/m")
        x_d = step("x_d", "Toe to the resultant, with no live load", (M_d - M_o) / V_d, "m")
        V_q = step("V_q", "Live load", factored(case.traffic_on, seat.P_Q))
        V = step("V", "Whole load", V_d + V_q)
        e = step("e", "Eccentricity", b / 2 - (M_d + V_q * self._x_Q - M_o) / V, "m")
        width = b - 2 * abs(e)
        B = part.step(
            "B",
            "Effective width",
            width,
            "m",
            _CLAUSE,
            symbol=f"b_prime_{case.name}",
            requires=width > 0,
            otherwise="the seat topples",
        )
        self._check(
            part,
            case,
            step("e_d", "Eccentricity with no live load", b / 2 - x_d, "m"),
            V_d,
            F,
            step("q", "Pressure under it", V / B, "kPa"),
        )
        pressure = total(factored_loads((case.dead, self._fill), (case.on_top, self._laid)))
        displaced = step("V_n", "Fill that it displaces", pressure * span)
        has_traffic = self.q_a is not None and seat.top.lane is None
        lost = factored_loads((case.traffic_on, self.q_a)) if has_traffic else []
        live = step("V_nq", "Live load, less the traffic that it displaces", V_q - lost[0] * span if lost else V_q)
        return _Loaded(V_d, x_d, B, F, displaced, live, step("P", "Net load", V_d - displaced + live))

    def check_place(self) -> None:
        part, front = self.chapter.part("Its place"), self._seat.at.front
        part.check("clearance", "Clearance between the facing and the seat", front >= constant(150, "mm"), lrfd.SEAT)
        label = "Distance of the bearings from the facing"
        if self._typed.bearing_offset:
            x_b = part.input("x_b", "Toe to the centre of the bearings", self._typed.bearing_offset, _CLAUSE, unit="m")
            part.check("bearings", label, front + x_b >= constant(1, "m"), lrfd.SEAT)
        else:
            part.not_checked("bearings", label, "No `bearing_offset` is given.", lrfd.SEAT)

    def _check(self, part: Sheet, case: Case, e_d: Value, V_d: Value, F: Value, q: Value) -> None:
        label, most = (
            f"Pressure under the bridge seat, {case.title}",
            fhwa.SEAT_PRESSURE if case.unfactored else _FACTORED_PRESSURE,
        )
        q_max = part.factor("q_max", "Greatest pressure on reinforced fill", most, lrfd.SEAT)
        part.check(
            "pressure",
            label,
            q <= q_max,
            lrfd.SEAT,
            group="Pressure under the bridge seat",
            subject="the fill is {} safe under the seat",
        )
        if case.unfactored:
            return
        within = abs(e_d) <= self._seat.at.b / 4
        part.check(
            "eccentricity",
            f"Eccentricity of the bridge seat, {case.title}",
            within,
            lrfd.SEAT,
            group="Stability of the bridge seat",
            role=ALWAYS_LISTED,
        )
        safe = with_ratio(F, self._on_sliding * V_d * tan(self._given.reinforced.phi))
        part.check(
            "sliding",
            f"Sliding of the bridge seat, {case.title}",
            safe,
            _CLAUSE,
            group="Stability of the bridge seat",
            subject="the seat is {} safe against sliding",
        )

    def _or(self, usual: Expression, id: str, label: str, given: Quantity | None, unit: str = "m") -> Expression:
        return usual if given is None else self.chapter.input(id, label, given, _CLAUSE, unit=unit)
