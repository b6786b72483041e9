"""The bearing capacity of the ground under the block, with or without the inclination of the load."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import INCLINED_LOAD, LEAST_INCLINED_BEARING
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, degrees, maximum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.walls.external.block import Block
from calcreport.walls.model import Wall


class Footing:
    """The base of the block as a strip footing."""

    def __init__(self, part: Sheet, block: Block, eccentricities: list[Value]) -> None:
        self._wall = wall = block.wall
        given, water = wall.given, wall.section.water
        self._B = block.effective_width(part, *eccentricities)
        self.q_r = part.step("q_r", "Bearing pressure, by Meyerhof's distribution", block.R_v / self._B, "kPa", irc.A5)
        self.overburden = water.beside_base(part, given.foundation.gamma * given.D_m, given.D_m)
        self._gamma = water.under_base(part, given.foundation.gamma, self._B)

    def capacity(
        self, c: Expression | None, embedded: bool, i_q: Value | None = None, i_gamma: Value | None = None
    ) -> Expression:
        K = self._wall.K
        terms = [factored(i_q, c * K.N_c)] if c is not None else []
        if embedded:
            terms.append(factored(i_q, self.overburden * K.N_q))
        terms.append(factored(i_gamma, self._gamma * self._B * K.N_gamma) / 2)
        return factored(self._wall.section.front.factor, factored(self._wall.given.BCR, total(terms)))


def check_unfactored_bearing(chapter: Sheet, wall: Wall) -> None:
    part, soil = chapter.part("Bearing under the inclined load", "external.inclined"), wall.given.foundation
    least = part.factor("F_min", "Least factor of safety", LEAST_INCLINED_BEARING, INCLINED_LOAD)
    case = Case("inclined", "unfactored loads", {"bearing": (least,)})
    block = Block.whole(part, wall, case)
    moments = block.moments(part)
    footing = Footing(part, block, block.eccentricities(part, *moments))
    angle = atan(maximum(block.R_h, 0) / block.sure_weight)
    alpha = part.step("alpha", "Inclination of the load to the vertical", angle, "deg", INCLINED_LOAD)
    i_q = part.step("i_q", "Its factor on cohesion and overburden", (1 - alpha / degrees(90)) ** 2, "", INCLINED_LOAD)
    i_gamma = None
    if soil.phi.value:
        i_gamma = part.step(
            "i_gamma", "Its factor on self weight", maximum(1 - alpha / soil.phi, 0) ** 2, "", INCLINED_LOAD
        )
    q_ult = part.step(
        "q_ult", "Ultimate bearing capacity", footing.capacity(soil.c, True, i_q, i_gamma), "kPa", INCLINED_LOAD
    )
    part.check(
        "bearing",
        "Bearing under the inclined load",
        case.holds("bearing", footing.q_r, q_ult),
        INCLINED_LOAD,
        binding=False,
        kind=Kind.INCLINED_BEARING,
        subject="the foundation is {} safe under the inclined load",
    )
    if safe := wall.given.typed.soil.foundation.safe_bearing_capacity:
        _check_safe_capacity(chapter.part("Safe bearing capacity", "external.safe"), block, moments, footing.q_r, safe)


def _check_safe_capacity(part: Sheet, block: Block, moments: tuple[Value, Value], q_r: Value, safe: Quantity) -> None:
    clause, pressure = readings.SAFE_BEARING, list[Expression]([q_r])
    q_s = part.input("q_s", "Safe bearing capacity, from the ground report", safe, clause, unit="kPa", symbol="q_safe")
    # Without the traffic's weight the resultant moves forward, and the pressure can be greater.
    if (e_d := block.bare_eccentricity(part, *moments)) is not None:
        bare = block.holding_weight / block.effective_width(part, e_d)
        pressure.append(
            part.step("q_d", "Bearing pressure with no traffic on the block", bare, "kPa", clause, symbol="q_rd")
        )
    label, subject = "Unfactored pressure against the safe bearing capacity", "the pressure is {} within it"
    part.check("bearing", label, maximum(*pressure) <= q_s, clause, subject=subject, kind=Kind.BEARING)
