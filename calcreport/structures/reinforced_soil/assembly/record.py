"""From a checked project to its calculation, or straight to its record."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import overall
from calcreport.engine.sheet import Sheet
from calcreport.project.reader import Source
from calcreport.record.io import Packed
from calcreport.runtime.workers import Progress, on_all_cores
from calcreport.structures.reinforced_soil.assembly.governs import say_what_governs
from calcreport.structures.reinforced_soil.assembly.sources import cite_sources, cite_the_basis
from calcreport.structures.reinforced_soil.assembly.surfaces import surface_faults
from calcreport.structures.reinforced_soil.assembly.unused import (
    name_unused_of_model,
    name_unused_of_slope,
    name_unused_of_wall,
)
from calcreport.structures.reinforced_soil.assembly.whole import (
    SectionFigures,
    completed,
    distinct,
    figures_of_section,
    lie_along,
)
from calcreport.structures.reinforced_soil.ground_models import calculate_ground_model
from calcreport.structures.reinforced_soil.road.places import width_faults
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.combinations import Fault
from calcreport.structures.reinforced_soil.schema.ground_models import GroundModel
from calcreport.structures.reinforced_soil.schema.slopes import Slope
from calcreport.structures.reinforced_soil.schema.steps import fall_of
from calcreport.structures.reinforced_soil.section.faults import wall_faults
from calcreport.structures.reinforced_soil.section.site import Site, shape_of, sites_of
from calcreport.structures.reinforced_soil.walls.falling_top import check_steps
from calcreport.structures.reinforced_soil.walls.other_ground import advise_on_ground
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

Record = Any

# From here on sections come from other processes, and their values travel faster and take less memory packed.
_FEWEST_TO_PACK = 4


@dataclass(frozen=True)
class Job:
    """One section to work. Jobs with the same `shape` give the same result."""

    name: str
    shape: str
    work: Callable[[Sheet], object]


def calculation_faults(project: schema.Project) -> Iterator[Fault]:
    """What stops a project from being worked, beyond what stops it from being designed."""
    yield from list(wall_faults(project)) or [*surface_faults(project), *width_faults(project)]
    for index, wall in enumerate(project.walls):
        if not wall.layers:
            yield (
                ("walls", index, "layers"),
                f'"{wall.name}" has no layers. Add them, or let `calcreport design` find them',
            )


def jobs_of(project: schema.Project, with_searches: bool = True) -> list[Job]:
    jobs = []
    for wall in project.walls:
        group = project.linked(wall)
        # A job goes to another process, so it carries no more of the project than it needs.
        own = project.model_copy(update={"walls": group, "slopes": [], "ground_models": []})
        for site in sites_of(wall, own):
            jobs.append(
                Job(
                    site.name,
                    site.name if group[1:] else f"{shape_of(site.wall)} {fall_of(site.wall)}",
                    partial(_wall, site, with_searches),
                )
            )
    bare = project.model_copy(update={"walls": [], "slopes": [], "ground_models": []})
    jobs += [Job(slope.name, slope.name, partial(_slope, slope, bare, with_searches)) for slope in project.slopes]
    if with_searches:
        jobs += [Job(model.name, model.name, partial(_model, model, bare)) for model in project.ground_models]
    return jobs


# Without its searches a section has not used all that it will, so nothing is named as unused.
def _wall(site: Site, with_searches: bool, sheet: Sheet) -> None:
    wall, _ = calculate_wall(sheet, site, with_searches, advise_on_ground)
    if with_searches:
        given, project = wall.given, site.project
        laid, life = [layer.product for layer in given.layers], project.basis.steel_life(site.wall)
        check_steps(sheet, site)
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


class _ProjectCalculation(Calculation):
    def __init__(self, source: Source) -> None:
        project = self._project = source.project
        super().__init__(
            **project.project.model_dump(exclude={"structure", "revisions", "units"}),
            office=project.office.name,
            logo=source.files["logo"][1] if "logo" in source.files else None,
        )
        self._inputs, self._schedule = source.files, source.schedule_lines

    def bare_record(self) -> Record:
        units = {} if (asked := self._project.project.units) == "SI" else {"units": asked}
        return super().record() | units | ({"schedule": self._schedule} if self._schedule else {})

    def record(self) -> Record:
        return completed(self.bare_record(), self._project, {job.name: job.shape for job in jobs_of(self._project)})


def calculation_of(source: Source) -> Calculation:
    calculation = _ProjectCalculation(source)
    for job in jobs_of(source.project):
        job.work(calculation.section(job.name))
    return calculation


def record_of(source: Source, progress: Progress | None = None, pool: bool = False) -> Record:
    """The same as `calculation_of(source).record()`, on all cores, working like sections once."""
    jobs = jobs_of(source.project)
    alike: dict[str, list[Job]] = {}
    for job in jobs:
        alike.setdefault(job.shape, []).append(job)
    along = set(lie_along(source.project, [job.name for job in jobs]))
    work = partial(_record_one, pack=len(alike) >= _FEWEST_TO_PACK)
    tasks = [((like[0], any(job.name in along for job in like)), like[0].name, len(like)) for like in alike.values()]
    done = dict(zip(alike, on_all_cores(work, tasks, progress, "Worked", pool), strict=True))
    records, gists = {shape: done[shape][0] for shape in done}, {shape: done[shape][1] for shape in done}
    record = _ProjectCalculation(source).bare_record()
    record["sections"] = [records[job.shape]["sections"][0] | {"name": job.name} for job in jobs]
    record["status"] = overall(section["status"] for section in record["sections"])
    record["standards"] = distinct([standard for shape in alike for standard in records[shape]["standards"]])
    return completed(record, source.project, {job.name: job.shape for job in jobs}, gists)


def _record_one(task: tuple[Job, bool], pack: bool) -> tuple[Record, SectionFigures]:
    (job, is_along), calculation = task, Calculation("")
    job.work(calculation.section(job.name))
    record: Record = calculation.record()
    gist = figures_of_section(section := record["sections"][0], is_along)
    if pack:
        section["values"] = Packed(section["values"], at_hand=gist.brief.values if gist.brief else ())
    return record, gist
