"""What the page can ask for, and have at once."""

import warnings

from flask import Blueprint, request
from pydantic import BaseModel, ConfigDict

from calcreport.engine.errors import ProjectError
from calcreport.kinds.registry import kind_keys, warn_of_ignored_kinds
from calcreport.project.tables.kinds import is_landxml
from calcreport.project.text import LARGEST_FILE, decode_text
from calcreport.report.files import harmless
from calcreport.web.desk import Asked, Desk, Dropped, asked
from calcreport.web.document import as_written
from calcreport.web.editor import editor_of, editors_in
from calcreport.web.folder import document, open_sample, samples
from calcreport.web.form import project_form
from calcreport.web.preview import preview, survey, working
from calcreport.web.starting import Wanted, new_project, with_a_further_structure
from calcreport.web.uploads import sheets_of
from calcreport.web.work import Answer


class _Cells(BaseModel):
    """The rest is for the reader of that `kind` of structure."""

    model_config = ConfigDict(extra="allow")

    kind: str = ""


def opening(desk: Desk, opened: str | None) -> Blueprint:
    routes, folder = Blueprint("opening", __name__, url_prefix="/api"), desk.folder
    form = project_form()
    with warnings.catch_warnings(record=True, action="always") as ignored:
        warn_of_ignored_kinds()

    @routes.get("/start")
    def start() -> Answer:
        return {
            "form": form,
            "folder": str(folder.path),
            "opened": opened,
            "searchers": desk.searchers.count,
            "projects": folder.projects(),
            "samples": list(samples()),
            "questions": form["families"][0]["questions"],
            "kind_faults": [message for _, message in form["broken"]] + [str(one.message) for one in ignored or ()],
        }

    @routes.post("/open")
    def open_project() -> Answer:
        return folder.open(asked(Asked).name)

    @routes.post("/new")
    def new() -> Answer:
        return new_project(asked(Wanted))

    @routes.post("/add")
    def add() -> Answer:
        return {"data": with_a_further_structure(asked(Wanted))}

    @routes.post("/sample")
    def sample() -> Answer:
        one = open_sample(asked(Asked).name)
        for editor in editors_in(data := one["data"]):
            if examples := editor.sample_examples(data):
                data["unconfirmed"] = data.get("unconfirmed", {}) | examples
        return one

    @routes.post("/save")
    def save() -> Answer:
        one = asked(Asked)
        text = one.text
        return {"base": text, "stamp": folder.save(one.name, text, one.stamp)}

    return routes


def editing(desk: Desk) -> Blueprint:
    routes, folder = Blueprint("editing", __name__, url_prefix="/api"), desk.folder

    @routes.post("/preview")
    def preview_section() -> Answer:
        one = asked(Asked)
        data = as_written(one.data, one.base)
        arguments = folder, one.name, data, one.section, one.searches, one.is_part, desk.shelf
        return desk.searchers.run(preview, *arguments) if one.searches else preview(*arguments)

    @routes.post("/survey")
    def survey_project() -> Answer:
        one = asked(Asked)
        return desk.searchers.run(survey, folder, one.name, one.data)

    @routes.post("/working")
    def working_of_section() -> Answer:
        one = asked(Asked)
        return working(folder, one.name, one.data, one.section)

    @routes.post("/paste")
    def paste() -> Answer:
        cells = asked(_Cells)
        return editor_of(cells.kind or kind_keys()[0]).read_pasted(cells.model_extra or {})

    return routes


def bringing_in(desk: Desk) -> Blueprint:
    routes, uploads = Blueprint("bringing_in", __name__, url_prefix="/api"), desk.uploads

    @routes.post("/upload")
    def upload() -> Answer:
        return {"upload": uploads.add(request.args.get("name", ""), request.get_data())}

    @routes.post("/sheets")
    def sheets() -> Answer:
        one = uploads[asked(Dropped).upload]
        return {"sheets": [], "is_landxml": True} if is_landxml(one.path.read_bytes()) else {"sheets": sheets_of(one)}

    @routes.post("/logo")
    def logo() -> Answer:
        one = uploads[asked(Dropped).upload]
        return {"logo": desk.folder.keep_logo(one.path.read_bytes(), one.name)}

    @routes.post("/project")
    def project() -> Answer:
        """Its name is only offered, when it comes to be saved."""
        one = uploads[asked(Dropped).upload]
        if one.path.stat().st_size > LARGEST_FILE:
            raise ProjectError(f"{one.name}: the file is larger than the limit of 2 MB. Split the project.")
        return document(harmless(f"{one.label.stem}.toml"), decode_text(one.path.read_bytes(), one.label))

    return routes
