"""Global stability: which circles count for a wall or a slope, and the factors that they must reach."""

import numpy as np

from .circles import arc_lengths, least_factor
from .coefficients import ratio
from .detailing import greatest_gap


def search_ends(ground):
    """Distances along the surface: in front of the toe, on the face just above each layer, and behind the crest."""
    along, top = arc_lengths(ground), ground.zones[-1]
    crest_index = 2 * len(ground.zones)
    toe, crest = along[1], along[crest_index]
    scale = top.top + min(-ground.firm_level, 2 * top.top) / 2
    in_front = toe - scale * np.array([0, 0.04, 0.1, 0.2, 0.35, 0.55, 0.8, 1.2])
    levels = [anchor.y + 1e-3 for anchor in ground.anchors if anchor.y >= ground.ys[1]]
    above_layers = np.interp(levels, ground.ys[1 : crest_index + 1], along[1 : crest_index + 1])
    face = np.concatenate([np.linspace(toe, crest - 0.1, 7), above_layers[:: len(levels) // 14 + 1]])
    length = max(zone.back(zone.top) for zone in ground.zones) - ground.xs[crest_index]
    reach = max(length, 0)
    behind = crest + np.concatenate([reach * np.linspace(0, 1.01, 6), reach + scale * np.linspace(0.3, 1.4, 9) ** 2])
    return in_front, face, behind


def under_pad(circles):
    return (circles.x_a < 0) & (circles.x_b > 0) & (circles.level(np.zeros((1, 1)))[:, 0] <= 0)


def inside_one_block(ground, circles):
    inside = np.zeros(circles.R.shape, bool)
    for zone in ground.zones:
        below_top = (circles.y_b <= zone.top + 1e-9) | (zone is ground.zones[-1])
        inside |= below_top & (circles.lowest >= zone.base) & (circles.x_b <= zone.back(zone.top))
    return inside


def loadings(ground, A_m, static_factor):
    yield "global.static", static_factor, {}
    if A_m is not None:
        yield "global.seismic", 1.1, {"k_h": A_m}
        if any(patch.dead and not patch.always_shaken for patch in ground.patches):
            yield "extra.global.seismic", 1.1, {"k_h": A_m, "shake_loads": True}


def wall_circles(wall, ground):
    in_front, face, behind = search_ends(ground)

    def compound(circles):
        return ~under_pad(circles) & ~inside_one_block(ground, circles)

    for name, required, loading in loadings(ground, wall.A_m, 1.5 if wall.fhwa and wall.seat else 1.3):
        deep = ratio(required, least_factor(ground, under_pad, in_front, behind, **loading))
        cutting = ratio(required, least_factor(ground, compound, [*in_front[1:4], *face], behind, **loading))
        yield f"{name}.deep", deep
        yield f"{name}.compound", cutting
        yield f"{name}.bishop", max(deep, cutting)


def slope_circles(slope, ground):
    in_front, face, behind = search_ends(ground)
    # A facing holds a skin about as thick as the gap between layers.
    depth = max(greatest_gap(slope.layers), 1.0) if slope.faced else 0.0

    def every(circles):
        return np.ones(circles.R.shape, bool)

    for name, required, loading in loadings(ground, slope.A_m, 1.3):
        F = least_factor(ground, every, face, [*face[1:7], *behind], minimum_depth=depth, **loading)
        if slope.foundation:
            F = min(F, least_factor(ground, every, in_front, behind, minimum_depth=depth, **loading))
        yield f"{name}.bishop", ratio(required, F)
