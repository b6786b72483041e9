"""A slope's cross-section for slip surfaces."""

import math
from dataclasses import replace
from itertools import pairwise

from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.expression import Value
from calcreport.engine.functions import cot, degrees, maximum, minimum
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.model import ENDLESS, Line
from calcreport.geotech.slope_stability.slip_section import SlipLayer, SlipLoad, SlipSection, SlipStratum
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeInputs
from calcreport.structures.reinforced_soil.slopes.regions import regions_below, soils_of


def slope_sections(part: Sheet, given: SlopeInputs) -> list[SlipSection]:
    """The static section, a drained one if a clay has two strengths, and the seismic one if there is an earthquake."""
    bare = _section(part, given)
    sections = [
        replace(bare, strata=bare.strata + _ground(given, how), condition=how) for how in given.subsoil.conditions
    ]
    if given.k_h is None or given.reduction is None:
        return sections
    layers = [
        replace(a, bond_per_depth=given.reduction * b.grade.grip)
        for a, b in zip(bare.layers, given.layers, strict=True)
    ]
    return [*sections, replace(sections[0], k_h=given.k_h, layers=layers)]


def _ground(given: SlopeInputs, condition: str) -> list[SlipStratum]:
    if given.foundation is None and not given.subsoil.is_layered:
        return []
    regions = regions_below(given)
    regions = regions if given.subsoil.is_layered else regions[:1]
    return [soils_of(given).stratum(region, condition, given.body.r_u) for region in regions]


def _depth(part: Sheet, given: SlopeInputs) -> Value | None:
    known, label = given.subsoil.depths, "Depth to which slip surfaces may go, through all the strata"
    if given.foundation and given.z_b is None:
        # On clay, a long slope draws the critical surface deeper than a high one.
        flat = [2 * given.H * minimum(cot(given.body.beta), 3)] if part.holds(given.body.beta < degrees(45)) else []
        depth = maximum(2 * given.H, *flat, *known)
        return part.step("z_b", "Depth at which firm ground is assumed", depth, "m", GLOBAL)
    if known:
        return part.step("z_m", label, maximum(*known, *([] if given.z_b is None else [given.z_b])), "m", GLOBAL)
    if given.foundation is None:
        part.assume("No foundation soil is given, so the ground is taken as firm at the level of the toe.")
    return given.z_b


def _section(part: Sheet, given: SlopeInputs) -> SlipSection:
    """Without the ground below the toe."""
    body, H = given.body, given.H.value
    run = 0.0 if body.beta.value == 90 else 1 / math.tan(math.radians(body.beta.value))
    part.text("x runs into the fill from the toe, and y up from it.")

    def stratum(name: str, soil: Soil, top: Line) -> SlipStratum:
        return SlipStratum(name, top, soil.phi, soil.gamma, soil.c, body.r_u)

    strata = [SlipStratum("reinforced fill", ((0.0, 0.0), (H * run, H)), body.phi, body.gamma, body.c, body.r_u)]
    geometry, base = [given.H, body.beta, *(value for layer in given.layers for value in (layer.E, layer.L))], 0.0
    if given.retained:
        length = min(layer.L.value for layer in given.layers)
        strata.append(stratum("retained fill", given.retained, ((length, 0.0), (length + H * run, H))))
    if (depth := _depth(part, given)) is not None:
        geometry += [depth, *given.subsoil.geometry]
        base = -depth.value
    least = None
    if given.typed.faced:
        part.assume("The slope is faced, and the facing holds slides thinner than the widest gap between layers.")
        gaps = [given.H - given.layers[-1].E, *(above.E - below.E for below, above in pairwise(given.layers))]
        widest = max(gaps, key=lambda gap: round(gap.value, 9))
        least = part.step("t_min", "Least thickness of a sliding mass", minimum(widest, given.H / 2), "m", GLOBAL)
    return SlipSection(
        strata,
        base,
        geometry,
        loads=[
            SlipLoad(name, H * run, ENDLESS, pressure=q, live=live)
            for name, q, live in (("Dead surcharge", given.q_d, False), ("Traffic", given.q_l, True))
            if q is not None
        ],
        layers=[
            SlipLayer(
                f"layer {a.number}",
                a.E.value,
                a.E.value * run,
                a.E.value * run + a.L.value,
                a.grade.T_D,
                bond_per_depth=a.grade.grip,
            )
            for a in given.layers
        ],
        minimum_depth=least,
        crest=H * run,
        surface=given.typed.surface,
        slices=50 + 2 * max(len(given.subsoil.logged) - 5, 0) * given.subsoil.is_layered,
        firm_ground="" if given.foundation is None else "assumed" if given.z_b is None else "given",
    )
