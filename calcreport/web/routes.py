"""What the page can ask for. The page holds the project being edited, and sends it with each request."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from flask import Blueprint, request
from pydantic import BaseModel, Field, JsonValue

from calcreport.engine.errors import ProjectError
from calcreport.project.text import LARGEST_FILE, decode_text
from calcreport.report.files import harmless
from calcreport.structures.reinforced_soil.application.importing import schedule_of, sheets_of
from calcreport.structures.reinforced_soil.application.library import Library
from calcreport.structures.reinforced_soil.application.pasting import Pasted, read_pasted
from calcreport.structures.reinforced_soil.application.starting import Answers, new_project, questions
from calcreport.structures.reinforced_soil.schema.examples import as_examples
from calcreport.web.document import merged
from calcreport.web.folder import Folder, document, open_sample, samples
from calcreport.web.form import project_form
from calcreport.web.preview import preview, survey, working
from calcreport.web.uploads import Uploads
from calcreport.web.work import Answer, Searchers, Works

Model = TypeVar("Model", bound=BaseModel)

_LARGEST_REQUEST = 8_000_000


@dataclass(frozen=True)
class Desk:
    """All that one run of the application works with."""

    folder: Folder
    library: Library
    uploads: Uploads
    works: Works
    searchers: Searchers
    roots: Sequence[Any]
    fonts: Sequence[Path]


class Asked(BaseModel):
    """`base` is the file's text as it was opened, and `data` what the form now holds."""

    name: str
    base: str = ""
    data: dict[str, JsonValue] = {}
    stamp: str | None = None
    section: str = ""
    searches: bool = False
    is_part: bool = False
    redesign: list[str] = []
    formats: list[str] = []

    @property
    def text(self) -> str:
        return merged(self.base, self.data)


class _Dropped(BaseModel):
    upload: str
    options: dict[str, JsonValue] = {}
    data: dict[str, JsonValue] = {}


class _Shelved(BaseModel):
    action: Literal["list", "keep", "remove", "take"]
    names: list[str] = Field(default=[], max_length=500)
    alone: bool = False
    data: dict[str, JsonValue] = {}


def asked(model: type[Model]) -> Model:
    request.max_content_length = _LARGEST_REQUEST
    return model.model_validate_json(request.get_data())


def editing(desk: Desk, opened: str | None) -> Blueprint:
    routes, folder = Blueprint("editing", __name__, url_prefix="/api"), desk.folder

    @routes.get("/start")
    def start() -> Answer:
        listed = {"projects": folder.projects(), "samples": list(samples()), "questions": questions()}
        return {
            "form": project_form(),
            "folder": str(folder.path),
            "opened": opened,
            "searchers": desk.searchers.count,
            **listed,
        }

    @routes.post("/open")
    def open_project() -> Answer:
        return folder.open(asked(Asked).name)

    @routes.post("/new")
    def new() -> Answer:
        return new_project(asked(Answers))

    @routes.post("/sample")
    def sample() -> Answer:
        one = open_sample(asked(Asked).name)
        if examples := as_examples(one["data"]):
            one["data"]["unconfirmed"] = examples
        return one

    @routes.post("/save")
    def save() -> Answer:
        one = asked(Asked)
        text = one.text
        return {"base": text, "stamp": folder.save(one.name, text, one.stamp)}

    @routes.post("/preview")
    def preview_section() -> Answer:
        one = asked(Asked)
        arguments = folder, one.name, one.data, one.section, one.searches, one.is_part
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
        return read_pasted(asked(Pasted))

    return routes


def bringing_in(desk: Desk) -> Blueprint:
    routes, uploads = Blueprint("bringing_in", __name__, url_prefix="/api"), desk.uploads

    @routes.post("/upload")
    def upload() -> Answer:
        return {"upload": uploads.add(request.args.get("name", ""), request.get_data())}

    @routes.post("/sheets")
    def sheets() -> Answer:
        return {"sheets": sheets_of(uploads[asked(_Dropped).upload])}

    @routes.post("/schedule")
    def schedule() -> Answer:
        one = asked(_Dropped)
        return schedule_of(uploads[one.upload], one.options, one.data)

    @routes.post("/logo")
    def logo() -> Answer:
        one = uploads[asked(_Dropped).upload]
        return {"logo": desk.folder.keep_logo(one.path.read_bytes(), one.name)}

    @routes.post("/project")
    def project() -> Answer:
        """Its name is only offered, when it comes to be saved."""
        one = uploads[asked(_Dropped).upload]
        if one.path.stat().st_size > LARGEST_FILE:
            raise ProjectError(f"{one.name}: the file is larger than the limit of 2 MB. Split the project.")
        return document(harmless(f"{one.label.stem}.toml"), decode_text(one.path.read_bytes(), one.label))

    @routes.post("/library")
    def library() -> Answer:
        one, library = asked(_Shelved), desk.library
        if one.action == "take":
            return {"data": library.copied_into(one.data, one.names, one.alone)}
        if one.action == "keep":
            library.keep(one.data, one.names)
        elif one.action == "remove":
            library.remove(one.names)
        return {"products": library.products(), "file": str(library.path)}

    return routes
