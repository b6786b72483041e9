"""HTML to PDF with WeasyPrint, which is imported only here because it needs Pango."""

import contextlib
import gc
import io
import logging
import warnings
from collections.abc import Iterator
from typing import Any

from calcreport.engine.errors import CalcReportWarning, ReportError

# About 700 pages, which take a few minutes and 3 GB.
MOST_ELEMENTS = 250_000

_NO_PANGO = """A PDF needs the Pango library, which was not found.
  Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS: brew install pango
  Windows: install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
    WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder
`calcreport check` and `--formats html,json` work without it."""


def html_to_pdf(html: str) -> bytes:
    if html.count("</") > MOST_ELEMENTS:
        raise ReportError(
            "The report is too long for one PDF (the limit is about 700 pages). "
            "Use --detail summary, or split the project."
        )
    weasyprint = _weasyprint()
    # Only what is embedded in the page can be loaded: no network, and no file.
    fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
    with _without_collection(), _errors_as_warnings():
        return bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf())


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
