"""Serving the application on this machine alone."""

import logging
import shutil
import socket
import tempfile
import threading
import weakref
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, abort, request, send_from_directory
from pydantic import ValidationError
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from calcreport.engine.errors import CalcReportError
from calcreport.report.files import temporary_space
from calcreport.report.html.fonts import font_faces
from calcreport.report.report import TEMPLATES
from calcreport.runtime.workers import Progress
from calcreport.web.desk import Desk
from calcreport.web.editor import editors
from calcreport.web.folder import ChangedOnDisk, Folder
from calcreport.web.routes import bringing_in, editing, opening
from calcreport.web.shelf import Shelf
from calcreport.web.uploads import Uploads
from calcreport.web.work import Searchers, Works
from calcreport.web.work_routes import following, long_work, waiting

LOOPBACK = "127.0.0.1"
# The browser keeps unsaved work by port, so the same one is tried first each time.
USUAL_PORT = 8102
LARGEST_UPLOAD = 50_000_000

_POLICY = "Content-Security-Policy"
_HEADERS = {
    _POLICY: (
        "default-src 'self'; font-src data:; img-src 'self' data:; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_STATIC = Path(__file__).with_name("static")
# The system's own table is never asked: the Windows registry may give a type that a browser then refuses.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_Refusal = tuple[dict[str, Any], int]


def create_app(
    folder: Folder,
    opened: str | None,
    port: int,
    roots: Sequence[Any] = (),
    font_files: Sequence[Path] = (),
    library: Path | None = None,
    searchers: Searchers | None = None,
) -> Flask:
    """Call its `extensions["close"]` to stop its processes and remove its temporary files."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_UPLOAD
    app.json.sort_keys = False  # type: ignore[attr-defined]
    with temporary_space():
        scratch = Path(tempfile.mkdtemp(prefix="calcreport-"))
    shelf = Shelf(scratch / "sections")
    works = Works(scratch, shelf)
    desk = Desk(folder, library, Uploads(scratch), works, searchers or Searchers(0), shelf, roots, font_files)
    app.extensions["close"] = weakref.finalize(app, _clear, desk, scratch)
    usable, _ = editors()
    for routes in (
        _page([editor.script.parent for editor in usable if editor.script]),
        *(opening(desk, opened), editing(desk), bringing_in(desk)),
        *(long_work(desk), following(desk.works), waiting(desk)),
        *(own for editor in usable for own in editor.routes(desk)),
    ):
        app.register_blueprint(routes)
    _confine(app, port)
    _explain_errors(app)
    return app


def _confine(app: Flask, port: int) -> None:
    hosts = {f"{host}:{port}".removesuffix(":80") for host in (LOOPBACK, "localhost")}

    @app.before_request
    def refuse_strangers() -> None:
        """A page from elsewhere can reach this port through the user's own browser."""
        host = request.headers.get("Host", "").lower()
        from_elsewhere = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
        if (
            host not in hosts
            or request.headers.get("Origin", f"http://{host}") != f"http://{host}"
            or (from_elsewhere and request.path != "/")
        ):
            abort(403, f"Open the application at http://{LOOPBACK}:{port}/ on this machine.")

    @app.after_request
    def confine(response: Response) -> Response:
        response.headers.update(
            {name: value for name, value in _HEADERS.items() if name != _POLICY or name not in response.headers}
        )
        return response


def _page(script_folders: Sequence[Path]) -> Blueprint:
    routes = Blueprint("page", __name__)
    folders = {path.name: folder for folder in script_folders for path in folder.iterdir()}

    @routes.get("/")
    def page() -> Response:
        return _sent(_STATIC, "index.html")

    @routes.get("/static/<path:filename>")
    def static(filename: str) -> Response:
        return _sent(folders.get(filename, _STATIC), filename)

    @routes.get("/report/<any('formulas.js', 'formulas.css'):name>")
    def shared_with_the_report(name: str) -> Response:
        return _sent(TEMPLATES, name)

    @routes.get("/report/fonts.css")
    def fonts() -> Response:
        return Response(font_faces(), mimetype="text/css")

    return routes


def _explain_errors(app: Flask) -> None:
    @app.errorhandler(CalcReportError)
    def refused(error: CalcReportError) -> _Refusal:
        if isinstance(error, ChangedOnDisk):
            return {"error": str(error), "stamp": error.stamp}, 409
        return {"error": str(error)}, 422

    @app.errorhandler(ValidationError)
    def misshapen(error: ValidationError) -> _Refusal:
        return {"error": "The request is not one that this page makes. Reload the page."}, 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> _Refusal:
        if error.code == 413:
            return {"error": "That is larger than the limit here: 50 MB for a file, and 8 MB for a project."}, 413
        return {"error": error.description}, error.code or 500


def _sent(folder: Path, name: str) -> Response:
    return send_from_directory(folder, name, mimetype=_MEDIA_TYPES.get(Path(name).suffix, "application/octet-stream"))


def _clear(desk: Desk, scratch: Path) -> None:
    desk.works.stop()
    desk.searchers.stop()
    shutil.rmtree(scratch, ignore_errors=True)


def listen(port: int | None) -> socket.socket:
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return socket.create_server((LOOPBACK, candidate))
        except (OSError, OverflowError) as error:
            reason = getattr(error, "strerror", None) or error
    raise CalcReportError(f"Port {port} cannot be used ({reason}). Choose another --port, or leave it out.")


def serve(
    project: Path,
    port: int | None,
    open_browser: bool,
    roots: Sequence[Any],
    tell: Progress,
    fonts: Sequence[Path] = (),
    library: Path | None = None,
) -> None:
    """`project` is a project file or a folder. Runs until it is interrupted."""
    folder, opened = (Folder(project), None) if project.is_dir() else (Folder(project.parent), project.name)
    if opened:
        folder.open(opened)
    listener = listen(port)
    port = listener.getsockname()[1]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app = create_app(folder, opened, port, roots, fonts, library, Searchers())
    server = create_server(app, sockets=[listener], threads=10, max_request_body_size=LARGEST_UPLOAD)
    print(address := f"http://{LOOPBACK}:{port}/", flush=True)
    tell("calcreport is running at that address. Ctrl+C stops it.")
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    try:
        server.run()
    finally:
        app.extensions["close"]()
