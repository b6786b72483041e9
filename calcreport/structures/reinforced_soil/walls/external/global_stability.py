"""The check of global stability of a wall, in one model with all its tiers."""

import math
from itertools import pairwise

from calcreport.codes import fhwa_2009
from calcreport.codes.irc_readings import GLOBAL, WALL_MODEL
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.geotech.slope_stability.working.global_check import check_stability
from calcreport.structures.reinforced_soil.walls.external.slip_model import (
    Tier,
    Worked,
    blocks_of,
    frames_of,
    layers_of,
    place,
    soils_by_wall,
)
from calcreport.structures.reinforced_soil.walls.model import Wall

_SLICES = 30


def check_global(chapter: Sheet, stack: list[Worked], at: int) -> list[SlipSection]:
    """`stack` holds the tiers from the lowest, and this section is the one `at` that place."""
    sections = global_sections(chapter.part("", "global"), stack, at)
    for section in sections:
        wall, required = stack[at][0], None
        name, standard = _least_factor(wall, section.k_h is not None)
        if standard or name in wall.basis.factors.own:
            clause = fhwa_2009.GLOBAL_WITH_SEAT if standard else GLOBAL
            required = wall.basis.factors.enter(
                chapter, name, f"global.{section.case}.F_min", clause, standard=standard
            )
        check_stability(chapter, section, required, peers=sections)
    return sections


def global_sections(part: Sheet, stack: list[Worked], at: int) -> list[SlipSection]:
    """The static section, a drained one if a clay has two strengths, and the seismic one if there is an earthquake."""
    which = {1: "", 2: "lower "}.get(len(stack), "lowest ")
    part.text(f"x runs into the fill from the back of the {which}facing, and y up from its levelling pad.")
    tiers, wall = place(part, stack, at), stack[at][0]
    gaps = [wall.H - wall.given.layers[-1].E, *(above.E - below.E for below, above in pairwise(wall.given.layers))]
    widest = max(gaps, key=lambda gap: round(gap.value, 9))
    least = part.step("t_min", "Least thickness of a sliding mass", minimum(2 * widest, wall.H / 2), "m", WALL_MODEL)
    model = wall.section.site.model
    depth, (soils, sizes) = _depth(part, wall, tiers), soils_by_wall(part, tiers, wall.section.site)
    weights = (tier.own(weight) for tier in tiers if (weight := tier.wall.section.water.unit_weight) is not None)
    gamma_w = next(weights) if model.water else None
    shakings = [(wall.earthquake.A_m, wall.earthquake.reduction)] if wall.earthquake else []
    ends = (tier.face.x + layer.L.value for tier in tiers for layer in tier.wall.given.layers)
    focus, falls = max(ends) + 3 * model.faces[-1].top, model.front[0][1] < model.front[-1][1]
    sections, subsoil = [], tiers[0].wall.section.subsoil
    conditions = max((one.subsoil.conditions for one in soils.values()), key=len)
    cases = [(None, None, how) for how in conditions] + [(*one, conditions[0]) for one in shakings]
    for A_m, reduction, condition in cases:
        frames = frames_of(tiers, A_m)
        geometry = [value for frame in frames for value in frame.geometry]
        sections.append(
            SlipSection(
                [soils[region.owner].stratum(region, condition) for region in model.slip_regions],
                -depth.value,
                [depth, *geometry, *map(tiers[0].own, subsoil.geometry), *sizes],
                water=model.water,
                gamma_w=gamma_w,
                # Loads are numbered in their ids, pressures first.
                loads=[
                    load for frame in frames for load in sorted(frame.loads, key=lambda load: load.pressure is None)
                ],
                layers=[layer for tier in tiers for layer in layers_of(tier, reduction)],
                k_h=A_m,
                minimum_depth=least,
                far_side=model.far_side,
                slices=_SLICES
                + 10 * max(len(tiers) - 2, 0)
                + 2 * len(subsoil.logged) * subsoil.is_layered
                + 4 * bool(subsoil.zone),
                steps=max(len(tiers) + 1 + falls, 3) + bool(model.back),
                focus=focus,
                must_reach=0.0 if falls else -math.inf,
                blocks=blocks_of(model.faces),
                crest=frames[-1].x,
                condition=condition,
                surface=wall.given.typed.surface,
                least=wall.basis.factors.number(*_least_factor(wall, A_m is not None)),
                firm_ground="given" if model.faces[0].wall.soil.foundation.depth else "assumed",
            )
        )
    return sections


def _least_factor(wall: Wall, is_seismic: bool) -> tuple[str, float | None]:
    """Its name, and the standard's where this wall carries a structure."""
    if is_seismic:
        return "global_seismic", None
    carries = any(joint.lower is wall.given.typed and joint.bears for joint in wall.section.joints)
    return (
        "global_static",
        wall.basis.global_under_seat if wall.section.bridge else wall.basis.global_under_tier if carries else None,
    )


def _depth(part: Sheet, wall: Wall, tiers: list[Tier]) -> Value:
    known = tiers[0].wall.section.subsoil.depths
    if known and tiers[0].wall is not wall:
        deepest = round(max(depth.value for depth in known), 6)
        known = [part.input("z_s", "Depth of the strata below the lowest pad", deepest, GLOBAL, unit="m")]
    if depth := tiers[0].wall.given.typed.soil.foundation.depth:
        given = part.input("z_b", "Depth of firm ground below the pad", depth, GLOBAL, unit="m")
        label = "Depth to which slip surfaces may go, through all the strata"
        return part.step("z_m", label, maximum(given, *known), "m", WALL_MODEL) if known else given
    return _assumed_depth(part, wall, known)


def _assumed_depth(part: Sheet, wall: Wall, known: list[Expression]) -> Value:
    """Deep enough not to affect the result. On clay, a long slope draws the critical surface deeper than a high one."""
    model = wall.section.site.model
    levels = [y for x, y in model.ground if x <= model.far_side]

    def measured(id: str, label: str, length: float) -> Value:
        return part.input(id, label, round(length, 6), GLOBAL, unit="m")

    height: Expression = wall.H
    if max(levels) > wall.H.value + 1e-6:
        height = measured("H_all", "Height of the highest ground above the lowest pad", max(levels))
    lowest, toe = min(model.front[0][1], model.back.y if model.back else 0), list[Expression]()
    if lowest < -1e-6:
        toe.append(measured("z_t", "Depth below that pad of the toe of the slope, or of a pad at the back", -lowest))
        height += toe[0]
    depths = [total([*toe, 2 * height]), wall.given.L, *known]
    if run := model.slope_run:
        depths.append(minimum(2 * measured("x_s", "Width of all the sloping ground", run), 6 * height))
    return part.step("z_b", "Depth below the pad at which firm ground is assumed", maximum(*depths), "m", WALL_MODEL)
