"""One reinforced slope's calculation, in the order of the lecture."""

import math
from dataclasses import replace
from itertools import pairwise

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.functions import minimum
from calcreport.engine.sheet import Sheet
from calcreport.ground.circle_check import check_circles
from calcreport.ground.section import Layer, Load, Section, Stratum
from calcreport.project import materials, schema, slopes
from calcreport.slopes import design
from calcreport.slopes.charts import slope_section
from calcreport.slopes.inputs import GIVEN, Inputs, enter_slope
from calcreport.slopes.layout import LayoutChecks
from calcreport.stability.model import ENDLESS, Line


def calculate_slope(
    sheet: Sheet, typed: slopes.Slope, project: schema.Project, with_charts: bool = True, with_searches: bool = True
) -> Inputs:
    """Without `with_searches`, the layout's wedges and slip circles are left out."""
    inputs = sheet.part("Design input parameters")
    drawing = inputs.part("")
    given = enter_slope(inputs, typed, project)
    body, k_h, reduction = given.body, given.k_h, given.reduction
    sheet.assume(
        "The wedges lie wholly in the reinforced fill, above firm ground; the slip circles see the other soils.",
        lectures.LECTURE_23.at("two-part wedge"),
    )
    sheet.assume("The ground is level at the crest and at the toe. Results are for a metre of the slope's length.")

    design.work_planar_wedge(sheet.part("Planar wedge", "planar"), body)
    chapter = sheet.part("Two-part wedge")
    need = design.work_need(chapter.part("Force needed", "wedge"), body, with_charts)
    cases = {"static": LayoutChecks(given, body, need, "static")}
    if given.grades:
        design.work_length(
            chapter.part("Length needed", "wedge"), given, need, min(given.grades, key=lambda grade: grade.grip.value)
        )
    design.work_spacing(chapter.part("Spacing", "spacing"), given, need.K)
    if k_h is not None:
        shaken = replace(body, k_h=k_h)
        seismic_need = design.work_need(chapter.part("Force needed under earthquake", "wedge.seismic"), shaken, False)
        cases["seismic"] = LayoutChecks(given, shaken, seismic_need, "earthquake", 0.75, reduction)
    drawing.figure(slope_section(given, need.wedges))

    if given.layers:
        _check_layout(sheet, given, cases, with_searches)
    omissions = sheet.part("Not checked")
    if not given.layers:
        omissions.not_checked("layout.stability", "The layout, and slip circles", "No layers are given.", GLOBAL)
    if k_h is None:
        omissions.not_checked("seismic.stability", "Earthquake", "No seismic zone or acceleration is given.", irc.A3)
    omissions.not_checked(
        "slope.rest", "The slope's face, bearing and settlement", "Show these by a separate calculation.", GIVEN
    )
    return given


def _check_layout(sheet: Sheet, given: Inputs, cases: dict[str, LayoutChecks], with_searches: bool) -> None:
    chapter, circles = sheet.part("The layout"), sheet.part("Global stability")
    sections = slope_sections(circles.part("", "global"), given)
    phi_3 = sections[0].strata[-1].phi if given.typed.soil.foundation else None
    cases["static"].spacing(chapter)
    for name, checks in cases.items():
        checks.layers(chapter.part(f"Layers, {checks.title}"), name)
        checks.base_sliding(chapter.part(f"Sliding on the base, {checks.title}", f"base.{name}"), phi_3)
        if with_searches:
            checks.two_part_wedge(chapter.part(f"Factor of safety of the wedges, {checks.title}", f"layout.{name}"))
    for section in sections if with_searches else []:
        check_circles(circles, section)


def slope_sections(part: Sheet, given: Inputs) -> list[Section]:
    """For slip circles: the static section, and the seismic one if there is an earthquake."""
    static = _section(part, given)
    if given.k_h is None or given.reduction is None:
        return [static]
    layers = [
        replace(a, bond_per_depth=given.reduction * b.grade.grip)
        for a, b in zip(static.layers, given.layers, strict=True)
    ]
    return [static, replace(static, k_h=given.k_h, layers=layers)]


def _section(part: Sheet, given: Inputs) -> Section:
    body, soil, H = given.body, given.typed.soil, given.H.value
    run = 0.0 if body.beta.value == 90 else 1 / math.tan(math.radians(body.beta.value))
    part.text("x runs into the fill from the toe, and y up from it.")

    def stratum(name: str, index: int, typed: materials.Fill | materials.Foundation, top: Line) -> Stratum:
        phi = part.input(f"phi_{index}", f"Friction angle of the {name}", typed.friction_angle, GLOBAL, unit="deg")
        gamma = part.input(f"gamma_{index}", f"Unit weight of the {name}", typed.unit_weight, GLOBAL, unit="kN/m3")
        c = (
            part.input(f"c_{index}", f"Cohesion of the {name}", typed.cohesion, GLOBAL, unit="kPa")
            if typed.cohesion
            else None
        )
        return Stratum(name, top, phi, gamma, c, body.r_u)

    strata = [Stratum("reinforced fill", ((0.0, 0.0), (H * run, H)), body.phi, body.gamma, body.c, body.r_u)]
    geometry, base = [given.H, body.beta, *(value for layer in given.layers for value in (layer.E, layer.L))], 0.0
    if soil.retained:
        length = min(layer.L.value for layer in given.layers)
        strata.append(stratum("retained fill", 2, soil.retained, ((length, 0.0), (length + H * run, H))))
    if soil.foundation:
        strata.append(stratum("foundation soil", 3, soil.foundation, ((0.0, 0.0), (1.0, 0.0))))
        if soil.foundation.depth:
            geometry.append(
                part.input("z_b", "Depth of firm ground below the toe", soil.foundation.depth, GLOBAL, unit="m")
            )
        else:
            geometry.append(part.step("z_b", "Depth at which firm ground is assumed", 2 * given.H, "m", GLOBAL))
        base = -geometry[-1].value
    else:
        part.assume("No foundation soil is given, so the ground is taken as firm at the level of the toe.")
    least = None
    if given.typed.faced:
        part.assume("The slope is faced, and the facing holds slides thinner than twice the widest gap between layers.")
        gaps = [given.H - given.layers[-1].E, *(above.E - below.E for below, above in pairwise(given.layers))]
        widest = max(gaps, key=lambda gap: round(gap.value, 9))
        least = part.step("t_min", "Least thickness of a sliding mass", minimum(2 * widest, given.H / 2), "m", GLOBAL)
    return Section(
        strata,
        base,
        geometry,
        loads=[
            Load(name, H * run, ENDLESS, pressure=q, live=live)
            for name, q, live in (("Dead surcharge", given.q_d, False), ("Traffic", given.q_l, True))
            if q is not None
        ],
        layers=[
            Layer(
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
        base_is_assumed=soil.foundation is not None and soil.foundation.depth is None,
    )
