"""What the page can ask for. The page holds the project being edited, and sends it with each request."""

from collections.abc import Sequence
from pathlib import Path
from secrets import token_hex
from threading import Lock
from typing import Any

from flask import Blueprint, Response, request
from pydantic import BaseModel, JsonValue

from calcreport.archive.verify import in_words, verify
from calcreport.assembly.record import calculation_faults, record_of
from calcreport.engine.errors import ProjectError
from calcreport.jobs import render_outputs
from calcreport.project.reader import ProjectFaults
from calcreport.report.bundle import printable
from calcreport.report.options import Options
from calcreport.web.designing import Designing, without_layouts
from calcreport.web.document import merged, plain_text
from calcreport.web.folder import Folder, open_sample, samples
from calcreport.web.form import project_form
from calcreport.web.pasting import Pasted, read_pasted
from calcreport.web.preview import preview, working

Answer = dict[str, Any]

_LARGEST_REQUEST = 8_000_000


class _Asked(BaseModel):
    """`base` is the file's text as it was opened, and `data` what the form now holds."""

    name: str
    base: str = ""
    data: dict[str, JsonValue] = {}
    stamp: str | None = None
    section: str = ""
    searches: bool = False
    redesign: list[str] = []

    @property
    def text(self) -> str:
        return merged(self.base, self.data)


def _asked() -> _Asked:
    request.max_content_length = _LARGEST_REQUEST
    return _Asked.model_validate_json(request.get_data())


def api(folder: Folder, opened: str | None, roots: Sequence[Any], fonts: Sequence[Path]) -> Blueprint:
    routes = Blueprint("api", __name__, url_prefix="/api")
    designs: dict[str, Designing] = {}
    # One at a time, since a long wall's report takes much memory.
    rendering = Lock()

    @routes.get("/start")
    def start() -> Answer:
        listed = {"projects": folder.projects(), "samples": list(samples())}
        return {"form": project_form(), "folder": str(folder.path), "opened": opened, **listed}

    @routes.post("/open")
    def open_project() -> Answer:
        return folder.open(_asked().name)

    @routes.post("/sample")
    def sample() -> Answer:
        return open_sample(_asked().name)

    @routes.post("/save")
    def save() -> Answer:
        asked = _asked()
        text = asked.text
        return {"base": text, "stamp": folder.save(asked.name, text, asked.stamp)}

    @routes.post("/preview")
    def preview_section() -> Answer:
        asked = _asked()
        try:
            source = folder.read(asked.name, plain_text(asked.data))
        except ProjectFaults as error:
            # A line of the preview's own text means nothing to the user, but a cell of the schedule does.
            return {
                "faults": [
                    {"path": one.path, "message": one.message}
                    if one.place.startswith(asked.name)
                    else {"path": ["schedule", "file"], "message": str(one)}
                    for one in error.faults
                ],
                "schedule": error.account.whole,
            }
        except ProjectError as error:
            if "schedule" not in asked.data:
                raise
            return {"faults": [{"path": ["schedule", "file"], "message": line} for line in str(error).splitlines()]}
        return preview(source.project, asked.section, asked.searches) | {"schedule": source.schedule_lines}

    @routes.post("/paste")
    def paste() -> Answer:
        request.max_content_length = _LARGEST_REQUEST
        return read_pasted(Pasted.model_validate_json(request.get_data()))

    @routes.post("/working")
    def working_of_section() -> Answer:
        asked = _asked()
        return working(folder.read(asked.name, plain_text(asked.data)).project, asked.section)

    @routes.post("/design")
    def design() -> Answer:
        asked = _asked()
        source = folder.read(asked.name, merged(asked.base, without_layouts(asked.data, asked.redesign)))
        while designs:
            designs.popitem()[1].cancel()
        designs[id := token_hex(8)] = Designing(source, asked.data)
        return {"id": id}

    @routes.route("/design/<id>", methods=["GET", "DELETE"])
    def progress(id: str) -> Answer:
        if (running := designs.get(id)) is None:
            raise ProjectError("This design was replaced by a later one. Start it again.")
        if request.method == "DELETE":
            running.cancel()
        return running.state

    @routes.post("/download/<format>")
    def download(format: str) -> Response:
        asked = _asked()
        source = folder.read(asked.name, asked.text, calculation_faults)
        with rendering:
            outputs = render_outputs(
                record_of(source, pool=True), [format], Options(engine="typst", fonts=fonts), source.files
            )
        return Response(b"".join(outputs[format]), mimetype="application/octet-stream")

    @routes.post("/verify")
    def verify_upload() -> Answer:
        result = verify(Path(printable(request.args.get("name", "The file"))), roots, request.get_data())
        return {"state": result.state, "words": in_words(result)}

    return routes
