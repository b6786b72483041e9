"""One section's drawing and checks, quickly: straight from its graph, with no record made."""

from collections.abc import Iterator
from typing import Any

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ProjectError
from calcreport.engine.sheet import Sheet
from calcreport.project.fields import chainage_text
from calcreport.project.reader import ProjectFaults, Source
from calcreport.report.content.restating import restated
from calcreport.report.figures.layout import lay_out
from calcreport.report.html.tracing import trace_of
from calcreport.structures.reinforced_soil.application.marks import mark_of
from calcreport.structures.reinforced_soil.assembly.jobs import jobs_of
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.road.places import places_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.site import wall_name
from calcreport.web.document import Data, plain_text
from calcreport.web.folder import Folder
from calcreport.web.results import rows_of

Entry = dict[str, Any]


def preview(folder: Folder, name: str, data: Data, wanted: str, with_searches: bool, is_part: bool) -> Entry:
    """Of the section `wanted`, or else the first. Only a `complete` one has a verdict that can be a pass.

    With `is_part` the data hold only some of the sections, so a default that none of them uses is not named.
    """
    if not isinstance(source := _read(folder, name, data, with_searches), Source):
        return source
    project = soil_structures(source).project
    project._strays = () if is_part else project._strays
    jobs = {job.name: job for job in jobs_of(project)}
    name = wanted if wanted in jobs else next(iter(jobs))
    answer: Entry = {"sections": list(jobs), "name": name, "complete": True, "figures": [], "checks": []}
    answer["schedule"] = soil_structures(source).schedule_lines
    if _lacks_layers(project, name):
        return answer | {"status": "no layers"}
    quick = None if with_searches else next((job for job in jobs_of(project, False) if job.name == name), None)
    (quick or jobs[name]).work(sheet := Calculation("").section(name))
    status, drawings = sheet._graph.status, list(_drawings(sheet))
    surfaces = [drawing for drawing in drawings[1:] if drawing["caption"].startswith("The soils and")]
    shown = drawings[:1] + (surfaces or [drawing for drawing in drawings[1:] if "circle" in drawing["caption"]])
    pictures = list(map(lay_out, shown))
    return answer | {
        "complete": quick is None,
        "status": status if quick is None or status == "fail" else "working",
        "figures": [
            {"caption": one["caption"], "svg": picture.canvas.svg(one["caption"], 1)}
            for one, picture in zip(shown, pictures, strict=True)
        ],
        "checks": [row | {"mark": mark_of(row["id"], sheet, shown, pictures)} for row in rows_of(sheet)],
    }


def survey(folder: Folder, name: str, data: Data) -> Entry:
    """The whole project's faults; or its sections, each with its place along the road."""
    if not isinstance(source := _read(folder, name, data, True), Source):
        return source
    project = soil_structures(source).project
    # Where a wall stands does not depend on its layers, and it may have none yet.
    bare = [
        wall.model_copy(update={"layers": wall.layers or [schema.PrimaryLayer.model_construct(elevation=wall.height)]})
        for wall in project.walls
    ]
    places = {place.name: place for place in places_of(project.model_copy(update={"walls": bare}))}
    sections: list[Entry] = []
    for job in jobs_of(project):
        sections.append({"name": job.name})
        if place := places.get(job.name) or places.get(wall_name(job.name)):
            length = place.wall.usual_length
            sections[-1] |= {
                "face": place.face,
                "ends": place.ends,
                "chainages": [chainage_text(end) for end in place.ends or ()],
                "base": place.base,
                "heights": place.heights,
                "grounds": place.grounds,
                "length": length.value if length else None,
                "wall": place.name,
            }
    return {"sections": sections, "schedule": soil_structures(source).schedule_lines}


def working(folder: Folder, name: str, data: Data, section: str) -> Entry:
    """Every line of a section, as the HTML report's trace has them."""
    project = soil_structures(folder.read(name, plain_text(data))).project
    job = next((job for job in jobs_of(project) if job.name == section), None)
    if job is None or _lacks_layers(project, section):
        raise ProjectError(f'There is no worked section "{section[:80]}". Choose one from the list.')
    calculation = Calculation("")
    job.work(calculation.section(section))
    return trace_of(restated(calculation.record()["sections"][0]))


def _read(folder: Folder, name: str, data: Data, thoroughly: bool) -> Source | Entry:
    try:
        return folder.read(name, plain_text(data), "preview" if thoroughly else "edit")
    except ProjectFaults as error:
        # A line of the preview's own text means nothing to the user, but a cell of the schedule does.
        faults = [
            {"path": one.path, "message": one.message}
            if one.place.startswith(name)
            else {"path": ["schedule", "file"], "message": str(one)}
            for one in error.faults
        ]
        return {"faults": faults, "schedule": error.account.whole}
    except ProjectError as error:
        if "schedule" not in data:
            raise
        return {"faults": [{"path": ["schedule", "file"], "message": line} for line in str(error).splitlines()]}


def _lacks_layers(project: schema.Project, name: str) -> bool:
    walls = [wall for wall in project.walls if wall.name in (name, wall_name(name))]
    return any(not one.layers for wall in walls for one in project.linked(wall))


def _drawings(sheet: Sheet) -> Iterator[Any]:
    for block in sheet._blocks:
        if isinstance(block, Sheet):
            yield from _drawings(block)
        elif block["kind"] == "drawing":
            yield block
