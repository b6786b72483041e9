"""The inertia of the active zone, which the layers share under earthquake."""

from dataclasses import dataclass

from calcreport.codes import fhwa_2009, lectures
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees, maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.internal.zones import Zone
from calcreport.structures.reinforced_soil.walls.model import Wall


@dataclass(frozen=True)
class WedgeInertia:
    A_m: Value
    P_I: Value
    #: Of all the layers together.
    shares: Value


def work_inertia(part: Sheet, wall: Wall, zone: Zone, A_m: Value, levels: list[Level]) -> WedgeInertia:
    soil, H, ground, bridge = wall.given.reinforced, wall.H, wall.section.ground, wall.section.bridge
    if wall.given.inextensible:
        x, clause = 0.3 * zone.H, readings.INEXTENSIBLE_ZONE
        weight = soil.gamma * x * (0.75 * H if zone.H is H else 0.75 * zone.H - (zone.H - H) / 2)
    elif ground.angle or wall.given.facing.steep_omega is not None:
        assert zone.angle is not None
        theta = part.step("theta_A", "Angle of the failure plane", zone.angle, "deg", irc.A5)
        clause = irc.ACTIVE_WEDGE
        top = ground.wedge_top(H, theta)
        x = part.step(
            "x_A",
            "Width of the active wedge at the surface",
            top,
            "m",
            clause,
            requires=top > 0,
            otherwise="the failure plane never meets the backfill's surface",
        )
        weight = ground.wedge_weight(H, theta, x)
    else:
        slope, clause = tan(degrees(45) - soil.phi / 2), irc.ACTIVE_WEDGE
        x, weight = H * slope, soil.gamma * H**2 * slope / 2
    if bridge:
        clause = fhwa_2009.SEAT
        heel = minimum(bridge.heel, 0.6 * H) if wall.given.inextensible else bridge.heel
        x = part.step("x_s", "Width of the active zone under the seat", maximum(x, heel), "m", clause)
        weight = soil.gamma * x * (H - x / 1.2 if wall.given.inextensible else H / 2)
    with_loads = wall.basis.wedge_loads_have_inertia or bridge is not None
    if loads := [load for one in wall.section.placed for load in one.inertia_within(x, with_loads)]:
        weight += part.step("W_p", "Permanent loads on the active zone", total(loads), "kN/m", lectures.WEDGE_LOADS)
    if wall.basis.simplified and (units := wall.given.facing.units):
        weight += part.step(
            "W_f", "Weight of the facing", units.gamma_u * units.W_u * wall.given.H_f, "kN/m", lrfd.SHAKEN
        )
    W_A = part.step("W_A", "Weight of the active zone", weight, "kN/m", clause)
    P_I = part.step("P_I", "Inertia of the active zone", A_m * W_A, "kN/m", irc.IRC.at("Eqn A3.17"))
    if wall.basis.simplified:
        return WedgeInertia(A_m, P_I, part.step("n", "Number of layers", len(levels), "", lrfd.EARTHQUAKE))
    length = total(level.seismic_L_e for level in levels)
    label, clause = "Anchored length of all the layers", irc.IRC.at("Eqn A3.18")
    return WedgeInertia(
        A_m,
        P_I,
        part.step(
            "sum_L_e",
            label,
            length,
            "m",
            clause,
            requires=length > 0,
            otherwise="no layer reaches behind the active zone",
        ),
    )
