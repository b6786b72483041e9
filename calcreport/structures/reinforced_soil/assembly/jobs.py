"""The sections that a project's walls, slopes and ground models give."""

from collections.abc import Iterator
from functools import partial

from calcreport.engine.sheet import Sheet
from calcreport.kinds.family import Job
from calcreport.project.faults import Fault
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.assembly.governs import say_what_governs
from calcreport.structures.reinforced_soil.assembly.sources import cite_sources, cite_the_basis
from calcreport.structures.reinforced_soil.assembly.surfaces import surface_faults
from calcreport.structures.reinforced_soil.assembly.unused import (
    name_unused_of_model,
    name_unused_of_slope,
    name_unused_of_wall,
)
from calcreport.structures.reinforced_soil.ground_models import calculate_ground_model
from calcreport.structures.reinforced_soil.ramp.closing import unclosed_abutments
from calcreport.structures.reinforced_soil.ramp.typical import sections_of
from calcreport.structures.reinforced_soil.ramp.widths import span_of
from calcreport.structures.reinforced_soil.road.places import width_faults
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.ground_models import GroundModel
from calcreport.structures.reinforced_soil.schema.slopes import Slope
from calcreport.structures.reinforced_soil.schema.stations import spans_text
from calcreport.structures.reinforced_soil.schema.steps import fall_of
from calcreport.structures.reinforced_soil.section.faults import wall_faults
from calcreport.structures.reinforced_soil.section.site import Site, shape_of, sites_of
from calcreport.structures.reinforced_soil.walls.closing import check_ends
from calcreport.structures.reinforced_soil.walls.conditions import check_conditions, list_stretches
from calcreport.structures.reinforced_soil.walls.falling_top import check_steps
from calcreport.structures.reinforced_soil.walls.other_ground import advise_on_ground
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

_NOT_FOR_CHECKS = ("project", "office", "unconfirmed", "rates", "schedule", "schedule_account")


def preview_faults(project: schema.Project) -> list[Fault]:
    """What stops a section from being drawn."""
    return list(wall_faults(project)) or [*surface_faults(project), *width_faults(project)]


def calculation_faults(project: schema.Project) -> Iterator[Fault]:
    """What stops a project from being worked, beyond what stops it from being designed."""
    yield from preview_faults(project)
    yield from unclosed_abutments(project)
    bare = {index: wall for index, wall in enumerate(project.walls) if not wall.layers}
    # The walls along a road are designed together, so one message serves them all.
    spans = {index: span for index, wall in bare.items() if (span := span_of(wall))}
    for index, wall in bare.items():
        if index not in spans or len(spans) == 1:
            yield (
                ("walls", index, "layers"),
                f'"{wall.name}" has no layers. Add them, or let `calcreport design` find them',
            )
        elif index == min(spans):
            yield (
                ("walls", index, "layers"),
                f'"{wall.name}" has no layers. In all, {len(spans)} walls have not been designed, at '
                f"{spans_text(spans.values())}. Let `calcreport design` find their layers, and check the project that "
                "it writes",
            )


def jobs_of(project: schema.Project, with_searches: bool = True) -> list[Job]:
    jobs, project = [], _for_checks(project)
    for section in sections_of(project):
        for site in sites_of(section.wall, section.within(project)):
            is_alone = not (section.linked or section.wall.stations or section.wall.cover.pairings)
            shape = f"{shape_of(site.wall)} {fall_of(site.wall)}" if is_alone else site.name
            jobs.append(Job("walls", site.name, shape, partial(_wall, site, with_searches)))
    bare = project.model_copy(update={"walls": [], "slopes": [], "ground_models": []})
    jobs += [
        Job("slopes", slope.name, slope.name, partial(_slope, slope, bare, with_searches)) for slope in project.slopes
    ]
    if with_searches:
        jobs += [
            Job("ground_models", model.name, model.name, partial(_model, model, bare))
            for model in project.ground_models
        ]
    return jobs


def _for_checks(project: schema.Project) -> schema.Project:
    """Without the tables that no check may read, so that a new title or price leaves each job as it was."""
    bare = project.model_copy(update=dict.fromkeys(_NOT_FOR_CHECKS))
    bare._tables = tuple(sorted({*project._tables} - {*_NOT_FOR_CHECKS, "walls", "slopes", "ground_models"}))
    return bare


# Without its searches a section has not used all that it will, so nothing is named as unused.
def _wall(site: Site, with_searches: bool, sheet: Sheet) -> None:
    if site.typed.cover.stretches:
        list_stretches(sheet.part("", role=roles.STRETCHES), site.typed)
    wall, _ = calculate_wall(sheet, site, with_searches, advise_on_ground)
    if with_searches:
        given, project = wall.given, site.project
        laid, life = [layer.product for layer in given.layers], project.basis.steel_life(site.wall)
        check_ends(sheet, site.typed)
        check_steps(sheet, site)
        check_conditions(sheet, site)
        say_what_governs(sheet, site.wall.design, given.L, laid, project.products, life)
        name_unused_of_wall(sheet, wall)
    cite_sources(sheet, site.project, site.wall)
    cite_the_basis(sheet, site.project.basis.rules.citations)


def _slope(typed: Slope, project: schema.Project, with_searches: bool, sheet: Sheet) -> None:
    # Most projects have no slope, and need not wait for this.
    from calcreport.structures.reinforced_soil.slopes.slope import calculate_slope

    given = calculate_slope(sheet, typed, project, with_searches, with_searches)
    if with_searches and given.layers:
        say_what_governs(
            sheet, typed.design, given.base, [layer.grade.product for layer in given.layers], project.products
        )
    if with_searches:
        name_unused_of_slope(sheet, typed, project, [grade.product.name for grade in given.grades])
    cite_sources(sheet, project, typed)


def _model(typed: GroundModel, project: schema.Project, sheet: Sheet) -> None:
    calculate_ground_model(sheet, typed)
    name_unused_of_model(sheet, typed, project)
    cite_sources(sheet, project, typed)
