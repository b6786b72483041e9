"""The whole of `design`: the stretches of a ramp, the layouts that are kept from an earlier design, and the rest."""

import tomllib
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.project.reader import ProjectFaults, Source, read_project
from calcreport.project.text import read_bytes
from calcreport.record.io import is_record
from calcreport.report.attachments.bundle import Bundle, is_pdf
from calcreport.runtime.workers import Progress
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.closing import with_closing_walls
from calcreport.structures.reinforced_soil.design.project import Design, design_sections, failing_sections
from calcreport.structures.reinforced_soil.design.rewrite import planned, rewritten
from calcreport.structures.reinforced_soil.ramp.plan import Given, Plan, plan_of
from calcreport.structures.reinforced_soil.ramp.typical import section_names


@dataclass(frozen=True)
class Job:
    #: The project file with its layouts.
    text: str
    design: Design
    #: The sections that have an earlier design's layout.
    kept: list[str]


def design_job(
    source: Source, out: Path, progress: Progress, effort: int | None = None, previous: Source | None = None
) -> Job:
    """`out` is where the text will be saved. Each layout of the `previous` design that still passes is kept."""
    sides = _job(source, out, progress, effort, previous, with_ends=False)
    closed, remarks = with_closing_walls(sides.text, source, out, previous)
    ends = _job(closed, out, progress, effort, previous, True) if closed else Job(sides.text, Design([], []), [])
    design = replace(
        sides.design,
        sections=[*sides.design.sections, *ends.design.sections],
        remarks=[*sides.design.remarks, *ends.design.remarks, *remarks],
    )
    return replace(sides, text=ends.text, design=design, kept=[*sides.kept, *ends.kept])


def _job(
    source: Source, out: Path, progress: Progress, effort: int | None, previous: Source | None, with_ends: bool
) -> Job:
    """The closing walls wait for the sides, whose levels and layers they depend on."""
    refused, passed = set[str](), set[str]()
    while True:
        laid, plan = laid_out(source, out, previous, refused)
        project = soil_structures(laid).project
        sections = section_names(project)
        kept = {sections[name] for name in plan.inherited}
        failing = failing_sections(project, kept, progress, passed)
        if not failing:
            ends = {wall.name for wall in project.walls if wall.closes_ramp_at is not None and not with_ends}
            only = {*sections.values(), *(slope.name for slope in project.slopes)} - ends if ends else None
            design = design_sections(project, progress, effort, only)
            # A kept section may have relied on a wall opposite that has now been designed again.
            failing = kept & design.unsettled
        if not failing:
            design = replace(design, remarks=[*plan.remarks, *design.remarks])
            return Job(
                rewritten(laid, design.sections, out),
                design,
                [name for name in dict.fromkeys(sections.values()) if name in kept],
            )
        for section in failing:
            own = {name for name in plan.inherited if sections[name] == section}
            # The stretches that have not changed may pass without the others.
            refused |= (own - plan.unchanged) or own


def read_previous(path: Path) -> Source:
    """An earlier design: its project file, or a PDF that carries one."""
    start = read_bytes(path, 1024)
    if not (is_pdf(start) or is_record(start)):
        return read_project(path, "edit")
    inputs = Bundle.read(path).whole(path).inputs if is_pdf(start) else {}
    if "project" not in inputs:
        raise ProjectError(
            f"{path}: this holds no project. Give the project file that `design` wrote, or its report's PDF."
        )
    return read_project(Path(inputs["project"][0]), "edit", inputs["project"][1], lambda role, *_: inputs[role][1])


def laid_out(
    source: Source, out: Path, previous: Source | None = None, refused: Collection[str] = ()
) -> tuple[Source, Plan]:
    """The project in stretches, with the layouts of the previous design where they fit. Nothing is calculated."""
    project, walls, refused = soil_structures(source).project, _walls(source), set(refused)
    while True:
        plan = plan_of(project, walls, _walls(previous) if previous else (), refused)
        text = planned(source, plan, out)
        try:
            return read_project(out, "edit", text.encode(), lambda role, *_: source.files[role][1]), plan
        except ProjectFaults as error:
            # An earlier layout may name a product that has gone, or not suit a new facing.
            names = [wall["name"] for wall in tomllib.loads(text).get("walls", [])]
            faulty = {
                names[one.path[1]]
                for one in error.faults
                if one.path[:1] == ("walls",) and isinstance(one.path[1], int)
            }
            if not faulty & plan.inherited.keys():
                raise
            refused |= faulty


def _walls(source: Source) -> list[Given]:
    structures = soil_structures(source)
    typed = [*tomllib.loads(source.text).get("walls", []), *structures.scheduled]
    return list(map(Given, structures.project.walls, typed))
