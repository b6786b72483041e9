"""What the browser application does for walls, slopes and ground models beyond what it does for any kind."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.kinds.family import Job, Structures
from calcreport.kinds.structure import FamilyKind
from calcreport.project.fields import chainage_text
from calcreport.project.reader import read_project
from calcreport.record.types import FigureBlock
from calcreport.report.figures.layout import Picture
from calcreport.structures.reinforced_soil.application.form import SECTION_LISTS, TABS, wall_form
from calcreport.structures.reinforced_soil.application.marks import mark_of, tab_of
from calcreport.structures.reinforced_soil.application.pasting import PastedWalls, WallPasteReader
from calcreport.structures.reinforced_soil.application.starting import Answers, new_wall, questions
from calcreport.structures.reinforced_soil.assembly.jobs import jobs_of
from calcreport.structures.reinforced_soil.assembly.structures import SoilStructures
from calcreport.structures.reinforced_soil.ramp.typical import section_names
from calcreport.structures.reinforced_soil.ramp.widths import has_widths
from calcreport.structures.reinforced_soil.road.places import Place, places_of
from calcreport.structures.reinforced_soil.schema.examples import as_examples
from calcreport.structures.reinforced_soil.schema.project import PrimaryLayer, Wall
from calcreport.structures.reinforced_soil.schema.stations import DERIVED
from calcreport.structures.reinforced_soil.section.site import wall_name
from calcreport.web.document import Data
from calcreport.web.editor import Editor, Mark
from calcreport.web.fields import Node
from calcreport.web.shelf import hash_of
from calcreport.web.work import Answer

if TYPE_CHECKING:
    from flask import Blueprint

    from calcreport.web.desk import Desk

_NO_LAYERS: Answer = {"status": "no layers", "advice": "Press Design, or type or paste the layers."}


class WallEditor(Editor):
    script = Path(__file__).with_name("static") / "walls.js"
    file_key = ("schedule", "file")

    def __init__(self, kind: FamilyKind) -> None:
        super().__init__(kind)
        self.lists, self.tabs = SECTION_LISTS, TABS

    def form(self) -> Node:
        return wall_form()

    def questions(self) -> dict[str, list[str]]:
        return questions()

    def started(self, answers: Mapping[str, object]) -> Data:
        return new_wall(Answers.model_validate(answers))

    def sample_text(self, path: Path, text: str) -> str:
        """Its schedule becomes walls."""
        from calcreport.structures.reinforced_soil.design.rewrite import rewritten

        return rewritten(read_project(path, "edit"), [], path)

    def sample_examples(self, data: Data) -> Data:
        return as_examples(data)

    def read_pasted(self, asked: Mapping[str, Any]) -> Answer:
        return WallPasteReader(PastedWalls.model_validate(asked)).read()

    def jobs(self, share: Structures, is_part: bool = False) -> list[Job]:
        project = _own(share).project
        if is_part:
            project._strays = ()
        # The place of a wall with no layers cannot be found, and no download can follow yet.
        return share.jobs() if all(wall.layers for wall in project.walls) else jobs_of(project)

    def section_of(self, share: Structures, name: str) -> str:
        project = _own(share).project
        sections = section_names(project)
        stretch = next((wall.name for wall in project.walls if wall.typical_section == name), "")
        return sections.get(name) or sections.get(stretch, name)

    def quick_job(self, share: Structures, name: str) -> Job | None:
        return next((job for job in jobs_of(_own(share).project, False) if job.name == name), None)

    def unfinished(self, share: Structures, name: str) -> Answer | None:
        project = _own(share).project
        sections = section_names(project)
        walls = [wall for wall in project.walls if sections[wall.name] in (name, wall_name(name))]
        if all(one.layers for wall in walls for one in project.linked(wall)):
            return None
        return _NO_LAYERS

    def sections(self, share: Structures) -> list[Answer]:
        """Each with the `stretches` that it covers, which have their places along the road."""
        project = _own(share).project
        # Where a wall stands does not depend on its layers, and it may have none yet.
        bare = [
            wall.model_copy(
                update={
                    "layers": wall.layers or [PrimaryLayer.model_construct(elevation=wall.height, length=wall.height)]
                }
            )
            for wall in project.walls
        ]
        lengths = {wall.name: wall.usual_length for wall in project.walls}
        sections, places = section_names(project), dict[str, list[Answer]]()
        for place in places_of(project.model_copy(update={"walls": bare})):
            places.setdefault(sections[place.name], []).append(_described(place, lengths[place.name]))
        # A ramp's sections are previewed with all its walls, so the page cannot tell which of them an edit touches.
        is_a_ramp = has_widths(project) or any(wall.typical_section for wall in project.walls)
        undesigned = {wall.name for wall in project.walls if not wall.layers}
        project._examples, listed = (), list[Answer]()
        for job in jobs_of(project):
            covered = places.get(job.name) or places.get(wall_name(job.name), [])
            listed.append(section := {"name": job.name, **next(iter(covered), {}), "stretches": covered})
            if any(one["wall"] in undesigned for one in covered):
                answer = {"name": job.name, "complete": True, "figures": [], "checks": []} | _NO_LAYERS
                section |= {"hash": f"{job.name} with no layers", "answer": answer}
            # A schedule's file may be changed between this survey and a preview.
            elif is_a_ramp and not project.schedule:
                section["hash"] = hash_of(job)
        return listed

    def notes(self, share: Structures) -> Answer:
        return {"schedule": _own(share).schedule_lines}

    def figure_name(self, figure: FigureBlock) -> str:
        return tab_of(figure) if figure["kind"] == "drawing" else figure["caption"]

    def mark(self, id: str, sheet: Sheet, figures: Sequence[FigureBlock], pictures: Sequence[Picture]) -> Mark | None:
        return mark_of(id, sheet, [one for one in figures if one["kind"] == "drawing"], pictures)

    def routes(self, desk: "Desk") -> "Sequence[Blueprint]":
        from calcreport.structures.reinforced_soil.application.routes import wall_routes

        return [wall_routes(desk)]


def _own(share: Structures) -> SoilStructures:
    assert isinstance(share, SoilStructures)
    return share


def _described(place: Place, length: Quantity | None) -> Answer:
    is_across = place.wall.closes_ramp_at is not None
    return {
        "face": place.face,
        "side": place.side,
        "ends": place.ends,
        "chainages": [f"{end:g} m" if is_across else chainage_text(end) for end in place.ends or ()],
        "is_across": is_across,
        "base": place.base,
        "heights": place.heights,
        "grounds": place.grounds,
        "length": length.value if length else None,
        "wall": place.name,
        "profile": [point[:3] for point in place.profile] if place.ends else [],
        "derived": _derived(place.wall) if place.wall.stations else {},
    }


def _derived(wall: Wall) -> Answer:
    """The sizes that its stations give where they are not typed, as they would be typed."""

    def typed(size: Any) -> Any:
        if isinstance(size, list):
            return list(map(typed, size))
        return chainage_text(size) if isinstance(size, float) else size.typed

    return {key: typed(size) for key in DERIVED if (size := getattr(wall, key)) is not None}
