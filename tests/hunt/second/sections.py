"""The cross-section of a wall, of two tiers, or of a slope."""

from functools import partial

import numpy as np

from .anchorage import grip_along
from .cases import SERVICE
from .coefficients import tan
from .facing import connection_strength
from .ground import LEAST_RUN, Anchor, Ground, Patch, Zone
from .surcharges import push, road

FAR = 1000.0


def run_of(wall):
    return max(tan(wall.facing.batter), LEAST_RUN)


def wall_anchors(wall, toe, pad):
    return [
        Anchor.of(
            pad + layer.E,
            toe + layer.E * run_of(wall),
            layer,
            partial(grip_along, wall, layer),
            connection_strength(wall, layer, SERVICE),
        )
        for layer in wall.layers
    ]


def wall_patches(wall, crest, end, top):
    load = road(wall)
    level = top + wall.seat_height / 2 + (wall.rise if load.start and wall.beta else 0)
    patches = [Patch(crest + load.start, end, load.dead, load.live, level=level, always_shaken=bool(wall.seat))]
    for strip in wall.strips:
        force, moment = push(wall, strip, SERVICE)
        dead, live, shear = (value / strip.width for value in (strip.dead, strip.live, force))
        level = top + (moment / force if force else 0)
        patches.append(Patch(crest + strip.front, crest + strip.rear, dead, live, shear, level, strip.is_seat))
    return patches


def wall_ground(wall):
    run, H = run_of(wall), wall.H
    crest = H * run
    xs, ys = [-FAR, wall.embedment * run, crest], [wall.embedment, wall.embedment, H]
    zones = [Zone(0, 0, H, wall.block_length(0), run, wall.fill)]
    anchors = wall_anchors(wall, 0, 0)
    if wall.upper:
        tier, upper = wall.upper, wall.upper.wall
        toe, upper_run = crest + tier.setback, run_of(upper)
        upper_crest = toe + tier.H_1 * upper_run
        xs, ys = [*xs, toe, upper_crest], [*ys, H, H + tier.H_1]
        zones.append(Zone(toe, H, H + tier.H_1, upper.block_length(0), upper_run, upper.fill))
        anchors += wall_anchors(upper, toe - upper.embedment * upper_run, H - upper.embedment)
        patches = wall_patches(wall, crest, toe, H) + wall_patches(upper, upper_crest, FAR, H + tier.H_1)
    else:
        patches = wall_patches(wall, crest, FAR, H)
        if wall.beta:
            # An endless slope is cut off where no slip that involves the wall could reach.
            reach = min(wall.crest, wall.block_length(0) + 6 * H)
            xs, ys = [*xs, crest + reach], [*ys, H + float(wall.backfill(reach))]
    return Ground(
        [*xs, FAR],
        [*ys, ys[-1]],
        wall.retained,
        wall.foundation,
        -wall.firm_depth,
        zones,
        patches,
        anchors,
        wall.water,
        wall.water_in_front,
    )


def slope_ground(slope):
    run, H = max(tan(90 - slope.angle), LEAST_RUN), slope.H
    crest = H * run

    def grip(layer, distance):
        x = layer.E * run + distance
        stress = slope.fill.gamma * (np.minimum(x / run, H) - layer.E) * (1 - slope.r_u)
        return layer.product.grip(0) * (stress + slope.dead_surcharge * (x >= crest))

    return Ground(
        [-FAR, 0, crest, FAR],
        [0, 0, H, H],
        slope.retained,
        slope.foundation or slope.fill,
        -slope.firm_depth,
        [Zone(0, 0, H, min(layer.length for layer in slope.layers), run, slope.fill)],
        [Patch(crest, FAR, slope.dead_surcharge, slope.traffic, level=H)],
        [Anchor.of(layer.E, layer.E * run, layer, partial(grip, layer)) for layer in slope.layers],
        r_u=slope.r_u,
    )
