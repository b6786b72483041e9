"""Starting long work, following it, and fetching what it made."""

from pathlib import Path

from flask import Blueprint, Response, request, send_file
from pydantic import BaseModel

from calcreport.engine.errors import ProjectError
from calcreport.jobs import chosen_formats, render_outputs
from calcreport.kinds.calculating import record_of
from calcreport.report.attachments.bundle import printable
from calcreport.report.html.page import script_hash
from calcreport.report.options import Options
from calcreport.web import tasks
from calcreport.web.desk import Asked, Desk, asked
from calcreport.web.work import RESULT, Answer, Works


class _Checked(BaseModel):
    """Each calculation is an upload's id, or the form's project."""

    report: str | Asked
    other: str | Asked = ""
    sheet: str = ""


class _Outputs(Asked):
    #: The upload of an earlier revision.
    earlier: str = ""


def long_work(desk: Desk) -> Blueprint:
    routes, folder, works = Blueprint("work", __name__, url_prefix="/api"), desk.folder, desk.works

    def origin(given: str | Asked) -> tasks.Origin:
        return desk.uploads[given] if isinstance(given, str) else tasks.Typed(given.name, given.text)

    def upload_id(given: str | Asked) -> str:
        return given if isinstance(given, str) else ""

    @routes.post("/outputs")
    def outputs() -> Answer:
        one = asked(_Outputs)
        formats, earlier = chosen_formats(one.formats), desk.uploads[one.earlier] if one.earlier else None
        return {"id": works.start(tasks.make_outputs, folder, origin(one), formats, desk.fonts, earlier)}

    @routes.post("/check/<any(verify, page, revisions, figures):what>")
    def check(what: str) -> Answer:
        one = asked(_Checked)
        if what == "verify":
            trusted = [root.dump() for root in desk.roots]
            return {"id": works.start(tasks.verify_report, desk.uploads[upload_id(one.report)], trusted)}
        if what == "page":
            return {"id": works.start(tasks.make_page, folder, origin(one.report), desk.fonts)}
        if what == "revisions":
            return {"id": works.start(tasks.compare_revisions, folder, origin(one.other), origin(one.report))}
        claims = desk.uploads[upload_id(one.other)]
        return {"id": works.start(tasks.compare_figures, folder, origin(one.report), claims, one.sheet)}

    return routes


def following(works: Works) -> Blueprint:
    routes = Blueprint("following", __name__, url_prefix="/api")

    @routes.route("/work/<id>", methods=["GET", "DELETE"])
    @routes.route("/design/<id>", methods=["GET", "DELETE"])
    def progress(id: str) -> Answer:
        if request.method == "DELETE":
            works[id].cancel()
        return works[id].state

    @routes.get("/work/<id>/result")
    def result(id: str) -> Response:
        work = works[id]
        if not (work.state.get("is_page") or "name" in work.state):
            raise ProjectError("That work made no file. Start it again.")
        if "name" in work.state:
            return send_file(work.folder / RESULT, "application/octet-stream", True, work.state["name"])
        response = send_file(work.folder / RESULT, "text/html")
        # The report runs its own script alone, and can ask the application for nothing.
        response.headers["Content-Security-Policy"] = (
            f"default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; script-src "
            f"'sha256-{script_hash()}'; "
            "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
        )
        return response

    return routes


def waiting(desk: Desk) -> Blueprint:
    """These answer only when they are done."""
    routes, folder = Blueprint("waiting", __name__, url_prefix="/api"), desk.folder

    @routes.post("/download/<format>")
    def download(format: str) -> Response:
        one = asked(Asked)
        source = folder.read(one.name, one.text, "calculate")
        record = record_of(source, pool=True, store=desk.shelf)
        made = render_outputs(record, [format], Options(engine="typst", fonts=desk.fonts), source.files)
        return Response(b"".join(made[format]), mimetype="application/octet-stream")

    @routes.post("/verify")
    def verify_upload() -> Answer:
        from calcreport.archive.verify import verify
        from calcreport.archive.words import in_words

        result = verify(Path(printable(request.args.get("name", "The file"))), desk.roots, request.get_data())
        return {"state": result.state, "words": in_words(result)}

    return routes
