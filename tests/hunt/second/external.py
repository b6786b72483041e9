"""Sliding, overturning, eccentricity and bearing of the whole block."""

from dataclasses import replace

from .block import STEPS, block_above, dynamic_thrust
from .cases import SERVICE
from .coefficients import GAMMA_W, atan, bearing_factors, ratio, tan
from .surcharges import surcharges


def design_cohesion(soil, case):
    return soil.c / 1.6 if case.limit_state and soil.phi else soil.c


def sliding_resistance(wall, block, case):
    V, soil = block.holding_force(case), wall.foundation
    return min(V * tan(wall.fill.phi), V * tan(soil.phi) + design_cohesion(soil, case) * block.L)


def overburden(wall):
    submerged = min(max(wall.water_in_front, 0), wall.embedment)
    return wall.foundation.gamma * wall.embedment - GAMMA_W * submerged


def ultimate_bearing(wall, width, c, q, inclination=0.0):
    soil = wall.foundation
    N_c, N_q, N_gamma = bearing_factors(soil.phi)
    water_depth = max(-max(wall.water, wall.water_in_front), 0)
    gamma = soil.gamma - GAMMA_W * max(1 - water_depth / width, 0)
    i_q = (1 - inclination / 90) ** 2
    i_gamma = max(1 - inclination / soil.phi, 0) ** 2 if soil.phi else 0
    return (c * N_c + q * N_q) * i_q + gamma * width * N_gamma * i_gamma / 2


def bearing(wall, block, case):
    width = block.L - 2 * abs(block.e)
    if width <= 0:
        return ratio(1, 0)
    q = 0 if wall.fhwa else overburden(wall)
    allowed = ultimate_bearing(wall, width, design_cohesion(wall.foundation, case), q) / case.bearing
    return ratio(block.R_v / width, allowed + q if case.limit_state else allowed)


def inclined_bearing(wall, block):
    """Pressure over capacity, with Meyerhof's inclination factors."""
    width = block.L - 2 * abs(block.e)
    if width <= 0:
        return ratio(1, 0)
    inclination = atan(block.R_h / block.R_v)
    return ratio(block.R_v / width, ultimate_bearing(wall, width, wall.foundation.c, overburden(wall), inclination))


def block_checks(wall, block, case):
    return {
        "sliding": ratio(case.sliding * block.R_h, sliding_resistance(wall, block, case)),
        "overturning": ratio(case.overturning * block.M_o, block.holding_moment(case)),
        "eccentricity": ratio(abs(block.e), case.e_limit * block.L),
        "bearing": bearing(wall, block, case),
    }


def external_checks(wall, case):
    block = block_above(wall, 0, case)
    for name, utilisation in block_checks(wall, block, case).items():
        advisory = name == "eccentricity" and case.name == "B" and not wall.strict_eccentricity
        yield f"{'advisory.' if advisory else ''}external.{case.name}.{name}", utilisation
    if wall.upper and wall.upper.case != "ii":
        for name, utilisation in block_checks(wall, with_upper_thrust(wall, block, case), case).items():
            if name != "eccentricity" or case.name != "B":
                yield f"extra.tier.{case.name}.{name}", utilisation
    if case.seismic:
        yield "extra.external.seismic.inclined_bearing", inclined_bearing(wall, block)
        shaken = with_all_inertia(wall, case)
        yield "extra.external.seismic.sliding", ratio(shaken.R_h, sliding_resistance(wall, shaken, case))
        yield "extra.external.seismic.overturning", ratio(shaken.M_o, shaken.holding_moment(case))


def with_upper_thrust(wall, block, case):
    """A surcharge has no shear, but the upper wall's base hands its thrust to whatever it stands on."""
    tier = wall.upper
    upper = block_above(tier.wall, tier.wall.embedment, case)
    share = min(max((block.L - tier.setback) / upper.L, 0), 1)
    moment = upper.M_o + upper.R_h * block.h
    return replace(block, R_h=block.R_h + share * upper.R_h, M_o=block.M_o + share * moment)


def with_all_inertia(wall, case):
    """Annexure A3 shakes a width of half the height only, and none of the permanent loads."""
    block = block_above(wall, 0, replace(case, name="service"))
    L, H, A_m = block.L, block.h, case.A_m
    P_AE, H_2 = dynamic_thrust(wall, H, A_m)
    cover = float(wall.backfill(STEPS * L).mean())
    block.across(P_AE / 2, 0.6 * H_2)
    block.across(A_m * wall.fill.gamma * H * L, H / 2)
    block.across(A_m * wall.retained.gamma * cover * L, H + cover / 2)
    for load in surcharges(wall):
        height = wall.upper.H_1 if load.is_tier else wall.seat_height
        block.across(A_m * load.dead * max(L - load.start, 0), H + height / 2)
    for strip in wall.strips:
        block.across(A_m * strip.dead, H + strip.seat_height / 2)
    return block


def ground_checks(wall):
    yield "advisory.inclined_bearing", 1.4 * inclined_bearing(wall, block_above(wall, 0, SERVICE))
    if wall.foundation.phi == 0:
        height = wall.H + wall.seat_height + (wall.upper.H_1 if wall.upper and wall.upper.case != "ii" else 0)
        yield "external.soft_clay", ratio(wall.fill.gamma * height, 3 * wall.foundation.c)
    if wall.beta:
        # The slope itself may ravel, though the equivalent angle of a broken one gives a finite thrust.
        yield "extra.backfill.static.skin_slide", ratio(tan(wall.beta), tan(wall.retained.phi))
        if wall.A_m:
            yield "extra.backfill.seismic.skin_slide", ratio(tan(wall.beta + atan(wall.A_m)), tan(wall.retained.phi))
