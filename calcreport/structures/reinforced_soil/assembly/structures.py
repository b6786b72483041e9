"""A project's walls, slopes and ground models, as the core asks for them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from calcreport.engine.errors import ProjectError
from calcreport.kinds.family import Job, Structures
from calcreport.project.reader import Source
from calcreport.project.reading import Reading
from calcreport.project.toml import KeyPath
from calcreport.record.types import Record
from calcreport.structures.reinforced_soil.assembly.jobs import calculation_faults, jobs_of, preview_faults
from calcreport.structures.reinforced_soil.assembly.whole import (
    completed,
    figures_of_section,
    has_typical_sections,
    lie_along,
)
from calcreport.structures.reinforced_soil.ramp.typical import section_names
from calcreport.structures.reinforced_soil.schema.project import Project
from calcreport.structures.reinforced_soil.schema.reader import read_tables
from calcreport.structures.reinforced_soil.section.faults import wall_faults
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage

_FURTHER_FAULTS = {"edit": wall_faults, "preview": preview_faults, "calculate": calculation_faults}


@dataclass(frozen=True)
class SoilStructures(Structures):
    project: Project
    #: The schedule's rows, as walls would be typed.
    scheduled: list[dict[str, Any]]
    #: How its walls were read from schedules, earlier and now.
    schedule_lines: list[str]

    @property
    def common(self) -> Project:
        return self.project

    def names(self) -> Iterator[tuple[str, KeyPath]]:
        for at, wall in enumerate(self.project.walls):
            yield from ((wall.name + stage, ("walls", at, "name")) for stage in Stage)
        sections = section_names(self.project)
        typical = {
            sections[wall.name]: at for at, wall in enumerate(self.project.walls) if sections[wall.name] != wall.name
        }
        yield from ((name, ("walls", at, "typical_section")) for name, at in typical.items())
        yield from ((slope.name, ("slopes", at, "name")) for at, slope in enumerate(self.project.slopes))
        yield from ((one.name, ("ground_models", at, "name")) for at, one in enumerate(self.project.ground_models))

    @cached_property
    def _jobs(self) -> list[Job]:
        return jobs_of(self.project)

    def jobs(self) -> list[Job]:
        along = set(lie_along(self.project, [job.name for job in self._jobs]))
        shapes = {job.shape for job in self._jobs if job.name in along}
        summarise = partial(figures_of_section, is_compact=has_typical_sections(self.project))
        return [replace(job, summarise=partial(summarise, is_along=job.shape in shapes)) for job in self._jobs]

    def complete(self, record: Record, summaries: Mapping[str, Any]) -> Record:
        if self.schedule_lines:
            record["schedule"] = self.schedule_lines
        return completed(record, self.project, {job.name: job.shape for job in self._jobs}, summaries)


def read_structures(typed: dict[str, Any], reading: Reading) -> SoilStructures | None:
    project, scheduled = read_tables(typed, reading, _FURTHER_FAULTS[reading.purpose])
    if project is None:
        return None
    kept = project.schedule_account.lines if project.schedule_account else []
    return SoilStructures(project, scheduled, [*kept, *reading.account.whole])


def soil_structures(source: Source) -> SoilStructures:
    if (structures := source.share(SoilStructures)) is None:
        raise ProjectError(
            f"{source.path}: this is only for reinforced soil walls and slopes, and the project has none."
        )
    return structures
