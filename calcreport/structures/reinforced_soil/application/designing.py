"""Designing the form's project, giving it new levels, and comparing its bases. Each runs in a process of its own."""

from collections.abc import Sequence
from copy import deepcopy
from typing import NamedTuple

from calcreport.project.fields import tidy
from calcreport.project.reader import ProjectFaults, Source
from calcreport.report.checking import RevisionTable
from calcreport.runtime.workers import Progress
from calcreport.structures.reinforced_soil.application.revising import with_new_levels
from calcreport.structures.reinforced_soil.assembly.bases import compare_bases
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.job import Job, design_job, laid_out
from calcreport.structures.reinforced_soil.design.project import design_sections
from calcreport.structures.reinforced_soil.design.rewrite import rewritten
from calcreport.structures.reinforced_soil.ramp.plan import LAYOUT
from calcreport.structures.reinforced_soil.ramp.typical import section_names
from calcreport.structures.reinforced_soil.ramp.widths import span_of
from calcreport.structures.reinforced_soil.revisions.designs import design_table
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.site import wall_name
from calcreport.web.document import Data, merged, plain_text
from calcreport.web.folder import Folder, document
from calcreport.web.tasks import Typed
from calcreport.web.work import Answer, Bench


class Order(NamedTuple):
    """The form's project, and what is to be designed in it."""

    name: str
    base: str
    data: Data
    #: The walls and slopes whose layouts are replaced. Any other that has no layers is designed too.
    redesign: Sequence[str] = ()
    #: The one section to design. All others are then left as they are.
    only: str = ""
    #: Whether each of those walls keeps its layout if that still passes.
    keep: bool = False
    #: The project before its levels were replaced, for the table of changes.
    earlier: Data | None = None


def without_layouts(data: Data, names: Sequence[str]) -> Data:
    cleared = deepcopy(data)
    for kind in ("walls", "slopes"):
        for section in cleared[kind] if isinstance(cleared.get(kind), list) else []:
            if isinstance(section, dict) and tidy(str(section.get("name"))) in names and section.get("layers"):
                for key in LAYOUT:
                    section.pop(key, None)
    return cleared


def design_project(bench: Bench, folder: Folder, order: Order) -> Answer:
    bench.progress("Designing")
    names = _covered_by(order, folder) if order.only else order.redesign
    source = folder.read(order.name, merged(order.base, without_layouts(order.data, names)))
    if order.only:
        job = _design_one(source, names, bench.progress)
    else:
        present = folder.read(order.name, plain_text(order.data)) if order.keep else None
        job = design_job(source, source.path, bench.progress, previous=present)
    designed = document(source.path.name, job.text)
    _put_back(designed["data"], order.data)
    done = [result.name for result in job.design.sections if result.layout]
    answer = {"document": designed, "designed": len(done), "names": done, "kept": job.kept, "notes": job.design.remarks}
    if order.earlier:
        old, new = (folder.read(order.name, plain_text(data)) for data in (order.earlier, designed["data"]))
        answer["changes"] = _changes(old, new)
    return answer


def _changes(old: Source, new: Source) -> RevisionTable | None:
    """The page puts in the verdicts, as it comes to know them."""
    return design_table(soil_structures(old).project, soil_structures(new).project, (), (), ())


def _covered_by(order: Order, folder: Folder) -> list[str]:
    """The stretches of a typical section, or else the one wall or slope. The name may be that of a stretch."""
    try:
        project = soil_structures(folder.read(order.name, plain_text(order.data))).project
    except ProjectFaults:
        # The fault may lie in the very layers that are to be replaced.
        return list(order.redesign) or [order.only]
    section, sections = order.only, section_names(project)
    name = section if section in (*sections, *sections.values()) else wall_name(section)
    return [wall for wall, own in sections.items() if own == sections.get(name, name)] or [section]


def _design_one(source: Source, names: Sequence[str], progress: Progress) -> Job:
    """A ramp that is not yet in stretches is cut first. The section is then the one that covers most of the wall."""
    project, name = soil_structures(source).project, names[0]
    wall = next((wall for wall in project.walls if wall.name == name), None)
    if wall and section_names(project)[name] == name and wall.design.typical_sections:
        source, plan = laid_out(source, source.path)
        project = soil_structures(source).project
        if name in plan.replaced:
            stretches = {stretch["name"] for stretch in plan.stretches}
            own = [one for one in project.walls if one.name in stretches and one.side == wall.side]
            name = max(own, key=lambda one: _shared(one, wall)).name
    design = design_sections(project, progress, only=[section_names(project).get(name, name)])
    return Job(rewritten(source, design.sections, source.path), design, [])


def _shared(first: schema.Wall, second: schema.Wall) -> float:
    spans = [span_of(wall) or (0, 0) for wall in (first, second)]
    return min(span[1] for span in spans) - max(span[0] for span in spans)


def _put_back(designed: Data, before: Data) -> None:
    """A wall or a slope for which nothing passes keeps the layers that it had."""
    for kind in ("walls", "slopes"):
        laid = {tidy(str(one["name"])): one for one in before.get(kind, []) if one.get("layers")}
        for at, section in enumerate(designed.get(kind, [])):
            if not section.get("layers"):
                designed[kind][at] = laid.get(tidy(str(section["name"])), section)


def revise_levels(
    bench: Bench,
    folder: Folder,
    project: Typed,
    walls: Sequence[Data],
    account: Sequence[str],
    widths: Sequence[Data] = (),
) -> Answer:
    """The project at a schedule's new levels, with each layout that fits. Nothing is calculated."""
    bench.progress("Laying the layers at the new levels")
    present = folder.read(*project)
    alone = document(project.name, rewritten(present, [], present.path))
    data, notes = with_new_levels(alone["data"], walls, account, widths)
    try:
        source = folder.read(project.name, merged(alone["base"], data))
    except ProjectFaults:
        # A closing wall follows the new levels, and its top layer may now be above it.
        closing = [tidy(wall["name"]) for wall in data["walls"] if "closes_ramp_at" in wall]
        source = folder.read(project.name, merged(alone["base"], without_layouts(data, closing)))
    laid, plan = laid_out(source, source.path, present)
    return {
        "document": document(project.name, laid.text),
        "notes": [*notes, *plan.remarks],
        "changes": _changes(present, laid),
    }


def compare_the_bases(bench: Bench, folder: Folder, project: Typed, section: str) -> Answer:
    return compare_bases(soil_structures(folder.read(*project)).project, section or None, bench.progress)
