"""HTML to PDF with WeasyPrint, which is imported only here because it needs Pango."""

import contextlib
import gc
import hashlib
import io
import logging
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import UTC, datetime
from functools import partial
from typing import Any

from calcreport.engine.errors import CalcReportWarning, ReportError
from calcreport.report.bundle import ROLES, Deflated

Boxes = dict[str, tuple[float, float, float, float]]

# About 700 pages, which take a few minutes and 3 GB.
MOST_ELEMENTS = 250_000

_NO_PANGO = """A PDF needs the Pango library, which was not found.
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS: brew install pango
  Windows: install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
    WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder
`calcreport check` and `--formats html,json` work without it."""


def html_to_pdf(html: str, embed: Callable[[Boxes], Mapping[str, Deflated]] | None = None, date: str = "") -> bytes:
    """As PDF/A-3b. `embed` gives the files to carry, once it is known where the signatures will go.

    The same page, files and date give the same bytes.
    """
    if html.count("</") > MOST_ELEMENTS:
        raise ReportError(
            "The report is too long for one PDF (the limit is about 700 pages). "
            "Use --detail summary, or split the project."
        )
    weasyprint = _weasyprint()
    # Only what is embedded in the page can be loaded: no network, and no file.
    fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
    when = _moment(date)
    with _without_collection(), _errors_as_warnings(), _clock_stopped_at(when):
        document = weasyprint.HTML(string=html, url_fetcher=fetcher).render()
        document.metadata.created = document.metadata.modified = when.strftime("%Y-%m-%dT%H:%M:%SZ")
        document.metadata.attachments = []
        files = embed(_signature_boxes(document.pages[0])) if embed else {}
        attached = [
            weasyprint.Attachment(
                string=file.data,
                name=name,
                created=when,
                modified=when,
                relationship="Data" if name.endswith(".json") else "Source",
            )
            for name, file in files.items()
        ]
        identifier = hashlib.sha256(html.encode()).hexdigest()[:32].encode()
        return bytes(
            document.write_pdf(
                finisher=partial(_finish, files.values()),
                pdf_variant="pdf/a-3b",
                attachments=attached,
                pdf_identifier=identifier,
            )
        )


def _finish(files: Iterable[Deflated], document: Any, pdf: Any) -> None:
    _own_resources(pdf)
    # WeasyPrint took the packed bytes for the files themselves.
    streams = [one for one in pdf.objects if getattr(one, "extra", {}).get("Type") == "/EmbeddedFile"]
    for stream, file in zip(streams, files, strict=True):
        stream.compress, stream.extra["Filter"], stream.extra["Params"]["Size"] = False, "/FlateDecode", file.size
        del stream.extra["Params"]["CheckSum"]


def _own_resources(pdf: Any) -> None:
    """WeasyPrint lists every page's drawings on every page, which makes checking a signature quadratic in length."""

    def resolved(item: Any) -> Any:
        return pdf.objects[int(item.split()[0])] if isinstance(item, bytes) else item

    for page in map(resolved, pdf.page_references):
        shared = resolved(page["Resources"])
        drawings, content = resolved(shared["XObject"]), resolved(page["Contents"]).stream
        used = {line[1:-3].decode() for line in content if isinstance(line, bytes) and line.endswith(b" Do")}
        table = type(drawings)
        page["Resources"] = table({**shared, "XObject": table({name: drawings[name] for name in sorted(used)})})


def _moment(date: str) -> datetime:
    """The project's date. One that is missing, or in a form of its own, stands as the first day of 2000."""
    for form in ("%Y-%m-%d", "%d-%m-%Y", "%d/%m/%Y", "%d.%m.%Y", "%d %B %Y", "%d %b %Y", "%d-%b-%Y"):
        with contextlib.suppress(ValueError):
            if (moment := datetime.strptime(date, form).replace(tzinfo=UTC)).year >= 1970:
                return moment
    return datetime(2000, 1, 1, tzinfo=UTC)


def _signature_boxes(page: Any) -> Boxes:
    boxes = {}
    for role in ROLES:
        if place := page.anchors.get(f"sign-{role}"):
            left, top, right, bottom = place
            x_1, y_1, x_2, y_2 = (
                round(0.75 * pixels, 2) for pixels in (left, page.height - bottom, right, page.height - top)
            )
            boxes[role] = x_1, y_1, x_2, y_2
    return boxes


@contextlib.contextmanager
def _clock_stopped_at(moment: datetime) -> Iterator[None]:
    """fontTools stamps each font with the time, unless this variable gives one."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = f"{moment.timestamp():.0f}"
    try:
        yield
    finally:
        os.environ.pop("SOURCE_DATE_EPOCH")
        os.environ.update({} if before is None else {"SOURCE_DATE_EPOCH": before})


def _weasyprint() -> Any:
    try:
        # It prints a banner of its own when the import fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise ReportError(_NO_PANGO) from None
    return weasyprint


@contextlib.contextmanager
def _without_collection() -> Iterator[None]:
    """Layout makes millions of objects and frees few, so looking for cycles wastes a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Warner(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        warnings.warn(f"In the PDF: {record.getMessage()[:300]}", CalcReportWarning, stacklevel=1)


@contextlib.contextmanager
def _errors_as_warnings() -> Iterator[None]:
    """WeasyPrint only logs a picture or stylesheet that it could not load."""
    logger, handler = logging.getLogger("weasyprint"), _Warner(logging.ERROR)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
