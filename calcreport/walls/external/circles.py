"""The check of global stability of a wall, in one model with all its tiers."""

import math
from itertools import pairwise

from calcreport.codes import fhwa_2009
from calcreport.codes.irc_readings import GLOBAL, WALL_MODEL
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum
from calcreport.engine.sheet import Sheet
from calcreport.stability.circle_check import check_circles
from calcreport.stability.slip_section import Section
from calcreport.walls.external.slip_model import (
    Tier,
    Worked,
    frames_of,
    front_of,
    layers_of,
    place,
    strata_of,
    water_line,
)
from calcreport.walls.model import Wall

_SLICES = 30


def check_global(chapter: Sheet, stack: list[Worked], at: int) -> None:
    """`stack` holds the tiers from the lowest, and this section is the one `at` that place."""
    for section in global_sections(chapter.part("", "global"), stack, at):
        required = None
        if section.k_h is None and (least := static_factor(stack[at][0])):
            label = "Least factor of safety under a bridge seat"
            required = chapter.factor("global.static.F_min", label, least, fhwa_2009.GLOBAL_WITH_SEAT)
        check_circles(chapter, section, required=required)


def static_factor(wall: Wall) -> float | None:
    """The least factor of safety, where it is not the guideline's."""
    return wall.basis.global_under_seat if wall.section.bridge else None


def global_sections(part: Sheet, stack: list[Worked], at: int) -> list[Section]:
    """The static section, and the seismic one if there is an earthquake."""
    which = {1: "", 2: "lower "}.get(len(stack), "lowest ")
    part.text(f"x runs into the fill from the back of the {which}facing, and y up from its levelling pad.")
    tiers, wall = place(part, stack, at), stack[at][0]
    gaps = [wall.H - wall.given.layers[-1].E, *(above.E - below.E for below, above in pairwise(wall.given.layers))]
    widest = max(gaps, key=lambda gap: round(gap.value, 9))
    least = part.step("t_min", "Least thickness of a sliding mass", minimum(2 * widest, wall.H / 2), "m", WALL_MODEL)
    depth, water = _depth(part, wall, tiers), water_line(tiers)
    weights = (tier.own(weight) for tier in tiers if (weight := tier.wall.section.water.unit_weight) is not None)
    gamma_w = next(weights) if water else None
    shakings = [(wall.earthquake.A_m, wall.earthquake.reduction)] if wall.earthquake else []
    focus = max(tier.x + layer.L.value for tier in tiers for layer in tier.wall.given.layers) + 3 * tiers[-1].top
    sections, front = [], front_of(tiers)
    for A_m, reduction in [(None, None), *shakings]:
        frames = frames_of(tiers, A_m)
        ends = [tier.x + frame.right_end for tier, frame in zip(tiers, frames, strict=True) if frame.right_end]
        sections.append(
            Section(
                strata_of(tiers, frames),
                -depth.value,
                [depth, *(value for frame in frames for value in frame.geometry)],
                water=water,
                gamma_w=gamma_w,
                # Loads are numbered in their ids, pressures first.
                loads=[
                    load for frame in frames for load in sorted(frame.loads, key=lambda load: load.pressure is None)
                ],
                layers=[layer for tier in tiers for layer in layers_of(tier, reduction)],
                k_h=A_m,
                minimum_depth=least,
                right_end=max(ends, default=math.inf),
                slices=_SLICES + 10 * max(len(tiers) - 2, 0),
                steps=max(len(tiers) + 1 + (front[0][1] < front[-1][1]), 3),
                focus=focus,
                must_reach=0.0 if front[0][1] < front[-1][1] else -math.inf,
                base_is_assumed=tiers[0].wall.given.typed.soil.foundation.depth is None,
            )
        )
    return sections


def _depth(part: Sheet, wall: Wall, tiers: list[Tier]) -> Value:
    if depth := tiers[0].wall.given.typed.soil.foundation.depth:
        return part.input("z_b", "Depth of firm ground below the pad", depth, GLOBAL, unit="m")
    height: Expression = wall.H
    if len(tiers) == 2:
        height = wall.section.joints[-1].height
    elif len(tiers) > 2:
        height = part.input("H_all", "Height of all the tiers", round(tiers[-1].top, 6), WALL_MODEL, unit="m")
    label = "Depth below the pad at which firm ground is assumed"
    depths = [2 * height, wall.given.L]
    if (toe := front_of(tiers)[0][1]) < 0:
        depths.append(
            height + part.input("z_t", "Depth of the toe of the slope below the pad", round(-toe, 6), GLOBAL, unit="m")
        )
    return part.step("z_b", label, maximum(*depths), "m", WALL_MODEL)
