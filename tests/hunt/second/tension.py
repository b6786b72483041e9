"""The tension in each primary layer: tie-back wedge, coherent gravity, and earthquake."""

import math
from dataclasses import dataclass, replace

from .anchorage import active_weight, active_width, line_2, mechanical_height
from .block import STEPS, block_above
from .cases import SERVICE
from .coefficients import GAMMA_W, boussinesq, sin, tan, tapered
from .model import bands
from .surcharges import push, road, share_in_fill, surcharges


@dataclass(frozen=True)
class Tension:
    at_face: float
    # Each is a distance from the facing, and the tension there.
    lines: list[tuple[float, float]]

    @property
    def T(self):
        return max(self.at_face, *(tension for _, tension in self.lines))


def earth_pressure_coefficient(wall, layer):
    if not wall.inextensible:
        return wall.K_a1
    depth = wall.H - layer.E + wall.seat_height
    if wall.fhwa:
        return wall.K_a1 * tapered(layer.product.K_r_top, 1.2, depth)
    return tapered(1 - sin(wall.fill.phi), wall.K_a1, depth)


def vertical_stress(wall, level, case):
    """Without the strips. Meyerhof's in the static cases, and plain overburden in an earthquake."""
    block = block_above(wall, level, case)
    L, h = block.L, block.h
    cover = wall.retained.gamma * float(wall.backfill(STEPS * L).mean())
    stress = case.dead * (wall.fill.gamma * h - GAMMA_W * max(wall.water - level, 0) + cover)
    for load in surcharges(wall):
        stress += share_in_fill(wall, load, h, L) * (case.dead * load.dead + case.traffic_on * load.live)
    if case.seismic:
        return stress
    width = L - 2 * max(block.e, 0)
    return (stress * L + block.V_thrust) / width if width > 0 else math.inf


def contact(wall, strip):
    """A seat bears on b − 2e, since the fill behind it tips it forward."""
    if not strip.is_seat:
        return strip
    e = push(wall, strip, SERVICE)[1] / (strip.dead + strip.live)
    e = min(e, 0.499 * strip.width)
    return replace(strip, width=strip.width - 2 * e, offset=strip.offset - e)


def net_load(wall, strip, case):
    load = case.dead * strip.dead + case.traffic_on * strip.live
    if strip.is_seat:
        displaced = road(wall)
        load -= strip.rear * (case.dead * displaced.dead + case.traffic_on * displaced.live)
    return max(load, 0)


def spread_stress(wall, h, case):
    """From the strips, at 2V:1H, cut off by the facing."""
    stress = 0.0
    for strip in wall.strips:
        base = contact(wall, strip)
        stress += net_load(wall, strip, case) / (base.width + h / 2 + min(h / 2, base.front))
    return stress


def elastic_stress(wall, h, x, case):
    stress = 0.0
    for strip in wall.strips:
        base = contact(wall, strip)
        stress += net_load(wall, strip, case) / base.width * boussinesq(x - base.offset, base.width, h)
    return stress


def shear_share(wall, band, case):
    """The area, within a band, of the triangles that carry the strips' horizontal loads."""
    total = 0.0
    for strip in wall.strips:
        reach = contact(wall, strip).rear
        if wall.fhwa or not wall.inextensible:
            reach *= tan(45 + wall.fill.phi / 2)
        below_foot, below_head = (max(1 - (wall.H - level) / reach, 0) ** 2 for level in band)
        total += push(wall, strip, case)[0] * (below_head - below_foot)
    return total


def water_share(wall, band, case):
    def thrust_above(level):
        return GAMMA_W * (max(wall.water - level, 0) ** 2 - max(wall.water_in_front - level, 0) ** 2) / 2

    return case.lateral * max(thrust_above(band[0]) - thrust_above(band[1]), 0)


def layer_tension(wall, layer, band, case):
    h, K_S_v = wall.H - layer.E, earth_pressure_coefficient(wall, layer) * (band[1] - band[0])
    T_p = K_S_v * vertical_stress(wall, layer.E, case)
    pushed = shear_share(wall, band, case) + water_share(wall, band, case)
    if wall.fhwa or case.seismic or not wall.inextensible:
        T = T_p + K_S_v * spread_stress(wall, h, case) + pushed
        return Tension(T, [(float(active_width(wall, layer.E)), T)])

    def at(x, a):
        return x, a * T_p + K_S_v * elastic_stress(wall, h, x, case) + pushed

    H = wall.H
    Y = max([0.3 * mechanical_height(wall), *(strip.rear for strip in wall.strips)])
    Z_2 = 1.5 * H - 3 * Y
    a_0 = 0.85 if h <= Z_2 else 1 - 0.15 * (H - h) / (H - Z_2)
    lines = [at(line_2(wall, layer.E), 1)]
    for strip in wall.strips:
        Z_0 = min(2 * strip.rear, H)
        a_1 = 1 if h <= strip.width else a_0 + (1 - a_0) * max(Z_0 - h, 0) / max(Z_0 - strip.width, 1e-9)
        lines.append(at(max(strip.rear - h / 2, 0), a_1))
    return Tension(at(0, a_0)[1], lines)


def tensions(wall, case):
    pairs = zip(wall.layers, bands(wall.layers, wall.H), strict=True)
    static = [layer_tension(wall, layer, band, case) for layer, band in pairs]
    if not case.seismic:
        return static
    L_e = [max(layer.length - float(active_width(wall, layer.E)), 0) for layer in wall.layers]
    P_I = case.A_m * active_weight(wall)
    result = []
    for tension, length in zip(static, L_e, strict=True):
        T = tension.T + (P_I * length / sum(L_e) if any(L_e) else math.inf)
        result.append(Tension(T, [(tension.lines[0][0], T)]))
    return result
