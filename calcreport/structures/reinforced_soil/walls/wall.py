"""A wall's calculation, in the order of Annexure A5."""

from collections.abc import Callable
from dataclasses import replace

from calcreport.codes.basis import Materials
from calcreport.codes.factors import Factors
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection, enter_section
from calcreport.structures.reinforced_soil.section.ground.open_points import (
    LIQUEFYING_DEPTH,
    too_weak_for_rock,
    warn_of_the_ground,
)
from calcreport.structures.reinforced_soil.section.ground.settlement import can_settle
from calcreport.structures.reinforced_soil.section.seismic.earthquake import enter_earthquake, enter_outside
from calcreport.structures.reinforced_soil.section.seismic.whole_thrust import enter_whole_thrust
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.carried import with_carried
from calcreport.structures.reinforced_soil.walls.external.checks import check_external
from calcreport.structures.reinforced_soil.walls.external.global_stability import check_global
from calcreport.structures.reinforced_soil.walls.external.settlement import check_serviceability
from calcreport.structures.reinforced_soil.walls.external.slip_model import Worked
from calcreport.structures.reinforced_soil.walls.facing.crest import check_crest
from calcreport.structures.reinforced_soil.walls.facing.crown import work_crown
from calcreport.structures.reinforced_soil.walls.figures.cross_section import cross_section
from calcreport.structures.reinforced_soil.walls.internal.chapters import check_reinforcement
from calcreport.structures.reinforced_soil.walls.internal.impact import check_impact
from calcreport.structures.reinforced_soil.walls.internal.levels import work_level
from calcreport.structures.reinforced_soil.walls.internal.zones import Zones, work_zones
from calcreport.structures.reinforced_soil.walls.model import Wall, work_coefficients
from calcreport.structures.reinforced_soil.walls.other_cases import other_cases, report_other_case
from calcreport.structures.reinforced_soil.walls.rules.layout import check_layout
from calcreport.structures.reinforced_soil.walls.rules.levels import check_levels
from calcreport.structures.reinforced_soil.walls.rules.limits import list_omissions, state_assumptions
from calcreport.structures.reinforced_soil.walls.rules.materials import check_materials
from calcreport.structures.reinforced_soil.walls.rules.sizes import check_sizes

#: Writes what would do where the ground governs, given the slip models that were checked.
Adviser = Callable[[Sheet, Wall, list[SlipSection]], None]


def calculate_wall(
    sheet: Sheet,
    site: Site,
    with_circles: bool = True,
    advise: Adviser | None = None,
    with_wedges: bool = True,
    toes: int = 0,
) -> Worked:
    wall, zones = enter_wall(sheet, site)
    check_external(sheet.part("External stability"), wall)
    checked = check_reinforcement(sheet, wall, zones, with_wedges, toes)
    levels = [one.level for one in checked]
    if units := wall.given.facing.units:
        check_crest(sheet.part("Unreinforced crest", "crest"), wall, units, levels[-1])
    for placed in wall.section.placed:
        if impact := placed.check(sheet, wall.cases[0], wall.earthquake):
            check_impact(impact, wall, checked[-2:])
    if with_circles:
        sections = check_global(sheet.part("Global stability"), all_tiers((wall, levels)), site.at)
        if advise:
            advise(sheet, wall, sections)
        _check_other_cases(sheet, wall)
    if can_settle(wall.section.subsoil):
        check_serviceability(sheet.part("Serviceability"), wall)
    rules = sheet.part("Rules of detail" if wall.basis.has_own_sizes else "Rules of the guideline")
    layout = rules.part("Layout", "rules")
    (check_sizes if wall.basis.has_own_sizes else check_layout)(layout, wall, levels)
    for typed in site.parts:
        check_levels(
            layout.part("", "" if typed.name == site.typed.name else f"tier_{site.parts.index(typed) + 1}"), typed
        )
    check_materials(rules.part("Materials", "rules"), wall.given, wall.basis.has_own_sizes)
    list_omissions(sheet.part("Not checked"), wall)
    wall.basis.factors.write(wall.own_factors)
    return wall, levels


def enter_wall(sheet: Sheet, site: Site, with_figure: bool = True) -> tuple[Wall, Zones]:
    """The inputs, the factors and the coefficients."""
    inputs, project = sheet.part("Design input parameters"), site.project
    inputs.text("These values are the designer's. The margin gives the source of each, where one was stated.")
    drawing = inputs.part("")
    lowest = site.model.faces[0]
    is_saturated = site.model.head_at(lowest.x + lowest.length / 2, -LIQUEFYING_DEPTH) > 0
    # An upper tier stands on fill, but its slip surfaces go through the ground under the lowest.
    warn_of_the_ground(drawing, lowest.wall.soil, project.seismic, is_saturated)
    section = with_carried(enter_section(inputs, site), lambda sheet, site: enter_wall(sheet, site, False)[0])
    factors = sheet.part("Factors")
    basis = project.basis.rules.enter(factors.part("", "factor"), _materials(section))
    own_factors = factors.part("")
    section = replace(section, placed=[one.by_basis(sheet, basis) for one in section.placed])
    earthquake = outside = None
    if project.seismic and basis.shakes_whole_thrust:
        earthquake = outside = enter_whole_thrust(sheet.part("Earthquake"), project.seismic, basis, section)
    elif project.seismic:
        earthquake = enter_earthquake(part := sheet.part("Earthquake"), project.seismic, basis)
        outside = enter_outside(part, project.seismic, earthquake)
    part = sheet.part("Coefficients")
    K = work_coefficients(part, section, basis)
    if earthquake and not earthquake.thrust:
        earthquake = section.ground.under(part, earthquake, K.K_a2)
        outside = section.ground.under(part, outside, K.K_a2) if outside else earthquake
    wall = Wall(
        section, basis, earthquake, outside, K, work_crown(sheet, section, K.K_a1, basis.static[-1]), own_factors
    )
    zones = work_zones(part, wall)
    state_assumptions(sheet, wall)
    if with_figure:
        drawing.figure(cross_section(wall, zones.static))
    return wall, zones


def _materials(section: CrossSection) -> Materials:
    chosen, typed = section.site.project.basis, section.given.typed
    return Materials(
        section.given.products,
        Factors(chosen.rules.factors, chosen.factors.given),
        has_rigid_facing=typed.facing.type in ("panel", "block"),
        is_on_rock=typed.soil.foundation.rock and not (typed.stands_on or too_weak_for_rock(typed.soil)),
        has_seat=section.bridge is not None,
        has_barrier=any(strip.impact for strip in typed.loads.strips),
        has_traffic=bool(typed.loads.traffic and typed.loads.traffic.value),
    )


def enter_layers(sheet: Sheet, site: Site) -> Worked:
    """As much of a wall as its slip circles need."""
    wall, zones = enter_wall(sheet, site, with_figure=False)
    return wall, [
        work_level(sheet.part("", f"layer.{layer.number}"), wall, zones, layer) for layer in wall.given.layers
    ]


def all_tiers(own: Worked) -> list[Worked]:
    """From the lowest. The others are worked on sheets that are thrown away."""
    site = own[0].section.site
    return [
        own if at == site.at else enter_layers(Sheet(Graph(), ""), site.of(tier.wall.name))
        for at, tier in enumerate(site.tiers)
    ]


def _check_other_cases(sheet: Sheet, wall: Wall) -> None:
    others = list(other_cases(wall.section))
    chapter = sheet.part("Tiers near a boundary between cases") if others else sheet
    for other in others:
        worked = None
        if other.site:
            calculate_wall(worked := Sheet(Graph(), ""), other.site, with_circles=False)
        report_other_case(chapter, other, worked)
