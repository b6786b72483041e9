"""The bearing capacity of the ground under the block, with or without the inclination of the load."""

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.additions import INCLINED_LOAD, LEAST_INCLINED_BEARING, STRATA
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import atan, degrees, maximum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.roles import ALWAYS_LISTED
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.forces import Role
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import BearingStratum
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.model import Wall

_INCLINED = "external.inclined"


class Footing:
    """The base of the block as a strip footing: on the soil at the pad, or spread down to a `stratum`."""

    def __init__(
        self,
        part: Sheet,
        block: Block,
        B: Value,
        overburden: Expression,
        q_r: Value,
        stratum: BearingStratum | None = None,
    ) -> None:
        self.part, self._block, self._B, self.overburden, self.q_r = part, block, B, overburden, q_r
        wall, z = block.wall, stratum.z if stratum else None
        self.soil, self._N = (stratum.soil, stratum.N) if stratum else (wall.K.base, wall.K.N)
        self._ratio, self._extra = None if stratum else wall.given.BCR, stratum.extra if stratum else None
        water = wall.section.water
        under = water.by_coefficient if wall.basis.has_water_coefficient else water.under_base
        self._gamma, self._between = under(part, self.soil.gamma, B, z), None
        if stratum and z is not None and stratum.sigma is not None:
            weight, label = wall.section.water.below_pad(stratum.sigma, z), "Effective weight of the soil between"
            self._between = weight if isinstance(weight, Value) else part.step("p", label, weight, "kPa", STRATA)

    @classmethod
    def at_the_pad(cls, part: Sheet, block: Block, eccentricities: list[Value]) -> "Footing":
        apart = [
            part.step("q_n", "Pressure that the seat's net load adds", pressure, "kPa", lrfd.FOOTING)
            for one in block.wall.section.placed
            for pressure in one.at_base(block.body)
        ]
        if apart:
            # Loads that may be absent still count at their worst.
            eccentricities = [*block.eccentricities_without(part, Role.APART), *eccentricities[1:]]
        given, B = block.wall.given, block.effective_width(part, *eccentricities)
        pressure = total([block.on_base / B, *apart])
        q_r = part.step("q_r", "Bearing pressure, by Meyerhof's distribution", pressure, "kPa", irc.A5)
        overburden = block.wall.section.water.beside_base(part, given.foundation.gamma * given.D_m, given.D_m)
        return cls(part, block, B, overburden, q_r)

    def on(self, part: Sheet, stratum: BearingStratum) -> "Footing":
        wall, B, q_r = self._block.wall, self._B, self.q_r
        if stratum.z is not None:
            spread = wall.K.bearing_strata.spread(stratum, B, wall.given.L)
            B = part.step("B", f"Width that the load has reached on {stratum.name}", spread, "m", STRATA, symbol="B_s")
            # A seat's net load presses on the base more than it would if it were spread over all of it.
            load = self._block.R_v if self._block.on_base is self._block.R_v else q_r * self._B
            q_r = part.step("q_r", "Pressure that it adds there", load / B, "kPa", STRATA, symbol="q_s")
        return Footing(part, self._block, B, self.overburden, q_r, stratum)

    def capacity(
        self, c: Expression | None, embedded: bool, i_q: Value | None = None, i_gamma: Value | None = None
    ) -> Expression:
        N, beside = self._N, [*[self.overburden] * embedded, *([] if self._between is None else [self._between])]
        terms = [factored(i_q, c * N.N_c)] if c is not None else []
        if beside:
            terms.append(factored(i_q, total(beside) * N.N_q))
        whole = total([*terms, factored(i_gamma, self._gamma * self._B * N.N_gamma) / 2])
        for weight in (self._between, self._extra):
            whole = whole if weight is None else whole - weight
        N_q = factored(self._ratio, factored(i_q, N.N_q)) if embedded else None
        return self._block.wall.section.front.on_bearing(self.part, factored(self._ratio, whole), self.overburden, N_q)


def check_unfactored_bearing(chapter: Sheet, wall: Wall) -> None:
    inclined = chapter.part("Bearing under the inclined load")
    part = inclined.part("", _INCLINED)
    least = part.factor("F_min", "Least factor of safety", LEAST_INCLINED_BEARING, INCLINED_LOAD)
    case = Case("inclined", "unfactored loads", {"bearing": (least,)})
    block = Block.whole(part, wall, case)
    moments = block.moments(part)
    footing = Footing.at_the_pad(part, block, eccentricities := block.eccentricities(part, *moments))
    if not wall.basis.checks_overturning:
        within = block.offset(*eccentricities) <= block.L / 6
        part.check(
            "eccentricity",
            "Eccentricity in service",
            within,
            lrfd.EXTERNAL,
            binding=False,
            kind=Kind.ECCENTRICITY,
            role=ALWAYS_LISTED,
        )
    _check_inclined(inclined, case, block, footing)
    if safe := wall.given.typed.soil.foundation.safe_bearing_capacity:
        _check_safe_capacity(chapter.part("Safe bearing capacity", "external.safe"), block, moments, footing.q_r, safe)


def check_seismic_bearing(chapter: Sheet, block: Block, eccentricities: list[Value]) -> None:
    """Given the block under earthquake."""
    chapter = chapter.part("Bearing under the inclined load, earthquake")
    part, static = chapter.part("", f"{_INCLINED}.seismic"), chapter[f"{_INCLINED}.F_min"]
    least = part.step("F_min", "Least factor of safety", 0.75 * static, "", INCLINED_LOAD, symbol="F_minE")
    case = Case("seismic", "earthquake", {"bearing": (least,)}, seismic=True)
    _check_inclined(chapter, case, block, Footing.at_the_pad(part, block, eccentricities))


def _check_inclined(chapter: Sheet, case: Case, block: Block, footing: Footing) -> None:
    """On the soil under the base, and on each soil below that the block could slide on."""
    clause, bearing_strata, when = INCLINED_LOAD, block.wall.K.bearing_strata, (", earthquake" if case.seismic else "")
    prefix = _INCLINED + (".seismic" if case.seismic else "")

    def inclination(part: Sheet, share: Value | None) -> tuple[Value, Value]:
        angle = atan(factored(share, maximum(block.R_h, 0)) / block.sure_weight)
        alpha = part.step("alpha", "Inclination of the load to the vertical", angle, "deg", clause)
        return alpha, part.step(
            "i_q", "Its factor on cohesion and overburden", (1 - alpha / degrees(90)) ** 2, "", clause
        )

    def holds(part: Sheet, footing: Footing, alpha: Value, i_q: Value) -> Comparison:
        soil, i_gamma = footing.soil, None
        if soil.phi.value:
            i_gamma = part.step(
                "i_gamma", "Its factor on self weight", maximum(1 - alpha / soil.phi, 0) ** 2, "", clause
            )
        capacity = footing.capacity(soil.c, True, i_q, i_gamma)
        return case.holds(
            "bearing", footing.q_r, part.step("q_ult", "Ultimate bearing capacity", capacity, "kPa", clause)
        )

    def check(part: Sheet, id: str, where: str, safe: Comparison, group: str = "") -> Check:
        label, subject = (
            f"Bearing under the inclined load{where}{when}",
            "the foundation is {} safe under the inclined load",
        )
        return part.check(
            id, label, safe, clause, binding=False, group=group, kind=Kind.INCLINED_BEARING, subject=subject
        )

    at_the_base, deeper = inclination(footing.part, None), dict[Check, Sheet]()
    check(
        chapter,
        "seismic.inclined_bearing" if case.seismic else f"{prefix}.bearing",
        "",
        holds(footing.part, footing, *at_the_base),
    )
    for stratum in (*bearing_strata.at_the_pad, *bearing_strata.planes):
        own = chapter.part(f"On {stratum.name}", f"{prefix}.{stratum.id}")
        safe = holds(
            own, footing.on(own, stratum), *(at_the_base if stratum.z is None else inclination(own, stratum.share))
        )
        if stratum.z is None:
            check(own, "bearing", f", on {stratum.name}", safe)
        else:
            deeper[
                check(
                    own,
                    "bearing",
                    f", on {stratum.name}",
                    safe,
                    f"Bearing under the inclined load, below the pad{when}",
                )
            ] = own
    for one, own in deeper.items():
        own.detail = "summary" if one is governing(deeper) else "full"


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
