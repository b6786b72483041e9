"""HTML to PDF with WeasyPrint, which is imported only here because it needs Pango."""

import contextlib
import hashlib
import io
import logging
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import partial
from typing import Any

from calcreport.engine.errors import CalcReportWarning, ReportError
from calcreport.report import fonts
from calcreport.report.attachments.bundle import ROLES, Boxes, Deflated, Embed, relationship
from calcreport.report.html.fonts import ADDRESSES, font_faces
from calcreport.report.html.page import FONT_SLOT, printed_page
from calcreport.report.pdf.signature_fields import empty_fields
from calcreport.report.report import Report
from calcreport.runtime.collector import seldom_collected

# About 700 pages, which take a few minutes and 3 GB.
MOST_ELEMENTS = 250_000

_NO_PANGO = """WeasyPrint needs the Pango library, which was not found. Use --engine typst, or install it:
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS: brew install pango
  Windows: install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
    WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder"""
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)


def has_pango() -> bool:
    try:
        return bool(_weasyprint())
    except ReportError:
        return False


def weasyprint_pdf(report: Report, embed: Embed, when: datetime) -> bytes:
    return html_to_pdf(page_for_pdf(report), embed, when)


def page_for_pdf(report: Report) -> str:
    pieces, elements = [], 0
    for piece in printed_page(report):
        pieces.append(piece)
        if (elements := elements + piece.count("</")) > MOST_ELEMENTS:
            raise ReportError(
                "The report is too long for WeasyPrint (the limit is about 700 pages). Use --engine typst or --detail "
                "summary, or split the project."
            )
    page = fonts.printed_form("".join(pieces))
    faces, missing = fonts.fallbacks(page, report.options.fonts)
    # An office's templates may bring fonts of their own, so only their layout shows what is missing.
    if missing and "@font-face" not in (page if report.options.templates else ""):
        raise fonts.no_glyph(missing, page)
    return page.replace(FONT_SLOT, f"<style>{font_faces(faces, by_address=True)}</style>", 1)


def html_to_pdf(html: str, embed: Embed | None = None, when: datetime = _NO_DATE) -> bytes:
    """As PDF/A-3b. `embed` gives the files to carry, once it is known where the signatures will go.

    The same page, files and date give the same bytes.
    """
    weasyprint = _weasyprint()
    with seldom_collected(), _complaints_heard(html), _clock_stopped_at(when):
        document = weasyprint.HTML(string=html, url_fetcher=_fetcher(weasyprint)).render()
        document.metadata.created = document.metadata.modified = when.strftime("%Y-%m-%dT%H:%M:%SZ")
        document.metadata.attachments = []
        boxes = _signature_boxes(document.pages[0]) if embed else {}
        files = embed(boxes) if embed else {}
        attached = [
            weasyprint.Attachment(
                string=file.data, name=name, created=when, modified=when, relationship=relationship(name)
            )
            for name, file in files.items()
        ]
        identifier = hashlib.sha256(html.encode()).hexdigest()[:32].encode()
        return bytes(
            document.write_pdf(
                finisher=partial(_finish, files.values(), boxes),
                pdf_variant="pdf/a-3b",
                attachments=attached,
                pdf_identifier=identifier,
            )
        )


def _fetcher(weasyprint: Any) -> Any:
    """Only our fonts and what is embedded in the page can be loaded: no network, and no file."""

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in ADDRESSES:
                return weasyprint.urls.URLFetcherResponse(url, fonts.font(ADDRESSES[url]))
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols=["data"])


def _finish(files: Iterable[Deflated], boxes: Boxes, document: Any, pdf: Any) -> None:
    _own_resources(pdf)
    if boxes:
        _add_fields(pdf, boxes)
    for picture in (one for one in pdf.objects if getattr(one, "extra", {}).get("Subtype") == "/Image"):
        # PDF/A forbids smoothing.
        picture.extra["Interpolate"] = "false"
    # WeasyPrint took the packed bytes for the files themselves.
    streams = [one for one in pdf.objects if getattr(one, "extra", {}).get("Type") == "/EmbeddedFile"]
    for stream, file in zip(streams, files, strict=True):
        stream.compress, stream.extra["Filter"], stream.extra["Params"]["Size"] = False, "/FlateDecode", file.size
        del stream.extra["Params"]["CheckSum"]


def _add_fields(pdf: Any, boxes: Boxes) -> None:
    import pydyf

    def spelled(entries: dict[str, Any]) -> dict[str, Any]:
        forms: dict[type, Any] = {bytes: lambda name: b"/" + name, str: pydyf.String, list: pydyf.Array, int: int}
        return {key: forms[type(value)](value) for key, value in entries.items()}

    first, widgets = next(iter(pdf.page_references)), []
    page = pdf.objects[int(first.split()[0])]
    for field in empty_fields(boxes):
        pdf.add_object(blank := pydyf.Stream([], spelled(field.appearance)))
        looks = {"P": first, "AP": pydyf.Dictionary({"N": blank.reference})}
        pdf.add_object(widget := pydyf.Dictionary(spelled(field.widget) | looks))
        widgets.append(widget.reference)
    page["Annots"] = pydyf.Array([*page.get("Annots", ()), *widgets])
    pdf.add_object(form := pydyf.Dictionary({"Fields": pydyf.Array(widgets), "SigFlags": 1}))
    pdf.catalog["AcroForm"] = form.reference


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
    except Exception:
        # Another program's older Pango on the PATH fails in ways of its own.
        raise ReportError(_NO_PANGO) from None
    return weasyprint


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.missing: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if glyph := re.match(r"\.notdef glyph.*U\+([0-9A-F]+)", message, re.DOTALL):
            self.missing.append(chr(int(glyph[1], 16)))
        elif record.levelno >= logging.ERROR:
            warnings.warn(f"In the PDF: {message[:300]}", CalcReportWarning, stacklevel=1)


@contextlib.contextmanager
def _complaints_heard(page: str) -> Iterator[None]:
    """WeasyPrint only logs a picture or stylesheet that it could not load, and a character that it could not draw."""
    logger, complaints = logging.getLogger("weasyprint"), _Complaints()
    logger.addHandler(complaints)
    try:
        yield
    finally:
        logger.removeHandler(complaints)
    if complaints.missing:
        raise fonts.no_glyph(sorted(set(complaints.missing)), page)
