"""One reinforced slope's calculation, in the order of the lecture."""

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.geotech.slope_stability.working.global_check import check_stability
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import slopes
from calcreport.structures.reinforced_soil.section.component import APART
from calcreport.structures.reinforced_soil.section.ground.open_points import warn_of_the_ground
from calcreport.structures.reinforced_soil.section.ground.remedies import Size, say_what_would_do
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle
from calcreport.structures.reinforced_soil.slopes import design
from calcreport.structures.reinforced_soil.slopes.cases import SlopeCase, work_cases
from calcreport.structures.reinforced_soil.slopes.charts import slope_section
from calcreport.structures.reinforced_soil.slopes.circles import slope_sections
from calcreport.structures.reinforced_soil.slopes.ground import check_ground
from calcreport.structures.reinforced_soil.slopes.inputs import GIVEN, SlopeInputs, enter_slope
from calcreport.structures.reinforced_soil.slopes.length import work_length
from calcreport.structures.reinforced_soil.slopes.other_ground import SlopeOnOtherGround
from calcreport.structures.reinforced_soil.slopes.steepness import check_steepness


def calculate_slope(
    sheet: Sheet, typed: slopes.Slope, project: schema.Project, with_advice: bool = True, with_searches: bool = True
) -> SlopeInputs:
    """`with_advice` is for the charts and what is needed; `with_searches` for the layout's wedges and slip surfaces."""
    inputs = sheet.part("Design input parameters")
    drawing = inputs.part("")
    is_saturated = bool(typed.pore_pressure_ratio and typed.pore_pressure_ratio.value)
    warn_of_the_ground(drawing, typed.soil, project.seismic, is_saturated)
    given = enter_slope(inputs, typed, project)
    check_steepness(inputs.part(""), given.body.beta)
    sheet.assume(
        "The wedges lie in the reinforced fill, above firm ground; sliding and the slip circles see the other soils.",
        lectures.LECTURE_23.at("two-part wedge"),
    )
    sheet.assume("The ground is level at the crest and at the toe. Results are for a metre of the slope's length.")

    design.work_planar_wedge(sheet.part("Planar wedge", "planar"), given.body)
    chapter = sheet.part("Two-part wedge")
    cases = work_cases(chapter, given, with_advice)
    if given.grades and with_advice:
        work_length(chapter.part("Length needed", "wedge"), given, cases)
    design.work_spacing(chapter.part("Spacing", "spacing"), given, cases[-1].need.K)
    drawing.figure(slope_section(given, cases[0].need.wedges))

    if given.layers:
        sections = _check_layout(sheet, given, cases, with_searches)
        if with_advice and with_searches:
            other, size = SlopeOnOtherGround(sheet, project, given, cases), Size(given.H.value, given.base.value)
            say_what_would_do(sheet, other, typed.soil, sections, size)
    omissions = sheet.part("Not checked")
    if not given.layers:
        omissions.not_checked("layout.stability", "The layout, and slip circles", "No layers are given.", GLOBAL)
    if given.k_h is None:
        omissions.not_checked("seismic.stability", "Earthquake", "No seismic zone or acceleration is given.", irc.A3)
    if typed.soil.improved:
        omissions.not_checked("ground.improvement", "Design of the ground improvement", APART, irc.IRC.annexure("A1"))
    worked = {"bearing": given.subsoil.is_layered, "settlement": can_settle(given.subsoil)}
    *first, last = ["face", *(name for name, done in worked.items() if not (done and given.layers))]
    label = f"The slope's {', '.join(first)}{' and ' if first else ''}{last}"
    omissions.not_checked("slope.rest", label, "Show these by a separate calculation.", GIVEN)
    return given


def _check_layout(sheet: Sheet, given: SlopeInputs, cases: list[SlopeCase], with_searches: bool) -> list[SlipSection]:
    chapter, bearing_strata, circles = (
        sheet.part("The layout"),
        check_ground(sheet, given),
        sheet.part("Global stability"),
    )
    sections = slope_sections(circles.part("", "global"), given)
    cases[0].layout(given).spacing(chapter)
    for case in cases:
        case.check_by_formula(chapter, given, bearing_strata)
        if with_searches:
            part = chapter.part(f"Factor of safety of the wedges, {case.title}", f"layout.{case.name}")
            case.layout(given).two_part_wedge(part)
    for section in sections if with_searches else []:
        check_stability(circles, section, peers=sections)
    return sections
