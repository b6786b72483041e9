"""The ground under a slope: bearing on each soil, soft clay, and settlement."""

from calcreport.codes.additions import LEAST_INCLINED_BEARING, SLOPE_ON_STRATA, STRATA
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value, with_margin
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import (
    BearingStrata,
    BearingStratum,
    work_bearing_strata,
    work_factors,
)
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle, check_settlement
from calcreport.structures.reinforced_soil.section.ground.soft_clay import check_soft_clay, soft_slabs
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeInputs
from calcreport.structures.reinforced_soil.slopes.two_part import area_to, surface_level


def check_ground(sheet: Sheet, given: SlopeInputs) -> BearingStrata:
    body, subsoil = given.body, given.subsoil
    chapter = sheet.part("The ground below" if subsoil.is_layered or can_settle(subsoil) else "")
    bearing_strata = work_bearing_strata(chapter, subsoil, given.base, given.H)

    def lasting() -> Expression:
        return total([body.gamma * given.H, *([] if given.q_d is None else [given.q_d])])

    def before(weights: list[Expression], z: Value) -> Expression:
        return total(weights) if body.r_u is None else total(weights) * (1 - body.r_u)

    def added(part: Sheet, z: Value) -> list[Value]:
        return [part.step("Delta_sigma", "Added stress", lasting(), "kPa", SLOPE_ON_STRATA)]

    if subsoil.is_layered:
        _check_bearing(chapter.part("Bearing", "bearing"), given, bearing_strata)
    check_soft_clay(chapter, soft_slabs(bearing_strata, False), given.H, body.gamma, lasting, given.z_b, body.beta)
    if can_settle(subsoil):
        check_settlement(chapter, subsoil, bearing_strata.zone, before, added, binding=False)
    return bearing_strata


def _check_bearing(chapter: Sheet, given: SlopeInputs, bearing_strata: BearingStrata) -> None:
    body, L, clause = given.body, given.base, SLOPE_ON_STRATA
    least = chapter.factor("F_min", "Least factor of safety", LEAST_INCLINED_BEARING, clause)
    weight = body.gamma * area_to(body, L, surface_level(body, L))
    W = chapter.step("W", "Load on the base", weight if body.q is None else weight + body.q * L, "kN/m", clause)
    soils = list(bearing_strata.others)
    if bearing_strata.base:
        name = "the replaced ground" if bearing_strata.zone else "the foundation soil"
        soils.insert(
            0,
            BearingStratum(
                "base", name, bearing_strata.base, work_factors(chapter.part("", "base"), bearing_strata.base.phi)
            ),
        )
    for one in soils:
        part, soil = chapter.part(f"On {one.name}", one.id), one.soil
        B = part.step(
            "B", "Width that the load has reached", bearing_strata.spread(one, L, L), "m", STRATA, symbol="B_s"
        )
        weights = total(
            [*([] if one.sigma is None else [one.sigma * (one.N.N_q - 1)]), soil.gamma * B * one.N.N_gamma / 2]
        )
        capacity = weights if body.r_u is None else weights * (1 - body.r_u)
        capacity = capacity if soil.c is None else soil.c * one.N.N_c + capacity
        q_ult = part.step(
            "q_ult", "Ultimate bearing capacity", capacity if one.extra is None else capacity - one.extra, "kPa", STRATA
        )
        part.check(
            "bearing",
            f"Bearing on {one.name}",
            with_margin(least * W / B <= q_ult, W / B, q_ult, least),
            clause,
            group="Bearing on the ground below",
            subject="that soil is {} safe against bearing failure",
            kind=Kind.BEARING,
        )
