"""The pressure of a bridge seat on the reinforced fill."""

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes.cases import factored_loads
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.walls.loads import Strip


def check_seat(part: Sheet, seat: Strip) -> None:
    assert seat.F_L is not None and seat.h_s is not None
    clause = fhwa.UNDER_SEAT
    P_D, P_Q, F_b = (part.values.get(f"strip.{seat.number}.{symbol}") for symbol in ("P_D", "P_Q", "F_b"))
    V = part.step("V", "Service load of the seat", total(factored_loads((None, P_D), (None, P_Q))), "kN/m", clause)
    moment = total([seat.F_L, *factored_loads((None, F_b))]) * seat.h_s / 2
    width = seat.b - 2 * moment / V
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
    part.check(
        "pressure",
        "Pressure under the bridge seat",
        q <= part.factor("q_max", "Greatest service pressure on reinforced fill", fhwa.SEAT_PRESSURE, clause),
        clause,
        subject="the fill is {} safe under the seat",
    )
