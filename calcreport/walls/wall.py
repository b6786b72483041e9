"""A wall's calculation, in the order of Annexure A5."""

from collections.abc import Iterator

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.basis import Materials
from calcreport.engine.expression import Value
from calcreport.engine.quantities import read_quantity
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema
from calcreport.project.combinations import Fault
from calcreport.project.loads import Water
from calcreport.section.earthquake import enter_earthquake
from calcreport.section.inputs import Inputs, enter_inputs
from calcreport.section.strata import warn_of_strata
from calcreport.walls import tiers
from calcreport.walls.back_to_back import enter_back_to_back
from calcreport.walls.backfill import enter_backfill
from calcreport.walls.external.checks import ExternalChecks
from calcreport.walls.external.circles import check_global
from calcreport.walls.external.foundation import check_inclined_bearing
from calcreport.walls.external.settlement import check_differential, check_settlement
from calcreport.walls.external.toe import Toe
from calcreport.walls.facing.crest import check_crest
from calcreport.walls.facing.crown import work_crown
from calcreport.walls.figures.cross_section import cross_section
from calcreport.walls.figures.diagrams import force_diagram
from calcreport.walls.internal.chapters import check_reinforcement
from calcreport.walls.internal.checks import LayerChecks
from calcreport.walls.internal.impact import check_impact, check_slab
from calcreport.walls.internal.levels import Level, work_level
from calcreport.walls.internal.zones import Zones, work_zones
from calcreport.walls.loads import enter_loads
from calcreport.walls.model import Site, Wall, work_coefficients
from calcreport.walls.other_cases import other_cases, report_other_case
from calcreport.walls.rules.layout import check_layout
from calcreport.walls.rules.limits import list_omissions, state_assumptions
from calcreport.walls.rules.materials import check_materials
from calcreport.walls.seat import check_seat
from calcreport.walls.water import enter_water

_DRAINED = " (water down to the pad)"


def wall_faults(project: schema.Project) -> Iterator[Fault]:
    """Faults of a project that only the calculation can see."""
    names = {section.name for section in (*project.walls, *project.slopes, *project.ground_models)}
    for index, wall in enumerate(project.walls):
        if wall.name + _DRAINED in names:
            yield ("walls", index, "name"), f'"{wall.name}{_DRAINED}" is kept for this wall. Rename that section'
        lower = project.below(wall)
        if (
            lower
            and wall.layers
            and lower.layers
            and tiers.case_of(wall, lower) == "i"
            and (fault := tiers.one_wall_fault(wall, lower, project))
        ):
            yield ("walls", index, "setback"), f"the tiers are so close that they act as one wall, but {fault}"


def shape_of(wall: schema.Wall) -> str:
    """Equal for walls that differ only in where they stand along the road."""
    place = schema.PLACE if wall.chainage_from is not None else ()
    return repr(wall.model_copy(update={"name": "", **dict.fromkeys(place)}))


def sections_of(typed: schema.Wall, project: schema.Project) -> Iterator[tuple[str, schema.Wall]]:
    """The sections that a wall gives, by name: none for a tier that is worked with the one below, two if flooded."""
    lower, upper = project.below(typed), project.above(typed)
    if lower and tiers.case_of(typed, lower) == "i":
        return
    if upper and tiers.case_of(upper, typed) == "i":
        typed = tiers.as_one_wall(upper, typed)
    yield typed.name, typed
    # Buoyancy lessens tension and bearing pressure, so the wall must also stand when the water has gone.
    if typed.water and typed.water.level:
        drained = Water.model_construct(depth_below_pad=read_quantity("0 m"))
        yield typed.name + _DRAINED, typed.model_copy(update={"water": drained})


def wall_name(section: str) -> str:
    """The name of the wall that gave a section."""
    return section.removesuffix(_DRAINED)


def enter_wall(sheet: Sheet, typed: schema.Wall, project: schema.Project, tier_case: str = "") -> tuple[Wall, Zones]:
    """The inputs, the factors and the coefficients."""
    inputs = sheet.part("Design input parameters")
    inputs.text("These values are the designer's. The margin names the clause that uses each.")
    drawing = inputs.part("")
    warn_of_strata(drawing, typed.soil.strata)
    given = enter_inputs(inputs, typed, project.products, project.basis.steel_life(typed))
    top = inputs.part("Loads and height")
    loads = enter_loads(top, given)
    height, clause = (given.H_f, irc.A5) if loads.t_c is None else (given.H_f + loads.t_c, irc.HEIGHT)
    H = top.step("wall.H", "Mechanical height of the wall", height, "m", clause)
    site = _enter_site(inputs, given, H, project, tier_case)
    basis = project.basis.rules.enter(
        sheet.part("Factors", "factor"), Materials(given.foundation.phi.value == 0, given.products)
    )
    earthquake = enter_earthquake(sheet.part("Earthquake"), project.seismic, basis) if project.seismic else None
    part = sheet.part("Coefficients")
    K = work_coefficients(part, given, loads, site, basis, earthquake)
    crown = work_crown(sheet, given, loads, H, K.K_a1, basis.static[-1])
    wall = Wall(given, loads, H, site, basis, earthquake, K, crown, project.basis)
    zones = work_zones(part, wall)
    state_assumptions(sheet, wall, project.basis)
    drawing.figure(cross_section(wall, zones.static))
    return wall, zones


def calculate_wall(
    sheet: Sheet, typed: schema.Wall, project: schema.Project, with_circles: bool = True, tier_case: str = ""
) -> tuple[Wall, list[Level]]:
    wall, zones = enter_wall(sheet, typed, project, tier_case)
    _check_external(sheet.part("External stability"), wall, project.basis)
    checked = check_reinforcement(sheet, wall, zones)
    levels = [one.level for one in checked]
    _check_top(sheet, wall, checked)
    if with_circles:
        check_global(sheet.part("Global stability"), wall, levels, other_tier(wall, project))
        _check_other_cases(sheet, wall, project)
    if typed.soil.strata:
        chapter = sheet.part("Serviceability")
        settlement = check_settlement(chapter, wall)
        if typed.neighbour:
            check_differential(chapter.part("Differential settlement", "service"), wall, settlement, typed.neighbour)
    rules = sheet.part("Rules of the guideline")
    check_layout(
        rules.part("Layout", "rules"),
        wall,
        levels,
        (project.seismic.zone or project.seismic.site_zone) if project.seismic else None,
    )
    check_materials(rules.part("Materials", "rules"), wall.given)
    list_omissions(sheet.part("Not checked"), wall)
    return wall, levels


def enter_layers(sheet: Sheet, typed: schema.Wall, project: schema.Project) -> tuple[Wall, list[Level]]:
    """As much of a wall as its slip circles need."""
    wall, zones = enter_wall(sheet, typed, project)
    return wall, [
        work_level(sheet.part("", f"layer.{layer.number}"), wall, zones, layer) for layer in wall.given.layers
    ]


def other_tier(wall: Wall, project: schema.Project) -> tuple[Wall, list[Level]] | None:
    """The other wall of a pair of tiers, worked on a sheet that is thrown away."""
    pair = wall.site.tiers
    if pair is None or pair.case == "i":
        return None
    return enter_layers(Sheet(Graph(), ""), pair.lower if pair.upper is wall.given.typed else pair.upper, project)


def _enter_site(inputs: Sheet, given: Inputs, H: Value, project: schema.Project, tier_case: str) -> Site:
    typed = given.typed
    backfill = enter_backfill(inputs.part("Sloping backfill", "backfill"), typed.sloping, H) if typed.sloping else None
    water = enter_water(inputs.part("Water", "water"), typed.water) if typed.water else None
    other = project.behind(typed)
    back_to_back = (
        enter_back_to_back(inputs.part("Back-to-back walls", "back_to_back"), given, H, other) if other else None
    )
    upper, lower = project.above(typed), project.below(typed)
    if not (upper or lower):
        return Site(backfill, water, back_to_back)
    part = inputs.part("Superimposed walls", "tiers")
    # In case i `typed` is both tiers as one, so the lower is taken as the project has it.
    pair = tiers.classify(
        part, upper or typed, lower or next(wall for wall in project.walls if wall.name == typed.name), tier_case
    )
    load = tiers.work_upper_load(part, pair) if upper and pair.case in ("iii", "iv") else None
    return Site(backfill, water, back_to_back, pair, load)


def _check_other_cases(sheet: Sheet, wall: Wall, project: schema.Project) -> None:
    others = list(other_cases(wall, project))
    chapter = sheet.part("Tiers near a boundary between cases") if others else sheet
    for other in others:
        worked = None
        if other.typed:
            calculate_wall(worked := Sheet(Graph(), ""), other.typed, project, with_circles=False, tier_case=other.case)
        report_other_case(chapter, other, worked)


def _check_external(chapter: Sheet, wall: Wall, basis: schema.Basis) -> None:
    toe = Toe(chapter, wall, basis)
    for case in wall.cases:
        part = chapter.part(case.heading, f"external.{case.name}")
        diagram = part.part("")
        checks = ExternalChecks(part, wall, case, toe, basis.strict_eccentricity)
        if case.binds_eccentricity and checks.e.solved:
            diagram.figure(force_diagram(checks.block, checks.e))
    check_inclined_bearing(chapter, wall)


def _check_top(sheet: Sheet, wall: Wall, checked: list[LayerChecks]) -> None:
    if seat := wall.loads.seat:
        check_seat(sheet.part("Bridge seat", "seat"), seat)
    if units := wall.given.facing.units:
        check_crest(sheet.part("Unreinforced crest", "crest"), wall, units, checked[-1].level)
    for barrier, strip in zip(wall.given.typed.loads.strips, wall.loads.strips, strict=False):
        if barrier.impact:
            chapter = sheet.part("Impact on the crash barrier")
            check_impact(chapter, wall, barrier, checked[-2:])
            if barrier.vehicle_force:
                check_slab(chapter.part("Friction slab", "slab"), wall, barrier, strip)
